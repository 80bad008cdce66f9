"""Gather a plant's piles into a few types.

The types are chosen on a weighted sample, which is the whole plant if it has few distinct piles. Every pile is then
verified with them, and if any is left out the choice is made again with the hardest of those in the sample.
"""

import numpy as np

from xlcalc.plant import search
from xlcalc.plant.actions import Flags, Indices
from xlcalc.plant.search import NONE
from xlcalc.plant.selection import cheapest_columns
from xlcalc.plant.sizing import Cases, Choice, Sizer
from xlcalc.ranges import Floats

SAMPLE = 600
_HARDEST = 12  # piles of each soil and position


class Gatherer:
    """`own` is the lightest candidate of each of the `cases`, which all have one, and `counts` their numbers."""

    def __init__(self, sizer: Sizer, cases: Cases, counts: Indices, own: Choice) -> None:
        self._sizer, self._cases, self._counts, self._own = sizer, cases, counts, own
        self._least = sizer.candidates.mass(own.candidate, cases.height)
        self._weights = self._sample_weights()
        self._verified: set[int] = set()
        self._costs: tuple[Indices, Floats] | None = None

    def into(self, count: int) -> Choice:
        """Each pile with the lightest of at most `count` types. A pile that none of them serves has NONE."""
        if len(np.unique(self._own.candidate)) <= count:
            return self._own
        while True:
            sample = np.flatnonzero(self._weights)
            numbers, costs = self._costs = self._costs or self._cost_table(sample)
            columns = cheapest_columns(costs, self._weights[sample], count)
            types = numbers[columns].tolist()
            if any(self._overrates(sample, *each) for each in zip(types, costs.T[columns], strict=True)):
                self._costs = None
                continue
            choice = self._sizer.assign(self._cases, types, self._least)
            left_out = choice.candidate == NONE
            # If the sample already had piles that these types cannot serve, more of them would change nothing.
            if left_out[sample].any() or not left_out.any():
                return choice
            self._weights[self._hardest(np.flatnonzero(left_out))] = 1
            self._costs = None

    def _sample_weights(self) -> Floats:
        """How many piles each case stands for: evenly spaced through the piles in order of their own size."""
        if len(self._cases) <= SAMPLE:
            return self._counts.astype(float)
        order = np.lexsort((self._own.utilisation, self._own.candidate, self._cases.soil))
        ends = np.cumsum(self._counts[order])
        share = ends[-1] / SAMPLE
        picks = order[np.searchsorted(ends, (np.arange(SAMPLE) + 0.5) * share)]
        weights = np.bincount(picks, minlength=len(order)) * share
        hardest = self._hardest(np.arange(len(order)))
        weights[hardest] = np.maximum(weights[hardest], 1)
        return weights

    def _hardest(self, piles: Indices) -> Indices:
        """Some piles that no other of their soil and position passes in both height and spacing."""
        cases, found = self._cases, []
        kinds = 2 * cases.soil[piles] + cases.exterior[piles]
        for kind in np.unique(kinds):
            alike = piles[kinds == kind]
            alike = alike[np.lexsort((-cases.spacing[alike], -cases.height[alike]))]
            front = alike[np.unique(np.maximum.accumulate(cases.spacing[alike]), return_index=True)[1]]
            found += [front[np.linspace(0, len(front) - 1, _HARDEST).astype(int)], alike[[self._least[alike].argmax()]]]
        return np.concatenate(found)

    def _overrates(self, sample: Indices, number: int, costs: Floats) -> bool:
        """Whether the table counts on a type for a pile that it fails. From then on its column is exact."""
        if number in self._verified:
            return False
        self._verified.add(number)
        return bool(np.any(np.isfinite(costs) & ~self._passes(sample, number)))

    def _passes(self, sample: Indices, number: int) -> Flags:
        return self._sizer.verify(self._cases.take(sample), number).utilisation <= 1

    def _cost_table(self, sample: Indices) -> tuple[Indices, Floats]:
        """The candidates worth a thought, and the steel that each takes for each pile of the sample that it serves.

        Below its first passing depth a section is taken to pass wherever it is axially sound, until that is verified.
        """
        candidates, cases = self._sizer.candidates, self._cases.take(sample)
        groups, steps = list(self._sizer.groups(cases)), np.arange(len(candidates.embedments))
        heights = np.array([self._cases.height.min(), self._cases.height.max()])
        useful_below, numbers, columns = np.full(2, np.inf), [], []
        for section in range(len(candidates.sections)):
            of_section = candidates.number(section, steps)
            # A candidate is useless if one that serves every pile is lighter at every height.
            at_extremes = candidates.mass(of_section[:, None], heights)
            useful = np.asarray((at_extremes < useful_below).any(axis=1))
            if not useful.any():
                break
            serves = np.zeros((len(steps), len(sample)), dtype=bool)
            for soil, piles, actions in groups:
                post = self._sizer.post(soil, section)
                mass = candidates.mass(of_section[:, None], actions.height)
                first, _ = search.shallowest(post, actions, useful[:, None] & (mass >= self._least[sample[piles]]))
                serves[:, piles] = (first != NONE) & (steps[:, None] >= first) & search.axially_sound(post, actions)
            kept: list[Flags] = []
            for step in np.flatnonzero(useful & serves.any(axis=1)):
                number = int(of_section[step])
                served = self._passes(sample, number) if number in self._verified else serves[step]
                if served.any() and all((served & ~shallower).any() for shallower in kept):
                    kept.append(served)
                    numbers.append(number)
                    columns.append(np.where(served, candidates.mass(number, cases.height), np.inf))
                    if served.all() and at_extremes[step].sum() < useful_below.sum():
                        useful_below = at_extremes[step]
        return np.array(numbers), np.transpose(columns)
