"""The charts of sweeps, extremes and pushovers."""

from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np

from ..models.spec import Array
from ..output.names import engineering_unit, label
from ..result import Result
from .plots import Chart, axes, line, numbers, rose

MOST_LINES = 8
_SWEPT = (
    "daf_base_shear",
    "base_shear",
    "overturning_moment",
    "base_shear_per_amplitude",
    "stress",
    "deck_force",
    "max_utilisation",
    "rsr",
)
_RANKED = ("eta", "base_shear", "overturning_moment", "deck_load")
_KEY_UNITS = {
    "period": "s",
    "tp": "s",
    "height": "m",
    "hs": "m",
    "subsidence": "m",
    "tide": "m",
    "mass": "kg",
    "speed": "m/s",
}


def charts(result: Result) -> Iterator[Chart]:
    summary, tables = result.summary, result.tables
    if "sweep" in summary:
        yield from _sweep(list(summary["case"]["sweep"]), tables["sweep"])
    for name, figures in summary.get("extremes", {}).items():
        if name in _RANKED or name.endswith(("_displacement", "_stress")):
            yield _exceedance(name, tables["records"][name], figures)
    for name, levels in summary.get("long_term", {}).items():
        if name in _RANKED:
            (unit, size), years = engineering_unit(name), [each["years"] for each in levels]
            trace = _with_intervals("Return level", levels, size, "y") | {"x": years, "mode": "lines+markers"}
            layout = axes(
                "Return period (years)", label(name), unit, xaxis={"type": "log", "tickvals": years}
            )
            yield Chart(
                f"Long-term {label(name).lower()}",
                [trace],
                layout,
                "With 95 % intervals for the sampling of records.",
            )
    if curve := tables.get("pushover_curve"):
        yield from _pushover(curve, tables.get("pushover_events"), tables["pushover_headings"])


def _sweep(keys: list[str], table: dict[str, Array]) -> Iterator[Chart]:
    along = max(keys, key=lambda key: (key != "wave.seed", len(set(table[key].tolist()))))
    others = np.array(
        [
            ", ".join(f"{key} = {table[key][row]}" for key in keys if key != along)
            for row in range(len(table[along]))
        ]
    )
    groups = list(dict.fromkeys(others.tolist()))
    note = (
        f"The first {MOST_LINES} of {len(groups)} curves; the table has them all."
        if len(groups) > MOST_LINES
        else ""
    )
    x, unit_of_key = table[along][others == groups[0]], _KEY_UNITS.get(along.rpartition(".")[2])
    for name in (name for name in table if name.removesuffix("_median") in _SWEPT):
        unit, size = engineering_unit(name)
        series = {group or label(name): table[name][others == group] / size for group in groups[:MOST_LINES]}
        if along.endswith("heading") and name != "daf_base_shear":
            yield rose(label(name) + f" ({unit})" * bool(unit), x, series, note)
            continue
        traces = [line(group, x, values, mode="lines+markers") for group, values in series.items()]
        if name == "daf_base_shear" and "daf_formula" in table:
            formula = table["daf_formula"][others == groups[0]]
            traces.append(
                line(
                    "Single oscillator" + ", first curve" * (len(groups) > 1),
                    x,
                    formula,
                    line={"dash": "dash", "color": "#555"},
                )
            )
        yield Chart(
            label(name),
            traces,
            axes(along + f" ({unit_of_key})" * bool(unit_of_key), label(name), unit),
            note,
        )


def _with_intervals(name: str, levels: list[dict[str, Any]], size: float, axis: str) -> dict[str, Any]:
    value, low, high = (
        np.array([each[key] for each in levels], dtype=float) / size for key in ("value", "low", "high")
    )
    bars = {"type": "data", "array": numbers(high - value), "arrayminus": numbers(value - low)}
    return {"name": name, axis: numbers(value), f"error_{axis}": bars}


def _exceedance(name: str, maxima: Array, figures: dict[str, Any]) -> Chart:
    unit, size = engineering_unit(name)
    ranks = np.unique(np.geomspace(1, len(maxima), 400).round().astype(int))
    traces = [
        {
            "name": "Records",
            "mode": "markers",
            "marker": {"size": 5},
            "x": numbers(np.sort(maxima)[-ranks] / size),
            "y": numbers(ranks / (len(maxima) + 1), 9),
        }
    ]
    if fitted := figures.get("quantiles"):
        chances = numbers([1 - each["probability"] for each in fitted])
        traces.append(
            _with_intervals("Gumbel fit, 95 % intervals", fitted, size, "x")
            | {"y": chances, "mode": "lines+markers"}
        )
    layout = axes(f"{label(name)} ({unit})", "Chance of exceedance", yaxis={"type": "log", "dtick": 1})
    return Chart(f"{label(name)}: maxima of the records", traces, layout)


def _pushover(
    curve: dict[str, Array], events: dict[str, Array] | None, headings: dict[str, Array]
) -> Iterator[Chart]:
    traces = []
    for heading in dict.fromkeys(curve["heading"].tolist()):
        own = curve["heading"] == heading
        traces.append(line(f"{heading:g}°", 1e3 * curve["displacement"][own], curve["factor"][own]))
    if events:
        worst = headings["heading"][headings["rsr"].argmin()]
        own, marked = curve["heading"] == worst, events["heading"] == worst
        steps = events["step"][marked].astype(int)
        words = [
            escape(f"{member}: {event}")
            for member, event in zip(events["member"][marked], events["event"][marked])
        ]
        marks = line(
            "Events",
            1e3 * curve["displacement"][own][steps],
            curve["factor"][own][steps],
            mode="markers",
            text=words,
        )
        traces.append(marks | {"marker": {"color": "#222", "size": 6}})
    yield Chart("Pushover", traces, axes("Displacement (mm)", "Factor on the environmental load"))
    if len(headings["rsr"]) > 2:
        yield rose("Reserve strength ratio", headings["heading"], {"RSR": headings["rsr"]})
