"""argparse in the user's language."""

import argparse
from typing import NoReturn

from xlcalc.cli.console import said
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _

# Python ships no catalogue for argparse's own words, so ours has them.
ARGPARSE_WORDS = (
    *(_("usage: "), _("positional arguments"), _("options"), _("show this help message and exit")),
    *(_("argument %(argument_name)s: %(message)s"), _("the following arguments are required: %s")),
    *(_("one of the arguments %s is required"), _("unrecognized arguments: %s"), _("not allowed with argument %s")),
    *(_("ambiguous option: %(option)s could match %(matches)s"), _("show program's version number and exit")),
    *(_("expected one argument"), _("expected at least one argument"), _("invalid %(type)s value: %(value)r")),
    _("invalid choice: %(value)r (choose from %(choices)s)"),
)
vars(argparse)["_"] = lambda text: text and said(text)  # its gettext function


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError("{problem} (see {command} --help)", problem=message, command=self.prog)

    def format_help(self) -> str:
        for action in self._actions:
            for each in (action, *getattr(action, "_choices_actions", ())):
                each.help = each.help and said(each.help)
        self.description = self.description and said(self.description)
        return super().format_help()
