"""Where an earlier workbook's cells, sheets and names are in the new one, and its formulas rewritten to follow them."""

import re
from collections.abc import Collection, Iterator, Mapping
from itertools import count

from xlcalc.book import Area
from xlcalc.book.patterns import ADDRESS, BRACKETS, QUOTED, STRING, on_grid
from xlcalc.book.references import moving_area
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _, say
from xlcalc.ooxml.address import column_letters
from xlcalc.workbook.declare import Input
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.upgrade.earlier import Earlier
from xlcalc.workbook.write.page import LISTS_TAB

_LONGEST_TEXT, _LONGEST_FORMULA = 255, 8000  # what Excel takes
_PIECE = re.compile(
    rf"{STRING}|{BRACKETS}[\w.]*(?:!{ADDRESS})?|(?:(?P<sheet>{QUOTED}|[\w.]+)!)?(?:(?P<address>{ADDRESS})|(?P<word>[\w.\\?]+\(?))"
)


class Moves:
    """`tabs` has the new name of each sheet that is kept; a template's is kept only for the user's cells on it.

    `names` has the user's names that the new template takes for itself. `broken` gathers what could not be followed,
    and `gone` the template's names that a formula of the user's reads and the new one lacks, with their last values.
    """

    def __init__(self, old: Earlier, new: Mapping[str, Area], template: Template, language: str) -> None:
        self._old, self._new = old, new
        self._checks = [check.id for check in template.checks]
        tabs = [*{area.sheet for area in new.values()}, say(LISTS_TAB, language)]
        self.broken: list[str] = []
        self.gone: dict[str, str] = {}
        # An input that was empty for "none" now holds that word, and it is its guard that is empty.
        self._guards = {
            name: template.read_as(name)
            for name, each in template.quantities.items()
            if isinstance(each, Input) and each.none and name in old.areas
        }
        self._sounded = {area.sheet for name, area in old.book.names.items() if re.match(r"sounding_\d+_", name)}
        own = [name for name in _all_sheets(old) if name not in old.sheets]
        taken = [*tabs, *own]
        self.tabs = {name: name for name in own}
        for name in _all_sheets(old):
            if name in old.sheets or name.lower() in map(str.lower, tabs):
                self.tabs[name] = _free(say(_("{sheet} (yours)", sheet=name[:20]), language), taken, " ")
                taken.append(self.tabs[name])
        mine = {name for _scope, name in old.workbook.names} - set(old.known.names)
        self.names = {name: _free(f"my_{name}", [*mine, *new], "_") for name in sorted(mine & new.keys())}

    def rewritten(self, formula: str, home: str, where: str, *, cells_only: bool = False) -> str:
        """A formula that stood on the sheet `home`, at the place that the text `where` tells the user.

        A chart or a link takes `cells_only`, and no name in their place.
        """

        def rewrite(match: re.Match[str]) -> str:
            if not (match["address"] or match["word"]):
                return match[0]
            written = match["sheet"] or ""
            named = written[1:-1].replace("''", "'") if written.startswith("'") else written
            sheet = next((each for each in self.tabs if each.lower() == (named or home).lower()), "")
            if not (match["address"] and on_grid(match["address"])):
                word = match["address"] or match["word"]
                scope = _prefix(self.tabs[sheet]) if sheet and sheet not in self._old.sheets else ""
                return (scope if sheet else f"{written}!") * bool(written) + self._name(word, home, where)
            if sheet not in self._old.sheets:
                return _prefix(self.tabs[sheet]) + match["address"] if written and sheet else match[0]
            area = moving_area(sheet, match["address"], 1, 1)(1, 1)
            name = "" if cells_only else next((name for name, was in self._old.areas.items() if was == area), "")
            if name in self._guards and not self._old.filled(name):
                return self._guards[name]
            if moved := self._moved(area, match["address"]):
                return moved
            if name and name not in self._new:
                return self._name(name, home, where)
            cells = f"{sheet}!{match['address']}"
            self.broken.append(
                _("{where} read {cells}, which has no counterpart: it now gives #REF!.", where=where, cells=cells)
            )
            return "#REF!"

        return _PIECE.sub(rewrite, formula)

    def _name(self, word: str, home: str, where: str) -> str:
        name = word.lower()
        if name in self._guards and (home in self._sounded or not self._old.filled(name)):
            return self._guards[name]
        if name in self._old.areas and name not in self._new and name not in self.gone:
            self.gone[name] = _constant(self._old.book.rows(name))
            self.broken.append(
                _(
                    "{where} reads {name}, which the template no longer has: it keeps its last value, and no longer "
                    "follows the inputs.",
                    where=where,
                    name=name,
                )
            )
        return self.names.get(name, word)

    def _moved(self, area: Area, address: str) -> str:
        old = self._old
        overlapping = {name: each for name, each in old.areas.items() if _overlap(each, area)}
        if not overlapping:
            label = old.sheet(area.sheet).constants.get((area.first_row, area.first_column))
            strays = any(area.holds(*place) for place in old.strays[area.sheet])
            if strays:
                return _prefix(self.tabs[area.sheet]) + address
            return '"' + label.replace('"', '""') + '"' if area.size == 1 and isinstance(label, str) else ""
        found = next(self._counterparts(area, overlapping), None)
        return _prefix(found.sheet) + _spelt(found, address) if found else ""

    def _counterparts(self, area: Area, overlapping: Mapping[str, Area]) -> Iterator[Area]:
        for name, was in sorted(overlapping.items(), key=lambda item: item[1].size):
            now = self._new.get(name)
            if now and was == area:
                yield now
            elif now and was.holds(*area[1:3]) and was.holds(*area[3:5]):
                down, across = now.first_row - was.first_row, now.first_column - was.first_column
                if name.startswith("check_") and area.height == 1:
                    (key,) = self._old.book.rows("check_ids")[area.first_row - was.first_row]
                    if key not in self._checks:
                        continue
                    down = now.first_row + self._checks.index(str(key)) - area.first_row
                elif name.startswith(("review_", "entry_", "exclusion_")):
                    continue
                elif now.height != was.height and not self._is_typed(was):
                    continue  # its rows no longer mean the same
                yield Area(now.sheet, area[1] + down, area[2] + across, area[3] + down, area[4] + across)

    def _is_typed(self, area: Area) -> bool:
        """Whether these are the rows of a table that the user fills, which keep their order."""
        typed = (self._old.areas[name] for name in self._old.known.typed if name in self._old.areas)
        return any(each.sheet == area.sheet and each.holds(area.first_row, each.first_column) for each in typed)


