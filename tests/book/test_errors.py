"""Error cells lead to their cause, and nothing unknown is papered over."""

import random

import pytest

from tests.book.workbooks import CATALOGUE, WORKBOOK, build, edited, saved
from xlcalc.book import recalculate
from xlcalc.book.functions import BUILTINS
from xlcalc.core.cells import CellError
from xlcalc.core.errors import InputError


def test_an_error_is_traced_to_its_root():
    cells = {"A1": -5, "A2": "=WIND_QR(A1)", "A3": "=A2*2", "A4": "=WIND_QR(20,MAX(A3,1))", "A5": "=IFERROR(A4,7)"}
    book = recalculate(build(cells, {"pressure": "S!$A$2", "last": "S!$A$4", "steps": "S!$A$1:$A$3"}), CATALOGUE)
    root, *passed = book.errors
    assert (root.sheet, root.cell, root.name, root.code, root.root) == ("S", "A2", "pressure", "#NUM!", True)
    assert "WIND_QR" in root.reason and "-5" in root.reason
    assert [(fault.cell, fault.name, fault.root) for fault in passed] == [("A3", "steps", False), ("A4", "last", False)]
    assert {fault.reason for fault in passed} == {f"from S!A2: {root.reason}"}
    assert book.value("last") == CellError("#NUM!", root.reason)
    sheet = saved(book.data)
    assert (sheet["A4"].value, sheet["A4"].data_type, sheet["A5"].value) == ("#NUM!", "e", 7)


def test_an_error_that_fills_an_array_has_one_root():
    book = recalculate(build({"A1": 20, "A2": "x", "B1:B3": "{=WIND_QR(A1:A3)}"}), CATALOGUE)
    assert [(fault.cell, fault.root) for fault in book.errors] == [("B1", True), ("B2", False), ("B3", False)]


@pytest.mark.parametrize(
    ("formula", "code", "reason"),
    [
        ("WIND_RQ(20)", "#NAME?", "WIND_RQ; did you mean WIND_QR?"),
        ("IF(TRUE,1,MY_MACRO())", "#NAME?", "MY_MACRO"),
        ('WEBSERVICE("x")', "#NAME?", "WEBSERVICE"),
        ("missing+1", "#NAME?", "the name missing is not defined"),
        ("deleted+1", "#REF!", "the cells of the name deleted were deleted"),
        ("loop", "#REF!", "defined through itself"),
        ("Gone!A1", "#REF!", "no sheet Gone"),
        ("[1]Sheet1!A1", "#REF!", "does not follow links"),
        ("SUM(S:T!C1)", "#REF!", "across sheets"),
        ("A1+1", "#REF!", "circular reference: S!A1 → S!A1"),
        ("SUM(A:A)", "#REF!", "circular"),
        ("SUM(C1:C2 C2:C3)", "#NAME?", "cannot read"),
        ("1+", "#NAME?", "cannot read"),
        ("ROUND(1)", "#VALUE!", "does not take this many arguments: 1"),
        ('TEXT(1,"0/0")', "#VALUE!", "format"),
        ("SUMPRODUCT(SEQUENCE(2000,2000))", "#NUM!", "the limit is"),
        ("(" * 70 + "1" + ")" * 70, "#NAME?", "nested"),
    ],
)
def test_what_cannot_be_computed_is_reported_even_inside_iferror(formula, code, reason):
    cells = {"A1": f"=IFERROR({formula},0)", "B1": "=IF(ISNUMBER(A1),A1,0)"}
    book = recalculate(build(cells, {"deleted": "S!#REF!", "loop": "loop+1"}), CATALOGUE)
    assert [(fault.cell, fault.code, fault.root) for fault in book.errors] == [("A1", code, True), ("B1", code, False)]
    assert reason in book.errors[0].reason
    assert saved(book.data)["A1"].value == code


@pytest.mark.parametrize("length", [2, 500])
def test_a_circle_marks_each_of_its_cells_and_no_other(length):
    cells = {f"A{row}": f"=A{row % length + 1}+1" for row in range(1, length + 1)} | {"B1": "=ROW(B1)+ROWS(A:A)"}
    book = recalculate(build(cells), CATALOGUE)
    assert len(book.errors) == length
    assert [fault.reason[:31] for fault in book.errors if fault.root] == ["circular reference: S!A1 → S!A2"]


def test_an_error_typed_as_a_constant_is_a_root():
    data = edited(build({"A1": 5, "A2": "=A1"}), r'<c r="A1"><v>5</v>', '<c r="A1" t="e"><v>#N/A</v>')
    assert [(each.code, each.root) for each in recalculate(data, CATALOGUE).errors] == [("#N/A", True), ("#N/A", False)]


def test_options_that_would_change_results_are_refused():
    data = build({"A1": "=YEAR(0)"})
    with pytest.raises(InputError, match="precision as displayed"):
        recalculate(edited(data, "<calcPr ", '<calcPr fullPrecision="0" ', WORKBOOK), CATALOGUE)
    from_1904 = edited(data, "<workbookPr ", '<workbookPr date1904="1" ', WORKBOOK)
    assert "1904" in recalculate(from_1904, CATALOGUE).errors[0].reason


def test_every_function_gives_a_value_or_an_error_for_any_arguments():
    odd = ["0", "-1", "2.5", "1E+308", '""', '"a"', "TRUE", "#N/A", "A2", "A1:A3", "A1:B2", '{"a";1}']
    chance, formulas = random.Random(1), []
    for name, function in BUILTINS.items():
        counts = [count for count in range(6) if name[0].isalpha() and function.kinds(count) is not None]
        formulas += [f"{name}({','.join(chance.choices(odd, k=count))})" for count in counts * 4]
    data = build({"A1": 1, "B1": "=1/0", "A3": "x"} | {f"D{row}": "=@@" for row in range(1, len(formulas) + 1)})
    for_each_cell = iter(formulas)
    book = recalculate(edited(data, "@@", lambda _: next(for_each_cell)), CATALOGUE)
    assert [str(fault) for fault in book.errors if fault.code == "#NAME?"] == []
    assert {type(cell) for cell in book.cells("S").values()} == {float, str, bool, CellError}
