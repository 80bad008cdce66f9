"""Recalculate a workbook without a spreadsheet program, read it, and write the values back into it."""

from pathlib import Path

from xlcalc.book import writer
from xlcalc.book.cases import Cases
from xlcalc.book.inputs import Settings, apply_edits, edits_for
from xlcalc.book.reader import Workbook
from xlcalc.book.references import NamedAreas
from xlcalc.book.results import Book, Fault, recalculate
from xlcalc.book.tokens import same_formula
from xlcalc.core.cells import Catalogue
from xlcalc.core.files import read_file
from xlcalc.ooxml.address import Area

__all__ = [
    "Area",
    "Book",
    "Cases",
    "Fault",
    "Settings",
    "blank_cache",
    "recalculate",
    "recalculate_file",
    "same_formula",
]


def recalculate_file(path: Path, catalogue: Catalogue, settings: Settings | None = None) -> Book:
    return recalculate(read_file(path), catalogue, settings, label=str(path))


def blank_cache(data: bytes, settings: Settings | None = None) -> bytes:
    """The file with `settings` and no cached values, so that a spreadsheet program has to compute it."""
    workbook = Workbook(data, "the workbook")
    edits = apply_edits(workbook, edits_for(workbook, NamedAreas(workbook), settings or {}))
    return workbook.package.with_parts(
        writer.calculating_on_opening(workbook.package, True)
        | {
            sheet.part: writer.with_values(sheet, changes)
            for sheet in workbook.sheets.values()
            if (changes := edits[sheet.name] | dict.fromkeys(sheet.formulas))
        }
    )
