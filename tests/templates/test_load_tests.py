from pytest import approx

from tests.templates.books import book, causes, column, flagged, values
from xlcalc.templates.reading import outcome

THREE_TESTS = {
    "tension_ids": ["01", "02", "03"],
    "tension_zones": ["North", "north", "South"],
    "tension_loads": [[5, 10, 20], [5, 10, 15], [6, 12]],
    "tension_displacements": [[1, 4, 24], [1, 4, 10], [4, 14]],
}


def test_by_hand():
    tests = book("load-tests", **THREE_TESTS)
    assert column(tests, "tension_tested") == ["01", "02", "03"]
    assert column(tests, "tension_resistances") == approx([15, 15, 12])
    assert column(tests, "tension_bases") == ["measured", "lower bound", "measured"]
    assert column(tests, "tension_design") == approx([15 / 1.3 / 1.25, 12 / 1.4 / 1.25])
    assert column(tests, "tension_required") == approx([1.3 * 1.25 * 9.25, 1.4 * 1.25 * 9.25])
    assert values(tests, "tension_governing", "utilisation_tension") == ["South", approx(9.25 * 1.4 * 1.25 / 12)]
    assert column(tests, "zone_verdicts") == ["NOT satisfied", "NOT satisfied"]


def test_chin_kondler_is_marked_as_extrapolated():
    tests = book("load-tests", test_method="chin")
    assert column(tests, "tension_resistances") == approx([24, 27, 22, 24, 21], rel=0.02)  # the example's asymptotes
    assert set(column(tests, "lateral_bases")) == {"extrapolated"}
    assert flagged(tests) == {"extrapolated": "extrapolated"}


def test_a_zone_without_tests_is_not_verified():
    tests = book("load-tests", zone_names=["North", "South", "East"], zone_tension=[9, 9, -9])
    assert column(tests, "tension_verdicts") == ["satisfied", "satisfied", "NO tests"]
    assert column(tests, "zone_verdicts") == ["satisfied", "satisfied", "NOT satisfied"]
    assert [check.passed for check in outcome(tests).checks] == [False, True, True]
    assert not tests.errors


def test_a_kind_of_test_may_be_left_out():
    unused = {f"lateral_{part}": None for part in ("ids", "zones", "loads", "displacements")}
    assert outcome(book("load-tests", zone_lateral=None, **unused)).passed


def test_a_test_in_no_listed_zone_is_refused():
    assert "zone = 'Nrth' must be one of North, South" in causes(book("load-tests", tension_zones=["Nrth"]))


def test_a_test_without_readings_is_flagged():
    assert flagged(book("load-tests", lateral_zones=["North", "North", "South", "South", "South"])) == {
        "row-unread": "row-unread"
    }


def test_no_action_at_all_proves_nothing():
    idle = book("load-tests", zone_tension=None, zone_compression=None, zone_lateral=None)
    assert column(idle, "check_results") == ["no action"] * 3
    assert (outcome(idle).passed, idle.value("verdict")) == (False, "NO VERDICT: THERE IS NO ACTION TO VERIFY")
