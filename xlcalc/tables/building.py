"""Turn the rows under a header into columns."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.tables import non_data_rows, sheets, text
from xlcalc.tables.headers import Column, Header, Matcher, Placed, Record, is_blank, number_in, tidy
from xlcalc.tables.notation import Notation
from xlcalc.tables.table import Aside, Table
from xlcalc.tables.units import Conversion, conversion, split_measure

_TOTALS = {"total", "totals", "totale", "totali", "tot", "grandtotal", "totalecomplessivo", "sum", "somma"}
_NOT_A_FIGURE = re.compile(r"[^\d\s.,+\-eE]")


class Builder:
    """`names` is the key of the column that names the entries of a list, or is empty."""

    def __init__(self, label: str, header: Header, separator: str, names: str, matcher: Matcher) -> None:
        self._header, self._separator, self._matcher = header, separator, matcher
        table = self._table = Table(label, {each.column.key: each.header for each in header.placed}, header.ignored)
        table.units = {each.column.key: each.units for each in header.placed}
        table.wanted = {each.column.key: each.column.unit for each in header.placed}
        table.fallbacks = {each.column.key for each in header.placed if each.fallback}
        table.titles = [(row, next(filter(None, map(tidy, cells)))) for row, cells in header.above]
        table.headless = not header.row
        self._width = max(each.position + 1 for each in header.placed)
        self._width = max(self._width, *(i for i, cell in enumerate(header.cells, 1) if cell))
        self._header_rows = [_folded(cells) for cells in header.rows]
        self._header_words = {str(cell) for cells in header.rows for cell in cells if fold(str(cell))}
        self._sifter = non_data_rows.Sifter(header, names) if names else None
        self._rows: list[int] = []
        self._last_width = 0
        self._texts: dict[str, list[str]] = {each.column.key: [] for each in header.placed if each.column.text}
        # By batch: the numbers stored as such, and the others as lines of text, read once the notation is known.
        self._batches: dict[str, list[tuple[Floats | None, str]]] = {
            each.column.key: [] for each in header.placed if not each.column.text
        }
        kept = header.unread | {each.position: each.header for each in header.placed if each.column.kept}
        self._others: dict[int, tuple[str, list[Any]]] = {p: (kept[p], []) for p in sorted(kept)}
        # By key and entry, the unit that a cell states for itself.
        self._cell_units: dict[str, dict[int, str]] = {key: {} for key in self._batches}
        self._headed = {*kept, *(each.position for each in header.placed)}
        self._key = next((each for each in header.placed if each.column.key == names), header.placed[0])

    def add(self, batch: list[Record]) -> None:
        rows: list[list[Any]] = []
        start, width = len(self._rows), self._width
        for number, cells in batch:
            if not (cells and str(cells[0]).strip()) and is_blank(cells):
                continue
            if self._may_be_header(cells):
                if _folded(cells) in self._header_rows:
                    self._table.asides.append(Aside(number, non_data_rows.HEADER, next(filter(None, map(tidy, cells)))))
                    continue
                if (
                    all(number_in(cell) is None for cell in cells)
                    and self._matcher.of_row(number, cells).score[1] > 1.5
                ):
                    problem = _(
                        "it is a header that differs from the first: give every part the same columns and units"
                    )
                    raise InputError(
                        "{file}, row {row}: {problem}", file=self._table.label, row=number, problem=problem
                    )
            self._last_width = len(cells)
            rows.append(cells if len(cells) == width else self._fitted(cells, start + len(rows)))
            self._rows.append(number)
        if len(self._rows) > limits.TABLE_ROWS:
            raise InputError(
                "{file} has more than {count} rows, which is the limit", file=self._table.label, count=limits.TABLE_ROWS
            )
        if not rows:
            return
        if self._sifter:
            self._sifter.note(rows, start)
        for position in set(range(max(map(len, rows)))) - self._headed:
            if any(number_in(row[position]) is not None for row in rows if position < len(row) and row[position] != ""):
                self._headed.add(position)
                self._table.unheaded.append(position + 1)
        for placed in self._header.placed:
            cells = [row[placed.position] for row in rows]
            (self._add_texts if placed.column.text else self._add_numbers)(placed.column.key, cells, start)
        for position, (_header, kept) in self._others.items():
            cells = [row[position] for row in rows]
            shared = {cell: text.unguarded(cell.strip()) if self._separator else cell for cell in set(cells)}
            kept += map(shared.__getitem__, cells)

    def _may_be_header(self, cells: list[Any]) -> bool:
        """A quick test that nearly every entry fails."""
        position = self._key.position
        name = cells[position] if position < len(cells) else ""
        if not self._header_words.isdisjoint(cells):
            return True
        return isinstance(name, str) and not name[-1:].isdigit() and fold(name) == fold(self._key.header)

    def _fitted(self, cells: list[Any], index: int) -> list[Any]:
        extra = cells[self._width :]
        if self._separator and not is_blank(extra):
            if self._separator == "," and extra[0].strip().isdigit():
                problem = _(
                    "it has more cells than the header's {count}; is a decimal comma splitting a number?",
                    count=self._width,
                )
                self._table.report(index, "", problem)
            elif not is_blank(cells[len(self._header.cells) :]):
                self._table.report(index, "", _("it has more cells than the header's {count}", count=self._width))
        return cells + [""] * (self._width - len(cells))

    def _as_text(self, key: str, index: int, cell: object) -> str:
        if isinstance(cell, sheets.Unusable):
            self._table.report(index, key, cell.problem)
            return ""
        return f"{cell:.15g}" if type(cell) is float else str(cell)

    def _add_texts(self, key: str, cells: list[Any], start: int) -> None:
        if not self._separator:
            cells = [cell if type(cell) is str else self._as_text(key, i, cell) for i, cell in enumerate(cells, start)]
        # Equal cells share one string.
        cleaned = {cell: cell.replace("\u00a0", " ").strip() for cell in set(cells)}
        if self._separator:
            cleaned |= {cell: text.unguarded(bare) for cell, bare in cleaned.items() if bare.startswith(("'", "="))}
        self._texts[key] += map(cleaned.__getitem__, cells)

    def _add_numbers(self, key: str, cells: list[Any], start: int) -> None:
        stored, units = None, self._cell_units[key]
        if not self._separator:
            units |= {index: cell.unit for index, cell in enumerate(cells, start) if type(cell) is sheets.Measured}
            stored = np.array([cell if isinstance(cell, float) else math.nan for cell in cells])
            cells = [
                "" if isinstance(cell, float) else self._as_text(key, i, cell) for i, cell in enumerate(cells, start)
            ]
        block = "\n".join(map(str.strip, cells))
        if block.count("\n") >= len(cells) or "'" in block or "=" in block:
            block = "\n".join(text.unguarded(cell.strip()).removeprefix("'").replace("\n", "¶") for cell in cells)
        if _NOT_A_FIGURE.search(block):
            measures = [split_measure(cell) for cell in block.split("\n")]
            units |= {index: unit for index, (_number, unit) in enumerate(measures, start) if unit}
            block = "\n".join(number for number, _unit in measures)
        self._batches[key].append((stored, block))

    def finish(self, columns: Sequence[Column], cut_short: bool) -> Table:
        table, count = self._table, len(self._rows)
        if count and cut_short and self._last_width <= max(each.position for each in self._header.placed):
            table.report(count - 1, "", _("the file ends in the middle of this row; was it cut short?"))
        table.rows, table.others = np.array(self._rows, dtype=np.int64), list(self._others.values())
        notation = Notation(block for batches in self._batches.values() for _stored, block in batches)
        table.separator = self._separator if self._separator.strip(" ") and self._width > 1 else ","
        table.decimal_mark = notation.decimal_mark or ("," if table.separator == ";" else ".")
        table.texts = dict(self._texts)
        for placed in self._header.placed:
            if count and not placed.column.text:
                table.numbers[placed.column.key] = self._numbers(placed, notation)
        if self._sifter and (found := self._sifter.sift(table)):
            table.asides = sorted([*table.asides, *found.values()])
            table.drop(found)
        if not len(table):
            raise InputError(
                "{file} has a header in row {row}, and no rows under it", file=table.label, row=self._header.row
            )
        self._complete(columns)
        return table

    def _complete(self, columns: Sequence[Column]) -> None:
        table = self._table
        # The columns that the file lacks share their emptiness, since a caller may offer hundreds.
        no_texts, no_numbers = [""] * len(table), np.broadcast_to(math.nan, len(table))
        for column in columns:
            key = column.key
            if column.text:
                last = table.texts.setdefault(key, no_texts)[-1]
                if not self._sifter and fold(last) in _TOTALS:
                    table.report(len(table) - 1, key, _("{cell!r} looks like a row of totals; delete it", cell=last))
            else:
                table.numbers.setdefault(key, no_numbers)
            if column.required:
                empty = [not cell for cell in table.texts[key]] if column.text else np.isnan(table.numbers[key])
                table.report_where(empty, key, lambda _index: _("is empty"))

    def _numbers(self, placed: Placed, notation: Notation) -> Floats:
        parts, start, column, converted = [], 0, placed.column, placed.converted or Conversion()
        within = None if self._cell_units[column.key] else converted.range_before(column.within)

        def report(index: int, problem: str) -> None:
            self._table.report(start + index, column.key, problem)

        for stored, block in self._batches.pop(column.key):
            typed = notation.read(block, report, within)
            parts.append(typed if stored is None else np.where(np.isnan(stored), typed, stored))
            start += len(typed)
        read = np.concatenate(parts)
        return self._with_cell_units(placed, read, converted(read))

    def _with_cell_units(self, placed: Placed, read: Floats, values: Floats) -> Floats:
        """A cell's own unit comes before its header's. Under a header with none, it casts doubt on the bare cells."""
        key, wanted, table = placed.column.key, placed.column.unit, self._table
        units, foreign = self._cell_units[key], ""
        ways = {unit: conversion([unit], wanted) for unit in dict.fromkeys(units.values())}
        for index, unit in units.items():
            if converted := ways[unit]:
                values[index], foreign = converted(read[index]), unit if converted != Conversion() else foreign
            else:
                values[index] = math.nan
                table.report(index, key, _("{unit} cannot be converted to {wanted}", unit=unit, wanted=wanted or "–"))
        if foreign and not any(placed.units):
            bare = ~np.isnan(read) & (read != 0)
            bare[list(units)] = False
            problem = _("has no unit, and other cells are in {unit}: put the unit in the header", unit=foreign)
            table.report_where(bare, key, lambda _index: problem)
        table.units[key] = [*placed.units, *ways]
        return values


def _folded(cells: list[Any]) -> list[str]:
    words = [fold(tidy(cell)) for cell in cells]
    while words and not words[-1]:
        words.pop()
    return words
