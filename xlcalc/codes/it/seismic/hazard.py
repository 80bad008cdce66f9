"""Return periods and the hazard at them (NTC 2018 §2.4, §3.2.1; D.M. 14/01/2008 Allegati A and B)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError
from xlcalc.core.options import ROMAN, Options
from xlcalc.core.ranges import Floats, positive, within
from xlcalc.core.texts import _

USE_CLASS = Options("use class", {roman: (roman, str(n)) for n, roman in enumerate(ROMAN[:4], 1)})
LIMIT_STATE = Options("limit state", dict.fromkeys(("SLO", "SLD", "SLV", "SLC"), ()))
PARAMETER = Options("hazard parameter", {"ag": (), "F0": ("F0", "Fo"), "Tc*": ("Tc*", "Tc", "Tc_star", "T*c")})
RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
"""The years at which the hazard is tabulated. A hazard table has a row for each: a_g in g, F_0 and T_C*."""

_USE_COEFFICIENT = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}
_EXCEEDANCE = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10, "SLC": 0.05}
# Allegato B, Tabella 2: a_g in g/10, F_0, T_C*.
_ISLANDS = {
    "Sardegna, Arcipelago Toscano, Egadi, Pantelleria, Lampedusa, Linosa, Ponza, Palmarola, Zannone": (
        (0.186, 0.235, 0.274, 0.314, 0.351, 0.393, 0.500, 0.603, 0.747),
        (2.61, 2.67, 2.70, 2.73, 2.78, 2.82, 2.88, 2.98, 3.09),
        (0.273, 0.296, 0.303, 0.307, 0.313, 0.322, 0.340, 0.372, 0.401),
    ),
    "Ventotene, Santo Stefano": (
        (0.239, 0.303, 0.347, 0.389, 0.430, 0.481, 0.600, 0.707, 0.852),
        (2.61, 2.61, 2.61, 2.66, 2.69, 2.71, 2.92, 3.07, 3.27),
        (0.245, 0.272, 0.298, 0.326, 0.366, 0.401, 0.476, 0.517, 0.564),
    ),
    "Ustica, Tremiti": ((0.429, 0.554, 0.661, 0.776, 0.901, 1.056, 1.500, 1.967, 2.725), (2.5,) * 9, (0.4,) * 9),
    "Alicudi, Filicudi": ((0.350, 0.558, 0.807, 1.020, 1.214, 1.460, 2.471, 3.212, 4.077), (2.7,) * 9, (0.4,) * 9),
    "Panarea, Stromboli, Lipari, Vulcano, Salina": (
        (0.618, 0.817, 0.983, 1.166, 1.354, 1.580, 2.200, 2.823, 3.746),
        (2.45, 2.48, 2.51, 2.52, 2.56, 2.56, 2.58, 2.65, 2.76),
        (0.287, 0.290, 0.294, 0.290, 0.290, 0.292, 0.306, 0.316, 0.324),
    ),
}
_BY_ISLAND = {name: table for names, table in _ISLANDS.items() for name in names.split(", ")}
_OTHER_NAMES = {
    "Sardegna": ("Sardinia",),
    "Arcipelago Toscano": ("Elba", "Giglio", "Capraia"),
    "Egadi": ("Isole Egadi",),
}
ISLAND = Options("island", {name: (name, *_OTHER_NAMES.get(name, ())) for name in _BY_ISLAND})


def use_coefficient(use_class: str) -> float:
    """C_U (Tab. 2.4.II)."""
    return _USE_COEFFICIENT[USE_CLASS.pick(use_class, "use_class")]


def reference_period(design_life: ArrayLike, use_class: str) -> Floats:
    """V_R = V_N C_U (§2.4.3), at least 35 years (Circolare Tab. C2.4.I)."""
    return np.maximum(positive("design_life", design_life, 500, "years") * use_coefficient(use_class), 35)


def exceedance(limit_state: str) -> float:
    """P_VR (Tab. 3.2.I)."""
    return _EXCEEDANCE[LIMIT_STATE.pick(limit_state, "limit_state")]


def return_period(reference_period: ArrayLike, limit_state: str) -> Floats:
    """T_R = −V_R / ln(1 − P_VR), years (§3.2.1)."""
    return -positive("reference_period", reference_period, 1000, "years") / np.log1p(-exceedance(limit_state))


def island_table(island: str) -> Floats:
    return np.transpose(_BY_ISLAND[ISLAND.pick(island)]) / (10, 1, 1)


def interpolate(table: ArrayLike, return_period: ArrayLike, parameter: str) -> Floats:
    """A parameter, log-log between a hazard table's rows. Outside 30 to 2475 years the code takes the end value."""
    table = np.asarray(table, dtype=float)
    if table.shape != (len(RETURN_PERIODS), 3):
        raise InputError("table must have a row for each of the nine return periods, and the columns ag, F0 and Tc*")
    checked = peak_acceleration(table[:, 0]), amplification(table[:, 1]), corner_period(table[:, 2])
    values = checked[PARAMETER.keys.index(PARAMETER.pick(parameter, "parameter"))]
    years = positive("return_period", return_period, unit="years")
    return np.exp(np.interp(np.log(years), np.log(RETURN_PERIODS), np.log(values)))


def peak_acceleration(ag: ArrayLike) -> Floats:
    return positive("ag", ag, 0.8, "g", _("the national tables print it in tenths of g"))


def amplification(F0: ArrayLike) -> Floats:
    return within("F0", F0, 2, 4)


def corner_period(Tc_star: ArrayLike) -> Floats:
    return within("Tc_star", Tc_star, 0.05, 0.8, "s")
