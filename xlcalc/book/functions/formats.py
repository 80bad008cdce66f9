"""A number as TEXT writes it, for the ordinary formats, as an English Excel reads them."""

import decimal
import re

from xlcalc.book.functions.dates import day_of, seconds_of
from xlcalc.book.functions.scalars import rounded
from xlcalc.book.values import RefusalError, refusal

_LITERAL = r'(?:"[^"]*"|\\.|[ $€°()+\-:])*'
_NUMBER = re.compile(
    rf"(?P<before>{_LITERAL})(?:(?P<whole>#,##0|#,###|#*0*)(?:(?P<point>\.)(?P<fixed>0*)(?P<spare>#*))?"
    rf"(?:(?P<e>[Ee])(?P<sign>[+-])(?P<power>0+))?(?P<after>{_LITERAL}(?P<percent>%)?{_LITERAL}))"
)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_MOMENT = re.compile(r"yyyy|yy|mm?|dd?|hh?|ss?|[ /.:-]", re.IGNORECASE)


def formatted(number: float, pattern: str) -> str:
    parts = _MOMENT.findall(pattern)
    if "".join(parts) == pattern and re.search("[a-zA-Z]", pattern) and not re.search(r"(?i)(\w)\1\1(?<!yyy)", pattern):
        return _moment(number, [part.lower() for part in parts])
    sections, start = [], 0
    while start <= len(pattern) and (found := _SECTION.match(pattern, start)):
        sections.append(found[0])
        start = found.end() + 1
    place = 1 if number < 0 and sections[1:] else 2 if number == 0 and sections[2:] else 0
    match = _NUMBER.fullmatch(sections[place])
    if not match or not all(map(_NUMBER.fullmatch, sections)):
        raise _unknown(pattern)
    digits = _digits(abs(number), match, pattern)
    if number < 0 and digits and not re.search("[1-9]", digits) and place:
        raise _unknown(pattern)  # the programs differ on which section takes a number that rounds to zero
    minus = "-" if number < 0 and not place and re.search("[1-9]", digits) else ""
    return minus + _shown(match["before"]) + digits + _shown(match["after"])


def _unknown(pattern: str) -> RefusalError:
    return refusal("#VALUE!", "xlcalc does not compute TEXT with the format {pattern!r}", pattern=pattern)


def _shown(literal: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda match: match[1] or match[2] or "", literal)


def _digits(size: float, match: re.Match[str], pattern: str) -> str:
    whole, fixed, spare = match["whole"], match["fixed"] or "", match["spare"] or ""
    if not (whole or fixed or spare):
        if match["point"] or match["e"]:
            raise _unknown(pattern)
        return ""
    exact, decimals, power = decimal.Decimal(f"{size:.15g}"), len(fixed + spare), ""
    exact = exact.scaleb(2) if match["percent"] else exact
    if match["e"]:
        if whole != "0":
            raise _unknown(pattern)
        exponent = exact.adjusted() if exact else 0
        exponent += rounded(exact.scaleb(-exponent), decimals) >= 10
        sign = "-" if exponent < 0 else "+" * (match["sign"] == "+")
        exact, power = exact.scaleb(-exponent), f"{match['e']}{sign}{abs(exponent):0{len(match['power'])}}"
    units, _point, fraction = f"{rounded(exact, decimals):{',' * (',' in whole)}f}".partition(".")
    fraction = fraction.rstrip("0").ljust(len(fixed), "0")
    return units.lstrip("0").rjust(whole.count("0"), "0") + (match["point"] or "") + fraction + power


def _moment(number: float, parts: list[str]) -> str:
    seconds, letters = seconds_of(number), [part[0] for part in parts if part.isalpha()]
    clock = {"h": seconds // 3600, "s": seconds % 60}
    pieces, place = [], 0
    for part in parts:
        if not part.isalpha():
            pieces.append(part)
            continue
        # An m after hours or before seconds is the minute.
        is_minute = part[0] == "m" and (letters[place - 1 : place] == ["h"] or letters[place + 1 : place + 2] == ["s"])
        if is_minute or part[0] in clock:
            value = seconds // 60 % 60 if is_minute else clock[part[0]]
        else:
            day = day_of(number)
            value = {"y": day.year % 10 ** len(part), "m": day.month, "d": day.day}[part[0]]
        pieces.append(f"{value:0{len(part)}}")
        place += 1
    return "".join(pieces)
