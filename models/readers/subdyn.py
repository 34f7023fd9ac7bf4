"""A structure from the input file of SubDyn, OpenFAST's substructure module."""

import math
import re
from collections import Counter
from pathlib import Path

import numpy as np

from ..axes import member_axes
from ..imported import Imported, Skipped
from ..notices import InputError
from ..parts import FREEDOMS, Joint, Mass, Member, Section, Support
from ..spec import Array
from ..text import read_text
from .openfast import InputFile, Row, by_id, words

RIGID = 100  # how many times stiffer than the largest section a rigid link is made
SOIL_TOLERANCE = 0.02  # on the stiffness of a support, in any direction

_AXES = ("x", "y", "z", "tx", "ty", "tz")
_FLAGS = [f"Rct{kind}D{axis}ss" for kind in "TR" for axis in "XYZ"]
_EFFECTS = {
    "interface joints": "They are not tied together by a rigid transition piece, and carry no tower or "
    "turbine. Periods and the forces near the top change: add members and masses for what stands there.",
    "rigid links": f"Each is a beam {RIGID} times as stiff as the largest section, without wave load and "
    "with its mass at its ends.",
    "outlines of arbitrary beams": "SubDyn gives none. Wave load, buoyancy and stress use the rectangle with "
    "the same radii of gyration, and may be far off: give these sections their true sizes.",
    "products of inertia": "Concentrated masses keep only JMXX, JMYY and JMZZ, which changes their rocking.",
    "soil files of clamped joints": "As in SubDyn, a freedom flagged 1 is fixed, so the file is not opened. "
    "Set the flags to 0 to stand on the soil's springs.",
    "soil masses": "The soil adds stiffness only, so periods may be slightly short.",
    "inexact soil couplings": f"Springs at one depth match the matrix within {SOIL_TOLERANCE:.0%}.",
    "initial rigid-body positions": "The structure stays where its joints are given.",
}


def recognises(text: str) -> bool:
    return bool(re.search(r"\b(JointXss|RJointID)\b", text, re.IGNORECASE))


def read(path: Path, text: str) -> Imported:
    file, left = InputFile(path, text), Counter[str]()
    joints = {n: _joint(n, row) for n, row in by_id(file.table("JointID", "JointXss"), "JointID").items()}
    members, sections, link_masses = _members(file, joints, left)
    reactions = by_id(file.table("RJointID", least=7), "RJointID").values()
    supports = [_support(row, row.find("RJointID", joints).id, left) for row in reactions]
    masses = [_mass(row, joints, left) for row in file.table("CMJointID", least=5)]
    left["interface joints"] = len(file.table("IJointID", least=1))
    for row in file.table("RBSurge", needed=False, counted=False):
        left["initial rigid-body positions"] += any(row.number(column) for column in row.cells)
    return Imported(
        "SubDyn",
        tuple(joints.values()),
        tuple(members),
        tuple(sections),
        tuple(support for support in supports if support.fix or support.springs),
        (*masses, *link_masses),
        skipped=tuple(Skipped(what, number, _EFFECTS[what]) for what, number in left.items() if number),
    )


def _joint(name: str, row: Row) -> Joint:
    if (kind := row.whole("JointType", 1)) != 1:
        raise row.fault(
            f"joint {name} has JointType {kind}, but only rigid joints (1) can be read. "
            "Set it to 1, and give its members releases in the case file."
        )
    return row.build(Joint, id=name, **{axis: row.number(f"Joint{axis.upper()}ss") for axis in "xyz"})


