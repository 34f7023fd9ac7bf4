"""The pushover of a case: at each heading, and with the wave raised or a member taken out."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..analyses.findings import Findings, fingerprint
from ..analyses.staging import stage
from ..case import Case
from ..jobs.runner import Runner
from ..models.notices import InputError, listed, warn
from ..scene import Scene
from . import variants
from .omissions import warn_of
from .single import Single, headings_of


def push(case: Case, runner: Runner) -> Findings:
    if case.response == "dynamic":
        raise InputError(
            "analysis.response: a pushover is static, and there is no nonlinear dynamic run. Remove it, or use "
            'kind = "dynamic" for the elastic response to a deck impact.'
        )
    study = Single(case)
    higher, weaker = variants.raised(case), variants.damaged(study)
    headings = {repr(each): each for each in headings_of(case)}
    done = runner.map(
        partial(_at_heading, case), headings, fingerprint=fingerprint(case), description="Pushing"
    )
    runs = list(done.values())
    _warn_of(runs)
    worst = min(runs, key=lambda run: run["figures"]["rsr"])
    rows = {"headings": [run["figures"] for run in runs]}
    summary = worst["figures"] | rows | {"column_curve": "ISO 19902:2007"}
    for name in ("curve", "events"):
        rows[name] = [{"heading": run["figures"]["heading"]} | row for run in runs for row in run[name]]
    if higher:
        found = variants.least_of_each(case, higher, "height", runner)
        rows["heights"] = [row | {"height": float(row["height"])} for row in found]
        summary |= variants.bracket(rows["heights"])
    if weaker:
        found = sorted(
            variants.least_of_each(case, weaker, "member", runner), key=lambda row: row["rsr"] or 0
        )
        rows["removals"] = [row | {"share": row["rsr"] and row["rsr"] / summary["rsr"]} for row in found]
        summary["worst_removal"] = rows["removals"][0]
    shown = study if summary["heading"] == case.heading else Single(case.at_heading(summary["heading"]))
    return Findings(
        study.case,
        {name: each for name, each in shown.summary.items() if name != "peaks"} | {"pushover": summary},
        tables={f"pushover_{name}": _table(each) for name, each in rows.items() if each},
        scene=_scene(shown, worst),
        log=worst["log"],
    )


def _warn_of(runs: list[dict[str, Any]]) -> None:
    if short := [run["figures"] for run in runs if run["figures"]["lower_bound"]]:
        headings = listed(f"{row['heading']:g}" for row in short)
        warn(
            "lower-bound",
            f"No collapse was found at heading {headings}: {short[0]['ending']}. The factor reached there is a "
            "lower bound on the RSR.",
        )
    warn_of([row | {"heading": run["figures"]["heading"]} for run in runs for row in run["events"]])


def _scene(study: Single, run: dict[str, Any]) -> Scene:
    frames = run["frames"] | {name: np.array(run["frames"][name]) for name in ("displacements", "stresses")}
    frames["times"] = np.full(len(frames["stresses"]), run["figures"]["time"])
    shown = frames.pop("shown")
    scene = stage(study.case, study.model, study.loading, frames)
    failures = [each for each in run["events"] if each["event"] in ("buckles", "reaches the strain limit")]
    failed = [
        np.isin(scene.members, [each["member"] for each in failures if each["step"] <= step])
        for step in shown
    ]
    factors = np.array([run["curve"][step]["factor"] for step in shown])
    return replace(scene, steps=True, times=factors, failed=np.array(failed))


def _at_heading(case: Case, heading: float) -> dict[str, Any]:
    return Single(case.at_heading(heading)).push()


def _table(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Rows as columns. What is not known is NaN among numbers, and empty among words."""
    columns = {
        name: [row.get(name) for row in rows] for name in dict.fromkeys(key for row in rows for key in row)
    }
    blanks = {
        name: "" if any(isinstance(each, str) for each in values) else np.nan
        for name, values in columns.items()
    }
    return {
        name: [blanks[name] if each is None else each for each in values] for name, values in columns.items()
    }
