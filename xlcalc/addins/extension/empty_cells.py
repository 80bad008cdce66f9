"""Tell an empty cell from a zero.

LibreOffice hands an add-in 0.0 for both, whatever the argument's type, and does not say which cell is calling. So a
call that brings a zero is looked up among the document's formulas. Nearly always, all those that could have made it
agree. If not, the caller is the one being calculated, which answers "circular reference" when asked for its error.
"""

from __future__ import annotations

import time
from collections import Counter
from typing import Any, NamedTuple

from .formulas import Address, calls
from .operands import UNKNOWN, known_value, zero_means_empty
from .snapshot import Snapshot

MOST_QUESTIONS = 500  # cells asked in one call; the work grows with its square
_BEING_CALCULATED = 522
_QUIET = 0.25  # seconds without a call that end one recalculation


class UndecidedError(Exception):
    """The argument at this position may be an empty cell or a zero."""

    def __init__(self, position: int) -> None:
        super().__init__(position)
        self.position = position


class _Site(NamedTuple):
    address: Address
    empty: frozenset[int]


class EmptyCells:
    """The lookup for one document, which is read once for each recalculation."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._asked: list[Address] = []
        self._last_call = 0.0
        self.forget()

    def forget(self) -> None:
        self._snapshot: Snapshot | None = None
        self._indexes: dict[str, dict[tuple[int, ...], dict[tuple[Any, ...], list[_Site]]]] = {}

    def among(self, function: str, operands: list[Any], zeros: frozenset[int]) -> frozenset[int]:
        """Which of the positions that hold a zero were empty cells."""
        # LibreOffice may calculate an edit before it announces it.
        if time.monotonic() - self._last_call > _QUIET and not self._asked:
            self.forget()
        try:
            snapshot = self._snapshot = self._snapshot or Snapshot(self._document)
            if function not in self._indexes:
                self._indexes[function] = _index(snapshot, function)
            verdicts: dict[Address, set[frozenset[int]]] = {}
            for known, sites in self._indexes[function].items():
                for site in sites.get(tuple(operands[i] for i in known if i < len(operands)), ()):
                    verdicts.setdefault(site.address, set()).add(site.empty & zeros)
            possible = set().union(*verdicts.values()) or {frozenset()}
            if len(possible) > 1:
                possible = self._of_the_caller(snapshot, verdicts) or possible
            if len(possible) > 1:
                raise UndecidedError(min(frozenset.union(*possible) - frozenset.intersection(*possible)))
            return possible.pop()
        finally:
            self.still_calculating(anew=True)

    def still_calculating(self, anew: bool = False) -> None:
        now = time.monotonic()
        if anew or now - self._last_call <= _QUIET:
            self._last_call = now

    def _of_the_caller(self, snapshot: Snapshot, verdicts: dict[Address, set[frozenset[int]]]) -> set[frozenset[int]]:
        if self._document.IsIterationEnabled:  # the question would start an iteration
            return set()
        # Asking calculates a cell that is out of date, so none may be asked that depends on the caller. The shallowest
        # go first; this also finds the caller before any cell that is waiting for it.
        order = sorted(verdicts, key=lambda address: (snapshot.depth(address), address))
        left = Counter(verdict for each in verdicts.values() for verdict in each)
        for address in order[:MOST_QUESTIONS]:
            if len(+left) == 1:
                return set(+left)
            self._asked.append(address)
            try:
                if snapshot.cell(address).getError() == _BEING_CALCULATED:
                    return verdicts[address]
            finally:
                self._asked.pop()
            left.subtract(verdicts[address])
        return set()


def _index(snapshot: Snapshot, function: str) -> dict[tuple[int, ...], dict[tuple[Any, ...], list[_Site]]]:
    """The calls to a function: by the positions whose values are known beforehand, then by those values."""
    index: dict[tuple[int, ...], dict[tuple[Any, ...], list[_Site]]] = {}
    any_empty = False
    for address in snapshot.mentioning(function):
        for arguments in calls(snapshot.tokens(address), function):
            values = [known_value(snapshot, argument) for argument in arguments]
            known = tuple(i for i, value in enumerate(values) if value is not UNKNOWN)
            empty = frozenset(i for i, argument in enumerate(arguments) if zero_means_empty(snapshot, argument))
            any_empty = any_empty or bool(empty)
            key = tuple(0.0 if values[i] is None else values[i] for i in known)
            index.setdefault(known, {}).setdefault(key, []).append(_Site(address, empty))
    return index if any_empty else {}
