"""What was typed into a document, read without making LibreOffice calculate anything."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from .formulas import Address, Area, Token, split_sheet, tokenize

_CONSTANTS, _FORMULAS = 1 | 2 | 4, 16  # com.sun.star.sheet.CellFlags
_DEEPEST_NAME = 8  # names defined through names; also ends a circle of them


class Snapshot:
    def __init__(self, document: Any) -> None:
        self.constants: dict[Address, Any] = {}
        self.formulas: dict[Address, str] = {}
        self._sheets = {name: document.Sheets.getByName(name) for name in document.Sheets.ElementNames}
        self._names = dict(_names("", document))
        for name, sheet in self._sheets.items():
            self.constants.update(_contents(name, sheet, _CONSTANTS, "getDataArray"))
            self.formulas.update(_contents(name, sheet, _FORMULAS, "getFormulaArray"))
            self._names.update(_names(name, sheet))
        self._formula_rows: dict[tuple[str, int], list[int]] = {}
        for address in sorted(self.formulas):
            self._formula_rows.setdefault(address[:2], []).append(address.row)
        self._depths: dict[Address, int] = {}

    def cell(self, address: Address) -> Any:
        return self._sheets[address.sheet].getCellByPosition(address.column, address.row)

    def is_empty(self, address: Address) -> bool:
        return self.is_input(address) and address not in self.constants

    def still_holds(self, address: Address) -> bool:
        """Whether a cell that was empty or held a constant is still the same."""
        cell = self.cell(address)
        kind = cell.Type.value
        now = cell.getValue() if kind == "VALUE" else cell.getString() if kind == "TEXT" else None
        return kind != "FORMULA" and now == self.constants.get(address)

    def is_input(self, address: Address) -> bool:
        return address.sheet in self._sheets and address not in self.formulas

    def mentioning(self, function: str) -> list[Address]:
        """The cells that may call a function, themselves or through a defined name."""
        if any(function in content.upper() for content, _, _ in self._names.values()):
            return list(self.formulas)
        return [address for address, formula in self.formulas.items() if function in formula.upper()]

    def tokens(self, address: Address) -> list[Token]:
        """A cell's formula, with each defined name replaced by what it stands for."""
        return self._expand(tokenize(self.formulas[address], address.sheet), address, _DEEPEST_NAME)

    def depth(self, address: Address) -> int:
        """The longest chain of formulas that leads to a cell. A cell is deeper than all it depends on."""
        pending = [address]
        precedents: dict[Address, set[Address]] = {}
        while pending:
            cell = pending[-1]
            if cell in self._depths:
                pending.pop()
            elif cell not in precedents:
                areas = {token.area for token in self.tokens(cell) if token.area}
                precedents[cell] = {each for area in areas for each in self._formulas_in(area)}
                pending += [each for each in precedents[cell] if each not in precedents]
            else:
                self._depths[cell] = 1 + max((self._depths.get(each, 0) for each in precedents[cell]), default=0)
        return self._depths[address]

    def _expand(self, tokens: list[Token], at: Address, levels: int) -> list[Token]:
        expanded = []
        for token in tokens:
            definition = self._definition(token.text, at.sheet) if token.kind == "name" and levels else None
            if definition is None:
                expanded.append(token)
            else:
                content, column, row = definition
                expanded += self._expand(
                    tokenize(content, at.sheet, (at.column - column, at.row - row)), at, levels - 1
                )
        return expanded

    def _definition(self, text: str, sheet: str) -> tuple[str, int, int] | None:
        owner, name = split_sheet(text)
        keys = [(sheet, text.upper()), ("", text.upper()), (owner, name.upper())]
        return next((self._names[key] for key in keys if key in self._names), None)

    def _formulas_in(self, area: Area) -> Iterator[Address]:
        first, last = area
        order = list(self._sheets)
        if first.sheet not in order or last.sheet not in order:
            return
        sheets = order[order.index(first.sheet) : order.index(last.sheet) + 1]
        for (sheet, column), rows in self._formula_rows.items():
            if first.column <= column <= last.column and sheet in sheets:
                for row in rows[bisect_left(rows, first.row) : bisect_right(rows, last.row)]:
                    yield Address(sheet, column, row)


def _contents(name: str, sheet: Any, flags: int, getter: str) -> Iterator[tuple[Address, Any]]:
    for area in sheet.queryContentCells(flags).RangeAddresses:
        block = sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, area.EndRow)
        for row, values in enumerate(getattr(block, getter)(), area.StartRow):
            for column, value in enumerate(values, area.StartColumn):
                yield Address(name, column, row), value


def _names(scope: str, owner: Any) -> Iterator[tuple[tuple[str, str], tuple[str, int, int]]]:
    names = owner.NamedRanges
    for name in names.ElementNames:
        defined = names.getByName(name)
        origin = defined.ReferencePosition
        yield (scope, name.upper()), (defined.Content, origin.Column, origin.Row)
