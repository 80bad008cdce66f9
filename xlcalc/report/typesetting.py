"""Set an expression as mathematics: fractions, powers and only the brackets that it needs, in lines that fit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from xlcalc.report.document import Atom, Brackets, Fraction, Glyphs, Line, Power, Root, Symbol
from xlcalc.report.expression import Expression, Name, Operation
from xlcalc.report.wording import Wording

EQUALS = Glyphs("sign", "=")
LINE_DIGITS = 74
"""How many digits' width a line of the page holds."""

_SIGNS = {"+": "+", "-": "−", "*": "⋅"}
_PLUS, _MINUS, _TIMES = (Glyphs("sign", sign) for sign in _SIGNS.values())
_SEPARATOR = Glyphs("text", ";\u00a0")  # in English too, where a comma would be lost among the decimals
_INDENT = Glyphs("text", "\u00a0" * 12)
_SYMBOL = re.compile(r"([·/])|([^_·/²*]+)(?:_\{([^}]*)\}|_([^\W_]+))?([²*]?)")


def symbol_line(symbol: str) -> Line:
    return tuple(
        Glyphs("sign", sign.replace("·", "⋅")) if sign else Symbol(base, braced or below, above.replace("²", "2"))
        for sign, base, braced, below, above in _SYMBOL.findall(symbol)
    )


@dataclass(frozen=True)
class Typesetter:
    """`leaf` sets a name, as its symbol or as its number."""

    wording: Wording
    leaf: Callable[[str], Line]
    is_angle: Callable[[str], bool] = lambda _: False

    def line(self, expression: Expression, degrees: bool = False) -> Line:
        """`degrees` marks a constant as an angle."""
        if isinstance(expression, Name):
            return self.leaf(expression.name)
        if not isinstance(expression, Operation):
            return (Glyphs("number", self.wording.number(expression) + "°" * degrees),)
        operands, angular = expression.operands, any(map(self._in_degrees, expression.operands))
        match expression.operator, operands:
            case "+" | "-" as sign, (left, right):
                second = self._factor(right) if _is_sum(right) else _unsigned(self.line(right, angular))
                return (*self._term(left, angular), Glyphs("sign", _SIGNS[sign]), *second)
            case "*", (left, right):
                first = self._factor(left) if _is_sum(left) else self._term(left)
                return (*first, _TIMES, *self._factor(right))
            case "/", (Operation("/", (top, first_divisor)), divisor):
                return (Fraction(self.line(top), self.line(Operation("*", (first_divisor, divisor)))),)
            case "/", (Operation("NEGATE", (top,)), divisor):
                return (_MINUS, Fraction(self.line(top), self.line(divisor)))
            case "/", (top, divisor):
                return (Fraction(self.line(top), self.line(divisor, self._in_degrees(top))),)
            case "^", (base, exponent):
                return (Power(_whole(self.line(base)), _slanted(self.line(exponent))),)
            case "NEGATE", (inner,):
                return (_MINUS, *self._factor(inner))
            case "SQRT", (inner,):
                return (Root(self.line(inner)),)
            case "ABS", (inner,):
                return (Brackets(self.line(inner), "||"),)
            case "RADIANS", (inner,):
                return self.line(inner, degrees=True)
            case "PI", ():
                return (Symbol("π"),)
        return self._function(expression.operator.lower(), [self.line(each) for each in operands])

    def _function(self, name: str, arguments: list[Line]) -> Line:
        if not any(isinstance(atom, Glyphs) and atom.role == "number" for atom in _opened(arguments)):
            arguments = list(dict.fromkeys(arguments))  # the same symbol in several cases is written once
        return Glyphs("function", name), Brackets(tuple(atom for each in arguments for atom in (_SEPARATOR, *each))[1:])

    def _term(self, expression: Expression, degrees: bool = False) -> Line:
        """What opens a sum or a product: a formula's own minus may stand bare there, a negative value may not."""
        line = self.line(expression, degrees)
        return _unsigned(line) if isinstance(expression, Name) else line

    def _factor(self, expression: Expression) -> Line:
        line = self.line(expression)
        return (Brackets(line),) if _is_sum(expression) else _unsigned(line)

    def _in_degrees(self, expression: Expression) -> bool:
        if isinstance(expression, Operation):
            return expression.operator in ("+", "-", "*") and any(map(self._in_degrees, expression.operands))
        return isinstance(expression, Name) and self.is_angle(expression.name)


