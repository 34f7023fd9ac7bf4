"""Reading a record: time in one column, and a measured value in another."""

import re
from pathlib import Path

import numpy as np

from .columns import columns_of
from .dates import CLOCK, read_seconds
from .header import fit, read_header
from .notices import InputError
from .numerals import decimal_marks, is_number, read_number
from .sheets import Cell, Row, read_sheet
from .spec import Array, Spec
from .tables import read_rows
from .text import read_text

LEAST_SAMPLES = 16
SHORTEST_STEP = 2e-4  # s

_DATE = re.compile(r"\d{1,4}([-/. ])\w{1,9}\1\d{1,4}|(19|20)\d{6}")
_STAMPED = re.compile(
    rf'"?(.*?{CLOCK.pattern}(?: ?[ap]m| ?utc|z|[+-]\d\d:?\d\d)?)"?[\s,;]+"?(\S+?)"?[,;]*', re.I
)
Stamped = tuple[str, str, str]  # a row's place, its time and its value


def read_series(path: Path, row: type[Spec]) -> tuple[Array, Array]:
    """Evenly spaced times, and the values. `row` has the two fields; a file of two bare columns needs no header."""
    pairs = _dated(path, row) or _bare(path) or [tuple(vars(each).values()) for each in read_rows(path, row)]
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


def _dated(path: Path, row: type[Spec]) -> list[tuple[float, ...]] | None:
    """The rows of a file whose times are those of a clock, in seconds from the first."""
    columns, (time, value) = columns_of(row), row.model_fields

    def field(cell: Cell) -> str | None:
        heading = columns.heading(str(cell))
        return heading.column.field if heading else None

    sheet = read_sheet(
        path, lambda cells: (len(cells) > 1 and value in map(field, cells[:200]), fit(cells, columns)[1])
    )
    header = sheet.header.cells
    if value not in map(field, header):
        return _in_seconds(_bare_dated(path), 1.0) if sheet.delimiter else None
    rows = [
        Row(n, _joined(cells, len(header))) if sheet.delimiter == " " else Row(n, cells)
        for n, cells in sheet.rows
    ]
    clocks = [at for _, cells in rows[:3] for at, cell in enumerate(cells) if CLOCK.search(str(cell))]
    if not clocks or any(
        field(cell) == time and at not in clocks and _is_count(rows, at) for at, cell in enumerate(header)
    ):
        return None
    at = clocks[0]
    start = at - 1 if at and _DATE.fullmatch(str(rows[-1].cells[:at][-1]).removesuffix(" 00:00:00")) else at
    at += start == at and at + 1 in clocks  # a workbook's dates come with a midnight
    names = [
        time if n == at else "" if n == start or field(cell) == time else cell
        for n, cell in enumerate(header)
    ]
    rows = [Row(n, cells) for n, cells in rows if cells != header]
    if rows and not any(re.match(r"\W*\d", str(cell)) for cell in rows[0].cells):
        rows[0].cells[at : at + 1] = ["-"]  # among units, a date's pattern is none
    sources, rows = read_header(sheet._replace(header=Row(sheet.header.line, names), rows=rows), columns)
    source = next(each for each in sources if each.column.field == value)
    stamped = []
    for line in rows:
        cells = [str(cell) for cell in line.cells]
        if len(cells) <= max(at, source.position) or any(cells[len(header) :]):
            raise InputError(
                f"{sheet.place(line)}: {len(cells)} cells under {len(header)} headings. Check the row."
            )
        date = cells[start].removesuffix(" 00:00:00") if start < at else ""
        stamped.append((sheet.place(line), f"{date} {cells[at]}".strip(), cells[source.position]))
    return _in_seconds(stamped, float(source.scale))


def _is_count(rows: list[Row], at: int) -> bool:
    return all(is_number(str(cell)) for cell in rows[-1].cells[at : at + 1])


def _joined(cells: list[Cell], width: int) -> list[Cell]:
    """Blanks between columns also part a date from its time."""
    extra = len(cells) - width
    first = " ".join(map(str, cells[: extra + 1]))
    return (
        [first, *cells[extra + 1 :]]
        if extra > 0 and CLOCK.search(first) and not is_number(str(cells[extra]))
        else cells
    )


def _bare_dated(path: Path) -> list[Stamped]:
    lines = enumerate(map(str.strip, read_text(path).split("\n")), 1)
    rows = [(n, line) for n, line in lines if line.strip(";,") and line[0] not in "#%!"]
    if not rows or not CLOCK.search(rows[0][1]) or not _STAMPED.fullmatch(rows[0][1][:200]):
        return []
    stamped = []
    for number, line in rows:
        if len(line) > 200 or not (parts := _STAMPED.fullmatch(line)):
            raise InputError(f"{path}, line {number}: a time and one value are expected. Check the line.")
        if "," in parts[4] and not re.search(r"[;\s]", line[parts.end(1) :]):
            raise InputError(
                f"{path}, line {number}: its commas may be decimal or part columns. Add a header."
            )
        stamped.append((f"{path}, line {number}", parts[1], parts[5]))
    return stamped


def _in_seconds(rows: list[Stamped], scale: float) -> list[tuple[float, ...]] | None:
    if not rows:
        return None
    times = read_seconds([time for _, time, _ in rows], lambda index: rows[index][0])
    marks, pairs = decimal_marks(value for _, _, value in rows) or {"."}, []
    for time, (place, _, value) in zip(times, rows):
        try:
            pairs.append((time, scale * read_number(value, marks)))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return list(pairs)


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
