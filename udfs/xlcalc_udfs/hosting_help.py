"""The help that a spreadsheet's function wizard shows."""

import textwrap

from xlcalc.core.cells import Argument, WorksheetFunction
from xlcalc.core.texts import _, say

LONGEST = 255  # Excel refuses more

_TOPICS = {
    "axial": _("xlcalc axial resistance"),
    "bolts": _("xlcalc bolts"),
    "inputs": _("xlcalc inputs"),
    "lateral": _("xlcalc lateral resistance"),
    "load": _("xlcalc load tests"),
    "load_table": _("xlcalc loads"),
    "loads": _("xlcalc loads"),
    "py": _("xlcalc p-y curves"),
    "seismic": _("xlcalc earthquake"),
    "site": _("xlcalc site"),
    "snow": _("xlcalc snow"),
    "soil": _("xlcalc soil"),
    "soundings": _("xlcalc soundings"),
    "steel": _("xlcalc steel"),
    "tube": _("xlcalc torque tube"),
    "wind": _("xlcalc wind"),
    "zinc": _("xlcalc zinc"),
}


def category(function: WorksheetFunction, language: str = "en") -> str:
    topic = function.topic
    return say(_TOPICS.get(topic) or _TOPICS.get(topic.partition("_")[0], f"xlcalc {topic}"), language)


def function_help(function: WorksheetFunction, language: str = "en") -> str:
    return _shorten(say(function.help, language))


def argument_help(argument: Argument, language: str = "en") -> str:
    if not argument.optional:
        need = _("Required.")
    elif argument.default is None:
        need = _("Optional.")
    elif isinstance(argument.default, str):
        need = _("Optional ({default} if empty).", default=argument.default)
    else:
        need = _("Optional ({default:g} if empty).", default=argument.default)
    return _shorten(f"{say(need, language)} {say(argument.help, language)}")


def _shorten(text: str) -> str:
    return textwrap.shorten(text, LONGEST, placeholder="…")
