"""Worksheet functions for static load tests."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from statistics import fmean
from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it import pile_factors
from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.options import Options, fold
from xlcalc.core.texts import _
from xlcalc.engineering.foundations import load_tests
from xlcalc_udfs.arguments import GammaR, Language
from xlcalc_udfs.coercion import Number, Rows, Single, Table, Text, is_empty, to_number, to_text
from xlcalc_udfs.declaration import udf


def _rows(_name: str, rows: Rows) -> Rows:
    return rows


def _cells(_name: str, rows: Rows) -> list[Cell]:
    return list(chain.from_iterable(rows))


Loads: TypeAlias = Annotated[list[Cell], Table("The load at each step, without sign, kN.", _cells)]
Displacements: TypeAlias = Annotated[list[Cell], Table("The displacement at each step, without sign, mm.", _cells)]
Method: TypeAlias = Annotated[str, Text("displacement or Chin-Kondler.", load_tests.METHOD)]

LoadRows: TypeAlias = Annotated[Rows, Table("A row for each test: the load at each step, kN.", _rows)]
DisplacementRows: TypeAlias = Annotated[Rows, Table("A row for each test: the displacement at each step, mm.", _rows)]
Ids: TypeAlias = Annotated[list[Cell], Table("Each test's name. No two may be the same.", _cells)]
Zones: TypeAlias = Annotated[list[Cell], Table("Each test's zone.", _cells)]
Names: TypeAlias = Annotated[list[Cell], Table("The names of the zones. Empty cells are spare.", _cells)]
Counted: TypeAlias = Annotated[list[Cell], Table("1 for each test that counts, and 0 for any other.", _cells)]

_SUMMARY = Options("summary", {"count": ("numero",), "mean": ("media",), "min": ("minimo",), "Rk": ()})
_BY_ZONE = Options("result", {"count": ("numero",), "mean": ("media",), "min": ("minimo",), "xi_1": (), "xi_2": ()})
_BY_TEST = Options(
    "result",
    {
        "name": ("nome",),
        "peak": ("carico",),
        "travel": ("spostamento",),
        "resistance": ("resistenza",),
        "basis": ("origine",),
        "remark": ("nota",),
    },
)


def _cell(name: str, number: int) -> str:
    return _("{name} (cell {number})", name=name, number=number)


def _pairs(names: str, first: list[Cell], second: list[Cell]) -> list[tuple[int, Cell, Cell]]:
    if len(first) != len(second):
        raise InputError(
            "{names} have {first} and {second} cells, and must have the same number",
            names=names,
            first=len(first),
            second=len(second),
        )
    return [
        (i, a, b) for i, (a, b) in enumerate(zip(first, second, strict=True), 1) if not (is_empty(a) and is_empty(b))
    ]


def _curve(loads: list[Cell], displacements: list[Cell]) -> load_tests.Curve:
    steps = _pairs(_("loads and displacements"), loads, displacements)
    return load_tests.Curve.of(
        [to_number(_cell("loads", i), load, thousands=True) for i, load, _moved in steps],
        [to_number(_cell("displacements", i), displacement) for i, _load, displacement in steps],
    )


@udf
def TEST_RESISTANCE(
    loads: Loads,
    displacements: Displacements,
    limit: Annotated[ArrayLike, Number("The displacement that counts as failure, mm.")],
    method: Method = "displacement",
) -> ArrayLike:
    """A test's resistance, kN: the largest load carried within the limit, or Chin-Kondler's extrapolated ultimate load.

    =TEST_RESISTANCE({4,8,12,14},{1,3,8,14},10)
    """
    return _curve(loads, displacements).resistance(limit, method)


@udf
def TEST_BASIS(
    loads: Loads,
    displacements: Displacements,
    limit: Annotated[float, Single("The displacement that counts as failure, mm.")],
    method: Method = "displacement",
    language: Language = "en",
) -> ArrayLike:
    """What TEST_RESISTANCE rests on: measured, lower bound (the test stopped short of the limit) or extrapolated.

    =TEST_BASIS({4,8,12,14},{1,3,8,14},20)
    """
    return load_tests.BASIS.label(_curve(loads, displacements).basis(limit, method), language)


@udf
def TEST_ZONE(
    zone: Annotated[str, Text("The zone to sum up.")],
    zones: Zones,
    resistances: Annotated[list[Cell], Table("Each test's resistance, kN.", _cells)],
    result: Annotated[str, Text("count, mean, min or Rk.", _SUMMARY)],
) -> ArrayLike:
    """The number of tests in a zone, their mean or least resistance, or R_k through ξ_1 and ξ_2 (NTC 2018 §6.4.3.1.1).

    =TEST_ZONE("A",{"A","B","A"},{12,9,14},"Rk")
    """
    values = np.array(
        [
            to_number(_cell("resistances", i), resistance, thousands=True)
            for i, tested, resistance in _pairs(_("zones and resistances"), zones, resistances)
            if fold(to_text(_cell("zones", i), tested)) == fold(zone)
        ]
    )
    if result == "count":
        return values.size
    if not values.size:
        raise InputError("zone = {zone!r} has no tests", zone=zone)
    return {"mean": values.mean(), "min": values.min(), "Rk": pile_factors.characteristic(values, "test")}[result]


@udf
def TEST_REQUIRED(
    action: Annotated[ArrayLike, Number("Design action on the pile, of either sign, kN.", thousands=True)],
    count: Annotated[ArrayLike, Number("Number of tests.")],
    gamma_R: GammaR,
) -> ArrayLike:
    """The load ξ_1 γ_R E_d that each test must carry to prove the design action, kN (NTC 2018 §6.4.3.1.1).

    =TEST_REQUIRED(-8.406,5,1.25)
    """
    return pile_factors.required_load(action, count, gamma_R)


@udf
def TEST_PROOF_COUNT(piles: Annotated[ArrayLike, Number("Number of piles in the works.", thousands=True)]) -> ArrayLike:
    """The least number of proof tests that the code requires (NTC 2018 §6.4.3.7.2).

    =TEST_PROOF_COUNT(12000)
    """
    return load_tests.proof_count(piles)


def _column(cells: Sequence[object]) -> ArrayLike:
    """A result with a row for each test or zone, and an empty text in the spare ones."""
    column = np.empty((len(cells), 1), dtype=object)
    column[:, 0] = ["" if cell is None else cell for cell in cells]
    return column.astype(np.float64) if all(isinstance(cell, float) for cell in cells) else column


def _named(name: str, cells: list[Cell], spelling: Callable[[str], str] = fold) -> dict[str, int]:
    """The row of each name, as people may spell it. One that is there twice is refused."""
    rows: dict[str, int] = {}
    for row, cell in enumerate(cells):
        if not is_empty(cell) and rows.setdefault(spelling(to_text(name, cell)), row) != row:
            raise InputError(
                "{name}: {text!r} is in rows {first} and {second}, and may be entered only once",
                name=name,
                text=to_text(name, cell),
                first=rows[spelling(to_text(name, cell))] + 1,
                second=row + 1,
            )
    return rows


def _id(text: str) -> str:
    """Punctuation stays, since T1-12 and T11-2 are two tests."""
    return "".join(text.casefold().split())


def _curves(ids: list[Cell], loads: Rows, displacements: Rows) -> list[load_tests.Curve | None]:
    _pairs(_("ids and loads"), ids, [None] * len(loads))
    _pairs(_("ids and displacements"), ids, [None] * len(displacements))
    _named("ids", ids, _id)
    curves: list[load_tests.Curve | None] = []
    for row, (Q, s) in enumerate(zip(loads, displacements, strict=True)):
        with _of_test(ids, row):
            curves.append(None if all(map(is_empty, (*Q, *s))) else _curve(Q, s))
    return curves


@contextmanager
def _of_test(ids: list[Cell], row: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        name = "" if is_empty(ids[row]) else to_text("ids", ids[row])
        raise type(error)(_("test {name!r} in row {row}: {reason}", name=name, row=row + 1, reason=error)) from None


def _zone_rows(names: list[Cell], zones: list[Cell], tested: Sequence[object]) -> list[int | None]:
    """The row among `names` of each test's zone; None where there is no test."""
    _pairs(_("zones and tests"), zones, [None] * len(tested))
    listed, rows = _named("names", names), list[int | None]()
    for row, (zone, test) in enumerate(zip(zones, tested, strict=True), 1):
        text = "" if is_empty(zone) else to_text("zones", zone)
        if not is_empty(test) and fold(text) not in listed:
            known = ", ".join(to_text("names", names[each]) for each in listed.values())
            raise InputError("row {row}: zone = {text!r} must be one of {known}", row=row, text=text, known=known)
        rows.append(None if is_empty(test) else listed[fold(text)])
    return rows


