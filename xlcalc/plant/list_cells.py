"""The columns of a list whose numbers come with words or signs: a slope, and a depth that may be `none`."""

import re
from collections.abc import Callable

import numpy as np

from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number
from xlcalc.core.options import NONE
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import message
from xlcalc.plant.piles import Flags
from xlcalc.tables import Table
from xlcalc.tables.headers import Named, flag
from xlcalc.tables.units import BRACKETED, Conversion, conversion, split_measure, unit_of

_SIGNED = re.compile(r"(.*?)\s*([%°º]?)", re.DOTALL)
_PER_CENT = re.compile(r"%|per ?cent|\bpct\b", re.IGNORECASE)


def slopes(table: Table, key: str, named: Named) -> Floats:
    """In degrees, whichever way the ground falls. Each cell's own sign comes before the header's unit."""
    header, typed = table.headers[key], dict(named).get(key, "")
    stated = [*BRACKETED.findall(typed), *table.units[key], header]
    signs = ("%" if _PER_CENT.search(text) else "°" * (unit_of(text) == unit_of("°")) for text in stated)
    # The input's own name has the input's unit.
    unit = next(filter(None, signs), "°" * (header.casefold() == key))
    table.units[key] = [unit]

    def read(text: str) -> float:
        number, sign = _SIGNED.fullmatch(text).groups()  # type: ignore[union-attr]
        value = abs(parse_number(number, thousands=False))
        if value and not (sign or unit):
            unclear.append(text)
        return float((conversion([sign or unit], "°") or Conversion())(value))

    unclear: list[str] = []
    values = _read(table, key, read)
    if unclear:
        raise InputError(
            "{file}: is {header!r} in degrees or in per cent? Add {degrees} or {per_cent}",
            file=table.label,
            header=header,
            degrees=flag(key, f"{header} [deg]"),
            per_cent=flag(key, f"{header} [%]"),
        )
    return values


def numbers_or_none(table: Table, key: str, unit: str) -> tuple[Floats, Flags]:
    """The numbers in `unit`, and where the word stands in their place."""
    if conversion(table.units[key], unit) is None:
        raise InputError(
            "{file}: give column {header!r} in {unit}", file=table.label, header=table.headers[key], unit=unit
        )

    def read(text: str) -> float:
        number, own = split_measure(text)
        converted = conversion([own] if own else table.units[key], unit)
        if not converted:
            raise InputError("{unit} cannot be converted to {wanted}", unit=own, wanted=unit)
        return np.inf if NONE.find(text) else float(converted(parse_number(number, thousands=converted.divisor > 10)))

    values = _read(table, key, read)
    return np.where(np.isinf(values), np.nan, values), np.isinf(values)


def _read(table: Table, key: str, read: Callable[[str], float]) -> Floats:
    texts, values, problems = table.texts[key], {"": np.nan}, {}
    for text in set(texts) - {""}:
        try:
            values[text] = read(text)
        except InputError as error:
            values[text], problems[text] = np.nan, message(error)
    if problems:
        table.report_where([text in problems for text in texts], key, lambda index: problems[texts[index]])
    return np.array(list(map(values.__getitem__, texts)))
