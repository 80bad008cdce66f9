"""Class and effective width of a flat plate (NTC 2018 §4.2.3.1, EN 1993-1-5 §4.4). Lengths are in mm.

ψ is the stress at one edge over that at the more compressed one.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.engineering.steel.material import E, epsilon

OUTSTAND_LIMITS = (9, 10, 14)
COMPRESSED_LIMITS = (33, 38, 42)
BENT_LIMITS = (72, 83, 124)


def plate_class(slenderness: ArrayLike, limits: tuple[ArrayLike, ...], grade: str) -> NDArray[np.int64]:
    """Class of a plate whose c/t is `slenderness`, against the three limits in units of ε (Tab. 4.2.III, 4.2.IV)."""
    ratio = np.asarray(slenderness) / epsilon(grade)
    plastic, compact, elastic = (ratio <= np.asarray(limit) for limit in limits)
    return np.where(plastic, 1, np.where(compact, 2, np.where(elastic, 3, 4)))


def internal_widths(width: float, t: float, stress: float, psi: float = 1.0) -> tuple[float, float]:
    """Where the ineffective strip of a plate held on both edges starts and ends, from the more compressed edge."""
    bounded = max(psi, -3.0)
    if psi >= 0:
        k = 8.2 / (1.05 + psi)
    else:
        k = 7.81 - 6.29 * psi + 9.78 * psi**2 if psi >= -1 else 5.98 * (1 - bounded) ** 2
    slender = _slenderness(width, t, stress, k)
    stocky = slender <= 0.5 + math.sqrt(0.085 - 0.055 * bounded)
    rho = 1.0 if stocky else min((slender - 0.055 * (3 + bounded)) / slender**2, 1.0)
    compressed, share = (width, 2 / (5 - psi)) if psi >= 0 else (width / (1 - psi), 0.4)
    start = share * rho * compressed
    return start, start + (1 - rho) * compressed


def outstand_share(width: float, t: float, stress: float, k: float) -> float:
    """ρ of a plate with a free edge, whose buckling factor is k."""
    slender = _slenderness(width, t, stress, k)
    return 1.0 if slender <= 0.748 else min((slender - 0.188) / slender**2, 1.0)


def outstand_widths(
    width: float, t: float, stress: float, psi: float = 1.0, *, tip: bool = True
) -> tuple[float, float]:
    """Where an outstand's ineffective strip starts and ends, from its root. `tip`: the free edge is most compressed."""
    if tip:
        bounded = max(psi, -3.0)
        k = 0.57 - 0.21 * bounded + 0.07 * bounded**2
    else:
        bounded = max(psi, -1.0)
        k = 0.578 / (psi + 0.34) if psi >= 0 else 1.7 - 5 * bounded + 17.1 * bounded**2
    compressed = width / (1 - min(psi, 0))
    end = width if tip else compressed
    return end - (1 - outstand_share(width, t, stress, k)) * compressed, end


def shear_strength(width: float, t: float, fy: float) -> float:
    """f_bv of a cold-formed wall with no stiffener at its support, MPa (EN 1993-1-3 Tab. 6.1)."""
    slender = 0.346 * width / t * math.sqrt(fy / E)
    return fy * (0.58 if slender <= 0.83 else 0.48 / slender if slender < 1.4 else 0.67 / slender**2)


def _slenderness(width: float, t: float, stress: float, k: float) -> float:
    return width / t / (28.4 * math.sqrt(235 / stress * k))
