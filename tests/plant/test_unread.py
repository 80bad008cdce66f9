"""What a list leaves open: its slope, and the columns, cells and sheets that were not read."""

import math
from functools import cache

import openpyxl
import pytest

from tests.plant.sites import LISTS, one_portrait, with_reasons
from xlcalc.core.errors import InputError
from xlcalc.plant.design import read_design
from xlcalc.plant.list_notes import open_points
from xlcalc.plant.pile_list import read_piles
from xlcalc.workbook.fill import changing


@cache
def design():
    return read_design(one_portrait())


@pytest.fixture
def read(tmp_path):
    def read(content, *columns, source=None):
        path = tmp_path / ("piles.csv" if isinstance(content, str) else "piles.xlsx")
        path.write_text(content, "utf-8") if isinstance(content, str) else content.save(path)
        return read_piles(path, read_design(source) if source else design(), columns, 0.0)

    return read


def codes(piles):
    return [each.code for each in open_points(piles) if each.withholds]


def spreadsheet(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook


IN_15 = math.degrees(math.atan(0.15))


@pytest.mark.parametrize(
    ("header", "cell", "degrees"),
    [
        ("Frame slope (S/W +, N/E -), deg", "-8", 8),
        ("slope", "8", 8),
        ("Pendenza [°]", "8,5", 8.5),
        ("slope [%]", "15", IN_15),
        ("Pendenza %", "-15", IN_15),
        ("Tracker slope", "15 %", IN_15),
        ("Pendenza", "0", 0),
    ],
)
def test_a_slope_is_read_in_its_unit(read, header, cell, degrees):
    piles = read(f"id;{header}\n1;{cell}\n")
    assert piles.inputs["slope"].tolist() == pytest.approx([degrees]) and not codes(piles)


def test_a_slope_with_no_unit_is_asked_about(read):
    with pytest.raises(InputError, match=r'degrees or in per cent.*"slope=Pendenza \[%\]"'):
        read("id;Pendenza\n1;15\n")
    assert read("id;Pendenza\n1;15\n", "slope=Pendenza [%]").inputs["slope"] == pytest.approx(IN_15)
    assert read("id;Pendenza\n1;15\n", "slope=Pendenza [deg]").inputs["slope"] == 15
    with pytest.raises(InputError, match="row 2, column slope: 'steep'"):
        read("id;slope\n1;steep\n")


def test_a_slope_is_what_its_cell_shows(read):
    workbook = spreadsheet(Piles=[["id", "Slope [%]"], ["a", 0.15]])
    workbook.active["B2"].number_format = "0%"
    assert read(workbook).inputs["slope"] == pytest.approx(IN_15)


def test_a_water_depth_may_be_none(read):
    assert read("id;water_depth [cm]\n1;150\n2;assente\n3;\n").inputs["water_depth"].tolist() == [1.5, "none", "none"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("E-W slope, deg", "3 4"),
        ("Quota falda", "568 569"),
        ("Tracker length", "28 56"),
        ("K7", "0,5 0,7"),
        ("Scavo", "40cm 60cm"),
        ("Litologia", "argilla torba"),
        ("Preset type", "1P24 1P48"),
        ("Descrizione", "palo motore"),
    ],
)
def test_a_column_that_could_matter_is_an_open_point(read, header, cells):
    content = "id;{}\n1;{}\n2;{}\n".format(header, *cells.split())
    assert codes(read(content)) == ["columns-unread"] and not codes(read(content, f"ignore={header}"))


def test_places_names_and_remarks_are_not(read):
    headers = (
        "Lat;Long;Elevation [m];Quota terreno;Ground level;Tracker ID;Fila;Inverter no.;Note;Data;Prezzo;Tipo;Blank"
    )
    assert not codes(read(f"id;{headers}\n1;40,3;9,3;570;570;570;7;1;2;rilevato il 3;1/2/2026;35;a;\n"))
    assert not codes(read("7,4465000.5,512000.1,570.0,PALO\n"))
    for name in ("layout-one-area.xlsx", "layout-frames.xlsx", "survey-points.csv"):
        assert not codes(read_piles(LISTS / name, design(), (), 0.0))


def test_a_reason_settles_it(read):
    (point,) = open_points(read("id;K7\n1;3\n", source=with_reasons(one_portrait(), "columns-unread")))
    assert point.justified and not point.withholds


def test_an_empty_cell_is_open_for_its_own_pile_unless_it_cannot_hurt(read):
    (point,) = open_points(read("id;role;dead_load\n1;plain;0,3\n2;drive;\n"))
    assert (point.code, point.piles.tolist()) == ("empty-cells", [False, True])
    assert not codes(read("id;role;position;held_length\n1;plain;;\n2;drive;interior;20\n"))
    assert not codes(read("id;post_type;post_spacing\n1;Exterior plain;7\n2;Exterior drive;\n"))


def test_a_pile_does_not_take_the_milder_of_two_kinds_in_silence(read):
    assert read("id\n1\n", source=one_portrait(post_type="Interior plain")).inputs["position"] == "exterior"
    twins = changing.changed(one_portrait(), {"type_position": "exterior", "type_held_length": ";;27.8;55"})
    assert codes(read("id;role\n1;drive\n", source=twins)) == ["kind-unclear"]
    assert not codes(read("id;role;held_length\n1;drive;40\n", source=twins))


def test_another_sheet_of_piles_is_an_open_point(read):
    first = [["id", "position", "role"], ["A1", "interior", "plain"]]
    for second in ([["palo", "posizione"], ["B1", "exterior"]], [["B1", "exterior", "plain"]]):
        workbook = spreadsheet(One=first, Two=second)
        assert codes(read(workbook)) == ["sheets-unread"]
        workbook["Two"].sheet_state = "hidden"
        assert not codes(read(workbook))
    assert not codes(read(spreadsheet(Cover=[["Name", "Plant 1"], ["Capacity, kWp", 100]], One=first)))
