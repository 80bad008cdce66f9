"""What the code needs to know of a site, from its municipality or its WGS84 coordinates."""

import difflib
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlcalc.codes.it.provinces import CODES, PROVINCE, SARDINIAN, SNOW_ZONES, WIND_ZONES
from xlcalc.codes.it.site import coordinates
from xlcalc.codes.it.site.atlas import atlas, in_km, segment_km
from xlcalc.codes.it.site.datum import to_ed50
from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options, fold
from xlcalc.core.ranges import within
from xlcalc.core.texts import _

PROPERTY = Options(
    "site property",
    {
        "municipality": ("comune",),
        "code": ("codice", "istat"),
        "province": ("provincia",),
        "altitude": ("altitudine", "quota"),
        "coast_km": ("costa", "coast", "distanza dalla costa"),
        "wind_zone": ("zona di vento", "zona vento"),
        "snow_zone": ("zona di neve", "zona neve"),
        "sardinia_side": ("lato", "side"),
        "island": ("isola",),
        "latitude": ("latitudine", "lat"),
        "longitude": ("longitudine", "lon"),
        "latitude_ed50": ("latitudine ED50", "lat_ed50"),
        "longitude_ed50": ("longitudine ED50", "lon_ed50"),
    },
)

COAST_DOUBT, LAGOON_DOUBT, LINE_DOUBT = 2.0, 15.0, 5.0
"""km by which the map may misplace the coast, the shore of a lagoon, and the line across Sardinia."""
BEHIND_LAGOONS = tuple(
    map(PROVINCE.pick, ("VE", "PD", "TV", "VI", "PN", "UD", "RO", "FG", "CA", "SU", "CI", "VS", "OR"))
)

_SARDINIA_LINE = np.array([[8.645, 38.865], [9.41, 41.22]])  # Capo Teulada, La Maddalena
_REACH = 2.0  # km outside every outline at which a point is refused
_ITALY = (35.0, 47.5), (6.0, 19.0)
_EVERYDAY_NAMES = {"reggioemilia": "reggionellemilia", "reggiocalabria": "reggiodicalabria", "aquila": "laquila"}


@dataclass(frozen=True)
class Site:
    """`altitude` is that of the municipality's nearest town. `island` names the hazard table, if it is off the grid.

    `outside_km` is how far the point lies off the land, and `line_km` how far from the line across Sardinia.
    """

    municipality: str
    code: str
    province: str
    latitude: float
    longitude: float
    latitude_ed50: float
    longitude_ed50: float
    altitude: float
    coast_km: float
    wind_zone: int
    snow_zone: str
    sardinia_side: str
    island: str
    outside_km: float
    line_km: float


@lru_cache(maxsize=256)
def find(place: str) -> Site:
    """The site at a pair of coordinates, or at the centre of a municipality: `Troia`, `Castro (LE)` or `071058`."""
    if point := coordinates.parse(place):
        return at(*point)
    index = _municipality(" ".join(place.split()))
    lon, lat = atlas().towns_of(index)[0][0].tolist()
    rings = {ring: km for ring, km in atlas().rings_around(lat, lon, _REACH).items() if _owner(ring) == index}
    return _site(lat, lon, min(rings, key=rings.__getitem__), 0.0)


@lru_cache(maxsize=256)
def at(lat: float, lon: float) -> Site:
    if not _in_reach(lat, lon):
        if _in_reach(lon, lat):
            raise RangeError("lat = {lat:g}, lon = {lon:g} is not in Italy: the two are swapped", lat=lat, lon=lon)
        raise RangeError("lat = {lat:g}, lon = {lon:g} is not in Italy: give degrees, in WGS84", lat=lat, lon=lon)
    rings = atlas().rings_around(lat, lon, _REACH)
    if not rings:
        raise RangeError("lat = {lat:.10g}, lon = {lon:.10g} is at sea or abroad", lat=lat, lon=lon)
    ring = min(rings, key=rings.__getitem__)
    return _site(lat, lon, ring, rings[ring])


def km_outside(lat: float, lon: float, province: str) -> float:
    """How far a point is from a province, up to 20 km."""
    codes, reach = _codes(province), 20.0
    for km in (0.0, reach):  # most points are inside, which is quicker to find
        rings = atlas().rings_around(float(within("lat", lat, -89, 89)), float(within("lon", lon, -180, 180)), km)
        if inside := [each for ring, each in rings.items() if atlas().municipalities[_owner(ring)].province in codes]:
            return min(inside)
    return reach


