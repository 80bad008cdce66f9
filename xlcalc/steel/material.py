"""Structural steel, and what the ground corrodes from it."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.options import Options
from xlcalc.ranges import Floats, within

E = 210_000.0
"""MPa."""
G = E / 2.6
DENSITY = 7850.0
"""kg/m³."""

# NTC 2018 Tab. 4.2.I: f_yk and f_tk up to 40 mm, which no section here exceeds.
_STRENGTHS = {"S235": (235.0, 360.0), "S275": (275.0, 430.0), "S355": (355.0, 510.0)}
GRADE = Options("steel grade", {s: (s, s[1:], f"{s}JR", f"{s}J0", f"{s}J2") for s in _STRENGTHS})
PROPERTY = Options("steel property", {"fyk": ("fyk", "fy"), "ftk": ("ftk", "fu"), "E": (), "G": ()})

# EN 1993-5 Tab. 4.1, mm from each face.
_YEARS = (0, 5, 25, 50, 75, 100)
_LOSS = {
    "none": ("nessuna", (0, 0, 0, 0, 0, 0)),
    "natural soil": ("terreno naturale", (0, 0, 0.30, 0.60, 0.90, 1.20)),
    "polluted soil": ("terreno inquinato", (0, 0.15, 0.75, 1.50, 2.25, 3.00)),
    "aggressive soil": ("terreno aggressivo", (0, 0.20, 1.00, 1.75, 2.50, 3.25)),
    "loose fill": ("riporto sciolto", (0, 0.18, 0.70, 1.20, 1.70, 2.20)),
    "aggressive fill": ("riporto aggressivo", (0, 0.50, 2.00, 3.25, 4.50, 5.75)),
}
CORROSION = Options("corrosion class", {name: (italian,) for name, (italian, _) in _LOSS.items()})


def yield_strength(grade: str) -> float:
    return _STRENGTHS[GRADE.pick(grade, "grade")][0]


def epsilon(grade: str) -> float:
    return math.sqrt(235 / yield_strength(grade))


def steel_property(grade: str, name: str) -> float:
    """f_yk, f_tk, E or G, MPa."""
    return (*_STRENGTHS[GRADE.pick(grade, "grade")], E, G)[PROPERTY.keys.index(PROPERTY.pick(name, "property"))]


def thickness_loss(soil: str, years: ArrayLike) -> Floats:
    """Loss from each face of bare steel in the ground, linear between the tabulated lives, mm (EN 1993-5 Tab. 4.1)."""
    years = within("years", years, 0, _YEARS[-1], "years", "EN 1993-5 Tab. 4.1")
    return np.interp(years, _YEARS, _LOSS[CORROSION.pick(soil, "soil")][1])
