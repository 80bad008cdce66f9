"""Probes and CPTs in CSV and .xlsx, as rigs and geologists lay them out.

A file may hold one table or several: one under another, side by side, or on several sheets. A table may name its
sounding in a column, or have a column of blows for each.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, zip_longest
from pathlib import Path
from typing import Any, TypeAlias

from xlcalc.book.reader import Contents
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number, readings
from xlcalc.core.options import fold
from xlcalc.core.texts import _, message
from xlcalc.engineering.ground.soundings import Cone, Probe, Strata
from xlcalc.tables import sheets, text
from xlcalc.tables.headers import Record, tidy
from xlcalc.tables.notation import Notation
from xlcalc.tables.soundings import headings
from xlcalc.tables.soundings.headings import Heading
from xlcalc.tables.soundings.readings import BLOWS, DEPTH, KILOPASCALS, METRES, Blow, Place, Push, cone, probe

_Block: TypeAlias = dict[str, Heading]
"""The columns of one run of readings, by meaning."""

_REFUSAL = re.compile(
    r"(\d+\W*)?(r|rif|rifiuto|refusal|ref)(strumentale)?\b.*|>\s*=?\s*\d+|\d+\s*\+|\d+\s*/\s*\d+\s*(cm|mm)?", re.I
)
_SPAN = re.compile(r"(?:da\s*)?(\d[\d.,]*)\s*(?:[-–÷]|a|to)\s*(\d[\d.,]*)", re.IGNORECASE)
_NAME = re.compile(
    r"\b(?:prova|test|sondaggio)\b[^|\d]{0,45}?(?:\|\s*)?\b((?:(?:p|pp|pd|dp\w{0,2}|din|s?cpt\w?|nr?)\W{0,3})?\d{1,3}[a-z]?)\b(?![.,/-]\d)",
    re.IGNORECASE,
)
_SUMMARIES = ("media", "totale", "total", "mean", "average", "min", "max", "minimo", "massimo", "somma")
_VOID = ("", "-", "--", "---", "–", "n.d.", "nd")


@dataclass
class _Table:
    line: int
    title: str
    columns: list[Heading]
    width: int
    above: list[str]
    rows: list[Record] = field(default_factory=list)


@dataclass
class _Run:
    """One sounding's rows, each with the block that it is read by."""

    name: str
    title: str
    rows: list[tuple[int, list[Any], _Block]]


def from_text(content: str, path: Path) -> list[Probe | Cone]:
    for separator in (*text.SEPARATORS, " "):
        # Between spaces, a unit belongs to the heading before it.
        data = (re.sub(r" +(?=[\[(])", "", content.replace("\t", " ")) if separator == " " else content).encode()
        if _tables(text.records(data, separator, str(path), strict=False)):
            return _Log(Place(path), text.records(data, separator, str(path), strict=True), separator).soundings()
    raise _no_header(path)


def from_workbook(data: bytes, path: Path) -> list[Probe | Cone]:
    contents = Contents(data, str(path))
    logs = [_Log(Place(path, name), sheets.records(contents, part)) for name, part, shown in contents.entries if shown]
    logs = [log for log in logs if log.tables]
    if not logs:
        raise _no_header(path)
    return [each for log in logs for each in log.soundings(log.place.sheet if len(logs) > 1 else "")]


def _no_header(path: Path) -> InputError:
    return InputError(
        "{file} is not GEF or AGS4, and has no row of headings for a sounding: it needs a depth, such as "
        "'Profondità (m)', and either 'Colpi' or 'qc (MPa)' and 'fs (kPa)'",
        file=path,
    )


def _tables(records: Iterable[Record]) -> list[_Table]:
    """The rows under each row of headings. The text since the last reading is its title."""
    tables: list[_Table] = []
    title, above = list[str](), list[str]()
    for line, cells in records:
        words = [tidy(cell) for cell in cells]
        if not any(words):
            continue
        numbers = sum(bool(readings(word[:40])) for word in words)
        stacked = [f"{upper} {lower}".strip() for upper, lower in zip_longest(above, words, fillvalue="")]
        found, below = ([], []) if numbers else (headings.headings(words), headings.headings(stacked))
        if not numbers and tables and not tables[-1].rows and above and len(below) >= len(tables[-1].columns):
            tables[-1].columns = below  # a second row, of units
        elif headings.is_header(found) or (above and headings.is_header(below)):
            columns = found if headings.is_header(found) else below
            tables.append(_Table(line, " | ".join(title), columns, len(words), above))
            title = []
        else:
            if tables:
                tables[-1].rows.append((line, cells))
            is_reading = tables and numbers and all(readings(word[:40]) for word in [*filter(None, words)][:1])
            title = [] if is_reading else [*title[-60:], *filter(None, words)]
        above = [] if numbers else words
    return tables


