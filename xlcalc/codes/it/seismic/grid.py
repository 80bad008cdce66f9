"""Hazard at a site from the nodes of the national grid (D.M. 14/01/2008, Allegato A). Coordinates are ED50."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xlcalc.core.errors import RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _

METHOD = Options(
    "interpolation",
    {"weighted": ("media pesata", "pesata", "media ponderata"), "bilinear": ("superficie rigata", "bilineare")},
)

# A cell's corners in turn, as steps from the ID of its north-west one.
_CORNERS = np.array([0, 1, 223, 222])
_ON_EDGE = 1e-10
_SARDINIA = ((38.8, 41.4), (8.0, 9.9))


@dataclass(frozen=True)
class Grid:
    """Nodes by rising ID, each with its (longitude, latitude) and its hazard table."""

    ids: NDArray[np.int64]
    places: Floats
    tables: Floats

    def hazard_table(self, lat: float, lon: float, method: str = "weighted") -> Floats:
        """The site's a_g, F_0 and T_C* at the nine return periods, from the nodes of its cell."""
        nodes, site = self._cell(lat, lon), np.array([lon, lat])
        if nodes is None:
            raise RangeError(self._why_outside(lat, lon))
        weigh = _by_distance if METHOD.pick(method, "method") == "weighted" else _by_surface
        return np.tensordot(weigh(self.places[nodes], site), self.tables[nodes], axes=1)

    @cached_property
    def _cells(self) -> NDArray[np.intp]:
        """Each cell's nodes in turn. One at the edge has three, and repeats one of them."""
        corners = np.unique(self.ids[:, None] - _CORNERS)[:, None] + _CORNERS
        nodes = np.minimum(np.searchsorted(self.ids, corners), self.ids.size - 1)
        present = self.ids[nodes] == corners
        return np.where(present, nodes, np.roll(nodes, 1, axis=1))[present.sum(axis=1) >= 3]

    @cached_property
    def _first_corners(self) -> Floats:
        return self.places[self._cells[:, 0]]

    @cached_property
    def _widest(self) -> float:
        return 1.01 * float(np.ptp(self.places[self._cells], axis=1).max(initial=0))

    def _cell(self, lat: float, lon: float) -> NDArray[np.intp] | None:
        near = self._cells[(np.abs(self._first_corners - (lon, lat)) < self._widest).all(axis=1)]
        here = self.places[near] - (lon, lat)
        following = np.roll(here, -1, axis=1)
        turns = here[..., 0] * following[..., 1] - here[..., 1] * following[..., 0]
        inside = (turns >= -_ON_EDGE).all(axis=1) | (turns <= _ON_EDGE).all(axis=1)
        cells = [np.array(list(dict.fromkeys(cell))) for cell in near[inside]]
        return max(cells, key=len, default=None)

    def _why_outside(self, lat: float, lon: float) -> str:
        if self._cell(lon, lat) is not None or _in_sardinia(lon, lat):
            return _(
                "lat = {lat:g}, lon = {lon:g} is off the hazard grid: latitude and longitude are swapped",
                lat=lat,
                lon=lon,
            )
        if _in_sardinia(lat, lon):
            return _(
                "lat = {lat:g}, lon = {lon:g} is off the hazard grid: Sardinia takes the island table", lat=lat, lon=lon
            )
        return _(
            "lat = {lat:g}, lon = {lon:g} is off the hazard grid, which covers mainland Italy and Sicily; "
            "the other islands take the island table",
            lat=lat,
            lon=lon,
        )


def _in_sardinia(lat: float, lon: float) -> bool:
    return all(low <= value <= high for value, (low, high) in zip((lat, lon), _SARDINIA, strict=True))


def _by_distance(places: Floats, site: Floats) -> Floats:
    """Weights inverse to the great-circle distance."""
    (lons, lats), (lon, lat) = np.radians(places.T), np.radians(site)
    haversine = np.sin((lats - lat) / 2) ** 2 + np.cos(lats) * np.cos(lat) * np.sin((lons - lon) / 2) ** 2
    weights = 1 / np.maximum(np.arcsin(np.sqrt(haversine)), 1e-30)
    return weights / weights.sum()


def _by_surface(places: Floats, site: Floats) -> Floats:
    """Weights of the bilinear surface through four nodes, or of the plane through three."""
    if len(places) == 3:
        return np.linalg.solve(np.vstack([(places - site).T, np.ones(3)]), [0.0, 0.0, 1.0]).astype(np.float64)
    u = v = 0.5
    for _pass in range(8):  # Newton's method, on a cell that is nearly a parallelogram
        weights = np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])
        slopes = np.array([[v - 1, 1 - v, v, -v], [u - 1, -u, u, 1 - u]]) @ places
        du, dv = np.linalg.solve(slopes.T, site - weights @ places)
        u, v = u + du, v + dv
    return weights
