"""Load tests on the site's own piles, set against the calculation (NTC 2018 §6.4.3.1.1, §6.4.3.1.2).

A test is scaled to another length by the ratio λ of its measured to its calculated resistance.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.ranges import positive, whole, within
from xlcalc.core.texts import _

MULTIPLIERS = (0.02, 50.0)
"""Springs that must be multiplied by less or more than this describe some other ground."""

_BISECTIONS = 30


@dataclass(frozen=True)
class Trial:
    """`count` static tests of one kind on like piles, with the `mean` and the `least` of their resistances, kN.

    A lateral load acts `height` above the ground. Under `load` the piles moved by `deflection`, mm, at the `gauge`.
    """

    kind: str
    length: float
    count: float = 1.0
    mean: float | None = None
    least: float | None = None
    height: float | None = None
    load: float | None = None
    deflection: float | None = None
    gauge: float = 0.0

    def __post_init__(self) -> None:
        positive("length", self.length, 30, "m")
        whole("count", self.count, 1, 9999)
        for name in ("mean", "least", "load", "deflection"):
            if getattr(self, name) is not None:
                positive(name, getattr(self, name))
        if self.mean is None and (self.deflection is None or self.least is not None):
            raise InputError("it needs the mean resistance, or a deflection alone")
        if self.mean is not None:
            if self.least is None and self.count > 1:
                raise InputError("it stands for several tests, and needs their least resistance")
            within("least", self.least or self.mean, 0, self.mean * (1 + 1e-9), "kN", _("the mean"))
        if self.kind != "lateral":
            if self.deflection is not None:
                raise InputError("only a lateral test takes a deflection")
        elif self.height is None:
            raise InputError("a lateral test needs the height of its load")
        else:
            within(
                "gauge", self.gauge, 0, float(within("height", self.height, 0, 30, "m")), "m", _("the load's height")
            )
        if (self.deflection is None) != (self.load is None):
            raise InputError("a deflection and its load must be given together")


def ratios(trials: Sequence[tuple[Trial, float]], correlation: Callable[[float, str], ArrayLike]) -> dict[str, float]:
    """From trials and their calculated resistances: their number, the mean, least and characteristic λ, and the
    shortest and the longest pile."""
    found = [
        (
            each.count,
            each.mean / float(positive("calculated", calculated)),
            (each.least or each.mean) / calculated,
            each.length,
        )
        for each, calculated in trials
        if each.mean is not None
    ]
    if not found:
        return {}
    counts, means, leasts, lengths = np.transpose(found)
    count, mean, least = counts.sum(), counts @ means / counts.sum(), leasts.min()
    on_mean, on_least = (np.asarray(correlation(count, each)).item() for each in ("mean", "min"))
    return {
        "count": count,
        "mean": mean,
        "least": least,
        "characteristic": min(mean / on_mean, least / on_least),
        "shortest": lengths.min(),
        "longest": lengths.max(),
    }


def multiplier(trial: Trial, EI: float, at_ground: Callable[[float, float, float], tuple[float, float]]) -> float:
    """The multiplier on the springs that gives a trial's deflection.

    `at_ground(multiplier, H, M)` is the pile's deflection there in mm and its rotation, NaN if the ground fails.
    """
    assert trial.load is not None and trial.height is not None and trial.deflection is not None
    H, M, gauge, measured = trial.load, trial.load * trial.height, trial.gauge, trial.deflection
    bending = (M / 2 - H * gauge / 6) * gauge**2 / EI

    def too_stiff(factor: float) -> bool:
        shift, rotation = at_ground(factor, H, M)
        return shift + 1000 * (rotation * gauge + bending) < measured

    low, high = MULTIPLIERS
    if too_stiff(low) or not too_stiff(high):
        raise RangeError(
            "no multiplier from {low:g} to {high:g} on the springs gives a deflection of {measured:g} mm",
            low=low,
            high=high,
            measured=measured,
        )
    for _step in range(_BISECTIONS):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if too_stiff(middle) else (middle, high)
    return math.sqrt(low * high)
