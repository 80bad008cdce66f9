"""Tables as people save them."""

import csv
import datetime
import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.tables import Column, csv_bytes, read_table

COLUMNS = [
    Column("id", ("palo",), text=True, required=True),
    Column("post_spacing", ("interasse",), unit="m"),
    Column("soil", ("terreno",), text=True),
    Column("x", unit="m"),
]
CLEAN = "id,post_spacing,soil\n007,6.5,più duro\nP-2,7,\n"
ITALIAN = "Palo;Interasse;Terreno\r\n007;6,5;più duro\r\nP-2;7;\r\n"


def workbook(*sheets, finish=None):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    if finish:
        finish(sheet)
    book.save(output)
    return output.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "piles"

    def read(content, check=None):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, COLUMNS, check)

    return read


def _padded(sheet):
    sheet["A2"].number_format = "000"


ROWS = [["id", "post_spacing", "soil"], ["007", 6.5, "più duro"], ["P-2", 7]]
FORMS = {
    "clean": CLEAN,
    **{name: ITALIAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "tabs": CLEAN.replace(",", "\t"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "title and blank rows": "sep=;\nElenco pali, lotto 2\n\n;;\n" + ITALIAN.replace("P-2", " ; \n\nP-2"),
    "padded": ' ID , "Post Spacing" , SOIL \n 007 , 6.5 , "più\u00a0duro" \nP-2,7\n',
    "quoted commas": 'id,post_spacing,soil\n="007","6,5",più duro\nP-2,7,',
    "reordered, with notes": "note,soil,id,post-spacing\nx,più duro,007,6.5\n,,P-2,7\n",
    "repeated header": CLEAN.replace("P-2", "id,post_spacing,soil\nP-2"),
    "millimetres": "id;Interasse [mm];soil (name)\n007;6500;più duro\nP-2;7 000;\n",
    "unit suffix": "id,post_spacing_cm,soil\n007,650,più duro\nP-2,700,\n",
    "unit in words": "id,interasse in mm,soil\n007,6500,più duro\nP-2,7000,\n",
    "row of units": "id,post_spacing,soil\n[-],[mm],\n007,6500,più duro\nP-2,7000,\n",
    "row of units with a counter": "id,post_spacing,soil\nn.,mm,\n007,6500,più duro\nP-2,7000,\n",
    "two rows": "Palo;Geometria [mm];Terreno\n;Interasse;\n007;6500;più duro\nP-2;7000;\n",
    "row of dashes": CLEAN.replace("007", ",-,\n007"),
    "workbook": workbook([["Notes"]], [["Piles"], [], *ROWS]),
    "workbook with text numbers": workbook([ROWS[0], ["007", "6,5", "più duro"], ["P-2", 7]]),
    "workbook with a padded id": workbook([ROWS[0], [7, 6.5, "più duro"], ROWS[2]], finish=_padded),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(read, form):
    table = read(FORMS[form])
    assert table.texts == {"id": ["007", "P-2"], "soil": ["più duro", ""]}
    assert table.numbers["post_spacing"].tolist() == [6.5, 7]
    assert np.isnan(table.numbers["x"]).tolist() == [True, True]


def test_what_the_table_says_of_its_file(read):
    table = read("Title\n\nPalo;Note;Interasse [m]\nA;;6,5\n\nB;x;\n")
    assert (len(table), table.rows.tolist(), table.ignored) == (2, [4, 6], ["Note"])
    assert table.headers == {"id": "Palo", "post_spacing": "Interasse [m]"}
    assert (table.separator, table.decimal_mark) == (";", ",")


@pytest.mark.parametrize(
    ("cell", "elsewhere", "number"),
    [
        ("1.500", "2.5", 1.5),
        ("1.500", "0.250", 1.5),
        ("1.500", "4512345.125", 1.5),
        ("1,500", "2,5", 1.5),
        ("1.500", "1.234,5", 1500),
        ("1.500", "4.512.345", 1500),
        ("1,500", "1,234.5", 1500),
        ("1,5", "2.5", 1.5),
        ("1.500", "2", None),
        ("1,500", "2,250", None),
        ("1.500", "2,5", None),
    ],
)
def test_the_whole_file_decides_an_ambiguous_number(read, cell, elsewhere, number):
    content = f"id;post_spacing;x\nA;{cell};\n" + "B;;1\n" * 600 + f"C;;{elsewhere}\n"
    if number is None:
        with pytest.raises(InputError, match=f"row 2, column post_spacing: '{cell}' is ambiguous"):
            read(content)
    else:
        assert read(content).numbers["post_spacing"][0] == number


def test_all_problems_come_at_once_with_the_callers_own(read):
    def check(table):
        table.report_repeats("id")
        spacing = table.numbers["post_spacing"]
        table.report_where(~(spacing < 20), "post_spacing", lambda index: f"{spacing[index]:g} m is too far")

    with pytest.raises(InputError) as refusal:
        read("id;Interasse\nA;six\n\n;6\nA;65\nB;1e999\n", check)
    assert str(refusal.value).splitlines()[1:] == [
        "  row 2, column Interasse: 'six' is not a number",
        "  row 4, column id: is empty",
        "  row 5, column id: 'A' is already in row 2",
        "  row 5, column Interasse: 65 m is too far",
        "  row 6, column Interasse: '1e999' is not a number",
    ]


def test_cells_merged_down_belong_to_each_row(read):
    rows = [["id", "soil"], [1, "sand"], [2], [3]]
    table = read(workbook(rows, finish=lambda sheet: sheet.merge_cells("B2:B3")))
    assert table.texts == {"id": ["1", "2", "3"], "soil": ["sand", "sand", ""]}


REFUSED = {
    "is empty": " \n\n",
    "no rows under it": "id,x\n\n",
    r"no header.*\(id\)": "1,2\n3,4\n",
    "no column id": "name,x\nA,1\n",
    "both give post_spacing": "id,interasse,post_spacing\nA,1,2\n",
    r"\(kg\) cannot be converted": "id,interasse [kg]\nA,1\n",
    r"\(kN\) cannot be converted": "id,interasse kN\nA,1\n",
    r"\(m, mm\) cannot be converted": "id,interasse [m]\n,mm\nA,1\n",
    "'post_spacng' looks like post_spacing": "id,post_spacng\nA,1\n",
    "row 2: .*decimal comma": "id,post_spacing\nA,6,5\n",
    "row 2: it has more cells": "id;soil\nA;sand;loose\n",
    "row 2: a quote": 'id,note\nA,"open\nB,\n',
    "row 3: .*cut short": "id,soil,x\nA,sand,1\nB,sa",
    "row 3, column id: .*totals": "id,x\nA,1\nTotale,1\n",
    "'nan' is not a number": "id,x\nA,nan\n",
    "'1¶2' is not a number": 'id,x\nA,"1\n2"\n',
    "known encoding": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 30,
    "old .xls": b"\xd0\xcf\x11\xe0" + bytes(100),
    "on the sheets": workbook(ROWS, ROWS),
    "column x: is a date": workbook([["id", "x"], ["A", datetime.date(2024, 5, 1)]]),
    "column x: is a formula with no saved value": workbook([["id", "x"], ["A", "=1+1"]]),
    "column x: holds the error #REF!": workbook([["id", "x"], ["A", "#REF!"]]),
    "'TRUE' is not a number": workbook([["id", "x"], ["A", True]]),
    "(?s)has 150 problems.*and 50 more": "id,x\n" + "A,?\n" * 150,
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_cause(read, message):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "TABLE_BYTES"])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        read(CLEAN)


def test_written_text_cannot_run_as_a_formula():
    data = csv_bytes([["=1+1", "+A", "-B", "@C", " =D", "007", -1.5, None, math.nan]], separator=";", decimal_mark=",")
    assert data.startswith(b"\xef\xbb\xbf")
    (row,) = csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=";")
    assert row == ["'=1+1", "'+A", "'-B", "'@C", "' =D", "007", "-1,5", "", ""]


seeded = settings(derandomize=True, deadline=None, database=None)
IDS = st.text("07Aè=+-@',;|\" \n", min_size=1, max_size=6).map(str.strip).filter(bool)
NUMBERS = st.none() | st.integers(-(10**9), 10**9).map(lambda number: number / 1000)


@seeded
@given(
    st.lists(st.tuples(IDS, NUMBERS), max_size=8),
    st.sampled_from(";,\t|"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_what_is_written_is_read_back(read, rows, separator, mark, encoding):
    rows = [("first", 0.5), *rows]
    data = csv_bytes([("id", "x"), *rows], separator=separator, decimal_mark=mark)
    table = read(data.decode("utf-8-sig").encode(encoding))
    assert table.texts["id"] == [name for name, _ in rows]
    assert [None if math.isnan(x) else x for x in table.numbers["x"]] == [x for _, x in rows]


@seeded
@given(st.binary(max_size=40) | st.text('A1.,;"\n\r e-', max_size=30).map(str.encode))
def test_any_bytes_are_read_or_refused(read, body):
    try:
        table = read(b"id;x\n" + body)
    except InputError as error:
        assert "piles" in str(error)
    else:
        assert all(table.texts["id"]) and len(table.numbers["x"]) == len(table)
        assert not np.isinf(table.numbers["x"]).any()


@pytest.mark.parametrize("period", ["TR = {}", "Tr={} anni", "T{}"])
def test_a_header_of_periods_over_parameters(tmp_path, period):
    upper = ";;" + "".join(f"{period.format(years)};;;" for years in (30, 50))
    (tmp_path / "grid.csv").write_text(f"{upper}\nID;LON;ag;Fo;Tc*;ag;Fo;Tc*\n7;6,5;0,26;2,5;0,18;0,34;2,51;0,21\n")
    columns = [Column(f"T{y}{name}", [f"TR{y}{name}"], required=True) for y in (30, 50) for name in ("ag", "Fo", "Tc*")]
    table = read_table(tmp_path / "grid.csv", [Column("ID", required=True), *columns])
    assert [cells.item() for cells in table.numbers.values()] == [7, 0.26, 2.5, 0.18, 0.34, 2.51, 0.21]
