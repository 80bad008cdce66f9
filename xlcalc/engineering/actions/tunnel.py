"""A supplier's wind-tunnel coefficients, by tilt and by zone of the plant (NTC 2018 §3.3.8)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError
from xlcalc.core.options import Options, fold, listed
from xlcalc.core.ranges import Floats, within
from xlcalc.core.texts import _
from xlcalc.engineering.actions import by_tilt

ZONE = Options(
    "zone of the plant",
    {
        "exterior": ("esterna", "esterno", "external", "outer"),
        "edge": ("bordo", "di bordo", "perimeter", "perimetrale"),
        "interior": ("interna", "interno", "internal", "inner"),
    },
)
COEFFICIENT = Options("coefficient", {"down": ("giù",), "up": ("su",), "moment": ("momento", "torque")})
PRESSURE = listed(Options("reference pressure", {"gust": ("di picco", "peak", "raffica"), "mean": ("media",)}))
HEIGHT = listed(
    Options("reference height", {"axis": ("asse",), "upper edge": ("bordo superiore", "top"), "10 m": ("10 m", "10")})
)

_ZONES_OF = {"exterior": ("exterior", "edge"), "interior": ("interior",)}


class Point(NamedTuple):
    """One row of the supplier's table. An empty `zone` is the whole plant."""

    zone: str
    tilt: float
    down: float
    up: float
    moment: float


def curves(points: Sequence[Point], position: str, post_type: str, post_types: Sequence[str]) -> list[list[Point]]:
    """The curves that load one kind of post: that of its own name, or else those of its position."""
    known, by_zone = {fold(name) for name in (*post_types, post_type)}, dict[str, list[Point]]()
    for point in points:
        zone = fold(point.zone)
        by_zone.setdefault(zone if not zone or zone in known else ZONE.pick(point.zone, "zone"), []).append(point)
    if post_type and fold(post_type) in by_zone:
        return [by_zone[fold(post_type)]]
    chosen = [curve for zone, curve in by_zone.items() if not zone or _zone(zone) in _ZONES_OF[position]]
    if not chosen:
        raise InputError(
            "the coefficients have no row for position = {position}",
            position=_("interior") if position == "interior" else _("exterior"),
        )
    return chosen


def coefficient(
    chosen: Sequence[Sequence[Point]], which: str, tilt: ArrayLike, low: ArrayLike, high: ArrayLike
) -> Floats:
    """The largest size of a coefficient at `tilt`, turned either way, or at a tabulated tilt from `low` to `high`.

    The upward one is negative.
    """
    which, tilt = COEFFICIENT.pick(which, "coefficient"), within("tilt", tilt, 0, 90, "°")
    sizes = ([(point.tilt, abs(getattr(point, which))) for point in curve] for curve in chosen)
    worst = np.max([by_tilt.largest(_("the coefficients"), rows, [tilt], low, high) for rows in sizes], axis=0)
    return -worst if which == "up" else worst


def _zone(name: str) -> str:
    """The zone that `name` spells, if it is not just the name of a kind of post."""
    try:
        return ZONE.pick(name)
    except InputError:
        return ""
