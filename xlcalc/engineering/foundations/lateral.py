"""Design under lateral load, over several verticals and about both axes (NTC 2018 §6.4.3.1.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError
from xlcalc.core.ranges import Floats, positive, within
from xlcalc.engineering.foundations import broms
from xlcalc.engineering.ground.soil import Ground

_SEARCH_POINTS = np.linspace(0, 1, 33)[1:]
_SEARCH_PASSES = 4  # a millionth of the profile's depth


@dataclass(frozen=True)
class Axis:
    """The loads that bend a pile about one axis. `factor` divides the verticals' least H_lim, the other their mean."""

    H: Sequence[float]
    M: Sequence[float]
    d: float
    M_y: float
    factor: float
    factor_mean: float = 0.0

    def utilisations(self, verticals: Sequence[Ground], length: ArrayLike, head: str) -> Floats:
        each = broms.load_factors(verticals, self.d, length, self.H, self.M, self.M_y, head)
        least, mean = positive("factor", self.factor), within("factor_mean", self.factor_mean, 0)
        return np.maximum(least / each.min(axis=0), mean / each.mean(axis=0))


def shortest_length(
    verticals: Sequence[Ground], axes: Sequence[Axis], head: str = "free", exponent: float = 2.0
) -> float:
    """The least length that carries every load, m; infinite if none does. The axes add as powers."""
    within("exponent", exponent, 1, 4)
    if len({len(loads) for axis in axes for loads in (axis.H, axis.M)}) > 1:
        raise InputError("the forces and the moments must be equally many")
    axes = [axis for axis in axes if any(axis.H) or any(axis.M)]
    if not axes:
        return 0.0
    high = min(ground.depth for ground in verticals)
    span = high - max(broms.idle_depth(ground, axis.d) for ground in verticals for axis in axes)
    for _pass in range(_SEARCH_PASSES):
        trials = high - span * (1 - _SEARCH_POINTS)
        powers = np.sum([axis.utilisations(verticals, trials[:, None], head) ** exponent for axis in axes], axis=0)
        enough = powers.max(axis=1) <= 1
        if not enough.any():
            return np.inf
        high, span = float(trials[enough.argmax()]), span * _SEARCH_POINTS[0]
    return high


def governing_pressure(
    verticals: Sequence[Ground], d: float, length: float, H: float, M: float, M_y: float, head: str
) -> dict[str, Floats]:
    """`broms.pressure_by_layer` over the depth that the governing mechanism mobilises, in the weakest vertical."""
    collapses = [broms.in_ground(ground, d, length, H, M, M_y, head) for ground in verticals]
    collapse, ground = min(zip(collapses, verticals, strict=True), key=lambda each: float(each[0].factor))
    pivot = (collapse.equilibrium() or {"depth": length})["depth"]
    if pivot == 0:  # a couple alone hinges the pile at the surface, and mobilises no ground
        return {term: np.empty(0) for term in broms.PRESSURE_TERM.keys}
    about_a_tip = np.isclose(pivot, broms.tips(ground, d), rtol=0, atol=1e-12).any()
    return broms.pressure_by_layer(ground, d, pivot if collapse.mechanism == "long" or about_a_tip else length, pivot)
