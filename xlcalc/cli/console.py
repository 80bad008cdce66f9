"""Printing that suits any console."""

import codecs
import io
import sys
import textwrap
import unicodedata
from collections.abc import Sequence
from contextvars import ContextVar
from typing import TextIO

from xlcalc.core.texts import _, say

LANGUAGE = ContextVar("language", default="en")
"""The language of the command that is running."""

_SPELLINGS = {"≤": "<=", "≥": ">=", "−": "-", "–": "-", "√": "sqrt", "′": "'", "→": "->", "×": "x", "·": "*"}


def spell_out_missing_letters() -> None:
    """Print γ as `gamma` on a console that lacks it, such as Windows' cp1252, instead of crashing."""
    codecs.register_error("xlcalc.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="xlcalc.spell")


def said(text: str | BaseException) -> str:
    return say(text, LANGUAGE.get())


def tell(text: str | BaseException = "", file: TextIO | None = None) -> None:
    """Print a line in the user's language."""
    print(said(text), file=file)


def print_warning(code: str, text: str) -> None:
    print_finding(_("Warning"), code, text)


def print_finding(standing: str, code: str, text: str) -> None:
    line = f"{said(standing)} [{code}] {said(text)}"
    print(textwrap.fill(line, 110, subsequent_indent="    ", break_on_hyphens=False))


def print_table(rows: Sequence[Sequence[str]], align: str) -> None:
    """Print rows in columns. `align` has a `<` or a `>` for each."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)).rstrip())


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        word = name.split()[-1].replace("LAMDA", "LAMBDA")
        return word.capitalize() if letter.isupper() else word.lower()
    return _SPELLINGS.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode() or "?"
