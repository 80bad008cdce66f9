"""A table as read, and the problems found in it."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.errors import InputError
from xlcalc.numerals import DecimalMark
from xlcalc.ranges import Floats

_MOST_LISTED = 100


class Table:
    """Columns by key. One that the file lacks is all empty: NaN among `numbers`, "" among `texts`.

    `rows` has each entry's row in the file, `headers` the header of each column that the file has, and `ignored`
    the other headers. `separator` and `decimal_mark` let an answer be written the way the question was.
    """

    def __init__(self, label: str, headers: dict[str, str], ignored: list[str]) -> None:
        self.label, self.headers, self.ignored = label, headers, ignored
        self.rows: NDArray[np.int64] = np.empty(0, dtype=np.int64)
        self.numbers: dict[str, Floats] = {}
        self.texts: dict[str, list[str]] = {}
        self.separator = ","
        self.decimal_mark: DecimalMark = "."
        self._problems: dict[tuple[int, str], str] = {}

    def __len__(self) -> int:
        return len(self.rows)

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
                self.report(index, key, f"{shown} is already in row {self.rows[first]}")

    def raise_problems(self) -> None:
        """Refuse the table if any problem was noted, with a line for each."""
        if not self._problems:
            return
        order = {key: position for position, key in enumerate(self.headers)}
        places = sorted(self._problems, key=lambda place: (place[0], order.get(place[1], -1)))
        lines = [
            f"row {self.rows[index]}{f', column {self.headers.get(key, key)}' if key else ''}: "
            f"{self._problems[index, key]}"
            for index, key in places[:_MOST_LISTED]
        ]
        if len(places) == 1:
            raise InputError(f"{self.label}, {lines[0]}")
        if len(places) > _MOST_LISTED:
            lines.append(f"... and {len(places) - _MOST_LISTED} more")
        raise InputError("\n  ".join([f"{self.label} has {len(places)} problems:", *lines]))
