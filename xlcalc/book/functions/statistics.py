"""Statistics, and straight lines through points."""

import math
import statistics
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from xlcalc.book.functions.aggregates import numbers
from xlcalc.book.functions.matrices import matrix
from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.functions.scalars import real
from xlcalc.book.values import (
    Range,
    Rows,
    Value,
    aligned_rows,
    checked,
    failure,
    finite,
    first_cell,
    shape,
    to_logical,
    to_number,
    unsure,
)
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _

_NORMAL = statistics.NormalDist()


def _of_numbers(name: str, least: int, code: str, compute: Callable[[list[float]], float], *values: Value) -> float:
    if len(found := numbers(*values)) < least:
        raise failure(code, "{name} has too few numbers", name=name)
    return real(name, lambda: compute(found))


def _positive(compute: Callable[[list[float]], float], found: list[float]) -> float:
    if min(found) <= 0:
        raise ValueError
    return compute(found)


def _deviations(found: list[float]) -> list[float]:
    mean = statistics.fmean(found)
    return [number - mean for number in found]


def _squares(found: list[float]) -> float:
    return math.fsum(each * each for each in _deviations(found))


for _names, _least, _code, _compute in (
    ("MEDIAN", 1, "#NUM!", statistics.median),
    ("STDEV STDEV.S", 2, "#DIV/0!", lambda found: math.sqrt(_squares(found) / (len(found) - 1))),
    ("STDEVP STDEV.P", 1, "#DIV/0!", lambda found: math.sqrt(_squares(found) / len(found))),
    ("VAR VAR.S", 2, "#DIV/0!", lambda found: _squares(found) / (len(found) - 1)),
    ("VARP VAR.P", 1, "#DIV/0!", lambda found: _squares(found) / len(found)),
    ("GEOMEAN", 1, "#NUM!", partial(_positive, statistics.geometric_mean)),
    ("HARMEAN", 1, "#N/A", partial(_positive, statistics.harmonic_mean)),
    ("AVEDEV", 1, "#NUM!", lambda found: statistics.fmean(map(abs, _deviations(found)))),
    ("DEVSQ", 1, "#NUM!", _squares),
):
    for _name in _names.split():
        define(_name, "R*r", partial(_of_numbers, _name, _least, _code, _compute))


def _kth(name: str, value: Value, place: Cell) -> float:
    found, k = sorted(numbers(value), reverse=name == "LARGE"), to_number(place)
    if k % 1:
        raise unsure(name)
    if not 1 <= k <= len(found):
        raise failure("#NUM!", "{name} has too few numbers", name=name)
    return found[int(k) - 1]


@builtin("PERCENTILE", "RV")
@builtin("PERCENTILE.INC", "RV")
def _percentile(value: Value, share: Cell) -> float:
    found, fraction = numbers(value), to_number(share)
    if not found or not 0 <= fraction <= 1:
        raise failure("#NUM!", "a percentile needs numbers, and a share from 0 to 1")
    return finite(float(np.quantile(found, fraction)))


