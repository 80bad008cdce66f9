"""Soil category, site amplification and the screening for liquefaction (NTC 2018 §3.2.2, §3.2.3.2.1, §7.11.3.4.2)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.seismic.hazard import amplification, corner_period, peak_acceleration
from xlcalc.core.errors import RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, positive, within

SOIL = Options("soil category", dict.fromkeys("ABCDE", ()))
TOPOGRAPHY = Options("topographic category", {f"T{n}": (f"T{n}", str(n)) for n in range(1, 5)})
EXEMPTION = Options(
    "exemption",
    {
        "low acceleration": ("accelerazione bassa",),
        "deep water table": ("falda profonda",),
        "dense sand": ("sabbia addensata",),
        "grading": ("granulometria",),
        "none": ("nessuna",),
    },
)

_BEDROCK_VELOCITY, _DEEPEST = 800.0, 30.0
# Tab. 3.2.IV: S_S = a − b F_0 a_g/g between two bounds, and C_C = c (T_C*)^n.
STRATIGRAPHY = {
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.10, -0.20),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.50),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.40),
}
_TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}


def equivalent_velocity(thicknesses: ArrayLike, velocities: ArrayLike) -> float:
    """V_s,eq = H / Σ (h_i/V_s,i) down to bedrock, at most 30 m, m/s (§3.2.2)."""
    h, v, _ = _cover(thicknesses, velocities)
    return float(h.sum() / (h / v).sum()) if h.any() else float(v[0])


def soil_category(thicknesses: ArrayLike, velocities: ArrayLike) -> str:
    """Category of a profile of shear-wave velocities (Tab. 3.2.II)."""
    _, _, bedrock = _cover(thicknesses, velocities)
    if bedrock <= 3:
        return "A"
    velocity = round(equivalent_velocity(thicknesses, velocities), 9)
    within("V_s,eq", velocity, 100, unit="m/s", why="softer ground needs a site response analysis")
    if velocity >= 360:
        return "B"
    return "E" if bedrock <= _DEEPEST else "C" if velocity >= 180 else "D"


def stratigraphic_factor(soil: str, ag: ArrayLike, F0: ArrayLike) -> Floats:
    """S_S (Tab. 3.2.IV)."""
    a, b, least, most, _, _ = STRATIGRAPHY[SOIL.pick(soil, "soil")]
    return np.clip(a - b * amplification(F0) * peak_acceleration(ag), least, most)


def period_factor(soil: str, Tc_star: ArrayLike) -> Floats:
    """C_C (Tab. 3.2.IV)."""
    *_, c, power = STRATIGRAPHY[SOIL.pick(soil, "soil")]
    return c * corner_period(Tc_star) ** power


def topographic_factor(topography: str) -> float:
    """S_T at the crest (Tab. 3.2.V)."""
    return _TOPOGRAPHY[TOPOGRAPHY.pick(topography, "topography")]


def liquefaction_exemption(
    a_max: float,
    water_depth: float | None,
    level_and_shallow: bool,
    N1_60: float | None,
    qc1N: float | None,
    grading_outside: bool,
) -> str:
    """The first condition that lets the liquefaction check be skipped, or `none`. What is unknown exempts nothing."""

    def above(name: str, value: float | None, limit: float) -> bool:
        return value is not None and bool(within(name, value, 0) > limit)

    met = (
        bool(positive("a_max", a_max, 2, "g") < 0.1),
        above("water_depth", water_depth, 15) and level_and_shallow,
        above("N1_60", N1_60, 30) or above("qc1N", qc1N, 180),
        grading_outside,
        True,
    )
    return EXEMPTION.keys[met.index(True)]


def _cover(thicknesses: ArrayLike, velocities: ArrayLike) -> tuple[Floats, Floats, float]:
    """Each layer's thickness above bedrock and above 30 m, its velocity, and the depth of bedrock."""
    h, v = positive("thickness", thicknesses, 1000, "m"), within("V_s", velocities, 20, 5000, "m/s")
    edges = np.round(np.append(0.0, np.cumsum(h)), 9)
    rock = np.flatnonzero(v >= _BEDROCK_VELOCITY)
    bedrock = float(edges[rock[0]]) if rock.size else math.inf
    if not rock.size and edges[-1] < _DEEPEST:
        raise RangeError(
            "the layers end at {depth:g} m, and must reach 30 m or bedrock (V_s of 800 m/s)", depth=edges[-1]
        )
    return np.diff(np.minimum(edges, min(bedrock, _DEEPEST))), v, bedrock
