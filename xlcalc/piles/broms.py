"""Lateral resistance by Broms's mechanisms (NTC 2018 §6.4.3.1.2).

The ground resists with 3 K_p σ'_v d where drained, and with 9 c_u d below 1.5 d where undrained. Each mechanism is
solved on that pressure as it really varies with layers and water. In uniform ground this gives Broms's closed forms.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.errors import InputError, RangeError
from xlcalc.options import Options
from xlcalc.piles.bearing import UNDRAINED_NC, passive_coefficient
from xlcalc.piles.line_load import LineLoad
from xlcalc.ranges import Floats, first, positive, within
from xlcalc.soil import Ground

HEAD = Options("head", {"free": ("libera", "libero"), "fixed": ("incastrata", "incastrato", "vincolata", "impedita")})
MECHANISM = Options("mechanism", {"short": ("corto",), "intermediate": ("intermedio",), "long": ("lungo",)})

CLAY_GAP = 1.5
"""The depth, in widths, above which clay gives no resistance."""

_MOST_ITERATIONS = 100


@dataclass(frozen=True)
class Pressure:
    """The ground's limit pressure on a pile, kN/m.

    Broms lets a short pile in sand turn about its tip. That holds here down to `sand_depth`, the end of the drained
    layers that start at the surface; below it the pivot is found from equilibrium, as he does for clay.
    """

    load: LineLoad
    sand_depth: float


@dataclass(frozen=True)
class Rotation:
    """A mechanism that turns about a pivot: the ground's moment about a depth, and the depth that suits a factor."""

    hinges: int
    ground_moment: Callable[[Floats], Floats]
    pivot: Callable[[Floats], Floats]


@dataclass(frozen=True)
class Collapse:
    """For each mechanism, the factor on the applied H and M that brings it about."""

    factors: dict[str, Floats]
    rotations: dict[str, Rotation] = field(default_factory=dict)

    @property
    def factor(self) -> Floats:
        return np.min(np.broadcast_arrays(*self.factors.values()), axis=0)

    @property
    def mechanism(self) -> NDArray[np.str_]:
        return np.array(list(self.factors))[np.argmin(np.broadcast_arrays(*self.factors.values()), axis=0)]

    def of(self, mechanism: str) -> Floats:
        if (key := MECHANISM.pick(mechanism, "mechanism")) not in self.factors:
            raise InputError(f"mechanism = {key!r} needs a fixed head")
        return self.factors[key]

    def equilibrium(self) -> dict[str, float] | None:
        """For one pile and load, the terms of factor = (hinges M_y + moment)/(M + H depth), if the pile turns."""
        rotation = self.rotations.get(str(self.mechanism))
        if rotation is None or np.isinf(self.factor):
            return None
        depth = rotation.pivot(self.factor)
        return {"depth": float(depth), "hinges": rotation.hinges, "moment": float(rotation.ground_moment(depth))}

    def scaled(self, unit: Floats) -> "Collapse":
        return Collapse({name: factor * unit for name, factor in self.factors.items()})


def in_ground(
    ground: Ground, d: float, length: ArrayLike, H: ArrayLike, M: ArrayLike, M_y: ArrayLike, head: str = "free"
) -> Collapse:
    """Collapse under H and M at the ground, taken to act the same way. With no load the factors are infinite."""
    d, length = float(positive("d", d, 3, "m")), ground.inside("length", length, surface=False)
    edges, layers = ground.slices(float(length.max()), CLAY_GAP * d)
    if layers[0].c_u is not None:
        _refuse_stub(length, d)
    stress = ground.effective_stress(edges)
    ends = [
        3 * passive_coefficient(layer.needs("phi", "Broms's method")) * d * stress[i : i + 2]
        if layer.c_u is None
        else np.full(2, UNDRAINED_NC * layer.c_u * d * (edges[i] >= CLAY_GAP * d))
        for i, layer in enumerate(layers)
    ]
    sand_depth = next((edges[i] for i, layer in enumerate(layers) if layer.c_u is not None), np.inf)
    pressure = Pressure(LineLoad(edges, *np.transpose(ends)), sand_depth)
    return _collapse(pressure, length, np.abs(within("H", H)), np.abs(within("M", M)), _yield_moment(M_y), head)


