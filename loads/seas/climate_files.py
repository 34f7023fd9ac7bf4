"""Reads a scatter diagram, as a matrix or as rows."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np

from mudline.models.columns import columns_of
from mudline.models.header import fit, read_header
from mudline.models.notices import InputError, listed, warn
from mudline.models.numerals import decimal_marks, read_number
from mudline.models.sheets import Cell, Row, Sheet, read_sheet
from mudline.models.spec import Array, NonNegative, Positive, Spec, Synonyms, Unit

HS = Synonyms("hm0", "hsig", "swh", "wvht", "vhm0", "significant wave height", "significant height")
TP = Synonyms("peak period", "peak wave period", "spectral peak period", "dpd", "pp1d", "vtpk")
TZ = Synonyms("tm02", "t02", "apd", "vtm02", "zero-up-crossing period", "zero-crossing period")
SHARE = Synonyms(
    "p", "prob", "share", "percent", "percentage", "count", "counts", "occurrence", "occurrences"
)
STEEPEST = 1 / 7  # Hs over the deep-water length: not even a single wave is steeper

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_CLASS = re.compile(
    rf"([<>\u2264\u2265]?)=?[\[(]?\s*{_NUMBER}\s*(?:(?:[-\u2013\u2014\u2212]|to|\.\.|, )\s*<?\s*{_NUMBER})?[\])]?"
    rf"\s*[ms]?(\+?)(?:\s*\|\s*{_NUMBER}\s*%)?",
    re.I,
)
_TOTAL = re.compile(r"(totals?|sum|all|\u03a3)\W*", re.I)
_NAMES = {"hs": r"h_?(s|m0|sig)|height", "tp": r"t_?p|peak", "tz": r"t_?(z|m?02)|zero"}


class StateRow(Spec):
    hs: Annotated[Positive, Unit("m"), HS]
    tp: Annotated[Positive | None, Unit("s"), TP] = None
    tz: Annotated[Positive | None, Unit("s"), TZ] = None
    probability: Annotated[NonNegative, SHARE]


class Observed(NamedTuple):
    hs: Array
    periods: Array
    weights: Array
    kind: str  # "tp" or "tz"

    @property
    def too_steep(self) -> float:
        """The share of seas that cannot exist."""
        return float(self.weights @ (self.hs > STEEPEST * 1.56 * self.periods**2) / self.weights.sum())

    def checked(self, source: object) -> "Observed":
        if self.too_steep > 0.05:
            raise InputError(
                f"{source}: {self.too_steep:.0%} of the sea states are steeper than 1/7, which no sea is. "
                "Check that Hs is in metres, and which numbers are Hs and which are periods."
            )
        return self


def which_period(named: Sequence[str], wanted: str | None, source: object) -> str:
    """Tp or Tz, from those that the data name and the one that the case does."""
    if wanted and named and wanted not in named:
        raise InputError(
            f"{source}: the period is {named[0]}, but the case has period = '{wanted}'. Mend one."
        )
    if not (wanted or named):
        raise InputError(
            f"{source}: the period is not named as Tp or Tz. Name it, or set period = 'tp' or 'tz'."
        )
    return wanted or named[0]


def from_rows(rows: Sequence[StateRow], period: str | None, source: object) -> Observed:
    named = [kind for kind in ("tp", "tz") if all(getattr(row, kind) for row in rows)]
    if not named:
        raise InputError(f"{source}: give every sea state a tp, or every one a tz.")
    kind = which_period(named, period, source)
    hs, periods, weights = np.array([(row.hs, getattr(row, kind), row.probability) for row in rows]).T
    _check_total(weights, source)
    return Observed(hs, periods, weights, kind).checked(source)


def read_scatter(path: Path, period: str | None, rows: str | None) -> Observed:
    columns = columns_of(StateRow)

    def either(cells: list[Cell]) -> tuple[bool, int]:
        return (True, len(cells)) if _heads_matrix(cells) else fit(_without_percent(cells), columns)

    sheet = read_sheet(path, either)
    if _heads_matrix(sheet.header.cells):
        return _matrix(sheet, period, rows)
    if not either(sheet.header.cells)[0]:
        raise InputError(
            f"{path}: no scatter diagram was found. Give a matrix with 'Hs/Tp' in its corner and classes such as "
            "2-3 or 2.5 along its edges, or columns named hs, tp or tz, and probability."
        )
    sheet = sheet._replace(header=Row(sheet.header.line, _without_percent(sheet.header.cells)))
    sources, lines = read_header(sheet, columns)
    lines = [line for line in lines if not _TOTAL.fullmatch(str(line.cells[0]))]
    marks, states = marks_of(sheet, lines), []
    for line in lines:
        check_width(sheet, line)
        given = {s.column.field: number(sheet, line, s.position, marks) * float(s.scale) for s in sources}
        if not all(value > 0 or (value == 0 and name == "probability") for name, value in given.items()):
            raise InputError(f"{sheet.place(line)}: a number is blank, zero or negative. Mend it.")
        states.append(StateRow(**given))
    if not states:
        raise InputError(f"{path}: there are no rows under the header. Add them.")
    return from_rows(states, period, path)


def marks_of(sheet: Sheet, lines: list[Row]) -> set[str]:
    marks = decimal_marks(str(cell).rstrip("% ") for line in lines for cell in line.cells)
    return marks or (set() if sheet.delimiter == ";" else {"."})


def check_width(sheet: Sheet, line: Row, ragged: bool = False) -> None:
    """Refuses a row whose cells may have slipped into other columns."""
    width = 1 + max(at for at, cell in enumerate(sheet.header.cells) if cell != "")
    if any(cell != "" for cell in line.cells[width:]) or (len(line.cells) < width and not ragged):
        raise InputError(
            f"{sheet.place(line)}: {len(line.cells)} cells under {width} headings. Give every column one "
            "heading, and one cell in each row."
        )


def number(sheet: Sheet, line: Row, position: int, marks: set[str]) -> float:
    """A cell's number; NaN if it is blank."""
    cell = line.cells[position] if position < len(line.cells) else ""
    if not isinstance(cell, str):
        return cell
    if cell.lower() in ("", "-", "--", "\u2013", "nan", "na", "n/a", "#n/a", "null", "mm"):
        return np.nan
    try:
        return read_number(cell.rstrip("% "), marks)
    except InputError as error:
        raise InputError(f"{sheet.place(line)}, column {position + 1}: {error}") from None


