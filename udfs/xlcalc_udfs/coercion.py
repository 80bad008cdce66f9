"""Turn what is in a cell or a range into what a formula takes, or refuse it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from operator import countOf
from typing import Any, ClassVar

import numpy as np

from xlcalc.core import limits
from xlcalc.core.cells import Cell, CellError, Operand
from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.numerals import parse_number
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, all_finite
from xlcalc.core.texts import _

Rows = list[list[Cell]]

_RANGES = (list, tuple, np.ndarray)
_NUMBER, _TEXT = _("a number"), _("text")


class PassedError(InputError):
    """An argument holds a spreadsheet error, which the result repeats."""

    def __init__(self, name: str, error: CellError) -> None:
        super().__init__(_("{name} holds the error {code}", name=name, code=error.code))
        self.code = error.code


def is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def as_rows(name: str, operand: Operand) -> Rows:
    """Any operand as a list of rows of equal length."""
    value: Any = operand.tolist() if isinstance(operand, np.ndarray) else operand
    if not isinstance(value, list | tuple):
        return [[value]]
    rows: Any = value if value and isinstance(value[0], list | tuple) else [value]
    if not rows[0]:
        raise InputError("{name} is an empty range", name=name)
    check_size(name, len(rows) * len(rows[0]))
    if not set(map(type, rows)) <= {list, tuple} or len(set(map(len, rows))) > 1:
        raise InputError("{name} has rows of different lengths", name=name)
    return rows


def check_size(name: str, cells: int) -> None:
    if cells > limits.ARRAY_CELLS:
        raise RangeError(
            "{name} has {cells} cells, and the limit is {limit}", name=name, cells=cells, limit=limits.ARRAY_CELLS
        )


def to_number(name: str, cell: object, *, thousands: bool = False) -> Any:
    if (type(cell) is float and math.isfinite(cell)) or (type(cell) is np.ndarray and cell.dtype.kind == "f"):
        return cell
    _refuse_unusable(name, cell, _NUMBER)
    if isinstance(cell, str):
        try:
            return parse_number(cell, thousands=thousands)
        except InputError as error:
            raise InputError("{name} = {error}", name=name, error=error) from None
    if not isinstance(cell, int | float | np.integer | np.floating):
        raise InputError("{name} = {cell} is not a number", name=name, cell=cell)
    if (isinstance(cell, int) and cell.bit_length() > 1023) or not math.isfinite(cell):
        raise RangeError("{name} = {cell} is not a finite number", name=name, cell=cell)
    return float(cell)


def to_text(name: str, cell: object) -> str:
    if type(cell) is str and (text := cell.strip()):
        return text
    _refuse_unusable(name, cell, _TEXT)
    return f"{cell:.15g}" if isinstance(cell, int | float) else str(cell).strip()


def _refuse_unusable(name: str, cell: object, wanted: str) -> None:
    if isinstance(cell, CellError):
        raise PassedError(name, cell)
    if isinstance(cell, bool | np.bool_):
        raise InputError(
            "{name} = {value} is a logical value, and must be {wanted}",
            name=name,
            value=str(cell).upper(),
            wanted=wanted,
        )
    if is_empty(cell):
        raise InputError("{name} is empty, and must be {wanted}", name=name, wanted=wanted)


def _each(name: str, rows: Rows, convert: Callable[[str, Cell], Any], default: object) -> list[list[Any]]:
    def one(cell: Cell, row: int, column: int) -> object:
        if default is not None and is_empty(cell):
            return default
        return convert(_("{name} (row {row}, column {column} of the range)", name=name, row=row, column=column), cell)

    return [[one(cell, r, c) for c, cell in enumerate(row, 1)] for r, row in enumerate(rows, 1)]


@dataclass(frozen=True)
class Kind:
    """How one argument is read, and its line of help."""

    help: str
    stacks: ClassVar[bool] = False
    """Whether the formula takes an array of numbers here, and works element by element."""
    stacks_whole: ClassVar[bool] = False
    """Whether a cell of this range may hold an array of cases. The result then has them along a third axis."""

    def read(self, name: str, operand: Operand, default: Any) -> Any:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Kind):
    """A number, or a range of them that shapes the result. `thousands` marks a quantity that can pass 1000."""

    thousands: bool = False
    stacks: ClassVar[bool] = True

    def read(self, name: str, operand: Operand, default: Any) -> float | Floats:
        if not isinstance(operand, _RANGES):
            return self._one(name, operand)
        if isinstance(operand, np.ndarray) and operand.dtype.kind in "fiu" and operand.ndim <= 2:
            check_size(name, operand.size)
            # Rows of no cases ask whether a refusal depends on the numbers at all.
            if operand.shape[:1] != (0,) and all_finite(operand):
                return (operand if operand.ndim == 2 else np.atleast_2d(operand)).astype(np.float64, copy=False)
        rows = as_rows(name, operand)
        cells = [cell for (cell,) in rows] if len(rows[0]) == 1 else list(chain.from_iterable(rows))
        all_floats = countOf(map(type, cells), float) == len(cells)
        if all_floats or set(map(type, cells)) <= {float, int}:
            values = np.fromiter(cells, np.float64, len(cells)) if all_floats else np.array(cells)
            if values.dtype.kind in "fi" and np.isfinite(values).all():
                return values.astype(np.float64, copy=False).reshape(len(rows), -1)
        # Cell by cell, so that a refusal can say which.
        return np.array(_each(name, rows, self._one, default), dtype=np.float64)

    def _one(self, name: str, cell: object) -> float:
        return to_number(name, cell, thousands=self.thousands)


@dataclass(frozen=True)
class Single(Number):
    """One number, where a range would make no sense."""

    stacks: ClassVar[bool] = False

    def read(self, name: str, operand: Operand, default: Any) -> float:
        if isinstance(operand, _RANGES):
            raise InputError("{name} must be one cell, not a range", name=name)
        return self._one(name, operand)


@dataclass(frozen=True)
class Raw(Kind):
    """One cell as it is, for a function that reads it under another name."""

    def read(self, name: str, operand: Operand, default: Any) -> Cell:
        if isinstance(operand, _RANGES):
            raise InputError("{name} must be one cell, not a range", name=name)
        return operand


@dataclass(frozen=True)
class RawNumber(Raw):
    """The same for a cell that should hold a number. Over many cases it is an array, which `to_number` lets through."""

    stacks: ClassVar[bool] = True

    def read(self, name: str, operand: Operand, default: Any) -> Any:
        is_numbers = isinstance(operand, np.ndarray) and operand.dtype.kind == "f"
        return operand if is_numbers else super().read(name, operand, default)


@dataclass(frozen=True)
class Text(Kind):
    """Text, or one word of a vocabulary. A range of it shapes the result."""

    options: Options | None = None

    def read(self, name: str, operand: Operand, default: Any) -> Any:
        if isinstance(operand, _RANGES):
            return np.array(_each(name, as_rows(name, operand), self._one, default), dtype=object)
        return self._one(name, operand)

    def _one(self, name: str, cell: object) -> str:
        text = to_text(name, cell)
        return self.options.pick(text, name) if self.options else text


@dataclass(frozen=True)
class Series(Kind):
    """A range taken whole, as a list of numbers. Its empty cells are spare."""

    thousands: bool = False

    def read(self, name: str, operand: Operand, default: Any) -> tuple[float, ...]:
        cells = enumerate(chain.from_iterable(as_rows(name, operand)), 1)
        values = tuple(
            to_number(_("{name} (cell {place})", name=name, place=i), cell, thousands=self.thousands)
            for i, cell in cells
            if not is_empty(cell)
        )
        if not values:
            raise InputError("{name} is empty, and must hold at least one number", name=name)
        return values


@dataclass(frozen=True)
class Table(Kind):
    """A range taken whole, which `parse(name, rows)` turns into the formula's own type."""

    parse: Callable[[str, Rows], Any]
    _last: list[Any] = field(default_factory=list, compare=False, repr=False)

    def read(self, name: str, operand: Operand, default: Any) -> Any:
        # A workbook hands the very same range to one call after another.
        last = self._last[:]
        if last and last[0] is operand and last[1] == (name, operand):
            return last[2]
        rows = as_rows(name, operand)
        for cell in chain.from_iterable(rows):
            if isinstance(cell, CellError):
                raise PassedError(name, cell)
        parsed = self.parse(name, rows)
        if rows is operand:
            self._last[:] = operand, (name, [row[:] for row in rows]), parsed
        return parsed


