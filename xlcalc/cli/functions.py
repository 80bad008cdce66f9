"""`xlcalc functions`: list the worksheet functions, or explain one."""

import argparse
import difflib
import shutil
import textwrap

from xlcalc.cli.console import said, tell
from xlcalc.core.cells import Argument, WorksheetFunction
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help=_("a function to explain, or part of a name, or a topic")
    )


def run(arguments: argparse.Namespace) -> int:
    wanted = (arguments.name or "").strip().lstrip("=").upper()
    if wanted in CATALOGUE:
        _explain(CATALOGUE[wanted])
        return 0
    found = [function for name, function in CATALOGUE.items() if wanted in name or wanted == function.topic.upper()]
    if not found:
        close = difflib.get_close_matches(wanted, CATALOGUE, n=1)
        hint = _("did you mean {name}?", name=close[0]) if close else _("`xlcalc functions` lists them")
        raise InputError("there is no function {name}; {hint}", name=arguments.name, hint=hint)
    for topic in dict.fromkeys(function.topic for function in found):
        print(topic.replace("_", " ").capitalize())
        for function in found:
            if function.topic == topic:
                print(f"  {signature(function)}")
                _print_wrapped(said(function.help), " " * 6)
        print()
    tell(_("`xlcalc functions NAME` explains a function's arguments."))
    return 0


def _explain(function: WorksheetFunction) -> None:
    print(signature(function))
    _print_wrapped(said(function.help), "")
    print()
    width = max((len(argument.name) for argument in function.arguments), default=0)
    for argument in function.arguments:
        _print_wrapped(said(argument_help(argument)), f"  {argument.name:{width}}  ")
        for field in argument.fields:
            _print_wrapped(said(argument_help(field)), f"    {field.name}: ")
    if function.example:
        print()
        tell(_("Example: {formula}", formula=function.example))


def signature(function: WorksheetFunction) -> str:
    names = (f"[{argument.name}]" if argument.optional else argument.name for argument in function.arguments)
    return f"{function.name}({', '.join(names)})"


def argument_help(argument: Argument) -> str:
    if argument.default is None:
        return argument.help
    default = f'"{argument.default}"' if isinstance(argument.default, str) else f"{argument.default:g}"
    return _("{help} Default: {default}.", help=_(argument.help), default=default)


def _print_wrapped(text: str, lead: str) -> None:
    width = max(shutil.get_terminal_size((120, 0)).columns - 1, len(lead) + 20)
    print(textwrap.fill(text, width, initial_indent=lead, subsequent_indent=" " * len(lead)))
