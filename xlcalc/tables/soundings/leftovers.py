"""The columns and sheets of a log that were not read. One that may hold another sounding is a question."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.tables.headers import IGNORE, Record, flag, number_in
from xlcalc.tables.soundings.readings import Place
from xlcalc.tables.units import BRACKETED

# What a rig's or a geologist's program prints beside the readings, mostly worked out from them.
_DERIVED = re.compile(
    r"ast[ae]|rods?|rivest|casing|n?spt|n60|n1|r?[pq]d|res|pres|coeff|chi|beta|coppia|torque|energ|medi[ao]|mean|min|max"
    r"|tot|somma|cumul|progr|(n|nr|no|num|numero|riga|row|index)$|strato|layer|lettur|prova|test|quota|elev|level|[xyz]$"
)
_LEAST_STEPS = 8


def refuse_column(place: Place, header: str, numbers: Sequence[float], *, of_probes: bool, one_of_many: bool) -> None:
    """Beside other probes any column of numbers may be one more. Elsewhere, one of whole numbers that is no counter."""
    steps = set(np.diff(numbers).tolist())
    counts = of_probes and all(number % 1 == 0 for number in numbers) and not (len(steps) == 1 and 0 not in steps)
    if (one_of_many or counts) and not _DERIVED.match(fold(BRACKETED.sub("", header))):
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
