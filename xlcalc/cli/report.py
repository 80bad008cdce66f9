"""`xlcalc report`: write the calculation report of a template's workbook."""

import argparse
from importlib.util import find_spec
from pathlib import Path

from xlcalc.book import recalculate_file
from xlcalc.cli.check import print_warnings
from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc.report import LIBRARIES, compose, render
from xlcalc.templates.reading import outcome
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help="a workbook made by `xlcalc new`; it is not changed")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="a .docx or a .pdf")


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.output
    suffix = out.suffix.lower()
    if suffix not in LIBRARIES:
        raise InputError(f"{out} must end in {' or '.join(LIBRARIES)}")
    if not all(map(find_spec, LIBRARIES[suffix])):
        raise InputError('reports need the report extra: in xlcalc\'s source folder, run pip install ".[report]"')
    book = recalculate_file(arguments.book, CATALOGUE)
    write_file(out, render(compose(book), suffix))
    found = outcome(book)
    print_warnings(found.warnings)
    failed = sum(not check.passed for check in found.checks)
    remark = f" It concludes that the design FAILS {failed} of {len(found.checks)} verifications." if failed else ""
    print(f"Wrote {out}.{remark}")
    return 0
