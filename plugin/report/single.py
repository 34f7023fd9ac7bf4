"""The charts of one run."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..result import Result
from .plots import Chart, axes, line, numbers

MOST_JOINTS = 6


def charts(result: Result) -> Iterator[Chart]:
    if len(result.history.get("time", ())) > 1:
        yield from _histories(result)
    checked = {
        kind: result.tables[f"{kind}_checks"]["utilisation"]
        for kind in ("member", "joint")
        if f"{kind}_checks" in result.tables
    }
    if checked:
        ranked = {
            f"{kind.capitalize()}s": -np.sort(-each[np.isfinite(each)]) for kind, each in checked.items()
        }
        traces = [line(name, np.arange(len(each)) + 1, each) for name, each in ranked.items()]
        limit = {
            "type": "line",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "y0": 1,
            "y1": 1,
            "line": {"dash": "dash"},
        }
        yield Chart(
            "Utilisations", traces, axes("Rank", "Utilisation", yaxis={"rangemode": "tozero"}, shapes=[limit])
        )
    if bands := result.summary.get("load_by_depth"):
        levels, load = np.array(bands["levels"]), np.hypot(bands["fx"], bands["fy"])
        bar = {"type": "bar", "orientation": "h", "x": numbers(load / np.diff(levels) / 1e3), "name": "Load"}
        bar |= {"y": numbers((levels[1:] + levels[:-1]) / 2), "width": numbers(0.96 * np.diff(levels))}
        yield Chart(
            "Load by depth",
            [bar],
            axes("Horizontal load per metre of depth (kN/m)", "z", "m"),
            f"On the members, at {bands['time']:.2f} s.",
        )
    if spectrum := result.tables.get("spectrum"):
        yield Chart(
            "Spectrum",
            [line("Kept", spectrum["frequency"], spectrum["density"], fill="tozeroy")],
            axes("Frequency (rad/s)", "Density", "m²s"),
        )
    if (spreading := result.tables.get("spreading")) and len(spreading["heading"]) > 1:
        bar = {
            "type": "barpolar",
            "name": "Share",
            "theta": numbers(spreading["heading"]),
            "r": numbers(100 * spreading["share"]),
        }
        yield Chart(
            "Spreading",
            [bar],
            {"polar": {"radialaxis": {"ticksuffix": " %", "nticks": 4}}},
            "Share of the variance, by heading.",
        )
    if modes := result.summary.get("modes"):
        names = [f"{number}<br>{period:.2g}" for number, period in enumerate(modes["periods"][:12], 1)]
        bars = [
            {"type": "bar", "name": axis, "x": names, "y": numbers(100 * np.array(each[:12]))}
            for axis, each in modes["participating_mass"].items()
        ]
        yield Chart(
            "Modes", bars, axes("Mode, and its period (s)", "Participating mass", "%", xaxis={"tickangle": 0})
        )


def _histories(result: Result) -> Iterator[Chart]:
    history, summary = result.history, result.summary

    def chart(title: str, unit: str, size: float, columns: dict[str, Any], note: str = "") -> Chart:
        traces = [line(name, history["time"], values / size) for name, values in columns.items()]
        return Chart(title, traces, axes("Time (s)", title, unit), note)

    if "fit" in summary:
        yield chart("Force", "kN", 1e3, {"Measured": history["measured_fx"], "Fitted": history["fx"]})
    elif "structure" in summary or "deck" in summary:
        peak = np.hypot(history["fx"], history["fy"]).argmax()
        angle = np.arctan2(history["fy"][peak], history["fx"][peak])
        angle += np.pi * (
            np.cos(angle - np.radians(summary["case"].get("wave", {}).get("heading", 0))) < -1e-6
        )
        c, s, note = (
            np.cos(angle),
            np.sin(angle),
            f"Along the heading of the peak load, {np.degrees(angle).round(3) % 360:.0f}°.",
        )
        parts = (
            {"Load": "", "Drag": "drag_", "Inertia": "inertia_", "Deck": "deck_"}
            if len(history["time"]) < 3000
            else {"Load": "", "Deck": "deck_"}
        )
        parts = ({"Response at the base": "base_"} if summary.keys() & {"daf", "impact"} else {}) | parts
        parts = {name: key for name, key in parts.items() if key + "fx" in history}
        yield chart(
            "Base shear",
            "MN",
            1e6,
            {name: c * history[key + "fx"] + s * history[key + "fy"] for name, key in parts.items()},
            note,
        )
        yield chart(
            "Overturning moment",
            "MNm",
            1e6,
            {name: c * history[key + "my"] - s * history[key + "mx"] for name, key in parts.items()},
            note,
        )
    if impact := summary.get("impact"):
        sway = {impact["displacement_at"]: history["displacement"]}
        yield chart(
            "Sway", "mm", 1e-3, sway, "From the still-water state, the way that the peak load pushes."
        )
        limit = np.full(len(history["time"]), summary["case"]["pushover"]["strain_limit"])
        strain = {"Largest": history["strain"]} | (
            {"Limit": limit} if impact["strain"] > limit[0] / 10 else {}
        )
        yield chart("Strain", "%", 1e-2, strain, "The mean over a length of one diameter.")
    surface = {"Surface at the origin": history["eta"]}
    if deck := summary.get("deck"):
        surface["Deck underside"] = np.full(len(history["eta"]), deck["underside"])
        horizontal = np.hypot(history["deck_fx"], history["deck_fy"])
        yield chart("Deck load", "MN", 1e6, {"Horizontal": horizontal, "Vertical": history["deck_fz"]})
    if "wave" in summary:
        yield chart(
            "Elevation",
            "m",
            1,
            surface,
            f"The least air gap under the deck is {deck['air_gap']:.2f} m." if deck else "",
        )
    moves = {
        name[5:].replace("_u", ", "): each
        for name, each in history.items()
        if name.startswith("joint") and name[-3:] in ("_ux", "_uy", "_uz")
    }
    if moves:
        yield chart(
            "Displacement",
            "mm",
            1e-3,
            dict(list(moves.items())[: 3 * MOST_JOINTS]),
            "From the still-water state.",
        )
    if stresses := {
        name[6:-7]: each
        for name, each in history.items()
        if name.startswith("member") and name.endswith("_stress")
    }:
        yield chart("Stress", "MPa", 1e6, stresses)
