"""`xlcalc recalc` against LibreOffice with our extension and the `formulas` package, each as a whole process."""

import math
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import samples
from benchmarks.measuring import XLCALC, Bench, PeerError, Row, faster, process, unmeasured
from benchmarks.timing import fastest
from xlcalc.addins.comparison import differences
from xlcalc.addins.libreoffice import LibreOffice, find_program
from xlcalc.book import Book, blank_cache, recalculate
from xlcalc.cli.addin import WORKER
from xlcalc.core.errors import InputError
from xlcalc.ooxml.address import cell_address
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE

CELLS = 20_000
FORMULAS = ("formulas==1.3.4", "openpyxl", "platformdirs", "polib")
CAP = 90  # seconds


def run(bench: Bench) -> Iterator[Row]:
    # With no cached value and a changed input, a program that did not compute cannot give the right values.
    files = {
        "Recalculate the tracker": blank_cache(library.build("tracker", "en", CATALOGUE), {"post_spacing": 3.5}),
        f"Recalculate {CELLS:,} function cells": blank_cache(samples.function_sheet(CELLS)),
    }
    for name, data in files.items():
        source, saved = bench.scratch / "book.xlsx", bench.scratch / "saved.xlsx"
        source.write_bytes(data)
        expected = recalculate(data, CATALOGUE)
        ours = process(*XLCALC, "recalc", source, "-o", saved, "--force", repeats=5).seconds
        _require_same(expected, saved.read_bytes())
        for peer, measure in (("LibreOffice", _libreoffice), ("formulas", _formulas)):
            try:
                yield measure(bench, name, ours, source, expected)
            except (PeerError, InputError) as error:
                yield unmeasured(name, ours, peer, error)


def _libreoffice(bench: Bench, name: str, ours: float, source: Path, expected: Book) -> Row:
    if (program := find_program()) is None:
        raise PeerError("not installed")
    with LibreOffice(program, CATALOGUE, WORKER).throw_away() as office:
        office.install()
        data = source.read_bytes()
        _require_same(expected, office.recalculate(data))  # and its first start, which makes the profile, is not timed
        seconds = fastest(lambda: office.recalculate(data), 3)
        return faster(name, ours, "LibreOffice {}.{}".format(*office.version()), seconds, 3 if "tracker" in name else 1)


def _formulas(bench: Bench, name: str, ours: float, source: Path, expected: Book) -> Row:
    python, peer = bench.python_with(FORMULAS), FORMULAS[0].replace("==", " ")
    start = time.perf_counter()
    try:
        values = bench.peer(python, "with_formulas", source, cap=CAP)
    except subprocess.TimeoutExpired:
        return faster(name, ours, peer, CAP, 20, capped=True)
    seconds = time.perf_counter() - start
    numbers = {
        f"{sheet.upper()}!{cell_address(*position)}": cell
        for sheet in expected.sheets
        for position, cell in expected.cells(sheet).items()
        if isinstance(cell, float)
    }
    wrong = sum(not math.isclose(values.get(at, math.nan), cell, abs_tol=1e-9) for at, cell in numbers.items())
    return faster(name, ours, f"{peer} ({wrong} of {len(numbers)} numbers differ)" if wrong else peer, seconds, 20)


def _require_same(expected: Book, saved: bytes) -> None:
    if lines := differences(expected, saved):
        raise RuntimeError(f"{len(lines)} cells differ from xlcalc's, such as {lines[0]}")
