"""A recalculated workbook, to read or to save."""

import gc
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlcalc.book import writer
from xlcalc.book.cases import Cases, columns_of
from xlcalc.book.engine import Engine, calculate
from xlcalc.book.inputs import Edits, Settings, apply_edits, edits_for, formulas_under, mend_typed_numbers
from xlcalc.book.many import DivergenceError
from xlcalc.book.reader import Workbook
from xlcalc.book.references import NamedAreas
from xlcalc.book.runs import Run
from xlcalc.book.tokens import plain_formula
from xlcalc.book.values import TracedError
from xlcalc.core.cells import Catalogue, Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.ooxml.address import Area, Position, cell_address


@dataclass(frozen=True)
class Fault:
    """A cell in error. It is a `root` where the error starts; any other's reason starts with the root's place.

    It is `beyond` xlcalc if a spreadsheet program may well have a value there.
    """

    sheet: str
    cell: str
    name: str | None
    code: str
    reason: str
    root: bool
    beyond: bool = False

    @property
    def text(self) -> str:
        place = f"{self.sheet}!{self.cell}{f' ({self.name})' if self.name else ''}"
        return _("{place}: {code} {reason}", place=place, code=self.code, reason=self.reason)

    def __str__(self) -> str:
        return str(self.text)


class Book:
    def __init__(self, engine: Engine, run: Run, names: NamedAreas, edits: Edits) -> None:
        self.engine, self.run, self.named, self._edits = engine, run, names, edits
        self._workbook = engine.workbook
        self.label = engine.workbook.label
        self.calls = engine.calls
        self.sheets = list(engine.grids)
        self.names: Mapping[str, Area] = names.areas

    def changed(self, settings: Settings) -> "Book":
        """This workbook with other inputs. Only what they reach is computed again."""
        return self.edited(edits_for(self._workbook, self.named, settings))

    def edited(self, edits: Edits) -> "Book":
        """The same, given the new contents of cells. One that held a formula loses it, which costs a new loading."""
        if typed_over := formulas_under(self._workbook, edits):
            return self._reloaded(self._file(typed_over), edits)
        try:
            with _without_collecting():
                self.engine.finish(run := self.engine.branch(self.run, edits))
        except DivergenceError:
            return self._reloaded(self.data, edits)
        return Book(self.engine, run, self.named, {s: own | edits.get(s, {}) for s, own in self._edits.items()})

    def partly_changed(self, settings: Settings, wanted: Iterable[Area], kept: Area) -> "Book":
        """`changed`, of which only the `wanted` cells can be read. The cell `kept` is not computed again."""
        run, cell = self.engine.branch(self.run, edits_for(self._workbook, self.named, settings)), kept[1:3]
        run.values[kept.sheet][cell] = self.run.values[kept.sheet][cell]
        self.engine.finish(run, wanted)
        return Book(self.engine, run, self.named, {})

    def with_values_in(self, areas: Iterable[Area]) -> "Book":
        """This workbook with the formulas of `areas` replaced by their values."""
        edits: Edits = {}
        for area in areas:
            formulas, values = self._workbook.sheets[area.sheet.lower()].formulas, self.run.values[area.sheet]
            for position in filter(formulas.__contains__, area.positions()):
                cell = values[position]
                edits.setdefault(area.sheet, {})[position] = None if cell == "" or type(cell) is TracedError else cell
        return self.edited(edits) if edits else self

    def _reloaded(self, data: bytes, edits: Edits) -> "Book":
        with _without_collecting():
            workbook = Workbook(data, self.label)
        return _calculated(workbook, NamedAreas(workbook), self.engine.catalogue, edits)

    def over(self, columns: Mapping[str, Any]) -> Cases:
        """This workbook for many cases. Each column holds an input's value in every case, or one for all."""
        return Cases(self, columns_of(self, columns))

    @cached_property
    def data(self) -> bytes:
        """The file, with the new values."""
        return self._file({})

    def _file(self, typed_over: Mapping[str, set[Position]]) -> bytes:
        parts: dict[str, str | None] = {}
        with self._workbook.package.reading():
            for sheet in self._workbook.sheets.values():
                values = self.run.values[sheet.name]
                if changes := self._edits[sheet.name] | {position: values[position] for position in sheet.formulas}:
                    parts[sheet.part] = writer.with_values(sheet, changes, typed_over.get(sheet.name, ()))
            parts |= writer.without_chain(self._workbook.package) if typed_over else {}
            parts |= writer.calculating_on_opening(self._workbook.package, any(f.beyond for f in self.errors))
        return self._workbook.package.with_parts(parts)

    def cells(self, sheet: str) -> Mapping[Position, Cell]:
        """The filled cells of a sheet, by row and column from 1."""
        if sheet.lower() not in self._workbook.sheets:
            raise InputError("{label} has no sheet {sheet}", label=self.label, sheet=sheet)
        values = self.run.values[self._workbook.sheets[sheet.lower()].name]
        return {position: _untraced(cell) for position, cell in values.items()}

    def value(self, name: str) -> Cell:
        area = self.area(name)
        if area.size > 1:
            raise InputError(
                "in {label}, {name} must be one cell, and is {area}", label=self.label, name=name, area=area
            )
        return self.rows(name)[0][0]

    def rows(self, name: str) -> list[list[Cell]]:
        area = self.area(name)
        cells = list(map(self.run.values[area.sheet].get, area.positions()))
        return _in_rows(list(map(_untraced, cells)) if TracedError in map(type, cells) else cells, area.width)

    def formulas(self, name: str) -> list[list[str | None]]:
        """The formula of each cell of `name`, without `=` and add-in prefixes, or None for a constant."""
        area = self.area(name)
        stored = self._workbook.sheets[area.sheet.lower()].formulas.get
        texts = [each and plain_formula(each.text) for each in map(stored, area.positions())]
        return _in_rows(texts, area.width)

    def whole(self, sheet: str) -> Area:
        """A sheet as far as its last filled cell."""
        return Area(sheet, 1, 1, *self.engine.grids[sheet].last)

    def area(self, name: str) -> Area:
        return self.named.limited(name)

    def lost_values(self) -> int:
        """How many of the values saved in the file xlcalc cannot compute, and would replace by errors."""
        lost = 0
        for sheet in self._workbook.sheets.values():
            values = self.run.values[sheet.name]
            if beyond := {at for at, cell in values.items() if type(cell) is TracedError and cell.final}:
                stored = self._workbook.stored_cells(sheet.markup.body)
                lost += sum((r, c) in beyond and not isinstance(was, CellError | None) for r, c, *_tag, was in stored)
        return lost

    @cached_property
    def errors(self) -> list[Fault]:
        """Every cell in error, in the order of the sheets."""
        faults = []
        for sheet, values in self.run.values.items():
            failed = {position: cell for position, cell in values.items() if type(cell) is TracedError}
            named = sorted((a.size, name, a) for name, a in self.names.items() if a.sheet == sheet) if failed else []
            for (row, column), error in sorted(failed.items(), key=lambda item: item[0]):
                root = error.origin == (sheet, row, column, row, column)
                name = next((name for _size, name, area in named if area.holds(row, column)), None)
                reason = error.reason if root else _("from {place}: {reason}", place=error.origin, reason=error.reason)
                faults.append(Fault(sheet, cell_address(row, column), name, error.code, reason, root, error.final))
        return faults


