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
from xlcalc.tables.account import tell_columns
from xlcalc.tables.headers import IGNORE, Named, Record, number_in, tidy
from xlcalc.tables.notation import Notation
from xlcalc.tables.soundings import facts, headings, leftovers
from xlcalc.tables.soundings.headings import Heading
from xlcalc.tables.soundings.readings import BLOWS, DEPTH, KILOPASCALS, METRES, Blow, Place, Push, cone, probe
from xlcalc.tables.units import split_measure

_Block: TypeAlias = dict[str, Heading]
"""The columns of one run of readings, by meaning."""

_REFUSAL = re.compile(
    r"(\d+\W*)?(r|rif|rifiuto|refusal|ref)(strumentale)?\b.*|>\s*=?\s*\d+|\d+\s*\+|\d+\s*/\s*\d+\s*(cm|mm)?", re.I
)
_SPAN = re.compile(r"(?:da\s*)?(\d[\d.,]*)\s*(?:[-–÷]|a|to)\s*(\d[\d.,]*)", re.IGNORECASE)
_NAME = re.compile(
    r"\b(?:prova|test|sondaggio)\b[^|\d\n]{0,45}?(?:\|\s*)?"
    r"\b((?:(?:p|pp|pd|dp\w{0,2}|din|s?cpt\w?|nr?)\W{0,3})?\d{1,3}(?:[a-z]| ?bis| ?ter)?)\b(?![.,/-]\d)",
    re.IGNORECASE,
)
_MECHANICAL = re.compile(r"meccanic|mechanical|begemann", re.IGNORECASE)
_SUMMARIES = ("media", "totale", "total", "mean", "average", "min", "max", "minimo", "massimo", "somma")
_VOID = ("", "-", "--", "---", "–", "n.d.", "nd")


@dataclass
class _Table:
    line: int
    title: str
    columns: list[Heading]
    words: list[str]
    above: list[str]
    rows: list[Record] = field(default_factory=list)


@dataclass
class _Run:
    """One sounding's rows, each with the block that it is read by."""

    name: str
    title: str
    rows: list[tuple[int, list[Any], _Block]]


def from_text(content: str, path: Path, named: Named) -> list[Probe | Cone]:
    for separator in (*text.SEPARATORS, " "):
        # Between spaces, a unit belongs to the heading before it.
        data = (re.sub(r" +(?=[\[(])", "", content.replace("\t", " ")) if separator == " " else content).encode()
        if _tables(text.records(data, separator, str(path), strict=False), named)[0]:
            return _Log(
                Place(path), text.records(data, separator, str(path), strict=True), named, separator
            ).soundings()
    raise _no_header(path)


def from_workbook(data: bytes, path: Path, named: Named) -> list[Probe | Cone]:
    contents, ignored = Contents(data, str(path)), {fold(name) for field, name in named if field == IGNORE}
    parts = {name: part for name, part, shown in contents.entries if shown and fold(name) not in ignored}
    logs = {name: _Log(Place(path, name), sheets.records(contents, part), named) for name, part in parts.items()}
    read = {name: log for name, log in logs.items() if log.tables}
    if not read:
        raise _no_header(path)
    for name in (name for name in logs if name not in read):
        leftovers.refuse_sheet(logs[name].place, sheets.records(contents, parts[name]))
    # A cover may state the rig and the water for all.
    cover = "\n".join(log.closing for name, log in logs.items() if name not in read)
    found = [each for name, log in read.items() for each in log.soundings(name if len(read) > 1 else "", cover)]
    tell_columns(str(path), [], [entry.name for entry in contents.entries if entry.name not in read])
    return found


def _no_header(path: Path) -> InputError:
    return InputError(
        "{file} is not GEF or AGS4, and has no row of headings for a sounding: it needs a depth, such as "
        "'Profondità (m)', and either 'Colpi' or 'qc (MPa)' and 'fs (kPa)'. Name other headings with --column "
        "depth=HEADER and the like",
        file=path,
    )


def _tables(records: Iterable[Record], named: Named) -> tuple[list[_Table], str]:
    """The rows under each row of headings, whose title is the text since the last reading. Then the closing text."""
    tables: list[_Table] = []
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
            tables.append(_Table(line, "\n".join(title), columns, shown, above))
            title = []
        else:
            if tables:
                tables[-1].rows.append((line, cells))
            is_reading = tables and numbers and _is_depth(split_measure(next(filter(None, words)))[0])
            title = [] if is_reading else [*title[-60:], " | ".join(filter(None, words))]
        above = [] if numbers else words
    return tables, "\n".join(title)


