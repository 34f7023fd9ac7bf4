"""Putting the report together."""

import json
from collections.abc import Iterator
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment

from ..models.spec import Array
from ..output.headline import figures
from ..output.names import label
from ..result import Result
from . import many, single
from .model import model_view

MOST_ROWS = 500
_MEGA = {
    "MPa": ("stress", "stress_max"),
    "MN": ("axial_min", "axial_max", "compression", "tension", "capacity_compression", "capacity_tension"),
    "MNm": ("moment_max",),
}
_UNITS = {"heading": "°", "phase": "°", "time": "s", "stress_time": "s", "z": "m"}
# The columns that are shown, and the one that the rows are first sorted by, falling.
_TABLES = {
    "member_checks": ("utilisation", "member utilisation status formula combination heading phase z"),
    "joint_checks": ("utilisation", "brace joint utilisation status combination heading phase"),
    "pile_checks": (
        "utilisation",
        "pile utilisation status compression tension capacity_compression capacity_tension",
    ),
    "piles": ("utilisation", "pile utilisation compression tension capacity_compression capacity_tension"),
    "pushover_events": ("", "member event heading factor"),
    "impact_events": ("", "member event heading time"),
    "member_forces": ("stress_max", "member stress_max stress_time axial_min axial_max moment_max"),
}
_METHODS = {
    "loads": "The structure is rigid.",
    "modes": "Modes are those of a frame of Timoshenko beams, with added mass across its members.",
    "quasi-static": "The frame of Timoshenko beams is solved statically at each time.",
    "dynamic": "The frame of Timoshenko beams is solved in time, with Rayleigh damping.",
    "extremes": "Maxima are taken from independent seeded records.",
    "fit": "Cd and Cm are fitted by least squares, and by Fourier averaging over whole waves.",
    "checks": "The frame is elastic. The formulas were not checked against the standard's text.",
    "pushover": "Corotational fibre members with bows are pushed in OpenSees, gravity first.",
}


def write_report(result: Result, path: Path) -> None:
    summary, here = result.summary, files(__package__)
    charts = [*many.charts(result), *single.charts(result)]
    view = model_view(result._scene) if result._scene else None
    data = {"charts": [{"data": chart.traces, "layout": chart.layout} for chart in charts], "model": view}
    plotly = find_spec("plotly")  # importing it takes long, and only its script is needed
    assert plotly and plotly.origin
    page = Environment(autoescape=True, trim_blocks=True).from_string((here / "page.html").read_text("utf-8"))
    text = page.render(
        summary=summary,
        figures=list(figures(summary)),
        charts=charts,
        model=bool(view),
        tables=[_table(name, result.tables[name]) for name in _TABLES if name in result.tables],
        inputs=list(
            _inputs(
                {key: each for key, each in summary["case"].items() if key != "pushover" or key in summary},
                "",
            )
        ),
        method=_METHODS.get(summary["kind"], ""),
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        plotly=(Path(plotly.origin).parent / "package_data" / "plotly.min.js").read_text("utf-8"),
        **{name: (here / f"page.{name}").read_text("utf-8") for name in ("js", "css")},
    )
    path.write_text(text, encoding="utf-8")


def _table(name: str, table: dict[str, Array]) -> dict[str, Any]:
    first, shown = _TABLES[name]
    keys = [key for key in shown.split() if key in table]
    # What could not be checked comes first, so that it is never cut off.
    order = (
        np.argsort(-np.nan_to_num(table[first], nan=np.inf), kind="stable")
        if first
        else np.arange(len(table[keys[0]]))
    )
    heads, columns = [], []
    for key in keys:
        mega = next((unit for unit, names in _MEGA.items() if key in names), "")
        unit, values = mega or _UNITS.get(key, ""), table[key][order[:MOST_ROWS]]
        heads.append({"name": label(key) + f" ({unit})" * bool(unit), "numeric": values.dtype.kind == "f"})
        digits = 3 if key in ("utilisation", "factor", "time") or mega.startswith("MN") else 1
        if values.dtype.kind == "f":
            values = np.array(
                ["" if np.isnan(each) else f"{each:.{digits}f}" for each in values / (1e6 if mega else 1)]
            )
        columns.append(values.tolist())
    return {
        "title": label(name),
        "file": f"{name}.csv",
        "heads": heads,
        "rows": list(zip(*columns)),
        "count": len(order),
    }


def _inputs(given: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(given, dict):
        for key, value in given.items():
            yield from _inputs(value, f"{path}.{key}".lstrip("."))
    elif isinstance(given, list) and len(given) > 8 and isinstance(given[0], dict | list):
        yield path, f"{len(given):,} rows"
    elif isinstance(given, list) and given and isinstance(given[0], dict):
        yield (
            path,
            "\n".join(", ".join(f"{key} = {value}" for key, value in _inputs(row, "")) for row in given),
        )
    elif given not in ("", [], [0, 0, 0]):
        yield path, _spelt(given)


def _spelt(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_spelt, value)) + "]"
    return (
        f"{value:.6g}"
        if isinstance(value, float)
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
    )
