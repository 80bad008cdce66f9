"""What only the file shows, and no formula of the workbook can: replaced formulas, and links to nothing."""

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from xlcalc.book import Area, Book
from xlcalc.book.reader import Formula
from xlcalc.core.texts import _, say
from xlcalc.workbook.declare import Rule
from xlcalc.workbook.declare.reasons import written_reasons
from xlcalc.workbook.declare.review import EDIT_IGNORED, FORMULA_EDITED, FORMULAS_LOST, LINK_EMPTY
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.identity import identify, is_template
from xlcalc.workbook.judge import edits
from xlcalc.workbook.judge.outcomes import Finding

_MOST_NAMED = 12
# Setting an input changes no formula, so the books that share an engine share their edits.
_EDITED: WeakKeyDictionary[object, dict[tuple[str, str], list[str]]] = WeakKeyDictionary()
_LINKS: WeakKeyDictionary[object, list[tuple[str, str, Formula]]] = WeakKeyDictionary()


def edited_names(book: Book) -> list[str]:
    """The names of the cells and columns whose formulas are no longer the template's."""
    template, language = identify(book)
    if (key := (template.name, language)) not in (known := _EDITED.setdefault(book.engine, {})):
        known[key] = edits.edited(book, template, language)
    return list(known[key])


def file_warnings(book: Book) -> list[Finding]:
    """The findings about the file itself, whatever its inputs."""
    if not is_template(book):
        return []
    (template, language), edited, found = identify(book), edited_names(book), []

    def add(rule: Rule, names: Sequence[str], message: str) -> None:
        code = rule.code
        reason = written_reasons(book).get(code, "") if rule.judgement else ""
        words = say(message, language), say(rule.advice, language), rule.clause
        finding = Finding(code, *words, code, not reason, names=(*names,), cell=str(book.names.get(names[0], "")))
        found.append(replace(finding, reason_code=code * rule.judgement, justification=reason))

    if frozen := edits.frozen_names(book, edited):
        text = _(
            "These formulas are gone, so the verdict no longer follows the inputs: {cells}.",
            cells=_listed(book, frozen),
        )
        add(FORMULAS_LOST, frozen, text)
    idle = template.idle_names if edited else []
    if ignored := [name for name in edited if name in idle]:
        text = _(
            "What was typed over these cells has no effect, or only in part: {cells}.", cells=_listed(book, ignored)
        )
        add(EDIT_IGNORED, ignored, text)
    if honoured := [name for name in edited if name not in (*idle, *frozen)]:
        text = _("These formulas were replaced, and the results use yours: {cells}.", cells=_listed(book, honoured))
        add(FORMULA_EDITED, honoured, text)
    if linked := _linked_to_nothing(book, template):
        text = _("These inputs are formulas that read an empty cell, and give 0: {cells}.", cells=_listed(book, linked))
        add(LINK_EMPTY, linked, text)
    return found


def _linked_to_nothing(book: Book, template: Template) -> list[str]:
    if book.engine not in _LINKS:
        sheets = book.engine.workbook.sheets
        _LINKS[book.engine] = [
            (name, area.sheet, formula)
            for name in template.typed_names
            if (area := book.names.get(name))
            for formula in filter(None, map(sheets[area.sheet.lower()].formulas.get, area.positions()))
        ]
    values = book.run.values

    def reads_nothing(sheet: str, formula: Formula) -> bool:
        cells = (
            read for read in book.run.reads.get((sheet, formula), ()) if not isinstance(read, Area) or read.size == 1
        )
        return values[sheet][formula.row, formula.column] == 0 and any(
            values[cell[0]].get((cell[1], cell[2])) is None for cell in cells
        )

    return list(dict.fromkeys(name for name, sheet, formula in _LINKS[book.engine] if reads_nothing(sheet, formula)))


def _listed(book: Book, names: Sequence[str]) -> str:
    shown = ", ".join(f"{name} ({book.names[name]})" if name in book.names else name for name in names[:_MOST_NAMED])
    more = len(names) - _MOST_NAMED
    return _("{first} and {more} more", first=shown, more=more) if more > 0 else shown
