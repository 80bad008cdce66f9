"""Worksheet functions that look a site up on the map of Italy."""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.site import lookup
from xlcalc_udfs.arguments import Province
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf

Property: TypeAlias = Annotated[
    str,
    Text(
        "municipality, code, province, altitude, coast_km, wind_zone, snow_zone, sardinia_side, island, latitude, "
        "longitude, latitude_ed50 or longitude_ed50.",
        lookup.PROPERTY,
    ),
]


@udf
def SITE_FIND(
    place: Annotated[str, Text("A municipality, such as Troia or Castro (LE), or its ISTAT code.")], property: Property
) -> str | float:
    """A property of the centre of an Italian municipality. The plant may stand far from it, and lower.

    =SITE_FIND("Foggia","coast_km")
    """
    return getattr(lookup.find(place), property)


@udf
def SITE_AT(
    lat: Annotated[ArrayLike, Number("Latitude, WGS84, degrees north.")],
    lon: Annotated[ArrayLike, Number("Longitude, WGS84, degrees east.")],
    property: Property,
) -> ArrayLike:
    """A property of a point in Italy. The altitude is only that of the municipality's nearest town.

    =SITE_AT(41.5483,15.74535,"municipality")
    """
    points = np.broadcast(lat, lon)
    values = [getattr(lookup.at(float(north), float(east)), property) for north, east in points]
    return np.array(values, dtype=object if isinstance(values[0], str) else float).reshape(points.shape)


@udf
def SITE_OUTSIDE(
    lat: Annotated[float, Single("Latitude, WGS84, degrees north.")],
    lon: Annotated[float, Single("Longitude, WGS84, degrees east.")],
    province: Province,
) -> float:
    """How far a point lies outside a province, km, up to 20. All Sardinia counts as one province.

    =SITE_OUTSIDE(41.5483,15.74535,"Foggia")
    """
    return lookup.km_outside(lat, lon, province)
