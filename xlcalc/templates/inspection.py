"""What only the file shows, and no formula of the workbook can: formulas that were replaced by others."""

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from xlcalc.book import Book
from xlcalc.templates import edits
from xlcalc.templates.identity import identify, is_template
from xlcalc.templates.outcomes import Finding
from xlcalc.templates.reasons import written_reasons
from xlcalc.templates.review import EDIT_IGNORED, FORMULA_EDITED, FORMULAS_LOST
from xlcalc.templates.vocabulary import Rule
from xlcalc.texts import _, say

_MOST_NAMED = 12
# Setting an input changes no formula, so the books that share an engine share their edits.
_EDITED: WeakKeyDictionary[object, dict[tuple[str, str], list[str]]] = WeakKeyDictionary()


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
    return found


def _listed(book: Book, names: Sequence[str]) -> str:
    shown = ", ".join(f"{name} ({book.names[name]})" if name in book.names else name for name in names[:_MOST_NAMED])
    more = len(names) - _MOST_NAMED
    return _("{first} and {more} more", first=shown, more=more) if more > 0 else shown
