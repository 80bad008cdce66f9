"""Worksheet functions for a pile on p-y curves."""

from functools import lru_cache
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import RangeError
from xlcalc.core.ranges import Floats, first, positive, within
from xlcalc.core.texts import _, say
from xlcalc.engineering.foundations.py_beam import MOST_ROTATION, RESULT, Pile
from xlcalc.engineering.foundations.py_curves import CLAY, Choices
from xlcalc.engineering.ground.soil import Ground, Layer
from xlcalc_udfs.arguments import Language, Length, Phi, WaterDepth
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.lateral import Gamma, OneLength, OneWidth, Width
from xlcalc_udfs.soil_table import Layers, Profile, verticals
from xlcalc_udfs.springs import Stiffness as OneStiffness
from xlcalc_udfs.springs import by_pile

HeadShear: TypeAlias = Annotated[ArrayLike, Number("Horizontal force at the head, kN.", thousands=True)]
HeadMoment: TypeAlias = Annotated[ArrayLike, Number("Moment at the head, with the force's sign, kNm.", thousands=True)]
Axial: TypeAlias = Annotated[ArrayLike, Number("Axial force at the head, compression positive, kN.", thousands=True)]
Height: TypeAlias = Annotated[ArrayLike, Number("Height of the head above the ground, m.")]
Stiffness: TypeAlias = Annotated[ArrayLike, Number("Bending stiffness of the pile, kNm².", thousands=True)]
Result: TypeAlias = Annotated[
    str,
    Text("deflection (mm) or rotation (rad) at the ground, head (mm), or largest moment (kNm) or shear (kN).", RESULT),
]
Cycles: TypeAlias = Annotated[float, Single("Load cycles. More than one takes the cyclic curve.", thousands=True)]
Multiplier: TypeAlias = Annotated[float, Single("Multiplier on p, from a load test.")]
Ignored: TypeAlias = Annotated[float, Single("Depth of topsoil that gives no reaction, m.")]
Modulus: TypeAlias = Annotated[float, Single("k of the sand curve, kN/m³. Empty: from φ′.", thousands=True)]
Strain: TypeAlias = Annotated[float, Single("ε50 of the clay curves. Empty: from c_u.")]
Clay: TypeAlias = Annotated[str, Text("soft, stiff, or automatic: stiff over 50 kPa above the water.", CLAY)]


class Uniform(NamedTuple):
    H: HeadShear
    M: HeadMoment
    N: Axial
    height: Height
    length: Length
    EI: Stiffness
    d: Width
    gamma: Gamma


class Curves(NamedTuple):
    water_depth: WaterDepth | None = None
    profile: Profile | None = None
    cycles: Cycles = 1
    multiplier: Multiplier = 1
    ignored_depth: Ignored = 0
    k: Modulus | None = None
    eps50: Strain | None = None
    clay: Clay = "automatic"

    def piles(self, d: float, length: float, EI: float, layers: Layers) -> list[Pile]:
        found = verticals(layers, self.profile, self.water_depth, self.ignored_depth, self.multiplier)
        return [_pile(each, d, length, EI, Choices(self.cycles, self.k, self.eps50, self.clay)) for each in found]


@udf
def PILE_PY_SAND(post: Uniform, phi: Phi, result: Result, cycles: Cycles = 1) -> ArrayLike:
    """A post on the API p-y curves of dry uniform sand, with P-delta. It is refused where the ground fails.

    =PILE_PY_SAND(8,0,0,1.5,2,2169,0.14,18,32,"deflection")
    """
    return _uniform("phi", post[:4], (*post[4:], positive("phi", phi, 50, "°")), result, cycles)


@udf
def PILE_PY_CLAY(
    post: Uniform,
    c_u: Annotated[ArrayLike, Number("Undrained shear strength, kPa.")],
    result: Result,
    cycles: Cycles = 1,
) -> ArrayLike:
    """As PILE_PY_SAND, in dry uniform clay: the API soft curve to c_u = 50 kPa, and Welch and Reese's above.

    =PILE_PY_CLAY(12,0,0,1.5,1.8,2169,0.14,19,80,"moment")
    """
    return _uniform("c_u", post[:4], (*post[4:], c_u), result, cycles)


