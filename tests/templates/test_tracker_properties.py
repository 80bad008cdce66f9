"""What must hold for any job: seeded designs, run through the whole tracker workbook."""

from functools import cache

import numpy as np
import pytest

from tests.templates.books import book
from xlcalc.workbook.judge import verdicts
from xlcalc.workbook.library import template

COUNT = 36
CHECKS = [check.id for check in template("tracker").checks]
DRAINED = ["A", 4.5, 19, 33, 0, None, 0.8, 0.36, None, 8000, None]
UNDRAINED = ["A", 12, 19, 25, 5, 55, 0.7, 0.36, None, None, 20000]
GROUNDS = {
    "sand over clay": [DRAINED, UNDRAINED],
    "clay over sand": [["A", 1.2, *UNDRAINED[2:]], ["A", 12, *DRAINED[2:]]],
}
each_ground = pytest.mark.parametrize("ground", GROUNDS)


def job(ground="sand over clay", **settings):
    site = {"areas": "true", "n_q": None, "soil": "A", "soil_layers": GROUNDS[ground], "water_depth": 2}
    return book("tracker", **site | {"section": "HEB240", "grade": "S355", "embedment": 3.4} | settings)


@cache
def designs():
    """Sturdy enough that every check gives a number, and clear of the code's own steps."""
    rng = np.random.default_rng(2018)
    spans = {
        "v_r": (24, 32),
        "q_sk": (0.6, 2.5),
        "working_gust": (12, 26),
        "panel_width": (2, 4.8),
        "post_spacing": (3, 8),
        "axis_height": (2.4, 3.6),
        "row_spacing": (5, 25),
        "dead_load": (0.12, 0.4),
        "weight_offset": (0, 0.12),
        "slope": (0, 5),
        "blockage": (0, 1),
        "held_length": (9, 20),
        "stow_tolerance": (0, 4),
        "working_tilt": (46, 62),
    }
    found = {name: rng.uniform(*span, COUNT) for name, span in spans.items()}
    found["stow_tilt"] = rng.choice([0, 5, 20, 36, 45], COUNT) + rng.uniform(0, 1, COUNT)
    words = {
        "role": ["plain", "drive", "locked"],
        "position": ["exterior", "interior"],
        "fails_to_stow": ["no", "no", "yes"],
    }
    return found | {name: rng.choice(options, COUNT).tolist() for name, options in words.items()}


def checked(source, columns):
    """By case and check."""
    cases = source.over(columns)
    found = np.hstack([verdicts.utilisations(cases, f"utilisation_{check}") for check in CHECKS])
    assert np.isfinite(found).all() and (found > 0).sum(axis=1).min() >= 6
    return found


def utilisations(source, *variants):
    """For each variant of the designs, each check's utilisations. They are run together, which costs far less."""
    columns = {name: np.concatenate([(designs() | each)[name] for each in variants]).tolist() for name in designs()}
    return [dict(zip(CHECKS, part.T, strict=True)) for part in np.split(checked(source, columns), len(variants))]


def scaled(ground, names, factor):
    """The designs as drawn, and by name with that input scaled."""
    before, *after = utilisations(job(ground), {}, *({name: designs()[name] * factor} for name in names))
    return before, dict(zip(names, after, strict=True))


def lowered(before, after, tolerance=1e-9):
    """The checks that fall in some design, each with the first such design and the two values."""
    fallen = {key: np.flatnonzero(after[key] < before[key] * (1 - tolerance)) for key in before}
    return {key: (where[0], before[key][where[0]], after[key][where[0]]) for key, where in fallen.items() if where.size}


@each_ground
def test_more_load_never_lowers_a_utilisation(ground):
    names = ["v_r", "working_gust", "post_spacing", "axis_height", "held_length", "slope", "weight_offset"]
    before, after = scaled(ground, names, 1.15)
    # The limit on the deflection grows with the height too.
    after["axis_height"]["deflection"] *= 1.15
    assert {name: fallen for name in names if (fallen := lowered(before, after[name]))} == {}


@each_ground
def test_nor_does_more_snow_on_level_ground(ground):
    """On a slope it can: it holds down a lifted bearing, which then pushes less along the row."""
    level = {"slope": np.zeros(COUNT)}
    assert lowered(*utilisations(job(ground), level, level | {"q_sk": designs()["q_sk"] * 1.15})) == {}


