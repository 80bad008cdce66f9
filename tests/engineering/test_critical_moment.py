"""The critical moment, against closed forms and against the whole eigenproblem on finite elements."""

import math

import numpy as np
import pytest
from pytest import approx

from xlcalc.engineering.foundations import critical_moment, winkler
from xlcalc.engineering.foundations.critical_moment_ground import Member
from xlcalc.engineering.ground.soil import Ground, Layer
from xlcalc.engineering.steel.sections import section
from xlcalc_udfs import CATALOGUE

PILE_MCR, CLAMPED = CATALOGUE["PILE_MCR"], CATALOGUE["STEEL_MCR_CLAMPED"]
SAND = Ground((Layer(9, 19, 32, n_h=7500),))
CLAY = Ground((Layer(9, 19, c_u=60, k_h=20000),))
CRUST = Ground((Layer(0.7, 19, c_u=150, k_h=90000), Layer(1.6, 17, 25, n_h=1000), Layer(9, 20, 38, n_h=20000)))


def whole_problem(name, axis, ground, length, height, H, M, held):
    """M_cr from v and φ on cubic elements from the tip to the head, with nothing reduced or interpolated."""
    s = section(name)
    bent, other, loaded, side = (s.Iy, s.Iz, s.width, s.depth) if axis == "y" else (s.Iz, s.Iy, s.depth, s.width)
    j, blade = (s.y_j / 1e3 if axis == "z" else 0), max(s.h, s.b) / 1e3
    beam = winkler.in_ground(ground, loaded / 1e3, length, 210e-6 * bent)
    depths = np.union1d(np.linspace(0, length, 25), [each for each in ground.bottoms if each < length]).round(9)
    nodes = np.union1d(-depths, np.linspace(0, height, 13))
    n = 2 * len(nodes)
    K, coupling, wagner = np.zeros((2 * n, 2 * n)), np.zeros((2 * n, 2 * n)), np.zeros((2 * n, 2 * n))
    points, weights = np.polynomial.legendre.leggauss(4)
    t = (points + 1) / 2
    for e, size in enumerate(np.diff(nodes)):
        x, w, scale = nodes[e] + size * t, weights * size / 2, np.array([1, size, 1, size])[:, None]
        N = np.array([1 - 3 * t**2 + 2 * t**3, t - 2 * t**2 + t**3, 3 * t**2 - 2 * t**3, t**3 - t**2]) * scale
        N1 = np.array([6 * t**2 - 6 * t, 1 - 4 * t + 3 * t**2, 6 * t - 6 * t**2, 3 * t**2 - 2 * t]) * scale / size
        N2 = np.array([12 * t - 6, 6 * t - 4, 6 - 12 * t, 6 * t - 2]) * scale / size**2
        moment, k_v, k_phi = M + H * (height - x), 0, 0
        if x[0] < 0:
            moment, layer = beam.along(-x, H, M + H * height, "moment"), ground.layers[ground.index(-x[1])]
            k_v = layer.k_h * side / 1e3 if layer.k_h else -layer.n_h * x
            k_phi = (layer.k_h * blade if layer.k_h else -layer.n_h * x) * blade**2 / 12
        v, phi = slice(2 * e, 2 * e + 4), slice(n + 2 * e, n + 2 * e + 4)
        K[v, v] += 210e-6 * other * (N2 * w) @ N2.T + (N * w * k_v) @ N.T
        K[phi, phi] += 210e-12 * s.Iw * (N2 * w) @ N2.T + 210e-6 / 2.6 * s.It * (N1 * w) @ N1.T + (N * w * k_phi) @ N.T
        coupling[phi, v] += (N * w * moment) @ N2.T
        wagner[phi, phi] += 2 * j * (N1 * w * moment) @ N1.T
    free = np.delete(np.arange(2 * n), [2 * n - 2] if held else [])
    root, worst = np.linalg.inv(np.linalg.cholesky(K[np.ix_(free, free)])), 0
    for _kappa in (0, 1):
        worst = max(
            worst, *abs(np.linalg.eigvalsh(root @ (coupling + coupling.T + wagner)[np.ix_(free, free)] @ root.T))
        )
        coupling[2 * n - 2, n - 1] -= M
    return max(float(beam.largest(H, M + H * height, "moment")), abs(M)) / worst


