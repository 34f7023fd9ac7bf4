"""A case at every combination of the values of some of its keys."""

import json
import math
from functools import partial
from hashlib import sha256
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ..case import Case
from ..case_file import read_case
from ..jobs.runner import Runner
from ..models.notices import AnalysisError, InputError, collecting, warn
from ..sweep import Value, with_value
from .findings import Findings, fingerprint
from .history import RESULTANTS

GOVERNING = ("base_shear", "overturning_moment", "displacement", "stress", "deck_force", "daf_base_shear")


def sweep(case: Case, runner: Runner) -> Findings:
    base = case.but(sweep={}, output=case.output.but(report=False))
    points = [dict(zip(case.sweep, values)) for values in product(*case.sweep.values())]
    # Points that share a structure follow each other, so that it is solved once.
    keys = sorted(case.sweep, key=lambda key: key.startswith(("wave", "current", "deck", "analysis")))
    ordered = sorted(points, key=lambda point: [case.sweep[key].index(point[key]) for key in keys])
    work = partial(_point, base.model_dump(exclude_unset=True))
    tasks = {json.dumps(point, sort_keys=True): point for point in ordered}
    done = runner.map(work, tasks, fingerprint=fingerprint(base) + _named_files(case), description="Sweeping")
    rows = [done[json.dumps(point, sort_keys=True)] for point in points]

    failed = [(point, row) for point, row in zip(points, rows) if row["error"]]
    if len(failed) == len(rows):
        fault = InputError if failed[0][1]["input"] else AnalysisError
        raise fault(f"sweep: every point fails. At {_named(points[0])}: {rows[0]['error']}")
    if failed:
        warn(
            "points-failed",
            f"{len(failed)} of {len(rows)} points failed, and may have governed. "
            f"At {_named(failed[0][0])}: {failed[0][1]['error']}",
        )
    for code in dict.fromkeys(code for row in rows for code in row["warnings"]):
        given = [
            (point, row["warnings"][code]) for point, row in zip(points, rows) if code in row["warnings"]
        ]
        warn(code, f"At {len(given)} of {len(rows)} points, as {_named(given[0][0])}: {given[0][1]}")

    names = dict.fromkeys(name for row in rows for name in row["figures"])
    figures = {name: np.array([row["figures"].get(name, np.nan) for row in rows], float) for name in names}
    table: dict[str, Any] = {key: [point[key] for point in points] for key in case.sweep} | figures
    table |= {
        "warnings": [" ".join(row["warnings"]) for row in rows],
        "error": [row["error"] for row in rows],
    }
    governing = {
        name: {"value": np.nanmax(values), "at": points[int(np.nanargmax(values))]}
        for name, values in figures.items()
        if name.removesuffix("_median") in GOVERNING
    }
    found = Findings(
        case,
        {"sweep": {"points": len(rows), "failed": len(failed), "governing": governing}},
        tables={"sweep": table},
    )
    if "wave.seed" in case.sweep and "daf_base_shear" in figures:
        found.tables["daf_over_seeds"] = over_seeds = _over_seeds(case, figures)
        if len(case.sweep) == 1:
            found.summary["daf"] = {name: over_seeds[f"daf_{name}"][0] for name in RESULTANTS}
    return found


def _named(point: dict[str, Value]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in point.items())


def _named_files(case: Case) -> str:
    """A swept word may be a file, whose content the fingerprint must follow too."""
    words = [each for values in case.sweep.values() for each in values if isinstance(each, str)]
    return sha256(b"".join(Path(word).read_bytes() for word in words if Path(word).is_file())).hexdigest()[:8]


def _point(tables: dict[str, Any], point: dict[str, Value]) -> dict[str, Any]:
    from .choice import analyse

    with collecting() as notices:
        try:
            for key, value in point.items():
                tables = with_value(tables, key, value)
            case = read_case(tables)
            outcome: dict[str, Any] = {
                "figures": _figures(case, analyse(case, Runner(workers=1), batch=True).summary),
                "error": "",
            }
        except (InputError, AnalysisError) as error:
            outcome = {"figures": {}, "error": str(error), "input": isinstance(error, InputError)}
    return outcome | {"warnings": dict(notices)}


def _figures(case: Case, summary: dict[str, Any]) -> dict[str, float]:
    peaks, modes = summary.get("peaks", {}), summary.get("modes", {})
    figures = {
        name: peaks[name] for name in ("crest", *RESULTANTS, "displacement", "stress") if name in peaks
    }
    figures |= {
        f"deck_{name}": summary["deck"][name] for name in ("air_gap", "force", "impulse") if "deck" in summary
    }
    figures |= {f"daf_{name}": value for name, value in summary.get("daf", {}).items()}
    if modes:
        figures["natural_period"] = modes["periods"][0]
    if "damping" in modes and case.wave:
        ratio = modes["periods"][0] / summary["wave"].get("peak_period", getattr(case.wave, "period", 0))
        figures["daf_formula"] = 1 / max(math.hypot(1 - ratio**2, 2 * modes["damping"][0] * ratio), 1e-9)
    if height := getattr(case.wave, "height", None):
        figures |= {
            f"{name}_per_amplitude": 2 * peaks[name] / height
            for name in (*RESULTANTS, "displacement")
            if name in peaks
        }
    for name, each in summary.get("extremes", {}).items():
        figures |= {f"{name}_{key}": each[key] for key in ("median", "p90", "probability") if key in each}
    for name, levels in summary.get("long_term", {}).items():
        figures |= {
            f"{name}_{each['years']:g}_years": each["value"] for each in levels if isinstance(levels, list)
        }
    return {name: float(value) for name, value in figures.items() if value is not None}


def _over_seeds(case: Case, figures: dict[str, Any]) -> dict[str, Any]:
    """The DAF of a random sea: the mean of the dynamic peaks over the mean of the quasi-static ones."""
    shape, axis = [len(values) for values in case.sweep.values()], list(case.sweep).index("wave.seed")
    others = {key: values for key, values in case.sweep.items() if key != "wave.seed"}
    table: dict[str, Any] = dict(zip(others, zip(*product(*others.values()))))
    for name in RESULTANTS:
        dynamic, static = (
            np.nansum(each.reshape(shape), axis)
            for each in (figures[name], figures[name] / figures[f"daf_{name}"])
        )
        table[f"daf_{name}"] = np.ravel(dynamic / np.where(static > 0, static, np.nan))
    return table
