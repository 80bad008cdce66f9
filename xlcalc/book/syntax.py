"""A formula as a tree."""

from typing import NamedTuple, TypeAlias

from xlcalc.book.tokens import Token, tokenize
from xlcalc.core import limits
from xlcalc.core.cells import Cell, CellError
from xlcalc.core.texts import _


class Constant(NamedTuple):
    """A literal. None is an omitted argument."""

    value: Cell | list[list[Cell]]


class Call(NamedTuple):
    """A function. Signs, `%` and brackets are calls too, named `-`, `+`, `%` and `()`."""

    name: str
    arguments: list["Node"]


class Chain(NamedTuple):
    """Operators of one precedence, applied from left to right."""

    first: "Node"
    rest: list[tuple[str, "Node"]]


class Slot(NamedTuple):
    """An operand that was taken out of the formula: its mark, and its place among the others."""

    mark: str
    place: int


# A number or a text; the name of one cell, or of several; an address such as B2. No file can hold these characters.
LITERAL, CELL, RANGE, NEIGHBOUR = _MARKS = "\x01", "\x02", "\x03", "\x04"

Node: TypeAlias = Constant | Call | Chain | Token | Slot
"""A Token here is an address, a name or a table reference."""

_PRECEDENCE = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_END = Token("end", "the end")
_LOGICAL = {"TRUE": True, "FALSE": False}


class UnreadableError(ValueError):
    """Not a formula that xlcalc can read."""


def parse(formula: str) -> Node:
    parser = _Parser(formula)
    node = parser.expression()
    parser.expect(_END.text)
    return node


class _Parser:
    def __init__(self, formula: str) -> None:
        self._ahead = [_END, *(token for token in reversed(tokenize(formula)) if token.kind != "space")]
        self._nesting = self._slots = 0

    def expression(self, weakest: int = 1) -> Node:
        node = self._signed()
        while (level := _PRECEDENCE.get(self._ahead[-1].text, 0)) >= weakest:
            rest = []
            while _PRECEDENCE.get(self._ahead[-1].text) == level:
                rest.append((self._ahead.pop().text, self.expression(level + 1)))
            node = Chain(node, rest)
        return node

    def expect(self, text: str) -> None:
        if not self._take(text):
            raise UnreadableError(_("{text} was expected in place of {found}", text=text, found=self._ahead[-1].text))

    def _take(self, text: str) -> bool:
        found = self._ahead[-1].text == text
        if found:
            self._ahead.pop()
        return found

    def _signed(self) -> Node:
        self._nesting += 1
        if self._nesting > limits.FORMULA_NESTING + 1:
            raise UnreadableError(_("it is nested more than {limit} deep", limit=limits.FORMULA_NESTING))
        node: Node
        if self._ahead[-1].text in ("-", "+", "@"):
            sign = self._ahead.pop().text
            node = Call("SINGLE" if sign == "@" else sign, [self._signed()])
        else:
            node = self._operand()
            if self._ahead[-1].text in "#:%":
                node = self._with_suffixes(node)
        self._nesting -= 1
        return node

    def _with_suffixes(self, node: Node) -> Node:
        corners = [Call("ANCHORARRAY", [node]) if self._take("#") else node]
        while self._take(":"):
            corners.append(self._operand())
        node = Call(":", corners) if len(corners) > 1 else corners[0]
        for _each in range(2):
            if self._take("%"):
                node = Call("%", [node])
        return node

    def _operand(self) -> Node:
        token = self._ahead[-1]
        if token.text in _MARKS:
            self._slots += 1
            return Slot(self._ahead.pop().text, self._slots - 1)
        if token.kind == "function":
            return Call(self._ahead.pop().text, self._arguments())
        if self._take("("):
            inner = self.expression()
            self.expect(")")
            return Call("()", [inner])
        if self._take("{"):
            return self._array()
        if token.kind in ("address", "table", "name") and token.text.upper() not in _LOGICAL:
            return self._ahead.pop()
        return Constant(self._literal())

    def _arguments(self) -> list[Node]:
        arguments: list[Node] = []
        while not self._take(")"):
            if arguments:
                self.expect(",")
            arguments.append(Constant(None) if self._ahead[-1].text in (",", ")") else self.expression())
        return arguments

    def _array(self) -> Constant:
        rows = [[self._literal()]]
        while not self._take("}"):
            if self._take(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self._literal())
        if len(set(map(len, rows))) > 1:
            raise UnreadableError(_("the rows of an array differ in length"))
        return Constant(rows)

    def _literal(self) -> Cell:
        sign = -1.0 if self._take("-") else 1.0
        kind, text, _unused = self._ahead.pop()
        if kind == "number" and float(text) < float("inf"):
            return sign * float(text)
        if kind == "text":
            return text[1:-1].replace('""', '"')
        if kind == "error":
            deleted = text.upper() == "#REF!"
            return CellError(
                text.upper(), _("it refers to cells that were deleted") if deleted else _("the formula says so")
            )
        if text.upper() in _LOGICAL:
            if kind == "function":
                self.expect(")")
            return _LOGICAL[text.upper()]
        raise UnreadableError(_("a value was expected in place of {text}", text=text))
