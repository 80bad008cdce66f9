"""The whole workbook: summary, the template's sheets, review, and the hidden lists behind the drop-downs."""

import io
import json
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib import resources
from itertools import pairwise
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_range, xl_range_abs

from xlcalc.book import Area, Book
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _
from xlcalc.ooxml.archive import unpack
from xlcalc.ooxml.package import Package
from xlcalc.workbook.declare import (
    EDITION,
    FINGERPRINT,
    Block,
    Cases,
    Chart,
    Check,
    Column,
    Input,
    Item,
    Note,
    Sheet,
    Step,
    Table,
    named,
)
from xlcalc.workbook.declare.common_inputs import NARRATIVE
from xlcalc.workbook.declare.entries import entries
from xlcalc.workbook.declare.formulas import sentence
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.write import rows, style, tables
from xlcalc.workbook.write.page import LISTS_TAB, Draft, Page
from xlcalc.workbook.write.review import write_entries, write_review
from xlcalc.workbook.write.summary import write_summary

FINGERPRINTS = resources.files(__package__).joinpath("fingerprints.json")
_LONGEST_TEXT = 30_000
_CREATED = datetime(2026, 1, 1, tzinfo=UTC)  # fixed, so that the same template gives the same file


class Typed(NamedTuple):
    """A formula of the user's, without its `=`."""

    formula: str
    array: bool = False


def write_workbook(
    template: Template,
    language: str,
    values: Book | None = None,
    origin: str = "",
    typed: Mapping[tuple[str, int], Cell | Typed] | None = None,
) -> bytes:
    """The .xlsx, not yet calculated. `values`, a calculation of the same, gives the charts their cached points.

    `origin` names the example that fills it. `typed` goes over its cells, by defined name and row from 0.
    """
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        draft = Draft(workbook, template, language, values, origin)
        _lay_out(draft)
        for draw in draft.deferred:
            draw()
        for (name, row), content in (typed or {}).items():
            _type_over(draft, name, row, content)
    return stream.getvalue()


def layout(template: Template, language: str) -> dict[str, Area]:
    """Where each defined name would be."""
    draft = Draft(xlsxwriter.Workbook(io.BytesIO(), {"in_memory": True}), template, language, None)
    _lay_out(draft)
    return {name: Area(sheet, *(each + 1 for each in corners)) for name, (sheet, *corners) in draft.ranges.items()}


def with_charts_of(data: bytes, twin: bytes) -> bytes:
    """A workbook with the charts of another that was written in the same way."""
    charts = {part: text.decode() for part, text in unpack(twin).items() if part.startswith("xl/charts/chart")}
    return Package(data, "the workbook").with_parts(charts)


def _lay_out(draft: Draft) -> None:
    workbook, template = draft.workbook, draft.template
    workbook.set_vba_name("ThisWorkbook")
    workbook.set_properties({"title": draft.say(template.title), "created": _CREATED})
    workbook.set_size(1800, 1400)
    workbook.set_tab_ratio(85)
    summary = Page(draft, _("Summary"), template.title)
    frames = dict(_write_sheet(draft, sheet) for sheet in template.sheets)
    watched = list(entries(template, draft.language))
    write_summary(summary, watched)
    _write_narrative(draft)
    write_review(draft)
    write_entries(draft, watched, frames)
    _write_lists(draft)


def _write_sheet(draft: Draft, sheet: Sheet) -> tuple[str, str]:
    """Write a sheet, and return its name and the range that it takes up."""
    page = Page(draft, sheet.tab, sheet.title, sheet.columns, sheet.column_pixels)
    page.sheet.set_column(page.columns + 1, page.columns + 1, None, None, {"hidden": True})
    if sheet.when:
        _write_switch(page, sheet.switch, _("This job does not use this sheet."))
    for block in sheet.blocks:
        page.heading(block.title)
        if block.when:
            _write_switch(page, block.switch, _("This job does not use this part."))
        top, titled = page.row, False
        for item in block.items:
            if isinstance(item, Input | Step) and not titled:
                rows.column_titles(page)
            if isinstance(item, Table | Cases | Chart) and item is not block.items[0]:
                page.down(6)
                page.may_break()
            titled = isinstance(item, Input | Step | Check) or (titled and isinstance(item, Note))
            _write_item(page, item)
        if switch := block.switch or sheet.switch:
            _fade(page, block, switch, top)
    _mark_typed_over(page, sheet)
    # An error that the stored count lacks is LibreOffice's: it works an empty text out afresh, even without the add-in.
    waiting = "AND(ISERROR(A1),OR(missing_count>0,error_count=0))"
    page.highlight(0, 0, page.row - 1, page.columns - 1, waiting, style.UNSEEN)
    page.finish()
    return page.sheet.name, f"'{page.sheet.name}'!{xl_range_abs(0, 0, page.row - 1, page.columns - 1)}"


