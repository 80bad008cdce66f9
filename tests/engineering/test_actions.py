"""Wind, snow, combinations and the torque tube, against the code's tables and hand calculations."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from xlcalc.codes.it import combinations, snow, wind_exposure, wind_velocity
from xlcalc.codes.it.provinces import SNOW_ZONES
from xlcalc.engineering.actions import panel_wind, structural_factor
from xlcalc.engineering.structures import continuous_tube


def test_every_province_has_its_snow_zone():
    assert Counter(SNOW_ZONES.values()) == {"I-A": 17, "I-M": 20, "II": 35, "III": 39}


@pytest.mark.parametrize(
    ("province", "side", "zone"),
    [("TS", None, 8), ("Udine", None, 1), ("RC", None, 4), ("Genova", None, 7), ("SS", "ovest", 6), ("FG", "west", 3)],
)
def test_wind_zone(province, side, zone):
    assert wind_velocity.zone_of_province(province, side) == zone


def test_altitude_raises_the_velocity():
    assert wind_velocity.base_velocity(3, 1000) == approx(27 * 1.37)


@pytest.mark.parametrize(
    ("zone", "coast", "altitude", "by_class"),
    [
        (3, 5, 900, "IV III II II"),
        (5, 5, 10, "IV III III II"),
        (3, 40, 900, "IV III III II"),
        (3, 41, 500, "V IV III II"),
        (3, 41, 750, "V IV IV III"),
        (3, 41, 900, "V IV IV III"),
        (1, 41, 900, "V IV IV IV"),
        (6, 5, 10, "III II II I"),
        (7, 5, 10, "IV IV III III"),
        (8, 5, 10, "IV IV III II"),
        (9, 5, 10, "I I I I"),
        (3, 1, 10, "II II II II"),
    ],
)
def test_exposure_category(zone, coast, altitude, by_class):
    assert [wind_exposure.exposure_category(zone, each, coast, altitude) for each in "ABCD"] == by_class.split()


def test_coefficients():
    assert wind_velocity.gust_ratio(3) == approx(1.43, abs=0.005)
    assert panel_wind.canopy(15, "up", 0.5) == approx((-1.15 - 1.4) / 2)
    assert panel_wind.panel([30, 31], "down") == approx([1.2, 1.8])
    assert panel_wind.shelter([7, 12, 18, 25]) == approx([0.44, 0.73, 0.94, 1])
    assert panel_wind.shelter([7, 12, 18], 0.8) == approx([0.36, 0.53, 0.86])
    assert structural_factor.admittance([0, 1]) == approx([1, 1 - (1 - np.exp(-2)) / 2])


def test_snow():
    assert snow.ground_load("I-A", [200, 728]) == approx([1.5, 2.78])
    assert snow.ground_load("I-M", 602) == approx(2.7)
    assert snow.ground_load("II", 481) == approx(1.7)
    assert snow.mean_shape_coefficient([0, 55, 90]) == approx([0.8, 0.648, 36 / 90], abs=5e-4)


@pytest.mark.parametrize(
    ("combination", "altitude", "factors"),
    [
        ("ULS1", 570, (1.3, 1.5, 1.5, 0, 0.75)),
        ("SLU2", 570, (1.0, 0.8, 0, 1.5, 0)),
        ("ULS3", 570, (1.3, 1.5, 0.9, 0, 1.5)),
        ("ULS4", 1200, (1.3, 1.5, 0, 1.5, 1.05)),
        ("CHAR2", 570, (1, 1, 0, 1, 0)),
        ("CHAR3", 570, (1, 1, 0.6, 0, 1)),
        ("FREQ1", 1200, (1, 1, 0.2, 0, 0.2)),
        ("FREQ3", 1200, (1, 1, 0, 0, 0.5)),
        ("QP", 570, (1, 1, 0, 0, 0)),
    ],
)
def test_combination_factors(combination, altitude, factors):
    assert [combinations.factor(combination, load, altitude) for load in combinations.LOAD.keys] == approx(factors)


@pytest.mark.parametrize(
    ("wind", "kind", "extreme", "expected"),
    [
        (-10, "ultimate", "min", 2 + 0.8 * 4 - 15),
        (-10, "ultimate", "max", 2.6 + 6 + 1.5 * 6),
        (10, "ultimate", "max", 2.6 + 6 + 15 + 0.75 * 6),
        (10, "ultimate", "min", 2 + 3.2),
        (-10, "characteristic", "min", -4),
        (10, "frequent", "max", 8),
        (10, "quasi-permanent", "max", 6),
    ],
)
def test_a_load_that_helps_takes_its_favourable_factor(wind, kind, extreme, expected):
    assert combinations.envelope(2, 4, wind, 6, 100, kind, extreme) == approx(expected)


@pytest.mark.parametrize(
    ("spans", "overhangs", "expected"),
    [
        ([4], (0, 0), [2, 2]),
        ([4], (2, 0), [4.5, 1.5]),
        ([8, 8], (0, 0), [3, 10, 3]),
        ([10] * 3, (0, 0), [4, 11, 11, 4]),
        ([28] * 4, (0, 0), [11, 32, 26, 32, 11]),
        ([1, 2], (0, 0), [1 / 8, 33 / 16, 13 / 16]),
    ],
)
def test_textbook_reactions(spans, overhangs, expected):
    assert continuous_tube.reactions(spans, *overhangs) == approx(expected)


@given(st.lists(st.floats(0.5, 12), min_size=1, max_size=12), st.floats(0, 3), st.floats(0, 3))
def test_the_tube_is_in_equilibrium(spans, left, right):
    reactions, length = continuous_tube.reactions(spans, left, right), sum(spans) + left + right
    assert reactions.sum() == approx(length)
    assert reactions @ np.cumsum([left, *spans]) == approx(length**2 / 2)


def test_the_resultant_passes_from_a_canopys_to_a_signboards():
    tilts = [0, 30, 37.5, 45, 60]
    assert panel_wind.eccentricity(tilts, 4, 0.125, 45) == approx([1, 1, 0.75, 0.5, 0.5])
    assert panel_wind.eccentricity(tilts, 4) == approx([1, 1, 0, 0, 0])
    assert panel_wind.reference_height(tilts, 4, 2, 45) == approx([2, 3, 2.5, 2, 2])
    assert panel_wind.reference_height(tilts, 4, 2) == approx([2, 3, 2, 2, 2])
