"""Broms against Viggiani's closed forms, and the Winkler beam against Hetényi's and Matlock and Reese's."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from xlcalc.engineering.foundations import broms, winkler
from xlcalc.engineering.ground.soil import Ground, Layer

SLENDERNESS, HEIGHT, MOMENT, WIDTH = st.floats(1.6, 60), st.floats(0, 200), st.floats(0.5, 1e4), st.floats(0.08, 1)
MIXED = Ground(
    [Layer(0.7, 18, phi=30, n_h=2500), Layer(2, 19, c_u=30, k_h=15000), Layer(12, 20, phi=36, n_h=12000)], 0.4
)


@given(SLENDERNESS, HEIGHT, MOMENT, WIDTH)
def test_five_cases_in_clay(s, x, m, d):
    c_u = 25
    unit, pile = c_u * d**2, (d, s * d, x * d, c_u, m * c_u * d**3)
    free, fixed = (broms.in_clay(*pile, head).factors for head in ("free", "fixed"))
    short = -9 * (1.5 + s + 2 * x) + 9 * math.sqrt(2 * s**2 + 4 * x**2 + 4 * s * x + 6 * x + 4.5)
    long = -9 * (x + 1.5) + 9 * math.sqrt(x**2 + 3 * x + 2 * m / 9 + 2.25)
    restrained = {
        "short": 9 * (s - 1.5),
        "intermediate": -9 * (s + 1.5) + 9 * math.sqrt(2 * s**2 + 4 * m / 9 + 4.5),
        "long": -13.5 + math.sqrt(182.25 + 36 * m),
    }
    assert free["short"] / unit == approx(short, rel=1e-6)
    assert min(free.values()) / unit == approx(min(short, long), rel=1e-6)
    assert min(fixed.values()) / unit == approx(min(restrained.values()), rel=1e-6)
    assert broms.in_clay(*pile, "fixed").mechanism == min(restrained, key=restrained.get)


@given(SLENDERNESS, HEIGHT, MOMENT, WIDTH)
def test_five_cases_in_sand(s, x, m, d):
    unit = 3 * 18 * d**3  # K_p is 3 at 30°
    free, fixed = (broms.in_sand(d, s * d, x * d, 18, 30, m * unit * d, head) for head in ("free", "fixed"))
    short = s**3 / (2 * (s + x))
    long = max(np.roots([(2 / 3) ** 1.5, x, 0, -m]).real) ** 2
    restrained = {"short": 1.5 * s**2, "intermediate": s**2 / 2 + m / s, "long": (1.5**1.5 * 2 * m) ** (2 / 3)}
    assert free.factor / unit == approx(min(short, long), rel=1e-6)
    assert free.mechanism == ("short" if short < long else "long")
    assert fixed.factor / unit == approx(min(restrained.values()), rel=1e-6)
    assert fixed.mechanism == min(restrained, key=restrained.get)


def test_water_counts_only_as_far_as_the_mechanism_reaches():
    def limit(water, M_y):
        return broms.in_ground(Ground([Layer(6.5, 20, phi=38)], water), 0.14, 3.2, 1, 3.2, M_y).factor

    assert limit(1.0, 47.7) == approx(12.67, abs=0.005)  # the hinge is at 0.85 m
    assert limit(0.0, 1000) == approx(23.18 * 1.3 / 2, abs=0.01)  # γ' is half of γ
    K_p = math.tan(math.radians(64)) ** 2
    assert limit(1.0, 1000) == approx(K_p * 0.14 * (20 * 3.2**3 - 10 * 2.2**3) / 2 / 6.4)


def test_the_terms_of_the_governing_mechanism():
    sand, unit = Ground([Layer(6.5, 20, phi=38)]), math.tan(math.radians(64)) ** 2 * 20 * 0.14
    hinge = math.sqrt(12.67 / (1.5 * unit))
    long, short = (broms.in_ground(sand, 0.14, 3.2, 1, 3.2, M_y).equilibrium() for M_y in (47.7, 1000))
    assert long == approx({"hinges": 1, "depth": hinge, "moment": unit * hinge**3 / 2}, rel=1e-4)
    assert short == approx({"hinges": 0, "depth": 3.2, "moment": unit * 3.2**3 / 2})
    assert broms.in_ground(sand, 0.14, 1, 1, 0, 1000, "fixed").equilibrium() is None


def test_a_moment_alone():
    clay = Ground([Layer(9, 19, c_u=20)])
    assert broms.in_ground(clay, 0.2, 2.3, 0, 1, 1000).factor == approx(9 * 20 * 0.2 * 2**2 / 4)
    assert broms.in_ground(clay, 0.2, 2.3, 0, -1, 10).factor == approx(10)
    assert broms.in_ground(clay, 0.2, 2.3, 0, 0, 10).factor == math.inf


def test_sand_over_clay_by_hand():
    # 32.4 z kN/m to 1 m, then 36 kN/m to 3 m. At e = 1 the pivot solves 36 z² + 72 z = 297.
    ground = Ground([Layer(1, 18, phi=30), Layer(9, 19, c_u=20)])
    pivot = -1 + math.sqrt(1 + 297 / 36)
    moment = 10.8 + 18 * (pivot**2 - 1) - 18 * (9 - pivot**2)
    force = 16.2 + 36 * (pivot - 1) - 36 * (3 - pivot)
    assert force == approx(-moment)
    assert broms.in_ground(ground, 0.2, 3, 1, 1, 1000).factor == approx(force)


@given(st.floats(0.4, 8), st.floats(0.001, 3), st.floats(0, 20), st.floats(1, 200), st.sampled_from(broms.HEAD.keys))
def test_deeper_stronger_or_less_loaded_is_never_worse(length, more, M, M_y, head):
    def factor(length=length, H=1.0, M=M, M_y=M_y):
        return broms.in_ground(MIXED, 0.16, length, H, M, M_y, head).factor

    least = factor() * (1 - 1e-9)
    assert min(factor(length=length + more), factor(M_y=M_y + more), factor(H=0.5), factor(M=M / 2)) >= least


@pytest.mark.parametrize("radians", [0.2, 1, 3, 8, 40])
def test_a_finite_beam_on_constant_springs(radians):
    k, EI, d = 3000.0, 2000.0, 0.2
    beta = (k / (4 * EI)) ** 0.25
    beam = winkler.in_ground(Ground([Layer(99, 19, c_u=50, k_h=k / d)]), d, radians / beta, EI)
    sh, ch, sn, cs = math.sinh(radians), math.cosh(radians), math.sin(radians), math.cos(radians)
    below = sh**2 - sn**2
    assert beam.along(0, 1, 0, "deflection") == approx(2000 * beta / k * (sh * ch - sn * cs) / below, rel=1e-6)
    assert beam.along(0, 0, 1, "deflection") == approx(2000 * beta**2 / k * (sh**2 + sn**2) / below, rel=1e-6)
    assert beam.along(0, 0, 1, "rotation") == approx(4 * beta**3 / k * (sh * ch + sn * cs) / below, rel=1e-6)


def test_a_long_pile_in_sand():
    EI, n_h = 2000.0, 7500.0
    T = (EI / n_h) ** 0.2
    beam = winkler.in_sand(10 * T, EI, n_h)
    assert beam.summary(1, 0, "deflection") == approx(2435 * T**3 / EI, rel=0.004)
    assert beam.summary(0, 1, "rotation") == approx(1.75 * T / EI, rel=0.004)
    assert beam.summary(1, 0, "moment") == approx(0.772 * T, rel=0.002)
    assert beam.fixity_depth(4 * T) == approx(1.8 * T, rel=0.05)


def test_the_nuoro_reports_springs_every_quarter_metre():
    beam = winkler.in_ground(Ground([Layer(6.5, 20, phi=38, n_h=7500)]), 0.14, 3.2, 2169.3, spacing=0.25)
    assert beam.largest([1.46, 6.71], [24.70, 21.47], "moment") == approx([25.065, 23.69], abs=0.01)


def test_a_rigid_pile_in_sand():
    beam, L, n_h, h = winkler.in_sand(1.5, 1e11, 5000), 1.5, 5000, 3
    assert beam.summary(2, 6, "deflection") == approx(1000 * (18 * 2 / L**2 + 24 * 6 / L**3) / n_h, rel=1e-6)
    # It topples about two thirds of its length, on a spring of n_h L⁴/36.
    critical = math.pi**2 * 1e11 / (2 * (h + beam.fixity_depth(h))) ** 2
    assert critical == approx(n_h * L**4 / 36 / (h + 2 / 3 * L), rel=1e-5)


def test_in_rigid_ground_the_head_deflects_as_a_cantilevers():
    beam = winkler.in_ground(Ground([Layer(9, 19, c_u=50, k_h=1e8)]), 3, 0.3, 1.0)
    assert beam.head_deflection(1, 10, 10) == approx(1000 * 10**3 / 3, rel=0.005)


@given(st.floats(0.5, 10), st.floats(300, 1e5), st.floats(-20, 20), st.floats(-50, 50))
def test_the_springs_balance_the_load(length, EI, H, M):
    beam = winkler.in_ground(MIXED, 0.16, length, EI)
    middles, steps = (beam.depths[1:] + beam.depths[:-1]) / 2, np.diff(beam.depths)
    stiffness = np.select([middles < 0.7, middles < 2], [2500 * middles, 15000 * 0.16], 12000 * middles)
    forces = stiffness * beam.along(middles, H, M, "deflection") / 1000 * steps
    slack = 2e-3 * np.abs(forces).sum() + 1e-9
    assert forces.sum() == approx(H, abs=slack)
    assert forces @ middles == approx(-M, abs=slack * length)
    assert [beam.along(length, H, M, result) for result in ("moment", "shear")] == approx([0, 0], abs=1e-9)
