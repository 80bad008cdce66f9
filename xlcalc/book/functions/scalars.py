"""Functions of single values: arithmetic, rounding and tests."""

import decimal
import math
from collections.abc import Callable
from functools import partial

from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.operators import divide, power
from xlcalc.book.values import (
    checked,
    compare,
    failure,
    finite,
    first_cell,
    not_logical,
    to_logical,
    to_number,
    to_text,
    unsure,
)
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _

_EXACT = decimal.Context(prec=700)


def real(name: str, function: Callable[..., float], *cells: Cell) -> float:
    numbers = [to_number(not_logical(cell) if name in ("MROUND", "QUOTIENT", "SQRTPI") else cell) for cell in cells]
    try:
        return finite(float(function(*numbers)))
    except ZeroDivisionError:
        raise failure("#DIV/0!", "{name} divides by zero", name=name) from None
    except (ValueError, OverflowError):
        raise failure(
            "#NUM!", "{name} of {names} has no finite value", name=name, names=", ".join(map(to_text, numbers))
        ) from None


def _shown(number: float) -> decimal.Decimal:
    # Rounding acts on the 15 digits that a cell shows: 2.675 is stored just below itself, yet rounds up.
    return decimal.Decimal(f"{number:.15g}")


def rounded(number: decimal.Decimal, decimals: int) -> decimal.Decimal:
    return number.quantize(decimal.Decimal(1).scaleb(-decimals), decimal.ROUND_HALF_UP, _EXACT)


def _round(mode: str, number: float, digits: float = 0) -> float:
    step = decimal.Decimal(1).scaleb(-max(-310, min(int(digits), 330)))
    return float(_shown(number).quantize(step, mode, _EXACT))


def _multiple(mode: str, number: float, step: float) -> float:
    if number == 0 or (step == 0 and mode != decimal.ROUND_FLOOR):
        return 0.0
    if step < 0 < number or (mode == decimal.ROUND_HALF_UP and number < 0 < step):
        raise ValueError
    return float(_shown(number / step).to_integral_value(mode) * _shown(step))


def _math_multiple(up: bool, number: float, step: float = 1, mirrored: float = 0) -> float:
    mode = decimal.ROUND_CEILING if up != bool(number < 0 and mirrored) else decimal.ROUND_FLOOR
    return _multiple(mode, number, abs(step)) if step else 0.0


def _angle(x: float, y: float) -> float:
    if x == y == 0:
        raise ZeroDivisionError
    return math.atan2(y, x)


def _away(parity: int, number: float) -> float:
    """The next even or odd whole number, away from zero."""
    return (2 * math.ceil((abs(number) - parity) / 2) + parity) * (-1 if number < 0 else 1)


def _combinations(n: int, k: int) -> int:
    if k > n or min(k, n - k) > 1100:  # past this the result is too large for a cell
        raise ValueError
    return math.comb(n, k)


def _annuity(rate: float, periods: float, in_advance: float) -> tuple[float, float]:
    """What 1 now, and 1 each period, grow to."""
    growth = math.pow(1 + rate, periods)
    return growth, (1 + rate * bool(in_advance)) * (growth - 1) / rate if rate else periods


def _future(rate: float, periods: float, payment: float, present: float = 0, in_advance: float = 0) -> float:
    once, each = _annuity(rate, periods, in_advance)
    return -present * once - payment * each


def _present(rate: float, periods: float, payment: float, future: float = 0, in_advance: float = 0) -> float:
    once, each = _annuity(rate, periods, in_advance)
    return -(future + payment * each) / once


def _payment(rate: float, periods: float, present: float, future: float = 0, in_advance: float = 0) -> float:
    once, each = _annuity(rate, periods, in_advance)
    return -(future + present * once) / each