def test_widening_the_range_of_tilts_never_lowers_a_utilisation():
    widenings = [("working_tilt", 1.7), ("working_tilt", 13)]
    variants = [{name: designs()[name] + wider} for name, wider in widenings] + [{"fails_to_stow": ["yes"] * COUNT}]
    before, *after = utilisations(job(), {}, *variants)
    assert [lowered(before, each) for each in after] == [{}] * len(after)


def test_nor_does_it_from_any_tilt_by_more_than_the_sweeps_resolution():
    tilts = np.linspace(0, 47, COUNT)
    narrow, wide = utilisations(
        job(), *({"stow_tilt": 0 * tilts, "working_tilt": each} for each in (tilts, tilts + 3.3))
    )
    assert lowered(narrow, wide, 3e-3) == {}
    assert lowered(*utilisations(job(), {}, {"stow_tolerance": designs()["stow_tolerance"] + 5.5}), 3e-3) == {}


def test_no_tilt_exceeds_the_design_cases():
    cases = job().over(designs())
    n, v, m = (cases.numbers(f"design_{part}")[:, None, :, 0] for part in "nvm")
    height = designs()["axis_height"][:, None, None]
    for table in ("rest", "sweep"):
        for number, (sense, wind) in enumerate(
            (("down", 1.5), ("up", 1.5), ("down", 0.9), ("up", 1.5), ("up", 0.9)), 1
        ):
            at_n, shear, couple = (
                cases.numbers(f"{table}_{each}") for each in (f"n{number}", f"v_{sense}", f"t_{sense}")
            )
            at_v, at_m = wind * shear, wind * (shear * height + couple)
            bends = (at_v <= (1 + 1e-9) * np.abs(v)) & (at_m <= (1 + 1e-9) * np.abs(m))
            assert (bends & (at_n <= n + 1e-9)).any(axis=-1).all(), (table, number)
            assert (at_n >= n.min(axis=-1, keepdims=True) - 1e-9).all()


@each_ground
def test_a_stronger_layer_never_weakens_the_pile(ground):
    """φ′ of each layer, and c_u short of a step of AGI's α."""
    (before,) = utilisations(job(ground), {})
    clay = next(index for index, layer in enumerate(GROUNDS[ground]) if layer[5])
    for layer, place, gain in ((0, 3, 4), (1, 3, 4), (clay, 5, 18)):
        layers = [list(row) for row in GROUNDS[ground]]
        layers[layer][place] += gain
        assert lowered(*utilisations(job(ground, soil_layers=layers), {}), before) == {}, (layer, place)


def test_a_small_change_makes_a_small_change():
    names = [name for name, values in designs().items() if isinstance(values, np.ndarray)]
    before, after = scaled("clay over sand", names, 0.9999)
    assert [
        (name, key) for name in names for key in before if not np.allclose(after[name][key], before[key], 2e-3, 1e-3)
    ] == []


@each_ground
def test_no_result_jumps_along_a_whole_range(ground):
    """A jump stands out as a step far larger than both of its neighbours."""
    ranges = [("embedment", 2.2, 4.4), ("stow_tilt", 0, 29.9), ("stow_tilt", 30.1, 60), ("axis_height", 2.4, 4.5)]
    points, fixed = 20, {"embedment": 3.4, "stow_tilt": 5, "axis_height": 3.2}
    columns = {
        name: np.concatenate(
            [np.linspace(*(ends if name == swept else [value] * 2), points) for swept, *ends in ranges]
        )
        for name, value in fixed.items()
    }
    used = np.minimum(checked(job(ground), columns), 3)
    # Both directions are checked only in the cases loaded along the row, and second order adds cases to those.
    across, both = map(CHECKS.index, ("lateral", "lateral_both"))
    used[:, both] = used[:, [across, both]].max(axis=1)
    steps = np.abs(np.diff(used.reshape(len(ranges), points, -1), axis=1))
    jumps = steps[:, 1:-1] > 0.01 + 3 * np.maximum(steps[:, :-2], steps[:, 2:])
    assert [(ranges[swept][0], place, CHECKS[check]) for swept, place, check in np.argwhere(jumps)] == []
