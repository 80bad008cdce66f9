"""Read the verdict, checks and warnings out of a recalculated workbook, through its defined names alone."""

from dataclasses import dataclass

from xlcalc import templates
from xlcalc.book import Book, Fault, same_formula
from xlcalc.book.address import cell_address
from xlcalc.cells import Cell
from xlcalc.errors import InputError
from xlcalc.options import LANGUAGE
from xlcalc.templates.formulas import Formulas
from xlcalc.templates.vocabulary import FORMAT_VERSION, Table, Template


@dataclass(frozen=True)
class Verification:
    """A row of the summary. Its utilisation is text where there is a demand and no resistance."""

    id: str
    label: str
    demand: Cell
    resistance: Cell
    unit: str
    utilisation: Cell
    clause: str

    @property
    def passed(self) -> bool:
        return isinstance(self.utilisation, float) and self.utilisation <= 1


@dataclass(frozen=True)
class Finding:
    """A raised warning. `subject` is the rule's code, or the defined name that it is about."""

    code: str
    message: str
    advice: str
    clause: str
    subject: str


@dataclass(frozen=True)
class Outcome:
    checks: list[Verification]
    warnings: list[Finding]
    errors: list[Fault]

    @property
    def passed(self) -> bool:
        return not self.errors and not self.unloaded and all(check.passed for check in self.checks)

    @property
    def unloaded(self) -> bool:
        """Whether there are checks and none has an action, which proves nothing."""
        return bool(self.checks) and all(check.utilisation == 0 for check in self.checks)


def is_template(book: Book) -> bool:
    return any(name in book.names for name in ("xlcalc_template", "xlcalc_format", "review_codes", "check_ids"))


def identify(book: Book) -> tuple[Template, str]:
    """The template that a workbook was made from, and its language."""
    if not is_template(book):
        raise InputError(f"{book.label} was not made from an xlcalc template: start one with `xlcalc new`")
    version = book.value("xlcalc_format")
    if version not in (FORMAT_VERSION, str(FORMAT_VERSION)):
        shown = f"{version:g}" if isinstance(version, float) else repr(version)
        raise InputError(f"{book.label} has format {shown}, and this xlcalc reads format {FORMAT_VERSION}: upgrade it")
    name = templates.NAME.pick(str(book.value("xlcalc_template")), "xlcalc_template")
    return templates.template(name), LANGUAGE.pick(str(book.value("xlcalc_language")), "xlcalc_language")


def outcome(book: Book) -> Outcome:
    """What a workbook concludes. One that is not from a template has only its errors."""
    if not is_template(book):
        return Outcome([], [], book.errors)
    template, _ = identify(book)
    parts: tuple[str, ...] = ("ids", "labels", "demands", "resistances", "units", "utilisations", "clauses")
    checks = [
        Verification(str(key), _text(label), demand, resistance, _text(unit), utilisation, _text(clause))
        for key, label, demand, resistance, unit, utilisation, clause in (
            _records(book, "check", parts) if template.checks else ()
        )
        if key
    ]
    if missing := [check.id for check in template.checks if check.id not in {each.id for each in checks}]:
        raise InputError(f"the summary of {book.label} has lost the row of a verification: {', '.join(missing)}")
    parts = ("numbers", "codes", "messages", "advice", "clauses", "subjects")
    warnings = [
        Finding(*map(_text, cells)) for number, *cells in _records(book, "review", parts) if isinstance(number, float)
    ]
    return Outcome(checks, warnings, book.errors)


def edited_names(book: Book) -> list[str]:
    """The names of the cells and columns whose formulas are no longer the template's."""
    template, language = identify(book)
    formulas = Formulas(template, language)
    items = [*template.quantities.values(), *template.checks]
    expected = {name: [formula] for item in items for name, formula in formulas.of(item).items()}

    whole = all(column.name in book.names for table in template.tables for column in table.columns)
    places = {name: rows for table in template.tables if whole for name, rows in _own_rows(book, table).items()}

    def address(name: str, row: int) -> str:
        return cell_address(places[name][row], book.names[name].first_column)

    for table in template.tables:
        for column in table.columns:
            if column.computed:
                expected |= formulas.of_column(column, table.rows, address) if whole else {column.name: []}
    edited = (name.removesuffix("_array") for name, wanted in expected.items() if not _holds(book, name, wanted))
    return list(dict.fromkeys(edited))


def _own_rows(book: Book, table: Table) -> dict[str, list[int]]:
    """For each column, the sheet's rows that the template wrote: a row that the user inserted has no formulas."""
    first = book.names[table.columns[0].name].first_row
    formulas = (book.formulas(column.name) for column in table.columns if column.computed)
    rows = [
        first + offset for offset, cells in enumerate(zip(*formulas, strict=False)) if any(cell for (cell, *_) in cells)
    ]
    rows = rows if len(rows) == table.rows else list(range(first, first + table.rows))
    return {column.name: rows for column in table.columns}


def _holds(book: Book, name: str, wanted: list[str]) -> bool:
    if name not in book.names:
        return False
    cells = zip(book.formulas(name), book.rows(name), strict=True)
    found = [formula for (formula, *_), (value, *_) in cells if formula or value is not None]
    return len(found) == len(wanted) > 0 and all(a and same_formula(a, b) for a, b in zip(found, wanted, strict=True))


def _records(book: Book, table: str, parts: tuple[str, ...]) -> list[tuple[Cell, ...]]:
    columns = [[row[0] for row in book.rows(f"{table}_{part}")] for part in parts]
    if len(set(map(len, columns))) > 1:
        raise InputError(f"in {book.label}, the {table}_… columns no longer have the same rows")
    return list(zip(*columns, strict=True))


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell)
