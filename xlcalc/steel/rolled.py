"""HEA, HEB and IPE sections, with properties from their nominal dimensions, fillets included. Lengths are in mm."""

import math
from dataclasses import dataclass, replace

from xlcalc.errors import RangeError
from xlcalc.options import Options
from xlcalc.ranges import within
from xlcalc.steel.material import DENSITY

# EN 10365: size, h, b, t_w, t_f, r.
_DIMENSIONS = {
    "HEA": "100 96 100 5 8 12; 120 114 120 5 8 12; 140 133 140 5.5 8.5 12; 160 152 160 6 9 15; 180 171 180 6 9.5 15; "
    "200 190 200 6.5 10 18; 220 210 220 7 11 18; 240 230 240 7.5 12 21; 260 250 260 7.5 12.5 24; 280 270 280 8 13 24; "
    "300 290 300 8.5 14 27; 320 310 300 9 15.5 27; 340 330 300 9.5 16.5 27; 360 350 300 10 17.5 27; "
    "400 390 300 11 19 27; 450 440 300 11.5 21 27; 500 490 300 12 23 27; 550 540 300 12.5 24 27; 600 590 300 13 25 27",
    "HEB": "100 100 100 6 10 12; 120 120 120 6.5 11 12; 140 140 140 7 12 12; 160 160 160 8 13 15; "
    "180 180 180 8.5 14 15; 200 200 200 9 15 18; 220 220 220 9.5 16 18; 240 240 240 10 17 21; 260 260 260 10 17.5 24; "
    "280 280 280 10.5 18 24; 300 300 300 11 19 27; 320 320 300 11.5 20.5 27; 340 340 300 12 21.5 27; "
    "360 360 300 12.5 22.5 27; 400 400 300 13.5 24 27; 450 450 300 14 26 27; 500 500 300 14.5 28 27; "
    "550 550 300 15 29 27; 600 600 300 15.5 30 27",
    "IPE": "80 80 46 3.8 5.2 5; 100 100 55 4.1 5.7 7; 120 120 64 4.4 6.3 7; 140 140 73 4.7 6.9 7; 160 160 82 5 7.4 9; "
    "180 180 91 5.3 8 9; 200 200 100 5.6 8.5 12; 220 220 110 5.9 9.2 12; 240 240 120 6.2 9.8 15; "
    "270 270 135 6.6 10.2 15; 300 300 150 7.1 10.7 15; 330 330 160 7.5 11.5 18; 360 360 170 8 12.7 18; "
    "400 400 180 8.6 13.5 21; 450 450 190 9.4 14.6 21; 500 500 200 10.2 16 21; 550 550 210 11.1 17.2 24; "
    "600 600 220 12 19 24",
}
# One fillet of unit radius: its area, its centroid from the corner, and its own second moment.
_FILLET_AREA = 1 - math.pi / 4
_FILLET_OFFSET = (10 - 3 * math.pi) / (12 - 3 * math.pi)
_FILLET_INERTIA = 1 - 5 * math.pi / 16 - _FILLET_AREA * _FILLET_OFFSET**2

# A spreadsheet would turn a bare "true" from the drop-down into a logical value.
AREAS = Options("kind of areas", {"true": ("reali", "real"), "nominal": ("nominali",)}, {"true": "true section"})
PROPERTY = Options(
    "section property",
    {
        **dict.fromkeys(("h", "b", "tw", "tf", "r", "A", "Av", "Iy", "Iz", "It", "Iw"), ()),
        **dict.fromkeys(("Wel_y", "Wel_z", "Wpl_y", "Wpl_z", "radius_y", "radius_z"), ()),
        "perimeter": ("perimetro",),
        "mass": ("massa",),
    },
)


