"""A formula apart from its operands. A template has thousands of formulas, and a fifth as many shapes to compile."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from xlcalc.book.patterns import NUMBER, STRING, coordinates, on_grid
from xlcalc.book.reader import Workbook
from xlcalc.book.syntax import CELL, LITERAL, NEIGHBOUR, RANGE
from xlcalc.book.values import Range, Source

_WORD = re.compile(rf"({STRING}|[0-9.]+[eE][+-][0-9]+|[\w.$:\\?]+\(?)")
_NUMBER, _NEIGHBOUR = re.compile(NUMBER), re.compile("[A-Za-z]{1,3}[0-9]{1,7}")
_STRUCTURE = frozenset("!'[{#")  # among these signs a word may be no operand
_PLACED = ("ROW(", "COLUMN(", "INDIRECT(")


class Shape(NamedTuple):
    """`text` has a mark for each of `operands` but the last, which is the formula's own row and column.

    It is `shared` if it means the same wherever it stands.
    """

    text: str
    operands: list[Any]
    shared: bool


class Shapes(dict[str, tuple[str, Any, bool]]):
    """Takes apart the formulas of one sheet. It holds, for each word met, its mark, operand and `shared`."""

    def __init__(self, workbook: Workbook, sheet: str, source: Callable[[str], Source]) -> None:
        self._workbook, self._sheet, self._source = workbook, sheet, source

    def of(self, formula: str, row: int, column: int) -> Shape:
        pieces = _WORD.split(formula)
        text = "".join(pieces[::2])
        if not pieces[1:] or not _STRUCTURE.isdisjoint(text) or "LET(" in formula.upper():
            return Shape(formula, [(row, column)], False)
        pieces[1::2], operands, shared = zip(*map(self.__getitem__, pieces[1::2]), strict=True)
        return Shape("".join(pieces), [each for each in (*operands, (row, column)) if each is not None], all(shared))

    def __missing__(self, word: str) -> tuple[str, Any, bool]:
        found: tuple[str, Any, bool] = word, None, word in ("TRUE", "FALSE")
        if word[0] == '"':
            found = LITERAL, word[1:-1].replace('""', '"'), True
        elif word[-1] == "(":
            found = word, None, ":" not in word and not word.upper().endswith(_PLACED)
        elif _NUMBER.fullmatch(word) and float(word) < float("inf"):
            found = LITERAL, float(word), True
        elif _NEIGHBOUR.fullmatch(word) and on_grid(word):
            (*_unused, column), (*_unused, row) = coordinates(word)
            found = NEIGHBOUR, (self._source(self._sheet), row, column), True
        elif area := self._workbook.fixed_area(self._sheet, word):
            found = CELL if area.size == 1 else RANGE, Range(self._source(area.sheet), area), True
        self[word] = found
        return found
