"""The torque tube, the bolts and the zinc, against catalogues, closed forms and hand calculations."""

import math

import numpy as np
import pytest
from pytest import approx

from xlcalc.core.errors import InputError
from xlcalc_udfs import CATALOGUE


def call(name, *arguments):
    return CATALOGUE[name](*arguments)


def properties(name, loss=0):
    return [call("TUBE_SECTION", name, key, loss) for key in ("A", "I", "W", "It", "Wt")]


def test_square_and_round_tubes_as_the_catalogues_print_them():
    assert properties("SHS150x4") == approx([2295, 808e4, 107.7e3, 1265e4, 161.7e3], rel=1e-3)
    assert properties("SHS200x8")[:2] == approx([5920, 3566e4], rel=1e-3)
    assert properties("chs 139,7 × 4") == approx([1705, 393e4, 56.2e3, 786e4, 112.5e3], rel=1e-3)
    assert properties("SHS150x150x4r4") == properties("SHS150x4")
    assert properties("CHS140x4", 0.5) == properties("CHS139x3")


def test_an_octagon_by_its_closed_forms():
    flat, enclosed, inertia = 0.4142 * 137, 0.8284 * 137**2, 0.05474 * (140**4 - 134**4)
    expected = [24 * flat, inertia, inertia / (0.5412 * 140), enclosed**2 * 3 / (2 * flat), 6 * enclosed]
    assert properties("OCT140x3") == approx(expected, rel=1e-4)


def test_strength_twist_frequency_and_divergence():
    assert call("TUBE_RHO", "SHS150x4", 355) == approx(0.945, abs=5e-4)
    assert call("TUBE_RHO", "SHS100x5", 355) == call("TUBE_RHO", "CHS139.7x4", 355) == 1
    assert call("TUBE_MRD", "SHS150x4", 355) == approx(0.945 * 107.7 * 0.355 / 1.05, rel=1e-3)
    assert call("TUBE_TRD", "SHS150x4", 355) == approx(31.57, rel=1e-3)
    assert call("TUBE_TWIST", "SHS150x4", 15, 1) == approx(6.31, rel=1e-3)
    assert call("TUBE_FREQUENCY", "SHS150x4", 15, 4.8, 12) == approx(1.602, rel=1e-3)
    assert call("TUBE_DIVERGENCE", "SHS150x4", 15, 4.8) == approx(22.05, rel=1e-3)


@pytest.mark.parametrize(
    ("count", "overhang", "moment", "shear"),
    [
        (1, 0, 36 / 8, 3),
        (2, 0, 36 / 8, 3.75),
        (3, 0, 3.6, 3.6),
        (4, 0, 36 * 3 / 28, 6 * 17 / 28),
        (1, 1, 4, 3),
        (30, 6 / math.sqrt(6), 3, 3),
        (2, 5, 12.5, 3 + (12.5 + 1.75) / 6),
    ],
)
def test_textbook_continuous_beams(count, overhang, moment, shear):
    assert [call("TUBE_BEAM", action, 6, count, overhang) for action in "MV"] == approx([moment, shear])


def test_one_bolt():
    assert [call("BOLT_FVRD", "M16", 8.8), call("BOLT_FTRD", "m 16", "8,8")] == approx([60.29, 90.43], rel=1e-4)
    assert call("BOLT_FVRD", "M12", "10.9", [[13], [14]]).ravel() == approx([33.72, 0.85 * 33.72])
    assert call("BOLT_FSRD", "M16", "8.8", 0.3) == approx(21.10, rel=1e-4)
    assert call("BOLT_FSRD", "M16", "8.8", 0.3, 0.63, [[20], [200]]).ravel() == approx([0.1512 * (87.92 - 16), 0])
    assert call("BOLT_BPRD", "M16", 5, 430) == approx(0.6 * math.pi * 25.375 * 5 * 0.43 / 1.25, rel=2e-3)


