"""Manimuzzi, Enna and Foggia, as printed and as corrected."""

import math

import pytest
from pytest import approx

from tests.templates.books import book, causes, column, flagged, settled, values
from xlcalc.workbook.judge.reading import outcome

CASES = [f"{model}_{direction}" for model in "123" for direction in ("down", "up")]
LEFT_OPEN = {code: code for code in ("stow-exact", "failure-to-stow", "aeroelastic-unchecked")}
PRINTED_WIND = {
    "return_period": 25,
    "air_density": 1.207,
    "z_s": 4.45,
    "gust_length": 14.432,
    "damping_width": 14.432,
    "vm_1": 26.89,
    "vm_2": 15,
    "vm_3": 15,
    "ce_2": 1,
    "ce_3": 1,
    "cf_3_down": 1.41,
    "cf_3_up": -1.755,
}
PRINTED_COLUMNS = {
    "delta": ([0.201, 0.428, 0.557, 0.810, 0.645, 0.791], 0.001),
    "resonance": ([0.018, 0.009, 0.002, 0.001, 0.001, 0.001], 0.0005),
    "nu": ([0.796, 0.550, 0.234, 0.194, 0.217, 0.196], 0.001),
    "kp": ([3.683, 3.582, 3.335, 3.279, 3.313, 3.282], 0.001),
    "cscd": ([0.905, 0.886, 0.847, 0.838, 0.843, 0.839], 0.001),
    "pascals": ([135, -330, 138, -205, 161, -200], 0.6),
}
PRINTED_PILES = {
    **PRINTED_WIND,
    "snow_averaged": "yes",
    "mu_mean": 0.65,
    "motor_compression": 21.987,
    "motor_tension": -8.406,
    "motor_shear": 6.867,
    "side_compression": 14.147,
    "side_tension": -5.539,
    "side_shear": 4.807,
    "d_eq": 0.303,
    "post_weight": 0.233849 / 1.7,
    "head": "fixed",
}
WIND_MISTAKES = {
    "wind-return-period": "wind-return-period",
    "air-density": "air-density",
    "canopy-beyond-30": "canopy-beyond-30",
    **dict.fromkeys(("ce_2_override", "ce_3_override", "cf_3_down_override", "cf_3_up_override"), "override-unsafe"),
}


def six(source, stem):
    return values(source, *(f"{stem}_{case}" for case in CASES))


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("wind", {"wind_zone": 4}),
        ("preliminary", {}),
        ("preliminary", {"province": "Foggia", "altitude": 112, "wind_zone": 4}),
    ],
)
def test_all_six_printed_columns(name, settings):
    printed = book(name, **PRINTED_WIND, **settings)
    for stem, (expected, tolerance) in PRINTED_COLUMNS.items():
        assert six(printed, stem) == approx(expected, abs=tolerance), stem
    assert WIND_MISTAKES.items() <= flagged(printed).items()
    assert flagged(printed).get("wind_zone_override") == ("wind-zone-mismatch" if settings else None)


def test_manimuzzi_corrected():
    assert values(book("wind", return_period=25, air_density=1.2), "v_r", "q_r") == approx([25.92, 0.403], rel=2e-3)
    corrected = book("wind")
    assert flagged(corrected) == LEFT_OPEN
    assert values(corrected, "v_r", "ce_2", "cf_3_up") == approx([27, 1.708, -1.8], abs=6e-4)
    # The stowed uplift, from EN 1991-1-4 by hand.
    v_m = 0.2 * math.log(50) * 27
    f_L = 38.742 / 0.21 / v_m
    R_h, R_b = (
        1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2) for eta in (4.6 * size * f_L / 38.742 for size in (4.432, 6))
    )
    delta = 0.05 + 0.5 * 1.25 * 4.432 * v_m * 0.21 / 130
    R2 = math.pi**2 * 6.8 * f_L / (1 + 10.2 * f_L) ** (5 / 3) * R_h * R_b / (2 * delta)
    B2 = 1 / (1 + 0.9 * (10.432 / 38.742) ** 0.63)
    x = math.sqrt(2 * math.log(600 / 0.21 * math.sqrt(R2 / (B2 + R2))))
    cscd = (1 + 2 * (x + 0.6 / x) * 0.25562 * math.sqrt(B2 + R2)) / (1 + 7 * 0.25562)
    assert corrected.value("pascals_1_up") == approx(-0.625 * 27**2 * 1.7075 * cscd * 0.5, rel=1e-4)


