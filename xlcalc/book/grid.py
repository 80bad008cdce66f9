"""The values of one sheet while it is being calculated."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Mapping
from itertools import starmap
from typing import Any, TypeAlias

import numpy as np

from xlcalc.book.many import DivergenceError, Group, Many, bits, settled
from xlcalc.book.reader import Formula, Sheet
from xlcalc.book.values import LONG, SOUND, Item, RefusalError, Rows, TracedError, check_size
from xlcalc.core.cells import Cell, CellError
from xlcalc.ooxml.address import Area, Position

Read: TypeAlias = Area | tuple[str, int, int]
"""A range that a formula has read, or one cell."""

_REMEMBERED_CELLS = 1_000_000
_ENTRY_CELLS = 20  # remembering a range at all takes as much memory as this many cells


def _unfit_to_store(cell: Cell) -> float:
    return np.inf if cell is None or type(cell) is CellError else 0.0


class Grid:
    """A cell holds its Formula until it is first read. Ranges are remembered, since many formulas read the same."""

    def __init__(self, sheet: Sheet, compute: Callable[["Grid", Formula], None], trail: list[Read]) -> None:
        self.sheet, self.name, self._compute, self._trail = sheet, sheet.name, compute, trail
        self.show({**sheet.constants, **sheet.formulas})
        self.last = max(self.values, default=(1, 1))[0], max((column for _, column in self.values), default=1)
        for (row, column), cell in sheet.constants.items():
            if type(cell) is CellError:
                self.store(row, column, cell)

    def show(self, values: dict[Position, Any]) -> None:
        """Work on these values from now on."""
        self.values = values
        self._remembered: OrderedDict[tuple[Area, object], Any] = OrderedDict()
        self._room = _REMEMBERED_CELLS

    def cell(self, row: int, column: int) -> Cell:
        self._trail.append((self.name, row, column))
        value = self.values.get((row, column))
        return value if type(value) is float else self._cell(row, column)

    def _cell(self, row: int, column: int) -> Cell:
        value = self.values.get((row, column))
        if type(value) is Formula:
            self._compute(self, value)
            value = self.values[row, column]
        if type(value) is TracedError and value.final:
            raise RefusalError(value)
        return value

    def store(self, row: int, column: int, cell: Any, final: bool = False) -> None:
        if type(cell) is Many:
            cell = self._traced_many(row, column, cell)
        if type(cell) is CellError:
            cell = TracedError(cell.code, cell.reason, Area(self.name, row, column, row, column), final)
        self.values[row, column] = 0.0 if cell is None else cell

    def _traced_many(self, row: int, column: int, many: Many) -> Any:
        if many.truth is not None:
            return many
        if many.plain:
            return settled(many.group, many.data, plain=True) if many.data.item(0) == many.data.item(-1) else many
        space, boxed = many.group.space, np.isnan(many.data)
        if not np.count_nonzero(np.isinf(space.convert(many.data, _unfit_to_store))):
            return settled(many.group, many.data)
        boxes, which = np.unique(bits(many.data[boxed]), return_inverse=True)
        here, data = Area(self.name, row, column, row, column), many.data.copy()
        stored = [
            TracedError(cell.code, cell.reason, here) if type(cell) is CellError else 0.0 if cell is None else cell
            for cell in space.unbox(boxes.view(np.float64))
        ]
        data[boxed] = np.array([space.box(cell) for cell in stored])[which]
        return settled(many.group, data)

    def used(self, area: Area) -> Area:
        (sheet, top, left, bottom, right), (last_row, last_column) = area, self.last
        if bottom <= last_row and right <= last_column:
            return area
        return Area(sheet, top, left, max(top, min(bottom, last_row)), max(left, min(right, last_column)))

    def rows(self, area: Area) -> Rows:
        if area.height > LONG and (filled := self.used(area).height) < area.height:
            head = self.rows(area._replace(last_row=area.first_row + filled - 1))
            return head + [[None] * area.width] * (area.height - filled)
        rows = self._recall(area, "rows")
        if rows is None:
            check_size(area.size)
            cell, columns = self._cell, area.columns
            rows = self._remember(area, "rows", [[cell(row, column) for column in columns] for row in area.rows])
        return rows

    def gather(self, area: Area, pick: Callable[[Iterable[Cell]], list[Item]]) -> list[Item]:
        found = self._recall(area, pick)
        if found is None:
            check_size(area.size)
            # A running total asks for one row more each time.
            above = self._remembered.get((area._replace(last_row=area.last_row - 1), pick))
            rest = area if above is None else area._replace(first_row=area.last_row)
            found = self._remember(area, pick, (above or []) + pick(starmap(self._cell, rest.positions())))
        return found

    def unsound(self, area: Area) -> list[Any]:
        """The cells that are in error, or may be in some case. Only filled cells are looked at."""
        self._trail.append(area)
        places = [at for at, cell in self.values.items() if type(cell) not in SOUND and area.holds(*at)]
        return [cell for cell in starmap(self._cell, places) if type(cell) not in SOUND]

    def index(self, area: Area) -> Mapping[tuple[type, Cell], list[int]]:
        found = self._recall(area, "index")
        if found is None:
            found = {}
            for position, cell in enumerate(self.gather(area, list)):
                found.setdefault((type(cell), cell.lower() if type(cell) is str else cell), []).append(position)
            self._remember(area, "index", found)
        return found

    def _recall(self, area: Area, purpose: object) -> Any:
        self._trail.append(area)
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


class OneCase(Grid):
    """A sheet of many cases, as one of them sees it. That case stands for all that `group` puts with it."""

    def __init__(self, whole: Any, group: Group, case: int) -> None:
        self.sheet, self.name, self.last, self._trail = whole.sheet, whole.name, whole.last, []
        self._whole, self._group, self._case = whole, group, case
        self.show({})

    def _cell(self, row: int, column: int) -> Cell:
        value = self._whole.cell(row, column)
        if type(value) is not Many:
            return value
        if self._group.space.union(self._group, value.group).size != self._group.size:
            raise DivergenceError
        return value.at(self._case)
