"""Setting inputs and reading results by their defined names."""

import math

import pytest

from tests.book.workbooks import CATALOGUE, WORKBOOK, build, edited, packed, parts, saved, with_rows
from xlcalc.book import Area, blank_cache, recalculate, same_formula
from xlcalc.core.errors import InputError

NAMES = {
    "Speed": "S!$A$1",
    "pressure": "S!$A$2",
    "pressure_override": "S!$B$2",
    "force": "S!$A$3",
    "code": "S!$C$1",
    "note": "S!$H$20",
    "layers": "S!$D$5:$F$7",
    "depths": "S!$D$5:$D$7",
    "doubled": "S!$G$5:$G$7",
    "deleted": "#REF!",
    "constant": "5",
}


def _finish(book, sheet):
    sheet.write_blank("C1", None, book.add_format({"num_format": "@"}))
    sheet.set_column("H:H", None, book.add_format({"bold": True}))
    sheet.data_validation("A1", {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 100})
    sheet.data_validation("B2", {"validate": "decimal", "criteria": ">", "value": 0})


def _book(**cells):
    base = {"A1": 20, "A2": '=IF(B2="",WIND_QR(Speed),MAX(B2))', "A3": "=pressure*8", "G5:G7": "{=depths*2}"}
    return build(base | {"D5": 1, "E5": "sand", "D6": 2, "E6": "clay", "F5": "=D5+1"} | cells, NAMES, _finish)


def test_reading():
    book = recalculate(_book(), CATALOGUE)
    assert (book.value("SPEED"), book.value("force"), book.value("note"), book.calls) == (20, 2, None, 1)
    assert book.rows("layers") == [[1, "sand", 2], [2, "clay", None], [None, None, None]]
    assert book.names["layers"] == Area("S", 5, 4, 7, 6)
    assert set(book.names) == {name.lower() for name in NAMES} - {"deleted", "constant"}
    assert book.formulas("doubled") == [["depths*2"]] * 3
    assert book.formulas("layers")[0] == [None, None, "D5+1"]
    assert book.sheets == ["S"]


@pytest.mark.parametrize(
    ("name", "message"),
    [("sped", "did you mean speed"), ("deleted", "deleted .*#REF!"), ("layers", "must be one cell")],
)
def test_reading_a_wrong_name(name, message):
    with pytest.raises(InputError, match=message):
        recalculate(_book(), CATALOGUE).value(name)


@pytest.mark.parametrize(
    ("settings", "force"),
    [
        ({"SPEED": 40}, 8),
        ({"speed": " 40,0 "}, 8),
        ({"speed": "40.000"}, 8),
        ({"pressure": "1,5"}, 12),
        ({"pressure_override": 3}, 24),
        ({"pressure": ""}, 2),
    ],
)
def test_settings_reach_the_result_and_the_file(settings, force):
    book = recalculate(_book(), CATALOGUE, settings)
    assert (
        book.value("force") == saved(book.data)["A3"].value == recalculate(book.data, CATALOGUE).value("force") == force
    )


@pytest.mark.parametrize(
    "text", ["=1+1", "<b> & 'c'", "a; b | c", " Forlì ", "two\nlines", "_x0041_", "bell\a", "TRUE"]
)
def test_text_stays_text(text):
    data = recalculate(_book(), CATALOGUE, {"note": text}).data
    assert recalculate(data, CATALOGUE).value("note") == text
    cell = saved(data, formulas=True)["H20"]
    assert (cell.data_type, cell.font.bold) == ("s", True)


def test_a_cell_formatted_as_text_keeps_its_zeros():
    book = recalculate(_book(), CATALOGUE, {"code": "007", "note": "007"})
    assert (saved(book.data)["C1"].value, saved(book.data)["H20"].value) == ("007", 7)


@pytest.mark.parametrize("table", [[["3,5", "rock"]], "3,5; rock |"])
def test_a_table_is_filled_from_its_corner_and_the_rest_is_emptied(table):
    data = recalculate(_book(), CATALOGUE, {"layers": table}).data
    assert recalculate(data, CATALOGUE).rows("layers") == [[3.5, "rock", 4.5], [None] * 3, [None] * 3]


