"""The help that a spreadsheet's function wizard shows."""

import textwrap

from xlcalc.cells import Argument, WorksheetFunction

LONGEST = 255  # Excel refuses more


def category(function: WorksheetFunction) -> str:
    return f"xlcalc {function.topic.replace('_', ' ')}"


def function_help(function: WorksheetFunction) -> str:
    return _shorten(function.help)


def argument_help(argument: Argument) -> str:
    if not argument.optional:
        return _shorten(argument.help)
    if argument.default is None:
        return _shorten(f"Optional. {argument.help}")
    default = argument.default if isinstance(argument.default, str) else f"{argument.default:g}"
    return _shorten(f"Optional ({default} if empty). {argument.help}")


def _shorten(text: str) -> str:
    return textwrap.shorten(text, LONGEST, placeholder="…")
