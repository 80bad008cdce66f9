"""No command costs the user a file, or what they typed in one."""

import io
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import xlcalc
from tests.files.reading import CASES
from tests.templates.books import built
from xlcalc.cli import main, recalc
from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.tables import Column, read_table


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("wind.xlsx", "other.xlsx"):
        Path(name).write_bytes(built("wind"))
    Path("cases.csv").write_text("altitude\n100\n")
    return lambda command: (main(command.split()), "".join(capsys.readouterr()))


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def test_a_file_is_read_whatever_its_ending_or_nothing_changes(run):
    Path("site.xlsx").write_bytes(built("geotechnical"))
    shutil.copy(CASES / "layers.tsv", ".")
    before = files()
    for mistyped in ("layers.tvs", "layers"):
        assert run(f"recalc site.xlsx --set soil_layers=@{mistyped}") == (2, f"xlcalc: {mistyped} does not exist\n")
    assert files() == before
    assert run("recalc site.xlsx --set soil_layers=@layers.tsv")[0] == 0
    assert (xlcalc.load("site.xlsx")["layer_bottom"][:3], files()["site.bak.xlsx"]) == (
        [0.8, 8.5, 6.5],
        before["site.xlsx"],
    )


def test_a_copy_is_kept_only_when_something_typed_is_replaced(run):
    assert run("recalc wind.xlsx")[0] == run("recalc wind.xlsx --set wind_zone=3")[0] == 0
    assert len(before := files()) == 3
    assert "kept as wind.bak.xlsx" in run("recalc wind.xlsx --set wind_zone=4")[1]
    assert files()["wind.bak.xlsx"] == before["wind.xlsx"]


def test_a_file_that_changed_meanwhile_is_left(run, monkeypatch):
    theirs, save = built("wind", "it"), recalc.save
    monkeypatch.setattr(
        recalc, "save", lambda *given, **more: Path("wind.xlsx").write_bytes(theirs) and save(*given, **more)
    )
    code, said = run("recalc wind.xlsx --set altitude=5")
    assert (code, "was changed while" in said, files()["wind.xlsx"], len(files())) == (2, True, theirs, 3)


@pytest.mark.usefixtures("run")
def test_a_model_notices_it_too():
    model = xlcalc.load("wind.xlsx").set(wind_zone=3)
    model.save("wind.xlsx")
    Path("wind.xlsx").write_bytes(built("wind", "it"))
    with pytest.raises(InputError, match="was changed while"):
        model.save("wind.xlsx")


@pytest.mark.parametrize(
    "command", ["recalc wind.xlsx", "sweep wind.xlsx cases.csv", "export wind.xlsx --values", "addin unbind wind.xlsx"]
)
def test_an_output_replaces_no_input_and_another_workbook_only_by_force(run, command):
    before = files()
    assert "one of the inputs" in run(f"{command} -o wind.xlsx --force")[1]
    assert "--force" in run(f"{command} -o other.xlsx")[1] and files() == before
    assert run(f"{command} -o other.xlsx --force")[0] != 2


def test_a_result_is_replaced_by_its_own_job_until_it_is_saved(run):
    again = "sweep wind.xlsx cases.csv -o out.xlsx"
    assert 2 not in (run(again)[0], run(again)[0])
    assert "one of the inputs" in run("sweep wind.xlsx cases.csv -o cases.csv")[1]
    Path("mine.csv").write_text("id,x\n1,2\n")
    assert "--force" in run("sweep wind.xlsx cases.csv -o mine.csv")[1]
    assert 2 not in [run("sweep wind.xlsx cases.csv -o out.csv")[0] for _again in range(2)]
    assert "--force" in run("sweep other.xlsx cases.csv -o out.xlsx")[1]
    openpyxl.load_workbook("out.xlsx").save("out.xlsx")
    assert "--force" in run(again)[1]


def test_too_many_cells_are_counted_and_never_parsed(tmp_path):
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(built("wind"))) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as huge,
    ):
        for name in source.namelist():
            huge.writestr(
                name, b"<c r=''><v>1</v></c>" * 2_100_000 if name.endswith("sheet1.xml") else source.read(name)
            )
    (path := tmp_path / "huge.xlsx").write_bytes(stream.getvalue())
    with pytest.raises(InputError, match="more than 2000000 filled cells"):
        xlcalc.load(path)
    path.write_bytes(b"x\n" * (limits.TABLE_ROWS + 100))
    with pytest.raises(InputError, match="more than 1000000 rows"):
        read_table(path, [Column("id")])
