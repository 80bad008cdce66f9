"""A load along a pile that is linear within each slice of ground, and its exact integrals."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.ranges import Floats


class LineLoad:
    """`upper` and `lower` are its values at the top and the bottom of each slice between `edges`."""

    def __init__(self, edges: ArrayLike, upper: ArrayLike, lower: ArrayLike) -> None:
        self._edges, self._upper = np.asarray(edges, dtype=float), np.asarray(upper, dtype=float)
        step = np.diff(self._edges)
        self._slope = (np.asarray(lower) - self._upper) / step
        self._force = np.append(0.0, np.cumsum(step * (self._upper + self._slope * step / 2)))
        gains = step * (self._force[:-1] + step * (self._upper / 2 + self._slope * step / 6))
        self._moment = np.append(0.0, np.cumsum(gains))

    def force(self, depth: Floats) -> Floats:
        """The resultant from the surface to `depth`."""
        i = np.searchsorted(self._edges[1:-1], depth)
        x = depth - self._edges[i]
        return self._force[i] + x * (self._upper[i] + self._slope[i] * x / 2)

    def moment(self, depth: Floats) -> Floats:
        """The moment of that resultant about `depth`."""
        i = np.searchsorted(self._edges[1:-1], depth)
        x = depth - self._edges[i]
        return self._moment[i] + x * (self._force[i] + x * (self._upper[i] / 2 + self._slope[i] * x / 6))

    def depth_of(self, force: Floats) -> Floats:
        """The depth at which the resultant reaches `force`. The last slice is taken to go on."""
        i = np.searchsorted(self._force[1:-1], force)
        rest, upper = force - self._force[i], self._upper[i]
        mean = (upper + np.sqrt(upper**2 + 2 * self._slope[i] * rest)) / 2
        return self._edges[i] + rest / np.maximum(mean, np.finfo(float).tiny)
