"""Worksheet functions for layered ground."""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc import soil
from xlcalc.options import Options
from xlcalc.piles.bearing import adhesion_factor
from xlcalc.ranges import whole
from xlcalc_udfs.arguments import Language, WaterDepth
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.soil_table import Layers, Profile, chosen, ground

Depth: TypeAlias = Annotated[ArrayLike, Number("Depth below the ground, m.")]

_PROPERTY = Options("soil property", dict.fromkeys(soil.PROPERTIES, ()))
_STRESS = Options("stress", {"effective": ("efficace",), "total": ("totale",)})


@udf
def SOIL_PROFILE_COUNT(layers: Layers) -> ArrayLike:
    """How many profiles the layers hold.

    =SOIL_PROFILE_COUNT({"A",6,20,38;"B",4,19,30})
    """
    return len(layers)


@udf
def SOIL_PROFILE(layers: Layers, number: Annotated[ArrayLike, Number("Which profile, from 1.")]) -> ArrayLike:
    """The name of a profile, or a dash if it has none.

    =SOIL_PROFILE({"A",6,20,38;"B",4,19,30},2)
    """
    return np.array([name or "–" for name in layers])[whole("number", number, 1, len(layers)) - 1]


@udf
def SOIL_BOTTOM(layers: Layers, profile: Profile | None = None) -> ArrayLike:
    """The depth at which a profile ends, m.

    =SOIL_BOTTOM({"A",1,18,30;"A",6.5,20,38})
    """
    return max(values["bottom"] for _, values in layers[chosen(layers, profile)])


@udf
def SOIL_PROPERTY(
    depth: Annotated[float, Single("Depth below the ground, m. A boundary belongs to the layer above it.")],
    layers: Layers,
    property: Annotated[str, Text("bottom, gamma, phi, cohesion, c_u, k, mu, alpha, n_h or k_h.", _PROPERTY)],
    profile: Profile | None = None,
) -> ArrayLike:
    """A property of the layer at a depth, or a dash if the layer does not have it.

    =SOIL_PROPERTY(3.2,{"A",1,18,30;"A",6.5,20,38},"phi")
    """
    site = ground(layers, profile)
    value = getattr(site.layers[int(site.index(depth))], property)
    return "–" if value is None else value


@udf
def SOIL_STRESS(
    depth: Depth,
    layers: Layers,
    water_depth: WaterDepth | None = None,
    profile: Profile | None = None,
    stress: Annotated[str, Text("effective or total.", _STRESS)] = "effective",
) -> ArrayLike:
    """Vertical stress at a depth, kPa. Water weighs 10 kN/m³.

    =SOIL_STRESS(2.5,{"A",6.5,20,38},1)
    """
    site = ground(layers, profile, water_depth)
    return site.effective_stress(depth) if stress == "effective" else site.total_stress(depth)


def _usual(values: dict[str, float]) -> dict[str, tuple[str, float, float, str]]:
    """The usual ranges, with α no higher than AGI's for the layer."""
    most = float(adhesion_factor(values["c_u"])) if values.get("c_u", 0) > 0 else 1.0
    return {**soil.USUAL, "alpha": ("α", 0.25, most, "")}


@udf
def SOIL_UNUSUAL(layers: Layers, language: Language = "en") -> ArrayLike:
    """The first three values far outside the usual, as from a slip of units, with the usual range; or empty text.

    =SOIL_UNUSUAL({"A",6.5,2,38})
    """
    found = [
        f"{name} {values['bottom']:g} m: {symbol} = {values[key]:g} ({low:g}–{high:g}{unit})".strip()
        for name, rows in layers.items()
        for _, values in rows
        for key, (symbol, low, high, unit) in _usual(values).items()
        if key in values and not low <= values[key] <= high and not (key == "phi" and values[key] == 0)
    ]
    text = "; ".join(found[:3])
    return text.replace(".", ",") if language == "it" else text
