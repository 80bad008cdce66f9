"""The texts of sheets and reports. `c_e` and `v_{b,0}` carry subscripts.

Words in «guillemets» tell how to fill a cell in: the sheet shows them in brackets, and the report leaves them out.
"""

import re

from xlcalc.core import texts
from xlcalc.core.texts import LANGUAGES, _

__all__ = ["LANGUAGES", "join", "plain", "runs", "say"]

_HINT = re.compile(r" «([^»]*)»")
_SUBSCRIPT = re.compile(r"_\{([^}]*)\}|_([^\W_]+)")


def say(text: str, language: str, *, hints: bool = False) -> str:
    return _HINT.sub(r" (\1)" if hints else "", texts.say(text, language))


def join(*labels: str, separator: str = " ") -> str:
    """Labels side by side, each translated by itself. A sentence is never made this way: use `_`."""
    values = {f"label{index}": _(label) for index, label in enumerate(labels)}
    return _(separator.join(f"{{{name}}}" for name in values), **values)


def runs(text: str) -> list[tuple[str, bool]]:
    """`text` in pieces, each with whether it is a subscript."""
    pieces = _SUBSCRIPT.split(text)
    return [(piece, index % 3 > 0) for index, piece in enumerate(pieces) if piece]


def plain(text: str) -> str:
    """`text` for a place that cannot show subscripts."""
    return "".join(piece for piece, _low in runs(text))
