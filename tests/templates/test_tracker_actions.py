"""The tracker's load paths, tilts and actions along the row, against statics worked by hand."""

import math

import pytest
from pytest import approx

from tests.templates.books import book, causes, column, flagged, values
from xlcalc.workbook.judge.reading import outcome

COMMON = {"areas": "true", "n_q": None, "soil": "A", "water_depth": "none", "topography": "T1", "grade": "S355"}
COMMON |= {"dead_load": 0.2, "sardinia_side": None}
HAZARD = {"ag_slv": 0.15, "f0_slv": 2.4, "tc_star_slv": 0.34}
NUORO_PRESSURE = 0.625e-3 * 28**2 * 0.2**2 * math.log(50) * (7 + math.log(50))


def clay(c_u, k_h):
    return [["A", 10, 20, None, None, c_u, None, None, None, None, k_h]]


def cases(source):
    """The design cases in use, by label, each as N, V, M, and V along the row."""
    names = ("design_combination", "design_n", "design_v", "design_m", "design_v_along")
    return {label: rest for label, *rest in zip(*(column(source, name) for name in names), strict=True) if label != "–"}


@pytest.mark.parametrize(
    ("settings", "moment"),
    [
        ({"role": "plain", "bearing_torque": 0}, 15.89),
        ({"role": "locked"}, 39.13),
        ({"role": "drive", "held_length": 30}, 155.3),
    ],
)
def test_each_role_takes_its_share_of_the_torque(settings, moment):
    sizes = {"panel_width": 4, "stow_tilt": 20, "post_spacing": 5, "axis_height": 2, "working_gust": 10}
    source = book("tracker", **sizes, **settings, ce_stowed=0.85 / 0.49, gamma_q=1, gamma_g2_min=1)
    n, v, m, _along = cases(source)["Stowed: ULS2"]
    assert [n - 0.5 * 4 * 5, v, m] == approx([-21.83, -7.946, -moment], rel=5e-4)
    assert max(column(source, "service_m")) == approx(moment, rel=5e-4)


def test_a_drive_post_that_holds_the_row_fails():
    drive = book("tracker", section="HEA180", role="drive", held_length=18.9)
    assert values(drive, "m_ground", "hand_moment", "governing_tilt") == approx([101.7, 101.7, 5], abs=0.05)
    assert outcome(drive).state == "not satisfied"


def test_a_drive_post_must_hold_some_tube():
    assert "held_length is empty" in causes(book("tracker", role="drive"))
    assert "held_length = 0" in causes(book("tracker", role="drive", held_length=0))
    assert "held-length-short" in flagged(book("tracker", role="drive", held_length=2))


def test_a_steep_panel_still_twists_the_tube_and_the_drive():
    drive = book("tracker", stow_tilt=60, role="drive", held_length=20)
    torque = 1.5 * NUORO_PRESSURE * 1.8 * 4.778**2 / 8
    assert drive.value("tube_torque") == approx(torque)
    assert column(drive, "head_m")[0] == approx(20 * torque)
    assert column(book("tracker", stow_tilt=60), "head_m")[0] == 0


def test_a_tracker_stowed_steep_still_lies_flat_under_snow():
    sizes = {"panel_width": 2.384, "post_spacing": 6, "axis_height": 1.6, "section": "HEA180", "embedment": 3.4}
    sand = [["A", 10, 20, 36, 0, None, 0.9, 0.36, None, 12000]]
    source = book(
        "tracker", **COMMON, **HAZARD, **sizes, province="BO", altitude=400, coast_km=70, stow_tilt=60, soil_layers=sand
    )
    assert source.value("n_compression") == approx(38.1, abs=0.4)
    assert outcome(source).state == "not satisfied"


def test_an_interior_row_is_unsheltered_at_30_degrees():
    sizes = {"panel_width": 4.4, "post_spacing": 5, "axis_height": 2.3, "section": "HEA140", "embedment": 2}
    site = {"province": "RM", "altitude": 80, "coast_km": 25, "soil_layers": clay(60, 25000)}
    source = book("tracker", **COMMON, **HAZARD, **sizes, **site, stow_tilt=0, working_gust=22, position="interior")
    pressure = 0.625e-3 * (22 * 1.06 / 1.52) ** 2 * 0.19**2 * math.log(80) * (7 + math.log(80))
    moment = 1.5 * pressure * 1.8 * 4.4 * 5 * (2.3 / 2 + 4.4 / 4)
    assert values(source, "m_ground", "governing_tilt", "sweep_moment_m") == approx([moment, 30, moment])
    assert source.value("m_ground_governing") == "Working, 0–30°: ULS2"
    assert source.value("utilisation_lateral") > 1.3


