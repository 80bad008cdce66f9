"""Open a workbook for a command or the Python API."""

from pathlib import Path

from xlcalc.book import Book, Settings, recalculate_file
from xlcalc.core.cells import Catalogue
from xlcalc.workbook.fill.changing import changed
from xlcalc.workbook.identity import earlier_format, is_template


def load(path: Path, catalogue: Catalogue, settings: Settings | None = None) -> Book:
    """A workbook recalculated, upgraded in memory if it has an earlier format, and then `changed`."""
    book = recalculate_file(path, catalogue)
    if is_template(book) and earlier_format(book):
        from xlcalc.workbook.upgrade import upgrade  # reading a workbook of today does not need XlsxWriter

        book = upgrade(book, catalogue).book
    return changed(book, settings) if settings else book
