"""The worksheet functions of xlcalc. `CATALOGUE` holds them by name."""

from xlcalc_udfs import wind
from xlcalc_udfs.declaration import CATALOGUE

__all__ = ["CATALOGUE", "wind"]
