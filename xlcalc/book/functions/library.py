"""The less common functions, computed by formualizer one call at a time.

It is not handed whole formulas, because its array rules are not Excel's: `ISNUMBER(A1:A4)` is one FALSE, so
`MAX(IF(ISNUMBER(A1:A4),A1:A4))` is 0, and an omitted argument reaches a callback as 0.
"""

import math
import re
from functools import cache, partial
from itertools import chain
from typing import Any

from xlcalc.book.address import Area
from xlcalc.book.functions.registry import define
from xlcalc.book.values import (
    Range,
    Rows,
    Value,
    check_size,
    checked,
    finite,
    first_cell,
    refusal,
    to_rows,
    to_text,
    to_whole,
)
from xlcalc.cells import Cell, CellError

# As for Builtin, with `t` for one value that is taken as text.
_PARAMETERS = {
    "": "TODAY NOW",
    "T": "CODE UNICODE PROPER CLEAN",
    "Ttt": "NUMBERVALUE",
    "TTv": "FIND SEARCH",
    "TTTv": "SUBSTITUTE",
    "TVVT": "REPLACE",
    "VT": "TEXT",
    "V": "CHAR UNICHAR EVEN ODD FACT ISEVEN ISODD COT SQRTPI YEAR MONTH DAY HOUR MINUTE SECOND "
    "NORMSDIST NORMSINV NORM.S.INV GAMMALN",
    "Vv": "ROMAN WEEKDAY",
    "Vvv": "FIXED",
    "VV": "QUOTIENT COMBIN EDATE EOMONTH DAYS NORM.S.DIST",
    "VVV": "DATE TIME NORMINV NORM.INV",
    "VVVV": "NORMDIST NORM.DIST",
    "VVVvv": "PMT PV FV",
    "R*r": "MEDIAN STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P GEOMEAN HARMEAN AVEDEV DEVSQ",
    "AV": "LARGE SMALL",
    "RV": "PERCENTILE PERCENTILE.INC QUARTILE QUARTILE.INC",
    "VRv": "RANK RANK.EQ",
    "VR*r": "NPV",
    "AA": "SLOPE INTERCEPT RSQ CORREL",
    "VAA": "FORECAST FORECAST.LINEAR",
    "VAAavv": "XLOOKUP",
    "VAvv": "XMATCH",
    "AAa": "FILTER",
    "Avvv": "SORT",
    "Avv": "UNIQUE",
    "Vvvv": "SEQUENCE",
}
DATE_FUNCTIONS = ("TODAY", "NOW", "DATE", "YEAR", "MONTH", "DAY", "WEEKDAY", "EDATE", "EOMONTH", "TEXT")
# These only move cells about. In any other function an error in a range is the result.
_SELECTIVE = ("XLOOKUP", "XMATCH", "FILTER", "SORT", "UNIQUE")
# formualizer prints other formats, such as scientific ones and fractions, as plain decimals.
_KNOWN_FORMAT = re.compile(r"""(#,##)?0+(\.0*#*)?%?( ?"[^"%.,0#]*")?|(dd?|mm?|yy(yy)?)([/.-](dd?|mm?|yy(yy)?))*""")
_KINDS = {"#DIV/0!": "Div", "#N/A": "Na", "#NAME?": "Name", "#NULL!": "Null", "#NUM!": "Num", "#REF!": "Ref"}
_CODES = {kind: code for code, kind in _KINDS.items()}


class _Scratch:
    """A formualizer workbook of one sheet, which holds a call's ranges and then its formula."""

    def __init__(self) -> None:
        import formualizer

        options = formualizer.EvaluationConfig()
        options.enable_parallel = False
        mode = formualizer.WorkbookMode.Ephemeral
        self._book = formualizer.Workbook(config=formualizer.WorkbookConfig(mode=mode, eval_config=options))
        self._book.set_temporal_egress("serial")
        self._book.add_sheet("S")
        # A callback gets an array whole, where a cell would spill it.
        kept = self._kept = list[Any]()
        self._book.register_function("KEEP", kept.append)
        self._column = 1

    def place(self, rows: Rows) -> str:
        area = Area("S", 1, self._column, len(rows), self._column + len(rows[0]) - 1)
        self._book.set_values_batch("S", 1, self._column, [[_outward(cell) for cell in row] for row in rows])
        self._column += area.width
        return area.address

    def evaluate(self, formula: str) -> Any:
        self._kept.clear()
        self._book.set_formula("S", 1, self._column, f"=KEEP({formula})")
        self._book.evaluate_cell("S", 1, self._column)
        return self._kept[-1] if self._kept else {}


_without_ranges = cache(_Scratch)


def _compute(name: str, kinds: str, *given: Value) -> Value:
    arguments = [to_text(first_cell(each)) if kinds[i : i + 1] == "t" else each for i, each in enumerate(given)]
    if name == "SEQUENCE":
        check_size(math.prod(to_whole(first_cell(size) or 1.0) for size in arguments[:2]))
    if name == "TEXT" and not _KNOWN_FORMAT.fullmatch(str(arguments[1])):
        raise refusal("#VALUE!", f"xlcalc does not compute TEXT with the format {arguments[1]!r}")
    scratch = _Scratch() if any(isinstance(each, Range | list) for each in arguments) else _without_ranges()
    errors: dict[str, Cell] = {}
    spelled = []
    for argument in arguments:
        if not isinstance(argument, Range | list):
            spelled.append(_literal(checked(argument)))
            continue
        rows = to_rows(argument)
        for cell in chain.from_iterable(rows):
            if isinstance(cell, CellError):
                errors.setdefault(cell.code, cell if name in _SELECTIVE else checked(cell))
        if isinstance(argument, list):  # as in SUM, an empty cell that has passed through IF counts as 0
            rows = [[0.0 if cell is None else cell for cell in row] for row in rows]
        spelled.append(scratch.place(rows))
    try:
        result = scratch.evaluate(f"{name}({','.join(spelled)})")
    except Exception as error:  # its exceptions share no narrower base
        raise refusal("#VALUE!", f"xlcalc cannot compute this {name}: {error}") from None

    def inward(value: Any) -> Cell:
        if isinstance(value, dict):
            code = _CODES.get(value.get("kind", ""), "#VALUE!")
            known = errors.get(code)
            return known if isinstance(known, CellError) else CellError(code, f"{name} has no result for its arguments")
        return value if isinstance(value, str | bool | None) else finite(float(value))

    if not isinstance(result, list):
        return inward(result)
    array: Rows = [[inward(value) for value in row] for row in result]
    return array if array and array[0] else inward({})


def _literal(cell: float | str | bool | None) -> str:
    if isinstance(cell, str):
        return '"' + cell.replace('"', '""') + '"'
    return "" if cell is None else repr(cell).upper()


def _outward(cell: Cell) -> object:
    return {"type": "Error", "kind": _KINDS.get(cell.code, "Value")} if isinstance(cell, CellError) else cell


for _parameters, _names in _PARAMETERS.items():
    for _name in _names.split():
        define(_name, _parameters.replace("T", "V").replace("t", "v"), partial(_compute, _name, _parameters.lower()))