def _members(
    file: InputFile, joints: dict[str, Joint], left: Counter[str]
) -> tuple[list[Member], list[Section], list[Mass]]:
    tubes, boxes, beams = (
        {
            name: _section(prefix + name, row)
            for name, row in by_id(file.table(size, needed=not prefix), "PropSetID").items()
        }
        for prefix, size in (("", "XsecD"), ("R", "XsecSa"), ("X", "XsecA"))
    )
    sections = [*tubes.values(), *boxes.values(), *beams.values()]
    rows = by_id(file.table("MemberID", "MJointID1", least=5), "MemberID")
    if not rows or not sections:
        raise InputError(f"{file.path}: the file has no members or no sections. Check that it is complete.")
    members, masses = [], []
    for name, row in rows.items():
        ends = [row.find(f"MJointID{end}", joints) for end in "12"]
        points = np.array([(joint.x, joint.y, joint.z) for joint in ends])
        kind = row.text("MType").lower() or "1"
        if kind not in ("1", "1c", "1r", "3", "4"):
            called = {"2": "a cable", "5": "a spring"}.get(kind, f"of the unknown type '{kind}'")
            raise row.fault(f"member {name} is {called}, which cannot be modelled. Replace it by a beam.")
        if (length := math.dist(*points)) < 1e-6:
            raise row.fault(f"member {name} has no length. Check its joints.")
        member = Member(id=name, joint1=ends[0].id, joint2=ends[1].id, section="rigid")
        if kind == "3":
            left["rigid links"] += 1
            links = file.table("PropSetID", "MatDens", without=("YoungE", "EA"))
            link = row.find("MPropSetID1", by_id(links, "PropSetID"))
            half = link.number("MatDens") * length / 2
            masses += [link.build(Mass, joint=joint.id, mass=half) for joint in ends if half]
            members.append(member.but(wave_load=False, flooded=True, growth=False))
            continue
        table = {"1r": boxes, "4": beams}.get(kind, tubes)
        first, second = (row.find(f"MPropSetID{end}", table) for end in "12")
        if first != second and (kind == "4" or _material(first) != _material(second)):
            raise row.fault(
                f"member {name} changes its material or its arbitrary section along its length. Split it."
            )
        angle = row.number("MSpin/COSMID") if kind == "1r" else 0.0
        if kind == "4":
            left["outlines of arbitrary beams"] += 1
            angle = _angle(file, row, points) if first.iy != first.iz else 0.0
        members.append(
            member.but(section=first.id, section2=None if first == second else second.id, angle=angle)
        )
    if left["rigid links"]:
        big = max(sections, key=lambda section: section.E * section.diameter**3 * section.thickness)
        stiff = {"E": RIGID * big.E, "G": RIGID * big.shear_modulus, "fy": RIGID * big.fy}
        sections.append(big.but(id="rigid", density=0.0, **stiff))
    return members, sections, masses


def _material(section: Section) -> tuple[float, float, float]:
    return section.E, section.shear_modulus, section.density


def _section(name: str, row: Row) -> Section:
    """SubDyn's local x and y lie along our y and z."""
    steel = {"id": name, "E": row.number("YoungE"), "G": row.number("ShearG")}
    steel["density"] = row.number("MatDens")
    if row.text("XsecD"):
        return row.build(Section, **steel, diameter=row.number("XsecD"), thickness=row.number("XsecT"))
    if row.text("XsecSa"):
        width, depth, wall = map(row.number, ("XsecSa", "XsecSb", "XsecT"))
        return row.build(
            Section, **steel, shape="box", diameter=depth, width=width, thickness=wall, flange=wall
        )
    area, iy, iz = map(row.number, ("XsecA", "XsecJxx", "XsecJyy"))
    if min(area, iy, iz) <= 0:
        raise row.fault("XsecA, XsecJxx and XsecJyy must be above zero. Correct them.")
    depth, width = math.sqrt(12 * iy / area), math.sqrt(12 * iz / area)
    sizes = {"diameter": depth, "thickness": min(depth, width) / 2, "width": width}
    j = row.number("XsecJt", row.number("XsecJ0"))
    return row.build(Section, **steel, **sizes, shape="prismatic", area=area, iy=iy, iz=iz, j=j)


def _angle(file: InputFile, row: Row, ends: Array) -> float:
    """The turn (degrees) of an arbitrary beam about its axis, from its cosine matrix."""
    column = "COSMID" if "cosmid" in row.cells else "MSpin/COSMID"
    if row.whole(column, -1) == -1:
        return 0.0
    given = row.find(column, by_id(file.table("COSMID", "COSM11"), "COSMID"))
    matrix = np.array([[given.number(f"COSM{i}{j}") for j in "123"] for i in "123"])
    x, y, z = member_axes(ends[:1], ends[1:])[0]
    angles = [
        math.degrees(math.atan2(axes[0] @ z, axes[0] @ y)) % 180
        for axes in (matrix, matrix.T)
        if abs(axes[2] @ x) > 0.999 and np.allclose(axes @ axes.T, np.eye(3), atol=0.01)
    ]
    if not angles or abs(math.sin(math.radians(angles[0] - angles[-1]))) > 0.002:
        raise row.fault(
            f"the cosine matrix on line {given.line} does not give this member's axes beyond doubt. "
            "Set COSMID to -1, and give the member its angle in the case file."
        )
    return angles[0]


