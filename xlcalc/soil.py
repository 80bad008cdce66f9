"""Layered ground with a water table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc import limits
from xlcalc.errors import InputError, RangeError
from xlcalc.ranges import Floats, positive, within

WATER_WEIGHT = 10.0
"""kN/m³."""

# What is possible at all. The workbooks warn about values that are merely unusual.
RANGES = {
    "bottom": (0.001, 200, "m"),
    "gamma": (0.1, 50, "kN/m³"),
    "phi": (0, 50, "°"),
    "cohesion": (0, 10_000, "kPa"),
    "c_u": (0.001, 10_000, "kPa"),
    "k": (0, 5, ""),
    "mu": (0, 2, ""),
    "alpha": (0, 1.5, ""),
    "n_h": (0.001, 1e7, "kN/m³"),
    "k_h": (0.001, 1e8, "kN/m³"),
}
PROPERTIES = tuple(RANGES)
USUAL = {
    "gamma": ("γ", 12, 27, " kN/m³"),
    "phi": ("φ′", 15, 46, "°"),
    "cohesion": ("c′", 0, 200, " kPa"),
    "c_u": ("cu", 5, 500, " kPa"),
    "k": ("k", 0.3, 1.5, ""),
    "mu": ("μ", 0.15, 0.9, ""),
    "n_h": ("nh", 100, 80_000, " kN/m³"),
    "k_h": ("kh", 500, 800_000, " kN/m³"),
}
"""Each property's symbol, usual range and unit. A value outside it has most likely slipped a unit."""


@dataclass(frozen=True)
class Layer:
    """A layer down to the depth `bottom`. It is undrained if it has a c_u, and drained otherwise."""

    bottom: float
    gamma: float
    phi: float | None = None
    cohesion: float | None = None
    c_u: float | None = None
    k: float | None = None
    mu: float | None = None
    alpha: float | None = None
    n_h: float | None = None
    k_h: float | None = None

    def __post_init__(self) -> None:
        for name, (low, high, unit) in RANGES.items():
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                within(name, value, low, high, unit)
        if self.c_u is None and not self.phi:
            raise InputError("it needs phi above 0 (drained) or c_u (undrained)")

    def needs(self, name: str, purpose: str) -> float:
        value: float | None = getattr(self, name)
        if value is None:
            raise InputError(f"{name} is empty in the layer down to {self.bottom:g} m, and {purpose} needs it")
        return value


@dataclass(frozen=True)
class Ground:
    """Layers from the surface down. Without a `water_depth` there is no water in them."""

    layers: Sequence[Layer]
    water_depth: float | None = None

    def __post_init__(self) -> None:
        if not 1 <= len(self.layers) <= limits.SOIL_LAYERS:
            raise RangeError(f"layers has {len(self.layers)} rows, and must have from 1 to {limits.SOIL_LAYERS}")
        if self.water_depth is not None:
            within("water_depth", self.water_depth, 0, unit="m")
        for top, layer in zip(self.tops, self.layers, strict=True):
            if layer.bottom <= top:
                raise RangeError(f"bottom = {layer.bottom:g} m must be below the layer above, which ends at {top:g} m")
            if layer.bottom > self._water and layer.gamma <= WATER_WEIGHT:
                raise RangeError(
                    f"gamma = {layer.gamma:g} kN/m³ must be above {WATER_WEIGHT:g} below the water table: "
                    "give the total unit weight"
                )

    @property
    def depth(self) -> float:
        return self.layers[-1].bottom

    @cached_property
    def bottoms(self) -> Floats:
        return np.array([layer.bottom for layer in self.layers])

    @cached_property
    def tops(self) -> Floats:
        return np.append(0.0, self.bottoms[:-1])

    def inside(self, name: str, depth: ArrayLike, *, surface: bool = True) -> Floats:
        """`depth`, refused if it lies below the last layer."""
        why = "the soil profile ends there" if np.any(np.asarray(depth) > self.depth) else ""
        return within(name, depth, 0, self.depth, "m", why) if surface else positive(name, depth, self.depth, "m", why)

    def index(self, depth: ArrayLike) -> NDArray[np.intp]:
        """The layer at each depth. A boundary belongs to the layer above it."""
        return np.searchsorted(self.bottoms, self.inside("depth", depth))

    def total_stress(self, depth: ArrayLike) -> Floats:
        """σ_v, kPa."""
        weights = np.cumsum([layer.gamma for layer in self.layers] * (self.bottoms - self.tops))
        return np.interp(self.inside("depth", depth), np.append(0.0, self.bottoms), np.append(0.0, weights))

    def effective_stress(self, depth: ArrayLike) -> Floats:
        """σ'_v under hydrostatic water, kPa."""
        return self.total_stress(depth) - WATER_WEIGHT * np.maximum(np.asarray(depth) - self._water, 0)

    def slices(self, reach: float, *cuts: float) -> tuple[Floats, list[Layer]]:
        """The depths between which the stress is linear, down to the layer at `reach`, and each slice's layer."""
        end = self.bottoms[self.index(reach)]
        edges = np.unique(np.clip([0.0, self._water, *cuts, *self.bottoms], 0, end))
        return edges, [self.layers[i] for i in self.index(edges[1:])]

    @property
    def _water(self) -> float:
        return self.depth if self.water_depth is None else self.water_depth
