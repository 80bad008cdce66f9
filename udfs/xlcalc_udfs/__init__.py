"""The worksheet functions of xlcalc. `CATALOGUE` holds them by name."""

from xlcalc_udfs import axial, inputs, lateral, load_tests, loads, seismic, snow, soil, steel, wind
from xlcalc_udfs.declaration import CATALOGUE

__all__ = ["CATALOGUE", "axial", "inputs", "lateral", "load_tests", "loads", "seismic", "snow", "soil", "steel", "wind"]
