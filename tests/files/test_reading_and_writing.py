"""A failed write leaves the user's file whole."""

import errno
import os
import subprocess
import sys

import pytest

from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file, write_file

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "città nuova.xlsx"
    path.write_bytes(b"old")
    return path


def test_writing_leaves_nothing_else_behind(path):
    write_file(path, b"new")
    assert read_file(path) == b"new"
    assert list(path.parent.iterdir()) == [path]


def test_an_existing_file_needs_force(path):
    with pytest.raises(InputError, match="--force"):
        write_file(path, b"new", overwrite=False)
    write_file(path.with_name("other"), b"new", overwrite=False)
    assert (path.read_bytes(), path.with_name("other").read_bytes()) == (b"old", b"new")


@posix_only
def test_permissions_and_links_are_kept(path):
    path.chmod(0o640)
    link = path.with_name("link.xlsx")
    link.symlink_to(path)
    write_file(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o640)


def test_a_read_only_file_is_not_replaced(path):
    path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_file(path, b"new")
    assert path.read_bytes() == b"old"


@pytest.mark.parametrize(("marker", "program"), [("~${}", "Excel"), (".~lock.{}#", "LibreOffice")])
def test_an_open_file_is_not_replaced(path, marker, program):
    path.with_name(marker.format(path.name)).touch()
    with pytest.raises(InputError, match=f"open in {program}"):
        write_file(path, b"new")
    assert path.read_bytes() == b"old"


@posix_only
@pytest.mark.parametrize(
    ("step", "code", "message"), [("open", errno.ENOSPC, "disk is full"), ("rename", errno.EACCES, "another program")]
)
def test_a_failed_write_changes_nothing(path, monkeypatch, step, code, message):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(InputError, match=message):
        write_file(path, b"new")
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"old"]


def test_a_process_that_dies_while_writing_leaves_the_original(path):
    script = (
        "import os, pathlib, sys; from xlcalc.core.files import write_file; os.fsync = lambda _: os._exit(9); "
        "write_file(pathlib.Path(sys.argv[1]), b'new')"
    )
    assert subprocess.run([sys.executable, "-c", script, str(path)]).returncode == 9
    assert path.read_bytes() == b"old"


def test_wrong_paths_and_sizes_are_named(path):
    for action, message in [
        (lambda: read_file(path.with_name("none")), "none does not exist"),
        (lambda: read_file(path.parent), "is a folder"),
        (lambda: read_file(path, limit=2), "larger than the limit"),
        (lambda: write_file(path.parent, b""), "is a folder"),
        (lambda: write_file(path.parent / "none" / "a", b""), "folder .*none does not exist"),
    ]:
        with pytest.raises(InputError, match=message):
            action()
    assert read_file(path, limit=3) == b"old"