def in_sand(
    d: ArrayLike, length: ArrayLike, e: ArrayLike, gamma: ArrayLike, phi: ArrayLike, M_y: ArrayLike, head: str = "free"
) -> Collapse:
    """Each mechanism's H_lim in uniform sand of effective unit weight `gamma`, kN."""
    d = positive("d", d, 3, "m")
    unit = passive_coefficient(positive("phi", phi, 50, "°")) * positive("gamma", gamma, 50, "kN/m³") * d**3
    return _uniform(Pressure(LineLoad((0, 1), (0,), (3,)), np.inf), unit, d, length, e, M_y, head)


def in_clay(
    d: ArrayLike, length: ArrayLike, e: ArrayLike, c_u: ArrayLike, M_y: ArrayLike, head: str = "free"
) -> Collapse:
    """Each mechanism's H_lim in uniform undrained clay, kN."""
    d = positive("d", d, 3, "m")
    _refuse_stub(within("length", length), d)
    load = LineLoad((0, CLAY_GAP, 2), (0, UNDRAINED_NC), (0, UNDRAINED_NC))
    return _uniform(Pressure(load, 0.0), positive("c_u", c_u, 10_000, "kPa") * d**2, d, length, e, M_y, head)


def _uniform(
    pressure: Pressure, unit: Floats, d: Floats, length: ArrayLike, e: ArrayLike, M_y: ArrayLike, head: str
) -> Collapse:
    """Solve with d as the unit of length and `unit` as that of force, so that one pressure serves every pile."""
    length, e = positive("length", length, 200, "m"), within("e", e, 0, unit="m")
    return _collapse(pressure, length / d, np.ones(()), e / d, _yield_moment(M_y) / (unit * d), head).scaled(unit)


def _collapse(pressure: Pressure, length: Floats, H: Floats, M: Floats, M_y: Floats, head: str) -> Collapse:
    fixed, load = HEAD.pick(head, "head") == "fixed", pressure.load
    if fixed:  # the restraint, at the ground, takes the applied moment
        M = np.zeros_like(M)
    unloaded = (H == 0) & (M == 0)
    H = np.where(unloaded, 1.0, H)
    whole_force, whole_moment = load.force(length), load.moment(length)
    highest_pivot = np.minimum(pressure.sand_depth, length)

    def rigid(hinges: int) -> Rotation:
        return Rotation(
            hinges,
            lambda z: 2 * load.moment(z) + (length - z) * whole_force - whole_moment,
            lambda factor: np.clip(load.depth_of((whole_force + factor * H) / 2), highest_pivot, length),
        )

    def yielding(hinges: int) -> Rotation:
        return Rotation(hinges, load.moment, lambda factor: np.minimum(load.depth_of(factor * H), length))

    rotations = {"intermediate": rigid(1), "long": yielding(2)} if fixed else {"short": rigid(0), "long": yielding(1)}
    factors = {"short": whole_force / H} if fixed else {}
    factors |= {name: _least(rotation, length, H, M, M_y) for name, rotation in rotations.items()}
    return Collapse({name: np.where(unloaded, np.inf, factor) for name, factor in factors.items()}, rotations)


def _least(rotation: Rotation, length: Floats, H: Floats, M: Floats, M_y: Floats) -> Floats:
    """The least factor over the pivot's depth, by Dinkelbach's iteration: the pivot moves to balance the forces."""

    def factor_at(z: Floats) -> Floats:
        return (rotation.hinges * M_y + rotation.ground_moment(z)) / (M + H * z)

    factor = factor_at(length)
    for _ in range(_MOST_ITERATIONS):
        previous, factor = factor, factor_at(rotation.pivot(factor))
        if np.all(previous - factor <= 1e-10 * previous):
            return factor
    raise RangeError("Broms's mechanism has no solution for these values")


def _yield_moment(M_y: ArrayLike) -> Floats:
    return positive("M_y", M_y, unit="kNm")


def _refuse_stub(length: Floats, d: ArrayLike) -> None:
    gap = CLAY_GAP * np.asarray(d)
    if np.any(stub := length <= gap):
        raise RangeError(f"length = {first(length, stub):g} m must be above 1.5 d = {first(gap, stub):g} m in clay")
