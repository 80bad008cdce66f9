"""Functions that find cells or describe references."""

import re
from itertools import chain, pairwise

from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.values import (
    Range,
    Rows,
    Value,
    aligned_rows,
    check_size,
    checked,
    compare,
    contents,
    failure,
    first_cell,
    shape,
    to_logical,
    to_number,
    to_rows,
    to_text,
    to_whole,
    unsure,
)
from xlcalc.core.cells import Cell
from xlcalc.core.texts import _
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, Area


def _table(value: Value) -> Value:
    return value if isinstance(value, Range | list) else [[checked(value)]]


def part(value: Value, top: int, left: int, height: int, width: int) -> Value:
    if isinstance(value, Range):
        return value.part(top, left, height, width)
    rows = [row[left : left + width] for row in to_rows(value)[top : top + height]]
    return rows[0][0] if height == width == 1 else rows


def reference(value: Value) -> Range:
    if not isinstance(value, Range):
        checked(first_cell(value))
        raise failure("#VALUE!", "a reference to cells is needed here")
    return value


@builtin("INDEX", "AVvv")
def _index(table: Value, first: Cell, *more: Cell) -> Value:
    height, width = shape(_table(table))
    row, column = to_whole(first), to_whole(more[0]) if more else 0
    if not more and height == 1:
        row, column = 0, row
    if row < 0 or column < 0:
        raise failure("#VALUE!", "INDEX was given a negative position")
    if row > height or column > width or (len(more) > 1 and to_whole(more[1]) > 1):
        raise failure(
            "#REF!",
            "INDEX asks for row {row}, column {column} of a range of {height}×{width}",
            row=row,
            column=column,
            height=height,
            width=width,
        )
    return part(table, max(row - 1, 0), max(column - 1, 0), 1 if row else height, 1 if column else width)


def wildcard(text: str) -> re.Pattern[str]:
    """Excel's pattern language: `*`, `?`, and `~` before either to mean itself."""
    parts = re.findall(r"~[*?~]|\*+|.", text, re.DOTALL)
    pattern = "".join(".*" if part[0] == "*" else "." if part == "?" else re.escape(part[-1]) for part in parts)
    return re.compile(pattern, re.IGNORECASE | re.DOTALL)


def _exact_position(wanted: Cell, line: Value) -> int | None:
    if isinstance(line, Range) and not (isinstance(wanted, str) and re.search("[*?~]", wanted)):
        key = type(wanted), wanted.lower() if isinstance(wanted, str) else wanted
        positions = line.source.index(line.source.used(line.area)).get(key)
        return positions[0] if positions else None
    cells = enumerate(chain.from_iterable(aligned_rows(line)[0][0]))
    if isinstance(wanted, str):
        matches = wildcard(wanted).fullmatch
        return next((i for i, cell in cells if isinstance(cell, str) and matches(cell)), None)
    return next((i for i, cell in cells if cell == wanted and type(cell) is type(wanted)), None)


def _cells(line: Value) -> list[Cell]:
    if isinstance(line, Range):
        return line.source.gather(line.source.used(line.area), list)
    return list(chain.from_iterable(to_rows(line)))


def _sorted_position(wanted: Cell, cells: list[Cell], order: int) -> int | None:
    # Bisect as Excel does, stepping over cells of another type, so that unsorted data gives the same answer too.
    if order < 0 and any(compare(a, b) < 0 for a, b in pairwise(c for c in cells if type(c) is type(wanted))):
        raise unsure("MATCH")  # Excel does not bisect a falling list, and this one does not fall
    low, high, found = 0, len(cells) - 1, None
    while low <= high:
        middle = (low + high) // 2
        probe = next((i for i in range(middle, high + 1) if type(cells[i]) is type(wanted)), None)
        if probe is None or compare(cells[probe], wanted) == order:
            high = middle - 1
            continue
        found, low = probe, probe + 1
        if compare(cells[probe], wanted) == 0:
            while order > 0 and found < high and cells[found + 1] == cells[found]:
                found += 1
            break
    return found


