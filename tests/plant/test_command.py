"""`xlcalc plant` as a user runs it."""

import io
import zipfile

import openpyxl
import pytest

from tests.plant.sites import LAYERED, LAYERS, blank, read_csv, workbook
from xlcalc.cli import main
from xlcalc.errors import InputError
from xlcalc.plant import listing, plan
from xlcalc.plant.candidates import embedments_between, sections_named
from xlcalc.steel.rolled import SECTIONS
from xlcalc.templates.reading import outcome

PILES = """id,position,post_spacing,axis_height,soil,x,y
007,exterior,3.9,3.2,sand,0,0
=1+1,interior,2,2.3,CLAY,10,0
<b>&,interna,3,2.6,crust,0,5
A4,exterior,3.9,3.2,sand,10,5
A5,E,2.5,2.3,clay,20,5
"""
HOPELESS = PILES + "huge,exterior,30,9,sand,20,0\n"
FEW = ("--sections", "HEA140-HEA200", "--min-embedment", "1.8", "--max-embedment", "5")


@pytest.fixture(scope="module")
def site():
    return workbook(LAYERED).data


@pytest.fixture
def run(tmp_path, capsys, site):
    def plant(piles=PILES, *options, book=site, out="out.csv"):
        (tmp_path / "site.xlsx").write_bytes(book)
        (tmp_path / "piles.csv").write_text(piles, "utf-8")
        paths = [str(tmp_path / name) for name in ("site.xlsx", "piles.csv", out)]
        code = main(["plant", *paths[:2], "-o", paths[2], *FEW, *options])
        printed = capsys.readouterr()
        return code, " ".join((printed.out + printed.err).split()), tmp_path / out

    return plant


def test_the_csv_lists_each_pile_in_order_and_the_workbook_agrees(run):
    code, printed, out = run(PILES, "--types", "2")
    rows = read_csv(out)
    assert code == 0 and "PASSED: 5 of 5" in printed
    assert list(rows[0])[:7] == ["id", "section", "embedment", "utilisation", "governing", "mass", "type"]
    assert [row["id"] for row in rows] == ["007", "'=1+1", "<b>&", "A4", "A5"]
    assert len({(row["section"], row["embedment"], row["type"]) for row in rows}) == 2
    for row in rows[:3]:
        keys = ("position", "post_spacing", "axis_height", "soil", "section", "embedment")
        book = workbook(LAYERED | {key: row[key] for key in keys})
        worst = max(outcome(book).checks, key=lambda check: check.utilisation)
        assert worst.passed and row["governing"] == worst.id
        assert float(row["utilisation"]) == pytest.approx(worst.utilisation, abs=1e-9)
        assert float(row["mass"]) == pytest.approx(book.value("post_mass"))


def test_a_list_of_ids_takes_the_workbooks_pile_whose_section_buckles(run):
    code, printed, out = run("id\nP1\n", book=blank())
    (row,) = read_csv(out)
    assert code == 0 and row["section"] == "HEA160" and "override-unsafe" in printed
    assert [row[key] for key in ("position", "post_spacing", "axis_height", "soil")] == [
        "exterior",
        "3.9",
        "3.2",
        "Nuoro",
    ]
    assert "override-frozen" not in printed, "one soil has one N_q"
    shallower = {"section": "HEA160", "embedment": float(row["embedment"]) - 0.1}
    assert not outcome(workbook(shallower)).passed


def test_an_italian_list_is_answered_in_its_own_notation(run):
    piles = (
        "Campo nord\n\nPalo;Posizione;Interasse [mm];Altezza asse (m);Terreno\n1;esterna;3900;3,2;sand\n2;;2000;2,3;\n"
    )
    code, printed, out = run(piles)
    rows = read_csv(out, ";")
    assert code == 0 and [(row["post_spacing"], row["soil"]) for row in rows] == [("3,9", "sand"), ("2", "sand")]
    assert "column position has empty cells (1)" in printed


def test_a_pile_that_nothing_satisfies_is_listed_with_the_reason(run):
    code, printed, out = run(HOPELESS, "--types", "2")
    rows = read_csv(out)
    assert code == 1 and "FAILED: 1 of 6" in printed and "Pile huge: No candidate passes; HEA200 × 5.0 m" in printed
    assert [bool(row["section"]) for row in rows] == [True] * 5 + [False]
    assert rows[-1]["problem"].startswith("No candidate passes") and rows[-1]["utilisation"] == ""