_REAL: dict[str, tuple[str, Callable[..., float]]] = {
    **{
        name.upper(): ("V", getattr(math, name))
        for name in "sqrt exp log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh radians degrees".split()  # noqa: SIM905
    },
    "ABS": ("V", abs),
    "COT": ("V", lambda x: 1 / math.tan(x)),
    "SQRTPI": ("V", lambda x: math.sqrt(x * math.pi)),
    "GAMMALN": ("V", lambda x: math.lgamma(max(x, 0))),
    "FACT": ("V", lambda x: math.factorial(min(math.floor(x), 171))),
    "COMBIN": ("VV", lambda n, k: _combinations(math.floor(n), math.floor(k))),
    "QUOTIENT": ("VV", lambda x, y: math.trunc(x / y)),
    "EVEN": ("V", partial(_away, 0)),
    "ODD": ("V", partial(_away, 1)),
    "FV": ("VVVvv", _future),
    "PV": ("VVVvv", _present),
    "PMT": ("VVVvv", _payment),
    "SIGN": ("V", lambda x: (x > 0) - (x < 0)),
    "LN": ("V", math.log),
    "LOG": ("Vv", lambda x, base=10: math.log10(x) / math.log10(base)),
    "ATAN2": ("VV", _angle),
    "PI": ("", lambda: math.pi),
    "MOD": ("VV", lambda x, y: x % y),
    "INT": ("V", lambda x: _round(decimal.ROUND_FLOOR, x)),
    "TRUNC": ("Vv", partial(_round, decimal.ROUND_DOWN)),
    "ROUND": ("VV", partial(_round, decimal.ROUND_HALF_UP)),
    "ROUNDUP": ("VV", partial(_round, decimal.ROUND_UP)),
    "ROUNDDOWN": ("VV", partial(_round, decimal.ROUND_DOWN)),
    "CEILING": ("VV", partial(_multiple, decimal.ROUND_CEILING)),
    "FLOOR": ("VV", partial(_multiple, decimal.ROUND_FLOOR)),
    "CEILING.MATH": ("Vvv", partial(_math_multiple, True)),
    "FLOOR.MATH": ("Vvv", partial(_math_multiple, False)),
    "MROUND": ("VV", partial(_multiple, decimal.ROUND_HALF_UP)),
}
for _name, (_parameters, _function) in _REAL.items():
    define(_name, _parameters, partial(real, _name, _function))

define("-", "V", lambda cell: -to_number(cell))
define("+", "V", lambda cell: cell)
define("%", "V", lambda cell: divide(cell, 100.0))
define("POWER", "VV", power)

define("TRUE", "", lambda: True)
define("FALSE", "", lambda: False)
define("NOT", "V", lambda cell: not to_logical(cell))
define("NA", "", lambda: CellError("#N/A", _("the formula asks for it with NA()")))
define("ISEVEN", "V", lambda cell: int(to_number(not_logical(cell))) % 2 == 0)
define("ISODD", "V", lambda cell: int(to_number(not_logical(cell))) % 2 == 1)
define("ISBLANK", "V", lambda cell: cell is None)
define("ISNUMBER", "V", lambda cell: isinstance(cell, float))
define("ISTEXT", "V", lambda cell: isinstance(cell, str))
define("ISNONTEXT", "V", lambda cell: not isinstance(cell, str))
define("ISLOGICAL", "V", lambda cell: isinstance(cell, bool))
define("ISERROR", "V", lambda cell: isinstance(cell, CellError))
define("ISERR", "V", lambda cell: isinstance(cell, CellError) and cell.code != "#N/A")
define("ISNA", "V", lambda cell: isinstance(cell, CellError) and cell.code == "#N/A")
define("N", "R", lambda value: 0.0 if isinstance(cell := first_cell(value), str) else to_number(cell))
define("T", "R", lambda value: cell if isinstance(cell := checked(first_cell(value)), str) else "")


@builtin("IFS", "VV*v")
def _ifs(*cells: Cell) -> Cell:
    for condition, result in zip(cells[::2], cells[1::2], strict=False):
        if to_logical(condition):
            return result
    raise failure("#N/A", "no condition of IFS holds")


@builtin("SWITCH", "VVV*v")
def _switch(wanted: Cell, *cells: Cell) -> Cell:
    for case, result in zip(cells[::2], cells[1::2], strict=False):
        if compare(wanted, case) == 0:
            if type(wanted) is not type(case):
                raise unsure("SWITCH")  # on whether an empty cell equals 0, "" or FALSE
            return result
    if len(cells) % 2:
        return cells[-1]
    raise failure("#N/A", "SWITCH has no case for {text!r}", text=to_text(wanted))
