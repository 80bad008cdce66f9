"""The resistance that a static load test shows (NTC 2018 §6.4.3.7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, positive, whole, within

METHOD = Options("test method", {"displacement": ("spostamento",), "Chin-Kondler": ("Chin-Kondler", "chin")})
BASIS = Options(
    "basis", {"measured": ("misurata",), "lower bound": ("limite inferiore",), "extrapolated": ("estrapolata",)}
)
REMARK = Options(
    "remark",
    {
        "no movement": ("nessuno spostamento",),
        "load falls": ("carico in calo",),
        "same readings": ("letture ripetute",),
    },
)
PROOF_FACTOR = 1.5
"""A proof test goes to this many times the service action (§6.4.3.7.2)."""

# A hydraulic jack creeps back a little at each step, which is no fall in the pile's strength.
_FALL = 0.9
_CREEP = 1.1
_HELD = 0.01  # of the largest load: within it, the jack is holding one step
# Closer than this share of the largest load and displacement, two curves cannot be told from a retouched copy.
_ALIKE = 0.01


@dataclass(frozen=True)
class Curve:
    """The loading branch of a test from the origin: loads in kN, displacements in mm, both as sizes."""

    loads: Floats
    displacements: Floats

    @classmethod
    def of(cls, loads: ArrayLike, displacements: ArrayLike) -> "Curve":
        Q, s = np.ravel(within("loads", loads, 0, unit="kN")), np.ravel(within("displacements", displacements, 0))
        if Q.size != s.size:
            raise InputError(
                "loads has {loads} values and displacements has {readings}, and they must pair up",
                loads=Q.size,
                readings=s.size,
            )
        if not Q.any():
            raise InputError("loads must hold a value above 0")
        Q, s = _ends_of_holds(Q, s)
        loading = _without_cycles(Q, s)
        return cls(np.append(0.0, Q[loading]), np.append(0.0, s[loading]))

    def resistance(self, limit: ArrayLike, method: str = "displacement") -> Floats:
        """The largest load carried within the `limit` displacement, or Chin and Kondler's ultimate load, kN."""
        limit = positive("limit", limit, 500, "mm")
        if METHOD.pick(method, "method") == "Chin-Kondler":
            return np.full(limit.shape, self.ultimate_load())
        peak = np.maximum.accumulate(self.loads)[np.searchsorted(self.displacements, limit, side="right") - 1]
        return np.maximum(peak, np.interp(limit, self.displacements, self.loads))

    def basis(self, limit: float, method: str = "displacement") -> str:
        """How far `resistance` can be trusted. A test that stopped short of the limit gives a lower bound."""
        if METHOD.pick(method, "method") == "Chin-Kondler":
            return "extrapolated"
        return "measured" if self.displacements[-1] >= limit else "lower bound"

    def displacement(self, load: float) -> float | None:
        """Where the pile first carried `load`, mm; None if it never did."""
        if positive("load", load, unit="kN") > self.loads.max():
            return None
        reached = int(np.argmax(self.loads >= load))
        step = slice(reached - 1, reached + 1)
        return float(np.interp(load, self.loads[step], self.displacements[step]))

    def remark(self) -> str:
        """What makes the readings doubtful, if anything: a key of REMARK."""
        if self.displacements.any() and np.any(self.loads < _FALL * np.maximum.accumulate(self.loads)):
            return "load falls"
        # A gauge that has not moved since half the largest load is stuck.
        early = self.displacements[self.loads <= self.loads.max() / 2]
        return "no movement" if early.max() == self.displacements[-1] else ""

    def lies_on(self, other: "Curve") -> bool:
        """Whether every reading is on the `other` curve, as those of a copy are, even one retouched or cut short."""
        slack, play = _ALIKE * self.loads.max(), _ALIKE * self.displacements[-1]
        low = np.interp(self.displacements - play, other.displacements, other.loads, right=np.inf)
        high = np.interp(self.displacements + play, other.displacements, other.loads)
        return bool(np.all((low - slack <= self.loads) & (self.loads <= high + slack)))

    def ultimate_load(self) -> float:
        """1/b of the least-squares line s/Q = a + b s, kN. It is an extrapolation, and overestimates."""
        moved = (self.loads > 0) & (self.displacements > 0)
        s, Q = self.displacements[moved], self.loads[moved]
        if np.unique(s).size < 3:
            raise RangeError(
                "displacements has {count} distinct readings above 0, and the fit needs 3", count=np.unique(s).size
            )
        slope = float(np.polyfit(s, s / Q, 1)[0])
        if slope * Q.max() < 0.1:
            raise RangeError("the curve is too straight for Chin-Kondler: it would give over 10 times the largest load")
        return 1 / slope


def _ends_of_holds(Q: Floats, s: Floats) -> tuple[Floats, Floats]:
    """A load counts where the pile came to rest under it, however it crept there."""
    starts = [0]
    for index in range(1, len(Q)):
        if abs(Q[index] - Q[starts[-1]]) > _HELD * Q.max():
            starts.append(index)
    return Q[[*(start - 1 for start in starts[1:]), -1]], np.maximum.reduceat(s, starts)


def _without_cycles(Q: Floats, s: Floats) -> list[int]:
    """The readings of first loading. Those of a pile that gives way before it regains its load are among them."""
    kept, cycling = [0], False
    for index in range(1, len(Q)):
        peak, furthest = Q[kept].max(), s[kept[-1]]
        below = Q[index] < peak
        # A pile creeps on a little as it is first unloaded. One that runs on has failed.
        creeps = s[index] <= _CREEP * furthest and s[index:].min() < s[index]
        cycling = cycling or (below and (s[index] <= furthest or creeps))
        if s[index] < furthest and not (cycling and Q[index] <= peak):
            raise RangeError(
                "displacements falls from {before:g} to {after:g} mm while the load does not: was the gauge reset?",
                before=furthest,
                after=s[index],
            )
        returns = Q[index:].max() >= peak or creeps
        if not cycling or (s[index] > furthest and not (below and returns)) or Q[index] > peak:
            kept.append(index)
            cycling = False
    return kept


def remarks(curves: Sequence[Curve | None]) -> list[str]:
    """What makes each test of a campaign doubtful, if anything: its own readings, or that they repeat earlier ones."""
    found, seen = [], set[bytes]()
    for curve in curves:
        readings = np.append(curve.loads, curve.displacements).tobytes() if curve else b""
        found.append((curve.remark() or ("same readings" if readings in seen else "")) if curve else "")
        seen.add(readings)
    return found


def counted(curves: Sequence[Curve | None], zones: Sequence[str]) -> list[bool]:
    """Which tests count: not a doubtful one, nor one that cannot be told from an earlier test of its zone."""
    found: list[bool] = []
    kept: dict[str, list[Curve]] = {}
    for curve, zone, remark in zip(curves, zones, remarks(curves), strict=True):
        earlier = kept.setdefault(zone, [])
        if curve and not remark and not any(curve.lies_on(each) or each.lies_on(curve) for each in earlier):
            earlier.append(curve)
        found.append(bool(earlier) and earlier[-1] is curve)
    return found


def proof_count(piles: ArrayLike) -> Floats:
    """The least number of proof tests: 1 to 5 up to 500 piles, then 5 + n/500 with halves rounded up (§6.4.3.7.2)."""
    piles = whole("piles", piles, 1)
    return np.where(piles <= 500, 1.0 + np.searchsorted((20, 50, 100, 200), piles), np.floor(5.5 + piles / 500))
