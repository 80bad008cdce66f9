"""Lists of piles as layout and survey tools export them, and as people type them."""

from functools import cache

import numpy as np
import pytest

from tests.plant.sites import LISTS, workbook
from tests.tables.test_tables import workbook as spreadsheet
from xlcalc.core.errors import InputError
from xlcalc.core.texts import say
from xlcalc.plant.design import read_design
from xlcalc.plant.list_columns import unread_heights
from xlcalc.plant.pile_list import read_piles


@cache
def design():
    return read_design(workbook())


@pytest.fixture
def read(tmp_path):
    def read(content, *columns, offset=None, name="piles.csv"):
        path = LISTS / content if isinstance(content, str) and "\n" not in content else tmp_path / name
        if path.parent == tmp_path:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_piles(path, design(), columns, offset)

    return read


def column(piles, key):
    return (piles.inputs[key] if key in piles.inputs else piles.table.numbers[key]).tolist()


FILES = {
    "subtotals.csv": (["P1", "P2", "P3", "P4"], [4, 7], {"post_spacing": [3.9, 4, 3.9, 4]}),
    "titles.csv": (["P1", "P2"], [2, 4], {"position": ["exterior", "interior"]}),
    "layout-one-area.xlsx": (["1A", "1B", "2A"], [], {"axis_height": [3.2, 4.6, 3.2]}),
    "layout-two-areas.xlsx": (["1A", "1B", "2A"], [6, 7], {"axis_height": [3.2, 4.6, 3.2]}),
    "layout-frames.xlsx": (["1-1", "1-2", "2-1", "2-2"], [], {"x": [512010.12] * 2 + [512020.12] * 2}),
    "survey-points.csv": (["1"], [], {"x": [512000.1], "y": [4465000.5], "axis_height": [3.2]}),
    "two-row-header.xlsx": (["P1", "P2"], [], {"post_spacing": [3.9, 6], "axis_height": [3.2, 4.6], "y": [2, 6]}),
    "millimetres.csv": (["P1", "P2"], [], {"post_spacing": [3.9, 6], "axis_height": [3.2, 4.6]}),
    "positions.csv": (
        [f"P{n}" for n in range(1, 9)],
        [],
        {"position": ["exterior"] * 3 + ["interior"] + ["exterior"] * 4},
    ),
}


@pytest.mark.parametrize("name", FILES)
def test_exported_lists(read, name):
    ids, left_out, columns = FILES[name]
    piles = read(name)
    assert piles.ids == ids and [each.row for each in piles.table.asides] == left_out
    assert {key: column(piles, key) for key in columns} == columns
    assert not unread_heights(design(), piles.table)


TWO = "Palo;Posizione;Interasse\nP1;esterna;3,9\n{}\nP2;interna;4\n"


@pytest.mark.parametrize(
    "row",
    [
        *("Totale;;7,9", "Subtotale A;;3,9", "Tot. campo 1;;3,9", "Campo 1 Totale;;3,9", "Sub-total;;3,9", "Media;;4"),
        *(
            ";TOTALE;7,9",
            "Grand Total;2;7,9",
            "N. pali;;2",
            "SOTTOCAMPO B;;",
            "PV area #2 (Existing grade)",
            ";Zona 2;",
        ),
        *("Nota: misure in m;;", "Note;da verificare;", "* in attesa di rilievo", "Rilievo eseguito con GPS;;"),
        *("Pagina 2 di 3;;", "Palo;Posizione;Interasse", "PALO;posizione;interasse;"),
    ],
)
def test_a_row_that_is_no_pile_is_left_out_and_named(read, row):
    piles = read(TWO.format(row))
    assert piles.ids == ["P1", "P2"] and [each.row for each in piles.table.asides] == [3]
    assert column(piles, "post_spacing") == [3.9, 4]


@pytest.mark.parametrize("row", ["P7;;", "TOT-01;esterna;3", "Cabina-1b;esterna;3", "Z9;;3"])
def test_a_pile_is_not_mistaken_for_one(read, row):
    assert read(TWO.format(row)).ids == ["P1", row.partition(";")[0], "P2"]


@pytest.mark.parametrize(
    "row",
    ["Nord;;", "C1;;", "Campo 1;;7,9", "Totale;esterna;3", ";;7,9", "Palo;Interasse;Posizione", "P1-P2 Media;;3,9"],
)
def test_a_row_that_may_be_either_is_refused(read, row):
    with pytest.raises(InputError, match="row 3"):
        read(TWO.format(row))


