"""Worksheet functions for a pile under lateral load: Broms's collapse, and the beam on springs."""

from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.options import Options
from xlcalc.piles import broms, winkler
from xlcalc_udfs.arguments import AxisHeight, Language, Length, Phi, WaterDepth
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.soil_table import Layers, Profile, ground

Width: TypeAlias = Annotated[ArrayLike, Number("Width of the pile across the load, m.")]
OneWidth: TypeAlias = Annotated[float, Single("Width of the pile across the load, m.")]
OneLength: TypeAlias = Annotated[float, Single("Embedded length, m.")]
Eccentricity: TypeAlias = Annotated[ArrayLike, Number("M/H at the ground, m. It plays no part under a fixed head.")]
Gamma: TypeAlias = Annotated[ArrayLike, Number("Effective unit weight, kN/m³.")]
Strength: TypeAlias = Annotated[ArrayLike, Number("Undrained shear strength, kPa.")]
YieldMoment: TypeAlias = Annotated[ArrayLike, Number("Yield moment of the section, kNm.", thousands=True)]
Head: TypeAlias = Annotated[str, Text("free, or fixed against rotation at the ground.", broms.HEAD)]
Shear: TypeAlias = Annotated[ArrayLike, Number("Horizontal force at the ground, kN.", thousands=True)]
Moment: TypeAlias = Annotated[ArrayLike, Number("Moment at the ground, with the force's sign, kNm.", thousands=True)]
Stiffness: TypeAlias = Annotated[float, Single("Bending stiffness of the pile, kNm².", thousands=True)]
Spacing: TypeAlias = Annotated[float, Single("Lump the springs at this step, m, to compare with a frame program.")]
Result: TypeAlias = Annotated[str, Text("deflection (mm), rotation (rad), moment (kNm) or shear (kN).", winkler.RESULT)]

_WHICH = Options(
    "mechanism", {"least": ("minimo",), **{key: (broms.MECHANISM.label(key, "it"),) for key in broms.MECHANISM.keys}}
)
_TERM = Options("term", {"depth": ("profondità",), "hinges": ("cerniere",), "moment": ("momento",)})
Which: TypeAlias = Annotated[str, Text("least, or one mechanism: short, intermediate (fixed head) or long.", _WHICH)]


def _named(collapse: broms.Collapse, language: str) -> ArrayLike:
    names = np.vectorize(lambda key: broms.MECHANISM.label(key, language), otypes=[str])(collapse.mechanism)
    return np.where(np.isinf(collapse.factor), "–", names)


@udf
def BROMS_HLIM_SAND(
    d: Width, length: Length, e: Eccentricity, gamma: Gamma, phi: Phi, M_y: YieldMoment, head: Head = "free"
) -> ArrayLike:
    """Broms's limit load H_lim in uniform sand, unfactored, kN: the least of the mechanisms.

    =BROMS_HLIM_SAND(0.14,3.2,3.2,20,38,47.7)
    """
    return broms.in_sand(d, length, e, gamma, phi, M_y, head).factor


@udf
def BROMS_HLIM_CLAY(
    d: Width, length: Length, e: Eccentricity, c_u: Strength, M_y: YieldMoment, head: Head = "free"
) -> ArrayLike:
    """Broms's limit load H_lim in uniform undrained clay, unfactored, kN: the least of the mechanisms.

    =BROMS_HLIM_CLAY(0.303,1.7,2.05,12,100)
    """
    return broms.in_clay(d, length, e, c_u, M_y, head).factor


@udf
def BROMS_MECHANISM_SAND(
    d: Width,
    length: Length,
    e: Eccentricity,
    gamma: Gamma,
    phi: Phi,
    M_y: YieldMoment,
    head: Head = "free",
    language: Language = "en",
) -> ArrayLike:
    """The mechanism that governs BROMS_HLIM_SAND: short, intermediate or long.

    =BROMS_MECHANISM_SAND(0.14,3.2,3.2,20,38,47.7)
    """
    return _named(broms.in_sand(d, length, e, gamma, phi, M_y, head), language)


@udf
def BROMS_MECHANISM_CLAY(
    d: Width,
    length: Length,
    e: Eccentricity,
    c_u: Strength,
    M_y: YieldMoment,
    head: Head = "free",
    language: Language = "en",
) -> ArrayLike:
    """The mechanism that governs BROMS_HLIM_CLAY: short, intermediate or long.

    =BROMS_MECHANISM_CLAY(0.303,1.7,0,12,8,"fixed")
    """
    return _named(broms.in_clay(d, length, e, c_u, M_y, head), language)


@udf
def BROMS_RATIO(
    H: Shear,
    M: Moment,
    d: OneWidth,
    length: Length,
    M_y: YieldMoment,
    layers: Layers,
    water_depth: WaterDepth | None = None,
    profile: Profile | None = None,
    head: Head = "free",
    mechanism: Which = "least",
) -> ArrayLike:
    """H/H_lim in layered ground with water, unfactored, at e = M/H. It holds for a moment alone too (Broms).

    =BROMS_RATIO(6.71,21.47,0.14,3.2,47.7,{"A",6.5,20,38},1)
    """
    collapse = broms.in_ground(ground(layers, profile, water_depth), d, length, H, M, M_y, head)
    return 1 / (collapse.factor if mechanism == "least" else collapse.of(mechanism))


