"""Buckling of a post, and its interaction with bending (NTC 2018 §4.2.4.1.3, EN 1993-1-3 §6.2)."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options, listed
from xlcalc.core.ranges import Floats, first, positive, whole, within
from xlcalc.engineering.steel import resistance
from xlcalc.engineering.steel.material import E, G, yield_strength
from xlcalc.engineering.steel.shape import AXIS, CURVES, Shape

MODE = Options("buckling mode", {"y": ("y", "y-y"), "z": ("z", "z-z"), "LT": ("LT", "lateral-torsional")})
CURVE = listed(Options("lateral-torsional curve", {"general": ("generale",), "rolled": ("laminati", "laminato")}))
FACTOR = Options("moment", {"y": ("y", "M_y"), "z": ("z", "M_z")})
LONGEST = 1000.0
"""The longest buckling length that is accepted, m."""

_PLATEAU_AND_BETA = {"general": (0.2, 1.0), "rolled": (0.4, 0.75)}


def imperfection(section: Shape, mode: str) -> float:
    """α of the buckling curve: Tab. 4.2.VIII about y and z, Tab. 4.2.IX for LT, or EN 1993-1-3 Tab. 6.3."""
    return CURVES[section.curve(MODE.pick(mode, "mode"))]


def critical_force(section: Shape, buckling_length: ArrayLike, axis: str) -> Floats:
    """N_cr = π² E I / L_cr², kN."""
    return np.pi**2 * E * section.inertia(axis) / _millimetres("buckling_length", buckling_length) ** 2 / 1e3


def torsional_force(section: Shape, torsion_length: ArrayLike) -> Floats:
    """N_cr,T = (G I_t + π² E I_w/l_T²)/i_0², kN (EN 1993-1-3 §6.2.3)."""
    warping = np.pi**2 * E * section.Iw / _millimetres("torsion_length", torsion_length) ** 2
    return (G * section.It + warping) / _polar(section) / 1e3


def torsional_flexural_force(section: Shape, buckling_length: ArrayLike, torsion_length: ArrayLike) -> Floats:
    """N_cr,TF, the lower root of (N_cr,y − N)(N_cr,T − N) = N² y_0²/i_0², kN. `buckling_length` is about y."""
    flexural, torsional = critical_force(section, buckling_length, "y"), torsional_force(section, torsion_length)
    coupling = 4 * flexural * torsional * section.y_0**2 / _polar(section)
    return 2 * flexural * torsional / (flexural + torsional + np.sqrt((flexural - torsional) ** 2 + coupling))


def critical_moment(section: Shape, buckling_length: ArrayLike, C1: ArrayLike = 1.0) -> Floats:
    """M_cr = C_1 (π/L) √(E I_z G I_t) √(1 + π² E I_w/(L² G I_t)) about y, kNm (Circolare C4.2.4.1.3.2)."""
    wave = np.pi / _millimetres("buckling_length", buckling_length)
    return within("C1", C1, 0.3, 4) * wave * np.sqrt(E * section.Iz * (G * section.It + wave**2 * E * section.Iw)) / 1e6


def slenderness(section: Shape, grade: str, buckling_length: ArrayLike, axis: str) -> Floats:
    """λ̄ = √(A f_yk / N_cr) of the gross section in flexural buckling."""
    return np.sqrt(section.A * yield_strength(grade) / 1e3 / critical_force(section, buckling_length, axis))


def lateral_slenderness(section: Shape, grade: str, M_cr: ArrayLike, N: ArrayLike = 0.0, axis: str = "y") -> Floats:
    """λ̄_LT = √(W f_yk / M_cr). N only sets the class."""
    return np.sqrt(resistance.bending(section, grade, 1.0, N, axis) / positive("M_cr", M_cr, unit="kNm"))


def reduction(slenderness: ArrayLike, alpha: ArrayLike, curve: str = "general") -> Floats:
    """χ = 1/(Φ + √(Φ² − β λ̄²)), at most 1 and 1/λ̄², with Φ = [1 + α (λ̄ − λ̄_0) + β λ̄²]/2.

    λ̄_0 = 0.2 and β = 1, or for the lateral-torsional buckling of a `rolled` section 0.4 and 0.75. Always f = 1.
    """
    slenderness, (plateau, beta) = within("slenderness", slenderness, 0), _PLATEAU_AND_BETA[CURVE.pick(curve, "curve")]
    squared = slenderness**2
    phi = (1 + within("alpha", alpha, 0.13, 0.76) * (slenderness - plateau) + beta * squared) / 2
    return 1 / np.maximum(phi + np.sqrt(phi**2 - beta * squared), np.maximum(squared, 1))


def flexural_resistance(
    section: Shape,
    grade: str,
    buckling_length: ArrayLike,
    axis: str,
    gamma_M1: ArrayLike = 1.05,
    N: ArrayLike | None = None,
    torsion_length: ArrayLike | None = None,
) -> Floats:
    """N_b,Rd = χ A f_yk/γ_M1, kN. The class is that of pure compression, or of bending with `N` where one is given.

    About y a thin open section twists as it bends, over `torsion_length` or else the same length.
    """
    area = resistance.area(section, grade, resistance.axial(section, grade, 1.0) if N is None else N)
    axis = AXIS.pick(axis, "axis")
    if section.thin_walled and axis == "y":
        twisting = buckling_length if torsion_length is None else torsion_length
        critical = torsional_flexural_force(section, buckling_length, twisting)
    else:
        critical = critical_force(section, buckling_length, axis)
    chi = reduction(np.sqrt(area * yield_strength(grade) / 1e3 / critical), imperfection(section, axis))
    return chi * area * resistance.design_strength(grade, gamma_M1, "gamma_M1") / 1e3


def lateral_resistance(
    section: Shape,
    grade: str,
    M_cr: ArrayLike,
    gamma_M1: ArrayLike = 1.05,
    N: ArrayLike = 0.0,
    curve: str = "general",
    axis: str = "y",
) -> Floats:
    """M_b,Rd = χ_LT W f_yk/γ_M1, kNm. N only sets the class."""
    if CURVE.pick(curve, "curve") == "rolled" and section.kind not in ("rolled", "welded"):
        raise InputError("the curve for rolled sections holds for an I, and not for {name}", name=section.label)
    chi = reduction(lateral_slenderness(section, grade, M_cr, N, axis), imperfection(section, "LT"), curve)
    strength = resistance.design_strength(grade, gamma_M1, "gamma_M1")
    return chi * (resistance.modulus(section, grade, N, axis) * strength / 1e6)


def interaction_factor(
    axis: str,
    N: ArrayLike,
    N_bRd: ArrayLike,
    slenderness: ArrayLike,
    C_m: ArrayLike,
    section_class: ArrayLike,
    moment: str = "y",
) -> Floats:
    """A factor of method B (EN 1993-1-1 Tab. B.1, B.2), for buckling about `axis` under the `moment` about y or z.

    k_yy takes the values about y and C_my; k_zy those about z and C_mLT; k_yz and k_zz those about z and C_mz.
    """
    # Past n = 1 the post has failed, and the table's expressions would only make it look better.
    n = np.minimum(_compression(N, N_bRd), 1)
    slender, C_m = within("slenderness", slenderness, 0), within("C_m", C_m, 0.4, 1)
    plastic, capped = whole("section_class", section_class, 1, 4) <= 2, np.minimum(slender, 1)
    about_y = AXIS.pick(axis, "axis") == "y"
    if FACTOR.pick(moment, "moment") == "z":
        k_zz = C_m * (1 + n * np.where(plastic, 2 * capped - 0.6, 0.6 * capped))
        return np.where(plastic & about_y, 0.6, 1) * k_zz
    if about_y:
        return C_m * (1 + n * np.where(plastic, capped - 0.2, 0.6 * capped))
    factor = 1 - np.where(plastic, 0.1, 0.05) * capped * n / (C_m - 0.25)
    return np.where(plastic & (slender < 0.4), np.minimum(0.6 + slender, factor), factor)


def interaction(
    N: ArrayLike,
    M: ArrayLike,
    N_bRd: ArrayLike,
    M_bRd: ArrayLike,
    k: ArrayLike,
    M_z: ArrayLike = 0.0,
    M_zRd: ArrayLike | None = None,
    k_z: ArrayLike | None = None,
) -> Floats:
    """N/N_b,Rd + k M/M_b,Rd + k_z M_z/M_z,Rd, with tension as no force (Circolare C4.2.4.1.3.3.2, method B)."""
    use = _compression(N, N_bRd) + positive("k", k, 3) * _bending("M", M, "M_bRd", M_bRd)
    if M_zRd is not None and k_z is not None:
        return use + positive("k_z", k_z, 3) * _bending("M_z", M_z, "M_zRd", M_zRd)
    if np.any(within("M_z", M_z)):
        raise InputError("M_z needs both M_zRd and k_z")
    return use


def thin_walled_interaction(
    N: ArrayLike,
    M_y: ArrayLike,
    M_z: ArrayLike,
    N_bRd: ArrayLike,
    M_byRd: ArrayLike,
    M_bzRd: ArrayLike,
    e_N: ArrayLike,
    M_zRd: ArrayLike,
) -> Floats:
    """(N/N_b,Rd)^0.8 + (M_y/M_b,y,Rd + M_z/M_b,z,Rd + N e_N/M_z,Rd)^0.8, with tension as no force.

    EN 1993-1-3 §6.2.5 has one moment; adding the two is our own reading. e_N is in mm.
    """
    shift = _bending("e_N", np.maximum(within("N", N), 0) * within("e_N", e_N) / 1e3, "M_zRd", M_zRd)
    bending = _bending("M_y", M_y, "M_byRd", M_byRd) + _bending("M_z", M_z, "M_bzRd", M_bzRd) + shift
    return _compression(N, N_bRd) ** 0.8 + bending**0.8


def sway_factor(N: ArrayLike, H: ArrayLike, M: ArrayLike, length: ArrayLike, N_cr: ArrayLike) -> Floats:
    """A cantilever's second-order moment over its first-order one, under H and M at its head.

    It is (H L tan(u)/u + M/cos u)/(H L + M), with u = (π/2) √(N/N_cr). H and M add by size, and tension gives 1.
    """
    share = np.maximum(within("N", N), 0) / positive("N_cr", N_cr, unit="kN")
    if np.any(share >= 1):
        raise RangeError(
            "N = {force:.4g} kN must be below N_cr = {most:.4g} kN, where the post buckles",
            force=first(N, share >= 1),
            most=first(N_cr, share >= 1),
        )
    u = np.maximum(np.pi / 2 * np.sqrt(share), 1e-9)
    couple, force = np.abs(within("M", M)), np.abs(within("H", H)) * positive("length", length, LONGEST, "m")
    from_couple = couple / np.maximum(couple + force, 1e-300)
    return (from_couple + (1 - from_couple) * np.sin(u) / u) / np.cos(u)


def _polar(section: Shape) -> float:
    """i_0², about the shear centre."""
    return (section.Iy + section.Iz) / section.A + section.y_0**2


def _compression(N: ArrayLike, N_bRd: ArrayLike) -> Floats:
    return np.maximum(within("N", N), 0) / positive("N_bRd", N_bRd, unit="kN")


def _bending(name: str, M: ArrayLike, resisting: str, M_Rd: ArrayLike) -> Floats:
    return np.abs(within(name, M)) / positive(resisting, M_Rd, unit="kNm")


def _millimetres(name: str, length: ArrayLike) -> Floats:
    return positive(name, length, LONGEST, "m") * 1e3
