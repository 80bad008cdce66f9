"""What can be told about an argument from its formula, without calculating anything."""

from __future__ import annotations

from typing import Any

from .formulas import Address, Area, Token, arguments
from .snapshot import Snapshot

UNKNOWN = object()
_LARGEST_AREA = 10_000


def known_value(snapshot: Snapshot, argument: list[Token]) -> Any:
    """The value of a constant, or of a cell that holds one; None for an empty cell; otherwise UNKNOWN."""
    argument = _without_brackets(argument)
    if len(argument) != 1:
        return UNKNOWN
    kind, text, area = argument[0]
    if area and ":" not in text.rpartition("'")[2]:
        return _content(snapshot, area.first)
    if kind == "text":
        return text[1:-1].replace('""', '"')
    # A long number is spelt rounded.
    return float(text) if kind == "number" and len(text) < 15 else UNKNOWN


def zero_means_empty(snapshot: Snapshot, argument: list[Token]) -> bool:
    """Whether this argument can arrive as 0 only by being an empty cell."""
    values = _possible_values(snapshot, argument)
    return None in values and UNKNOWN not in values and 0 not in values


def _possible_values(snapshot: Snapshot, argument: list[Token]) -> set[Any]:
    argument = _without_brackets(argument)
    if not (argument and argument[0].kind == "call" and _is_enclosed(argument)):
        return {known_value(snapshot, argument)}
    # These functions hand on a reference, so an empty cell stays empty through them.
    first, *others = arguments(argument[1:])
    if (argument[0].text == "IF" and len(others) == 2) or argument[0].text == "CHOOSE":
        return set().union(*(_possible_values(snapshot, branch) for branch in others))
    if argument[0].text == "INDEX" and len(first) == 1 and first[0].area and len(others) in (1, 2):
        return _indexed(snapshot, first[0].area, [known_value(snapshot, index) for index in others])
    return {UNKNOWN}


def _indexed(snapshot: Snapshot, area: Area, indexes: list[Any]) -> set[Any]:
    first, last = area
    spans = [range(first.row, last.row + 1), range(first.column, last.column + 1)]
    if len(indexes) == 1 and len(spans[0]) == 1:
        indexes = [UNKNOWN, *indexes]
    for axis, index in enumerate(indexes):
        if isinstance(index, float) and index >= 1:
            spans[axis] = spans[axis][int(index) - 1 : int(index)]
    rows, columns = spans
    if first.sheet != last.sheet or len(rows) * len(columns) > _LARGEST_AREA:
        return {UNKNOWN}
    return {_content(snapshot, Address(first.sheet, column, row)) for row in rows for column in columns}


def _content(snapshot: Snapshot, address: Address) -> Any:
    return None if snapshot.is_empty(address) else snapshot.constants.get(address, UNKNOWN)


def _without_brackets(argument: list[Token]) -> list[Token]:
    while argument and argument[0][:2] == ("open", "(") and _is_enclosed(argument):
        argument = argument[1:-1]
    return argument


def _is_enclosed(tokens: list[Token]) -> bool:
    """Whether the bracket that the first token opens is closed by the last."""
    inside = arguments(tokens[1:])
    return sum(map(len, inside)) + len(inside) + 1 == len(tokens)