@pytest.mark.parametrize("column", ["4|5|6", "4;5;6", [[4], [5], [6]]])
def test_a_list_goes_down_a_column(column):
    assert recalculate(_book(), CATALOGUE, {"depths": column}).rows("doubled") == [[8], [10], [12]]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"forse": 1}, "no cell named forse; did you mean force"),
        ({"force": 1}, "S!A3 holds a formula"),
        ({"force": None}, "S!A3 holds a formula"),
        ({"doubled": "1"}, "S!G5 holds a formula"),
        ({"layers": "1;sand;2"}, "S!F5 holds a formula"),
        ({"layers": "1|2|3|4"}, "has 3 rows of 3 cells, and 4 rows"),
        ({"speed": [[1, 2]]}, "is one cell"),
        ({"pressure": "1.500"}, "ambiguous"),
        ({"speed": math.nan}, "finite"),
        ({"deleted": 1}, "deleted"),
        ({"constant": 1}, "formula"),
        ({"note": "x" * 40_000}, "longer"),
    ],
)
def test_wrong_settings(settings, message):
    with pytest.raises(InputError, match=message):
        recalculate(_book(), CATALOGUE, settings)


def test_a_number_typed_as_text_is_mended_where_only_a_number_may_go():
    sheet = saved(recalculate(_book(B2="1,5", H1="1,5"), CATALOGUE).data)
    assert (sheet["A3"].value, sheet["B2"].value, sheet["H1"].value) == (12, 1.5, "1,5")
    book = recalculate(_book(B2="1.500"), CATALOGUE)
    assert "ambiguous" in book.value("force").reason
    assert saved(book.data)["B2"].value == "1.500"


def test_names_that_differ_only_in_case_are_refused():
    with pytest.raises(InputError, match="twice"):
        recalculate(edited(_book(), 'name="note"', 'name="SPEED"', WORKBOOK), CATALOGUE)


def test_blank_cache_keeps_inputs_and_formulas_only():
    data = blank_cache(_book(), {"speed": 40})
    assert [saved(data)[cell].value for cell in ("A1", "A2", "G5", "G6", "E5")] == [40, None, None, None, "sand"]
    assert recalculate(data, CATALOGUE).value("force") == 8


@pytest.mark.parametrize(
    ("a", "b", "same"),
    [
        ('=wind_ce( Z , "III" )', 'WIND_CE(z,"III")', True),
        ("[1]!WIND_CR(50)", "'C:\\My add-ins\\xlcalc.xlam'!WIND_CR(50.0)", True),
        ("ORG.XLCALC.FUNCTIONS.WIND_CR(1E-3)", "_xludf.WIND_CR(0.001)", True),
        ("_xlfn.IFNA(x,TRUE())", "{=IFNA(x,true)}", True),
        ("'Wind'!$A$1", "wind!$a$1", True),
        ('F("a b")', 'F("ab")', False),
        ('F("a")', 'F("A")', False),
        ("x*1.5", "x*1.05", False),
        ("Wind!A1", "Snow!A1", False),
        ("a-(b+c)", "a-b+c", False),
    ],
)
def test_same_formula(a, b, same):
    assert same_formula(a, b) is same


def test_typing_over_a_shared_formula_leaves_its_copies_and_drops_the_list_of_formulas():
    rows = "".join(
        f'<row r="{row}"><c r="A{row}"><v>{row}</v></c><c r="B{row}">{formula}</c></row>'
        for row, formula in enumerate(['<f t="shared" si="0" ref="B1:B2">A1*2</f>', '<f t="shared" si="0"/>'], 1)
    )
    data = packed(parts(with_rows(rows)) | {"xl/calcChain.xml": b'<calcChain><c r="B1" i="1"/></calcChain>'})
    link = '<Relationship Id="rId9" Type="http://x/calcChain" Target="calcChain.xml"/></Relationships>'
    data = edited(data, "</Relationships>", link, "xl/_rels/workbook.xml.rels")
    after = recalculate(data, CATALOGUE).edited({"S": {(1, 2): 7.0}}).data
    assert [cell.value for cell in saved(after, formulas=True)["B"]] == [7, "=A2*2"]
    assert not any("calcChain" in name or b"calcChain" in content for name, content in parts(after).items())


def test_an_array_is_typed_over_whole_or_not_at_all():
    book = recalculate(build({"A1:A2": "{={1;2}}"}, {"both": "S!$A$1:$A$2"}), CATALOGUE)
    with pytest.raises(InputError, match="S!A1:A2 holds an array"):
        book.edited({"S": {(2, 1): 7.0}})
    assert book.with_values_in([book.area("both")]).changed({"both": "3;4"}).rows("both") == [[3], [4]]
