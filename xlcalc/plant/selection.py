"""Choose a few columns of a cost table so that the rows' least costs, weighted, come to the least that can be found."""

from collections.abc import Sequence

import numpy as np

from xlcalc.core.ranges import Floats

_LEAST_RESTARTS, _MOST_RESTARTS = 4, 60
_EFFORT = 10_000_000  # restarts × columns chosen × cells of the table
_GAIN = 1 - 1e-12


def cheapest_columns(
    costs: Floats, weights: Floats, count: int, start: Sequence[int] = (), *, thorough: bool = True
) -> list[int]:
    """At most `count` columns: the p-median problem, by swaps from `start` and, if `thorough`, from seeded restarts.

    An infinite cost is a row that the column does not serve. Serving more rows comes before any saving.
    """
    needed = np.unique(costs.argmin(axis=1))
    if len(needed) <= count:
        return needed.tolist()
    served = np.isfinite(costs)
    penalty = 2 * costs[served].max() * weights.sum() / weights.min()
    table = np.ascontiguousarray(np.where(served, costs, penalty).T * weights)
    best = _improved(table, _completed(table, list(start), count))
    generator = np.random.default_rng(0)
    restarts = min(max(_EFFORT // (count * table.size), _LEAST_RESTARTS), _MOST_RESTARTS)
    for _ in range(restarts if count > 1 and thorough else 0):
        columns = generator.permutation(best).tolist()
        shaken = generator.integers(2, count, endpoint=True)
        columns[:shaken] = generator.integers(len(table), size=shaken).tolist()
        trial = _improved(table, columns)
        if _total(table, trial) < _total(table, best) * _GAIN:
            best = trial
    return sorted(set(best))


def _total(table: Floats, chosen: list[int]) -> float:
    return float(table[chosen].min(axis=0).sum())


def _best_addition(table: Floats, chosen: list[int]) -> tuple[int, float]:
    totals = np.minimum(table, table[chosen].min(axis=0, initial=np.inf)).sum(axis=1)
    return int(totals.argmin()), float(totals.min())


def _completed(table: Floats, chosen: list[int], count: int) -> list[int]:
    while len(chosen) < count:
        chosen = [*chosen, _best_addition(table, chosen)[0]]
    return chosen


def _improved(table: Floats, chosen: list[int]) -> list[int]:
    """Swap each column in turn for the best one, until no swap saves anything."""
    total, unchanged = _total(table, chosen), 0
    while unchanged < len(chosen):
        column, swapped = _best_addition(table, chosen[1:])
        if swapped < total * _GAIN:
            chosen, total, unchanged = [*chosen[1:], column], swapped, 1
        else:
            chosen, unchanged = [*chosen[1:], chosen[0]], unchanged + 1
    return chosen
