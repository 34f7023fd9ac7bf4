"""One nonlinear dynamic run: whether the structure survives the largest wave at one heading, and in what shape."""

import math
from contextlib import closing
from typing import Any

import numpy as np

from ..analyses.elastic import Elastic
from ..analyses.history import sea_recorder
from ..analyses.solving import damped_modes
from ..analyses.staging import FRAMES_PER_WAVE
from ..case import Case
from ..models.notices import InputError
from ..models.spec import Array
from ..opensees.process import Remote
from .course import ENDINGS
from .events import Events
from .motion import Motion
from .omissions import omissions
from .picture import frames_of
from .setting import Setting

STEPS_PER_MODE = 32
MOST_STEPS = 10_000
OUTCOMES = {
    "rest": "survives",
    "strain": "fails",
    "drift": "fails",
    "solver": "unknown",
    "restless": "unknown",
}


def strike(case: Case) -> dict[str, Any]:
    """Its figures, its history, its events and the frames of its picture."""
    setting = Setting(case)
    assert setting.model
    with closing(Remote("collapse.Collapse")) as opensees:
        modes, rayleigh = damped_modes(case, Elastic(setting.model, opensees))
        period = float(modes.periods[0])
        times, substeps = _times(case, setting, period)
        motion = Motion(
            setting.pushed(opensees, setting.phases()[0]), setting.loading, times, period, rayleigh
        )
        log = opensees.log()
    events, moved, outcome = Events(motion), motion.displacements, OUTCOMES[motion.ending]
    rows = sorted(events.rows() + omissions(motion, events, len(moved)), key=lambda row: row["step"])
    history, furthest = _history(setting, motion, times), int(np.abs(moved).argmax())
    figures = {
        "outcome": outcome,
        "heading": case.heading,
        "strain": float(motion.strains[-1]),
        "displacement": float(abs(moved[furthest])),
        "displacement_at": setting.model.place_of(motion.pushed.node),
        "permanent_set": float(moved[-1]) if outcome == "survives" else None,
        "load": setting.summary["peaks"]["base_shear"],
        "base_shear": float(np.hypot(history["base_fx"], history["base_fy"]).max()) if history else None,
        "first_yield": next((row["time"] for row in rows if row["event"] == "yields"), None),
        "first_omitted": min((row["time"] for row in rows if "omitted" in row), default=None),
        "mechanism": events.mechanism(max(len(moved) - 4, 0)) if outcome == "fails" else None,
        "ending": ENDINGS[motion.ending],
        "end": motion.steps[-1].at,
        "natural_period": period,
        "step": float(times[1] - times[0]),
    }
    shown = motion.in_wave[:: 1 + len(motion.in_wave) // FRAMES_PER_WAVE]
    return {
        "figures": figures,
        "history": {name: column[::substeps].tolist() for name, column in history.items()},
        "events": rows,
        "frames": frames_of(motion, shown, furthest),
        "sea": setting.sea_figures(),
        "log": log[-20_000:],
    }


def severity(figures: dict[str, Any]) -> tuple[int, float]:
    """Of a run, or of one that could not be made."""
    return ("survives", "unknown", "fails").index(figures.get("outcome", "unknown")), figures.get("strain", 0)


def _times(case: Case, setting: Setting, period: float) -> tuple[Array, int]:
    """The times of the steps, and how many of them make a row of the history."""
    wave, rows, row_step = setting.sea.wave, setting.history["time"], setting.case.analysis.step
    assert row_step
    peak = rows[setting.phases()[0]]
    if case.analysis.start is None and case.analysis.duration is None:
        if wave.periodic:
            half = math.ceil(wave.period / 2 / row_step - 1e-9)
            rows = peak + row_step * np.arange(-half, half + 1)
        else:
            rows = rows[np.abs(rows - peak) <= wave.period]
    longest = np.clip(period / STEPS_PER_MODE, setting.loading.step / 8, setting.loading.step)
    substeps = math.ceil(row_step / longest - 1e-9)
    if not 0 < (count := (len(rows) - 1) * substeps) <= MOST_STEPS:
        raise InputError(
            f"analysis: a nonlinear dynamic run takes from 1 to {MOST_STEPS:,} steps, and this one {count:,}. The "
            f"load peaks at {peak:.1f} s: set start and duration round that, or leave them out."
        )
    return rows[0] + row_step / substeps * np.arange(count + 1), substeps


def _history(setting: Setting, motion: Motion, times: Array) -> dict[str, Array]:
    """At each of the times that was reached."""
    if not motion.in_wave:
        return {}
    output, reached, times = setting.case.output, motion.in_wave, times[: len(motion.in_wave)]
    history = {"time": times} | sea_recorder(setting.sea, output.probes)(times)
    history |= {name: np.concatenate([each[name] for each in motion.columns]) for name in motion.columns[0]}
    for joint in output.joints:
        node = motion.pushed.model.frame.joints[joint]
        moved = np.array([motion.steps[step].moved[node] for step in reached]) - motion.steps[0].moved[node]
        history |= {f"joint{joint}_u{axis}": column for axis, column in zip("xyz", moved.T)}
    strain = np.array([motion.steps[step].gauged.max() for step in reached])
    return history | {"displacement": motion.displacements[reached], "strain": strain}
