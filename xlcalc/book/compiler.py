"""Turn a formula's tree into a Python function of the cell that it stands in."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeAlias

from xlcalc.book import references, syntax
from xlcalc.book.broadcast import distribute, spread
from xlcalc.book.functions import BUILTINS
from xlcalc.book.functions.dates import DATE_FUNCTIONS
from xlcalc.book.functions.lookup import reference
from xlcalc.book.functions.registry import DEFAULTING, POINTING
from xlcalc.book.functions.shortcuts import SHORTCUTS, count_errors
from xlcalc.book.many import Choice, DivergenceError, Many
from xlcalc.book.operations import BRANCHING, LAST_OPERATIONS, OPERATIONS, branch_of, by_truth
from xlcalc.book.patterns import COUNTER, coordinates
from xlcalc.book.reader import Workbook
from xlcalc.book.syntax import CELL, LITERAL, NEIGHBOUR, RANGE, Call, Chain, Constant, Node, Slot
from xlcalc.book.tokens import Token, tokenize
from xlcalc.book.values import (
    SOUND,
    FailureError,
    Range,
    RefusalError,
    Rows,
    Source,
    Value,
    attempt,
    contents,
    each_cell,
    failure,
    first_cell,
    intersection,
    refusal,
    to_text,
)
from xlcalc.core import limits
from xlcalc.core.cells import Catalogue, Cell
from xlcalc.ooxml.address import LAST_COLUMN, LAST_ROW, Area

Code: TypeAlias = Callable[[int, int], Value]
ValueCode: TypeAlias = Callable[[int, int], Cell | Rows]


class Host(Protocol):
    workbook: Workbook
    catalogue: Catalogue
    varies: bool
    operands: list[Any]
    """Those of the `Shape` that is being computed."""

    def source(self, sheet: str) -> Source: ...
    def spill(self, anchor: Range) -> Range: ...
    def call(self, name: str, operands: list[Cell | Rows]) -> Value: ...


class Mode(Enum):
    """What a range means where one value is expected."""

    PLAIN = auto()  # the cell in the formula's own row or column
    ARRAY = auto()  # each of its cells
    FORCED = auto()  # each of its cells, inside SUMPRODUCT or the like in a plain formula


class Scope(NamedTuple):
    """Where a formula is written. `locals` are the names that LET has given."""

    sheet: str
    row: int
    column: int
    mode: Mode
    size: tuple[int, int] = (1, 1)
    locals: Mapping[str, Code] = {}


def _is_value(node: Node) -> bool:
    """Whether it can give no range of several cells."""
    if type(node) is Call:
        return node.name in BRANCHING and all(map(_is_value, node.arguments[node.name in ("IF", "CHOOSE") :]))
    if type(node) is Slot:
        return node.mark != RANGE
    return type(node) is Chain or (type(node) is Constant and not isinstance(node.value, list))


def _is_row_number(node: Node) -> bool:
    return (type(node) is Slot and node.mark == LITERAL) or (type(node) is Call and node.name == COUNTER)


def _miscounted(name: str, count: int) -> RefusalError:
    return refusal("#VALUE!", "{name} does not take this many arguments: {count}", name=name, count=count)


class Compiler:
    """Compiles one formula. `depth` tells how much of Python's stack its code needs."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._open_names: list[tuple[str, str]] = []
        self._level = self._nodes = self.depth = 0

    def formula(self, text: str, scope: Scope) -> ValueCode:
        """A formula with an unknown name or function is refused whole, even if that is in a branch not taken."""
        tree = _parse(text)
        return self._chain(tree, scope, last=True) if isinstance(tree, Chain) else self._value(tree, scope)

    def _any(self, node: Node, scope: Scope, as_value: bool = False) -> Code:
        if isinstance(node, Slot):
            return self._slot(node, as_value)
        self._level += 1
        self._nodes += 1
        self.depth = max(self.depth, self._level)
        if self._level > 2 * limits.FORMULA_NESTING or self._nodes > limits.CELL_TEXT:
            raise refusal("#VALUE!", "the formula, with the names that it uses, is too long or too deeply nested")
        try:
            if isinstance(node, Call):
                return self._branching(node, scope, as_value) if node.name in BRANCHING else self._call(node, scope)
            if isinstance(node, Constant):
                value = node.value
                return lambda row, column: value
            return self._chain(node, scope) if isinstance(node, Chain) else self._reference(node, scope)
        finally:
            self._level -= 1

    def _value(self, node: Node, scope: Scope) -> ValueCode:
        """Code that gives a value or an array, never a reference."""
        if isinstance(node, Token) and node.kind == "address" and ":" not in node.text:
            return self._one_cell(node, scope)
        code: Any = self._any(node, scope, as_value := _is_value(node))
        if as_value:
            return code
        if scope.mode is Mode.PLAIN:
            return lambda row, column: intersection(code(row, column), row, column)
        return lambda row, column: contents(code(row, column))

    def _slot(self, slot: Slot, as_value: bool) -> Code:
        host, (mark, place) = self._host, slot

        def named(row: int, column: int) -> Value:
            source, area = host.operands[place]
            return source.cell(area[1], area[2])

        def neighbour(row: int, column: int) -> Value:
            (source, down, across), (top, left) = host.operands[place], host.operands[-1]
            row, column = (row + down - top - 1) % LAST_ROW + 1, (column + across - left - 1) % LAST_COLUMN + 1
            return source.cell(row, column) if as_value else Range(source, Area(source.name, row, column, row, column))

        if mark == NEIGHBOUR:
            return neighbour
        return named if mark == CELL and as_value else lambda row, column: host.operands[place]

    def _source(self, token: Token, scope: Scope) -> Source:
        return self._host.source(references.sheet_name(self._host.workbook, token.sheet or scope.sheet))

    def _one_cell(self, token: Token, scope: Scope) -> ValueCode:
        cell = self._source(token, scope).cell
        (_unused, column_fixed, across), (_unused, row_fixed, down) = coordinates(token.text)
        right, below = across - scope.column - 1, down - scope.row - 1
        return lambda row, column: cell(
            down if row_fixed else (row + below) % LAST_ROW + 1,
            across if column_fixed else (column + right) % LAST_COLUMN + 1,
        )

    def _reference(self, token: Token, scope: Scope) -> Code:
        if token.kind == "name":
            return self._name(token, scope)
        source = self._source(token, scope)
        if token.kind == "table":

            def table(row: int, column: int) -> Range:
                here = Area(scope.sheet, row, column, row, column)
                cells = references.table_area(self._host.workbook, token.text, here)
                return Range(self._host.source(cells.sheet), cells)

            return table
        area = references.moving_area(source.name, token.text, scope.row, scope.column)
        if all(stays for _is_row, stays, _number in coordinates(token.text)):
            still = Range(source, area(1, 1))
            return lambda row, column: still
        return lambda row, column: Range(source, area(row, column))

    def _name(self, token: Token, scope: Scope) -> Code:
        name, workbook = token.text.lower(), self._host.workbook
        if name in scope.locals:
            return scope.locals[name]
        key = (self._source(token, scope).name.lower(), name)
        if key not in workbook.names:
            key = ("", name)
        if key not in workbook.names:
            if name in workbook.tables:
                return self._reference(Token("table", f"{name}[]"), scope)
            raise refusal("#NAME?", "the name {text} is not defined", text=token.text)
        text = workbook.names[key]
        if "#REF!" in text and any(each[:2] == ("error", "#REF!") for each in tokenize(text)):
            raise refusal("#REF!", "the cells of the name {text} were deleted", text=token.text)
        if key in self._open_names:
            raise refusal("#REF!", "circular reference: the name {text} is defined through itself", text=token.text)
        self._open_names.append(key)
        # A name's formula is stored as seen from A1, and is always computed as an array.
        code = self._any(_parse(text), Scope(scope.sheet, 1, 1, Mode.ARRAY, scope.size))
        self._open_names.pop()
        return code

    def _chain(self, node: Chain, scope: Scope, last: bool = False) -> ValueCode:
        first = self._value(node.first, scope)
        steps = [
            ((LAST_OPERATIONS if last and step == len(node.rest) else OPERATIONS)[sign], self._value(operand, scope))
            for step, (sign, operand) in enumerate(node.rest, 1)
        ]

        def chain(row: int, column: int) -> Cell | Rows:
            left = first(row, column)
            for operate, operand in steps:
                left = operate(left, operand(row, column))
            return left

        return chain

    def _call(self, node: Call, scope: Scope) -> Code:
        name, arguments = node
        if name == "()":
            return self._any(arguments[0], scope)
        if name in self._host.catalogue:
            codes, call = [self._whole(argument, scope) for argument in arguments], self._host.call
            return lambda row, column: call(name, [code(row, column) for code in codes])
        if quick := self._idiom(node, scope):
            return quick
        if name == "LET":
            return self._let(arguments, scope)
        if name in ("ROW", "COLUMN") and not arguments:
            source, (height, width), compute = self._host.source(scope.sheet), scope.size, BUILTINS[name].compute
            return lambda r, c: compute(Range(source, Area(scope.sheet, r, c, r + height - 1, c + width - 1)))
        if name in ("SINGLE", "ANCHORARRAY", "INDIRECT"):
            return self._redirection(node, scope)
        if name not in BUILTINS:
            hint = references.suggestion(name, self._host.catalogue)
            raise refusal("#NAME?", "xlcalc does not know the function {name}{hint}", name=name, hint=hint)
        if name in DATE_FUNCTIONS and self._host.workbook.switched_on("workbookPr", "date1904"):
            raise refusal(
                "#VALUE!", "xlcalc does not compute {name} in a workbook that counts its dates from 1904", name=name
            )
        return self._builtin(node, scope)

    def _idiom(self, node: Call, scope: Scope) -> Code | None:
        """Two forms that fill a template, each in one step: a row of a named column, and a count of errors."""
        host = self._host
        match node:
            case Call("INDEX", [Slot(mark, place), counted]) if mark == RANGE and _is_row_number(counted):
                number, index = self._any(counted, scope), BUILTINS["INDEX"].compute

                def cell(row: int, column: int) -> Value:
                    source, (sheet, top, left, bottom, right) = line = host.operands[place]
                    wanted: Any = number(row, column)
                    if left == right and type(wanted) is float and 1 <= wanted <= bottom - top + 1:
                        return Range(source, Area(sheet, down := top + int(wanted) - 1, left, down, left))
                    return attempt(index, line, wanted)

                return cell
            case Call(counter, [first]) if counter == COUNTER:
                start: Any = self._any(first, scope)
                return lambda row, column: start(row, column) + row - host.operands[-1][0]
            case Call("SUMPRODUCT", [Call("-", [Call("-", [Call("ISERROR", [Token("address") as cells])])])]):
                code: Any = self._any(cells, scope)
                return lambda row, column: count_errors(code(row, column))
        return None

    def _whole(self, node: Node, scope: Scope) -> ValueCode:
        """Code for an argument of one of our functions, which takes a range as it is."""
        if isinstance(node, Constant | Chain):
            return self._value(node, scope)
        if isinstance(node, Token | Slot):
            return self._value(node, scope._replace(mode=Mode.ARRAY))
        code = self._any(node, scope)
        return lambda row, column: contents(code(row, column))

    def _builtin(self, node: Call, scope: Scope) -> Code:
        function = BUILTINS[node.name]
        kinds = function.kinds(len(node.arguments))
        if kinds is None:
            raise _miscounted(node.name, len(node.arguments))
        forced = scope._replace(mode=Mode.FORCED) if scope.mode is Mode.PLAIN and "a" in kinds else scope
        arguments = list(node.arguments)
        for i in DEFAULTING.get(node.name, ()):
            if i < len(arguments) and arguments[i] != Constant(None):
                arguments[i] = Chain(arguments[i], [("+", Constant(0.0))])
        codes = [
            self._value(argument, scope) if kind == "v" else self._any(argument, forced if kind == "a" else scope)
            for kind, argument in zip(kinds, arguments, strict=True)
        ]
        singles = [i for i, kind in enumerate(kinds) if kind == "v"]
        # Outside an array formula ROW(A1:A9) is its first row only.
        only_first = scope.mode is Mode.PLAIN and node.name in ("ROW", "COLUMN")
        # Given an array of places, even of one, INDEX gives one cell for each.
        listed = (isinstance(each, Constant) and isinstance(each.value, list) for each in arguments[1:])
        only_first |= node.name == "INDEX" and any(listed)

        host, shortcut, reads = self._host, SHORTCUTS.get(node.name), node.name not in POINTING
        takes_ranges = len(singles) < len(kinds)

        def over_cases(*values: Any) -> Value:
            if takes_ranges or Many in map(type, values):
                return spread(function.compute, values, shortcut, reads=reads)
            return function.compute(*values)

        def apply(compute: Callable[..., Value], values: list[Any]) -> Value:
            arrays = [i for i in singles if type(values[i]) is list]
            if not arrays:
                result = attempt(compute, *values)
                return first_cell(result) if only_first else result
            if len(arrays) == len(values):
                return each_cell(compute, values)

            def one(*cells: Cell) -> Value:
                chosen = dict(zip(arrays, cells, strict=True))
                return compute(*(chosen.get(i, value) for i, value in enumerate(values)))

            return each_cell(one, [values[i] for i in arrays])

        def call(row: int, column: int) -> Value:
            values = [code(row, column) for code in codes]
            if host.varies:
                return distribute(partial(apply, over_cases), values)
            if only_first or list in map(type, values):
                return apply(function.compute, values)
            try:
                return function.compute(*values)
            except FailureError as failed:
                return failed.error

        return call

    def _branching(self, node: Call, scope: Scope, as_value: bool) -> Code:
        name, arguments = node
        pick, least, most = BRANCHING[name]
        if not least <= len(arguments) <= most:
            raise _miscounted(name, len(arguments))
        if name == "IF" and len(arguments) == 2:
            arguments = [*arguments, Constant(False)]
        test = self._value(arguments[0], scope)
        compile_branch = self._value if as_value or name in ("IFERROR", "IFNA") else self._any
        branches = [compile_branch(Constant(0.0) if each == Constant(None) else each, scope) for each in arguments[1:]]
        count, catches = len(arguments), name in ("IFERROR", "IFNA")

        def one(*cells: Any) -> Value:
            return branch_of(pick, count, cells[0], cells.__getitem__)

        def branch(row: int, column: int, first: Any = NotImplemented) -> Value:
            first = test(row, column) if first is NotImplemented else first
            if type(first) is bool and pick is by_truth:
                return branches[not first](row, column)
            if catches and type(first) in SOUND:
                return first
            if type(first) is Choice:
                return distribute(lambda values: branch(row, column, *values), [first])
            if type(first) is not list:
                return branch_of(pick, count, first, lambda chosen: branches[chosen - 1](row, column))
            if scope.mode is Mode.FORCED:
                raise refusal(
                    "#VALUE!", "{name} over a range needs an array formula, or Excel and LibreOffice differ", name=name
                )
            others = [contents(code(row, column)) for code in branches]
            return distribute(partial(each_cell, one), [first, *others])

        return branch

    def _let(self, arguments: list[Node], scope: Scope) -> Code:
        if len(arguments) % 2 == 0:
            raise _miscounted("LET", len(arguments))
        scope = scope._replace(mode=Mode.ARRAY)
        held: dict[int, Value] = {}
        codes = []
        for index, (name, node) in enumerate(zip(arguments[::2], arguments[1::2], strict=False)):
            if not isinstance(name, Token):
                raise refusal("#NAME?", "LET needs a name before each value")
            codes.append(self._any(node, scope))

            def read(row: int, column: int, index: int = index) -> Value:
                return held[index]

            scope = scope._replace(locals={**scope.locals, name.text.lower(): read})
        result = self._any(arguments[-1], scope)

        def let(row: int, column: int) -> Value:
            outer = dict(held)  # a copy of this formula may be waiting for this cell
            try:
                for index, code in enumerate(codes):
                    held[index] = code(row, column)
                return result(row, column)
            finally:
                held.update(outer)

        return let

    def _redirection(self, node: Call, scope: Scope) -> Code:
        name, arguments = node
        if len(arguments) != 1:
            raise _miscounted(name, len(arguments))
        code = self._any(arguments[0], scope)
        if name == "SINGLE":
            return lambda row, column: first_cell(intersection(code(row, column), row, column))
        if name == "ANCHORARRAY":
            return lambda row, column: attempt(lambda: self._host.spill(reference(_alike(code(row, column)))))

        def indirect(row: int, column: int) -> Value:
            written = _alike(contents(code(row, column)))
            if isinstance(written, list):
                raise refusal("#VALUE!", "xlcalc does not compute INDIRECT of a range")
            tokens = tokenize(to_text(written).strip())
            if len(tokens) != 1 or tokens[0].kind not in ("address", "name", "table"):
                raise failure("#REF!", "{text!r} is not a reference", text=to_text(written))
            return Compiler(self._host)._reference(tokens[0], Scope(scope.sheet, row, column, scope.mode))(row, column)

        return lambda row, column: attempt(indirect, row, column)


def _alike(value: Any) -> Any:
    if isinstance(value, Many | Choice):
        raise DivergenceError
    return value


def _parse(text: str) -> Node:
    try:
        return syntax.parse(text)
    except syntax.UnreadableError as error:
        raise refusal("#NAME?", "xlcalc cannot read the formula: {error}", error=error) from None
