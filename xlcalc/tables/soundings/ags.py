"""Dynamic probes and CPTs in an AGS4 file."""

import csv
import math
import re
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import RIG, RIGS, Cone, Probe, Rig
from xlcalc.tables.soundings.readings import KILOPASCALS, METRES, Blow, Place, Push, cone, probe

# The groups that are read, and the headings that each must have.
_NEEDS = {
    "DPRG": ("LOCA_ID",),
    "DPRB": ("LOCA_ID", "DPRB_DPTH", "DPRB_BLOW"),
    "SCPG": ("LOCA_ID",),
    "SCPT": ("LOCA_ID", "SCPT_DPTH", "SCPT_RES"),
}
_REFUSAL = re.compile(r"(?<!no )refusal", re.IGNORECASE)


class _Row(NamedTuple):
    place: Place
    line: int
    cells: dict[str, str]
    units: dict[str, str]

    def number(self, heading: str, units: dict[str, float] | None = None) -> float:
        """In m or kPa if it has `units`, and NaN if it is empty."""
        value = self.place.number(self.line, heading, self.cells.get(heading, ""))
        if units is None or math.isnan(value):
            return value
        return value * self.place.scale(self.line, heading, self.units.get(heading, ""), units)

    def depth(self, heading: str) -> float:
        if math.isnan(depth := self.number(heading, METRES)):
            raise self.place.not_a_number(self.line, heading, "")
        return depth


def read(lines: list[str], path: Path) -> list[Probe | Cone]:
    if any(line.startswith('"**') for line in lines[:200]):
        raise InputError("{file} is in the old AGS3 format: have it exported as AGS4", file=path)
    place = Place(path)
    groups = _groups(lines, place)
    found: list[Probe | Cone] = [
        _probe(place, name, rows, groups["DPRG"][name]) for name, rows in groups["DPRB"].items()
    ]
    found += [_cone(place, name, rows, groups["SCPG"][name]) for name, rows in groups["SCPT"].items()]
    if not found:
        raise InputError("{file} has no dynamic probe (group DPRB) and no CPT (group SCPT)", file=path)
    return found


def _groups(lines: list[str], place: Place) -> dict[str, dict[str, list[_Row]]]:
    """By group and by location, the rows of data."""
    groups: dict[str, dict[str, list[_Row]]] = {name: defaultdict(list) for name in _NEEDS}
    group, separator, headings, units = "", ",", list[str](), dict[str, str]()
    for number, line in enumerate(lines, 1):
        if opening := re.match(r'"?GROUP"?\s*([,;\t])\s*"?(\w*)', line):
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
    if steps and any(_REFUSAL.search(row.cells.get("DPRG_REM", "")) for row in general):
        last = max(step.depth for step in steps)
        steps = [step._replace(refused=step.depth == last) for step in steps]
    rigs = {rig for row in general if (rig := _rig(row))}
    if len(rigs) > 1:
        raise place.refusal(general[-1].line, _("{name} was driven with more than one rig", name=name))
    rods = next((mass for row in general if 0 < (mass := row.number("DPRG_RMSS")) < 30), None)
    return probe(place, name, steps, from_tops=True, rig=next(iter(rigs), None), rod_mass=rods)


def _rig(row: _Row) -> Rig | None:
    hammer, drop, diameter = row.number("DPRG_MASS"), row.number("DPRG_DROP", METRES), row.number("DPRG_CONE", METRES)
    if not math.isnan(hammer + drop + diameter):
        return Rig(
            row.place.within(row.line, "DPRG_MASS", hammer, 5, 200, "kg"),
            round(100 * row.place.within(row.line, "DPRG_DROP", drop, 0.1, 1.5, "m"), 1),
            round(math.pi / 4 * (100 * row.place.within(row.line, "DPRG_CONE", diameter, 0.016, 0.079, "m")) ** 2, 2),
        )
    try:
        return RIGS[RIG.pick(row.cells.get("DPRG_TYPE", "")[:20])]
    except InputError:
        return None


def _cone(place: Place, name: str, rows: list[_Row], general: list[_Row]) -> Cone:
    pushes = [
        Push(
            row.line,
            row.depth("SCPT_DPTH"),
            row.number("SCPT_RES", KILOPASCALS) / 1000,
            row.number("SCPT_FRES", KILOPASCALS),
            row.number("SCPT_PWP2", KILOPASCALS),
        )
        for row in rows
    ]
    ratios = [ratio for row in general if 0.3 <= (ratio := row.number("SCPG_CAR")) <= 1]
    known: dict[str, Any] = {"area_ratio": ratios[0]} if ratios else {}
    return cone(place, name, pushes, **known)