FORMS = {
    "names alone": ("id\nCampo A\nP1\nP2\nTotale: 2\n", ["P1", "P2"], {}),
    "names like titles": ("id,spacing\nFila 1 palo 1,3\nFila 1 motore,3\n", ["Fila 1 palo 1", "Fila 1 motore"], {}),
    "a remark on totals": ("id,spacing,note\nP1,3,rifiuto totale\n", ["P1"], {}),
    "an everyday word to the left": ("Descrizione;Palo;Interasse\nMedia densità;1;3\n", ["1"], {}),
    "a total to the left": ("Campo;Palo;Interasse\nA;1;3\nA;2;3\nA Totale;2;6\n", ["1", "2"], {}),
    "units with n.": ("Palo;Interasse;Posizione\nn.;mm;E/I\n1;3900;E\n", ["1"], {"post_spacing": [3.9]}),
    "a counter": ("N.;Interasse\n1;3,9\n", ["1"], {"post_spacing": [3.9]}),
    "a unit over two columns": (
        "Palo;Geometria [cm];\n;Interasse;Altezza asse\nP1;390;320\n",
        ["P1"],
        {"post_spacing": [3.9], "axis_height": [3.2]},
    ),
    "a header cut in two": ("Palo;Altezza;Posizione\nn.;asse [m];\nP1;2,9;EST\n", ["P1"], {"axis_height": [2.9]}),
    "tables and poles": (
        'Table,Pole,X,Y,"Pole reveal length, in"\n1,1,0,0,100\n,2,0,5,100\n2,1,9,0,125\n',
        ["1-1", "1-2", "2-1"],
        {"axis_height": [2.54, 2.54, 3.175]},
    ),
    "areas that start again": (
        "PV area #1\nFrame,Pile,X\n1,1,0\n1,2,0\n2,1,0\nPV area #2\nFrame,Pile,X\n1,1,0\n",
        ["1-1-1", "1-1-2", "1-2-1", "2-1-1"],
        {},
    ),
    "two levels": ("Pile,Z frame attach,Z terrain enter\n1,573.2,570.3\n", ["1"], {"axis_height": [2.9]}),
    "a description that is a header's word": ("Punto;Descrizione\n1;palo\n2;motore\n", ["1", "2"], {}),
    "the same, with letters": ("Name,Type\nA1,Pile\nA2,Motor\nA3,End\n", ["A1", "A2", "A3"], {}),
    "the same, further down": ("Sigla;Tipo\nP1;motore\nP2;palo\nP3;testata\n", ["P1", "P2", "P3"], {}),
    "PNEZD": ("P,N,E,Z,D\n7,20.5,10.5,570,palo\n", ["7"], {"x": [10.5], "y": [20.5]}),
    "PXYZD": ("Name,X,Y,Z,D\n7,10.5,20.5,570,palo\n", ["7"], {"x": [10.5], "y": [20.5]}),
    "PNEZD with no header": ("7,4465000.5,512000.1,570.0,PALO\n", ["7"], {"x": [512000.1], "y": [4465000.5]}),
    "no header, and decimal commas": ("7;4465000,5;512000,1;570,2;1,5,a\n", ["7"], {"x": [512000.1]}),
    "PXYZ between spaces": ("7  512000.1 4465000.5 570.0\n", ["7"], {"x": [512000.1], "y": [4465000.5]}),
    "an input by its name": ("id,dead_load [N/m2],Head\n1,300,FREE\n", ["1"], {"dead_load": [0.3], "head": ["free"]}),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms(read, form):
    content, ids, columns = FORMS[form]
    piles = read(content)
    assert piles.ids == ids
    for key, cells in columns.items():
        assert column(piles, key) == pytest.approx(cells)


def test_an_entry_described_as_a_pile_does_not_stand_in_for_an_unknown_header(read):
    content = "Matricola;Interasse;Tipo\n1;3,9;palo\n2;3,9;motore\n"
    with pytest.raises(InputError, match="--column id="):
        read(content)
    assert read(content, "id=Matricola").ids == ["1", "2"]
    assert read("Campo 1;Palo\nA;7\n", "id=Palo").ids == ["7"]


def test_a_header_merged_down(read):
    rows = [["Palo", "Coordinate", None], [None, "Est", "Nord"], ["P1", 1, 2]]
    piles = read(spreadsheet(rows, finish=lambda sheet: [sheet.merge_cells(area) for area in ("A1:A2", "B1:C1")]))
    assert (piles.ids, column(piles, "x"), column(piles, "y")) == (["P1"], [1], [2])


QUESTIONS = [
    # A list, what the refusal shows, the option that settles it, and the column that results.
    ("survey-height.csv", "what is 'Height'", "ignore=Height", "axis_height", [3.2, 3.2]),
    ("id,x,y,Height\n1,0,0,2.5\n", "what is 'Height'", "axis_height=Height", "axis_height", [2.5]),
    ("id,X [ft],Y\n1,10,100\n", "'Y' has no unit", "y=Y [ft]", "y", [30.48]),
    ("id,spacing [ft],axis_height\n1,10,10\n", "has no unit", "axis_height=axis_height [ft]", "axis_height", [3.048]),
    ("Matricola;Interasse\nA;3\n", "no column id", "id=Matricola", "post_spacing", [3]),
    ("id,Interasse,Spacing\n1,3,4\n", "both give", "post_spacing=Spacing", "post_spacing", [4]),
    ("id,dead_laod\n1,0.3\n", "looks like dead_load", "dead_load=dead_laod", "dead_load", [0.3]),
    ("1,1000.5,2000.5,99.0,a\n", "has no header", "y=2", "y", [1000.5]),
]


@pytest.mark.parametrize(("content", "question", "option", "key", "cells"), QUESTIONS)
def test_a_question_shows_the_option_that_answers_it(read, content, question, option, key, cells):
    with pytest.raises(InputError, match=question) as refusal:
        read(content)
    assert f"--column {option}" in str(refusal.value).replace('"', "")
    assert column(read(content, option), key) == pytest.approx(cells)


@pytest.mark.parametrize(
    ("option", "problem"),
    [("height", "must be FIELD=HEADER"), ("axis_hight=H", "such as axis_height"), ("x=Q", "names no column.*id, H")],
)
def test_a_bad_option(read, option, problem):
    with pytest.raises(InputError, match=problem):
        read("id,H\n1,3\n", option)


def test_the_axis_stands_above_the_reveal(read):
    assert column(read("layout-one-area.xlsx", offset=0.15), "axis_height") == [3.35, 4.75, 3.35]


@pytest.mark.parametrize(
    "header", ["H", "H palo [m]", "Pile_Height", "Altezza testa", "Top of pile", "Hpalo", "Alt. palo"]
)
def test_an_unread_height_is_noticed(read, header):
    content = f"id;Elevation;{header}\n1;570;4,6\n"
    assert unread_heights(design(), read(content).table) == [header]
    assert not unread_heights(design(), read(content, f"ignore={header}").table)
    assert np.all(read(content, f"reveal={header}").inputs["axis_height"] == 4.6)


@pytest.mark.parametrize("language", ["en", "it"])
def test_a_column_may_be_headed_as_the_workbook_heads_it(read, language):
    cells = {"role": "drive", "position": "interior", "post_spacing": 5, "axis_height": 3, "held_length": 20}
    template = design().template
    of_kinds = {each.name: each.label for table in template.tables for each in table.columns}
    for label in (lambda name: template.quantities[name].label, lambda name: of_kinds[f"type_{name}"]):
        header = ";".join(say(label(name), language) for name in cells)
        piles = read(f"id;{header}\n1;{';'.join(map(str, cells.values()))}\n")
        assert {name: column(piles, name)[0] for name in cells} == cells


def test_a_list_that_runs_across_the_page_is_refused(read):
    with pytest.raises(InputError, match="a row for each pile, not a column"):
        read("Pile,P1,P2,P3\nAxis height,3.2,3.3,3.4\n")


def test_every_bad_row_is_named_at_once(read):
    with pytest.raises(InputError) as refusal:
        read("id,position,post_spacing,axis_height,soil\na,middle,3,3,sand\na,exterior,x,3,peat\nb,,31,2,\n,,3,16,\n")
    for problem in (
        "row 2, column position: position = 'middle' must be one of exterior, interior",
        "row 3, column id: 'a' is already in row 2",
        "row 3, column post_spacing: 'x'",
        "row 3, column soil: 'peat' is not one of the workbook's profiles (sand, crust, clay)",
        "row 4, column post_spacing: 31 m must be from 0.3 to 30 m",
        "row 4, column axis_height: 2 m: At its largest tilt the panel would touch the ground",  # 4.778/2 × sin 60°
        "row 5, column id: is empty",
        "row 5, column axis_height: 16 m must be from 0.2 to 15 m",
    ):
        assert problem in str(refusal.value)
