"""One structure in its sea at one heading, and the phases at which the load is worst."""

from contextlib import closing
from functools import cached_property

import numpy as np

from ..analyses.history import RESULTANTS, on_rigid
from ..analyses.study import Study
from ..case import Case
from ..models.spec import Array
from ..opensees.process import Remote
from .structure import Pushed, respond_linearly

SAME_MOMENT, SAME_LOCALLY = 1.01, 1.05  # a peak that is higher than these times that of a phase adds another
LOOKS_IN_WAVE = 40  # at the stresses
LEAST_DIVISIONS = 4  # only their nodes carry a member's own load, so with fewer it would hardly bend


class Setting(Study):
    """Its history is the load on the structure, were that rigid."""

    def __init__(self, case: Case) -> None:
        if case.structure and (case.structure.divisions or LEAST_DIVISIONS) < LEAST_DIVISIONS:
            case = case.but(structure=case.structure.but(divisions=LEAST_DIVISIONS))
        super().__init__(case)
        self._record(on_rigid(self.case, self.loading), "")

    @cached_property
    def phases(self) -> list[int]:
        """Rows of the history. A deck leg or an upper bay may be worst off when the base is not."""
        history, turn, phase = self.history, np.radians(self.case.heading), self.case.pushover.phase
        along = history["fx"] * np.cos(turn) + history["fy"] * np.sin(turn)
        forward = 1 + 1e-6 * np.sign(along)  # settles a tie
        base = {name: np.hypot(history[x], history[y]) * forward for name, (x, y) in RESULTANTS.items()}
        if phase != "worst":
            return [int(base[phase].argmax())]
        rows = _with_peak([int(base["base_shear"].argmax())], base["overturning_moment"], SAME_MOMENT)
        rows = _with_peak(rows, self.deck_force, SAME_LOCALLY)
        return _with_peak(rows, self._stress_near(rows), SAME_LOCALLY) if self.case.wave else rows

    @property
    def deck_force(self) -> Array:
        """N, horizontal, in each row."""
        if not self.loading.deck:
            return np.zeros(len(self.history["time"]))
        return np.hypot(self.history["deck_fx"], self.history["deck_fy"])

    def _stress_near(self, rows: list[int]) -> Array:
        """The environment's largest stress as a share of yield, in the waves of these rows. Elsewhere, nought."""
        assert self.model
        times, period = self.history["time"], self.sea.wave.period
        looked = [*rows, int(np.abs(self.history.get("deck_fz", [0])).argmax())]
        reach = np.inf if self.sea.wave.periodic else period / 2
        for row in rows:
            near = np.flatnonzero(np.abs(times - times[row]) <= reach)
            near = near[times[near] < times[near[0]] + period]
            looked += near[:: max(1, len(near) // LOOKS_IN_WAVE)].tolist()
        looked, shares = sorted(set(looked)), np.zeros(len(times))
        with closing(Remote()) as opensees:
            _, stress = respond_linearly(self.model, opensees, *self._loads_at(looked))
        shares[looked] = stress.max(axis=1)
        return shares

    def _loads_at(self, rows: list[int]) -> tuple[Array, Array]:
        loads = self.loading.at(self.history["time"][rows])
        return self.loading.on_nodes(loads), self.loading.on_beams(loads)

    def pushed(self, opensees: Remote, row: int, yielding_soil: bool = False) -> Pushed:
        """The structure in OpenSees, bowed for the load of this row."""
        assert self.model
        return Pushed(self.model, opensees, *self._loads_at([row]), yielding_soil)

    def sea_figures(self) -> dict[str, float]:
        deck_force = self.summary.get("deck", {}).get("force", 0.0)
        return {"crest": self.summary["peaks"]["crest"], "deck_force": deck_force}


def _with_peak(rows: list[int], values: Array, same: float) -> list[int]:
    return [*rows, int(values.argmax())] if values.max() > same * values[rows].max() else rows
