"""A workbook of an earlier format, with what the user made told from what the template did."""

import math
import re
from contextlib import suppress
from functools import cached_property

from xlcalc.book import Area, Book
from xlcalc.book.reader import Sheet
from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.texts import say
from xlcalc.ooxml.address import Position
from xlcalc.workbook.declare import KIND, NOT_APPLICABLE
from xlcalc.workbook.identity import as_text, kind_names
from xlcalc.workbook.upgrade.fingerprints import Fingerprint, formula_mark, mark, row_marks
from xlcalc.workbook.write.page import LISTS_TAB


class Earlier:
    """`areas` has the template's names, and `sheets` its sheets."""

    def __init__(self, book: Book, known: Fingerprint, language: str) -> None:
        self.book, self.known, self.language = book, known, language
        self.workbook = book.engine.workbook
        self.areas = {name: book.names[name] for name in sorted(known.names) if name in book.names}
        ours = {area.sheet for area in self.areas.values()} | {say(LISTS_TAB, language)}
        self.sheets = [name for name in book.sheets if name in ours]

    def sheet(self, name: str) -> Sheet:
        return self.workbook.sheets[name.lower()]

    def filled(self, name: str) -> list[int]:
        """The rows of a name, from 0, that hold a value or a formula."""
        area = self.areas[name]
        sheet, places = self.sheet(area.sheet), ((row, area.first_column) for row in area.rows)
        return [offset for offset, place in enumerate(places) if place in sheet.constants or place in sheet.formulas]

    @cached_property
    def edited(self) -> dict[str, list[int]]:
        """The computed cells and columns whose formulas are no longer the template's, each with those rows."""
        found = {}
        for name in filter(self.areas.__contains__, self.known.computed):
            marks = row_marks(self.book, name) or {0: ""}
            if rows := [
                row for row, each in marks.items() if each not in self.known.marks and not self._added(name, row)
            ]:
                found[name] = rows[:1] if name.endswith("_array") else rows
        return found

    def _added(self, name: str, offset: int) -> bool:
        """Whether a row is as the template's first but for its own number, as those of a lengthened table are."""
        area = self.areas[name]
        formula = self.sheet(area.sheet).formulas.get((row := area.first_row + offset, area.first_column))
        first = re.sub(rf"(?<![\w.$]){offset + 1}(?![\w.])", "1", formula.text) if formula and offset else ""
        return bool(first) and formula_mark(first, name, row) in self.known.marks

    @cached_property
    def strays(self) -> dict[str, set[Position]]:
        """By sheet of the template, the cells that the user filled outside its named ones."""
        found = {}
        for name in self.sheets:
            sheet = self.sheet(name)
            marks = {place: mark(cell) for place, cell in sheet.constants.items()}
            marks |= {place: formula_mark(formula.text) for place, formula in sheet.formulas.items()}
            named = {place for area in self.areas.values() if area.sheet == name for place in area.positions()}
            found[name] = {place for place in marks.keys() - named if marks[place] not in self.known.marks}
        return found

    def take_in_rows(self, names: list[str]) -> list[Area]:
        """Stretch columns over the rows that were inserted just above or below them, and tell which tables grew."""
        tables: dict[tuple[str, int, int], list[str]] = {}
        for name in names:  # what is now one table may have been several
            area = self.areas[name]
            tables.setdefault((area.sheet, area.first_row, area.last_row), []).append(name)
        return [self.areas[columns[0]] for columns in tables.values() if self._stretch(columns)]

    def _stretch(self, names: list[str]) -> bool:
        first = self.areas[names[0]]
        columns, strays = [self.areas[name].first_column for name in names], self.strays[first.sheet]

        def reach(row: int, step: int) -> int:
            while any(
                (row + step, column) in strays and self._is_value(first, row + step, column) for column in columns
            ):
                row += step
            return row

        top, bottom = reach(first.first_row, -1), reach(first.last_row, 1)
        for name in names:
            self.areas[name] = self.areas[name]._replace(first_row=top, last_row=bottom)
            strays -= set(self.areas[name].positions())
        return (top, bottom) != (first.first_row, first.last_row)

    def _is_value(self, table: Area, row: int, column: int) -> bool:
        """A lone remark beside a table, or a total under it, is no row of it."""
        return isinstance(self.sheet(table.sheet).constants.get((row, column)), float)


def utilisations(book: Book) -> dict[str, tuple[str, Cell]]:
    """By id, the label and utilisation in each row of a summary of any format, for the kind of post that is worst."""
    columns, kinds = ("check_ids", "check_labels", "check_utilisations"), [book]
    if not set(columns) <= book.names.keys():
        return {}
    with suppress(InputError):  # a formula may choose the kind
        kinds += [book.changed({KIND: name}) for name in kind_names(book)]
    rows = [row for kind in kinds for row in zip(*map(kind.rows, columns), strict=False)]
    found: dict[str, tuple[str, Cell]] = {}
    for (key, *_keys), (label, *_labels), (used, *_useds) in rows:
        if used not in (None, "", NOT_APPLICABLE):
            name = as_text(key or label)
            found[name] = max(found.get(name, ("", -1.0)), (as_text(label), used), key=_severity)
    return found


def _severity(check: tuple[str, Cell]) -> float:
    return check[1] if isinstance(check[1], float) else math.inf