class _Log:
    def __init__(self, place: Place, records: Iterable[Record], named: Named, separator: str = "") -> None:
        self.place, self._separator = place, separator
        self.tables, self.closing = _tables(records, named)
        read = (
            row[column.position]
            for table in self.tables
            for _line, row in table.rows
            for column in table.columns
            if column.position < len(row) and column.meaning not in ("name", "soil", "zone", IGNORE)
        )
        self._mark = Notation(["\n".join(cell.strip()[:40] for cell in read if isinstance(cell, str))]).decimal_mark

    def soundings(self, name: str = "", cover: str = "") -> list[Probe | Cone]:
        runs: list[_Run] = []
        for table in self.tables:
            titled, table.columns = (
                _NAME.search(table.title[:2000]),
                [_with_unit(table, each) for each in table.columns],
            )
            for block in _blocks(table, self.place):
                own = _own_name(table, block)
                for run in self._runs(table, block, own or name or (titled[1] if titled else "")):
                    last = next((each for each in reversed(runs) if run.name in (each.name, "")), None)
                    if last and ("name" in block or self._continues(last, run)):
                        last.rows += run.rows
                        last.title += f"\n{run.title}"
                    else:
                        runs.append(run if run.title or not runs else replace(run, title=runs[0].title))
        if not runs:
            raise InputError("{file} has headings, and no readings under them", file=self.place.label)
        for number, run in enumerate(runs, 1):
            if not run.name:
                run.name = self.place.path.stem if len(runs) == 1 else f"{self.place.path.stem}-{number}"
            elif digits := re.fullmatch(r"(?i)(?:nr?\W*)?(\d+)", run.name):
                run.name = f"{'CPT' if 'q_c' in run.rows[0][2] else 'P'}{digits[1]}"
        self._account()
        return [self._sounding(run, cover) for run in runs]

    def _sounding(self, run: _Run, cover: str) -> Probe | Cone:
        run.title = f"{run.title}\n{self.closing}\n{cover}"
        found = replace(self._cone(run) if "q_c" in run.rows[0][2] else self._probe(run), **facts.of_site(run.title))
        zones = {_word(cells, block["zone"]) for _line, cells, block in run.rows if "zone" in block} - {""}
        if len(zones) > 1:
            raise self.place.refusal(run.rows[0][0], _("{name} is in more than one zone", name=run.name))
        return replace(found, zone=zones.pop()) if zones else found

    def _account(self) -> None:
        used, unused = dict[str, str](), list[str]()
        for table in self.tables:
            read = {each.position: (each, key) for block in _blocks(table, self.place) for key, each in block.items()}
            read = {at: (each, key) for at, (each, key) in read.items() if each.meaning != IGNORE and key != "test"} | {
                block["blows"].position: (block["blows"], "blows")
                for block in _blocks(table, self.place)
                if "blows" in block
            }
            for _at, (each, key) in sorted(read.items()):
                used[each.text if each.unit in each.text else f"{each.text} ({each.unit})".strip()] = key
            rows = [cells for _line, cells in table.rows if _is_depth(_word(cells, table.columns[0])) or len(cells) > 2]
            ignored = {each.position for each in table.columns if each.meaning == IGNORE}
            for position in sorted(set(range(max(map(len, rows), default=0))) - read.keys()):
                header = "".join(table.words[position : position + 1]) or str(position + 1)
                filled = [cells[position] for cells in rows if position < len(cells) and cells[position] != ""]
                numbers = [number for number in map(number_in, filled) if number is not None]
                unused += [header] * bool(filled)
                if len(numbers) > 2 and position not in ignored:
                    meanings = {each.meaning for each, _key in read.values()}
                    leftovers.refuse_column(
                        self.place, header, numbers, of_probes="q_c" not in meanings, one_of_many="test" in meanings
                    )
            unused += [line for line in facts.unused(table.title) if not _NAME.search(line[:2000])]
        tell_columns(self.place.label, list(used.items()), [*unused, *facts.unused(self.closing)])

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
            elif self._separator in (",", " ") and any(map(tidy, cells[len(table.words) :])):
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
        rig = facts.of_rig(f"{run.title}\n{run.name}\n{block['blows'].text}")
        found = probe(self.place, run.name, steps, from_tops=from_tops, remarks=remarks, **rig)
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
        return cone(self.place, run.name, pushes, mechanical=bool(_MECHANICAL.search(run.title)))


def _with_unit(table: _Table, heading: Heading) -> Heading:
    """Where the heading has none: that of the cells' format, or cm for depths that are 10 to 30 apart."""
    cells = [_cell(row, heading) for _line, row in table.rows]
    if heading.unit or heading.meaning not in ("depth", "top", "q_c", "f_s", "u_2"):
        return heading
    if shown := next((cell.unit for cell in cells if isinstance(cell, sheets.Measured)), ""):
        return heading._replace(unit=shown)
    numbers = [number for number in map(number_in, cells[:4]) if number is not None]
    steps = {abs(after - before) for before, after in pairwise(numbers)}
    in_centimetres = heading.meaning in ("depth", "top") and steps and steps <= {10, 20, 30}
    return heading._replace(unit="cm") if in_centimetres else heading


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
    cell = _cell(cells, heading)
    return tidy(float(cell) if isinstance(cell, sheets.Measured) else cell)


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
