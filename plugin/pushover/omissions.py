"""Failures that the fibres cannot show, and that may come before the peak."""

from typing import Any

import numpy as np

from ..checks.joints import TubularJoints
from ..models import tube
from ..models.notices import listed, warn
from ..models.spec import Array
from .events import Events, crossings
from .path import Path

STOCKY = 0.1034  # fy D / E t, beyond which ISO 19902's bending strength is well short of the plastic moment


def omissions(path: Path, events: Events) -> list[dict[str, Any]]:
    """As events, each with the code of its warning."""
    pushed, tubes = path.pushed, path.pushed.model.tubes
    states = path.states[: path.peak[1] + 1]
    forces, fy = np.array([pushed.end_forces(state) for state in states]), tubes.of_sections("fy")
    size = tubes.diameter.mean(axis=1), tubes.thickness.mean(axis=1)
    stress = np.array([pushed.stress(each).max(axis=1) for each in forces])
    ends = np.abs(forces.reshape(len(states), -1, 2, 6)).max(axis=2)
    # As shares of the fully plastic shear and torque.
    shear = np.hypot(ends[..., 1], ends[..., 2]) * np.pi / 2 + ends[..., 3] * 2 / (size[0] - size[1])
    shear *= pushed.fibred * 3**0.5 / (fy * tubes.unless_plain("area", tube.area(*size)))
    thin = pushed.of_members(fy * size[0] / (tubes.of_sections("E") * size[1])) > STOCKY
    names = events.names
    found = [
        (
            "elastic-member",
            "passes yield, but is kept elastic",
            names,
            pushed.of_members(stress / fy * ~pushed.fibred),
        ),
        ("member-shear", "passes its strength in shear or torsion", names, pushed.of_members(shear)),
        (
            "local-buckling",
            "yields, and is thin enough to wrinkle",
            names,
            events.ductility[: len(states)] * thin,
        ),
        ("joint-capacity", "passes its joint's capacity", *_joints(path, forces)),
    ]
    rows = []
    for code, event, named, shares in found:
        passed = sorted((at, named[column]) for column, at in crossings(shares).items())
        factors = np.interp([at for at, _ in passed], np.arange(len(path.states)), path.factors).tolist()
        rows += [
            {"step": int(np.ceil(at)), "factor": factor, "member": name, "event": event, "omitted": code}
            for (at, name), factor in zip(passed, factors)
        ]
    for member, wall in zip(tubes.members, -pushed.of_members(-size[1])):
        if member.dent >= 10 * wall:
            warn(
                "dent-range",
                f"The dent in member {member.id} is ten walls deep or more, beyond its formula. Sever it.",
            )
    return rows


def warn_of(events: list[dict[str, Any]]) -> None:
    for code in dict.fromkeys(row["omitted"] for row in events if "omitted" in row):
        own = sorted((row for row in events if row.get("omitted") == code), key=lambda row: row["factor"])
        first, names = own[0], listed(dict.fromkeys(row["member"] for row in own))
        warn(
            code,
            f"Before the peak, member {names} {first['event']}: first at a factor of {first['factor']:.3g}, at "
            f"heading {first['heading']:g}. The pushover does not model that failure, so the RSR may be too high.",
        )


def _joints(path: Path, forces: Array) -> tuple[list[str], Array]:
    model = path.pushed.model
    joints = TubularJoints(model.parts, model.tubes)
    if joints.unchecked:
        warn(
            "joints-unchecked", f"The pushover does not check {listed(what for what, _ in joints.unchecked)}."
        )
    used = joints.utilisation(forces.reshape(len(forces), -1).T, model.case.analysis.code, factored=False)
    return [f"{brace} at joint {joint}" for joint, brace in joints.names], used.T
