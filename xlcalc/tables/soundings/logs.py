"""Probes and CPTs in CSV and .xlsx, as rigs and geologists lay them out.

A file may hold one table or several: one under another, side by side, or on several sheets. A table may name its
sounding in a column, or have a column of blows for each.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from xlcalc.book.reader import Contents
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number, readings
from xlcalc.core.options import fold
from xlcalc.core.texts import _, message
from xlcalc.engineering.ground.soundings import Cone, Probe, Strata
from xlcalc.tables import sheets, text
from xlcalc.tables.account import tell_columns
from xlcalc.tables.headers import IGNORE, Named, Record, tidy
from xlcalc.tables.notation import Notation
from xlcalc.tables.soundings import facts, headings, leftovers
from xlcalc.tables.soundings.layout import (
    NAME,
    SPAN,
    Block,
    LogTable,
    blocks_of,
    cell_at,
    find_tables,
    is_depth,
    own_name,
    with_unit,
    word_at,
)
from xlcalc.tables.soundings.readings import (
    BLOWS,
    DEPTH,
    KILOPASCALS,
    METRES,
    Blow,
    Place,
    Push,
    cone,
    probe,
    water_facts,
)

_REFUSAL = re.compile(
    r"(\d+\W*)?(r|rif|rifiuto|refusal|ref)(strumentale)?\b.*|>\s*=?\s*\d+|\d+\s*\+|\d+\s*/\s*\d+\s*(cm|mm)?", re.I
)
_NOTED_REFUSAL = re.compile(r"\s*(a )?(rifiuto|refusal)", re.IGNORECASE)
_MECHANICAL = re.compile(r"meccanic|mechanical|begemann", re.IGNORECASE)
_SUMMARIES = ("media", "totale", "total", "mean", "average", "min", "max", "minimo", "massimo", "somma")
_VOID = ("", "-", "--", "---", "–", "n.d.", "nd")


@dataclass
class _Run:
    """One sounding's rows, each with the block that it is read by."""

    name: str
    title: str
    rows: list[tuple[int, list[Any], Block]]


def from_text(content: str, path: Path, named: Named) -> list[Probe | Cone]:
    for separator in (*text.SEPARATORS, " "):
        # Between spaces, a unit belongs to the heading before it.
        data = (re.sub(r" +(?=[\[(])", "", content.replace("\t", " ")) if separator == " " else content).encode()
        if find_tables(text.records(data, separator, str(path), strict=False), named)[0]:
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


class _Log:
    def __init__(self, place: Place, records: Iterable[Record], named: Named, separator: str = "") -> None:
        self.place, self._separator = place, separator
        self.tables, closing = find_tables(records, named)
        *titles, self.closing = facts.with_zones_from_below([*(table.title for table in self.tables), closing])
        for table, title in zip(self.tables, titles, strict=True):
            table.title = title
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
                NAME.search(table.title[:2000]),
                [with_unit(table, each) for each in table.columns],
            )
            for block in blocks_of(table, self.place):
                own = own_name(table, block)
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
        water = facts.water_depths(leftovers.account(self.place, self.tables, self.closing))
        return [self._sounding(run, cover, water) for run in runs]

    def _sounding(self, run: _Run, cover: str, water: list[float]) -> Probe | Cone:
        run.title = f"{run.title}\n{self.closing}\n{cover}"
        found = replace(self._cone(run) if "q_c" in run.rows[0][2] else self._probe(run), zone=facts.zone_in(run.title))
        found = replace(found, **water_facts([*water, *facts.water_depths(run.title)]))
        zones = {word_at(cells, block["zone"]) for _line, cells, block in run.rows if "zone" in block} - {""}
        if len(zones) > 1:
            raise self.place.refusal(run.rows[0][0], _("{name} is in more than one zone", name=run.name))
        return replace(found, zone=zones.pop()) if zones else found

    def _runs(self, table: LogTable, block: Block, name: str) -> Iterator[_Run]:
        rows: list[tuple[str, tuple[int, list[Any], Block]]] = []
        value = block.get("q_c") or block["blows"]
        measured = [line for line, cells in table.rows if is_depth(word_at(cells, block["depth"]))]
        for line, cells in table.rows:
            if fold(next(filter(None, map(tidy, cells)))) in _SUMMARIES:
                continue
            depth, read = word_at(cells, block["depth"]), word_at(cells, value)
            name = (word_at(cells, block["name"]) or name) if "name" in block and read else name
            if not is_depth(depth):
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

    def _span(self, line: int, cells: list[Any], block: Block) -> tuple[float, float]:
        """A row's top, if it has one, and its depth, in m."""
        depth = block["depth"]
        ends = [cell_at(cells, block["top"]) if "top" in block else "", cell_at(cells, depth)]
        if span := SPAN.fullmatch(word_at(cells, depth)[:40]):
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
            refused = bool(_REFUSAL.fullmatch(word_at(cells, block["blows"])[:40]))
            count = math.nan if refused else self._number(line, cell_at(cells, block["blows"]), BLOWS)
            if block["blows"].meaning != "test":  # a remark beside the last count
                refused |= any(
                    isinstance(cell, str) and _NOTED_REFUSAL.match(cell)
                    for cell in cells[block["blows"].position :][:4]
                )
            if depth or count:
                steps.append(Blow(line, depth, count, depth - top, refused))
                soils.append((depth, word_at(cells, block["soil"]) if "soil" in block else ""))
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
            if not cells or _REFUSAL.fullmatch(word_at(cells, block["q_c"])[:40]):
                continue
            values = []
            for key in ("q_c", "f_s", "u_2"):
                heading = block.get(key)
                scale = self.place.scale(line, heading.text, heading.unit, KILOPASCALS) if heading else 1
                values.append(
                    scale * self._number(line, cell_at(cells, heading) if heading else "", key, thousands=scale == 1)
                )
            pushes.append(Push(line, self._span(line, cells, block)[1], values[0] / 1000, *values[1:]))
        for before, after in pairwise(pushes):
            if abs(after.depth) < abs(before.depth) - 1 and abs(after.depth) < 0.5:
                raise self.place.refusal(
                    after.line, _("the depths start again: name each sounding in a column 'Prova'")
                )
        return cone(self.place, run.name, pushes, mechanical=bool(_MECHANICAL.search(run.title)))


def _strata(described: list[tuple[float, str]], shift: float) -> Strata:
    """A blank continues the soil above. Nothing is taken from a column with a soil that cannot be told."""
    soils: list[tuple[float, str]] = []
    for depth, description in sorted(described):
        soil = headings.soil_in(description) if description else soils[-1][1] if soils else None
        if soil is None:
            return ()
        soils[-1 if soils and soils[-1][1] == soil else len(soils) :] = [(depth + shift, soil)]
    return tuple(soils)
