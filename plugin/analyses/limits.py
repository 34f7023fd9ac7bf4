"""Where a run leaves the range of linear elastic analysis, or leaves part of the case unused."""

from typing import Any

import numpy as np

from ..case import Case
from ..model import Model
from ..models.notices import listed, warn

LARGEST_DRIFT = 0.02  # of the structure's size


def worst_response(model: Model, tables: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """The largest displacement and stress, with a warning if either is too large for the method."""
    joints = tables["joint_displacements"]
    farthest = joints["distance_max"].argmax()
    worst = {
        "displacement": joints["distance_max"][farthest],
        "displacement_joint": joints["joint"][farthest],
    }
    size = np.ptp(model.frame.nodes, axis=0).max()
    if worst["displacement"] > LARGEST_DRIFT * size and not model.case.analysis.p_delta:
        warn(
            "large-displacement",
            f"Joint {worst['displacement_joint']} moves {worst['displacement']:.3g} m, over {LARGEST_DRIFT:.0%} "
            f"of the structure's {size:.3g} m. Set analysis.p_delta, or check the supports.",
        )
    if members := tables.get("member_forces"):
        stress, names = members["stress_max"], np.array(members["member"])
        worst |= {"stress": stress.max(), "stress_member": str(names[stress.argmax()])}
        strength = {section.id: section.fy for section in model.parts.sections}
        share = stress / [
            min(strength[m.section], strength[m.section2 or m.section]) for m in model.tubes.members
        ]
        if share.max() > 1:
            order = np.argsort(-share)[: (share > 1).sum()]
            warn(
                "yield",
                f"The stress passes yield in member {listed(names[order])}, by up to {share.max() - 1:.0%}. "
                "The analysis is elastic, so the real structure would not respond like this.",
            )
    return worst


def warn_of_unused_keys(case: Case) -> None:
    if case.kind in ("loads", "modes") and case.output.joints:
        warn("key-unused", f'output.joints gives no columns with kind = "{case.kind}".')
    if case.kind in ("loads", "quasi-static") and case.hydrodynamics.relative_velocity:
        warn("key-unused", 'hydrodynamics.relative_velocity acts only with kind = "dynamic".')
