"""The commonest operators and functions over many cases, in NumPy. Odd cases are left to the function itself."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from xlcalc.book.broadcast import Partial, Shortcut
from xlcalc.book.many import Flags, Group, Many, is_number, logical, settled, spread_on, united
from xlcalc.book.values import Range, attempt, shape, to_number, to_rows, used_rows
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.ranges import all_finite

SHORTCUTS: dict[str, Shortcut] = {}
LAST_SHORTCUTS: dict[str, Shortcut] = {}


def _as_number(cell: Cell) -> Any:
    return attempt(to_number, cell)


def _numbers(cell: Any, group: Group) -> Any:
    """The cell as arithmetic reads it, with NaN where it cannot."""
    if type(cell) is not Many:
        return group.space.box(_as_number(cell))
    return cell.on(group) if cell.plain else group.space.convert(cell.on(group), _as_number)


def _anywhere(group: Group, masks: Any) -> Flags:
    return reduce(np.logical_or, masks, np.zeros(group.size, dtype=bool))


def _arithmetic(compute: Callable[..., Any], *cells: Any) -> Any:
    group, numbers, plain = united(cells), list[Any](), True
    for cell in cells:
        if type(cell) is Many and cell.plain:
            numbers.append(cell.data if cell.group is group else cell.on(group))
        elif type(cell) is float:
            numbers.append(cell)
        else:
            numbers.append(_numbers(cell, group))
            plain = plain and type(cell) is Many and cell.truth is not None
    data = compute(*numbers)
    if plain and all_finite(data):
        return Many(group, data, True)
    loose = _anywhere(group, map(np.isnan, numbers))
    if compute is np.divide:
        loose |= numbers[1] == 0
    return Partial(group, data, loose | ~np.isfinite(data), loose)


def _last_sum(a: Any, b: Any) -> Any:
    total = a + b
    total[abs(total) < abs(a) * 2**-50] = 0.0
    return total


def _power(base: Any, exponent: Any) -> Any:
    return np.where((base == 0) & (exponent <= 0), np.nan, np.power(base, exponent))


_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": lambda a, *b: a - b[0] if b else -a,
    "*": np.multiply,
    "/": np.divide,
    "^": _power,
    "POWER": _power,
    "ABS": np.abs,
    "LN": np.log,
    **{name.upper(): getattr(np, name) for name in ("sqrt", "exp", "log10", "sign", "radians", "degrees")},
    **{name.upper(): getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"A{name.upper()}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
}
SHORTCUTS |= {name: partial(_arithmetic, compute) for name, compute in _ARITHMETIC.items()}
SHORTCUTS["+"] = lambda *cells: _arithmetic(np.add, *cells) if cells[1:] else cells[0]
LAST_SHORTCUTS |= {"+": partial(_arithmetic, _last_sum), "-": partial(_arithmetic, lambda a, b: _last_sum(a, -b))}


def _compare(test: Callable[..., Any], left: Any, right: Any) -> Any:
    group = united((left, right))
    a: Any = spread_on(left, group)
    b: Any = spread_on(right, group)
    space = group.space
    # Numbers that agree to 15 digits are equal, and a NaN is something boxed.
    sure, truth = abs(a - b) >= 1e-14 * abs(b), test(a, b)
    if np.count_nonzero(sure) == group.size or not np.count_nonzero(unsure := ~sure & (a != b)):
        return logical(group, truth)
    empty = np.array(space.box(None)).view(np.int64)
    loose = _anywhere(group, (np.isnan(each) & (np.asarray(each).view(np.int64) != empty) for each in (a, b)))
    return Partial(group, np.where(truth, space.true, space.false), unsure, loose)


_COMPARISONS = {"=": np.equal, "<>": np.not_equal, "<": np.less, ">": np.greater}
_COMPARISONS |= {"<=": np.less_equal, ">=": np.greater_equal}
SHORTCUTS |= {sign: partial(_compare, test) for sign, test in _COMPARISONS.items()}


def _type_test(of_number: bool, cell: Many) -> Any:
    if cell.plain:
        return of_number
    boxed = np.isnan(cell.data)
    return Partial(cell.group, np.full(len(boxed), cell.group.space.box(of_number)), boxed, boxed)


SHORTCUTS |= dict.fromkeys(("ISBLANK", "ISTEXT", "ISLOGICAL", "ISERROR", "ISERR", "ISNA"), partial(_type_test, False))
SHORTCUTS |= dict.fromkeys(("ISNUMBER", "ISNONTEXT"), partial(_type_test, True))


def _failed(group: Group, cells: Any) -> Flags:
    """The cases in which one of `cells` is an error."""
    boxed = (cell for cell in cells if (not cell.plain if type(cell) is Many else isinstance(cell, CellError)))
    return _anywhere(group, (type(cell) is not Many or group.space.errors(cell.on(group)) for cell in boxed))


def _zero_if_empty(cell: Cell) -> Cell:
    return 0.0 if cell is None else None


def _reduction(combine: Callable[..., Any], *values: Any) -> Any:
    """MAX, MIN and SUM. `combine` skips a NaN, as they skip the text in a range."""
    parts: list[list[Any]] = [
        [cell for row in used_rows(value) for cell in row] if isinstance(value, Range | list) else [value]
        for value in values
    ]
    every = [cell for cells in parts for cell in cells]
    group = united(every)
    if all(map(is_number, every)):
        total: Any = reduce(np.add if combine is _add_numbers else combine, [spread_on(cell, group) for cell in every])
        if all_finite(total):
            return settled(group, total, plain=True)
    data, failed = np.full(group.size, np.nan), np.zeros(group.size, dtype=bool)
    for value, cells in zip(values, parts, strict=True):
        if not isinstance(value, Range | list):
            numbers = _numbers(value, group)
            data, failed = combine(data, numbers), failed | np.isnan(numbers)
            continue
        failed |= _failed(group, cells)
        for cell in cells:
            if type(cell) is Many and not cell.plain and type(value) is list:
                data = combine(data, group.space.convert(cell.on(group), _zero_if_empty))
            elif type(cell) in (Many, float) or (cell is None and type(value) is list):
                data = combine(data, spread_on(cell or 0.0, group))
    data[np.isnan(data)] = 0.0
    return Partial(group, data, failed | np.isinf(data), failed)


def _add_numbers(total: Any, numbers: Any) -> Any:
    return np.where(np.isnan(total), 0.0, total) + np.where(np.isnan(numbers), 0.0, numbers)


SHORTCUTS |= {"MAX": partial(_reduction, np.fmax), "MIN": partial(_reduction, np.fmin)}
SHORTCUTS["SUM"] = partial(_reduction, _add_numbers)


def _sum_product(*values: Any) -> Any:
    if len(set(map(shape, values))) > 1:
        return NotImplemented
    arrays = [[cell for row in to_rows(value) for cell in row] for value in values]
    group = united(cell for array in arrays for cell in array)
    data, failed = np.zeros(group.size), _anywhere(group, (_failed(group, array) for array in arrays))
    for factors in zip(*arrays, strict=True):
        if all(type(each) is Many or (type(each) is float and each) for each in factors):
            product = reduce(np.multiply, (spread_on(each, group) for each in factors))
            data += np.where(np.isnan(product), 0.0, product)
    return Partial(group, data, failed | ~np.isfinite(data), failed)


SHORTCUTS["SUMPRODUCT"] = _sum_product


def count_errors(cells: Range) -> Any:
    found = [cell for cell in cells.source.unsound(cells.area) if type(cell) is not Many or not cell.plain]
    if Many not in map(type, found):
        return float(len(found))
    group = united(found)
    return settled(group, np.sum([_failed(group, [cell]) for cell in found], axis=0, dtype=float), plain=True)


def _logic(combine: Any, *values: Any) -> Any:
    if not all(type(value) is bool or (type(value) is Many and value.truth is not None) for value in values):
        return NotImplemented
    group = united(values)
    true = np.array(group.space.true).view(np.int64)
    truths: Any = (value if type(value) is bool else value.on(group).view(np.int64) == true for value in values)
    return logical(group, reduce(combine, truths))


SHORTCUTS |= {"AND": partial(_logic, np.logical_and), "OR": partial(_logic, np.logical_or)}
SHORTCUTS["NOT"] = lambda cell: NotImplemented if cell.truth is None else logical(cell.group, ~cell.truth)


def _count(*values: Any) -> Any:
    if not all(type(value) is Range for value in values):
        return NotImplemented
    cells = [cell for value in values for row in used_rows(value) for cell in row]
    group = united(cells)
    counted = (~np.isnan(spread_on(cell, group)) for cell in cells if type(cell) in (Many, float))
    return settled(group, sum(counted, np.zeros(group.size)), plain=True)


SHORTCUTS["COUNT"] = _count


def _match(wanted: Any, line: Any, kind: Any = 1.0) -> Any:
    if type(kind) is not float or kind != 0 or not isinstance(line, Range | list) or min(shape(line)) > 1:
        return NotImplemented
    cells = [cell for row in used_rows(line) for cell in row]
    group = united([wanted, *cells])
    sought, data = spread_on(wanted, group), np.zeros(group.size)
    for place in range(len(cells), 0, -1):
        if type(cells[place - 1]) in (Many, float):
            np.copyto(data, place, where=spread_on(cells[place - 1], group) == sought)
    return Partial(group, data, data == 0, _anywhere(group, [np.isnan(sought)]) | (type(wanted) is not Many))


SHORTCUTS["MATCH"] = _match
