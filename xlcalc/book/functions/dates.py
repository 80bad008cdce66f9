"""Dates and times, as days from the start of 1900. Excel counts a 29 February 1900 that never was."""

import calendar
from datetime import date, datetime, timedelta

from xlcalc.book.functions.registry import builtin, define
from xlcalc.book.values import failure, not_logical, refusal, to_number, to_whole, unsure
from xlcalc.core.cells import Cell

DATE_FUNCTIONS = ("TODAY", "NOW", "DATE", "YEAR", "MONTH", "DAY", "WEEKDAY", "EDATE", "EOMONTH", "TEXT")

_EPOCH = datetime(1899, 12, 30)
_FIRST_SURE, _LAST = 61, 2_958_465  # 1 March 1900 and 31 December 9999
_DAY = 86_400


def _serial(cell: Cell) -> float:
    if isinstance(cell, str):
        raise refusal("#VALUE!", "xlcalc does not read a date or a time from text, which depends on the locale")
    if not 0 <= (number := to_number(cell)) < _LAST + 1:
        raise failure("#NUM!", "the date is not between 1900 and 9999")
    return number


def _sure(serial: float) -> float:
    if _serial(serial) < _FIRST_SURE:
        raise refusal("#NUM!", "Excel and LibreOffice differ on dates before March 1900")
    return serial


def day_of(cell: Cell) -> date:
    return _EPOCH + timedelta(days=min(round(_sure(_serial(cell)) * _DAY) // _DAY, _LAST))


def seconds_of(cell: Cell) -> int:
    return round(_serial(cell) % 1 * _DAY) % _DAY


def _first_of(year: int, month: int) -> datetime:
    year, month = divmod(12 * year + month - 1, 12)
    if not 1900 <= year <= 9999:
        raise failure("#NUM!", "the date is not between 1900 and 9999")
    return datetime(year, month + 1, 1)


@builtin("DATE", "VVV")
def _date(*cells: Cell) -> float:
    year, month, day = (int(to_number(cell) // 1) for cell in cells)
    if 0 <= year < 1900:
        raise refusal("#NUM!", "Excel and LibreOffice differ on dates before March 1900")
    return _sure(_sure(float((_first_of(year, month) - _EPOCH).days)) + day - 1)


def _months_on(to_end: bool, start: Cell, months: Cell) -> float:
    day = day_of(not_logical(start))
    first = _first_of(day.year, day.month + to_whole(not_logical(months)))
    length = calendar.monthrange(first.year, first.month)[1]
    return _sure(float((first - _EPOCH).days + (length if to_end else min(day.day, length)) - 1))


@builtin("TIME", "VVV")
def _time(*cells: Cell) -> float:
    parts = [to_number(cell) for cell in cells]
    if any(part % 1 for part in parts):
        raise unsure("TIME")
    seconds = 3600 * parts[0] + 60 * parts[1] + parts[2]
    if seconds < 0 or max(parts) > 32_767:
        raise failure("#NUM!", "TIME has no result for its arguments")
    return seconds % _DAY / _DAY


@builtin("DAYS", "VV")
def _days(end: Cell, start: Cell) -> float:
    if _serial(end) % 1 or _serial(start) % 1:
        raise unsure("DAYS")
    return _serial(end) - _serial(start)


@builtin("WEEKDAY", "Vv")
def _weekday(cell: Cell, kind: Cell = 1.0) -> float:
    from_monday, kind = day_of(cell).weekday(), to_whole(kind)
    if kind == 3:
        return float(from_monday)
    if (first := {1: 6, 2: 0}.get(kind, kind - 11)) not in range(7):
        raise failure("#NUM!", "WEEKDAY has no such kind of week")
    return (from_monday - first) % 7 + 1.0


define("NOW", "", lambda: (datetime.now() - _EPOCH) / timedelta(days=1))
define("TODAY", "", lambda: float((datetime.now() - _EPOCH).days))
define("YEAR", "V", lambda cell: float(day_of(cell).year))
define("MONTH", "V", lambda cell: float(day_of(cell).month))
define("DAY", "V", lambda cell: float(day_of(cell).day))
define("HOUR", "V", lambda cell: float(seconds_of(cell) // 3600))
define("MINUTE", "V", lambda cell: float(seconds_of(cell) // 60 % 60))
define("SECOND", "V", lambda cell: float(seconds_of(cell) % 60))
define("EDATE", "VV", lambda start, months: _months_on(False, start, months))
define("EOMONTH", "VV", lambda start, months: _months_on(True, start, months))
