"""A thin open section of any shape that is symmetric about y, by its supplier's properties. Lengths are in mm.

Its name carries them, so it goes wherever a name does: `Sigma 200 (h=200; b=65; t=3; A=1150; ...)`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.numerals import parse_number
from xlcalc.core.options import fold
from xlcalc.core.ranges import within
from xlcalc.engineering.steel import plates
from xlcalc.engineering.steel.material import yield_strength
from xlcalc.engineering.steel.shape import Classes, Effective, Polygon, Shape

REQUIRED = ("h", "b", "t", "A", "Iy", "Iz", "It", "Iw", "y_0", "A_eff", "W_y", "W_z", "e_N", "fy")
"""The box, the core's thickness, the gross properties, then the effective ones and the f_y that they hold for."""
PROPERTIES = (*REQUIRED, "perimeter", "y_j", "k_w")
LARGE = ("A", "Iy", "Iz", "It", "Iw", "A_eff", "W_y", "W_z", "perimeter")
"""Those that can run to thousands, so that 1.500 reads two ways."""

_NAMED = re.compile(r"\s*(.*?)\s*\(([^()]*=[^()]*)\)\s*")
_BY_SPELLING = {fold(key): key for key in PROPERTIES}
# Without the supplier's figures, these lie on the safe side of the C, U and Ω that posts are made of.
_USUAL_TWIST, _WAGNER_SHARE = 3.0, 0.6


@dataclass(frozen=True)
class Supplied(Shape):
    """`left` is the share of the thickness that corrosion has left."""

    name: str
    h: float
    b: float
    title: str
    values: tuple[tuple[str, float], ...]
    left: float = 1.0

    def with_corrosion(self, loss: float) -> "Supplied":
        if within("loss", loss, 0, unit="mm") >= self.t / 2:
            raise RangeError(
                "loss = {loss:g} mm must be below {most:g} mm, or no web is left of {name}",
                loss=loss,
                most=self.t / 2,
                name=self.title,
            )
        return replace(self, left=self.left - 2 * loss / self._given["t"])

    def effective(self, grade: str) -> Effective:
        """A thinner wall also buckles sooner, so these fall with the square of the thickness."""
        given = self._given
        if yield_strength(grade) > given["fy"]:
            raise RangeError(
                "the effective properties of {name} hold up to f_y = {most:g} MPa, and the steel has {fy:g} MPa",
                name=self.title,
                most=given["fy"],
                fy=yield_strength(grade),
            )
        share = self.left**2
        return Effective(given["A_eff"] * share, given["W_y"] * share, given["W_z"] * share, abs(given["e_N"]))

    def section_class(self, grade: str, N: ArrayLike = 0.0) -> Classes:
        return np.full(np.shape(within("N", N)), 4)

    def shear_force(self, grade: str, axis: str) -> float:
        """The shape is not known, so one flat wall takes the shear either way."""
        side = (self.h if axis == "y" else self.b) - self._given["t"]
        side = min(side, self.A / self.t / 2)
        return side * self.t * plates.shear_strength(side, self.t, yield_strength(grade)) / 1e3

    def curve(self, mode: str) -> str:
        return "b" if mode == "LT" else "c"

    @property
    def kind(self) -> str:
        return "supplier"

    @property
    def label(self) -> str:
        return self.title

    @property
    def t(self) -> float:
        return self._given["t"] * self.left

    @property
    def A(self) -> float:
        return self._given["A"] * self.left

    @property
    def Av(self) -> float:
        return min((self.h - self._given["t"]) * self.t, self.A / 2)

    @property
    def Iy(self) -> float:
        return self._given["Iy"] * self.left

    @property
    def Iz(self) -> float:
        return self._given["Iz"] * self.left

    @property
    def It(self) -> float:
        return self._given["It"] * self.left**3

    @property
    def Iw(self) -> float:
        return self._given["Iw"] * self.left

    @property
    def Wel_z(self) -> float:
        raise InputError("{name} has no {property}", name=self.title, property="Wel_z")

    @property
    def y_0(self) -> float:
        return abs(self._given["y_0"])

    @property
    def y_j(self) -> float:
        return abs(self._given.get("y_j", self.y_0 and self.y_0 + _WAGNER_SHARE * max(self.h, self.b)))

    @property
    def k_w(self) -> float:
        return self._given.get("k_w", _USUAL_TWIST if self.y_0 else 1.0)

    @property
    def perimeter(self) -> float:
        return self._given.get("perimeter", 2 * (self.A / self.t + self.t))

    @property
    def outline(self) -> Polygon:
        """Its box, since the shape is not known."""
        y, z = self.b / 2, self.h / 2
        return (-y, -z), (y, -z), (y, z), (-y, z)

    @property
    def _given(self) -> dict[str, float]:
        return dict(self.values)


