"""`xlcalc grid`: import the national hazard grid, and fill a workbook's hazard table from it."""

import argparse
from pathlib import Path
from typing import Any

from xlcalc.book import Book, recalculate, recalculate_file
from xlcalc.cells import CellError
from xlcalc.cli import settings
from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc.seismic import grid_store
from xlcalc_udfs import CATALOGUE

_SITE = ("latitude", "longitude", "interpolation", "province")


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    importer = actions.add_parser("import", help="check the public table and keep it in your data folder")
    importer.add_argument("file", type=Path, metavar="FILE", help="Tabella 1 of Allegato B, as CSV or .xlsx")
    filler = actions.add_parser("fill", help="write the hazard at a workbook's coordinates into it")
    filler.add_argument("book", type=Path, metavar="BOOK", help="a tracker or geotechnical workbook")
    settings.add_option(filler)


def run(arguments: argparse.Namespace) -> int:
    if arguments.action == "import":
        grid = grid_store.import_grid(arguments.file)
        print(f"Imported {len(grid.ids)} nodes into {grid_store.stored_path()}.")
        return 0
    book = recalculate_file(arguments.book, CATALOGUE, settings.parse(arguments))
    if "hazard_table" not in book.names:
        raise InputError(f"{book.label} has no hazard table: only tracker and geotechnical workbooks do")
    lat, lon, method, _ = (_entered(book, name) for name in _SITE)
    table = grid_store.current_grid().hazard_table(lat, lon, method)
    filled = {"hazard_table": table.round(5).tolist(), **{f"hazard_{name}": book.value(name) for name in _SITE}}
    write_file(arguments.book, recalculate(book.data, CATALOGUE, filled).data)
    print(f"Wrote the hazard at {lat:.10g} N, {lon:.10g} E into {arguments.book}.")
    return 0


def _entered(book: Book, name: str) -> Any:
    value = book.value(f"{name}_ok")
    if isinstance(value, CellError):
        raise InputError(f"in {book.label}: {value.reason}")
    if value == "":
        raise InputError(f"{name} is empty in {book.label}: enter it there, or add --set {name}=...")
    return value
