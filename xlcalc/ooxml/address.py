"""Where cells are. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple, TypeAlias

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Position: TypeAlias = tuple[int, int]

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


class Area(NamedTuple):
    """A rectangle of cells on one sheet."""

    sheet: str
    first_row: int
    first_column: int
    last_row: int
    last_column: int

    @property
    def height(self) -> int:
        return self.last_row - self.first_row + 1

    @property
    def width(self) -> int:
        return self.last_column - self.first_column + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def rows(self) -> range:
        return range(self.first_row, self.last_row + 1)

    @property
    def columns(self) -> range:
        return range(self.first_column, self.last_column + 1)

    @property
    def address(self) -> str:
        first = cell_address(self.first_row, self.first_column)
        return first if self.size == 1 else f"{first}:{cell_address(self.last_row, self.last_column)}"

    def positions(self) -> Iterator[Position]:
        return product(self.rows, self.columns)

    def holds(self, row: int, column: int) -> bool:
        return self.first_row <= row <= self.last_row and self.first_column <= column <= self.last_column

    def meets(self, other: "Area") -> bool:
        apart = self[1] > other[3] or other[1] > self[3] or self[2] > other[4] or other[2] > self[4]
        return self.sheet == other.sheet and not apart

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


@cache
def column_letters(number: int) -> str:
    ahead, last = divmod(number - 1, 26)
    return (column_letters(ahead) if ahead > 0 else "") + chr(65 + last)


def cell_address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def parse_area(sheet: str, address: str) -> Area:
    """The area of `B2` or `B2:C9`. Anything else is a ValueError."""
    corners = [_CORNER.fullmatch(corner) for corner in address.split(":")]
    rows = [int(corner[2]) for corner in corners if corner]
    columns = [column_number(corner[1]) for corner in corners if corner]
    if not all(corners) or not 1 <= min(rows) <= max(rows) <= LAST_ROW or max(columns) > LAST_COLUMN:
        raise ValueError(f"{address!r} is not a range of cells")
    return Area(sheet, min(rows), min(columns), max(rows), max(columns))
