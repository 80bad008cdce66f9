"""Read a table from a file into columns."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from xlcalc import limits
from xlcalc.book.package import is_workbook
from xlcalc.book.reader import Contents
from xlcalc.errors import InputError
from xlcalc.files import read_file
from xlcalc.options import fold
from xlcalc.ranges import Floats
from xlcalc.tables import sheets, text
from xlcalc.tables.headers import Column, Header, Record, divisor, find_header, header_problems, is_blank, is_unit
from xlcalc.tables.notation import Notation
from xlcalc.tables.table import Table

# Rows are turned into columns a few at a time, so that a large file is never held as separate cells.
_BATCH_ROWS = 250
_TOTALS = {"total", "totals", "totale", "totali", "tot", "grandtotal", "totalecomplessivo", "sum", "somma"}


def read_table(path: Path, columns: Sequence[Column], check: Callable[[Table], None] | None = None) -> Table:
    """The `columns` of a CSV file or a workbook.

    `check` adds the caller's own problems with `Table.report`, so that one InputError lists them all.
    A cell that already has a problem reaches it as an empty one.
    """
    data, label = read_file(path, limits.TABLE_BYTES), str(path)
    separator, cut_short = "", False
    if is_workbook(data):
        header, records = _from_workbook(data, label, columns)
    else:
        data = text.to_utf8(data, label)
        separator = max(text.SEPARATORS, key=lambda each: _fit(text.records(data, each, label, strict=False), columns))
        header, records = find_header(text.records(data, separator, label, strict=True), columns)
        cut_short = not data.endswith((b"\n", b"\r"))
    if not header.cells:
        raise InputError(f"{label} is empty")
    if not header.placed:
        wanted = [column.key for column in columns if column.required] or [column.key for column in columns]
        raise InputError(f"{label} has no header: a row near the top must name the columns ({', '.join(wanted)})")
    records = _after_units(header, records)
    if problems := list(header_problems(header, columns)):
        raise InputError(f"{label}: {'; '.join(problems)}")
    builder = _Builder(label, header, separator)
    while batch := list(islice(records, _BATCH_ROWS)):
        builder.add(batch)
    table = builder.finish(columns, cut_short)
    if check:
        check(table)
    table.raise_problems()
    return table


def _fit(records: Iterator[Record], columns: Sequence[Column]) -> tuple[int, int, int]:
    header, _ = find_header(records, columns)
    return (*header.score, len(header.cells))


def _from_workbook(data: bytes, label: str, columns: Sequence[Column]) -> tuple[Header, Iterator[Record]]:
    contents = Contents(data, label)
    found = {
        name: find_header(sheets.records(contents, part), columns) for name, part, shown in contents.entries if shown
    }
    if not found:
        raise InputError(f"{label} has no visible sheet")
    best = max(found.values(), key=lambda each: (each[0].score, bool(each[0].cells)))
    rivals = [name for name, (header, _) in found.items() if header.placed and header.score == best[0].score]
    if len(rivals) > 1:
        raise InputError(f"{label} has such a table on the sheets {', '.join(rivals)}: join them, or hide all but one")
    return best


def _after_units(header: Header, records: Iterator[Record]) -> Iterator[Record]:
    """Take the units from the row under the header, if that is what it holds."""
    first = next((record for record in records if not is_blank(record[1])), None)
    if first is None:
        return records
    cells = [str(cell).strip() for cell in first[1]] + [""] * len(header.cells)
    said = [(placed, cells[placed.position]) for placed in header.placed if cells[placed.position] not in ("", "-")]
    if not all(is_unit(cell) and (cell[0] in "[(" or not each.column.text) for each, cell in said):
        return chain([first], records)
    if not said and any(cell.strip("-") for cell in cells):
        return chain([first], records)
    for placed, cell in said:
        placed.units.append(cell)
    return records


class _Builder:
    def __init__(self, label: str, header: Header, separator: str) -> None:
        self._header, self._separator = header, separator
        self._table = Table(label, {each.column.key: each.header for each in header.placed}, header.ignored)
        self._named = max(i for i, cell in enumerate(header.cells, 1) if str(cell).strip())
        self._rows: list[int] = []
        self._last_width = 0
        self._texts: dict[str, list[str]] = {each.column.key: [] for each in header.placed if each.column.text}
        # By batch: the numbers stored as such, and the others as lines of text, read once the notation is known.
        self._batches: dict[str, list[tuple[Floats | None, str]]] = {
            each.column.key: [] for each in header.placed if not each.column.text
        }

    def add(self, batch: list[Record]) -> None:
        rows: list[list[Any]] = []
        start, width, header = len(self._rows), self._named, self._header.cells
        for number, cells in batch:
            if (not (cells and str(cells[0]).strip()) and is_blank(cells)) or cells == header:
                continue
            self._last_width = len(cells)
            rows.append(cells if len(cells) == width else self._fitted(cells, start + len(rows)))
            self._rows.append(number)
        if len(self._rows) > limits.TABLE_ROWS:
            raise InputError(f"{self._table.label} has more than {limits.TABLE_ROWS} rows, which is the limit")
        if not rows:
            return
        for column, position, _, _ in self._header.placed:
            cells = [row[position] for row in rows]
            if column.text:
                self._add_texts(column.key, cells, start)
            else:
                self._add_numbers(column.key, cells, start)

    def _fitted(self, cells: list[Any], index: int) -> list[Any]:
        extra = cells[self._named :]
        if self._separator and not is_blank(extra):
            split_number = self._separator == "," and extra[0].strip().isdigit()
            if split_number or not is_blank(cells[len(self._header.cells) :]):
                hint = "; is a decimal comma splitting a number?" if split_number else ""
                self._table.report(index, "", f"it has more cells than the header's {self._named}{hint}")
        return cells + [""] * (self._named - len(cells))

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
        stored = None
        if not self._separator:
            stored = np.array([cell if isinstance(cell, float) else math.nan for cell in cells])
            cells = [
                "" if isinstance(cell, float) else self._as_text(key, i, cell) for i, cell in enumerate(cells, start)
            ]
        block = "\n".join(map(str.strip, cells))
        if block.count("\n") >= len(cells) or "'" in block or "=" in block:
            block = "\n".join(text.unguarded(cell.strip()).removeprefix("'").replace("\n", "¶") for cell in cells)
        self._batches[key].append((stored, block))

    def finish(self, columns: Sequence[Column], cut_short: bool) -> Table:
        table, count = self._table, len(self._rows)
        if not count:
            raise InputError(f"{table.label} has a header in row {self._header.row}, and no rows under it")
        if cut_short and self._last_width <= max(each.position for each in self._header.placed):
            table.report(count - 1, "", "the file ends in the middle of this row; was it cut short?")
        table.rows = np.array(self._rows, dtype=np.int64)
        notation = Notation(block for batches in self._batches.values() for _, block in batches)
        table.separator = self._separator if self._separator and self._named > 1 else ","
        table.decimal_mark = notation.decimal_mark or ("," if table.separator == ";" else ".")
        divisors = {each.column.key: divisor(each) or 1.0 for each in self._header.placed}
        for column in columns:
            key = column.key
            if column.text:
                table.texts[key] = self._texts.get(key) or [""] * count
            elif key in self._batches:
                table.numbers[key] = self._numbers(key, notation) / divisors[key]
            else:
                table.numbers[key] = np.full(count, math.nan)
            if column.text and fold(last := table.texts[key][-1]) in _TOTALS:
                table.report(count - 1, key, f"{last!r} looks like a row of totals; delete it")
            if column.required:
                empty = [not cell for cell in table.texts[key]] if column.text else np.isnan(table.numbers[key])
                table.report_where(empty, key, lambda _: "is empty")
        return table

    def _numbers(self, key: str, notation: Notation) -> Floats:
        parts, start = [], 0

        def report(index: int, problem: str) -> None:
            self._table.report(start + index, key, problem)

        for stored, block in self._batches.pop(key):
            typed = notation.read(block, report)
            parts.append(typed if stored is None else np.where(np.isnan(stored), typed, stored))
            start += len(typed)
        return np.concatenate(parts)
