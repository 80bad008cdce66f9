"""What a list in a workbook holds beside the table that was read."""

from collections.abc import Collection, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from xlcalc.book.reader import Contents
from xlcalc.core import limits
from xlcalc.core.files import read_file
from xlcalc.ooxml.markup import SheetMarkup
from xlcalc.ooxml.package import is_workbook
from xlcalc.tables import Column, sheets
from xlcalc.tables.headers import Header, Named, find_header, is_blank

_PER_CENT = ("9", "10")  # the built-in formats


class Sheets(NamedTuple):
    """`others` seem to list piles too. `per_cent` says that the slopes' cells show a hundred times what they hold."""

    others: Sequence[str] = ()
    per_cent: bool = False


def look_through(path: Path, columns: Sequence[Column], named: Named, slopes: Collection[str]) -> Sheets:
    data = read_file(path, limits.TABLE_BYTES)
    if not is_workbook(data):
        return Sheets()
    contents = Contents(data, str(path))
    parts = {name: part for name, part, shown in contents.entries if shown}
    found = {name: find_header(sheets.records(contents, part), columns, named) for name, part in parts.items()}
    read = max(found, key=lambda name: (found[name][0].score[:2], bool(found[name][0].cells)))
    header, _rows = found.pop(read)
    others = [
        name
        for name, (other, rows) in found.items()
        if _lists_piles(other, header) and any(not is_blank(cells) for _row, cells in islice(rows, 50))
    ]
    return Sheets(others, _shows_per_cent(contents, parts[read], header, slopes))


def _lists_piles(header: Header, read: Header) -> bool:
    """It names piles or two of their columns, or it goes on without a header. A cover or a summary does neither."""
    return (header.score[1] >= 1 and (header.score[0] > 0 or len(header.placed) > 1)) or (
        not header.row and len(header.cells) == len(read.cells) != 2
    )


def _shows_per_cent(contents: Contents, part: str, header: Header, slopes: Collection[str]) -> bool:
    if not (places := {each.position + 1 for each in header.placed if each.column.key in slopes}):
        return False
    with contents.package.reading():
        cells = contents.stored_cells(SheetMarkup(contents.package.text(part)).body)
        styles = {
            tag.get("s") for _row, column, tag, _formula, value in cells if column in places and type(value) is float
        }
        codes = [contents.number_format(style) for style in styles if style]
    return any(code in _PER_CENT or ("%" in code and '"%' not in code and "\\%" not in code) for code in codes)
