"""Tubes cut into strips, each with three Gauss stations at which a load per metre is sampled."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from mudline.models.frame import Tubes
from mudline.models.site import Site
from mudline.models.spec import Array

from .hydrodynamics import ROUGH, SMOOTH, Hydrodynamics

GAUSS_POINTS, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)
# Values at the three stations -> coefficients of 1, s and s^2, for s from -1 to 1 along the strip.
TO_POLYNOMIAL = np.linalg.inv(np.vander(GAUSS_POINTS, increasing=True))


@dataclass(frozen=True)
class Strips:
    """Pieces of tubes. What is sampled at their stations has the shape (strip, station)."""

    tubes: Tubes
    tube: Array  # (strip,) the tube that each lies on
    span: Array  # (strip, end) as shares of that tube's length

    @classmethod
    def cut(cls, tubes: Tubes, levels: Iterable[float]) -> "Strips":
        """Whole tubes, divided wherever they pass one of these z."""
        start, end = tubes.ends[:, :, 2].T[..., None]
        rise = np.where(np.abs(end - start) > 1e-9, end - start, np.inf)
        crossings = np.clip((np.array(list(levels)) - start) / rise, 0, 1)
        marks = np.sort(np.column_stack([np.zeros(len(tubes)), crossings, np.ones(len(tubes))]), axis=1)
        tube, piece = np.nonzero(np.diff(marks, axis=1) > 1e-9)
        return cls(tubes, tube, np.column_stack([marks[tube, piece], marks[tube, piece + 1]]))

    def __len__(self) -> int:
        return len(self.tube)

    def __getitem__(self, chosen: Array) -> "Strips":
        return Strips(self.tubes, self.tube[chosen], self.span[chosen])

    def divided(self, longest: Callable[[Array], Array]) -> "Strips":
        """Each strip in equal parts, none longer than `longest(z of the strip's top)`."""
        counts = np.ceil(self.length / longest(self.z.max(axis=1)) - 1e-9).astype(int).clip(1)
        parent = np.repeat(np.arange(len(self)), counts)
        place = np.arange(len(parent)) - (np.cumsum(counts) - counts)[parent]
        share = (place[:, None] + (0, 1)) / counts[parent, None]
        return Strips(
            self.tubes, self.tube[parent], self.span[parent, :1] + share * np.diff(self.span)[parent]
        )

    @property
    def length(self) -> Array:
        return np.diff(self.span)[:, 0] * self.tubes.length[self.tube]

    @property
    def z(self) -> Array:
        """(strip, end)"""
        return self._between(self.tubes.ends[:, :, 2], self.span)

    @property
    def along(self) -> Array:
        """Where the stations lie, as shares of their tube's length."""
        return self.span.mean(axis=1, keepdims=True) + np.diff(self.span) * GAUSS_POINTS / 2

    @property
    def weights(self) -> Array:
        """The length (m) that each station stands for."""
        return self.length[:, None] * GAUSS_WEIGHTS / 2

    @property
    def points(self) -> Array:
        """(strip, station, xyz)"""
        return np.stack([self.sample(self.tubes.ends[:, :, axis]) for axis in range(3)], axis=-1)

    def sample(self, at_ends: Array) -> Array:
        """A value that runs linearly between each tube's ends, at the stations."""
        return self._between(at_ends, self.along)

    def _between(self, at_ends: Array, share: Array) -> Array:
        return at_ends[self.tube, :1] + np.diff(at_ends)[self.tube] * share

    def shares_between(self, levels: Array) -> Array:
        """(band, strip, station): the share of each station's force that acts between rising levels.

        A strip that lies at a level belongs to the band above it.
        """
        middle, half = self.z.mean(axis=1), np.diff(self.z)[:, 0] / 2
        half = np.where(np.abs(half) > 1e-9, half, 1e-9)
        s = np.clip((levels[:, None] - middle - 1e-8 * (np.abs(half) <= 1e-9)) / half, -1, 1)
        integral = np.stack([s, s**2 / 2, s**3 / 3], axis=-1) @ TO_POLYNOMIAL / GAUSS_WEIGHTS
        return np.diff(integral, axis=0) * np.sign(half)[:, None]


class Skin:
    """The outside of strips that were cut at `boundaries`: growth, diameter and coefficients."""

    def __init__(self, strips: Strips, site: Site, recipe: Hydrodynamics) -> None:
        z = strips.z.mean(axis=1, keepdims=True)
        self.above_seabed = z >= -site.water_depth - 1e-9
        self.submerged = self.above_seabed & (z < -1e-9)
        exposed = self.above_seabed & (strips.tubes.of_members("wave_load")[strips.tube, None] > 0)
        self.exposed = exposed[:, 0]

        grown = exposed & (strips.tubes.of_members("growth")[strips.tube, None] > 0)

        def by_band(key: str, elsewhere: float) -> Array:
            values = np.full(z.shape, elsewhere)
            for band in sorted(recipe.growth, key=lambda band: band.bottom):
                inside = grown & (band.bottom - 1e-9 <= z + site.rise) & (z + site.rise <= band.top + 1e-9)
                values[inside] = getattr(band, key)
            return values

        growth = by_band("thickness", 0.0)

        tubes = strips.tubes
        # Any other shape meets the sea as a tube of its larger side.
        bare = np.maximum(strips.sample(tubes.diameter), 2 * tubes.unless_plain("half_y", 0, strips.tube))
        self.diameter = bare + 2 * growth  # (strip, station) m
        self.area = np.pi / 4 * self.diameter**2  # m2
        coat = np.pi * growth * (bare + growth)
        self.displaced = tubes.unless_plain("displaced", self.area - coat, strips.tube) + coat  # m2
        self.growth_mass = by_band("density", 0.0) * coat  # kg/m

        def coefficient(key: str) -> Array:
            values = np.where(growth > 0, ROUGH[key], SMOOTH[key])
            if rows := sorted(recipe.by_diameter, key=lambda row: row.diameter):
                table = np.array(
                    [(row.diameter, getattr(row, key), getattr(row, f"fouled_{key}")) for row in rows], float
                )
                clean, fouled = table[:, 1], np.where(np.isnan(table[:, 2]), table[:, 1], table[:, 2])
                middle = self.diameter[:, 1:2]
                values = np.where(
                    growth > 0, *(np.interp(middle, table[:, 0], each) for each in (fouled, clean))
                )
            of_member = tubes.of_members(key)[strips.tube, None]
            for given in (np.array(getattr(recipe, key), dtype=float), by_band(key, np.nan), of_member):
                values = np.where(np.isnan(given), values, given)
            return values * exposed

        self.cd, self.cm = coefficient("cd"), coefficient("cm")  # (strip, 1)

    @staticmethod
    def boundaries(site: Site, recipe: Hydrodynamics) -> list[float]:
        """The z at which something jumps or kinks: seabed, still water, and the ends of growth bands."""
        bands = [z - site.rise for band in recipe.growth for z in (band.bottom, band.top)]
        return [-site.water_depth, 0.0, *bands]
