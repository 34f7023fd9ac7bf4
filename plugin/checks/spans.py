"""How far each member runs between joints that hold it sideways."""

from collections import defaultdict

import numpy as np

from ..models.frame import Tubes
from ..models.spec import Array
from ..models.structure import Parts
from .joint_finding import IN_LINE


def spans(parts: Parts, tubes: Tubes, buried: Array) -> tuple[Array, Array]:
    """For each member, the number of its span, and whether that span has a free end.

    Members in line share a span across a joint that nothing else holds. Those in the soil stay apart.
    """
    axes = tubes.axes[tubes.first, 0]
    meeting: dict[str, list[tuple[int, Array]]] = defaultdict(list)
    for number, member in enumerate(tubes.members):
        meeting[member.joint1].append((number, axes[number]))
        meeting[member.joint2].append((number, -axes[number]))
    for joint in {joint for plate in parts.plates for joint in plate.joints}:
        meeting.pop(joint, None)
    held: dict[str, list[bool]] = {
        each.joint: [axis in each.fix or axis in each.springs for axis in ("x", "y", "z")]
        for each in parts.supports
    }
    span, free = np.arange(len(axes)), []
    for joint, ends in meeting.items():
        (first, out), (last, back) = ends[0], ends[-1]
        loose = ~np.array(held.get(joint, [False] * 3))
        sways = loose.sum() > 1 or (loose.any() and np.abs(out[loose]).max() < IN_LINE)
        if not sways or buried[[first, last]].any():
            continue
        if len(ends) == 1:
            free.append(first)
        elif len(ends) == 2 and out @ back < -IN_LINE:
            span[span == span[last]] = span[first]
    return span, np.isin(span, span[free])
