"""`xlcalc recalc`: compute a workbook and write the values into it."""

import argparse
from pathlib import Path

from xlcalc.book import Fault
from xlcalc.cli import settings
from xlcalc.cli.check import print_problems, print_warnings
from xlcalc.cli.console import tell
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.export.saving import kept_beside, save
from xlcalc.workbook import identity, loading
from xlcalc.workbook.judge import reading
from xlcalc.workbook.judge.inspection import file_warnings
from xlcalc_udfs import CATALOGUE

_MOST_LISTED = 50


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help=_("an .xlsx or .xlsm workbook"))
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("write here, and leave BOOK as it is"))
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.book
    target: Path = arguments.output or source
    book = loading.load(source, CATALOGUE, settings.parse(arguments))
    if target.suffix.lower() != source.suffix.lower() and source.suffix.lower() in (".xlsx", ".xlsm"):
        raise InputError(
            "{path} must end in {suffix}: recalc does not change a workbook's format", path=target, suffix=source.suffix
        )
    in_place = target.exists() and target.samefile(source)
    if in_place and not identity.upgraded_from(book) and (lost := book.lost_values()):
        copy = kept_beside(source)
        tell(
            _(
                "Saved values that xlcalc cannot compute: {count}. The original is kept as {path}.",
                count=lost,
                path=copy,
            )
        )
    for note in save(book, target, CATALOGUE):
        tell(note)
    print_warnings(file_warnings(book))
    if book.errors and identity.is_template(book) and (found := reading.selected_outcome(book)).missing:
        print_problems(found)  # the errors only wait for those inputs
        tell(_("Wrote {path}.", path=target))
        return 0
    _print_faults(book.errors)
    tell(_("Wrote {path}. Cells in error: {count}.", path=target, count=len(book.errors)))
    return 0


def _print_faults(faults: list[Fault]) -> None:
    for fault in sorted(faults, key=lambda fault: not fault.root)[:_MOST_LISTED]:
        tell(fault.text)
    if len(faults) > _MOST_LISTED:
        tell(_("... and {count} more", count=len(faults) - _MOST_LISTED))
