"""Functions of single values: arithmetic, rounding, tests and text."""

import decimal
import math
import re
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
    short_enough,
    to_logical,
    to_number,
    to_text,
    to_whole,
)
from xlcalc.cells import Cell, CellError

_EXACT = decimal.Context(prec=700)


def _real(name: str, function: Callable[..., float], *cells: Cell) -> float:
    numbers = [to_number(cell) for cell in cells]
    try:
        return finite(float(function(*numbers)))
    except ZeroDivisionError:
        raise failure("#DIV/0!", f"{name} divides by zero") from None
    except (ValueError, OverflowError):
        raise failure("#NUM!", f"{name} of {', '.join(map(to_text, numbers))} has no finite value") from None


def _shown(number: float) -> decimal.Decimal:
    # Rounding acts on the 15 digits that a cell shows: 2.675 is stored just below itself, yet rounds up.
    return decimal.Decimal(f"{number:.15g}")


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


_REAL: dict[str, tuple[str, Callable[..., float]]] = {
    **{
        name.upper(): ("V", getattr(math, name))
        for name in "sqrt exp log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh radians degrees".split()  # noqa: SIM905
    },
    "ABS": ("V", abs),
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
    define(_name, _parameters, partial(_real, _name, _function))

define("-", "V", lambda cell: -to_number(cell))
define("+", "V", lambda cell: cell)
define("%", "V", lambda cell: divide(cell, 100.0))
define("POWER", "VV", power)

define("TRUE", "", lambda: True)
define("FALSE", "", lambda: False)
define("NOT", "V", lambda cell: not to_logical(cell))
define("NA", "", lambda: CellError("#N/A", "the formula asks for it with NA()"))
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

define("VALUE", "V", lambda cell: to_number(to_text(cell) if isinstance(cell, bool) else cell))
define("CONCATENATE", "V*v", lambda *cells: short_enough("".join(map(to_text, cells))))
define("LEN", "V", lambda cell: float(len(to_text(cell))))
define("UPPER", "V", lambda cell: to_text(cell).upper())
define("LOWER", "V", lambda cell: to_text(cell).lower())
define("TRIM", "V", lambda cell: re.sub(" +", " ", to_text(cell)).strip(" "))
define("EXACT", "VV", lambda a, b: to_text(a) == to_text(b))


def _count(cell: Cell, least: int = 0) -> int:
    if (count := to_whole(cell)) < least:
        raise failure("#VALUE!", f"a count or a position of {count} must be at least {least}")
    return count


define("LEFT", "Vv", lambda text, count=1.0: to_text(text)[: _count(count)])
define("RIGHT", "Vv", lambda text, count=1.0: to_text(text)[::-1][: _count(count)][::-1])
define("MID", "VVV", lambda text, start, count: to_text(text)[_count(start, 1) - 1 :][: _count(count)])
define("REPT", "VV", lambda text, count: short_enough(to_text(text) * min(_count(count), 2**15)))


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
            return result
    if len(cells) % 2:
        return cells[-1]
    raise failure("#N/A", f"SWITCH has no case for {to_text(wanted)!r}")
