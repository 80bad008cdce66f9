"""Matrix functions."""

from typing import Any

import numpy as np

from xlcalc.book.functions.registry import builtin
from xlcalc.book.values import Rows, Value, check_size, checked, failure, finite, to_rows


def matrix(value: Value, *, square: bool = False) -> Any:
    rows = to_rows(value)  # a whole column is refused at its first empty cell
    if not all(type(checked(cell)) is float for row in rows for cell in row):
        raise failure("#VALUE!", "a matrix must hold a number in every cell")
    if square and len(rows) != len(rows[0]):
        raise failure("#VALUE!", "the matrix must be square")
    return np.array(rows)


def _rows(matrix: Any) -> Rows:
    return [[finite(number) for number in row] for row in matrix.tolist()]


@builtin("MMULT", "AA")
def _product(left: Value, right: Value) -> Rows:
    a, b = matrix(left), matrix(right)
    if a.shape[1] != len(b):
        raise failure("#VALUE!", "MMULT needs as many columns in its first matrix as rows in its second")
    check_size(len(a) * b.shape[1])
    with np.errstate(all="ignore"):
        return _rows(a @ b)


@builtin("MINVERSE", "A")
def _inverse(value: Value) -> Rows:
    try:
        return _rows(np.linalg.inv(matrix(value, square=True)))
    except np.linalg.LinAlgError:
        raise failure("#NUM!", "the matrix has no inverse") from None


@builtin("MDETERM", "A")
def _determinant(value: Value) -> float:
    with np.errstate(all="ignore"):
        return finite(float(np.linalg.det(matrix(value, square=True))))
