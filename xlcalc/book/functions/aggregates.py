"""Functions that reduce ranges to one value."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

from xlcalc.book.functions.lookup import reference
from xlcalc.book.functions.registry import BUILTINS, builtin, define
from xlcalc.book.operators import divide
from xlcalc.book.values import (
    Range,
    Value,
    attempt,
    checked,
    failure,
    finite,
    first_cell,
    refusal,
    shape,
    short_enough,
    to_logical,
    to_number,
    to_rows,
    to_text,
    to_whole,
    used_rows,
)
from xlcalc.cells import Cell


def _cells(value: Value) -> Iterator[Cell]:
    cells = chain.from_iterable(used_rows(value))
    # An empty cell stays empty only in a reference. Once it has passed through IF, say, it counts as 0.
    return cells if isinstance(value, Range) else (0.0 if cell is None else cell for cell in cells)


def _numbers_among(cells: Iterable[Cell]) -> list[float]:
    return [cell for cell in map(checked, cells) if type(cell) is float]


def numbers(*values: Value) -> list[float]:
    """The numbers among `values`. Text and logical values count only when given directly; any error wins."""
    found: list[float] = []
    for value in values:
        if isinstance(value, list):
            found += _numbers_among(_cells(value))
        elif not isinstance(value, Range):
            found.append(to_number(value))
        elif value.area.size == 1:
            found += _numbers_among([first_cell(value)])
        else:
            found += value.source.gather(value.source.used(value.area), _numbers_among)
    return found


define("SUM", "R*r", lambda *values: finite(sum(numbers(*values), 0.0)))
define("SUMSQ", "R*r", lambda *values: finite(sum((x * x for x in numbers(*values)), 0.0)))
define("PRODUCT", "R*r", lambda *values: finite(math.prod(numbers(*values) or [0.0])))
define("MAX", "R*r", lambda *values: max(numbers(*values), default=0.0))
define("MIN", "R*r", lambda *values: min(numbers(*values), default=0.0))
define("AVERAGE", "R*r", lambda *values: divide(sum(found := numbers(*values), 0.0), float(len(found))))
define("COUNTA", "R*r", lambda *values: float(sum(cell is not None for value in values for cell in _cells(value))))


@builtin("COUNT", "R*r")
def _count(*values: Value) -> float:
    groups = (_cells(value) if isinstance(value, Range | list) else [attempt(to_number, value)] for value in values)
    return float(sum(type(cell) is float for cell in chain.from_iterable(groups)))


@builtin("COUNTBLANK", "R")
def _count_blank(value: Value) -> float:
    return float(math.prod(shape(value)) - sum(cell not in (None, "") for cell in _cells(value)))


@builtin("SUMPRODUCT", "A*a")
def _sum_product(*values: Value) -> float:
    arrays = [list(map(checked, chain.from_iterable(to_rows(value)))) for value in values]
    if len(set(map(shape, values))) > 1:
        raise failure("#VALUE!", "the ranges of SUMPRODUCT differ in size")
    factors = ([cell if isinstance(cell, float) else 0.0 for cell in array] for array in arrays)
    return finite(sum(map(math.prod, zip(*factors, strict=True)), 0.0))


_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


@builtin("SUBTOTAL", "VR*r")
def _subtotal(function: Cell, *values: Value) -> Value:
    skips_hidden, index = divmod(to_whole(function) - 1, 100)
    if skips_hidden not in (0, 1) or index >= len(_SUBTOTALS):
        raise failure("#VALUE!", f"SUBTOTAL has no function number {to_text(function)}")
    cells: list[list[Cell]] = []
    for source, area in map(reference, values):
        for row, column in source.used(area).positions():
            formula = source.sheet.formulas.get((row, column))
            if row in source.sheet.hidden_rows:
                if not skips_hidden:
                    raise refusal("#VALUE!", f"row {row} is hidden, and the file does not say whether by a filter")
            elif not (formula and "SUBTOTAL(" in formula.pattern.text.upper()):
                cell = source.cell(row, column)
                cells += [[cell]] * (cell is not None)
    name = _SUBTOTALS[index]
    return 0.0 if name == "COUNTA" and not cells else BUILTINS[name].compute(cells or [[""]])


def _logicals(*values: Value) -> list[bool]:
    found = []
    for value in values:
        if isinstance(value, Range | list):
            found += [to_logical(cell) for cell in _cells(value) if not isinstance(cell, str | None)]
        else:
            found.append(to_logical(value))
    if not found:
        raise failure("#VALUE!", "there is nothing true or false to test")
    return found


define("AND", "R*r", lambda *values: all(_logicals(*values)))
define("OR", "R*r", lambda *values: any(_logicals(*values)))
define("XOR", "R*r", lambda *values: sum(_logicals(*values)) % 2 == 1)


@builtin("TEXTJOIN", "VVR*r")
def _join(separator: Cell, skip_empty: Cell, *values: Value) -> str:
    skip = to_logical(skip_empty)
    texts = [to_text(cell) for value in values for row in (used_rows if skip else to_rows)(value) for cell in row]
    return short_enough(to_text(separator).join(filter(None, texts) if skip else texts))


define("CONCAT", "R*r", lambda *values: _join("", True, *values))