def test_a_plant_in_which_every_candidate_is_refused(run):
    code, printed, out = run(PILES, "--set", "thickness_loss=3.3", "--set", "section=HEB400", out="out.xlsx")
    assert code == 1 and "HEA200 corrosion leaves no web" in printed
    assert openpyxl.load_workbook(out).worksheets[0].max_row == 6


def test_too_few_types_are_owned_up_to(run):
    layers = [["rock", 2, 24, 45, 100, None, 1.5, 0.9, None, 60000], LAYERS[0]]
    book = workbook(LAYERED | {"soil_layers": layers}).data
    piles = "id,soil,post_spacing\na,rock,2\nb,sand,4\nc,sand,4\n"
    code, printed, out = run(piles, "--types", "1", book=book)
    assert code == 1 and "too-few-types" in printed and "Pile a: No type serves it; alone it needs" in printed
    assert [row["type"] for row in read_csv(out)] == ["", "T1", "T1"]
    code, printed, _ = run(piles, "--types", "2", book=book)
    assert code == 0 and "no single candidate passes" in printed


def test_overrides_that_should_vary_are_called_out_and_written(run):
    frozen = {"n_compression": 30, "n_q": 70, "base_area": 0.02, "buckling_length_z": 8, "ce_stowed": 2}
    _, printed, out = run(PILES, book=workbook(LAYERED | frozen | {"gamma_q": 1.6}).data, out="out.xlsx")
    written = " ".join(str(row[0]) for row in openpyxl.load_workbook(out)["Materials"].values)
    for text in (printed, written):
        assert all(f"[override-frozen] {name}_override = {value:g}" in text for name, value in frozen.items())
        assert text.count("override-frozen") == len(frozen) and "[nominal-areas]" in text


def test_an_incomplete_profile_is_called_out(run):
    layers = [["sand", 3.5, *LAYERS[0][2:]], [None, 8, 20, 38, 0, None, 0.75, 0.364]]
    _, printed, _ = run("id\n1\n", book=workbook(LAYERED | {"soil_layers": layers}).data)
    assert "cannot check a pile longer than 3.50 m: n_h is empty" in printed


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_workbook_has_the_list_the_bill_and_the_plan(run, language, monkeypatch):
    monkeypatch.setattr(listing, "ROWS_AT_ONCE", 4)
    book = workbook(LAYERED | {"project": "=A_1 | b"}, language).data
    expected = read_csv(run(HOPELESS, "--types", "2", book=book)[2])
    single = read_csv(run(PILES, "--types", "1", book=book)[2])
    code, _, out = run(HOPELESS, "--types", "2", book=book, out="out.xlsx")
    piles, materials, drawing, points = openpyxl.load_workbook(out).worksheets
    header, *rows = piles.values
    assert code == 1 and header[:4] == ("id", "section", "embedment", "utilisation")
    assert piles.title == {"en": "Piles", "it": "Pali"}[language]
    assert [row[0] for row in rows] == ["007", "=1+1", "<b>&", "A4", "A5", "huge"] and piles["A3"].data_type == "s"
    assert [row[3] for row in rows[:5]] == pytest.approx([float(row["utilisation"]) for row in expected[:5]])
    assert rows[-1][1] is None and rows[-1][-1].startswith({"en": "No candidate", "it": "Nessun candidato"}[language])

    def tonnes(lines):
        posts = [(row["section"], float(row["embedment"]) + float(row["axis_height"])) for row in lines[:5]]
        return sum(SECTIONS[name].mass * length for name, length in posts) / 1000

    lines = {row[0]: [cell for cell in row[1:] if cell is not None] for row in materials.values}
    assert "=A_1 | b" in lines and lines["T1"][2] + lines["T2"][2] == 5
    assert lines[{"en": "Total", "it": "Totale"}[language]][-1] == pytest.approx(tonnes(expected))
    saved = next(cells[0] for label, cells in lines.items() if str(label).startswith(("Saved", "Risparmio")))
    assert saved == pytest.approx(tonnes(single) - tonnes(expected)) and saved > 0
    series = drawing._charts[0].series
    for each, name in zip(series, ("T1", "T2", ""), strict=True):
        cells = (points[axis.numRef.f.partition("!")[2].replace("$", "")] for axis in (each.xVal, each.yVal))
        drawn = [[row[0].value for row in area] if isinstance(area, tuple) else [area.value] for area in cells]
        assert drawn == [[float(row[key]) for row in expected if row["type"] == name] for key in "xy"]
    assert all(sheet.page_setup.paperSize == 9 for sheet in (piles, materials, drawing))


