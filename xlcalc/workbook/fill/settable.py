"""Which names of a template's workbook can be set, so that the calculation is sure to use what they are given."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations

from xlcalc.book import Area, Book, same_formula
from xlcalc.book.inputs import settable
from xlcalc.core.errors import InputError
from xlcalc.workbook.declare import CARRIED, EDITION, KIND, KIND_ROW, OWN_CHECKS, Input, is_plumbing
from xlcalc.workbook.declare.common_inputs import CONFIRMED, NARRATIVE, PROJECT
from xlcalc.workbook.declare.formulas import Formulas
from xlcalc.workbook.declare.template import Template

_OWN_CHECK = ("label", "demand", "resistance", "unit", "clause")


class Targets:
    def __init__(self, template: Template, book: Book) -> None:
        self._template, self._book = template, book

    def checked(self, names: Iterable[str]) -> list[str]:
        """The name of the cells that each setting fills: the template's own, if the user has given them another."""
        found = []
        for name in names:
            area, key = settable(self._book.named, name), name.strip().lower()
            key = key if key in self._typed else self._by_area.get(area, key)
            if key not in self._typed and self._is_machinery(key, area):
                raise InputError("{name} cannot be set: {place} is not an input", name=name, place=area)
            for carrier in self._edited_carriers(key):
                raise InputError(
                    "{name} cannot be set: the formula that takes it into the calculation was replaced, in "
                    "{carrier}. Restore that formula",
                    name=name,
                    carrier=f"{carrier} ({self._book.names.get(carrier, '#REF!')})",
                )
            found.append((key, name, area))
        for (_key, first, earlier), (_other, second, later) in combinations(found, 2):
            # A column may amend the table that was given before it.
            if _overlap(earlier, later) and later.size >= earlier.size:
                raise InputError(
                    "{second} would undo {first}, since it fills the same cells", first=first, second=second
                )
        return [key for key, _name, _area in found]

    def typed_cells(self, names: Iterable[str]) -> list[Area]:
        """The cells of `names` that the template leaves to the user. Its computed columns are not among them."""
        return [self._book.names[part] for name in names for part in self._typed.get(name, ())]

    @cached_property
    def _typed(self) -> dict[str, list[str]]:
        """The inputs, overrides and columns that make up each name that is there to be filled."""
        template = self._template
        names = [each.name for each in (*PROJECT, *NARRATIVE, CONFIRMED)]
        names += [f"own_{part}_{row + 1}" for row in range(OWN_CHECKS) for part in _OWN_CHECK]
        names += [name if isinstance(each, Input) else f"{name}_override" for name, each in template.quantities.items()]
        names += [column.name for table in template.tables for column in table.inputs]
        found = {name: [name] for name in names if name in self._book.names}
        for table in template.tables:
            for group in table.groups.keys() & self._book.names.keys():
                found[group] = [column.name for column in table.members(group) if column.name in found]
        return found

    @cached_property
    def _by_area(self) -> dict[Area, str]:
        return {self._book.names[name]: name for name in self._typed}

    def _is_machinery(self, name: str, area: Area) -> bool:
        template, names = self._template, self._book.names
        if any(column.name == name and column.texts for table in template.tables for column in table.columns):
            return True
        ours = (*template.quantities, "verdict", "review_numbers", "entry_names", "xlcalc_format")
        by_name = is_plumbing(name) or name.startswith("xlcalc_") or name.endswith(("_ok", "_used"))
        return by_name and name != CARRIED and any(names[n].sheet == area.sheet for n in ours if n in names)

    def _edited_carriers(self, name: str) -> Iterator[str]:
        """The cells between an input and the calculation that no longer hold the template's formulas."""
        template, book = self._template, self._book
        if EDITION not in book.names or book.value(EDITION) != template.edition:
            return  # an earlier format has other formulas, and is upgraded before it is judged
        by_column = {column: source for source, column in template.by_kind.items()}
        parts = self._typed.get(name, ())
        sources = [by_column.get(part, part.removesuffix("_override")) for part in parts]
        if KIND in sources or by_column.keys() & parts:
            sources.append(KIND_ROW)
        formulas = Formulas(template, str(book.value("xlcalc_language")))
        for source in filter(template.quantities.__contains__, sources):
            for carrier, formula in formulas.of(template.quantities[source]).items():
                held = book.formulas(carrier)[0][0] if carrier in book.names else None
                if not (carrier.endswith("_derived") or same_formula(held or "", formula)):
                    yield carrier


def _overlap(one: Area, other: Area) -> bool:
    rows = one.first_row <= other.last_row and other.first_row <= one.last_row
    columns = one.first_column <= other.last_column and other.first_column <= one.last_column
    return one.sheet == other.sheet and rows and columns
