"""A workbook run over many cases gives what recalculating each case gives, whatever the cells hold."""

import random

import numpy as np
import pytest

from tests.book.test_formulas import DATA, IN_EVERY_HOST, IN_EXCEL, NAMES
from tests.book.workbooks import CATALOGUE, build
from xlcalc.book import cases as cases_module
from xlcalc.book import recalculate
from xlcalc.core.cells import CellError
from xlcalc.core.errors import InputError

INPUTS = {"one": "S!$A$1", "two": "S!$A$2", "three": "S!$C$2", "four": "S!$C$3", "word": "S!$D$2"}
ODD = [None, "", "c", "x", True, False, CellError("#N/A", "given"), 0.0, -1.0, 1e308]
MORE = [
    *(f"one{sign}three" for sign in ("+", "-", "*", "/", "^", "&", "=", "<>", "<", ">=")),
    *(f"{name}(one)" for name in ("-", "+", "SQRT", "LN", "ASIN", "SIGN", "NOT", "ISBLANK", "ISNUMBER", "ISERROR")),
    *(f"{name}(one,three,nums,IF(nums>2,gaps))" for name in ("MAX", "MIN", "SUM", "AND", "OR", "COUNT")),
    "AND(one>1,OR(three>2,four<3))",
    "one+two-one-two",
    "MAX(INDEX(gaps,three),-5)",
    "SUM(IF(one>2,nums,gaps))+ROWS(IF(one>2,nums,C1:C2))",
    "IF(one>2,nums,word)",
    "IF(one>2,nums*2,C1:C2)&1",
    "IF(nums>three,IF(one>2,nums,0),gaps)",
    "IFERROR(one/two,word)",
    "CHOOSE(one,nums,gaps,word)",
    "INDEX(A1:D4,three,four)",
    "ROW(INDEX(nums,three))+SUM(OFFSET(C1,one,0,three,1))",
    "MATCH(one,nums,0)",
    "MATCH(3,nums,0)",
    "MATCH(word,words,0)",
    "SUMPRODUCT(--ISERROR(A1:D4))",
    'SUMIF(C1:C1,">0",one)+SUMIF(gaps,">0",C1)',
    'SUM(INDIRECT("C1:C"&three))',
    "IF(one>2,SUM(IF(nums>1,nums)),BESSELJ(1,1))",
    "WIND_QR(one*10)",
    "WIND_QR(nums*10,three/2)",
    "WIND_QR(gaps*10)",
    "WIND_QR(20,gaps)",
    "SUM(IFERROR(WIND_QR(nums*10),1))",
    "WIND_QR(IF(one>2,nums,20))",
    "ECHO(word,nums)",
]


def _same(found, expected):
    if isinstance(expected, CellError):
        return isinstance(found, CellError) and (found.code, found.reason) == (expected.code, expected.reason)
    close = pytest.approx(expected, rel=1e-12, abs=1e-15) if type(expected) is float else expected
    return type(found) is type(expected) and found == close


def _columns(seed, count=14):
    chance = random.Random(seed)

    def cell(odd):
        return chance.choice(ODD) if chance.random() < odd else chance.choice([1.0, 2.0, 3.0, 4.0, 2.5])

    return {name: [cell(odd) for _ in range(count)] for name in INPUTS if (odd := chance.choice([0, 0.01, 0.3]))}


@pytest.mark.parametrize("formula", [*IN_EVERY_HOST, *IN_EXCEL, *MORE])
def test_many_cases_equal_one_at_a_time(formula):
    data = build(DATA | {"F1:F4": f"{{={formula}}}", "G2": f"={formula}"}, NAMES | INPUTS | {"out": "S!$F$1:$G$4"})
    book = recalculate(data, CATALOGUE)
    for seed in range(3):
        columns = _columns(f"{formula}{seed}")
        found = book.over(columns).cells("out")
        for case, cells in enumerate(found):
            settings = {name: column[case] for name, column in columns.items()}
            expected = (book.changed(settings) if case else recalculate(data, CATALOGUE, settings)).rows("out")
            assert all(map(_same, cells.ravel(), sum(expected, []))), (settings, cells, expected)  # noqa: RUF017


class Counting:
    numbers, words, wholes = frozenset({0}), frozenset(), frozenset()

    def __init__(self):
        self.seen = []

    def evaluate(self, value):
        self.seen.append(np.size(value))
        return value


def test_only_what_lies_between_is_computed_and_once_for_each_distinct_case():
    near, aside, other = Counting(), Counting(), Counting()
    cells = {"A1": 1, "A2": 1, "A3": 1, "B1": "=NEAR(A1)+A2+B3", "B3": "=OTHER(A3)", "B2": "=ASIDE(A1)"}
    names = {"a": "S!$A$1", "b": "S!$A$2", "out": "S!$B$1"}
    book = recalculate(build(cells, names), {"NEAR": near, "ASIDE": aside, "OTHER": other})
    found = book.over({"a": np.arange(600) % 3, "b": np.arange(600)}).numbers("out")
    assert found[:, 0, 0].tolist() == [case % 3 + case + 1 for case in range(600)]
    assert (near.seen, aside.seen, other.seen) == ([1, 3], [1], [1])
    assert book.changed({"b": 5}).value("out") == 7
    assert (aside.seen, other.seen, book.value("out")) == ([1], [1], 3)


def test_a_refused_case_has_its_own_reason_and_spoils_no_other(monkeypatch):
    monkeypatch.setattr(cases_module, "BATCH", 16)
    book = recalculate(build({"A1": 20, "B1": "=WIND_QR(A1)*2"}, {"v": "S!$A$1", "out": "S!$B$1"}), CATALOGUE)
    cases = book.over({"v": [20, -3, 40, "fast", float("inf"), None, *range(1, 40)]})
    assert cases.numbers("out")[[0, 2, -1], 0, 0] == pytest.approx([0.5, 2, 39**2 / 800])
    reasons = [error and error.reason for error in cases.errors([book.whole("S")])]
    assert [bool(reason) for reason in reasons] == [False, True, False, True, True, True] + [False] * 39
    assert all(word in reasons[case] for case, word in {1: "-3", 3: "fast", 4: "inf", 5: "empty"}.items())


def test_a_table_and_a_cell_past_the_sheet_s_end_can_vary():
    book = recalculate(build({"A1": 1, "B1": "=SUM(A:A)"}, {"rows": "S!$A$1:$A$9", "out": "S!$B$1"}), CATALOGUE)
    assert book.over({"rows": [[1, 2, 3], "4|5", [7]]}).numbers("out").ravel().tolist() == [6, 9, 7]


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"one": [1, 2], "two": [1]}, "equally long"), ({"on": [1]}, "did you mean one"), ({"f": [1]}, "holds a formula")],
)
def test_unusable_columns_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        recalculate(build(DATA, INPUTS | {"f": "S!$B$2"}), CATALOGUE).over(columns)
