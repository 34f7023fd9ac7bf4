"""Reads a CSV or XLSX table into checked rows, in SI units."""

import re
from decimal import Context, Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from .columns import columns_of
from .explain import explain
from .header import Source, fit, read_header
from .notices import InputError, listed, warn
from .numerals import decimal_marks, is_number, read_number
from .sheets import UNCALCULATED, Cell, Row, Sheet, read_sheet
from .spec import Spec

T = TypeVar("T", bound=Spec)

_YES = re.compile(r"true|yes|y|t|on|1(\.0)?|x|ja|oui|wahr|vrai|sann|waar")
_NO = re.compile(r"false|no|n|f|off|0(\.0)?|nein?|nee|non|falsch|faux|usann|onwaar")
_WHOLE = re.compile(r"(\d+)\.00?")  # the id 12, as a program that holds it as a float writes it
_EXACT = Context(prec=40)  # so that 12.7 mm is the very same number as 0.0127 m


def read_rows(path: Path, row: type[T]) -> tuple[T, ...]:
    """The rows of a table whose columns are the fields of `row`. A blank cell takes the default."""
    columns = columns_of(row)
    sheet = read_sheet(path, lambda cells: fit(cells, columns))
    sources, lines = read_header(sheet, columns)
    _square_up(sheet, lines, sources)
    lines = _data(sheet, lines, sources)
    marks = _decimal_marks(sheet, lines, sources)
    rows = []
    for line in lines:
        given: dict[str, Any] = {}
        for source in sources:
            column, cell = source.column, line.cells[source.position]
            if cell == "":
                continue
            try:
                value = _value(cell, source, marks)
            except InputError as error:
                raise InputError(f"{sheet.place(line)}, column '{source.label}': {error}") from None
            if column.component is None:
                given[column.field] = value
            else:
                given.setdefault(column.field, list(column.default))[column.component] = value
        try:
            rows.append(row.model_validate(given))
        except ValidationError as error:
            raise _located(error, sheet.place(line), sources) from None
    return tuple(rows)


def _square_up(sheet: Sheet, lines: list[Row], sources: list[Source]) -> None:
    """Pad short rows, and refuse those whose cells may have slipped into other columns."""
    header = sheet.header.cells
    named = [position for position, cell in enumerate(header) if cell != ""]
    ragged = sheet.delimiter == "," and len({len(line.cells) for line in lines}) > 1
    short, overlong = [], []
    for line in lines:
        count = len(line.cells)
        spilled = any(cell != "" for cell in line.cells[named[-1] + 1 :])
        slipped = sheet.delimiter == "," and count > len(header) and _may_have_split(line, sources, named[-1])
        if (
            (sheet.delimiter and spilled)
            or (slipped and ragged)
            or (sheet.delimiter == " " and count != len(header))
        ):
            remedy = {
                ",": "A decimal comma or a thousands separator splits a number in two: write 1234.5.",
                " ": "Between blanks every cell must be filled, and one with a space needs quotes.",
            }.get(sheet.delimiter, "Name every column in the header, or remove the extra cells.")
            raise InputError(
                f"{sheet.place(line)}: {count} cell{'s' * (count > 1)} under {len(named)} headings. {remedy}"
            )
        if slipped:
            overlong.append(line.line)
        if count <= sources[-1].position:
            short.append(line.line)
        line.cells.extend([""] * (len(header) - count))
        if sheet.delimiter and str(line.cells[0]).startswith("#"):
            raise InputError(
                f"{sheet.place(line)}: '{line.cells[0]}' may be a value or start a comment. "
                "For a comment put a space after the '#'; otherwise remove the '#'."
            )
    if short:
        warn("short-row", f"{sheet.source}: line {listed(short)} ends early; its last cells count as blank.")
    if overlong:
        warn(
            "long-row",
            f"{sheet.source}: line {listed(overlong)} has more commas than the header. "
            "Check that no decimal comma or thousands separator has split a number in two.",
        )
    for position in sorted(set(range(len(header))) - set(named)):
        if any(line.cells[position] != "" for line in lines):
            warn("column-ignored", f"{sheet.source}: ignored column {position + 1}, which has no heading.")


def _may_have_split(line: Row, sources: list[Source], last: int) -> bool:
    """Whether a comma inside a number could have pushed this row's cells along, into a blank last column."""
    if sources[-1].position == last and sources[-1].column.required:
        return False
    pairs = [f"{whole},{rest}" for whole, rest in pairwise(line.cells)]
    numbers = (pairs[source.position] for source in sources if source.column.kind == "number")
    return any(is_number(pair) and not pair.endswith(",") for pair in numbers)


def _data(sheet: Sheet, lines: list[Row], sources: list[Source]) -> list[Row]:
    """Without the rows that hold only a remark in an ignored column, and without a last row of totals."""
    lines = [line for line in lines if any(line.cells[source.position] != "" for source in sources)]
    if lines and str(lines[-1].cells[0]).lower().rstrip(":") in ("total", "totals", "sum"):
        warn("row-ignored", f"{sheet.place(lines.pop())}: ignored the row of totals.")
    if not lines:
        raise InputError(f"{sheet.place(sheet.header)}: there are no rows under the header. Add them.")
    return lines


def _decimal_marks(sheet: Sheet, lines: list[Row], sources: list[Source]) -> set[str]:
    positions = [source.position for source in sources if source.column.kind == "number"]
    cells = (line.cells[position] for line in lines for position in positions)
    marks = decimal_marks(cell for cell in cells if isinstance(cell, str))
    # Semicolons come from countries where 1.200 is a thousand and more, so there a point is not assumed.
    return marks or (set() if sheet.delimiter == ";" else {"."})


def _value(cell: Cell, source: Source, marks: set[str]) -> object:
    if cell == UNCALCULATED:
        raise InputError("the formula has no stored result. Open the workbook, recalculate and save it.")
    match source.column.kind:
        case "number":
            number = read_number(cell, marks) if isinstance(cell, str) else cell
            if source.scale == 1:
                return number
            scaled = _EXACT.multiply(Decimal(repr(number)), source.scale.numerator)
            return float(_EXACT.divide(scaled, source.scale.denominator))
        case "switch":
            if not (yes := _YES.fullmatch(word := str(cell).lower())) and not _NO.fullmatch(word):
                raise InputError(f"'{cell}' is neither yes nor no. Write yes, no, true, false, 1 or 0.")
            return bool(yes)
        case "list":
            return [
                word for word in re.split(r"[\s,;+/|]+", str(cell).lower()) if word not in ("", "-", "none")
            ]
        case "names":
            return [word for word in re.split(r"[\s,;|]+", str(cell)) if word]
        case "choice":
            return cell.lower() if isinstance(cell, str) else cell
    return whole[1] if isinstance(cell, str) and (whole := _WHOLE.fullmatch(cell)) else cell


def _located(error: ValidationError, place: str, sources: list[Source]) -> InputError:
    first = error.errors()[0]
    field, component = (*first["loc"], None, None)[:2]
    for source in sources:
        if source.column.field == field and source.column.component in (None, component):
            blank = first["type"] == "missing"
            cause = "the cell is blank. Fill it in, or remove the row." if blank else explain(first)
            converted = f" (in {source.column.unit})" if source.scale != 1 and not blank else ""
            return InputError(f"{place}, column '{source.label}'{converted}: {cause}")
    return InputError(f"{place}{f', {field}' if field else ''}: {explain(first)}")
