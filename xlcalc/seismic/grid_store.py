"""Read the public hazard table, keep it in the user's data folder, and find it again."""

import os
from functools import lru_cache
from pathlib import Path

import numpy as np
import platformdirs

from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc.seismic.grid import Grid
from xlcalc.seismic.hazard import RETURN_PERIODS
from xlcalc.tables import Column, Table, read_table

VARIABLE = "XLCALC_GRID"

# Each parameter's unit and spellings in the public table, and the values that it can take there.
_PARAMETERS = {
    "ag": ("g/10", ("ag",), 0.01, 8.0),
    "F0": ("", ("F0", "Fo"), 2.0, 4.0),
    "Tc": ("s", ("Tc", "Tc*", "T*c"), 0.05, 0.8),
}
_RANGES = {
    "ID": (1, 1e6),
    "LON": (5, 20),
    "LAT": (35, 48),
    **{f"T{years}{name}": limits[2:] for years in RETURN_PERIODS for name, limits in _PARAMETERS.items()},
}
_COLUMNS = [
    Column("ID", required=True),
    Column("LON", ("long", "lng", "longitude", "longitudine"), required=True, unit="°"),
    Column("LAT", ("latitude", "latitudine"), required=True, unit="°"),
    *(
        Column(
            f"T{years}{name}",
            [alias for word in words for alias in (f"T{years}{word}", f"TR{years}{word}", f"{word}_{years}")],
            required=True,
            unit=unit,
        )
        for years in RETURN_PERIODS
        for name, (unit, words, _, _) in _PARAMETERS.items()
    ),
]


def stored_path() -> Path:
    return platformdirs.user_data_path("xlcalc", appauthor=False) / "seismic-grid.csv"


def import_grid(source: Path) -> Grid:
    """Check the table at `source` and keep a clean copy."""
    grid = read_grid(source)
    rows = np.column_stack([grid.ids, grid.places, (grid.tables * (10, 1, 1)).reshape(len(grid.ids), -1)])
    lines = [",".join(_RANGES), *(",".join(f"{value:.12g}" for value in row) for row in rows.tolist())]
    stored_path().parent.mkdir(parents=True, exist_ok=True)
    write_file(stored_path(), "\n".join(lines).encode())
    return grid


def current_grid() -> Grid:
    """The grid that XLCALC_GRID points at, or else the imported one."""
    named = os.environ.get(VARIABLE)
    path = Path(named) if named else stored_path()
    if not path.is_file():
        missing = f"{VARIABLE} points at {path}, which is not a file" if named else "no hazard grid is imported"
        raise InputError(f"{missing}: run `xlcalc grid import FILE` with Tabella 1 of D.M. 14/01/2008, Allegato B")
    status = path.stat()
    return _remembered(path, (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=1)
def _remembered(path: Path, _version: tuple[int, int]) -> Grid:
    return read_grid(path)


def read_grid(path: Path) -> Grid:
    table = read_table(path, _COLUMNS)
    for key, (low, high) in _RANGES.items():
        _report_outside(table, key, low, high)
    ids = table.numbers["ID"]
    table.report_where(ids % 1 > 0, "ID", lambda i: f"{ids[i]:g} must be a whole number")
    table.report_repeats("ID")
    table.raise_problems()
    if len(table) < 3:
        raise InputError(f"{path} has {len(table)} nodes, and a cell needs 3")
    values = np.column_stack([table.numbers[key] for key in _RANGES])[np.argsort(ids)]
    tables = values[:, 3:].reshape(len(table), -1, 3) / (10, 1, 1)
    # Nowhere in Italy is the rarest shaking this weak, so such a table was already divided by ten.
    if tables[..., 0].max() < 0.065:
        raise InputError(f"{path} seems to give ag in g, and must give it in tenths of g, as the public table does")
    return Grid(values[:, 0].astype(np.int64), values[:, 1:3], tables)


def _report_outside(table: Table, key: str, low: float, high: float) -> None:
    values = table.numbers[key]
    table.report_where((values < low) | (values > high), key, lambda i: f"{values[i]:g} must be from {low} to {high}")