def described(label: str, properties: Mapping[str, float]) -> str:
    """The name that carries these properties."""
    return _checked(label, {_key(label, key): value for key, value in properties.items()}).name


def parse(text: str) -> Supplied | None:
    """The section that `text` describes, or None if it is no such description."""
    match = _NAMED.fullmatch(text)
    if not match:
        return None
    label, given = match[1], dict[str, float]()
    for entry in filter(str.strip, match[2].split(";")):
        word, __, number = entry.partition("=")
        key = _key(label, word)
        if key in given:
            raise InputError("{name} gives {property} twice", name=label, property=key)
        try:
            given[key] = parse_number(number.strip(), thousands=key in LARGE)
        except InputError as error:
            raise InputError("{name}: {property} = {problem}", name=label, property=key, problem=error) from None
    return _checked(label, given)


def _written(value: float) -> str:
    """Three decimals could be taken for a group of thousands, so they get a fourth."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{value:.12g}")


def _key(label: str, word: str) -> str:
    if fold(word) not in _BY_SPELLING:
        raise InputError(
            "{name} gives {word!r}, and its properties are {known}",
            name=label,
            word=word.strip(),
            known=", ".join(PROPERTIES),
        )
    return _BY_SPELLING[fold(word)]


def _checked(label: str, given: Mapping[str, float]) -> Supplied:
    """Each property is held to what its box allows, which catches one in cm."""
    label = " ".join(label.split())
    if not label:
        raise InputError("a supplier's section needs a name before its properties")
    if missing := [key for key in REQUIRED if key not in given]:
        raise InputError("{name} lacks {properties}", name=label, properties=", ".join(missing))
    h, b, t, A, Iy, Iz = (given[key] for key in REQUIRED[:6])
    size = max(h, b)
    ranges = (
        ("h", 20, 1000, "mm"),
        ("b", 20, 1000, "mm"),
        ("t", 0.45, 15, "mm"),
        ("A", 0.8 * size * t, 4 * (h + b) * t, "mm²"),
        ("Iy", A * h**2 / 50, A * h**2 / 4, "mm⁴"),
        ("Iz", A * b**2 / 50, A * b**2 / 4, "mm⁴"),
        ("It", A * t**2 / 6, A * t**2, "mm⁴"),
        ("Iw", 0, A * (h * b) ** 2, "mm⁶"),
        ("y_0", -2 * size, 2 * size, "mm"),
        ("A_eff", A / 10, A, "mm²"),
        ("W_y", Iy / (5 * h or 1), 2.1 * Iy / (h - t or 1), "mm³"),
        ("W_z", Iz / (10 * b or 1), 2.1 * Iz / (b - t or 1), "mm³"),
        ("e_N", -b / 2, b / 2, "mm"),
        ("fy", 200, 700, "MPa"),
        ("perimeter", 2 * size, 2.2 * (A / (t or 1) + t), "mm"),
        ("y_j", -10 * size, 10 * size, "mm"),
        ("k_w", 1, 10, ""),
    )
    for key, least, most, unit in ranges:
        if key in given and not least <= given[key] <= most:
            raise RangeError(
                "{name} has {property} = {value:.6g}, where its sizes allow {least:.4g} to {most:.4g} {unit}: "
                "check the unit",
                name=label,
                property=key,
                value=given[key],
                least=least,
                most=most,
                unit=unit,
            )
    values = tuple((key, float(given[key])) for key in PROPERTIES if key in given)
    return Supplied(f"{label} ({'; '.join(f'{key}={_written(value)}' for key, value in values)})", h, b, label, values)