@udf
def TEST_EACH(
    ids: Ids,
    loads: LoadRows,
    displacements: DisplacementRows,
    result: Annotated[str, Text("name, peak, travel, resistance, basis or remark.", _BY_TEST)],
    limit: Annotated[float, Single("The displacement that counts as failure, mm, for a resistance or its basis.")]
    | None = None,
    method: Method = "displacement",
    language: Language = "en",
) -> ArrayLike:
    """A column with one result for each test of a campaign. A remark tells of no movement, a falling load, or a copy.

    =TEST_EACH({"T1";"T2"},{4,8,12;5,10,15},{1,3,8;1,4,14},"resistance",10)
    """
    curves, cells = _curves(ids, loads, displacements), list[object]()
    remarks = load_tests.remarks(curves) if result == "remark" else []
    for row, curve in enumerate(curves):
        with _of_test(ids, row):
            if curve is None:
                cells.append(None)
            elif result == "name":
                cells.append(str(row + 1) if is_empty(ids[row]) else to_text("ids", ids[row]))
            elif result in ("peak", "travel"):
                cells.append(float((curve.loads if result == "peak" else curve.displacements).max()))
            elif result == "remark":
                cells.append(remarks[row] and load_tests.REMARK.label(remarks[row], language))
            elif result == "basis":
                cells.append(load_tests.BASIS.label(curve.basis(to_number("limit", limit), method), language))
            else:
                cells.append(float(curve.resistance(to_number("limit", limit), method)))
    return _column(cells)


