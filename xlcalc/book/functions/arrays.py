"""The functions that came with dynamic arrays: they search, sort and filter."""

from functools import cmp_to_key
from itertools import chain
from typing import Any

from xlcalc.book.functions.lookup import part, wildcard
from xlcalc.book.functions.registry import builtin
from xlcalc.book.values import (
    Rows,
    Value,
    aligned_rows,
    check_size,
    checked,
    compare,
    contents,
    failure,
    shape,
    to_logical,
    to_number,
    to_text,
    to_whole,
    unsure,
)
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _


def _position(name: str, wanted: Cell, line: Value, mode: Cell, direction: Cell) -> int | None:
    checked(wanted)
    mode, direction = to_whole(mode), 1 if direction is None else to_whole(direction)
    if min(shape(line)) > 1 or mode not in (-1, 0, 1, 2) or direction not in (-2, -1, 1, 2):
        raise failure("#VALUE!", "{name} needs one row or one column, and a known way to search it", name=name)
    (rows,), repeats = aligned_rows(line)
    cells: list[tuple[int, Any]] = list(enumerate(chain.from_iterable(rows)))
    if direction == -1:
        cells = [(place + repeats * (place == len(cells) - 1), cell) for place, cell in reversed(cells)]
    alike: list[tuple[int, Any]] = [(place, cell) for place, cell in cells if type(cell) is type(wanted)]
    if wanted is None or (abs(direction) == 2 and not _in_order([c for _place, c in cells], direction, wanted, mode)):
        raise unsure(name)
    if mode == 2 and isinstance(wanted, str):
        return next((place for place, cell in alike if wildcard(wanted).fullmatch(cell)), None)
    exact = next((place for place, cell in alike if _key(cell) == _key(wanted)), None)
    if exact is not None or mode in (0, 2):
        return exact
    nearer = [(place, cell) for place, cell in alike if compare(cell, wanted) == mode]
    if type(wanted) is not float or (not nearer and (len(alike) < len(cells) or abs(direction) == 2)):
        raise unsure(name)  # the programs rank one type against another differently
    return (min if mode > 0 else max)(nearer, key=lambda each: each[1], default=(None,))[0]


def _in_order(cells: list[Any], direction: int, wanted: Cell, mode: int) -> bool:
    """Whether a binary search is sure to find what a plain one does."""
    if mode == 2 or not all(type(cell) is float for cell in [*cells, wanted]):
        return False
    return cells == sorted(set(cells), reverse=direction < 0)


def _key(cell: Cell) -> tuple[type, object]:
    if isinstance(cell, CellError):
        return CellError, cell.code
    return type(cell), cell.lower() if isinstance(cell, str) else cell


def _not_found(wanted: Cell) -> CellError:
    return CellError("#N/A", _("{text!r} is not in the range searched", text=to_text(wanted)))


@builtin("XMATCH", "VAvv")
def _xmatch(wanted: Cell, line: Value, mode: Cell = None, direction: Cell = None) -> Cell:
    found = _position("XMATCH", wanted, line, mode, direction)
    return _not_found(wanted) if found is None else found + 1.0


@builtin("XLOOKUP", "VAAavv")
def _xlookup(
    wanted: Cell, line: Value, results: Value, otherwise: Value = None, mode: Cell = None, direction: Cell = None
) -> Value:
    (down, across), (height, width) = shape(line), shape(results)
    is_column = across == 1 and (down > 1 or height == 1)
    if (height != down) if is_column else (width != across):
        raise failure("#VALUE!", "the ranges must have one size")
    found = _position("XLOOKUP", wanted, line, mode, direction)
    if found is None:
        return _not_found(wanted) if otherwise is None else otherwise
    return part(results, found, 0, 1, width) if is_column else part(results, 0, found, height, 1)


def _turned(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


@builtin("FILTER", "AAa")
def _filter(table: Value, wanted: Value, otherwise: Value = None) -> Value:
    (height, width), size = shape(table), shape(wanted)
    if size not in ((height, 1), (1, width)):
        raise failure("#VALUE!", "the ranges must have one size")
    by_row = size == (height, 1)
    (rows, tests), repeats = aligned_rows(table, wanted)
    flags = list(chain.from_iterable(tests))
    if any(isinstance(flag, str) for flag in flags) or (repeats and (not by_row or to_logical(flags[-1]))):
        raise unsure("FILTER")
    kept = [line for line, flag in zip(rows if by_row else _turned(rows), flags, strict=True) if to_logical(flag)]
    if not kept:
        return CellError("#CALC!", _("FILTER keeps nothing")) if otherwise is None else contents(otherwise)
    return kept if by_row else _turned(kept)


def _lines(name: str, table: Value, by_column: Cell) -> Rows:
    (rows,), repeats = aligned_rows(table)
    if repeats and (name == "SORT" or to_logical(by_column)):
        raise unsure(name)
    rows = rows + rows[-1:] * bool(repeats)
    return _turned(rows) if to_logical(by_column) else rows


@builtin("SORT", "Arrv")
def _sort(table: Value, index: Value = None, order: Value = None, by_column: Cell = None) -> Rows:
    given = [1.0 if each is None else contents(each) for each in (index, order)]
    if any(isinstance(each, list) for each in given):
        raise unsure("SORT")
    lines, (place, sign) = _lines("SORT", table, by_column), map(to_whole, given)  # type: ignore[arg-type]
    if not 1 <= place <= len(lines[0]) or sign not in (1, -1):
        raise failure("#VALUE!", "SORT has no such column or order")
    filled = [line for line in lines if line[place - 1] is not None]
    # Beyond plain letters and digits, the order of texts is the locale's.
    keys = [line[place - 1] for line in filled]
    if any(not isinstance(key, float | str) or (isinstance(key, str) and not _is_plain(key)) for key in keys):
        raise unsure("SORT")
    rank = cmp_to_key(compare)
    filled.sort(key=lambda line: rank(line[place - 1]), reverse=sign < 0)
    lines = filled + [line for line in lines if line[place - 1] is None]
    return _turned(lines) if to_logical(by_column) else lines


def _is_plain(text: str) -> bool:
    return text.isascii() and text.replace(" ", "").isalnum()


@builtin("UNIQUE", "Avv")
def _unique(table: Value, by_column: Cell = None, once: Cell = None) -> Value:
    groups: dict[tuple[object, ...], list[list[Cell]]] = {}
    for line in _lines("UNIQUE", table, by_column):
        groups.setdefault(tuple(map(_key, line)), []).append(line)
    lines = [first for first, *others in groups.values() if not (others and to_logical(once))]
    if not lines:
        return CellError("#CALC!", _("UNIQUE keeps nothing"))
    return _turned(lines) if to_logical(by_column) else lines


@builtin("SEQUENCE", "Vvvv")
def _sequence(*cells: Cell) -> Rows:
    height, width, start, step = [1.0 if cell is None else to_number(cell) for cell in cells] + [1.0] * (4 - len(cells))
    if min(height, width) < 1:
        raise failure("#VALUE!", "SEQUENCE needs at least one row and one column")
    check_size(int(height) * int(width))
    return [[start + step * (row * int(width) + column) for column in range(int(width))] for row in range(int(height))]
