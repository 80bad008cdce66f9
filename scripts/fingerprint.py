"""The record of each template's cells, which its workbooks carry so that a later edition can upgrade them."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlcalc.book import Book, recalculate
from xlcalc.book.reader import Workbook
from xlcalc.core.texts import LANGUAGES
from xlcalc.workbook import library
from xlcalc.workbook.declare import Chart, Input, is_plumbing
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.declare.text import plain, say
from xlcalc.workbook.upgrade.fingerprints import formula_mark, mark, row_marks
from xlcalc.workbook.write.workbook import FINGERPRINTS, write_workbook
from xlcalc_udfs import CATALOGUE


def _starts(template: Template) -> Iterator[Book]:
    """Every workbook that `xlcalc new` writes. Each lists its own inputs on the summary."""
    for language in LANGUAGES:
        for origin, values in {"": {}, **(template.examples or {"example": template.example})}.items():
            yield recalculate(write_workbook(replace(template, example=values), language, None, origin), CATALOGUE)


def record(template: Template) -> dict[str, Any]:
    marks: set[str] = set()
    for book in _starts(template):
        data, language = book.data, str(book.value("xlcalc_language"))
        groups = {group for table in template.tables for group in table.groups}
        names = [name for name in book.names if not is_plumbing(name) and name not in groups]
        computed = [name for name in names if book.formulas(name)[0][0]]
        marks |= {each for name in computed for each in row_marks(book, name).values()}
        for sheet in Workbook(data, template.name).sheets.values():
            named = {place for area in book.names.values() if area.sheet == sheet.name for place in area.positions()}
            marks |= {mark(cell) for place, cell in sheet.constants.items() if place not in named}
            marks |= {formula_mark(each.text) for place, each in sheet.formulas.items() if place not in named}
        charts = [item for item in template.items() if isinstance(item, Chart)]
        charts += [chart for table in template.tables for chart in table.charts]
        marks |= {mark(plain(say(chart.title, language, hints=True))) for chart in charts}
    fixed = {column.name for table in template.tables for column in table.columns if column.texts}
    typed = [name for name in names if name not in (*computed, *fixed) and not name.startswith("xlcalc_")]
    inputs = [each for each in template.quantities.values() if isinstance(each, Input)]
    return {
        "edition": template.edition,
        "typed": " ".join(typed),
        "computed": " ".join(computed),
        "other": " ".join(name for name in book.names if name not in (*typed, *computed)),
        "defaults": {each.name: each.default for each in inputs if each.default is not None},
        "marks": "".join(sorted(marks)),
    }


def write() -> None:
    records = json.dumps({name: record(library.template(name)) for name in library.NAMES}, indent=1, ensure_ascii=False)
    Path(str(FINGERPRINTS)).write_text(records + "\n", encoding="utf-8", newline="\n")
