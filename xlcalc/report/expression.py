"""The arithmetic of a step's formula, cut down to the branch that applies."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from xlcalc.book import syntax
from xlcalc.book.tokens import Token
from xlcalc.core.cells import Cell

_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "NEGATE": operator.neg,
    "SQRT": math.sqrt,
    "LN": math.log,
    "EXP": math.exp,
    "SIN": math.sin,
    "COS": math.cos,
    "TAN": math.tan,
    "ATAN": math.atan,
    "RADIANS": math.radians,
    "PI": lambda: math.pi,
    "MIN": lambda *values: min(values),
    "MAX": lambda *values: max(values),
    "ABS": abs,
}
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPPOSITES = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_LAW_SYMBOL = re.compile(r"[^\W\d][\w′]*+(?:\{[^}]*\})?+(?!\()")


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: tuple["Expression", ...]


Expression: TypeAlias = float | Name | Operation


@dataclass(frozen=True)
class Reduced:
    """An expression without IF, and the comparisons of numbers that chose it, each turned so that it holds."""

    expression: Expression
    conditions: tuple[Operation, ...]


class NotArithmeticError(Exception):
    """The formula looks something up, calls a solver, or gives text."""


def reduce(formula: str, read: Callable[[str], Cell]) -> Reduced:
    """`read` gives the value of a name, and raises NotArithmeticError for one that is no single quantity."""
    reducer = _Reducer(read)
    return Reduced(reducer.expression(syntax.parse(formula)), tuple(reducer.conditions))


def of_law(law: str) -> Expression:
    """A formula over symbols, whose names are the symbols themselves."""
    symbols: dict[str, str] = {}

    def stand_in(match: re.Match[str]) -> str:
        symbols[name := f"symbol_{len(symbols)}"] = match[0]
        return name

    def restored(expression: Expression) -> Expression:
        if isinstance(expression, Operation):
            return Operation(expression.operator, tuple(map(restored, expression.operands)))
        return Name(symbols[expression.name]) if isinstance(expression, Name) else expression

    return restored(reduce(_LAW_SYMBOL.sub(stand_in, law), lambda _: 1.0).expression)


def evaluate(expression: Expression, values: Mapping[str, float]) -> float:
    """NaN where the arithmetic fails, as it may on rounded numbers."""
    if isinstance(expression, Operation):
        try:
            return _OPERATIONS[expression.operator](*(evaluate(each, values) for each in expression.operands))
        except (ArithmeticError, ValueError):
            return math.nan
    return values[expression.name] if isinstance(expression, Name) else expression


def names(expression: Expression) -> Iterator[str]:
    if isinstance(expression, Name):
        yield expression.name
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from names(operand)


def shape(expression: Expression) -> Expression:
    """The expression with every name the same, to tell whether two cases follow one rule."""
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(map(shape, expression.operands)))
    return Name("") if isinstance(expression, Name) else expression


@dataclass
class _Reducer:
    read: Callable[[str], Cell]
    conditions: list[Operation] = field(default_factory=list)

    def expression(self, node: syntax.Node) -> Expression:
        match node:
            case syntax.Constant(value=float(value)):
                return value
            case Token(kind="name", text=name) if isinstance(self.read(name), float):
                return Name(name)
            case syntax.Chain(first=first, rest=rest) if rest[0][0] in _OPERATIONS:
                result = self.expression(first)
                for sign, operand in rest:
                    other = self.expression(operand)
                    if not (sign in "*/" and other == 1):  # a factor that the branch has made 1 says nothing
                        result = Operation(sign, (result, other))
                return result
            case syntax.Call(name=name, arguments=arguments):
                return self._call(name, arguments)
        raise NotArithmeticError

    def _call(self, name: str, arguments: list[syntax.Node]) -> Expression:
        if name == "IF" and len(arguments) == 3:
            return self._branch(*arguments)
        if name in ("()", "+"):
            return self.expression(arguments[0])
        if name in ("MIN", "MAX"):
            arguments = [each for each in arguments if not (isinstance(each, Token) and self._text(each) is not None)]
            if len(arguments) < 2:
                return self.expression(arguments[0]) if arguments else 0.0
        if name not in _OPERATIONS:
            raise NotArithmeticError
        return Operation("NEGATE" if name == "-" else name, tuple(map(self.expression, arguments)))

    def _branch(self, test: syntax.Node, then: syntax.Node, otherwise: syntax.Node) -> Expression:
        if isinstance(test, syntax.Call | Token):
            return self.expression(then if self._holds(test) else otherwise)
        if not (isinstance(test, syntax.Chain) and len(test.rest) == 1 and test.rest[0][0] in _COMPARISONS):
            raise NotArithmeticError
        sign, nodes = test.rest[0][0], (test.first, test.rest[0][1])
        texts = [self._text(node) for node in nodes]
        if texts != [None, None]:
            if sign not in ("=", "<>"):
                raise NotArithmeticError
            return self.expression(then if (texts[0] == texts[1]) == (sign == "=") else otherwise)
        sides = tuple(map(self.expression, nodes))
        values = {name: value for side in sides for name in names(side) if isinstance(value := self.read(name), float)}
        holds = _COMPARISONS[sign](*(evaluate(side, values) for side in sides))
        taken, other = (then, otherwise) if holds else (otherwise, then)
        if other != syntax.Constant(""):  # a guard against an empty result tells the reader nothing
            self.conditions.append(Operation(sign if holds else _OPPOSITES[sign], sides))
        return self.expression(taken)

    def _holds(self, test: syntax.Node) -> bool:
        """Whether a compound test holds. It is too involved to be printed as a condition."""
        match test:
            case syntax.Call(name="AND" | "OR" as name, arguments=arguments):
                return (all if name == "AND" else any)(map(self._holds, arguments))
            case syntax.Call(name="NOT", arguments=[inner]):
                return not self._holds(inner)
            case syntax.Call(name="ISNUMBER", arguments=[Token(kind="name", text=name)]):
                return isinstance(self.read(name), float)
            case Token(kind="name", text=name) if isinstance(holds := self.read(name), bool):
                return holds
            case syntax.Call() | Token():
                raise NotArithmeticError
        return _Reducer(self.read)._branch(test, syntax.Constant(1.0), syntax.Constant(0.0)) == 1

    def _text(self, node: syntax.Node) -> str | None:
        """A node's text as a comparison sees it, if it is a text or an empty cell."""
        if isinstance(node, Token):
            value = self.read(node.text)
            return "" if value is None else value.casefold() if isinstance(value, str) else None
        return node.value.casefold() if isinstance(node, syntax.Constant) and isinstance(node.value, str) else None
