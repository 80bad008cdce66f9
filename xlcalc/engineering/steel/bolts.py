"""Bolts in shear, tension, bearing and slip (NTC 2018 §4.2.8.1, EN 1993-1-8, EN 1993-1-3 Tab. 8.4).

Sizes are in mm, strengths in MPa, forces in kN. A group's rows are `p_1` apart down the post, and its columns `p_2`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options, listed
from xlcalc.core.ranges import Floats, first, positive, whole, within
from xlcalc.core.texts import _

THIN_PLATE = 3.0
"""Below this thickness a plate follows EN 1993-1-3."""

# The stress area, and the mean of the nut's widths across flats and corners (ISO 4032).
_SIZES = {10: (58, 16.9), 12: (84.3, 19.0), 14: (115, 22.2), 16: (157, 25.4), 20: (245, 31.5), 24: (353, 37.8)}
# f_ub, and α_v through the thread.
_CLASSES = {
    "4.6": (400, 0.6),
    "4.8": (400, 0.5),
    "5.6": (500, 0.6),
    "5.8": (500, 0.5),
    "6.8": (600, 0.5),
    "8.8": (800, 0.6),
    "10.9": (1000, 0.5),
}
_PRELOADABLE = ("8.8", "10.9")
_MOST_IN_LINE = 20
# The Italian, the factor on bearing, and k_s with the force along the slot.
_HOLES = {
    "round": ("foro normale", 1.0, 1.0),
    "oversize": ("foro maggiorato", 0.8, 0.85),
    "short slot": ("asola corta", 0.6, 0.76),
    "long slot": ("asola lunga", 0.6, 0.63),
}

SIZE = listed(Options("bolt size", {f"M{d}": (f"M{d}", str(d)) for d in _SIZES}))
# A bare 8.8 in a drop-down would be read as a time of day by an Italian spreadsheet.
CLASS = listed(
    Options(
        "bolt class",
        {key: (f"classe {key}", key.replace(".", ",")) for key in _CLASSES},
        {key: f"class {key}" for key in _CLASSES},
    )
)
HOLE = listed(Options("hole", {key: (italian,) for key, (italian, *_rest) in _HOLES.items()}))
AXIS = listed(Options("bolt axis", {"along the row": ("lungo la fila",), "across the row": ("trasversale alla fila",)}))
PROPERTY = Options("bolt property", {"d": (), "As": (), "dm": (), "fub": ("ftb",), "alpha_v": ()})
COMPONENT = Options("bolt force", {"vertical": ("verticale",), "shear": ("taglio",)})


@dataclass(frozen=True)
class Bolt:
    bolt_class: str
    d: float
    As: float
    dm: float
    fub: float
    alpha_v: float

    def shear(self, hole: ArrayLike | None = None, gamma_M2: ArrayLike = 1.25) -> Floats:
        """F_v,Rd of one plane through the thread. Up to M14, a clearance over 1 mm takes off 15 %."""
        loose = self.d <= 14 and hole is not None and self._hole(hole) > self.d + 1
        return np.where(loose, 0.85, 1.0) * self.alpha_v * self.fub * self.As / _factor(gamma_M2) / 1e3

    def tension(self, gamma_M2: ArrayLike = 1.25) -> Floats:
        """F_t,Rd = 0.9 f_ub A_s/γ_M2."""
        return 0.9 * self.fub * self.As / _factor(gamma_M2) / 1e3

    def bearing_factor(
        self,
        t: ArrayLike,
        f_u: ArrayLike,
        hole: ArrayLike,
        e_1: ArrayLike,
        e_2: ArrayLike,
        p_1: ArrayLike | None = None,
        p_2: ArrayLike | None = None,
        planes: ArrayLike = 1,
        kind: str = "round",
    ) -> Floats:
        """k_1 α_b, or 2.5 α_b k_t in a thin plate, for a force along `e_1` and `p_1`, reduced for the kind of hole.

        A pitch is None where there is one bolt that way. One row in a single lap is held to 1.5.
        """
        t, f_u, d_0, kind = _thickness(t), _strength(f_u), self._hole(hole), HOLE.pick(kind, "kind")
        thin = t < THIN_PLATE
        if kind == "round":
            within("hole", d_0, high=self.d + 2, unit="mm", why=_("a wider hole is oversize"))
        if np.any(strong := thin & (f_u > 550)):
            within("f_u", first(f_u, strong), high=550, unit="MPa", why="EN 1993-1-3 Tab. 8.4")
        slotted = kind.endswith("slot")
        e_1 = _spaced("e_1", e_1, d_0, 1.5 if slotted else np.where(thin, 1.0, 1.2))
        e_2 = _spaced("e_2", e_2, d_0, np.where(thin | slotted, 1.5, 1.2))
        along = np.inf if p_1 is None else _spaced("p_1", p_1, d_0, np.where(thin, 3.0, 2.2))
        across = np.inf if p_2 is None else _spaced("p_2", p_2, d_0, np.where(thin, 3.0, 2.4))
        k_1 = np.minimum(np.minimum(2.8 * e_2, 1.4 * across) / d_0 - 1.7, 2.5)
        alpha_b = np.minimum(np.minimum(e_1 / (3 * d_0), along / (3 * d_0) - 0.25), np.minimum(self.fub / f_u, 1))
        lap = np.where((whole("planes", planes, 1, 2) == 1) & (p_1 is None), 1.5, np.inf)
        sheet = 2.5 * np.minimum(e_1 / (3 * self.d), 1) * np.minimum((0.8 * t + 1.5) / 2.5, 1)
        return np.where(thin, sheet, np.minimum(k_1 * alpha_b, lap)) * _HOLES[kind][1]

    def slip(self, mu: ArrayLike, k_s: ArrayLike = 1.0, tension: ArrayLike = 0.0, gamma_M3: ArrayLike = 1.25) -> Floats:
        """F_s,Rd = k_s μ (0.7 f_ub A_s − 0.8 T)/γ_M3 of one plane; nothing once the tension opens the joint."""
        if self.bolt_class not in _PRELOADABLE:
            raise RangeError("A bolt of class {name} cannot be preloaded: it takes 8.8 or 10.9", name=self.bolt_class)
        clamping = np.maximum(0.7 * self.fub * self.As / 1e3 - 0.8 * within("tension", tension, 0, unit="kN"), 0)
        return positive("k_s", k_s, 1) * positive("mu", mu, 0.7) * clamping / _factor(gamma_M3, "gamma_M3")

    def _hole(self, hole: ArrayLike) -> Floats:
        return within("hole", hole, self.d, self.d + 6, "mm", _("the hole of an M{d:g} bolt", d=self.d))


def bolt(size: str, bolt_class: str) -> Bolt:
    d, bolt_class = _diameter(size), CLASS.pick(bolt_class, "class")
    return Bolt(bolt_class, d, *_SIZES[d], *_CLASSES[bolt_class])


def punching(size: str, t: ArrayLike, f_u: ArrayLike, gamma_M2: ArrayLike = 1.25) -> Floats:
    """B_p,Rd = 0.6 π d_m t f_u/γ_M2."""
    return 0.6 * np.pi * _SIZES[_diameter(size)][1] * _thickness(t) * _strength(f_u) / _factor(gamma_M2) / 1e3


def bearing(size: str, t: ArrayLike, f_u: ArrayLike, factor: ArrayLike, gamma_M2: ArrayLike = 1.25) -> Floats:
    """F_b,Rd = k f_u d t/γ_M2, with k from `Bolt.bearing_factor`."""
    return positive("factor", factor, 2.5) * _strength(f_u) * _diameter(size) * _thickness(t) / _factor(gamma_M2) / 1e3


def slip_factor(kind: str) -> float:
    """k_s, with the force along a slot (EN 1993-1-8 Tab. 3.6)."""
    return _HOLES[HOLE.pick(kind, "kind")][2]


def net_section(
    t: ArrayLike, f_u: ArrayLike, hole: ArrayLike, width: ArrayLike, rows: ArrayLike, gamma_M2: ArrayLike = 1.25
) -> Floats:
    """F_n,Rd of the strip of thin plate, `width` wide, that one column of bolts pulls on (EN 1993-1-3 Tab. 8.4)."""
    d_0, u = positive("hole", hole, 50, "mm"), positive("width", width, unit="mm")
    _spaced("width", u, d_0, 2.2)
    factor = np.minimum(1 + 3 / whole("rows", rows, 1, _MOST_IN_LINE) * (d_0 / u - 0.3), 1)
    return factor * (u - d_0) * _thickness(t) * _strength(f_u) / _factor(gamma_M2) / 1e3


def group_shear(
    N: ArrayLike,
    H: ArrayLike,
    M: ArrayLike,
    rows: float,
    columns: float,
    p_1: float | None = None,
    p_2: float | None = None,
    component: str = "shear",
) -> Floats:
    """The shear on a group's corner bolt, or its vertical part: equal shares of N and H, and M r/Σr², as vectors."""
    (rows, p_1), (columns, p_2) = _line("rows", rows, "p_1", p_1), _line("columns", columns, "p_2", p_2)
    count, M = rows * columns, np.abs(within("M", M))
    polar = count * ((rows**2 - 1) * p_1**2 + (columns**2 - 1) * p_2**2) / 12
    if not polar and np.any(M > 1e-9):
        raise RangeError("One bolt is a pin, and cannot carry a moment of {moment:.3g} kNm", moment=float(M.max()))
    turning = 1e3 / polar if polar else 0.0
    vertical = np.abs(within("N", N)) / count + M * (turning * (columns - 1) * p_2 / 2)
    horizontal = np.abs(within("H", H)) / count + M * (turning * (rows - 1) * p_1 / 2)
    return vertical if COMPONENT.pick(component, "component") == "vertical" else np.sqrt(vertical**2 + horizontal**2)


