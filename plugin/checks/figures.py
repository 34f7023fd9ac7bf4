"""The checks' lines in the terminal's table."""

from collections.abc import Iterator
from typing import Any


def of_checks(checks: dict[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    """Name, value, unit and remark."""
    counts = f"{len(checks['failing'])} failing, {len(checks['not_checked'])} out of range or not checked"
    yield "Code check", checks["status"], "", f"{checks['edition']}: {counts}"
    for kind, worst in checks["worst"].items():
        moment = f"at {worst['time']:.2f} s" if worst["phase"] is None else f"phase {worst['phase']:.0f} deg"
        when = f"{worst['combination']}, heading {worst['heading']:g} deg, {moment}"
        remark = f"{worst['what']}: {worst['formula']} ({when})"
        yield f"{kind.capitalize()} utilisation", f"{worst['utilisation']:.3f}", "", remark
