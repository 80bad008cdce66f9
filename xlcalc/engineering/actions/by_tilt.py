"""A supplier's table by tilt. It is linear between its rows, and never extrapolated."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.ranges import Floats, first


def largest(
    what: str, rows: Iterable[tuple[float, float]], at: Sequence[Floats], low: ArrayLike, high: ArrayLike
) -> Floats:
    """The largest value `at` these tilts, on each side of flat that it has, or in a row from `low` to `high`."""
    tilts, values = np.array(sorted(rows)).T
    if (twice := np.diff(tilts) == 0).any():
        raise InputError("{what} list a tilt of {tilt:g}° twice", what=what, tilt=first(tilts[1:], twice))
    found = np.asarray(-np.inf)
    for turned in [sign * tilt for sign in (1, -1) if (sign * tilts > 0).any() for tilt in at] or at:
        if (outside := (turned < tilts[0]) | (turned > tilts[-1])).any():
            raise RangeError(
                "{what} run from {low:g}° to {high:g}°, and are needed at {tilt:.4g}°: they are never extrapolated",
                what=what,
                low=float(tilts[0]),
                high=float(tilts[-1]),
                tilt=first(turned, outside),
            )
        found = np.maximum(found, np.interp(turned, tilts, values))
    for tilt, value in zip(np.abs(tilts), values, strict=True):
        found = np.maximum(found, np.where(np.less_equal(low, tilt) & np.less_equal(tilt, high), value, -np.inf))
    return found
