"""Numbers that people typed as text, with a decimal point or a decimal comma."""

import math
import re
from typing import Literal

from xlcalc.core.errors import InputError

DecimalMark = Literal[".", ","]

_SPACES = "[ \u00a0\u202f\u2009'’]"
_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:(?:[{thousands}][0-9]{{3}})+|(?:{_SPACES}[0-9]{{3}})+)"
    return re.compile(
        rf"[+-]?(?:{grouped}(?:[{decimal}][0-9]*)?|(?:[0-9]+(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){_EXPONENT})"
    )


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def readings(text: str) -> dict[DecimalMark, float]:
    """What `text` means under each decimal mark that can read it: none, one, or both."""
    text = text.strip().replace("−", "-")
    found: dict[DecimalMark, float] = {}
    for mark, pattern in _PATTERNS.items():
        if pattern.fullmatch(text):
            number = float(re.sub(rf"[^0-9eE+\-{mark}]", "", text).replace(mark, "."))
            if math.isfinite(number):
                found[mark] = number
    return found


def parse_number(text: str, *, thousands: bool = True) -> float:
    """The number that `text` spells.

    `1.500` and `1,500` read two ways. They are refused where the quantity can run to `thousands`,
    and are one and a half where it cannot.
    """
    values = sorted(set(readings(text).values()), key=abs)
    if not values:
        raise InputError("{text!r} is not a number", text=text)
    if len(values) > 1 and thousands:
        raise InputError(
            "{text!r} is ambiguous: it can be {small:g} or {large:g}; write {large:g} or {typed}0",
            text=text,
            small=values[0],
            large=values[1],
            typed=text.strip(),
        )
    return values[0]
