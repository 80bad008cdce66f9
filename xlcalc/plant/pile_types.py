"""Gather a plant's piles into a few types.

The types are chosen on the families' weighted samples, from what is estimated of every candidate. Those chosen are
run, and the choice is made again, until it holds. The piles that the types should serve worst then join the sample.
"""

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.plant.piles import Flags, Indices
from xlcalc.plant.search import run_together
from xlcalc.plant.selection import cheapest_columns
from xlcalc.plant.sizing import Sizer
from xlcalc.plant.trials import Trials

_TIGHTEST = 8  # piles of each group
_BENEFIT_OF_DOUBT = 0.02  # the estimated excess up to which a candidate that was not run may serve
_MOST_ROUNDS = 6


class Gatherer:
    """`sizeable` marks the piles that should have a candidate of their own."""

    def __init__(self, sizer: Sizer, sizeable: Flags) -> None:
        self._sizer, self._sizeable = sizer, sizeable
        self._bias = np.zeros(len(sizeable))
        self._chosen: list[int] = []
        self.serves_all = False

    def choose(self, count: int) -> list[int]:
        """At most `count` types, verified on the piles that they should serve worst."""
        for _round in range(_MOST_ROUNDS):
            types = self._choose_on_sample(count)
            tightest = self._tightest(types)
            trials = self._sizer.assign(tightest, types)
            offered = all(any(map(f.offers, types)) for f in self._sizer.families if self._sizeable[f.sample].any())
            self.serves_all = offered and bool(self._sizer.bench.passed(trials.take(tightest)).all())
            if not self._learn_from(tightest, trials, types):
                break
        return types

    def into(self, count: int, piles: Indices) -> Trials:
        """Each pile with the lightest of at most `count` types that passes, or else with its nearest miss."""
        trials = None
        for _round in range(_MOST_ROUNDS):
            types = self.choose(count)
            trials = self._sizer.assign(piles, types, trials) if types else Trials.empty(len(self._sizeable))
            if not self._learn_from(piles, trials, types):
                break
        assert trials
        return trials

    def _choose_on_sample(self, count: int) -> list[int]:
        families, thorough = self._sizer.families, False
        while True:
            numbers, costs, weights = self._cost_table()
            if not numbers.size:
                return []
            start = np.flatnonzero(np.isin(numbers, self._chosen))[:count].tolist()
            self._chosen = numbers[cheapest_columns(costs, weights, count, start, thorough=thorough)].tolist()
            wishes = [(f, [n for n in self._chosen if f.offers(n) and n not in f.probes]) for f in families]
            settled = not any(wanted for _family, wanted in wishes)
            if settled and thorough:
                return self._chosen
            run_together(self._sizer.bench, wishes)
            thorough = settled

    def _cost_table(self) -> tuple[Indices, Floats, Floats]:
        """The candidates worth a thought, the steel that each takes for each pile that it serves, and their weights."""
        candidates, families = self._sizer.bench.candidates, self._sizer.families
        piles = np.concatenate([family.sample for family in families])
        serves = np.zeros((len(candidates.sections), len(candidates.embedments), len(piles)), dtype=bool)
        start = 0
        for family in families:
            bias, rows = self._bias[family.sample], slice(start, start := start + len(family.sample))
            doubted = (family.floor + bias <= 0) & (family.estimate + bias <= _BENEFIT_OF_DOUBT)
            # A section that was never run on this soil is no better than the pile's own lightest.
            own = np.where(family.run[:, :, None] & (family.floor <= 0), family.mass, np.inf).min(axis=(0, 1))
            serves[family.sections[:, None], family.steps, rows] = doubted & (family.mass >= own)
        kept = self._sizeable[piles] & serves.any(axis=(0, 1))
        serves, heights = serves[:, :, kept], self._sizer.bench.piles.height[piles[kept]]
        gains = serves & ~np.logical_or.accumulate(np.insert(serves, 0, False, axis=1), axis=1)[:, :-1]
        # Below a weak layer, one depth may be the first to serve two piles that were each served higher up.
        gains[:, 1:] |= serves[:, 1:] & ~serves[:, :-1]
        numbers = np.flatnonzero(gains.any(axis=2))
        served = serves.reshape(serves.shape[0] * serves.shape[1], -1)[numbers]
        costs = np.where(served, candidates.mass(numbers[:, None], heights), np.inf)
        if (for_all := served.all(axis=1)).any() and heights.size:
            useful = (costs <= costs[for_all][costs[for_all].sum(axis=1).argmin()]).any(axis=1)
            numbers, costs = numbers[useful], costs[useful]
        return numbers, costs.T, np.concatenate([family.weights for family in families])[kept]

    def _tightest(self, types: list[int]) -> Indices:
        found = [np.empty(0, dtype=np.intp)]
        for each in self._sizer.forecasts(self._sizeable, types) if types else ():
            found.append(each.piles[np.argsort(-each.excess.min(axis=0) - self._bias[each.piles])[:_TIGHTEST]])
        return np.concatenate(found)

    def _learn_from(self, piles: Indices, trials: Trials, types: list[int]) -> bool:
        """Whether any of `piles` was left out unforeseen. The worst such join the sample, as hard as they proved."""
        sizer, learnt = self._sizer, False
        left_out = np.zeros(len(self._sizeable), dtype=bool)
        left_out[piles] = ~sizer.bench.passed(trials.take(piles)) & self._sizeable[piles]
        for family, some, _numbers, excess, _mass in sizer.forecasts(left_out, types) if types else ():
            foretold, real = excess.min(axis=0), np.nan_to_num(sizer.bench.excess(trials.utilisation[some]), nan=0.1)
            unforeseen = np.flatnonzero((foretold + self._bias[some] <= 0) | ~np.isin(some, family.sample))
            worst = unforeseen[np.argsort(-real[unforeseen])[:_TIGHTEST]]
            self._bias[some[worst]] = np.maximum(real[worst] - foretold[worst], -1) + 1e-4
            family.include(some[worst], sizer.counts)
            learnt |= bool(worst.size)
        return learnt
