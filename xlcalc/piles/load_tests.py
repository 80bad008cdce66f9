"""The resistance that a static load test shows (NTC 2018 §6.4.3.7)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.errors import InputError, RangeError
from xlcalc.options import Options
from xlcalc.piles import factors
from xlcalc.ranges import Floats, first, positive, within

METHOD = Options("test method", {"displacement": ("spostamento",), "Chin-Kondler": ("Chin-Kondler", "chin")})
BASIS = Options(
    "basis",
    {"measured": ("misurata",), "lower bound": ("limite inferiore",), "extrapolated": ("estrapolata",)},
)


@dataclass(frozen=True)
class Curve:
    """The loading branch of a test from the origin: loads in kN, displacements in mm, both as sizes."""

    loads: Floats
    displacements: Floats

    @classmethod
    def of(cls, loads: ArrayLike, displacements: ArrayLike) -> "Curve":
        Q, s = np.ravel(within("loads", loads, 0, unit="kN")), np.ravel(within("displacements", displacements, 0))
        if Q.size != s.size:
            raise InputError(f"loads has {Q.size} values and displacements has {s.size}, and they must pair up")
        if not Q.any():
            raise InputError("loads must hold a value above 0")
        if np.any(back := np.diff(s) < 0):
            raise RangeError(
                f"displacements falls from {first(s[:-1], back):g} to {first(s[1:], back):g} mm: leave out unloading"
            )
        return cls(np.append(0.0, Q), np.append(0.0, s))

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

    def ultimate_load(self) -> float:
        """1/b of the least-squares line s/Q = a + b s, kN. It is an extrapolation, and overestimates."""
        moved = (self.loads > 0) & (self.displacements > 0)
        s, Q = self.displacements[moved], self.loads[moved]
        if np.unique(s).size < 3:
            raise RangeError(f"displacements has {np.unique(s).size} distinct readings above 0, and the fit needs 3")
        slope = float(np.polyfit(s, s / Q, 1)[0])
        if slope * Q.max() < 0.1:
            raise RangeError("the curve is too straight for Chin-Kondler: it would give over 10 times the largest load")
        return 1 / slope


def required_load(action: ArrayLike, count: ArrayLike, gamma_R: ArrayLike) -> Floats:
    """ξ_1 γ_R |E_d|: the load that each of `count` tests must carry to prove the design action, kN."""
    return (
        factors.correlation_factor(count, "test") * within("gamma_R", gamma_R, 1, 3) * np.abs(within("action", action))
    )
