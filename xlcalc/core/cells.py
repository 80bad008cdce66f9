"""The contract between worksheet functions and the hosts that call them (Excel, LibreOffice, the headless engine)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value such as #NUM!, with the reason where one is known."""

    code: str
    reason: str = ""

    def __str__(self) -> str:
        return self.code


Cell: TypeAlias = float | str | bool | CellError | None
"""One cell's value. None is an empty cell or an omitted argument."""

Operand: TypeAlias = Cell | list[Cell] | list[list[Cell]] | NDArray[Any]
"""A function's argument: a cell, a range as a list of rows, or an array. A flat list is one row."""

Result: TypeAlias = float | str | CellError | NDArray[Any]
"""A function's result. An array has two dimensions and holds numbers, text or both, never NaN or None."""


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool = False
    default: float | str | None = None
    fields: tuple["Argument", ...] = ()
    """The names that its rows may have, if it is a range of named values."""


class WorksheetFunction(Protocol):
    name: str
    topic: str
    help: str
    example: str
    arguments: tuple[Argument, ...]
    numbers: frozenset[int]
    """The places of the arguments that take an array of numbers, element by element."""
    words: frozenset[int]
    """The same for texts."""
    wholes: frozenset[int]
    """The places of the ranges whose cells may each hold an array of cases. The result has those along a third axis."""

    def evaluate(self, *operands: Operand) -> Result:
        """The result, or a CellError whose reason names the argument, the value and the limit. Never raises."""


Catalogue: TypeAlias = Mapping[str, WorksheetFunction]
