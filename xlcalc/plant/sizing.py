"""The lightest candidate for each of a plant's distinct piles, and the verification of a given one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np

from xlcalc.plant import search
from xlcalc.plant.actions import Actions, Flags, Indices, actions_on
from xlcalc.plant.candidates import Candidates
from xlcalc.plant.design import Design
from xlcalc.plant.post import Post
from xlcalc.plant.profiles import Profile
from xlcalc.plant.search import NONE
from xlcalc.ranges import Floats

Advance: TypeAlias = Callable[[int], object]
"""Told how many more piles are done."""

_GROUP_PILES = 20_000  # bounds the memory, whatever the plant's size


@dataclass(frozen=True)
class Cases:
    """What sets piles apart. `soil` is a place among the profiles."""

    exterior: Flags
    spacing: Floats
    height: Floats
    soil: Indices

    def __len__(self) -> int:
        return len(self.height)

    def take(self, piles: Indices) -> "Cases":
        return Cases(self.exterior[piles], self.spacing[piles], self.height[piles], self.soil[piles])

    def distinct(self) -> tuple["Cases", Indices]:
        """The cases without repeats, and each pile's place among them."""
        columns = (self.spacing, self.height, self.exterior, self.soil)
        order = np.lexsort(columns)
        fresh = np.append(True, np.any([column[order][1:] != column[order][:-1] for column in columns], axis=0))
        places = np.empty(len(self), dtype=np.intp)
        places[order] = np.cumsum(fresh) - 1
        return self.take(order[fresh]), places


@dataclass(frozen=True)
class Choice:
    """Each pile's candidate, or NONE; its utilisation; and the place of the governing one among the checks."""

    candidate: Indices
    utilisation: Floats
    governing: Indices

    @staticmethod
    def empty(count: int) -> "Choice":
        return Choice(np.full(count, NONE), np.full(count, np.nan), np.full(count, NONE))

    def take(self, piles: Indices) -> "Choice":
        return Choice(self.candidate[piles], self.utilisation[piles], self.governing[piles])

    def put(self, piles: Indices, other: "Choice") -> None:
        self.candidate[piles], self.utilisation[piles] = other.candidate, other.utilisation
        self.governing[piles] = other.governing

    def note(self, piles: Indices, candidate: Indices | int, table: Floats) -> None:
        self.candidate[piles], self.utilisation[piles] = candidate, table.max(axis=0)
        self.governing[piles] = table.argmax(axis=0)


class Sizer:
    def __init__(self, design: Design, profiles: Sequence[Profile], candidates: Candidates) -> None:
        self.design, self.candidates = design, candidates

        @cache
        def post(soil: int, section: int) -> Post:
            return Post(design, candidates.sections[section], profiles[soil], candidates.embedments)

        self.post = post

    def groups(self, cases: Cases) -> Iterator[tuple[int, Indices, Actions]]:
        """The piles of one soil, a limited number at a time, with their actions."""
        for soil in np.unique(cases.soil).tolist():
            members = np.flatnonzero(cases.soil == soil)
            for piles in np.array_split(members, -(-len(members) // _GROUP_PILES)):
                group = cases.take(piles)
                yield soil, piles, actions_on(self.design, group.exterior, group.spacing, group.height)

    def lightest(self, cases: Cases, advance: Advance = lambda count: None) -> Choice:
        choice = Choice.empty(len(cases))
        embedments = self.candidates.embedments
        for soil, piles, actions in self.groups(cases):
            best, counted = np.full(len(piles), np.inf), 0
            for place, section in enumerate(self.candidates.sections):
                # No later section is lighter by the metre, so a pile that this one cannot lighten is settled.
                rivals = np.flatnonzero(section.mass * (actions.height + embedments[0]) < best)
                if not rivals.size:
                    break
                lighter = section.mass * (actions.height[rivals] + embedments[:, None]) < best[rivals]
                steps, table = search.shallowest(self.post(soil, place), actions.take(rivals), lighter)
                found = steps != NONE
                winners, numbers = rivals[found], self.candidates.number(place, steps[found])
                best[winners] = self.candidates.mass(numbers, actions.height[winners])
                choice.note(piles[winners], numbers, table[:, found])
                sized = int(np.isfinite(best).sum())
                advance(sized - counted)
                counted = sized
            advance(len(piles) - counted)
        return choice

    def verify(self, cases: Cases, number: int) -> Choice:
        """Every pile with one candidate, passing or not. One for which the workbook would refuse it gets NONE."""
        choice = Choice.empty(len(cases))
        section, step = self.candidates.split(number)
        for soil, piles, actions in self.groups(cases):
            post = self.post(soil, section)
            taken = np.flatnonzero(post.takes(actions) & post.usable[step])
            choice.note(piles[taken], number, search.verify(post, actions, taken, np.full(len(taken), step))[0])
        return choice

    def assign(self, cases: Cases, types: Sequence[int], least: Floats) -> Choice:
        """Each pile with the lightest of `types` that passes. None that is lighter than its `least` mass can."""
        choice, best = Choice.empty(len(cases)), np.full(len(cases), np.inf)
        for number in sorted(types, key=lambda each: float(self.candidates.mass(each, cases.height.mean()))):
            mass = self.candidates.mass(number, cases.height)
            piles = np.flatnonzero((least <= mass) & (mass < best))
            tried = self.verify(cases.take(piles), number)
            passed = np.flatnonzero(tried.utilisation <= 1)
            choice.put(piles[passed], tried.take(passed))
            best[piles[passed]] = mass[piles[passed]]
        return choice
