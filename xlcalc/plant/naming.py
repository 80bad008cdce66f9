"""Name the piles of a list whose numbers start again in each frame, row or area."""

import re
from itertools import accumulate, combinations

import numpy as np

from xlcalc.core.options import fold
from xlcalc.tables import Table
from xlcalc.tables.headers import tidy
from xlcalc.tables.non_data_rows import TITLE

_NUMBERED = r"(?:n|nr|no|id|numero|nome)?(?:{})(?:id|no|n|nr|number|name|index)?"
# From the widest.
_LEVELS = [
    re.compile(_NUMBERED.format(words))
    for words in (
        "pvarea|area|campo|field|block|blocco|lotto|zona|zone|settore|sector",
        "sottocampo|subfield|subarray|array",
        "row|fila",
        "frame|table|tracker|tavolo|vela|struttura|inseguitore|rack",
    )
]


def qualify_ids(table: Table) -> None:
    """Put before each id the fewest of its area, row and frame that tell all piles apart."""
    ids = table.texts["id"]
    if len(set(ids)) == len(ids):
        return
    levels = [_titles(table)]
    for pattern in _LEVELS:
        for header, cells in [each for each in table.others if pattern.fullmatch(fold(each[0]))][:1]:
            levels.append(_carried(cells))
            table.ignored = [each for each in table.ignored if each != header]
    if "frame" in table.headers:
        levels.append(_carried(table.texts["frame"]))
    levels = [level for level in reversed(levels) if len(set(level)) > 1]
    choices = [chosen for count in range(1, len(levels) + 1) for chosen in combinations(levels, count)]
    for chosen in choices:
        names = ["-".join(filter(None, parts)) if parts[-1] else "" for parts in zip(*chosen[::-1], ids, strict=True)]
        if len(set(names)) > len(set(table.texts["id"])):
            table.texts["id"] = names
        if len(set(names)) == len(names):
            return


def _carried(cells: list[str]) -> list[str]:
    """A frame that is named only in its first row holds for the rows below."""
    words = [tidy(cell) for cell in cells]
    return list(accumulate(words, _or_above))


def _or_above(above: str, cell: str) -> str:
    return cell or above


def _titles(table: Table) -> list[str]:
    """For each pile the title above it, or the title's number if it has one."""
    titles = [(0, ""), *table.titles[-1:], *((row, text) for row, kind, text in table.asides if kind == TITLE)]
    bare = [re.sub(r"\s*\(.*\)", "", text) for _row, text in titles]
    names = [match[1] if (match := re.fullmatch(r"\D*?[\s#](\w?\d+\w?|[A-Z])", text)) else text for text in bare]
    return [names[place - 1] for place in np.searchsorted([row for row, _text in titles], table.rows).tolist()]
