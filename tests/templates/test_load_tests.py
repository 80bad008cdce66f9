import pytest
from pytest import approx

from tests.templates.books import book, causes, column, flagged, open_points, settled, values
from xlcalc.workbook.fill.table_files import settings_in
from xlcalc.workbook.judge.reading import outcome
from xlcalc_udfs import CATALOGUE

SEASON = {"ground-when-tested": "ground-when-tested"}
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


def test_the_weakest_test_is_read_again_from_its_load_steps():
    tests = book("load-tests", **THREE_TESTS | {"tension_loads": [[5, 10, 20], [5, 10, 15], [30, 60]]})
    assert values(tests, "tension_weakest", "tension_weakest_resistance", "tension_last_step") == ["01", 15, 10]


def test_chin_kondler_is_marked_as_extrapolated():
    tests = book("load-tests", test_method="chin")
    assert column(tests, "tension_resistances") == approx([24, 27, 22, 24, 21], rel=0.02)  # the example's asymptotes
    assert set(column(tests, "lateral_bases")) == {"extrapolated"}
    assert flagged(tests) == {code: code for code in ("extrapolated", "extrapolated-past-limit", *SEASON)}
    assert column(tests, "test_mean") == []


def test_a_zone_without_tests_is_not_verified():
    tests = book("load-tests", zone_names=["North", "South", "East"], zone_tension=[9, 9, -9])
    assert column(tests, "tension_verdicts") == ["satisfied", "satisfied", "NO tests"]
    assert column(tests, "zone_verdicts") == ["satisfied", "satisfied", "NOT satisfied"]
    assert [check.passed for check in outcome(tests).checks] == [False, True, True]
    assert not tests.errors


def test_a_kind_of_test_may_be_left_out():
    unused = {f"lateral_{part}": None for part in ("ids", "zones", "loads", "displacements")}
    tests = book("load-tests", zone_lateral=None, zone_moments=None, example_confirmed="yes", **unused)
    assert open_points(tests) == {"untested-lateral"}
    assert outcome(settled(tests)).passed


def test_a_test_in_no_listed_zone_is_refused():
    assert "zone = 'Nrth' must be one of North, South" in causes(book("load-tests", tension_zones=["Nrth"]))


def test_a_test_without_readings_is_flagged():
    assert flagged(book("load-tests", lateral_zones=["North", "North", "South", "South", "South"])) == {
        "row-unread": "row-unread",
        **SEASON,
    }


def test_no_action_at_all_proves_nothing():
    idle = settled(book("load-tests", zone_tension=None, zone_compression=None, zone_lateral=None))
    assert column(idle, "check_results") == ["no action"] * 3
    assert (outcome(idle).passed, idle.value("verdict")) == (False, "NO VERDICT: THERE IS NO ACTION TO VERIFY")


def test_one_test_cannot_be_entered_twice():
    row = ["North", 5, 10, 20, *[None] * 8, 1, 4, 24]
    twice = book("load-tests", tension_tests=[["T1", *row], ["t 1", *row]])
    assert "'t 1' is in rows 1 and 2" in causes(twice)
    renamed = book("load-tests", tension_tests=[["T1-12", *row], ["T11-2", *row]])
    assert column(renamed, "tension_remarks") == ["same readings"]


@pytest.mark.parametrize(
    ("loads", "displacements", "remark"),
    [([10, 20, 6], [2, 8, 20], "load falls"), ([10, 20, 30], [0, 0, 0], "no movement")],
)
def test_a_doubtful_curve_is_warned_of(loads, displacements, remark):
    changed = {
        part: [*THREE_TESTS[part][:2], last]
        for part, last in (("tension_loads", loads), ("tension_displacements", displacements))
    }
    tests = book("load-tests", **THREE_TESTS | changed)
    assert column(tests, "tension_remarks") == [remark]
    (warning,) = (each for each in outcome(tests).warnings if each.code == "doubtful-tension")
    assert warning.message.endswith(" 03.")


