"""The main job, from the command line."""

import json
import os
import re
import subprocess
import sys

import openpyxl
import pytest
import xlsxwriter

from tests.templates.books import book, built
from xlcalc.cli import main


@pytest.fixture
def wind(tmp_path):
    (path := tmp_path / "città nuova.xlsx").write_bytes(built("wind"))
    return path


def checked(capsys, path, *options):
    capsys.readouterr()
    code = main(["check", str(path), "--json", *options])
    return code, json.loads(capsys.readouterr().out)


def test_new_then_check(tmp_path, capsys):
    path = tmp_path / "site.XLSM"
    settings = ["--set", "altitude=570", "--set", "wind_zone=6", "--set", "project==1+1"]
    assert main(["new", "wind", str(path), "--lang", "it", *settings]) == 0
    assert "I dati seguenti conservano i valori dell'esempio" in capsys.readouterr().out
    code, result = checked(capsys, path, "--set", "axis_height=2,5")
    assert (code, result["passed"], result["verdict"], result["errors"]) == (1, False, "incomplete", [])
    entered = [result["values"][name] for name in ("wind_zone", "wind_zone_override", "axis_height", "project")]
    assert entered == [6, 6, 2.5, "=1+1"]
    assert result["values"]["v_b"] == pytest.approx(28 * (1 + 0.36 * 0.14))
    assert {"wind-zone-mismatch", "example-values"} <= {warning["code"] for warning in result["warnings"]}
    reasons = "|".join(f"{each['reason_code']};Vedi l'allegato" for each in result["warnings"] if each["withholds"])
    code, result = checked(capsys, path, "--set", "axis_height=2,5", "--set", f"justifications={reasons}")
    assert (code, result["passed"], result["verdict"]) == (0, True, "satisfied")
    (mismatch,) = (each for each in result["warnings"] if each["code"] == "wind-zone-mismatch")
    assert (mismatch["withholds"], mismatch["justified"], mismatch["justification"]) == (False, True, "Vedi l'allegato")


def test_a_blank_start_says_what_is_missing(tmp_path, capsys):
    path = tmp_path / "site.xlsx"
    assert main(["new", "wind", str(path), "--blank", "--site", "Viterbo"]) == 0
    assert "panel_width is empty" in capsys.readouterr().out
    code, result = checked(capsys, path)
    assert (code, result["verdict"], result["values"]["wind_zone"]) == (1, "incomplete", 3)
    assert {"panel_width", "tilt_1"} <= set(result["missing"]) and "province" not in result["missing"]


def test_check_prints_every_kind_and_leaves_the_file(tmp_path, capsys):
    (path := tmp_path / "nuoro.xlsx").write_bytes(built("tracker"))
    assert main(["check", str(path), "--set", "type_name=light|heavy", "--set", "type_section=|HEB200"]) == 1
    printed = " ".join(capsys.readouterr().out.split())
    assert "Pile in tension (pull-out) light 9.24 9.89 kN 0.934 ok" in printed
    assert re.search(r"light [\d.]+ [^.]* NOT satisfied heavy 0\.\d+ ", printed)
    assert "[nominal-areas]" in printed
    assert re.search(r"FAILED: \d of \d+ verifications not satisfied.$", printed)
    assert path.read_bytes() == built("tracker")


def test_an_error_gives_no_verdict(wind, capsys):
    code, result = checked(capsys, wind, "--set", "altitude=")
    assert (code, result["passed"], result["values"]["v_b"]) == (1, False, "#VALUE!")
    main(["check", str(wind), "--set", "altitude="])
    printed = capsys.readouterr().out
    assert printed.count("altitude is empty") == 1
    assert "NO VERDICT" in printed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["wind", "site.xlsx"], "--force"),
        (["wind", "new.ods"], "must end in .xlsx or .xlsm"),
        (["bridge", "new.xlsx"], "must be one of tracker"),
        (["wind", "new.xlsx", "--lang", "de"], "must be one of en, it"),
        (["tracker", "new.xlsx", "--example", "3p"], "must be one of"),
        (["wind", "new.xlsx", "--blank", "--example", "1p"], "not allowed with"),
        (["wind", "new.xlsx", "--set", "altitud=5"], "altitude"),
        (["wind", "new.xlsx", "--set", "q_r=5"], "holds a formula"),
    ],
)
def test_new_refuses_in_one_line(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.xlsx").write_text("mine")
    assert main(["new", *arguments]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("site.xlsx", "mine")]


def test_a_users_own_workbook(tmp_path, capsys):
    with xlsxwriter.Workbook(path := tmp_path / "own.xlsx") as workbook:
        workbook.add_worksheet("Mio").write_formula("A1", "=wind_qr(28)")
        workbook.define_name("pressure", "=Mio!$A$1")
    code, result = checked(capsys, path)
    assert (code, result) == (
        0,
        {"passed": True, "values": {"pressure": 0.49}, "checks": [], "warnings": [], "errors": []},
    )


def test_a_lived_in_workbook_gives_the_same(wind, capsys):
    clean = checked(capsys, wind)
    workbook = openpyxl.load_workbook(wind)
    workbook.create_sheet("Appunti", 0)["A1"] = "note"
    workbook.worksheets[2].sheet_state = "hidden"
    workbook.move_sheet("Review", -2)
    workbook.save(wind)
    assert checked(capsys, wind) == clean


def test_a_newer_format_is_refused(wind, capsys):
    wind.write_bytes(book("wind").changed({"xlcalc_format": 99}).data)
    assert main(["check", str(wind)]) == 2
    assert "has format 99" in capsys.readouterr().err


def test_greek_letters_survive_a_windows_console(wind):
    command = [
        sys.executable,
        "-m",
        "xlcalc",
        "check",
        str(wind),
        "--set",
        "own_label_1=φ′",
        "--set",
        "own_demand_1=2",
        "--set",
        "own_resistance_1=1",
    ]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert "?? 2.00 1.00" in " ".join(done.stdout.decode("cp1252").split())


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["check"], "mancano"),
        (["check", "a.xlsx", "--jsno"], "non riconosciut"),
        (["new", "wind", "a", "--set"], "valore"),
    ],
)
def test_a_mistyped_command_is_answered_in_italian(words, said, capsys):
    assert main([*words, "--lang", "it"]) == 2
    answer = capsys.readouterr().err
    assert said in answer and not re.search(r"\b(arguments?|expected|see)\b", answer)
