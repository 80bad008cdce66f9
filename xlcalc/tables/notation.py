"""Columns of numbers written as text. The whole file decides whether `1.500` is one and a half."""

import math
import re
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from xlcalc.core.errors import InputError
from xlcalc.core.numerals import DecimalMark, parse_number, readings
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import message

_MARKS: tuple[DecimalMark, ...] = (".", ",")
# A line of 1.500 or 12,345: only the rest of the file can tell what it means.
_AMBIGUOUS = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_DECIMAL = {mark: re.compile(rf"^(?!{_AMBIGUOUS})[+-]?[0-9]*[{mark}][0-9]", re.MULTILINE) for mark in _MARKS}
_PLAIN = {mark: re.compile(rf"[0-9\n+\-eE{mark}]*") for mark in _MARKS}
_ANY_AMBIGUOUS = re.compile(f"^{_AMBIGUOUS}", re.MULTILINE)
_TWICE_MARKED = re.compile(r"[.,][0-9]{3}[.,]")


class Notation:
    """What a file's unambiguous numbers show of how it writes them. A block is cells joined by line breaks."""

    def __init__(self, blocks: Iterable[str]) -> None:
        self._marks: set[DecimalMark] = set()
        self._grouped = False
        for block in blocks:
            for cell in self._telling_cells(block):
                if len(found := readings(cell)) == 1:
                    self._marks.update(found)
                    self._grouped |= ("," if "." in found else ".") in cell
        self.decimal_mark = next(iter(self._marks)) if len(self._marks) == 1 else None

    def _telling_cells(self, block: str) -> Iterator[str]:
        for mark, pattern in _DECIMAL.items():
            if mark in block:
                for match in pattern.finditer(block):
                    if mark in self._marks:
                        break
                    yield block[match.start() : match.start() + 100].partition("\n")[0]
        if _TWICE_MARKED.search(block) or not any(plain.fullmatch(block) for plain in _PLAIN.values()):
            yield from set(block.split("\n"))

    def read(self, block: str, report: Callable[[int, str], None], within: tuple[float, float] | None = None) -> Floats:
        """The numbers of a block. An empty cell is NaN, and so is one that is reported with its index.

        Where the file does not tell what `1.500` is, it is the one reading that lies `within` the range.
        """
        mark = self.decimal_mark or "."
        if _PLAIN[mark].fullmatch(block) and (self.decimal_mark or not _ANY_AMBIGUOUS.search(block)):
            try:
                values = np.array([float(cell or "nan") for cell in block.replace(",", ".").split("\n")])
                if not np.isinf(values).any():
                    return values
            except ValueError:
                pass  # reported below, cell by cell
        numbers = []
        for index, cell in enumerate(block.split("\n")):
            try:
                numbers.append(self._one(cell, within) if cell else math.nan)
            except InputError as error:
                numbers.append(math.nan)
                report(index, message(error))
        return np.array(numbers)

    def _one(self, cell: str, within: tuple[float, float] | None) -> float:
        mark, found = self.decimal_mark, readings(cell)
        possible = {value for value in found.values() if within and within[0] <= value <= within[1]}
        if len(possible) == 1:
            return possible.pop()
        # Among decimal commas, 1.500 is 1500 only if the file groups thousands elsewhere: it may be a slip.
        if mark and mark in found and (mark in cell or self._grouped):
            return found[mark]
        return parse_number(cell)
