"""Coefficients, marine growth and flooding from the input file of HydroDyn, OpenFAST's wave-load module."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from ..imported import Imported, Skipped
from ..notices import InputError, listed
from ..parts import Member
from ..site import Site
from ..spec import Array
from .openfast import InputFile, Row, by_id

NEAR = 0.05  # m between the axes of members that are the same
GROWTH_STEP = 0.005  # m of thickness between the bands that stand for a slope

Left = defaultdict[str, list[str]]  # what is left out, and the members that it concerns

_EFFECTS = {
    "HydroDyn members outside the structure": "Their wave load, growth and buoyancy are missing, wholly or "
    "in part, so loads are too low. Add them to the structure.",
    "members that HydroDyn lacks": "HydroDyn does not load all of their length. Here it takes wave load "
    "and growth; set wave_load = false where that is not meant.",
    "HydroDyn diameters": "They differ from the structure's, which are used. Wave loads differ with them.",
    "coefficients that vary along a member": "Each member takes its largest Cd and Cm throughout.",
    "pressure coefficients other than 1": "Cm = Ca + Cp keeps the wave load, but the added mass is Cm - 1.",
    "fill levels and densities": "A filled member holds sea water up to still water, which changes its mass.",
    "axial coefficients": "Loads act across members only: those along tapers and on ends are left out.",
    "waves and current": "The sea is the one in the case file.",
    "platform loads and matrices": "Potential flow, and added preload, stiffness and damping, are left out.",
}


@dataclass(frozen=True)
class _Tube:
    """A member as HydroDyn has it."""

    id: str
    ends: Array  # (end, xyz)
    diameters: tuple[float, ...]
    stations: Array | None  # where along it, from 0 to 1, its coefficients are given; None for simple ones
    coefficients: Array  # (station, clean or fouled, Cd Cm Cp)


def recognises(text: str) -> bool:
    return bool(re.search(r"\b(Jointxi|SimplCd)\b", text, re.IGNORECASE))


def apply(path: Path, text: str, model: Imported) -> Imported:
    """The model with HydroDyn's data. Members are matched by where they lie, not by their ids."""
    file, left = InputFile(path, text), Left(list)
    simple = _coefficients(file.table("SimplCd", "SimplCa", counted=False)[0], "Simpl")
    site, bands, tubes = _site(file), _growth(file), _tubes(file, simple)
    fills = _fills(file, tubes)
    points = {joint.id: np.array((joint.x, joint.y, joint.z)) for joint in model.joints}
    diameters = {section.id: section.diameter for section in model.sections}
    axes = np.array([tube.ends for tube in tubes])
    covered = dict.fromkeys((tube.id for tube in tubes), 0.0)
    members = []
    for member in model.members:
        if not {member.joint1, member.joint2} <= points.keys():
            raise InputError(f"member {member.id} ends at a joint that is not defined. Add the joint.")
        ends = np.array([points[member.joint1] + member.offset1, points[member.joint2] + member.offset2])
        sizes = [diameters[name] for piece in member.pieces for name in piece[:2] if name in diameters]
        parts = _alone([(tubes[at], span) for at, span in _overlaps(ends, axes)], sizes)
        for tube, span in parts:
            covered[tube.id] += float(np.ptp(span)) * math.dist(*tube.ends)
            wet = np.interp(span, (0, 1), tube.diameters)
            if sizes and (wet.max() > 1.01 * max(sizes) or wet.min() < 0.99 * min(sizes)):
                left["HydroDyn diameters"].append(member.id)
        if sum(np.ptp(span) * math.dist(*tube.ends) for tube, span in parts) < math.dist(*ends) - 2 * NEAR:
            left["members that HydroDyn lacks"].append(member.id)
        if parts:
            member = _filled(_coated(member, parts, bands, left), parts, fills, site, left)
        members.append(member)
    if not any(covered.values()):
        raise InputError(
            f"{path}: none of its members lies on one of the structure's. "
            "Check that both files describe the same structure, in the same axes."
        )
    for tube in tubes:
        if covered[tube.id] < math.dist(*tube.ends) - 2 * NEAR:
            left["HydroDyn members outside the structure"].append(tube.id)
        if (tube.coefficients[..., 2] != 1).any():
            left["pressure coefficients other than 1"].append(tube.id)
    clean, fouled = (dict(zip(("cd", "cm"), values.tolist())) for values in simple)
    own = {key: value for key, value in fouled.items() if value != clean[key]}
    added = {"hydrodynamics": {**clean, "growth": [band | own for band in bands]}, "site": site}
    tables = {name: model.tables.get(name, {}) | keys for name, keys in added.items() if keys}
    skipped = [
        Skipped(what, len(set(names)), f"{_EFFECTS[what]} Members: {listed(dict.fromkeys(names))}.")
        for what, names in left.items()
    ]
    skipped += [Skipped(what, 1, _EFFECTS[what]) for what in _unused(file)]
    return replace(
        model, members=tuple(members), tables=model.tables | tables, skipped=(*model.skipped, *skipped)
    )


