"""Structural steel, and what the ground corrodes from it."""

import math
import re
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError
from xlcalc.core.options import Options, fold
from xlcalc.core.ranges import Floats, within

E = 210_000.0
"""MPa."""
G = E / 2.6
DENSITY = 7850.0
"""kg/m³."""

# f_yk and f_tk up to 40 mm: NTC 2018 Tab. 4.2.I, then the strip of EN 10346 and EN 10149-2, then ASTM's steels.
_STRENGTHS = {
    "S235": (235.0, 360.0),
    "S275": (275.0, 430.0),
    "S355": (355.0, 510.0),
    "S420": (420.0, 520.0),
    "S460": (460.0, 540.0),
    "S250GD": (250.0, 330.0),
    "S280GD": (280.0, 360.0),
    "S320GD": (320.0, 390.0),
    "S350GD": (350.0, 420.0),
    "S390GD": (390.0, 460.0),
    "S420GD": (420.0, 480.0),
    "S450GD": (450.0, 510.0),
    "S550GD": (550.0, 560.0),
    "S315MC": (315.0, 390.0),
    "S355MC": (355.0, 430.0),
    "S420MC": (420.0, 480.0),
    "A572-50": (345.0, 450.0),
    "A992": (345.0, 450.0),
}
_OWN_STRENGTHS = re.compile(r"(?:F_?YK?=?)?(\d+(?:\.\d+)?)(?:/(\d+(?:\.\d+)?))?(?:MPA)?")
_COATING = re.compile(r"(?<=GD)\+?(?:Z|ZM|ZA|ZF|AZ)\d*[A-Z]{0,3}$")


def _spellings(key: str) -> tuple[str, ...]:
    if key == "A572-50":
        return key, "A572", "A572 Gr 50", "A572 Grade 50", "ASTM A572 Gr 50", "ASTM A572-50", "ASTM A572"
    if key == "A992" or key.endswith(("GD", "MC")):
        return (key,)
    # S420 and S460 differ in f_tk by delivery, so a bare 420 stays a free f_y.
    qualities = ("N", "NL", "M", "ML") if key in ("S420", "S460") else ("JR", "J0", "J2", "K2")
    return key, *(key + quality for quality in qualities), *((key[1:],) if "JR" in qualities else ())


class _Grades(Options):
    """The listed grades, or any other steel by its f_y, as `380`, or by its f_y and f_u, as `380/460`."""

    open = True

    def pick(self, value: str | float, argument: str = "") -> str:
        text = value if isinstance(value, str) else f"{value:.10g}"
        if key := _grade(text):
            return key
        raise InputError(
            "{argument} = {text!r} must be one of {known}, or f_y and f_u in MPa such as 380/460",
            argument=argument or self.name,
            text=text,
            known=", ".join(self.keys),
        )

    def label(self, key: str, language: str) -> str:
        return key


GRADE = _Grades("steel grade", {key: _spellings(key) for key in _STRENGTHS})
_LISTED_GRADES = {fold(word): key for key in _STRENGTHS for word in _spellings(key)}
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


@lru_cache(maxsize=256)
def _grade(text: str) -> str | None:
    spelt = "".join(text.upper().replace(",", ".").split())
    own = _OWN_STRENGTHS.fullmatch(spelt)
    if key := _LISTED_GRADES.get(fold(_COATING.sub("", spelt))):
        return key
    if not own:
        return None
    fy = float(within("f_y", float(own[1]), 200, 700, "MPa"))
    return f"{fy:.10g}" + (f"/{within('f_u', float(own[2]), fy, 1000, 'MPa'):.10g}" if own[2] else "") + " MPa"


def _strengths(grade: str) -> tuple[float, ...]:
    key = GRADE.pick(grade, "grade")
    return _STRENGTHS.get(key) or tuple(map(float, key.removesuffix(" MPa").split("/")))


def yield_strength(grade: str) -> float:
    return _strengths(grade)[0]


def epsilon(grade: str) -> float:
    return math.sqrt(235 / yield_strength(grade))


def steel_property(grade: str, name: str) -> float:
    """f_yk, f_tk, E or G, MPa."""
    strengths, name = _strengths(grade), PROPERTY.pick(name, "property")
    if name == "ftk" and len(strengths) == 1:
        raise InputError("grade = {grade!r} gives no f_u: write it after f_y, as in 380/460", grade=grade)
    return {"fyk": strengths[0], "ftk": strengths[-1], "E": E, "G": G}[name]


def standard(grade: str) -> str:
    """Where the grade is defined: NTC, EN 10346 (zinc-coated strip), EN 10149, ASTM, or none for a free f_y."""
    key = GRADE.pick(grade, "grade")
    if key not in _STRENGTHS:
        return "none"
    return {"GD": "EN 10346", "MC": "EN 10149"}.get(key[-2:], "ASTM" if key[0] == "A" else "NTC")


def thickness_loss(soil: str, years: ArrayLike) -> Floats:
    """Loss from each face of bare steel in the ground, linear between the tabulated lives, mm (EN 1993-5 Tab. 4.1)."""
    years = within("years", years, 0, _YEARS[-1], "years", "EN 1993-5 Tab. 4.1")
    return np.interp(years, _YEARS, _LOSS[CORROSION.pick(soil, "soil")][1])
