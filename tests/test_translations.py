"""The Italian catalogue matches the source. `python -m scripts.translations` lists what does not."""

from scripts import translations
from xlcalc.cli import main
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _, say, user_language
from xlcalc_udfs import CATALOGUE


def test_no_translation_is_missing_or_stale():
    assert translations.missing() == []
    assert translations.stale() == []
    assert translations.mismatched() == []


def test_a_text_is_english_and_can_still_be_said_in_italian():
    inner = InputError(_("{text!r} is not a number", text="Wind"))
    text = _("{name} = {error}", name="v_{b,0}", error=inner)
    assert text == "v_{b,0} = 'Wind' is not a number"
    assert say(text, "it") == "v_{b,0} = 'Wind' non è un numero"
    assert say("", "it") == ""


def test_a_refusal_has_italian_words_numbers_and_options():
    assert "-1,5 m/s deve essere" in say(CATALOGUE["WIND_QR"].evaluate(-1.5).reason, "it")
    assert "libera" in say(CATALOGUE["INPUT_OPTION"].evaluate("x", "head", "head").reason, "it")


def test_the_command_line_follows_the_locale_or_lang(monkeypatch, capsys):
    for name in ("XLCALC_LANG", "LANGUAGE", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LC_ALL", "it_IT.UTF-8")
    assert user_language() == "it"
    assert main(["check", "nowhere.xlsx"]) == 2
    assert main(["check", "nowhere.xlsx", "--lang", "en"]) == 2
    assert capsys.readouterr().err.splitlines() == [
        "xlcalc: nowhere.xlsx non esiste",
        "xlcalc: nowhere.xlsx does not exist",
    ]