def group_tension(
    T: ArrayLike, M: ArrayLike, rows: float, columns: float, e_1: ArrayLike, p_1: float | None = None
) -> Floats:
    """The tension in a group's top bolt: an equal share of T, and M z/Σz² about the plate's end, `e_1` past a row."""
    (rows, p_1), across = _line("rows", rows, "p_1", p_1), whole("columns", columns, 1, _MOST_IN_LINE)
    e_1, reach = positive("e_1", e_1, unit="mm"), (rows - 1) * p_1
    squares = rows * across * ((e_1 + reach / 2) ** 2 + (rows**2 - 1) * p_1**2 / 12)
    return np.abs(within("T", T)) / (rows * across) + np.abs(within("M", M)) * (1e3 * (e_1 + reach) / squares)


def _diameter(size: str) -> int:
    return int(SIZE.pick(size, "size")[1:])


def _line(counted: str, count: float, name: str, pitch: float | None) -> tuple[int, float]:
    """A count of bolts and their pitch, which one bolt does not need."""
    count = int(whole(counted, count, 1, _MOST_IN_LINE))
    if count == 1:
        return 1, 0.0
    if pitch is None:
        raise InputError("{name} is empty, and {count} bolts in line need their pitch", name=name, count=count)
    return count, float(positive(name, pitch, 2000, "mm"))


def _spaced(name: str, distance: ArrayLike, hole: Floats, times: ArrayLike) -> Floats:
    """`distance`, refused under `times` the hole's diameter."""
    values, least = positive(name, distance, unit="mm"), np.asarray(times) * hole
    if np.any(close := values < least - 1e-9):
        raise RangeError(
            "{name} = {value:g} mm must be at least {times:g} d_0 = {least:g} mm",
            name=name,
            value=first(values, close),
            times=first(times, close),
            least=first(least, close),
        )
    return values


def _thickness(t: ArrayLike) -> Floats:
    return within("t", t, 0.75, 60, "mm")


def _strength(f_u: ArrayLike) -> Floats:
    return within("f_u", f_u, 200, 1000, "MPa")


def _factor(gamma: ArrayLike, name: str = "gamma_M2") -> Floats:
    return within(name, gamma, 1, 2)
