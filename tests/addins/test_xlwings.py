"""Every function through xlwings' real COM server, `call_udf` and converters."""

from datetime import UTC, datetime
from decimal import Decimal

import pytest

from tests.addins.drivers import as_rows, call_through_xlwings, same
from tests.addins.samples import example_calls
from tests.addins.vba_rules import faults
from xlcalc.core.cells import CellError
from xlcalc_udfs import CATALOGUE

# The values of VT_ERROR variants, from Excel's XlCVError and COM's DISP_E_PARAMNOTFOUND.
NUM, VALUE, DIV0, NOT_AVAILABLE, SPILL, OMITTED = (
    -2146826252,
    -2146826273,
    -2146826281,
    -2146826246,
    -2146826243,
    -2147352572,
)
REFUSED = {
    "out of range": ("WIND_VB", (3.0, 2000.0), NUM),
    "empty": ("WIND_VB", (3.0, None), VALUE),
    "empty in a range": ("WIND_VB", (3.0, ((0.0,), (None,))), VALUE),
    "logical": ("WIND_VB", (3.0, True), VALUE),
    "error in an optional argument": ("WIND_QR", (20.0, DIV0), DIV0),
    "error in a range": ("WIND_QR", (((20.0, NOT_AVAILABLE),), OMITTED), NOT_AVAILABLE),
    "#SPILL!": ("WIND_QR", (20.0, SPILL), VALUE),
}
# q = 1.25 v² / 2, in kPa
ACCEPTED = {
    "omitted": ("WIND_QR", (20.0, OMITTED), 0.25),
    "empty optional": ("WIND_QR", (20.0, None), 0.25),
    "column": ("WIND_QR", (((20.0,), (40.0,)), OMITTED), [[0.25], [1.0]]),
    "row": ("WIND_QR", (((20.0, 40.0),), OMITTED), [[0.25, 1.0]]),
    "currency format": ("WIND_QR", (Decimal(20), OMITTED), 0.25),
    "date format": ("WIND_QR", (datetime(1900, 1, 19, tzinfo=UTC), OMITTED), 0.25),
}
ROUTES = ("addin", "values", "ranges")


@pytest.fixture(scope="module")
def results():
    return call_through_xlwings([*REFUSED.values(), *ACCEPTED.values(), *example_calls()], ROUTES)


@pytest.mark.parametrize("route", ROUTES)
def test_every_example_gives_the_headless_value(results, route):
    assert [name for name, _, _ in example_calls()] == list(CATALOGUE)
    found = results[route][len(REFUSED) + len(ACCEPTED) :]
    for (name, _, expected), value in zip(example_calls(), found, strict=True):
        if isinstance(expected, CellError):  # the hazard grid is not shipped
            assert expected.reason in value if route == "addin" else value.value == VALUE, name
        else:
            assert same(as_rows(value), expected), name


@pytest.mark.parametrize("route", ROUTES)
def test_what_excel_sends_is_understood(results, route):
    for (case, (_, _, expected)), value in zip(ACCEPTED.items(), results[route][len(REFUSED) :], strict=False):
        assert as_rows(value) == expected, case


@pytest.mark.parametrize("route", ["values", "ranges"])
def test_xlwings_own_wrappers_get_real_errors(results, route):
    for (case, (_, _, expected)), value in zip(REFUSED.items(), results[route], strict=False):
        assert (value.varianttype, value.value) == (10, expected), case


def test_our_wrappers_get_the_error_number_and_the_reason(results):
    replies = dict(zip(REFUSED, (reply.split("\x15")[1:] for reply in results["addin"][: len(REFUSED)]), strict=True))
    assert [number for number, _, _ in replies.values()] == ["2036", "2015", "2015", "2015", "2007", "2042", "2015"]
    assert [passed for _, passed, _ in replies.values()] == ["0", "0", "0", "0", "1", "1", "1"]
    assert all(word in replies["out of range"][2] for word in ("altitude", "2000", "1500"))


def test_import_functions_would_write_valid_vba_with_help(results):
    assert set(results["declared"]) == set(CATALOGUE)
    assert "Function WIND_CE(z, category, Optional c_t)" in results["wrappers"]
    assert faults(results["wrappers"]) == []
    for name, declared in results["declared"].items():
        assert declared["category"].startswith("xlcalc ")
        assert declared["ret"]["doc"][:40] == CATALOGUE[name].help[:40]
        for argument, ours in zip(declared["args"], CATALOGUE[name].arguments, strict=True):
            assert ours.help[:40] in argument["doc"]
