"""Tell an empty cell from a zero.

LibreOffice hands an add-in 0.0 for both, whatever the argument's type, and does not say which cell is calling. So a
call that brings a zero is looked up among the document's formulas. Nearly always, all those that could have made it
agree. If not, the caller is the one being calculated, which answers "circular reference" when asked for its error.
"""

from __future__ import annotations

import time
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from .formulas import Address, calls
from .operands import UNKNOWN, known_value, zero_means_empty
from .snapshot import Snapshot

_BEING_CALCULATED = 522
_MOST_RECHECKS = 20_000  # of input cells, for one function in one recalculation
_QUIET = 0.25  # seconds without a call that end one recalculation


class UndecidedError(Exception):
    """The argument at this position may be an empty cell or a zero."""

    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position


class _Site(NamedTuple):
    address: Address
    empty: frozenset[int]


class _Index:
    """The calls to a function: by the positions whose values are known beforehand, then by those values."""

    def __init__(self, snapshot: Snapshot, function: str) -> None:
        self._snapshot = snapshot
        self._sites: dict[tuple[int, ...], dict[tuple[Any, ...], list[_Site]]] = {}
        cells = snapshot.mentioning(function)
        areas = set()
        for address in cells:
            for arguments in calls(snapshot.tokens(address), function):
                values = [known_value(snapshot, argument) for argument in arguments]
                known = tuple(i for i, value in enumerate(values) if value is not UNKNOWN)
                empty = frozenset(i for i, argument in enumerate(arguments) if zero_means_empty(snapshot, argument))
                key = tuple(0.0 if values[i] is None else values[i] for i in known)
                self._sites.setdefault(known, {}).setdefault(key, []).append(_Site(address, empty))
                areas |= {token.area for argument in arguments for token in argument}
        inputs = [area.first for area in areas if area and area.first == area.last and snapshot.is_input(area.first)]
        self._inputs = inputs if len(inputs) * len(cells) <= _MOST_RECHECKS else []

    def is_current(self) -> bool:
        return all(map(self._snapshot.still_holds, self._inputs))

    def matches(self, operands: list[Any]) -> list[Sequence[_Site]]:
        return [
            sites.get(tuple(operands[i] for i in known if i < len(operands)), ())
            for known, sites in self._sites.items()
        ]


class _Suspects:
    """The cells that could have made a call, and for each, the positions that its calls have empty."""

    def __init__(self, snapshot: Snapshot, sites: list[_Site], zeros: frozenset[int]) -> None:
        self._snapshot = snapshot
        self.verdicts: dict[Address, set[frozenset[int]]] = {}
        for site in sites:
            self.verdicts.setdefault(site.address, set()).add(site.empty & zeros)
        self.tally = Counter(verdict for each in self.verdicts.values() for verdict in each)

    @cached_property
    def _levels(self) -> list[list[Address]]:
        depth = self._snapshot.depth
        return [list(level) for _, level in groupby(sorted(sorted(self.verdicts), key=depth), depth)]

    def in_order(self, start: Address) -> Iterator[Address]:
        """The shallowest first. Cells of one depth do not depend on each other, and go round from `start`."""
        for level in self._levels:
            first = bisect_left(level, start)
            yield from (level[(first + i) % len(level)] for i in range(len(level)))


class EmptyCells:
    """The lookup for one document, which is read once for each recalculation."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._asked: list[Address] = []
        self._last_caller = Address("", 0, 0)
        self._last_call = 0.0
        self.forget()

    def forget(self) -> None:
        self._snapshot: Snapshot | None = None
        self._indexes: dict[str, _Index] = {}
        self._suspects: dict[tuple[Any, ...], _Suspects] = {}

    def among(self, function: str, operands: list[Any], zeros: frozenset[int]) -> frozenset[int]:
        """Which of the positions that hold a zero were empty cells."""
        try:
            snapshot = self._current_snapshot(function)
            suspects = self._suspects_of(snapshot, function, operands, zeros)
            possible = set(suspects.tally) or {frozenset()}
            if len(possible) > 1:
                possible = self._of_the_caller(snapshot, suspects) or possible
            if len(possible) > 1:
                raise UndecidedError(min(frozenset.union(*possible) - frozenset.intersection(*possible)))
            return next(iter(possible))
        finally:
            self._last_call = time.monotonic()

    def still_calculating(self) -> None:
        """Note a call that brought no zero."""
        now = time.monotonic()
        if now - self._last_call <= _QUIET:
            self._last_call = now

    def _current_snapshot(self, function: str) -> Snapshot:
        # LibreOffice may calculate an edit before it announces it. A pause betrays a person's edit, but not a macro's.
        if self._snapshot and (self._asked or time.monotonic() - self._last_call <= _QUIET):
            if function not in self._indexes:
                self._indexes[function] = _Index(self._snapshot, function)
            if self._indexes[function].is_current():
                return self._snapshot
        self.forget()
        snapshot = self._snapshot = Snapshot(self._document)
        self._indexes[function] = _Index(snapshot, function)
        return snapshot

    def _suspects_of(self, snapshot: Snapshot, function: str, operands: list[Any], zeros: frozenset[int]) -> _Suspects:
        matches = self._indexes[function].matches(operands)
        key = (zeros, *map(id, matches))
        if key not in self._suspects:
            self._suspects[key] = _Suspects(snapshot, [site for sites in matches for site in sites], zeros)
        return self._suspects[key]

    def _of_the_caller(self, snapshot: Snapshot, suspects: _Suspects) -> set[frozenset[int]]:
        if self._document.IsIterationEnabled:  # the question would start an iteration
            return set()
        # Asking calculates a cell that is out of date, so none may be asked that depends on the caller. Going from the
        # shallowest sees to that. When asking leads back here, the cell asked comes before the one that waits for it.
        left = suspects.tally.copy()
        for address in suspects.in_order(self._asked[-1] if self._asked else self._last_caller):
            if len(+left) == 1:
                return set(+left)
            self._asked.append(address)
            try:
                if snapshot.cell(address).getError() == _BEING_CALCULATED:
                    self._last_caller = address
                    return suspects.verdicts[address]
            finally:
                self._asked.pop()
            left.subtract(suspects.verdicts[address])
        return set()
