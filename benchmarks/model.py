"""The Python API: a sweep against recalculating each case, and changing one input against loading the file."""

from collections.abc import Iterator
from itertools import count

import numpy as np

import xlcalc
from benchmarks.measuring import Bench, Row, faster
from benchmarks.timing import fastest
from xlcalc.book import recalculate
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE

CASES = 10_000
_SAMPLED = 5


def run(bench: Bench) -> Iterator[Row]:
    path, data = bench.scratch / "tracker.xlsx", library.build("tracker", "en", CATALOGUE)
    path.write_bytes(data)
    model, random = xlcalc.load(path), np.random.default_rng(0)
    cases = {
        "post_spacing": random.uniform(2.5, 5, CASES),
        "axis_height": random.uniform(2.4, 3.4, CASES),
        "dead_load": random.uniform(0.2, 0.5, CASES),
        "embedment": random.integers(28, 37, CASES) / 10,
        "section": random.choice(["HEA140", "HEA160", "HEA180"], CASES),
    }
    found, numbers = model.sweep(cases, progress=False), count()

    def recalculate_one() -> None:
        case = next(numbers)
        alone = xlcalc.Model(recalculate(data, CATALOGUE, {name: each[case].item() for name, each in cases.items()}))
        assert alone.passed == found["passed"][case]

    swept = fastest(lambda: model.sweep(cases, progress=False), 2)
    each = fastest(recalculate_one, _SAMPLED)
    yield faster(f"`sweep` of {CASES:,} distinct trackers", swept, "recalculating each", CASES * each, 200)
    loading = fastest(lambda: xlcalc.load(path).passed, 3)
    for name, start in (("embedment", 3.0), ("axis_height", 2.8)):
        values = count(start, 0.013)  # never the same twice, so that no function's cache has the answer
        setting = fastest(lambda: model.set({name: next(values)}).passed, 10)  # noqa: B023
        yield faster(f"`set` of `{name}`, and the verdict", setting, "`load`", loading, 10)
