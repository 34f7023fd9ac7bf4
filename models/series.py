"""Reading a record: time in one column, and a measured value in another."""

import re
from pathlib import Path

import numpy as np

from .dated_series import read_dated
from .notices import InputError
from .numerals import decimal_marks, is_number, read_number
from .spec import Array, Spec
from .tables import read_rows
from .text import read_text

LEAST_SAMPLES = 16
SHORTEST_STEP = 2e-4  # s


def read_series(path: Path, row: type[Spec]) -> tuple[Array, Array]:
    """Evenly spaced times, and the values. `row` has the two fields; a file of two bare columns needs no header."""
    pairs = (
        read_dated(path, row) or _bare(path) or [tuple(vars(each).values()) for each in read_rows(path, row)]
    )
    times, values = np.array(pairs).T
    if len(times) < LEAST_SAMPLES:
        raise InputError(
            f"{path}: {len(times)} samples are too few. A record needs at least {LEAST_SAMPLES}."
        )
    if not np.isfinite(values).all():
        raise InputError(f"{path}: sample {np.isfinite(values).argmin() + 1} is far too large. Correct it.")
    even, steps = np.linspace(times[0], times[-1], len(times)), np.diff(times)
    usual = np.median(steps)
    if 0 < usual < SHORTEST_STEP:
        raise InputError(
            f"{path}: the times are only {usual:.3g} apart, as if counted in days. Give them in seconds, or as "
            "dates such as 1996-01-31 18:00:00.25."
        )
    if usual <= 0 or np.abs(times - even).max() > usual / 4:
        worst = np.abs(steps - usual).argmax()
        raise InputError(
            f"{path}: the times must rise evenly, but go from {times[worst]:g} to {times[worst + 1]:g} s where the "
            f"usual step is {usual:g} s. Fill the gap, or keep one unbroken stretch. Time is the first column."
        )
    return even, values


def _bare(path: Path) -> list[tuple[float, ...]] | None:
    """The rows of a file that has no header."""
    if path.suffix.lower() in (".xlsx", ".xlsm", ".xls"):
        return None
    lines = [
        (n, line.strip()) for n, line in enumerate(read_text(path).split("\n"), 1) if line.strip(" \t;,")
    ]
    first = next((at for at, (_, line) in enumerate(lines) if not line.startswith(("#", "%", "!"))), None)
    if first is None:
        return None
    # A comment just above may be the header, with its units.
    if first and re.search(r"\btime\b|\bt\b", lines[first - 1][1], re.IGNORECASE):
        return None
    pattern = r"\s*;\s*" if ";" in lines[first][1] else r",?\s+" if re.search(r"\s", lines[first][1]) else ","
    rows = [
        (number, [cell.strip('"') for cell in re.split(pattern, line.rstrip(";,"))])
        for number, line in lines[first:]
    ]
    if not all(map(is_number, rows[0][1])):
        return None
    marks, numbers = decimal_marks(cell for _, cells in rows[:1000] for cell in cells), []
    for number, cells in rows:
        try:
            if len(cells) != 2:
                raise InputError(
                    f"{len(cells)} columns, where time and one value are expected. Add a header."
                )
            numbers.append(tuple(read_number(cell, marks) for cell in cells))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return numbers
