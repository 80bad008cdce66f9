"""Functions of text."""

import decimal
import re

from xlcalc.book.functions.formats import formatted
from xlcalc.book.functions.lookup import wildcard
from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.functions.scalars import rounded
from xlcalc.book.values import checked, failure, refusal, short_enough, to_logical, to_number, to_text, to_whole, unsure
from xlcalc.core.cells import Cell
from xlcalc.core.numerals import readings
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, column_letters

define("CONCATENATE", "V*v", lambda *cells: short_enough("".join(map(to_text, cells))))
define("LEN", "V", lambda cell: float(len(to_text(cell))))
define("UPPER", "V", lambda cell: to_text(cell).upper())
define("LOWER", "V", lambda cell: to_text(cell).lower())
define("PROPER", "V", lambda cell: to_text(cell).title())
define("TRIM", "V", lambda cell: re.sub(" +", " ", to_text(cell)).strip(" "))
define("CLEAN", "V", lambda cell: re.sub("[\x00-\x1f]", "", to_text(cell)))
define("EXACT", "VV", lambda a, b: to_text(a) == to_text(b))


def _count(cell: Cell, least: int = 0) -> int:
    if (number := to_number(cell)) < least:
        raise failure(
            "#VALUE!", "a count or a position of {count:g} must be at least {least}", count=number, least=least
        )
    return int(number)


define("LEFT", "Vv", lambda text, count=1.0: to_text(text)[: _count(count)])
define("RIGHT", "Vv", lambda text, count=1.0: to_text(text)[::-1][: _count(count)][::-1])
define("MID", "VVV", lambda text, start, count: to_text(text)[_count(start, 1) - 1 :][: _count(count)])
define("REPT", "VV", lambda text, count: short_enough(to_text(text) * min(_count(count), 2**15)))


@builtin("REPLACE", "VVVV")
def _replace(text: Cell, start: Cell, count: Cell, new: Cell) -> str:
    whole, first = to_text(text), _count(start, 1) - 1
    return short_enough(whole[:first] + to_text(new) + whole[first + _count(count) :])


@builtin("SUBSTITUTE", "VVVv")
def _substitute(text: Cell, old: Cell, new: Cell, *which: Cell) -> str:
    whole, old, new = to_text(text), to_text(old), to_text(new)
    pieces = whole.split(old) if old else [whole]
    if not which:
        return short_enough(new.join(pieces))
    place = _count(which[0], 1)
    return short_enough(old.join(pieces[:place]) + new + old.join(pieces[place:])) if pieces[place:] else whole


def _find(exact: bool, sought: Cell, text: Cell, start: Cell = 1.0) -> float:
    sought, text, first = to_text(sought), to_text(text), _count(start, 1) - 1
    if not sought or (not exact and "~" in re.sub("~[*?~]", "", sought)):
        raise unsure("FIND" if exact else "SEARCH")
    found = (re.compile(re.escape(sought)) if exact else wildcard(sought)).search(text, min(first, len(text)))
    if not found or first >= len(text):
        raise failure("#VALUE!", "{sought!r} is not in the text", sought=sought)
    return found.start() + 1.0


define("FIND", "VVv", lambda *cells: _find(True, *cells))
define("SEARCH", "VVv", lambda *cells: _find(False, *cells))


def _code(name: str, most: int, cell: Cell) -> float:
    if not (text := to_text(cell)):
        raise failure("#VALUE!", "{name} needs a character", name=name)
    if ord(text[0]) > most:
        raise unsure(name)  # it depends on the computer's code page
    return float(ord(text[0]))


@builtin("UNICHAR", "V")
def _unichar(cell: Cell, most: int = 0x10FFFF) -> str:
    if not 1 <= (code := to_whole(cell)) <= most or 0xD800 <= code <= 0xDFFF:
        raise failure("#VALUE!", "there is no character number {code}", code=code)
    return chr(code)


@builtin("CHAR", "V")
def _char(cell: Cell) -> str:
    if 127 < to_whole(cell) < 256:
        raise unsure("CHAR")
    return _unichar(cell, 255)


define("CODE", "V", lambda cell: _code("CODE", 127, cell))
define("UNICODE", "V", lambda cell: _code("UNICODE", 0x10FFFF, cell))


@builtin("VALUE", "V")
def _value(cell: Cell) -> float:
    if isinstance(cell, str) and re.search(r"\d", cell) and re.search(r"[,/:$€(]|\d-", cell):
        raise refusal("#VALUE!", "what VALUE makes of {text!r} depends on the locale: use NUMBERVALUE", text=cell)
    if isinstance(cell, str) and "." in (found := readings(cell)):
        return found["."]
    return to_number(to_text(cell) if isinstance(cell, bool) else cell)


@builtin("NUMBERVALUE", "Vvv")
def _number_value(cell: Cell, point: Cell = ".", *thousands: Cell) -> float:
    text, point = to_text(cell).replace(" ", ""), to_text(point)
    separator = to_text(thousands[0]) if thousands else ""
    if len(point) != 1 or len(separator) > 1 or not text or (not thousands and set(text) & set(".,") - {point}):
        raise unsure("NUMBERVALUE")
    units, _mark, fraction = text.removesuffix("%").partition(point)
    units = units.replace(separator, "")
    number = readings(f"{units}.{fraction}" if fraction else units).get(".")
    if point == separator or number is None or re.search("[.,]", units + fraction):
        raise failure("#VALUE!", "{text!r} is not a number", text=text)
    return number / 100 if text.endswith("%") else number


@builtin("FIXED", "Vvv")
def _fixed(cell: Cell, decimals: Cell = 2.0, ungrouped: Cell = False) -> str:
    number, places, marks = to_number(cell), to_number(decimals), "," * (not to_logical(ungrouped))
    if places % 1 or abs(places) > 15:
        raise unsure("FIXED")
    shown = rounded(decimal.Decimal(f"{number:.15g}"), int(places))
    return f"{shown or abs(shown):{marks}.{max(int(places), 0)}f}"


@builtin("TEXT", "VV")
def _text(cell: Cell, pattern: Cell) -> str:
    value, pattern = checked(cell), to_text(pattern)
    if pattern == "@" and value is not None:
        return to_text(value)
    if isinstance(value, str | bool):
        if isinstance(value, str) and re.search(r"\d", value):
            raise unsure("TEXT")
        formatted(61.0, pattern)  # a format with a section for text is refused
        return to_text(value)
    return formatted(value or 0.0, pattern)


@builtin("ADDRESS", "VVvvv")
def _address(row: Cell, column: Cell, kind: Cell = None, is_a1: Cell = None, *sheet: Cell) -> str:
    down, across, kind = to_whole(row), to_whole(column), 1 if kind is None else to_whole(kind)
    name = to_text(sheet[0]) if sheet else None
    if (is_a1 is not None and not to_logical(is_a1)) or (sheet and not re.fullmatch(r"[^\W\d][\w ]*", name or "")):
        raise unsure("ADDRESS")
    if not (1 <= down <= LAST_ROW and 1 <= across <= LAST_COLUMN and 1 <= kind <= 4):
        raise failure("#VALUE!", "ADDRESS has no result for its arguments")
    quoted = name and (" " in name or re.fullmatch(r"(?i)[a-z]{1,3}\d+|r\d*c?\d*|c\d*", name))
    start = f"'{name}'!" if quoted else f"{name}!" if name else ""
    return f"{start}{'$' * (kind in (1, 3))}{column_letters(across)}{'$' * (kind < 3)}{down}"
