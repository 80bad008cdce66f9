"""Effective sections of a cold-formed C, U or Ω: local and distortional buckling (EN 1993-1-3 §5.5).

Everything lies on the centre line, with the web at y = 0 and the flanges toward +y. Lengths are in mm. A piece of
steel is the vector of its A, ∫y, ∫z, ∫y² and ∫z², so that pieces add and subtract.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.engineering.steel import plates
from xlcalc.engineering.steel.material import E
from xlcalc.engineering.steel.shape import Effective, Point, arc

_MOST_PASSES = 50


class Stiffener(NamedTuple):
    """A lip with its corner and the flange's effective part beside it."""

    steel: Floats
    I_s: float
    b_1: float
    K: float
    chi_d: float


class Reduced(NamedTuple):
    steel: Floats
    chi_d: float


@dataclass(frozen=True)
class CentreLine:
    """`flanges` are the upper and the lower one. `lip` is 0 for none; it turns outward on an Ω. `radius` is r_m."""

    web: float
    flanges: tuple[float, float]
    lip: float
    outward: bool
    radius: float
    t: float

    def points(self) -> list[Point]:
        """The line from the lower free edge to the upper one."""
        lower = [(y, -z) for y, z in self._half(self.flanges[1])]
        return lower[::-1] + self._half(self.flanges[0])

    def effective(self, fy: float) -> Effective:
        compressed, about_y = self.in_compression(fy), self.bent_about_y(fy)
        about_z = self.with_edges_compressed(fy), self.with_web_compressed(fy)
        return Effective(
            float(compressed.steel[0]),
            min(self.moduli(about_y.steel, "y")),
            min(min(self.moduli(each.steel, "z")) for each in about_z),
            abs(_centre(compressed.steel)[0] - _centre(self._gross())[0]),
            min(each.chi_d for each in (compressed, about_y, *about_z)),
        )

    def moduli(self, steel: Floats, axis: str) -> tuple[float, float]:
        """W to the gross line's farthest point on the positive side, and on the negative one."""
        index = int(axis == "y")
        centre, places = _centre(steel)[index], [point[index] for point in self.points()]
        inertia = float(steel[3 + index] - steel[0] * centre**2)
        return inertia / (max(places) - centre), inertia / (centre - min(places))

    def in_compression(self, fy: float) -> Reduced:
        flange = self._flange_loss(fy, 1.0, both=True)
        return Reduced(self._gross() - self._web_loss(fy, 1.0) - _with_mirror(flange.steel), flange.chi_d)

    def bent_about_y(self, fy: float) -> Reduced:
        """The upper flange is compressed. It is reduced first, and the web's ψ follows from that, once."""
        flange = self._flange_loss(fy, 1.0, both=False)
        steel = self._gross() - flange.steel
        edge, neutral = self.web / 2 - self._gap, _centre(steel)[1]
        return Reduced(steel - self._web_loss(fy, (-edge - neutral) / (edge - neutral)), flange.chi_d)

    def with_edges_compressed(self, fy: float) -> Reduced:
        steel = self._gross()
        root, end = self._flange_edges(steel)
        flange = self._flange_loss(fy, root / end, both=True)
        return Reduced(steel - _with_mirror(flange.steel), flange.chi_d)

    def with_web_compressed(self, fy: float) -> Reduced:
        steel = self._gross() - self._web_loss(fy, 1.0)
        root, end = self._flange_edges(steel)
        if root >= 0:
            return Reduced(steel, 1.0)
        if self.lip:
            start, stop = plates.internal_widths(self._flat, self.t, fy, end / root)
        else:
            start, stop = plates.outstand_widths(self._flat, self.t, fy, end / root, tip=False)
        return Reduced(steel - _with_mirror(self._flange_strip(start, stop)), 1.0)

    def stiffener(self, fy: float, stress: float, psi: float, *, both: bool) -> Stiffener:
        """The upper stiffener, with its widths at `stress`. `both`: the other lip is compressed too."""
        flat, lip = self._flat, self.lip - self._gap
        beside = plates.internal_widths(flat, self.t, stress, psi)[0]
        k = 0.5 + 0.83 * max(lip / flat - 0.35, 0) ** (2 / 3)
        flange = self._flange_strip(flat - beside, flat)
        reach = max(self._gap + lip * plates.outstand_share(lip, self.t, stress, k), self.radius)
        steel = flange + self._steel(self._edge(self.flanges[0], reach))
        b_1, z = _centre(steel)
        I_s = float(steel[4] - steel[0] * z**2 + flange[0] * self.t**2 / 12)
        K = E * self.t**3 / (3.64 * b_1**2 * (self.web + b_1 + 0.5 * both * self.web))
        slender = math.sqrt(fy * steel[0] / (2 * math.sqrt(K * E * I_s)))
        chi_d = 1.0 if slender <= 0.65 else 1.47 - 0.723 * slender if slender < 1.38 else 0.66 / slender
        return Stiffener(steel, I_s, b_1, K, min(chi_d, 1.0))

    def _flange_loss(self, fy: float, psi: float, *, both: bool) -> Reduced:
        """What the upper flange and its lip lose, with the outer edge the more compressed."""
        flat = self._flat
        if not self.lip:
            return Reduced(self._flange_strip(*plates.outstand_widths(flat, self.t, fy, psi)), 1.0)
        stiffener = self.stiffener(fy, fy, psi, both=both)
        for _ in range(_MOST_PASSES):
            last, stiffener = stiffener, self.stiffener(fy, fy * stiffener.chi_d, psi, both=both)
            if abs(stiffener.chi_d - last.chi_d) < 1e-6:
                break
        # The part beside the web keeps its width at the yield stress.
        kept = flat - plates.internal_widths(flat, self.t, fy, psi)[1]
        whole = self._flange_strip(kept, flat) + self._steel(self._edge(self.flanges[0], self.lip))
        return Reduced(whole - stiffener.chi_d * stiffener.steel, stiffener.chi_d)

    def _web_loss(self, fy: float, psi: float) -> Floats:
        edge, straight = self.web / 2 - self._gap, self.web / 2 - self.radius
        strip = plates.internal_widths(2 * edge, self.t, fy, psi)
        return self._steel([(0.0, min(max(edge - each, -straight), straight)) for each in strip])

    def _flange_strip(self, start: float, end: float) -> Floats:
        """The straight steel between two places on the upper flange's notional width, counted from the web."""
        last = self.flanges[0] - (self.radius if self.lip else 0)
        return self._steel([(min(max(self._gap + each, self.radius), last), self.web / 2) for each in (start, end)])

    def _flange_edges(self, steel: Floats) -> tuple[float, float]:
        """The two ends of the flange's notional width, from the centroid of `steel`."""
        root = self._gap - _centre(steel)[0]
        return root, root + self._flat

    @property
    def _gap(self) -> float:
        """From a corner's point to where the notional flat width b_p starts."""
        return self.radius * (1 - math.sqrt(0.5))

    @property
    def _flat(self) -> float:
        return self.flanges[0] - self._gap * (2 if self.lip else 1)

    def _half(self, flange: float) -> list[Point]:
        corner = arc((self.radius, self.web / 2 - self.radius), self.radius, 180, 90)
        return corner + (self._edge(flange, self.lip) if self.lip else [(flange, self.web / 2)])

    def _edge(self, flange: float, reach: float) -> list[Point]:
        """The outer corner, and `reach` of the lip."""
        way = 1 if self.outward else -1
        corner = arc((flange - self.radius, self.web / 2 + way * self.radius), self.radius, -way * 90, 0)
        return [*corner, (flange, self.web / 2 + way * reach)]

    def _gross(self) -> Floats:
        return self._steel(self.points())

    def _steel(self, line: list[Point]) -> Floats:
        area = first_y = first_z = second_y = second_z = 0.0
        for (y0, z0), (y1, z1) in pairwise(line):
            piece = self.t * math.hypot(y1 - y0, z1 - z0)
            area += piece
            first_y += piece * (y0 + y1) / 2
            first_z += piece * (z0 + z1) / 2
            second_y += piece * (y0 * y0 + y0 * y1 + y1 * y1) / 3
            second_z += piece * (z0 * z0 + z0 * z1 + z1 * z1) / 3
        return np.array([area, first_y, first_z, second_y, second_z])


def _centre(steel: Floats) -> Point:
    return float(steel[1] / steel[0]), float(steel[2] / steel[0])


def _with_mirror(steel: Floats) -> Floats:
    return steel * np.array([2, 2, 0, 2, 2])
