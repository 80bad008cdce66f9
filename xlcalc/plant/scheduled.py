"""Read back a schedule that `xlcalc plant` wrote, for the report."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcalc.core.ranges import Floats
from xlcalc.core.texts import LANGUAGES, _, say
from xlcalc.plant.listing import LABELS
from xlcalc.plant.piles import NONE, Flags, Indices, classes, members
from xlcalc.plant.schedule import PileType
from xlcalc.tables import Column, Table, read_table
from xlcalc.tables.units import BRACKETED

_WORDS = (
    *("id", "section", "type", "governing", "position", "soil", "problem", "post_type", "role", "grade"),
    "from_workbook",
)
_UNITS = {"utilisation": "", "mass": "kg"}
_FORMER = {"mass": ("massa",), "post_spacing": ("interasse",), "axis_height": ("altezza asse",), "soil": ("terreno",)}
_OF_PILE = ("position", "post_spacing", "axis_height", "soil", "post_type", "role", "held_length", "grade")


@dataclass(frozen=True)
class Scheduled:
    """What the file says, by pile. `type_of` is a place among `types`, or NONE for one that has no size.

    `problems` has what is said of each pile that is not green. `inputs` has the columns that set an input: floats with
    NaN for an empty cell, or texts with None. `inherited` marks, by input, the piles that took it from the workbook.
    """

    ids: list[str]
    x: Floats
    y: Floats
    type_of: Indices
    types: list[PileType]
    problems: dict[int, str]
    inputs: dict[str, NDArray[Any]]
    utilisation: Floats
    mass: Floats
    cut_length: Floats
    inherited: dict[str, Flags]

    @property
    def passed(self) -> bool:
        return not self.problems and bool((self.type_of != NONE).all())

    @property
    def total_mass(self) -> float:
        return sum(each.mass for each in self.types)


def read_schedule(path: Path, inputs: Collection[str] = ()) -> Scheduled:
    """A .csv or an .xlsx, in either language. `inputs` names the workbook's, any of which the list may have set."""
    others = [name for name in inputs if name not in LABELS]
    table = read_table(path, [*map(_column, LABELS), *(Column(name, text=True, rare=True) for name in others)], _check)
    texts, numbers = table.texts, table.numbers
    cuts, masses, uses = numbers["cut_length"].round(6), numbers["mass"], numbers["utilisation"]
    cuts = np.where(np.isnan(cuts), (numbers["axis_height"] + numbers["embedment"]).round(6), cuts)
    groups = [piles for piles in members(classes([np.array(texts["type"])])) if texts["type"][piles[0]]]
    types, type_of = list[PileType](), np.full(len(table), NONE)
    for piles in sorted(groups, key=lambda piles: (len(texts["type"][piles[0]]), texts["type"][piles[0]])):
        pile, type_of[piles] = piles[0], len(types)
        types.append(PileType.of(texts["type"][pile], _size(table, pile), cuts[piles], masses[piles], uses[piles]))
    columns = {
        key: np.array([text or None for text in texts[key]], dtype=object) if key in texts else numbers[key]
        for key in (*_OF_PILE, *others, "section", "embedment")
        if key in table.headers
    }
    problems = {pile: text for pile, text in enumerate(texts["problem"]) if text}
    lists, which = np.unique(texts["from_workbook"], return_inverse=True)
    inherited = {key: np.array([key in each.split() for each in lists])[which] for key in columns}
    places = texts["id"], numbers["x"], numbers["y"]
    return Scheduled(*places, type_of, types, problems, columns, uses, masses, cuts, inherited)


def _size(table: Table, pile: int) -> tuple[str, float, str]:
    return table.texts["section"][pile], float(table.numbers["embedment"][pile]), table.texts["grade"][pile]


def _column(key: str) -> Column:
    labels = [BRACKETED.sub("", say(LABELS[key], language)) for language in LANGUAGES]
    # The key wins, since a column kept from the list may be headed like a label.
    return Column(
        key,
        text=key in _WORDS,
        required=key == "id",
        unit=_UNITS.get(key, "m"),
        fallbacks=(*labels, *_FORMER.get(key, ())),
        within=(0, 999) if key not in ("x", "y", "mass") else None,
        rare=True,
    )


def _check(table: Table) -> None:
    needed = ("section", "embedment", "utilisation", "mass", "type", "axis_height")
    if missing := [key for key in needed if key not in table.headers]:
        problem = _("this is not a schedule from xlcalc plant: it has no column {keys}", keys=", ".join(missing))
        table.report(0, "", problem)
        return
    table.report_repeats("id")
    first: dict[str, tuple[str, float, str]] = {}
    for pile, name in enumerate(table.texts["type"]):
        size = _size(table, pile)
        if name and first.setdefault(name, size) != size:
            table.report(pile, "type", _("{name} has another section, grade or embedment in an earlier row", name=name))
    typed = np.array(table.texts["type"]) != ""
    for key in ("embedment", "utilisation", "mass", "axis_height"):
        table.report_where(typed & np.isnan(table.numbers[key]), key, lambda _pile: _("is empty"))
