"""The sections and embedments to choose from."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.errors import InputError
from xlcalc.options import fold
from xlcalc.plant.actions import Indices
from xlcalc.ranges import Floats, within
from xlcalc.steel.rolled import SECTION, SECTIONS, Section
from xlcalc.templates.sheets.ground import EMBEDMENT
from xlcalc.templates.vocabulary import Bounds

SHALLOWEST, DEEPEST = 1.0, 8.0
"""The default range of embedments, m."""

_STEPS_PER_METRE = 10
_SERIES_LETTERS = 3


@dataclass(frozen=True)
class Candidates:
    """Sections from the lightest, embedments from the shallowest. A candidate is numbered through the embedments of
    each section in turn."""

    sections: Sequence[Section]
    embedments: Floats

    def number(self, section: int, steps: ArrayLike) -> Indices:
        return section * len(self.embedments) + np.asarray(steps)

    def split(self, number: int) -> tuple[int, int]:
        """The places of a candidate's section and embedment."""
        return divmod(int(number), len(self.embedments))

    def describe(self, number: int) -> tuple[Section, float]:
        section, step = self.split(number)
        return self.sections[section], float(self.embedments[step])

    def mass(self, numbers: ArrayLike, height: Floats | float) -> Floats:
        """Of a post from its tip to the axis, kg."""
        sections, steps = np.divmod(numbers, len(self.embedments))
        return self._per_metre[sections] * (height + self.embedments[steps])

    @cached_property
    def _per_metre(self) -> Floats:
        return np.array([section.mass for section in self.sections])


def sections_named(words: Sequence[str]) -> list[Section]:
    """Each word is a section, a series (`HEA`), a run (`HEA120-HEA200`), or a list of them. None means all."""
    items = [item.strip() for word in words for item in re.split("[,;]", word) if item.strip()]
    if words and not items:
        raise InputError("--sections is empty: name a section, a series such as HEA, or a run such as HEA120-HEA200")
    names = {name for item in items for name in _expand(item)} or set(SECTIONS)
    return sorted((SECTIONS[name] for name in names), key=lambda section: (section.mass, section.name))


def _expand(item: str) -> list[str]:
    names = list(SECTIONS)
    if series := [name for name in names if fold(name[:_SERIES_LETTERS]) == fold(item)]:
        return series
    run = re.fullmatch(r"(.*\d.*?)(?:-|–|\.\.)(.*\d.*)", item)
    if not run:
        return [SECTION.pick(item, "--sections")]
    first = SECTION.pick(run[1], "--sections")
    last = SECTION.pick(first[:_SERIES_LETTERS] * run[2].strip().isdigit() + run[2], "--sections")
    if first[:_SERIES_LETTERS] != last[:_SERIES_LETTERS] or names.index(first) > names.index(last):
        raise InputError(f"--sections = {item!r} must run from a smaller to a larger section of one series")
    return names[names.index(first) : names.index(last) + 1]


def embedments_between(shallowest: float, deepest: float) -> Floats:
    """Every multiple of 10 cm in the range."""
    assert isinstance(EMBEDMENT.valid, Bounds)
    for option, value in (("--min-embedment", shallowest), ("--max-embedment", deepest)):
        within(option, value, EMBEDMENT.valid.least, EMBEDMENT.valid.most, "m")
    first, last = (round(value * _STEPS_PER_METRE, 6) for value in (shallowest, deepest))
    if math.ceil(first) > math.floor(last):
        raise InputError(f"there is no embedment in steps of 10 cm from {shallowest:g} m to {deepest:g} m")
    return np.arange(math.ceil(first), math.floor(last) + 1) / _STEPS_PER_METRE
