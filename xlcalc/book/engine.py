"""Compute every formula of a workbook, each after the cells that it reads."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from xlcalc.book.batch_calls import call_over_cases
from xlcalc.book.broadcast import distribute
from xlcalc.book.compiler import Compiler, Mode, Scope, ValueCode
from xlcalc.book.grid import Grid, Read
from xlcalc.book.many import Choice, DivergenceError
from xlcalc.book.patterns import Pattern
from xlcalc.book.reader import Formula, Sheet, Workbook
from xlcalc.book.runs import Run
from xlcalc.book.shapes import Shapes
from xlcalc.book.values import (
    Range,
    RefusalError,
    Rows,
    TracedError,
    Value,
    failure,
    first_cell,
    shape,
    stretched,
    to_rows,
)
from xlcalc.core.cells import Catalogue, Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, Area, Position

# A formula computes the cells that it waits for by recursion, up to about this many levels of Python's stack.
_STACK = 300
_SPILL_PASSES = 20


class _TooDeepError(Exception):
    """Unwinds Python's stack. The formulas that were waiting stay listed, and start again from the last."""


class Engine:
    """A workbook as a program. Its formulas are compiled once, and serve every Run, of one case or of many."""

    def __init__(self, workbook: Workbook, catalogue: Catalogue) -> None:
        self.workbook, self.catalogue = workbook, catalogue
        self._trail: list[Read] = []
        self.grids = {sheet.name: Grid(sheet, self.compute, self._trail) for sheet in workbook.sheets.values()}
        self.first = self._run = Run({name: grid.values for name, grid in self.grids.items()})
        self.varies = False
        self.operands: list[Any] = []
        self._shapes = {name: Shapes(workbook, name, self.source) for name in self.grids}
        self._lock = threading.RLock()
        self.calls = 0
        self.spills: dict[Formula, tuple[Sheet, Area]] = {}
        self._waiting: dict[Formula, Grid] = {}
        self._compiled: dict[tuple[Pattern, Area | None], tuple[ValueCode, int, list[Any]]] = {}
        self._by_shape: dict[tuple[str, Mode, tuple[int, int]], tuple[ValueCode, int]] = {}
        self._stack = self._own_calls = 0

    def branch(self, run: Run, edits: Mapping[str, Mapping[Position, Any]], varies: bool = False) -> Run:
        """A run with other inputs. Only the formulas that they reach wait to be computed again."""
        values = {name: dict(cells) for name, cells in run.values.items()}
        changed = []
        for sheet, cells in edits.items():
            for (row, column), cell in cells.items():
                before = values[sheet].pop((row, column), None)
                if type(cell) is CellError:
                    cell = TracedError(cell.code, cell.reason, Area(sheet, row, column, row, column))
                if cell is not None:
                    values[sheet][row, column] = cell
                if type(before) is not type(cell) or before != cell:
                    changed.append((sheet, row, column))
        # Ranges are cut at a sheet's last filled cell, so no formula has read what lies beyond it.
        if any(row > self.grids[name].last[0] or column > self.grids[name].last[1] for name, row, column in changed):
            raise DivergenceError
        for sheet, formulas in run.reached_by(frozenset(changed)).items():
            values[sheet] |= formulas
        return Run(values, {} if varies else dict(run.reads), varies)

    def finish(self, run: Run, wanted: Iterable[Area] | None = None) -> None:
        """Compute what waits in the `wanted` areas, or in the whole workbook, and whatever that reads."""
        cells: list[tuple[Grid, Iterable[Position]]] = [(grid, grid.sheet.formulas) for grid in self.grids.values()]
        if wanted is not None:
            cells = [(self.grids[area.sheet], area.positions()) for area in wanted]
        with self._working_on(run):
            for grid, positions in cells:
                for position in positions:
                    if type(formula := grid.values.get(position)) is Formula:
                        self._finish(formula, grid)
            if run is not self.first and self.spills:
                raise DivergenceError

    @contextmanager
    def _working_on(self, run: Run) -> Iterator[None]:
        with self._lock, np.errstate(all="ignore"):
            self._run, self.varies, self.spills = run, run.varies, {}
            self.calls = self._stack = 0
            for name, grid in self.grids.items():
                grid.show(run.values[name])
            try:
                yield
            finally:
                self._run = self.first
                self._waiting.clear()
                self._trail.clear()
                for name, grid in self.grids.items():
                    grid.show(self.first.values[name])

    def _finish(self, formula: Formula, grid: Grid) -> None:
        while True:
            try:
                self.compute(grid, formula)
            except _TooDeepError:
                self._stack = 0
            if not self._waiting:
                return
            formula, grid = self._waiting.popitem()

    def compute(self, grid: Grid, formula: Formula) -> None:
        if formula in self._waiting:
            raise RefusalError(self._circle(formula))
        self._waiting[formula] = grid
        outer_stack, outer_calls, self._own_calls = self._stack, self._own_calls, 0
        if outer_stack > _STACK:
            raise _TooDeepError
        final, start, outer_operands = False, len(self._trail), self.operands
        try:
            code, depth, self.operands = self._compiled.get((formula.pattern, formula.area)) or self._compile(
                grid, formula
            )
            self._stack += depth
            result = code(formula.row, formula.column)
        except RefusalError as refused:
            result, final = refused.error, True
        if formula.area is None:
            grid.store(formula.row, formula.column, result if type(result) is float else first_cell(result), final)
        else:
            self._store_array(grid, formula, formula.area, result, final)
        del self._waiting[formula]
        if not self.varies:
            self._run.reads[grid.name, formula] = self._trail[start:]
        del self._trail[start:]
        self.calls += self._own_calls
        self._stack, self._own_calls, self.operands = outer_stack, outer_calls, outer_operands

    def _compile(self, grid: Grid, formula: Formula) -> tuple[ValueCode, int, list[Any]]:
        pattern, area = formula.pattern, formula.area
        mode, size = (
            Mode.ARRAY if area else Mode.PLAIN,
            (area.height, area.width) if area and not formula.spills else (1, 1),
        )
        text, operands, shared = self._shapes[grid.name].of(pattern.text, pattern.row, pattern.column)
        if not (found := self._by_shape.get((text, mode, size)) if shared else None):
            compiler, scope = Compiler(self), Scope(grid.name, pattern.row, pattern.column, mode, size)
            try:
                found = compiler.formula(text, scope), 4 * compiler.depth + 6
                if shared:
                    self._by_shape[text, mode, size] = found
            except RefusalError as refused:
                found = partial(_refuse, refused.error), 0
        compiled = self._compiled[pattern, area] = (*found, operands)
        return compiled

    def _circle(self, start: Formula) -> CellError:
        waiting = list(self._waiting)
        places = [
            Area(self._waiting[each].name, each.row, each.column, each.row, each.column)
            for each in waiting[waiting.index(start) :]
        ]
        path = [str(place) for place in places[:6]] + ["…"] * (len(places) > 6) + [str(places[0])]
        return TracedError("#REF!", _("circular reference: {names}", names=" → ".join(path)), places[0], final=True)

    def _store_array(self, grid: Grid, formula: Formula, area: Area, result: Cell | Rows, final: bool) -> None:
        if isinstance(result, Choice):
            if formula.spills:
                raise DivergenceError
            result = distribute(lambda values: stretched(values[0], area.height, area.width), [result])
        # One that cannot be computed keeps its size, so that whatever reads any of its cells gets the error.
        if formula.spills and not final:
            height, width = shape(result)
            wanted = area._replace(last_row=area.first_row + height - 1, last_column=area.first_column + width - 1)
            if wanted != area and not _is_free(grid.sheet, wanted, formula):
                result = CellError(
                    "#SPILL!", _("the result needs {address}, which is not empty", address=wanted.address)
                )
                wanted = area._replace(last_row=area.first_row, last_column=area.first_column)
            if wanted != area:
                self.spills[formula] = grid.sheet, wanted
        cells = chain.from_iterable(stretched(result, area.height, area.width))
        # An error that fills an array starts once, in the first cell that shows it.
        started: dict[CellError, Cell] = {}
        for (row, column), cell in zip(area.positions(), cells, strict=True):
            if type(cell) is CellError:
                grid.store(row, column, started.get(cell, cell), final)
                started.setdefault(cell, grid.values[row, column])
            else:
                grid.store(row, column, cell)

    def source(self, sheet: str) -> Grid:
        return self.grids[sheet]

    def spill(self, anchor: Range) -> Range:
        formula = self.grids[anchor.area.sheet].sheet.formulas.get((anchor.area.first_row, anchor.area.first_column))
        if formula is None or formula.area is None:
            raise failure("#REF!", "{area} holds no array", area=anchor.area)
        return Range(anchor.source, formula.area)

    def call(self, name: str, operands: list[Cell | Rows]) -> Value:
        """Call one of our functions."""
        self._own_calls += 1
        if not self.varies:
            return self._call_once(name, *operands)
        return distribute(partial(call_over_cases, self.catalogue[name], partial(self._call_once, name)), operands)

    def _call_once(self, name: str, *operands: Cell | Rows) -> Value:
        result = self.catalogue[name].evaluate(*operands)
        if isinstance(result, float):
            return float(result)
        if isinstance(result, str):
            return result
        if isinstance(result, CellError):
            # Where it repeats an argument's error, keep that one, which knows its own cause.
            cells = (cell for operand in operands for row in to_rows(operand) for cell in row)
            return next((cell for cell in cells if isinstance(cell, CellError) and cell.code == result.code), result)
        if result.dtype.kind == "f":
            return result.tolist()
        return [[cell if isinstance(cell, str | CellError) else float(cell) for cell in row] for row in result.tolist()]


