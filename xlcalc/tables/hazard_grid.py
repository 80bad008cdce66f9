"""The national hazard grid, from a user's copy of the public table."""

from pathlib import Path

import numpy as np

from xlcalc.codes.it.seismic.grid import Grid
from xlcalc.codes.it.seismic.grid_store import COLUMNS, checked
from xlcalc.tables import Column, read_table


def read_grid(path: Path) -> Grid:
    table = read_table(path, [Column(key, each[0], required=True, unit=each[1]) for key, each in COLUMNS.items()])
    return checked(np.column_stack([table.numbers[key] for key in COLUMNS]), table.rows.tolist(), str(path))
