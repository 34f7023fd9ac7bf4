"""The lines of the headline for a pushover and for an impact."""

from collections.abc import Iterator
from typing import Any

from .run_lines import Line


def of_pushover(found: dict[str, Any]) -> Iterator[Line]:
    where = _where(found, "least")
    if found["lower_bound"]:
        yield "RSR, at least", f"{found['rsr']:.3g}", "", f"{where}; no collapse was found: {found['ending']}"
    else:
        yield "RSR", f"{found['rsr']:.3g}", "", f"{where}; {found['mechanism']}"
        yield "Base shear at collapse", f"{found['collapse_base_shear'] / 1e6:.3g}", "MN", ""
        if found["residual"] is None:
            yield "Residual strength", "not found", "", f"after the strain limit, {found['ending']}"
    for key, name, remark in (
        ("first_yield", "First yield", "times the environmental load"),
        (
            "first_omitted",
            "Failure not modelled",
            "times the load: the RSR may be too high; see the warnings",
        ),
        ("residual", "Residual strength", f"times the load, when {found['ending']}"),
    ):
        if found[key] is not None:
            yield name, f"{found[key]:.3g}", "", remark
    yield from _heights(found, "carried")
    if worst := found.get("worst_removal"):
        name = "RSR, one member out" + ", at least" * bool(worst.get("lower_bound"))
        yield name, "none" if worst["error"] else f"{worst['rsr']:.3g}", "", f"without {worst['member']}"


def of_impact(found: dict[str, Any]) -> Iterator[Line]:
    why = f"{found['ending']} at {found['end']:.2f} s"
    if found["outcome"] == "survives":
        why = f"the sea from {found['wave_start']:.1f} to {found['wave_end']:.1f} s"
    remarks = _where(found, "worst"), why, found["mechanism"]
    yield "Dynamic run", found["outcome"], "", "; ".join(filter(None, remarks))
    if found["first_omitted"] is not None:
        yield (
            "Failure not modelled, at",
            f"{found['first_omitted']:.2f}",
            "s",
            "it may fare worse; see the warnings",
        )
    yield (
        "Largest strain",
        f"{100 * found['strain']:.3g}",
        "%",
        "nothing yields" * (found["first_yield"] is None),
    )
    left = "" if found["permanent_set"] is None else f"; {1e3 * found['permanent_set']:z.0f} mm remain"
    yield "Largest sway", f"{1e3 * found['displacement']:.0f}", "mm", found["displacement_at"] + left
    if found["base_shear"] is not None:
        load = f"under a load of {found['load'] / 1e6:.3g} MN"
        yield "Dynamic base shear", f"{found['base_shear'] / 1e6:.3g}", "MN", load
    yield from _heights(found, "survived")


def _where(found: dict[str, Any], which: str) -> str:
    count = len(found["headings"])
    return f"heading {found['heading']:g}°" + f", the {which} of {count}" * (count > 1)


def _heights(found: dict[str, Any], verb: str) -> Iterator[Line]:
    for key, name in (("height_carried", "Highest wave"), ("height_collapsed", "Lowest wave not")):
        if key in found:
            value, unit = (f"{found[key]:g}", "m") if found[key] else ("none", "")
            yield f"{name} {verb}", value, unit, "of those tried"
    if lowest := found.get("height_omitted"):
        yield "Failure not modelled, from", f"{lowest:g}", "m", "the lowest wave tried that brings one"
