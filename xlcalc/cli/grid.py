"""`xlcalc grid`: import the national hazard grid, and fill a workbook's hazard table from it."""

import argparse
from pathlib import Path
from typing import Any

from xlcalc.book import Book
from xlcalc.cli import settings
from xlcalc.cli.console import tell
from xlcalc.codes.it.seismic import grid_store
from xlcalc.core.cells import CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.export.saving import save
from xlcalc.workbook import loading
from xlcalc.workbook.fill.site_settings import HAZARD_SITE, hazard_settings
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    importer = actions.add_parser("import", help=_("check the public table and keep it in your data folder"))
    importer.add_argument("file", type=Path, metavar="FILE", help=_("Tabella 1 of Allegato B, as CSV or .xlsx"))
    importer.add_argument("--force", action="store_true", help=_("replace the imported grid even with a part of it"))
    filler = actions.add_parser("fill", help=_("write the hazard at a workbook's coordinates into it"))
    filler.add_argument("book", type=Path, metavar="BOOK", help=_("a tracker or geotechnical workbook"))
    settings.add_option(filler)


def run(arguments: argparse.Namespace) -> int:
    if arguments.action == "import":
        _import(arguments.file, arguments.force)
        return 0
    book = loading.load(arguments.book, CATALOGUE, settings.parse(arguments))
    if "hazard_table" not in book.names:
        raise InputError("{book} has no hazard table: only tracker and geotechnical workbooks do", book=book.label)
    if (island := book.value("hazard_island")) != "–" and not isinstance(island, CellError):
        raise InputError(
            "{book} takes the island table for {island}, and needs no grid", book=book.label, island=island
        )
    lat, lon, method, province = (_entered(book, name) for name in HAZARD_SITE)
    filled = hazard_settings(lat, lon, method, province) | {"hazard_interpolation": book.value("interpolation")}
    for note in save(book.changed(filled), arguments.book, CATALOGUE):
        tell(note)
    tell(_("Wrote the hazard at {lat:.10g} N, {lon:.10g} E into {book}.", lat=lat, lon=lon, book=arguments.book))
    return 0


def _import(path: Path, force: bool) -> None:
    grid = grid_store.read_grid(path)
    grid_store.store(grid, force=force)
    tell(_("Imported {count} nodes into {path}.", count=len(grid.ids), path=grid_store.stored_path()))
    if len(grid.ids) < grid_store.NATIONAL_NODES:
        tell(_("The whole grid has {count} nodes: this is a part of it.", count=grid_store.NATIONAL_NODES))


def _entered(book: Book, name: str) -> Any:
    value = book.value(f"{name}_ok")
    if isinstance(value, CellError):
        raise InputError("in {book}: {reason}", book=book.label, reason=value.reason)
    if value == "":
        raise InputError(
            "{name} is empty in {book}: enter it there, or add --set {name}=...", name=name, book=book.label
        )
    return value
