"""Workbooks to report on, each built once."""

import io
import warnings
from functools import cache

import openpyxl

from xlcalc import templates
from xlcalc.book import recalculate
from xlcalc.templates.writer import write_workbook
from xlcalc_udfs import CATALOGUE


@cache
def blank(name, language):
    return write_workbook(templates.template(name), language)


def book(name, language="en", **settings):
    return recalculate(blank(name, language), CATALOGUE, settings, label=f"{name}.xlsx")


@cache
def example(name, language="en"):
    return book(name, language)


def retyped(name, language="en", **contents):
    """The example with something typed over the first cell of each defined name."""
    with warnings.catch_warnings(action="ignore"):  # openpyxl drops the data bars
        workbook = openpyxl.load_workbook(io.BytesIO(blank(name, language)))
    for target, content in contents.items():
        sheet, cells = next(workbook.defined_names[target].destinations)
        workbook[sheet][cells.split(":")[0].replace("$", "")] = content
    stream = io.BytesIO()
    workbook.save(stream)
    return recalculate(stream.getvalue(), CATALOGUE, label=f"{name}.xlsx")
