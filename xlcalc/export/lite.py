"""A workbook that carries the functions for xlwings Lite, so that it is live in Excel for Mac and on the web."""

import re
from collections.abc import Sequence
from importlib.metadata import version
from typing import NamedTuple

from xlcalc.addins.long_names import respelt
from xlcalc.book import Area, Book, recalculate
from xlcalc.book.reader import Sheet, Workbook
from xlcalc.core.cells import Catalogue, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _, say
from xlcalc.export import host_test
from xlcalc.export.banner import add_banner, add_banner_style, styles_part
from xlcalc.export.blanks import Blanks
from xlcalc.export.embedding import main_module
from xlcalc.export.trial import Call, Recorder, replay
from xlcalc.export.verdict import Judged
from xlcalc.export.web_extension import PREFIX, add_web_extension
from xlcalc.ooxml import markup
from xlcalc.ooxml.address import cell_address, column_number
from xlcalc.ooxml.parts import Parts
from xlcalc.workbook.identity import is_template

_FORMULA = re.compile(r"<f(\s[^>]*?)?(?:/>|>([^<]*)</f>)")
_LIVE = _("Calculated by the add-in xlwings Lite. This kind of copy has not yet been run in Excel: check its results.")
_UNSOUND = _("NO VERDICT: xlwings Lite is absent, or has failed the tests in the last sheet")


class Lite(NamedTuple):
    """The workbook, its `main.py`, and the calls that were tried in that."""

    data: bytes
    main: str
    calls: list[Call]


def for_lite(book: Book, catalogue: Catalogue, language: str) -> Lite:
    if host_test.NAME in book.names:
        raise InputError("{book} is already a copy for xlwings Lite", book=book.label)
    judged = Judged.of(book) if is_template(book) else None
    book, doubted = (judged.book, judged.doubted) if judged else (book, [])
    workbook = Workbook(book.data, book.label)
    with workbook.package.reading():
        rewritten = _rewritten(workbook, book, catalogue, language, doubted)
    calls: list[Call] = []
    copy = recalculate(rewritten, {name: Recorder(each, calls) for name, each in catalogue.items()}, label=book.label)
    _check_unchanged(book, copy)
    # One function with the name of a defined name can stop them all.
    taken = {name.upper() for _sheet, name in workbook.names}
    if hidden := sorted(taken & {call.function for call in calls}):
        raise InputError("in xlwings Lite the name {name} would hide the function: rename it", name=hidden[0].lower())
    functions = {name: each for name, each in catalogue.items() if name not in taken}
    # How much code Lite will load is not known, so the large data files go in only if this workbook reads them.
    try:
        replay(main := main_module(functions, language, large_data=False), calls)
    except InputError:
        replay(main := main_module(functions, language, large_data=True), calls)
    parts = Parts(respelt(copy.data, catalogue, book.label, PREFIX))
    add_web_extension(parts, main, functions, version("xlwings"))
    return Lite(parts.data, main, calls)


def _rewritten(workbook: Workbook, book: Book, catalogue: Catalogue, language: str, doubted: Sequence[str]) -> bytes:
    package, blanks = workbook.package, Blanks(workbook, catalogue)
    parts = Parts(package.data)
    parts.remove_programs()
    live, unsound = ('"{}"'.format(say(text, language).replace('"', '""')) for text in (_LIVE, _UNSOUND))
    if doubted:  # the live banner speaks of one kind at a time
        text = _("When this copy was made, these kinds of post were NOT verified: {kinds}.", kinds="; ".join(doubted))
        live = '"{} "&{}'.format(say(text, language)[:240].replace('"', '""'), live)
    for sheet in workbook.sheets.values():
        parts[sheet.part] = _guarded(sheet, blanks, book.names.get("verdict"), unsound)
    for name, formula in blanks.names.items():
        parts.define(name, formula, hidden=True)
    style = add_banner_style(parts, styles_part(package))
    first = next(entry for entry in workbook.entries if entry.visible)
    add_banner(parts, first.part, style, f"=IF({host_test.NAME},{live},{unsound})")
    host_test.add_host_test(
        parts, package.main, language, style, "error_count" if "error_count" in book.names else None
    )
    return parts.data


def _guarded(sheet: Sheet, blanks: Blanks, verdict: Area | None, unsound: str) -> str:
    def patched(match: re.Match[str]) -> str:
        row, column = int(match[2]), column_number(match[1])
        formula, stored = sheet.formulas.get((row, column)), _FORMULA.search(match[0])
        if not (formula and stored and (formula.row, formula.column) == (row, column)):
            return match[0]
        text = blanks.guarded(formula.text, sheet.name)
        if verdict and verdict.sheet == sheet.name and verdict.holds(row, column):
            text = f"IF({host_test.NAME},{text},{unsound})"
        # A shared formula is written out, since its cells may now differ.
        details = (stored[1] or "") if formula.area else ""
        return match[0].replace(stored[0], f"<f{details}>{markup.escape(text)}</f>")

    return sheet.markup.with_body(markup.CELL.sub(patched, sheet.markup.body))


def _check_unchanged(book: Book, copy: Book) -> None:
    for sheet in book.sheets:
        found = copy.cells(sheet)
        for position, cell in book.cells(sheet).items():
            other = found.get(position)
            if other != cell and not (isinstance(cell, CellError) and isinstance(other, CellError)):
                place = f"{sheet}!{cell_address(*position)}"
                raise InputError("{cell} would have another value in a copy for xlwings Lite", cell=place)
