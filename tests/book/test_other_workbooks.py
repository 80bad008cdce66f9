"""Workbooks that other people made: Excel's results or a refusal, and nothing lost."""

from pathlib import Path

import pytest

from tests.book.workbooks import CATALOGUE, build, edited, saved, values
from xlcalc.book import recalculate
from xlcalc.book.functions import BUILTINS
from xlcalc.book.grid import Grid
from xlcalc.cli import main
from xlcalc.core.cells import CellError

CASES = Path(__file__).parent / "cases"


def test_each_formula_gives_excel_s_result_or_is_refused():
    book = recalculate((CASES / "formulas.xlsx").read_bytes(), {})
    cells, refused = book.cells("F"), {int(fault.cell[1:]) for fault in book.errors if fault.beyond}
    assert refused == {5, 6, 7, 13, 15, 16, 19, 20}
    for row in set(range(1, 25)) - refused:
        ours, excel = (str(cell) if isinstance(cell, CellError) else cell for cell in (cells[row, 1], cells[row, 3]))
        assert ours == excel, cells[row, 2]
    assert [cells[row, column] for row in (1, 2) for column in (5, 6)] == [2, 4, 2, 4]


def test_a_dynamic_array_is_computed_or_spreads_its_error():
    data = (CASES / "failed-spill.xlsx").read_bytes()
    assert values(data, "G1:G2") == [pytest.approx(15), "FAILS"]
    assert values(edited(data, "LINEST", "LOGEST"), "G1:G2") == ["#NAME?", "#NAME?"]


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ('XLOOKUP("b",A:A,B:B)', 20),
        ('XMATCH("c",A:A,0,-1)', 3),
        ('SUMPRODUCT((A:A="b")*B:B)', 20),
        ('SUMPRODUCT(--(A:A=""))', 1_048_573),
        ("SUMPRODUCT(B:B,C:C)", 140),
        ('SUM(IF(A:A<>"a",B:B))', 50),
        ('SUM(IF(A:A="",1,0))', 1_048_573),
        ('MAX(IF(A:A<"c",B:B))', 20),
        ('INDEX(B:B,MATCH(1,(A:A="c")*(C:C=3),0))', 30),
        ("SUM(FILTER(B:B,C:C>1))", 50),
        ("MEDIAN(B:B)+LARGE(B:B,1)+SLOPE(B:B,C:C)+VLOOKUP(20,B:C,2,0)", 62),
        ('TEXTJOIN("",TRUE,IF(B:B>10,A:A,""))', "bc"),
        ("ROWS(UNIQUE(A:A))", 4),
    ],
)
def test_a_whole_column_reads_only_its_used_rows(formula, result, monkeypatch):
    reads, read = [], Grid._cell
    monkeypatch.setattr(Grid, "_cell", lambda *arguments: reads.append(1) or read(*arguments))
    cells = {
        f"{c}{r}": v for r, row in enumerate(["a", "b", "c"], 1) for c, v in zip("ABC", (row, 10 * r, r), strict=True)
    }
    assert values(build(cells | {"E1": f"{{={formula}}}"}), "E1") == [pytest.approx(result)]
    assert len(reads) < 100


def test_a_rare_function_is_refused_even_under_iferror():
    assert "ROMAN" not in BUILTINS
    (fault,) = recalculate(build({"A1": "=IFERROR(ROMAN(99,2),0)"}), CATALOGUE).errors
    assert fault.beyond and "ROMAN" in fault.reason


def test_recalc_in_place_keeps_the_values_that_it_cannot_compute(tmp_path, capsys):
    path, data = tmp_path / "mine.xlsx", build({"A1": "=BESSELJ(1,1)", "A2": "=A1+1", "A3": "=1+1"})
    for copy in ("mine.bak.xlsx", "mine.bak2.xlsx"):  # an earlier copy is never replaced
        path.write_bytes(data)
        assert main(["recalc", str(path)]) == 0
        assert (tmp_path / copy).read_bytes() == data
        assert copy in capsys.readouterr().out
    assert saved(path.read_bytes())["A3"].value == 2
    assert main(["recalc", str(path)]) == 0  # it has no good value left to lose
    assert len(list(tmp_path.iterdir())) == 3


def test_an_error_of_the_workbook_s_own_needs_no_copy(tmp_path):
    (path := tmp_path / "mine.xlsx").write_bytes(build({"A1": "=1/0"}))
    assert main(["recalc", str(path)]) == 0
    assert list(tmp_path.iterdir()) == [path]
