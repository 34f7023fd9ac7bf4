"""Reads a scatter diagram, as a matrix or as rows."""

import re
from pathlib import Path

from mudline.models.columns import columns_of
from mudline.models.header import fit, read_header
from mudline.models.notices import InputError
from mudline.models.sheets import Cell, Row, read_sheet

from .climate_cells import cell_number, check_width, marks_of
from .climate_matrix import TOTAL, heads_matrix, read_matrix
from .climate_states import Observed, StateRow, from_rows


def read_scatter(path: Path, period: str | None, rows: str | None) -> Observed:
    columns = columns_of(StateRow)

    def either(cells: list[Cell]) -> tuple[bool, int]:
        return (True, len(cells)) if heads_matrix(cells) else fit(_without_percent(cells), columns)

    sheet = read_sheet(path, either)
    if heads_matrix(sheet.header.cells):
        return read_matrix(sheet, period, rows)
    if not either(sheet.header.cells)[0]:
        raise InputError(
            f"{path}: no scatter diagram was found. Give a matrix with 'Hs/Tp' in its corner and classes such as "
            "2-3 or 2.5 along its edges, or columns named hs, tp or tz, and probability."
        )
    sheet = sheet._replace(header=Row(sheet.header.line, _without_percent(sheet.header.cells)))
    sources, lines = read_header(sheet, columns)
    lines = [line for line in lines if not TOTAL.fullmatch(str(line.cells[0]))]
    marks, states = marks_of(sheet, lines), []
    for line in lines:
        check_width(sheet, line)
        given = {
            s.column.field: cell_number(sheet, line, s.position, marks) * float(s.scale) for s in sources
        }
        if not all(value > 0 or (value == 0 and name == "probability") for name, value in given.items()):
            raise InputError(f"{sheet.place(line)}: a number is blank, zero or negative. Mend it.")
        states.append(StateRow(**given))
    if not states:
        raise InputError(f"{path}: there are no rows under the header. Add them.")
    return from_rows(states, period, path)


def _without_percent(cells: list[Cell]) -> list[Cell]:
    return [re.sub(r"(?<=\w)\s*[\[(]?%[\])]?$", "", str(cell)) for cell in cells]
