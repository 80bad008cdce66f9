"""Piles entered into the workbook give the plant's utilisations, and its refusals."""

import numpy as np
import pytest

from tests.plant.sites import LAYERED, LAYERS, SOILS, random_cases, sizer_for, workbook
from xlcalc.plant import search
from xlcalc.plant.design import CHECKS, OVERRIDES
from xlcalc.plant.sizing import Cases
from xlcalc.templates.reading import outcome

SECTIONS = ["IPE140", "IPE240", "HEA120-HEA180", "HEB200", "HEB340"]
EARTHQUAKE = {"ag_slv": 0.6, "f0_slv": 2.5, "tc_star_slv": 0.3, "dead_load": 1.2, "altitude": 1100, "v_r": 8}
PER_PILE_OVERRIDES = {
    **{"ce_stowed": 1.5, "ce_working": 2.4, "shelter": 0.7, "n_compression": 30, "n_tension": -6},
    **{"shaft_perimeter": 0.9, "base_area": 0.02, "n_q": 70, "yield_moment": 60},
    **{"buckling_length_y": 7, "buckling_length_z": 5, "buckling_length_lt": 4},
}
SITES = {
    "true areas, corroded": {"areas": "true", "corrosion": "polluted soil", "design_life": 40, "water_depth": 2.7},
    "hansen, fixed head, dry": {"nq_method": "hansen", "head": "fixed", "water_depth": None, "working_gust": 30},
    "berezantsev, flat stow": {"nq_method": "berezantsev", "stow_tilt": 0, "embedment": 2.5, "water_depth": 0},
    "meyerhof, lumped springs": {"nq_method": "meyerhof", "spring_spacing": 0.25, "grade": "S355", "row_spacing": 45},
    "earthquake": {**EARTHQUAKE, "working_gust": 5, "snow_stowed": 0.3, "grade": "S235", "behaviour_factor": 1.5},
    "low tilts on the coast": {
        **{"province": "Trieste", "sardinia_side": None, "coast_km": 1, "altitude": 20, "c_t": 1.1, "c_d": 1.2},
        **{"panel_width": 2.3, "stow_tilt": 35, "working_tilt": 25, "blockage": 0.4, "verticals": 2},
        **{"beta_y": 2.2, "beta_z": 0.7, "beta_lt": 1, "c_1": 1.4, "c_my": 0.6, "c_mlt": 0.5},
        **{"gamma_m0": 1.1, "gamma_m1": 1.2, "deflection_ratio": 120, "return_period": 100},
    },
    "overrides of each pile": PER_PILE_OVERRIDES,
    "overrides of the site": {
        **{"wind_zone": 7, "exposure_category": "I", "working_velocity": 16, "q_sk": 2, "mu_working": 0.4},
        **{"cf_stowed_down": 0.5, "cf_stowed_up": -0.6, "cf_working_down": 1.6, "cf_working_up": -2},
        **{"gamma_g2": 1.3, "gamma_g2_min": 1, "gamma_q": 1.4, "thickness_loss": 1.1},
        **{"gamma_compression": 1.3, "gamma_tension": 1.4, "gamma_lateral": 1.6},
    },
}


def entered(settings, sizer, cases, pile, number, language="en"):
    section, embedment = sizer.candidates.describe(number)
    own = {
        "position": "exterior" if cases.exterior[pile] else "interior",
        "post_spacing": cases.spacing[pile],
        "axis_height": cases.height[pile],
        "soil": SOILS[cases.soil[pile]],
    }
    return workbook(settings | own | {"section": section.name, "embedment": embedment}, language)


def plant_utilisations(sizer, cases, pile, number):
    section, step = sizer.candidates.split(number)
    ((soil, _, actions),) = sizer.groups(cases.take(np.array([pile])))
    return search.verify(sizer.post(soil, section), actions, np.array([0]), np.array([step]))[0][:, 0]


