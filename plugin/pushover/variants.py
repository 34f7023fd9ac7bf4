"""The same pushover with the wave raised, or with one member taken out."""

from typing import Any

import numpy as np

from ..analyses.findings import fingerprint
from ..case import Case
from ..jobs.runner import Runner
from ..models.notices import AnalysisError, InputError, collecting, listed, warn
from ..models.structure import Override
from .single import Single, headings_of

Row = dict[str, Any]
UPRIGHT = np.cos(np.radians(20))  # a member that is steeper is a leg
KEPT = ("rsr", "lower_bound", "heading", "base_shear", "first_omitted", "mechanism")


def raised(case: Case) -> dict[str, Case]:
    if not case.pushover.heights:
        return {}
    if not (case.wave and getattr(case.wave, "height", None)):
        raise InputError(
            "pushover.heights: only a regular wave has a height to raise. Use one, or remove heights."
        )
    return {
        repr(height): case.but(wave=case.wave.but(height=height)) for height in sorted(case.pushover.heights)
    }


def damaged(study: Single) -> dict[str, Case]:
    case, model, names = study.case, study.model, study.case.pushover.remove
    assert model and case.structure
    structure, tubes = case.structure, model.tubes
    known = [member.id for member in structure.parts.members]
    if isinstance(names, str):
        braces = (np.abs(tubes.axes[:, 0, 2]) < UPRIGHT) & np.isnan(tubes.profiles.area)
        found = {tubes.members[index].id for index in tubes.member[braces]}
        names = tuple(name for name in known if name in found)
    if missing := [name for name in names if name not in known]:
        raise InputError(f"pushover.remove: the structure has no member {listed(missing)}. Correct the name.")
    severed = {name: (*structure.overrides, Override(member=(name,), severed=True)) for name in names}
    return {name: case.but(structure=structure.but(overrides=each)) for name, each in severed.items()}


def least_of_each(case: Case, variants: dict[str, Case], key: str, runner: Runner) -> list[Row]:
    """A row for each variant, at its worst heading. `key` says what they differ in."""
    headings = headings_of(case)
    tasks = {
        f"{key} {name} at {each!r}": (variant, each)
        for name, variant in variants.items()
        for each in headings
    }
    done = list(runner.map(_push, tasks, fingerprint=fingerprint(case), description="Varying").values())
    rows = []
    for number, name in enumerate(variants):
        own = done[number * len(headings) : (number + 1) * len(headings)]
        codes = dict.fromkeys(code for each in own for code in each["warnings"])
        rows.append({key: name} | min(own, key=lambda each: each["rsr"] or 0) | {"warnings": " ".join(codes)})
    if failed := [row for row in rows if row["error"]]:
        names = listed(row[key] for row in failed)
        warn(
            "variants-failed",
            f"There is no RSR for {key} {names}, which may be the worst: {failed[0]['error']}",
        )
    return rows


def _push(task: tuple[Case, float]) -> Row:
    case, heading = task
    with collecting() as notices:
        try:
            found = Single(case.at_heading(heading).but(pushover=case.pushover.but(beyond=1))).push()
            row = {name: found["figures"][name] for name in KEPT} | found["sea"] | {"error": ""}
        except (InputError, AnalysisError) as error:
            row = {"rsr": None, "heading": heading, "error": str(error)}
    return row | {"warnings": [code for code, _ in notices]}


def bracket(rows: list[Row]) -> Row:
    """The highest wave (m) up to which all were carried, and the lowest that was not. The deck's load is too
    sudden for anything to be said of those between."""
    carried = None
    for row in rows:
        if (row["rsr"] or 0) < 1:
            break
        carried = row["height"]
    fallen = (row["height"] for row in rows if not row["error"] and row["rsr"] < 1 and not row["lower_bound"])
    return {"height_carried": carried, "height_collapsed": next(fallen, None)}