def _constant(rows: list[list[Cell]]) -> str:
    """Values as the formula of a defined name."""

    def spelt(cell: Cell) -> str:
        if isinstance(cell, CellError):
            return cell.code
        if isinstance(cell, bool | float):
            return repr(cell).upper()
        return '"' + (cell or "")[:_LONGEST_TEXT].replace('"', '""') + '"'

    text = ";".join(",".join(map(spelt, row)) for row in rows)
    if len(text) > _LONGEST_FORMULA:
        return "#REF!"
    return text if len(rows) == len(rows[0]) == 1 else f"{{{text}}}"


def _all_sheets(old: Earlier) -> list[str]:
    root = old.workbook.package.tree(old.workbook.package.main)
    return [sheet.attrib["name"] for sheet in root.iterfind("{*}sheets/{*}sheet")]


def _free(wanted: str, taken: Collection[str], separator: str) -> str:
    candidates = (f"{wanted}{separator}{number}" if number > 1 else wanted for number in count(1))
    return next(each for each in candidates if each.lower() not in map(str.lower, taken))


def _overlap(a: Area, b: Area) -> bool:
    rows = a.first_row <= b.last_row and b.first_row <= a.last_row
    return a.sheet == b.sheet and rows and a.first_column <= b.last_column and b.first_column <= a.last_column


def _prefix(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'!"


def _spelt(area: Area, like: str) -> str:
    """An area's address, fixed by `$` if `like` is."""
    fixed = "$" * ("$" in like)
    corners = dict.fromkeys([(area.first_row, area.first_column), (area.last_row, area.last_column)])
    return ":".join(f"{fixed}{column_letters(column)}{fixed}{row}" for row, column in corners)
