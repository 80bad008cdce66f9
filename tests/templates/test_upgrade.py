"""Workbooks saved by 1.0.0, read as they are and carried over."""

import io
import json
import zipfile
from functools import cache
from pathlib import Path

import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from pytest import approx

from scripts.freeze import RELEASES
from tests.templates.lived_in import cell, insert_rows, opened, reread, typed_over
from xlcalc.book import recalculate_file
from xlcalc.cli import main
from xlcalc.templates.changing import changed
from xlcalc.templates.fingerprints import fingerprint
from xlcalc.templates.identity import format_of
from xlcalc.templates.reading import outcome
from xlcalc.templates.upgrade import upgrade
from xlcalc_udfs import CATALOGUE

SAVED = RELEASES / "1.0.0"


@cache
def old(name):
    return recalculate_file(SAVED / f"{name}.xlsx", CATALOGUE)


def codes(book):
    return [warning.code for warning in outcome(book).warnings]


def filled(book, name):
    return [(row, content) for row, (content,) in enumerate(book.rows(name)) if content is not None]


def test_format_1_keeps_its_verdict_but_for_what_it_says_it_has_not_checked():
    strong = changed(old("tracker"), {"section": "HEA180"})
    (warning,) = (each for each in outcome(strong).warnings if each.code == "format-outdated")
    assert outcome(strong).passed and "the torque on a drive post" in warning.message
    assert outcome(changed(strong, {"province": "FG"})).gaps[0].code == "hazard-missing"
    assert [each.code for each in outcome(typed_over(old("tracker"), f_yk=420)).gaps] == ["edit-ignored"]


@pytest.mark.parametrize("name", ["wind", "preliminary", "load-tests"])
def test_every_input_goes_over_and_nothing_else_comes_in(name):
    done = upgrade(old(name), CATALOGUE)
    found = outcome(done.book)
    assert (format_of(done.book), done.lost, found.errors, found.edited) == (2, [], [], [])
    for each in fingerprint(1, name).typed:
        if not done.book.formulas(each)[0][0]:
            assert filled(done.book, each) == filled(old(name), each) or not filled(old(name), each), each
    assert not {"example-values", "format-outdated"} & set(codes(changed(done.book, {"project": "Mine"})))


def test_the_candidates_workbook_says_what_it_lacks_and_upgrades_whole():
    saved = changed(recalculate_file(Path(__file__).parent / "saved" / "1p-2rc1.xlsx", CATALOGUE), {"altitude": 77})
    (warning,) = (each for each in outcome(saved).warnings if each.code == "format-outdated")
    done = upgrade(saved, CATALOGUE)
    assert "attrito del vento" in warning.message and "format-outdated" not in codes(done.book)
    assert (done.lost, done.notes, outcome(done.book).edited, done.book.value("altitude")) == ([], [], [], 77)
    assert done.book.value("m_ground") == approx(saved.value("m_ground"))


@cache
def lived_in():
    workbook = opened(old("geotechnical").data)
    depth, first = cell(workbook, "embedment"), cell(workbook, "layer_bottom")
    home, row, column = depth.parent.title, first.row, first.column
    place = f"'{home}'!{depth.coordinate}"
    insert_rows(workbook, first.parent.title, row)
    for offset, value in enumerate(["top", 9, 18, 30, 0, None, 0.6, 0.36], -1):
        first.parent.cell(row, column + offset, value)
    last = old("geotechnical").names["layer_description"].last_row + 1
    insert_rows(workbook, first.parent.title, last, 100)
    first.parent.cell(last + 100, 1, "the last")
    cell(workbook, "water_depth").value = "=2*3"
    cell(workbook, "v_r").value = "=Review2!B1"
    workbook[home]["R3"] = 0.25
    workbook[home]["R4"] = f"=R3+{depth.coordinate}"
    workbook[home]["R4"].comment = Comment("ask the driller", "me")
    own = workbook.create_sheet("Review2")
    for line in ([f"={place}*2", 31], ["=margin+missing_count", f"='{home}'!R4"], [f"='{home}'!K200"]):
        own.append(line)
    own["A1"].font, own["A1"].number_format = Font(bold=True, color="FF00AA00"), '0.000" m"'
    own.conditional_formatting.add("B1", CellIsRule("greaterThan", ["30"], fill=PatternFill(bgColor="FFFF0000")))
    chart = BarChart()
    chart.add_data(Reference(depth.parent, depth.column, depth.row))
    own.add_chart(chart, "D2")
    workbook.create_sheet("Report text")["A1"] = "mine"
    workbook.defined_names["margin"] = DefinedName("margin", attr_text=f"'{home}'!${depth.column_letter}${depth.row}")
    workbook.defined_names["missing_count"] = DefinedName("missing_count", attr_text="Review2!$B$1")
    before = reread(workbook)
    return before, upgrade(before, CATALOGUE), home


