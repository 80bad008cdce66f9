"""CSV files, in whatever encoding and with whatever separator they were saved."""

import codecs
import contextlib
import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence

from xlcalc.core.errors import InputError
from xlcalc.core.numerals import DecimalMark
from xlcalc.tables.headers import Record

SEPARATORS = (";", "\t", ",", "|")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet runs a CSV cell that starts so as a formula, unless an apostrophe comes first.
_FORMULA_LIKE = re.compile(r"'*\s*[=+\-@]")


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    # Byte by byte, because a file joined from two exports can hold both encodings.
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error("xlcalc.cp1252", _as_cp1252)


def to_utf8(data: bytes, label: str) -> bytes:
    """The file's text. Without a byte-order mark it is UTF-16 if it has its zeros, else UTF-8, else Windows-1252."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) / 4:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"]
    encoding = encodings[0] if encodings else "utf-8"
    with contextlib.suppress(UnicodeDecodeError):
        text = data.decode(encoding, "xlcalc.cp1252" if encoding.startswith("utf-8") else "strict")
        text = text.rstrip("\x1a\0").replace("\ufeff", "")
        if "\0" not in text:
            return text.encode()
    raise InputError(
        "{file} is neither text in a known encoding nor a workbook: save it as CSV UTF-8, or as .xlsx", file=label
    )


def records(data: bytes, separator: str, label: str, *, strict: bool) -> Iterator[Record]:
    """Rows, numbered as in a spreadsheet. `strict` refuses a stray quote, which would swallow the rows after it."""
    if b'" ' in data:
        data = re.sub(rb'" +(?=[%s\r\n]|\Z)' % separator.encode(), b'"', data)
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    row = 0
    try:
        for row, cells in enumerate(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict), 1):
            yield row, cells
    except csv.Error:
        if strict:
            raise InputError(
                '{file}, row {row}: a quote (") is not closed at the end of its cell', file=label, row=row + 1
            ) from None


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
