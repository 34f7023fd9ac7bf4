"""The joints and the piles, each under its worst load case."""

from typing import Any

import numpy as np

from ..analyses.actions import Actions, pile_capacity
from ..model import Model
from ..models.spec import Array
from .codes import Code
from .joints import TubularJoints
from .worst import When, Worst, bounded, status

Table = dict[str, list[Any]]


class Joints:
    def __init__(self, model: Model) -> None:
        self._joints, self._code = TubularJoints(model.parts, model.tubes), model.case.analysis.code
        count, self.unchecked = len(self._joints.names), self._joints.unchecked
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
        for key in ("gap", "can_length"):
            rows[key] = [np.nan if each is None else each for each in rows[key]]
        return {
            **{key: rows.pop(key) for key in ("joint", "brace", "chord")},
            "status": [status(*pair) for pair in zip(used, doubts)],
            "utilisation": used,
            "formula": ["joint strength"] * len(used),
            **self._worst.when(),
            "force_scale": self._scale.tolist(),
            **{key: column for key, column in rows.items() if key != "utilisation"},
        }


class Piles:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._rows: dict[str, dict[str, Any]] = {}

    def add(self, actions: Actions, ends: Array, storm: bool, whens: list[When]) -> None:
        factor = self._code.pile_factors[storm]
        for column, when in enumerate(whens):
            if not (table := pile_capacity(actions, ends[:, column : column + 1])):
                return
            for values in zip(*table.values()):
                row = dict(zip(table, values))
                pile, used = row.pop("pile"), float(bounded(factor * row.pop("utilisation")))
                if pile not in self._rows or used > self._rows[pile]["utilisation"]:
                    found = {"pile": pile, "status": status(used, ""), "utilisation": used}
                    found |= {"formula": "axial capacity", **when._asdict(), "resistance_factor": factor}
                    self._rows[pile] = found | row

    def table(self) -> Table:
        rows = list(self._rows.values())
        return {key: [row[key] for row in rows] for key in rows[0]} if rows else {}
