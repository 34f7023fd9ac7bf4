"""One pushover: of one structure, at one heading."""

from contextlib import closing
from typing import Any

import numpy as np

from ..analyses.history import RESULTANTS, on_rigid
from ..analyses.study import Study
from ..case import Case
from ..opensees.process import Remote
from .events import Events
from .omissions import omissions
from .path import Path
from .structure import Pushed

FRAMES = 24  # at most, for the picture
FLAT = 0.02  # of the first stiffness, below which the structure takes no more load
ENDINGS = {
    "beyond": "it was past the peak and the strain limit",
    "fallen": "the load fell to a fifth of its peak",
    "drift": "the structure had moved a tenth of its size",
    "solver": "the solver gave up",
    "steps": "it ran out of pushover.steps",
}


def headings_of(case: Case) -> list[float]:
    return list(dict.fromkeys(case.analysis.headings or [case.heading]))


class Single(Study):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._record(on_rigid(self.case, self.loading), "")

    def push(self) -> dict[str, Any]:
        """At the phase that gives the lower RSR."""
        found = min((self._push_at(row) for row in self._phases()), key=lambda each: each["figures"]["rsr"])
        deck_force = self.summary.get("deck", {}).get("force", 0.0)
        return found | {"sea": {"crest": self.summary["peaks"]["crest"], "deck_force": deck_force}}

    def _phases(self) -> list[int]:
        """The row of the largest base shear, and that of the largest moment if it is over 1 % larger there."""
        history, turn, phase = self.history, np.radians(self.case.heading), self.case.pushover.phase
        forward = 1 + 1e-6 * np.sign(
            history["fx"] * np.cos(turn) + history["fy"] * np.sin(turn)
        )  # settles a tie
        shear, moment = (np.hypot(history[x], history[y]) * forward for x, y in RESULTANTS.values())
        rows = [int(shear.argmax()), int(moment.argmax())]
        if phase == "worst":
            return rows if moment.max() > 1.01 * moment[rows[0]] else rows[:1]
        return rows[:1] if phase == "base_shear" else rows[1:]

    def _push_at(self, row: int) -> dict[str, Any]:
        assert self.model
        loads = self.loading.at(self.history["time"][row : row + 1])
        with closing(Remote("collapse.Collapse")) as opensees:
            path = Path(
                Pushed(self.model, opensees, self.loading.on_nodes(loads), self.loading.on_beams(loads))
            )
            log = opensees.log()
        shear, moment = (
            float(np.hypot(self.history[x][row], self.history[y][row])) for x, y in RESULTANTS.values()
        )
        events, (rsr, step), factors, moved = Events(path), path.peak, path.factors, path.displacements
        rows = sorted(events.rows() + omissions(path, events), key=lambda each: each["step"])
        collapsed = _collapsed(path)
        figures = {
            "rsr": rsr,
            "lower_bound": not collapsed,
            "heading": self.case.heading,
            "time": float(loads.times[0]),
            "base_shear": shear,
            "overturning_moment": moment,
            "collapse_base_shear": rsr * shear if collapsed else None,
            "displacement": float(moved[step]),
            "displacement_at": self.model.place_of(path.pushed.node),
            "first_yield": next((each["factor"] for each in rows if each["event"] == "yields"), None),
            "first_omitted": min((each["factor"] for each in rows if "omitted" in each), default=None),
            "residual": min(rsr, float(factors[-1]))
            if collapsed and path.ending not in ("solver", "steps")
            else None,
            "mechanism": events.mechanism() if collapsed else None,
            "ending": ENDINGS[path.ending],
        }
        curve = {
            "factor": factors,
            "base_shear": factors * shear,
            "displacement": moved,
            "strain": path.strains,
        }
        return {
            "figures": figures,
            "curve": [
                {"step": n} | {name: float(each[n]) for name, each in curve.items()}
                for n in range(len(moved))
            ],
            "events": rows,
            "frames": _frames(path),
            "log": log[-20_000:],
        }


def _collapsed(path: Path) -> bool:
    """Whether the path shows that the structure carries no more. A solver's failure shows nothing."""
    if path.strains[-1] > path.keys.strain_limit or path.ending == "fallen":
        return True
    if path.ending != "drift":
        return False
    slopes = np.diff(path.factors)[[0, -1]] / np.abs(np.diff(path.displacements)[[0, -1]])
    return bool(slopes[1] < FLAT * slopes[0])


def _frames(path: Path) -> dict[str, Any]:
    pushed, peak = path.pushed, path.peak[1]
    steps = sorted({peak, *np.linspace(0, len(path.states) - 1, FRAMES).astype(int).tolist()})
    states, nodes = [path.states[step] for step in steps], len(pushed.model.frame.nodes)
    most = np.where(pushed.fibred, pushed.model.tubes.of_sections("fy"), np.inf)[:, None]
    return {
        "shown": steps,
        "peak": steps.index(peak),
        "displacements": [(state.moved - states[0].moved)[:nodes].round(6).tolist() for state in states],
        "stresses": [
            np.minimum(pushed.stress(pushed.end_forces(state)), most).round().tolist() for state in states
        ],
    }
