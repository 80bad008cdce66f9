"""A `tracker` workbook, made ready for piles that bring their own inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from xlcalc.book import Book
from xlcalc.cells import Cell, CellError
from xlcalc.errors import InputError
from xlcalc.numerals import parse_number
from xlcalc.options import fold
from xlcalc.tables.headers import tidy
from xlcalc.templates import identity
from xlcalc.templates.common_inputs import PROJECT
from xlcalc.templates.vocabulary import KIND, KIND_NAMES, KINDS, NOT_APPLICABLE, Bounds, Input, Template, Valid
from xlcalc.texts import _


@dataclass(frozen=True)
class Entry:
    """An input that a pile may set. `name` is the cell's: that of a step's override ends in `_override`."""

    name: str
    label: str
    unit: str
    valid: Valid


@dataclass(frozen=True)
class Design:
    """`original` is the workbook as it was given. In `book` the table of kinds holds only their names, so that a
    pile's own inputs take effect; `kinds` has what each row held."""

    original: Book
    book: Book
    template: Template
    language: str
    kinds: Mapping[str, Mapping[str, Cell]]

    @property
    def project(self) -> str:
        return str(self.value("project") or "")

    @property
    def outdated(self) -> bool:
        return KINDS not in self.book.names

    def value(self, name: str) -> Cell:
        """An input as the workbook's formulas read it, whatever the kind of post. None if it is empty or absent."""
        if name not in self.book.names:
            return None
        cell = self.book.value(f"{name}_ok") if f"{name}_ok" in self.book.names else None
        cell = cell if isinstance(cell, str | float) and cell != NOT_APPLICABLE else self.book.value(name)
        return None if cell == "" else cell

    def value_for(self, kind: str | None, name: str) -> Cell:
        return self.kinds.get(kind or "", {}).get(name, self.value(name))

    def bounds(self, name: str) -> tuple[float, float]:
        valid = self.entries[name].valid
        assert isinstance(valid, Bounds)
        return valid.least, valid.most

    @cached_property
    def supplied(self) -> dict[str, str]:
        """The full names of the supplier's sections that the workbook lists, by their folded labels."""
        rows = self.book.rows("shape_name") if "shape_name" in self.book.names else []
        labels = [tidy(label) for (label,) in rows if label not in (None, "")]
        names = self.book.over({"section": labels}).cells("section_ok").ravel().tolist() if labels else []
        if refused := next((name for name in names if isinstance(name, CellError)), None):
            raise InputError(refused.reason)
        return dict(zip(map(fold, labels), names, strict=True))

    @cached_property
    def sheets(self) -> tuple[str, ...]:
        """Those of the template, without the user's own."""
        names = self.book.names
        return tuple(
            {names[name].sheet: None for name in (*self.template.quantities, "xlcalc_format") if name in names}
        )

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """The template's inputs and overrides, and the named constants of the user's own sheets."""
        book, found = self.book, {}
        for name, each in self.template.quantities.items():
            if isinstance(each, Input):
                found[name] = Entry(name, each.label, each.unit, each.valid)
            elif each.override:
                found[f"{name}_override"] = Entry(f"{name}_override", each.label, each.unit, each.override.valid)
        for name, area in book.names.items():
            if area.sheet not in self.sheets and area.size == 1 and not book.formulas(name)[0][0]:
                numeric = isinstance(book.value(name), float)
                found.setdefault(name, Entry(name, name, "", Bounds(-1e300, 1e300) if numeric else None))
        titles = {each.name for each in PROJECT}
        return {name: entry for name, entry in found.items() if name in book.names and name not in titles}

    def check_labels(self, ids: list[str]) -> list[str]:
        """In English, but for the user's own checks."""
        rows = zip(self.book.rows("check_ids"), self.book.rows("check_labels"), strict=True)
        labels = {str(key): str(label) for (key, *_rest), (label, *_more) in rows if label}
        labels |= {check.id: _(check.label) for check in self.template.checks}
        return [labels.get(key, key) for key in ids]


def read_design(book: Book) -> Design:
    template, language = identity.identify(book)
    if template.name != "tracker":
        raise InputError(
            _(
                "{file} is a {template} workbook, and this needs one from `xlcalc new tracker`",
                file=book.label,
                template=template.name,
            )
        )
    kinds = _kinds(book, template)
    columns = {template.by_kind[name] for row in kinds.values() for name in row}
    plain = book.changed(dict.fromkeys(columns)) if columns else book
    return Design(book, plain, template, language, kinds)


def _kinds(book: Book, template: Template) -> dict[str, dict[str, Cell]]:
    if KINDS not in book.names:
        return {}
    valid = {column.name: column.valid for table in template.tables for column in table.columns}
    kinds: dict[str, dict[str, Cell]] = {}
    for row, (title,) in enumerate(book.rows(KIND_NAMES)):
        cells = {name: book.rows(column)[row][0] for name, column in template.by_kind.items() if name != KIND}
        cells = {name: cell for name, cell in cells.items() if cell is not None and str(cell).strip()}
        title = "" if title is None else tidy(title)
        if (cells and not title) or any(fold(title) == fold(other) for other in kinds):
            raise InputError(
                _("in {file}, row {row} of the kinds of post needs a name of its own", file=book.label, row=row + 1)
            )
        try:
            if title:
                kinds[title] = {name: _read(cell, name, valid[template.by_kind[name]]) for name, cell in cells.items()}
        except InputError as error:
            raise InputError(_("For {name}: {message}", name=title, message=error)) from None
    return kinds


def _read(cell: Cell, name: str, valid: Valid) -> Cell:
    if isinstance(valid, Bounds):
        return cell if isinstance(cell, float) else parse_number(str(cell), thousands=False)
    # A section may be one of the supplier's, which the vocabulary does not know.
    return valid.pick(tidy(cell), name) if valid and name != "section" else tidy(cell)
