"""Small workbooks for the tests, and functions whose results are plain to see."""

import io
import re
import zipfile
from collections.abc import Callable, Mapping

import openpyxl
import xlsxwriter

from xlcalc.book import recalculate
from xlcalc.core.cells import CellError
from xlcalc.ooxml.address import parse_area
from xlcalc_udfs import CATALOGUE as REAL_FUNCTIONS

SHEET = "xl/worksheets/sheet1.xml"
WORKBOOK = "xl/workbook.xml"


class Echo:
    """Gives back, as text, the arguments as it received them."""

    numbers = words = wholes = frozenset()

    def evaluate(self, *operands):
        return repr(operands)


# WIND_QR(v) is 1.25 v² / 2000: 0.25 at 20 m/s, and 1 at 40 m/s.
CATALOGUE = {"ECHO": Echo(), "WIND_QR": REAL_FUNCTIONS["WIND_QR"]}


def build(cells: Mapping[str, object], names: Mapping[str, str] | None = None, finish: Callable | None = None) -> bytes:
    """A sheet S. `{=...}` is a fixed array over its address, and every formula has the stale cached value 999."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("S")
        for address, value in cells.items():
            if isinstance(value, str) and value.startswith("{="):
                _, top, left, bottom, right = parse_area("", address)
                sheet.write_array_formula(top - 1, left - 1, bottom - 1, right - 1, value, None, 999)
            elif isinstance(value, str) and value.startswith("="):
                sheet.write_formula(address, value, None, 999)
            else:
                sheet.write(address, value)
        for name, target in (names or {}).items():
            book.define_name(name, f"={target}")
        if finish:
            finish(book, sheet)
    return output.getvalue()


def parts(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(contents: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return output.getvalue()


def edited(data: bytes, pattern: str, replacement: str | Callable, part: str = SHEET) -> bytes:
    contents = parts(data)
    text, count = re.subn(pattern, replacement, contents[part].decode(), flags=re.DOTALL)
    assert count, f"{pattern} is not in {part}"
    return packed(contents | {part: text.encode()})


def with_rows(xml: str, names: Mapping[str, str] | None = None) -> bytes:
    return edited(build({}, names), "<sheetData/>", f"<sheetData>{xml}</sheetData>")


def values(data: bytes, address: str, sheet: str = "S") -> list:
    """The recalculated cells of a range, row by row, with an error as its code."""
    cells = recalculate(data, CATALOGUE).cells(sheet)
    found = [cells.get(position) for position in parse_area(sheet, address).positions()]
    return [cell.code if isinstance(cell, CellError) else cell for cell in found]


def saved(data: bytes, *, formulas: bool = False):
    """The first sheet as a second reader sees it."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=not formulas).worksheets[0]
