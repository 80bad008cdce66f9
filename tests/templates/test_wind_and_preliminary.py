"""Manimuzzi, Enna and Foggia, as printed and as corrected."""

import math

import pytest
from pytest import approx

from tests.templates.books import book, causes, column, flagged, values
from xlcalc.templates.reading import outcome

CASES = [f"{model}_{direction}" for model in "123" for direction in ("down", "up")]
PRINTED_WIND = {
    "return_period": 25,
    "air_density": 1.207,
    "z_s": 4.45,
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
    assert outcome(corrected).warnings == []
    assert values(corrected, "v_r", "ce_2", "cf_3_up") == approx([27, 1.708, -1.8], abs=6e-4)
    # The stowed uplift, from EN 1991-1-4 by hand.
    v_m = 0.2 * math.log(50) * 27
    f_L = 38.742 / 0.21 / v_m
    R_h, R_b = (
        1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2)
        for eta in (4.6 * size * f_L / 38.742 for size in (4.432, 14.432))
    )
    delta = 0.05 + 0.5 * 1.25 * 14.432 * v_m * 0.21 / 130
    R2 = math.pi**2 * 6.8 * f_L / (1 + 10.2 * f_L) ** (5 / 3) * R_h * R_b / (2 * delta)
    x = math.sqrt(2 * math.log(600 / 0.21 * math.sqrt(R2 / (0.6362 + R2))))
    cscd = (1 + 2 * (x + 0.6 / x) * 0.25562 * math.sqrt(0.6362 + R2)) / (1 + 7 * 0.25562)
    assert corrected.value("pascals_1_up") == approx(-0.625 * 27**2 * 1.7075 * cscd * 0.5, rel=1e-4)


def test_the_tilts_can_be_changed_added_and_left_out():
    changed = book("wind", tilt_2=None, tilt_5=15, state_5="riposo")
    assert not changed.errors
    assert values(changed, "pascals_2_up", "cf_5_up", "velocity_5") == ["", approx(-1.15), 27]
    assert changed.value("pressure_up") == changed.value("pressure_5_up")
    assert "never-stowed" in flagged(book("wind", state_1="working"))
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
    up, down = (4.432 * enna.value(f"pressure_1_{direction}") for direction in ("up", "down"))
    assert enna.value("n_tension") == approx(middle * (steel + 0.8 * modules + 1.5 * up) + head, rel=1e-4)
    heavy = 1.3 * steel + 1.5 * modules + 1.5 * 0.432 * 4.432 + 0.9 * down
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
    assert values(supplied, "section_class", "yield_moment", "pile_width") == approx([4, 11, 0.1])
    assert "needs its supplier's effective modulus" in causes(book("preliminary", given_effective_modulus=None))
    rolled = book("preliminary", section="HEB200", embedment=8)
    assert values(rolled, "yield_moment", "d_eq") == approx([642.5 * 0.275, 1.151 / math.pi], rel=1e-3)
    assert (outcome(rolled).passed, outcome(rolled).warnings) == (True, [])


def test_no_pile_is_left_out_in_silence():
    assert "pile_count = 17 must be at most 16" in causes(book("preliminary", spans=[5] * 16))
