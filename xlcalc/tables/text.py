"""CSV files, in whatever encoding and with whatever separator they were saved."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence

from charset_normalizer import from_bytes

from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import DecimalMark
from xlcalc.core.texts import _
from xlcalc.tables.headers import HEADER_SEARCH_ROWS, Record

SEPARATORS = (";", "\t", ",", "|")

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]  # left free, Italian passes for cp1250
# A spreadsheet runs a CSV cell that starts so as a formula, unless an apostrophe comes first.
_FORMULA_LIKE = re.compile(r"'*\s*[=+\-@]")


def refuse_too_long(data: bytes, label: str) -> None:
    """Before any row is read. Some may be titles, or blank."""
    if max(data.count(b"\n"), data.count(b"\r")) > limits.TABLE_ROWS + HEADER_SEARCH_ROWS:
        raise InputError("{file} has more than {count} rows, which is the limit", file=label, count=limits.TABLE_ROWS)


def decoded(data: bytes, label: str) -> str:
    found = from_bytes(data, threshold=1.0, cp_isolation=_ENCODINGS, preemptive_behaviour=False).best()
    # Files that were joined keep their marks, and old programs pad the end.
    if found is None or "\0" in (text := str(found).rstrip("\x1a\0").replace("\ufeff", "")):
        raise InputError(
            "{file} is neither text in a known encoding nor a workbook: save it as CSV UTF-8, or as .xlsx", file=label
        )
    return text


def records(data: bytes, separator: str, label: str, *, strict: bool) -> Iterator[Record]:
    """Rows, numbered as in a spreadsheet. `strict` refuses a stray quote, which would swallow the rows after it."""
    if b'" ' in data:
        data = re.sub(rb'" +(?=[%s\r\n]|\Z)' % separator.encode(), b'"', data)
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    row = 0
    csv.field_size_limit(limits.CELL_TEXT)
    try:
        for row, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict), 1):
            yield row, cells
    except csv.Error as error:
        if strict:
            long = "field limit" in str(error)
            problem = (
                _(
                    "a cell has more than {count} characters, which is the limit; is a quote not closed?",
                    count=limits.CELL_TEXT,
                )
                if long
                else _('a quote (") is not closed at the end of its cell')
            )
            raise InputError("{file}, row {row}: {problem}", file=label, row=row + 1, problem=problem) from None


def unguarded(text: str) -> str:
    """A cell's text without the marks that keep a spreadsheet from converting it: `'=A1` and `="007"`."""
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]
    return text[1:] if text.startswith("'") and _FORMULA_LIKE.match(text) else text


def csv_bytes(
    rows: Iterable[Sequence[str | float | None]], *, separator: str = ",", decimal_mark: DecimalMark = "."
) -> bytes:
    """A CSV file in which no text can run as a formula. None and NaN are empty cells.

    It has a byte-order mark, without which Excel misreads accents.
    """

    def spelled(cell: str | float | None) -> str:
        if isinstance(cell, str):
            return f"'{cell}" if _FORMULA_LIKE.match(cell) else cell
        return "" if cell is None or math.isnan(cell) else f"{cell:.15g}".replace(".", decimal_mark)

    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(map(spelled, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")
