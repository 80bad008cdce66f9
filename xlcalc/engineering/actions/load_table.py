"""The load table: one post's actions in each case. Steel, ground and bolts read nothing else of the actions."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.engineering.actions.statics import Combination, Post, Values


class Case(NamedTuple):
    """The actions at the head of a post, in kN and kNm: `n` is positive in compression.

    `weight` is the part of `n` that weight and snow give. In a case that `lifts` they help. It `arises` for some posts,
    or for all.
    """

    name: str
    n: Values
    v: Values = 0.0
    m: Values = 0.0
    v_along: Values = 0.0
    m_along: Values = 0.0
    weight: Values = 0.0
    lifts: bool = False
    arises: bool | np.bool_ | NDArray[np.bool_] = True


class Earthquake(NamedTuple):
    """A post's seismic `weight`, its forces across and along the row, and the `share` of one that joins the other."""

    weight: Values
    across: Values
    along: Values
    share: Values


def wind_along(
    post: Post, force: Values, snow: Values, tilt: Values, combinations: Mapping[str, Combination]
) -> Iterator[Case]:
    """The full wind along the row, with the most snow, on panels that rest at `tilt`."""
    for each in (combinations["ULS1"], combinations["ULS3"]):
        weight = post.permanent(each) + each.snow * snow
        name = _("{state}: {combination}", state=_("Wind along the row"), combination=each.name)
        yield Case(name, weight, 0.0, weight * post.lever(tilt), each.wind * force, weight=weight)


def earthquake(post: Post, forces: Earthquake, tilt: Values) -> Iterator[Case]:
    """Each direction in full, with a share of the other. A tracker's eccentric mass turns it about its axis too."""
    directions = (_("Earthquake: SLV"), 1.0, forces.share), (_("Earthquake along the row: SLV"), forces.share, 1.0)
    for name, across, along in directions:
        shear = across * forces.across
        couple = forces.weight * post.lever(tilt) + post.tracking * shear * post.lever(90.0)
        yield Case(name, forces.weight, shear, couple, along * forces.along, weight=forces.weight)


def on_slope(case: Case, share: Values, grade: Values) -> Case:
    """With the thrust down a slope, of `share` times the weight, and the bearing's reaction N tan β unless it helps."""
    thrust = case.weight * share
    return case._replace(v_along=case.v_along + np.maximum(thrust, np.abs(thrust - case.n * grade)))


def at_head(case: Case, drop: Values) -> Case:
    """A case whose actions were given at `drop` below the head."""
    return case._replace(m=case.m - case.v * drop, m_along=case.m_along - case.v_along * drop)


def tabulated(cases: Sequence[Case], parts: Sequence[str]) -> Floats:
    """By row, column and post: each case's number from 1, then its `parts`. Those that arise come first."""
    cells = [[case.arises, *(getattr(case, part) for part in parts)] for case in cases]
    table = np.empty((len(cases), 1 + len(parts), max((np.size(cell) for row in cells for cell in row), default=1)))
    for row, values in zip(table, cells, strict=True):
        for column, value in zip(row, values, strict=True):
            column[:] = value
    if not (arises := table[:, :1] > 0).all():
        table = np.take_along_axis(np.where(arises, table, 0), np.argsort(~arises, axis=0, kind="stable"), axis=0)
    table[:, 0] = table[:, 0].cumsum(axis=0) * table[:, 0]
    return table
