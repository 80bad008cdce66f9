"""Functions that reduce ranges to one value."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from xlcalc.book.functions.lookup import reference
from xlcalc.book.functions.registry import BUILTINS, builtin, define
from xlcalc.book.operators import divide
from xlcalc.book.values import (
    Range,
    Value,
    aligned_rows,
    attempt,
    checked,
    contents,
    failure,
    finite,
    first_cell,
    refusal,
    shape,
    short_enough,
    to_logical,
    to_number,
    to_text,
    to_whole,
    unsure,
    used_rows,
)
from xlcalc.core.cells import Cell, CellError


def _cells(value: Value, matters: Callable[[Cell], bool] = lambda cell: True) -> Iterator[Cell]:
    """Under a whole column of an array one row repeats. It is given once, unless something in it `matters`."""
    if isinstance(value, Range):
        return chain.from_iterable(used_rows(value))
    (rows,), repeats = aligned_rows(value)
    # An empty cell stays empty only in a reference. Once it has passed through IF, say, it counts as 0.
    cells: list[Cell] = [0.0 if cell is None else cell for row in rows for cell in row]
    last = cells[-len(rows[0]) :]
    return chain(cells, last * repeats if any(map(matters, last)) else ())


def _never(cell: Cell) -> bool:
    return False


def _is_number(cell: Cell) -> bool:
    return type(cell) is float


def _numbers_among(cells: Iterable[Cell]) -> list[float]:
    return [cell for cell in map(checked, cells) if type(cell) is float]


def numbers(*values: Value, matters: Callable[[Cell], bool] = _is_number) -> list[float]:
    """The numbers among `values`. Text and logical values count only when given directly; any error wins."""
    found: list[float] = []
    for value in values:
        if isinstance(value, list):
            found += _numbers_among(_cells(value, matters))
        elif not isinstance(value, Range):
            found.append(to_number(value))
        elif value.area.size == 1:
            found += _numbers_among([first_cell(value)])
        else:
            found += value.source.gather(value.source.used(value.area), _numbers_among)
    return found


define(
    "SUM",
    "R*r",
    lambda *values: finite(sum(numbers(*values, matters=lambda cell: _is_number(cell) and cell != 0), 0.0)),
)
define("SUMSQ", "R*r", lambda *values: finite(sum((x * x for x in numbers(*values)), 0.0)))
define("PRODUCT", "R*r", lambda *values: finite(math.prod(numbers(*values) or [0.0])))
define("MAX", "R*r", lambda *values: max(numbers(*values, matters=_never), default=0.0))
define("MIN", "R*r", lambda *values: min(numbers(*values, matters=_never), default=0.0))
define("AVERAGE", "R*r", lambda *values: divide(sum(found := numbers(*values), 0.0), float(len(found))))
define("COUNTA", "R*r", lambda *values: float(sum(cell is not None for value in values for cell in _cells(value))))


@builtin("COUNT", "R*r")
def _count(*values: Value) -> float:
    groups = (
        _cells(value, _is_number) if isinstance(value, Range | list) else [attempt(to_number, value)]
        for value in values
    )
    return float(sum(type(cell) is float for cell in chain.from_iterable(groups)))


@builtin("COUNTBLANK", "R")
def _count_blank(value: Value) -> float:
    return float(math.prod(shape(value)) - sum(cell not in (None, "") for cell in _cells(value)))


@builtin("SUMPRODUCT", "A*a")
def _sum_product(*values: Value) -> float:
    tables, repeats = aligned_rows(*values)
    arrays = [list(map(checked, chain.from_iterable(rows))) for rows in tables]
    if len(set(map(shape, values))) > 1:
        raise failure("#VALUE!", "the ranges of SUMPRODUCT differ in size")
    factors = ([cell if isinstance(cell, float) else 0.0 for cell in array] for array in arrays)
    products = list(map(math.prod, zip(*factors, strict=True)))
    return finite(sum(products, 0.0) + repeats * sum(products[-shape(values[0])[1] :]))


_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


_AGGREGATES = (*_SUBTOTALS, "MEDIAN", None, "LARGE", "SMALL", "PERCENTILE", "QUARTILE")


def _listed(value: Value, skips_hidden: bool, skips_totals: bool) -> list[Cell]:
    """The filled cells that SUBTOTAL or AGGREGATE counts."""
    source, area = reference(value)
    cells: list[Cell] = []
    for row, column in source.used(area).positions():
        formula = source.sheet.formulas.get((row, column))
        if row in source.sheet.hidden_rows:
            if not skips_hidden:
                raise refusal("#VALUE!", "row {row} is hidden, and the file does not say whether by a filter", row=row)
        elif not (skips_totals and formula and re.search(r"(?i)(SUBTOTAL|AGGREGATE)\(", formula.pattern.text)):
            cells.append(source.cell(row, column))
    return [cell for cell in cells if cell is not None]


def _total(name: str, cells: list[Cell], *more: Value) -> Value:
    return 0.0 if name == "COUNTA" and not cells else BUILTINS[name].compute([cells or [""]], *more)


@builtin("SUBTOTAL", "VR*r")
def _subtotal(function: Cell, *values: Value) -> Value:
    skips_hidden, index = divmod(to_whole(function) - 1, 100)
    if skips_hidden not in (0, 1) or index >= len(_SUBTOTALS):
        raise failure("#VALUE!", "SUBTOTAL has no function number {text}", text=to_text(function))
    return _total(_SUBTOTALS[index], [cell for value in values for cell in _listed(value, bool(skips_hidden), True)])


@builtin("AGGREGATE", "VVA*a")
def _aggregate(function: Cell, options: Cell, *values: Value) -> Value:
    number, option = to_whole(function), to_whole(options)
    if not (1 <= number <= 19 and 0 <= option <= 7):
        raise failure("#VALUE!", "AGGREGATE has no such function or option")
    name, more = (*_AGGREGATES, None, None)[number - 1], [contents(each) for each in values[1:] if number > 13]
    if name is None or (number > 13 and (len(more) != 1 or isinstance(more[0], list))):
        raise unsure("AGGREGATE")
    cells: list[Cell] = []
    for value in values[:1] if more else values:
        if more and isinstance(value, list):
            cells += _cells(value, _is_number)
        elif not isinstance(value, Range):
            raise unsure("AGGREGATE")
        else:
            cells += _listed(value, bool(option % 2), option < 4)
    return _total(name, [cell for cell in cells if not (option & 2 and isinstance(cell, CellError))], *more)


def _logicals(*values: Value, matters: Callable[[Cell], bool] = _never) -> list[bool]:
    found = []
    for value in values:
        if isinstance(value, Range | list):
            found += [to_logical(cell) for cell in _cells(value, matters) if not isinstance(cell, str | None)]
        elif isinstance(value, str) and value.upper() not in ("TRUE", "FALSE"):
            raise unsure("AND, OR")
        else:
            found.append(to_logical(value))
    if not found:
        raise failure("#VALUE!", "there is nothing true or false to test")
    return found


define("AND", "R*r", lambda *values: all(_logicals(*values)))
define("OR", "R*r", lambda *values: any(_logicals(*values)))
define("XOR", "R*r", lambda *values: sum(_logicals(*values, matters=bool)) % 2 == 1)


@builtin("TEXTJOIN", "VVR*r")
def _join(separator: Cell, skip_empty: Cell, *values: Value) -> str:
    skip = to_logical(skip_empty)
    texts: list[str] = []
    for (rows,), repeats in map(aligned_rows, values):
        texts += map(to_text, chain.from_iterable(rows))
        last = texts[-len(rows[0]) :]
        texts += last * min(repeats, 2**15) if any(last) or not skip else ()
    return short_enough(to_text(separator).join(filter(None, texts) if skip else texts))


define("CONCAT", "R*r", lambda *values: _join("", True, *values))
