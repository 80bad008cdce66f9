"""What is remembered of an earlier format: short hashes of its cells, to tell them from the user's own."""

import base64
import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from typing import Any

from xlcalc.book import Book
from xlcalc.book.patterns import coordinates
from xlcalc.book.tokens import plain_formula, tokenize
from xlcalc.core.errors import InputError
from xlcalc.workbook.declare import FINGERPRINT
from xlcalc.workbook.identity import as_text, format_of, made_from

MARK_LETTERS = 5
CARRIES_FINGERPRINT = 3


@dataclass(frozen=True)
class Fingerprint:
    """Its defined names are `typed` in, `computed`, or `other`."""

    typed: list[str]
    computed: list[str]
    other: list[str]
    defaults: Mapping[str, float | str]
    marks: frozenset[str]

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset([*self.typed, *self.computed, *self.other])


def fingerprint(book: Book) -> Fingerprint:
    """The one that a workbook carries. Formats 1 and 2 carried none, so theirs are kept here."""
    if (version := format_of(book)) < CARRIES_FINGERPRINT:
        text = resources.files(__package__).joinpath(f"format-{version}.json").read_text("utf-8")
        return _from_record(json.loads(text)[made_from(book)[0].name])
    try:
        return _from_record(json.loads("".join(as_text(piece) for (piece,) in book.rows(FINGERPRINT))))
    except json.JSONDecodeError:
        raise InputError(
            "{book} has lost the hidden record of its template, so it cannot be upgraded", book=book.label
        ) from None


def _from_record(stored: Mapping[str, Any]) -> Fingerprint:
    marks = frozenset(stored["marks"][at : at + MARK_LETTERS] for at in range(0, len(stored["marks"]), MARK_LETTERS))
    names = {part: stored[part].split() for part in ("typed", "computed", "other")}
    return Fingerprint(**names, defaults=stored["defaults"], marks=marks)


def mark(*words: object) -> str:
    digest = hashlib.sha256(" ".join(" ".join(map(str, words)).split()).encode()).digest()
    return base64.b64encode(digest)[:MARK_LETTERS].decode()


def formula_mark(formula: str, name: str = "", row: int = 0) -> str:
    """The same whichever program saved it, and wherever inserted rows have pushed it. Without a name, anywhere."""

    def words() -> Iterator[str]:
        for kind, text, _sheet in tokenize(plain_formula(formula)):
            if kind == "address":
                yield str([number - row for is_row, _fixed, number in coordinates(text) if is_row and name])
            elif kind == "number":
                yield f"{float(text):.15g}"
            elif kind != "space":
                yield text if kind == "text" else text.upper() + "(" * (kind == "function")

    return mark(name, "".join(words()).replace("TRUE()", "TRUE").replace("FALSE()", "FALSE"))


def row_marks(book: Book, name: str) -> dict[int, str]:
    """The mark of each filled row of a name, from 0. A constant has none."""
    cells = zip(book.names[name].rows, book.formulas(name), book.rows(name), strict=True)
    return {
        offset: formula_mark(formula, name, row) if formula else ""
        for offset, (row, (formula, *_formulas), (value, *_values)) in enumerate(cells)
        if formula or value is not None
    }
