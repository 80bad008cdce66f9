"""Compare what a spreadsheet program saved with the headless engine's values."""

import io
import math
import warnings
from datetime import date, time, timedelta
from typing import Any

from xlcalc.book import Book
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _
from xlcalc.ooxml.address import cell_address

TOLERANCE = 1e-9


def differences(expected: Book, saved: bytes) -> list[str]:
    """A line for each cell whose saved value is not the expected one."""
    workbook = _saved_values(saved)
    lines: list[str] = []
    for sheet in expected.sheets:
        if sheet not in workbook:
            lines.append(_("the sheet {sheet} is missing", sheet=sheet))
            continue
        wanted, found = expected.cells(sheet), workbook[sheet]
        for position in sorted(wanted.keys() | found.keys()):
            ours, theirs = wanted.get(position), found.get(position)
            if not _same(ours, theirs):
                cell = f"{sheet}!{cell_address(*position)}"
                lines.append(
                    _("{cell} is {found} and should be {wanted}", cell=cell, found=_show(theirs), wanted=_show(ours))
                )
    return lines


def _saved_values(saved: bytes) -> dict[str, dict[tuple[int, int], Cell]]:
    import openpyxl

    sheets = {}
    with warnings.catch_warnings(action="ignore"):  # about parts that openpyxl would drop if it saved
        for sheet in openpyxl.load_workbook(io.BytesIO(saved), read_only=True, data_only=True):
            sheet.reset_dimensions()  # no cell may hide outside the size that the file states
            cells = (cell for row in sheet.iter_rows() for cell in row if cell.value is not None)
            sheets[sheet.title] = {(cell.row, cell.column): _value(cell) for cell in cells}
    return sheets


def _value(cell: Any) -> Cell:
    from openpyxl.utils.datetime import to_excel

    if cell.data_type == "e":
        return CellError(cell.value)
    return to_excel(cell.value) if isinstance(cell.value, date | time | timedelta) else cell.value


def _same(ours: Cell, theirs: Cell) -> bool:
    if isinstance(ours, CellError):
        return isinstance(theirs, CellError) and ours.code == theirs.code
    # LibreOffice may save a logical value as 0 or 1.
    if isinstance(ours, int | float) and isinstance(theirs, int | float):
        return math.isclose(ours, theirs, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return ours == theirs or (ours in (None, "") and theirs in (None, ""))


def _show(cell: Cell) -> str:
    return _("an empty cell") if cell is None else f'"{cell}"' if isinstance(cell, str) else str(cell)
