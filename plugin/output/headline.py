"""The few figures that matter, as a short table in engineering units."""

import textwrap
from collections.abc import Iterator
from typing import Any

from ..checks.figures import of_checks
from ..pushover.figures import of_impact, of_pushover
from .names import engineering_unit, label

_COMPONENTS = ("fx", "fy", "mx", "my")


def headline(summary: dict[str, Any]) -> str:
    rows = list(figures(summary))
    widths = [max((len(row[column]) for row in rows), default=0) for column in range(3)]
    lines = [f"{summary['title'] or 'Untitled case'} ({summary['kind']})", ""]
    for name, value, unit, remark in rows:
        lines.append(f"  {name:<{widths[0]}}  {value:>{widths[1]}} {unit:<{widths[2]}}  {remark}".rstrip())
    for warning in summary["warnings"]:
        lines += ["", textwrap.fill(f"Warning ({warning['code']}): {warning['message']}", 100)]
    return printable("\n".join(lines))


def printable(text: str) -> str:
    """Without the control characters that a name could send to the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else " " for char in text)


def figures(summary: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    """Name, value, unit and remark."""
    structure, wave, peaks = (summary.get(key, {}) for key in ("structure", "wave", "peaks"))
    if structure.get("members"):
        counts = f"{structure['joints']} joints, {structure['members']} members"
        yield "Steel", _number(structure["steel_mass"] / 1e3), "t", counts
    if "length" in wave:
        levels = f"crest {wave['crest']:+.2f} m, trough {wave['trough']:+.2f} m"
        yield "Wave length", _number(wave["length"]), "m", levels
    if "hm0" in wave:
        low, high = wave["frequencies"]
        kept = f"{wave['components']:,} components from {low:.3g} to {high:.3g} rad/s hold {wave['variance_kept']:.1%}"
        yield "Significant height", _number(wave["hm0"]), "m", kept
    if "hm0" in wave and peaks:
        yield "Highest crest", _number(peaks["crest"]), "m", "at the origin"
    if wave.get("in_line_factor", 1) < 0.9995:
        yield "In-line velocity factor", _number(wave["in_line_factor"]), "", "from the spreading"
    for name, key in (("Reynolds number", "reynolds"), ("Keulegan-Carpenter number", "keulegan_carpenter")):
        if span := summary.get("flow", {}).get(key):
            yield name, f"{span[1]:.3g}", "", f"least of a wet member {span[0]:.3g}"
    if modes := summary.get("modes"):
        for index, period in enumerate(modes["periods"][: 12 if summary["kind"] == "modes" else 3]):
            shares = ", ".join(
                f"{axis} {each[index]:.0%}" for axis, each in modes["participating_mass"].items()
            )
            yield f"Period {index + 1}", _number(period), "s", f"participating mass {shares}"
    for name, key, unit in (
        ("Base shear", "base_shear", "N"),
        ("Overturning moment", "overturning_moment", "Nm"),
    ):
        if key in peaks and (structure or peaks[key]):
            prefix, size = ("M", 1e6) if peaks[key] >= 1e6 else ("k", 1e3)
            daf = f", DAF {summary['daf'][key]:.3f}" if key in summary.get("daf", {}) else ""
            yield name, _number(peaks[key] / size), prefix + unit, f"at {peaks[f'{key}_time']:.2f} s{daf}"
    if deck := summary.get("deck"):
        yield "Inundation" if deck["impacts"] else "Air gap", _number(abs(deck["air_gap"])), "m", ""
        if deck["impacts"]:
            share = "{base_shear:.0%} of the peak shear, {overturning_moment:.0%} of the moment".format(
                **deck["share"]
            )
            yield (
                f"Deck load ({deck['method']})",
                _number(deck["force"] / 1e6),
                "MN",
                share if structure else "",
            )
            yield (
                "Deck impulse",
                _number(deck["impulse"] / 1e6),
                "MNs",
                f"uplift peaks at {deck['uplift'] / 1e6:.3g} MN",
            )
    for name in ("cd", "cm") if (fit := summary.get("fit", {})) else ():
        other = f"; by Fourier averaging {fit['fourier'][name]:.3g}" if "fourier" in fit else ""
        yield name.capitalize(), _number(fit[name]), "", f"standard error {fit[f'{name}_error']:.2g}{other}"
    yield from _of_many(summary)
    for key, lines in (("checks", of_checks), ("pushover", of_pushover), ("impact", of_impact)):
        if key in summary:
            yield from lines(summary[key])
    if solver := summary.get("solver"):
        yield "Solver", solver["name"], "", f"{solver['modes']} modes" if "modes" in solver else ""
    if "displacement" in peaks:
        yield (
            "Displacement",
            _number(peaks["displacement"] * 1e3),
            "mm",
            peaks["displacement_at"],
        )
    if "pile_utilisation" in peaks:
        yield "Pile load over capacity", _number(peaks["pile_utilisation"]), "", "axial, with no factors"
    if "stress" in peaks:
        yield "Stress", _number(peaks["stress"] / 1e6), "MPa", f"member {peaks['stress_member']}"


def _of_many(summary: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    """Of sweeps and extremes."""
    if records := summary.get("records"):
        yield "Records", f"{records['count']:,}", "", f"{records['response']} response"
    for name, each in summary.get("extremes", {}).items():
        if name == "deck_hit":
            yield (
                "Deck is hit in",
                f"{100 * each['probability']:.3g}",
                "%",
                f"{100 * each['low']:.3g} to {100 * each['high']:.3g}",
            )
        elif name not in _COMPONENTS:
            yield (
                f"{label(name)}, median",
                *scaled(name, each["median"]),
                "90 % below " + scaled(name, each["p90"])[0],
            )
    for name, levels in summary.get("long_term", {}).items():
        for each in levels if name not in _COMPONENTS and isinstance(levels, list) else ():
            if None not in (each.get("value"), each.get("low"), each.get("high")):
                between = " to ".join(scaled(name, each[end])[0] for end in ("low", "high"))
                yield f"{label(name)}, {each['years']:,g} years", *scaled(name, each["value"]), between
    if sweep := summary.get("sweep"):
        yield "Points", f"{sweep['points']:,}", "", f"{sweep['failed']} failed" if sweep["failed"] else ""
        for name, each in sweep["governing"].items():
            at = ", ".join(f"{key} = {value}" for key, value in each["at"].items())
            yield label(name), *scaled(name, each["value"]), f"at {at}"
        for name, value in summary.get("daf", {}).items():
            yield f"DAF of {label(name).lower()}", f"{value:.3f}", "", "over the seeds"


def scaled(name: str, value: float) -> tuple[str, str]:
    unit, size = engineering_unit(name)
    return _number(value / size), unit


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{round(value, 6):#.4g}"
