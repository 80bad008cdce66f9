"""The search and the gathering, against trying everything."""

from itertools import combinations

import numpy as np
import pytest

from tests.plant.sites import LAYERED, masses_if_passing, random_cases, sizer_for, workbook
from xlcalc.piles import broms, winkler
from xlcalc.plant import gathering, sizing
from xlcalc.plant.gathering import Gatherer
from xlcalc.plant.search import NONE
from xlcalc.plant.selection import cheapest_columns
from xlcalc.soil import Ground, Layer

SECTIONS = ["IPE200", "IPE270", "HEA140", "HEA160", "HEB140", "HEA200"]
SITES = {
    "nominal areas": {},
    "stiff, fixed and corroded": {"head": "fixed", "deflection_ratio": 90, "corrosion": "loose fill", "beta_lt": 1},
    "lumped springs, strong wind": {"spring_spacing": 0.3, "working_gust": 26, "nq_method": "hansen", "c_mlt": 0.4},
}


@pytest.fixture(scope="module")
def plants():
    made = {}

    def plant(site):
        if site not in made:
            sizer = sizer_for(workbook(LAYERED | SITES[site]), SECTIONS, 1.8, 4.4)
            cases = random_cases(list(SITES).index(site), 240, spacings=(0.8, 5.5))
            made[site] = sizer, cases, masses_if_passing(sizer, cases)
        return made[site]

    return plant


@pytest.mark.parametrize("site", SITES)
def test_each_pile_gets_the_lightest_of_all_that_pass(plants, site, monkeypatch):
    sizer, cases, masses = plants(site)
    monkeypatch.setattr(sizing, "_GROUP_PILES", 50)
    done = []
    choice = sizer.lightest(cases, done.append)
    expected = np.where(np.isfinite(masses).any(axis=0), masses.argmin(axis=0), NONE)
    assert choice.candidate.tolist() == expected.tolist()
    assert len(set(expected)) > 20 and sum(done) == len(cases)


def test_those_plants_hold_the_traps(plants):
    _, cases, masses = plants("nominal areas")
    passes = np.isfinite(masses).reshape(len(SECTIONS), -1, len(cases))
    assert (passes[:, :-1] & ~passes[:, 1:]).any(), "a deeper pile fails"
    sizeable = passes.any(axis=(0, 1))
    first_section, best_section = passes.any(axis=1).argmax(axis=0), masses.argmin(axis=0) // passes.shape[1]
    assert (first_section != best_section)[sizeable].any(), "a heavier section makes a lighter post"
    assert np.isinf(plants("lumped springs, strong wind")[2]).all(axis=0).any(), "nothing passes"


def gathered(plant, count, piles):
    sizer, cases, masses = plant
    sizeable = np.flatnonzero(np.isfinite(masses).any(axis=0))[:piles]
    cases, masses = cases.take(sizeable), masses[:, sizeable]
    counts = 1 + np.arange(len(cases)) % 4
    choice = Gatherer(sizer, cases, counts, sizer.lightest(cases)).into(count)
    got = np.where(choice.candidate == NONE, np.inf, masses[choice.candidate, np.arange(len(cases))])
    assert np.isfinite(got[choice.candidate != NONE]).all(), "a pile has a type that it fails"
    assert len(set(choice.candidate) - {NONE}) <= count
    return got, counts, masses


def score(masses, counts):
    """The piles left out, then the steel."""
    served = np.isfinite(masses)
    return (~served * counts).sum(axis=-1), (np.where(served, masses, 0) * counts).sum(axis=-1)


def best_score(masses, counts, count):
    useful = masses[np.isfinite(masses).any(axis=1)]
    choices = np.array(list(combinations(range(len(useful)), count)))
    return min(zip(*score(useful[choices].min(axis=1), counts), strict=True))


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize(("count", "piles"), [(1, 240), (2, 120), (3, 12)])
def test_types_take_as_little_steel_as_exhaustive_search_finds(plants, site, count, piles):
    got, counts, masses = gathered(plants(site), count, piles)
    assert score(got, counts) == pytest.approx(best_score(masses, counts, count), rel=1e-12)


def test_types_chosen_on_a_sample_serve_the_whole_plant(plants, monkeypatch):
    monkeypatch.setattr(gathering, "SAMPLE", 40)
    monkeypatch.setattr(gathering, "_HARDEST", 1)
    got, counts, masses = gathered(plants("nominal areas"), 2, 240)
    (left_out, steel), (least_left_out, least_steel) = score(got, counts), best_score(masses, counts, 2)
    assert left_out == least_left_out == 0
    assert steel <= 1.03 * least_steel


@pytest.mark.parametrize("seed", range(10))
def test_columns_are_the_cheapest_of_a_random_table(seed):
    random = np.random.default_rng(seed)
    costs = np.where(random.random((25, 16)) < 0.45, np.inf, random.uniform(1, 9, (25, 16)))
    weights = random.integers(1, 6, 25).astype(float)
    got = costs[:, cheapest_columns(costs, weights, 4)].min(axis=1)
    assert score(got, weights) == pytest.approx(best_score(costs.T, weights, 4))


@pytest.mark.parametrize("seed", range(6))
def test_many_loads_at_once_give_the_largest_response_of_each(seed):
    beam, random = winkler.in_ground(random_ground(seed), 0.14, 1 + seed, 800), np.random.default_rng(seed)
    H = random.uniform(0, 9, 600) * (np.arange(600) > 0)
    M = H * random.uniform(seed / 2, 3 + 5 * seed, 600)
    for result in winkler.RESULT.keys:
        expected = np.abs(beam.along(beam.depths[:, None], H, M, result)).max(axis=0)
        assert beam.largest(H, M, result) == pytest.approx(expected, rel=1e-12)


def random_ground(seed):
    random = np.random.default_rng(seed)
    layers = [
        Layer(bottom, 19, c_u=random.uniform(5, 300), k_h=10 ** random.uniform(2.5, 6))
        if random.random() < 0.5
        else Layer(bottom, 19, phi=random.uniform(20, 45), n_h=10 ** random.uniform(2, 5))
        for bottom in (*np.sort(random.uniform(0.2, 5, 3)), 8)
    ]
    return Ground(layers, random.uniform(0, 4))


@pytest.mark.parametrize("seed", range(12))
def test_the_floors_that_the_search_relies_on(seed):
    ground, lengths, heights = random_ground(seed), np.arange(3, 81) / 10, np.array([0.2, 1, 3, 15])
    for head in ("free", "fixed"):
        limit = broms.in_ground(ground, 0.14, lengths[:, None], 1, [0, 0.5, 3, 30], 40, head).factor
        assert (limit[1:] >= limit[:-1] * (1 - 1e-10)).all()
    beams = [winkler.in_ground(ground, 0.14, length, 800) for length in lengths[::-4]]
    assert all((beam.fixity_depth(heights) >= beams[0].least_fixity_depth(heights)).all() for beam in beams)
