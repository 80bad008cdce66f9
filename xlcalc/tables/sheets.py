"""The rows of a worksheet. A formula gives the value that was saved with it."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any

from xlcalc.book.reader import Contents
from xlcalc.core.cells import CellError
from xlcalc.core.texts import _
from xlcalc.ooxml.address import LAST_COLUMN, Area, parse_area
from xlcalc.ooxml.markup import SheetMarkup
from xlcalc.tables.headers import Record
from xlcalc.tables.units import is_unit

_EPOCH, _LAST_DAY = datetime(1899, 12, 30), 2_958_465
_MERGED = re.compile(r"""mergeCell\s+ref=["']([A-Z0-9:]+)""")
_BUILT_IN_DATES = {str(number) for number in (*range(14, 23), *range(45, 48))}
_BUILT_IN_PER_CENT = ("9", "10")
_LITERAL = r'"([^"]*)"|\\(.)'


class Padded(float):
    """A number that its cell shows with leading zeros, as in `007`."""

    digits = 0

    def __str__(self) -> str:
        return f"{self:0{self.digits}.0f}"


class Measured(float):
    """A number as its cell shows it, with the unit of its format: 0.02 that shows as `2%` is 2."""

    unit = ""

    def __str__(self) -> str:
        return f"{self:.12g} {self.unit}"


class Unusable:
    """A cell that is a problem in any column that is read."""

    def __init__(self, problem: str, shown: str = "?") -> None:
        self.problem, self._shown = problem, shown

    def __str__(self) -> str:
        return self._shown


def _date(serial: float) -> Unusable:
    moment = _EPOCH + timedelta(seconds=round(min(max(serial, 0), _LAST_DAY) * 86400))
    shown = moment.isoformat(" ").removesuffix(" 00:00:00").removeprefix(f"{_EPOCH.date()} ")
    return Unusable(_("is a date or a time; the spreadsheet may have converted what was typed"), shown)


_NOT_COMPUTED = Unusable(_("is a formula with no saved value; open the workbook and save it"))


def records(contents: Contents, part: str) -> Iterator[Record]:
    @cache
    def display(style: str) -> int | None:
        """The least digits that a style shows of a whole number, or None for a date."""
        code = contents.number_format(style)
        if code in _BUILT_IN_DATES or re.search("[dmyh]", re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].', "", code.lower())):
            return None
        return len(code) if set(code) == {"0"} else 1

    @cache
    def shown_unit(style: str) -> tuple[str, int]:
        """The unit in a style's format, and what the format multiplies by."""
        code = contents.number_format(style).partition(";")[0]
        if code in _BUILT_IN_PER_CENT or "%" in re.sub(_LITERAL, "", code):
            return "%", 100
        word = "".join(quoted or escaped for quoted, escaped in re.findall(_LITERAL, code)).strip()
        return word if is_unit(word) and word not in "-–" else "", 1

    with contents.package.reading():
        sheet = SheetMarkup(contents.package.text(part))
        merged = [parse_area("", address) for address in _MERGED.findall(sheet.tail)]
        downward = {(area.first_row, area.first_column): area for area in merged if area.height > 1}
        carried: list[tuple[Area, Any]] = []
        for row, stored in groupby(contents.stored_cells(sheet.body), itemgetter(0)):
            cells: list[Any] = []
            for _row, column, tag, formula, value in stored:
                cell: Any = value
                if type(value) is float:
                    digits = display(tag["s"]) if "s" in tag else 1
                    if digits is None:
                        cell = _date(value)
                    elif "s" in tag and (shown := shown_unit(tag["s"]))[0]:
                        cell = Measured(round(value * shown[1], 12))
                        cell.unit = shown[0]
                    elif digits > 1 and value.is_integer():
                        cell = Padded(value)
                        cell.digits = digits
                elif value is None:
                    cell = _NOT_COMPUTED if formula else ""
                elif isinstance(value, bool):
                    cell = str(value).upper()
                elif isinstance(value, CellError):
                    cell = Unusable(_("holds the error {error}", error=str(value)), str(value))
                if column == len(cells) + 1:
                    cells.append(cell)
                else:
                    _put(cells, column, cell)
                if downward and (row, column) in downward:
                    carried.append((downward[row, column], cell))
            # A value in cells merged down several rows belongs to each of them.
            if carried:
                carried = [(area, cell) for area, cell in carried if area.last_row >= row]
                for area, cell in carried:
                    _put(cells, area.first_column, cell)
            yield row, cells


def _put(cells: list[Any], column: int, cell: Any) -> None:
    if column > LAST_COLUMN:
        raise ValueError("a cell is outside the grid")
    cells += [""] * (column - len(cells))
    cells[column - 1] = cell