def _unused(file: InputFile) -> list[str]:
    potential = file.value("PotMod")
    present = {
        "axial coefficients": True,
        "waves and current": bool(file.value("WaveMod")),
        "platform loads and matrices": bool(potential and potential.whole("PotMod"))
        or any(file.numbers_from("AddF0")),
    }
    return [what for what, found in present.items() if found]


def _site(file: InputFile) -> dict[str, float]:
    """Newer versions leave these to other files. Levels count from mean sea level, so MSL2SWL is a tide."""
    site: dict[str, float] = {}
    for key, name in (("depth", "WtrDpth"), ("density", "WtrDens"), ("tide", "MSL2SWL")):
        if row := file.value(name):
            site[key] = row.number(name)
            row.build(Site, **{"depth": 1000.0} | site)
    return {key: value for key, value in site.items() if value}


def _coefficients(row: Row, prefix: str, end: str = "") -> Array:
    """(clean or fouled, Cd Cm Cp)"""
    values = np.array([[row.number(prefix + c + mg + end) for c in ("Cd", "Ca", "Cp")] for mg in ("", "MG")])
    if values.min() < 0 or values.max() > 100:
        raise row.fault("a coefficient is negative or over 100. Correct it.")
    values[:, 1] += values[:, 2]
    return values


def _upwards(rows: list[Row], column: str) -> list[Row]:
    for upper, lower in pairwise(rows):
        if rows[0].number(column) < rows[-1].number(column):
            upper, lower = lower, upper
        if upper.number(column) <= lower.number(column):
            raise lower.fault(f"{column} repeats or is out of order. List the levels from the top down.")
    return sorted(rows, key=lambda row: row.number(column))


def _growth(file: InputFile) -> list[dict[str, float]]:
    """Bands of even thickness. HydroDyn's is linear between its levels, and zero beyond them."""
    rows, columns = _upwards(file.table("MGDpth"), "MGDpth"), ("MGDpth", "MGThck", "MGDens")
    if len(rows) == 1 and rows[0].number("MGThck"):
        raise rows[0].fault("growth at one level has no extent. Give its top and its bottom.")
    for row in rows:
        _, thickness, density = map(row.number, columns)
        if not 0 <= thickness <= 1 or not (density == 0 or 10 <= density <= 10_000):
            raise row.fault("this growth is not plausible. Give MGThck in m and MGDens in kg/m3.")
    bands = []
    for lower, upper in pairwise(np.array([row.number(column) for column in columns]) for row in rows):
        steps = max(1, min(20, math.ceil(abs(upper[1] - lower[1]) / GROWTH_STEP)))
        for below, above in pairwise(np.linspace(lower, upper, steps + 1).tolist()):
            thickness, density = (below[1] + above[1]) / 2, (below[2] + above[2]) / 2
            if thickness:
                bands.append(
                    {"bottom": below[0], "top": above[0], "thickness": thickness, "density": density}
                )
    return bands


def _tubes(file: InputFile, simple: Array) -> list[_Tube]:
    joints = by_id(file.table("JointID", "Jointxi"), "JointID")
    sizes = by_id(file.table("PropSetID", "PropD"), "PropSetID")
    levels = _upwards(file.table("Dpth", "DpthCd"), "Dpth")
    own = by_id(file.table("MemberID", "MemberCd1"), "MemberID")
    tubes = []
    for name, row in by_id(file.table("MemberID", "MCoefMod"), "MemberID").items():
        if row.whole("MSecGeom", 1) != 1:
            raise row.fault(f"member {name} is not a cylinder. Give its cd and cm in the case file instead.")
        if row.text("PropPot").lower().lstrip(".")[:1] != "f":
            raise row.fault(f"member {name} needs Morison's coefficients. Give them, and set PropPot FALSE.")
        ends = np.array(
            [[row.find(f"MJointID{end}", joints).number(f"Joint{axis}i") for axis in "xyz"] for end in "12"]
        )
        stations, values, kind = None, [simple], row.whole("MCoefMod")
        if kind == 2 and levels:
            z = np.array([level.number("Dpth") for level in levels])
            by_level = np.array([_coefficients(level, "Dpth") for level in levels])
            inner = z[(ends[:, 2].min() < z) & (z < ends[:, 2].max())]
            stations = np.sort(np.r_[0, (inner - ends[0, 2]) / (ends[1, 2] - ends[0, 2]), 1])
            values = list(_between(np.interp(stations, (0, 1), ends[:, 2]), z, by_level))
        elif kind == 3:
            stations = np.array([0.0, 1.0])
            values = [_coefficients(row.find("MemberID", own), "Member", end) for end in "12"]
        elif kind != 1:
            raise row.fault(f"MCoefMod is {kind}, for which there are no coefficients. Give them, or use 1.")
        diameters = tuple(row.find(f"MPropSetID{end}", sizes).number("PropD") for end in "12")
        tubes.append(_Tube(name, ends, diameters, stations, np.array(values)))
    if not tubes:
        raise InputError(f"{file.path}: the file has no members. Give the coefficients in the case file.")
    return tubes


