"""A formula apart from where it stands, so that one that is filled down a column is read once."""

import re
from functools import cached_property, lru_cache

from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, column_letters, column_number

STRING = r'"[^"]*(?:""[^"]*)*"'
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
QUOTED = r"'(?:[^']|'')*'"
BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_COLUMN = r"\$?[A-Za-z]{1,3}"
_ROW = r"\$?[0-9]{1,7}"
ADDRESS = rf"(?:{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[$?\\])"

_REFERENCES = re.compile(rf"{STRING}|{QUOTED}|{BRACKETS}|(?<![\w.\\?])({ADDRESS})")
COUNTER = "XLCALC_COUNTER"
"""In a Counting pattern, the function that adds to its argument how far the formula has been copied down."""

_PLACE = re.compile(r"(\bINDEX\([a-z]\w*,)([0-9]+)\)")
_IN_TEXT = re.compile(r'^[^"]*(?:"[^"]*"[^"]*)*"[^"]*INDEX\(')
_COORDINATE = re.compile(r"(\$?)([A-Za-z]+|[0-9]+)")


@lru_cache(maxsize=16_384)
def coordinates(address: str) -> list[tuple[bool, bool, int]]:
    """Each column and row in an address, as (is a row, is fixed by `$`, number)."""
    return [
        (part.isdigit(), bool(dollar), int(part) if part.isdigit() else column_number(part))
        for dollar, part in _COORDINATE.findall(address)
    ]


def on_grid(address: str) -> bool:
    """False for a name that only looks like an address, such as `zzz1`."""
    return all(0 < number <= (LAST_ROW if is_row else LAST_COLUMN) for is_row, _, number in coordinates(address))


class Pattern:
    """The formula `text`, written at `row` and `column`."""

    def __init__(self, text: str, row: int, column: int) -> None:
        self.text, self.row, self.column = text, row, column

    @cached_property
    def template(self) -> tuple[str, list[tuple[bool, int]]]:
        """The text with a `%s` for each row and column that moves with it, and how far away each is."""
        offsets: list[tuple[bool, int]] = []

        def coordinate(match: re.Match[str]) -> str:
            if match[1]:
                return match[0]
            is_row = match[2].isdigit()
            offsets.append((is_row, int(match[2]) - self.row if is_row else column_number(match[2]) - self.column))
            return "%s"

        def reference(match: re.Match[str]) -> str:
            return _COORDINATE.sub(coordinate, match[0]) if match[1] and on_grid(match[1]) else match[0]

        return _REFERENCES.sub(reference, self.text.replace("%", "%%")), offsets

    def text_at(self, row: int, column: int, template: str = "") -> str:
        """The formula as copied to another cell. References wrap round the edge of the sheet, as Excel stores them."""
        own, offsets = self.template
        return (template or own) % tuple(
            [
                (row + offset - 1) % LAST_ROW + 1 if is_row else column_letters((column + offset - 1) % LAST_COLUMN + 1)
                for is_row, offset in offsets
            ]
        )


class Counting(Pattern):
    """A pattern in which `INDEX(name,3)` becomes `INDEX(name,4)` in the next row, as down a template's tables."""

    def __init__(self, plain: Pattern) -> None:
        self._plain, self.row, self.column = plain, plain.row, plain.column
        self._places = _PLACE.split(plain.template[0])
        self.text = _PLACE.sub(lambda match: f"{match[1]}{COUNTER}({match[2]}))", plain.text)

    def text_at(self, row: int, column: int, template: str = "") -> str:
        pieces = self._places[:]
        pieces[2::3] = [f"{int(place) + row - self.row})" for place in pieces[2::3]]
        return self._plain.text_at(row, column, "".join(pieces))


class PatternCache:
    """Gives the same Pattern to a formula and its copies down the column."""

    def __init__(self) -> None:
        self._above: dict[int, tuple[bytes, Pattern]] = {}

    def get(self, text: str, row: int, column: int, *, alone: bool = False) -> Pattern:
        """A formula that is `alone` is neither an array nor shared with other cells."""
        letters = text.encode(errors="replace").translate(None, b"0123456789")
        like, pattern = self._above.get(column, (None, None))
        if pattern and like == letters:
            if (alone or type(pattern) is Pattern) and pattern.text_at(row, column) == text:
                return pattern
            if alone and type(pattern) is Pattern and "INDEX(" in text and not _IN_TEXT.search(text):
                pattern = Counting(pattern)
        if not (type(pattern) is Counting and alone and like == letters and pattern.text_at(row, column) == text):
            pattern = Pattern(text, row, column)
        self._above[column] = letters, pattern
        return pattern
