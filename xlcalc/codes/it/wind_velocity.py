"""Wind zone, velocity and kinetic pressure (NTC 2018 §3.3.1, §3.3.2, §3.3.6)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.provinces import PROVINCE, WIND_ZONES
from xlcalc.core.errors import InputError
from xlcalc.core.options import ROMAN, Options
from xlcalc.core.ranges import Floats, positive, within
from xlcalc.core.texts import _
from xlcalc.engineering.actions.structural_factor import air_density

ZONE = Options("wind zone", {str(n): (str(n), ROMAN[n - 1], f"zona {n}", f"zone {n}") for n in range(1, 10)})
SARDINIA_SIDE = Options("side of Sardinia", {"east": ("est", "orientale"), "west": ("ovest", "occidentale")})
ZONE_PARAMETER = Options("zone parameter", {"vb0": (), "a0": (), "ks": ()})

LOWEST_ALTITUDE = -10.0  # reclaimed land in the Po delta lies below the sea

# Tab. 3.3.I: v_b,0 in m/s, a_0 in m, k_s.
_ZONES = {
    "1": (25.0, 1000.0, 0.40),
    "2": (25.0, 750.0, 0.45),
    "3": (27.0, 500.0, 0.37),
    "4": (28.0, 500.0, 0.36),
    "5": (28.0, 750.0, 0.40),
    "6": (28.0, 500.0, 0.36),
    "7": (28.0, 1000.0, 0.54),
    "8": (30.0, 1500.0, 0.50),
    "9": (31.0, 500.0, 0.32),
}
# Durst's curve: the largest mean over so many seconds, over the hourly mean.
_GUST_SECONDS = (3.0, 60.0, 600.0, 3600.0)
_GUST_RATIOS = (1.52, 1.24, 1.06, 1.00)


def zone_of_province(province: str, side: str | None = None) -> int:
    """Wind zone (Tab. 3.3.I). Sardinia needs its `side`; the small islands are zone 9 whatever their province."""
    name = PROVINCE.pick(province)
    if zone := WIND_ZONES[name]:
        return int(zone)
    if side is None:
        raise InputError(
            "province = {name!r} does not decide the wind zone: side must be east (zone 5) or west (zone 6) "
            "of the line from Capo Teulada to La Maddalena",
            name=name,
        )
    return 5 if SARDINIA_SIDE.pick(side, "side") == "east" else 6


def zone_parameter(zone: str | int, parameter: str) -> float:
    """v_b,0, a_0 or k_s of a zone (Tab. 3.3.I)."""
    return _ZONES[ZONE.pick(zone, "zone")][ZONE_PARAMETER.keys.index(ZONE_PARAMETER.pick(parameter, "parameter"))]


def altitude_coefficient(zone: str | int, altitude: ArrayLike) -> Floats:
    """c_a = 1 up to a_0, then 1 + k_s (a_s/a_0 − 1) up to 1500 m (§3.3.1)."""
    a0, ks = _ZONES[ZONE.pick(zone, "zone")][1:]
    altitude = within(
        "altitude", altitude, LOWEST_ALTITUDE, 1500, "m", _("NTC 2018 §3.3.1 asks for a study above 1500 m")
    )
    return 1 + ks * np.maximum(altitude / a0 - 1, 0)


def base_velocity(zone: str | int, altitude: ArrayLike) -> Floats:
    """v_b = v_b,0 c_a, m/s (§3.3.1)."""
    return zone_parameter(zone, "vb0") * altitude_coefficient(zone, altitude)


def return_coefficient(return_period: ArrayLike) -> Floats:
    """c_r = 0.75 √(1 − 0.2 ln(−ln(1 − 1/T_R))), and exactly 1 at 50 years (§3.3.2)."""
    years = within("return_period", return_period, 2, 10_000, _("years"))
    return np.where(years == 50, 1.0, 0.75 * np.sqrt(1 - 0.2 * np.log(-np.log1p(-1 / years))))


def kinetic_pressure(velocity: ArrayLike, density: ArrayLike = 1.25) -> Floats:
    """q_r = ρ v²/2, kPa (§3.3.6)."""
    return air_density(density) * within("velocity", velocity, 0, 150, "m/s") ** 2 / 2000


def gust_ratio(duration: ArrayLike = 3.0) -> Floats:
    """A gust of `duration` seconds over the 10-minute mean, from Durst's curve, linear in ln t between its points."""
    seconds = within("duration", duration, _GUST_SECONDS[0], _GUST_SECONDS[-1], "s")
    return np.interp(np.log(seconds), np.log(_GUST_SECONDS), _GUST_RATIOS) / _GUST_RATIOS[2]


def mean_from_gust(gust: ArrayLike, duration: ArrayLike = 3.0) -> Floats:
    """The 10-minute mean velocity that goes with a gust, m/s."""
    return positive("gust", gust, 150, "m/s") / gust_ratio(duration)
