"""Load, compute and save a workbook with the `formulas` package, which is given xlcalc's functions."""

import json
import sys
from collections.abc import Callable
from typing import Any

import formulas
import numpy as np
import schedula
from formulas.functions import wrap_func
from formulas.tokens.operand import Error, XlError

from xlcalc.core.cells import CellError
from xlcalc_udfs import CATALOGUE


def _operand(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list):
        return [_operand(each) for each in value]
    return CellError(str(value)) if isinstance(value, XlError) else None if value is schedula.EMPTY else value


def _adapted(name: str) -> Callable[..., Any]:
    def call(*operands: Any) -> Any:
        result = CATALOGUE[name].evaluate(*map(_operand, operands))
        return Error.errors[result.code] if isinstance(result, CellError) else result

    adapted: Callable[..., Any] = wrap_func(call)
    return adapted


def main(path: str) -> None:
    formulas.get_functions().update({name: _adapted(name) for name in CATALOGUE})
    model = formulas.ExcelModel().loads(path).finish()
    model.calculate()
    (saved,) = model.write(dirpath="formulas-saved").values()
    cells = (cell for sheet in saved[formulas.BOOK] for row in sheet.iter_rows() for cell in row)
    numbers = (cell for cell in cells if cell.data_type == "n" and cell.value is not None)
    print(json.dumps({f"{cell.parent.title.upper()}!{cell.coordinate}": float(cell.value) for cell in numbers}))


if __name__ == "__main__":
    main(sys.argv[1])
