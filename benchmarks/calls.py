"""How many times a full recalculation calls our functions. In Excel each call crosses to another process."""

from collections.abc import Iterator

from benchmarks.measuring import Bench, Row
from xlcalc import templates
from xlcalc.book import recalculate
from xlcalc_udfs import CATALOGUE


def run(bench: Bench) -> Iterator[Row]:
    for name in templates.NAMES:
        calls = recalculate(templates.build(name, "en", CATALOGUE), CATALOGUE).calls
        yield Row(f"Function calls in `{name}`", str(calls), "", "", "under 500", calls < 500)
