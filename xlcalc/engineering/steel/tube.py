"""The torque tube: a square, round or octagonal hollow section. Sizes are in mm, strengths in MPa."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, first, positive, within
from xlcalc.engineering.steel.material import G

PROPERTY = Options("tube property", {"A": (), "I": (), "W": (), "It": (), "Wt": (), "sides": ("lati",), "t": ()})
MOMENT_SLOPE = 1.6
"""dc_M/dθ of a flat plate that turns about its middle (EN 1991-1-4 E.4.3)."""

_SIDES = {"SHS": 4, "CHS": 0, "OCT": 8}
_NUMBER = r"(\d+(?:\.\d+)?)"
_NAME = re.compile(rf"(SHS|CHS|OCT){_NUMBER}(?:X{_NUMBER})?X{_NUMBER}(?:R{_NUMBER})?")
_OCTAGON_SIDE = math.tan(math.pi / 8)


@dataclass(frozen=True)
class Tube:
    """`size` is the outer diameter, or the size across flats. A round tube has 0 `sides`.

    `flat` is the width of a side that can buckle, and `W` is to the farthest point, on a square's own axes.
    """

    name: str
    sides: int
    size: float
    t: float
    flat: float
    A: float
    I: float  # noqa: E741
    W: float
    It: float
    Wt: float

    def local_buckling(self, f_y: ArrayLike) -> Floats:
        """ρ of a side in uniform compression, k = 4 (EN 1993-1-5 §4.4); 1 for a round tube."""
        slenderness = self.flat / self.t / (56.8 * self._epsilon(f_y))
        return np.minimum((np.maximum(slenderness, 0.5) - 0.22) / np.maximum(slenderness, 0.5) ** 2, 1.0)

    def bending(self, f_y: ArrayLike, gamma_M0: ArrayLike = 1.05) -> Floats:
        """M_Rd = ρ W f_y/γ_M0, kNm."""
        return self.local_buckling(f_y) * self.W * _design_strength(f_y, gamma_M0) / 1e6

    def torsion(self, f_y: ArrayLike, gamma_M0: ArrayLike = 1.05) -> Floats:
        """T_Rd = W_t f_y/(√3 γ_M0), kNm."""
        self._epsilon(f_y)
        return self.Wt * _design_strength(f_y, gamma_M0) / math.sqrt(3) / 1e6

    def twist(self, torque: ArrayLike, wing: ArrayLike) -> Floats:
        """m L²/(2 G I_t) at the tip of a wing under a uniform torque in kNm/m, degrees."""
        return np.degrees(np.abs(within("torque", torque)) * 1e3 * _wing(wing) ** 2 / (2 * self._rigidity))

    def frequency(self, wing: ArrayLike, chord: ArrayLike, mass: ArrayLike) -> Floats:
        """√(G I_t/J)/(4 L) of a wing on a rigid drive, with J = μ B³/12 for μ kg/m² of panels, Hz."""
        inertia = positive("mass", mass, 500, "kg/m²") * _chord(chord) ** 3 / 12
        return np.sqrt(self._rigidity / inertia) / (4 * _wing(wing))

    def divergence(self, wing: ArrayLike, chord: ArrayLike, density: ArrayLike = 1.25) -> Floats:
        """v_div = π √(2 G I_t/(ρ c′))/(2 L B) of a flat wing, m/s (EN 1991-1-4 E.4)."""
        air = within("density", density, 0.5, 2, "kg/m³") * MOMENT_SLOPE
        return np.pi * np.sqrt(2 * self._rigidity / air) / (2 * _wing(wing) * _chord(chord))

    @property
    def _rigidity(self) -> float:
        """G I_t, N m²."""
        return G * self.It / 1e6

    def _epsilon(self, f_y: ArrayLike) -> Floats:
        """ε, refused where the wall is so thin that it buckles in shear, or as a shell."""
        epsilon = np.sqrt(235 / within("f_y", f_y, 100, 1000, "MPa"))
        ratio, limit = (self.flat / self.t, 72 * epsilon) if self.sides else (self.size / self.t, 90 * epsilon**2)
        if np.any(ratio > limit):
            raise RangeError(
                "{name} is too thin: {symbol} = {ratio:.1f} is over {rule} = {limit:.1f}. "
                "Choose a thicker wall, or enter the supplier's M_Rd and T_Rd",
                name=self.name,
                symbol="c/t" if self.sides else "D/t",
                ratio=ratio,
                rule="72 ε" if self.sides else "90 ε²",
                limit=first(limit, ratio > limit),
            )
        return epsilon


@lru_cache(maxsize=256)
def tube(name: str, loss: float = 0.0) -> Tube:
    """The tube that `name` spells, such as SHS120x3, CHS139.7x4 or OCT140x3, less `loss` from each face."""
    spelt = re.sub(r"\s", "", name).upper().replace("×", "X").replace("*", "X").replace(",", ".")
    match = _NAME.fullmatch(spelt)
    if not match:
        raise InputError("{name!r} is not a tube: write it as SHS120x3, CHS139.7x4 or OCT140x3", name=name)
    shape, size, t = match[1], float(match[2]), float(match[4])
    if match[3] and (shape != "SHS" or float(match[3]) != size):
        raise InputError("{name!r} has two sizes: a tube must be square, round or octagonal", name=name)
    if match[5] and shape != "SHS":
        raise InputError("{name!r} has a corner radius, which only a square tube takes", name=name)
    within(f"{name}: D", size, 20, 1000, "mm")
    within(f"{name}: t", t, 0.5, size / 6, "mm")
    if within("loss", loss, 0, unit="mm") >= t / 2:
        raise RangeError("A loss of {loss:g} mm from each face leaves nothing of {name}", loss=loss, name=name)
    left, wall = size - 2 * loss, t - 2 * loss
    if shape == "SHS":
        inner = float(within(f"{name}: r", float(match[5]), 0, size / 2 - t, "mm")) if match[5] else _inner_radius(t)
        values = _square(left, wall, max(inner + t - loss, 0), inner + loss, size - t - 2 * min(inner, t))
    else:
        values = _round(left, wall) if shape == "CHS" else _octagon(left, wall)
    return Tube(name, _SIDES[shape], left, wall, *values)


def _inner_radius(t: float) -> float:
    """EN 10219-2 Annex B."""
    return t * (1 if t <= 6 else 1.5 if t <= 10 else 2)


def _square(size: float, t: float, outer: float, inner: float, flat: float) -> tuple[float, ...]:
    """EN 10219-2 Annex B."""

    def solid(side: float, radius: float) -> tuple[float, float]:
        corner = (1 - math.pi / 4) * radius**2
        arm = side / 2 - (10 - 3 * math.pi) / (12 - 3 * math.pi) * radius
        own = (1 / 3 - math.pi / 16 - 1 / (3 * (12 - 3 * math.pi))) * radius**4
        return side**2 - 4 * corner, side**4 / 12 - 4 * (own + corner * arm**2)

    (whole_area, whole_inertia), (hole_area, hole_inertia) = solid(size, outer), solid(size - 2 * t, inner)
    middle, inertia = (outer + inner) / 2, whole_inertia - hole_inertia
    length = 4 * (size - t) - 2 * middle * (4 - math.pi)
    enclosed = (size - t) ** 2 - middle**2 * (4 - math.pi)
    k = 2 * enclosed * t / length
    torsion = length * t**3 / 3 + 2 * k * enclosed
    return flat, whole_area - hole_area, inertia, 2 * inertia / size, torsion, torsion / (t + k / t)


def _round(size: float, t: float) -> tuple[float, ...]:
    inertia = math.pi * (size**4 - (size - 2 * t) ** 4) / 64
    return 0.0, math.pi * (size - t) * t, inertia, 2 * inertia / size, 2 * inertia, 4 * inertia / size


def _octagon(size: float, t: float) -> tuple[float, ...]:
    flat = _OCTAGON_SIDE * (size - t)
    enclosed = 2 * _OCTAGON_SIDE * (size - t) ** 2
    inertia = (4 * math.sqrt(2) - 5) / 12 * (size**4 - (size - 2 * t) ** 4)
    to_corner = size / 2 / math.cos(math.pi / 8)
    return flat, 8 * flat * t, inertia, inertia / to_corner, enclosed**2 * t / (2 * flat), 2 * enclosed * t


def _design_strength(f_y: ArrayLike, gamma_M0: ArrayLike) -> Floats:
    return np.asarray(f_y, dtype=np.float64) / within("gamma_M0", gamma_M0, 1, 2)


def _wing(wing: ArrayLike) -> Floats:
    return positive("wing", wing, 200, "m")


def _chord(chord: ArrayLike) -> Floats:
    return positive("chord", chord, 20, "m")
