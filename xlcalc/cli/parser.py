"""argparse in the user's language."""

import argparse
import re
from typing import NoReturn

from xlcalc.cli.console import said
from xlcalc.core.errors import InputError
from xlcalc.core.texts import FIELD, _

# argparse's own words. Python ships no catalogue for them, so they are recognised once it has put them together.
_REFUSALS = (
    _("argument {option}: {problem}"),
    _("the following arguments are required: {names}"),
    _("one of the arguments {names} is required"),
    _("unrecognized arguments: {words}"),
    _("ambiguous option: {option} could match {names}"),
    _("not allowed with argument {option}"),
    _("expected one argument"),
    _("expected at least one argument"),
    _("invalid choice: {value} (choose from {names})"),
    _("invalid int value: {value}"),
    _("invalid float value: {value}"),
)
HELP_WORDS = (
    _("positional arguments"),
    _("options"),
    _("show this help message and exit"),
    _("show program's version number and exit"),
)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError("{problem} (see {command} --help)", problem=_recognised(message), command=self.prog)

    def format_help(self) -> str:
        for action in self._actions:
            for each in (action, *getattr(action, "_choices_actions", ())):
                each.help = each.help and said(each.help)
        for group in self._action_groups:
            group.title = group.title and said(group.title)
        self.description = self.description and said(self.description)
        return super().format_help().replace("usage: ", said(_("usage: ")), 1)


def _recognised(message: str) -> str:
    for pattern in _REFUSALS:
        literals, names = FIELD.split(pattern)[::4], [field[1] for field in FIELD.finditer(pattern)]
        if found := re.fullmatch("(.+?)".join(map(re.escape, literals)), message):
            return _(str(pattern), **dict(zip(names, map(_recognised, found.groups()), strict=True)))
    return said(message)
