"""A workbook with other inputs, for one case or for many."""

from collections.abc import Mapping
from typing import Any

from xlcalc.book import Book, Cases, Settings
from xlcalc.templates.identity import identify, is_template
from xlcalc.templates.settings import applied, clearing


def changed(book: Book, settings: Settings) -> Book:
    """`book.changed`, so that an input takes effect for every kind of post, and a table keeps none of its old rows."""
    return applied(identify(book)[0], book, settings) if is_template(book) else book.changed(settings)


def over(book: Book, columns: Mapping[str, Any]) -> Cases:
    """`book.over`, likewise."""
    emptied = clearing(identify(book)[0], book, columns) if is_template(book) else {}
    return (book.changed(emptied) if emptied else book).over(columns)
