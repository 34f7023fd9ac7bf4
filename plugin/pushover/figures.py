"""A pushover's lines in the table of results."""

from collections.abc import Iterator
from typing import Any


def figures(found: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    where = f"heading {found['heading']:g}°" + f", the least of {len(found['headings'])}" * (
        len(found["headings"]) > 1
    )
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
    for key, name in (
        ("height_carried", "Highest wave carried"),
        ("height_collapsed", "Lowest wave not carried"),
    ):
        if key in found:
            yield name, f"{found[key]:g}" if found[key] else "none", "m" * bool(found[key]), "of those tried"
    if worst := found.get("worst_removal"):
        name = "RSR, one member out" + ", at least" * bool(worst.get("lower_bound"))
        yield name, "none" if worst["error"] else f"{worst['rsr']:.3g}", "", f"without {worst['member']}"