def _refuse(error: CellError, row: int, column: int, /) -> Cell:
    raise RefusalError(error)


def _is_free(sheet: Sheet, area: Area, formula: Formula) -> bool:
    return (area.last_row <= LAST_ROW and area.last_column <= LAST_COLUMN) and not any(
        position in sheet.constants or sheet.formulas.get(position, formula) is not formula
        for position in area.positions()
    )


def calculate(workbook: Workbook, catalogue: Catalogue) -> tuple[Engine, dict[str, set[Position]]]:
    """The computed workbook, and by sheet the cells that dynamic arrays have given up."""
    if not workbook.switched_on("calcPr", "fullPrecision", default=True):
        raise InputError(
            "{label} has “Set precision as displayed” on, which xlcalc cannot follow: turn it off", label=workbook.label
        )
    vacated: dict[str, set[Position]] = {sheet.name: set() for sheet in workbook.sheets.values()}
    # A dynamic array that changes size changes what other formulas read, so the pass is made again.
    for _pass in range(_SPILL_PASSES):
        engine = Engine(workbook, catalogue)
        engine.finish(engine.first)
        if not engine.spills:
            return engine, vacated
        for formula, (sheet, wanted) in engine.spills.items():
            if formula.area and _is_free(sheet, wanted, formula):
                workbook.take_room(wanted.size - formula.area.size)
                for position in formula.area.positions():
                    del sheet.formulas[position]
                    vacated[sheet.name].add(position)
                formula.area = wanted
                sheet.formulas.update(dict.fromkeys(wanted.positions(), formula))
    raise InputError("the dynamic arrays of {label} do not settle on a size", label=workbook.label)
