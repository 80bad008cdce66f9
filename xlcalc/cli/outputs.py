"""The `-o` and `--force` options. An output never replaces an input, and another file only when it is forced."""

import argparse
import hashlib
import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from xlcalc.core import ledger
from xlcalc.core.errors import InputError
from xlcalc.core.files import refuse_unwritable, write_file
from xlcalc.core.texts import _

_WORKBOOKS = (".xlsx", ".xlsm")


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help=_("replace OUT if it exists"))


def add_options(parser: argparse.ArgumentParser) -> None:
    """For a command that writes in place unless it is told otherwise."""
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("write here, and leave BOOK as it is"))
    add_force(parser)


def check(out: Path | None, arguments: argparse.Namespace) -> None:
    """Call it once the inputs have been read. With no `out`, the command writes in place."""
    if out is None:
        return
    if ledger.was_read(out):
        raise InputError("{path} is one of the inputs, which must not be overwritten: choose another name", path=out)
    refuse_unwritable(out, overwrite=arguments.force or not out.is_file() or _is_own_result(out, arguments))


def write_result(out: Path, data: bytes, arguments: argparse.Namespace) -> None:
    """Write a file that the same command may replace, for as long as nobody has saved it."""
    check(out, arguments)
    if out.suffix.lower() in _WORKBOOKS:
        with zipfile.ZipFile(stream := io.BytesIO(data), "a") as archive:
            archive.comment = _mark(archive, arguments)
        data = stream.getvalue()
    write_file(out, data)


def _mark(archive: zipfile.ZipFile, arguments: argparse.Namespace) -> bytes:
    """A digest of the job and of the file's parts, for the archive's comment."""
    job = arguments.command, str(arguments.book.resolve()), [entry.CRC for entry in archive.infolist()]
    return b"xlcalc " + hashlib.sha256(ascii(job).encode()).hexdigest()[:16].encode()


def _is_own_result(out: Path, arguments: argparse.Namespace) -> bool:
    if out.suffix.lower() == ".csv":  # each of ours has this column, and a user's list has not
        with out.open("rb") as file:
            return bool(re.search(rb"[;,\t|]problem\b", file.readline(2**16)))
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(out) as archive:
        return "book" in arguments and archive.comment == _mark(archive, arguments)
    return False
