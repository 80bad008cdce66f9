"""`xlcalc sweep`: run a workbook over a table of cases."""

import argparse
import math
from pathlib import Path
from typing import Any

import numpy as np

from xlcalc.api.sweep import sweep
from xlcalc.book import Book
from xlcalc.book.references import suggestion
from xlcalc.cli import outputs, settings
from xlcalc.cli.check import print_warnings
from xlcalc.cli.console import LANGUAGE, tell
from xlcalc.cli.memory import collecting
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.plant.list_cells import numbers_or_none
from xlcalc.tables import Column, Table, csv_bytes, read_table
from xlcalc.tables.account import refuse_unread
from xlcalc.workbook import identity, loading
from xlcalc.workbook.declare import Bounds, Input
from xlcalc.workbook.judge.inspection import file_warnings
from xlcalc.workbook.judge.outcomes import Finding
from xlcalc.workbook.judge.reading import selected_outcome
from xlcalc_udfs import CATALOGUE

_LABEL = "case"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help=_("an .xlsx or .xlsm workbook; it is not changed"))
    parser.add_argument(
        "cases", type=Path, metavar="CASES", help=_("a CSV or .xlsx with a row for each case, headed by defined names")
    )
    parser.add_argument("-o", dest="out", type=Path, required=True, metavar="OUT", help=_("the .xlsx or .csv to write"))
    parser.add_argument(
        "--output", action="append", default=[], metavar="NAME", help=_("a result to list, by its name (repeatable)")
    )
    outputs.add_force(parser)
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError("{path} must end in {suffix}", path=out, suffix=".xlsx, .csv")
    book = loading.load(arguments.book, CATALOGUE, settings.parse(arguments))
    if several := [name for name in arguments.output if book.area(name).size > 1]:
        raise InputError("{name} is not one cell, so it does not fit in a column", name=several[0])
    table = _read_cases(arguments.cases, book)
    outputs.check(out, arguments)
    given: dict[str, Any] = {
        key: table.texts[key] if key in table.texts else table.numbers[key] for key in table.headers
    }
    for name in (name for name in given if name in table.texts and table.wanted[name]):
        numbers, none = numbers_or_none(table, name, table.wanted[name])
        given[name] = np.where(none, "none", numbers.astype(object)) if none.any() else numbers
    table.raise_problems()
    inputs = {name: column for name, column in given.items() if name != _LABEL or name in book.names}
    with collecting():
        found = sweep(book, inputs, arguments.output, progress=True, language=LANGUAGE.get())
    columns = {name: list(column) for name, column in given.items()}
    columns |= {name: column.tolist() for name, column in found.items() if name not in given}
    if out.suffix.lower() == ".csv":
        rows = [list(columns), *([_spelled(cell) for cell in row] for row in zip(*columns.values(), strict=True))]
        data = csv_bytes(rows, separator=table.separator or ",", decimal_mark=table.decimal_mark)
    else:
        from xlcalc.workbook.write.cases import cases_workbook  # a CSV file does not need XlsxWriter

        data = cases_workbook(columns, list(inputs), arguments.output, LANGUAGE.get())
    outputs.write_result(out, data, arguments)
    print_warnings(_about_file(book))
    passed, undecided = int(found["passed"].sum()), int((found["problem"] != "").sum())
    counts = {"count": len(table), "passed": passed, "undecided": undecided}
    tell(_("Wrote {path}. Cases: {count}; passed: {passed}; with a problem: {undecided}.", path=out, **counts))
    return 0 if passed == len(table) else 1


def _about_file(book: Book) -> list[Finding]:
    outdated = (each for each in selected_outcome(book).warnings if each.code == "format-outdated")
    return [*file_warnings(book), *outdated]


def _read_cases(path: Path, book: Book) -> Table:
    columns = {_LABEL: Column(_LABEL, ("caso", "id"), text=True)} | {name: _column(book, name) for name in book.names}

    def advice(header: str) -> str:
        return _("It is not a defined name{hint}", hint=suggestion(header.lower(), book.names) or ".")

    return read_table(path, list(columns.values()), lambda table: refuse_unread(table, advice))


def _column(book: Book, name: str) -> Column:
    """A template's number is read with its unit. Otherwise only the cell itself knows what it takes."""
    quantity = identity.identify(book)[0].quantities.get(name) if identity.is_template(book) else None
    valid = (
        quantity.valid if isinstance(quantity, Input) else quantity and quantity.override and quantity.override.valid
    )
    if quantity and isinstance(valid, Bounds):
        worded = isinstance(quantity, Input) and quantity.none
        return Column(name, text=worded, unit=quantity.unit, within=(valid.least, valid.most), rare=True)
    return Column(name, text=book.area(name).size > 1 or not isinstance(book.value(name), float), rare=True)


def _spelled(cell: Any) -> Any:
    return str(cell).upper() if isinstance(cell, bool) else "inf" if cell == math.inf else cell
