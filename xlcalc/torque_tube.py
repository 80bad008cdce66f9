"""The torque tube as a continuous beam of one section on rigid supports."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc import limits
from xlcalc.errors import RangeError
from xlcalc.ranges import Floats, positive, within


def reactions(spans: ArrayLike, left: float = 0.0, right: float = 0.0) -> Floats:
    """Each support's reaction to a unit load along the spans and overhangs, m (Clapeyron's three moments)."""
    spans = np.ravel(positive("spans", spans, 100, "m"))
    if not 1 <= spans.size <= limits.BEAM_SPANS:
        raise RangeError(f"spans has {spans.size} values, and must have from 1 to {limits.BEAM_SPANS}")
    overhangs = np.array([within("left", left, 0, 100, "m"), within("right", right, 0, 100, "m")])
    inner = np.arange(1, spans.size)
    equations, known = np.eye(spans.size + 1), np.zeros(spans.size + 1)
    equations[inner, inner - 1], equations[inner, inner + 1] = spans[:-1], spans[1:]
    equations[inner, inner] = 2 * (spans[:-1] + spans[1:])
    known[inner] = -(spans[:-1] ** 3 + spans[1:] ** 3) / 4
    known[[0, -1]] = -(overhangs**2) / 2
    shift = np.diff(np.linalg.solve(equations, known)) / spans
    return np.append(spans / 2 + shift, overhangs[1]) + np.append(overhangs[0], spans / 2 - shift)
