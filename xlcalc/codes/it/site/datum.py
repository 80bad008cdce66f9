"""From WGS84, which users have, to ED50, which the hazard grid is in (EPSG:1133, good to about 10 m)."""

import math

# Semi-major axis in m, and flattening.
_WGS84, _ED50 = (6_378_137.0, 1 / 298.257223563), (6_378_388.0, 1 / 297)
_SHIFT = (87.0, 98.0, 121.0)  # of the geocentric axes, m


def to_ed50(lat: float, lon: float) -> tuple[float, float]:
    phi, lam = math.radians(lat), math.radians(lon)
    radius, eccentricity = _normal(phi, *_WGS84)
    x = radius * math.cos(phi) * math.cos(lam) + _SHIFT[0]
    y = radius * math.cos(phi) * math.sin(lam) + _SHIFT[1]
    z = radius * (1 - eccentricity) * math.sin(phi) + _SHIFT[2]
    for _pass in range(3):
        radius, eccentricity = _normal(phi, *_ED50)
        phi = math.atan2(z + eccentricity * radius * math.sin(phi), math.hypot(x, y))
    return math.degrees(phi), math.degrees(math.atan2(y, x))


def _normal(phi: float, axis: float, flattening: float) -> tuple[float, float]:
    """The radius of curvature across the meridian, and the square of the eccentricity."""
    eccentricity = flattening * (2 - flattening)
    return axis / math.sqrt(1 - eccentricity * math.sin(phi) ** 2), eccentricity