def test_the_tilts_can_be_changed_added_and_left_out():
    changed = book("wind", tilt_2=None, tilt_5=15, state_5="riposo")
    assert not changed.errors
    assert values(changed, "pascals_2_up", "cf_5_up", "velocity_5") == ["", approx(-1.15), 27]
    assert changed.value("pressure_up") == changed.value("pressure_5_up")
    assert book("wind", state_1="working").value("verdict").startswith("NO VERDICT: INCOMPLETE. No model is stowed")
    assert "tilt_1 is empty" in causes(book("wind", tilt_1=None))


def test_enna_as_printed():
    enna = book("preliminary", **PRINTED_PILES)
    printed = {
        "q_sn": 0.5227,
        "mu_mean_derived": 0.6485,
        "snow_1": 0.3058,
        "snow_3": 0.3058,
        "test_load": 10.508,
        "d_eq_derived": 0.3026,
        "motor_shaft": 18.448,
        "motor_rk_tension": 11.53,
        "motor_rd_shaft": 9.224,
        "motor_rd_tension": 9.458,
        "motor_margin_tension": 1.125,
        "h_lim": 17.127,
    }
    assert values(enna, *printed) == approx(list(printed.values()), rel=2e-4)
    assert enna.value("lateral_mechanism") == "intermediate"
    mistakes = {"snow-return-period", "tilt-averaged-snow", "fixed-head", "equivalent-width", *WIND_MISTAKES}
    assert mistakes <= flagged(enna).keys()


def test_ennas_free_head_fails():
    free = {**PRINTED_PILES, "head": "free", "load_height": 2.05}
    assert book("preliminary", **free, yield_moment=100).value("h_lim") == approx(4.019, abs=0.001)
    assert book("preliminary", **free).value("utilisation_lateral") > 6.867 / 4.019


def test_enna_corrected():
    enna = book("preliminary")
    assert values(enna, "snow_1", "snow_3") == approx([0.6 * 0.8 * 0.9, 0.6 * 0.8 / 6 * 0.9])
    middle = 1.25 * 6 - 1.5 * 1.216**2 / 6
    assert column(enna, "tributaries") == approx([(14.432 - middle) / 2, middle, (14.432 - middle) / 2])
    steel, modules = (1296 + 196.26 + 61.04 + 515.24) / 14432, 22 * 244 / 14432
    head = 0.2256 + 1651.4 * 78.5e-6 * 2.05
    up = 4.432 * enna.value("pressure_1_up")
    assert enna.value("n_tension") == approx(middle * (steel + 0.8 * modules + 1.5 * up) + head, rel=1e-4)
    # The worst is the panel that has just become a signboard at 30°.
    down = 4.432 * enna.value("q_range") * 1.7075 * column(enna, "range_cscd_down")[7] * 1.8
    variable = max(1.5 * 0.432 * 4.432 + 0.9 * down, 0.75 * 0.432 * 4.432 + 1.5 * down)
    heavy = 1.3 * steel + 1.5 * modules + variable * math.cos(math.radians(30))
    assert enna.value("n_compression") == approx(middle * heavy + 1.3 * head, rel=1e-4)
    assert not any(check.passed for check in outcome(enna).checks)


def test_foggia_as_printed_and_corrected():
    site = {"province": "Foggia", "altitude": 112}
    printed = book("preliminary", **site, **PRINTED_PILES, q_sk=0.6)
    assert printed.value("snow_1") == approx(0.3058, abs=1e-4)
    assert flagged(printed)["q_sk_override"] == flagged(printed)["motor_compression_override"] == "override-unsafe"
    assert flagged(book("preliminary", **site, snow_zone="III"))["snow_zone_override"] == "snow-zone-mismatch"
    assert values(book("preliminary", **site), "wind_zone", "snow_zone", "snow_1") == [3, "II", approx(0.72)]


def test_a_pile_that_the_tube_lifts_is_pulled_by_the_heaviest_load():
    uneven = book("preliminary", spans=[1, 8], overhang_left=0, overhang_right=0)
    lifted = 0.5 - (1 + 8**3) / (8 * 9)
    assert uneven.value("tributary_least") == approx(lifted)
    assert uneven.value("side_tension") == approx(lifted * uneven.value("line_max") + uneven.value("head_weight_side"))


