"""A zinc coating: its thickness, its life, and the steel lost once it is gone. Coatings are in µm on each face."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError
from xlcalc.core.options import Options, listed
from xlcalc.core.ranges import Floats, within
from xlcalc.core.texts import _

BATCH = "EN ISO 1461"
# EN 10346 names a coating by its mass on both faces.
_STRIP = {"Z275": 20.0, "Z450": 32.0, "Z600": 42.0, "ZM310": 25.0, "ZM430": 35.0}
# ISO 9223, the upper loss in the first year in µm, of zinc and of steel. It falls afterwards.
AIR_RATES = {"C1": (0.1, 1.3), "C2": (0.7, 25), "C3": (2.1, 50), "C4": (4.2, 80), "C5": (8.4, 200), "CX": (25, 700)}
# AASHTO, for mild soil, in µm a year.
_EARLY_YEARS, _EARLY_RATE, _LATER_RATE, _STEEL_RATE = 2, 15, 4, 12

COATING = listed(
    Options("coating", {BATCH: (BATCH, "1461", "ISO 1461", "UNI EN ISO 1461")} | dict.fromkeys(_STRIP, ()))
)
AIR = listed(Options("corrosivity", dict.fromkeys(AIR_RATES, ())))
ENVIRONMENT = Options("environment", {"soil": ("terreno",)} | dict.fromkeys(AIR_RATES, ()))


def thickness(coating: str, steel: ArrayLike | None = None) -> Floats:
    """The mean thickness on each face. That of batch galvanising grows with the `steel`'s, in mm."""
    coating = COATING.pick(coating, "coating")
    if coating != BATCH:
        return np.asarray(_STRIP[coating])
    if steel is None:
        raise InputError("steel is empty, and the coating of EN ISO 1461 depends on the steel's thickness")
    steel = within("steel", steel, 0.1, 200, "mm")
    return np.select([steel > 6, steel > 3, steel >= 1.5], [85.0, 70.0, 55.0], 45.0)


def life(coating: ArrayLike, environment: str = "soil") -> Floats:
    """Years until the zinc is gone, in mild soil or in air of a category."""
    coating, environment = within("coating", coating, 0, 500, "µm"), ENVIRONMENT.pick(environment, "environment")
    if environment != "soil":
        return coating / AIR_RATES[environment][0]
    early = np.minimum(coating, _EARLY_YEARS * _EARLY_RATE)
    return early / _EARLY_RATE + (coating - early) / _LATER_RATE


def steel_loss(coating: ArrayLike, years: ArrayLike, environment: str = "soil") -> Floats:
    """The steel lost from each face between the end of the zinc and `years`, mm."""
    environment = ENVIRONMENT.pick(environment, "environment")
    bare = np.maximum(within("years", years, 0, 100, _("years")) - life(coating, environment), 0)
    return bare * (_STEEL_RATE if environment == "soil" else AIR_RATES[environment][1]) / 1e3
