"""Formulas of one shape share their code, and keep their own operands."""

import random

import pytest

from tests.book.workbooks import build
from xlcalc.book import recalculate


def test_like_formulas_read_their_own_cells_names_and_numbers():
    chance, cells, expected = random.Random(1), {f"A{row}": float(row) for row in range(1, 41)}, {}
    for row in range(1, 41):
        other, name, number = chance.randint(1, 40), chance.randint(1, 3), chance.choice(["2", "1E-1", ".5", "3E+1"])
        cells[f"B{row}"] = f'=IF(A{other}>20,A{other}*{number},cell_{name}+ROW())&"{row}"'
        value = other * float(number) if other > 20 else name + row
        expected[row, 2] = f"{value:.15g}{row}"
    book = recalculate(build(cells, {f"cell_{row}": f"S!$A${row}" for row in (1, 2, 3)}), {})
    assert {place: cell for place, cell in book.cells("S").items() if place[1] == 2} == expected


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("LET(one,5,one+1)", 6),  # its own name hides the workbook's
        ("SUM({1,2})+one", 4),
        ("SUM(A1:two)", 3),
        ('IFERROR(#N/A,"one")', "one"),
        ("ISFORMULA(IF(TRUE,one,two))", False),
        ("INDEX(both,2)+INDEX(both,1.9)", 3),
        ('"a""b"&""', 'a"b'),
    ],
)
def test_a_word_is_an_operand_only_where_it_is_one(formula, value):
    names = {"one": "S!$A$1", "two": "S!$A$2", "both": "S!$A$1:$A$2", "n": "S!$A$1", "a": "S!$A$2"}
    assert recalculate(build({"A1": 1, "A2": 2, "C1": f"={formula}"}, names), {}).cells("S")[1, 3] == value