def recalculate(
    data: bytes, catalogue: Catalogue, settings: Settings | None = None, *, label: str = "the workbook"
) -> Book:
    """Compute every formula afresh, after setting inputs by their defined names. `label` names it in messages."""
    with _without_collecting():
        workbook = Workbook(data, label)
        names = NamedAreas(workbook)
    if names.has("xlcalc_values_only"):
        raise InputError(
            "{book} is a values-only copy, whose results no longer follow its inputs: use the workbook that it "
            "was exported from",
            book=label,
        )
    return _calculated(workbook, names, catalogue, edits_for(workbook, names, settings or {}))


def _calculated(workbook: Workbook, names: NamedAreas, catalogue: Catalogue, given: Edits) -> Book:
    edits = apply_edits(workbook, given)
    mend_typed_numbers(workbook, edits)
    with _without_collecting():
        engine, vacated = calculate(workbook, catalogue)
    return Book(engine, engine.first, names, {sheet: dict.fromkeys(vacated[sheet]) | edits[sheet] for sheet in edits})


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Computing makes a great many objects and frees few, so Python's search for garbage only takes time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _in_rows(cells: list[Any], width: int) -> list[list[Any]]:
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def _untraced(cell: Cell) -> Cell:
    return CellError(cell.code, cell.reason) if type(cell) is TracedError else cell
