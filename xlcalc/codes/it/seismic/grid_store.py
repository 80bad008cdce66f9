"""Check the public hazard table, keep it in the user's data folder, and find it again."""

import os
from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.seismic.grid import Grid
from xlcalc.codes.it.seismic.hazard import RETURN_PERIODS
from xlcalc.core.errors import InputError
from xlcalc.core.files import write_file
from xlcalc.core.ranges import Floats

VARIABLE = "XLCALC_GRID"
NATIONAL_NODES = 10_751

# Each parameter's unit and spellings in the public table, and the values that it can take there.
_PARAMETERS = {
    "ag": ("g/10", ("ag",), 0.01, 8.0),
    "F0": ("", ("F0", "Fo"), 2.0, 4.0),
    "Tc": ("s", ("Tc", "Tc*", "T*c"), 0.05, 0.8),
}
COLUMNS: dict[str, tuple[Sequence[str], str, float, float]] = {
    "ID": ((), "", 1, 1e6),
    "LON": (("long", "lng", "longitude", "longitudine"), "°", 5, 20),
    "LAT": (("latitude", "latitudine"), "°", 35, 48),
    **{
        f"T{years}{name}": (
            [alias for word in words for alias in (f"T{years}{word}", f"TR{years}{word}", f"{word}_{years}")],
            unit,
            low,
            high,
        )
        for years in RETURN_PERIODS
        for name, (unit, words, low, high) in _PARAMETERS.items()
    },
}
"""Each column's other headers, unit, and least and largest value."""


def stored_path() -> Path:
    import platformdirs  # most workbooks never ask for the grid

    return platformdirs.user_data_path("xlcalc", appauthor=False) / "seismic-grid.csv"


def store(grid: Grid, *, force: bool = False) -> None:
    """Keep `grid`. One that lacks some of the nodes already kept replaces them only by `force`."""
    if not force and (lost := np.setdiff1d(_stored_ids(), grid.ids).size):
        raise InputError(
            "this table has {count} nodes, and lacks {lost} of those already imported: "
            "import the whole grid, or replace it with --force",
            count=len(grid.ids),
            lost=lost,
        )
    rows = np.column_stack([grid.ids, grid.places, (grid.tables * (10, 1, 1)).reshape(len(grid.ids), -1)])
    lines = [",".join(COLUMNS), *(",".join(f"{value:.12g}" for value in row) for row in rows.tolist())]
    stored_path().parent.mkdir(parents=True, exist_ok=True)
    write_file(stored_path(), "\n".join(lines).encode())


def _stored_ids() -> ArrayLike:
    try:
        return read_grid(stored_path()).ids
    except InputError:  # there is none, or it is damaged
        return []


def current_grid() -> Grid:
    """The grid that XLCALC_GRID points at, or else the imported one."""
    named = os.environ.get(VARIABLE)
    path = Path(named) if named else stored_path()
    if not path.is_file():
        if named:
            raise InputError(
                "XLCALC_GRID points at {path}, which is not a file: correct it, "
                "or unset it and run `xlcalc grid import FILE`",
                path=path,
            )
        raise InputError(
            "no hazard grid is imported: run `xlcalc grid import FILE` with Tabella 1 of D.M. 14/01/2008, Allegato B"
        )
    status = path.stat()
    return _remembered(path, (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=1)
def _remembered(path: Path, _version: tuple[int, int]) -> Grid:
    return read_grid(path)


def read_grid(path: Path) -> Grid:
    # By name, since the reader of users' tables lies in a higher layer, and most workbooks never need it.
    return import_module("xlcalc.tables.hazard_grid").read_grid(path)


def checked(values: Floats, rows: Sequence[int], label: str) -> Grid:
    """The grid of a table with the `COLUMNS`. `rows` are their numbers in the file called `label`."""
    if len(values) < 3:
        raise InputError("{path} has {count} nodes, and a cell needs 3", path=label, count=len(values))
    for column, (key, (_aliases, _unit, low, high)) in zip(values.T, COLUMNS.items(), strict=True):
        for index in np.flatnonzero(~((column >= low) & (column <= high)))[:1]:
            raise InputError(
                "{path}, row {row}, column {column}: {value:g} must be from {low:g} to {high:g}",
                path=label,
                row=rows[index],
                column=key,
                value=column[index],
                low=low,
                high=high,
            )
    seen: dict[float, int] = {}
    for row, node in zip(rows, values[:, 0].tolist(), strict=True):
        if not node.is_integer():
            raise InputError(
                "{path}, row {row}, column ID: {node:g} must be a whole number", path=label, row=row, node=node
            )
        if (first := seen.setdefault(node, row)) != row:
            raise InputError(
                "{path}, row {row}, column ID: {node:g} is already in row {first}",
                path=label,
                row=row,
                node=node,
                first=first,
            )
    values = values[np.argsort(values[:, 0])]
    tables = values[:, 3:].reshape(len(values), -1, 3) / (10, 1, 1)
    # Nowhere in Italy is the rarest shaking this weak, so such a table was already divided by ten.
    if tables[..., 0].max() < 0.065:
        raise InputError(
            "{path} seems to give ag in g, and must give it in tenths of g, as the public table does", path=label
        )
    return Grid(values[:, 0].astype(np.int64), values[:, 1:3], tables)