def test_a_refusal_names_its_test():
    unloading = THREE_TESTS | {"tension_displacements": [[1, 4, 24], [1, 4, 3], [4, 14]]}
    assert "test '02' in row 2: displacements falls from 4 to 3 mm" in causes(book("load-tests", **unloading))


def test_the_limit_is_held_to_a_tenth_of_the_pile():
    assert set(flagged(book("load-tests", limit_displacement=15))) == {"limit-displacement", *SEASON}
    assert set(flagged(book("load-tests", zone_sections=None))) == {"pile-unknown", *SEASON}


def test_two_hundred_tests_of_each_kind_in_sixteen_zones():
    zones = [f"Z{number}" for number in range(16)]
    rows = [[f"T{n}", zones[n % 16], 50, 100 + n, *[None] * 9, 5, 14] for n in range(200)]
    full = {"zone_names": zones, "zone_sections": ["HEA140"] * 16, "zone_moments": [0] * 16, "example_confirmed": "yes"}
    for kind in ("tension", "compression", "lateral"):
        full |= {f"{kind}_tests": rows, f"zone_{kind}": [40] * 16, f"zone_service_{kind}": [25] * 16}
    tests = book("load-tests", **full)
    assert (outcome(tests).passed, tests.calls < 500) == (True, True)
    assert column(tests, "tension_counts") == [13] * 8 + [12] * 8
    assert column(tests, "tension_design") == approx([(100 + n) / 1.25 for n in range(16)])
    assert column(tests, "lateral_deflections") == approx([2.5] * 16)


def test_proof_tests():
    piles = [1, 20, 21, 50, 51, 100, 101, 200, 201, 500, 501, 749, 750, 12000]
    assert CATALOGUE["TEST_PROOF_COUNT"](piles).ravel().tolist() == [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 29]
    example = book("load-tests")
    assert (example.value("proof_count"), column(example, "proof_compression")) == (29, [46.5, 46.5])


def test_the_results_are_taken_by_zone_and_section(tmp_path):
    lateral = {f"lateral_{part.removeprefix('tension_')}": rows for part, rows in THREE_TESTS.items()}
    path = tmp_path / "tests.xlsx"
    own = {"compression_tests": None, "zone_service_lateral": [7.5, 13], "example_confirmed": "yes"}
    path.write_bytes(book("load-tests", **THREE_TESTS, **lateral, **own).data)
    assert [[cell or None for cell in row] for row in settings_in(path, "pile_tests", CATALOGUE)["pile_tests"]] == [
        ["North", "HEA140", "tension", 3.2, 2, 15, 15, None, None, None, None],
        ["North", "HEA140", "lateral", 3.2, 2, 17.5, 15, 1.5, 7.5, 2.5, 0.1],
        ["South", "HEA140", "tension", 3.2, 1, 12, 12, None, None, None, None],
        ["South", "HEA140", "lateral", 3.2, 1, 12, 12, 1.5, None, None, 0.1],
    ]


def test_readings_from_a_file_with_italian_headers(tmp_path):
    path = tmp_path / "pull-out.csv"
    path.write_text("Prova;Zona;Q1;Q2;Q3;s1;s2;s3\n01;North;5;10;20;1;4;24\n02;south;6;12;;4,5;14;\n")
    tests = book("load-tests", tension_tests=settings_in(path, "tension_tests", CATALOGUE)["tension_tests"])
    assert column(tests, "tension_tested") == ["01", "02"]
    assert column(tests, "tension_resistances") == approx([15, 12])


def test_a_title_above_a_files_header(tmp_path):
    path = tmp_path / "pull-out.csv"
    path.write_text("Test;;;\nTest;Zone;Q1;s1\nT1;North;5;1\n")
    assert settings_in(path, "tension_tests", CATALOGUE)["tension_tests"][0][:3] == ["T1", "North", 5]
