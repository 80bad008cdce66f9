"""The embedded post as an elastic beam with a free tip on Winkler springs: EI y'''' + k(z) y = 0.

The state (y, y', M, V) is carried from the tip to the ground by transfer matrices. The two solutions that meet the
tip's conditions grow at the same rate on the way up, so the sweep is stable for rigid and for long piles alike.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.errors import InputError, RangeError
from xlcalc.options import Options
from xlcalc.ranges import Floats, positive, within
from xlcalc.soil import Ground, Layer

RESULT = Options(
    "result",
    {
        "deflection": ("spostamento", "freccia", "displacement"),
        "rotation": ("rotazione",),
        "moment": ("momento",),
        "shear": ("taglio",),
    },
)

_LEAST_STEPS = 200
_STEPS_PER_RADIAN = 50  # of the deflected shape's wave
_MOST_RADIANS = 200
# To mm, and to a rotation that is positive when the head leans with the load.
_SCALES = (1000.0, -1.0, 1.0, 1.0)


@dataclass(frozen=True)
class Beam:
    """A solved pile. `unit[node, result]` holds the responses to a unit H and to a unit M at the ground."""

    depths: Floats
    unit: Floats
    EI: float

    def along(self, depth: ArrayLike, H: ArrayLike, M: ArrayLike, result: str) -> Floats:
        """Deflection in mm, rotation in rad, moment in kNm or shear in kN at `depth`."""
        depth = within("depth", depth, 0, self.depths[-1] * (1 + 1e-12), "m")
        from_H, from_M = (np.interp(depth, self.depths, each) for each in self._responses(result))
        return within("H", H) * from_H + within("M", M) * from_M

    def largest(self, H: ArrayLike, M: ArrayLike, result: str) -> Floats:
        """The largest size of `result` along the pile."""
        from_H, from_M = self._responses(result)
        return np.abs(within("H", H)[..., None] * from_H + within("M", M)[..., None] * from_M).max(axis=-1)

    def summary(self, H: ArrayLike, M: ArrayLike, result: str) -> Floats:
        """Deflection or rotation at the ground, or the largest moment or shear."""
        at_ground = RESULT.pick(result, "result") in ("deflection", "rotation")
        return self.along(0.0, H, M, result) if at_ground else self.largest(H, M, result)

    def head_deflection(self, H: ArrayLike, M: ArrayLike, height: ArrayLike) -> Floats:
        """Deflection `height` above the ground, where the post is loaded, from H and M at the ground, mm."""
        h = within("height", height, 0, 30, "m")
        bending = (np.asarray(M) / 2 - np.asarray(H) * h / 6) * h**2 / self.EI
        return self.along(0.0, H, M, "deflection") + 1000 * (self.along(0.0, H, M, "rotation") * h + bending)

    def fixity_depth(self, height: ArrayLike) -> Floats:
        """The depth of a clamp that gives a free-standing post the buckling load that it has on these springs, m.

        The ground is a rotational spring at the pile's pivot, and Dunkerley's sum adds its flexibility to the
        post's. For a long pile this is close to Davisson and Robinson's 1.8 T; for a short one it is deeper.
        """
        height = within("height", height, 0, 30, "m")
        rotation = self.unit[0, 1, 1]
        pivot = self.unit[0, 0, 1] / 1000 / rotation
        arm, spring_length = height + pivot, max(self.EI * rotation - pivot, 0.0)
        return np.sqrt(arm**2 + np.pi**2 / 4 * arm * spring_length) - height

    def _responses(self, result: str) -> Floats:
        return self.unit[:, RESULT.keys.index(RESULT.pick(result, "result"))].T


def in_sand(length: float, EI: float, n_h: float) -> Beam:
    """A pile on springs k_h = n_h z/d."""
    positive("length", length, 200, "m")
    return _solve(np.array([0.0, length]), np.array([[0.0, positive("n_h", n_h, 1e7, "kN/m³")]]), EI, None)


def in_ground(ground: Ground, d: float, length: float, EI: float, spacing: float | None = None) -> Beam:
    """A pile on each layer's n_h or k_h. A `spacing` lumps the springs at that step, as a frame program does."""
    ground.inside("length", length, surface=False)
    layers = ground.layers[: int(ground.index(length)) + 1]
    springs = np.array([_spring(layer, float(positive("d", d, 3, "m"))) for layer in layers])
    return _solve(np.append(ground.tops[: len(layers)], length), springs, EI, spacing)


def _spring(layer: Layer, d: float) -> tuple[float, float]:
    """The stiffness per metre of pile, as a constant and a gradient with depth."""
    if layer.k_h is None:
        return 0.0, layer.needs("n_h", "the Winkler beam, without a k_h,")
    if layer.n_h is not None:
        raise InputError(f"the layer down to {layer.bottom:g} m has both n_h and k_h, and must have only one")
    return layer.k_h * d, 0.0


def _solve(edges: Floats, springs: Floats, EI: float, spacing: float | None) -> Beam:
    length, EI = edges[-1], float(positive("EI", EI, unit="kNm²"))
    radians = length * (np.max(springs[:, 0] + springs[:, 1] * edges[1:]) / (4 * EI)) ** 0.25
    if radians > _MOST_RADIANS:
        raise RangeError(f"EI = {EI:g} kNm² is too small for a pile of {length:g} m in this ground: check its unit")
    if spacing is None:
        even = np.linspace(0, length, max(_LEAST_STEPS, math.ceil(radians * _STEPS_PER_RADIAN)) + 1)
    else:
        within("spacing", spacing, length / 2000, length / 4, "m")
        even = np.minimum(spacing * np.arange(math.floor(length / spacing + 1e-9) + 1), length)
    depths = np.union1d(even, edges)
    constant, gradient = springs[np.searchsorted(edges[1:-1], depths[1:])].T
    step, stiffness = -np.diff(depths), constant + gradient * depths[1:]
    if spacing is None:
        transfers = _transfers(step, stiffness, gradient, EI)
    else:
        transfers = _transfers(step, 0 * step, 0 * step, EI)
        transfers[:, :, 0] += transfers[:, :, 3] * (stiffness * spacing * np.isin(depths[1:], even))[:, None]
    # Running products by doubling: transfers[i] ends as the map from the tip to node i.
    reach = 1
    while reach < len(transfers):
        transfers[:-reach] = transfers[:-reach] @ transfers[reach:]
        reach *= 2
    states = np.concatenate([transfers[:, :, :2], np.eye(4)[None, :, :2]])
    unit = states @ np.linalg.inv(states[0, [3, 2]])
    return Beam(depths, unit * np.array(_SCALES)[:, None], EI)


def _transfers(h: Floats, k: Floats, slope: Floats, EI: float) -> Floats:
    """The series solution over steps h, from where the stiffness is k, to first order in k h⁴/EI (under 1e-6)."""
    # y's term in x^j loads the beam; integrating it 1 to 4 times gives what it adds to V, M, y' and y.
    to_derivative = (1.0, 1.0, EI, EI)
    powers = [h**n / math.factorial(n) for n in range(9)]
    transfers = np.zeros((h.size, 4, 4))
    for i in range(4):
        for j in range(4):
            n = j + 4 - i
            free = powers[j - i] if j >= i else 0.0
            loaded = (k * powers[n] + (j + 1) * slope * powers[n + 1]) / EI
            transfers[:, i, j] = (free - loaded) * (to_derivative[i] / to_derivative[j])
    return transfers