def _without_percent(cells: list[Cell]) -> list[Cell]:
    return [re.sub(r"(?<=\w)\s*[\[(]?%[\])]?$", "", str(cell)) for cell in cells]


def _heads_matrix(cells: list[Cell]) -> bool:
    texts = [str(cell) for cell in cells]
    first = next((at for at, text in enumerate(texts) if _CLASS.fullmatch(text)), 0)
    labels = [text for text in texts[first:] if text and not _TOTAL.fullmatch(text)]
    return first > 0 and len(labels) > 1 and all(map(_CLASS.fullmatch, labels))


def _matrix(sheet: Sheet, period: str | None, rows: str | None) -> Observed:
    header, source = [str(cell) for cell in sheet.header.cells], sheet.source
    across = [at for at, text in enumerate(header) if _CLASS.fullmatch(text)]
    side, lines = across[0] - 1, []
    for line in sheet.rows:
        label = str(line.cells[side]) if side < len(line.cells) else ""
        if _CLASS.fullmatch(label):
            check_width(sheet, line, ragged=sheet.delimiter != " ")
            lines.append(line)
        elif line.cells == sheet.header.cells or _TOTAL.fullmatch(label):
            continue
        elif any(re.match(r"[\d.]", str(cell)) for cell in line.cells[side:]):
            raise InputError(f"{sheet.place(line)}: '{label}' is no class such as 2-3 or 2.5. Mend the row.")
    if not lines:
        raise InputError(f"{source}: there are no rows under the header. Add them.")
    marks = marks_of(sheet, lines)
    cells = np.nan_to_num([[number(sheet, line, at, marks) for at in across] for line in lines])
    _check_total(cells, source)
    labels = [str(line.cells[side]) for line in lines], [header[at] for at in across]
    down, along = np.meshgrid(*(_centres(each, source) for each in labels), indexing="ij")

    corner = " ".join(header[: across[0]])
    titles = " ".join(str(cell) for row in sheet.titles for cell in row.cells)
    if unit := re.search(r"(?<![a-z])(ft|feet|cm|dm|hz)(?![a-z])", f"{corner} {titles}", re.I):
        raise InputError(
            f"{source}: a matrix must be in metres and seconds, not {unit[0]}. Convert its classes."
        )
    if other := re.search(r"\bt_?(e|m|m?01|m-10)\b", corner, re.I):
        raise InputError(f"{source}: {other[0]} is neither Tp nor Tz. Convert the periods to one of those.")
    named = [name for name in _named(corner) if name != "hs"] or [n for n in _named(titles) if n != "hs"]
    kind = which_period(named if len(named) == 1 else [], period, source)
    ways = {
        "hs": Observed(down.ravel(), along.ravel(), cells.ravel(), kind),
        "period": Observed(along.ravel(), down.ravel(), cells.ravel(), kind),
    }
    # Corners are written both ways round, but seas with Hs and period exchanged can seldom exist.
    possible = [way for way, seen in ways.items() if seen.too_steep <= 0.05]
    if not rows and len(possible) == 2:
        raise InputError(f"{source}: Hs could run down or across. Set rows = 'hs' or rows = 'period'.")
    rows = rows or (possible or ["hs"])[0]
    _check_rounding(*((labels[0], cells) if rows == "hs" else (labels[1], cells.T)), source)
    return ways[rows].checked(source)


