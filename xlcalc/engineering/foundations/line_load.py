"""A load along a pile that is linear within each slice of ground, and its exact integrals."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.core.ranges import Floats

_FEW_SLICES = 8


class LineLoad:
    """`upper` and `lower` are its values at the top and the bottom of each slice between `edges`.

    `forces` replaces the resultant at the top of each slice, which may then jump.
    """

    def __init__(self, edges: ArrayLike, upper: ArrayLike, lower: ArrayLike, forces: ArrayLike | None = None) -> None:
        self._edges, self._upper = np.asarray(edges, dtype=float), np.asarray(upper, dtype=float)
        step = np.diff(self._edges)
        self._slope = (np.asarray(lower) - self._upper) / step
        self._force = np.append(0.0, np.cumsum(step * (self._upper + self._slope * step / 2)))
        if forces is not None:
            self._force[:-1] = forces
        gains = step * (self._force[:-1] + step * (self._upper / 2 + self._slope * step / 6))
        self._moment = np.append(0.0, np.cumsum(gains))

    @property
    def edges(self) -> Floats:
        return self._edges

    @property
    def corners(self) -> Floats:
        """The edges, but for those through which the load runs straight on."""
        lower = self._upper + self._slope * np.diff(self._edges)
        straight = np.isclose(lower[:-1], self._upper[1:]) & np.isclose(self._slope[:-1], self._slope[1:])
        return self._edges[np.concatenate([[True], ~straight, [True]])]

    def ends(self, top: Floats, bottom: Floats) -> tuple[Floats, Floats]:
        """The load at both ends of stretches that hold no corner."""
        i = self._slice(self._edges, (top + bottom) / 2)
        upper, lower = (self._upper[i] + self._slope[i] * (depth - self._edges[i]) for depth in (top, bottom))
        return upper, lower

    def force(self, depth: Floats) -> Floats:
        """The resultant from the surface to `depth`."""
        i = self._slice(self._edges, depth)
        x = depth - self._edges[i]
        return self._force[i] + x * (self._upper[i] + self._slope[i] * x / 2)

    def moment(self, depth: Floats) -> Floats:
        """The moment of that resultant about `depth`."""
        i = self._slice(self._edges, depth)
        x = depth - self._edges[i]
        return self._moment[i] + x * (self._force[i] + x * ((self._upper / 2)[i] + (self._slope / 6)[i] * x))

    def depth_of(self, force: Floats) -> Floats:
        """The depth at which the resultant reaches `force`. The last slice is taken to go on."""
        i = self._slice(self._force, force)
        rest, upper = force - self._force[i], self._upper[i]
        mean = (upper + np.sqrt(upper * upper + (2 * self._slope)[i] * rest)) / 2
        return self._edges[i] + rest / np.maximum(mean, np.finfo(float).tiny)

    @staticmethod
    def _slice(marks: Floats, values: Floats) -> NDArray[np.intp]:
        inner = marks[1:-1]
        if inner.size > _FEW_SLICES or np.size(values) < 1000:
            return np.searchsorted(inner, values)
        # Comparing beats a binary search, whose branches the processor cannot predict.
        return np.asarray(sum((values > mark).view(np.int8) for mark in inner), dtype=np.intp)
