"""The module that our own VBA wrappers call through xlwings. See xlcalc/addins/vba/bridge.bas."""

from typing import Any

import xlwings

from xlcalc.core.cells import CellError
from xlcalc_udfs.com_values import error_number, to_cells, to_operand
from xlcalc_udfs.hosting import evaluate, reason, repeats_an_error, run_command

_MARK = "\x15"


def xlcalc_call(name: str, *values: Any) -> Any:
    operands = to_operand(values)
    result = evaluate(name, operands)
    if isinstance(result, CellError):
        return _MARK.join(["", str(error_number(result)), str(int(repeats_an_error(operands))), reason(result)])
    return to_cells(result)


def xlcalc_command(*details: str) -> str:
    words, book, original, target, piles = (each or "" for each in details)
    written, said = run_command(words, book, original, target, piles)
    return f"{written:d}{_MARK}{said}"


# xlwings' usual converter would turn an error value into an empty cell.
xlwings.arg("*values", "raw")(xlcalc_call)
xlwings.arg("*details", "raw")(xlcalc_command)
