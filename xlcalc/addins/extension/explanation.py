"""Say why the selected cell shows an error, by calculating it again and listening to the refusals."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

_MOST_REASONS = 8


class _Refusals:
    def __init__(self) -> None:
        self._heard: list[str] | None = None

    def note(self, reply: dict[str, Any]) -> None:
        heard = self._heard
        if (
            heard is not None
            and not reply.get("passed")
            and len(heard) < _MOST_REASONS
            and reply["reason"] not in heard
        ):
            heard.append(reply["reason"])

    def during(self, calculate: Callable[[], object]) -> str:
        self._heard = []
        try:
            calculate()
            return "\n".join(self._heard)
        finally:
            self._heard = None


REFUSALS = _Refusals()


def explain(document: Any) -> str:
    selection = document.CurrentSelection
    if not hasattr(selection, "getCellByPosition"):
        return "Select one cell first."
    cell = selection.getCellByPosition(0, 0)
    if not cell.getError():
        return "The selected cell shows no error."
    was_modified = document.isModified()
    document.UndoManager.lock()
    try:
        own = REFUSALS.during(lambda: _calculate_again(cell))
        others = "" if own else REFUSALS.during(document.calculateAll)
    finally:
        document.UndoManager.unlock()
        if not document.isReadonly():
            document.setModified(was_modified)
    if others:
        return f"This cell refused nothing itself. These calls were refused:\n{others}"
    return own or "No xlcalc function refused its input: the error comes from another formula."


def _calculate_again(cell: Any) -> None:
    # Entering a formula again is the only way to calculate one cell alone.
    if cell.Spreadsheet.isProtected():
        return
    if cell.getArrayFormula():
        block = cell.Spreadsheet.createCursorByRange(cell)
        block.collapseToCurrentArray()
        block.setArrayTokens(block.getArrayTokens())
    else:
        cell.setTokens(cell.getTokens())
    cell.getError()
