"""The structural factor c_s·c_d (EN 1991-1-4 §6.3.1, Annexes B and F)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import RangeError
from xlcalc.core.ranges import Floats, first, positive, within
from xlcalc.core.texts import _


def turbulence_intensity(z: ArrayLike, z0: ArrayLike, z_min: ArrayLike, c0: ArrayLike = 1.0) -> Floats:
    """I_v = 1 / (c_0 ln(z/z_0)), with z at least z_min (eq. 4.7)."""
    z, z0 = _reference_height(z, z0, z_min)
    return 1 / (within("c0", c0, 0.5, 2) * np.log(z / z0))


def length_scale(z: ArrayLike, z0: ArrayLike, z_min: ArrayLike) -> Floats:
    """L = 300 (z/200)^(0.67 + 0.05 ln z_0), with z at least z_min, m (eq. B.1)."""
    z, z0 = _reference_height(z, z0, z_min)
    return 300 * (z / 200) ** (0.67 + 0.05 * np.log(z0))


def reduced_frequency(n1: ArrayLike, L: ArrayLike, v_m: ArrayLike) -> Floats:
    """f_L = n_1 L / v_m (§B.1)."""
    return positive("n1", n1, unit="Hz") * positive("L", L, unit="m") / positive("v_m", v_m, 150, "m/s")


def spectral_density(f_L: ArrayLike) -> Floats:
    """S_L = 6.8 f_L / (1 + 10.2 f_L)^(5/3) (eq. B.2)."""
    f_L = within("f_L", f_L, 0)
    return 6.8 * f_L / (1 + 10.2 * f_L) ** (5 / 3)


def background_factor(b: ArrayLike, h: ArrayLike, L: ArrayLike) -> Floats:
    """B² = 1 / (1 + 0.9 ((b + h)/L)^0.63) (eq. B.3)."""
    size = within("b", b, 0, unit="m") + within("h", h, 0, unit="m")
    return 1 / (1 + 0.9 * (size / positive("L", L, unit="m")) ** 0.63)


def admittance_argument(size: ArrayLike, L: ArrayLike, f_L: ArrayLike) -> Floats:
    """η = 4.6 size f_L / L (§B.2)."""
    return 4.6 * within("size", size, 0, unit="m") * within("f_L", f_L, 0) / positive("L", L, unit="m")


def admittance(eta: ArrayLike) -> Floats:
    """R = 1/η − (1 − e^(−2η)) / (2η²), and 1 at η = 0 (eq. B.7, B.8)."""
    eta = within("eta", eta, 0)
    small = eta < 1e-4  # the two terms cancel here, so take the series
    safe = np.where(small, 1.0, eta)
    return np.where(small, 1 - 2 * eta / 3 + eta**2 / 3, 1 / safe + np.expm1(-2 * safe) / (2 * safe**2))


def aerodynamic_damping(
    c_f: ArrayLike, b: ArrayLike, v_m: ArrayLike, n1: ArrayLike, m_e: ArrayLike, density: ArrayLike = 1.25
) -> Floats:
    """δ_a = |c_f| ρ b v_m / (2 n_1 m_e) (eq. F.18)."""
    drag = np.abs(within("c_f", c_f, -5, 5)) * air_density(density) * positive("b", b, unit="m")
    inertia = 2 * positive("n1", n1, unit="Hz") * positive("m_e", m_e, unit="kg/m")
    return drag * positive("v_m", v_m, 150, "m/s") / inertia


def resonance_factor(b: ArrayLike, h: ArrayLike, L: ArrayLike, f_L: ArrayLike, delta: ArrayLike) -> Floats:
    """R² = π² S_L R_h R_b / (2δ) (eq. B.6)."""
    r_b = admittance(admittance_argument(within("b", b, 0, unit="m"), L, f_L))
    r_h = admittance(admittance_argument(within("h", h, 0, unit="m"), L, f_L))
    return np.pi**2 * spectral_density(f_L) * r_h * r_b / (2 * positive("delta", delta))


def upcrossing_frequency(n1: ArrayLike, B2: ArrayLike, R2: ArrayLike) -> Floats:
    """ν = n_1 √(R²/(B² + R²)), at least 0.08 Hz (eq. B.5)."""
    R2 = within("R2", R2, 0)
    return np.maximum(positive("n1", n1, unit="Hz") * np.sqrt(R2 / (positive("B2", B2, 1) + R2)), 0.08)


def peak_factor(nu: ArrayLike, T: ArrayLike = 600.0) -> Floats:
    """k_p = x + 0.6/x with x = √(2 ln νT), at least 3 (eq. B.4)."""
    nu = within("nu", nu, 0.08, unit="Hz", why="EN 1991-1-4 eq. B.5")
    x = np.sqrt(2 * np.log(nu * within("T", T, 60, 3600, "s")))
    return np.maximum(x + 0.6 / x, 3.0)


def structural_factor(k_p: ArrayLike, I_v: ArrayLike, B2: ArrayLike, R2: ArrayLike) -> Floats:
    """c_s·c_d = (1 + 2 k_p I_v √(B² + R²)) / (1 + 7 I_v) (eq. 6.1)."""
    I_v = within("I_v", I_v, 0, 1)
    response = np.sqrt(positive("B2", B2, 1) + within("R2", R2, 0))
    return (1 + 2 * within("k_p", k_p, 3, 10) * I_v * response) / (1 + 7 * I_v)


def air_density(density: ArrayLike) -> Floats:
    return within("density", density, 0.5, 2, "kg/m³")


def height(z: ArrayLike) -> Floats:
    return within("z", z, 0, 200, "m", _("NTC 2018 §3.3.7 holds from the ground to 200 m"))


def _reference_height(z: ArrayLike, z0: ArrayLike, z_min: ArrayLike) -> tuple[Floats, Floats]:
    z0, z_min = positive("z0", z0, 3, "m"), positive("z_min", z_min, 200, "m")
    if np.any(z_min <= z0):
        raise RangeError(f"z_min = {first(z_min, z_min <= z0):g} m must be above z0 = {first(z0, z_min <= z0):g} m")
    return np.maximum(height(z), z_min), z0
