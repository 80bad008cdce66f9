"""A cell's value in many cases at once.

It is one array of floats, with an element for each distinct case. Whatever is not a number is boxed: it stands in the
array as a NaN whose spare bits give its place in a list. Choosing among cells is then the same work for every type.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcalc.core.cells import Cell, CellError
from xlcalc.core.ranges import Floats, all_finite

Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

_NAN = 0x7FF8_0000_0000_0000


class DivergenceError(Exception):
    """The cases differ in more than their values, such as in the size of an array. Each must be run by itself."""


class Group:
    """The cases that some of the varied inputs tell apart, numbered in the order in which they first occur."""

    __slots__ = ("first", "labels", "size", "space")

    def __init__(self, space: "Space", labels: Indices, first: Indices) -> None:
        self.space, self.labels, self.first, self.size = space, labels, first, len(first)


class Space:
    """The cases of one run: how they group, and what is boxed."""

    def __init__(self) -> None:
        self.cells: list[Cell] = []
        self._boxes: dict[tuple[type, Cell], float] = {}
        self._tables: dict[Callable[[Cell], Cell], Floats] = {}
        self._unions: dict[tuple[Group, Group], Group] = {}
        self._places: dict[tuple[Group, Group], Indices] = {}
        self.false, self.true = self.box(False), self.box(True)

    def box(self, cell: Cell) -> float:
        if type(cell) is float:
            return cell
        key = type(cell), cell
        if key not in self._boxes:
            self._boxes[key] = np.array(_NAN + len(self.cells)).view(np.float64).item()
            self.cells.append(cell)
        return self._boxes[key]

    def unbox(self, data: Floats) -> list[Cell]:
        cells: list[Cell] = data.tolist()
        (boxed,) = np.isnan(data).nonzero()
        for place, index in zip(boxed.tolist(), (bits(data[boxed]) - _NAN).tolist(), strict=True):
            cells[place] = self.cells[index]
        return cells

    def convert(self, data: Floats, function: Callable[[Cell], Cell]) -> Floats:
        """`data` with `function` applied to whatever is boxed. Its results are kept, so pass the same one each time."""
        table = self._tables.get(function, np.empty(0))
        if len(table) < len(self.cells):
            more = [self.box(function(cell)) for cell in self.cells[len(table) :]]
            table = self._tables[function] = np.append(table, more)
        boxed, converted = np.isnan(data), data.copy()
        converted[boxed] = table[bits(data[boxed]) - _NAN]
        return converted

    def errors(self, data: Floats) -> Flags:
        return np.isinf(self.convert(data, _error_mark))

    def group(self, *columns: NDArray[Any]) -> Group:
        first, labels = distinct(columns)
        order = first.argsort()
        return Group(self, order.argsort()[labels], first[order])

    def union(self, a: Group, b: Group) -> Group:
        if a is b or a.size == len(a.labels):
            return a
        if (known := self._unions.get((a, b))) is None:
            both = b if b.size == len(b.labels) else self.group(a.labels * b.size + b.labels)
            known = a if both.size == a.size else b if both.size == b.size else both
            self._unions[a, b] = self._unions[b, a] = known
        return known

    def places(self, coarse: Group, fine: Group) -> Indices:
        if (known := self._places.get((coarse, fine))) is None:
            known = self._places[coarse, fine] = coarse.labels[fine.first]
        return known


class Many:
    """One cell in many cases. It is `plain` if they are all numbers, and has a `truth` if they are known as logical."""

    __slots__ = ("data", "group", "plain", "truth")

    def __init__(self, group: Group, data: Floats, plain: bool, truth: Flags | None = None) -> None:
        self.group, self.data, self.plain, self.truth = group, data, plain, truth

    def on(self, group: Group) -> Floats:
        """The value in each case of a group that is at least as fine as its own."""
        return self.data if group.size == len(self.data) else self.data[group.space.places(self.group, group)]

    def at(self, case: int) -> Cell:
        return _unboxed(self.group.space, self.data, self.group.labels[case])


@dataclass(eq=False)
class Choice:
    """A reference or an array that differs from case to case: each takes one of the `options`."""

    group: Group
    picks: Indices
    options: Sequence[Any]

    def map(self, function: Callable[[Any], Any]) -> Any:
        return choose(self.group, self.picks, [function(option) for option in self.options])


def bits(data: Floats) -> NDArray[np.int64]:
    return data.view(np.int64)


def _error_mark(cell: Cell) -> float:
    return np.inf if isinstance(cell, CellError) else 0.0


def _unboxed(space: Space, data: Floats, place: Any) -> Cell:
    number = data.item(place)
    return number if number == number else space.cells[bits(data)[place] - _NAN]


def settled(group: Group, data: Floats, plain: bool = False) -> Any:
    """`data` as a Many, or as one cell if every case has the same, which spares everything that reads it."""
    if not abs(data.item(0) - data.item(-1)) > 0 and not np.count_nonzero((exact := bits(data)) != exact[0]):
        return _unboxed(group.space, data, 0)
    return Many(group, data, plain or all_finite(data))


def logical(group: Group, truth: Flags) -> Any:
    count = np.count_nonzero(truth)
    if count in (0, len(truth)):
        return bool(count)
    return Many(group, np.where(truth, group.space.true, group.space.false), False, truth)


def united(cells: Iterable[Any]) -> Group:
    """The coarsest group that tells apart the cases of those `cells` that vary."""
    group: Any = None
    for cell in cells:
        if type(cell) is Many and cell.group is not group:
            group = cell.group if group is None else group.space.union(group, cell.group)
    return group


def spread_on(cell: Any, group: Group) -> Floats | float:
    return cell.on(group) if type(cell) is Many else group.space.box(cell)


def distinct(columns: Sequence[NDArray[Any]]) -> tuple[Indices, Indices]:
    """Where each distinct row of `columns` first occurs, and which of them each row is."""
    exact = np.array([bits(column) if column.dtype == np.float64 else column for column in columns], dtype=np.int64)
    if len(exact) > 1:
        varied = (exact != exact[:, :1]).any(axis=1)
        varied[0] = True
        exact = exact[varied]
    order = np.lexsort(exact)
    ordered = exact.take(order, axis=1)
    fresh = np.zeros(len(order), dtype=bool)
    (ordered[:, 1:] != ordered[:, :-1]).any(axis=0, out=fresh[1:])
    labels = np.empty(len(order), dtype=np.intp)
    labels[order] = fresh.cumsum()
    fresh[0] = True
    return order[fresh], labels


def is_number(cell: Any) -> bool:
    """In every case."""
    return type(cell) is float or (type(cell) is Many and cell.plain)


def is_cell(value: Any) -> bool:
    return value is None or isinstance(value, float | str | bool | Many | CellError)


def choose(group: Group, picks: Indices, options: Sequence[Any]) -> Any:
    """The option that each case picks. Cells, and arrays of one size, merge; anything else stays a Choice."""
    if len(options) == 1:
        return options[0]
    if all(map(is_cell, options)):
        return _merged(group, picks, options)
    if all(type(each) is list for each in options) and len({(len(each), len(each[0])) for each in options}) == 1:
        return [
            [_merged(group, picks, cells) for cells in zip(*rows, strict=True)] for rows in zip(*options, strict=True)
        ]
    return Choice(group, picks, options)


def _merged(group: Group, picks: Indices, cells: Sequence[Any]) -> Any:
    space, manys = group.space, [cell for cell in cells if type(cell) is Many]
    plain = all(map(is_number, cells))
    if not manys:
        return settled(group, np.array([space.box(cell) for cell in cells])[picks], plain)
    fine = space.union(group, united(manys))
    picks = picks if fine.size == group.size else picks[space.places(group, fine)]
    data = np.where(picks, spread_on(cells[1], fine), spread_on(cells[0], fine))
    for index, cell in enumerate(cells[2:], 2):
        np.copyto(data, spread_on(cell, fine), where=picks == index)
    return settled(fine, data, plain)
