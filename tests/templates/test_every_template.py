"""What holds for every template, in both languages."""

import io
import re
import zipfile

import openpyxl
import pytest
from pytest import approx

from tests.templates.books import book, built, causes, flagged
from xlcalc import templates
from xlcalc.book import recalculate
from xlcalc.templates.reading import edited_names, outcome
from xlcalc.templates.vocabulary import Bounds, Input, Step
from xlcalc.vocabularies import VOCABULARIES
from xlcalc_udfs import CATALOGUE

each_template = pytest.mark.parametrize("name", templates.NAMES)


def numbers(source):
    cells = {name: [cell for row in source.rows(name) for cell in row] for name in source.names}
    return {(name, i): cell for name, line in cells.items() for i, cell in enumerate(line) if isinstance(cell, float)}


def inputs(name):
    return [each for each in templates.template(name).quantities.values() if isinstance(each, Input) and each.valid]


@each_template
def test_both_languages_have_the_same_names_and_numbers(name):
    english, italian = book(name), book(name, "it")
    assert (english.errors, italian.errors) == ([], [])
    assert english.names.keys() == italian.names.keys()
    assert numbers(english) == numbers(italian)
    assert flagged(english) == flagged(italian)
    assert edited_names(english) == edited_names(italian) == []
    assert english.calls < 500


@each_template
@pytest.mark.parametrize("language", ["en", "it"])
def test_cached_values_are_real_and_no_text_is_left_in_two_languages(name, language):
    workbook = openpyxl.load_workbook(io.BytesIO(built(name, language)), data_only=True)
    fresh = book(name, language)
    for sheet in workbook:
        for (row, column), cell in fresh.cells(sheet.title).items():
            assert (sheet.cell(row, column).value or None) == (cell or None)
            assert not re.search(r" \| |[{}«]", str(cell))


@each_template
def test_no_defined_name_hides_a_function_that_is_called(name):
    with zipfile.ZipFile(io.BytesIO(built(name))) as package:
        sheets = "".join(package.read(part).decode() for part in package.namelist() if "worksheets/sheet" in part)
    assert not {call.lower() for call in re.findall(r"([A-Z][A-Z0-9_]+)\(", sheets)} & book(name).names.keys()


@each_template
def test_numbers_typed_as_text_give_the_same(name):
    workbook = openpyxl.load_workbook(io.BytesIO(built(name)))
    for each in inputs(name):
        ((sheet, address),) = workbook.defined_names[each.name].destinations
        cell = workbook[sheet][address]
        if isinstance(cell.value, int | float):
            cell.value = f" {cell.value:.6f} ".replace(".", ",")
    for sheet in workbook:  # without it the engine mends nothing, and the guards work alone, as they do in Excel
        sheet.data_validations.dataValidation.clear()
    workbook.save(stream := io.BytesIO())
    typed, clean = numbers(recalculate(stream.getvalue(), CATALOGUE)), numbers(book(name))
    skipped = {each.name for each in inputs(name)}
    results = {key: value for key, value in clean.items() if key[0] not in skipped and key[0] in _computed(name)}
    assert {key: typed[key] for key in results} == approx(results)


def _computed(name):
    template = templates.template(name)
    return {*template.quantities, *(check.name for check in template.checks)}


@each_template
def test_every_empty_or_wild_input_is_refused_by_name(name):
    required = [each.name for each in inputs(name) if not each.optional]
    emptied = book(name, **dict.fromkeys(required))
    assert all(f"{each} is empty" in causes(emptied) for each in required)
    assert emptied.value("verdict").startswith("NO VERDICT")
    assert not any(check.passed for check in outcome(emptied).checks)
    wild = {each.name: each.valid.most + 1 for each in inputs(name) if isinstance(each.valid, Bounds)}
    reasons = causes(book(name, **wild))
    assert all(f"{each} = " in reasons for each in wild)


