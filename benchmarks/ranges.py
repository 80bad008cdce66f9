"""A long range through a worksheet function, against a loop over `norma-ntc` and against bare NumPy."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks import samples
from benchmarks.measuring import Bench, PeerError, Row, duration, faster, unmeasured
from benchmarks.timing import fastest
from xlcalc.core.ranges import Floats
from xlcalc_udfs import CATALOGUE

VALUES = 100_000
NORMA = ("norma-ntc==0.3.0",)


def _bare(heights: object) -> Floats:
    """Category III of NTC 2018 §3.3.7, with no check of anything."""
    profile = np.log(np.maximum(np.asarray(heights, dtype=float), 5.0) / 0.1)
    return 0.2**2 * profile * (7 + profile)


def run(bench: Bench) -> Iterator[Row]:
    heights, function = samples.heights(VALUES), CATALOGUE["WIND_CE"]
    source, peer = bench.scratch / "heights.json", f"loop over {NORMA[0].replace('==', ' ')}"
    source.write_text(json.dumps(heights))
    try:
        theirs = bench.peer(bench.python_with(NORMA), "with_norma_ntc", source)
    except PeerError as error:
        theirs = error
    forms: dict[str, Any] = {"an array": np.array(heights)[:, None], "rows of cells": [[z] for z in heights]}
    for form, operand in forms.items():
        name, values = f"`WIND_CE` on {VALUES:,} values, as {form}", function(operand, "III")
        np.testing.assert_allclose(values, _bare(operand), rtol=1e-12)
        ours = fastest(partial(function.evaluate, operand, "III"), 50)
        bare = fastest(partial(_bare, operand), 50)
        if form == "an array" and isinstance(theirs, PeerError):
            yield unmeasured(name, ours, peer, theirs)
        elif form == "an array":
            np.testing.assert_allclose(values.ravel(), theirs["values"], rtol=1e-12)
            yield faster(name, ours, peer, theirs["seconds"], 10)
        ratio = f"{ours / bare:.1f} × the time"
        yield Row(name, duration(ours), f"bare NumPy: {duration(bare)}", ratio, "at most 3 ×", ours <= 3 * bare)
