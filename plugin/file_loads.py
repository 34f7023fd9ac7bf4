"""The load cases of a model file, as forces on the frame."""

from collections.abc import Sequence

import numpy as np

from .loads.strips import Strips
from .models.frame import Tubes
from .models.imported import LoadCase
from .models.notices import InputError
from .models.spec import Array


def along_members(tubes: Tubes, cases: Sequence[tuple[LoadCase, float]]) -> tuple[Strips, Array]:
    """Strips under the line loads, and the forces (strip, station, xyz) at their stations."""
    pieces = []
    for line, factor in ((line, factor) for case, factor in cases for line in case.lines):
        if line.member not in tubes.named:
            raise InputError(
                f"structure: a load case acts on member {line.member}, which is not there. Leave it out."
            )
        own = tubes.named[line.member]
        ends = np.cumsum(tubes.length[own])
        starts = ends - tubes.length[own]
        covered = np.clip(np.array([line.start, line.end]), starts[:, None], ends[:, None])
        if np.diff(covered).sum() < 0.99 * (line.end - line.start):
            raise InputError(
                f"structure: a load runs to {line.end:g} m along member {line.member}, past its end."
            )
        for tube, start, (low, high) in zip(own, starts, covered):
            if high > low:
                share = (np.array([[low], [high]]) - line.start) / (line.end - line.start)
                loads = factor * (line.first + share * np.subtract(line.last, line.first))
                span = (np.array([low, high]) - start) / tubes.length[tube]
                pieces.append([tube, *span, *loads.ravel()])
    rows = np.array(pieces).reshape(-1, 9)
    strips = Strips(tubes, rows[:, 0].astype(int), rows[:, 1:3])
    share = ((strips.along - strips.span[:, :1]) / np.diff(strips.span))[..., None]
    return strips, strips.weights[..., None] * (rows[:, None, 3:6] * (1 - share) + rows[:, None, 6:] * share)
