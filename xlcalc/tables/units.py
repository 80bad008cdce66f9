"""The units that a user's file may state, and their conversion to ours."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.ranges import Floats

_G = 9.80665


class Unit(NamedTuple):
    """A kind of quantity, and how many of this unit make the kind's first."""

    kind: str
    per_first: float


def _spelled(*sizes: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, words in sizes for word in words.split()}


_LENGTHS = _spelled((1, "m"), (10, "dm"), (100, "cm"), (1000, "mm"), (1 / 0.3048, "ft"), (1 / 0.0254, "in"))
# On site a load is read in kg or t, which weigh.
_FORCES = _spelled(
    (1, "kn"),
    (100, "dan"),
    (1000, "n"),
    (0.001, "mn"),
    (1000 / _G, "kg kgf"),
    (1 / _G, "t tf tonn tonne tonnes tonnellate"),
    (1 / 4.4482216, "kip kips"),
    (1000 / 4.4482216, "lbf"),
)
_POWERS = {2: ("2", "^2", "²", "q"), 3: ("3", "^3", "³", "c"), 4: ("4", "^4", "⁴"), 6: ("6", "^6", "⁶")}
_RAISED = {word: Unit("length", size) for word, size in _LENGTHS.items()} | {
    f"{word}{mark}": Unit(f"length^{power}", _LENGTHS[word] ** power)
    for word in ("m", "dm", "cm", "mm")
    for power, marks in _POWERS.items()
    for mark in marks
}
_UNITS = {
    **{
        f"{force}{mark}{length}": Unit("moment", size * _LENGTHS[length])
        for force, size in _FORCES.items()
        for length in ("m", "cm", "mm", "ft")
        for mark in ("", "·", "*", ".", "-")
    },
    **{
        f"{force}/{under}": Unit(f"force/{unit.kind}", size / unit.per_first)
        for force, size in _FORCES.items()
        for under, unit in _RAISED.items()
    },
    **_RAISED,
    **{word: Unit("force", size) for word, size in _FORCES.items()},
    **{
        word: Unit(kind, size)
        for kind, sizes in {
            "length": _spelled(
                (1, "mt metri metro metres meters metre meter"),
                (100, "centimetri centimetres centimeters"),
                (1000, "millimetri millimetres millimeters"),
                (100_000, "mm/100 1/100mm"),
                (0.001, "km"),
                (1 / 0.3048, "feet foot piedi"),
                (3937 / 1200, "usft ftus"),
                (1 / 0.0254, "inch inches pollici"),
            ),
            "angle": _spelled((1, "° º deg degree degrees gradi"), (np.pi / 180, "rad")),
            "time": _spelled((1, "s sec secondi seconds")),
            "years": _spelled((1, "anni years yr")),
            "acceleration": _spelled((1, "g"), (10, "g/10"), (9.81, "m/s2 m/s² m/s^2")),
            "speed": _spelled((1, "m/s"), (3.6, "km/h")),
            "force/length^2": _spelled((1, "kpa"), (1000, "pa"), (0.001, "mpa"), (1e-6, "gpa"), (0.01, "bar")),
            "force/length^3": _spelled((1 / _G, "g/cm3 g/cm³ g/cmc")),
            "none": _spelled((1, "- – adim n. n° nº nr no num # pz"), (100, "% pct percent percento")),
        }.items()
        for word, size in sizes.items()
    },
}
BRACKETED = re.compile(r"[\[({]([^\])}]*)[\])}]")
_MEASURE = re.compile(r"([-+−]?[\d.,]*\d)\s*(\D.{0,11})")


def unit_of(text: str) -> Unit | None:
    word = "".join(text.lower().split()).strip("[]()")
    word = word.removeprefix("in") if " " in text.strip() else word
    return _UNITS.get(word) or _UNITS.get(word.strip("."))  # `n.` counts things, and `N` is a force


def is_unit(text: str) -> bool:
    return unit_of(text) is not None


def may_be_unit(text: str) -> bool:
    """Also one that we do not know, such as `psi`, but not a remark such as `UTM` or `measured`."""
    return is_unit(text) or bool(re.fullmatch(r"[a-zµ][a-zA-Z]{0,3}|\w{1,4}/\w{1,4}", text))


def is_imperial(text: str) -> bool:
    unit = unit_of(text)
    return unit is not None and unit.kind == "length" and np.log10(unit.per_first) % 1 != 0


def split_measure(text: str) -> tuple[str, str]:
    """`300 kg` as its number and its unit. Any other text comes back whole, with no unit."""
    found = _MEASURE.fullmatch(text.strip())
    return (found[1], found[2]) if found and is_unit(found[2]) else (text, "")


class Conversion(NamedTuple):
    """From a file's numbers to ours. A `gradient` in per cent becomes an angle."""

    divisor: float = 1.0
    gradient: bool = False

    def __call__(self, values: ArrayLike) -> Floats:
        divided: Floats = np.asarray(values, dtype=float) / self.divisor
        return np.degrees(np.arctan(divided)).round(9) if self.gradient else divided

    def range_before(self, within: tuple[float, float] | None) -> tuple[float, float] | None:
        return None if self.gradient or not within else (within[0] * self.divisor, within[1] * self.divisor)


def conversion(stated: Iterable[str], wanted: str) -> Conversion | None:
    """None if what is `stated` is no unit of that quantity, or two different ones. With none, it is as `wanted`."""
    words = [word for word in stated if word]
    if all(word.lower() == wanted.lower() for word in words):
        return Conversion()
    (unit, *others), ours = {unit_of(word) for word in words}, unit_of(wanted or "-")
    if others or not (unit and ours):
        return None
    if (unit, ours) == (_UNITS["%"], _UNITS["°"]):
        return Conversion(100, gradient=True)
    return Conversion(unit.per_first / ours.per_first) if unit.kind == ours.kind else None
