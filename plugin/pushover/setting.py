"""One structure in its sea at one heading, and the phases at which the load is worst."""

import numpy as np

from ..analyses.history import RESULTANTS, on_rigid
from ..analyses.study import Study
from ..case import Case
from ..opensees.process import Remote
from .structure import Pushed


class Setting(Study):
    """Its history is the load on the structure, were that rigid."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._record(on_rigid(self.case, self.loading), "")

    def phases(self) -> list[int]:
        """The row of the largest base shear, and that of the largest moment if it is over 1 % larger there."""
        history, turn, phase = self.history, np.radians(self.case.heading), self.case.pushover.phase
        along = history["fx"] * np.cos(turn) + history["fy"] * np.sin(turn)
        forward = 1 + 1e-6 * np.sign(along)  # settles a tie
        shear, moment = (np.hypot(history[x], history[y]) * forward for x, y in RESULTANTS.values())
        rows = [int(shear.argmax()), int(moment.argmax())]
        if phase == "worst":
            return rows if moment.max() > 1.01 * moment[rows[0]] else rows[:1]
        return rows[:1] if phase == "base_shear" else rows[1:]

    def pushed(self, opensees: Remote, row: int) -> Pushed:
        """The structure in OpenSees, bowed for the load of this row."""
        assert self.model
        loads = self.loading.at(self.history["time"][row : row + 1])
        return Pushed(self.model, opensees, self.loading.on_nodes(loads), self.loading.on_beams(loads))

    def sea_figures(self) -> dict[str, float]:
        deck_force = self.summary.get("deck", {}).get("force", 0.0)
        return {"crest": self.summary["peaks"]["crest"], "deck_force": deck_force}
