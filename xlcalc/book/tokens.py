"""The words of a formula, without the marks that spreadsheet programs add when they save it."""

import re
from functools import lru_cache
from typing import NamedTuple

from xlcalc.book.patterns import ADDRESS, BRACKETS, NUMBER, QUOTED, STRING, on_grid

_WORD = r"(?:[^\W\d]|\\)[\w.\\?]*"
_SHEET = rf"(?:{QUOTED}|\[[^\]]*\][\w.]*|(?!{ADDRESS}:)[\w.]+:[\w.]+|[\w.]+|\#REF)!"
_TOKEN = re.compile(
    rf"""[(),*/=&+\-\x01-\x04]
    |(?P<space>\s+)
    |(?P<text>{STRING})
    |(?P<sheet>{_SHEET}(?=[\w$\\\#]))?
     (?:(?P<function>{_WORD})\(
       |(?P<error>(?i:\#(?:N/A|DIV/0!|NAME\?|GETTING_DATA|[A-Z]+!)))
       |(?P<address>{ADDRESS})
       |(?P<table>(?:{_WORD})?{BRACKETS})
       |(?P<name>{_WORD}))
    |(?P<number>{NUMBER})
    |(?P<sign><>|<=|>=|.)""",
    re.VERBOSE | re.DOTALL,
)
# A LibreOffice add-in's functions may be saved under their programmatic name, such as ORG.XLCALC.FUNCTIONS.WIND_CE.
_PREFIX = re.compile(r"^(?:_xl(?:fn|ws|udf|l|pm)\.|_xldudf_|(?:\w+\.)*xlcalc\w*\.(?:\w+\.)*)+", re.IGNORECASE)
_LITE = re.compile(rf'{STRING}|\bIF\(ISBLANK\(([^()"]+)\),"",\1\)|\blite[0-9]+\.([\w.]+)|\blite\.(\w+)')


class Token(NamedTuple):
    """`kind` is a group of the pattern above. `sheet` is what stood before a `!`, without quotes."""

    kind: str
    text: str
    sheet: str = ""


_SIGNS = {sign: Token("sign", sign) for sign in "(),*/=&+-<>\x01\x02\x03\x04"}


def tokenize(formula: str) -> list[Token]:
    return [_SIGNS.get(match[0]) or _token(match) for match in _TOKEN.finditer(formula)]


def _token(match: re.Match[str]) -> Token:
    kind = match.lastgroup or ""
    text, sheet = match[kind], (match["sheet"] or "").removesuffix("!")
    if sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    if kind == "function":
        text, sheet = _PREFIX.sub("", text).upper(), ""
    elif kind == "address" and not on_grid(text):
        kind = "name"
    elif kind == "name":
        text = text.removeprefix("_xlpm.")
    if sheet.upper() == "#REF":
        kind, text, sheet = "error", "#REF!", ""
    return Token(kind, text, "" if sheet == "[0]" else sheet)


@lru_cache(maxsize=256)
def plain_formula(formula: str) -> str:
    """`formula` without add-in paths and `_xlfn.` before its functions."""

    def plain(match: re.Match[str]) -> str:
        return f"{_PREFIX.sub('', match['function'])}(" if match["function"] else match[0]

    formula = without_lite(formula)
    return _TOKEN.sub(plain, formula) if "!" in formula or "xl" in formula.lower() else formula


def without_lite(formula: str) -> str:
    """`formula` without the wrappers that keep an empty cell empty on its way to xlwings Lite."""
    if "ISBLANK" not in formula and "lite" not in formula:
        return formula

    def bare(match: re.Match[str]) -> str:
        return match[2].replace("_", "$").replace(".", ":") if match[2] else match[1] or match[3] or match[0]

    return _LITE.sub(bare, formula)


def same_formula(a: str, b: str) -> bool:
    """Whether two formulas differ only by what saving in another program changes."""
    return a == b or _essence(a) == _essence(b)


def _essence(formula: str) -> list[tuple[str, str | float, str]]:
    words: list[tuple[str, str | float, str]] = []
    formula = without_lite(formula.strip())
    if formula.startswith("{="):
        formula = formula[1:-1]
    for kind, text, sheet in tokenize(formula.removeprefix("=")):
        if kind == "number":
            words.append((kind, float(f"{float(text):.15g}"), ""))
        elif text == ")" and words and words[-1][0] == "function" and words[-1][1] in ("TRUE", "FALSE"):
            words[-1] = ("name", words[-1][1], "")
        elif kind != "space":
            words.append((kind, text if kind == "text" else text.upper(), sheet.lower()))
    return words
