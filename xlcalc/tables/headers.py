"""Find a table's header, and tell which column is which and in what unit."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

from xlcalc.options import fold

HEADER_SEARCH_ROWS = 50

Record: TypeAlias = tuple[int, list[Any]]
"""A row's number in the file, and its cells."""

# Each unit's kind, and how many of it make the kind's first unit.
_UNITS: dict[str, tuple[str, float]] = {
    word: (kind, count)
    for kind, count, words in (
        ("length", 1, "m mt metri metro metres meters metre meter"),
        ("length", 10, "dm"),
        ("length", 100, "cm centimetri centimetres centimeters"),
        ("length", 1000, "mm millimetri millimetres millimeters"),
        ("length", 0.001, "km"),
        ("length", 1 / 0.3048, "ft feet piedi"),
        ("length", 1 / 0.0254, "in inch inches pollici"),
        ("angle", 1, "° º deg degree degrees gradi"),
        ("time", 1, "s sec secondi seconds"),
        ("acceleration", 1, "g"),
        ("acceleration", 10, "g/10"),
        ("acceleration", 9.81, "m/s2 m/s² m/s^2"),
        ("force", 1, "kn"),
        ("force", 100, "dan"),
        ("force", 1000, "n"),
        ("none", 1, "- – adim"),
    )
    for word in words.split()
}
_BRACKETED = re.compile(r"[\[({]([^\])}]*)[\])}]")
_GAP = re.compile(r"\s+in\s+|[\s_,/-]+")


@dataclass(frozen=True)
class Column:
    """A column that the caller reads. A `required` one must be there, and filled in every row.

    Its header is the key or an alias, in any case and with any punctuation. Numbers are converted to `unit`.
    """

    key: str
    aliases: Sequence[str] = ()
    text: bool = False
    required: bool = False
    unit: str = ""


class Placed(NamedTuple):
    """A column as the file has it. `units` is whatever its header says that may be a unit."""

    column: Column
    position: int
    header: str
    units: list[str]


@dataclass
class Header:
    row: int = 0
    cells: list[Any] = field(default_factory=list)
    placed: list[Placed] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)

    @property
    def score(self) -> tuple[int, int]:
        """How many of the required columns it has, and how many of all."""
        found = {each.column.key: each.column.required for each in self.placed}
        return sum(found.values()), len(found)


def is_blank(cells: list[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def find_header(records: Iterator[Record], columns: Sequence[Column]) -> tuple[Header, Iterator[Record]]:
    """The first of the top rows that names the most columns, and the rows below it."""
    known = {fold(name): column for column in columns for name in (*column.aliases, column.key)}
    top = list(islice((record for record in records if not is_blank(record[1])), HEADER_SEARCH_ROWS))
    best = max((_as_header(record, known) for record in top), key=lambda header: header.score, default=Header())
    return best, chain((record for record in top if record[0] > best.row), records)


def _as_header(record: Record, known: dict[str, Column]) -> Header:
    header = Header(*record)
    for position, cell in enumerate(header.cells):
        text = " ".join(str(cell).split())
        bare, units = _BRACKETED.sub(" ", text).strip(), [unit.strip() for unit in _BRACKETED.findall(text)]
        for gap in _GAP.finditer(bare):
            name, suffix = bare[: gap.start()], bare[gap.end() :]
            if fold(bare) not in known and fold(name) in known and is_unit(suffix):
                bare, units = name, [*units, suffix]
                break
        if fold(text) in known and not any(map(is_unit, units)):
            bare, units = text, []
        if fold(bare) in known:
            header.placed.append(Placed(known[fold(bare)], position, text, units))
        elif text:
            header.ignored.append(text)
    return header


def _unit(text: str) -> tuple[str, float] | None:
    return _UNITS.get("".join(text.lower().split()).strip("[]().").removeprefix("in" if " " in text.strip() else ""))


def is_unit(text: str) -> bool:
    return _unit(text) is not None


def divisor(placed: Placed) -> float | None:
    """What the file's numbers are divided by to be in the caller's unit. None if that cannot be told."""
    wanted = _unit(placed.column.unit or "-")
    given = {_unit(unit) for unit in placed.units if unit and unit.lower() != placed.column.unit.lower()}
    if not given:
        return 1.0
    unit = given.pop()
    agreed = not given and (unit == wanted or all(unit == _unit(each) for each in placed.units if each))
    return unit[1] / wanted[1] if agreed and unit and wanted and unit[0] == wanted[0] else None


def header_problems(header: Header, columns: Sequence[Column]) -> Iterator[str]:
    by_key: dict[str, Placed] = {}
    for placed in header.placed:
        first = by_key.setdefault(placed.column.key, placed)
        if first is not placed:
            yield f"the columns {first.header!r} and {placed.header!r} both give {placed.column.key}: keep one"
        if not placed.column.text and divisor(placed) is None:
            wanted = f"give it in {placed.column.unit}" if placed.column.unit else "it takes no unit"
            yield f"the unit of column {placed.header!r} ({', '.join(placed.units)}) cannot be converted: {wanted}"
    absent = [column for column in columns if column.key not in by_key]
    missing = [column.key for column in absent if column.required]
    if missing:
        found = ", ".join(str(cell).strip()[:30] for cell in header.cells[:12] if str(cell).strip())
        yield f"there is no column {', '.join(missing)} (the header in row {header.row} has {found})"
    # A misspelt optional column would otherwise be dropped, and its default used.
    spellings = {fold(name): c.key for c in absent if not c.required for name in (*c.aliases, c.key)}
    for text in header.ignored:
        if close := difflib.get_close_matches(fold(_BRACKETED.sub("", text)), spellings, n=1, cutoff=0.85):
            yield f"column {text!r} looks like {spellings[close[0]]}: give it that name, or a quite different one"
