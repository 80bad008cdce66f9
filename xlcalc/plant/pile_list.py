"""Read the list of a plant's piles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from xlcalc.errors import InputError
from xlcalc.options import fold
from xlcalc.plant.actions import Indices
from xlcalc.plant.design import Design
from xlcalc.plant.profiles import Profile, Soils, profile
from xlcalc.plant.sizing import Cases
from xlcalc.ranges import Floats
from xlcalc.tables import Column, Table, read_table
from xlcalc.templates.vocabulary import Bounds, Input
from xlcalc.vocabularies import POSITION

COLUMNS = (
    Column("id", ("pile", "pile id", "pile no", "palo", "id palo", "n palo", "codice palo"), text=True, required=True),
    Column("position", ("posizione", "row position", "posizione fila"), text=True),
    Column("post_spacing", ("spacing", "interasse", "interasse pali", "lunghezza di influenza"), unit="m"),
    Column("axis_height", ("height", "altezza", "altezza asse", "altezza dell'asse"), unit="m"),
    Column("soil", ("soil profile", "terreno", "profilo terreno", "stratigrafia"), text=True),
    Column("x", ("easting", "east", "est", "coordinata x"), unit="m"),
    Column("y", ("northing", "north", "nord", "coordinata y"), unit="m"),
)


@dataclass(frozen=True)
class PileList:
    """`profiles` are those in use. `blanks` counts, by column, the empty cells that took the workbook's value."""

    table: Table
    cases: Cases
    profiles: list[Profile]
    blanks: dict[str, int]

    @property
    def ids(self) -> list[str]:
        return self.table.texts["id"]


def read_piles(path: Path, design: Design, soils: Soils) -> PileList:
    found: list[PileList] = []
    read_table(path, COLUMNS, lambda table: found.append(_interpret(table, design, soils)))
    return found[0]


def _interpret(table: Table, design: Design, soils: Soils) -> PileList:
    """Note every problem on the table. The result holds only if there is none."""
    table.report_repeats("id")
    spacing, height = (_measures(table, design, key) for key in ("post_spacing", "axis_height"))
    tilt = max(design["stow_tilt"], design["working_tilt"])
    dip = design["panel_width"] / 2 * np.sin(np.radians(tilt))
    table.report_where(
        height <= dip,
        "axis_height",
        lambda i: f"{height[i]:g} m must be above {dip:.4g} m, or the panel would touch the ground at {tilt:g}°",
    )
    profiles: dict[str, Profile] = {}

    def place_of_soil(text: str) -> int:
        name = _profile_name(text, soils)
        if name not in profiles:
            try:
                profiles[name] = profile(design, soils, name)
            except InputError as error:
                raise InputError(f"the workbook's profile {name!r} cannot be used: {error}") from None
        return list(profiles).index(name)

    def is_exterior(text: str) -> int:
        try:
            return POSITION.pick(text or design.words["position"]) == "exterior"
        except InputError:
            raise InputError(f"{text!r} must be exterior or interior (esterna or interna)") from None

    exterior, soil = _looked_up(table, "position", is_exterior) == 1, _looked_up(table, "soil", place_of_soil)
    blanks = {key: table.texts[key].count("") for key in ("position", "soil")}
    blanks |= {key: int(np.isnan(table.numbers[key]).sum()) for key in ("post_spacing", "axis_height")}
    return PileList(
        table,
        Cases(exterior, spacing, height, soil),
        list(profiles.values()),
        {key: count for key, count in blanks.items() if count and key in table.headers},
    )


def _measures(table: Table, design: Design, key: str) -> Floats:
    """A column within the bounds of the workbook's input of the same name."""
    declared, values = design.template.quantities[key], table.numbers[key]
    assert isinstance(declared, Input) and isinstance(declared.valid, Bounds)
    least, most = declared.valid.least, declared.valid.most
    outside = (values < least) | (values > most)
    table.report_where(outside, key, lambda i: f"{values[i]:g} m must be from {least:g} to {most:g} m")
    return np.where(np.isnan(values), design[key], values)


def _looked_up(table: Table, key: str, look_up: Callable[[str], int]) -> Indices:
    texts: Sequence[str] = table.texts[key]
    codes, problems = {}, {}
    for text in dict.fromkeys(texts):
        try:
            codes[text] = look_up(text)
        except InputError as error:
            codes[text], problems[text] = -1, str(error)
    values = np.fromiter(map(codes.__getitem__, texts), dtype=np.intp, count=len(texts))
    table.report_where(values < 0, key, lambda i: problems[texts[i]])
    return values


def _profile_name(text: str, soils: Soils) -> str:
    if not text:
        return soils.default
    if "" in soils.builders:
        raise InputError(f"{text!r} is not in the workbook, whose only profile has no name: name it in the layers")
    for name in soils.builders:
        if fold(name) == fold(text):
            return name
    raise InputError(f"{text!r} is not one of the workbook's profiles ({', '.join(soils.builders)})")