@udf
def BROMS_MECHANISM(
    H: Shear,
    M: Moment,
    d: OneWidth,
    length: Length,
    M_y: YieldMoment,
    layers: Layers,
    water_depth: WaterDepth | None = None,
    profile: Profile | None = None,
    head: Head = "free",
    language: Language = "en",
) -> ArrayLike:
    """The mechanism that governs BROMS_RATIO: short, intermediate or long.

    =BROMS_MECHANISM(6.71,21.47,0.14,3.2,47.7,{"A",6.5,20,38},1)
    """
    return _named(broms.in_ground(ground(layers, profile, water_depth), d, length, H, M, M_y, head), language)


@udf
def BROMS_EQUILIBRIUM(
    term: Annotated[
        str, Text("depth (of the pivot or hinge, m), hinges, or moment (the ground's about it, kNm).", _TERM)
    ],
    H: Annotated[float, Single("Horizontal force at the ground, kN.", thousands=True)],
    M: Annotated[float, Single("Moment at the ground, kNm.", thousands=True)],
    d: OneWidth,
    length: OneLength,
    M_y: Annotated[float, Single("Yield moment of the section, kNm.", thousands=True)],
    layers: Layers,
    water_depth: WaterDepth | None = None,
    profile: Profile | None = None,
    head: Head = "free",
) -> ArrayLike:
    """A term of BROMS_RATIO = (M + H depth)/(hinges M_y + moment), to check it by hand; a dash if the pile only slides.

    =BROMS_EQUILIBRIUM("depth",6.71,21.47,0.14,3.2,47.7,{"A",6.5,20,38},1)
    """
    terms = broms.in_ground(ground(layers, profile, water_depth), d, length, H, M, M_y, head).equilibrium()
    return terms[term] if terms else "–"


def _by_pile(solve: Callable[..., Any], loads: tuple[ArrayLike, ...], pile: tuple[ArrayLike, ...]) -> ArrayLike:
    """Solve each distinct pile once, for all the loads that go with it."""
    arrays = np.broadcast_arrays(*loads, *pile)
    flat = np.reshape(arrays, (len(arrays), -1))
    piles, which = np.unique(flat[len(loads) :], axis=1, return_inverse=True)
    result = np.empty(flat.shape[1])
    for index, values in enumerate(piles.T):
        chosen = which.ravel() == index
        result[chosen] = solve(*flat[: len(loads), chosen], *values)
    return result.reshape(arrays[0].shape)


@udf
def PILE_WINKLER(
    H: Shear,
    M: Moment,
    length: Length,
    EI: Annotated[ArrayLike, Number("Bending stiffness of the pile, kNm².", thousands=True)],
    n_h: Annotated[ArrayLike, Number("Growth of the springs with depth, k_h = n_h z/d, kN/m³.", thousands=True)],
    result: Result,
) -> ArrayLike:
    """A free-tip pile on Winkler springs in sand: deflection or rotation at the ground, or largest moment or shear.

    =PILE_WINKLER(6.71,21.47,3.2,2169.3,7500,"moment")
    """
    return _by_pile(lambda H, M, *pile: winkler.in_sand(*pile).summary(H, M, result), (H, M), (length, EI, n_h))


@udf
def PILE_WINKLER_LAYERS(
    H: Shear,
    M: Moment,
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    result: Result,
    profile: Profile | None = None,
    spacing: Spacing | None = None,
) -> ArrayLike:
    """As PILE_WINKLER, in layers that each have an n_h or a constant k_h.

    =PILE_WINKLER_LAYERS(6.71,21.47,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500},"moment")
    """
    return winkler.in_ground(ground(layers, profile), d, length, EI, spacing).summary(H, M, result)


@udf
def PILE_WINKLER_AT(
    depth: Annotated[ArrayLike, Number("Depth below the ground, m.")],
    H: Shear,
    M: Moment,
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    result: Result,
    profile: Profile | None = None,
    spacing: Spacing | None = None,
) -> ArrayLike:
    """Deflection, rotation, moment or shear at a depth along a pile on Winkler springs.

    =PILE_WINKLER_AT(0.5,6.71,21.47,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500},"moment")
    """
    return winkler.in_ground(ground(layers, profile), d, length, EI, spacing).along(depth, H, M, result)


@udf
def PILE_HEAD_DEFLECTION(
    height: AxisHeight,
    H: Shear,
    M: Moment,
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    profile: Profile | None = None,
    spacing: Spacing | None = None,
) -> ArrayLike:
    """Deflection of a post's head, mm: the pile's shift and rotation on its springs, and the post's own bending.

    =PILE_HEAD_DEFLECTION(3.2,4.47,14.31,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    return winkler.in_ground(ground(layers, profile), d, length, EI, spacing).head_deflection(H, M, height)


@udf
def PILE_FIXITY(
    height: AxisHeight, d: OneWidth, length: OneLength, EI: Stiffness, layers: Layers, profile: Profile | None = None
) -> ArrayLike:
    """Depth of the clamp that gives a free-standing post the buckling load it has on its springs, m.

    =PILE_FIXITY(3.2,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    return winkler.in_ground(ground(layers, profile), d, length, EI).fixity_depth(height)
