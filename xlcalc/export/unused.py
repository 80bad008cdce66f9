"""The parts of a template that a job does not use. In a copy that cannot change, they need not show or print."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from xlcalc.book import Book
from xlcalc.ooxml import markup
from xlcalc.workbook.declare import KIND, NOT_APPLICABLE, Input, Sheet, Table
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.declare.text import plain, say
from xlcalc.workbook.identity import identify, in_use, is_template, kind_names

_SHEET = re.compile(r"<sheet\s[^>]*/>")
_LISTS = ("check_utilisations", "review_numbers", "exclusion_numbers")


class Unused:
    """`sheets` has whole sheets, and `rows` the unused blocks and spare rows of the others."""

    def __init__(self, book: Book) -> None:
        self.sheets: set[str] = set()
        self.rows: dict[str, set[int]] = {name: set() for name in book.sheets}
        if not is_template(book):
            return
        template, language = identify(book)
        if not all(name in book.names for name in _names(template)):
            return
        kinds = [book, *(book.changed({KIND: name}) for name in kind_names(book))]
        for sheet in template.sheets:
            tab = book.names[next(name for block in sheet.blocks for name in block.names)].sheet
            if any(in_use(kind, sheet) for kind in kinds):
                self.rows[tab] = {*_unused_blocks(kinds, sheet, tab, language), *_spare_rows(book, sheet)}
            else:
                self.sheets.add(tab)
        for name in filter(book.names.__contains__, _LISTS):
            self.rows[book.names[name].sheet].update(_empty_rows(book, [name]))

    def hide_rows(self, name: str, xml: str) -> str:
        def hidden(row: re.Match[str]) -> str:
            if int(row[1]) not in self.rows[name]:
                return row[0]
            details = markup.spell_attributes(markup.attributes(row[2]) | {"hidden": "1"})
            return f'<row r="{row[1]}"{details}>{row[3] or ""}</row>'

        if not self.rows.get(name):
            return xml
        # The pages were broken for the whole sheet, so the program is left to break what remains.
        return re.sub(r"<rowBreaks\b.*?</rowBreaks>", "", markup.ROW.sub(hidden, xml), flags=re.DOTALL)

    def hide_sheets(self, xml: str) -> str:
        """In the workbook's own part. LibreOffice prints a hidden sheet as long as it has a print area."""
        for place, entry in enumerate(_SHEET.findall(xml)):
            details = markup.attributes(entry)
            if markup.unescape(details["name"]) in self.sheets:
                xml = xml.replace(entry, f"<sheet{markup.spell_attributes(details | {'state': 'hidden'})}/>")
                area = rf'<definedName(?=[^>]*"_xlnm\.Print_Area")(?=[^>]*localSheetId="{place}")[^>]*>[^<]*<[^>]*>'
                xml = re.sub(area, "", xml)
        return xml


def _names(template: Template) -> list[str]:
    return [*template.switches, *(name for sheet in template.sheets for block in sheet.blocks for name in block.names)]


def _unused_blocks(kinds: Sequence[Book], sheet: Sheet, tab: str, language: str) -> Iterator[int]:
    """A block runs from its heading to the next. If the user has reworded one, none is hidden."""
    book = kinds[0]
    first_column = sorted((row, cell) for (row, column), cell in book.cells(tab).items() if column == 1)
    below, starts = iter(first_column[1:]), []
    for block in sheet.blocks:
        title = plain(say(block.title, language))
        starts.append(next((row for row, cell in below if cell == title), 0))
    end = max([first_column[-1][0], *(book.names[name].last_row for name in sheet.blocks[-1].names)]) + 1
    for block, span in zip(sheet.blocks, pairwise([*starts, end]), strict=True):
        # Another kind of post may read the block's inputs, though only the selected kind's results show.
        readers = kinds if any(isinstance(item, Input) for item in block.items) else [book]
        if all(starts) and not any(in_use(kind, sheet) and in_use(kind, block) for kind in readers):
            yield from range(*span)


def _spare_rows(book: Book, sheet: Sheet) -> Iterator[int]:
    """A table that has charts beside it keeps its rows, which give them their height."""
    for table in (item for block in sheet.blocks for item in block.items if isinstance(item, Table)):
        if table.shown:
            rows = book.names[table.columns[0].name].rows
            yield from (row for row, (cell,) in zip(rows, book.rows(table.shown), strict=False) if cell == 0)
        elif not table.charts:
            yield from _empty_rows(book, [column.name for column in table.columns if not column.texts])


def _empty_rows(book: Book, columns: list[str]) -> Iterator[int]:
    for row, *cells in zip(book.names[columns[0]].rows, *map(book.rows, columns), strict=False):
        if all(cell in (None, "", NOT_APPLICABLE) for (cell, *_rest) in cells):
            yield row
