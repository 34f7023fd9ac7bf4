"""The lengths that can buckle: members, or straight runs of them that nothing holds in between."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..model import Model
from ..models.spec import Array

STRAIGHT = np.cos(np.radians(2))


class Span(NamedTuple):
    tubes: Array
    first: int  # node
    last: int
    buried: bool  # soil holds it, so it does not buckle


def spans_of(model: Model) -> list[Span]:
    tubes, frame = model.tubes, model.frame
    meeting = defaultdict(list)
    for index, member in enumerate(tubes.members):
        meeting[member.joint1].append(index)
        meeting[member.joint2].append(index)
    held = {s.joint for s in model.parts.supports} | {j for plate in model.parts.plates for j in plate.joints}
    run = np.arange(len(tubes.members))
    for joint, members in meeting.items():
        if len(members) == 2 and joint not in held:
            one, other = tubes.axes[tubes.first[members], 0]
            if abs(one @ other) > STRAIGHT:
                run[run == run[members[1]]] = run[members[0]]
    spans, buried = [], _buried(model)
    part = 2 * run[tubes.member] + buried
    for each in np.unique(part):
        own = np.flatnonzero(part == each)
        nodes = frame.beams[own].ravel()
        along = frame.nodes[nodes] @ tubes.axes[own[0], 0]
        spans.append(Span(own, nodes[along.argmin()], nodes[along.argmax()], bool(buried[own[0]])))
    return spans


def _buried(model: Model) -> Array:
    """(tube,) those of piles that lie below the seabed and any scour."""
    tubes, scour = model.tubes, {pile.name: pile.scour for pile in model.case.pile}
    soil = np.array([scour.get(each.id, 0) if each.group == "piles" else np.inf for each in tubes.members])
    return tubes.ends[..., 2].mean(axis=1) < -model.case.site.water_depth - soil[tubes.member]
