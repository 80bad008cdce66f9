"""The `--set NAME=VALUE` option."""

import argparse
from pathlib import Path

from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        dest="settings",
        metavar="NAME=VALUE",
        help=_(
            "set the cell with this defined name, or its override; an empty VALUE clears it; a table has | between "
            "rows and ; between cells, or is read from @FILE (repeatable)"
        ),
    )


def _given(name: str, text: str) -> dict[str, Cell | list[list[Cell]]]:
    if not text.startswith("@"):
        return {name: text}
    from xlcalc.workbook.fill.table_files import settings_in, table_named  # slow to import
    from xlcalc_udfs import CATALOGUE

    if not (table_named(name) or Path(text).suffix):
        return {name: text}
    return settings_in(Path(text[1:].strip()), name, CATALOGUE)


def parse(arguments: argparse.Namespace) -> dict[str, Cell | list[list[Cell]]]:
    """The settings, as text. Only the workbook knows which are numbers, and which names are tables."""
    settings: dict[str, Cell | list[list[Cell]]] = {}
    implied = dict(settings)
    for setting in arguments.settings:
        name, equals, value = setting.partition("=")
        if not (equals and name.strip()):
            raise InputError("--set {setting!r} must be NAME=VALUE, such as embedment=2.5", setting=setting)
        name = name.strip().lower()
        given = _given(name, value.strip())
        settings.pop(name, None)  # the last one given wins, and is applied last
        settings[name] = given.pop(name)
        implied |= given
    for name, cell in implied.items():
        if str(settings.setdefault(name, cell)).lower() != str(cell).lower():
            raise InputError("the file states its own units, so leave out --set {name}", name=name)
    return settings