def test_a_missing_hazard_withholds_the_verdict():
    sizes = {"panel_width": 2.384, "post_spacing": 5, "axis_height": 3.2, "stow_tilt": 0, "dead_load": 0.3}
    site = COMMON | sizes | {"province": "AQ", "altitude": 1050, "coast_km": 60, "soil_category": "C"}
    site |= {"soil_layers": clay(75, 25000)}
    strong = book("tracker", **site, section="HEB240", embedment=6)
    assert all(check.passed for check in outcome(strong).checks)
    assert "hazard-missing" in flagged(strong) and not outcome(strong).passed
    shaken = book("tracker", **site, section="HEA140", embedment=3.5, ag_slv=0.23, f0_slv=2.36, tc_star_slv=0.35)
    weight = 2.384 * 5 * (0.3 + 0.2 * 0.8 * 0.85 * (1 + (1050 / 481) ** 2))
    force = weight * 0.23 * 2.36 * (1.7 - 0.6 * 0.23 * 2.36)
    assert cases(shaken)["Earthquake: SLV"] == approx([weight, force, 3.2 * force, 0.3 * force])
    assert cases(shaken)["Earthquake along the row: SLV"] == approx([weight, 0.3 * force, 0.96 * force, force])
    assert not all(check.passed for check in outcome(shaken).checks)


@pytest.mark.parametrize("role", [{"role": "locked"}, {"role": "plain"}, {"role": "drive", "held_length": 21}])
def test_no_action_drops_as_the_stow_tilt_passes_30_degrees(role):
    site = {
        "province": "FG",
        "altitude": 80,
        "coast_km": 25,
        "panel_width": 4.4,
        "post_spacing": 3.5,
        "axis_height": 2.3,
    }
    at_30, at_31 = (
        book("tracker", **COMMON, **HAZARD, **site, **role, soil_layers=clay(70, 30000), stow_tilt=tilt)
        for tilt in (30, 31)
    )
    of_tube = () if role["role"] == "plain" else ("tube_torque", "tube_normal")
    for name in ("m_ground", "v_ground", "n_compression", "n_tension", *of_tube):
        assert at_31.value(name) / at_30.value(name) > 0.95, name
    if role["role"] == "locked":
        pressure = 0.625e-3 * 27**2 * 0.19**2 * math.log(80) * (7 + math.log(80))
        assert at_30.value("m_ground") == approx(1.5 * pressure * 1.8 * 4.4 * 3.5 * (2.3 / 2 + 4.4 / 4))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c_t", 0.5),
        ("c_d", 0.8),
        ("snow_ct", 0.8),
        ("working_gust", 1),
        ("friction_coefficient", 0.01),
        ("drag_coefficient", 1),
    ],
)
def test_a_lenient_factor_is_warned_of(name, value):
    assert name not in flagged(book("tracker"))
    assert flagged(book("tracker", **{name: value}))[name] == "lenient-factor"


def test_the_full_wind_acts_across_the_stow_tolerance():
    assert book("tracker", stow_tolerance=5).value("m_ground") == approx(
        book("tracker", stow_tilt=10).value("m_ground")
    )
    widened = book("tracker", stow_tolerance=5)
    assert values(widened, "hand_moment", "hand_tension") == approx(values(widened, "m_ground", "n_tension"))
    assert widened.value("hand_compression") == approx(widened.value("n_compression"), rel=0.02)
    astride = book("tracker", stow_tilt=32, stow_tolerance=5, role="drive", held_length=20)
    assert astride.value("governing_tilt") == 30
    assert astride.value("rest_moment_m") == approx(max(column(astride, "rest_m")))
    assert astride.value("tube_torque") == approx(1.5 * NUORO_PRESSURE * 1.8 * 4.778**2 / 4)


def test_a_failure_to_stow_takes_the_full_wind_unfactored_and_unsheltered():
    stuck = book("tracker", fails_to_stow="yes", position="interior")
    force = NUORO_PRESSURE * 1.8 * 4.778 * 3.9
    assert stuck.value("v_ground") == approx(force * math.sin(math.radians(60)))
    assert stuck.value("n_tension") == approx(0.5 * 4.778 * 3.9 - force * math.cos(math.radians(30)))
    assert not any(label.startswith("Not stowed") for label in cases(book("tracker")))


def test_a_fixed_table_needs_no_tracker_inputs_and_takes_its_offset_weight():
    unused = dict.fromkeys(("working_tilt", "working_gust", "row_spacing", "role"))
    table = book("tracker", mounting="fixed", stow_tilt=25, weight_offset=0.3, **unused)
    assert not table.errors
    area, tilt = 4.778 * 3.9, math.radians(25)
    wind = 1.5 * NUORO_PRESSURE * (0.5 + 1.3 * 25 / 30) * area
    weight = area * (1.5 * 0.5 + 0.75 * 0.8 * 0.51 * (1 + (570 / 481) ** 2) * math.cos(tilt))
    lever = 3.2 * math.sin(tilt) + 4.778 / 4 + 0.3 * math.cos(tilt)
    assert table.value("m_ground") == approx(wind * lever + 0.3 * weight)
    assert not any(label.startswith(("Working", "Stowed")) for label in cases(table))