@pytest.mark.parametrize(("warping", "expected"), [("free", (132.9, 73.93, 48.09)), ("fixed", (209.4, 102.4, 50.22))])
def test_a_clamped_post(warping, expected):
    found = CLAMPED("HEA140", 2.5, [4, 2, 0], [0, 5, 10], warping)
    assert found.ravel() == approx(expected, rel=0.003)


def test_a_held_head_and_a_hat_bent_about_z():
    assert CLAMPED("HEA140", 2.5, 1, 0, "fixed", 0, "y", "held") == approx(331.2, rel=0.003)
    assert CLAMPED("OMEGA120x80x25x3", 2.5, 1, 0, "fixed", 0.02, "z") == approx(5.154, rel=0.003)


def test_timoshenko_and_gere():
    def factor(EIw, warping_free):
        post = critical_moment.clamped(Member(7.0, EIw, 3.0), warping_free, False)
        return post.load_factor(*map(np.array, (2.0, 1.0, 0.0))) * 2**2 / math.sqrt(7 * 3)

    assert factor(0.0, True) == approx(4.013, abs=0.002)
    assert factor(4.0, False) == approx(10.7, abs=0.1)


def test_a_post_on_springs():
    assert PILE_MCR("HEA140", 3.2, 3.2, [5, 0, -5, 0], [0, 20, 0, 0], 7500).ravel() == approx(
        [58.73, 27.35, 58.73, 27.35], rel=0.005
    )
    layers = [["A", 6.5, 20, 38, 0, None, None, None, None, 7500]]
    assert CATALOGUE["PILE_MCR_LAYERS"]("HEA140", 3.2, 3.2, 5, 0, layers) == approx(58.73, rel=0.005)


@pytest.mark.parametrize(
    ("name", "axis"),
    [("HEA140", "y"), ("IPE80", "y"), ("HEB300", "y"), ("W6x9", "y"), ("SHS120x3", "y")]
    + [(name, axis) for name in ("C200x80x25x2.5", "OMEGA150x100x30x4", "U120x60x4") for axis in "yz"],
)
def test_the_interpolated_result_is_that_of_the_whole_problem(name, axis):
    random = np.random.default_rng(sum(name.encode()))
    for trial in range(8):
        ground, held = (SAND, CLAY, CRUST)[trial % 3], trial % 4 == 3
        length, height = random.uniform(1, 6), math.exp(random.uniform(-0.7, 2))
        share = random.uniform(-1, 1) if trial > 4 else random.uniform(0, 1)
        H, M = (1 - abs(share)) / height, share
        found = critical_moment.on_springs(section(name), 0, axis, ground, length, height, H, M, ("free", "held")[held])
        error = found / whole_problem(name, axis, ground, length, height, H, M, held) - 1
        assert -0.007 < error < 0.004, (trial, length, height, share)


def test_many_posts_get_what_each_gets_alone_with_no_jump_between_heights():
    heights, H, M = (
        np.array([[0.9], [2.5 - 1e-9], [2.5], [7.0]]),
        np.array([[3.0, 0, -2, 4]]),
        np.array([[1, 5, -9, -3]]),
    )
    together = PILE_MCR("W6x9", heights, 2.0, H, M, 5000)
    alone = [[PILE_MCR("W6x9", h, 2.0, *load, 5000) for load in zip(H[0], M[0], strict=True)] for (h,) in heights]
    assert together == approx(np.array(alone), rel=1e-12)
    assert together[1] == approx(together[2], rel=1e-7)