class _Log:
    def __init__(self, place: Place, records: Iterable[Record], separator: str = "") -> None:
        self.place, self.tables, self._separator = place, _tables(records), separator
        read = (
            row[column.position]
            for table in self.tables
            for _line, row in table.rows
            for column in table.columns
            if column.position < len(row) and column.meaning not in ("name", "soil")
        )
        self._mark = Notation(["\n".join(cell.strip()[:40] for cell in read if isinstance(cell, str))]).decimal_mark

    def soundings(self, name: str = "") -> list[Probe | Cone]:
        runs: list[_Run] = []
        for table in self.tables:
            titled = _NAME.search(table.title[:2000])
            for block in _blocks(table, self.place):
                own = _own_name(table, block)
                for run in self._runs(table, block, own or name or (titled[1] if titled else "")):
                    last = next((each for each in reversed(runs) if run.name in (each.name, "")), None)
                    if last and ("name" in block or self._continues(last, run)):
                        last.rows += run.rows
                    else:
                        runs.append(run if run.title or not runs else replace(run, title=runs[0].title))
        if not runs:
            raise InputError("{file} has headings, and no readings under them", file=self.place.label)
        for number, run in enumerate(runs, 1):
            if not run.name:
                run.name = self.place.path.stem if len(runs) == 1 else f"{self.place.path.stem}-{number}"
            elif digits := re.fullmatch(r"(?i)(?:nr?\W*)?(\d+)", run.name):
                run.name = f"{'CPT' if 'q_c' in run.rows[0][2] else 'P'}{digits[1]}"
        return [self._cone(run) if "q_c" in run.rows[0][2] else self._probe(run) for run in runs]

    def _runs(self, table: _Table, block: _Block, name: str) -> Iterator[_Run]:
        rows: list[tuple[str, tuple[int, list[Any], _Block]]] = []
        value = block.get("q_c") or block["blows"]
        measured = [line for line, cells in table.rows if _is_depth(_word(cells, block["depth"]))]
        for line, cells in table.rows:
            if fold(next(filter(None, map(tidy, cells)))) in _SUMMARIES:
                continue
            depth, read = _word(cells, block["depth"]), _word(cells, value)
            name = (_word(cells, block["name"]) or name) if "name" in block and read else name
            if not _is_depth(depth):
                if rows and re.match("(?i)rifiuto|refusal", depth or read):
                    rows.append((name, (line, [], block)))
                # Below the last reading, `Massa battente | 63,5` is the next table's title.
                elif readings(read[:40]) and (line < max(measured, default=0) or not re.match(r"[^\W\d]{4}", depth)):
                    raise self.place.not_a_number(line, DEPTH, depth)
            elif self._separator in (",", " ") and any(map(tidy, cells[table.width :])):
                raise self.place.refusal(
                    line, _("it has more cells than the headings; is a decimal comma splitting a number?")
                )
            elif read not in _VOID:
                rows.append((name, (line, cells, block)))
        for key, group in groupby(rows, lambda row: row[0]):
            yield _Run(key, table.title, [row for _name, row in group])

    def _continues(self, before: _Run, after: _Run) -> bool:
        """Whether a table goes on from where another stopped, as on the next page of a printout."""
        ends = [[abs(self._span(*row)[1]) for row in run.rows if row[1]] for run in (before, after)]
        return before.rows[0][2].keys() == after.rows[0][2].keys() and min(ends[1], default=math.inf) > max(
            ends[0], default=0
        )

    def _number(self, line: int, cell: object, quantity: str, *, thousands: bool = False) -> float:
        if isinstance(cell, sheets.Unusable):
            raise self.place.refusal(line, _("{quantity} {problem}", quantity=quantity, problem=cell.problem))
        if isinstance(cell, float):
            return float(cell)
        word = tidy(cell)
        if word in _VOID:
            return math.nan
        if not (found := readings(word[:40])) or len(word) > 40:
            raise self.place.not_a_number(line, quantity, word)
        try:
            return found[self._mark] if self._mark in found and self._mark else parse_number(word, thousands=thousands)
        except InputError as error:
            raise self.place.refusal(line, message(error)) from None

    def _span(self, line: int, cells: list[Any], block: _Block) -> tuple[float, float]:
        """A row's top, if it has one, and its depth, in m."""
        depth = block["depth"]
        ends = [_cell(cells, block["top"]) if "top" in block else "", _cell(cells, depth)]
        if span := _SPAN.fullmatch(_word(cells, depth)[:40]):
            ends = list(span.groups())
        scale = self.place.scale(line, DEPTH, depth.unit or "m", METRES)
        top, bottom = (scale * self._number(line, end, DEPTH) for end in ends)
        return top, bottom

    def _probe(self, run: _Run) -> Probe:
        steps, soils = list[Blow](), []
        sign = -1 if all(self._span(*row)[1] <= 0 for row in run.rows if row[1]) else 1
        for line, cells, block in run.rows:
            if not cells:  # "Rifiuto" on a line of its own
                spacing = steps[-1].depth - (steps[-2].depth if len(steps) > 1 else 0)
                steps.append(Blow(line, steps[-1].depth + abs(spacing), math.nan, refused=True))
                continue
            top, depth = (sign * end for end in self._span(line, cells, block))
            refused = bool(_REFUSAL.fullmatch(_word(cells, block["blows"])[:40]))
            count = math.nan if refused else self._number(line, _cell(cells, block["blows"]), BLOWS)
            if depth or count:
                steps.append(Blow(line, depth, count, depth - top, refused))
                soils.append((depth, _word(cells, block["soil"]) if "soil" in block else ""))
        from_tops = any(step.depth == 0 for step in steps)
        remarks = [_("Its first depth is 0, so each depth was taken as the top of its step.")] * from_tops
        line, _cells, block = run.rows[0]
        facts = headings.rig_facts(f"{run.title} | {run.name} | {block['blows'].text}")
        found = probe(self.place, run.name, steps, from_tops=from_tops, remarks=remarks, **facts)
        if (stated := headings.stated_step(block["blows"])) and not math.isclose(100 * stated, found.step):
            problem = _(
                "{heading!r} counts the blows in {stated:g} cm, but the depths are {step:g} cm apart",
                heading=block["blows"].text,
                stated=100 * stated,
                step=found.step,
            )
            raise self.place.refusal(line, problem)
        return replace(found, strata=_strata(soils, found.step / 100 * from_tops))

    def _cone(self, run: _Run) -> Cone:
        pushes = []
        for line, cells, block in run.rows:
            if not cells or _REFUSAL.fullmatch(_word(cells, block["q_c"])[:40]):
                continue
            values = []
            for key in ("q_c", "f_s", "u_2"):
                heading = block.get(key)
                scale = self.place.scale(line, heading.text, heading.unit, KILOPASCALS) if heading else 1
                values.append(
                    scale * self._number(line, _cell(cells, heading) if heading else "", key, thousands=scale == 1)
                )
            pushes.append(Push(line, self._span(line, cells, block)[1], values[0] / 1000, *values[1:]))
        for before, after in pairwise(pushes):
            if abs(after.depth) < abs(before.depth) - 1 and abs(after.depth) < 0.5:
                raise self.place.refusal(
                    after.line, _("the depths start again: name each sounding in a column 'Prova'")
                )
        return cone(self.place, run.name, pushes)


