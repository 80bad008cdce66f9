"""Write values into a worksheet's XML, leaving everything else in it as it was."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from xlcalc.book.reader import Formula, Sheet
from xlcalc.core.cells import Cell, CellError
from xlcalc.ooxml import markup
from xlcalc.ooxml.address import Area, Position, cell_address, column_number, parse_area
from xlcalc.ooxml.package import Package, listing_of

_CALC_ID = 191029  # Excel recalculates a file that names an older engine than its own
_OUR_CALL = re.compile(r"[A-Z]+_[A-Z0-9_]+\(")
_FORMULA = re.compile(r"<f(?:\s[^>]*?)?(?:/>|>[^<]*</f>)")
_COLUMN = re.compile(r"<(?:\w+:)?col\s([^>]*)>")
_CHAIN = re.compile(r"<((?:\w+:)?(?:Override|Relationship))\s[^>]*calcChain[^>]*>(?:</\1>)?")
_DIMENSION = re.compile(r'(<(?:\w+:)?dimension ref=")([A-Z]+[1-9][0-9]*(?::[A-Z]+[1-9][0-9]*)?)(?=")')
# Newer errors such as #SPILL! need parts of their own; Excel itself stores them as #VALUE!.
_STORABLE_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}


def with_values(sheet: Sheet, changes: Mapping[Position, Cell], typed_over: Collection[Position] = ()) -> str:
    """The sheet's XML with `changes`: a formula's cached value, or another cell's content. None removes it.

    The cells that are `typed_over` lose their formulas.
    """
    left, lost = dict(changes), {sheet.formulas[position].pattern for position in typed_over}

    def patched(match: re.Match[str]) -> str:
        letters, digits, tag, content = match.groups("")
        position = int(digits), column_number(letters)
        if position not in changes:
            return match[0]
        left.pop(position, None)
        formula = sheet.formulas.get(position)
        if position in typed_over:
            formula, tag = None, re.sub(r' cm="[^"]*"', "", tag)
        elif formula and formula.pattern in lost and 't="shared"' in content:  # its text may be in a cell that goes
            content = f"<f>{markup.escape(formula.text)}</f>"
        return _cell(letters + digits, tag, content, formula, changes[position])

    body = markup.CELL.sub(patched, sheet.markup.body)
    added = {position: cell for position, cell in left.items() if cell is not None}
    if not added:
        return sheet.markup.with_body(body)
    xml = sheet.markup.with_body(_with_new_cells(sheet, body, added))
    return _DIMENSION.sub(lambda match: match[1] + _grown(match[2], added), xml, count=1)


def calculating_on_opening(package: Package, wanted: bool) -> dict[str, str]:
    """The workbook's part, asking Excel to calculate on opening or not. Without the add-in, that gives #NAME?."""
    xml = package.text(package.main)

    def current(match: re.Match[str]) -> str:
        settings = markup.attributes(match[2])
        settings.pop("fullCalcOnLoad", None)
        if wanted:
            settings["fullCalcOnLoad"] = "1"
        elif not (known := settings.get("calcId", "")).isdecimal() or int(known) < _CALC_ID:
            settings["calcId"] = str(_CALC_ID)
        return f"{match[1]}{markup.spell_attributes(settings)}{match[3]}>"

    changed = re.sub(r"(<(?:\w+:)?calcPr\b)([^>]*?)(/?)>", current, xml, count=1)
    return {} if changed == xml else {package.main: changed}


def without_chain(package: Package) -> dict[str, str | None]:
    """The parts that change to drop Excel's list of formulas, since it takes a stale one for damage."""
    chains = [part for kind, part in package.links(package.main).values() if kind == "calcChain"]
    listings = ("[Content_Types].xml", listing_of(package.main)) if chains else ()
    return dict.fromkeys(chains) | {part: _CHAIN.sub("", package.text(part)) for part in listings}


def _with_new_cells(sheet: Sheet, body: str, added: Mapping[Position, Cell]) -> str:
    stored = {int(match[1]): match for match in markup.ROW.finditer(body)}
    rows = {row: match[0] for row, match in stored.items()}
    for row, positions in groupby(sorted(added), itemgetter(0)):
        tag, content = stored[row].groups("")[1:] if row in stored else ("", "")
        cells = {column_number(match[1]): match[0] for match in markup.CELL.finditer(content)}
        for position in positions:
            style = _inherited_style(sheet, tag, position[1])
            own = f' s="{style}"' if style != "0" else ""
            cells[position[1]] = _cell(cell_address(*position), own, "", sheet.formulas.get(position), added[position])
        tag = re.sub(r' spans="[^"]*"', "", tag)
        rows[row] = (
            f'<row r="{row}"{tag}>{"".join(cells[c] for c in sorted(cells))}{markup.CELL.sub("", content)}</row>'
        )
    return "".join(rows[row] for row in sorted(rows))


def _grown(address: str, added: Iterable[Position]) -> str:
    area = parse_area("", address)
    rows, columns = zip(area[1:3], area[3:5], *added, strict=True)
    return Area("", min(rows), min(columns), max(rows), max(columns)).address


@lru_cache(maxsize=1024)
def _without_type(tag: str) -> str:
    return markup.spell_attributes(
        {key: value for key, value in markup.attributes(tag).items() if key not in ("t", "vm")}
    )


def _cell(address: str, tag: str, content: str, formula: Formula | None, cell: Cell) -> str:
    found = _FORMULA.search(content) if formula else None
    kept = found[0] if found else ""
    if 'ca="' in kept and _OUR_CALL.search(kept):  # "always calculate", which Excel puts on a function it did not know
        kept = re.sub(r' a?ca="\w+"', "", kept)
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
    start = f'<c r="{address}"{_without_type(tag)}{kind}'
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
