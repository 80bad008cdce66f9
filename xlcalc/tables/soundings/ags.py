"""Dynamic probes and CPTs in an AGS4 file, up to version 4.2."""

import csv
import math
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import RIG, RIGS, Cone, Probe, Rig
from xlcalc.tables.account import tell_columns
from xlcalc.tables.soundings import facts
from xlcalc.tables.soundings.readings import KILOPASCALS, METRES, Blow, Place, Push, cone, probe, water_facts

# The groups that are read, and the headings that each must have.
_NEEDS = {
    "DPRG": ("LOCA_ID",),
    "DPRB": ("LOCA_ID", "DPRB_DPTH", "DPRB_BLOW"),
    "SCPG": ("LOCA_ID",),
    "SCPT": ("LOCA_ID", "SCPT_DPTH", "SCPT_RES"),
    "CPTG": ("LOCA_ID",),
    "CPTT": ("LOCA_ID", "CPTT_QC"),
    "WSTG": ("LOCA_ID",),
    "WSTD": ("LOCA_ID",),
}
# By the group of a CPT's readings: its general group, and the headings of q_c, f_s and u_2.
_CONES = {"SCPT": ("SCPG", "SCPT_RES", "SCPT_FRES", "SCPT_PWP2"), "CPTT": ("CPTG", "CPTT_QC", "CPTT_FS", "CPTT_U2")}
_WATER = {"DPRG": "DPRG_GW", "SCPG": "SCPG_WAT", "CPTG": "CPTG_WAT", "WSTG": "WSTG_DPTH", "WSTD": "WSTD_POST"}
_READ = {
    **dict.fromkeys(("DPRB_DPTH", "SCPT_DPTH", "CPTT_DPTH"), "depth"),
    **{
        heading: name
        for _group, *own in _CONES.values()
        for heading, name in zip(own, ("q_c", "f_s", "u_2"), strict=True)
    },
    **dict.fromkeys(_WATER.values(), "water_depth"),
    **{"DPRB_BLOW": "blows", "DPRB_INC": "step", "DPRG_MASS": "hammer", "DPRG_DROP": "drop", "DPRG_CONE": "diameter"},
    **{"DPRG_TYPE": "rig", "DPRG_RMSS": "rod_mass", "DPRG_REET": "refusal", "DPRG_REM": "refusal", "LOCA_ID": "name"},
    **{"SCPG_CAR": "area_ratio", "CPTG_CAR": "area_ratio", "SCPG_TYPE": "cone", "CPTG_TYPE": "cone"},
}
_GROUP = re.compile(r'"?GROUP"?\s*([,;\t])\s*"?(\w*)')
_REFUSAL = re.compile(r"(?<!no )refusal", re.IGNORECASE)


class _Row(NamedTuple):
    place: Place
    line: int
    cells: dict[str, str]
    units: dict[str, str]

    def number(self, heading: str, unit: str = "") -> float:
        """In `unit` if it has one, and NaN if it is empty."""
        value = self.place.number(self.line, heading, self.cells.get(heading, ""))
        if not unit or math.isnan(value):
            return value
        return value * self.place.scale(self.line, heading, self.units.get(heading, ""), unit)

    def depth(self, heading: str) -> float:
        if math.isnan(depth := self.number(heading, METRES)):
            raise self.place.not_a_number(self.line, heading, "")
        return depth


_Groups: TypeAlias = dict[str, dict[str, list[_Row]]]


def read(lines: list[str], path: Path) -> list[Probe | Cone]:
    if any(line.startswith('"**') for line in lines[:200]):
        raise InputError("{file} is in the old AGS3 format: have it exported as AGS4", file=path)
    place = Place(path)
    groups = _groups(lines, place)
    found: list[Probe | Cone] = [
        _probe(place, name, rows, groups["DPRG"][name]) for name, rows in groups["DPRB"].items()
    ]
    for group, (general, *_headings) in _CONES.items():
        found += [_cone(place, name, group, rows, groups[general][name]) for name, rows in groups[group].items()]
    if not found:
        raise InputError("{file} has no dynamic probe (group DPRB) and no CPT (group SCPT or CPTT)", file=path)
    _tell(place, lines, groups)
    # Water that was struck in a borehole is the site's too.
    elsewhere = {name for group in _WATER for name in groups[group]} - {each.name for each in found}
    return [replace(each, **_water(groups, {each.name, *elsewhere})) for each in found]


def _water(groups: _Groups, names: set[str]) -> dict[str, Any]:
    rows = (
        (row, heading) for group, heading in _WATER.items() for name in names for row in groups[group].get(name, ())
    )
    stated = [row.number(heading, METRES) for row, heading in rows if row.cells.get(heading)]
    own = (row for group in groups.values() for name in names for row in group.get(name, ()))
    remarks = (cell for row in own for heading, cell in row.cells.items() if heading.endswith("_REM"))
    return water_facts([*stated, *facts.water_depths("\n".join(remarks))])


