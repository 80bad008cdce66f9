"""Excel's own functions. Those that decide a design are written here, and formualizer supplies the rest."""

from xlcalc.book.functions import aggregates, criteria, library, lookup, matrices, scalars
from xlcalc.book.functions.registry import BUILTINS, Builtin

__all__ = ["BUILTINS", "Builtin", "aggregates", "criteria", "library", "lookup", "matrices", "scalars"]
