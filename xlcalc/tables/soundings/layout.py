"""Find the tables in a log, and the runs of columns in each that make one sounding."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import Any, TypeAlias

from xlcalc.core.numerals import readings
from xlcalc.core.texts import _
from xlcalc.tables import sheets
from xlcalc.tables.headers import Named, Record, number_in, tidy
from xlcalc.tables.soundings import headings
from xlcalc.tables.soundings.headings import Heading
from xlcalc.tables.soundings.readings import Place
from xlcalc.tables.units import split_measure

Block: TypeAlias = dict[str, Heading]
"""The columns of one run of readings, by meaning."""


SPAN = re.compile(r"(?:da\s*)?(\d[\d.,]*)\s*(?:[-–÷]|a|to)\s*(\d[\d.,]*)", re.IGNORECASE)


NAME = re.compile(
    r"\b(?:prova|test|sondaggio)\b[^|\d\n]{0,45}?(?:\|\s*)?"
    r"\b((?:(?:p|pp|pd|dp\w{0,2}|din|s?cpt\w?|nr?)\W{0,3})?\d{1,3}(?:[a-z]| ?bis| ?ter)?)\b(?![.,/-]\d)",
    re.IGNORECASE,
)


@dataclass
class LogTable:
    line: int
    title: str
    columns: list[Heading]
    words: list[str]
    above: list[str]
    rows: list[Record] = field(default_factory=list)


def find_tables(records: Iterable[Record], named: Named) -> tuple[list[LogTable], str]:
    """The rows under each row of headings, whose title is the text since the last reading. Then the closing text."""
    tables: list[LogTable] = []
    title, above = list[str](), list[str]()
    for line, cells in records:
        words = [tidy(cell) for cell in cells]
        if not any(words):
            continue
        numbers = sum(number_in(cell) is not None for cell in cells if len(str(cell)) < 40)
        stacked = [f"{upper} {lower}".strip() for upper, lower in zip_longest(above, words, fillvalue="")]
        found, below = ([], []) if numbers else (headings.headings(words, named), headings.headings(stacked, named))
        if not numbers and tables and not tables[-1].rows and above and len(below) >= len(tables[-1].columns):
            tables[-1].columns, tables[-1].words = below, stacked  # a second row, of units
        elif headings.is_header(found) or (above and headings.is_header(below)):
            columns, shown = (found, words) if headings.is_header(found) else (below, stacked)
            tables.append(LogTable(line, "\n".join(title), columns, shown, above))
            title = []
        else:
            if tables:
                tables[-1].rows.append((line, cells))
            is_reading = tables and numbers and is_depth(split_measure(next(filter(None, words)))[0])
            title = [] if is_reading else [*title[-60:], " | ".join(filter(None, words))]
        above = [] if numbers else words
    return tables, "\n".join(title)


def with_unit(table: LogTable, heading: Heading) -> Heading:
    """Where the heading has none: that of the cells' format, or cm for depths that are 10 to 30 apart."""
    cells = [cell_at(row, heading) for _line, row in table.rows]
    if heading.unit or heading.meaning not in ("depth", "top", "q_c", "f_s", "u_2"):
        return heading
    if shown := next((cell.unit for cell in cells if isinstance(cell, sheets.Measured)), ""):
        return heading._replace(unit=shown)
    numbers = [number for number in map(number_in, cells[:4]) if number is not None]
    steps = {abs(after - before) for before, after in pairwise(numbers)}
    in_centimetres = heading.meaning in ("depth", "top") and steps and steps <= {10, 20, 30}
    return heading._replace(unit="cm") if in_centimetres else heading


def blocks_of(table: LogTable, place: Place) -> Iterator[Block]:
    """Side by side, each run of readings starts again with its depth."""
    groups: list[list[Heading]] = [[]]
    for column in table.columns:
        seen = {each.meaning for each in groups[-1]}
        if column.meaning in ("depth", "top") and "depth" in seen and seen & {"blows", "q_c", "test"}:
            groups.append([])
        groups[-1].append(column)
    for group in filter(headings.is_header, groups):
        block = {each.meaning: each for each in reversed(group)}
        for first, second in pairwise(sorted(group, key=lambda each: each.meaning)):
            if first.meaning == second.meaning and first.meaning in ("depth", "blows", "q_c", "f_s"):
                problem = _(
                    "the columns {a!r} and {b!r} both give the same quantity: keep one", a=first.text, b=second.text
                )
                raise place.refusal(table.line, problem)
        if block.keys() & {"blows", "q_c"}:
            yield block
        else:
            yield from (block | {"blows": each} for each in group if each.meaning == "test")


def own_name(table: LogTable, block: Block) -> str:
    """The sounding that heads a column of blows, or stands over a block."""
    if "blows" in block and block["blows"].meaning == "test":
        return block["blows"].text
    first = min(each.position for each in block.values())
    over = headings.headings(table.above[first : first + 2])
    several = len(NAME.findall("\n".join(table.above)[:2000])) > 1
    titled = NAME.search(" ".join(table.above[first : first + 2])[:200]) if several else None
    return next((each.text for each in over if each.meaning == "test"), titled[1] if titled else "")


def cell_at(cells: list[Any], heading: Heading) -> Any:
    return cells[heading.position] if heading.position < len(cells) else ""


def word_at(cells: list[Any], heading: Heading) -> str:
    cell = cell_at(cells, heading)
    return tidy(float(cell) if isinstance(cell, sheets.Measured) else cell)


def is_depth(word: str) -> bool:
    return bool(readings(word[:40]) or SPAN.fullmatch(word[:40]))