def _tell(place: Place, lines: list[str], groups: _Groups) -> None:
    rows = [row for group in groups.values() for own in group.values() for row in own]
    filled = {heading: row.units.get(heading, "") for row in rows for heading, cell in row.cells.items() if cell}
    used = [
        (f"{heading} ({unit})" if unit else heading, _READ[heading])
        for heading, unit in filled.items()
        if heading in _READ
    ]
    others = [found[2] for line in lines if (found := _GROUP.match(line)) and found[2] not in _NEEDS]
    tell_columns(place.label, used, [*others, *(heading for heading in filled if heading not in _READ)])


def _groups(lines: list[str], place: Place) -> _Groups:
    """By group and by location, the rows of data."""
    groups: _Groups = {name: defaultdict(list) for name in _NEEDS}
    group, separator, headings, units = "", ",", list[str](), dict[str, str]()
    for number, line in enumerate(lines, 1):
        if opening := _GROUP.match(line):
            (separator, group), headings, units = opening.groups(), [], {}
            continue
        if group not in _NEEDS or not line.strip(f'{separator}" '):
            continue
        try:
            kind, *cells = map(
                str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
            )
        except csv.Error:
            raise place.refusal(number, _("a quote is not closed; was the file cut short?")) from None
        if kind == "HEADING":
            headings = [cell for cell in cells if cell]
            if missing := [heading for heading in _NEEDS[group] if heading not in headings]:
                raise place.refusal(number, _("group {group} lacks {heading}", group=group, heading=missing[0]))
        elif kind not in ("UNIT", "TYPE", "DATA") or not headings:
            raise place.refusal(number, _("a group must have its HEADING, and then only UNIT, TYPE and DATA lines"))
        elif len(cells) < len(headings) or any(cells[len(headings) :]):
            problem = _("it has {count} values, and the header declares {width}", count=len(cells), width=len(headings))
            raise place.refusal(number, problem)
        elif kind == "UNIT":
            units = dict(zip(headings, cells, strict=False))
        elif kind == "DATA":
            row = _Row(place, number, dict(zip(headings, cells, strict=False)), units)
            if not row.cells["LOCA_ID"]:
                raise place.refusal(number, _("LOCA_ID is empty"))
            groups[group][row.cells["LOCA_ID"]].append(row)
    return groups


def _probe(place: Place, name: str, rows: list[_Row], general: list[_Row]) -> Probe:
    steps = [
        Blow(row.line, row.depth("DPRB_DPTH"), row.number("DPRB_BLOW"), row.number("DPRB_INC", METRES))
        for row in rows
        if row.cells["DPRB_BLOW"]
    ]
    if steps and any(_REFUSAL.search(row.cells.get(key, "")) for row in general for key in ("DPRG_REET", "DPRG_REM")):
        last = max(step.depth for step in steps)
        steps = [step._replace(refused=step.depth == last) for step in steps]
    rigs = {rig for row in general if (rig := _rig(row))}
    if len(rigs) > 1:
        raise place.refusal(general[-1].line, _("{name} was driven with more than one rig", name=name))
    rods = next((mass for row in general if 0 < (mass := row.number("DPRG_RMSS")) < 30), None)
    return probe(place, name, steps, from_tops=True, rig=next(iter(rigs), None), rod_mass=rods)


def _rig(row: _Row) -> Rig | None:
    """What is stated beats the type."""
    named = RIG.find(row.cells.get("DPRG_TYPE", "")[:20])
    hammer, drop, diameter = row.number("DPRG_MASS"), row.number("DPRG_DROP", METRES), row.number("DPRG_CONE", METRES)
    stated = Rig(
        row.place.within(row.line, "DPRG_MASS", hammer, 5, 200, "kg"),
        round(100 * row.place.within(row.line, "DPRG_DROP", drop, 0.1, 1.5, "m"), 1),
        round(math.pi / 4 * (100 * row.place.within(row.line, "DPRG_CONE", diameter, 0.016, 0.079, "m")) ** 2, 2),
    )
    rig = Rig(
        *(
            usual if math.isnan(own) else own
            for own, usual in zip(stated, RIGS[named] if named else stated, strict=True)
        )
    )
    return None if math.isnan(sum(rig)) else rig


def _cone(place: Place, name: str, group: str, rows: list[_Row], general: list[_Row]) -> Cone:
    prefix, q_c, f_s, u_2 = _CONES[group]
    pushes = [
        Push(
            row.line,
            row.depth(
                "CPTT_PLEN" if row.cells.get("CPTT_PLEN") and not row.cells.get("CPTT_DPTH") else f"{group}_DPTH"
            ),
            row.number(q_c, KILOPASCALS) / 1000,
            row.number(f_s, KILOPASCALS),
            row.number(u_2, KILOPASCALS),
        )
        for row in rows
    ]
    ratios = [ratio for row in general if 0.3 <= (ratio := row.number(f"{prefix}_CAR")) <= 1]
    known: dict[str, Any] = {"area_ratio": ratios[0]} if ratios else {}
    mechanical = any(re.match("(?i)m(c|ech|[124]$)", row.cells.get(f"{prefix}_TYPE", "")) for row in general)
    return cone(place, name, pushes, mechanical=mechanical, **known)
