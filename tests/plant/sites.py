"""Workbooks and piles for the plant's tests."""

import csv
import io
from functools import cache
from pathlib import Path

import numpy as np

from tests.templates.books import book
from xlcalc.book import recalculate_file
from xlcalc.plant.candidates import embedments_between
from xlcalc.plant.posts import Stock, completed, offered
from xlcalc.plant.ranges import sections_named
from xlcalc.templates import changing
from xlcalc.templates.verdicts import judge
from xlcalc_udfs import CATALOGUE

LISTS = Path(__file__).with_name("lists")
FORMAT_1 = Path(__file__).parents[1] / "releases" / "1.0.0" / "tracker.xlsx"

_ = None
LAYERS = [
    # profile, bottom, γ, φ′, c′, c_u, k, μ, α, n_h, k_h
    ["sand", 8, 20, 38, 0, _, 0.75, 0.364, _, 7500, _],
    ["crust", 2.9, 20, 40, 5, _, 1.0, 0.5, _, 15000, _],
    [_, 4.2, 18, _, _, 18, _, _, _, _, 4000],
    [_, 9, 20, 34, 0, _, 0.8, 0.4, _, 9000, _],
    ["clay", 1.8, 19, _, _, 80, _, _, 0.5, _, 30000],
    [_, 3.0, 19, 30, 10, _, 0.7, 0.35, _, 5000, _],
    [_, 7, 19, _, _, 45, _, _, _, _, 18000],
]
SOILS = ("sand", "crust", "clay")
LAYERED = {"soil_layers": LAYERS, "soil": "sand", "n_q_override": None}


def example():
    return book("tracker")


@cache
def outdated():
    """The workbook that 1.0.0 saved, which is quick to run."""
    return recalculate_file(FORMAT_1, CATALOGUE)


def workbook(settings=None, base=None):
    return changing.changed(base or example(), LAYERED | (settings or {}))


def random_piles(design, seed, count, sections, depths, soils=SOILS, spacings=(1.5, 6)):
    random = np.random.default_rng(seed)
    given = {
        "position": random.choice(np.array(["exterior", "interior"], dtype=object), count),
        "post_spacing": random.uniform(*spacings, count),
        "axis_height": random.uniform(2.2, 3.6, count),
        "soil": np.array(soils, dtype=object)[np.arange(count) % len(soils)],
    }
    stock = Stock(sections_named(sections, {}), embedments_between(*depths, (0, 30)))
    return offered(design, completed(design, given, count), given, stock)


def masses_if_passing(design, piles, candidates):
    """By candidate and pile, from running every one."""
    numbers = np.repeat(np.arange(len(candidates.sections) * len(candidates.embedments)), len(piles))
    each = piles.take(np.resize(np.arange(len(piles)), len(numbers)))
    sections, embedments = candidates.columns(numbers)
    holds = judge(design.book.over({**each.inputs, "section": sections, "embedment": embedments})).holds
    return np.where(holds, candidates.mass(numbers, each.height), np.inf).reshape(-1, len(piles))


def read_csv(path, separator=","):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"), newline=""), delimiter=separator))