def test_a_crowded_plan_is_thinned_and_coloured_by_section(run, monkeypatch):
    monkeypatch.setattr(plan, "MOST_POINTS", 3)
    monkeypatch.setattr(plan, "MOST_TYPES", 1)
    book = openpyxl.load_workbook(run(HOPELESS, out="out.xlsx")[2])
    assert list(book["Points"].values)[-1] == (20, 0), "the pile that fails is always drawn"
    assert {"Plan, by section", "Piles drawn: 4 of 6."} <= {row[0] for row in book["Plan"].values}


def test_every_bad_row_is_named_at_once_and_nothing_is_written(run):
    bad = "id,position,post_spacing,axis_height,soil\na,middle,3,3,sand\na,exterior,x,3,peat\nb,,31,2,\n,,3,16,\n"
    code, printed, out = run(bad)
    assert code == 2 and not out.exists()
    for problem in (
        "row 2, column position: 'middle' must be exterior or interior",
        "row 3, column id: 'a' is already in row 2",
        "row 3, column post_spacing: 'x'",
        "row 3, column soil: 'peat' is not one of the workbook's profiles (sand, crust, clay)",
        "row 4, column post_spacing: 31 m must be from 0.3 to 30 m",
        "row 4, column axis_height: 2 m must be above 2.069 m",  # 4.778/2 × sin 60°
        "row 5, column id: is empty",
        "row 5, column axis_height: 16 m must be from 0.2 to 15 m",
    ):
        assert problem in printed


@pytest.mark.parametrize(
    ("layers", "soil", "problem"),
    [
        ([[None, *LAYERS[0][1:]]], "clay", "whose only profile has no name"),
        ([LAYERS[0], ["peat", 5, 9, 20]], "peat", "profile 'peat' cannot be used: gamma = 9"),
    ],
)
def test_a_soil_that_the_workbook_cannot_give(run, layers, soil, problem):
    code, printed, _ = run(f"id,soil\n1,{soil}\n", book=workbook(LAYERED | {"soil_layers": layers}).data)
    assert code == 2 and "row 2, column soil" in printed and problem in printed


def with_edited_formula():
    source, output = zipfile.ZipFile(io.BytesIO(blank())), io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b">s_design*seismic_n<", b">0.5*s_design*seismic_n<"))
    return output.getvalue()


@pytest.mark.parametrize(
    ("book", "problem"),
    [
        (lambda: blank("en", "wind"), "is a wind workbook"),
        (lambda: workbook({"altitude": None}).data, "altitude is empty"),
        (with_edited_formula, "the formulas of seismic_v were edited"),
    ],
)
def test_a_workbook_that_the_plant_could_not_follow_is_refused(run, book, problem):
    code, printed, out = run("id\n1\n", book=book())
    assert code == 2 and problem in printed and not out.exists()


@pytest.mark.parametrize(
    ("out", "options", "problem"),
    [
        ("piles.csv", (), "is PILES itself"),
        ("site.xlsx", (), "is BOOK itself"),
        ("out.ods", (), "must end in .xlsx or .csv"),
        ("nowhere/out.csv", (), "does not exist"),
        ("out.csv", ("--types", "0"), "--types = 0 must be at least 1"),
        ("out.csv", ("--sections", "HEA145"), "not a known section"),
        ("out.csv", ("--min-embedment", "6"), "no embedment in steps of 10 cm from 6 m to 5 m"),
        ("out.csv", ("--max-embedment", "31"), "must be at most 30 m"),
        ("out.csv", ("--min-embedment", "deep"), "--min-embedment = 'deep'"),
    ],
)
def test_bad_options(run, site, tmp_path, out, options, problem):
    code, printed, _ = run(PILES, *options, out=out)
    assert code == 2 and problem in printed
    assert (tmp_path / "site.xlsx").read_bytes() == site and (tmp_path / "piles.csv").read_text("utf-8") == PILES


def test_sections_and_embedments_as_people_write_them():
    def names(*words):
        return [section.name for section in sections_named(words)]

    assert names("HE 140 A, ipe160", "HEA-140") == ["IPE160", "HEA140"]
    assert names("HEA120-160") == names("he120a..he160a") == ["HEA120", "HEA140", "HEA160"]
    assert names("heb") == [name for name in SECTIONS if name.startswith("HEB")] and len(names()) == len(SECTIONS)
    for bad in ("HEA200-HEA100", "HEA100-IPE200", ","):
        with pytest.raises(InputError, match="--sections"):
            names(bad)
    assert embedments_between(1.05, 1.3).tolist() == [1.1, 1.2, 1.3]
