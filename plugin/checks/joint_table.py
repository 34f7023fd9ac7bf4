"""The table of tubular joints, each under its worst load case."""

import numpy as np

from ..model import Model
from ..models.spec import Array
from .joints import TubularJoints
from .worst import Table, When, Worst, status


class Joints:
    """Its arrays have a row for each end of a brace."""

    def __init__(self, model: Model) -> None:
        self._joints, self._code = TubularJoints(model.parts, model.tubes), model.case.analysis.code
        self.unchecked = self._joints.unchecked
        count = len(self._joints.names)
        self._worst, self._scale = Worst(count), np.ones(count)
        self._ends = np.zeros((count, 12 * len(model.tubes)))

    def add(self, ends: Array, storm: bool, whens: list[When]) -> None:
        if len(self._ends):
            # API's joint factor has the storm's increase in it. Without a storm, the forces take it back out.
            scale = 4 / 3 if self._code == "api-wsd" and not storm else 1.0
            worse, columns = self._worst.add(self._joints.utilisation(scale * ends, self._code), whens)
            self._ends[worse], self._scale[worse] = scale * ends.T[columns], scale

    def table(self) -> Table:
        if not len(self._ends):
            return {}
        rows, used = self._joints.rows(self._ends.T, self._code), self._worst.utilisation.tolist()
        doubts = [f"out of range: {each}" if each else "" for each in rows.pop("out_of_range")]
        return {
            **{key: rows.pop(key) for key in ("joint", "brace", "chord")},
            "status": [status(*pair) for pair in zip(used, doubts)],
            "utilisation": used,
            "formula": ["joint strength"] * len(used),
            **self._worst.when(),
            "force_scale": self._scale.tolist(),
            **{key: column for key, column in rows.items() if key != "utilisation"},
        }
