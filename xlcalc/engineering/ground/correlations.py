"""Soil values from dynamic probes and from the CPT. They are empirical, and scatter by a factor of up to two."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, positive, within

GRAIN = Options(
    "sand", {"lesser": ("minore",), "fine": ("fine", "silty", "limosa"), "coarse": ("grossa", "grossolana")}
)
CLAY_FROM = 2.6
"""The I_c above which a soil behaves as clay."""
STROUD, CONE_FACTOR, MECHANICAL_CONE_FACTOR = 4.4, 14.0, 20.0

_SPT_ENERGY = 7.83  # kg/cm² for each blow
_MOST_PHI = 40.0
_ATMOSPHERE, _WATER, _GRAVITY = 100.0, 10.0, 9.81


def n_spt(blows: ArrayLike, hammer: ArrayLike, drop: ArrayLike, cone_area: ArrayLike, step: ArrayLike) -> Floats:
    """N_SPT = β N, where β is the probe's energy M H/(A δ) over the SPT's. In kg, cm, cm² and cm."""
    return within("blows", blows, 0, 1000) * _energy(hammer, drop, cone_area, step) / _SPT_ENERGY


def dynamic_resistance(
    blows: ArrayLike, hammer: ArrayLike, drop: ArrayLike, cone_area: ArrayLike, step: ArrayLike, driven: ArrayLike
) -> Floats:
    """q_d = M² g H N/(A δ (M + m)), MPa, by the Dutch formula. `driven` is m, the anvil and the rods, in kg."""
    pressure = within("blows", blows, 0, 1000) * _energy(hammer, drop, cone_area, step) * _GRAVITY / 100
    return pressure / (1 + within("driven_mass", driven, 0, 5000, "kg") / np.asarray(hammer))


def _energy(hammer: ArrayLike, drop: ArrayLike, cone_area: ArrayLike, step: ArrayLike) -> Floats:
    work = within("hammer", hammer, 5, 200, "kg") * within("drop", drop, 10, 150, "cm")
    return work / (within("cone_area", cone_area, 2, 50, "cm²") * within("step", step, 1, 100, "cm"))


def spt_friction_angle(n: ArrayLike, grain: str = "lesser") -> Floats:
    """φ′ = 15 + √(15 N) in fine or silty sand, and 27 + 0.3 N in coarse sand, at most 40°."""
    n = _count(n)
    fine, coarse = 15 + np.sqrt(15 * n), 27 + 0.3 * n
    chosen = {"lesser": np.minimum(fine, coarse), "fine": fine, "coarse": coarse}[GRAIN.pick(grain, "sand")]
    return np.minimum(chosen, _MOST_PHI)


def spt_strength(n: ArrayLike, factor: ArrayLike = STROUD) -> Floats:
    """c_u = f N, kPa. Stroud's f is 4.4, and Terzaghi and Peck's 6.2."""
    return within("factor", factor, 1, 20, "kPa") * _count(n)


def spt_unit_weight(n: ArrayLike) -> Floats:
    """17, 18 or 19 kN/m³, for N to 10, to 30 and above."""
    return np.array([17.0, 18.0, 19.0])[np.searchsorted((10, 30), _count(n))]


def _count(n: ArrayLike) -> Floats:
    return within("N_spt", n, 0, 2000)


def corrected_cone(q_c: ArrayLike, u_2: ArrayLike = 0.0, area_ratio: ArrayLike = 0.8) -> Floats:
    """q_t = q_c + u_2 (1 − a), kPa, from q_c in MPa."""
    pore = within("u_2", u_2, -1000, 20_000, "kPa") * (1 - within("area_ratio", area_ratio, 0.3, 1))
    return 1000 * within("q_c", q_c, 0, 150, "MPa") + pore


def net_cone(depth: ArrayLike, q_t: Floats, gamma: ArrayLike) -> Floats:
    """q_n = q_t − σ_v, kPa."""
    return q_t - within("gamma", gamma, 10.5, 30, "kN/m³") * within("depth", depth, 0, 200, "m")


def behaviour(
    depth: ArrayLike, q_t: Floats, f_s: ArrayLike, gamma: ArrayLike, water_depth: ArrayLike | None = None
) -> tuple[Floats, Floats]:
    """I_c and Q (Robertson 2009), with C_N at most 1.7. They are NaN unless q_n and f_s are above zero."""
    q_n, f_s, z = net_cone(depth, q_t, gamma), _sleeve(f_s), np.asarray(depth)
    submerged = 0.0 if water_depth is None else np.maximum(z - within("water_depth", water_depth, 0, unit="m"), 0)
    stress = np.maximum(np.multiply(gamma, z) - _WATER * submerged, 1e-9) / _ATMOSPHERE
    q_n = np.where((q_n > 0) & (f_s > 0), q_n, np.nan)
    friction, exponent = 1.22 + np.log10(100 * np.abs(f_s) / q_n), np.ones(1)[0]
    for _pass in range(30):
        normalised = np.minimum(1.7, stress**-exponent) * q_n / _ATMOSPHERE
        index = np.hypot(3.47 - np.log10(normalised), friction)
        exponent = np.minimum(1, 0.381 * index + 0.05 * stress - 0.15)
    return index, normalised


def cone_friction_angle(normalised: Floats) -> Floats:
    """φ′ = 17.6 + 11 log Q (Kulhawy and Mayne), at most 40°."""
    return np.minimum(17.6 + 11 * np.log10(normalised), _MOST_PHI)


def cone_strength(q_n: Floats, factor: ArrayLike = CONE_FACTOR) -> Floats:
    """c_u = q_n/N_kt, kPa."""
    return positive("q_t − σ_v", q_n, unit="kPa") / within("N_kt", factor, 5, 40)


def cone_unit_weight(q_t: Floats, f_s: ArrayLike) -> Floats:
    """γ (Robertson and Cabal), kN/m³."""
    q_t, f_s = positive("q_t", q_t, unit="kPa"), positive("f_s", f_s, 5000, "kPa")
    return _WATER * (0.27 * np.log10(100 * f_s / q_t) + 0.36 * np.log10(q_t / _ATMOSPHERE) + 1.236)


def _sleeve(f_s: ArrayLike) -> Floats:
    return within("f_s", f_s, -100, 5000, "kPa")
