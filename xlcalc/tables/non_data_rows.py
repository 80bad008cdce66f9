"""Tell a list's entries from its totals, titles and notes, which stand in rows just like theirs."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcalc.core.texts import _
from xlcalc.tables.headers import Header, number_in, tidy
from xlcalc.tables.table import Aside, Table

TOTAL, TITLE, NOTE, HEADER = _("a total"), _("a title"), _("a note"), _("the header again")

_SUM = r"\b(?:(?:sub|grand?)[ -]?)?total[eis]?(?![a-z])|\b(?:(?:sub)?tot|sum|somma|sommano)\b(?![-_]?\d)|[Σ∑]"
# These are everyday words too, as in `sabbia media`, and count only where they open a name.
_TOTAL = (
    rf"{_SUM}|^(?:parziale|complessivo|riepilogo|riporto|medi[ao]|average|mean|conteggio|count|min|max|minimo|massimo"
    r"|minimum|maximum)\b(?![-_]?\d)|^(?:n[.°º]?|numero|number of)\s*(?:di )?(?:pali|piles)\b"
)
_NOTE = (
    r"^(?:not[ae]s?|n\.?b|legenda?|attenzione|warning|remarks?|fonte|source|redatto|prepared|generated|exported"
    r"|rev|revisione?|data|date|pag|pagina|page|fine|end)\b(?![-_]\d)|^\(?\*|^#\s|^//|:$"
)
_TITLE = (
    r"^(?:pv ?area|(?:sotto[ -]?)?campo|(?:sub[ -]?)?(?:field|array)|area|zon[ae]|lotto?|settore|sector|sezione|section"
    r"|blocco|block|fila|row|tracker|inseguitore|cabina|inverter|impianto|plant|elenco|pali|piles)(?![a-z])"
)
# As a spreadsheet's own subtotals end.
_STATISTIC = r"\s(?:media|average|avg|mean|conteggio|count|min|max)\.?$"
_IS_TOTAL, _IS_NOTE, _IS_TITLE, _IS_ANY = (
    re.compile(pattern, re.IGNORECASE | re.MULTILINE)
    for pattern in (_TOTAL, _NOTE, _TITLE, f"{_TOTAL}|{_NOTE}|{_TITLE}|{_STATISTIC}")
)
_IS_SUM = re.compile(_SUM, re.IGNORECASE)
_IS_DOUBTFUL = re.compile(rf"{_TITLE}(?:[ #]+\w+)?|.*{_STATISTIC}", re.IGNORECASE)
_DIGITS, _LETTERS = re.compile(r"\d+"), re.compile(r"[^\W\d]+")
_SENTENCE_WORDS = 3
_VARIED = 3  # so many forms of name that a new one proves nothing


class _Names(NamedTuple):
    """The forms of the names of sure entries: with their letters (`P9`), and without (`a9`)."""

    forms: Counter[str]
    outlines: set[str]

    def has(self, name: str) -> bool:
        varied = len(self.forms) >= _VARIED or self.forms.total() == len(self.forms) > 1
        return _form(name) in self.forms or (varied and _outline(name) in self.outlines)


def _form(name: str) -> str:
    return _DIGITS.sub("9", name.casefold())


def _outline(name: str) -> str:
    return _LETTERS.sub(lambda word: "a" if len(word[0]) <= 2 else "w", _form(name))


class Sifter:
    """Notes the doubtful rows as they are read, and judges them once all the names are known."""

    def __init__(self, header: Header, key: str) -> None:
        self._key = key
        self._position = next(each.position for each in header.placed if each.column.key == key)
        read = [each for each in header.placed if each.column.key != key and not each.column.kept]
        self._read = [each.position for each in read]
        self._words = [each.position for each in read if each.column.text]
        self._doubtful: dict[int, list[Any]] = {}

    def note(self, rows: Sequence[list[Any]], start: int) -> None:
        columns = list(zip(*rows, strict=False))
        leading = ["\n".join(map(str, set(column))) for column in columns[: self._position + 1]]
        worded = bool(_IS_ANY.search(leading[-1]) or any(map(_IS_SUM.search, leading)))
        filled = (all(str(cell).strip() for cell in columns[position]) for position in self._read)
        if not worded and all(str(cell).strip() for cell in columns[self._position]) and any(filled):
            return
        for index, cells in enumerate(rows, start):
            name = tidy(cells[self._position])
            if not name or not self._has_data(cells) or _IS_ANY.search(name) or self._totalled(cells):
                self._doubtful[index] = cells

    def sift(self, table: Table) -> dict[int, Aside]:
        """The rows to leave out, by index. One that may be either is reported."""
        if not self._doubtful:
            return {}
        names, asides = self._sure_names(table.texts[self._key]), {}
        for index, cells in self._doubtful.items():
            kind = self._kind(cells, names)
            text = next(filter(None, map(tidy, cells)), "")
            if kind:
                asides[index] = Aside(int(table.rows[index]), kind, text)
            elif kind is None:
                problem = _(
                    "it is unclear whether {name!r} is an entry, or a title or a total: "
                    "delete the row, or fill it in and name it like the others",
                    name=tidy(cells[self._position]),
                )
                table.report(index, self._key, problem)
        return asides

    def _sure_names(self, names: Sequence[str]) -> _Names:
        forms = Counter(_form(name) for index, name in enumerate(names) if index not in self._doubtful)
        named = {i: cells for i, cells in self._doubtful.items() if names[i] and not self._totalled(cells)}
        filled = Counter(_form(names[index]) for index, cells in named.items() if self._has_data(cells))
        if filled.total() > forms.total():  # names such as `Fila 3 palo 1` all look like titles
            forms.update(form for form in filled if not _IS_NOTE.search(form))
        elif named and not forms:  # in a list of names alone, every row is bare
            bare = Counter(_form(names[index]) for index in named)
            forms.update(form for form in bare if not _looks_aside(form))
            if bare.total() > 2 * sum(bare[form] for form in forms) and max(bare.values()) > forms.total():
                forms.update([bare.most_common(1)[0][0]])
        return _Names(forms, set(map(_outline, forms)))

    def _kind(self, cells: list[Any], names: _Names) -> str | None:
        """What a row is if it is no entry, "" if it is one, and None if that is unclear."""
        name, texts = tidy(cells[self._position]), [text for text in map(tidy, cells) if text]
        measured = any(number_in(cells[position]) is not None for position in self._read)
        if self._totalled(cells):
            described = any(
                _LETTERS.search(tidy(cells[p])) and not _IS_TOTAL.search(tidy(cells[p])) for p in self._words
            )
            if name and _form(name) in names.forms and not _IS_TOTAL.search(name) and not name.isdecimal():
                return ""
            return None if described and name else TOTAL
        if not name:
            if measured or (len(texts) > 1 and self._has_data(cells) and not _IS_NOTE.search(texts[0])):
                return ""  # and it is refused for want of a name
            return (
                NOTE
                if _IS_NOTE.search(texts[0]) or (_is_sentence(texts[0]) and not _IS_TITLE.search(texts[0]))
                else TITLE
            )
        if _form(name) in names.forms:
            return ""
        if _IS_NOTE.search(name) and not measured:
            return NOTE
        if self._has_data(cells):
            return None if _IS_DOUBTFUL.fullmatch(name) else ""
        if _IS_TITLE.search(name):
            return TITLE
        if names.has(name):
            return ""
        return NOTE if _is_sentence(name) else None

    def _has_data(self, cells: list[Any]) -> bool:
        return any(str(cells[position]).strip() for position in self._read)

    def _totalled(self, cells: list[Any]) -> bool:
        """A remark to the right of a name may well speak of totals."""
        if name := str(cells[self._position]).strip():
            return bool(_IS_TOTAL.search(name)) or any(_IS_SUM.search(str(cell)) for cell in cells[: self._position])
        return any(_IS_TOTAL.search(str(cell).strip()) for cell in cells)


def _is_sentence(text: str) -> bool:
    return sum(len(word) > 1 for word in _LETTERS.findall(text)) >= _SENTENCE_WORDS and " " in text


def _looks_aside(text: str) -> bool:
    return bool(_IS_ANY.search(text)) or _is_sentence(text)
