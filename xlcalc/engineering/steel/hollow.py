"""A square, round or octagonal tube as a post. It is cold-formed, and is taken as elastic. Lengths are in mm."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.ranges import within
from xlcalc.engineering.steel.material import yield_strength
from xlcalc.engineering.steel.shape import Classes, Effective, Polygon, Shape, arc
from xlcalc.engineering.steel.tube import Tube, tube


@dataclass(frozen=True)
class Hollow(Shape):
    name: str
    h: float
    b: float
    loss: float = 0.0

    def with_corrosion(self, loss: float) -> "Hollow":
        return hollow(self.name, self.loss + loss)

    def effective(self, grade: str) -> Effective:
        share = float(self._tube.local_buckling(yield_strength(grade)))
        return Effective(share * self.A, share * self.Wel_y, share * self.Wel_y)

    def section_class(self, grade: str, N: ArrayLike = 0.0) -> Classes:
        return np.full(np.shape(within("N", N)), 4 if self.effective(grade).A < self.A else 3)

    def shear_force(self, grade: str, axis: str) -> float:
        return self.Av * yield_strength(grade) / math.sqrt(3) / 1e3

    def curve(self, mode: str) -> str:
        return "d" if mode == "LT" else "c"

    @property
    def kind(self) -> str:
        return "hollow"

    @property
    def t(self) -> float:
        return self._tube.t

    @property
    def A(self) -> float:
        return self._tube.A

    @property
    def Av(self) -> float:
        return self.A / 2

    @property
    def Iy(self) -> float:
        return self._tube.I

    Iz = Iy

    @property
    def It(self) -> float:
        return self._tube.It

    @property
    def Iw(self) -> float:
        return 0.0

    @property
    def Wel_y(self) -> float:
        return self._tube.W

    Wel_z = Wel_y

    @property
    def perimeter(self) -> float:
        """The outside alone."""
        return sum(map(math.dist, self.outline, (*self.outline[1:], self.outline[0])))

    box_perimeter = box_steel = perimeter

    @property
    def box_soil(self) -> float:
        return 0.0

    @property
    def box_area(self) -> float:
        y, z = np.array(self.outline).T
        return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2

    @property
    def outline(self) -> Polygon:
        return self._face(self.h / 2, 2 * self.t)

    @property
    def holes(self) -> tuple[Polygon, ...]:
        return (self._face(self.h / 2 - self.t, self.t),)

    def _face(self, half: float, radius: float) -> Polygon:
        if self._tube.sides == 4:
            middles = ((1, 1), (-1, 1), (-1, -1), (1, -1))
            return tuple(
                point
                for turn, (y, z) in enumerate(middles)
                for point in arc((y * (half - radius), z * (half - radius)), radius, 90 * turn, 90 * turn + 90)
            )
        if self._tube.sides == 8:
            return tuple(arc((0, 0), half / math.cos(math.pi / 8), 22.5, 337.5, 7))
        return tuple(arc((0, 0), half, 0, 356, 89))

    @property
    def _tube(self) -> Tube:
        return tube(self.name, self.loss)


def hollow(name: str, loss: float = 0.0) -> Hollow:
    size = tube(name, loss).size
    return Hollow(name, size, size, loss)
