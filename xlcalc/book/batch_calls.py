"""Call our functions for many cases: once for each distinct set of words and tables, with the numbers stacked."""

from collections.abc import Callable, Container
from itertools import pairwise
from typing import Any

import numpy as np

from xlcalc.book.broadcast import in_case, manys_in, spread
from xlcalc.book.many import Group, Indices, Many, choose, distinct, is_number, settled, spread_on, united
from xlcalc.book.values import Value, shape, stretched, to_rows
from xlcalc.core.cells import Cell, CellError, WorksheetFunction
from xlcalc.core.ranges import Floats, all_finite

_PIECES = 8  # a refused stack is cut in this many, until the cases at fault stand alone
_STACK_VALUES = 65_536  # so that a function's temporaries stay in the processor's cache


def call_over_cases(function: WorksheetFunction, call: Callable[..., Value], operands: list[Any]) -> Any:
    """`call` is the function for one case."""
    varied = [manys_in(operand) for operand in operands]
    if any(varied[i] for i in function.wholes if i < len(varied)):
        return _on_tables(function, call, operands, varied)
    stacked = [i for i, manys in enumerate(varied) if manys and i in function.numbers]
    shapes = [shape(operand) for i, operand in enumerate(operands) if i in function.numbers | function.words]
    height, width = map(max, zip((1, 1), *shapes, strict=True))
    if not stacked or any(down not in (1, height) or across not in (1, width) for down, across in shapes):
        return spread(call, operands)
    try:
        return _Stack(function, call, operands, varied, stacked, (height, width)).result()
    except _OtherShapeError:
        return spread(call, operands)


def _on_tables(
    function: WorksheetFunction, call: Callable[..., Value], operands: list[Any], varied: list[list[Many]]
) -> Any:
    """A function of whole ranges gets an array in each cell that varies, and gives a table of such arrays."""
    group = united(many for manys in varied for many in manys)
    labels, data = _calls(group, varied, function.wholes), None
    for label in range(labels.max() + 1):
        places = np.flatnonzero(labels == label)
        given = [
            [[_cases_of(cell, group, places) for cell in row] for row in to_rows(operand)]
            if index in function.wholes
            else in_case(operand, group, group.first[places[0]])
            for index, operand in enumerate(operands)
        ]
        result = function.evaluate(*given)
        if isinstance(result, CellError) and any(
            isinstance(c, CellError) for g in given for r in to_rows(g) for c in r
        ):
            labels[places] = -1 - label  # an argument's error spoils these cases alike
            continue
        if not isinstance(result, np.ndarray) or result.dtype.kind != "f":
            return spread(call, operands)
        data = np.zeros((*result.shape[:2], group.size)) if data is None else data
        if data.shape[:2] != result.shape[:2]:
            return spread(call, operands)
        data[..., places] = np.atleast_3d(result)
    first, picks = distinct([np.minimum(labels, 0)])
    table = [] if data is None else [[settled(group, cell, True) for cell in row] for row in data]
    options = [
        table if labels[place] >= 0 else call(*(in_case(each, group, group.first[place]) for each in operands))
        for place in first
    ]
    return choose(group, picks, options)


def _cases_of(cell: Any, group: Group, places: Indices) -> Any:
    """A cell in cases that are alike but for their numbers."""
    if type(cell) is not Many:
        return cell
    numbers = cell.on(group)[places]
    return cell.at(group.first[places[0]]) if np.isnan(numbers[0]) else numbers


class _OtherShapeError(Exception):
    """The function gives a table of its own size, and not a result for each element."""