@udf
def TEST_COUNTED(ids: Ids, zones: Zones, loads: LoadRows, displacements: DisplacementRows) -> ArrayLike:
    """A column with 1 for each test that counts, and 0 for one with a remark or within 1 % of another of its zone.

    =TEST_COUNTED({"T1";"T2"},{"A";"A"},{4,8,12;4,8,12},{1,3,8;1,3,8.05})
    """
    curves = _curves(ids, loads, displacements)
    _pairs(_("zones and tests"), zones, [None] * len(curves))
    counts = load_tests.counted(curves, ["" if is_empty(zone) else fold(to_text("zones", zone)) for zone in zones])
    return _column([float(each) if curve else None for curve, each in zip(curves, counts, strict=True)])


def _counts(counted: list[Cell] | None, zones: list[Cell]) -> list[bool]:
    if counted is None:
        return [True] * len(zones)
    _pairs(_("zones and tests"), zones, counted)
    return [not is_empty(cell) and to_number(_cell("counted", i), cell) != 0 for i, cell in enumerate(counted, 1)]


@udf
def TEST_PLACES(
    names: Names, zones: Zones, resistances: Annotated[list[Cell], Table("Each test's resistance, kN.", _cells)]
) -> ArrayLike:
    """A column with each test's zone as the list of zones spells it. A test in no listed zone is refused.

    =TEST_PLACES({"North";"South"},{"north";"South";"NORTH"},{12;9;14})
    """
    return _column(
        [None if row is None else to_text("names", names[row]) for row in _zone_rows(names, zones, resistances)]
    )


@udf
def TEST_BY_ZONE(
    names: Names,
    zones: Zones,
    resistances: Annotated[list[Cell], Table("Each test's resistance, kN.", _cells)],
    result: Annotated[str, Text("count, mean, min, xi_1 or xi_2.", _BY_ZONE)],
    counted: Counted | None = None,
) -> ArrayLike:
    """A column with each zone's number of tests, their mean or least resistance, or ξ (NTC 2018 Tab. 6.4.III).

    =TEST_BY_ZONE({"A";"B"},{"A";"B";"A"},{12;9;14},"mean")
    """
    found, counts = [list[tuple[float, bool]]() for _name in names], _counts(counted, zones)
    for place, (row, resistance) in enumerate(zip(_zone_rows(names, zones, resistances), resistances, strict=True)):
        if row is not None:
            found[row].append((to_number(_cell("resistances", place + 1), resistance, thousands=True), counts[place]))

    def summary(tests: list[tuple[float, bool]]) -> float | None:
        # A test that does not count may still be a weak pile, so it can lower the result and never raise it.
        every, sound = [value for value, _counted in tests], [value for value, each in tests if each]
        if result == "count" or not sound:
            return float(len(sound)) if result == "count" else None
        if result in ("mean", "min"):
            return min(fmean(sound), fmean(every)) if result == "mean" else min(every)
        return float(pile_factors.correlation_factor(len(sound), "test", "mean" if result == "xi_1" else "min"))

    return _column([None if is_empty(name) else summary(values) for name, values in zip(names, found, strict=True)])


@udf
def TEST_MOVEMENT(
    names: Names,
    service: Annotated[list[Cell], Table("Each zone's service load, kN.", _cells)],
    ids: Ids,
    zones: Zones,
    loads: LoadRows,
    displacements: DisplacementRows,
    counted: Counted | None = None,
) -> ArrayLike:
    """A column with each zone's mean displacement under its service load, mm; empty if a test did not reach it.

    =TEST_MOVEMENT({"A";"B"},{5;6},{"T1";"T2"},{"A";"B"},{4,8,12;5,10,15},{1,3,8;1,4,14})
    """
    _pairs(_("names and service"), names, service)
    curves, found = _curves(ids, loads, displacements), [list[tuple[float | None, bool]]() for _name in names]
    for row, curve, counts in zip(_zone_rows(names, zones, curves), curves, _counts(counted, zones), strict=True):
        if row is not None and curve is not None and not is_empty(service[row]):
            load = abs(to_number(_cell("service", row + 1), service[row]))
            found[row].append((curve.displacement(load) if load else None, counts))

    def mean(tests: list[tuple[float | None, bool]]) -> float | None:
        """A test that does not count can raise it, and never lower it."""
        every = [moved for moved, _counted in tests if moved is not None]
        sound = [moved or 0 for moved, counts in tests if counts]
        return max(fmean(sound), fmean(every)) if sound and len(every) == len(tests) else None

    return _column([mean(tests) for tests in found])
