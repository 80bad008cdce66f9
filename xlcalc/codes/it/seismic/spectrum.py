"""Elastic and design response spectra, in g (NTC 2018 §3.2.3.2, §3.2.3.5)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.seismic import ground, hazard
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, within

COMPONENT = Options("spectrum component", {"horizontal": ("orizzontale",), "vertical": ("verticale",)})
CORNER = Options("corner", dict.fromkeys(("TB", "TC", "TD"), ()))

_VERTICAL_CORNERS = (np.array(0.05), np.array(0.15), np.array(1.0))
_LONGEST = 4.0


def corners(ag: ArrayLike, Tc_star: ArrayLike, soil: str, component: str = "horizontal") -> tuple[Floats, ...]:
    """T_B = T_C/3, T_C = C_C T_C* and T_D = 4 a_g/g + 1.6, s. The vertical ones are fixed (Tab. 3.2.VI)."""
    if _is_vertical(component):
        return _VERTICAL_CORNERS
    T_C = ground.period_factor(soil, Tc_star) * np.asarray(Tc_star)
    return T_C / 3, T_C, 4 * hazard.peak_acceleration(ag) + 1.6


def periods(ag: float, Tc_star: float, soil: str, component: str = "horizontal") -> Floats:
    """The 45 periods that the ministry's spreadsheet tabulates: 0, T_B, then even steps to T_D and to 4 s."""
    T_B, T_C, T_D = corners(ag, Tc_star, soil, component)
    T_D = np.minimum(T_D, _LONGEST)
    return np.concatenate([[0, T_B], np.linspace(T_C, T_D, 22), np.linspace(T_D, _LONGEST, 22)[1:]])


def damping_factor(damping: ArrayLike) -> Floats:
    """η = √(10/(5 + ξ)), at least 0.55, with ξ in per cent."""
    return np.maximum(np.sqrt(10 / (5 + within("damping", damping, 0.5, 50, "%", "5 % is written 5"))), 0.55)


def vertical_amplification(ag: ArrayLike, F0: ArrayLike) -> Floats:
    """F_v = 1.35 F_0 √(a_g/g)."""
    return 1.35 * hazard.amplification(F0) * np.sqrt(hazard.peak_acceleration(ag))


def elastic(
    period: ArrayLike,
    ag: ArrayLike,
    F0: ArrayLike,
    Tc_star: ArrayLike,
    soil: str,
    topography: str = "T1",
    damping: ArrayLike = 5.0,
) -> Floats:
    """S_e (§3.2.3.2.1)."""
    return _horizontal(period, ag, F0, Tc_star, soil, topography, damping_factor(damping))


def vertical_elastic(
    period: ArrayLike, ag: ArrayLike, F0: ArrayLike, topography: str = "T1", damping: ArrayLike = 5.0
) -> Floats:
    """S_ve, whose first branch the code prints with F_0, not F_v, inside the bracket (§3.2.3.2.2)."""
    return _vertical(period, ag, F0, topography, damping_factor(damping))


def design(
    period: ArrayLike,
    ag: ArrayLike,
    F0: ArrayLike,
    Tc_star: ArrayLike,
    soil: str,
    q: ArrayLike,
    topography: str = "T1",
    component: str = "horizontal",
) -> Floats:
    """S_d: the elastic spectrum with η = 1/q, and not below 0.2 a_g (§3.2.3.5)."""
    eta = 1 / within("q", q, 1, 8)
    if _is_vertical(component):
        ordinate = _vertical(period, ag, F0, topography, eta)
    else:
        ordinate = _horizontal(period, ag, F0, Tc_star, soil, topography, eta)
    return np.maximum(ordinate, 0.2 * np.asarray(ag))


def _horizontal(
    period: ArrayLike, ag: ArrayLike, F0: ArrayLike, Tc_star: ArrayLike, soil: str, topography: str, eta: Floats
) -> Floats:
    ag, F0 = hazard.peak_acceleration(ag), hazard.amplification(F0)
    site = ground.stratigraphic_factor(soil, ag, F0) * ground.topographic_factor(topography)
    return site * ag * eta * F0 * _shape(period, eta * F0, *corners(ag, Tc_star, soil))


def _vertical(period: ArrayLike, ag: ArrayLike, F0: ArrayLike, topography: str, eta: Floats) -> Floats:
    ag, F0 = hazard.peak_acceleration(ag), hazard.amplification(F0)
    plateau = vertical_amplification(ag, F0) * ground.topographic_factor(topography) * ag * eta
    return plateau * _shape(period, eta * F0, *_VERTICAL_CORNERS)


def _shape(period: ArrayLike, gain: Floats, T_B: Floats, T_C: Floats, T_D: Floats) -> Floats:
    """The spectrum over its plateau."""
    T = within("period", period, 0, _LONGEST, "s", "NTC 2018 §3.2.3.2")
    rising = T / T_B + (1 - T / T_B) / gain
    return np.where(T < T_B, rising, T_C / np.maximum(T, T_C) * T_D / np.maximum(T, T_D))


def _is_vertical(component: str) -> bool:
    return COMPONENT.pick(component, "component") == "vertical"
