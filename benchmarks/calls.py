"""How many times a full recalculation calls our functions. In Excel each call crosses to another process."""

from collections.abc import Iterator

from benchmarks.measuring import Bench, Row
from xlcalc.book import recalculate
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE


def run(bench: Bench) -> Iterator[Row]:
    for name in library.NAMES:
        for example in library.template(name).examples or [""]:
            calls = recalculate(library.calculated(name, "en", CATALOGUE, example=example).data, CATALOGUE).calls
            label = f"Function calls in `{name}`{f', example `{example}`' if example else ''}"
            yield Row(label, str(calls), "", "", "under 500", calls < 500)
