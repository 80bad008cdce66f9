"""Whatever is in a cell becomes the number that was meant, or is refused."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.core import limits
from xlcalc.core.cells import CellError
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number, readings
from xlcalc_udfs.coercion import Number, PassedError, Series, Single, Table, Text, to_number

seeded = settings(derandomize=True, deadline=None, database=None)

FINITE = st.floats(allow_nan=False, allow_infinity=False)
ERRORS = st.sampled_from(["#N/A", "#NUM!", "#REF!"]).map(CellError)
CELLS = st.floats() | st.integers() | st.text("0123456789.,+-e _x", max_size=8) | st.booleans() | st.none() | ERRORS
KINDS = [Number(""), Number("", thousands=True), Single(""), Text(""), Series(""), Table("", lambda _, rows: rows)]


def ranges(cells):
    return st.integers(1, 3).flatmap(
        lambda n: st.lists(st.lists(cells, min_size=n, max_size=n), min_size=1, max_size=3)
    )


@seeded
@given(FINITE, st.sampled_from(".,"), st.sampled_from(["", " ", "\u00a0", "\t"]))
def test_any_number_is_read_back_under_either_mark(number, mark, padding):
    assert parse_number(padding + repr(number).replace(".", mark) + padding, thousands=False) == number


@seeded
@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", " .", "'.", "\u202f,"]))
def test_grouped_thousands(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text) == cents / 100


@seeded
@given(st.integers(1, 999), st.integers(0, 999), st.sampled_from(".,"))
def test_three_decimals_are_ambiguous_and_the_advice_resolves_it(whole, rest, mark):
    text = f"{whole}{mark}{rest:03}"
    with pytest.raises(InputError, match="ambiguous") as refusal:
        parse_number(text)
    large, small = re.search(r"write (\S+) or (\S+)", str(refusal.value)).groups()
    assert parse_number(large) == whole * 1000 + rest
    assert parse_number(small) == parse_number(text, thousands=False) == float(f"{whole}.{rest:03}")


@pytest.mark.parametrize(
    "text",
    ["", ".", "-", "nan", "inf", "1e999", "1_000", "0x10", "1,2,3", "1.2.3", "1 5", "12,34.5", "1-2", "5 m", "5%"],
)
def test_what_is_not_a_number(text):
    assert readings(text) == {}


@seeded
@given(st.sampled_from(KINDS), CELLS | ranges(CELLS) | st.lists(CELLS | st.lists(CELLS, max_size=2), max_size=3))
def test_any_operand_is_read_or_refused_by_name(kind, operand):
    try:
        value = kind.read("depth", operand, None)
    except InputError as error:
        assert "depth" in str(error)
    else:
        assert not isinstance(kind, Number | Series) or np.isfinite(value).all()


@seeded
@given(ranges(FINITE | FINITE.map(lambda number: repr(number).replace(".", ","))))
def test_a_range_is_read_as_its_cells_are(rows):
    assert Number("").read("x", rows, None).tolist() == [[to_number("x", cell) for cell in row] for row in rows]


@seeded
@given(st.sampled_from([kind for kind in KINDS if not isinstance(kind, Single)]), ranges(FINITE), ERRORS, st.data())
def test_an_error_anywhere_in_a_range_is_passed_on(kind, rows, error, data):
    data.draw(st.sampled_from(rows))[data.draw(st.integers(0, len(rows[0]) - 1))] = error
    with pytest.raises(PassedError) as passed:
        kind.read("x", rows, 1.0)
    assert passed.value.code == error.code


@pytest.mark.parametrize("cell", [True, np.True_, None, "", "  ", math.nan, math.inf, pytest.param(10**400, id="huge")])
@pytest.mark.parametrize(
    "place", [lambda cell: cell, lambda cell: [[1.0], [cell]], lambda cell: np.array([cell, cell])]
)
def test_what_is_no_number_is_never_taken_for_one(cell, place):
    with pytest.raises(InputError):
        Number("").read("x", place(cell), None)


def test_empty_cells_take_the_default_or_are_spare():
    assert Number("").read("x", [[0.0, None, ""]], 1.25).tolist() == [[0, 1.25, 1.25]]
    assert Series("").read("x", [[0.0], [None], ["2,5"], [""]], None) == (0, 2.5)


@pytest.mark.parametrize("operand", [[], [[]], np.empty((0, 2)), [[1.0, 2.0, 3.0]], np.ones(3)])
def test_empty_and_oversized_ranges_are_refused(monkeypatch, operand):
    monkeypatch.setattr(limits, "ARRAY_CELLS", 2)
    with pytest.raises(InputError, match=r"empty range|the limit is 2"):
        Number("").read("x", operand, None)