@each_template
def test_every_override_is_used_and_flagged(name):
    clean = book(name)
    steps = [each for each in templates.template(name).quantities.values() if isinstance(each, Step) and each.override]
    same = {step.name: clean.value(step.name) for step in steps if clean.value(step.name) not in ("", "–")}
    overridden = book(name, **same)
    assert not overridden.errors
    assert {f"{each}_override" for each in same} <= flagged(overridden).keys()
    assert [overridden.value(each) for each in same] == list(same.values())


def test_an_override_says_what_it_replaces_and_on_which_side():
    messages = [warning.message for warning in outcome(book("wind", "it", v_r=25.5, exposure_category="II")).warnings]
    assert messages == [
        "Velocità di riferimento: valore imposto 25,5 m/s al posto del valore calcolato 27, a SFAVORE di sicurezza.",
        "Categoria di esposizione: valore imposto II al posto del valore calcolato III, non a sfavore di sicurezza.",
    ]


def test_an_override_stands_in_for_what_cannot_be_derived():
    assert "side must be east" in causes(book("wind", province="Sassari"))
    island = book("wind", province="Sassari", wind_zone=6)
    assert (island.errors, flagged(island)) == ([], {"wind_zone_override": "override"})


@pytest.mark.parametrize(
    ("settings", "code"),
    [
        ({"return_period": 25}, "wind-return-period"),
        ({"snow_return_period": 25}, "snow-return-period"),
        ({"wind_zone": 3}, "wind-zone-mismatch"),
        ({"exposure_category": "IV"}, "category-mismatch"),
        ({"coast_km": 1, "roughness": "B"}, "coastal-roughness"),
        ({"coast_km": 35}, "coast-band"),
        ({"cf_working_up": -1.4}, "canopy-beyond-30"),
        ({"head": "incastrata"}, "fixed-head"),
        ({"province": "Foggia"}, "hazard-missing"),
        ({"axis_height": 1.5}, "panel-hits-ground"),
        ({"layer_n_h": [7.5]}, "soil-unusual"),
        ({"layer_gamma": [2]}, "soil-unusual"),
        ({"layer_mu": [20]}, "soil-unusual"),
    ],
)
def test_each_mistake_is_flagged_with_its_clause_and_advice(settings, code):
    assert code not in flagged(book("tracker")).values()
    source = book("tracker", **settings)
    (warning,) = (warning for warning in outcome(source).warnings if warning.code == code)
    assert warning.clause and warning.advice and warning.message
    assert any(str(cell).startswith(warning.message) for cell in source.cells("Summary").values())


def test_an_edited_formula_is_noticed():
    workbook = openpyxl.load_workbook(io.BytesIO(built("tracker")))
    for name, content in (("q_r", "=0.4"), ("design_m", 1)):
        ((sheet, address),) = workbook.defined_names[name].destinations
        workbook[sheet][address.split(":")[0]] = content
    workbook.save(stream := io.BytesIO())
    assert edited_names(recalculate(stream.getvalue(), CATALOGUE)) == ["q_r", "design_m"]


@each_template
def test_no_name_starts_like_an_r1c1_reference(name):
    assert [each for each in book(name).names if re.match(r"[rc]\d|rc\d", each)] == []


@pytest.mark.parametrize("language", ["en", "it"])
def test_no_option_is_one_that_a_spreadsheet_reads_as_a_logical_value(language):
    labels = {label.lower() for options in VOCABULARIES.values() for label in options.labels(language)}
    assert not labels & {"true", "false", "vero", "falso"}


def test_a_blank_row_inserted_in_a_table_is_no_edit():
    workbook = openpyxl.load_workbook(io.BytesIO(built("load-tests")))
    sheet, last = workbook["Verdicts"], book("load-tests").names["zone_verdicts"].last_row
    for cells in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(cells))
    sheet.move_range(f"A{last}:M{last}", rows=1, translate=True)
    for name in workbook.defined_names.values():
        if "Verdicts" in name.attr_text:
            name.attr_text = name.attr_text.replace(f"${last}", f"${last + 1}")
    workbook.save(stream := io.BytesIO())
    lived_in = recalculate(stream.getvalue(), CATALOGUE)
    assert (lived_in.names["zone_verdicts"].last_row, edited_names(lived_in)) == (last + 1, [])
