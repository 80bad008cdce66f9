"""What a workbook file holds: sheets, constants, formulas, defined names and tables."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from xlcalc.book.patterns import Pattern, PatternCache
from xlcalc.core import limits
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.ooxml import markup
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, Area, Position, column_number, parse_area
from xlcalc.ooxml.package import Package

# The usual cell's formula and value are taken in one step; the last group takes any other content.
_CELL = re.compile(rf"{markup.CELL_START}>(?:<f>([^<]+)</f>)?(?:<v>([^<]*)</v></c>|(.*?)</c>)", re.DOTALL)
_FORMULA = re.compile(r"<f(\s[^>]*?)?(?:/>|>([^<]*)</f>)")
_VALUE = re.compile(r"<v(?:\s[^>]*)?(?<!/)>([^<]*)")
_CORNER = r"\$([A-Z]{1,2})\$([1-9][0-9]{0,5})"
_FIXED = re.compile(rf"(\w+|'[^']+')!{_CORNER}(?::{_CORNER})?")
_TEXT_FORMAT = "49"
_LEAST_CELL_BYTES = len("<c><v>1</v></c>")

StoredFormula = tuple[dict[str, str], str]
"""The attributes and the text of a formula, as the file has them."""


@dataclass(eq=False, slots=True)
class Formula:
    """A formula at its cell. An array formula has an `area`, which follows its result if it `spills`."""

    pattern: Pattern
    row: int
    column: int
    area: Area | None = None
    spills: bool = False
    stored: str = ""

    @property
    def text(self) -> str:
        return self.stored or self.pattern.text_at(self.row, self.column)


@dataclass(eq=False)
class Sheet:
    """`formulas` has an entry for each cell of an array. Their cached values are never read."""

    name: str
    part: str
    markup: markup.SheetMarkup
    constants: dict[Position, Cell] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)

    @cached_property
    def hidden_rows(self) -> set[int]:
        return set(map(int, re.findall(r'<row r="([0-9]+)"[^>]* hidden="(?:1|true)"', self.markup.body)))


class Table(NamedTuple):
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


class SheetEntry(NamedTuple):
    name: str
    part: str
    visible: bool


class Contents:
    """The outline of a workbook, and its sheets' cells as they are stored."""

    def __init__(self, data: bytes, label: str) -> None:
        self.package = Package(data, label)
        with self.package.reading():
            self._root = self.package.tree(self.package.main)
            if not self._root.tag.endswith("}workbook"):
                raise InputError("{label} is an Office document, but not a workbook", label=label)
            self._links = self.package.links(self.package.main)
            self._all_sheets = self._root.findall("{*}sheets/{*}sheet")
            self.entries = list(self._worksheets())
            self._refuse_too_many_cells()
            self._strings = [
                text for part in self._parts("sharedStrings") for text in markup.shared_strings(self.package.text(part))
            ]

    def _refuse_too_many_cells(self) -> None:
        parts = [entry.part for entry in self.entries]
        if sum(map(self.package.size, parts)) > _LEAST_CELL_BYTES * self.most_cells:
            self._refuse_past(sum(self.package.count(part, b"</c>") for part in parts))

    def _refuse_past(self, cells: int) -> None:
        if cells > self.most_cells:
            raise InputError(
                "{label} has more than {limit} filled cells, which is the limit",
                label=self.package.label,
                limit=self.most_cells,
            )

    @property
    def most_cells(self) -> int:
        return limits.TABLE_CELLS

    def _parts(self, wanted: str) -> list[str]:
        return [part for kind, part in self._links.values() if kind == wanted]

    def _worksheets(self) -> Iterator[SheetEntry]:
        for sheet in self._all_sheets:
            link = next((value for key, value in sheet.attrib.items() if key.endswith("}id")), "")
            kind, part = self._links[link] if link else ("", "")
            if kind == "worksheet":
                yield SheetEntry(sheet.attrib["name"], part, sheet.get("state", "visible") == "visible")

    def switched_on(self, element: str, attribute: str, default: bool = False) -> bool:
        found = self._root.find(f"{{*}}{element}[@{attribute}]")
        return default if found is None else found.get(attribute) in ("1", "true")

    @cached_property
    def number_formats(self) -> list[str]:
        """By cell style, the code of its number format, or the number of a built-in one."""
        formats: list[str] = []
        with self.package.reading():
            for root in map(self.package.tree, self._parts("styles")):
                codes = {each.get("numFmtId"): each.get("formatCode", "") for each in root.iterfind(".//{*}numFmts/*")}
                ids = [style.get("numFmtId", "0") for style in root.iterfind("{*}cellXfs/*")]
                formats += ["@" if each == _TEXT_FORMAT else codes.get(each, each) for each in ids]
        return formats

    def number_format(self, style: str) -> str:
        known = style.isdecimal() and int(style) < len(self.number_formats)
        return self.number_formats[int(style)] if known else "0"

    def stored_cells(
        self, body: str, cached: bool = True
    ) -> Iterator[tuple[int, int, dict[str, str], StoredFormula | None, Cell]]:
        """Row, column, attributes, formula and stored value of each filled cell: for a formula, only if `cached`."""
        known: dict[str, dict[str, str]] = {}
        plain: dict[str, str] = {}
        for letters, row, tag, text, stored, rest in map(re.Match.groups, _CELL.finditer(body)):
            if not (text or stored or rest):
                continue
            if (cell := known.get(tag)) is None:
                cell = known[tag] = markup.attributes(tag)
            formula = (plain, text) if text else None
            kind = cell.get("t", "n")
            value: Cell = None
            if rest:
                if "<f" in rest and (found := _FORMULA.search(rest)):
                    formula = markup.attributes(found[1] or ""), found[2] or ""
                if "<is" in rest:
                    value = markup.rich_text(rest[4:-5] if rest.startswith("<is>") and rest.endswith("</is>") else rest)
                elif found := _VALUE.search(rest):
                    stored = found[1]
            if (cached or not (formula and formula[1])) and (stored or (stored is not None and kind == "str")):
                try:
                    value = self._value(kind, stored)
                except (ValueError, IndexError):
                    if formula is None:
                        raise ValueError(f"cell {letters}{row} holds {stored[:20]!r}") from None
            yield int(row), column_number(letters), cell, formula, value

    def _value(self, kind: str, stored: str) -> Cell:
        if kind == "n":
            number = float(stored)
            return number if math.isfinite(number) else CellError("#NUM!", _("the cell holds no finite number"))
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return stored.strip() in ("1", "true")
        if kind == "e":
            return CellError(stored, _("the cell holds this error as a constant"))
        if kind == "d":
            moment = datetime.fromisoformat(stored if "-" in stored else f"1899-12-30T{stored}").replace(tzinfo=None)
            return (moment - datetime(1899, 12, 30)) / timedelta(days=1)
        return markup.decode_text(stored)


