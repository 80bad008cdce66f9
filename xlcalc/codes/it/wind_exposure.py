"""Exposure category and the wind's profile with height (NTC 2018 §3.3.7)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.codes.it.wind_velocity import LOWEST_ALTITUDE, ZONE
from xlcalc.core.options import ROMAN, Options
from xlcalc.core.ranges import Floats, positive, within
from xlcalc.engineering.actions.structural_factor import height

CATEGORY = Options("exposure category", {roman: (roman, str(n)) for n, roman in enumerate(ROMAN[:5], 1)})
ROUGHNESS = Options("roughness class", dict.fromkeys("ABCD", ()))
TERRAIN_PARAMETER = Options("terrain parameter", {"kr": (), "z0": (), "z_min": ()})

# Tab. 3.3.II: k_r, z_0 in m, z_min in m.
_TERRAIN = {
    "I": (0.17, 0.01, 2.0),
    "II": (0.19, 0.05, 4.0),
    "III": (0.20, 0.10, 5.0),
    "IV": (0.22, 0.30, 8.0),
    "V": (0.23, 0.70, 12.0),
}
# Fig. 3.3.2. One group for each of classes A to D; one digit for each band: coast to 10 km, 10 to 40 km,
# inland to 500 m, 500 to 750 m, above 750 m.
_CATEGORIES = {
    "1": "44555 33444 23344 22234",
    **dict.fromkeys("234", "44555 33444 23344 22233"),
    "5": "44555 33444 33344 22233",
    "6": "34555 23444 23344 12233",
    "7": "44444 44444 33333 33333",
    "8": "44444 44444 33333 22222",
    "9": "11111 11111 11111 11111",
}
_SHORE_KM = 2.0


def exposure_category(zone: str | int, roughness: str, coast_km: ArrayLike, altitude: ArrayLike) -> NDArray[np.str_]:
    """Exposure category on land (Fig. 3.3.2). Within 2 km of the sea the class is D (Tab. 3.3.III)."""
    table = np.array([[int(digit) for digit in group] for group in _CATEGORIES[ZONE.pick(zone, "zone")].split()])
    stated = ROUGHNESS.keys.index(ROUGHNESS.pick(roughness, "roughness"))
    coast = within("coast_km", coast_km, 0, 500, "km")
    altitude = within("altitude", altitude, LOWEST_ALTITUDE, 4810, "m")
    band = np.select([coast <= 10, coast <= 40, altitude <= 500, altitude <= 750], [0, 1, 2, 3], 4)
    return np.array(ROMAN)[table[np.where(coast <= _SHORE_KM, 3, stated), band] - 1]


def terrain_parameter(category: str | int, parameter: str) -> float:
    """k_r, z_0 or z_min of a category (Tab. 3.3.II)."""
    index = TERRAIN_PARAMETER.keys.index(TERRAIN_PARAMETER.pick(parameter, "parameter"))
    return _TERRAIN[CATEGORY.pick(category, "category")][index]


def exposure_coefficient(z: ArrayLike, category: str | int, c_t: ArrayLike = 1.0) -> Floats:
    """c_e = k_r² c_t ln(z/z_0) [7 + c_t ln(z/z_0)], with z at least z_min (§3.3.7)."""
    kr, profile = _log_profile(z, category, c_t)
    return kr**2 * profile * (7 + profile)


def mean_velocity(z: ArrayLike, category: str | int, v_r: ArrayLike, c_t: ArrayLike = 1.0) -> Floats:
    """v_m = k_r c_t ln(z/z_0) v_r, with z at least z_min, m/s (EN 1991-1-4 §4.3.1)."""
    kr, profile = _log_profile(z, category, c_t)
    return kr * profile * positive("v_r", v_r, 150, "m/s")


def _log_profile(z: ArrayLike, category: str | int, c_t: ArrayLike) -> tuple[float, Floats]:
    kr, z0, z_min = _TERRAIN[CATEGORY.pick(category, "category")]
    return kr, within("c_t", c_t, 0.5, 2) * np.log(np.maximum(height(z), z_min) / z0)
