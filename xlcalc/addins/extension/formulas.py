"""Read the references and the calls in a formula, as LibreOffice's programming interface spells it."""

from __future__ import annotations

import re
from typing import NamedTuple

_SHEET = r"\$?(?:'(?:[^']|'')*'|\w+)\."
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_CORNER = rf"(?:{_CELL}|\$?[A-Z]{{1,3}}|\$?\d+)"
_TOKEN = re.compile(
    r'(?P<text>"(?:[^"]|"")*")'
    rf"|(?P<reference>(?:{_SHEET})?(?:{_CORNER}:(?:{_SHEET})?{_CORNER}|{_CELL}))(?![\w.(])"
    r"|(?P<number>\d+\.?\d*(?:E[-+]?\d+)?)"
    r"|(?P<call>[\w.]+)\("
    rf"|(?P<name>(?:{_SHEET})?[\w.\\]+)"
    r"|(?P<open>[({\[])|(?P<close>[)}\]])|(?P<separator>;)|(?P<operator>\S)"
)
_CORNER_PARTS = re.compile(rf"({_SHEET})?(\$?)([A-Z]*)(\$?)(\d*)(?::|$)")
_FAR = 1 << 30


class Address(NamedTuple):
    sheet: str
    column: int
    row: int


class Area(NamedTuple):
    first: Address
    last: Address


class Token(NamedTuple):
    kind: str
    text: str
    area: Area | None = None


def tokenize(formula: str, sheet: str, shift: tuple[int, int] = (0, 0)) -> list[Token]:
    """The tokens of a formula on a sheet. Relative references move by `shift` columns and rows, as a name's do."""
    tokens = []
    for match in _TOKEN.finditer(formula):
        kind = match.lastgroup or ""
        text = match.group(kind)
        tokens.append(Token(kind, text, _area(text, sheet, shift) if kind == "reference" else None))
    return tokens


def calls(tokens: list[Token], function: str) -> list[list[list[Token]]]:
    """For each call to the function, the tokens of each of its arguments."""
    starts = [i for i, token in enumerate(tokens) if token.kind == "call" and token.text.upper() == function]
    return [arguments(tokens[start + 1 :]) for start in starts]


def arguments(tokens: list[Token]) -> list[list[Token]]:
    """The arguments that start here and end at the bracket that closes them."""
    found: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.kind in ("call", "open")) - (token.kind == "close")
        if depth < 0:
            break
        if token.kind == "separator" and depth == 0:
            found.append([])
        else:
            found[-1].append(token)
    return found


def split_sheet(name: str) -> tuple[str, str]:
    """`$'My sheet'.depth` as its sheet and its name. The sheet is "" if there is none."""
    match = re.match(_SHEET, name)
    return (_sheet_name(match.group()), name[match.end() :]) if match else ("", name)


def _sheet_name(prefix: str) -> str:
    name = prefix[prefix.startswith("$") : -1]
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


def _area(text: str, sheet: str, shift: tuple[int, int]) -> Area:
    corners: list[Address] = []
    for prefix, fixed_column, letters, fixed_row, digits in _CORNER_PARTS.findall(text)[:-1]:
        sheet = _sheet_name(prefix) if prefix else sheet
        edge = _FAR if corners else 0  # of a whole column or row
        column = _column(letters) + (0 if fixed_column else shift[0]) if letters else edge
        row = int(digits) - 1 + (0 if fixed_row or (fixed_column and not letters) else shift[1]) if digits else edge
        corners.append(Address(sheet, column, row))
    return Area(corners[0], corners[-1])


def _column(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
