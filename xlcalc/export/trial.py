"""Prove that the embedded code gives a workbook's own results, with nothing but NumPy."""

import json
import math
import subprocess
import sys
from collections.abc import Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from xlcalc.addins.comparison import TOLERANCE
from xlcalc.core.cells import CellError, Operand, Result, WorksheetFunction
from xlcalc.core.errors import InputError


class Call(NamedTuple):
    function: str
    operands: tuple[Operand, ...]
    result: Result


class Recorder:
    """A function that notes its calls."""

    def __init__(self, function: WorksheetFunction, calls: list[Call]) -> None:
        self._function, self._calls = function, calls
        self.name, self.topic, self.help = function.name, function.topic, function.help
        self.example, self.arguments = function.example, function.arguments

    def __getattr__(self, attribute: str) -> Any:
        return getattr(self._function, attribute)

    def evaluate(self, *operands: Operand) -> Result:
        result = self._function.evaluate(*operands)
        self._calls.append(Call(self.name, operands, result))
        return result


def replay(main: str, calls: Sequence[Call], python: str = sys.executable) -> None:
    """Refuses the first call whose result is not the one recorded."""
    program = files(__package__).joinpath("replay.py").read_text(encoding="utf-8")
    request = json.dumps({"main": main, "calls": [[call.function, _as_sent(call.operands)] for call in calls]})
    done = subprocess.run([python, "-P", "-B", "-c", program], input=request.encode(), capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError("the functions cannot be loaded with NumPy alone ({cause})", cause=cause)
    for call, (value, printed) in zip(calls, json.loads(done.stdout), strict=True):
        if not _same(value, call.result.code if isinstance(call.result, CellError) else _as_sent(call.result)):
            raise InputError(
                "{function} would not give its value in xlwings Lite ({cause}): type the value in its place",
                function=call.function,
                cause=printed or str(value)[:80],
            )


def _as_sent(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return _as_sent(value.tolist())
    if isinstance(value, list | tuple):
        return [_as_sent(each) for each in value]
    if isinstance(value, CellError):
        return {"type": "Error", "basicValue": value.code}
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return "" if value is None else value


def _same(found: Any, wanted: Any) -> bool:
    if isinstance(found, list) and isinstance(wanted, list):
        return len(found) == len(wanted) and all(map(_same, found, wanted))
    if isinstance(found, int | float) and isinstance(wanted, int | float):
        return math.isclose(found, wanted, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    return bool(found == wanted)
