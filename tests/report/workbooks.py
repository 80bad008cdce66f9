"""Workbooks to report on, each built once."""

import re
from functools import cache

from tests.book.workbooks import packed, parts
from tests.templates.books import book
from xlcalc.book import recalculate
from xlcalc.ooxml.address import cell_address
from xlcalc.report import compose
from xlcalc.workbook import library
from xlcalc_udfs import CATALOGUE


@cache
def one_portrait():
    return library.calculated("tracker", "it", CATALOGUE, example="1p")


def document(name, language="en"):
    return _document(name, "it" if name == "1p" else language)


@cache
def _document(name, language):
    return compose(one_portrait() if name == "1p" else book(name, language))


def retyped(name, **contents):
    """The example with a number or a formula typed over the first cell of each defined name."""
    source = book(name)
    files = parts(source.data)
    for target, content in contents.items():
        area = source.names[target]
        part = f"xl/worksheets/sheet{source.sheets.index(area.sheet) + 1}.xml"
        cell = cell_address(area.first_row, area.first_column)
        typed = f"<f>{content[1:]}</f>" if isinstance(content, str) else f"<v>{content}</v>"
        text = re.sub(rf'<c r="{cell}"[^>]*?(/>|>.*?</c>)', f'<c r="{cell}">{typed}</c>', files[part].decode(), count=1)
        files[part] = text.encode()
    return recalculate(packed(files), CATALOGUE, label=f"{name}.xlsx")
