"""The pushover of a case: at each heading, and with the wave raised or a member taken out."""

from functools import partial
from typing import Any

import numpy as np

from ..analyses.findings import Findings, fingerprint
from ..analyses.staging import stage
from ..case import Case
from ..jobs.runner import Runner
from ..models.notices import InputError, listed, warn
from .events import COLUMNS
from .omissions import warn_of
from .single import Single


def push(case: Case, runner: Runner) -> Findings:
    if case.response == "dynamic":
        raise InputError(
            "analysis.response: a pushover is static, and there is no nonlinear dynamic run. Remove it, or use "
            'kind = "dynamic" for the elastic response to a deck impact.'
        )
    study = Single(case)
    headings = {f"{each:g}": each for each in case.analysis.headings or [case.heading]}
    runs = list(
        runner.map(
            partial(_at_heading, case), headings, fingerprint=fingerprint(case), description="Pushing"
        ).values()
    )
    worst = min(runs, key=lambda run: run["figures"]["rsr"])
    rows = [run["figures"] for run in runs]
    summary = worst["figures"] | {"headings": rows, "column_curve": "ISO 19902:2007"}
    if short := [row for row in rows if row["lower_bound"]]:
        warn(
            "lower-bound",
            f"No collapse was found at heading {listed(format(row['heading'], 'g') for row in short)}: {short[0]['ending']}. "
            "The factor reached there is a lower bound on the RSR.",
        )
    for run in sorted(runs, key=lambda run: run["figures"]["rsr"]):
        warn_of(run["events"], f" at heading {run['figures']['heading']:g}" * (len(runs) > 1))
    tables = {
        "pushover_headings": table(rows),
        "pushover_curve": table(
            [
                {"heading": row["heading"]} | dict(zip(run["curve"], point))
                for row, run in zip(rows, runs)
                for point in zip(*run["curve"].values())
            ]
        ),
        "pushover_events": table(
            [
                {"heading": row["heading"]} | {name: event[name] for name in COLUMNS}
                for row, run in zip(rows, runs)
                for event in run["events"]
            ]
        ),
    }
    governing = case.at_heading(summary["heading"])
    shown = study if summary["heading"] == case.heading else Single(governing)
    frames = worst["frames"] | {
        name: np.array(worst["frames"][name]) for name in ("displacements", "stresses")
    }
    frames |= {"times": np.full(len(frames["stresses"]), summary["time"])}
    frames["boxes"] = shown.loading.deck.boxes if shown.loading.deck else np.empty((0, 3, 2))
    return Findings(
        study.case,
        {name: each for name, each in shown.summary.items() if name != "peaks"} | {"pushover": summary},
        tables={name: each for name, each in tables.items() if each},
        scene=stage(shown.case, shown.model, shown.sea.wave, frames),
        log=worst["log"],
    )


def _at_heading(case: Case, heading: float) -> dict[str, Any]:
    return Single(case.at_heading(heading)).push()


def table(rows: list[dict[str, Any]]) -> dict[str, Any]:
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
