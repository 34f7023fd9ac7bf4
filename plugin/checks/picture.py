"""The scene of the factored load case in which a member is used most."""

import numpy as np

from ..analyses.actions import Actions
from ..analyses.staging import FRAMES_PER_WAVE, stage
from ..case import Case
from ..models import tube
from ..models.spec import Array
from ..scene import Scene
from .combinations import Combination


def scene(case: Case, acting: Actions, combination: Combination, time: float) -> Scene:
    tubes, times, wave = acting.model.tubes, acting.times, acting.sea.wave
    near = np.flatnonzero(np.abs(times - time) < wave.period)
    peak, stride = int(np.abs(times[near] - time).argmin()), -(-len(near) // FRAMES_PER_WAVE)
    shown = near[peak % stride :: stride]
    moving = acting.environmental, acting.inertial
    ends = combination.of(
        acting.permanent.forces, acting.variable.forces, *(e.forces[:, shown] for e in moving)
    )
    still = np.zeros(1)
    moved = combination.of(still, still, *(each.displacements[:, shown] for each in moving))
    forces = ends[: 12 * len(tubes)].T.reshape(len(shown), len(tubes), 2, 6) * [[-1], [1]]

    apart, shape = (
        np.moveaxis(np.abs(forces), -1, 0),
        type(tubes.profiles)(*(e[:, None] for e in tubes.profiles)),
    )
    bending = apart[4] * shape.half_z / shape.iy, apart[5] * shape.half_y / shape.iz
    direct = apart[0] / shape.area + np.where(shape.rounded > 0, np.hypot(*bending), sum(bending))
    frames = {
        "times": times[shown],
        "peak": peak // stride,
        "displacements": moved.T.reshape(len(shown), -1, 6),
        "forces": forces,
        "stresses": np.where(np.isnan(direct), tube.stress(apart, tubes.diameter, tubes.thickness), direct),
        "boxes": _boxes(case),
    }
    return stage(case, acting.model, wave, frames)


def _boxes(case: Case) -> Array:
    boxes = (
        [(box.x, box.y, np.subtract(box.z, case.site.rise)) for box in case.deck.all_boxes]
        if case.deck
        else []
    )
    return np.array(boxes).reshape(-1, 3, 2)
