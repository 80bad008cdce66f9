"""Divide a sounding into the few layers that fit its readings best."""

from itertools import pairwise

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.engineering.ground import correlations
from xlcalc.engineering.ground.soundings import REFUSAL_RATE, Cone, Probe

LEAST_THICKNESS = 0.4
"""m."""
UNIT_WEIGHT = 18.0
"""kN/m³, for the stresses in a CPT until the engineer enters another."""

_GAIN = 0.04  # what a boundary must take off the misfit: about a step of 40 % between two layers 0.7 m thick
_PILE_DEPTH = 6.0  # m, below which the readings count for less and less


def divided(sounding: Probe | Cone, most: int, water_depth: float | None = None) -> list[slice]:
    """The readings of each layer, in at most `most` layers unless more soils are named. A closing refusal is left out.

    The layers minimise the scatter of the readings' logarithms, and never span two soils that are named.
    """
    if isinstance(sounding, Probe):
        firm = sounding.blows < REFUSAL_RATE * (sounding.bottoms - sounding.tops) - 1e-6
        count = int(np.flatnonzero(firm).max(initial=-1)) + 1
        traits = np.log(sounding.n_spt + 2)[:, None]
    else:
        f_s = np.nan_to_num(sounding.f_s)
        index = correlations.behaviour(sounding.bottoms, sounding.q_t, f_s, UNIT_WEIGHT, water_depth)[0]
        count, clayey = sounding.q_c.size, np.clip(np.nan_to_num(index, nan=3) - correlations.CLAY_FROM, -0.2, 0.2)
        traits = np.column_stack([np.log(sounding.q_c + 0.3), 2 * clayey])
    if not count:
        return []
    tops, bottoms = sounding.tops[:count], sounding.bottoms[:count]
    named = np.searchsorted((tops + bottoms) / 2, [depth for depth, _soil in sounding.strata[:-1]])
    fixed = np.unique([0, *named, count])
    misfit = _misfits(traits[:count], tops, bottoms, fixed)
    return [slice(*pair) for pair in pairwise(_cuts(misfit, max(most, fixed.size - 1)))]


def _misfits(traits: Floats, tops: Floats, bottoms: Floats, fixed: Floats) -> Floats:
    """Of a layer from reading i up to reading j. It is infinite where no such layer may be."""
    weights = ((bottoms - tops) / (1 + (bottoms / _PILE_DEPTH) ** 4))[:, None]

    def between(values: Floats) -> Floats:
        running = np.cumsum(np.vstack([np.zeros(values.shape[1]), values]), axis=0)
        return running - running[:, None]

    spans = between(weights)
    misfit = (between(weights * traits**2) - between(weights * traits) ** 2 / np.where(spans > 0, spans, 1)).sum(axis=2)
    first, last = np.ogrid[: tops.size + 1, : tops.size + 1]
    next_fixed = fixed[np.searchsorted(fixed, first, side="right").clip(max=fixed.size - 1)]
    thick = np.append(0, bottoms) - np.append(tops, np.inf)[:, None] > LEAST_THICKNESS - 1e-6
    whole = np.isin(first, fixed) & (last == next_fixed)
    return np.where((first < last) & (last <= next_fixed) & (thick | whole), misfit, np.inf)


def _cuts(misfit: Floats, most: int) -> list[int]:
    totals, starts = [misfit[0]], [np.zeros(len(misfit), dtype=np.intp)]
    for _layer in range(1, most):
        extended = totals[-1][:, None] + misfit + _GAIN
        totals.append(extended.min(axis=0))
        starts.append(extended.argmin(axis=0))
    cuts = [len(misfit) - 1]
    for start in starts[int(np.argmin([each[-1] for each in totals])) :: -1]:
        cuts.append(int(start[cuts[-1]]))
    return cuts[::-1]
