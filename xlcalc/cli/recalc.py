"""`xlcalc recalc`: compute a workbook and write the values into it."""

import argparse
from pathlib import Path

from xlcalc.book import Fault, recalculate_file
from xlcalc.cli import settings
from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc_udfs import CATALOGUE

_MOST_LISTED = 50


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help="an .xlsx or .xlsm workbook")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="write here, and leave BOOK as it is")
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.book
    target: Path = arguments.output or source
    book = recalculate_file(source, CATALOGUE, settings.parse(arguments))
    if target.suffix.lower() != source.suffix.lower() and source.suffix.lower() in (".xlsx", ".xlsm"):
        raise InputError(f"{target} must end in {source.suffix}: recalc does not change a workbook's format")
    write_file(target, book.data)
    _print_faults(book.errors)
    print(f"Wrote {target}: {_counted(book.calls, 'function call')}, {_counted(len(book.errors), 'cell')} in error.")
    return 0


def _print_faults(faults: list[Fault]) -> None:
    causes_first = sorted(faults, key=lambda fault: not fault.root)
    for fault in causes_first[:_MOST_LISTED]:
        print(fault)
    if len(faults) > _MOST_LISTED:
        print(f"... and {len(faults) - _MOST_LISTED} more")


def _counted(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"
