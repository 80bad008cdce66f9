import pytest
from pytest import approx

from xlcalc.codes.it.seismic import ground, hazard, spectrum


def test_return_periods():
    assert hazard.reference_period([25, 50], "III") == approx([37.5, 75])
    assert [round(float(hazard.return_period(50, state))) for state in hazard.LIMIT_STATE.keys] == [30, 50, 475, 975]


def test_the_island_table_is_log_log_and_holds_its_ends():
    table = hazard.island_table("Lipari")
    assert hazard.interpolate(table, [21, (475 * 975) ** 0.5, 4000], "ag") == approx(
        [0.0618, (0.22 * 0.2823) ** 0.5, 0.3746]
    )


@pytest.mark.parametrize(
    ("thicknesses", "velocities", "velocity", "category"),
    [
        ([10], [900], 900, "A"),
        ([3, 10], [200, 900], 200, "A"),
        ([10, 25], [200, 500], 30 / (0.05 + 0.04), "C"),
        ([30], [360], 360, "B"),
        ([40], [150], 150, "D"),
        ([5, 10, 5], [150, 300, 800], 15 / (5 / 150 + 10 / 300), "E"),
        ([12, 5], [400, 1000], 400, "B"),
        ([31, 5], [250, 1000], 250, "C"),
    ],
)
def test_soil_category(thicknesses, velocities, velocity, category):
    assert ground.equivalent_velocity(thicknesses, velocities) == approx(velocity)
    assert ground.soil_category(thicknesses, velocities) == category


@pytest.mark.parametrize(("thickness", "velocity", "reason"), [(20, 300, "must reach 30 m"), (30, 90, "site response")])
def test_ground_that_has_no_category(thickness, velocity, reason):
    with pytest.raises(ValueError, match=reason):
        ground.soil_category([thickness], [velocity])


def test_amplification():
    assert [ground.stratigraphic_factor(soil, 0.2, 2.5) for soil in "ABCDE"] == approx([1, 1.2, 1.4, 1.65, 1.45])
    assert [ground.stratigraphic_factor(soil, 0.6, 2.5) for soil in "BCDE"] == approx([1, 1, 0.9, 1])
    assert ground.period_factor("D", 0.25) == approx(2.5)
    assert spectrum.damping_factor([5, 35]) == approx([1, 0.55])


def test_vertical_spectrum():
    F_v = 1.35 * 2.5 * 0.5
    plateau = 0.25 * 1.2 * F_v
    expected = [plateau / 2.5, plateau, plateau * 0.3, plateau * 0.15 / 4]
    assert spectrum.vertical_elastic([0, 0.1, 0.5, 2], 0.25, 2.5, "T2") == approx(expected)


def test_design_spectrum():
    assert spectrum.design([0, 0.2, 4], 0.2, 2.5, 0.3, "A", 2) == approx([0.2, 0.25, 0.04])


@pytest.mark.parametrize(
    ("site", "exemption"),
    [
        ((0.09, None, False, None, None, False), "low acceleration"),
        ((0.1, None, True, None, None, False), "none"),
        ((0.2, 16, True, None, None, False), "deep water table"),
        ((0.2, 16, False, 30, 180, False), "none"),
        ((0.2, 2, False, None, 181, False), "dense sand"),
        ((0.2, 2, False, None, None, True), "grading"),
    ],
)
def test_liquefaction_screening(site, exemption):
    assert ground.liquefaction_exemption(*site) == exemption