@dataclass(frozen=True)
class Columns(Kind):
    """A range of numbers, as an array by column, row and case. One that starts with a dash is not in use.

    Columns that are left off from the right hold 0.
    """

    count: int
    stacks_whole: ClassVar[bool] = True

    def read(self, name: str, operand: Operand, default: Any) -> list[Floats] | None:
        rows = as_rows(name, operand)
        if is_dash(rows[0][0]):
            return None
        filled = filled_rows(name, rows, min(len(rows[0]), self.count))
        cells = [[to_number(where, cell) for cell in row] + [0.0] * (self.count - len(row)) for where, row in filled]
        return [np.array(np.broadcast_arrays(*column)).reshape(len(cells), -1) for column in zip(*cells, strict=True)]


def is_dash(cell: object) -> bool:
    return type(cell) is str and cell == "–"


def filled_rows(name: str, rows: Rows, columns: int) -> list[tuple[str, list[Cell]]]:
    """The rows of a table that hold something, each with the words that locate it in a refusal."""
    if len(rows[0]) != columns:
        raise InputError(
            "{name} has {count} columns, and must have {columns}", name=name, count=len(rows[0]), columns=columns
        )
    filled: list[tuple[str, list[Cell]]] = [
        (_("{name} row {row}", name=name, row=i), row) for i, row in enumerate(rows, 1) if not all(map(is_empty, row))
    ]
    if not filled:
        raise InputError("{name} is empty, and must hold at least one row", name=name)
    return filled