def _between(at: Array, stations: Array, values: Array) -> Array:
    """Linear interpolation along the first axis."""
    return np.apply_along_axis(lambda column: np.interp(at, stations, column), 0, values)


def _fills(file: InputFile, tubes: list[_Tube]) -> dict[str, Row]:
    fills: dict[str, Row] = {}
    known = {tube.id for tube in tubes}
    for row in file.table("FillNumM"):
        names = row.text("FillMList").split()
        if len(names) != row.whole("FillNumM") or not known.issuperset(names):
            raise row.fault("FillMList must hold FillNumM ids of members that are defined. Correct it.")
        fills |= dict.fromkeys(names, row)
    return fills


def _overlaps(ends: Array, axes: Array) -> list[tuple[int, Array]]:
    """The axes (tube, end, xyz) that run along a member, and between which fractions of their lengths."""
    if not (length := math.dist(*ends)):
        return []
    direction = (ends[1] - ends[0]) / length
    along = (axes - ends[0]) @ direction
    shared = along.clip(0, length)
    found = []
    lengths = np.linalg.norm(axes[:, 1] - axes[:, 0], axis=1)
    parallel = np.ptp(along, axis=1) > 0.99 * lengths
    for at in np.flatnonzero(
        parallel & (np.ptp(shared, axis=1) > np.minimum(lengths, length).clip(0, 2 * NEAR) / 2)
    ):
        span = (shared[at] - along[at, 0]) / (along[at, 1] - along[at, 0])
        apart = (
            axes[at, 0]
            + np.outer(span, axes[at, 1] - axes[at, 0])
            - ends[0]
            - np.outer(shared[at], direction)
        )
        if np.linalg.norm(apart, axis=1).max() < NEAR:
            found.append((int(at), span))
    return found


def _alone(parts: list[tuple[_Tube, Array]], sizes: list[float]) -> list[tuple[_Tube, Array]]:
    """Where tubes lie within each other, as a pile in a leg, the one nearest the member's size."""
    size = sizes[0] if sizes else 0.0
    kept: list[tuple[_Tube, Array]] = []
    for tube, span in sorted(parts, key=lambda part: abs(sum(part[0].diameters) / 2 - size)):
        if not kept or not _overlaps(
            _between(span, np.arange(2), tube.ends), np.array([t.ends for t, _ in kept])
        ):
            kept.append((tube, span))
    return kept


def _coated(
    member: Member, parts: list[tuple[_Tube, Array]], bands: list[dict[str, Any]], left: Left
) -> Member:
    """The member with its own coefficients, unless the simple ones hold for it."""
    if all(tube.stations is None for tube, _ in parts):
        return member
    met = []
    for tube, span in parts:
        stations = np.zeros(1) if tube.stations is None else tube.stations
        at = np.union1d(np.linspace(span.min(), span.max(), 101), stations.clip(span.min(), span.max()))
        z = np.interp(at, (0, 1), tube.ends[:, 2])
        inside = z.clip(z.min() + 1e-6, z.max() - 1e-6)  # an end that only touches a band stays clean
        fouled = [any(band["bottom"] <= level <= band["top"] for band in bands) for level in inside]
        met.append(_between(at, stations, tube.coefficients)[np.arange(len(at)), np.array(fouled, int), :2])
    values = np.vstack(met)
    if np.ptp(values, axis=0).max() > 1e-9:
        left["coefficients that vary along a member"].append(member.id)
    cd, cm = values.max(axis=0).tolist()
    return member.but(cd=cd, cm=cm)


def _filled(
    member: Member,
    parts: list[tuple[_Tube, Array]],
    fills: dict[str, Row],
    site: dict[str, float],
    left: Left,
) -> Member:
    """The member flooded, if most of its length under water is filled."""
    water, surface = site.get("density", 1025.0), site.get("tide", 0.0)
    filled, wet, exact = 0.0, 0.0, True
    for tube, span in parts:
        z = np.interp(np.linspace(span[0], span[1], 101), (0, 1), tube.ends[:, 2])
        weight = np.ptp(span) * math.dist(*tube.ends)
        wet += weight * np.mean(z <= surface)
        if row := fills.get(tube.id):
            density = water if row.text("FillDens").lower() == "default" else row.number("FillDens")
            level = row.number("FillFSLoc")
            filled += weight * np.mean(z <= level) * (density > 0)
            exact &= math.isclose(density, water, rel_tol=0.01)
            exact &= bool(((z <= level) == (z <= surface)).all())
    if not exact or 0 < filled < 0.99 * wet:
        left["fill levels and densities"].append(member.id)
    mostly = filled > wet / 2 if wet else all(tube.id in fills for tube, _ in parts)
    return member.but(flooded=True) if mostly else member