def _named(text: str) -> list[str]:
    return [name for name, word in _NAMES.items() if re.search(rf"(?<![a-z])({word})(?![a-z])", text, re.I)]


def _centres(labels: list[str], source: str) -> Array:
    """An open class, such as <1 or 14+, is as wide as its neighbour."""
    parts = [match.groups("") for match in map(_CLASS.fullmatch, labels) if match]
    lows, highs = np.array([[float(x.replace(",", ".")) for x in (p[1], p[2] or p[1])] for p in parts]).T
    sides = np.array([-1 if p[0] in ("<", "\u2264") else int(bool(p[0] or p[3])) for p in parts])
    centres = (lows + highs) / 2
    for at in np.flatnonzero(sides):
        near = np.argsort(np.where(np.arange(len(lows)) == at, np.inf, np.abs(centres - lows[at])))[0]
        centres[at] = lows[at] + sides[at] * ((highs[near] - lows[near]) or abs(lows[near] - lows[at])) / 2
        centres[at] = max(centres[at], lows[at] / 2)
    if len(set(centres)) < len(centres) or centres.min() <= 0:
        raise InputError(
            f"{source}: a class among {listed(labels)} is repeated, or centred on zero. Give each class once, as "
            "a range such as 0-1 or as its centre."
        )
    return centres


def _check_total(weights: Array, source: object) -> None:
    total = weights.sum()
    if weights.min() < 0 or not 0 < total < np.inf:
        raise InputError(f"{source}: probabilities must not be negative, nor all zero.")
    if (weights % 1).any() and not any(abs(total / whole - 1) < 0.02 for whole in (1, 100, 1000)):
        warn(
            "climate-total",
            f"{source}: the probabilities add up to {total:.4g}, not 1 or 100, and were scaled to all of the "
            "time. Check that none is missing.",
        )


def _check_rounding(labels: list[str], cells: Array, source: str) -> None:
    stated = (_CLASS.fullmatch(label) for label, row in zip(labels, cells) if not row.any())
    if lost := [match[0] for match in stated if match and re.search("[1-9]", match[5] or "")]:
        warn(
            "scatter-rounded",
            f"{source}: the classes {listed(map(repr, lost))} have a share, but their cells are rounded to zero, "
            "so their seas are lost. Export the diagram with more decimals.",
        )
