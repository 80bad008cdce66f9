"""One calculation's values, and which formulas a change of its inputs reaches."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from xlcalc.book.grid import Read
from xlcalc.book.reader import Formula
from xlcalc.ooxml.address import Area, Position

Place: TypeAlias = tuple[str, int, int]
Reader: TypeAlias = tuple[str, Formula]
Cone: TypeAlias = dict[str, dict[Position, Formula]]

_KEPT_CONES = 64


@dataclass(eq=False)
class Run:
    """`reads` has what each formula really read: one that read nothing that changes cannot change itself."""

    values: dict[str, dict[Position, Any]]
    reads: dict[Reader, list[Read]] = field(default_factory=dict)
    varies: bool = False
    _cones: dict[frozenset[Place], Cone] = field(default_factory=dict)

    def reached_by(self, changed: frozenset[Place]) -> Cone:
        """By sheet and cell, the formulas that read any of `changed`, directly or not."""
        if changed not in self._cones:
            if len(self._cones) >= _KEPT_CONES:
                self._cones.clear()
            self._cones[changed] = self._cone(changed)
        return self._cones[changed]

    def _cone(self, changed: frozenset[Place]) -> Cone:
        waiting, reached = list(changed), Cone({sheet: {} for sheet in self.values})
        if not waiting:  # the index of readers is dear
            return reached
        readers, by_column = self._readers
        unhit = dict(by_column)
        while waiting:
            place = sheet, row, column = waiting.pop()
            hit: list[Read] = [place]
            if areas := unhit.get((sheet, column)):
                hit += [area for area in areas if area[1] <= row <= area[3]]
                if hit[1:]:
                    unhit[sheet, column] = [area for area in areas if not area[1] <= row <= area[3]]
            for read in hit:
                for name, formula in readers.get(read, ()):
                    if (formula.row, formula.column) not in reached[name]:
                        cells = dict.fromkeys(_cells_of(formula), formula)
                        reached[name] |= cells
                        waiting += [(name, *position) for position in cells]
        return reached

    @cached_property
    def _readers(self) -> tuple[dict[Read, list[Reader]], dict[tuple[str, int], list[Area]]]:
        readers, by_column = defaultdict(list), defaultdict(list)
        for reader, reads in self.reads.items():
            for read in reads:
                readers[read].append(reader)
        for read in readers:
            if isinstance(read, Area):
                for column in read.columns:
                    by_column[read.sheet, column].append(read)
        return readers, by_column


def _cells_of(formula: Formula) -> Iterator[Position]:
    return formula.area.positions() if formula.area else iter([(formula.row, formula.column)])
