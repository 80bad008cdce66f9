"""What xlcalc raises when it cannot use its input. Every message is written for the user."""


class InputError(ValueError):
    """Unusable input. The command line prints the message and exits with 2; a cell shows #VALUE!."""


class RangeError(InputError):
    """A well-formed value that the method does not cover. A cell shows #NUM!."""
