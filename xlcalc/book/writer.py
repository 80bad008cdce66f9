"""Write values into a worksheet's XML, leaving everything else in it as it was."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from xlcalc.book import markup
from xlcalc.book.address import Area, Position, cell_address, column_number, parse_area
from xlcalc.book.reader import Sheet
from xlcalc.cells import Cell, CellError

_FORMULA = re.compile(r"<f(?:\s[^>]*?)?(?:/>|>[^<]*</f>)")
_COLUMN = re.compile(r"<(?:\w+:)?col\s([^>]*)>")
_DIMENSION = re.compile(r'(<(?:\w+:)?dimension ref=")([A-Z]+[1-9][0-9]*(?::[A-Z]+[1-9][0-9]*)?)(?=")')
# Newer errors such as #SPILL! need parts of their own; Excel itself stores them as #VALUE!.
_STORABLE_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}


def with_values(sheet: Sheet, changes: Mapping[Position, Cell]) -> str:
    """The sheet's XML with `changes`: a formula's cached value, or another cell's content. None removes it."""
    by_row: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in changes.items():
        by_row.setdefault(row, {})[column] = cell
    waiting = sorted(by_row, reverse=True)
    added: list[Position] = []

    def rows_before(limit: float) -> str:
        rows = []
        while waiting and waiting[-1] < limit:
            row = waiting.pop()
            if row in by_row and any(cell is not None for cell in by_row[row].values()) and row not in present:
                rows.append(_row(sheet, row, "", "", by_row[row], added))
        return "".join(rows)

    def patched(match: re.Match[str]) -> str:
        row = int(match[1])
        new = rows_before(row)
        return new + (_row(sheet, row, match[2], match[3] or "", by_row[row], added) if row in by_row else match[0])

    present = set(map(int, re.findall(r'<row r="([0-9]+)"', sheet.markup.body)))
    body = markup.ROW.sub(patched, sheet.markup.body) + rows_before(float("inf"))
    xml = sheet.markup.with_body(body)
    return _DIMENSION.sub(lambda m: m[1] + _grown(m[2], added), xml, count=1) if added else xml


def _grown(address: str, added: list[Position]) -> str:
    area = parse_area("", address)
    rows, columns = zip(area[1:3], area[3:5], *added, strict=True)
    return Area("", min(rows), min(columns), max(rows), max(columns)).address


def _row(sheet: Sheet, row: int, tag: str, content: str, changes: dict[int, Cell], added: list[Position]) -> str:
    cells: dict[int, str] = {}
    end = 0
    for match in markup.CELL.finditer(content):
        column, end = column_number(match[1]), match.end()
        if column in changes:
            cells[column] = _cell(sheet, row, column, match[3], match[4] or "", changes[column])
        else:
            cells[column] = match[0]
    new = [column for column, cell in changes.items() if column not in cells and cell is not None]
    if new:
        for column in new:
            style = _inherited_style(sheet, tag, column)
            cells[column] = _cell(sheet, row, column, f' s="{style}"' if style != "0" else "", "", changes[column])
            added.append((row, column))
        cells = dict(sorted(cells.items()))
        tag = re.sub(r' spans="[^"]*"', "", tag)
    return f'<row r="{row}"{tag}>{"".join(cells.values())}{content[end:]}</row>'


@lru_cache(maxsize=1024)
def _without_type(tag: str) -> str:
    return markup.spell_attributes(
        {key: value for key, value in markup.attributes(tag).items() if key not in ("t", "vm")}
    )


def _cell(sheet: Sheet, row: int, column: int, tag: str, content: str, cell: Cell) -> str:
    formula = sheet.formulas.get((row, column))
    found = _FORMULA.search(content) if formula else None
    kept = found[0] if found else ""
    if formula and formula.spills and formula.area:
        kept = re.sub(r'(?<= ref=")[^"]*', formula.area.address, kept, count=1)
    if isinstance(cell, float):
        kind, stored = "", f"<v>{repr(cell + 0.0).removesuffix('.0')}</v>"
    elif cell is None:
        kind, stored = "", ""
    elif isinstance(cell, bool):
        kind, stored = ' t="b"', f"<v>{cell:d}</v>"
    elif isinstance(cell, CellError):
        kind, stored = ' t="e"', f"<v>{cell.code if cell.code in _STORABLE_ERRORS else '#VALUE!'}</v>"
    elif formula:
        space = ' xml:space="preserve"' if cell != cell.strip() else ""
        kind, stored = ' t="str"', f"<v{space}>{markup.encode_text(cell)}</v>"
    else:
        kind, stored = ' t="inlineStr"', f'<is><t xml:space="preserve">{markup.encode_text(cell)}</t></is>'
    start = f'<c r="{cell_address(row, column)}"{_without_type(tag)}{kind}'
    return f"{start}>{kept}{stored}</c>" if kept or stored else f"{start}/>"


def _inherited_style(sheet: Sheet, row_tag: str, column: int) -> str:
    row = markup.attributes(row_tag)
    if row.get("customFormat") in ("1", "true"):
        return row.get("s", "0")
    for first, last, style in _column_styles(sheet.markup.head):
        if first <= column <= last:
            return style
    return "0"


@lru_cache(maxsize=4)
def _column_styles(head: str) -> list[tuple[int, int, str]]:
    columns = map(markup.attributes, _COLUMN.findall(head))
    return [(int(each["min"]), int(each["max"]), each.get("style", "0")) for each in columns]


def styles(sheet: Sheet, positions: Iterable[Position]) -> dict[Position, str]:
    """The style of each of `positions`: its own, or else its row's or its column's."""
    by_row: dict[int, list[int]] = {}
    for row, column in positions:
        by_row.setdefault(row, []).append(column)
    stored = {int(match[1]): match for match in markup.ROW.finditer(sheet.markup.body) if int(match[1]) in by_row}
    found = {}
    for row, columns in by_row.items():
        tag, content = (stored[row][2], stored[row][3] or "") if row in stored else ("", "")
        own = {column_number(m[1]): markup.attributes(m[3]).get("s", "0") for m in markup.CELL.finditer(content)}
        found.update({(row, column): own.get(column) or _inherited_style(sheet, tag, column) for column in columns})
    return found
