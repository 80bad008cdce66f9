"""The command line: the only part of xlcalc that knows all the others."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from xlcalc import __version__
from xlcalc.cli.console import spell_out_missing_letters
from xlcalc.errors import InputError

# Each is a module here with `configure(parser)` and `run(arguments) -> exit code`, imported only when it is run.
COMMANDS = {
    "new": "write a template workbook, filled with a published design",
    "recalc": "recalculate a workbook without a spreadsheet program",
    "check": "print a workbook's verifications, warnings and errors",
    "report": "write the calculation report, as Word or PDF",
    "plant": "size every pile of a plant",
    "functions": "list the worksheet functions",
    "grid": "import the seismic hazard grid, or fill a workbook from it",
    "addin": "install the functions in Excel and LibreOffice Calc",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Exit codes: 0 done, 1 a verification failed or a cell is in error, 2 unusable input."""
    words = list(sys.argv[1:] if argv is None else argv)
    spell_out_missing_letters()
    try:
        arguments = _parser(words[:1]).parse_args(words)
        code: int = import_module(f"{__name__}.{arguments.command}").run(arguments)
        sys.stdout.flush()
        return code
    except InputError as error:
        print(f"xlcalc: {error}", file=sys.stderr)
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        print(f"xlcalc: {error.filename or 'a file'}: {error.strerror or error}", file=sys.stderr)
    except MemoryError:
        print("xlcalc: there is not enough memory for this file", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2


def _parser(chosen: list[str]) -> argparse.ArgumentParser:
    parser = _Parser(prog="xlcalc", description="Posts and driven piles of solar trackers, to NTC 2018.")
    parser.add_argument("--version", action="version", version=f"xlcalc {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name in chosen:
            import_module(f"{__name__}.{name}").configure(command)
    return parser
