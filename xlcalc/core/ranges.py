"""Range checks for the engineering formulas. Each returns its argument as an array of floats."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.core.errors import RangeError
from xlcalc.core.texts import _

Floats: TypeAlias = NDArray[np.float64]


def within(
    name: str, value: ArrayLike, low: float = -math.inf, high: float = math.inf, unit: str = "", why: str = ""
) -> Floats:
    """`value`, refused unless every element is finite and from `low` to `high`."""
    return _checked(name, value, low, high, unit, why, low_allowed=True)


def positive(name: str, value: ArrayLike, high: float = math.inf, unit: str = "", why: str = "") -> Floats:
    """`value`, refused unless every element is finite, above zero and at most `high`."""
    return _checked(name, value, 0.0, high, unit, why, low_allowed=False)


def whole(name: str, value: ArrayLike, low: float, high: float = math.inf) -> NDArray[np.int64]:
    """`value`, refused unless every element is a whole number from `low` to `high`."""
    values = within(name, value, low, min(high, 2**31))
    fractional = values != np.rint(values)
    if fractional.any():
        raise RangeError("{name} = {value:.10g} must be a whole number", name=name, value=first(values, fractional))
    return values.astype(np.int64)


def sorted_once(values: ArrayLike) -> Floats:
    """Each number in order, once. Without its counts, NumPy's `unique` first imports masked arrays, which is slow."""
    return np.unique(np.asarray(values), return_counts=True)[0]


def all_finite(values: NDArray[Any]) -> bool:
    return np.count_nonzero(np.isfinite(values)) == values.size  # a third of the time of `all`, on a small array


def first(values: ArrayLike, where: ArrayLike) -> float:
    """The first of `values` at which `where` holds: the one that a refusal names."""
    values, where = np.broadcast_arrays(values, where)
    return float(values[where][0])


def _checked(name: str, value: ArrayLike, low: float, high: float, unit: str, why: str, low_allowed: bool) -> Floats:
    values = np.asarray(value, dtype=np.float64)
    if values.size == 0 or (type(value) is float and low < value < high):
        return values
    least, most = values.item(values.argmin()), values.item(values.argmax())
    if (
        math.isfinite(least)
        and math.isfinite(most)
        and (least > low or (least == low and low_allowed))
        and most <= high
    ):
        return values
    given = {"name": name, "unit": f" {unit}" if unit else ""}
    if not (math.isfinite(least) and math.isfinite(most)):
        problem = _("{name} = {value} is not a finite number", name=name, value=first(values, ~np.isfinite(values)))
    elif least > low or (least == low and low_allowed):
        problem = _("{name} = {value:.10g}{unit} must be at most {limit:g}{unit}", value=most, limit=high, **given)
    elif low_allowed:
        problem = _("{name} = {value:.10g}{unit} must be at least {limit:g}{unit}", value=least, limit=low, **given)
    else:
        problem = _("{name} = {value:.10g}{unit} must be above {limit:g}{unit}", value=least, limit=low, **given)
    raise RangeError(_("{problem} ({why})", problem=problem, why=why) if why else problem)
