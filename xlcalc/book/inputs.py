"""Change a workbook's inputs by name, and mend numbers that were typed as text where only a number may go."""

import math
import numbers
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from xlcalc.book import writer
from xlcalc.book.reader import Sheet, Workbook
from xlcalc.book.references import NamedAreas
from xlcalc.core import limits
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number, readings
from xlcalc.core.texts import message
from xlcalc.ooxml import markup
from xlcalc.ooxml.address import Area, Position, parse_area

Settings: TypeAlias = Mapping[str, Cell | list[list[Cell]]]
"""Values by defined name. For a name of several cells, text is a table with `|` between rows and `;` between cells."""
Edits: TypeAlias = dict[str, dict[Position, Cell]]
"""New contents of cells, by sheet."""

_VALIDATION = re.compile(r"<(?:\w+:)?dataValidation\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?dataValidation>", re.DOTALL)
_BOUND = re.compile(r"formula[12]>(-?[0-9]+\.?[0-9]*)<")


def settable(names: NamedAreas, name: str) -> Area:
    """The cells that setting `name` fills: its override, if it has one."""
    override = f"{name.strip().lower()}_override"
    return names.limited(override if names.has(override) else name)


def apply_edits(workbook: Workbook, given: Edits) -> Edits:
    """Put `given` in the workbook's cells, and return it with an entry for every sheet."""
    edits = {sheet.name: dict(given.get(sheet.name, {})) for sheet in workbook.sheets.values()}
    for sheet in workbook.sheets.values():
        for position, cell in edits[sheet.name].items():
            if cell is None:
                sheet.constants.pop(position, None)
            else:
                sheet.constants[position] = cell
    return edits


def edits_for(workbook: Workbook, names: NamedAreas, settings: Settings) -> Edits:
    edits: Edits = {sheet.name: {} for sheet in workbook.sheets.values()}
    for name, value in settings.items():
        area = settable(names, name)
        sheet = workbook.sheets[area.sheet.lower()]
        given = _placed(name, area, value)
        # A table may have computed columns, which stay so long as nothing is given for them.
        inputs = [position for position in area.positions() if position not in sheet.formulas]
        filled = (position for position, cell in given.items() if cell not in (None, ""))
        computed = next((each for each in (filled if inputs else area.positions()) if each in sheet.formulas), None)
        if computed:
            place = Area(sheet.name, *computed, *computed)
            raise InputError(
                "{name} cannot be set: {place} holds a formula; set the inputs that it comes from",
                name=name,
                place=place,
            )
        with workbook.package.reading():
            numerals = [position for position, cell in given.items() if isinstance(cell, str) and readings(cell)]
            styles = writer.styles(sheet, numerals) if numerals else {}
        for position in inputs:
            is_text = position in styles and workbook.number_format(styles[position]) == "@"
            edits[sheet.name][position] = _stored(name, given.get(position), sheet, position, is_text)
    return edits


def formulas_under(workbook: Workbook, edits: Edits) -> dict[str, set[Position]]:
    """By sheet, the cells of `edits` that hold a formula. An array goes whole or not at all."""
    found = {}
    for name, cells in edits.items():
        formulas = workbook.sheets[name.lower()].formulas
        if hit := {position for position in cells if position in formulas}:
            found[name] = hit
        for area in {formulas[position].area for position in hit}:
            if area and not hit.issuperset(area.positions()):
                raise InputError(
                    "{place} holds an array formula, and a part of it cannot be set: type values there", place=area
                )
    return found


def rows_of(value: Any, area: Area) -> list[list[Any]]:
    """A setting for `area`, as rows."""
    if isinstance(value, str) and area.size > 1:
        value = [[cell.strip() for cell in row.split(";")] for row in value.rstrip("|; ").split("|")]
    rows = value if isinstance(value, list | tuple) else [[value]]
    return [list(row) if isinstance(row, list | tuple) else [row] for row in rows]


def _placed(name: str, area: Area, value: Any) -> dict[Position, Any]:
    rows = rows_of(value, area)
    if (area.width == 1 and len(rows) == 1) or (area.height == 1 and all(len(row) == 1 for row in rows)):
        line = [cell for row in rows for cell in row]  # a list goes along a single row or column, however written
        rows = [[cell] for cell in line] if area.width == 1 else [line]
    height, width = len(rows), max(map(len, rows), default=0)
    if height > area.height or width > area.width:
        sizes = {"name": name, "height": height, "width": width, "rows": area.height, "cells": area.width}
        if area.size == 1:
            raise InputError("{name} is one cell, and {height} rows of {width} were given", **sizes)
        raise InputError("{name} has {rows} rows of {cells} cells, and {height} rows of {width} were given", **sizes)
    return {(r, c): cell for r, row in enumerate(rows, area.first_row) for c, cell in enumerate(row, area.first_column)}


def _stored(name: str, cell: object, sheet: Sheet, position: Position, is_text: bool) -> Cell:
    if isinstance(cell, bool | CellError | None):
        return cell
    if isinstance(cell, numbers.Real) and math.isfinite(cell):
        return float(cell)
    if not isinstance(cell, str):
        raise InputError("{name} = {cell} is neither text nor a finite number", name=name, cell=cell)
    if len(cell) > limits.CELL_TEXT:
        raise InputError(
            "{name} is longer than the {limit} characters that a cell holds", name=name, limit=limits.CELL_TEXT
        )
    if is_text or not readings(cell):
        return str(cell) if cell.strip() else None
    try:
        small = any(
            area.holds(*position) and not thousands for area, thousands in _number_cells(sheet.name, sheet.markup.tail)
        )
        return parse_number(cell, thousands=not small)
    except InputError as error:
        raise InputError("{name} = {error}", name=name, error=error) from None


@lru_cache(maxsize=32)
def _number_cells(sheet: str, xml: str) -> list[tuple[Area, bool]]:
    """The areas whose validation takes only numbers, and whether those can run to thousands."""
    found = []
    for tag, content in _VALIDATION.findall(xml):
        rule = markup.attributes(tag)
        if rule.get("type") in ("decimal", "whole"):
            bounds = [abs(float(bound)) for bound in _BOUND.findall(content)]
            small = rule.get("operator", "between") == "between" and len(bounds) == 2 and max(bounds) < 1000
            for address in rule.get("sqref", "").split():
                if re.fullmatch(r"[A-Z]+[0-9]+(:[A-Z]+[0-9]+)?", address):
                    found.append((parse_area(sheet, address), not small))
    return found


def mend_typed_numbers(workbook: Workbook, edits: Edits) -> None:
    """MAX skips the text "1,5" and `>` ranks it above every number, so it is made a number, in the file too."""
    for sheet in workbook.sheets.values():
        with workbook.package.reading():
            areas = _number_cells(sheet.name, sheet.markup.tail)
        if not areas:
            continue
        for position, cell in list(sheet.constants.items()):
            if isinstance(cell, str) and readings(cell):
                thousands = next((thousands for area, thousands in areas if area.holds(*position)), None)
                if thousands is None:
                    continue
                try:
                    sheet.constants[position] = edits[sheet.name][position] = parse_number(cell, thousands=thousands)
                except InputError as error:
                    sheet.constants[position] = CellError("#VALUE!", message(error))
