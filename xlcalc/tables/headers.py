"""Find a table's header, of one row or two, and tell which column is which and in what unit."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import chain, islice, pairwise, zip_longest
from typing import Any, NamedTuple, TypeAlias

from xlcalc.core.numerals import readings
from xlcalc.core.options import fold
from xlcalc.core.texts import _
from xlcalc.tables.units import BRACKETED, Conversion, conversion, is_unit, may_be_unit

HEADER_SEARCH_ROWS = 50
IGNORE = "ignore"
"""The field to which the user gives a column that is not to be read."""

Record: TypeAlias = tuple[int, list[Any]]
"""A row's number in the file, and its cells."""
Named: TypeAlias = Sequence[tuple[str, str]]
"""The user's own word on columns: a key or IGNORE, and a header or a number from 1, perhaps with a `[unit]`."""

_GAP = re.compile(r"\s+in\s+|[\s_,/-]+")
_LAST_BRACKET = re.compile(r"(.*?)\s*\[([^]]*)]")
_YEARS = re.compile(r"(?<=\d)\s*(anni|years)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column that the caller reads. A `required` one must be there, and filled in every row.

    Its header is the key or an alias, in any case and with any punctuation. Failing those it is the first of the
    `fallbacks` that the file has, provided that the column `beside` is there too. Numbers are converted to `unit`, and
    `within` settles whether `3.900` has decimals. A `rare` column is not suspected behind a similar everyday word.
    A `kept` one stays among the table's `others` as well.
    """

    key: str
    aliases: Sequence[str] = ()
    text: bool = False
    required: bool = False
    unit: str = ""
    _: KW_ONLY
    fallbacks: Sequence[str] = ()
    beside: str = ""
    within: tuple[float, float] | None = None
    rare: bool = False
    kept: bool = False


class Placed(NamedTuple):
    """A column as the file has it. `units` is whatever its header says that may be a unit."""

    column: Column
    position: int
    header: str
    units: list[str]
    fallback: bool = False

    @property
    def converted(self) -> Conversion | None:
        return conversion(self.units, self.column.unit)


class _Heading(NamedTuple):
    """A column's header as it is shown, the ways of reading it from the likeliest, and a unit from the row above."""

    shown: str
    readings: Sequence[str]
    units: Sequence[str] = ()


@dataclass
class Header:
    """`row` is the last of its `rows`, or 0 if the file has none. `unread` has the other headers, by position."""

    row: int = 0
    cells: list[Any] = field(default_factory=list)
    placed: list[Placed] = field(default_factory=list)
    unread: dict[int, str] = field(default_factory=dict)
    dismissed: set[int] = field(default_factory=set)
    unfound: list[tuple[str, str]] = field(default_factory=list)
    rows: list[list[Any]] = field(default_factory=list)
    above: list[Record] = field(default_factory=list)
    by_name: bool = False

    @property
    def ignored(self) -> list[str]:
        return [text for position, text in self.unread.items() if position not in self.dismissed]

    @property
    def score(self) -> tuple[int, float, int]:
        """How many of the required columns it has, how many of all, and how many with a unit."""
        if not self.by_name:
            return 0, 0, 0
        found = {each.column.key: each for each in self.placed}.values()
        return (
            sum(each.column.required for each in found),
            sum(0.5 if each.fallback else 1 for each in found),
            sum(any(map(may_be_unit, each.units)) for each in found),
        )


def is_blank(cells: list[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in cells)


def number_in(cell: object) -> float | None:
    """A cell's number, the smaller where it reads two ways."""
    return cell if isinstance(cell, float) else min(readings(str(cell)).values(), key=abs, default=None)


def tidy(cell: object) -> str:
    return f"{cell:.15g}" if type(cell) is float else " ".join(str(cell).split())


def find_header(
    records: Iterator[Record], columns: Sequence[Column], named: Named = ()
) -> tuple[Header, Iterator[Record]]:
    """The first of the top rows, or pairs of rows, that names the most columns, and the rows below it."""
    matcher = Matcher(columns, named)
    top = list(islice((record for record in records if not is_blank(record[1])), HEADER_SEARCH_ROWS))
    wordy = (matcher.of_row(row, cells) for row, cells in top if not _is_measured(cells))
    singles = [header for header in wordy if not _is_described(header, named)]
    pairs = (matcher.of_pair(upper, lower) for upper, lower in pairwise(singles) if lower.row == upper.row + 1)
    best = max(chain(singles, filter(None, pairs)), key=lambda header: header.score, default=Header())
    if not best.by_name and top:
        best = matcher.of_no_row(max(len(cells) for _row, cells in top))
    best.above = [record for record in top if record[0] <= best.row - len(best.rows)]
    return best, chain((record for record in top if record[0] > best.row), records)


def _is_measured(cells: list[Any]) -> bool:
    """Whether a row holds measures, so that it is no header even if its description says `pile`."""
    numbers = (number_in(cell) for cell in cells)
    return sum(number is not None and (number % 1 > 0 or abs(number) > 9999) for number in numbers) > 1


def _is_described(row: Header, named: Named) -> bool:
    """Whether a row is a numbered entry, `P1; pile`, whose description is the only word in it that names a column."""
    if len(row.placed) != 1:
        return False
    column, position = row.placed[0].column, row.placed[0].position
    return column.text and position > 0 and row.cells[0][-1:].isdigit() and column.key not in dict(named)


class Matcher:
    """Reads rows as headers."""

    def __init__(self, columns: Sequence[Column], named: Named) -> None:
        taken = {key for key, _header in named}
        self._columns, self._named = {column.key: column for column in columns}, named
        self._free = [column for column in columns if column.key not in taken]
        self._known = {fold(name): column for column in self._free for name in column.aliases}
        self._known |= {fold(column.key): column for column in self._free}

    def of_row(self, row: int, cells: list[Any]) -> Header:
        return self._header(row, [cells], [_Heading(text, [text]) for text in map(tidy, cells)])

    def of_no_row(self, width: int) -> Header:
        """For a file without a header, whose columns go by their numbers."""
        return self._header(0, [], [_Heading(str(number), []) for number in range(1, width + 1)])

    def of_pair(self, upper: Header, lower: Header) -> Header | None:
        """`Coordinate` over `Est` and `Nord`, or `TR = 30` over `ag`. None if the lower row may be an entry."""
        if any(number_in(cell) is not None for cell in lower.cells):
            return None
        headings, group = [], ""
        grouped = sum(bool(cell) for cell in upper.cells) > 1 or not upper.cells[0]
        for own, under in zip_longest(upper.cells, lower.cells, fillvalue=""):
            group = own or group
            if not under or under == own:
                headings.append(_Heading(own, [own]))
            elif own and is_unit(under) and not self._match(f"{own} {under}"):
                headings.append(_Heading(own, [own], [under]))
            else:
                bare = _YEARS.sub("", BRACKETED.sub("", group))
                units = [unit for unit in _spellings(_YEARS.sub("", group))[-1][1] if may_be_unit(unit)]
                ways = [f"{bare} {under}", f"{under} {bare}", under]
                headings.append(_Heading(f"{group} {under}".strip() if grouped else under, ways, units * grouped))
        header = self._header(lower.row, [upper.cells, lower.cells], headings)
        # An entry under a header spoils its name, as `Palo P1`, and gives none of its own.
        return header if header.score[0] >= upper.score[0] else None

    def _header(self, row: int, rows: list[list[Any]], headings: list[_Heading]) -> Header:
        header = Header(row, [heading.shown for heading in headings], rows=rows)
        header.unread = {position: heading.shown for position, heading in enumerate(headings) if heading.shown}
        self._place_named(header, headings)
        for position in [each for each in header.unread if each not in header.dismissed]:
            heading = headings[position]
            if found := next(filter(None, map(self._match, heading.readings)), None):
                units = found[1] if any(map(is_unit, found[1])) else [*found[1], *heading.units]
                header.placed.append(Placed(found[0], position, header.unread.pop(position), units))
                header.by_name = True
        self._place_fallbacks(header, headings)
        header.placed.sort(key=lambda each: each.position)
        return header

    def _place_named(self, header: Header, headings: list[_Heading]) -> None:
        for key, wanted in self._named:
            split = _LAST_BRACKET.fullmatch(wanted)
            name, unit = (split[1], split[2]) if split and is_unit(split[2]) else (wanted, "")
            position = _position(headings, wanted, name)
            header.by_name |= position is not None
            if position is None and name.isdecimal() and 0 < int(name) <= len(headings):
                position = int(name) - 1
            if position is None:
                header.unfound.append((key, wanted))
            elif key == IGNORE:
                header.dismissed.add(position)
            else:
                heading = headings[position]
                stated = [each for each in _spellings(heading.shown)[-1][1] if is_unit(each)] or heading.units
                units = [unit] if unit else list(stated)
                header.unread.pop(position, None)
                header.placed.append(Placed(self._columns[key], position, heading.shown or name, units))

    def _match(self, text: str) -> tuple[Column, list[str]] | None:
        return next(((self._known[fold(n)], units) for n, units in _spellings(text) if fold(n) in self._known), None)

    def _place_fallbacks(self, header: Header, headings: list[_Heading]) -> None:
        for paired in (True, False):
            keys, found = {each.column.key for each in header.placed}, dict[int, Placed]()
            for column in self._free:
                if column.key in keys or bool(column.beside) != paired:
                    continue
                options = (
                    Placed(column, position, text, [*units, *headings[position].units], fallback=True)
                    for word in column.fallbacks
                    for position, text in header.unread.items()
                    if position not in header.dismissed and position not in found and headings[position].readings
                    for name, units in _spellings(headings[position].readings[-1])
                    if _plain(name) == _plain(word)
                )
                if placed := next(options, None):
                    found[placed.position] = placed
            keys |= {each.column.key for each in found.values()}
            for position, placed in found.items():
                if not paired or placed.column.beside in keys:
                    header.placed.append(placed)
                    del header.unread[position]
                    header.by_name = True


def _plain(name: str) -> str:
    """Folded, unless only the punctuation tells `N.` from `N`."""
    return fold(name) if len(fold(name)) > 1 else "".join(name.lower().split())


def _spellings(text: str) -> list[tuple[str, list[str]]]:
    """The ways of reading a header as a name and its units, from the whole text to the shortest name."""
    bare, units = BRACKETED.sub(" ", text).strip(), [unit.strip() for unit in BRACKETED.findall(text)]
    ways = [(bare, units)] if any(map(is_unit, units)) else [(text, []), (bare, units)]
    gap = next((gap for gap in _GAP.finditer(bare) if gap.start() and is_unit(bare[gap.end() :])), None)
    return [*ways, (bare[: gap.start()], [*units, bare[gap.end() :]])] if gap else ways


def _position(headings: list[_Heading], wanted: str, name: str) -> int | None:
    """Where the header that the user typed is: as it stands, or else loosely and without its unit."""
    places = [(position, each) for position, each in enumerate(headings) if each.readings and each.shown]
    exact = (position for position, each in places if each.shown.casefold() == tidy(wanted).casefold())
    loose = (
        position
        for position, each in places
        for text in (each.shown, *each.readings)
        if any(_plain(way) == _plain(name) for way, _units in _spellings(text))
    )
    return next(chain(exact, loose), None)


def flag(key: str, header: str) -> str:
    """The option that gives the column `header` to `key`, as it is typed."""
    pair = f"{key}={header}"
    return f"--column {pair}" if re.fullmatch(r"[\w=.]+", pair) else f'--column "{pair}"'


def header_problems(header: Header, columns: Sequence[Column], *, flags: bool = False) -> Iterator[str]:
    """With `flags`, each problem ends with the `--column` that settles it."""

    def settled(problem: str, *options: tuple[str, str]) -> str:
        typed = " / ".join(flag(*option) for option in options)
        return _("{problem}; or add {flag}", problem=problem, flag=typed) if flags else problem

    found = ", ".join(cell[:30] for cell in header.cells[:20] if cell)
    for key, wanted in header.unfound:
        yield _("{flag} names no column of the file, which has {found}", flag=flag(key, wanted), found=found)
    if header.unfound:
        return
    by_key: dict[str, Placed] = {}
    for placed in header.placed:
        key, text, unit = placed.column.key, placed.header, placed.column.unit
        first = by_key.setdefault(key, placed)
        if first is not placed:
            both = _("the columns {a!r} and {b!r} both give {key}: keep one", a=first.header, b=text, key=key)
            names = (
                (first.header, text) if first.header != text else (f"{each.position + 1}" for each in (first, placed))
            )
            yield settled(both, *((key, name) for name in names))
        if not placed.column.text and placed.converted is None:
            problem = _(
                "the unit of column {header!r} ({units}) cannot be converted: {wanted}",
                header=text,
                units=", ".join(placed.units),
                wanted=_("give it in {unit}", unit=unit) if unit else _("it takes no unit"),
            )
            yield settled(problem, (key, f"{text} [{unit or '-'}]"), (IGNORE, text))
    absent = [column for column in columns if column.key not in by_key]
    if missing := [column.key for column in absent if column.required]:
        problem = _(
            "there is no column {keys} (the header in row {row} has {found})",
            keys=", ".join(missing),
            row=header.row,
            found=found,
        )
        yield settled(problem, (missing[0], next(iter(header.ignored), "HEADER")))
    # A misspelt optional column would otherwise be dropped, and its default used.
    for text in header.ignored:
        suspects = (c for c in absent if not c.required and (not c.rare or ("_" in text and "_" in c.key)))
        spellings = {fold(name): column.key for column in suspects for name in (*column.aliases, column.key)}
        if close := difflib.get_close_matches(fold(BRACKETED.sub("", text)), spellings, n=1, cutoff=0.85):
            key = spellings[close[0]]
            problem = _(
                "column {header!r} looks like {key}: give it that name, or a quite different one", header=text, key=key
            )
            yield settled(problem, (key, text), (IGNORE, text))
