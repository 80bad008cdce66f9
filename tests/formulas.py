"""Evaluate worksheet formulas as a user's own workbook would."""

import io

import xlsxwriter

from xlcalc.book import recalculate
from xlcalc_udfs import CATALOGUE


def evaluate(*formulas, catalogue=CATALOGUE):
    """The value of each formula, each in a column of its own so that an array has room."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Sheet")
        for column, formula in enumerate(formulas):
            sheet.write_formula(0, column, formula)
    cells = recalculate(stream.getvalue(), catalogue).cells("Sheet")
    return [cells[1, column] for column in range(1, len(formulas) + 1)]
