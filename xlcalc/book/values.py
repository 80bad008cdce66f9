"""The values that formulas pass round, and Excel's rules for converting and comparing them."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

from xlcalc.book.many import Choice, DivergenceError, Many
from xlcalc.book.reader import Sheet
from xlcalc.core import limits
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number
from xlcalc.core.texts import _, message
from xlcalc.ooxml.address import Area

Rows: TypeAlias = list[list[Cell]]
Item = TypeVar("Item")

SOUND = frozenset({float, str, bool})
"""The types of a computed cell that is no error."""

LONG = 4096
"""In an array of more rows than this, a run of equal rows at the end is one list, and is computed once."""


class Source(Protocol):
    """A sheet under calculation."""

    name: str
    sheet: Sheet

    def cell(self, row: int, column: int) -> Cell: ...
    def rows(self, area: Area) -> Rows: ...

    def used(self, area: Area) -> Area:
        """`area` without what lies past the sheet's last filled row and column."""

    def gather(self, area: Area, pick: Callable[[Iterable[Cell]], list[Item]]) -> list[Item]:
        """What `pick` keeps of the cells, row by row."""

    def unsound(self, area: Area) -> list[Any]: ...

    def index(self, area: Area) -> Mapping[tuple[type, Cell], list[int]]:
        """Where each value is, counting row by row. A key is a type and a value, with text in lower case."""


class Range(NamedTuple):
    """A reference. Its cells are computed only when they are read."""

    source: Source
    area: Area

    def part(self, top: int, left: int, height: int, width: int) -> "Range":
        """The range that starts `top` rows and `left` columns from this one's first cell."""
        row, column = self.area.first_row + top, self.area.first_column + left
        return Range(self.source, Area(self.area.sheet, row, column, row + height - 1, column + width - 1))


Value: TypeAlias = Cell | Rows | Range


@dataclass(frozen=True)
class TracedError(CellError):
    """An error that stands in a cell, with the cell where it started. IFERROR cannot hide a `final` one."""

    origin: Area | None = None
    final: bool = False


class FailureError(Exception):
    """Ends a function or an operator with an error value."""

    def __init__(self, error: CellError) -> None:
        self.error = error


class RefusalError(Exception):
    """Ends the whole formula: xlcalc cannot know what a spreadsheet program would give."""

    def __init__(self, error: CellError) -> None:
        self.error = error


def failure(code: str, reason: str, /, **values: object) -> FailureError:
    return FailureError(CellError(code, _(reason, **values)))


def refusal(code: str, reason: str, /, **values: object) -> RefusalError:
    return RefusalError(CellError(code, _(reason, **values)))


def unsure(name: str) -> RefusalError:
    return refusal("#VALUE!", "xlcalc cannot be sure of Excel's {name} with these arguments", name=name)


PAST_THE_END = CellError("#N/A", _("the array has no value for this cell: the ranges differ in size"))


def checked(cell: Cell) -> float | str | bool | None:
    if type(cell) is float or cell is None:
        return cell
    if isinstance(cell, CellError):
        raise FailureError(cell)
    if isinstance(cell, Many):
        raise DivergenceError
    return cell


def to_number(cell: Cell) -> float:
    if type(cell) is float:
        return cell
    if isinstance(cell, str):
        try:
            return parse_number(cell[:-1]) / 100 if cell.endswith("%") else parse_number(cell)
        except InputError as error:
            raise failure("#VALUE!", message(error)) from None
    return float(checked(cell) or 0)


def not_logical(cell: Cell) -> Cell:
    """For the few functions that take no TRUE for 1."""
    if isinstance(cell, bool):
        raise failure("#VALUE!", "a logical value is not a number here")
    return cell


def to_whole(cell: Cell) -> int:
    return int(to_number(cell))


def to_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        text = f"{cell + 0.0:.15G}"
        if "E" not in text:
            return text
        # Excel writes the digits out while they fit in 20 characters.
        digits, _mark, exponent = text.lstrip("-").replace(".", "").partition("E")
        power = int(exponent)
        spelled = digits.ljust(power + 1, "0") if power > 0 else f"0.{'0' * (-power - 1)}{digits}"
        return "-" * (cell < 0) + spelled if len(spelled) <= 20 else text
    return str(checked(cell) or "")


def to_logical(cell: Cell) -> bool:
    if isinstance(cell, str):
        if cell.upper() not in ("TRUE", "FALSE"):
            raise failure("#VALUE!", "{cell!r} is neither true nor false", cell=cell)
        return cell.upper() == "TRUE"
    return bool(checked(cell))


def finite(number: float) -> float:
    if not math.isfinite(number):
        raise failure("#NUM!", "the result is too large")
    return number


def short_enough(text: str) -> str:
    if len(text) > limits.CELL_TEXT:
        raise failure(
            "#VALUE!", "the text is longer than the {limit} characters that a cell holds", limit=limits.CELL_TEXT
        )
    return text


_RANKS: dict[type, int] = {float: 0, str: 1, bool: 2}


def compare(left: Cell, right: Cell) -> int:
    """-1, 0 or 1. Numbers come before text, and text before logical values; numbers have 15 digits."""
    if type(left) is type(right) is str:
        left, right = left.lower(), right.lower()
        return (left > right) - (left < right)
    a: Any = checked(left)
    b: Any = checked(right)
    if a is None:
        a = 0.0 if b is None else type(b)()
    if b is None:
        b = type(a)()
    if type(a) is not type(b):
        a, b = _RANKS[type(a)], _RANKS[type(b)]
    elif type(a) is float and a != b and abs(a - b) < 1e-14 * abs(a) and f"{a:.14e}" == f"{b:.14e}":
        return 0
    return int(a > b) - int(a < b)