def _codes(province: str) -> set[str]:
    """Sardinia counts as one, since its provinces keep changing."""
    name = PROVINCE.pick(province)
    return {CODES[each] for each in (SARDINIAN if name in SARDINIAN else [name])}


def _in_reach(lat: float, lon: float) -> bool:
    return all(low <= value <= high for value, (low, high) in zip((lat, lon), _ITALY, strict=True))


def _owner(ring: int) -> int:
    return int(atlas().ring_owners[ring])


def _site(lat: float, lon: float, ring: int, outside_km: float) -> Site:
    code, name, letters = atlas().municipalities[_owner(ring)]
    province, (land, island) = PROVINCE.pick(letters), atlas().ring_lands[ring]
    points, altitudes = atlas().towns_of(_owner(ring))
    altitude = float(altitudes[np.linalg.norm(in_km(points, lat, lon), axis=1).argmin()])
    coast_km = atlas().coast.least_km(lat, lon)
    (south_x, south_y), (north_x, north_y) = in_km(_SARDINIA_LINE, lat, lon)
    side = ("east" if south_x * north_y < north_x * south_y else "west") if land == "Sardinia" else ""
    wind_zone = 9 if land == "small island" else int(WIND_ZONES[province] or (5 if side == "east" else 6))
    return Site(
        name,
        code,
        letters,
        lat,
        lon,
        *to_ed50(lat, lon),
        altitude,
        0.0 if coast_km < outside_km + 0.05 and outside_km else coast_km,
        wind_zone,
        SNOW_ZONES[province],
        side,
        island,
        outside_km,
        float(segment_km(_SARDINIA_LINE[0], _SARDINIA_LINE[1], lat, lon)),
    )


def _municipality(text: str) -> int:
    text = re.sub(r"(?i)^comune d(i |ell['’])", "", text)
    name, found = text, _named(text)
    # What follows a comma or stands in brackets is the province, and so are two closing letters.
    split = re.fullmatch(r"(.+?) ?(?:, ?(.+)|\((.+)\)| (\w\w))", text[:200])
    if not found and split and (not split[4] or split[4].upper() in CODES.values()):
        name, codes = split[1], _codes(split[2] or split[3] or split[4])
        found = [each for each in _named(name) if atlas().municipalities[each].province in codes]
        if not found and _named(name):
            places = _listed(_named(name))
            raise InputError("{text!r} is not in that province; did you mean {places}?", text=text, places=places)
    if not found:
        raise InputError(_unknown(text, name))
    # Tre Ville is not Treville, and Paternò is not Paterno; but Paterno may be Paternò without its accent.
    exact = [each for each in found if atlas().municipalities[each].name.casefold() == name.casefold()]
    spaces = {atlas().municipalities[each].name.count(" ") for each in found}
    if len(found) > 1 and not (len(exact) == 1 and (not name.isascii() or spaces == {0, 1})):
        raise InputError(
            "{text!r} names more than one municipality: add the province, as in {places}",
            text=text,
            places=_listed(found),
        )
    return exact[0] if len(found) > 1 else found[0]


def _named(name: str) -> list[int]:
    if name.isdigit():
        return [index for index, each in enumerate(atlas().municipalities) if each.code == name.zfill(6)]
    saints = [re.sub(r"(?i)\bs\.", saint, name) for saint in ("san", "sant", "santa", "santo")]
    spellings = dict.fromkeys(_EVERYDAY_NAMES.get(fold(each), fold(each)) for each in saints)
    return [index for spelling in spellings for index in atlas().by_name.get(spelling, ())]


def _unknown(text: str, name: str) -> str:
    known, typed = atlas().by_name, fold(name)[:60]
    longer = sorted((each for each in known if len(typed) > 3 and each.startswith(typed)), key=len)
    close = dict.fromkeys([*longer[:3], *difflib.get_close_matches(typed, known, n=3, cutoff=0.7)])
    if not close:
        return _("{text!r} is not an Italian municipality: give the municipality, or the coordinates", text=text)
    places = _listed([index for each in close for index in known[each]][:4])
    return _("{text!r} is not an Italian municipality; did you mean {places}?", text=text, places=places)


def _listed(indices: list[int]) -> str:
    return ", ".join("{1} ({2})".format(*atlas().municipalities[index]) for index in dict.fromkeys(indices))
