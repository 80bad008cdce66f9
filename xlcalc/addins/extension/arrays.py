"""Hand an array to Calc, which takes one only with the exact type `[][]any`.

Python cannot give that type to a returned value, but it can to the event of a "volatile result". Declaring every
result an array instead would make a single number an array too, and change how IF, INDEX and OFFSET treat it.
"""

from __future__ import annotations

import marshal
from typing import Any

import uno
import unohelper
from com.sun.star.sheet import ResultEvent, XVolatileResult

# Calc keeps each result until its document closes, so equal ones are shared.
_KEPT: dict[bytes, _ArrayResult] = {}


class _ArrayResult(unohelper.Base, XVolatileResult):  # type: ignore[misc]
    def __init__(self, packed: bytes) -> None:
        self._packed = packed

    def addResultListener(self, listener: Any) -> None:
        event = ResultEvent()
        event.Value = uno.Any("[][]any", tuple(map(tuple, marshal.loads(self._packed))))
        listener.modified(event)

    def removeResultListener(self, listener: Any) -> None:
        _KEPT.pop(self._packed, None)


def array_result(rows: list[list[Any]]) -> Any:
    packed = marshal.dumps(rows, 2)  # the last format that does not depend on which objects are shared
    if packed not in _KEPT:
        _KEPT[packed] = _ArrayResult(packed)
    return _KEPT[packed]
