"""The account of a log. An unread column or sheet that may hold another sounding is a question."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.tables.account import tell_columns
from xlcalc.tables.headers import IGNORE, Record, flag, number_in
from xlcalc.tables.soundings import facts
from xlcalc.tables.soundings.headings import Heading
from xlcalc.tables.soundings.layout import NAME, LogTable, blocks_of, is_depth, word_at
from xlcalc.tables.soundings.readings import Place
from xlcalc.tables.units import BRACKETED

# What a rig's or a geologist's program prints beside the readings, mostly worked out from them.
_DERIVED = re.compile(
    r"ast[ae]|rods?|rivest|casing|n?spt|n60|n1|r?[pq]d|res|pres|coeff|chi|beta|coppia|torque|energ|medi[ao]|mean|min|max"
    r"|tot|somma|cumul|progr|(n|nr|no|num|numero|riga|row|index)$|strato|layer|lettur|prova|test|quota|elev|level|[xyz]$"
)
_LEAST_STEPS = 8


def _refuse_column(place: Place, header: str, numbers: Sequence[float], meanings: set[str]) -> None:
    """Beside other probes any column of numbers may be one more. Elsewhere, one of whole numbers that is no counter."""
    steps = set(np.diff(numbers).tolist())
    counts = (
        "q_c" not in meanings
        and all(number % 1 == 0 for number in numbers)
        and not (len(steps) == 1 and 0 not in steps)
    )
    if len(numbers) > 2 and ("test" in meanings or counts) and not _DERIVED.match(fold(BRACKETED.sub("", header))):
        raise InputError(
            "{file}: the column {header!r} was not understood. Add {probe} if it has a probe's blows, or {ignore}",
            file=place.label,
            header=header,
            probe=flag("probe", header),
            ignore=flag(IGNORE, header),
        )


def refuse_sheet(place: Place, records: Iterable[Record]) -> None:
    firsts = (next((number_in(cell) for cell in cells if cell != ""), None) for _row, cells in records)
    steps = np.diff([number for number in firsts if number is not None]).round(3)
    if np.isin(np.abs(steps), (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 10, 20, 30)).sum() >= _LEAST_STEPS:
        raise InputError(
            "{file} seems to hold a sounding whose headings were not understood. Name them, as in --column "
            "depth=HEADER --column blows=HEADER, or add {ignore}",
            file=place.label,
            ignore=flag(IGNORE, place.sheet),
        )


def account(place: Place, tables: Sequence[LogTable], closing: str) -> str:
    """Tell how the columns were read, and return the words that stand beside the readings."""
    used, unused, notes = dict[str, str](), list[str](), dict[str, None]()
    for table in tables:
        read = _read_columns(table, place)
        used |= {
            each.text if each.unit in each.text else f"{each.text} ({each.unit})".strip(): key for each, key in read
        }
        meanings, places = {each.meaning for each, _key in read}, {each.position for each, _key in read}
        ignored = {each.position for each in table.columns if each.meaning == IGNORE}
        rows = [cells for _line, cells in table.rows if is_depth(word_at(cells, table.columns[0])) or len(cells) > 2]
        for position in sorted(set(range(max(map(len, rows), default=0))) - places):
            header = "".join(table.words[position : position + 1]) or str(position + 1)
            filled = [cells[position] for cells in rows if position < len(cells) and cells[position] != ""]
            unused += [header] * bool(filled)
            if filled and position not in ignored:
                notes |= dict.fromkeys([header, *(cell for cell in filled if isinstance(cell, str))])
                _refuse_column(place, header, [n for n in map(number_in, filled) if n is not None], meanings)
        unused += [line for line in facts.unused(table.title) if not NAME.search(line[:2000])]
    tell_columns(place.label, list(used.items()), [*unused, *facts.unused(closing)])
    return "\n".join(notes)


def _read_columns(table: LogTable, place: Place) -> list[tuple[Heading, str]]:
    found = {(each, key) for block in blocks_of(table, place) for key, each in block.items()}
    return sorted((each, key) for each, key in found if key not in (IGNORE, "test"))
