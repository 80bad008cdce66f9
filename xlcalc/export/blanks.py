"""Rewrite calls so that an empty cell reaches a function as "", since xlwings Lite may hand it over as 0."""

import re
from collections.abc import Iterator

from xlcalc.book.reader import Workbook
from xlcalc.book.references import NamedAreas, moving_area
from xlcalc.book.tokens import Token, tokenize
from xlcalc.core.cells import Catalogue
from xlcalc.ooxml.address import Area
from xlcalc.ooxml.parts import on_sheet

_PIECE = re.compile(r""""[^"]*"|'[^']*'|\[[^\]]*\]|(?P<open>[\w.]*\(|\{)|(?P<close>[)}])|(?P<comma>,)""")
# These hand a reference on, so that the empty cell is still empty behind them. The slice picks those arguments.
_PASSING = {"": slice(None), "IF": slice(1, None), "CHOOSE": slice(1, None), "INDEX": slice(1)}


def unblanked(reference: str) -> str:
    return f'IF(ISBLANK({reference}),"",{reference})'


class Blanks:
    """`names` gathers the defined names that the new formulas need: only in a name does IF take a range whole."""

    def __init__(self, workbook: Workbook, catalogue: Catalogue) -> None:
        self._workbook, self._catalogue = workbook, catalogue
        self._areas = NamedAreas(workbook).areas
        self.names: dict[str, str] = {}

    def guarded(self, formula: str, sheet: str, *, is_argument: bool = False) -> str:
        tokens = tokenize(formula.strip())
        if is_argument and len(tokens) == 1:
            return self._reference(formula.strip(), tokens[0], sheet)
        pieces, done = [], 0
        for function, start, end, arguments in _calls(formula):
            whole = not (formula[: start - len(function) - 1] + formula[end + 1 :]).strip()
            positions = range(len(arguments))
            if (name := tokenize(f"{function}(")[0].text.strip("(")) not in self._catalogue:
                positions = positions[_PASSING.get(name, slice(0)) if is_argument and whole else slice(0)]
            inside = (self.guarded(each, sheet, is_argument=i in positions) for i, each in enumerate(arguments))
            pieces += [formula[done:start], ",".join(inside)]
            done = end
        return "".join([*pieces, formula[done:]])

    def _reference(self, text: str, token: Token, sheet: str) -> str:
        area = self._area(token, sheet)
        if area is None:
            return text
        formulas = self._workbook.sheets[area.sheet.lower()].formulas
        if all(position in formulas for position in area.positions()):
            return text
        if area.size == 1:
            return unblanked(text)
        # The name spells the reference, so that the reader can put it back.
        if token.kind == "name":
            name, target = f"lite.{token.text}", text
        else:
            number = list(self._workbook.sheets).index(area.sheet.lower()) + 1
            name = f"lite{number}.{token.text.replace('$', '_').replace(':', '.')}"
            target = on_sheet(area.sheet, re.sub(r"[A-Z]+|[0-9]+", r"$\g<0>", area.address))
        self.names.setdefault(name.lower() if token.kind == "name" else name, unblanked(target))
        return name

    def _area(self, token: Token, sheet: str) -> Area | None:
        if token.kind == "name":
            return self._areas.get(token.text.lower())
        target = self._workbook.sheets.get((token.sheet or sheet).lower())
        return moving_area(target.name, token.text, 1, 1)(1, 1) if token.kind == "address" and target else None


def _calls(formula: str) -> Iterator[tuple[str, int, int, list[str]]]:
    """Each outermost call or bracket: its function, where its arguments start and end, and their texts."""
    depth, opening = 0, ""
    cuts: list[int] = []
    for piece in _PIECE.finditer(formula):
        if piece["open"]:
            depth += 1
            if depth == 1:
                opening, cuts = piece[0], [piece.end()]
        elif depth == 1 and piece["comma"]:
            cuts.append(piece.end())
        elif piece["close"]:
            depth -= 1
            if depth == 0 and opening != "{":
                ends = [*cuts[1:], piece.end()]
                yield (
                    opening[:-1],
                    cuts[0],
                    piece.start(),
                    [formula[a : b - 1] for a, b in zip(cuts, ends, strict=True)],
                )