@builtin("QUARTILE", "RV")
@builtin("QUARTILE.INC", "RV")
def _quartile(value: Value, which: Cell) -> float:
    return _percentile(value, to_number(which) // 1 / 4)


@builtin("RANK", "VRv")
@builtin("RANK.EQ", "VRv")
def _rank(cell: Cell, value: Value, ascending: Cell = None) -> float:
    number, found, upward = to_number(cell), numbers(value), to_logical(ascending)
    if number not in found:
        raise failure("#N/A", "{number:g} is not in the range searched", number=number)
    return 1.0 + sum(each < number if upward else each > number for each in found)


define("LARGE", "AV", partial(_kth, "LARGE"))
define("SMALL", "AV", partial(_kth, "SMALL"))
define("NPV", "VR*r", lambda rate, *values: real("NPV", partial(_present, numbers(*values)), rate))


def _present(payments: list[float], rate: float) -> float:
    return sum(payment / (1 + rate) ** year for year, payment in enumerate(payments, 1))


def _normal(x: float, mean: float, deviation: float, cumulative: float) -> float:
    if deviation <= 0:
        raise ValueError
    z = (x - mean) / deviation
    return math.erfc(-z / math.sqrt(2)) / 2 if cumulative else _NORMAL.pdf(z) / deviation


def _normal_inverse(share: float, mean: float = 0, deviation: float = 1) -> float:
    if deviation <= 0:
        raise ValueError
    return mean + deviation * _NORMAL.inv_cdf(share)


for _names, _parameters, _function in (
    ("NORMDIST NORM.DIST", "VVVV", _normal),
    ("NORMSDIST", "V", lambda x: _normal(x, 0, 1, 1)),
    ("NORM.S.DIST", "VV", lambda x, cumulative: _normal(x, 0, 1, cumulative)),
    ("NORMINV NORM.INV", "VVV", _normal_inverse),
    ("NORMSINV NORM.S.INV", "V", _normal_inverse),
):
    for _name in _names.split():
        define(_name, _parameters, partial(real, _name, _function))


def _line(ys: Value, xs: Value) -> tuple[float, float, float, float, float]:
    """The means of x and y, and the sums of xx, xy and yy about them, over the pairs that are both numbers."""
    if math.prod(shape(ys)) != math.prod(shape(xs)):
        raise failure("#N/A", "the ranges must have one size")
    rows, repeats = aligned_rows(ys, xs)
    cells = [list(map(checked, chain.from_iterable(each))) for each in rows]
    pairs = [(x, y) for y, x in zip(*cells, strict=True) if type(x) is type(y) is float]
    if repeats and all(type(each[-1]) is float for each in cells):
        raise unsure("SLOPE")
    if not pairs:
        raise failure("#DIV/0!", "there is no pair of numbers to fit a line to")
    x, y = (list(each) for each in zip(*pairs, strict=True))
    across = math.fsum(a * b for a, b in zip(_deviations(x), _deviations(y), strict=True))
    return statistics.fmean(x), statistics.fmean(y), _squares(x), across, _squares(y)


def _of_line(name: str, compute: Callable[..., float], ys: Value, xs: Value, *at: Cell) -> float:
    return real(name, partial(compute, *_line(ys, xs)), *at)


def _on_line(x: float, y: float, xx: float, xy: float, yy: float, at: float = 0) -> float:
    return y + xy / xx * (at - x)


define("SLOPE", "AA", partial(_of_line, "SLOPE", lambda x, y, xx, xy, yy: xy / xx))
define("INTERCEPT", "AA", partial(_of_line, "INTERCEPT", _on_line))
define("RSQ", "AA", partial(_of_line, "RSQ", lambda x, y, xx, xy, yy: xy * xy / (xx * yy)))
define("CORREL", "AA", partial(_of_line, "CORREL", lambda x, y, xx, xy, yy: xy / math.sqrt(xx * yy)))
for _name in ("FORECAST", "FORECAST.LINEAR"):
    define(_name, "VAA", lambda at, ys, xs: _of_line("FORECAST", _on_line, ys, xs, at))


def _variables(y: Any, x: Any, single: bool) -> Any:
    """`x` with a row for each point and a column for each variable."""
    return x.reshape(-1, 1) if single else x if y.shape[1] == 1 else x.T


def _fit(name: str, ys: Value, xs: Value, constant: Value) -> tuple[Any, Any, Any, bool]:
    """The known y, the known x, the matrix of the least squares, and whether it has a constant."""
    y = matrix(ys)
    x = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is None else matrix(xs)
    design = _variables(y, x, x.shape == y.shape)
    if len(design) != y.size or (x.shape != y.shape and 1 not in y.shape):
        raise failure("#REF!", "the ranges must have one size")
    has_constant = constant is None or to_logical(first_cell(constant))
    design = np.column_stack([design[:, ::-1], np.ones(y.size)] if has_constant else [design[:, ::-1]])
    sizes = np.linalg.norm(design, axis=0)
    # Excel drops a variable that the others explain, by a rule of its own.
    if y.size < design.shape[1] or not sizes.all() or np.linalg.cond(design / sizes) > 1e10:
        raise unsure(name)
    return y, x, design, has_constant


def _solver(design: Any) -> Any:
    sizes = np.linalg.norm(design, axis=0)
    return np.linalg.pinv(design / sizes) / sizes[:, None]


@builtin("LINEST", "Aarr")
def _linest(ys: Value, xs: Value = None, constant: Value = None, details: Value = None) -> Rows:
    known, _x, design, has_constant = _fit("LINEST", ys, xs, constant)
    y, solver = known.ravel(), _solver(design)
    slopes = solver @ y
    absent = CellError("#N/A", _("LINEST has no value for this cell"))
    rows: Rows = [slopes.tolist() + [0.0] * (not has_constant)]
    if not to_logical(first_cell(details)):
        return rows
    freedom, residual = y.size - len(slopes), float(((y - design @ slopes) ** 2).sum())
    total = float(((y - y.mean() * has_constant) ** 2).sum())
    if not freedom or not total:
        raise unsure("LINEST")
    variance, explained = residual / freedom, total - residual
    # With an exact fit, F is the quotient of rounding noise.
    exact = CellError("#NUM!", _("the fit is exact")) if residual < 1e-24 * total else None
    rows.append(np.sqrt(variance * (solver**2).sum(axis=1)).tolist() + [absent] * (not has_constant))
    rows.append([explained / total, math.sqrt(variance)])
    rows.append([exact or explained / (len(slopes) - has_constant) / variance, float(freedom)])
    rows.append([explained, residual])
    return [row + [absent] * (len(rows[0]) - len(row)) for row in rows]


@builtin("TREND", "Aaar")
def _trend(ys: Value, xs: Value = None, new: Value = None, constant: Value = None) -> Rows:
    y, x, design, has_constant = _fit("TREND", ys, xs, constant)
    slopes, single = _solver(design) @ y.ravel(), x.shape == y.shape
    at = x if new is None else matrix(new if isinstance(new, Range | list) else to_number(first_cell(new)))
    points = _variables(y, at, single)[:, ::-1]
    if points.shape[1] != len(slopes) - has_constant:
        raise failure("#REF!", "the ranges must have one size")
    fitted = points @ slopes[: points.shape[1]] + slopes[-1] * has_constant
    return fitted.reshape(at.shape if single else (-1, 1) if y.shape[1] == 1 else (1, -1)).tolist()
