"""Texts in two languages, and their subscripts.

A text is written `"English | Italiano"`, or once if the two are the same. `c_e` and `v_{b,0}` carry subscripts.
Words in «guillemets» tell how to fill a cell in: the sheet shows them in brackets, and the report leaves them out.
"""

import re

LANGUAGES = ("en", "it")

_HINT = re.compile(r" «([^»]*)»")
_SUBSCRIPT = re.compile(r"_\{([^}]*)\}|_([^\W_]+)")


def say(text: str, language: str, *, hints: bool = False) -> str:
    return _HINT.sub(r" (\1)" if hints else "", _version(text, language))


def _version(text: str, language: str) -> str:
    versions = text.split(" | ")
    return versions[min(LANGUAGES.index(language), len(versions) - 1)]


def join(*texts: str, separator: str = " ") -> str:
    """One text in two languages from several."""
    return " | ".join(separator.join(_version(text, language) for text in texts) for language in LANGUAGES)


def runs(text: str) -> list[tuple[str, bool]]:
    """`text` in pieces, each with whether it is a subscript."""
    pieces = _SUBSCRIPT.split(text)
    return [(piece, index % 3 > 0) for index, piece in enumerate(pieces) if piece]


def plain(text: str) -> str:
    """`text` for a place that cannot show subscripts."""
    return "".join(piece for piece, _ in runs(text))
