"""The tilts that a working tracker passes through, for the templates that are given only a few."""

from collections.abc import Sequence

from xlcalc.core.texts import _
from xlcalc.workbook.declare import Chart, Column, Table

# The downward coefficient jumps from a canopy's to a signboard's just past 30°.
_TILTS = (*range(0, 31, 5), 30.001, *range(35, 91, 5))
INTRO = _(
    "A working tracker passes through every tilt up to its largest. The second row at 30° is the signboard that the "
    "panel becomes just beyond it."
)


def tilt_columns(largest: str) -> list[Column]:
    """`range_tilt`, from 0° to `largest`. The rows that are left over repeat it, and are numbered 0."""
    numbers = ["1", *(f"IF({largest}>{before},{row},0)" for row, before in enumerate(_TILTS[:-1], 2))]
    return [
        Column("range_row", "", "n", per_row=numbers, decimals=0),
        Column("range_tilt", "Tilt", "α", "°", per_row=[f"MIN({tilt},{largest})" for tilt in _TILTS], decimals=1),
    ]


def table(*columns: Column, charts: Sequence[Chart] = ()) -> Table:
    return Table(*columns, rows=len(_TILTS), charts=charts, shown=columns[0].name)