def test_formulas_follow_the_cells_that_they_read():
    before, done, home = lived_in()
    deeper = changed(done.book, {"embedment": 4})
    own = deeper.cells("Review2")
    assert (own[1, 1], own[2, 1], own[2, 2]) == (8, 4 + 31, 4.25)
    assert (deeper.value("v_r"), deeper.formulas("water_depth"), outcome(deeper).edited) == (31, [["2*3"]], ["v_r"])
    assert done.lost == [f"Review2!A3 read {home}!K200, which has no counterpart: it now gives #REF!."]
    assert "row-outside-table" in codes(before)
    assert done.book.rows("layer_bottom")[:2] == [[9], before.rows("layer_bottom")[0]]


def test_the_users_sheets_keep_their_formats_charts_and_notes():
    _, done, home = lived_in()
    workbook, area = opened(done.save()), done.book.names["embedment"]
    own = workbook["Review2"]
    assert (own["A1"].font.b, own["A1"].font.color.rgb, own["A1"].number_format) == (True, "FF00AA00", '0.000" m"')
    assert [rule.dxf.fill.bgColor.rgb for each in own.conditional_formatting for rule in each.rules] == ["FFFF0000"]
    assert own._charts[0].series[0].val.numRef.f.replace("$", "").replace("'", "") == str(area)
    properties = zipfile.ZipFile(io.BytesIO(done.book.data)).read("docProps/app.xml")
    assert b"<Application>" in properties and b"TitlesOfParts" not in properties
    assert workbook["Report text (yours)"]["A1"].value == "mine"
    notes = workbook[f"{home} (yours)"]
    assert (notes["R4"].comment.text, notes["A1"].value, notes._charts) == ("ask the driller", None, [])
    assert cell(workbook, "embedment").fill.fgColor.rgb == "FFFFF9DB"
    assert workbook.sheetnames[0] == "Summary" and workbook["Summary"]["A1"].font.sz == 16


def test_a_table_grows_to_hold_its_rows():
    before, done, _ = lived_in()
    assert len(done.book.rows("layer_description")) == len(before.rows("layer_description")) + 1 > 100
    assert done.book.rows("layer_description")[-1] == ["the last"]


def test_nuoro_upgrades_to_the_same_figures_with_its_macros(tmp_path, capsys):
    source, out = tmp_path / "old.xlsm", tmp_path / "new.xlsm"
    source.write_bytes(data := (SAVED / "tracker-it.xlsm").read_bytes())
    assert main(["upgrade", str(source), "-o", str(source), "--force"]) == 2
    assert main(["upgrade", str(source), "-o", str(out)]) == 0
    assert "Palo in trazione (sfilamento) 0.934 0.934" in " ".join(capsys.readouterr().out.split())
    assert source.read_bytes() == data
    assert "xl/vbaProject.bin" in zipfile.ZipFile(io.BytesIO(out.read_bytes())).namelist()
    main(["check", str(out), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert (found["format"], found["values"]["xlcalc_language"], found["errors"]) == (2, "it", [])
    values, same = (
        found["values"],
        ("v_r", "p_stowed", "q_sk", "s_design", "n_compression", "n_tension", "r_tension", "m_cr"),
    )
    assert [values[each] for each in same] == approx([old("tracker").value(each) for each in same])
    assert (values["role"], values["type_count"], values["xlcalc_example"]) == ("bloccato", 0, None)
