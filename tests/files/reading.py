"""Read a file as a command would, and keep what the user is told."""

from contextlib import contextmanager
from pathlib import Path

from xlcalc.core.ledger import Ledger, kept_in
from xlcalc.workbook.fill.table_files import settings_in
from xlcalc_udfs import CATALOGUE

CASES = Path(__file__).with_name("cases")


@contextmanager
def told():
    lines = []
    with kept_in(Ledger(lines.append)):
        yield lines


def saved(folder, text, name="file.csv"):
    (path := folder / name).write_text(text, "utf-8")
    return path


def filled(path, name):
    """The rows for a table, without their empty cells."""
    return [[cell for cell in row if cell is not None] for row in settings_in(path, name, CATALOGUE)[name]]
