"""Which of a workbook's formulas the user has replaced, and whether that takes effect."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlcalc.book import Book, same_formula
from xlcalc.core.cells import Cell
from xlcalc.ooxml.address import cell_address
from xlcalc.workbook.declare import Table
from xlcalc.workbook.declare.formulas import Formulas, repeat
from xlcalc.workbook.declare.review import Watch, watches
from xlcalc.workbook.declare.template import Template


def edited(book: Book, template: Template, language: str) -> list[str]:
    """The names of the cells and columns whose formulas are no longer the template's."""
    formulas = Formulas(template, language)
    items = [*template.quantities.values(), *template.checks]
    expected = {name: [formula] for item in items for name, formula in formulas.of(item).items()}
    expected |= {name: [formulas.written(formula)] for name, formula in template.switches.items()}

    whole = all(column.name in book.names for table in template.tables for column in table.columns)
    tables = _as_grown(book, template.tables) if whole else []
    places = {name: rows for table in tables for name, rows in _own_rows(book, table).items()}

    def address(name: str, row: int) -> str:
        rows = places[name]
        return cell_address(rows[min(row, len(rows) - 1)], book.names[name].first_column)

    for table in template.tables:
        for column in table.columns:
            if column.computed:
                found = formulas.of_column(column, len(places[column.name]), address) if whole else {column.name: []}
                expected |= found
    names = (name.removesuffix("_array") for name, wanted in expected.items() if not _holds(book, name, wanted))
    return [*dict.fromkeys(names), *_edited_verdict(book, template, language)]


def _edited_verdict(book: Book, template: Template, language: str) -> Iterator[str]:
    """The columns that the verdict is read from, if a row no longer repeats its check or has lost its rule."""

    def by_key(keys: str, name: str) -> list[tuple[Cell, str | None]]:
        known = keys in book.names and name in book.names
        rows = zip(book.rows(keys), book.formulas(name), strict=False) if known else ()
        return [(key, formula) for (key, *_), (formula, *_) in rows]

    repeated = dict(reversed(by_key("check_ids", "check_utilisations")))
    if not all(same_formula(repeated.get(check.id) or "", repeat(check)) for check in template.checks):
        yield "check_utilisations"
    if not _reviews_all(book, template, language):
        yield "review_gaps"


def _reviews_all(book: Book, template: Template, language: str) -> bool:
    """Whether every row of the review that can withhold the verdict still has its formulas."""
    parts, formulas, wanted = ("points", "reasons", "gaps"), Formulas(template, language), watches(template, language)
    if any(f"review_{part}" not in book.names for part in (*parts, "subjects")):
        return False
    rows = [row for row, (subject,) in enumerate(book.rows("review_subjects")) if subject]
    found = {part: book.formulas(f"review_{part}") for part in parts}
    areas = {part: book.area(f"review_{part}") for part in parts}

    def intact(watch: Watch, row: int) -> bool:
        cells = {part: cell_address(area.first_row + row, area.first_column) for part, area in areas.items()}
        own = watch.formulas(formulas, 0, cells.__getitem__)
        return all(same_formula(found[part][row][0] or "", own[part]) for part in parts if part in own)

    return len(rows) == len(wanted) and all(map(intact, wanted, rows))


def frozen_names(book: Book, edited: Sequence[str]) -> list[str]:
    """The cells that carry an input in or the verdict out, where a value has been pasted over the formula."""

    def pasted(name: str) -> bool:
        if name not in book.names:
            return name in edited
        cells = zip(book.formulas(name), book.rows(name), strict=True)
        return any(not formula and (value is not None or name in edited) for (formula, *_), (value, *_) in cells)

    carriers = [
        name for name in edited if name.endswith(("_ok", "_used")) or name.startswith(("utilisation_", "uses_"))
    ]
    lost = [name for name in edited if name == "review_gaps"]
    return [*filter(pasted, ["verdict", "check_utilisations", *carriers]), *lost]


def _as_grown(book: Book, tables: Sequence[Table]) -> list[Table]:
    """Results that list the same things were lengthened together, and none may have lost a row since."""

    def rows(table: Table) -> int:
        alike = [each for each in tables if each.room == table.room and not each.inputs]
        return max(table.rows, *(sum(bool(cell) for (cell,) in book.formulas(each.columns[0].name)) for each in alike))

    return [replace(table, rows=rows(table)) if table.room and not table.inputs else table for table in tables]


def _own_rows(book: Book, table: Table) -> dict[str, list[int]]:
    """For each column, the sheet's rows that have its formulas: a row that the user inserted has none."""
    first = book.names[table.columns[0].name].first_row
    formulas = (book.formulas(column.name) for column in table.columns if column.computed)
    rows = [
        first + offset for offset, cells in enumerate(zip(*formulas, strict=False)) if any(cell for (cell, *_) in cells)
    ]
    grown = len(rows) > table.rows and bool(table.inputs)
    rows = rows if len(rows) == table.rows or grown else list(range(first, first + table.rows))
    return {column.name: rows for column in table.columns}


def _holds(book: Book, name: str, wanted: list[str]) -> bool:
    if name not in book.names:
        return False
    cells = zip(book.formulas(name), book.rows(name), strict=True)
    found = [formula for (formula, *_), (value, *_) in cells if formula or value is not None]
    return len(found) == len(wanted) > 0 and all(a and same_formula(a, b) for a, b in zip(found, wanted, strict=True))