def _mass(row: Row, joints: dict[str, Joint], left: Counter[str]) -> Mass:
    if len(row.cells) not in (5, 11):
        raise row.fault(f"a concentrated mass has 5 or 11 entries, not {len(row.cells)}. Complete the line.")
    left["products of inertia"] += any(row.number(column, 0) for column in ("JMXY", "JMXZ", "JMYZ"))
    return row.build(
        Mass,
        joint=row.find("CMJointID", joints).id,
        mass=row.number("JMass"),
        inertia=[row.number(f"JM{axis}{axis}") for axis in "XYZ"],
        offset=[row.number(f"MCG{axis}", 0) for axis in "XYZ"],
    )


def _support(row: Row, joint: str, left: Counter[str]) -> Support:
    flags = [row.whole(column) for column in _FLAGS]
    if not set(flags) <= {0, 1}:
        raise row.fault("a reaction joint's flags are 1 (fixed) or 0 (free, or on the soil). Correct them.")
    fix = tuple(name for name, flag in zip(FREEDOMS, flags) if flag)
    name = row.text("SSIfile")
    if not name or all(flags):
        left["soil files of clamped joints"] += bool(name)
        return Support(joint=joint, fix=fix)
    free = [at for at, flag in enumerate(flags) if not flag]
    try:
        stiffness = _soil(row.path.parent / name.replace("\\", "/"), free, left)
    except InputError as error:
        raise row.fault(f"joint {joint} stands on a soil file. {error}") from None
    springs, level, misfit = _springs(stiffness, free)
    if misfit > SOIL_TOLERANCE:
        raise row.fault(
            f"the stiffness in {name} is not that of positive springs at one depth below joint {joint}. "
            "Check its signs, or fix the joint here and give its support in the case file."
        )
    left["inexact soil couplings"] += misfit > 1e-6
    by_name = {FREEDOMS[at]: springs[at] for at in free}
    return row.build(Support, joint=joint, fix=fix, springs=by_name, offset=(0.0, 0.0, level))


def _soil(path: Path, free: list[int], left: Counter[str]) -> Array:
    """(6, 6): the stiffness in a soil file, each of whose lines holds a value and its label."""
    places = {a + b: (i, j) for i, a in enumerate(_AXES) for j, b in enumerate(_AXES) if i <= j}
    values: dict[str, float] = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if entries := words(line):
            label = "".join(entries[1:2]).lower()
            row = Row(path, number, {label: entries[0]})
            if label[:1] not in ("k", "m") or label[1:] not in places or label in values:
                raise row.fault("expected a value and a label not yet used. Write it as: 5.0e8 Kxx")
            values[label] = row.number(label)
    if missing := [label for at in free if (label := "k" + 2 * _AXES[at]) not in values]:
        raise InputError(f"{path}: {missing[0].capitalize()} is missing. Give it, or fix that freedom.")
    left["soil masses"] += any(value for label, value in values.items() if label[0] == "m")
    stiffness = np.zeros((6, 6))
    for label, (i, j) in places.items():
        stiffness[i, j] = stiffness[j, i] = values.get("k" + label, 0.0)
    return stiffness


def _springs(stiffness: Array, free: list[int]) -> tuple[list[float], float, float]:
    """Uncoupled springs, their level (m) above the joint, and their worst relative error in stiffness."""
    sway = stiffness[0, 0] + stiffness[1, 1]
    coupled = {0, 1, 3, 4} <= set(free) and sway > 0
    level = float((stiffness[0, 4] - stiffness[1, 3]) / sway) if coupled else 0.0
    to_joint = np.eye(6)
    to_joint[0, 4], to_joint[1, 3] = -level, level
    moved = to_joint.T @ stiffness @ to_joint
    springs = moved.diagonal()
    if not (springs[free] > 0).all():
        return [], level, math.inf
    root = np.sqrt(springs[free])
    ratios = np.linalg.eigvalsh(moved[np.ix_(free, free)] / np.outer(root, root))
    return springs.tolist(), level, float(np.abs(ratios - 1).max())