def chain(subject: Line, *sides: Line) -> list[Line]:
    """`subject = side = side…`, which starts again from the subject whenever a line is full."""
    *working, result = dict.fromkeys(sides)
    if len(working) > 1 and width((*subject, EQUALS, *working[-1], EQUALS, *result)) <= LINE_DIGITS:
        result = (*working.pop(), EQUALS, *result)  # a result stays with its numbers
    lines = [subject]
    for side in (*working, result):
        if lines[-1] != subject and width(lines[-1]) + width((EQUALS, *side)) > LINE_DIGITS:
            lines.append(subject)
        lines[-1:] = _broken((*lines[-1], EQUALS, *side))
    return lines


def width(line: Line) -> float:
    """About how many digits wide a line is."""
    return sum(map(_atom_width, line))


def _atom_width(atom: Atom) -> float:
    match atom:
        case Glyphs("sign", _):
            return 1.5 if atom == _TIMES else 2.6
        case Glyphs(role, text):
            return (len(text) - 0.45 * sum(map(text.count, ".,\u00a0"))) * (1.15 if role == "result" else 1.05)
        case Symbol(base, below, above):
            return 1.4 * len(base) + 0.8 * max(len(below), len(above))
        case Fraction(top, bottom):
            return max(width(top), width(bottom)) + 0.6
        case Power(base, exponent):
            return width(base) + 0.7 * width(exponent)
    return width(atom.inner) + 2


def _broken(line: Line) -> list[Line]:
    """A line that is too long, cut at the last plus, minus or semicolon that leaves a part which fits."""
    if width(line) <= LINE_DIGITS:
        return [line]
    cuts = [
        index
        for index, (before, atom) in enumerate(pairwise(line), 1)
        if before == _SEPARATOR or (atom in (_PLUS, _MINUS) and before != EQUALS)
        if index > 2 and width(line[:index]) <= LINE_DIGITS
    ]
    if cuts:
        return [line[: cuts[-1]], *_broken((_INDENT, *line[cuts[-1] :]))]
    for index, (name, arguments) in enumerate(pairwise(line)):
        if isinstance(name, Glyphs) and name.role == "function" and isinstance(arguments, Brackets):
            # Brackets that grow with their content cannot span two lines, and plain ones can.
            spread = (Glyphs("text", name.text), Glyphs("sign", "("), *arguments.inner, Glyphs("sign", ")"))
            return _broken((*line[:index], *spread, *line[index + 2 :]))
    return [line]


def _opened(lines: Sequence[Line]) -> list[Atom]:
    return [each for line in lines for atom in line for each in (atom.inner if isinstance(atom, Brackets) else (atom,))]


def _is_sum(expression: Expression) -> bool:
    return isinstance(expression, Operation) and expression.operator in ("+", "-")


def _unsigned(line: Line) -> Line:
    return (Brackets(line),) if isinstance(line[0], Glyphs) and line[0].text.startswith("−") else line


def _whole(line: Line) -> Line:
    """A power's base, in brackets unless it is one plain thing."""
    match line:
        case (Glyphs(),):
            return _unsigned(line)
        case (Symbol(above="") | Brackets(),):
            return line
    return (Brackets(line),)


def _slanted(line: Line) -> Line:
    """An exponent such as 5/3 on one level, where a stacked fraction would be too small to read."""
    match line:
        case (Fraction((Glyphs() as top,), (Glyphs() as bottom,)),):
            return top, Glyphs("sign", "/"), bottom
    return line