def _blocks(table: _Table, place: Place) -> Iterator[_Block]:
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


def _own_name(table: _Table, block: _Block) -> str:
    """The sounding that heads a column of blows, or stands over a block."""
    if "blows" in block and block["blows"].meaning == "test":
        return block["blows"].text
    first = min(each.position for each in block.values())
    over = headings.headings(table.above[first : first + 2])
    return next((each.text for each in over if each.meaning == "test"), "")


def _cell(cells: list[Any], heading: Heading) -> Any:
    return cells[heading.position] if heading.position < len(cells) else ""


def _word(cells: list[Any], heading: Heading) -> str:
    return tidy(_cell(cells, heading))


def _is_depth(word: str) -> bool:
    return bool(readings(word[:40]) or _SPAN.fullmatch(word[:40]))


def _strata(described: list[tuple[float, str]], shift: float) -> Strata:
    """A blank continues the soil above. Nothing is taken from a column with a soil that cannot be told."""
    soils: list[tuple[float, str]] = []
    for depth, description in sorted(described):
        soil = headings.soil_in(description) if description else soils[-1][1] if soils else None
        if soil is None:
            return ()
        soils[-1 if soils and soils[-1][1] == soil else len(soils) :] = [(depth + shift, soil)]
    return tuple(soils)
