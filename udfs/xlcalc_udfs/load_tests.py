"""Worksheet functions for static load tests."""

from itertools import chain
from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.cells import Cell
from xlcalc.errors import InputError
from xlcalc.options import Options, fold
from xlcalc.piles import factors, load_tests
from xlcalc_udfs.arguments import GammaR, Language
from xlcalc_udfs.coercion import Number, Rows, Single, Table, Text, is_empty, to_number, to_text
from xlcalc_udfs.declaration import udf


def _cells(_name: str, rows: Rows) -> list[Cell]:
    return list(chain.from_iterable(rows))


Loads: TypeAlias = Annotated[list[Cell], Table("The load at each step, without sign, kN.", _cells)]
Displacements: TypeAlias = Annotated[list[Cell], Table("The displacement at each step, without sign, mm.", _cells)]
Method: TypeAlias = Annotated[str, Text("displacement or Chin-Kondler.", load_tests.METHOD)]

_SUMMARY = Options("summary", {"count": ("numero",), "mean": ("media",), "min": ("minimo",), "Rk": ()})


def _pairs(names: str, first: list[Cell], second: list[Cell]) -> list[tuple[int, Cell, Cell]]:
    if len(first) != len(second):
        raise InputError(f"{names} have {len(first)} and {len(second)} cells, and must have the same number")
    return [
        (i, a, b) for i, (a, b) in enumerate(zip(first, second, strict=True), 1) if not (is_empty(a) and is_empty(b))
    ]


def _curve(loads: list[Cell], displacements: list[Cell]) -> load_tests.Curve:
    steps = _pairs("loads and displacements", loads, displacements)
    return load_tests.Curve.of(
        [to_number(f"loads (cell {i})", load, thousands=True) for i, load, _ in steps],
        [to_number(f"displacements (cell {i})", displacement) for i, _, displacement in steps],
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
    zones: Annotated[list[Cell], Table("Each test's zone.", _cells)],
    resistances: Annotated[list[Cell], Table("Each test's resistance, kN.", _cells)],
    result: Annotated[str, Text("count, mean, min or Rk.", _SUMMARY)],
) -> ArrayLike:
    """The number of tests in a zone, their mean or least resistance, or R_k through ξ_1 and ξ_2 (NTC 2018 §6.4.3.1.1).

    =TEST_ZONE("A",{"A","B","A"},{12,9,14},"Rk")
    """
    values = np.array(
        [
            to_number(f"resistances (cell {i})", resistance, thousands=True)
            for i, tested, resistance in _pairs("zones and resistances", zones, resistances)
            if fold(to_text(f"zones (cell {i})", tested)) == fold(zone)
        ]
    )
    if result == "count":
        return values.size
    if not values.size:
        raise InputError(f"zone = {zone!r} has no tests")
    return {"mean": values.mean(), "min": values.min(), "Rk": factors.characteristic(values, "test")}[result]


@udf
def TEST_REQUIRED(
    action: Annotated[ArrayLike, Number("Design action on the pile, of either sign, kN.", thousands=True)],
    count: Annotated[ArrayLike, Number("Number of tests.")],
    gamma_R: GammaR,
) -> ArrayLike:
    """The load ξ_1 γ_R E_d that each test must carry to prove the design action, kN (NTC 2018 §6.4.3.1.1).

    =TEST_REQUIRED(-8.406,5,1.25)
    """
    return load_tests.required_load(action, count, gamma_R)