def _uniform(
    strength: str, loads: tuple[ArrayLike, ...], pile: tuple[ArrayLike, ...], result: str, cycles: float
) -> Floats:
    def solve(*values: Any) -> Floats:
        *forces, length, EI, d, gamma, value = values
        soil = Ground([Layer(float(within("length", length, 0.001, 40, "m")), gamma, **{strength: value})])
        return Pile(soil, d, length, EI, Choices(cycles)).respond(*forces)[result]

    if (failed := np.isnan(values := by_pile(solve, loads, pile))).any():
        H, M, N = (first(each, failed) for each in loads[:3])
        raise RangeError(
            "the ground fails under H = {H:g} kN, M = {M:g} kNm and N = {N:g} kN: the post finds no stable "
            "equilibrium within a rotation of {rotation:g} rad",
            H=H,
            M=M,
            N=N,
            rotation=MOST_ROTATION,
        )
    return values


@udf
def PILE_PY_LAYERS(
    H: Annotated[ArrayLike, Number("Horizontal force at the ground, kN.", thousands=True)],
    M: Annotated[ArrayLike, Number("First-order moment at the ground, with the force's sign, kNm.", thousands=True)],
    N: Axial,
    height: Height,
    d: OneWidth,
    length: OneLength,
    EI: OneStiffness,
    layers: Layers,
    result: Result,
    curves: Curves,
    language: Language = "en",
) -> ArrayLike:
    """A post on p-y curves in layers, with P-delta, in the worst vertical. Where the ground fails, it says so in words.

    =PILE_PY_LAYERS(8,12,30,1.5,0.14,2,2169,{"A",6,18,32},"moment")
    """
    piles = curves.piles(d, length, EI, layers)
    loads = np.array(np.broadcast_arrays(H, np.subtract(M, np.multiply(H, height)), N, height), dtype=float)
    values = np.array([_responses(pile, loads.tobytes())[result] for pile in piles])
    worst = np.take_along_axis(values, np.abs(values).argmax(axis=0)[None], axis=0)  # a NaN counts as the largest
    return _or_failure(worst.reshape(loads.shape[1:]), language)


@udf
def PILE_PY_AT(
    depth: Annotated[ArrayLike, Number("Depth below the ground, m.")],
    H: Annotated[float, Single("Horizontal force at the ground, kN.", thousands=True)],
    M: Annotated[float, Single("First-order moment at the ground, with the force's sign, kNm.", thousands=True)],
    N: Annotated[float, Single("Axial force at the head, compression positive, kN.", thousands=True)],
    height: Annotated[float, Single("Height of the head above the ground, m.")],
    d: OneWidth,
    length: OneLength,
    EI: OneStiffness,
    layers: Layers,
    result: Annotated[str, Text("deflection (mm), rotation (rad), moment (kNm) or shear (kN).", RESULT)],
    curves: Curves,
    language: Language = "en",
) -> ArrayLike:
    """Deflection, rotation, moment or shear at a depth along the pile of PILE_PY_LAYERS, where it bends most.

    =PILE_PY_AT(0.5,8,12,30,1.5,0.14,2,2169,{"A",6,18,32},"moment")
    """
    piles = curves.piles(d, length, EI, layers)
    load = (H, M - H * height, N, height)
    worst = int(np.argmax([pile.respond(*load)["moment"] for pile in piles])) if len(piles) > 1 else 0
    return _or_failure(piles[worst].along(depth, *load, result), language)


@lru_cache(maxsize=64)
def _pile(soil: Ground, d: float, length: float, EI: float, choices: Choices) -> Pile:
    return Pile(soil, d, length, EI, choices)


@lru_cache(maxsize=32)
def _responses(pile: Pile, loads: bytes) -> dict[str, Floats]:
    """A sheet asks for each result in a cell of its own, and one solution serves them all."""
    distinct, which = np.unique(np.frombuffer(loads).reshape(4, -1), axis=1, return_inverse=True)
    return {key: values[which.ravel()] for key, values in pile.respond(*distinct).items()}


def _or_failure(values: Floats, language: str) -> ArrayLike:
    failed = np.isnan(values)
    if not failed.any():
        return values.copy()
    return np.where(failed, say(_("the ground fails"), language), np.asarray(values, dtype=object))
