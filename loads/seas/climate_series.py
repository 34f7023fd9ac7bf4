"""Reads a series of dated sea states, measured or from a hindcast."""

import re
from itertools import compress
from pathlib import Path
from typing import Annotated

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from mudline.models.columns import columns_of
from mudline.models.dates import read_hours
from mudline.models.header import fit, read_header
from mudline.models.notices import InputError, listed, warn
from mudline.models.sheets import Row, Sheet, read_sheet
from mudline.models.spec import Array, Spec, Unit

from .climate_cells import cell_number, check_width, marks_of
from .climate_states import HS, TP, TZ, Observed, which_period

HIGHEST, LONGEST = 25.0, 40.0  # m and s; more marks a missing value, such as 99.0
CALM = 0.01  # m; stands for an Hs of zero
LONGEST_STEP = 12  # hours

_WHEN = re.compile(
    r"(date|time|datetime|timestamp|valid.time|datum|zeit|utc|y{2,4}|yr|year|mm|mo|month|dd|day|hh|hr|hour|mn|min"
    r"|minute|yyyymmdd\w*)(?![a-z])",
    re.I,
)


class SeriesRow(Spec):
    hs: Annotated[float, Unit("m"), HS]
    tp: Annotated[float | None, Unit("s"), TP] = None
    tz: Annotated[float | None, Unit("s"), TZ] = None
    period: Annotated[float | None, Unit("s")] = None


def read_sea_states(path: Path, period: str | None) -> Observed:
    """Each weighted by the hours that it stands for."""
    columns = columns_of(SeriesRow)
    sheet = read_sheet(path, lambda cells: (fit(cells, columns)[1] > 1, fit(cells, columns)[1]))
    header = [str(cell) for cell in sheet.header.cells]
    when = [at for at, label in enumerate(header) if _WHEN.match(label) and not columns.heading(label)]
    # A hindcast has many other columns, and none is worth a warning.
    known = [at for at, label in enumerate(header) if columns.heading(label)]
    if len(known) < 2 or (not when and 0 in known):
        raise InputError(f"{path}: name columns for the time, Hs, and Tp or Tz, in a row above the data.")
    shown = Row(sheet.header.line, [label * (at in known) for at, label in enumerate(header)])
    rows = [_rejoined(sheet, row) for row in sheet.rows if row.cells != sheet.header.cells]
    sources, lines = read_header(sheet._replace(header=shown, rows=rows), columns)
    found = {source.column.field: source for source in sources}
    kind = which_period([name for name in ("tp", "tz") if name in found], period, path)
    for line in lines:
        check_width(sheet, line, ragged=sheet.delimiter != " ")
    marks = marks_of(sheet, [Row(n, [cell for at, cell in enumerate(c) if at in known]) for n, c in lines])
    hs, periods = (
        np.array([cell_number(sheet, line, source.position, marks) for line in lines]) * float(source.scale)
        for source in (found["hs"], found.get(kind) or found["period"])
    )
    good = _measured(hs, periods, lines, path)
    lines = list(compress(lines, good))
    hours, first = np.unique(_hours(sheet, lines, when or [0]), return_index=True)
    if len(first) < 0.9 * len(lines):
        raise InputError(
            f"{path}: many rows share a time. Give one site's sea states, each with date and hour."
        )
    if len(first) < len(lines):
        warn("times-repeated", f"{path}: dropped {len(lines) - len(first)} rows that repeat an earlier time.")
    weights = _weights(hours, path)
    return Observed(np.maximum(hs[good][first], CALM), periods[good][first], weights, kind).checked(path)


def _measured(hs: Array, periods: Array, lines: list[Row], path: Path) -> Array:
    """Which rows hold a sea state, and not a blank or a mark for one that is missing."""
    good = (hs >= 0) & (hs < HIGHEST) & (periods > 0) & (periods < LONGEST)
    for mark in (9.99, 9.999):  # a real sea would have others near it
        good &= (hs != mark) | ((np.abs(hs - mark) < 2) & (hs != mark)).any()
    if good.sum() < 2:
        raise InputError(
            f"{path}: fewer than two rows hold both Hs and a period. Check the columns and units."
        )
    if not good.all():
        lost = hs[~good & (hs < HIGHEST)].max(initial=0)
        warn(
            "sea-states-missing",
            f"{path}: dropped {np.sum(~good)} of {len(good)} rows, whose Hs or period is blank or a mark such as "
            f"99.0 (line {listed(line.line for line in compress(lines, ~good))})."
            + (f" The highest Hs among them is {lost:.3g} m." if lost > 0 else ""),
        )
    return good


def _rejoined(sheet: Sheet, row: Row) -> Row:
    """Blanks between columns also part a date from its time."""
    cells = row.cells
    if sheet.delimiter == " " and len(cells) == len(sheet.header.cells) + 1 and ":" in str(cells[1]):
        return Row(row.line, [f"{cells[0]} {cells[1]}", *cells[2:]])
    return row


def _weights(hours: Array, path: Path) -> Array:
    """The usual step around each time, as buoys change from three-hourly to hourly. Gaps count for nothing."""
    steps = np.pad(np.diff(hours), (12, 13), mode="reflect")
    weights = np.median(sliding_window_view(steps, 25), axis=1)[: len(hours)]
    if np.median(weights) > LONGEST_STEP:
        raise InputError(
            f"{path}: the sea states are {np.median(weights):.3g} hours apart, which misses the peaks of storms. "
            "Give hourly or three-hourly ones."
        )
    weights = np.minimum(weights, LONGEST_STEP)
    months = np.bincount((hours / 8766 % 1 * 12).astype(int), weights, 12)
    if months.min() < months.mean() / 2:
        warn(
            "seasons-uneven",
            f"{path}: its {weights.sum() / 24:.0f} days cover the seasons unevenly, so storms may be too few or "
            "too many. Give whole years.",
        )
    return weights


def _hours(sheet: Sheet, lines: list[Row], when: list[int]) -> Array:
    texts = [" ".join(str(line.cells[at]) for at in when if at < len(line.cells)) for line in lines]
    return read_hours(texts, lambda index: sheet.place(lines[index]))
