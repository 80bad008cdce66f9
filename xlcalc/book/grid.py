"""The values of one sheet while it is being calculated."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Mapping
from itertools import starmap
from typing import Any

from xlcalc.book.address import Area, Position
from xlcalc.book.reader import Formula, Sheet
from xlcalc.book.values import Item, RefusalError, Rows, TracedError, check_size
from xlcalc.cells import Cell, CellError

_REMEMBERED_CELLS = 1_000_000
_ENTRY_CELLS = 20  # remembering a range at all takes as much memory as this many cells


class Grid:
    """A cell holds its Formula until it is first read. Ranges are remembered, since many formulas read the same."""

    def __init__(self, sheet: Sheet, compute: Callable[["Grid", Formula], None]) -> None:
        self.sheet, self.name, self._compute = sheet, sheet.name, compute
        self.values: dict[Position, Any] = {**sheet.constants, **sheet.formulas}
        self._last_row = max(self.values, default=(1, 1))[0]
        self._last_column = max((column for _, column in self.values), default=1)
        self._remembered: OrderedDict[tuple[Area, object], Any] = OrderedDict()
        self._room = _REMEMBERED_CELLS
        for (row, column), cell in sheet.constants.items():
            if type(cell) is CellError:
                self.store(row, column, cell)

    def cell(self, row: int, column: int) -> Cell:
        value = self.values.get((row, column))
        if type(value) is float:
            return value
        if type(value) is Formula:
            self._compute(self, value)
            value = self.values[row, column]
        if type(value) is TracedError and value.final:
            raise RefusalError(value)
        return value

    def store(self, row: int, column: int, cell: Cell, final: bool = False) -> None:
        if type(cell) is CellError:
            cell = TracedError(cell.code, cell.reason, Area(self.name, row, column, row, column), final)
        self.values[row, column] = 0.0 if cell is None else cell

    def used(self, area: Area) -> Area:
        sheet, top, left, bottom, right = area
        if bottom <= self._last_row and right <= self._last_column:
            return area
        return Area(sheet, top, left, max(top, min(bottom, self._last_row)), max(left, min(right, self._last_column)))

    def rows(self, area: Area) -> Rows:
        rows = self._recall(area, "rows")
        if rows is None:
            check_size(area.size)
            cell, columns = self.cell, area.columns
            rows = self._remember(area, "rows", [[cell(row, column) for column in columns] for row in area.rows])
        return rows

    def gather(self, area: Area, pick: Callable[[Iterable[Cell]], list[Item]]) -> list[Item]:
        found = self._recall(area, pick)
        if found is None:
            check_size(area.size)
            # A running total asks for one row more each time.
            above = self._remembered.get((area._replace(last_row=area.last_row - 1), pick))
            rest = area if above is None else area._replace(first_row=area.last_row)
            found = self._remember(area, pick, (above or []) + pick(starmap(self.cell, rest.positions())))
        return found

    def index(self, area: Area) -> Mapping[tuple[type, Cell], list[int]]:
        found = self._recall(area, "index")
        if found is None:
            found = {}
            for position, cell in enumerate(self.gather(area, list)):
                found.setdefault((type(cell), cell.lower() if type(cell) is str else cell), []).append(position)
            self._remember(area, "index", found)
        return found

    def _recall(self, area: Area, purpose: object) -> Any:
        found = self._remembered.get((area, purpose))
        if found is not None:
            self._remembered.move_to_end((area, purpose))
        return found

    def _remember(self, area: Area, purpose: object, found: Item) -> Item:
        self._room -= area.size + _ENTRY_CELLS
        while self._room < 0 and self._remembered:
            (forgotten, _), _ = self._remembered.popitem(last=False)
            self._room += forgotten.size + _ENTRY_CELLS
        self._remembered[area, purpose] = found
        return found