@pytest.mark.parametrize(
    ("t", "f_u", "e_1", "rest", "expected"),
    [
        (5, 430, 40, (None, None, 2), 50.96),
        (5, 430, 40, (None, None, 1), 41.28),
        (2.46, 480, 30, (), 23.62),
        (5, 430, 40, (None, None, 2, "long slot"), 0.6 * 50.96),
        (5, 430, 40, (45, 45), (1.4 * 2.5 - 1.7) * (2.5 / 3 - 0.25) * 27.52),
    ],
)
def test_bearing(t, f_u, e_1, rest, expected):
    factor = call("BOLT_BEARING", "M16", "8.8", t, f_u, 18, e_1, 30, *rest)
    assert call("BOLT_FBRD", "M16", t, f_u, factor) == approx(expected, rel=3e-4)


def test_net_section():
    assert call("BOLT_FNRD", 2, 420, 18, 90, 2) == approx((1 - 1.5 * 0.1) * 72 * 2 * 0.42 / 1.25)


def test_a_group_against_its_bolts_one_by_one():
    x, z = np.meshgrid([-30, 30], [-80, 0, 80])
    share = 1200 / (x**2 + z**2).sum()
    assert call("BOLT_SHEAR", -20, 8, 1.2, 3, 2, 80, 60) == approx(
        np.hypot(20 / 6 + share * x, 8 / 6 + share * z).max()
    )
    assert call("BOLT_SHEAR", 20, 8, 1.2, 3, 2, 80, 60, "vertical") == approx(20 / 6 + share * 30)
    assert call("BOLT_PULL", 6, 0.5, 3, 2, 40, 80) == approx(1 + 500 * 200 / (2 * (40**2 + 120**2 + 200**2)))


def test_zinc():
    assert call("ZINC_COATING", "EN ISO 1461", [[1, 1.5, 3, 5, 6, 7]]).ravel().tolist() == [45, 55, 55, 70, 70, 85]
    assert [call("ZINC_LIFE", 70), call("ZINC_LIFE", 70, "C3"), call("ZINC_LIFE", 20)] == approx([12, 100 / 3, 4 / 3])
    assert [call("ZINC_LOSS", 70, 30), call("ZINC_LOSS", 70, 30, "C3")] == approx([0.216, 0])
    assert call("ZINC_LOSS", call("ZINC_COATING", "Z600"), 25, "C4") == approx(15 * 0.08)


@pytest.mark.parametrize(
    ("name", "arguments", "reason"),
    [
        ("TUBE_SECTION", ("HEA140", "A"), "is not a tube"),
        ("TUBE_SECTION", ("SHS150x100x4", "A"), "has two sizes"),
        ("TUBE_SECTION", ("OCT140x3r5", "A"), "corner radius"),
        ("TUBE_SECTION", ("SHS150x4", "A", 2), "leaves nothing"),
        ("TUBE_TRD", ("SHS150x2", 355), "c/t = 72.0 is over 72 ε = 58.6"),
        ("TUBE_MRD", ("CHS139.7x2", 355), "D/t = 69.8 is over 90 ε² = 59.6"),
        ("BOLT_BEARING", ("M16", "8.8", 5, 430, 18, 20, 30), "e_1 = 20 mm must be at least 1.2 d_0"),
        ("BOLT_BEARING", ("M16", "8.8", 2, 430, 18, 40, 30, 50), "p_1 = 50 mm must be at least 3 d_0"),
        ("BOLT_BEARING", ("M16", "8.8", 5, 430, 20, 40, 30), "oversize"),
        ("BOLT_BEARING", ("M16", "8.8", 2, 560, 18, 40, 30), "at most 550"),
        ("BOLT_FSRD", ("M16", "4.6", 0.3), "cannot be preloaded"),
        ("BOLT_SHEAR", (5, 5, 1, 1, 1), "One bolt is a pin"),
        ("BOLT_SHEAR", (5, 5, 1, 2, 1), "p_1 is empty"),
        ("ZINC_COATING", ("EN ISO 1461",), "steel is empty"),
    ],
)
def test_refusals(name, arguments, reason):
    with pytest.raises(InputError, match=reason):
        call(name, *arguments)
