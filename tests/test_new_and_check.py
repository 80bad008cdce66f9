"""The main job, from the command line."""

import json
import os
import subprocess
import sys

import openpyxl
import pytest
import xlsxwriter

from tests.templates.books import built
from xlcalc.cli import main


@pytest.fixture
def nuoro(tmp_path):
    (path := tmp_path / "città nuova.xlsx").write_bytes(built("tracker"))
    return path


def checked(capsys, path, *options):
    capsys.readouterr()
    code = main(["check", str(path), "--json", *options])
    return code, json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("suffix", [".xlsx", ".XLSM"])
def test_new_then_check(tmp_path, capsys, suffix):
    path = tmp_path / f"site{suffix}"
    settings = ["--set", "section=HE 160 B", "--set", "wind_zone=6", "--set", "project==1+1"]
    assert main(["new", "tracker", str(path), "--lang", "it", *settings]) == 0
    code, result = checked(capsys, path, "--set", "embedment=4,5")
    assert (code, result["passed"], result["errors"]) == (0, True, [])
    entered = [result["values"][name] for name in ("wind_zone", "wind_zone_override", "embedment", "project")]
    assert entered == [6, 6, 4.5, "=1+1"]
    assert result["values"]["v_b"] == pytest.approx(28 * (1 + 0.36 * 0.14))
    assert "wind-zone-mismatch" in [warning["code"] for warning in result["warnings"]]


def test_check_prints_a_failure_and_leaves_the_file(nuoro, capsys):
    assert main(["check", str(nuoro)]) == 1
    printed = capsys.readouterr().out
    assert "Pile in tension (pull-out) 9.24 9.89 kN 0.934 ok" in " ".join(printed.split())
    assert "[nominal-areas]" in printed
    assert printed.endswith("FAILED: 3 of 8 verifications not satisfied.\n")
    assert nuoro.read_bytes() == built("tracker")


def test_an_error_gives_no_verdict(nuoro, capsys):
    code, result = checked(capsys, nuoro, "--set", "post_spacing=")
    assert (code, result["passed"], result["values"]["n_compression"]) == (1, False, "#VALUE!")
    main(["check", str(nuoro), "--set", "post_spacing="])
    printed = capsys.readouterr().out
    assert printed.count("post_spacing is empty") == 1
    assert "NO VERDICT" in printed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["wind", "site.xlsx"], "--force"),
        (["wind", "new.ods"], "must end in .xlsx or .xlsm"),
        (["bridge", "new.xlsx"], "must be one of tracker"),
        (["wind", "new.xlsx", "--lang", "de"], "must be one of en, it"),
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


def test_a_lived_in_workbook_gives_the_same(nuoro, capsys):
    _, clean = checked(capsys, nuoro)
    workbook = openpyxl.load_workbook(nuoro)
    workbook.create_sheet("Appunti", 0)["A1"] = "note"
    workbook["Snow"].sheet_state = "hidden"
    workbook.move_sheet("Steel", -5)
    workbook.save(nuoro)
    assert checked(capsys, nuoro) == (1, clean)


def test_a_newer_format_is_refused(nuoro, capsys):
    assert main(["check", str(nuoro), "--set", "xlcalc_format=2"]) == 2
    assert "has format 2" in capsys.readouterr().err


def test_greek_letters_survive_a_windows_console(nuoro):
    command = [sys.executable, "-m", "xlcalc", "check", str(nuoro), "--set", "layer_phi=0,66"]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert "phi' = 0.66" in " ".join(done.stdout.decode("cp1252").split())
