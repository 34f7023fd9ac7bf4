"""Properties of the sections that are not plain tubes."""

import math
from typing import Any, NamedTuple

import numpy as np

from .parts import Section
from .spec import Array

GROUT_DENSITY = 2400.0  # kg/m3


class Profile(NamedTuple):
    """In m and kg: numbers, or arrays of them. The first six are in the order of a beam's rigidity."""

    area: Any
    j: Any
    iy: Any
    iz: Any
    shear_y: Any
    shear_z: Any
    grout: Any  # kg/m; it adds no stiffness
    displaced: Any  # m2
    hollow: Any  # m2 that can be flooded
    half_y: Any  # to the extreme fibres
    half_z: Any
    rounded: Any  # 1 for a tube, where the two moments add as vectors

    def stress(self, forces: Array) -> Array:
        """The largest direct stress (Pa), from the six section forces on the first axis."""
        axial, *_, about_y, about_z = np.abs(forces)
        bending = about_y * self.half_z / self.iy, about_z * self.half_y / self.iz
        return axial / self.area + np.where(self.rounded > 0, np.hypot(*bending), sum(bending))


def profile(section: Section) -> Profile:
    depth, web, width, flange = (
        section.diameter,
        section.thickness,
        section.width or 0.0,
        section.flange or 0.0,
    )
    clear, grout = depth - 2 * flange, 0.0
    if section.shape == "tube":
        inner, width = section.inner_diameter or 0.0, depth
        circles = [
            (1, depth),
            (-1, depth - 2 * web),
            (1, inner),
            (-1, inner - 2 * (section.inner_thickness or 0)),
        ]
        area = sum(sign * math.pi / 4 * size**2 for sign, size in circles)
        iy = iz = sum(sign * math.pi / 64 * size**4 for sign, size in circles)
        j, shears, displaced = 2 * iy, (area / 2, area / 2), math.pi / 4 * depth**2
        between = math.pi / 4 * ((depth - 2 * web) ** 2 - inner**2) * bool(inner)
        grout, hollow = GROUT_DENSITY * between, displaced - area - between
    elif section.shape == "prismatic":
        area, iy, iz, (short, long) = (
            width * depth,
            width * depth**3 / 12,
            depth * width**3 / 12,
            sorted((width, depth)),
        )
        j = long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
        displaced, hollow = section.area or area, 0.0
        shears = (5 / 6 * displaced,) * 2
    else:
        webs = web * (2 if section.shape == "box" else 1)
        area, iy = 2 * width * flange + clear * webs, (width * depth**3 - (width - webs) * clear**3) / 12
        shears = 5 / 3 * width * flange, depth * webs
        if section.shape == "box":
            hollow, across, up = clear * (width - webs), width - web, depth - flange
            iz = (depth * width**3 - clear * (width - webs) ** 3) / 12
            j = 2 * (across * up) ** 2 / (across / flange + up / web)
        else:
            hollow, iz = 0.0, (2 * flange * width**3 + clear * web**3) / 12
            j = (2 * width * flange**3 + (depth - flange) * web**3) / 3
        displaced = (section.area or area) + hollow
    stiffness = section.area or area, section.j or j, section.iy or iy, section.iz or iz
    return Profile(
        *stiffness,
        shears[0],
        shears[1],
        grout,
        displaced,
        hollow,
        width / 2,
        depth / 2,
        section.shape == "tube",
    )
