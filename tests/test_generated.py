"""The files that `python -m scripts.rebuild` writes are up to date."""

import io
import re
import zipfile

import pytest

from scripts.rebuild import REFERENCE, WARNINGS, reference_page, shipped_path, warnings_page
from tests.templates.books import built
from xlcalc.addins.macro_workbook import with_wrappers
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE

STALE = "out of date: run python -m scripts.rebuild"
NUMBER = re.compile(rb"(?<=v>)-?[0-9][0-9.]*(?:[eE][+-]?[0-9]+)?(?=<)")


def parts(data):
    """Each part without its cached numbers, whose last digits depend on the processor, and those numbers."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        contents = {name: package.read(name) for name in sorted(package.namelist())}
    numbers = [float(number) for content in contents.values() for number in NUMBER.findall(content)]
    return {name: NUMBER.sub(b"", content) for name, content in contents.items()}, numbers


def test_the_references_of_functions_and_warnings():
    assert REFERENCE.read_text(encoding="utf-8") == reference_page(), STALE
    assert WARNINGS.read_text(encoding="utf-8") == warnings_page(), STALE


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("name", library.NAMES)
def test_the_shipped_workbooks(name, language):
    path, fresh = shipped_path(name, language), built(name, language)
    for suffix, data in ((".xlsx", fresh), (".xlsm", with_wrappers(fresh, CATALOGUE))):
        (shipped, cached), (wanted, computed) = parts(path.with_suffix(suffix).read_bytes()), parts(data)
        assert [part for part in wanted | shipped if shipped.get(part) != wanted.get(part)] == [], STALE
        assert cached == pytest.approx(computed, rel=1e-9, abs=1e-9), STALE