def _area_of(sheet: str, left: str, top: str, right: str | None, bottom: str | None) -> Area:
    rows, columns = sorted((int(top), int(bottom or top))), sorted(map(column_number, (left, right or left)))
    return Area(sheet, rows[0], columns[0], rows[1], columns[1])


class Workbook(Contents):
    """A whole workbook. Sheets, names and tables are keyed in lower case; a name by (its sheet or "", itself)."""

    def __init__(self, data: bytes, label: str) -> None:
        super().__init__(data, label)
        self.label = label
        self._taken = 0
        self.sheets: dict[str, Sheet] = {}
        self.names: dict[tuple[str, str], str] = {}
        self.tables: dict[str, Table] = {}
        with self.package.reading():
            for name, part, _unused in self.entries:
                sheet = self.sheets[name.lower()] = Sheet(name, part, markup.SheetMarkup(self.package.text(part)))
                self._read_cells(sheet)
                if "tablePart" in sheet.markup.tail:
                    self._read_tables(sheet)
            self._read_names()

    @cached_property
    def fixed(self) -> dict[str, Area]:
        """The cells of each definition of a name that always means the same ones, as nearly every one does."""
        matches = filter(None, map(_FIXED.fullmatch, self.names.values()))
        sheets = ((match, self.sheets.get(match[1].strip("'").lower())) for match in matches)
        return {match[0]: _area_of(sheet.name, *match.groups()[1:]) for match, sheet in sheets if sheet}

    def fixed_area(self, sheet: str, name: str) -> Area | None:
        """Those of a name, as a formula on `sheet` reads it."""
        return self.fixed.get(self.names.get((sheet.lower(), name.lower())) or self.names.get(("", name.lower()), ""))

    def take_room(self, cells: int) -> None:
        self._taken += cells
        self._refuse_past(self._taken)

    @property
    def most_cells(self) -> int:
        return limits.WORKBOOK_CELLS

    def _read_cells(self, sheet: Sheet) -> None:
        body = sheet.markup.body
        self.take_room(body.count("</c>"))
        patterns = PatternCache()
        shared: dict[str, Pattern] = {}
        followers: list[tuple[str, int, int]] = []
        arrays: list[Formula] = []
        for row, column, cell, stored, value in self.stored_cells(body, cached=False):
            if not (0 < row <= LAST_ROW and column <= LAST_COLUMN):
                raise ValueError(f"sheet {sheet.name} has a cell outside the grid")
            if stored is None:
                if value is not None:
                    sheet.constants[row, column] = value
                continue
            details, text = stored
            kind = details.get("t")
            if kind == "shared" and not text:
                followers.append((details["si"], row, column))
                continue
            if kind == "dataTable":
                text = "TABLE()"
            elif not text:
                continue  # Excel marks the cells of a volatile array with an empty formula
            text = markup.unescape(text)
            pattern = patterns.get(text, row, column, alone=kind is None)
            formula = sheet.formulas[row, column] = Formula(pattern, row, column, stored=text)
            if kind == "shared":
                shared[details["si"]] = formula.pattern
            elif kind in ("array", "dataTable"):
                area = parse_area(sheet.name, details.get("ref") or Area("", row, column, row, column).address)
                if (area.first_row, area.first_column) != (row, column):
                    raise ValueError(f"the array {area} does not start at its formula")
                formula.area, formula.spills = area, "cm" in cell
                arrays.append(formula)
        for index, row, column in followers:
            if index not in shared:
                raise ValueError(f"{Area(sheet.name, row, column, row, column)} shares a formula that is missing")
            sheet.formulas[row, column] = Formula(shared[index], row, column)
        for formula in arrays:
            self._claim(sheet, formula)

    def _claim(self, sheet: Sheet, formula: Formula) -> None:
        area = formula.area
        assert area is not None
        if area.size > limits.ARRAY_CELLS:
            raise InputError(
                "the array {area} has {size} cells, and the limit is {limit}",
                area=area,
                size=area.size,
                limit=limits.ARRAY_CELLS,
            )
        for position in area.positions():
            if sheet.formulas.setdefault(position, formula) is not formula:
                raise ValueError(f"the array {area} overlaps another formula")
        self.take_room(sum(sheet.constants.pop(position, None) is None for position in area.positions()) - 1)

    def _read_tables(self, sheet: Sheet) -> None:
        for kind, part in self.package.links(sheet.part).values():
            if kind == "table":
                root = self.package.tree(part)
                self.tables[root.attrib["displayName"].lower()] = Table(
                    parse_area(sheet.name, root.attrib["ref"]),
                    [
                        markup.decode_text(markup.escape(each.attrib["name"]))
                        for each in root.iterfind("{*}tableColumns/*")
                    ],
                    int(root.get("headerRowCount", 1)),
                    int(root.get("totalsRowCount", 0)),
                )

    def _read_names(self) -> None:
        for element in self._root.iterfind("{*}definedNames/*"):
            name, index = element.attrib["name"], element.get("localSheetId")
            if name.lower().startswith("_xl"):
                continue  # print areas, filters and the like
            scope = "" if index is None else self._all_sheets[int(index)].attrib["name"].lower()
            text = (element.text or "#REF!").strip().removeprefix("=")
            if self.names.setdefault((scope, name.lower()), text) != text:
                raise InputError(
                    "{label} defines the name {name} twice; letter case does not tell names apart",
                    label=self.label,
                    name=name,
                )
