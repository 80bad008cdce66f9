"""Texts are written in English, and put into Italian by the gettext catalogue `locale/it.po`."""

import locale
import os
import re
from collections.abc import Mapping
from functools import cache

LANGUAGES = ("en", "it")

FIELD = re.compile(r"\{(\w+)(!r)?(?::([^{}]*))?\}")
"""A placeholder. Braces that name no value, as in the subscript of `v_{b,0}`, stay as they are."""


class Phrase(str):
    """An English text that remembers what it was made from, so that it can be said in another language."""

    pattern: str
    values: Mapping[str, object]
    italian = ""


def _(pattern: str, /, **values: object) -> Phrase:
    """Mark a text for translation, and fill in its `{placeholders}` as `str.format` does."""
    if isinstance(pattern, Phrase) and not values:
        return pattern
    phrase = Phrase(_filled(pattern, values, "en") if values else pattern)
    phrase.pattern, phrase.values = pattern, values
    return phrase


def in_both(english: str, italian: str) -> Phrase:
    """For words that are data in both languages, such as the options of a list."""
    phrase = _(str(english))
    phrase.italian = italian
    return phrase


def message(error: BaseException) -> str:
    """What an exception says, still translatable."""
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], str) else str(error)


def say(text: str | BaseException, language: str) -> str:
    """`text` in `language`. One that the catalogue lacks stays in English."""
    text = message(text) if isinstance(text, BaseException) else text
    if language == "en":
        return str(text)
    if isinstance(text, Phrase):
        return text.italian or _filled(catalogue(language).get(text.pattern, text.pattern), text.values, language)
    return catalogue(language).get(text, text)


def _filled(pattern: str, values: Mapping[str, object], language: str) -> str:
    def fill(field: re.Match[str]) -> str:
        if field[1] not in values:
            return field[0]
        value = values[field[1]]
        if isinstance(value, BaseException):
            value = message(value)
        if isinstance(value, Phrase):  # any other text is the user's own
            value = say(value, language)
        shown = format(repr(value) if field[2] else value, field[3] or "")
        if language == "it" and isinstance(value, int | float):
            return shown.translate({ord("."): ",", ord(","): "."})
        return shown

    return FIELD.sub(fill, pattern)


@cache
def catalogue(language: str) -> dict[str, str]:
    """The .po is read as it is, so that no install has anything to compile."""
    from importlib import resources

    import polib

    text = resources.files(__package__).joinpath("locale", f"{language}.po").read_text("utf-8")
    return {entry.msgid: entry.msgstr for entry in polib.pofile(text) if entry.msgid and entry.msgstr}


def user_language() -> str:
    """The language of the person at this computer: XLCALC_LANG, or else the locale's."""
    names = ("XLCALC_LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    chosen = next((os.environ[name] for name in names if os.environ.get(name)), None)
    try:
        chosen = chosen or locale.getlocale()[0] or ""  # Windows sets no variable, and says "Italian_Italy"
    except ValueError:
        return "en"
    return "it" if chosen.lower().startswith("it") else "en"