def test_each_kind_of_section():
    cold = {"cold_shape": "Ω", "cold_web": 200, "cold_flange": 100, "cold_lip": 25}
    assert "needs its supplier's effective modulus" in causes(book("preliminary", **cold, cold_thickness=2))
    supplied = book("preliminary", **cold, cold_thickness=2, cold_effective_modulus=40000)
    assert values(supplied, "pile_class", "yield_moment", "pile_width") == approx([4, 11, 0.1])
    assert "needs its supplier's effective modulus" in causes(book("preliminary", given_effective_modulus=None))
    rolled = book("preliminary", section="HEB200", given_area=None, embedment=9, every_pile_locked="yes")
    assert values(rolled, "yield_moment", "d_eq") == approx([642.5 * 0.275, 1.151 / math.pi], rel=1e-3)
    assert outcome(settled(rolled)).passed
    assert flagged(rolled).keys() - flagged(book("preliminary")).keys() == {"locked-piles"}
    named = book("preliminary", section="C200x80x25x2.5r3", grade="S420GD")
    assert named.value("pile_modulus") == approx(55630, rel=0.03)  # that figure is for a core of 2.46 mm
    assert values(named, "pile_class", "pile_width") == [4, 0.08]
    assert "section-twice" in flagged(named)
    assert book("preliminary", section="W6x9").value("pile_area") == approx(2.68 * 25.4**2, rel=0.006)


def test_no_pile_is_left_out_in_silence():
    assert "pile_count = 17 must be at most 16" in causes(book("preliminary", spans=[5] * 16))


def test_the_motor_pile_takes_the_torque_of_the_whole_row():
    filed = {"gust_length": 14.432, "damping_width": 14.432}
    enna = book("preliminary", **filed)
    force, middle = -1.5 * 4.432 * enna.value("pressure_2_up"), enna.value("tributary_motor")
    assert enna.value("motor_moment") == approx(force * (middle * 0.5 * 2.05 + 14.432 * 4.432 / 4), rel=1e-4)
    assert enna.value("motor_moment") == approx(55.5, abs=0.05)
    assert enna.value("side_moment") == approx(2.05 * enna.value("side_shear"))
    assert book("preliminary", **filed, every_pile_locked="yes").value("motor_moment") == approx(36.2, abs=0.05)


def test_a_long_row_does_not_lower_the_wind_on_one_pile():
    row = {"spans": [6] * 14}
    assert book("preliminary", **row).value("cscd_1_up") == approx(0.954, abs=5e-4)
    assert book("preliminary", **row, gust_length=86.432).value("cscd_1_up") == approx(0.760, abs=5e-4)
    assert book("preliminary", **row, gust_length=86.432, damping_width=86.432).value("cscd_1_up") == approx(
        0.714, abs=5e-4
    )
    assert set(flagged(book("wind", bay_length=None))) == {"whole-row", *LEFT_OPEN}


def test_the_tilts_that_are_not_entered_count_too():
    entered = book("preliminary")
    assert column(entered, "range_up")[6] == approx(entered.value("pressure_2_up"))
    without = book("preliminary", tilt_2=None)
    assert values(without, "motor_moment", "n_tension") == approx(values(entered, "motor_moment", "n_tension"))
    steep = book("preliminary", tilt_1=60, tilt_2=None, tilt_3=None, altitude=1000)
    assert steep.value("snow_1") == 0
    assert steep.value("line_max") > 1.5 * 0.8 * 0.9 * 0.51 * (1 + (1000 / 481) ** 2) * 4.432


def test_no_action_drops_as_the_stow_tilt_passes_30_degrees():
    names = ("motor_moment", "side_moment", "motor_shear", "n_compression", "n_tension")
    for locked in ("yes", "no"):
        at, past = (values(book("preliminary", tilt_1=tilt, every_pile_locked=locked), *names) for tilt in (30, 31))
        assert all(after / before > 0.95 for before, after in zip(at, past, strict=True))


@pytest.mark.parametrize(
    "setting", [{"structural_damping": 0.2}, {"device_damping": 0.5}, {"averaging_time": 60}, {"working_velocity": 1}]
)
def test_a_lenient_value_is_warned_of(setting):
    assert flagged(book("wind", **setting)) == dict.fromkeys(setting, "lenient-factor") | LEFT_OPEN


def test_a_row_that_is_never_in_the_full_wind_gets_no_verdict():
    working = book("wind", **{f"state_{number}": "working" for number in range(1, 6)})
    assert [each.code for each in outcome(settled(working)).gaps] == ["never-stowed"]
