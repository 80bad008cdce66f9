"""Closed vocabularies (zones, categories, methods) that take English, Italian and loose spelling."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from xlcalc.core.errors import InputError
from xlcalc.core.texts import in_both

_MOST_LISTED = 12


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """`text` without case, accents, spaces or punctuation, for comparing what people type."""
    plain = unicodedata.normalize("NFKD", text.casefold())
    # A sign or a decimal mark changes a number, so it is not punctuation.
    return "".join(re.findall(r"^\s*-(?=\d)|(?<=\d)[.,](?=\d)|[^\W_]|\*", plain)).strip()


class Options:
    """A vocabulary. Each key is the English word; its first alias is the Italian one, the rest are other spellings.

    `english` has the keys that an English workbook writes differently.
    """

    def __init__(
        self, name: str, aliases: Mapping[str, Sequence[str]], english: Mapping[str, str] | None = None
    ) -> None:
        self.name = name
        self.keys = tuple(aliases)
        self._italian = {key: words[0] if words else key for key, words in aliases.items()}
        self._english = {key: key for key in aliases} | dict(english or {})
        self._by_spelling = {
            fold(word): key for key, words in aliases.items() for word in (*words, self._english[key], key)
        }

    def find(self, text: str) -> str | None:
        """The key that `text` spells, if any."""
        return self._by_spelling.get(fold(text))

    def pick(self, value: str | float, argument: str = "") -> str:
        """The key that `value` spells. A refusal names `argument`, or else the vocabulary."""
        text = value if isinstance(value, str) else f"{value:.10g}"
        key = self.find(text)
        if key is not None:
            return key
        given = {"name": argument or self.name, "text": text}
        close = difflib.get_close_matches(fold(text), self._by_spelling, n=1) if len(self.keys) > _MOST_LISTED else []
        if close:
            key = self._by_spelling[close[0]]
            raise InputError(
                "{name} = {text!r} is not a known {what}; did you mean {key}?", what=self.name, key=key, **given
            )
        choices = in_both(", ".join(self.keys), ", ".join(self.labels("it")))
        raise InputError("{name} = {text!r} must be one of {choices}", choices=choices, **given)

    def label(self, key: str, language: str) -> str:
        """`key` as a workbook in `language` writes it."""
        return self._italian[key] if language == "it" else self._english[key]

    def labels(self, language: str) -> list[str]:
        return [self.label(key, language) for key in self.keys]


LISTED: dict[str, Options] = {}
"""The vocabularies that a workbook's drop-down can offer, by name."""


def listed(options: Options) -> Options:
    """Let an input cell take these options."""
    assert LISTED.setdefault(options.name, options) is options, f"two vocabularies are called {options.name}"
    return options


ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
LANGUAGE = Options("language", {"en": ("en", "english", "inglese"), "it": ("it", "italian", "italiano")})
YES_NO = Options("answer", {"yes": ("sì", "y", "s"), "no": ("no", "n")})
NONE = Options("none", {"none": ("assente", "absent", "nessuna", "nessuno")})
