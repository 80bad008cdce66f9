"""`xlcalc new`: write a template workbook."""

import argparse
from pathlib import Path

from xlcalc import templates
from xlcalc.cli import settings
from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("template", metavar="TEMPLATE", help=", ".join(templates.NAMES))
    parser.add_argument("out", type=Path, metavar="OUT", help="an .xlsx, or an .xlsm that carries its own functions")
    parser.add_argument("--lang", default="en", metavar="en|it", help="the workbook's language (default: en)")
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    if out.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(f"{out} must end in .xlsx or .xlsm")
    book = templates.calculated(arguments.template, arguments.lang, CATALOGUE, settings.parse(arguments))
    data = book.data
    if out.suffix.lower() == ".xlsm":
        from xlcalc.addins.macro_workbook import with_wrappers  # slow to import

        data = with_wrappers(data, CATALOGUE)
    write_file(out, data, overwrite=arguments.force)
    print(f"Wrote {out}.")
    for fault in book.errors:
        if fault.root:
            print(fault)
    return 0