def _position(wanted: Cell, line: Value, order: int) -> int:
    checked(wanted)
    if min(shape(_table(line))) > 1:
        raise failure("#N/A", "the range to search must be one row or one column")
    found = _sorted_position(wanted, _cells(line), order) if order else _exact_position(wanted, line)
    if found is None or wanted is None:
        raise failure("#N/A", "{text!r} is not in the range searched", text=to_text(wanted))
    return found


@builtin("MATCH", "VRv")
def _match(wanted: Cell, line: Value, kind: Cell = 1.0) -> float:
    return _position(wanted, line, compare(to_number(kind), 0.0)) + 1.0


def _look_up(down: bool, wanted: Cell, table: Value, index: Cell, is_sorted: Cell = True) -> Cell:
    height, width = shape(_table(table))
    offset = to_whole(index) - 1
    keys = part(table, 0, 0, height if down else 1, 1 if down else width)
    found = _position(wanted, keys, int(to_logical(is_sorted)))
    if not 0 <= offset < (width if down else height):
        raise failure(
            "#VALUE!" if offset < 0 else "#REF!",
            _("the table has no column {number}", number=offset + 1)
            if down
            else _("the table has no row {number}", number=offset + 1),
        )
    return first_cell(part(table, found, offset, 1, 1) if down else part(table, offset, found, 1, 1))


define("VLOOKUP", "VRVv", lambda *arguments: _look_up(True, *arguments))
define("HLOOKUP", "VRVv", lambda *arguments: _look_up(False, *arguments))


@builtin("LOOKUP", "VAa")
def _lookup(wanted: Cell, keys: Value, results: Value = None) -> Cell:
    height, width = shape(keys)
    if results is None:
        return _look_up(height >= width, wanted, keys, float(min(height, width)))
    found = _position(wanted, part(_table(keys), 0, 0, *((height, 1) if height >= width else (1, width))), 1)
    if min(shape(results)) > 1 or max(shape(results)) <= found:
        raise unsure("LOOKUP")
    return first_cell(_index(results, found + 1.0))


@builtin("OFFSET", "RVVvv")
def _offset(start: Value, down: Cell, right: Cell, height: Cell = None, width: Cell = None) -> Range:
    origin = reference(start)
    moved = origin.part(
        to_whole(down),
        to_whole(right),
        origin.area.height if height is None else to_whole(height),
        origin.area.width if width is None else to_whole(width),
    )
    _unused, top, left, bottom, last = moved.area
    if not (1 <= top <= bottom <= LAST_ROW and 1 <= left <= last <= LAST_COLUMN):
        raise failure("#REF!", "OFFSET leaves the sheet, or has no height or width")
    return moved


@builtin(":", "RR*r")
def _span(*corners: Value) -> Range:
    ranges = [reference(corner) for corner in corners]
    sheets, tops, lefts, bottoms, rights = zip(*(each.area for each in ranges), strict=True)
    if len(set(sheets)) > 1:
        raise failure("#VALUE!", "the two ends of a range are on different sheets")
    return Range(ranges[0].source, Area(sheets[0], min(tops), min(lefts), max(bottoms), max(rights)))


@builtin("TRANSPOSE", "R")
def _transpose(value: Value) -> Rows:
    return [list(column) for column in zip(*to_rows(value), strict=True)]


define("ROWS", "A", lambda value: float(shape(_table(value))[0]))
define("COLUMNS", "A", lambda value: float(shape(_table(value))[1]))
define("ROW", "R", lambda value: [[float(row)] for row in reference(value).area.rows])
define("COLUMN", "R", lambda value: [[float(column) for column in reference(value).area.columns]])
define("ISREF", "R", lambda value: isinstance(value, Range))


@builtin("ISFORMULA", "R")
def _is_formula(value: Value) -> Value:
    source, area = reference(value)
    check_size(area.size)
    formulas = source.sheet.formulas
    return contents([[(row, column) in formulas for column in area.columns] for row in area.rows])


define("HYPERLINK", "Vv", lambda *cells: list(map(checked, cells))[-1])
