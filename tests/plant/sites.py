"""Workbooks and pile lists for the plant's tests."""

import csv
import io
from functools import cache

import numpy as np

from xlcalc import templates
from xlcalc.book import recalculate
from xlcalc.cli.plant import soils_of
from xlcalc.plant.candidates import Candidates, embedments_between, sections_named
from xlcalc.plant.design import read_design
from xlcalc.plant.profiles import profile
from xlcalc.plant.sizing import Cases, Sizer
from xlcalc_udfs import CATALOGUE

_ = None
LAYERS = [
    # profile, bottom, γ, φ′, c′, c_u, k, μ, α, n_h, k_h
    ["sand", 8, 20, 38, 0, _, 0.75, 0.364, _, 7500, _],
    ["crust", 2.4, 20, 40, 5, _, 1.0, 0.5, _, 15000, _],
    [_, 4.2, 18, _, _, 18, _, _, _, _, 4000],
    [_, 9, 20, 34, 0, _, 0.8, 0.4, _, 9000, _],
    ["clay", 1.8, 19, _, _, 80, _, _, 0.5, _, 30000],
    [_, 3.0, 19, 30, 10, _, 0.7, 0.35, _, 5000, _],
    [_, 7, 19, _, _, 45, _, _, _, _, 18000],
]
SOILS = ("sand", "crust", "clay")
LAYERED = {"soil_layers": LAYERS, "soil": "sand", "n_q_override": None}


@cache
def blank(language="en", template="tracker"):
    return templates.build(template, language, CATALOGUE)


def workbook(settings=None, language="en"):
    return recalculate(blank(language), CATALOGUE, settings)


def sizer_for(book, sections, shallowest, deepest):
    design, soils = read_design(book), soils_of(book)
    candidates = Candidates(sections_named(sections), embedments_between(shallowest, deepest))
    return Sizer(design, [profile(design, soils, name) for name in soils.builders], candidates)


def random_cases(seed, count, heights=(2.2, 3.8), spacings=(1.5, 7), soils=3):
    random = np.random.default_rng(seed)
    exterior = random.random(count) < 0.5
    return Cases(exterior, random.uniform(*spacings, count), random.uniform(*heights, count), np.arange(count) % soils)


def every_utilisation(sizer, cases):
    """By candidate and pile, with no search; NaN where the workbook would refuse."""
    count = len(sizer.candidates.sections) * len(sizer.candidates.embedments)
    return np.array([sizer.verify(cases, number).utilisation for number in range(count)])


def masses_if_passing(sizer, cases):
    candidates = sizer.candidates
    masses = [
        section.mass * (cases.height + depth) for section in candidates.sections for depth in candidates.embedments
    ]
    return np.where(every_utilisation(sizer, cases) <= 1, masses, np.inf)


def read_csv(path, separator=","):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"), newline=""), delimiter=separator))
