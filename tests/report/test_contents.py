"""What a report says, and what it must never say."""

import re
from datetime import datetime

import pytest

from tests.report.readers import conclusion, headings, rows, workings
from tests.report.workbooks import book, example, retyped
from xlcalc import templates
from xlcalc.errors import InputError
from xlcalc.report import compose
from xlcalc.report.document import Figure, Grid, Paragraph, flat
from xlcalc.report.wording import Wording
from xlcalc.templates.reading import outcome


def row_of(document, label):
    return next(row for row in rows(document) if row[0].startswith(label))


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("name", templates.NAMES)
def test_the_conclusion_follows_the_results(name, language):
    found, said = outcome(example(name, language)), conclusion(compose(example(name, language)))
    failed = [check for check in found.checks if not check.passed]
    assert bool(re.search("NOT verified|NON è verificato", said)) == bool(failed)
    assert bool(re.search("Every verification|Tutte le verifiche", said)) == (bool(found.checks) and not failed)
    assert all(check.label in said for check in failed)
    assert all(warning.message in said for warning in found.warnings)


def test_a_pass_with_a_check_left_out_is_not_unreserved():
    said = conclusion(compose(book("tracker", province="Roma", sardinia_side="", section="HEB220", embedment=4.5)))
    assert "Every verification in this report is satisfied" in said
    assert "subject to the reservations" in said and "seismic combination is NOT checked" in said


def test_a_narrow_failure_does_not_read_as_one():
    resistance = example("tracker").value("r_tension")
    document = compose(book("tracker", n_tension=-1.00002 * resistance))
    assert row_of(document, "Pile in tension")[-2:] == ["1.00002", "NOT satisfied"]
    assert Wording("en").utilisation_decimals(1.0) == 3


def test_an_action_without_tests_fails():
    document = compose(book("load-tests", zone_names=[["North"], ["South"], ["East"]], zone_tension=[[9.0]] * 3))
    assert "Ed/Rd = ∞ > 1" in conclusion(document)


def test_an_override_shows_both_values_and_no_equation():
    document = compose(book("tracker", ce_stowed=1.54))
    assert "ce_stowed" not in workings(document)
    step, listed = (
        row for row in rows(document) if row[0].startswith("Stowed: exposure coefficient") and "1.54" in row[1]
    )
    assert step[1:] == ["ce = 1.54", "imposed, in place of 1.708"]  # category III at z_min
    assert listed[1:] == ["1.54", "1.708", "imposed value"]


def test_a_replaced_formula_is_printed_as_the_designers_own():
    document = compose(retyped("tracker", q_r="=0.25*2.2", c_a=1.3, lateral_e=7, f_stowed_down=2.5))
    found = workings(document)
    assert not {"q_r", "c_a", "lateral_e", "f_stowed_down"} & set(found)
    assert "v_b" not in found  # its cell does not read c_a, so v_b0 · c_a is no longer its value
    assert "p_stowed" in found
    assert row_of(document, "Reference kinetic pressure")[1:] == [
        "qr = 0.550 kPa",
        "the designer's own formula: =0.25*2.2",
    ]
    assert row_of(document, "Altitude coefficient")[2] == "the designer's own value"
    assert row_of(document, "Force normal to the panels")[3] == "2.50†"
    listed = {row[0].split("\n")[-1] for row in rows(document) if "designer" in row[-1] and len(row) == 4}
    assert listed == {"q_r", "c_a", "lateral_e", "f_stowed_down"}
    assert "replaced by the designer" in conclusion(document)


def test_a_replaced_check_loses_our_clause():
    document = compose(retyped("geotechnical", utilisation_tension=0.5))
    assert flat(workings(document)["utilisation_tension"].clause) == "the designer's own value"
    assert "subject to the reservations" in conclusion(document)


def test_a_summary_that_hides_a_failure_is_refused():
    with pytest.raises(InputError, match="no longer shows the utilisation of 'Pile in compression'"):
        compose(retyped("preliminary", check_utilisations=0.5))


def test_what_is_spare_is_left_out():
    wind, tracker = compose(example("wind")), compose(example("tracker"))
    titles = {flat(title) for part in wind.parts if isinstance(part, Grid) for title in part.header}
    assert "Model C" in titles and "Model D" not in titles
    assert "Values from the national grid" not in headings(tracker)
    soil = next(part for part in tracker.parts if isinstance(part, Grid) and part.header)
    assert len(soil.rows) == 1 and not any("cu" in flat(title) for title in soil.header)
    assert not any("xlcalc grid fill" in flat(part.text) for part in tracker.parts if isinstance(part, Paragraph))


@pytest.mark.parametrize("name", templates.NAMES)
def test_italian_values_have_no_decimal_point(name):
    cells = [cell for row in rows(compose(example(name, "it"))) for cell in row]
    values = [cell for cell in cells if not re.search(r"NTC|EN 199|Circolare|CNR|§|^[A-Z]\.\d", cell)]
    assert [cell for cell in values if re.search(r"\d\.\d", cell)] == []
    assert sum(bool(re.search(r"\d,\d", cell)) for cell in values) > 50
    assert any("NTC 2018 §6.4.3.1.1" in cell or "NTC 2018 Tab. 3.3.I" in cell for cell in cells)


@pytest.mark.parametrize(
    ("name", "caption"),
    [
        ("tracker", "Cross-section of tracker, post and ground"),
        ("wind", "Cross-section of the tracker at its tilts"),
        ("preliminary", "Torque tube and piles, lengths in metres"),
        ("geotechnical", "Soil profiles and the pile"),
    ],
)
def test_each_template_has_its_sketch(name, caption):
    assert caption in [flat(part.caption) for part in compose(example(name)).parts if isinstance(part, Figure)]


def test_a_real_date_is_printed_as_one():
    document = compose(retyped("load-tests", issue_date=datetime(2026, 3, 9), revision=2))
    assert document.footer == "Rev. 2 · 09/03/2026"


def test_a_check_with_nothing_to_verify_is_not_called_satisfied():
    unasked = dict.fromkeys(("zone_lateral", "lateral_loads", "lateral_displacements"), "")
    document = compose(book("load-tests", **unasked, lateral_ids="", lateral_zones=""))
    assert "(2 of 2)" in conclusion(document) and "for want of a design action:\nLateral" in conclusion(document)
    assert "utilisation_lateral" not in workings(document)
