"""Worksheet functions for a pile as a beam on linear springs."""

from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.ranges import Floats, within
from xlcalc.engineering.foundations import winkler
from xlcalc_udfs.arguments import AxisHeight, Length, WaterDepth
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.lateral import Moment, OneLength, OneWidth, Shear
from xlcalc_udfs.soil_table import Ignored, Layers, Profile, continued, keys, label, softest

Stiffness: TypeAlias = Annotated[float, Single("Bending stiffness of the pile, kNm².", thousands=True)]
Spacing: TypeAlias = Annotated[float, Single("Lump the springs at this step, m, to compare with a frame program.")]
Result: TypeAlias = Annotated[str, Text("deflection (mm), rotation (rad), moment (kNm) or shear (kN).", winkler.RESULT)]
Multiplier: TypeAlias = Annotated[float, Single("Multiplier on every spring, as from a load test.")]


def by_pile(solve: Callable[..., Any], loads: tuple[ArrayLike, ...], pile: tuple[ArrayLike, ...]) -> Floats:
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
    return by_pile(lambda H, M, *pile: winkler.in_sand(*pile).summary(H, M, result), (H, M), (length, EI, n_h))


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
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
    multiplier: Multiplier = 1.0,
) -> ArrayLike:
    """As PILE_WINKLER, in layers that each have an n_h or a constant k_h, and in the softest of several verticals.

    =PILE_WINKLER_LAYERS(6.71,21.47,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500},"moment")
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth, multiplier)
    return winkler.in_ground(site, d, length, EI, spacing).summary(H, M, result)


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
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
    multiplier: Multiplier = 1.0,
) -> ArrayLike:
    """Deflection, rotation, moment or shear at a depth along a pile on Winkler springs.

    =PILE_WINKLER_AT(0.5,6.71,21.47,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500},"moment")
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth, multiplier)
    return winkler.in_ground(site, d, length, EI, spacing).along(depth, H, M, result)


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
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
    multiplier: Multiplier = 1.0,
) -> ArrayLike:
    """Deflection of a post's head, mm: the pile's shift and rotation on its springs, and the post's own bending.

    =PILE_HEAD_DEFLECTION(3.2,4.47,14.31,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth, multiplier)
    return winkler.in_ground(site, d, length, EI, spacing).head_deflection(H, M, height)


@udf
def PILE_FIXITY(
    height: AxisHeight,
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    profile: Profile | None = None,
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
    multiplier: Multiplier = 1.0,
) -> ArrayLike:
    """Depth of the clamp that gives a free-standing post the buckling load it has on its springs, m.

    =PILE_FIXITY(3.2,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth, multiplier)
    return winkler.in_ground(site, d, length, EI).fixity_depth(height)


@udf
def PILE_SPRING(
    depth: Annotated[ArrayLike, Number("Depth below the ground, m.")],
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    profile: Profile | None = None,
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
    multiplier: Multiplier = 1.0,
) -> ArrayLike:
    """The stiffness k_h d of the springs at a depth, for each metre of pile, kN/m².

    =PILE_SPRING(1,0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth, multiplier)
    (edges, springs), depth = winkler.springs(site, d, length), within("depth", depth, 0, length, "m")
    here = np.searchsorted(edges[1:-1], depth)
    return springs[here, 0] + springs[here, 1] * depth


@udf
def PILE_SOFTEST(
    d: OneWidth,
    length: OneLength,
    EI: Stiffness,
    layers: Layers,
    profile: Profile | None = None,
    water_depth: WaterDepth | None = None,
    ignored_depth: Ignored = 0.0,
) -> ArrayLike:
    """The name of the profile's vertical in which the pile turns most under a moment.

    =PILE_SOFTEST(0.14,3.2,2169.3,{"A",6.5,20,38,0,"","","","",7500})
    """
    site = softest(layers, profile, d, length, EI, water_depth, ignored_depth)
    return next(
        label(key) for key in keys(layers, profile) if continued(layers, key, water_depth, ignored_depth) == site
    )
