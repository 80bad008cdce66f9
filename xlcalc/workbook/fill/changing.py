"""A workbook with other inputs, for one case or for many. A setting takes effect, or it is refused."""

from collections.abc import Iterable, Mapping
from typing import Any

from xlcalc.book import Book, Cases, Settings
from xlcalc.workbook.fill import room
from xlcalc.workbook.fill.settings import applied, readied
from xlcalc.workbook.identity import identify, is_template


def changed(book: Book, settings: Settings) -> Book:
    """`book.changed`, so that an input takes effect for every kind of post, and a table keeps none of its old rows.

    A user's formula in a cell that is set gives way, as it does to typing.
    """
    if not is_template(book):
        return book.changed(settings)
    template = identify(book)[0]
    book, settings = room.fitted(template, book, settings)
    return applied(template, book, settings)


def over(book: Book, columns: Mapping[str, Any]) -> Cases:
    """`book.over`, likewise."""
    return ready_for(book, columns).over(columns)


def ready_for(book: Book, names: Iterable[str]) -> Book:
    """The workbook on which plain `Book.over` sets `names` as `over` does, for whoever runs many tables of cases."""
    return readied(identify(book)[0], book, names) if is_template(book) else book
