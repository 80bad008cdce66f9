"""A template's workbook as the report reads it: each quantity's value, and whose it is."""

from xlcalc.book import Book
from xlcalc.cells import Cell
from xlcalc.options import Options
from xlcalc.report.document import Text
from xlcalc.report.wording import Wording, decimals_of, literal, rounded
from xlcalc.templates.reading import edited_names, identify, outcome
from xlcalc.templates.vocabulary import NOT_APPLICABLE, Input, Step, Template


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip() in ("", NOT_APPLICABLE))


class Source:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.template: Template
        self.template, language = identify(book)
        self.wording = Wording(language)
        self.quantities = self.template.quantities
        self.edited = edited_names(book)
        self.outcome = outcome(book)
        # With neither an action nor a resistance nothing was verified, though the utilisation is 0.
        self.idle = [each for each in self.outcome.checks if not (each.utilisation or each.demand or each.resistance)]

    def cell_name(self, name: str) -> str:
        """The cell that formulas read for a quantity: an input's guard, if it has one."""
        quantity = self.quantities.get(name)
        return f"{name}_ok" if isinstance(quantity, Input) and quantity.valid else name

    def value(self, name: str) -> Cell:
        return self.book.value(self.cell_name(name))

    def number(self, name: str) -> float | None:
        """A quantity's value, if this template has it and it is a number."""
        value = self.value(name) if name in self.quantities else None
        return value if isinstance(value, float) else None

    def column(self, name: str) -> list[Cell]:
        return [row[0] for row in self.book.rows(name)]

    def is_edited(self, name: str) -> bool:
        return self.cell_name(name) in self.edited

    def is_imposed(self, name: str) -> bool:
        step = self.quantities.get(name)
        if not (isinstance(step, Step) and step.override) or self.is_edited(name):
            return False
        return self.book.value(f"{name}_override") not in (None, "")

    def decimals(self, name: str, value: float) -> int:
        """What was typed is shown whole, and a small result keeps two digits."""
        quantity = self.quantities[name]
        if isinstance(quantity, Input) or self.is_imposed(name):
            return decimals_of(value)
        if self.is_edited(name):
            return max(quantity.decimals, decimals_of(value, 5))
        if not quantity.unit and 0.99 < value < 1.01:  # a margin or a ratio just off 1 must not read as 1
            return next(
                (places for places in range(quantity.decimals, 7) if rounded(value, places) != 1), quantity.decimals
            )
        return max(quantity.decimals, decimals_of(value, 2)) if 1e-6 < abs(value) < 1 else quantity.decimals

    def shown(self, name: str, *, unit: bool = True) -> Text:
        value = self.value(name)
        decimals = self.decimals(name, value) if isinstance(value, float) else 0
        return self._shown(self.quantities[name], value, decimals, unit)

    def derived(self, step: Step) -> Text:
        """What an overridden step would have been, if that is known."""
        name = f"{step.name}_derived"
        value = None if name in self.edited else self.book.value(name)
        return () if is_blank(value) else self._shown(step, value, step.decimals, True)

    def _shown(self, quantity: Input | Step, value: Cell, decimals: int, unit: bool) -> Text:
        valid = quantity.valid if isinstance(quantity, Input) else quantity.override and quantity.override.valid
        if isinstance(value, float):
            return literal(self.wording.with_unit(self.wording.number(value, decimals), quantity.unit * unit))
        if isinstance(valid, Options) and isinstance(value, str) and value in valid.keys:
            return literal(valid.label(value, self.wording.language))
        return literal(NOT_APPLICABLE if is_blank(value) else str(value))
