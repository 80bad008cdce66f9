"""What a table's other columns and its titles imply about a column that states no unit."""

import re
from collections.abc import Iterable, Iterator

from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.tables.headers import Header, Placed, Record, flag, tidy
from xlcalc.tables.table import Table
from xlcalc.tables.units import BRACKETED, Conversion, conversion, is_unit

_WORD = re.compile(r"(?<![\d,.] )(?<![\w/])(?:in (\w(?![\w/.'’])|[\w/²³]{2,})|([^\W\d][\w/²³]+))", re.IGNORECASE)
# As words of a title, these are seldom units.
_EVERYDAY = {"in", "no", "nr", "num", "mt", "mn", "bar", "pa", "dan", "tm", "tf", "foot", "mc", "mq", "metro", "piedi"}
_NOTED_ROWS = 200  # at either end of a table


def family(key: str) -> str:
    """What numbered columns such as Q1, Q2, Q3 have in common."""
    return re.sub(r"_\d+$", "", key)


def spread(header: Header) -> None:
    """A unit that is stated once, over the first of several numbered columns, holds for them all."""
    stated: dict[tuple[str, str], list[str]] = {}
    for each in _measures(header):
        stated.setdefault((family(each.column.key), each.column.unit), []).extend(each.units)
    for each in _measures(header):
        if not any(each.units):
            each.units.extend(dict.fromkeys(stated[family(each.column.key), each.column.unit]))


def doubts(header: Header, notes: Iterable[str] = (), *, flags: bool) -> Iterator[str]:
    """A question for the first column that may be in a unit of which a title, a note or another column speaks."""
    titled: list[tuple[str, str]] = [
        (_("row {row}", row=row), unit)
        for row, cells in header.above
        for cell in cells
        for unit in _units_in(tidy(cell))
    ]
    titled += [(repr(note[:60]), unit) for note in notes for unit in _units_in(note)]
    for bare in (each for each in _measures(header) if each.column.unit and not any(each.units)):
        wanted = bare.column.unit
        # One list has coordinates in m and lengths in cm, but hardly forces in kN and in daN.
        beside = (each for each in _measures(header) if each.column.unit == wanted not in ("m", "mm", "°"))
        said = [(where, unit) for where, unit in titled if wanted != "°" or unit == "%"]
        said += [(_("column {header!r}", header=each.header), unit) for each in beside for unit in each.units]
        for where, unit in said:
            if (found := conversion([unit], wanted)) and found != Conversion():
                heads = [f"{bare.header} [{each}]" for each in (unit, wanted)]
                first, second = (flag(bare.column.key, head) if flags else repr(head) for head in heads)
                yield _(
                    "{where} speaks of {unit}, and {header!r} has no unit. Say which it is in: {first} or {second}",
                    where=where,
                    unit=unit,
                    header=bare.header,
                    first=first,
                    second=second,
                )
                return


def refuse_noted(table: Table, header: Header, sheets: Iterable[Record], *, flags: bool) -> None:
    """The same for what stands among the rows or under them, and on the `sheets` that were not read."""
    columns = [cells for name, cells in table.others if name in table.ignored]
    notes = [cell for cells in columns for cell in dict.fromkeys([*cells[:_NOTED_ROWS], *cells[-_NOTED_ROWS:]])]
    notes += [aside.text for aside in table.asides[-_NOTED_ROWS:]]
    notes += [cell for _row, cells in sheets for cell in cells if " in " in str(cell)]
    for doubt in doubts(header, (note for note in notes if isinstance(note, str)), flags=flags):
        raise InputError("{file}: {problem}", file=table.label, problem=doubt)


def _measures(header: Header) -> Iterator[Placed]:
    return (each for each in header.placed if not each.column.text)


def _units_in(title: str) -> list[str]:
    """Not those of a figure, as in `L = 3 m`."""
    words = [
        after or bare * (bare.lower() not in _EVERYDAY or bare == "daN") for after, bare in _WORD.findall(title[:500])
    ]
    return [word for word in (*BRACKETED.findall(title[:500]), *words) if is_unit(word)]