def _mark_typed_over(page: Page, sheet: Sheet) -> None:
    parts = (each for block in sheet.blocks for item in block.items for each in named(item))
    computed = [
        each.name for each in parts if (each.computed if isinstance(each, Column) else not isinstance(each, Input))
    ]
    if areas := sorted(page.draft.ranges[name][1:] for name in computed):
        # A program takes the rule's address from the top left of all its cells, so the title's cell is among them.
        cells = " ".join(["A1", *(xl_range(*area) for area in areas)])
        rule = {
            "type": "formula",
            "criteria": "=AND(ROW(A1)>1,NOT(ISBLANK(A1)),NOT(_xlfn.ISFORMULA(A1)))",
            "multi_range": cells,
        }
        page.sheet.conditional_format(0, 0, 0, 0, {**rule, "format": page.draft.workbook.add_format(style.REFUSED)})


def _write_switch(page: Page, switch: str, remark: str) -> None:
    draft = page.draft
    page.formula(page.columns + 1, 1, draft.formulas.written(draft.template.switches[switch]), {}, switch)
    page.formula(0, page.columns, f'IF({switch},"",{sentence(remark, draft.language)})', style.NOTE)
    page.down(15)


def _fade(page: Page, block: Block, switch: str, top: int) -> None:
    """Grey a block that is not in use, but for the rows that would put it in use."""
    draft = page.draft
    live = sorted({draft.ranges[name][1] for name in block.names if name not in draft.template.gates})
    for before, after in pairwise([top - 1, *live, page.row]):
        if after - before > 1:
            page.highlight(before + 1, 0, after - 1, page.columns - 1, f"NOT({switch})", style.IDLE)


def _write_narrative(draft: Draft) -> None:
    page = Page(draft, _("Report text"), _("Your own text for the report"))
    for item in NARRATIVE:
        page.heading(item.label)
        page.text(0, page.columns, item.hint, style.NOTE)
        page.down(16)
        look = {**style.ENTRY, "shrink": False, "text_wrap": True, "valign": "top"}
        page.entry(0, page.columns, draft.template.example.get(item.name), None, look, item.name)
        page.down(120)
    page.heading(_("Pictures"))
    note = _(
        "Insert a site plan or other pictures below. The report prints each, with its alternative text as caption."
    )
    page.text(0, page.columns, note, style.NOTE)
    page.down(16)
    page.finish()


def _type_over(draft: Draft, name: str, row: int, content: Cell | Typed) -> None:
    tab, top, left, _bottom, _right = draft.ranges[name]
    sheet, place = draft.workbook.get_worksheet_by_name(tab), (top + row, left)
    look = draft.looks.get((tab, *place))
    if isinstance(content, Typed) and content.array:
        sheet.write_array_formula(*place, *place, f"{{={content.formula}}}", look)
    elif isinstance(content, Typed | CellError):
        sheet.write_formula(*place, f"={content.formula if isinstance(content, Typed) else content.code}", look)
    elif isinstance(content, str):
        sheet.write_string(*place, content, look)
    else:
        sheet.write(*place, content, look)


def _write_item(page: Page, item: Item) -> None:
    match item:
        case Input():
            rows.write_input(page, item)
        case Step():
            rows.write_step(page, item)
        case Check():
            rows.write_check(page, item)
        case Cases():
            rows.write_cases(page, item)
        case Table():
            tables.write_table(page, item)
        case Chart():
            tables.write_chart(page, item)
        case Note():
            page.down(4)
            page.text(0, page.columns, item.text, style.NOTE)
            page.down(16)


def _write_lists(draft: Draft) -> None:
    sheet = draft.workbook.add_worksheet(draft.say(LISTS_TAB))
    sheet.set_vba_name(f"Sheet{len(draft.workbook.worksheets())}")
    sheet.hide()
    for column, options in enumerate(draft.lists.values()):
        sheet.write_column(0, column, options.labels(draft.language))
    # A later edition needs these to tell the user's cells from ours.
    record = json.dumps(json.loads(FINGERPRINTS.read_text("utf-8")).get(draft.template.name))
    pieces, column = range(0, len(record), _LONGEST_TEXT), len(draft.lists)
    for row, text in enumerate([draft.template.edition, *(record[at : at + _LONGEST_TEXT] for at in pieces)]):
        sheet.write_string(row, column, text)
    draft.define(EDITION, sheet.name, 0, column, 0, column)
    draft.define(FINGERPRINT, sheet.name, 1, column, len(pieces), column)
