"""The process that LibreOffice's extension calls: a line of JSON in, a line of JSON out, until its input closes.

A request is `[function, operands]`, with an error value as `{"error": code}`. The reply is `{"value": ...}`, or
`{"error": code, "reason": ..., "passed": whether it only repeats an error among the operands}`. A menu's request is
`[null, the arguments of run_command]`, and its reply `{"written": ..., "reason": ...}`.
"""

import json
import sys
from typing import Any, BinaryIO

import numpy as np

from xlcalc.core.cells import CellError
from xlcalc_udfs.hosting import evaluate, reason, repeats_an_error, run_command

_LONGEST_MESSAGE = 2000  # Calc's message box grows with its text, and must fit the screen


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    for line in requests:
        name, operands = json.loads(line, object_hook=lambda error: CellError(error["error"]))
        replies.write(json.dumps(_reply(name, operands)).encode("ascii") + b"\n")
        replies.flush()


def _reply(name: str | None, operands: list[Any]) -> dict[str, Any]:
    if name is None:
        words, book, original, target, piles = operands
        written, said = run_command(words, book, original, target, piles, _LONGEST_MESSAGE)
        return {"written": written, "reason": said}
    result = evaluate(name, operands)
    if isinstance(result, CellError):
        return {"error": result.code, "reason": reason(result), "passed": repeats_an_error(operands)}
    return {"value": result.tolist() if isinstance(result, np.ndarray) else result}


if __name__ == "__main__":
    pipe, sys.stdout = sys.stdout.buffer, sys.stderr  # a stray print must not be taken for a reply
    serve(sys.stdin.buffer, pipe)
