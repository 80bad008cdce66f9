"""The inputs of a workbook that follow from its site."""

from typing import Any, NamedTuple

from xlcalc.codes.it.provinces import PROVINCE
from xlcalc.codes.it.seismic import grid, grid_store
from xlcalc.codes.it.site import coordinates, lookup
from xlcalc.codes.it.wind_velocity import SARDINIA_SIDE
from xlcalc.core.errors import InputError
from xlcalc.core.options import YES_NO
from xlcalc.core.texts import _
from xlcalc.workbook.declare.template import Template

HAZARD_SITE = ("latitude", "longitude", "interpolation", "province")
"""The inputs that a hazard table belongs to. Each is recorded beside it as `hazard_<name>`."""


class Located(NamedTuple):
    """`notes` tell the user what was found, and what was not."""

    settings: dict[str, Any]
    notes: list[str]


def site_settings(place: str, template: Template, language: str, given: dict[str, Any] | None = None) -> Located:
    """The settings for a municipality or for WGS84 coordinates, followed by the user's own, which are `given`.

    They clear whatever an example holds of another site.
    """
    site, given = lookup.find(place), given or {}
    side = SARDINIA_SIDE.label(site.sardinia_side, language) if site.sardinia_side else None
    name, coast_km = f"{site.municipality} ({site.province})", round(site.coast_km, 1)
    from_map = {"coast_km", "latitude", "longitude"} & template.quantities.keys()
    is_town = coordinates.parse(place) is None and not from_map <= given.keys()
    settings: dict[str, Any] = {
        "location": name,
        "province": PROVINCE.pick(site.province),
        "sardinia_side": side,
        "small_island": YES_NO.label("yes", language) if site.wind_zone == 9 else None,
        "altitude": site.altitude,
        "coast_km": coast_km,
        "island": site.island if site.island not in ("", "Sardegna") else None,
        "latitude": round(site.latitude_ed50, 5),
        "longitude": round(site.longitude_ed50, 5),
        "town_proposed": name if is_town else None,
        "altitude_proposed": None if "altitude" in given else site.altitude,
        "coast_proposed": None if "coast_km" in given else coast_km,
        "side_proposed": side if site.line_km < lookup.LINE_DOUBT and "sardinia_side" not in given else None,
    }
    notes: list[str] = [
        _(
            "{place}: wind zone {wind}, snow zone {snow}, {coast:.1f} km from the sea, altitude {altitude:.0f} m.",
            place=name,
            wind=site.wind_zone,
            snow=site.snow_zone,
            coast=coast_km,
            altitude=site.altitude,
        )
    ]
    if site.outside_km > 0.1:
        notes.append(_("The point is {km:.1f} km off Italian land: check the coordinates.", km=site.outside_km))
    settings = {key: value for key, value in settings.items() if key in (*template.quantities, "location")}
    if "latitude" in settings and "hazard_table" not in given:
        settings |= {"interpolation": grid.METHOD.label("weighted", language), "hazard_table": [[None]]}
        settings |= {f"hazard_{key}": None for key in HAZARD_SITE}
        if not (site.island or {"latitude", "longitude"} & given.keys()):
            try:
                settings |= hazard_settings(*((settings | given)[key] for key in HAZARD_SITE))
            except InputError as error:
                notes.append(_("The seismic hazard is not filled: {reason}.", reason=error))
    elif "latitude" in settings:
        settings |= {f"hazard_{key}": (settings | given).get(key) for key in HAZARD_SITE}
    return Located({key: value for key, value in settings.items() if key not in given} | given, notes)


def hazard_settings(lat: float, lon: float, method: str, province: str) -> dict[str, Any]:
    """The hazard table at ED50 coordinates, from the imported grid, with the record of what it belongs to."""
    table = grid_store.current_grid().hazard_table(lat, lon, method)
    record = {f"hazard_{key}": value for key, value in zip(HAZARD_SITE, (lat, lon, method, province), strict=True)}
    return {"hazard_table": table.round(5).tolist(), **record}