class _Stack:
    """The cases are sorted so that those of one call lie together. An array has a row for each cell of the result."""

    def __init__(
        self,
        function: WorksheetFunction,
        call: Callable[..., Value],
        operands: list[Any],
        varied: list[list[Many]],
        stacked: list[int],
        size: tuple[int, int],
    ) -> None:
        self._function, self._call, self._operands, self._varied, self._size = function, call, operands, varied, size
        group = self._group = united(many for manys in varied for many in manys)
        labels = _calls(group, varied, stacked)
        self._order = labels.argsort(kind="stable")
        self._bounds = [0, *np.bincount(labels).cumsum().tolist()]
        self._arrays = {i: self._array(operands[i]) for i in stacked}
        self._boxed = [i for i in stacked if not all(map(is_number, self._cells(operands[i])))]
        self._data = np.zeros((size[0] * size[1], group.size))
        self._refusals = np.zeros(group.size)

    def _cells(self, operand: Any) -> list[Any]:
        if type(operand) is not list:
            return [operand]
        rows = operand if shape(operand) == (1, 1) else stretched(operand, *self._size)
        return [cell for row in rows for cell in row]

    def _array(self, operand: Any) -> Floats:
        cells = self._cells(operand)
        array = np.empty((len(cells), self._group.size))
        for row, cell in zip(array, cells, strict=True):
            row[:] = spread_on(cell, self._group)
        return array if len(self._bounds) == 2 else array.take(self._order, axis=1)

    def result(self) -> Any:
        step = max(_STACK_VALUES // len(self._data), 1)
        for start, stop in pairwise(self._bounds):
            for first in range(start, stop, step):
                self._fill(first, min(first + step, stop))
        group, width, back = self._group, self._size[1], np.argsort(self._order)
        data, refusals = self._data if len(self._bounds) == 2 else self._data.take(back, axis=1), self._refusals[back]
        refused = np.isnan(refusals)
        if refused.all():
            return settled(group, refusals)
        if refused.any():
            data[:, refused] = data[:, refused.argmin(), None]
        plain = all_finite(data)
        cells = [settled(group, row, plain) for row in data]
        values = [cells[i : i + width] for i in range(0, len(cells), width)] if cells[1:] else cells[0]
        return choose(group, refused.astype(np.intp), [values, settled(group, refusals)]) if refused.any() else values

    def _fill(self, start: int, stop: int) -> None:
        space = self._group.space
        boxed = {i: np.isnan(self._arrays[i][:, start]) for i in self._boxed}
        numeric = [i for i in self._arrays if i not in boxed or not boxed[i].any()]
        mixed = [i for i in boxed if boxed[i].any() and not boxed[i].all()]
        in_error = any(isinstance(c, CellError) for i in mixed for c in space.unbox(self._arrays[i][:, start].copy()))
        if stop - start == 1 or in_error or not (numeric or mixed):
            self._keep(start, stop, self._one(start))
        elif mixed:
            for place in range(start, stop):
                self._keep(place, place + 1, self._one(place))
        elif not isinstance(result := self._together(start, stop, numeric), CellError):
            array = np.asarray(result)
            if array.dtype.kind != "f":
                array = np.array([space.box(_plain(cell)) for cell in array.ravel().tolist()]).reshape(array.shape)
            self._data[:, start:stop] = array
        elif _same(result, self._together(start, start, numeric)) and _same(result, alone := self._one(start)):
            self._keep(start, stop, alone)  # it is refused with no numbers at all, so for every case alike
        else:
            step = -(-(stop - start) // _PIECES)
            for first in range(start, stop, step):
                self._fill(first, min(first + step, stop))

    def _in_case(self, place: int, but: Container[int] = ()) -> list[Any]:
        group, case = self._group, self._group.first[self._order[place]]
        return [
            in_case(operand, group, case) if varied and index not in but else operand
            for index, (operand, varied) in enumerate(zip(self._operands, self._varied, strict=True))
        ]

    def _one(self, place: int) -> Any:
        return self._call(*self._in_case(place))

    def _together(self, start: int, stop: int, numeric: list[int]) -> Any:
        given = self._in_case(start, but=numeric)
        for index in numeric:
            given[index] = self._arrays[index][:, start:stop]
        for index in self._function.numbers | self._function.words:
            if index < len(given) and type(given[index]) is list:
                given[index] = [[cell] for cell in self._cells(given[index])]
        return self._function.evaluate(*given)

    def _keep(self, start: int, stop: int, result: Any) -> None:
        box = self._group.space.box
        if isinstance(result, CellError):
            self._refusals[start:stop] = box(result)
        elif shape(result) == self._size:
            self._data[:, start:stop] = [[box(cell)] for row in to_rows(result) for cell in row]
        else:
            raise _OtherShapeError


def _calls(group: Group, varied: list[list[Many]], stacked: Container[int]) -> Any:
    """For each case, the call that it belongs to: cases share one if they differ only in the stacked numbers."""
    keys = [
        Many(many.group, np.where(np.isnan(many.data), many.data, 0.0), False) if index in stacked else many
        for index, manys in enumerate(varied)
        for many in manys
        if not (index in stacked and many.plain)
    ]
    if not keys:
        return np.zeros(group.size, dtype=np.intp)
    coarse = united(keys)
    return distinct([key.on(coarse) for key in keys])[1][group.space.places(coarse, group)]


def _same(refusal: CellError, other: Any) -> bool:
    return isinstance(other, CellError) and (other == refusal or type(other) is not CellError)


def _plain(cell: Any) -> Cell:
    return cell if isinstance(cell, str | CellError) else float(cell)
