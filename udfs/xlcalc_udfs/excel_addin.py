"""The module that our own VBA wrappers call through xlwings. See xlcalc/addins/vba/bridge.bas."""

from typing import Any

import xlwings

from xlcalc.cells import CellError
from xlcalc_udfs.com_values import error_number, to_cells, to_operand
from xlcalc_udfs.hosting import evaluate, repeats_an_error

_REFUSAL_MARK = "\x15"


def xlcalc_call(name: str, *values: Any) -> Any:
    operands = to_operand(values)
    result = evaluate(name, operands)
    if isinstance(result, CellError):
        return _REFUSAL_MARK.join(["", str(error_number(result)), str(int(repeats_an_error(operands))), result.reason])
    return to_cells(result)


# xlwings' usual converter would turn an error value into an empty cell.
xlwings.arg("*values", "raw")(xlcalc_call)
