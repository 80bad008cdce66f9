"""Operators, and the functions that choose an argument, on any value: a cell, an array, or either in many cases."""

from collections.abc import Callable
from typing import Any

import numpy as np

from xlcalc.book.broadcast import IN_SOME_CASES, Shortcut, distribute, on_cells
from xlcalc.book.functions.shortcuts import LAST_SHORTCUTS, SHORTCUTS
from xlcalc.book.many import Choice, Many, choose, distinct
from xlcalc.book.operators import LAST_OPERATORS, OPERATORS
from xlcalc.book.values import FailureError, attempt, each_cell, failure, to_logical, to_whole
from xlcalc.core.cells import Cell, CellError


def by_truth(condition: Cell, count: int) -> int:
    return 1 if to_logical(condition) else 2


def _choose(index: Cell, count: int) -> int:
    if not 0 < (chosen := to_whole(index)) < count:
        raise failure("#VALUE!", "CHOOSE has no value number {chosen}", chosen=chosen)
    return chosen


# From the first argument: which argument is the result, and the least and the most arguments.
BRANCHING: dict[str, tuple[Callable[[Cell, int], int], int, int]] = {
    "IF": (by_truth, 2, 3),
    "CHOOSE": (_choose, 2, 255),
    "IFERROR": (lambda cell, _: int(isinstance(cell, CellError)), 2, 2),
    "IFNA": (lambda cell, _: int(isinstance(cell, CellError) and cell.code == "#N/A"), 2, 2),
}


_SEVERAL = frozenset({list, Many, Choice})


def _operator(operate: Callable[[Cell, Cell], Cell], shortcut: Shortcut | None) -> Callable[[Any, Any], Any]:
    """An operator on any two values: cells, arrays, or either in many cases."""

    over_cases = on_cells(operate, shortcut)

    def on_values(left: Any, right: Any) -> Any:
        if type(left) not in _SEVERAL and type(right) not in _SEVERAL:
            try:
                return operate(left, right)
            except FailureError as failed:
                return failed.error
        if type(left) is Choice or type(right) is Choice:
            return distribute(lambda values: on_values(*values), [left, right])
        if type(left) is list or type(right) is list:
            return each_cell(over_cases, (left, right))
        try:
            return over_cases(left, right)
        except FailureError as failed:
            return failed.error

    return on_values


OPERATIONS = {sign: _operator(operate, SHORTCUTS.get(sign)) for sign, operate in OPERATORS.items()}
LAST_OPERATIONS = OPERATIONS | {sign: _operator(LAST_OPERATORS[sign], each) for sign, each in LAST_SHORTCUTS.items()}


def branch_of(pick: Callable[[Cell, int], int], count: int, test: Any, option: Callable[[int], Any]) -> Any:
    """The argument that `test` picks. `option` computes one, and is asked only for those that some case needs."""
    if type(test) is not Many:
        try:
            chosen = pick(test, count)
        except FailureError as failed:
            return failed.error
        return option(chosen) if chosen else test
    if pick is by_truth and test.truth is not None:
        picks, needed = test.truth.astype(np.intp), [2, 1]
    elif pick in (by_truth, _choose) or not test.plain:
        # To IFERROR one number is as good as another.
        data = test.data if pick in (by_truth, _choose) else np.where(np.isnan(test.data), test.data, 0.0)
        first, labels = distinct([data])
        outcomes: list[Any] = [attempt(pick, cell, count) for cell in test.group.space.unbox(data[first])]
        places = {outcome: place for place, outcome in enumerate(dict.fromkeys(outcomes))}
        picks, needed = np.array([places[outcome] for outcome in outcomes])[labels], list(places)
    else:
        return test
    with IN_SOME_CASES:
        options = [each if isinstance(each, CellError) else option(each) if each else test for each in needed]
    return choose(test.group, picks, options)
