"""Design of the steel posts and driven piles of solar trackers, to NTC 2018 and the Eurocodes.

`load` and `new` give a `Model`: a workbook to read, change, sweep over many cases, save and report.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from xlcalc.core.errors import InputError

if TYPE_CHECKING:
    from xlcalc.api.model import Model, load, new

__version__ = "2.0.0.dev0"
__all__ = ["InputError", "Model", "load", "new"]


def __getattr__(name: str) -> Any:
    # The worksheet functions import this package too, and need none of it.
    if name in __all__:
        return getattr(import_module(f"{__name__}.api.model"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
