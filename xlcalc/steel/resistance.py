"""Class and resistance of a rolled section bent about its strong axis (NTC 2018 §4.2.3.1, §4.2.4.1.2)."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlcalc.errors import RangeError
from xlcalc.ranges import Floats, first, within
from xlcalc.steel.material import epsilon, yield_strength
from xlcalc.steel.rolled import Section

OUTSTAND_LIMITS = (9, 10, 14)
COMPRESSED_LIMITS = (33, 38, 42)
BENT_LIMITS = (72, 83, 124)


def plate_class(slenderness: ArrayLike, limits: tuple[ArrayLike, ...], grade: str) -> NDArray[np.int64]:
    """Class of a plate whose c/t is `slenderness`, against the three limits in units of ε (Tab. 4.2.III, 4.2.IV)."""
    ratio = np.asarray(slenderness) / epsilon(grade)
    plastic, compact, elastic = (ratio <= np.asarray(limit) for limit in limits)
    return np.where(plastic, 1, np.where(compact, 2, np.where(elastic, 3, 4)))


def section_class(section: Section, grade: str, N: ArrayLike = 0.0) -> NDArray[np.int64]:
    """Class in bending with the axial force N, kN. Tension is taken as none, which is on the safe side."""
    N = within("N", N)
    if N.size > 2:  # the class never improves with N, so it is one throughout if it is the same at both ends
        least, most = section_class(section, grade, [N.min(), N.max()])
        if least == most:
            return np.full(N.shape, least)
    web, fy = section.hw - 2 * section.r, yield_strength(grade)
    force = np.maximum(N, 0) * 1e3
    alpha = np.minimum(0.5 + force / (2 * web * section.tw * fy), 1)
    psi = np.minimum(2 * force / (section.A * fy) - 1, 1)
    limits = (396 / (13 * alpha - 1), 456 / (13 * alpha - 1), 42 / (0.67 + 0.33 * psi))
    outstand = (section.b - section.tw) / 2 - section.r
    return np.maximum(
        plate_class(web / section.tw, limits, grade), plate_class(outstand / section.tf, OUTSTAND_LIMITS, grade)
    )


def effective_class(section: Section, grade: str, N: ArrayLike = 0.0) -> NDArray[np.int64]:
    """`section_class`, with class 4 refused."""
    classes = section_class(section, grade, N)
    if np.any(classes == 4):
        raise RangeError(
            f"section = {section.name} in {grade} is class 4 under N = {first(N, classes == 4):.4g} kN, "
            "and must be class 3 or better: it buckles locally, so choose a stockier one"
        )
    return classes


def modulus(section: Section, grade: str, N: ArrayLike = 0.0) -> Floats:
    """W_y: plastic in classes 1 and 2, elastic in class 3, mm³."""
    return np.where(effective_class(section, grade, N) <= 2, section.Wpl_y, section.Wel_y)


def axial(section: Section, grade: str, gamma_M0: ArrayLike = 1.05) -> Floats:
    """N_pl,Rd = A f_yk/γ_M0, kN."""
    return section.A * design_strength(grade, gamma_M0) / 1e3


def bending(section: Section, grade: str, gamma_M0: ArrayLike = 1.05, N: ArrayLike = 0.0) -> Floats:
    """M_c,Rd = W_y f_yk/γ_M0, kNm. N only sets the class."""
    return modulus(section, grade, N) * design_strength(grade, gamma_M0) / 1e6


def shear(section: Section, grade: str, gamma_M0: ArrayLike = 1.05) -> Floats:
    """V_c,Rd = A_v f_yk/(√3 γ_M0), kN."""
    within("h_w/t_w", section.hw / section.tw, 0, 72 * epsilon(grade), why="a thinner web buckles in shear")
    return section.Av * design_strength(grade, gamma_M0) / np.sqrt(3) / 1e3


def bending_with_axial(section: Section, grade: str, N: ArrayLike, gamma_M0: ArrayLike = 1.05) -> Floats:
    """M_N,Rd = M_c,Rd (1 − n)/(1 − a/2), at most M_c,Rd; linear in class 3, kNm (§4.2.4.1.2.7)."""
    squash = axial(section, grade, gamma_M0)
    n = np.abs(within("N", N)) / squash
    if np.any(n >= 1):
        raise RangeError(f"N = {first(N, n >= 1):.4g} kN must be below {first(squash, n >= 1):.4g} kN, the squash load")
    return bending(section, grade, gamma_M0, N) * np.minimum((1 - n) / _flange_share(section, grade, N), 1)


def utilisation(
    section: Section, grade: str, N: ArrayLike, V: ArrayLike, M: ArrayLike, gamma_M0: ArrayLike = 1.05
) -> Floats:
    """The largest of v, m and n + m (1 − a/2), which is 1 where M reaches M_N,Rd.

    Beyond half of V_c,Rd the web's strength falls by ρ = (2v − 1)² (EN 1993-1-1 §6.2.8, §6.2.10).
    """
    v = np.abs(within("V", V)) / shear(section, grade, gamma_M0)
    lost_web = np.clip(2 * v - 1, 0, 1) ** 2 * section.hw * section.tw
    strength = design_strength(grade, gamma_M0)
    n = np.abs(within("N", N)) * 1e3 / ((section.A - lost_web) * strength)
    m = np.abs(within("M", M)) * 1e6 / ((modulus(section, grade, N) - lost_web * section.hw / 4) * strength)
    return np.maximum(np.maximum(v, m), n + m * _flange_share(section, grade, N))


def design_strength(grade: str, gamma: ArrayLike, name: str = "gamma_M0") -> Floats:
    return yield_strength(grade) / within(name, gamma, 1, 2)


def _flange_share(section: Section, grade: str, N: ArrayLike) -> Floats:
    """1 − a/2 where the section can yield through, and 1 where it stays elastic."""
    a = min(1 - 2 * section.b * section.tf / section.A, 0.5)
    return np.where(section_class(section, grade, N) <= 2, 1 - a / 2, 1.0)
