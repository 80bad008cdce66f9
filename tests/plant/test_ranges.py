"""Sections and embedments as people write them."""

import pytest

from xlcalc.core.errors import InputError
from xlcalc.engineering.steel.sections import SERIES
from xlcalc.plant.candidates import embedments_between
from xlcalc.plant.ranges import sections_named, usual_sections


def names(*words):
    return [section.label for section in sections_named(words, {})]


def test_sections_series_and_runs():
    assert names("HE 140 A, ipe160", "HEA-140") == ["IPE160", "HEA140"]
    assert names("HEA120-160") == names("he120a..he160a") == ["HEA120", "HEA140", "HEA160"]
    assert names("heb") == list(SERIES["HEB"]) and set(names("W")) == {*SERIES["W6"], *SERIES["W8"]}
    assert names("W6x9-W6x12") == ["W6x9", "W6x12"]
    assert set(names("C160×70×25×3,5,Ω150x100x30x4;W6x9")) == {"C160x70x25x3.5", "Ω150x100x30x4", "W6x9"}
    for bad in ("HEA200-HEA100", "HEA100-IPE200", ","):
        with pytest.raises(InputError, match="--sections"):
            names(bad)
    assert embedments_between(1.05, 1.3, (0, 30)) == (1.1, 1.2, 1.3)


def test_a_suppliers_range(tmp_path):
    path = tmp_path / "range.csv"
    path.write_text("C160x70x25x3\nW6x9\n")
    assert names(str(path)) == ["C160x70x25x3", "W6x9"]
    path.write_text(
        "Profilo;h;b;t;A [cm²];Iy [cm4];Iz [mm4];It [mm4];Iw;y_0;A_eff [mm2];W_y;W_z;e_N;fy;Prezzo\n"
        "Sigma 200;200;65;3;11;640;500000;3300;4500000000;20;950;60000;11000;1,5;350;9\n"
        "HEA100;;;;21,2;;;;;;;;;;;12\n"
    )
    sigma, rolled = sections_named([str(path)], {})
    assert (sigma.label, rolled.name) == ("Sigma 200", "HEA100") and sigma.mass == pytest.approx(11e-4 * 7850, rel=0.02)
    path.write_text("section\nHEA100\nZ200\n")
    with pytest.raises(InputError, match=r"row 3, column section: .*not a known section"):
        names(str(path))


def test_the_default_is_what_can_stand_in_for_the_workbooks_own():
    def usual(own):
        return {section.name for section in usual_sections(own, {})}

    assert usual("HEA140") == {*SERIES["HEA"], *SERIES["HEB"], *SERIES["IPE"]}
    assert usual("W6x9") == {*SERIES["W6"], *SERIES["W8"]}
    assert {"OMEGA150x100x30x3", "OMEGA150x100x30x4", "OMEGA150x100x30x5"} <= usual("OMEGA150x100x30x4")
    assert all(name.startswith("OMEGA") for name in usual("OMEGA150x100x30x4"))
