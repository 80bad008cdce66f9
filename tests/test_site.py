"""A site from its name or its coordinates."""

import subprocess
import sys

import pytest
from pytest import approx

from xlcalc.codes.it.provinces import PROVINCE
from xlcalc.codes.it.site import coordinates, lookup
from xlcalc.codes.it.site.atlas import atlas
from xlcalc.workbook import library
from xlcalc.workbook.fill.site_settings import site_settings
from xlcalc_udfs import CATALOGUE

FIND, AT, OUTSIDE = (CATALOGUE[f"SITE_{name}"] for name in ("FIND", "AT", "OUTSIDE"))


def test_foggia_as_istat_and_gshhg_give_it():
    assert [FIND("Foggia", key) for key in ("code", "province", "wind_zone", "snow_zone")] == ["071024", "FG", 3, "II"]
    assert (FIND("Foggia", "latitude"), FIND("Foggia", "longitude")) == approx((41.458, 15.552), abs=1e-3)
    assert (FIND("Foggia", "altitude"), FIND("Foggia", "coast_km")) == approx((76, 30.9), abs=1)


def test_la_feudale_is_in_the_fields_of_manfredonia():
    site = lookup.at(41.5483, 15.74535)
    assert (site.municipality, site.coast_km) == ("Manfredonia", approx(13, abs=1))
    assert (site.latitude_ed50, site.longitude_ed50) == approx((41.54927, 15.74620), abs=1e-5)  # from PROJ


@pytest.mark.parametrize(
    ("typed", "name", "province"),
    [
        ("troia", "Troia", "FG"),
        ("Comune di Troia", "Troia", "FG"),
        ("71058", "Troia", "FG"),
        ("Bozen", "Bolzano/Bozen", "BZ"),
        ("FORLI", "Forlì", "FC"),
        ("Napoli (NA)", "Napoli", "NA"),
        ("None", "None", "TO"),
        ("Castro (LE)", "Castro", "LE"),
        ("Castro, provincia di Bergamo", "Castro", "BG"),
        ("castro le", "Castro", "LE"),
        ("San Teodoro (OT)", "San Teodoro", "SS"),
        ("S. Severo", "San Severo", "FG"),
        ("Reggio Emilia", "Reggio nell'Emilia", "RE"),
        ("Paternò", "Paternò", "CT"),
        ("Tre Ville", "Tre Ville", "TN"),
        ("Duino Aurisina", "Duino Aurisina-Devin Nabrežina", "TS"),
    ],
)
def test_names_as_people_write_them(typed, name, province):
    assert (FIND(typed, "municipality"), FIND(typed, "province")) == (name, province)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("Troja", "did you mean Troia (FG)"),
        ("Montalto", "Montalto Dora (TO)"),
        ("Castro", "add the province, as in Castro (BG), Castro (LE)"),
        ("Paterno", "add the province"),
        ("Troia (BA)", "not in that province; did you mean Troia (FG)"),
        ("Xyzzyx", "give the municipality, or the coordinates"),
        ("42.5,15.5", "at sea"),
        ("43.936,12.447", "at sea or abroad"),  # San Marino
        ("15.70,41.10", "swapped"),
        ("4550000 560000", "give degrees"),
        ("41,10", "not a latitude and a longitude"),
        ("41°75'N 15°E", "not a latitude and a longitude"),
    ],
)
def test_refusals(typed, cause):
    assert cause in FIND.evaluate(typed, "province").reason


@pytest.mark.parametrize(
    "typed", ["41.10,15.70", "41.1, 15.7", "41,10 15,70", "41,1;15,7", "41,10,15,70", "41°06'00\"N 15°42'00\"E"]
)
def test_coordinates_as_people_write_them(typed):
    assert coordinates.parse(typed) == approx((41.1, 15.7))


@pytest.mark.parametrize(
    ("place", "zone", "island"),
    [
        ("Nuoro", 5, "Sardegna"),
        ("Oristano", 6, "Sardegna"),
        ("Carloforte", 9, "Sardegna"),
        ("Ischia", 9, ""),
        ("Livorno", 3, ""),
        ("43.428,9.9", 9, "Arcipelago Toscano"),  # Gorgona, which is part of Livorno
        ("Lipari", 9, "Lipari"),
        ("38.57,14.56", 9, "Filicudi"),
        ("Isole Tremiti", 9, "Tremiti"),
        ("Reggio Calabria", 4, ""),
        ("Campione d'Italia", 1, ""),
    ],
)
def test_wind_zone_and_hazard_table_go_by_the_land(place, zone, island):
    assert (FIND(place, "wind_zone"), FIND(place, "island")) == (zone, island)


def test_a_land_border_is_no_coast():
    assert min(FIND(place, "coast_km") for place in ("Como", "Aosta", "Campione d'Italia", "San Candido")) > 100
    assert max(FIND(place, "coast_km") for place in ("Ventimiglia", "Muggia", "Capri", "Ponza")) < 2


def test_every_town_lies_in_its_municipality():
    chosen = atlas().municipalities[::40]
    sites = [lookup.find(f"{each.name} ({each.province})") for each in chosen]
    found = AT([[site.latitude] for site in sites], [[site.longitude] for site in sites], "code")
    assert found.ravel().tolist() == [each.code for each in chosen]


def test_distance_from_a_province():
    assert [OUTSIDE(41.5483, 15.74535, province) for province in ("FG", "Viterbo")] == [0, 20]
    assert OUTSIDE(40.92, 9.5, "Gallura Nord-Est Sardegna") == 0


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Provincia di Foggia", "Foggia"),
        ("Città metropolitana di Cagliari", "Cagliari"),
        ("Citta' Metropolitana di Roma Capitale", "Roma"),
        ("Provincia autonoma di Trento", "Trento"),
        ("Libero consorzio comunale di Enna", "Enna"),
        ("Provincia dell'Aquila", "L'Aquila"),
        ("Provincia della Spezia", "La Spezia"),
        ("Provincia del Sulcis Iglesiente", "Carbonia-Iglesias"),
        ("Provincia della Gallura Nord-Est Sardegna", "Olbia-Tempio"),
        ("Provincia dell’Ogliastra", "Ogliastra"),
        ("Provincia del Medio Campidano", "Medio Campidano"),
        ("Prov. di Lecce", "Lecce"),
        ("Foggia (FG)", "Foggia"),
    ],
)
def test_provinces_in_their_official_style(typed, name):
    assert PROVINCE.pick(typed) == name


def test_the_map_is_read_only_when_asked_for():
    script = "import xlcalc_udfs; from xlcalc.codes.it.site.atlas import atlas; exit(atlas.cache_info().currsize)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_settings_clear_the_example_and_yield_to_the_user():
    settings = site_settings("Viterbo", library.template("wind"), "it", {"altitude": "310"}).settings
    assert (settings["province"], settings["altitude"], settings["town_proposed"]) == ("Viterbo", "310", "Viterbo (VT)")
    assert settings["sardinia_side"] is settings["altitude_proposed"] is None
    assert "latitude" not in settings
