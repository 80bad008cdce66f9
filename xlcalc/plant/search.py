"""Find which candidates are worth running for the piles of one soil, knowing nothing of the checks.

Passing is monotonic neither in depth nor in weight: a tip can enter a weaker layer, and a heavier section can make a
lighter post. So one strong section, the reference, is run down the whole range, which shows how each check changes with
depth in this ground. Any other section is given up at a depth only when it has failed a check at another depth by
more than the reference gains between the two, with an allowance.

Utilisations are held as `Bench.excess`: a candidate passes where none is above 0.
"""

import re
from collections.abc import Generator, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.plant.interpolation import Group
from xlcalc.plant.piles import Flags, Indices
from xlcalc.plant.trials import Bench, Trials

_SAMPLE = 40  # piles of each group, beside its anchors
_SEED_RATIO = 1.6  # of the masses of the sections among which the reference is chosen
_ALLOWANCE = 1.3  # on what the reference gains
_STEEP, _COLLAPSED = 0.5, 3.0  # no larger excess than the first is counted on, and past the second none, further down
_LAYER_STEPS = 6  # how much later than the reference a narrower section may feel a weak layer
_SECTIONS_AT_ONCE = 16
_NEGLIGIBLE = 0.001  # the share of a large family's steel that a section must be able to save, to be run again
# The reference is run at every third depth, and between those where a slope changes by this much within reach of 0.
_STRIDE, _BEND, _NEAR = 3, 0.025, 0.6
_UNKNOWN = -9.0  # the excess of a check that the workbook refuses
_FIGURES = re.compile(r"[-+.,\d]+")


class Probe(NamedTuple):
    """A candidate on every anchor: each check's excess, and the kind of refusal, which is 0 for none."""

    excess: Floats
    refusal: Indices


