"""Bring a logger's readings of a load test, one a row, to the steps that a row of the workbook holds."""

from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import TypeAlias

import numpy as np

from xlcalc import tables
from xlcalc.core import ledger
from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.engineering.foundations.load_tests import Curve
from xlcalc.tables.implied_units import family

Rows: TypeAlias = list[list[Cell]]


Series: TypeAlias = dict[str, list[tables.Column]]
"""Numbered columns, such as the loads of a test, by what their names have in common."""


def from_logger(table: tables.Table, columns: Sequence[tables.Column], series: Series) -> Rows:
    """One reading a row. A row that names no test continues the one above, and a file with no names is one test."""
    if not series.keys() <= table.headers.keys() or any(family(key) != key for key in table.headers):
        raise InputError(
            "{file} must have either numbered steps, or one reading a row under {names}",
            file=table.label,
            names=", ".join(series),
        )
    for stem in series:
        table.report_where(np.isnan(table.numbers[stem]), stem, lambda _index: _("is empty"))
    table.raise_problems()
    words = (_continued(table.texts[column.key]) for column in columns if column.text)
    named, tests = list(zip(*words, strict=True)), dict[tuple[str, ...], list[int]]()
    for index, (own, *others) in enumerate(named):
        tests.setdefault((own.casefold(), *map(fold, others)), []).append(index)
    rows, most = Rows(), len(next(iter(series.values())))
    for indices in tests.values():
        own, *others = named[indices[0]]
        name, (loads, moved) = own or Path(table.label).stem, (_sizes(table.numbers[stem][indices]) for stem in series)
        try:
            steps = _steps_of(loads, moved, most)
        except InputError as error:
            raise InputError("{file}: {problem}", file=f"{table.label} ({name})", problem=error) from None
        if (kept := len(steps[0])) < len(indices):
            ledger.tell(
                _(
                    "{name}: {kept} of its {count} readings were kept, those that end a hold and best follow the "
                    "curve.",
                    name=name,
                    kept=kept,
                    count=len(indices),
                )
            )
        spare = [None] * (most - kept)
        rows.append(
            [name, *(each or None for each in others), *(c for part in steps for c in (*part.tolist(), *spare))]
        )
    return rows


def _continued(cells: list[str]) -> list[str]:
    return [cells[at] for at in accumulate((at * bool(cell) for at, cell in enumerate(cells)), max)]


def _sizes(readings: Floats) -> Floats:
    """A logger may count a pull as negative."""
    return np.abs(readings) if (readings <= 0).all() else readings


def _steps_of(loads: Floats, displacements: Floats, most: int) -> tuple[Floats, Floats]:
    """The readings as they are if they fit. Else the end of each hold, without the cycles, and the best of those."""
    if len(loads) <= most:
        return loads, displacements
    curve = Curve.of(loads, displacements)
    Q, s = curve.loads, curve.displacements
    kept = {0, int(Q.argmax()), len(Q) - 1}
    while len(kept) < min(most + 1, len(Q)):
        order = sorted(kept)
        away = np.abs(Q - np.interp(s, s[order], Q[order]))
        away[order] = -1
        kept.add(int(away.argmax()))
    order = sorted(kept)[1:]
    return Q[order], s[order]
