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


def _value(name: str, text: str) -> Cell | list[list[Cell]]:
    if not (text.startswith("@") and text.lower().endswith((".csv", ".txt", ".xlsx", ".xlsm"))):
        return text
    from xlcalc.workbook.fill.table_files import rows_in  # slow to import
    from xlcalc_udfs import CATALOGUE

    return rows_in(Path(text[1:]), name, CATALOGUE)


def parse(arguments: argparse.Namespace) -> dict[str, Cell | list[list[Cell]]]:
    """The settings, as text. Only the workbook knows which are numbers, and which names are tables."""
    settings: dict[str, Cell | list[list[Cell]]] = {}
    for setting in arguments.settings:
        name, equals, value = setting.partition("=")
        if not (equals and name.strip()):
            raise InputError("--set {setting!r} must be NAME=VALUE, such as embedment=2.5", setting=setting)
        settings.pop(name.strip().lower(), None)  # the last one given wins, and is applied last
        settings[name.strip().lower()] = _value(name.strip().lower(), value.strip())
    return settings
