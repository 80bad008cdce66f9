"""What the wrappers of a workbook for xlwings Lite call. It runs in Pyodide, with NumPy and nothing else."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np

from xlcalc.core import texts
from xlcalc.core.cells import CellError
from xlcalc.core.texts import _
from xlcalc_udfs import CATALOGUE

_RETURNED = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")


def speak(language: str) -> None:
    """Give refusals in `language`, from the translations that came with the workbook."""
    translations = json.loads(Path(__file__).with_name("lite.json").read_text(encoding="utf-8"))
    vars(texts)["catalogue"] = translations.__getitem__
    os.environ["XLCALC_LANG"] = language


def call(name: str, *values: Any) -> Any:
    """Lite makes an error value of its code. The reason is printed, which shows it in Lite's Output pane."""
    result = CATALOGUE[name].evaluate(*map(_operand, values))
    if not isinstance(result, CellError):
        return result.tolist() if isinstance(result, np.ndarray) else result
    reason = result.reason
    if "ModuleNotFoundError" in reason or "FileNotFoundError" in reason:
        reason = _("{name} needs data that this copy does not carry: type the value in its place", name=name)
    print(texts.say(reason, texts.user_language()))
    return result.code if result.code in _RETURNED else "#VALUE!"


def _operand(value: Any) -> Any:
    if hasattr(value, "to_py"):  # a JavaScript object
        value = value.to_py()
    if isinstance(value, list | tuple):
        return [_operand(each) for each in value]
    if isinstance(value, dict):
        if value.get("type") == "Error":
            return CellError(value.get("basicValue", "#VALUE!"))
        return _operand(value.get("basicValue"))
    if value == "" or type(value).__name__ == "JsNull":
        return None
    return float(value) if type(value) is int else value
