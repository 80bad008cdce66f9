"""COUNTIF and its family, which choose cells by a criterion such as ">0"."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from xlcalc.book.functions.lookup import reference, wildcard
from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.operators import OPERATORS, divide
from xlcalc.book.values import Range, Value, attempt, checked, failure, finite, first_cell, shape, to_number, unsure
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.numerals import readings

_CRITERION = re.compile(r"(<>|<=|>=|[<>=]|)(.*)", re.DOTALL)
_WORD = re.compile(r"\w+", re.ASCII)


def _as_typed(text: str) -> Cell:
    if text.upper() in ("TRUE", "FALSE"):
        return text.upper() == "TRUE"
    if len(set((found := readings(text)).values())) > 1:
        if "," in text:
            raise unsure("COUNTIF")
        return found["."]  # as `"<="&A1` spells 20.004
    number = attempt(to_number, text)
    return number if isinstance(number, float) else text


def _is(text: str, number: float) -> bool:
    return type(typed := _as_typed(text)) is float and typed == number


def _test(criterion: Cell) -> Callable[[Cell], object]:
    sign = ""
    wanted: Cell = 0.0 if criterion is None else criterion
    if isinstance(criterion, str) and (match := _CRITERION.fullmatch(criterion)):
        sign, wanted = match[1], _as_typed(match[2])
    if sign not in ("", "=", "<>"):
        return lambda cell: type(cell) is type(wanted) and wanted != "" and OPERATORS[sign](cell, wanted)
    matches = wildcard(wanted).fullmatch if isinstance(wanted, str) else None

    def equal(cell: Cell) -> bool:
        if wanted == "":
            return cell is None or (cell == "" and not sign)
        if isinstance(cell, CellError):
            return cell.code == str(wanted).upper()
        if isinstance(cell, str):
            if cell.upper() == str(wanted).upper() and re.fullmatch(r"#(N/A|[A-Z/0]+[!?])", cell.upper()):
                raise unsure("COUNTIF")  # programs differ on whether a text that spells an error is one
            # Text that spells the number equals it, yet also counts as different from it.
            return bool(matches(cell)) if matches else sign != "<>" and type(wanted) is float and _is(cell, wanted)
        return type(cell) is type(wanted) and cell == wanted

    return (lambda cell: not equal(cell)) if sign == "<>" else equal


def _chosen(*arguments: Value) -> tuple[set[tuple[int, int]], int]:
    """The offsets that meet every criterion, and how many more do among the empty cells past the sheet's end."""
    ranges = [reference(each) for each in arguments[::2]]
    if len(arguments) % 2 or len(set(map(shape, ranges))) > 1:
        raise failure("#VALUE!", "each range needs a criterion, and the ranges must have one size")
    height, width = map(max, zip(*(shape(Range(source, source.used(area))) for source, area in ranges), strict=True))
    tests = [_test(first_cell(criterion)) for criterion in arguments[1::2]]
    found = []
    for whole, test, criterion in zip(ranges, tests, arguments[1::2], strict=True):
        index = whole.source.index(whole.part(0, 0, height, width).area)
        if type(criterion) is str and _WORD.fullmatch(criterion) and type(_as_typed(criterion)) is str:
            found.append(set(index.get((str, criterion.lower()), ())))
        else:
            found.append({i for (_unused, cell), positions in index.items() if test(cell) for i in positions})
    beyond = ranges[0].area.size - height * width if all(test(None) for test in tests) else 0
    return {divmod(i, width) for i in set.intersection(*found)}, beyond


@builtin("COUNTIF", "RV")
@builtin("COUNTIFS", "RV*rv")
def _count(*arguments: Value) -> float:
    offsets, beyond = _chosen(*arguments)
    return float(len(offsets) + beyond)


def _reduce(reduce: Callable[[list[float]], float], values: Value, *arguments: Value) -> float:
    source, area = reference(values)
    if shape(values) != shape(reference(arguments[0])):
        raise failure("#VALUE!", "the ranges must have one size")
    offsets, beyond = _chosen(*arguments)
    chosen: Iterable[tuple[int, int]] = offsets
    if beyond:  # the criteria's cells are empty there, but these may not be
        used, known = source.used(area), [each.source.used(each.area) for each in map(reference, arguments[::2])]
        height, width = max(each.height for each in known), max(each.width for each in known)
        chosen = offsets | {(r, c) for r in range(used.height) for c in range(used.width) if r >= height or c >= width}
    cells = (checked(source.cell(area.first_row + row, area.first_column + column)) for row, column in sorted(chosen))
    return finite(reduce([cell for cell in cells if isinstance(cell, float)]))


def _reduce_one(reduce: Callable[[list[float]], float], tested: Value, criterion: Cell, values: Value = None) -> float:
    # Only the first cell of `values` counts: its size is taken from the tested range.
    resized = reference(tested if values is None else values).part(0, 0, *shape(tested))
    return _reduce(reduce, resized, tested, criterion)


def _sum(numbers: list[float]) -> float:
    return sum(numbers, 0.0)


def _average(numbers: list[float]) -> float:
    return divide(_sum(numbers), float(len(numbers)))


define("SUMIF", "RVr", partial(_reduce_one, _sum))
define("AVERAGEIF", "RVr", partial(_reduce_one, _average))
define("SUMIFS", "RRV*rv", partial(_reduce, _sum))
define("AVERAGEIFS", "RRV*rv", partial(_reduce, _average))
define("MAXIFS", "RRV*rv", partial(_reduce, lambda numbers: max(numbers, default=0.0)))
define("MINIFS", "RRV*rv", partial(_reduce, lambda numbers: min(numbers, default=0.0)))
