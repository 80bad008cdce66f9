"""Where two parts of the tracker meet, neither may hide what the other shows."""

import pytest
from pytest import approx

from tests.templates.books import book, causes, column, flagged, settled, values
from tests.templates.lived_in import rewritten
from tests.templates.test_tracker_parts import BOLTS, TUBE
from tests.templates.test_tracker_supplier import LOADS, SOUND, TABLE, TUNNEL, tabled
from xlcalc.workbook.fill.changing import changed
from xlcalc.workbook.judge.reading import outcome
from xlcalc_udfs import CATALOGUE

DRIVE = {**SOUND, "role": "drive", "held_length": 8}
STABLE = {"aeroelastic_source": "Report 7"}


@pytest.mark.parametrize(("position", "state"), [("interna", "incomplete"), (None, "satisfied")])
def test_an_exterior_row_needs_an_exterior_drive_post(position, state):
    kinds = [["P", "plain"], ["D", "motore", position, None, None, 8]]
    source = settled(book("tracker", **SOUND | {"embedment": 5.3}, **STABLE, post_types=kinds))
    assert (outcome(source).state, "no-exterior-drive" in flagged(source)) == (state, bool(position))


def test_a_kind_takes_the_role_and_position_that_it_does_not_give():
    drives, kinds = CATALOGUE["LOAD_EXTERIOR_DRIVES"], [["A", None, None], ["B", "drive", "esterna"], [None] * 3]
    assert [drives(kinds), drives(kinds, "drive"), drives(kinds, "drive", "interior")] == [1, 2, 1]


def test_a_suppliers_seismic_case_leaves_the_sites_earthquake():
    source = tabled(**DRIVE, supplier_loads=[*LOADS, [None, "E", "seismic", 9, None, 0.1]])
    weight = 0.5 * 4.778 * 8
    assert max(column(source, "design_v_along")) == approx(source.value("s_design") * weight)


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"supplier_loads": [LOADS[0], [None, "S", "service", 25]]}, "supplier-service"),
        ({"supplier_level": "ground"}, "supplier-level"),
    ],
)
def test_a_table_that_hardly_bends_the_post_gives_no_verdict(settings, code):
    source = settled(tabled(**SOUND | STABLE, **settings))
    assert (code in flagged(source), outcome(source).state) == (True, "incomplete")


def test_an_override_that_the_suppliers_loads_ignore_is_named():
    assert "supplier-overridden" in flagged(tabled(gamma_q=2))
    assert "supplier-overridden" in flagged(book("tracker", **TUNNEL | {"tunnel_pressure": "mean"}, ce_stowed=3))
    assert "supplier-overridden" not in flagged(book("tracker", **TUNNEL, ce_stowed=3))


def test_a_driving_tolerance_acts_on_a_stiff_post_too():
    source = book("tracker", **SOUND, lean=3)
    n, v, leaning = (column(source, name)[0] for name in ("design_n", "design_v", "sway_h"))
    assert source.value("critical_ratio") > 10 and leaning == approx(v + 0.03 * n)


def test_lateral_tests_weaken_the_ground_along_the_row_and_never_strengthen_it():
    def along(**settings):
        return max(column(book("tracker", **DRIVE, **settings), "sideways_utilisations"))

    tests = {"pile_tests": "Nuoro;HEB200;lateral;6;1;60;;3.2"}
    assert along(**tests, test_factor_lateral=0.25) == approx(along() * 4 / 1.45)
    assert along(**tests, test_factor_lateral=2) == approx(along())


def test_a_couple_alone_hinges_the_post_at_the_surface():
    flat = book("tracker", **SOUND, mounting="fixed", stow_tilt=0)
    assert not causes(flat)
    shear, moment, yielding, ratio = values(flat, "lateral_shear", "lateral_moment", "yield_moment", "lateral_ratio")
    assert (shear, ratio) == (0, approx(moment / yielding))


def test_the_bolted_wall_corrodes_in_the_air():
    # 70 µm of zinc at 4.2 a year, then the steel at 80 µm a year, off both faces of a 5 mm bracket.
    source = book("tracker", **BOLTS, coating="EN ISO 1461", air_category="C4", corrosion="natural soil")
    assert source.value("bolt_t") == approx(5 - 2 * 0.08 * (25 - 70 / 4.2))


def test_data_that_cannot_belong_together_are_warned_of():
    assert not {"joint-too-wide", "tube-span-short"} & flagged(book("tracker", **BOLTS, **TUBE)).keys()
    odd = book("tracker", **BOLTS, **TUBE | {"tube_span": 2}, bolt_faces=300, design_life=5)
    assert {"joint-too-wide", "tube-span-short", "design_life"} <= flagged(odd).keys()


def test_no_warning_is_silenced_by_an_error_in_its_own_condition():
    bare = rewritten(book("tracker"), "Review", r"<f>IF\(IFERROR\(([^<]*),FALSE\),MAX", r"<f>IF(\1,MAX")
    zinc = {"coating": "EN ISO 1461", "air_category": "C3", "corrosion": "natural soil"}
    tests = {"pile_tests": "Nuoro;HEB200;lateral;6;2;30;28;1.5;5;8|Nuoro;HEB200;tension;6;4;62;59"}
    for job in (
        TUBE | BOLTS | zinc,
        TUNNEL | DRIVE | {"section": "C200x80x25x3", "grade": "S350GD", "spring_model": "p-y"},
        TABLE | SOUND | tests | {"mounting": "fixed"},
    ):
        assert changed(bare, job).errors == []


def test_a_table_of_loads_leaves_the_tube_unchecked():
    assert "tube-unloaded" in [each.code for each in outcome(tabled(**SOUND, **TUBE)).gaps]
