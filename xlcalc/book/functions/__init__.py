"""Excel's own functions. Those that decide a design are written here, and formualizer supplies the rest."""

from xlcalc.book.functions import aggregates, library, lookup, scalars
from xlcalc.book.functions.registry import BUILTINS, Builtin

__all__ = ["BUILTINS", "Builtin", "aggregates", "library", "lookup", "scalars"]
