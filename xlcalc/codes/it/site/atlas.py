"""The municipalities' outlines, their towns and the coast, read from `italy.npz` when first asked for.

`scripts/extract_sites.py` makes the file, and `SOURCES.md` credits its sources. Points are (lon, lat), WGS84.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlcalc.core.options import fold
from xlcalc.core.ranges import Floats

DATA = Path(__file__).with_name("italy.npz")
PER_DEGREE = 10_000

_KM_PER_DEGREE = 111.2


class Municipality(NamedTuple):
    code: str
    name: str
    province: str


def in_km(points: Floats, lat: float, lon: float) -> Floats:
    """East and north of a place, on a plane that is true to 0.5 % within 250 km of it."""
    east = (points[..., 0] - lon) * np.cos(np.radians((points[..., 1] + lat) / 2))
    return _KM_PER_DEGREE * np.stack([east, points[..., 1] - lat], axis=-1)


def segment_km(starts: Floats, ends: Floats, lat: float, lon: float) -> Floats:
    start = in_km(starts, lat, lon)
    run = in_km(ends, lat, lon) - start
    share = np.clip(-(start * run).sum(axis=-1) / np.maximum((run * run).sum(axis=-1), 1e-12), 0, 1)
    return np.linalg.norm(start + share[..., None] * run, axis=-1)


class Lines:
    """Many lines of points, one after another."""

    def __init__(self, sizes: NDArray[np.int32], steps: NDArray[np.uint8]) -> None:
        folded = np.ascontiguousarray(steps.T).view("<u4").astype(np.int64)
        self._points = np.cumsum((folded >> 1) ^ -(folded & 1), axis=0) / PER_DEGREE
        self._ends = np.cumsum(sizes)
        self._starts = self._ends - sizes
        self._boxes = [each.reduceat(self._points, self._starts) for each in (np.minimum, np.maximum)]

    def near(self, lat: float, lon: float, km: float) -> NDArray[np.intp]:
        """The lines whose bounding boxes come within `km`."""
        reach = km / _KM_PER_DEGREE / np.array([math.cos(math.radians(lat)), 1])
        low, high = self._boxes
        return np.flatnonzero(((low - reach <= (lon, lat)) & (high + reach >= (lon, lat))).all(axis=1))

    def km(self, line: int, lat: float, lon: float) -> float:
        points = self._points[self._starts[line] : self._ends[line]]
        return float(segment_km(points[:-1], points[1:], lat, lon).min())

    def least_km(self, lat: float, lon: float) -> float:
        distances = segment_km(self._points[:-1], self._points[1:], lat, lon)
        distances[self._ends[:-1] - 1] = np.inf  # the jumps from one line to the next
        return float(distances.min())

    def encloses(self, line: int, lat: float, lon: float) -> bool:
        x, y = (self._points[self._starts[line] : self._ends[line]] - (lon, lat)).T
        crosses = (y[:-1] > 0) != (y[1:] > 0)
        to_the_east = (x[:-1] * y[1:] - x[1:] * y[:-1] > 0) == (y[1:] > y[:-1])
        return bool(np.count_nonzero(crosses & to_the_east) % 2)


@dataclass(frozen=True)
class Atlas:
    """`towns` has a column for each: its municipality, longitude, latitude and altitude. A seat comes first."""

    municipalities: list[Municipality]
    towns: NDArray[np.int32]
    rings: Lines
    ring_owners: NDArray[np.int16]
    ring_lands: list[tuple[str, str]]
    coast: Lines

    @cached_property
    def by_name(self) -> dict[str, list[int]]:
        """Municipalities by folded name, and by either language of a name in two."""
        found: dict[str, list[int]] = {}
        for index, each in enumerate(self.municipalities):
            bilingual = each.name.split("-") if each.province in _BILINGUAL and "-" in each.name else ()
            for spelling in {fold(name) for name in (each.name, *each.name.split("/"), *bilingual)}:
                found.setdefault(spelling, []).append(index)
        return found

    def towns_of(self, municipality: int) -> tuple[Floats, NDArray[np.int32]]:
        """Their points and altitudes."""
        chosen = self.towns[:, self.towns[0] == municipality]
        return chosen[1:3].T / PER_DEGREE, chosen[3]

    def rings_around(self, lat: float, lon: float, reach: float) -> dict[int, float]:
        """The rings within `reach` km, with their distances: 0 for that of the land that the point is on."""
        near = self.rings.near(lat, lon, reach).tolist()
        distances = {ring: self.rings.km(ring, lat, lon) for ring in near}
        enclosing = [ring for ring in near if self.rings.encloses(ring, lat, lon)]
        owners = [self.ring_owners[ring] for ring in enclosing]
        # A point in an enclave is in two rings of the municipality around it.
        distances |= {ring: 0.0 for ring, owner in zip(enclosing, owners, strict=True) if owners.count(owner) % 2}
        return {ring: km for ring, km in distances.items() if km <= reach}


# Here a hyphen, not a slash, joins the two languages, as in "Duino Aurisina-Devin Nabrežina".
_BILINGUAL = ("TS", "GO")


@cache
def atlas() -> Atlas:
    with np.load(DATA) as data:
        lands = [(land, table) for land, table in _rows(data["lands"])]
        return Atlas(
            [Municipality(*row) for row in _rows(data["municipalities"])],
            data["towns"],
            Lines(data["ring_sizes"], data["ring_steps"]),
            data["ring_owners"],
            [lands[index] for index in data["ring_lands"].tolist()],
            Lines(data["coast_sizes"], data["coast_steps"]),
        )


def _rows(text: Any) -> list[list[str]]:
    return [line.split("\t") for line in text.tobytes().decode().split("\n")]
