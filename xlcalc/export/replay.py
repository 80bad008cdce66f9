"""A program that stands in for xlwings Lite: it runs a `main.py` with only NumPy, and makes calls to it.

It reads `{"main": source, "calls": [[function, operands], ...]}`, and prints each call's value and what it printed.
"""

import contextlib
import io
import json
import sys
import tempfile
from collections.abc import Callable, Sequence
from importlib.machinery import PathFinder
from types import ModuleType
from typing import Any


class _OnlyNumPy:
    """Hides every installed package but NumPy. Our own must come from the workbook's archive, first on the path."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: object = None) -> Any:
        if path is not None or name == "numpy" or name in sys.stdlib_module_names or name.startswith("_sysconfig"):
            return None
        if name.startswith("xlcalc") and (found := PathFinder.find_spec(name, sys.path[:1])):
            return found
        raise ModuleNotFoundError(f"No module named {name!r}", name=name)


def _unchanged(function: Callable[..., Any]) -> Callable[..., Any]:
    return function


def main() -> None:
    request = json.load(sys.stdin)
    xlwings = sys.modules["xlwings"] = ModuleType("xlwings")
    vars(xlwings).update(func=_unchanged, arg=lambda *names, **options: _unchanged)
    sys.meta_path.insert(0, _OnlyNumPy)
    replies = []
    with tempfile.TemporaryDirectory() as tempfile.tempdir:
        functions: dict[str, Any] = {}
        exec(request["main"], functions)
        for name, operands in request["calls"]:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                replies.append([functions[name](*operands), printed.getvalue().strip()])
    json.dump(replies, sys.stdout)


if __name__ == "__main__":
    main()