@dataclass(frozen=True)
class Section:
    name: str
    h: float
    b: float
    tw: float
    tf: float
    r: float

    def with_corrosion(self, loss: float) -> "Section":
        """The section once `loss` has gone from every face."""
        if within("loss", loss, 0, unit="mm") >= self.tw / 2:
            raise RangeError(f"loss = {loss:g} mm must be below {self.tw / 2:g} mm, or no web is left of {self.name}")
        h, b, tw, tf = (size - 2 * loss for size in (self.h, self.b, self.tw, self.tf))
        return replace(self, h=h, b=b, tw=tw, tf=tf, r=self.r + loss)

    def shaft_perimeter(self, areas: str) -> float:
        """In m: the true outline, or the nominal 6 d of an HE (d its width) and 4 d of an IPE (d its depth)."""
        if AREAS.pick(areas, "areas") == "true":
            return self.perimeter / 1e3
        return (4 * self.h if self.name.startswith("IPE") else 6 * self.b) / 1e3

    def base_area(self, areas: str) -> float:
        """In m²: the steel alone, or the nominal plug, d² of an HE and d²/2 of an IPE."""
        if AREAS.pick(areas, "areas") == "true":
            return self.A / 1e6
        return (self.h**2 / 2 if self.name.startswith("IPE") else self.b**2) / 1e6

    @property
    def hw(self) -> float:
        return self.h - 2 * self.tf

    @property
    def A(self) -> float:
        return 2 * self.b * self.tf + self.hw * self.tw + self._fillets

    @property
    def Av(self) -> float:
        """Shear area along the web (NTC 2018 §4.2.4.1.2.4)."""
        return self.A - 2 * self.b * self.tf + (self.tw + 2 * self.r) * self.tf

    @property
    def Iy(self) -> float:
        plates = (self.b * self.h**3 - (self.b - self.tw) * self.hw**3) / 12
        return plates + 4 * _FILLET_INERTIA * self.r**4 + self._fillets * self._fillet_z**2

    @property
    def Iz(self) -> float:
        plates = (2 * self.tf * self.b**3 + self.hw * self.tw**3) / 12
        return plates + 4 * _FILLET_INERTIA * self.r**4 + self._fillets * self._fillet_y**2

    @property
    def It(self) -> float:
        """El Darwish and Johnston's torsion constant, as the producers' tables give it."""
        circle = ((self.r + self.tw / 2) ** 2 + (self.r + self.tf) ** 2 - self.r**2) / (2 * self.r + self.tf)
        junctions = 2 * self.tw / self.tf * (0.145 + 0.1 * self.r / self.tf) * circle**4
        return 2 / 3 * (self.b - 0.63 * self.tf) * self.tf**3 + self.hw * self.tw**3 / 3 + junctions

    @property
    def Iw(self) -> float:
        return self.tf * self.b**3 * (self.h - self.tf) ** 2 / 24

    @property
    def Wel_y(self) -> float:
        return 2 * self.Iy / self.h

    @property
    def Wel_z(self) -> float:
        return 2 * self.Iz / self.b

    @property
    def Wpl_y(self) -> float:
        return self.b * self.tf * (self.h - self.tf) + self.tw * self.hw**2 / 4 + self._fillets * self._fillet_z

    @property
    def Wpl_z(self) -> float:
        return self.tf * self.b**2 / 2 + self.hw * self.tw**2 / 4 + self._fillets * self._fillet_y

    @property
    def radius_y(self) -> float:
        return math.sqrt(self.Iy / self.A)

    @property
    def radius_z(self) -> float:
        return math.sqrt(self.Iz / self.A)

    @property
    def perimeter(self) -> float:
        return 4 * self.b + 2 * self.h - 2 * self.tw - (8 - 2 * math.pi) * self.r

    @property
    def mass(self) -> float:
        """kg/m."""
        return self.A * DENSITY / 1e6

    @property
    def _fillets(self) -> float:
        return 4 * _FILLET_AREA * self.r**2

    @property
    def _fillet_y(self) -> float:
        return self.tw / 2 + _FILLET_OFFSET * self.r

    @property
    def _fillet_z(self) -> float:
        return self.hw / 2 - _FILLET_OFFSET * self.r


SECTIONS = {
    series + size: Section(series + size, *map(float, dimensions))
    for series, rows in _DIMENSIONS.items()
    for size, *dimensions in map(str.split, rows.split(";"))
}
SECTION = Options("section", {n: (n, f"HE{n[3:]}{n[2]}") if n.startswith("HE") else (n,) for n in SECTIONS})


def section(name: str, loss: float = 0.0) -> Section:
    """The section that `name` spells, such as `HE 140 A`, less `loss` on every face."""
    return SECTIONS[SECTION.pick(name)].with_corrosion(loss)
