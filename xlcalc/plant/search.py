"""Find the shallowest embedment at which a section passes, without working every check at every depth.

Passing is not monotonic in depth: a tip can enter a weaker layer, and a longer pile can draw a larger moment. So a
depth is given up only when a real check fails there, or a proven floor under one does.
"""

from collections.abc import Callable, Iterator

import numpy as np

from xlcalc.plant.actions import Actions, Flags, Indices
from xlcalc.plant.design import CHECKS
from xlcalc.plant.post import Post
from xlcalc.ranges import Floats

NONE = -1
"""The step, or the candidate, of a pile that has none."""

# A floor and the check above it can differ by rounding, so a floor must fail by more than that.
_SURELY_FAILS = 1 + 1e-9
# Few enough values for the arrays of one call to stay in the processor's cache.
_BATCH_VALUES = 60_000
_MOST_BATCH_PILES = 16_000


def axially_sound(post: Post, actions: Actions) -> Flags:
    """By step and pile: the workbook accepts the candidate, and no axial check surely fails."""
    takes = post.takes(actions)
    if not takes.any():
        return np.zeros((len(post.embedments), len(actions)), dtype=bool)
    pushed, pulled = post.axial_resistances[:, :, None] * _SURELY_FAILS
    return (actions.n_compression <= pushed) & (-actions.n_tension <= pulled) & takes & post.usable[:, None]


def verify(post: Post, actions: Actions, piles: Indices, steps: Indices) -> tuple[Floats, Indices]:
    """`Post.utilisations` for any number of pairs of a pile and a step."""
    table, nearest = np.empty((len(CHECKS), len(piles))), np.empty(len(piles), dtype=np.intp)
    for batch in _batches(actions, steps):
        table[:, batch], nearest[batch] = post.utilisations(actions.take(piles[batch]), steps[batch])
    return table, nearest


def shallowest(post: Post, actions: Actions, allowed: Flags) -> tuple[Indices, Floats]:
    """Each pile's first passing step among those `allowed`, by step and pile, and its utilisations there."""
    found, table = np.full(len(actions), NONE), np.full((len(CHECKS), len(actions)), np.nan)
    hopeful = allowed & axially_sound(post, actions)
    for screen in (_screen_twisting, _screen_lateral_deepest, _screen_lateral):
        if (piles := np.flatnonzero(hopeful.any(axis=0))).size:
            hopeful[:, piles] = screen(post, actions.take(piles), hopeful[:, piles])
    tries = 1
    while (piles := np.flatnonzero(hopeful.any(axis=0))).size:
        steps, places = _first_few(hopeful[:, piles], tries)
        piles = piles[places]
        results, nearest = verify(post, actions, piles, steps)
        hopeful[steps, piles] = False
        passed = np.flatnonzero(results.max(axis=0) <= 1)
        passed = passed[np.unique(piles[passed], return_index=True)[1]]
        found[piles[passed]], table[:, piles[passed]] = steps[passed], results[:, passed]
        hopeful[:, piles[passed]] = False
        if tries == 1 and (failed := found[piles] == NONE).any():
            worst = actions.take(piles[failed]).only(nearest[failed])
            hopeful[:, piles[failed]] = _screen_one_combination(post, worst, hopeful[:, piles[failed]])
        tries *= 3
    return found, table


def _first_few(hopeful: Flags, count: int) -> tuple[Indices, Indices]:
    """The steps and piles of each pile's first `count` hopeful steps, its shallowest first."""
    if count == 1:
        return hopeful.argmax(axis=0), np.arange(hopeful.shape[1])
    steps, piles = np.nonzero(hopeful & (hopeful.cumsum(axis=0, dtype=np.int16) <= count))
    return steps, piles


def _screen_twisting(post: Post, actions: Actions, hopeful: Flags) -> Flags:
    return hopeful & (post.twisting_at_least(actions) <= _SURELY_FAILS)


def _screen_lateral_deepest(post: Post, actions: Actions, hopeful: Flags) -> Flags:
    """Broms's limit load, alone among the resistances, never falls with depth, whatever the layers."""
    return hopeful & _survives(post.lateral, actions, np.arange(len(actions)), _last(hopeful))


def _screen_lateral(post: Post, actions: Actions, hopeful: Flags) -> Flags:
    """So bisection finds how deep the pile must go, under the combination that most likely asks the most."""
    overturning = actions.force * (actions.unit_moment + actions.unit_shear)[actions.lines]
    worst = actions.only(overturning.argmax(axis=0))
    usable = np.flatnonzero(post.usable)
    low, high = np.searchsorted(usable, [hopeful.argmax(axis=0), _last(hopeful)])
    trial = low.copy()  # where another check governs, the first trial settles it
    while (piles := np.flatnonzero(low < high)).size:
        holds = _survives(post.lateral, worst, piles, usable[trial[piles]])
        high[piles[holds]], low[piles[~holds]] = trial[piles[holds]], trial[piles[~holds]] + 1
        trial = (low + high) // 2
    return hopeful & (np.arange(len(hopeful))[:, None] >= usable[low])


def _screen_one_combination(post: Post, worst: Actions, hopeful: Flags) -> Flags:
    """A post too slender at one depth is most often so at all, and one combination is enough to show it."""
    for check in (post.stability, post.deflection):
        steps, piles = np.nonzero(hopeful)
        hopeful[steps, piles] = _survives(check, worst, piles, steps)
    return hopeful


def _survives(check: Callable[[Actions, Indices], Floats], actions: Actions, piles: Indices, steps: Indices) -> Flags:
    survives = np.empty(len(piles), dtype=bool)
    for batch in _batches(actions, steps):
        survives[batch] = check(actions.take(piles[batch]), steps[batch]) <= _SURELY_FAILS
    return survives


def _batches(actions: Actions, steps: Indices) -> Iterator[Indices]:
    order = np.argsort(steps.astype(np.int16), kind="stable")
    size = min(_BATCH_VALUES // len(actions.lines), _MOST_BATCH_PILES)
    return (order[start : start + size] for start in range(0, len(order), size))


def _last(hopeful: Flags) -> Indices:
    return len(hopeful) - 1 - hopeful[::-1].argmax(axis=0)
