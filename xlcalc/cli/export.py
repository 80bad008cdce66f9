"""`xlcalc export`: a copy of a workbook for a computer that lacks xlcalc."""

import argparse
from pathlib import Path

from xlcalc.book import Book
from xlcalc.cli import outputs
from xlcalc.cli.check import verdict
from xlcalc.cli.console import LANGUAGE, tell
from xlcalc.core.errors import InputError
from xlcalc.core.files import refuse_unwritable, write_file
from xlcalc.core.texts import _
from xlcalc.export.banner import language_of
from xlcalc.export.lite import for_lite
from xlcalc.export.values import values_only
from xlcalc.workbook.identity import is_template
from xlcalc.workbook.judge.reading import outcome
from xlcalc.workbook.loading import load
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help=_("an .xlsx or .xlsm workbook; it is not changed"))
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=_("the .xlsx to write"))
    outputs.add_force(parser)
    kind = parser.add_mutually_exclusive_group(required=True)
    kind.add_argument(
        "--values", action="store_true", help=_("a protected copy with no formulas, which opens anywhere")
    )
    kind.add_argument(
        "--lite",
        action="store_true",
        help=_("a live copy for Excel on a Mac and on the web, with the add-in xlwings Lite (not yet run in Excel)"),
    )


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.book
    output: Path = arguments.output
    if output.suffix.lower() != ".xlsx":
        raise InputError("{file} must end in .xlsx", file=output)
    book = load(source, CATALOGUE)
    outputs.check(output, arguments)
    language = language_of(book, LANGUAGE.get())
    if arguments.values:
        outputs.write_result(output, values_only(book, CATALOGUE, language), arguments)
        tell(_("Wrote {file}: values only, protected. Keep {book}, from which it was made.", file=output, book=source))
    else:
        _write_lite(book, output, language)
    if is_template(book):
        tell(verdict(outcome(book)))
    return 0


def _write_lite(book: Book, output: Path, language: str) -> None:
    lite, code = for_lite(book, CATALOGUE, language), output.with_suffix(".main.py")
    refuse_unwritable(code)
    write_file(output, lite.data)
    write_file(code, lite.main.encode())
    tell(
        _(
            "Wrote {file}. Its code gave the same result in all {calls} calls, with NumPy alone.",
            file=output,
            calls=len(lite.calls),
        )
    )
    tell(_("It has not yet been run in Excel. If xlwings Lite shows no code, import {code} as main.py.", code=code))
