"""What a command has read: so that it can say how, and never writes over a file that it has not seen."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Ledger:
    """`digests` has each file as it was first read, by its real path."""

    tell: Callable[[str], object] = lambda _text: None
    digests: dict[str, bytes] = field(default_factory=dict)


LEDGER = ContextVar[Ledger | None]("ledger", default=None)


@contextmanager
def kept_in(ledger: Ledger) -> Iterator[Ledger]:
    token = LEDGER.set(ledger)
    try:
        yield ledger
    finally:
        LEDGER.reset(token)


def note_read(path: Path, data: bytes) -> None:
    if ledger := LEDGER.get():
        ledger.digests.setdefault(os.path.realpath(path), hashlib.sha256(data).digest())


def was_read(path: Path) -> bool:
    ledger = LEDGER.get()
    return bool(
        ledger and path.exists() and any(read.exists() and path.samefile(read) for read in map(Path, ledger.digests))
    )


def has_changed(path: Path) -> bool:
    ledger = LEDGER.get()
    before = ledger and ledger.digests.get(os.path.realpath(path))
    return bool(before and path.is_file() and before != hashlib.sha256(path.read_bytes()).digest())


def note_written(path: Path, data: bytes) -> None:
    if (ledger := LEDGER.get()) and ledger.digests.pop(os.path.realpath(path), None):
        note_read(path, data)


def tell(text: str) -> None:
    """Give the user an account of a file, if a command is running."""
    if ledger := LEDGER.get():
        ledger.tell(text)
