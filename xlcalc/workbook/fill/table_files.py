"""The rows for one of a template's tables, from a CSV file or a workbook."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby
from pathlib import Path
from typing import TypeAlias

import numpy as np

from xlcalc import tables
from xlcalc.book import Book
from xlcalc.book.reader import Contents
from xlcalc.core import ledger
from xlcalc.core.cells import Catalogue, Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file
from xlcalc.core.options import fold
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.ooxml.package import is_workbook
from xlcalc.tables.account import refuse_unread
from xlcalc.tables.headers import Named
from xlcalc.tables.implied_units import family
from xlcalc.workbook import library, loading
from xlcalc.workbook.declare import Bounds, Column, Table
from xlcalc.workbook.declare.review import TYPED_OVER
from xlcalc.workbook.declare.text import LANGUAGES, plain, say
from xlcalc.workbook.fill.readings import steps_of
from xlcalc.workbook.judge import reading

Rows: TypeAlias = list[list[Cell]]
_Series: TypeAlias = dict[str, list[tables.Column]]
"""Numbered columns, such as the loads of a test, by what their names have in common."""

# What casts doubt on the results that a workbook of load tests hands on, and not only on its own zones.
_OF_RESULTS = ("doubtful-", "pile-unknown", "row-unread", "example-values", *TYPED_OVER)


def settings_in(path: Path, name: str, catalogue: Catalogue) -> dict[str, Cell | Rows]:
    """The rows for `name`, and any input that the file's units settle.

    One of our workbooks gives its own range of that name. Any other file is a table, read by its headers.
    """
    data = read_file(path)
    if is_workbook(data) and "xlcalc_template" in (package := Contents(data, str(path)).package).text(package.main):
        return {name: _filled_rows(loading.load(path, catalogue), name)}
    if not (found := table_named(name)):
        raise InputError("{name} is not a table of a template, so it cannot be read from a file", name=name)
    declared, members = found
    columns = _for_reading(declared, members)
    series = {stem: own for stem, group in groupby(columns, lambda c: family(c.key)) if len(own := list(group)) > 1}
    logged = [_for_logger(stem, own[0]) for stem, own in series.items()]
    key = declared.columns[0]
    keys = [tables.Column(key.name, (plain(key.symbol), *_labels(key)), unit="years")] if key.texts else []
    names = ", ".join(
        dict.fromkeys(family(column.key) + "_1, …" * (family(column.key) in series) for column in columns)
    )
    table = tables.read_table(
        path,
        [*keys, *columns, *logged],
        lambda table: refuse_unread(
            table, lambda _header: _("The columns of {name} are: {names}.", name=name, names=names)
        ),
        headless=lambda rows: _by_position(columns, series, rows),
    )
    if series.keys() & table.headers.keys():
        rows = _from_logger(table, columns, series)
    else:
        rows = [list(row) for row in zip(*(_cells(table, column) for column in columns), strict=True)]
    if key.texts and key.name in table.headers:
        rows = _by_key(table, key, rows)
    settings: dict[str, Cell | Rows] = {name: rows}
    if (stated := declared.stated) and any(any(table.units.get(each, ())) for each in stated.units):
        settings[stated.input] = stated.choice
    return settings


def _cells(table: tables.Table, column: tables.Column) -> list[Cell]:
    if column.text:
        return [text or None for text in table.texts[column.key]]
    return [None if math.isnan(number) else float(f"{number:.12g}") for number in table.numbers[column.key].tolist()]


def _by_key(table: tables.Table, key: Column, rows: Rows) -> Rows:
    """Each row goes to the place of its key, such as its return period."""
    given = [f"{number:g}" for number in table.numbers[key.name]]
    known = _("must be one of {keys}", keys=", ".join(key.texts))
    table.report_where([each not in key.texts for each in given], key.name, lambda _index: known)
    table.report_repeats(key.name)
    table.raise_problems()
    placed = dict(zip(given, rows, strict=True))
    return [placed.get(text, [None] * len(rows[0])) for text in key.texts]


def _from_logger(table: tables.Table, columns: Sequence[tables.Column], series: _Series) -> Rows:
    """One reading a row. A row that names no test continues the one above, and a file with no names is one test."""
    if not series.keys() <= table.headers.keys() or any(family(key) != key for key in table.headers):
        raise InputError(
            "{file} must have either numbered steps, or one reading a row under {names}",
            file=table.label,
            names=", ".join(series),
        )
    for stem in series:
        table.report_where(np.isnan(table.numbers[stem]), stem, lambda _index: _("is empty"))
    table.raise_problems()
    words = (_continued(table.texts[column.key]) for column in columns if column.text)
    tests: dict[tuple[str, ...], list[int]] = {}
    for index, names in enumerate(zip(*words, strict=True)):
        tests.setdefault(names, []).append(index)
    rows, most = Rows(), len(next(iter(series.values())))
    for (own, *others), indices in tests.items():
        name, (loads, moved) = own or Path(table.label).stem, (_sizes(table.numbers[stem][indices]) for stem in series)
        try:
            steps = steps_of(loads, moved, most)
        except InputError as error:
            raise InputError("{file}: {problem}", file=f"{table.label} ({name})", problem=error) from None
        if (kept := len(steps[0])) < len(indices):
            ledger.tell(
                _(
                    "{name}: {kept} of its {count} readings were kept, those that end a hold and best follow the "
                    "curve.",
                    name=name,
                    kept=kept,
                    count=len(indices),
                )
            )
        spare = [None] * (most - kept)
        rows.append(
            [name, *(each or None for each in others), *(c for part in steps for c in (*part.tolist(), *spare))]
        )
    return rows


def _continued(cells: list[str]) -> list[str]:
    return [cells[at] for at in accumulate((at * bool(cell) for at, cell in enumerate(cells)), max)]


def _sizes(readings: Floats) -> Floats:
    """A logger may count a pull as negative."""
    return np.abs(readings) if (readings <= 0).all() else readings


def _filled_rows(book: Book, name: str) -> Rows:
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


def table_named(name: str) -> tuple[Table, Sequence[Column]] | None:
    """The table of a template that has this range or column, and the columns that it stands for."""
    for table in (table for each in library.NAMES for table in library.template(each).tables):
        if name in table.groups:
            return table, table.members(name)
        if found := [column for column in table.inputs if column.name == name]:
            return table, found
    return None


def _labels(column: Column) -> list[str]:
    return [plain(say(column.label, each)) for each in LANGUAGES]


def _for_reading(table: Table, members: Sequence[Column]) -> list[tables.Column]:
    """A column is headed by its defined name, with or without its table's prefix, or by its label or symbol."""

    def spellings(column: Column) -> dict[str, str]:
        words = [column.name.partition("_")[2], *_labels(column), plain(column.symbol), *column.headers.split(", ")]
        return {fold(word): word for word in words if word}

    uses, units = (
        Counter(key for column in members for key in spellings(column)),
        table.stated.units if table.stated else {},
    )
    return [
        tables.Column(
            column.name,
            tuple(word for key, word in spellings(column).items() if uses[key] == 1),
            text=not isinstance(column.valid, Bounds),
            unit=units.get(column.name, column.unit),
            within=(column.valid.least, column.valid.most) if isinstance(column.valid, Bounds) else None,
            rare=family(column.name) != column.name,
        )
        for column in members
    ]


def _for_logger(stem: str, first: tables.Column) -> tables.Column:
    return replace(first, key=stem, aliases=[alias.rstrip("1_ ") for alias in first.aliases])


def _by_position(columns: Sequence[tables.Column], series: _Series, rows: Sequence[Sequence[object]]) -> Named:
    """A file with no header is taken as if it were pasted. Its series share its width."""
    width, numbered = max(map(len, rows), default=0), {each.key for own in series.values() for each in own}
    keys = [column.key for column in columns if column.key not in numbered]
    steps = max(width - len(keys), 0) // max(len(series), 1)
    keys += [column.key for own in series.values() for column in own[:steps]]
    return [(key, str(place)) for place, key in enumerate(keys[:width], 1)]
