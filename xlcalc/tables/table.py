"""A table as read, and the problems found in it."""

from collections.abc import Callable, Collection, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.core.errors import InputError
from xlcalc.core.numerals import DecimalMark
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _

_MOST_LISTED = 100


class Aside(NamedTuple):
    """A row that was left out: its number, what it is, and how it starts."""

    row: int
    kind: str
    text: str


class Table:
    """Columns by key. One that the file lacks is all empty: NaN among `numbers`, "" among `texts`.

    `rows` has each entry's row in the file, `headers` the header of each column that the file has, and `ignored`
    the other headers. `separator` and `decimal_mark` let an answer be written the way the question was.
    By key, `units` has what the file states, `wanted` the caller's unit, and `fallbacks` those found by a fallback.
    `others` has the header and the cells of each column that was not read, and `unheaded` the places of those with
    numbers and no header. `titles` are the rows above the header. `sheets` has the first entry of each sheet that was
    read. Of the `unread_sheets`, those `alike` seem to hold such a table too.
    """

    def __init__(self, label: str, headers: dict[str, str], ignored: list[str]) -> None:
        self.label, self.headers, self.ignored = label, headers, ignored
        self.rows: NDArray[np.int64] = np.empty(0, dtype=np.int64)
        self.numbers: dict[str, Floats] = {}
        self.texts: dict[str, list[str]] = {}
        self.separator = ","
        self.decimal_mark: DecimalMark = "."
        self.units: dict[str, list[str]] = {}
        self.fallbacks: set[str] = set()
        self.others: list[tuple[str, list[Any]]] = []
        self.asides: list[Aside] = []
        self.titles: list[tuple[int, str]] = []
        self.headless = False
        self.wanted: dict[str, str] = {}
        self.unheaded: list[int] = []
        self.sheets: dict[str, int] = {}
        self.unread_sheets: list[str] = []
        self.alike: list[str] = []
        self._problems: dict[tuple[int, str], str] = {}

    def __len__(self) -> int:
        return len(self.rows)

    def drop(self, indices: Collection[int]) -> None:
        """Take entries out, with their problems."""
        kept = np.ones(len(self), dtype=bool)
        kept[list(indices)] = False
        places, flags = np.cumsum(kept) - 1, kept.tolist()
        self.rows = self.rows[kept]
        self.numbers = {key: values[kept] for key, values in self.numbers.items()}
        self.texts = {key: list(compress(cells, flags)) for key, cells in self.texts.items()}
        self.others = [(header, list(compress(cells, flags))) for header, cells in self.others]
        self._problems = {(int(places[i]), key): text for (i, key), text in self._problems.items() if flags[i]}

    def extend(self, more: "Table") -> None:
        """Add the entries of another sheet, whose columns are among this one's."""
        start, others = len(self), {header.casefold(): cells for header, cells in more.others}
        self.rows = np.append(self.rows, more.rows)
        self.numbers = {key: np.append(values, more.numbers[key]) for key, values in self.numbers.items()}
        self.texts = {key: cells + more.texts[key] for key, cells in self.texts.items()}
        self.others = [
            (header, cells + others.get(header.casefold(), [""] * len(more))) for header, cells in self.others
        ]
        self.sheets |= dict.fromkeys(more.sheets, start)
        self.asides += more.asides
        self.titles += more.titles
        self._problems |= {(start + index, key): text for (index, key), text in more._problems.items()}

    def row_of(self, index: int) -> str:
        """An entry's row, with its sheet if several were read."""
        sheets = [name for name, start in self.sheets.items() if start <= index and len(self.sheets) > 1]
        return f"{self.rows[index]} ({sheets[-1]})" if sheets else str(self.rows[index])

    def report(self, index: int, key: str, problem: str) -> None:
        """Note a problem with entry `index` (from 0) of a column, or of the whole row if `key` is "".

        A cell keeps its first problem only.
        """
        self._problems.setdefault((int(index), key), problem)

    def report_where(self, bad: ArrayLike, key: str, problem: Callable[[int], str]) -> None:
        """Note `problem(index)` for each entry at which `bad` is true."""
        for index in np.flatnonzero(bad).tolist():
            self.report(index, key, problem(index))

    def report_repeats(self, key: str) -> None:
        """Note each entry of a column that an earlier row already has."""
        cells: Sequence[str | float] = self.texts[key] if key in self.texts else self.numbers[key].tolist()
        if len(set(cells)) == len(cells):
            return
        seen: dict[str | float, int] = {}
        for index, cell in enumerate(cells):
            if cell != "" and (first := seen.setdefault(cell, index)) != index:
                shown = repr(cell) if isinstance(cell, str) else f"{cell:.15g}"
                self.report(index, key, _("{cell} is already in row {row}", cell=shown, row=self.row_of(first)))

    def raise_problems(self) -> None:
        """Refuse the table if any problem was noted, with a line for each."""
        if not self._problems:
            return
        order = {key: position for position, key in enumerate(self.headers)}
        places = sorted(self._problems, key=lambda place: (place[0], order.get(place[1], -1)))
        lines = [self._line(*place) for place in places[:_MOST_LISTED]]
        if len(places) == 1:
            raise InputError("{file}, {problem}", file=self.label, problem=lines[0])
        if len(places) > _MOST_LISTED:
            lines.append(_("... and {count} more", count=len(places) - _MOST_LISTED))
        raise InputError(
            joined([_("{file} has {count} problems:", file=self.label, count=len(places)), *lines], "\n  ")
        )

    def _line(self, index: int, key: str) -> str:
        row, problem = self.row_of(index), self._problems[index, key]
        if not key:
            return _("row {row}: {problem}", row=row, problem=problem)
        return _("row {row}, column {column}: {problem}", row=row, column=self.headers.get(key, key), problem=problem)


def first_few(items: Sequence[object], most: int) -> str:
    return ", ".join(map(str, items[:most])) + ", …" * (len(items) > most)


def joined(texts: Sequence[str], separator: str) -> str:
    """Texts as one, each still translatable."""
    values = {f"text{place}": text for place, text in enumerate(texts)}
    pattern = separator.join(f"{{{name}}}" for name in values)
    return _(pattern, **values)
