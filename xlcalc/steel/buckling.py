"""Flexural and lateral-torsional buckling of a rolled post, and their interaction (NTC 2018 §4.2.4.1.3)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.options import Options
from xlcalc.ranges import Floats, positive, whole, within
from xlcalc.steel import resistance
from xlcalc.steel.material import E, G, yield_strength
from xlcalc.steel.rolled import SECTIONS, Section

AXIS = Options("axis", {"y": ("y", "y-y", "strong", "forte"), "z": ("z", "z-z", "weak", "debole")})
MODE = Options("buckling mode", {"y": ("y", "y-y"), "z": ("z", "z-z"), "LT": ("LT", "lateral-torsional")})
LONGEST = 1000.0
"""The longest buckling length that is accepted, m."""


def imperfection(section: Section, mode: str) -> float:
    """α of the buckling curve: Tab. 4.2.VIII about y and z, Tab. 4.2.IX for lateral-torsional buckling."""
    mode, rolled = MODE.pick(mode, "mode"), SECTIONS[section.name]
    if mode == "LT":
        return 0.34 if rolled.h / rolled.b <= 2 else 0.49
    return ((0.21, 0.34) if rolled.h / rolled.b > 1.2 else (0.34, 0.49))[mode == "z"]


def critical_force(section: Section, buckling_length: ArrayLike, axis: str) -> Floats:
    """N_cr = π² E I / L_cr², kN."""
    inertia = section.Iy if AXIS.pick(axis, "axis") == "y" else section.Iz
    return np.pi**2 * E * inertia / _millimetres("buckling_length", buckling_length) ** 2 / 1e3


def critical_moment(section: Section, buckling_length: ArrayLike, C1: ArrayLike = 1.0) -> Floats:
    """M_cr = C_1 (π/L) √(E I_z G I_t) √(1 + π² E I_w/(L² G I_t)), kNm (Circolare C4.2.4.1.3.2)."""
    wave = np.pi / _millimetres("buckling_length", buckling_length)
    return within("C1", C1, 0.3, 4) * wave * np.sqrt(E * section.Iz * (G * section.It + wave**2 * E * section.Iw)) / 1e6


def slenderness(section: Section, grade: str, buckling_length: ArrayLike, axis: str) -> Floats:
    """λ̄ = √(A f_yk / N_cr)."""
    return np.sqrt(section.A * yield_strength(grade) / 1e3 / critical_force(section, buckling_length, axis))


def lateral_slenderness(section: Section, grade: str, M_cr: ArrayLike, N: ArrayLike = 0.0) -> Floats:
    """λ̄_LT = √(W_y f_yk / M_cr). N only sets the class."""
    return np.sqrt(resistance.bending(section, grade, 1.0, N) / positive("M_cr", M_cr, unit="kNm"))


def reduction(slenderness: ArrayLike, alpha: ArrayLike) -> Floats:
    """χ = 1/(Φ + √(Φ² − λ̄²)), at most 1, with Φ = [1 + α (λ̄ − 0.2) + λ̄²]/2.

    It is χ_LT too, with the code's general λ̄_LT,0 = 0.2, β = 1 and f = 1.
    """
    slenderness = within("slenderness", slenderness, 0)
    phi = (1 + within("alpha", alpha, 0.13, 0.76) * (slenderness - 0.2) + slenderness**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1)


def flexural_resistance(
    section: Section,
    grade: str,
    buckling_length: ArrayLike,
    axis: str,
    gamma_M1: ArrayLike = 1.05,
    N: ArrayLike | None = None,
) -> Floats:
    """N_b,Rd = χ A f_yk/γ_M1, kN. The class is that of pure compression, or of bending with `N` where one is given."""
    resistance.effective_class(section, grade, resistance.axial(section, grade, 1.0) if N is None else N)
    chi = reduction(slenderness(section, grade, buckling_length, axis), imperfection(section, AXIS.pick(axis)))
    return chi * section.A * resistance.design_strength(grade, gamma_M1, "gamma_M1") / 1e3


def lateral_resistance(
    section: Section, grade: str, M_cr: ArrayLike, gamma_M1: ArrayLike = 1.05, N: ArrayLike = 0.0
) -> Floats:
    """M_b,Rd = χ_LT W_y f_yk/γ_M1, kNm. N only sets the class."""
    chi = reduction(lateral_slenderness(section, grade, M_cr, N), imperfection(section, "LT"))
    return chi * resistance.modulus(section, grade, N) * resistance.design_strength(grade, gamma_M1, "gamma_M1") / 1e6


def interaction_factor(
    axis: str, N: ArrayLike, N_bRd: ArrayLike, slenderness: ArrayLike, C_m: ArrayLike, section_class: ArrayLike
) -> Floats:
    """k_yy from the values about y and C_my, or k_zy from those about z and C_mLT (method B, EN 1993-1-1 Tab. B.2)."""
    # Past n = 1 the post has failed, and the table's expressions would only make it look better.
    n = np.minimum(_compression(N, N_bRd), 1)
    slender, C_m = within("slenderness", slenderness, 0), within("C_m", C_m, 0.4, 1)
    plastic, capped = whole("section_class", section_class, 1, 3) <= 2, np.minimum(slender, 1)
    if AXIS.pick(axis, "axis") == "y":
        return C_m * (1 + n * np.where(plastic, capped - 0.2, 0.6 * capped))
    factor = 1 - np.where(plastic, 0.1, 0.05) * capped * n / (C_m - 0.25)
    return np.where(plastic & (slender < 0.4), np.minimum(0.6 + slender, factor), factor)


def interaction(N: ArrayLike, M: ArrayLike, N_bRd: ArrayLike, M_bRd: ArrayLike, k: ArrayLike) -> Floats:
    """N/N_b,Rd + k M/M_b,Rd, with tension taken as no force (Circolare C4.2.4.1.3.3.2, method B)."""
    bending = np.abs(within("M", M)) / positive("M_bRd", M_bRd, unit="kNm")
    return _compression(N, N_bRd) + positive("k", k, 3) * bending


def _compression(N: ArrayLike, N_bRd: ArrayLike) -> Floats:
    return np.maximum(within("N", N), 0) / positive("N_bRd", N_bRd, unit="kN")


def _millimetres(name: str, length: ArrayLike) -> Floats:
    return positive(name, length, LONGEST, "m") * 1e3
