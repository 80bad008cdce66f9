"""Snow on a panel (NTC 2018 §3.4)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.provinces import PROVINCE, SNOW_ZONES
from xlcalc.codes.it.wind_velocity import LOWEST_ALTITUDE
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, positive, within
from xlcalc.core.texts import _

ZONE = Options(
    "snow zone",
    {"I-A": ("I-A", "1A", "I alpina"), "I-M": ("I-M", "1M", "I mediterranea"), "II": ("II", "2"), "III": ("III", "3")},
)
EXPOSURE = Options(
    "snow exposure", {"windswept": ("battuta dai venti",), "normal": ("normale",), "sheltered": ("riparata",)}
)
ZONE_PARAMETER = Options("snow parameter", {"q_low": (), "q_0": (), "a_0": ()})

# §3.4.2: q_sk up to 200 m, then q_0 and a_0 of q_0 [1 + (a_s/a_0)²].
_ZONES = {"I-A": (1.5, 1.39, 728.0), "I-M": (1.5, 1.35, 602.0), "II": (1.0, 0.85, 481.0), "III": (0.6, 0.51, 481.0)}
_EXPOSURE = {"windswept": 0.9, "normal": 1.0, "sheltered": 1.1}


def zone_of_province(province: str) -> str:
    """Snow zone (§3.4.2)."""
    return SNOW_ZONES[PROVINCE.pick(province)]


def zone_parameter(zone: str, parameter: str) -> float:
    """One of the three constants in a zone's ground load (§3.4.2)."""
    return _ZONES[ZONE.pick(zone, "zone")][ZONE_PARAMETER.keys.index(ZONE_PARAMETER.pick(parameter, "parameter"))]


def ground_load(zone: str, altitude: ArrayLike) -> Floats:
    """q_sk: constant to 200 m, then q_0 [1 + (a_s/a_0)²] to 1500 m, kPa (§3.4.2)."""
    low, q0, a0 = _ZONES[ZONE.pick(zone, "zone")]
    altitude = within(
        "altitude", altitude, LOWEST_ALTITUDE, 1500, "m", _("NTC 2018 §3.4.2 asks for a study above 1500 m")
    )
    return np.where(altitude <= 200, low, q0 * (1 + (altitude / a0) ** 2))


def at_return_period(q_sk: ArrayLike, return_period: ArrayLike, v: ArrayLike = 0.6) -> Floats:
    """q_sn = q_sk {1 − v (√6/π) [ln(−ln(1 − 1/T)) + 0.57722]} / (1 + 2.5923 v), kPa (EN 1991-1-3 Annex D)."""
    years = within("return_period", return_period, 5, 10_000, _("years"), "EN 1991-1-3 Annex D")
    v = positive("v", v, 2)
    ratio = (1 - v * np.sqrt(6) / np.pi * (np.log(-np.log1p(-1 / years)) + 0.57722)) / (1 + 2.5923 * v)
    return within("q_sk", q_sk, 0, unit="kPa") * np.where(years == 50, 1.0, ratio)


def shape_coefficient(tilt: ArrayLike) -> Floats:
    """μ_1: 0.8 to 30°, falling to 0 at 60° (Tab. 3.4.II)."""
    return np.interp(within("tilt", tilt, 0, 90, "°"), (30, 60), (0.8, 0.0))


def mean_shape_coefficient(largest_tilt: ArrayLike) -> Floats:
    """μ_1 averaged over the tilts from 0 to `largest_tilt`. The code has no such average."""
    tilt = np.maximum(within("largest_tilt", largest_tilt, 0, 90, "°"), 30)
    sloped = np.minimum(tilt, 60) - 30
    return (0.8 * 30 + sloped * (0.8 + shape_coefficient(tilt)) / 2) / tilt


def exposure_coefficient(exposure: str) -> float:
    """C_E (Tab. 3.4.I)."""
    return _EXPOSURE[EXPOSURE.pick(exposure, "exposure")]


def load(q_sk: ArrayLike, mu: ArrayLike, C_E: ArrayLike = 1.0, C_t: ArrayLike = 1.0) -> Floats:
    """q_s = q_sk μ C_E C_t on the plan area, kPa (§3.4.1)."""
    factors = within("mu", mu, 0, 4) * within("C_E", C_E, 0.5, 1.5) * positive("C_t", C_t, 1.5)
    return within("q_sk", q_sk, 0, unit="kPa") * factors
