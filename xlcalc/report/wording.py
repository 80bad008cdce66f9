"""Texts and numbers as a report in one language prints them."""

import re
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal

from babel.numbers import get_decimal_symbol

from xlcalc.report.document import Span, Text, Tone
from xlcalc.workbook.declare.text import runs, say

NO_BREAK = "\u00a0"

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LAST_SYMBOL = re.compile(r"(.*?)([^\W\d]*′?)", re.DOTALL)
_ANY_SIZE = Context(prec=400, rounding=ROUND_HALF_UP)


def rounded(value: float, decimals: int) -> Decimal:
    """`value` as a spreadsheet rounds it for display: a half goes up, whatever its binary noise."""
    return Decimal(f"{value:.14g}").quantize(Decimal(1).scaleb(-decimals), context=_ANY_SIZE)


def decimals_of(value: float, significant: int = 9) -> int:
    """How many decimals show `value` whole, or else to so many `significant` digits."""
    return max(-int(Decimal(f"{value:.{significant}g}").as_tuple().exponent), 0)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("", text.replace("\t", " ")).strip()


def literal(text: str) -> Text:
    """A user's text, in which nothing has a special meaning."""
    return (Span(_UNPRINTABLE.sub("", text)),) if text else ()


def toned(text: Text, tone: Tone) -> Text:
    return tuple(replace(span, tone=tone) for span in text)


def bold(text: Text) -> Text:
    return tuple(replace(span, bold=True) for span in text)


def joined(separator: str, *texts: Text) -> Text:
    return tuple(span for text in texts if text for span in (Span(separator), *text))[1:]


@dataclass(frozen=True)
class Wording:
    language: str

    def say(self, text: str) -> str:
        return say(text, self.language)

    def prose(self, text: str) -> Text:
        """A text of ours, with its subscripts, and in italics the letters that carry them."""
        spans: list[Span] = []
        for piece, low in runs(self.say(text)):
            if low and spans and (match := _LAST_SYMBOL.fullmatch(spans[-1].text)):
                spans[-1:] = [Span(match[1]), Span(match[2], italic=True)]
            spans.append(Span(piece, subscript=low))
        return tuple(span for span in spans if span.text)

    def symbol(self, symbol: str) -> Text:
        return tuple(Span(piece, subscript=low, italic=not low) for piece, low in runs(self.say(symbol)))

    def number(self, value: float, decimals: int | None = None) -> str:
        digits = rounded(value, decimals_of(value) if decimals is None else decimals)
        grouping = "," if abs(digits) >= 10_000 else ""
        text = f"{digits.copy_abs():{grouping}f}".replace(",", NO_BREAK)
        return "−" * (digits < 0) + text.replace(".", get_decimal_symbol(self.language))

    def with_unit(self, number: str, unit: str) -> str:
        unit = self.say(unit)
        return f"{number}{NO_BREAK}{unit}" if unit and not unit.startswith("°") else number + unit

    def utilisation_decimals(self, value: float) -> int:
        """Three, or as many as keep a failure from reading 1.000."""
        return next((decimals for decimals in range(3, 14) if value <= 1 or rounded(value, decimals) > 1), 14)
