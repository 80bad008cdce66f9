"""The extension's reading of formulas, as LibreOffice's programming interface spells them."""

import pytest

from xlcalc.addins.extension.formulas import calls, tokenize

FAR = 1 << 30


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("B3", ("Here", 1, 2), ("Here", 1, 2)),
        ("$Soil.$AA$10:$AB$12", ("Soil", 26, 9), ("Soil", 27, 11)),
        ("$'It''s; a.b'.A1", ("It's; a.b", 0, 0), ("It's; a.b", 0, 0)),
        ("$One.A1:$Two.B2", ("One", 0, 0), ("Two", 1, 1)),
        ("Città.B:C", ("Città", 1, 0), ("Città", 2, FAR)),
        ("$2:$3", ("Here", 0, 1), ("Here", FAR, 2)),
    ],
)
def test_references(text, first, last):
    assert [token.area for token in tokenize(text, "Here")] == [(first, last)]


def test_a_names_relative_references_move_with_the_cell():
    assert tokenize("$Soil.$A1:B$2", "Here", (3, 5))[0].area == (("Soil", 0, 5), ("Soil", 4, 1))


def test_what_only_looks_like_a_reference():
    tokens = tokenize('LOG10(B2_override)+"A1"+1.5E-020+wind.a1b', "Here")
    assert [token.text for token in tokens if token.area] == []


def test_arguments_of_nested_calls():
    found = calls(tokenize('{=X.F(";)";{1;2|3;4};X.F(A1);)+F(9)}', "Here"), "X.F")
    assert [["".join(token.text for token in argument) for argument in call] for call in found] == [
        ['";)"', "{1;2|3;4}", "X.FA1)", ""],
        ["A1"],
    ]
