"""Load tests as they are really made: many steps, cycles of unloading, and a logger's readings."""

import numpy as np
import pytest
from pytest import approx

from tests.files.reading import CASES, filled, saved, told
from tests.templates.books import book, column, open_points
from xlcalc.engineering.foundations.load_tests import Curve
from xlcalc.workbook.fill.table_files import settings_in
from xlcalc.workbook.judge.reading import outcome
from xlcalc_udfs import CATALOGUE


def pulled(path):
    empty = {f"{kind}_tests": [[None]] for kind in ("compression", "lateral")}
    settings = settings_in(path, "tension_tests", CATALOGUE)
    return book("load-tests", **settings, **empty, zone_names="A|B", limit_displacement_lateral=None)


def test_twelve_steps_and_no_lateral_limit():
    tests = pulled(CASES / "11-twelve-steps.csv")
    assert (column(tests, "tension_resistances"), tests.errors, outcome(tests).missing) == ([23], [], [])


def test_a_limit_is_needed_for_a_kind_that_was_tested():
    assert outcome(book("load-tests", limit_displacement_lateral=None)).missing


@pytest.mark.parametrize(
    ("loads", "moved", "kept"),
    [
        ([5, 10, 5, 0, 5, 10, 15, 0], [1, 3, 2.5, 1, 2, 3.4, 8, 5], [(5, 1), (10, 3), (10, 3.4), (15, 8)]),
        ([5, 10, 8, 0, 8, 12], [1, 3, 3.1, 1, 3.3, 6], [(5, 1), (10, 3), (12, 6)]),
        ([5, 10, 0, 6, 7], [1, 3, 2, 5, 20], [(5, 1), (10, 3), (6, 5), (7, 20)]),
        ([5, 10, 6, 0], [1, 3, 20, 18], [(5, 1), (10, 3), (6, 20)]),
    ],
    ids=["cycle", "creep while unloading", "fails on reloading", "fails, then is unloaded"],
)
def test_the_curve_of_first_loading(loads, moved, kept):
    curve = Curve.of(loads, moved)
    assert list(zip(curve.loads, curve.displacements, strict=True))[1:] == kept


def test_a_logger_has_one_reading_a_row(tmp_path):
    text = "Prova;Zona;Ora;Carico [daN];Spostamento\nT1;A;9:00;500;1\n;;9:05;1000;3\nT2;B;9:30;-400;-2\n"
    assert filled(saved(tmp_path, text), "tension_tests") == [["T1", "A", 5, 10, 1, 3], ["T2", "B", 4, 2]]


def test_a_long_log_keeps_its_curve_and_says_so(tmp_path):
    moved = np.linspace(0.01, 25, 2000)
    rows = "".join(f"T1,A,{30 * s / (4 + s):.4f},{s:.4f}\n" for s in moved)
    with told() as lines:
        tests = pulled(saved(tmp_path, f"test,zone,load,displacement\n{rows}"))
    (resistance,) = column(tests, "tension_resistances")
    assert resistance == approx(30 * 14 / 18, rel=0.003) and resistance <= 30 * 14 / 18 + 1e-3
    assert "T1: 40 of its 2000 readings were kept" in lines[-1]


def test_loads_in_kg_that_do_not_say_so_are_not_believed(tmp_path):
    tests = pulled(saved(tmp_path, "Prova;Zona;Q1;Q2;s1;s2\n1;A;150;300;2;15\n"))
    assert "doubtful-unit-tension" in open_points(tests) - open_points(pulled(CASES / "11-twelve-steps.csv"))


def test_a_load_counts_where_its_hold_ended():
    assert Curve.of([4, 8, 12, 20, 20], [0.6, 1.8, 4, 6, 32]).resistance(14) == approx(12 + 8 * 10 / 28)
