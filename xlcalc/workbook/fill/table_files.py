"""The rows for one of a template's tables, from a CSV file or a workbook."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from xlcalc import tables
from xlcalc.book import Book
from xlcalc.book.reader import Contents
from xlcalc.core.cells import Catalogue, Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file
from xlcalc.core.options import fold
from xlcalc.ooxml.package import is_workbook
from xlcalc.workbook import library, loading
from xlcalc.workbook.declare import Bounds, Column
from xlcalc.workbook.declare.review import TYPED_OVER
from xlcalc.workbook.declare.text import LANGUAGES, plain, say
from xlcalc.workbook.judge import reading

# What casts doubt on the results that a workbook of load tests hands on, and not only on its own zones.
_OF_RESULTS = ("doubtful-", "pile-unknown", "row-unread", "example-values", *TYPED_OVER)


def rows_in(path: Path, name: str, catalogue: Catalogue) -> list[list[Cell]]:
    """One of our workbooks gives its own range of that name. Any other file is a table, read by its headers."""
    data = read_file(path)
    if is_workbook(data) and "xlcalc_template" in (package := Contents(data, str(path)).package).text(package.main):
        return _filled_rows(loading.load(path, catalogue), name)
    columns = _for_reading(_members(name))
    table = tables.read_table(path, columns, headless=lambda rows: _by_position(columns, rows))
    if table.ignored:
        raise InputError(
            "{file}: the column {header!r} is not one of {name}. Remove it, or head it with one of: {names}",
            file=path,
            header=table.ignored[0],
            name=name,
            names=", ".join(column.key for column in columns),
        )
    cells = [
        [text or None for text in table.texts[column.key]]
        if column.text
        else [None if math.isnan(number) else number for number in table.numbers[column.key].tolist()]
        for column in columns
    ]
    if not len(table):
        raise InputError("{file} has no rows for {name}", file=path, name=name)
    return [list(row) for row in zip(*cells, strict=True)]


def _filled_rows(book: Book, name: str) -> list[list[Cell]]:
    if fault := next((fault for fault in book.errors if fault.root and not fault.beyond), None):
        raise InputError("{file} is in error, so nothing is taken from it: {fault}", file=book.label, fault=fault.text)
    computed = any(formula for row in book.formulas(name) for formula in row)
    for gap in reading.outcome(book).gaps if computed else ():
        if gap.code.startswith(_OF_RESULTS):
            said = {"file": book.label, "name": name, "message": gap.message, "code": gap.code}
            raise InputError("{file} has an open point, so {name} is not taken from it: {message} ({code})", **said)
    rows = [row for row in book.rows(name) if any(cell not in (None, "") for cell in row)]
    if not rows or any(isinstance(cell, CellError) for row in rows for cell in row):
        raise InputError("{file} has no rows for {name}", file=book.label, name=name)
    return rows


def _members(name: str) -> Sequence[Column]:
    for table in (table for each in library.NAMES for table in library.template(each).tables):
        if name in table.groups:
            return table.members(name)
        if found := [column for column in table.inputs if column.name == name]:
            return found
    raise InputError("{name} is not a table of a template, so it cannot be read from a file", name=name)


def _for_reading(members: Sequence[Column]) -> list[tables.Column]:
    """A column is headed by its defined name, with or without its table's prefix, or by its label or symbol."""

    def spellings(column: Column) -> dict[str, str]:
        words = [column.name.partition("_")[2], *(plain(say(column.label, each)) for each in LANGUAGES)]
        return {fold(word): word for word in (*words, plain(column.symbol)) if word}

    uses = Counter(key for column in members for key in spellings(column))
    return [
        tables.Column(
            column.name,
            tuple(word for key, word in spellings(column).items() if uses[key] == 1),
            text=not isinstance(column.valid, Bounds),
            unit=column.unit,
            within=(column.valid.least, column.valid.most) if isinstance(column.valid, Bounds) else None,
        )
        for column in members
    ]


def _by_position(columns: Sequence[tables.Column], rows: Sequence[Sequence[object]]) -> list[tuple[str, str]]:
    """A file with no header is taken as if it were pasted."""
    width = max(map(len, rows), default=0)
    return [(column.key, str(place)) for place, column in enumerate(columns[:width], 1)]
