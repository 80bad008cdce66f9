"""What the modules that Excel and LibreOffice call have in common."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any

from xlcalc.core.cells import CellError, Operand, Result
from xlcalc.core.texts import _, say, user_language
from xlcalc_udfs import CATALOGUE

_PATIENCE = 600  # seconds; the host waits all this while
_LONGEST_MESSAGE = 950  # Excel's message box shows about 1000 characters
_ROOM_FOR_A_COUNT = 40


def evaluate(name: str, operands: Sequence[Operand]) -> Result:
    """Call a function by name. A workbook's wrappers may come from another version of xlcalc."""
    if name not in CATALOGUE:
        return CellError("#NAME?", _("{name} is not a function of the installed xlcalc: update it", name=name))
    return CATALOGUE[name].evaluate(*operands)


def reason(error: CellError) -> str:
    return say(error.reason, user_language())


def repeats_an_error(operands: Any) -> bool:
    """Whether an error came in with the operands, so that the cause lies in another cell."""
    return any(map(repeats_an_error, operands)) if isinstance(operands, list) else isinstance(operands, CellError)


def run_command(
    words: str, book: str, original: str, target: str, piles: str, longest: int = _LONGEST_MESSAGE
) -> tuple[bool, str]:
    """Run a menu's command: whether it wrote `target`, and what it said. `book` may be a copy of `original`."""
    language = user_language()
    if Path(target).resolve() == Path(original).resolve():
        return False, say(_("{file} is the open workbook: choose another name", file=target), language)
    supplied = {"BOOK": book, "OUT": target, "PILES": piles, "LANG": language}
    before = _stamp(target)
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "xlcalc", *(supplied.get(word, word) for word in words.split())],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"PYTHONIOENCODING": "utf-8", "XLCALC_LANG": language, "TQDM_DISABLE": "1"},
            timeout=_PATIENCE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        problem = _("xlcalc did not finish in {seconds} s: run the command in a terminal", seconds=_PATIENCE)
        return False, say(problem, language)
    # The exit code does not tell: 1 is a design that fails, whose file may be written all the same.
    written = _stamp(target) != before
    said = f"{done.stdout}{done.stderr}".strip()
    said = for_a_message_box(said.replace(book, original) if book else said, longest, language)
    if written and target not in said:
        said = f"{say(_('Wrote {file}', file=target), language)}\n{said}"
    return written, said


def _stamp(file: str) -> tuple[int, int] | None:
    try:
        status = Path(file).stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns


def for_a_message_box(printed: str, longest: int, language: str) -> str:
    """What a command printed, in whole lines: its verdict, which comes last, and as many from the top as fit."""
    *lines, last = re.sub(r"\n {4}(?=\S)", " ", printed).split("\n")  # the box does its own wrapping
    whole = "\n".join([*lines, last])
    if len(whole) <= longest:
        return whole
    lines = [line for line in lines if line]
    last = last if len(last) <= longest // 2 else f"{last[: longest // 2]}…"
    room = longest - len(last) - _ROOM_FOR_A_COUNT
    shown = sum(length <= room for length in accumulate(len(line) + 1 for line in lines))
    rest = [say(_("… Lines not shown: {count}.", count=len(lines) - shown), language)] if shown < len(lines) else []
    return "\n".join([*lines[:shown], *rest, last])