class Family:
    """Groups of piles that have one soil and one offer of candidates, and are run together.

    For a `sample` of the piles, by section and depth, `floor` is what the excess is taken to be at least, and
    `estimate` is its likeliest value. Both are exact for an anchor at a candidate that was run.
    """

    def __init__(self, bench: Bench, groups: Sequence[Group], counts: Indices) -> None:
        self._bench, self.groups = bench, groups
        self.anchors = np.concatenate([group.anchors for group in groups])
        edges = np.cumsum([0, *(len(group.anchors) for group in groups)])
        self._spans = [slice(start, end) for start, end in pairwise(edges)]
        self.sections, self.steps = bench.candidates.offers[bench.piles.offer[self.anchors[0]]]
        self.numbers = bench.candidates.number(self.sections[:, None], self.steps)
        self._places = {int(number): place for place, number in np.ndenumerate(self.numbers)}
        self.probes: dict[int, Probe] = {}
        self.refusals: dict[int, str] = {}
        self.reference = -1
        self._kinds = {"": 0}
        self._sound = np.zeros(len(self.anchors), dtype=bool)
        samples = [_sample(group, counts) for group in groups]
        self.sample, self.weights = (np.concatenate(parts) for parts in zip(*samples, strict=True))

    def offers(self, number: int) -> bool:
        return number in self._places

    def record(self, number: int, trials: Trials, table: Floats) -> None:
        """The outcome of a candidate on the anchors."""
        excess, refused = self._bench.excess(table), np.isnan(trials.utilisation)
        filled = np.concatenate(
            [group.filled(excess[span]) for group, span in zip(self.groups, self._spans, strict=True)]
        )
        kinds = np.zeros(len(refused), dtype=np.intp)
        for anchor in np.flatnonzero(refused):
            kinds[anchor] = self._kinds.setdefault(_FIGURES.sub("", trials.refusal[anchor]) or "?", len(self._kinds))
        self.probes[number] = Probe(np.nan_to_num(filled, nan=_UNKNOWN), kinds)
        self._sound |= ~refused
        if refused.all():
            self.refusals[number] = trials.refusal[0]
        if self.reference >= 0:
            self._learn(number)

    def search(self) -> Iterator[list[int]]:
        """The candidates to run and `record`, round by round, until no pile of the sample can be made lighter."""
        if self.reference < 0:
            reference = yield from self._choose_reference()
            coarse = np.union1d(np.arange(0, len(self.steps), _STRIDE), [len(self.steps) - 1])
            yield self.numbers[reference, coarse].tolist()
            if rough := self._rough(reference, coarse):
                yield rough
            if tested := [*filter(self.offers, self._bench.tested())]:
                yield tested
            self.reference = reference
            self._start()
        while wanted := self._wanted():
            yield wanted

    def include(self, piles: Indices, counts: Indices) -> None:
        """Add piles to the sample."""
        fresh = np.setdiff1d(piles, self.sample)
        if fresh.size:
            self.sample, self.weights = np.append(self.sample, fresh), np.append(self.weights, counts[fresh])
            self._start()

    def foretell(self, group: int, piles: Indices, numbers: Sequence[int]) -> Floats:
        """The largest excess by candidate and pile of a group: infinite where the workbook should refuse."""
        span, (weights, nearest) = self._spans[group], self.groups[group].weights(piles)
        excess = np.array([self.probes[number].excess[span].T for number in numbers], dtype=np.float32)
        near_largest = (excess >= excess.max(axis=1, keepdims=True) - 0.15).any(axis=2)
        starts = np.append(0, np.cumsum(near_largest.sum(axis=1))[:-1])
        largest = np.maximum.reduceat(excess[near_largest] @ weights.T.astype(np.float32), starts)
        refused = np.array([self.probes[number].refusal[span] > 0 for number in numbers])
        if refused.any():
            largest[refused[:, nearest] & self._speaks_for(group, piles, nearest)] = np.inf
        return np.asarray(largest)

    def _speaks_for(self, group: int, piles: Indices, nearest: Indices) -> Flags:
        """An anchor that is refused with every candidate has a fault of its own, which its neighbours may not."""
        sound = self._sound[self._spans[group]]
        return np.asarray(sound[nearest] | ~sound.any() | (self.groups[group].anchors[nearest] == piles))

    def _choose_reference(self) -> Generator[list[int], None, int]:
        """The lightest of a few sections that does as well for the hardest anchors as any of them."""
        offered = [self._bench.candidates.sections[place] for place in self.sections]
        bands: dict[int, int] = {}
        for place, section in enumerate(offered):
            band = int(np.log(section.mass / offered[0].mass) / np.log(_SEED_RATIO))
            if band not in bands or section.width > offered[bands[band]].width:
                bands[band] = place
        seeds = list(bands.values())
        if len(offered) == 1:
            return 0
        shortfall = np.full((len(seeds), len(self.anchors)), np.inf)
        for share in (0.45, 0.25, 0.75, 0.1):
            numbers = self.numbers[seeds, round(share * (len(self.steps) - 1))].tolist()
            yield numbers
            found = [
                np.where(kinds > 0, np.inf, excess.max(axis=1)) for excess, kinds in (self.probes[n] for n in numbers)
            ]
            shortfall = np.minimum(shortfall, np.maximum(found, 0))
            if not shortfall[:-1].any(axis=1).all() or (share == 0.75 and np.isfinite(shortfall).any()):
                break
        totals = np.minimum(shortfall, 9).sum(axis=1)
        return seeds[int(np.argmax(totals <= totals.min() + 0.01)) if np.isfinite(shortfall).any() else -1]

    def _rough(self, reference: int, coarse: Indices) -> list[int]:
        """The reference at the depths between the `coarse` ones where a check that matters does not run smoothly."""
        probes = [self.probes[number] for number in self.numbers[reference, coarse].tolist()]
        excess, refused = np.array([each.excess for each in probes]), np.array([each.refusal > 0 for each in probes])
        slopes = np.diff(excess, axis=0) / np.diff(coarse)[:, None, None]
        bends = np.abs(np.diff(slopes, axis=0, prepend=slopes[:1], append=slopes[-1:]))
        uneven = (np.maximum(bends[:-1], bends[1:]) > _BEND) | (slopes > _BEND) if len(slopes) > 1 else slopes < np.inf
        near = np.minimum(excess[:-1], excess[1:]).max(axis=2, keepdims=True) < _NEAR
        matters = near & (np.maximum(excess[:-1], excess[1:]) > -2 * _NEAR)
        rough = (uneven & matters).any(axis=(1, 2)) | (refused[:-1] != refused[1:]).any(axis=1)
        return [
            int(n) for gap in np.flatnonzero(rough) for n in self.numbers[reference, coarse[gap] + 1 : coarse[gap + 1]]
        ]

    def _scan(self) -> tuple[Floats, Flags]:
        """The reference at every depth, between those that were run: the excess, and whether it is refused."""
        numbers, steps = self.numbers[self.reference].tolist(), np.arange(len(self.steps))
        run = np.array([step for step in steps if numbers[step] in self.probes])
        probes = [self.probes[numbers[step]] for step in run]
        excess, refused = np.array([each.excess for each in probes]), np.array([each.refusal > 0 for each in probes])
        places = np.interp(steps, run, np.arange(len(run)))
        above, below, share = np.floor(places).astype(int), np.ceil(places).astype(int), (places % 1)[:, None, None]
        between = excess[above] * (1 - share) + excess[below] * share
        unknown = np.minimum(excess[above], excess[below]) == _UNKNOWN
        return np.where(unknown, _UNKNOWN, between), refused[above] & refused[below]

    def _start(self) -> None:
        """Work out all that the probes say of the sample."""
        self._weights = np.zeros((len(self.sample), len(self.anchors)), dtype=np.float32)
        self._nearest = np.zeros(len(self.sample), dtype=np.intp)
        self._spoken = np.zeros(len(self.sample), dtype=bool)
        for place, (group, span) in enumerate(zip(self.groups, self._spans, strict=True)):
            rows = np.flatnonzero(np.isin(self.sample, group.members))
            self._weights[rows, span], nearest = group.weights(self.sample[rows])
            self._nearest[rows], self._spoken[rows] = (
                nearest + span.start,
                self._speaks_for(place, self.sample[rows], nearest),
            )
        self._rows = [np.argmax(self.sample == anchor) for anchor in self.anchors]
        scan, refused = self._scan()
        self._curves = (self._weights @ _continued(scan)).transpose(2, 0, 1).copy()
        self._hopes = _hoped(self._curves)
        shape = (*self.numbers.shape, len(self.sample))
        self.mass = self._bench.candidates.mass(self.numbers[:, :, None], self._bench.piles.height[self.sample])
        self.floor, self.estimate = np.full((2, *shape), -np.inf, dtype=np.float32)
        self.run = np.zeros(self.numbers.shape, dtype=bool)
        self._refused = np.zeros(shape, dtype=np.int16)
        for number in self.probes:
            self._learn(number)
        # Where the ground is not known, or gives way, a lighter section is refused as the reference is.
        unusable, lighter = refused[:, self._nearest] & self._spoken, slice(self.reference + 1)
        for table in (self.floor, self.estimate):
            table[lighter][unusable & ~self.run[lighter, :, None]] = np.inf

    def _learn(self, number: int) -> None:
        section, step = self._places[number]
        probe, run = self.probes[number], self.run[section]
        excess = (self._weights @ probe.excess).T
        excess[:, self._rows] = probe.excess.T
        refusal = self._refused[section, step] = probe.refusal[self._nearest] * self._spoken
        floor, estimate = self.floor[section], self.estimate[section]
        here, steps = self._curves[:, step, None], np.arange(len(run))
        floor[~run] = np.maximum(floor, self._least(excess, step))[~run]
        others = np.abs(steps[:, None] - np.flatnonzero(run)).min(axis=1, initial=len(run))
        closest = ~run & (np.abs(steps - step) <= others)
        likely = (excess[:, None] + self._curves[:, closest] - here).max(axis=0)
        estimate[closest] = np.where(refusal > 0, estimate[closest], likely)
        # Between two depths that are refused for one reason, all are.
        for other in (*np.flatnonzero(run[:step])[-1:], *step + 1 + np.flatnonzero(run[step + 1 :])[:1]):
            alike = (refusal > 0) & (self._refused[section, other] == refusal)
            floor[min(step, other) + 1 : max(step, other), alike] = np.inf
        estimate[~run] = np.maximum(estimate, floor)[~run]
        floor[step] = estimate[step] = np.where(refusal > 0, np.inf, excess.max(axis=0))
        run[step] = True

    def _least(self, excess: Floats, step: int) -> Floats:
        """By depth and pile, the least that a section can be taken to have, given its `excess` by check at `step`."""
        # Near buckling or the ground's failure a check falls far faster than the reference's, which is further off.
        earlier = self._curves[:, max(step - 2, 0) : step + 1].max(axis=1)
        start = np.where(excess > _STEEP, earlier, self._curves[:, step])[:, None]
        least = np.minimum(excess, _STEEP)[:, None] + np.minimum(self._hopes - start, 0) * _ALLOWANCE
        least[:, step:] = np.where(excess[:, None] > _COLLAPSED, _UNKNOWN, least[:, step:])
        return np.asarray(least.max(axis=0))

    def _wanted(self) -> list[int]:
        """For each of the lightest sections that may yet lighten a pile, the depths that would tell the most."""
        run = self.run[:, :, None]
        best = np.where(run & (self.floor <= 0), self.mass, np.inf).min(axis=(0, 1))
        hopeful = ~run & (self.floor <= 0) & (self.mass < best)
        likely = hopeful & (self.estimate <= 0) & np.isfinite(self.estimate)
        if not all(group.exact for group in self.groups) and np.isfinite(best).all():
            saved = (best - np.where(hopeful, self.mass, best).min(axis=1)) @ self.weights
            worthwhile = (saved > _NEGLIGIBLE * (best @ self.weights))[:, None, None]
            hopeful, likely = hopeful & worthwhile, likely & worthwhile
        # What is heavier than a likely candidate can wait until that one has been run.
        hopeful &= self.mass <= np.where(likely, self.mass, np.inf).min(axis=(0, 1))
        wanted: list[int] = []
        for section in np.flatnonzero(hopeful.any(axis=(1, 2)))[:_SECTIONS_AT_ONCE]:
            piles = hopeful[section].any(axis=0)
            open_, promising = hopeful[section][:, piles], (hopeful[section] & likely[section])[:, piles]
            winners = np.unique(promising.argmax(axis=0)[promising.any(axis=0)])
            deepest = np.sort(len(open_) - 1 - open_[::-1].argmax(axis=0))
            steps = [deepest[3 * len(deepest) // 4]]
            if winners.size:
                steps = winners[:: -(-len(winners) // min(2 * self.run[section].sum(), len(winners)))].tolist()
            elif (self._refused[section][:, piles] > 0).any():
                steps.append(open_.argmax(axis=0).min())
            wanted += self.numbers[section, steps].tolist()
        return wanted


def run_together(bench: Bench, wishes: Sequence[tuple[Family, Sequence[int]]]) -> None:
    """Run candidates on the anchors of their families, in as few batches as may be."""
    probes = [(f, number) for f, numbers in wishes for number in dict.fromkeys(numbers) if number not in f.probes]
    if not probes:
        return
    sizes, tables = [len(family.anchors) for family, _number in probes], list[Floats]()
    piles = np.concatenate([family.anchors for family, _number in probes])
    trials = bench.run(piles, np.repeat([number for _family, number in probes], sizes), tables)
    for (family, number), rows in zip(probes, np.split(np.arange(len(piles)), np.cumsum(sizes)[:-1]), strict=True):
        family.record(number, trials.take(rows), tables[0][rows])


def search_together(bench: Bench, families: Sequence[Family]) -> None:
    searches = [(family, family.search()) for family in families]
    while wishes := [(family, wanted) for family, search in searches if (wanted := next(search, None))]:
        run_together(bench, wishes)


def _sample(group: Group, counts: Indices) -> tuple[Indices, Floats]:
    """The anchors and some other piles, with how many piles each stands for."""
    others = np.setdiff1d(group.members, group.anchors)
    weights = counts[others].astype(float)
    if len(others) > _SAMPLE:
        ends = np.cumsum(weights)
        # One from each equal share of the piles, at places that no regular layout can fall in step with.
        marks = (np.arange(_SAMPLE) + np.arange(_SAMPLE) * 0.618034 % 1) / _SAMPLE * ends[-1]
        places, times = np.unique(np.searchsorted(ends, marks), return_counts=True)
        others, weights = others[places], times * ends[-1] / _SAMPLE
    return np.append(group.anchors, others), np.append(counts[group.anchors], weights)


def _continued(scan: Floats) -> Floats:
    """By depth, anchor and check. Where a check was refused, it is taken to go on gaining 3 % for each step down."""
    known, steps = scan > _UNKNOWN, np.arange(len(scan))[:, None, None]
    above = np.maximum.accumulate(np.where(known, steps, -1), axis=0)
    source = np.where(above < 0, known.argmax(axis=0), above)
    return np.asarray(np.take_along_axis(scan, source, axis=0) - 0.03 * (steps - source))


def _hoped(curves: Floats) -> Floats:
    """By check, depth and pile. Around a turn for the worse, another section may go on as the reference did before."""

    def above(values: Floats, steps: int) -> Floats:
        return values[:, np.clip(np.arange(values.shape[1]) - steps, 0, values.shape[1] - 1)]

    slopes = curves - above(curves, 1)
    turned = np.max([above(slopes, steps) for steps in range(-2, _LAYER_STEPS)], axis=0) > 0.01
    onward = [above(curves + steps * np.clip(slopes, -0.06, 0), steps) for steps in range(_LAYER_STEPS + 1)]
    return np.where(turned, np.min(onward, axis=0), curves)
