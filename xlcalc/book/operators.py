"""The operators of a formula, on single cells."""

import math
from collections.abc import Callable

from xlcalc.book.values import compare, failure, finite, short_enough, to_number, to_text
from xlcalc.core.cells import Cell


def divide(left: Cell, right: Cell) -> float:
    dividend, divisor = to_number(left), to_number(right)
    if divisor == 0:
        raise failure("#DIV/0!", "it divides by zero, or by an empty cell")
    return finite(dividend / divisor)


def power(left: Cell, right: Cell) -> float:
    base, exponent = to_number(left), to_number(right)
    if base == 0 and exponent <= 0:
        raise failure(
            "#DIV/0!" if exponent else "#NUM!", "0 to the power of {exponent:g} has no value", exponent=exponent
        )
    if base < 0 and exponent % 1 and math.isclose(1 / exponent % 2, 1, rel_tol=1e-14):
        return -power(-base, exponent)  # an odd root
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        raise failure(
            "#NUM!", "{base:g} to the power of {exponent:g} has no finite value", base=base, exponent=exponent
        ) from None


def _last_sum(a: float, b: float) -> float:
    total = finite(a + b)
    return 0.0 if abs(total) < abs(a) * 2**-50 else total


OPERATORS: dict[str, Callable[[Cell, Cell], Cell]] = {
    "+": lambda a, b: finite(to_number(a) + to_number(b)),
    "-": lambda a, b: finite(to_number(a) - to_number(b)),
    "*": lambda a, b: finite(to_number(a) * to_number(b)),
    "/": divide,
    "^": power,
    "&": lambda a, b: short_enough(to_text(a) + to_text(b)),
    "=": lambda a, b: compare(a, b) == 0,
    "<>": lambda a, b: compare(a, b) != 0,
    "<": lambda a, b: compare(a, b) < 0,
    ">": lambda a, b: compare(a, b) > 0,
    "<=": lambda a, b: compare(a, b) <= 0,
    ">=": lambda a, b: compare(a, b) >= 0,
}

# When a sum or a difference is a formula's last step, Excel takes what is only rounding noise as zero.
LAST_OPERATORS = OPERATORS | {
    "+": lambda a, b: _last_sum(to_number(a), to_number(b)),
    "-": lambda a, b: _last_sum(to_number(a), -to_number(b)),
}
