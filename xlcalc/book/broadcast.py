"""Apply a function of one case to many. A shortcut does the ordinary ones in NumPy, and the function does the rest."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from xlcalc.book.grid import OneCase
from xlcalc.book.many import Choice, DivergenceError, Flags, Group, Many, choose, distinct, settled, united
from xlcalc.book.values import Range, RefusalError, Value, attempt
from xlcalc.core.ranges import Floats


class Partial(NamedTuple):
    """A shortcut's results, which hold where it is not `unsure`. In a `loose` case only what is boxed matters."""

    group: Group
    data: Floats
    unsure: Flags
    loose: Flags


Shortcut: TypeAlias = Callable[..., Any]
"""Takes a function's arguments. Gives the result, a Partial, or NotImplemented."""


class _InSomeCases:
    """A refusal ends a whole formula, which it must not do for the cases that never meet it."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, *_details: object) -> None:
        if kind is RefusalError:
            raise DivergenceError from None


IN_SOME_CASES = _InSomeCases()


def _manys_among(cells: Iterable[Any]) -> list[Any]:
    return [cell for cell in cells if type(cell) is Many]


def manys_in(value: Any) -> list[Many]:
    if type(value) is list:
        return [cell for row in value for cell in row if type(cell) is Many]
    if type(value) is Range:
        return value.source.gather(value.source.used(value.area), _manys_among)
    return [value] if type(value) is Many else []


def in_case(value: Any, group: Group, case: int) -> Any:
    if type(value) is list:
        return [[cell.at(case) if type(cell) is Many else cell for cell in row] for row in value]
    if type(value) is Range:
        return Range(OneCase(value.source, group, case), value.area)
    return value.at(case) if type(value) is Many else value


def distribute(function: Callable[[list[Any]], Any], values: list[Any]) -> Any:
    """`function` of `values`, taken option by option if one of them is a Choice."""
    if Choice not in map(type, values):
        return function(values)
    place = list(map(type, values)).index(Choice)
    with IN_SOME_CASES:
        return values[place].map(lambda option: distribute(function, [*values[:place], option, *values[place + 1 :]]))


def on_cells(function: Callable[..., Value], shortcut: Shortcut | None) -> Callable[..., Any]:
    """`function` of single cells, any of which may differ from case to case."""

    def over_cases(*cells: Any) -> Any:
        if Many not in map(type, cells):
            return function(*cells)
        result = shortcut(*cells) if shortcut else NotImplemented
        if result is NotImplemented or type(result) is Partial:
            return spread(function, cells, lambda *_cells: result)
        return result

    return over_cases


def spread(
    function: Callable[..., Value], values: Sequence[Any], shortcut: Shortcut | None = None, *, reads: bool = True
) -> Any:
    """`function` in every case. One that `reads` no cells, and only points at them, gets its ranges as they are."""
    with IN_SOME_CASES:
        varied = [manys_in(value) if reads or type(value) is Many else [] for value in values]
    manys = [many for each in varied for many in each]
    if not manys:
        return attempt(function, *values)
    partial = shortcut(*values) if shortcut else NotImplemented
    if partial is not NotImplemented and type(partial) is not Partial:
        return partial
    group = united(manys) if partial is NotImplemented else partial.group

    def compute(places: Any) -> list[Any]:
        with IN_SOME_CASES:
            return [
                attempt(
                    function, *[in_case(v, group, case) if each else v for v, each in zip(values, varied, strict=True)]
                )
                for case in group.first[places].tolist()
            ]

    if partial is NotImplemented:
        first, picks = distinct([many.on(group) for many in manys])
        return choose(group, picks, compute(first))
    data, (rest,) = partial.data, partial.unsure.nonzero()
    if rest.size:
        loose, columns = partial.loose[rest], [many.on(group)[rest] for many in manys]
        first, picks = distinct([loose, *(np.where(loose & ~np.isnan(each), 0.0, each) for each in columns)])
        data[rest] = np.array([group.space.box(cell) for cell in compute(rest[first])])[picks]
    return settled(group, data)
