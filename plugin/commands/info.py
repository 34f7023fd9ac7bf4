"""What was read from a file."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..loads.seas import spectrum_file
from ..model import Model
from ..models.notices import InputError, listed
from ..models.text import read_text
from .opening import case_of


def describe(path: Path) -> Iterator[str]:
    if lines := _of_spectrum(path):
        yield from lines
        return
    case = case_of(path)
    assert case.structure
    read, parts = case.structure.imported, case.structure.parts
    counts = ", ".join(f"{len(rows):,} {name}" for name, rows in parts._asdict().items() if rows)
    yield f"{path.name} ({read.format}): {counts or 'a lumped model'}"
    if parts.joints:
        places = np.array([(joint.x, joint.y, joint.z) for joint in parts.joints]).T
        yield "Extent: " + ", ".join(
            f"{axis} {each.min():.2f} to {each.max():.2f} m" for axis, each in zip("xyz", places)
        )
    yield f"Supports: {listed((each.joint for each in parts.supports), 20) or 'none'}"
    for name, cases in (("Load cases", read.load_cases), ("Seas", read.seas)):
        if cases:
            yield f"{name}: {listed(cases, 40)}"
    if parts.sections:
        yield from _steel_by_group(Model(case.as_kind("loads")))
    elif wanted := Counter(member.group or member.section for member in parts.members):
        names = (f"{name} ({count} members)" for name, count in wanted.items())
        yield f"Sections to give in the case: {listed(names, 40)}"
    if read.skipped:
        yield "\nSkipped or approximated:"
        yield from (f"  {each.what} ({each.number}): {each.effect}" for each in read.skipped)


def _steel_by_group(model: Model) -> Iterator[str]:
    def row(name: str, count: int, mass: float) -> str:
        return f"  {name:<14}{count:>8}{mass / 1e3:>12.3f}"

    members, plates = model.parts.members, model.structure.parts.plates
    names, group = np.unique([member.group or member.section for member in members], return_inverse=True)
    by_member = np.bincount(model.tubes.member, model.tubes.steel_mass, len(members))
    yield f"\n  {'Group':<14}{'Members':>8}{'Steel (t)':>12}"
    yield from map(row, names.tolist(), np.bincount(group), np.bincount(group, by_member))
    if plates:
        yield row("plates", len(plates), model.frame.plate_mass.sum())
    yield row("all", len(members), model.summary()["steel_mass"])


def _of_spectrum(path: Path) -> list[str] | None:
    try:
        read_text(path)
    except InputError:
        return None  # a binary mesh; any other fault shows when it is read as a model
    return spectrum_file.describe(path)
