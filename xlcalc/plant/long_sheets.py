"""Add many rows to the sheets of a written workbook. XlsxWriter, cell by cell, is several times slower."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from xlcalc.ooxml.markup import encode_text
from xlcalc.plant.listing import Columns

_PATTERN_ROW = re.compile(r'<row r="2".*?</row>', re.DOTALL)
_CELL = re.compile(r'<c r="([A-Z]+)2" s="(\d+)"')


def with_rows(workbook: bytes, sheets: Mapping[int, tuple[int, Iterable[Columns]]]) -> bytes:
    """By a sheet's number from 1: how many rows to add, and their batches.

    Each of these sheets has a header and then a row of blank, styled cells, whose place the new rows take.
    """
    output = io.BytesIO()
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in sheets.items()}
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in source.namelist():
            with archive.open(name, "w") as part:
                if name not in parts:
                    part.write(source.read(name))
                    continue
                for piece in _filled(source.read(name).decode(), *parts[name]):
                    part.write(piece.encode())
    return output.getvalue()


def _filled(xml: str, count: int, batches: Iterable[Columns]) -> Iterator[str]:
    pattern = _PATTERN_ROW.search(xml)
    assert pattern
    styles, first = _CELL.findall(pattern[0]), 2
    yield re.sub(r'(<dimension ref="A1:[A-Z]+)2', rf"\g<1>{count + 1}", xml[: pattern.start()])
    for batch in batches:
        rows = list(map(str, range(first, first + len(batch[0]))))
        cells = [_cells(values, rows, *style) for values, style in zip(batch, styles, strict=True)]
        yield "".join([f'<row r="{row}">{"".join(line)}</row>' for row, *line in zip(rows, *cells, strict=True)])
        first += len(rows)
    yield xml[pattern.end() :]


def _cells(values: Sequence[Any], rows: list[str], column: str, style: str) -> list[str]:
    blank = f'" s="{style}"/>'
    start = f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">'
    ends = {
        cell: f"{start}{encode_text(cell)}</t></is></c>"
        if isinstance(cell, str)
        else f'" s="{style}"><v>{cell!r}</v></c>'
        for cell in set(values)
        if cell != "" and cell == cell
    }
    return [f'<c r="{column}{row}{ends.get(value, blank)}' for row, value in zip(rows, values, strict=True)]
