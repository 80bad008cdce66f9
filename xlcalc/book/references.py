"""Which cells an address, a defined name or a table reference means."""

import difflib
import re
from collections.abc import Callable, Iterable

from xlcalc.book.patterns import coordinates
from xlcalc.book.reader import Workbook
from xlcalc.book.tokens import tokenize
from xlcalc.book.values import refusal
from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, Area


def sheet_name(workbook: Workbook, written: str) -> str:
    if written.lower() in workbook.sheets:
        return workbook.sheets[written.lower()].name
    if re.search(r"[\[\]/\\]|\.xl\w+$", written):
        raise refusal("#REF!", "it reads another workbook, and xlcalc does not follow links")
    if ":" in written:
        raise refusal("#REF!", "xlcalc does not compute a reference across sheets ({written})", written=written)
    raise refusal("#REF!", "there is no sheet {written}", written=written)


def moving_area(sheet: str, address: str, row: int, column: int) -> Callable[[int, int], Area]:
    """The area that `address`, written at `row` and `column`, means from any other cell."""
    parts = coordinates(address)
    rows = [(n, 0) if fixed else (n - row, 1) for is_row, fixed, n in parts if is_row] or [(1, 0), (LAST_ROW, 0)]
    columns = [(n, 0) if fixed else (n - column, 1) for is_row, fixed, n in parts if not is_row]
    columns = columns or [(1, 0), (LAST_COLUMN, 0)]

    (top, top_moves), (bottom, bottom_moves) = rows[0], rows[-1]
    (left, left_moves), (right, right_moves) = columns[0], columns[-1]

    def area(row: int, column: int) -> Area:
        a, b = (top + top_moves * row - 1) % LAST_ROW, (bottom + bottom_moves * row - 1) % LAST_ROW
        c, d = (left + left_moves * column - 1) % LAST_COLUMN, (right + right_moves * column - 1) % LAST_COLUMN
        return Area(sheet, min(a, b) + 1, min(c, d) + 1, max(a, b) + 1, max(c, d) + 1)

    return area


def table_area(workbook: Workbook, text: str, here: Area) -> Area:
    """The cells of a reference such as `Piles[[#This Row],[Length]]`, in a formula at `here`."""
    name, _unused, inside = text.partition("[")
    around = (t for t in workbook.tables.values() if t.area.sheet == here.sheet and t.area.holds(*here[1:3]))
    table = workbook.tables.get(name.lower()) if name else next(around, None)
    if table is None:
        raise refusal("#REF!", "there is no table for {text}", text=text)
    inside = inside.removesuffix("]").lower()
    items = re.findall(r"\[((?:'.|[^\]'])*)\]", inside) if inside.lstrip("@ ").startswith("[") else [inside.lstrip("@")]
    _unused, top, left, bottom, right = table.area
    body = top + table.header_rows, bottom - table.total_rows
    bands = {"#all": (top, bottom), "#data": body, "#headers": (top, body[0] - 1), "#totals": (body[1] + 1, bottom)}
    bands["#this row"] = max(here.first_row, body[0]), min(here.first_row, body[1])
    rows = [bands[item] for item in items if item in bands] or [bands["#this row"] if inside[:1] == "@" else body]
    headers = [header.lower() for header in table.columns]
    wanted = [re.sub("'(.)", r"\1", item) for item in items if item and item not in bands]
    top, bottom = min(first for first, _unused in rows), max(last for _unused, last in rows)
    if top > bottom or not set(wanted) <= set(headers):
        raise refusal("#REF!", "the table has no cells for {text}", text=text)
    columns = [left + headers.index(header) for header in wanted] or [left, right]
    return Area(table.area.sheet, top, min(columns), bottom, max(columns))


class NamedAreas:
    """The defined names that stand for cells. A sheet's own name counts where nothing else has that name."""

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        texts: dict[str, list[str]] = {}
        for (_unused, name), text in workbook.names.items():
            texts.setdefault(name, []).append(text)
        self._all = set(texts)
        self._texts = {name: found[0] for name, found in texts.items() if len(found) == 1}
        self._texts |= {name: text for (scope, name), text in workbook.names.items() if not scope}
        self.areas = {name: area for name, text in self._texts.items() if (area := self._area(text))}

    def _area(self, text: str) -> Area | None:
        if area := self._workbook.fixed.get(text):
            return area
        tokens = tokenize(text)
        if len(tokens) != 1 or tokens[0].kind != "address" or tokens[0].sheet.lower() not in self._workbook.sheets:
            return None
        return moving_area(sheet_name(self._workbook, tokens[0].sheet), tokens[0].text, 1, 1)(1, 1)

    def has(self, name: str) -> bool:
        return name in self._all

    def limited(self, name: str) -> Area:
        if (cells := (area := self.find(name)).size) > (limit := limits.ARRAY_CELLS):
            raise InputError("{name} has {cells} cells, and the limit is {limit}", name=name, cells=cells, limit=limit)
        return area

    def find(self, name: str) -> Area:
        key, label = name.strip().lower(), self._workbook.label
        if key in self.areas:
            return self.areas[key]
        if key in self._texts:
            deleted = _("in {label}, the cells of the name {name} were deleted (#REF!)", label=label, name=name)
            computed = _(
                "in {label}, the cells of the name {name} cannot be told: it is a formula", label=label, name=name
            )
            raise InputError(deleted if "#REF!" in self._texts[key] else computed)
        if self.has(key):
            raise InputError("in {label}, several sheets have their own name {name}", label=label, name=name)
        raise InputError(
            "{label} has no cell named {name}{suggestion}",
            label=label,
            name=name,
            suggestion=suggestion(key, self.areas),
        )


def suggestion(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return _("; did you mean {name}?", name=close[0]) if close else ""
