"""Reading and writing whole files, so that a failure never costs the user the file they had."""

import contextlib
import errno
import os
import stat
from pathlib import Path

from xlcalc import limits
from xlcalc.errors import InputError


def read_file(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """The bytes of `path`, refused past `limit`."""
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    try:
        with path.open("rb") as file:
            data = bytearray()
            # In pieces, because a pipe has no size to check beforehand.
            while os.fstat(file.fileno()).st_size <= limit and len(data) <= limit:
                piece = file.read(2**20)
                if not piece:
                    return bytes(data)
                data += piece
    except FileNotFoundError:
        raise InputError(f"{path} does not exist") from None
    except PermissionError:
        raise InputError(f"{path} cannot be read: another program holds it, or you lack permission") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror or error}") from None
    raise InputError(f"{path} is larger than the limit of {limit / 2**20:.3g} MB")


def write_file(path: Path, data: bytes, *, overwrite: bool = True) -> None:
    """Write `data` beside `path`, then put it in its place in one step."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(data)  # a device or a pipe must not be replaced by a file
            return
        target = Path(os.path.realpath(path))
        _refuse_unwritable(path, target, overwrite)
        _replace(target, data)
    except PermissionError:
        raise InputError(f"{path} cannot be written: it is open in another program, or you lack permission") from None
    except OSError as error:
        cause = "the disk is full" if error.errno == errno.ENOSPC else error.strerror or error
        raise InputError(f"{path} cannot be written: {cause}; nothing was changed") from None


def _refuse_unwritable(path: Path, target: Path, overwrite: bool) -> None:
    if target.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    if not target.parent.is_dir():
        raise InputError(f"{path} cannot be written: the folder {target.parent} does not exist")
    if not target.exists():
        return
    if not overwrite:
        raise InputError(f"{path} already exists; choose another name, or replace it with --force")
    for file in (path, target):
        for program, marker in (("Excel", f"~${file.name}"), ("LibreOffice", f".~lock.{file.name}#")):
            if os.path.lexists(file.with_name(marker)):
                raise InputError(
                    f"{path} is open in {program}: close it and try again (if it is not, delete {marker} beside it)"
                )
    if not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise InputError(f"{path} is read-only")


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".xlcalc-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                _copy_permissions(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _copy_permissions(source: Path, copy: Path) -> None:
    status = source.stat()
    # Some network and removable drives have no owners or modes.
    with contextlib.suppress(OSError):
        if hasattr(os, "chown"):
            os.chown(copy, status.st_uid if os.geteuid() == 0 else -1, status.st_gid)
    with contextlib.suppress(OSError):
        copy.chmod(stat.S_IMODE(status.st_mode))
