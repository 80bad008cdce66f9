"""The range of sections to choose from: as `--sections` names it, from a supplier's file, or by default."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.core.texts import message
from xlcalc.engineering.steel import by_properties, material, sections
from xlcalc.engineering.steel.channel import Channel
from xlcalc.plant.candidates import Section
from xlcalc.tables import Column, Table, read_table
from xlcalc.tables.headers import Named
from xlcalc.workbook.declare.sizing import GRADE, SECTION

_EUROPEAN, _AMERICAN = ("HEA", "HEB", "IPE"), ("W6", "W8")
_FILES = (".csv", ".xlsx", ".xlsm", ".txt", ".tsv")
_THICKNESSES = (2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 6.0)  # mm, of the coils in common use
# A comma parts names, unless it is the decimal mark of a size, or stands among a supplier's properties.
_SEPARATOR = re.compile(r"(?:;|,(?!\d)|(?<!\d),)(?![^(]*\))")
_RUN = re.compile(r"(.*\d.*?)(?:-|–|\.\.)(.*\d.*)")

_NAME = Column(
    SECTION,
    ("sections", "profilo", "profili", "sezione"),
    text=True,
    required=True,
    fallbacks=("name", "nome", "sigla"),
)
_GRADE = Column(
    GRADE, ("steel grade", "steel", "material", "quality", "acciaio", "tipo di acciaio", "materiale", "qualità"), True
)
_POWERS = {"A": 2, "A_eff": 2, "W_y": 3, "W_z": 3, "Iy": 4, "Iz": 4, "It": 4, "Iw": 6}
_UNITS = {"fy": "MPa", "k_w": ""} | {key: f"mm{power}" for key, power in _POWERS.items()}


def section_named(name: str, supplied: Mapping[str, str]) -> Section:
    """`supplied` has the full names of the workbook's own sections, by their folded labels."""
    shape = sections.section(sections.among(name, supplied))
    return Section(shape.mass, shape.label, shape.name, shape.width)


def is_named(section: Section, name: str, supplied: Mapping[str, str]) -> bool:
    return (fold(name) in supplied or _exists(name)) and sections.among(name, supplied) == section.name


def sections_named(words: Sequence[str], supplied: Mapping[str, str]) -> tuple[Section, ...]:
    """Each word is a file, or a list of sections, series (`HEA`) and runs (`HEA120-HEA200`)."""
    found: list[Section] = []
    for word in words:
        if word.lower().endswith(_FILES):
            found += _read_range(Path(word), supplied)
        else:
            items = filter(None, map(str.strip, _SEPARATOR.split(word)))
            found += (section_named(name, supplied) for item in items for name in _expand(item, supplied))
    if words and not found:
        raise InputError("--sections is empty: name a section, a series such as HEA, or a run such as HEA120-HEA200")
    _refuse_too_many(len(set(found)))
    return tuple(sorted(set(found)))


def _refuse_too_many(count: int) -> None:
    if count > limits.SECTIONS:
        raise InputError(
            "--sections has {count} sections, and the limit is {limit}", count=count, limit=limits.SECTIONS
        )


def usual_sections(own: str, supplied: Mapping[str, str]) -> tuple[Section, ...]:
    """Those that can stand in for the workbook's `own` section, being made the same way and of the same steel."""
    section = section_named(own, supplied)
    shape, names = sections.section(section.name), [section.name]
    for family in (_EUROPEAN, _AMERICAN):
        if any(section.name in sections.SERIES[series] for series in family):
            return sections_named(family, {})
    if section.name in supplied.values():
        names += supplied.values()
    elif isinstance(shape, Channel):
        outline = section.name.partition("r")[0].rpartition("x")[0]
        names += filter(_exists, (f"{outline}x{thickness:g}" for thickness in _THICKNESSES if thickness != shape.t))
    elif shape.kind != "hollow":
        names += (name for series in _EUROPEAN for name in sections.SERIES[series])
    return tuple(sorted({section_named(name, supplied) for name in names}))


def _exists(name: str) -> bool:
    try:
        return bool(sections.section(name))
    except InputError:
        return False


def _expand(item: str, supplied: Mapping[str, str]) -> Sequence[str]:
    if fold(item) in supplied:
        return [item]
    wanted = _AMERICAN if fold(item) == "w" else [series for series in sections.SERIES if fold(series) == fold(item)]
    if wanted:
        return [name for series in wanted for name in sections.SERIES[series]]
    run = None if "=" in item else _RUN.fullmatch(item)
    first = sections.SECTION.pick(run[1] if run else item, "--sections")
    if not run:
        return [first]
    series = next((names for names in sections.SERIES.values() if first in names), ())
    last = sections.SECTION.pick(re.sub(r"[\d.]+$", "", first) * run[2].strip()[0].isdigit() + run[2], "--sections")
    by_mass = sorted(series, key=lambda name: sections.section(name).mass)
    if last not in series or by_mass.index(first) > by_mass.index(last):
        raise InputError("--sections = {run!r} must run from a smaller to a larger section of one series", run=item)
    return by_mass[by_mass.index(first) : by_mass.index(last) + 1]


def _read_range(path: Path, supplied: Mapping[str, str]) -> list[Section]:
    """A row is a name that gives the section, or any name with the supplier's properties beside it, and a grade."""
    found: list[Section] = []

    def check(table: Table) -> None:
        _refuse_too_many(len(table))
        _refuse_unread_grades(table)
        names, grades = table.texts[SECTION], table.texts[GRADE]
        table.texts[SECTION] = [f"{name} {grade}".strip() for name, grade in zip(names, grades, strict=True)]
        table.report_repeats(SECTION)
        for index, (name, grade) in enumerate(zip(names, grades, strict=True)):
            given = {key: float(cells[index]) for key, cells in table.numbers.items() if not np.isnan(cells[index])}
            # A catalogue also lists the area or the inertia of sections that their names fully describe.
            described = given and (given.keys() >= set(by_properties.REQUIRED) or not _exists(name))
            key = SECTION
            try:
                section, key = (
                    section_named(by_properties.described(name, given) if described else name, supplied),
                    GRADE,
                )
                found.append(section._replace(grade=grade and material.GRADE.pick(grade, key)))
            except InputError as error:
                table.report(index, key, message(error))

    columns = [_NAME, _GRADE, *(Column(key, unit=_UNITS.get(key, "mm"), rare=True) for key in by_properties.PROPERTIES)]
    read_table(path, columns, check, headless=_unheaded)
    return found


def _is_grade(cell: object) -> bool:
    """By its name: a bare number may be a size or a price."""
    return str(cell)[:1].isalpha() and material.GRADE.find(str(cell).partition("+")[0]) is not None


def _unheaded(rows: list[list[Any]]) -> Named:
    return [(SECTION, "1"), *[(GRADE, "2")] * any(len(row) > 1 and _is_grade(row[1]) for row in rows)]


def _refuse_unread_grades(table: Table) -> None:
    for header, cells in table.others if GRADE not in table.headers else ():
        if any(map(_is_grade, cells)):
            raise InputError(
                "{file}: column {header!r} holds grades of steel: head it grade", file=table.label, header=header
            )
