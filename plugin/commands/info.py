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
    model = Model(case.as_kind("loads")) if parts.sections else None
    groups = [member.group or member.section for member in (model.parts if model else parts).members]
    counted = Counter(groups)
    if model:
        by_member = np.bincount(model.tubes.member, model.tubes.steel_mass, len(groups))
        names, group = np.unique(groups, return_inverse=True)
        yield f"\n  {'Group':<14}{'Members':>8}{'Steel (t)':>12}"
        for name, mass in zip(names.tolist(), np.bincount(group, by_member)):
            yield f"  {name:<14}{counted[name]:>8}{mass / 1e3:>12.3f}"
        if parts.plates:
            yield f"  {'plates':<14}{len(parts.plates):>8}{model.frame.plate_mass.sum() / 1e3:>12.3f}"
        yield f"  {'all':<14}{len(groups):>8}{model.summary()['steel_mass'] / 1e3:>12.3f}"
    elif groups:
        yield "Sections to give in the case: " + listed(
            (f"{name} ({count} members)" for name, count in counted.items()), 40
        )
    if read.skipped:
        yield "\nSkipped or approximated:"
        yield from (f"  {each.what} ({each.number}): {each.effect}" for each in read.skipped)


def _of_spectrum(path: Path) -> list[str] | None:
    try:
        read_text(path)
    except InputError:
        return None  # a binary mesh; any other fault shows when it is read as a model
    return spectrum_file.describe(path)
