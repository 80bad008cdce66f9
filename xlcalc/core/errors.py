"""What xlcalc raises when it cannot use its input. Every message is written for the user."""

from xlcalc.core.texts import _


class InputError(ValueError):
    """Unusable input. The command line prints the message and exits with 2; a cell shows #VALUE!.

    It takes a text and its values as `_` does, so that the message can be said in either language.
    """

    def __init__(self, text: str, /, **values: object) -> None:
        super().__init__(_(text, **values))


class RangeError(InputError):
    """A well-formed value that the method does not cover. A cell shows #NUM!."""
