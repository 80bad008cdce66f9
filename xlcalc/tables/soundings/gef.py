"""A CPT in the Geotechnical Exchange Format."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import Cone
from xlcalc.tables.account import tell_columns
from xlcalc.tables.soundings import facts
from xlcalc.tables.soundings.readings import DEPTH, KILOPASCALS, METRES, Place, Push, cone, water_facts

_Header: TypeAlias = dict[str, list[tuple[int, str]]]
"""By keyword, the number and the text of each of its lines."""

# By the format's number: the name, its units, and what makes them m, MPa or kPa.
_QUANTITIES = {
    1: (DEPTH, METRES, 1.0),
    11: (DEPTH, METRES, 1.0),
    2: ("q_c", KILOPASCALS, 0.001),
    3: ("f_s", KILOPASCALS, 1.0),
    6: ("u_2", KILOPASCALS, 1.0),
}
_LENGTH, _TRUE_DEPTH = 1, 11
_AREA_RATIO, _METHOD, _PRE_DUG, _WATER = 3, 12, 13, 14
_MECHANICAL = (1, 2)


class _Column(NamedTuple):
    position: int
    name: str
    scale: float
    void: float


def read(lines: list[str], path: Path) -> Cone:
    place = Place(path)
    header, end = _header(lines, place)
    if "BORE" in f"{_text(header, 'REPORTCODE')} {_text(header, 'PROCEDURECODE')}".upper():
        raise InputError("{file} is the log of a borehole, and not a CPT: enter its layers by hand", file=path)
    columns, width = _columns(header, place)
    if 2 not in columns or not {_LENGTH, _TRUE_DEPTH} & columns.keys():
        raise InputError("{file} is not a CPT: its #COLUMNINFO lines must name a depth and q_c", file=path)
    variables = {
        number: place.number(line, f"#MEASUREMENTVAR {number:g}", fields[1])
        for line, fields in _fields(header, "MEASUREMENTVAR", 2, place)
        if (number := place.number(line, "#MEASUREMENTVAR", fields[0])) in (_AREA_RATIO, _METHOD, _PRE_DUG, _WATER)
        and fields[1].strip("-")
    }
    pushes, remarks = [], []
    for line, cells in _records(lines, end, header):
        if len(cells) < width or (len(cells) > width and not header["COLUMNTEXT"]):
            problem = _("it has {count} values, and the header declares {width}", count=len(cells), width=width)
            raise place.refusal(line, problem)
        values = dict.fromkeys(_QUANTITIES, math.nan)
        for quantity, (position, name, scale, void) in columns.items():
            value = place.number(line, name, cells[position])
            values[quantity] = math.nan if value == void else value * scale
        depth = values[_LENGTH] if math.isnan(values[_TRUE_DEPTH]) else values[_TRUE_DEPTH]
        pushes.append(Push(line, abs(depth), values[2], values[3], values[6]))
    if (declared := _text(header, "LASTSCAN")).isdecimal() and len(declared) < 10 and len(pushes) < int(declared) - 1:
        remarks.append(
            _(
                "The file has {count} of the {all} readings that it declares: was it cut short?",
                count=len(pushes),
                all=int(declared),
            )
        )
    if (pre_dug := variables.get(_PRE_DUG, 0)) > 0:
        pushes = [push for push in pushes if push.depth > pre_dug]
        remarks.append(_("The top {depth:g} m was dug out, and its readings were dropped.", depth=pre_dug))
    ratio = variables.get(_AREA_RATIO, math.nan)
    known: dict[str, Any] = {"area_ratio": ratio} if 0.3 <= ratio <= 1 else {}
    known |= {"mechanical": variables.get(_METHOD) in _MECHANICAL} | _water(variables.get(_WATER), header, place)
    _tell(path, header, columns)
    return cone(place, _text(header, "TESTID") or path.stem, pushes, remarks=remarks, **known)


def _water(level: float | None, header: _Header, place: Place) -> dict[str, Any]:
    """The format gives a level, on the datum of #ZID. Many files give a depth instead, and 0 for "not measured"."""
    noted = facts.water_depths("\n".join(text for _line, text in header["COMMENT"]))
    if level is None:
        return water_facts(noted)
    ground = next((place.number(line, "#ZID", fields[1]) for line, fields in _fields(header, "ZID", 2, place)), 0.0)
    depths = {round(depth, 3) for depth in (ground - level, level) if depth > 0}
    return water_facts([depths.pop() if level and len(depths) == 1 else math.nan, *noted])


def _tell(path: Path, header: _Header, columns: dict[int, _Column]) -> None:
    names = {column.position + 1: "depth" if column.name == DEPTH else column.name for column in columns.values()}
    described = [[each.strip() for each in text.split(",")] for _line, text in header["COLUMNINFO"]]
    used = [(f"{name} ({unit})", names[int(at)]) for at, unit, name, *_rest in described if int(at) in names]
    tell_columns(str(path), used, [name for at, _unit, name, *_rest in described if int(at) not in names])


def _header(lines: list[str], place: Place) -> tuple[_Header, int]:
    header: _Header = defaultdict(list)
    for number, line in enumerate(lines, 1):
        keyword, _equals, text = line.removeprefix("#").partition("=")
        if keyword.strip().upper() == "EOH":
            return header, number
        if line.startswith("#"):
            header[keyword.strip().upper()].append((number, text.strip()))
    raise InputError("{file} has no #EOH line, after which the readings start", file=place.label)


def _text(header: _Header, keyword: str) -> str:
    return header[keyword][0][1] if header[keyword] else ""


def _fields(header: _Header, keyword: str, least: int, place: Place) -> Iterator[tuple[int, list[str]]]:
    for line, text in header[keyword]:
        fields = [field.strip() for field in text.split(",")]
        if len(fields) < least:
            raise place.refusal(line, _("#{keyword} must have {count} values", keyword=keyword, count=least))
        yield line, fields


def _columns(header: _Header, place: Place) -> tuple[dict[int, _Column], int]:
    voids = {
        place.number(line, "#COLUMNVOID", fields[0]): place.number(line, "#COLUMNVOID", fields[1])
        for line, fields in _fields(header, "COLUMNVOID", 2, place)
    }
    columns: dict[int, _Column] = {}
    described = list(_fields(header, "COLUMNINFO", 3, place))
    taken: set[str] = set()
    declared = _text(header, "COLUMN")
    width = int(declared) if re.fullmatch("[0-9]{1,3}", declared) else len(described)
    for line, (position, unit, *_name, quantity) in described:
        if not (re.fullmatch("[0-9]{1,3}", position) and 1 <= int(position) <= width) or position in taken:
            raise place.refusal(line, _("#COLUMNINFO must give each column from 1 to {width} once", width=width))
        taken.add(position)
        if re.fullmatch("[0-9]{1,3}", quantity) and int(quantity) in _QUANTITIES.keys() - columns.keys():
            name, units, factor = _QUANTITIES[int(quantity)]
            scale = factor * place.scale(line, name, unit.split()[0] if unit else "", units)
            columns[int(quantity)] = _Column(int(position) - 1, name, scale, voids.get(int(position), math.nan))
    return columns, width


def _records(lines: list[str], end: int, header: _Header) -> Iterator[tuple[int, list[str]]]:
    separator, closing = _text(header, "COLUMNSEPARATOR"), _text(header, "RECORDSEPARATOR") or "!"
    for number, line in enumerate(lines[end:], end + 1):
        for record in filter(None, map(str.strip, line.split(closing))):
            between = separator or (";" if ";" in record else "")
            yield number, record.removesuffix(between).split(between) if between else record.split()
