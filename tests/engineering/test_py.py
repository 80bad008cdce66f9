"""The pile on p-y curves, against other solvers' results and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from xlcalc.engineering.foundations import py_curves, winkler
from xlcalc.engineering.foundations.py_beam import Pile
from xlcalc.engineering.ground.soil import Ground, Layer
from xlcalc_udfs import CATALOGUE

SAND, CLAY, LAYERS, AT = (CATALOGUE[f"PILE_PY_{name}"] for name in ("SAND", "CLAY", "LAYERS", "AT"))
RESULTS = [["deflection", "head", "moment"]]
MIXED = Ground([Layer(0.7, 18, c_u=80), Layer(1.3, 19, 33), Layer(6, 19, c_u=60)], 1.6)


# Beam elements of 0.1 m on the same curves give these, and OpenSees agrees with them to 0.1 %.
@pytest.mark.parametrize(
    ("function", "H", "N", "length", "gamma", "strength", "cycles", "expected"),
    [
        (SAND, 8, 0, 2, 18, 32, 1, (16.81, 45.28, 16.17)),
        (SAND, 8, 0, 2, 18, 32, 100, (18.29, 48.26, 16.57)),
        (SAND, 8, 30, 2, 18, 32, 1, (19.59, 51.70, 17.49)),
        (CLAY, 6, 0, 2.5, 18, 25, 1, (20.49, 48.32, 11.01)),
        (CLAY, 12, 0, 1.8, 19, 80, 1, (14.05, 45.84, 20.48)),
        (CLAY, 12, 0, 1.8, 19, 80, 100, (26.82, 74.48, 20.54)),
    ],
)
def test_worked_values(function, H, N, length, gamma, strength, cycles, expected):
    for sign in (1, -1):
        found = function(sign * H, 0, N, 1.5, length, 2169, 0.14, gamma, strength, RESULTS, cycles).ravel()
        assert (found * (sign, sign, 1)).tolist() == approx(expected, rel=3e-3)


def test_sand_coefficients():
    assert py_curves.sand_coefficients(np.array(30.0)) == approx((1.912, 2.667, 28.75), rel=3e-4)


def test_cyclic_soft_clay_softens_near_the_surface():
    # z = 0.35 m: p_u = (75 + 6.3) 0.14 + 4.375 = 15.757 kN/m; z_r = 0.84/(0.1008 + 0.5) = 1.398 m; y50 = 7 mm.
    ((_, curve),) = py_curves.along(Ground([Layer(3, 18, c_u=25)]), np.array([0.35]), 0.14, py_curves.Choices(10))
    shares = curve(0.007 * np.array([[1], [3], [9], [15], [30]]))[0].ravel() / 15.757
    assert shares == approx([0.5, 0.72, (0.72 + 0.1802) / 2, 0.1802, 0.1802], rel=1e-3)


@pytest.mark.parametrize("length", [1.0, 3.0, 12.0, 35.0])
def test_a_small_load_meets_linear_springs(length):
    found = Pile(Ground([Layer(40, 18, 32)]), 0.14, length, 2169).respond(1e-3, 0, 0, 2)
    beam = winkler.in_sand(length, 2169, 15400)
    for key in ("deflection", "rotation", "moment", "shear"):
        assert found[key] == approx(beam.summary(1e-3, 2e-3, key), rel=3e-3)
    assert found["head"] == approx(beam.head_deflection(1e-3, 2e-3, 2), rel=1e-3)


def test_the_ground_fails_in_words():
    assert "the ground fails under H = 12.5 kN" in SAND.evaluate(12.5, 0, 0, 1.5, 2, 2169, 0.14, 18, 32, "head").reason
    for buckling in (700, 2500, 1e5):
        assert SAND.evaluate(0.01, 0, buckling, 1.5, 2, 2169, 0.14, 18, 32, "head").code == "#NUM!"
    found = LAYERS([[8], [13], [0]], [[12], [19.5], [0]], 0, 1.5, 0.14, 2, 2169, [["A", 6, 18, 32]], "moment")
    assert found.ravel().tolist() == [approx(16.17, rel=3e-3), "the ground fails", 0]
    assert AT(0.5, 13, 19.5, 0, 1.5, 0.14, 2, 2169, [["A", 6, 18, 32]], "shear") == "the ground fails"


@pytest.mark.parametrize("cycles", [1, 100])
@pytest.mark.parametrize("N", [-20, 0, 40])
def test_more_load_moves_the_pile_further_until_the_ground_fails(cycles, N):
    pile = Pile(MIXED, 0.14, 2.2, 2169, py_curves.Choices(cycles))
    deflections = pile.respond(np.linspace(0.1, 40, 120), 0, N, 1.5)["deflection"]
    standing = np.isfinite(deflections).sum()
    assert 20 < standing < 120
    assert (np.diff(deflections[:standing]) > 0).all()


def test_the_pile_is_in_equilibrium_with_p_delta():
    pile = Pile(replace(MIXED, ignored=0.3), 0.14, 2.2, 2169)
    found = pile.respond(7, 2, 40, 1.5)
    moments, shears = (pile.along([0, 0.3, 2.19], 7, 2, 40, 1.5, key) for key in ("moment", "shear"))
    assert moments[0] == approx(2 + 7 * 1.5 + 40 * (found["head"] - found["deflection"]) / 1000)
    assert shears[:2] == approx([7, 7])
    assert moments[2] == approx(0, abs=0.01)


def test_ignored_topsoil_is_a_taller_post():
    # In clay that is past its shallow wedge everywhere, the curves do not change with depth.
    soil = Ground([Layer(9, 20, c_u=40)])
    found = Pile(replace(soil, ignored=2), 0.14, 4, 2169).respond(3, 0, 20, 0.5)
    deeper = Pile(replace(soil, ignored=2.5), 0.14, 4.5, 2169).respond(3, 0, 20, 0)
    for key in ("head", "moment"):
        assert found[key] == approx(deeper[key], rel=2e-3)


def test_the_worst_vertical_governs_even_if_it_stops_above_the_tip():
    def rows(*verticals):
        return [["A", bottom, 18, phi, *[None] * 9, name] for name, bottom, phi in verticals]

    load = (8, 12, 0, 1.5, 0.14, 2, 2169)
    soil = rows(("P1", 6, 38), ("P2", 6, 32))
    assert LAYERS(*load, soil, "deflection") == approx(16.81, rel=3e-3)
    assert AT(0, *load, soil, "deflection") == approx(16.81, rel=3e-3)
    for bottom in (6, 1.5):
        assert LAYERS(*load, rows(("P1", 6, 38), ("P2", bottom, 20)), "moment") == "the ground fails"


def test_a_layer_has_its_own_strain():
    # 100 cycles multiply y50 by 1 + 0.6 log 100 = 2.2.
    soil = [["A", 6, 19, None, None, 80, *[None] * 6, 0.007 * 2.2]]
    assert LAYERS(12, 18, 0, 1.5, 0.14, 1.8, 2169, soil, "deflection") == approx(26.82, rel=3e-3)


def test_a_multiplier_scales_the_whole_problem():
    soil = [["A", 6, 18, 32]]
    doubled = LAYERS(16, 24, 0, 1.5, 0.14, 2, 2 * 2169, soil, "deflection", None, None, 1, 2)
    assert doubled == approx(16.81, rel=3e-3)
