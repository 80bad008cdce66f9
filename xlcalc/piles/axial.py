"""Axial resistance of a driven pile in layered ground (NTC 2018 §6.4.3.1.1, AGI 1984)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.errors import InputError
from xlcalc.options import Options
from xlcalc.piles import bearing, factors
from xlcalc.piles.line_load import LineLoad
from xlcalc.ranges import Floats, positive, within
from xlcalc.soil import Ground

DIRECTION = Options(
    "axial direction", {"compression": ("compressione",), "tension": ("trazione", "uplift", "sfilamento")}
)

_SEARCH_POINTS = np.linspace(0, 1, 65)[1:]
_SEARCH_PASSES = 6  # 64⁶ parts of a layer: well under a micrometre


@dataclass(frozen=True)
class Base:
    """A pile's base. `N_q` replaces the method's in every drained layer; Berezantsev's method needs the `width`."""

    area: float
    method: str = "terzaghi"
    N_q: float | None = None
    width: float | None = None

    def deepest(self, ground: Ground) -> float:
        """The depth to which the ground is known and the method holds."""
        if self._by_slenderness and self.area > 0:
            return min(ground.depth, bearing.BEREZANTSEV_SLENDERNESS[-1] * self._width)
        return ground.depth

    def bearing_factor(self, phi: float, length: Floats) -> Floats:
        if self.N_q is not None:
            return within("N_q", self.N_q, 1, 2000)
        if not self._by_slenderness:
            return bearing.nq(phi, self.method)
        # N_q grows as L/D falls, so the chart's first curve is safe for a stubbier pile.
        slenderness = np.maximum(np.round(length / self._width, 9), bearing.BEREZANTSEV_SLENDERNESS[0])
        return bearing.nq(phi, self.method, slenderness)

    @property
    def _by_slenderness(self) -> bool:
        return self.N_q is None and bearing.METHOD.pick(self.method, "method") == "berezantsev"

    @property
    def _width(self) -> float:
        if self.width is None:
            raise InputError("width is empty, and Berezantsev's method needs it")
        return float(positive("width", self.width, 3, "m"))


def shaft_resistance(ground: Ground, length: ArrayLike, perimeter: ArrayLike) -> Floats:
    """Q_s = perimeter ∫ τ dz, kN."""
    length = ground.inside("length", length)
    edges, layers = ground.slices(float(length.max()))
    stress = ground.effective_stress(edges)
    upper, lower = (list(map(bearing.shaft_friction, layers, ends)) for ends in (stress[:-1], stress[1:]))
    return positive("perimeter", perimeter, 10, "m") * LineLoad(edges, upper, lower).force(length)


def base_pressure(ground: Ground, length: ArrayLike, base: Base) -> Floats:
    """q_b = N_q σ'_v + N_c c' drained, or 9 c_u + σ_v undrained, in the layer at the tip, kPa."""
    length = ground.inside("length", length)
    pressure, tips = np.zeros(length.shape), ground.index(length)
    for index in np.unique(tips):
        layer, here = ground.layers[index], tips == index
        depth = length[here]
        if layer.c_u is None:
            N_q = base.bearing_factor(layer.needs("phi", "the drained base"), depth)
            method = bearing.METHOD.pick(base.method, "method")
            pressure[here] = bearing.drained_base_pressure(layer, ground.effective_stress(depth), N_q, method)
        else:
            pressure[here] = bearing.UNDRAINED_NC * layer.c_u + ground.total_stress(depth)
    return pressure


def base_resistance(ground: Ground, length: ArrayLike, base: Base) -> Floats:
    """Q_b = A_b q_b, kN."""
    if within("base_area", base.area, 0, 10, "m²") == 0:
        return np.zeros_like(ground.inside("length", length))
    return base.area * base_pressure(ground, length, base)


@dataclass(frozen=True)
class AxialDesign:
    """A pile under compression or tension. Its factored `weight` per metre loads the one and helps the other."""

    ground: Ground
    direction: str
    perimeter: float
    base: Base
    xi: float
    gamma_R: float
    weight: float = 0.0

    def resistance(self, length: ArrayLike) -> Floats:
        """R_d = (Q_s + Q_b)/(ξ γ_R) − W in compression, Q_s/(ξ γ_R) + W in tension, kN."""
        shaft = shaft_resistance(self.ground, length, self.perimeter)
        weight = within("weight", self.weight, 0, 50, "kN/m") * np.asarray(length)
        if self._pulled:
            return factors.design(shaft, self.xi, self.gamma_R) + weight
        return factors.design(shaft + base_resistance(self.ground, length, self.base), self.xi, self.gamma_R) - weight

    @property
    def deepest(self) -> float:
        return self.ground.depth if self._pulled else self.base.deepest(self.ground)

    def shortest_length(self, load: ArrayLike) -> Floats:
        """The least length whose R_d reaches the size of `load`, m; infinite where none does.

        Layers are searched from the top, since a tip that enters a weaker one loses resistance.
        """
        loads = np.abs(within("load", load))
        needed = loads.ravel()
        lengths = np.where(needed == 0, 0.0, np.inf)
        for top, bottom in zip(self.ground.tops, np.minimum(self.ground.bottoms, self.deepest), strict=True):
            waiting = np.isinf(lengths)
            if bottom <= top or not waiting.any():
                break
            lengths[waiting] = self._search(needed[waiting], top, bottom)
        return lengths.reshape(loads.shape)

    def _search(self, loads: Floats, top: float, bottom: float) -> Floats:
        rows, high, span = np.arange(loads.size), np.full(loads.size, bottom), bottom - top
        for _ in range(_SEARCH_PASSES):
            trials = high[:, None] - span * (1 - _SEARCH_POINTS)
            enough = self.resistance(trials) >= loads[:, None]
            high, span = trials[rows, enough.argmax(axis=1)], span * _SEARCH_POINTS[0]
        return np.where(enough.any(axis=1), high, np.inf)

    @property
    def _pulled(self) -> bool:
        return DIRECTION.pick(self.direction, "direction") == "tension"
