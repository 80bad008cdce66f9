"""Open a workbook for a command or the Python API."""

from pathlib import Path

from xlcalc.book import Book, Settings, recalculate_file
from xlcalc.cells import Catalogue
from xlcalc.templates.changing import changed


def load(path: Path, catalogue: Catalogue, settings: Settings | None = None) -> Book:
    """A workbook recalculated, and then `changed`."""
    book = recalculate_file(path, catalogue)
    return changed(book, settings) if settings else book
