"""A worksheet being written from the top down, on a grid of equal columns."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from xlcalc.book import Book
from xlcalc.core.options import Options
from xlcalc.core.texts import _
from xlcalc.workbook.declare import Bounds, Valid
from xlcalc.workbook.declare.entries import as_typed
from xlcalc.workbook.declare.formulas import Formulas
from xlcalc.workbook.declare.review import watches
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.declare.text import plain, runs, say
from xlcalc.workbook.write import style
from xlcalc.workbook.write.style import Style

ROW_PIXELS = 20
LISTS_TAB = _("Lists")

_LETTER_PIXELS = 0.62  # a generous mean width of a letter, for each point of the font's size
_LINE_PIXELS = 1.65
_LANDSCAPE_FROM, _WIDEST_PAGE = 1000, 1500
_MARGIN_PIXELS = 480
# The height of an A4 page's print area over its width, less an allowance for printers.
_PORTRAIT, _LANDSCAPE = 1.35, 0.61


@dataclass
class Draft:
    """The workbook being written. `values` is an earlier calculation of it, which fills the charts' caches.

    `origin` names the example that fills it, if one does.
    """

    workbook: xlsxwriter.Workbook
    template: Template
    language: str
    values: Book | None
    origin: str = ""
    looks: dict[tuple[str, int, int], Any] = field(default_factory=dict)
    ranges: dict[str, tuple[str, int, int, int, int]] = field(default_factory=dict)
    lists: dict[str, Options] = field(default_factory=dict)
    deferred: list[Callable[[], None]] = field(default_factory=list)
    _formats: dict[tuple[Any, ...], Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.formulas = Formulas(self.template, self.language)
        self.watches = watches(self.template, self.language)

    def say(self, text: str) -> str:
        return say(text, self.language, hints=True)

    def format(self, look: Style) -> Any:
        key = tuple(sorted(look.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({**style.BASE, **look})
        return self._formats[key]

    def define(self, name: str, sheet: str, top: int, left: int, bottom: int, right: int) -> None:
        assert name not in self.ranges, f"{name} is declared twice"
        self.ranges[name] = (sheet, top, left, bottom, right)
        self.workbook.define_name(name, f"='{sheet}'!{xl_range_abs(top, left, bottom, right)}")


class Page:
    def __init__(self, draft: Draft, tab: str, title: str, columns: int = 13, column_pixels: int = 68) -> None:
        self.draft, self.columns, self.column_pixels = draft, columns, column_pixels
        self.sheet = draft.workbook.add_worksheet(draft.say(tab))
        self.row = 0
        self._heights: dict[int, int] = {}
        self._starts: list[int] = []
        self.sheet.set_vba_name(f"Sheet{len(draft.workbook.worksheets())}")
        self.sheet.hide_gridlines(2)
        self.sheet.set_column_pixels(0, columns - 1, column_pixels, draft.format({}))
        self.text(0, columns, title, style.TITLE)
        self.down(34)

    @property
    def tall_rows(self) -> list[int]:
        """The rows so far that have room for a line of text."""
        return [row for row, height in sorted(self._heights.items()) if height >= 16]

    def down(self, least_height: int = ROW_PIXELS) -> None:
        """Finish the row."""
        self._heights[self.row] = max(self._heights.get(self.row, 0), least_height)
        self.row += 1

    def hide_row(self) -> None:
        self._heights[self.row] = 0
        self.row += 1

    def may_break(self) -> None:
        """Let a printed page start at this row."""
        self._starts.append(self.row)

    def heading(self, title: str) -> None:
        self.down(8)
        self.may_break()
        self.text(0, self.columns, title, style.HEADING)
        self.down(23)

    def text(self, column: int, span: int, text: str, look: Style) -> None:
        """Write a text in the workbook's language, with real subscripts."""
        text = self.draft.say(text)
        cell_format = self._merged(column, span, look)
        if look.get("text_wrap"):
            self.make_room(plain(text), span, look)
        pieces = runs(text)
        if len(pieces) < 2:
            self.literal(column, 1, text, look)
            return
        font = {key: value for key, value in look.items() if key.startswith("font") or key in ("bold", "italic")}
        fragments = [
            each for piece, low in pieces for each in (self.draft.format({**font, "font_script": 2 * low}), piece)
        ]
        self.sheet.write_rich_string(self.row, column, *fragments, cell_format)

    def literal(self, column: int, span: int, value: float | str | None, look: Style, name: str = "") -> None:
        cell_format = self._merged(column, span, look)
        if isinstance(value, int | float):
            self.sheet.write_number(self.row, column, value, cell_format)
        elif value:
            self.sheet.write_string(self.row, column, value, cell_format)
        else:
            self.sheet.write_blank(self.row, column, None, cell_format)
        self._name(name, column)

    def formula(self, column: int, span: int, formula: str, look: Style, name: str = "", link: str = "") -> None:
        """`link` is a defined name that a click goes to. openpyxl reads it as the value of a cell that gives ""."""
        cell_format = self._merged(column, span, style.COMPUTED | look)
        if link:
            self.sheet.write_url(self.row, column, f"internal:{link}", cell_format)
        self.sheet.write_formula(self.row, column, f"={formula}", cell_format)
        self._name(name, column)

    def link(self, column: int, span: int, text: str, look: Style, name: str) -> None:
        """A text that leads to a defined name."""
        self.sheet.write_url(self.row, column, f"internal:{name}", self._merged(column, span, look), text)
        self.make_room(text, span, look)

    def array(self, top: int, column: int, bottom: int, formula: str, look: Style, width: int = 1) -> None:
        cell_format = self.draft.format(style.COMPUTED | look)
        self.sheet.write_array_formula(top, column, bottom, column + width - 1, f"{{={formula}}}", cell_format)

    def array_aside(self, column: int, rows: int, formula: str, look: Style, name: str, part: tuple[int, int]) -> None:
        """A column of an array formula from this row down, folded away beyond the print area."""
        top, bottom = self.row, self.row + rows - 1
        if part[0] == 0:
            self.array(top, column, bottom, formula, look, width=part[1])
        self.sheet.write_string(top - 1, column, name, self.draft.format({**style.SMALL, "shrink": True}))
        self.sheet.set_column_pixels(column, column, 120, None, {"level": 1, "hidden": True})
        self.draft.define(name, self.sheet.name, top, column, bottom, column)

    def entry(self, column: int, span: int, value: Any, valid: Valid, look: Style, name: str = "") -> None:
        """A cell to be typed in. Free text is formatted as text, so that `007` and `=1+1` stay as typed."""
        value = as_typed(value, valid, self.draft.language)
        self.literal(column, span, value, look if valid else {**look, "num_format": "@", "align": "left"}, name)

    def hint(self, text: str) -> None:
        """A prompt in the margin of this row, outside the printed page."""
        if text:
            self.literal(self.columns, 1, plain(self.draft.say(text)), style.HINT)
            self.make_room(self.draft.say(text), _MARGIN_PIXELS // self.column_pixels, style.HINT)
            self.sheet.set_column_pixels(self.columns, self.columns, _MARGIN_PIXELS)

    def validate(self, top: int, column: int, bottom: int, valid: Valid | str) -> None:
        """`valid` may be the name of a range that holds the choices."""
        say = self.draft.say
        rule: dict[str, Any]
        if isinstance(valid, Bounds):
            rule = {
                "validate": "integer" if valid.whole else "decimal",
                "criteria": "between",
                "minimum": valid.least,
                "maximum": valid.most,
                "error_title": say(_("Out of range")),
                "error_message": say(_("Allowed: {least:.15g} … {most:.15g}", least=valid.least, most=valid.most)),
            }
        elif isinstance(valid, Options):
            self.draft.lists.setdefault(valid.name, valid)
            position = list(self.draft.lists).index(valid.name)
            source = f"={say(LISTS_TAB)}!{xl_range_abs(0, position, len(valid.keys) - 1, position)}"
            rule = self._offered(source)
        elif valid:
            rule = self._offered(f"={valid}")
        else:
            return
        self.sheet.data_validation(top, column, bottom, column, rule)

    def _offered(self, source: str) -> dict[str, Any]:
        """Other spellings are welcome. Without a message to accept, LibreOffice would drop them in silence."""
        kept = _("Press OK to keep it. Other spellings are understood, and the cell turns red if this one is not.")
        words = {"error_title": self.draft.say(_("Not on the list")), "error_message": self.draft.say(kept)}
        return {"validate": "list", "source": source, "error_type": "information", **words}

    def highlight(self, top: int, left: int, bottom: int, right: int, condition: str, look: Style) -> None:
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.draft.workbook.add_format(look)}
        self.sheet.conditional_format(top, left, bottom, right, {**rule, "stop_if_true": True})

    def make_room(self, text: str, span: int, look: Style) -> None:
        """Make the row tall enough for `text` to wrap in `span` columns."""
        size = {**style.BASE, **look}["font_size"]
        letters = max((span * self.column_pixels - 8) / (size * _LETTER_PIXELS), 1)
        lines, used = 1, -1
        for word in text.split():
            used += len(word) + 1
            if used > letters:
                lines, used = lines + (used > len(word)), len(word)
        height = math.ceil(lines * size * _LINE_PIXELS) + 3
        self._heights[self.row] = max(self._heights.get(self.row, 0), height)

    def finish(self, spare_pixels: int = 0) -> None:
        """Set the row heights, and the pages of an A4 print: one page wide, unless that could not be read.

        A sheet that ends in `spare_pixels` of rows that are usually empty shrinks a little, to print no blank page.
        """
        sheet, width = self.sheet, self.columns * self.column_pixels
        for row, height in self._heights.items():
            sheet.set_row_pixels(row, height or ROW_PIXELS, None, {"hidden": not height})
        landscape = width >= _LANDSCAPE_FROM
        if landscape:
            sheet.set_landscape()
        sheet.set_paper(9)
        across = math.ceil(width / _WIDEST_PAGE) if width > 2 * _WIDEST_PAGE else 1
        if across > 1:  # a row's name stays in sight
            sheet.repeat_columns(0, 1)
            sheet.freeze_panes(0, 2)
        room = width / across * (_LANDSCAPE if landscape else _PORTRAIT)
        if spare_pixels:
            sheet.fit_to_pages(1, math.ceil((sum(self._heights.values()) - spare_pixels) / room))
        else:
            sheet.fit_to_pages(across, 0)
            sheet.set_h_pagebreaks(self._page_breaks(room))
        sheet.set_margins(0.5, 0.5, 0.75, 0.75)
        sheet.print_area(0, 0, self.row - 1, self.columns - 1)
        sheet.set_header(f"&L&8{self.draft.say(self.draft.template.title)}&R&8&A")
        sheet.set_footer("&L&8xlcalc&R&8" + self.draft.say(_("Page &P of &N")))

    def _page_breaks(self, room: float) -> list[int]:
        breaks, used = [], 0.0
        for start, end in pairwise([0, *self._starts[1:], self.row]):
            height = sum(self._heights.get(row, 0) for row in range(start, end))
            # What is taller than a page is cut in any case, so it stays with its heading unless little room is left.
            if start and used + height > room and (height <= room or used > 0.8 * room):
                breaks.append(start)
                used = 0
            used = (used + height) % room
        return breaks

    def _merged(self, column: int, span: int, look: Style) -> Any:
        cell_format = self.draft.looks[self.sheet.name, self.row, column] = self.draft.format(look)
        if span > 1:
            self.sheet.merge_range(self.row, column, self.row, column + span - 1, "", cell_format)
        return cell_format

    def _name(self, name: str, column: int) -> None:
        if name:
            self.draft.define(name, self.sheet.name, self.row, column, self.row, column)
