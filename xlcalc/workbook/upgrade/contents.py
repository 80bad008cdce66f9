"""What the user typed in the template's own cells: inputs, overrides, rows of tables, and formulas in place of ours."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from xlcalc.book import Area, same_formula
from xlcalc.book.tokens import without_lite
from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.options import Options
from xlcalc.core.texts import _
from xlcalc.ooxml.address import cell_address
from xlcalc.workbook.declare import FINGERPRINT, OWN_CHECKS, Input, Item, Room, Step, Table, Valid
from xlcalc.workbook.declare.entries import as_typed
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.upgrade.earlier import Earlier
from xlcalc.workbook.upgrade.moves import Moves
from xlcalc.workbook.write import Typed

_DAY_ZERO = date(1899, 12, 30)
_DATES = range(36526, 73051)  # 2000 to 2099


def with_room(template: Template, old: Earlier, notes: list[str], rooms: Mapping[Room, int]) -> Template:
    """`template` with as many rows in each table as the user has filled, or as `rooms` ask for."""

    def grown(item: Item) -> Item:
        if not isinstance(item, Table):
            return item
        if item.room:
            before = old.areas.get(item.columns[0].name)
            item = replace(item, rows=max(item.rows, rooms.get(item.room, 0), before.height if before else 0))
        names = [column.name for column in item.inputs if column.name in old.areas]
        if not names or any(column.texts or column.per_row for column in item.columns):
            return item
        for area in old.take_in_rows(names):
            notes.append(
                _("A row inserted just outside the table at {place} was not read before, and is now.", place=area)
            )
        return replace(item, rows=max([item.rows, *(row + 1 for name in names for row in old.filled(name))]))

    sheets = [
        replace(sheet, blocks=[replace(block, items=[*map(grown, block.items)]) for block in sheet.blocks])
        for sheet in template.sheets
    ]
    return replace(template, sheets=sheets)


class Contents:
    """`typed` is what to write over the new workbook's cells, by name and row.

    `carried` has the inputs whose value was only the earlier format's assumption.
    """

    def __init__(self, old: Earlier, new: Mapping[str, Area], template: Template, moves: Moves) -> None:
        self._old, self._new, self._template, self._moves = old, new, template, moves
        self.typed: dict[tuple[str, int], Cell | Typed] = {}
        self.carried: list[str] = []
        self.lost: list[str] = []
        self.notes: list[str] = []
        for name in old.known.typed:
            if name in old.areas:
                self._carry_input(name)
            else:
                self.lost.append(_("The cell {name} had been deleted.", name=name))
        self._carry_edits()
        self._carry_checks()
        self._lose_machinery()

    def _content(self, area: Area, offset: int) -> Cell | Typed:
        sheet, place = self._old.sheet(area.sheet), (area.first_row + offset, area.first_column)
        if formula := sheet.formulas.get(place):
            where = f"{area.sheet}!{cell_address(*place)}"
            return Typed(self._moves.rewritten(without_lite(formula.text), area.sheet, where), bool(formula.area))
        return sheet.constants.get(place)

    def _carry_input(self, name: str) -> None:
        area, default = self._old.areas[name], self._old.known.defaults.get(name)
        contents = {row: self._content(area, row) for row in self._old.filled(name)}
        now = self._template.quantities.get(name)
        if isinstance(now, Step):  # an input that is now worked out
            name = f"{name}_override"
        elif isinstance(now, Input) and now.none and not contents and FINGERPRINT not in self._old.areas:
            # Formats 1 and 2 had no word for it, and took a blank.
            contents[0] = as_typed("none", now.valid, self._old.language)
            self.carried.append(name)
        elif isinstance(now, Input) and default is not None:
            if now.default is None and contents and _is(contents[0], default, now.valid):
                self.carried.append(name)  # nobody can tell whether it was entered, and it is no longer a default
            if name in self._new:
                contents.setdefault(0, None)
        if name == "issue_date" and isinstance(day := contents.get(0), float) and day in _DATES:
            contents[0] = f"{_DAY_ZERO + timedelta(day):%d/%m/%Y}"
        for row, content in contents.items():
            if name in self._new and row < self._new[name].height:
                self.typed[name, row] = content
            else:
                self._lose(name, area, row)

    def _carry_edits(self) -> None:
        old = self._old
        pasted = len(old.edited) > len(old.known.computed) / 2
        if pasted:
            self.notes.append(_("Values had been pasted over the formulas, which are now restored."))
        # A column is carried row by row only where the rows are the user's, and so still mean the same.
        tables = (table for table in self._template.tables if table.inputs)
        by_row = {column.name for table in tables for column in table.columns if column.each}
        for name, row in ((name, row) for name, rows in old.edited.items() for row in rows):
            area = old.areas[name]
            content = self._content(area, row)
            if pasted and not isinstance(content, Typed):
                continue
            now = self._new.get(name)
            if now and (area.size == now.size == 1 or (name in by_row and row < now.height)):
                self.typed[name, row] = content
            else:
                self._lose(name, area, row)

    def _carry_checks(self) -> None:
        """A row added among the summary's verifications becomes one of the user's own checks."""
        parts = ("label", "demand", "resistance", "unit", "clause")
        numbers = range(1, OWN_CHECKS + 1)
        free = [each for each in numbers if not any((f"own_{part}_{each}", 0) in self.typed for part in parts)]
        for row in self._added_rows("check_ids", ("check_labels", "check_demands", "check_utilisations")):
            if not free or row not in self._old.filled("check_demands"):
                self._lose_row(("check_utilisations", "check_labels", "check_demands"), row)
                continue
            number = free.pop(0)
            for part in parts:
                self.typed[f"own_{part}_{number}", 0] = self._content(self._old.areas[f"check_{part}s"], row)

    def _lose_machinery(self) -> None:
        """A warning added to the review, or a formula put in place of a utilisation that the summary repeats."""
        old, columns = self._old, ("review_messages", "review_gaps", "review_numbers")
        for row in self._added_rows("review_subjects", columns, repeats=True):
            self._lose_row(columns, row)
        if {"check_ids", "check_utilisations"} <= old.areas.keys():
            rows = zip(old.book.rows("check_ids"), old.book.formulas("check_utilisations"), strict=False)
            for row, ((key, *_keys), (formula, *_formulas)) in enumerate(rows):
                name = f"utilisation_{key}"
                repeats = (name, f'IF(missing_count>0,IFERROR({name},"…"),{name})')
                if formula and name in old.known.computed and not any(same_formula(formula, each) for each in repeats):
                    self._lose("check_utilisations", old.areas["check_utilisations"], row)

    def _added_rows(self, keys: str, columns: Sequence[str], repeats: bool = False) -> list[int]:
        """The filled rows that lack a key of their own. Where the template `repeats` keys, only an empty one tells."""
        old = self._old
        known = [key for (key, *_rest) in old.book.rows(keys)] if keys in old.areas else []
        filled = {row for name in columns if name in old.areas for row in old.filled(name)}
        return [
            row for row, key in enumerate(known) if row in filled and (not key or (not repeats and key in known[:row]))
        ]

    def _lose_row(self, columns: Sequence[str], row: int) -> None:
        old = self._old
        name = next(each for each in columns if each in old.areas and row in old.filled(each))
        self._lose(name, old.areas[name], row)

    def _lose(self, name: str, area: Area, row: int) -> None:
        sheet, place = self._old.sheet(area.sheet), (area.first_row + row, area.first_column)
        held = f"={sheet.formulas[place].text}" if place in sheet.formulas else sheet.constants.get(place, "")
        where = f"{area.sheet}!{cell_address(*place)}"
        self.lost.append(_("{where} ({name}) held {held}, and has no counterpart.", where=where, name=name, held=held))


def _is(content: Cell | Typed, default: float | str, valid: Valid) -> bool:
    """Whether a cell holds a default, in whichever language."""
    if isinstance(valid, Options) and isinstance(content, str):
        with suppress(InputError):
            return valid.pick(content) == default
    return content == default