@pytest.mark.parametrize("site", SITES)
def test_sized_piles_have_the_workbooks_utilisations(site):
    seed, settings = list(SITES).index(site), LAYERED | SITES[site]
    language = ("en", "it")[seed % 2]
    sizer = sizer_for(workbook(settings, language), SECTIONS, 1, 7)
    cases = random_cases(seed, 3, heights=(2.2, 6) if seed % 2 else (2.1, 3), spacings=(1.5, 4))
    cases.exterior[:] = [seed % 2, 1 - seed % 2, seed % 3]
    choice = sizer.lightest(cases)
    assert (choice.candidate != search.NONE).all()
    for pile, number in enumerate(choice.candidate):
        book = entered(settings, sizer, cases, pile, number, language)
        found = outcome(book)
        expected = {check.id: check.utilisation for check in found.checks}
        assert found.passed
        assert dict(zip(CHECKS, plant_utilisations(sizer, cases, pile, number), strict=True)) == pytest.approx(
            expected, abs=1e-9, rel=0
        )
        assert choice.utilisation[pile] == pytest.approx(max(expected.values()), abs=1e-9, rel=0)
        assert expected[CHECKS[choice.governing[pile]]] == pytest.approx(max(expected.values()))
        if site == "earthquake":
            assert book.value("lateral_governing").startswith("Earthquake")


def test_the_sites_try_every_override_of_a_pile():
    assert set(PER_PILE_OVERRIDES) == set(OVERRIDES)


_NO_SPRINGS = [["sand", 3, *LAYERS[0][2:]], [None, 8, 20, 38, 0, None, 0.75, 0.364]]
_NO_FRICTION = [_NO_SPRINGS[0], [None, 8, 20, 38, 0, None, None, None, None, 7500]]
_HEAVY = {"dead_load": 5, "panel_width": 4.8}
# What changes, the section, the spacing and embedment that the workbook accepts, and those that it refuses.
LIMITS = {
    "below the profile": ({}, "HEA160", (3, 8.0), (3, 8.1)),
    "berezantsev's chart": ({"nq_method": "berezantsev", "embedment": 2}, "HEA160", (3, 3.2), (3, 3.3)),
    "no springs": ({"soil_layers": _NO_SPRINGS, "embedment": 2}, "HEA160", (3, 3.0), (3, 3.1)),
    "no friction": ({"soil_layers": _NO_FRICTION, "embedment": 2, "post_spacing": 1}, "HEA160", (1, 2.0), (1, 2.1)),
    "too few springs": ({"spring_spacing": 0.5}, "HEA160", (3, 2.0), (3, 1.9)),
    "a stub in clay": ({"soil_layers": [["sand", *LAYERS[-1][1:]]]}, "HEB300", (3, 0.5), (3, 0.4)),
    "squash load": (_HEAVY, "IPE80", (3, 3.0), (6, 3.0)),
    "class 4 under load": ({**_HEAVY, "grade": "S355", "thickness_loss": 0.8}, "IPE300", (2, 3.0), (25, 3.0)),
    "corroded through": ({"thickness_loss": 2}, "IPE80", None, (3, 3.0)),
    "thin web": ({"thickness_loss": 1.5}, "IPE140", None, (1, 3.0)),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_candidate_is_refused_where_the_workbook_refuses_it(limit):
    changes, section, accepted, refused = LIMITS[limit]
    settings = LAYERED | changes | {"section": "HEB200"}
    sizer = sizer_for(workbook(settings), [section], 0.3, 9)
    for spacing, embedment in filter(None, (accepted, refused)):
        cases = Cases(np.array([True]), np.array([float(spacing)]), np.array([2.5]), np.array([0]))
        number = round(10 * embedment) - 3
        found, choice = outcome(entered(settings, sizer, cases, 0, number)), sizer.verify(cases, number)
        if (spacing, embedment) == refused:
            assert found.errors and choice.candidate[0] == search.NONE
        else:
            assert not found.errors
            assert choice.utilisation[0] == pytest.approx(max(check.utilisation for check in found.checks), rel=1e-9)
