"""Bring a logger's readings of a load test, one a row, to the steps that a row of the workbook holds."""

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.engineering.foundations.load_tests import Curve

_HELD = 0.01  # of the largest load: within it, the jack is holding one step


def steps_of(loads: Floats, displacements: Floats, most: int) -> tuple[Floats, Floats]:
    """The readings as they are if they fit. Else the end of each hold, without the cycles, and the best of those."""
    if len(loads) <= most:
        return loads, displacements
    ends, start = [], 0
    for index in range(1, len(loads)):
        if abs(loads[index] - loads[start]) > _HELD * loads.max():
            ends.append(index - 1)
            start = index
    ends.append(len(loads) - 1)
    curve = Curve.of(loads[ends], displacements[ends])
    Q, s = curve.loads, curve.displacements
    kept = {0, int(Q.argmax()), len(Q) - 1}
    while len(kept) < min(most + 1, len(Q)):
        order = sorted(kept)
        away = np.abs(Q - np.interp(s, s[order], Q[order]))
        away[order] = -1
        kept.add(int(away.argmax()))
    order = sorted(kept)[1:]
    return Q[order], s[order]
