"""The outline of a C or Ω with square corners, as a preliminary design takes it; `channel` has the real one."""

from dataclasses import dataclass

import numpy as np

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import positive, whole, within
from xlcalc.core.texts import _
from xlcalc.engineering.steel.plates import BENT_LIMITS, COMPRESSED_LIMITS, OUTSTAND_LIMITS, plate_class

SHAPE = Options("shape", {"C": (), "omega": ("omega", "Ω", "hat")})
PROPERTY = Options(
    "cold-formed property",
    {"A": (), "perimeter": ("perimetro",), "Iy": (), "Iz": (), "Wel_y": (), "depth": ("altezza",)},
)


@dataclass(frozen=True)
class ColdFormed:
    """A web `h` and two flanges `b`, by their outer sizes, with lips that turn in (C) or out (Ω)."""

    shape: str
    h: float
    b: float
    lip: float
    t: float

    def __post_init__(self) -> None:
        within("t", self.t, 0.45, 15, "mm", "EN 1993-1-3 §3.2.4")
        within("h", self.h, 4 * self.t, 1000, "mm")
        within("b", self.b, 3 * self.t, 1000, "mm")
        if within("lip", self.lip, 0, self.h / 2 if self._inward else self.h, "mm") > 0:
            within("lip", self.lip, self.t, unit="mm", why=_("or 0 for no lip"))

    @property
    def A(self) -> float:
        return float(self._plates[0].sum())

    @property
    def perimeter(self) -> float:
        return 2 * (self.A / self.t + self.t)

    @property
    def depth(self) -> float:
        return self.h + (0 if self._inward else 2 * self._free_lip)

    @property
    def Iy(self) -> float:
        area, __, height, __, z = self._plates
        return float(area @ (height**2 / 12 + z**2))

    @property
    def Iz(self) -> float:
        area, width, __, y, __ = self._plates
        return float(area @ (width**2 / 12 + (y - area @ y / self.A) ** 2))

    @property
    def Wel_y(self) -> float:
        return 2 * self.Iy / self.depth

    def section_class(self, grade: str) -> int:
        """Class in bending, at best 3: a cold-formed section is not trusted with a plastic hinge.

        A lip under a fifth of the flange does not hold its edge (EN 1993-1-3 §5.2).
        """
        held = self.lip >= 0.2 * self.b
        plates = (
            (self.h - 2 * self.t, BENT_LIMITS),
            (self.b - 2 * self.t, COMPRESSED_LIMITS) if held else (self.b - self.t, OUTSTAND_LIMITS),
            (self._free_lip, OUTSTAND_LIMITS),
        )
        return max(3, *(int(plate_class(width / self.t, limits, grade)) for width, limits in plates))

    @property
    def _inward(self) -> bool:
        return SHAPE.pick(self.shape, "shape") == "C"

    @property
    def _free_lip(self) -> float:
        return max(self.lip - self.t, 0.0)

    @property
    def _plates(self) -> np.ndarray:
        """Area, width, height and centre (y, z) of the web, the pair of flanges and the pair of lips."""
        h, b, t, lip = self.h, self.b, self.t, self._free_lip
        lip_z = h / 2 - t - lip / 2 if self._inward else h / 2 + lip / 2
        web = (t * (h - 2 * t), t, h - 2 * t, t / 2, 0)
        return np.transpose([web, (2 * b * t, b, t, b / 2, (h - t) / 2), (2 * t * lip, t, lip, b - t / 2, lip_z)])


def resisting_modulus(section_class: float, W: float | None, W_eff: float | None) -> float:
    """`W` up to class 3. Class 4 takes its supplier's `W_eff`, and is refused without one (EN 1993-1-3 §5.5)."""
    if whole("section_class", section_class, 1, 4) < 4:
        if W is None:
            raise InputError("W is empty, and a class {number:g} section needs it", number=section_class)
        return float(positive("W", W, unit="mm³"))
    if W_eff is None:
        raise RangeError(
            "W_eff is empty: a class 4 section buckles locally, and needs its supplier's effective modulus"
        )
    return float(positive("W_eff", W_eff, np.inf if W is None else W, "mm³", _("it cannot pass the gross modulus")))