def test_the_posts_that_grip_the_tube_take_the_actions_along_the_row():
    along = {"slope": 5, "end_area": 1.2}
    drive = cases(book("tracker", role="drive", held_length=20, **along))
    weight = 4.778 * 20 * (1.5 * 0.5 + 0.75 * 0.8 * 0.51 * (1 + (570 / 481) ** 2))
    wind = 1.5 * NUORO_PRESSURE * (0.04 * 2 * 4.778 * 20 + 2 * 1.2)
    assert drive["Wind along the row: ULS1"][3] == approx(wind + weight * math.sin(math.radians(5)))
    lifted = -drive["Stowed: ULS2"][0] * math.tan(math.radians(5))
    assert drive["Stowed: ULS2"][3] == approx(0.8 * 0.5 * 4.778 * 20 * math.sin(math.radians(5)) + lifted)
    assert not any(column(book("tracker", role="plain"), "design_m_along"))
    sharing = cases(book("tracker", role="plain", grip="every post"))
    assert sharing["Wind along the row: ULS1"][3] == approx(1.5 * NUORO_PRESSURE * 0.04 * 2 * 4.778 * 3.9)


def test_a_plain_post_takes_the_bearings_friction():
    free, rubbing = (book("tracker", role="plain", bearing_torque=torque) for torque in (0, 0.2))
    assert rubbing.value("m_ground") - free.value("m_ground") == approx(1.5 * 0.2)


def test_the_tube_takes_weight_and_snow_resolved_on_the_panels():
    tilt, snow = math.radians(5), 0.8 * 0.51 * (1 + (570 / 481) ** 2)
    normal = 1.5 * (0.5 + snow * math.cos(tilt)) * math.cos(tilt) + 0.9 * NUORO_PRESSURE * (0.2 + 5 / 30)
    assert book("tracker").value("tube_normal") == approx(4.778 * normal)
    flat = book("tracker", working_tilt=30)
    assert flat.value("tube_weight") == approx(4.778 * 1.5 * (0.5 + snow * math.sqrt(0.75)) * 0.5)


def test_the_cases_worked_in_full_are_the_sweeps_worst():
    source = book("tracker", role="drive", held_length=20, weight_offset=0.1)
    assert values(source, "sweep_moment_m", "sweep_compression_n", "sweep_uplift_n") == approx(
        [max(column(source, "sweep_m")), max(column(source, "sweep_n3")), min(column(source, "sweep_n2"))]
    )


def test_an_imposed_value_reaches_the_sweep():
    plain = book("tracker", stow_tilt=0, working_gust=25)
    raised = book("tracker", stow_tilt=0, working_gust=25, ce_working=2 * plain.value("ce_working"))
    assert column(raised, "sweep_p") == approx([2 * each for each in column(plain, "sweep_p")])
    assert book("tracker", cf_working_up=-2.7).value("v_ground") == approx(1.5 * book("tracker").value("v_ground"))


def test_friction_across_the_row_adds_to_the_shear_and_is_warned_of_if_left_out():
    smooth, rough = book("tracker"), book("tracker", cross_friction=0.04)
    added = 1.5 * 2 * 0.04 * NUORO_PRESSURE * 4.778 * 3.9 * math.cos(math.radians(5))
    before, after = (cases(source)["Stowed: ULS2"] for source in (smooth, rough))
    assert [a - b for a, b in zip(before, after, strict=True)] == approx([0, added, 3.2 * added, 0])
    assert "no-cross-friction" in flagged(smooth).keys() - flagged(rough).keys()
    assert "no-cross-friction" in flagged(book("tracker", stow_tilt=55, cross_friction=0.02))


def test_without_a_hazard_no_seismic_case_is_made_up():
    unknown = book("tracker", province="Roma", sardinia_side=None)
    assert unknown.value("s_design") == "–"
    assert len(cases(book("tracker"))) - len(cases(unknown)) == 2
    assert not any("arthquake" in label for label in cases(unknown))


def test_a_drive_post_alone_does_not_stand_for_the_plain_ones():
    drive, locked = (outcome(book("tracker", **role)) for role in ({"role": "drive", "held_length": 20}, {}))
    only_drive = {each.label for each in drive.exclusions} - {each.label for each in locked.exclusions}
    assert "Posts other than those described here" in only_drive
