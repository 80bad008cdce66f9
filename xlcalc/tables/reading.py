"""Read a table from a file into columns."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeAlias

from xlcalc.book.reader import Contents
from xlcalc.core import ledger, limits
from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file
from xlcalc.core.texts import _
from xlcalc.ooxml.package import is_workbook
from xlcalc.tables import implied_units, sheets, text
from xlcalc.tables.account import account
from xlcalc.tables.building import Builder
from xlcalc.tables.headers import (
    HEADER_SEARCH_ROWS,
    Column,
    Header,
    Matcher,
    Named,
    Record,
    find_header,
    header_problems,
    is_blank,
    number_in,
    tidy,
)
from xlcalc.tables.table import Table, joined
from xlcalc.tables.units import is_unit, unit_of

Headless: TypeAlias = Callable[[list[list[Any]]], Named]
"""From the top rows of a file that has no header, the numbers of the columns that it can tell."""

# Rows are turned into columns a few at a time, so that a large file is never held as separate cells.
_BATCH_ROWS = 250


def read_table(
    path: Path,
    columns: Sequence[Column],
    check: Callable[[Table], None] | None = None,
    *,
    named: Named | None = None,
    names: str = "",
    headless: Headless | None = None,
    ours: bool = False,
) -> Table:
    """The `columns` of a CSV file or a workbook.

    `check` adds the caller's own problems with `Table.report`, so that one InputError lists them all.
    A cell that already has a problem reaches it as an empty one.

    A command that has `--column` gives what was `named` with it, and its refusals then show that option. A list of
    things gives the key of the column that `names` them: its totals, titles and notes are then left out, and its
    sheets are joined. In a file that is `ours`, no note changes a unit.
    """
    data, label, given = read_file(path, limits.TABLE_BYTES), str(path), named or ()
    build = partial(_table, label, columns, named, names, headless, ours)
    if is_workbook(data):
        table = _from_workbook(Contents(data, label), columns, given, build, join=bool(names))
    else:
        text.refuse_too_long(data, label)
        data = text.decoded(data, label).encode()
        separator = _separator(data, label, columns, given)
        found = find_header(text.records(data, separator, label, strict=True), columns, given)
        table = build(*found, separator, not data.endswith((b"\n", b"\r")))
    if check:
        check(table)
    table.raise_problems()
    ledger.tell(account(table))
    return table


def _table(
    label: str,
    columns: Sequence[Column],
    named: Named | None,
    names: str,
    headless: Headless | None,
    ours: bool,
    header: Header,
    records: Iterator[Record],
    separator: str = "",
    cut_short: bool = False,
    beside: Sequence[Record] = (),
) -> Table:
    if not header.cells:
        raise InputError("{file} is empty", file=label)
    top, given, flags = list(islice(records, HEADER_SEARCH_ROWS)), named or (), named is not None
    records = chain(top, records)
    if header.row:
        records = _after_units(header, records)
    else:
        told = headless([cells for _row, cells in top]) if headless else ()
        taken = {part for pair in given for part in pair}
        given = [*given, *(pair for pair in told if taken.isdisjoint(pair))]
        header = Matcher(columns, given).of_no_row(len(header.cells))
        if not header.placed and not header.unfound:
            raise InputError(_no_header(label, columns, flags=flags))
        if header.unfound:  # the user's header may be the only one that the file has
            header.cells = [tidy(cell) for cell in next(cells for _row, cells in top if not is_blank(cells))]
    implied_units.spread(header)
    if problems := [*header_problems(header, columns, flags=flags)] or [*implied_units.doubts(header, flags=flags)]:
        raise InputError("{file}: {problem}", file=label, problem=joined(problems, "; "))
    builder = Builder(label, header, separator, names, Matcher(columns, given))
    while batch := list(islice(records, _BATCH_ROWS)):
        builder.add(batch)
    table = builder.finish(columns, cut_short)
    if not ours:
        implied_units.refuse_noted(table, header, beside, flags=flags)
    return table


def _no_header(label: str, columns: Sequence[Column], *, flags: bool) -> str:
    wanted = [column.key for column in columns if column.required] or [column.key for column in columns]
    problem = _(
        "{file} has no header: a row near the top must name the columns ({keys})", file=label, keys=", ".join(wanted)
    )
    if not flags:
        return problem
    return _(
        "{problem}; or add --column {key}=HEADER, or --column {key}=1 for the first column of a file without one",
        problem=problem,
        key=wanted[0],
    )


def _separator(data: bytes, label: str, columns: Sequence[Column], named: Named) -> str:
    found = {
        each: find_header(text.records(data, each, label, strict=False), columns, named)[0]
        for each in (*text.SEPARATORS, " ")
    }
    spaced = found.pop(" ")
    best = max(found, key=lambda each: (found[each].score, len(found[each].cells)))
    if not found[best].row:  # a mark that every line has is likelier than commas, which may be decimal
        lines = [line for line in data[:10_000].splitlines()[:HEADER_SEARCH_ROWS] if line.strip()]
        lines = lines[:-1] if len(data) > 10_000 and len(lines) > 1 else lines
        best = next((each for each in ";\t|" if all(each.encode() in line for line in lines)), best)
    # Instruments write columns of numbers between spaces, but names hold spaces too.
    if len(found[best].cells) == 1 and len(spaced.cells) > 2 and not found[best].row:
        return " "
    return best


def _from_workbook(
    contents: Contents, columns: Sequence[Column], named: Named, build: Callable[..., Table], *, join: bool
) -> Table:
    """The sheet that names the most columns. With `join`, also those that have the same headers, or some of them."""
    label = contents.package.label
    found = {
        name: find_header(sheets.records(contents, part), columns, named)
        for name, part, shown in contents.entries
        if shown
    }
    if not found:
        raise InputError("{file} has no visible sheet", file=label)
    first = max(found, key=lambda name: (found[name][0].score[:2], len(found[name][0].cells)))
    best, records = found.pop(first)
    tops = {name: list(islice(rows, HEADER_SEARCH_ROWS)) for name, (_header, rows) in found.items()}
    filled = {name: found[name][0] for name, top in tops.items() if not all(is_blank(cells) for _row, cells in top)}
    alike = [name for name, header in filled.items() if _is_alike(header, best)]
    headers = {*map(str.casefold, best.cells), ""}
    shaped = [name for name in alike if filled[name].row and {*map(str.casefold, filled[name].cells)} <= headers]
    same = shaped if join else []
    rivals = [
        name
        for name in alike
        if name in shaped or filled[name].score[:2] == best.score[:2] or not (join or filled[name].row)
    ]
    if rivals := [name for name in rivals if name not in same]:
        raise InputError(
            "{file} has such a table on the sheets {sheets}: join them under the same headers and units, or hide those "
            "that do not count",
            file=label,
            sheets=", ".join([first, *rivals]),
        )
    table = build(
        best,
        records,
        beside=[row for name, top in tops.items() if name not in alike for row in (*found[name][0].above, *top)],
    )
    table.sheets = {first: 0}
    for name in same:
        more = build(filled[name], chain(tops[name], found[name][1]))
        if any([*map(unit_of, more.units[key])] != [*map(unit_of, table.units.get(key, ()))] for key in more.headers):
            raise InputError("{file}: give the sheets {a} and {b} the same units", file=label, a=first, b=name)
        more.sheets = {name: 0}
        table.extend(more)
    table.alike = [name for name in alike if name not in same]
    table.unread_sheets = [entry.name for entry in contents.entries if entry.name not in table.sheets]
    return table


def _is_alike(header: Header, read: Header) -> bool:
    """It names the entries or two of their columns, or it goes on without a header. A cover does neither."""
    return (header.score[1] >= 1 and (header.score[0] > 0 or len(header.placed) > 1 or header.score >= read.score)) or (
        not header.row and len(header.cells) == len(read.cells) != 2
    )


def _after_units(header: Header, records: Iterator[Record]) -> Iterator[Record]:
    """Take the units from the row under the header, if that is what it holds."""
    first = next((record for record in records if not is_blank(record[1])), None)
    if first is None:
        return records
    cells = [tidy(cell) for cell in first[1]] + [""] * len(header.cells)
    said = [(placed, cells[placed.position]) for placed in header.placed if cells[placed.position] not in ("", "-")]
    measures = [cell for placed, cell in said if not placed.column.text]
    words = [cell for placed, cell in said if placed.column.text]
    if measures:  # beside units, `n.` or `E/I` explains its column
        units = all(map(is_unit, measures)) and not any(letter.isdigit() for word in words for letter in word)
    elif words:
        units = all(word[0] in "[(" or (is_unit(word) and not word.isalpha()) for word in words)
    else:
        units = all(is_unit(cell) for cell in cells if cell)
    if not units or any(number_in(cell) is not None for cell in cells):
        return chain([first], records)
    for placed, cell in said:
        placed.units.append(cell)
    header.rows.append(first[1])
    return records