def check_size(cells: int) -> None:
    if cells > limits.ARRAY_CELLS:
        raise refusal(
            "#NUM!", "the array has {cells} cells, and the limit is {limit}", cells=cells, limit=limits.ARRAY_CELLS
        )


def shape(value: Value) -> tuple[int, int]:
    if isinstance(value, Range):
        return value.area.height, value.area.width
    return (len(value), len(value[0])) if isinstance(value, list) else (1, 1)


def to_rows(value: Value) -> Rows:
    if isinstance(value, Range):
        return value.source.rows(value.area)
    return value if isinstance(value, list) else [[value]]


def used_rows(value: Value) -> Rows:
    """As `to_rows`, but a range stops where its sheet does, which makes `A:A` cheap."""
    return value.source.rows(value.source.used(value.area)) if isinstance(value, Range) else to_rows(value)


def _varied_height(value: Value) -> int:
    """How many rows it takes to reach the one that repeats to the end, as the empty one does under a whole column."""
    height = shape(value)[0]
    if height <= LONG:
        return height
    if isinstance(value, Range):
        return min(value.source.used(value.area).height + 1, height)
    rows = to_rows(value)
    return bisect_left(rows, True, key=lambda row: row is rows[-1]) + 1 if rows[-2] is rows[-1] else height


def aligned_rows(*values: Value) -> tuple[list[Rows], int]:
    """The rows of `values`, cut short together where all only repeat their last, and how many were cut."""
    heights = {shape(value)[0] for value in values} - {1}
    if len(heights) != 1 or (kept := max(map(_varied_height, values))) in heights:
        return list(map(to_rows, values)), 0
    cut = (v.part(0, 0, min(kept, v.area.height), v.area.width) if isinstance(v, Range) else v for v in values)
    return [to_rows(value)[:kept] for value in cut], heights.pop() - kept


def contents(value: Value) -> Cell | Rows:
    """What a reference holds. An array of one cell is that cell."""
    if isinstance(value, Choice):
        return _of_each(value, contents)
    if isinstance(value, Range):
        area = value.area
        return value.source.cell(area.first_row, area.first_column) if area.size == 1 else value.source.rows(area)
    return value[0][0] if isinstance(value, list) and len(value) == 1 == len(value[0]) else value


def intersection(value: Value, row: int, column: int) -> Cell | Rows:
    """What a reference holds in the formula's own row or column, as a formula that is not an array reads it."""
    if type(value) is float or type(value) is str or type(value) is bool:
        return value
    if isinstance(value, Choice):
        return _of_each(value, lambda option: intersection(option, row, column))
    if not isinstance(value, Range):
        return contents(value)
    _sheet, top, left, bottom, right = area = value.area
    row = top if top == bottom else row
    column = left if left == right else column
    if top <= row <= bottom and left <= column <= right:
        return value.source.cell(row, column)
    return CellError(
        "#VALUE!", _("{area} is a range where one cell is needed; enter the formula as an array formula", area=area)
    )


def _of_each(choice: Choice, read: Callable[[Value], Value]) -> Any:
    try:
        return choice.map(read)
    except RefusalError:  # only the cases that pick that option are refused
        raise DivergenceError from None


def first_cell(value: Value) -> Cell:
    if isinstance(value, Choice):
        return _of_each(value, first_cell)
    if isinstance(value, Range):
        return value.source.cell(value.area.first_row, value.area.first_column)
    return value[0][0] if isinstance(value, list) else value


def stretched(value: Cell | Rows, height: int, width: int) -> Rows:
    """`value` filling a rectangle: a single row or column repeats, and any other shortfall is #N/A."""
    rows = value if isinstance(value, list) else [[value]]
    if len(rows[0]) != width:
        padding: list[Cell] = [PAST_THE_END] * (width - len(rows[0]))
        rows = [row * width if len(row) == 1 else row[:width] + padding for row in rows]
    missing: list[Cell] = [PAST_THE_END] * width
    return rows * height if len(rows) == 1 else rows[:height] + [missing] * (height - len(rows))


def attempt(function: Callable[..., Value], *arguments: Any) -> Value:
    try:
        return function(*arguments)
    except FailureError as failed:
        return failed.error


def each_cell(function: Callable[..., Value], operands: Sequence[Cell | Rows]) -> Rows:
    """`function` applied cell by cell."""
    height, width = map(max, zip(*map(shape, operands), strict=True))
    if height > LONG and (cut := aligned_rows(*operands))[1]:
        rows = each_cell(function, cut[0])
        return rows + rows[-1:] * cut[1]
    check_size(height * width)
    columns = [chain.from_iterable(stretched(operand, height, width)) for operand in operands]
    cells: list[Any] = []
    while len(cells) < height * width:
        try:
            cells.extend(map(function, *columns))
        except FailureError as failed:
            cells.append(failed.error)
    if not {Range, list, Choice}.isdisjoint(map(type, cells)):
        cells = list(map(first_cell, cells))
    return [cells[start : start + width] for start in range(0, len(cells), width)]
