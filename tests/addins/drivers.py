"""Put calls and edits through the hosts, each in a process of its own."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from xlcalc.addins.libreoffice import environment


def session(office, *steps):
    """The results of the steps that give one."""
    pythons = (office.program / "python.exe", office.program / "python", office.program.parent / "Resources/python")
    python = next((path for path in pythons if path.is_file()), "/usr/bin/python3")
    command = [python, Path(__file__).with_name("live_session.py")]
    command += office.command("soffice", "--headless", "--norestore")
    done = subprocess.run(
        command, input=json.dumps(steps), capture_output=True, text=True, env=environment(), timeout=300
    )
    assert done.returncode == 0, done.stderr
    return [result for result in json.loads(done.stdout) if result is not None]


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list | tuple) else value


def same(value, expected):
    """The last bits of a linear solve can differ between processes."""
    if isinstance(expected, list):
        return isinstance(value, list) and len(value) == len(expected) and all(map(same, value, expected))
    return value == (expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-9, abs=1e-9))


def as_rows(value):
    """Excel reads a flat array as one row."""
    return [value] if isinstance(value, list) and not isinstance(value[0], list) else value


def call_through_xlwings(calls, routes):
    program = [sys.executable, "-P", str(Path(__file__).with_name("com_stubs.py")), *routes]
    request = pickle.dumps([(name, as_com(operands)) for name, operands, _ in calls])
    done = subprocess.run(program, input=request, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return pickle.loads(done.stdout)
