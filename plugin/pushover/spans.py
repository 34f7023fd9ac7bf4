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
            if abs(one @ other) > STRAIGHT and len({tubes.members[m].group == "piles" for m in members}) == 1:
                run[run == run[members[1]]] = run[members[0]]
    spans = []
    for each in np.unique(run):
        own = np.flatnonzero(run[tubes.member] == each)
        nodes = frame.beams[own].ravel()
        along = frame.nodes[nodes] @ tubes.axes[own[0], 0]
        spans.append(Span(own, nodes[along.argmin()], nodes[along.argmax()]))
    return spans
