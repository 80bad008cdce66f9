"""Worksheet functions for steel posts."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.steel import buckling, cold_formed, material, resistance, rolled
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf

Section: TypeAlias = Annotated[str, Text("An HEA, HEB or IPE, such as HEA140 or HE 140 A.", rolled.SECTION)]
Grade: TypeAlias = Annotated[str, Text("S235, S275 or S355.", material.GRADE)]
Areas: TypeAlias = Annotated[str, Text("true (the section's own) or nominal (AGI's, from its size d).", rolled.AREAS)]
Loss: TypeAlias = Annotated[float, Single("Thickness lost to corrosion from each face, mm.")]
GammaM0: TypeAlias = Annotated[ArrayLike, Number("Partial factor on the section's resistance.")]
GammaM1: TypeAlias = Annotated[ArrayLike, Number("Partial factor on buckling resistance.")]
Axial: TypeAlias = Annotated[ArrayLike, Number("Axial force, positive in compression, kN.", thousands=True)]
Classing: TypeAlias = Annotated[ArrayLike, Number("Compression that sets the class in bending, kN.", thousands=True)]
Moment: TypeAlias = Annotated[ArrayLike, Number("Moment about y, kNm.", thousands=True)]
BucklingLength: TypeAlias = Annotated[ArrayLike, Number("Buckling length, m.")]
Axis: TypeAlias = Annotated[str, Text("y (strong) or z (weak).", buckling.AXIS)]
Slenderness: TypeAlias = Annotated[ArrayLike, Number("Non-dimensional slenderness.")]
CriticalMoment: TypeAlias = Annotated[ArrayLike, Number("Elastic critical moment, kNm.", thousands=True)]
BucklingForce: TypeAlias = Annotated[ArrayLike, Number("Buckling resistance about the axis, kN.", thousands=True)]
Shape: TypeAlias = Annotated[str, Text("C (lips turned in) or omega (lips turned out).", cold_formed.SHAPE)]
Web: TypeAlias = Annotated[float, Single("Outer size of the web, mm.")]
Flange: TypeAlias = Annotated[float, Single("Outer size of a flange, mm.")]
Lip: TypeAlias = Annotated[float, Single("Outer size of a lip, mm; 0 for none.")]
Thickness: TypeAlias = Annotated[float, Single("Thickness, mm.")]


@udf
def STEEL_GRADE(grade: Grade, property: Annotated[str, Text("fyk, ftk, E or G.", material.PROPERTY)]) -> ArrayLike:
    """A strength or modulus of the steel, MPa (NTC 2018 Tab. 4.2.I).

    =STEEL_GRADE("S275","fyk")
    """
    return material.steel_property(grade, property)


@udf
def STEEL_CORROSION(
    soil: Annotated[
        str,
        Text("none, natural soil, polluted soil, aggressive soil, loose fill or aggressive fill.", material.CORROSION),
    ],
    years: Annotated[ArrayLike, Number("Design life, years, up to 100.")],
) -> ArrayLike:
    """Thickness that bare steel loses from each face in the ground, mm (EN 1993-5 Tab. 4.1).

    =STEEL_CORROSION("natural soil",25)
    """
    return material.thickness_loss(soil, years)


@udf
def STEEL_SECTION(
    name: Section,
    property: Annotated[
        str,
        Text(
            "h, b, tw, tf, r, A, Av, Iy, Iz, It, Iw, Wel_y, Wel_z, Wpl_y, Wpl_z, radius_y, radius_z, perimeter, mass.",
            rolled.PROPERTY,
        ),
    ],
    loss: Loss = 0.0,
) -> ArrayLike:
    """A property of a rolled section from its dimensions, fillets included, in mm; the mass in kg/m.

    =STEEL_SECTION("HEA140","Iy")
    """
    return getattr(rolled.section(name, loss), property)


@udf
def STEEL_SHAFT(section: Section, areas: Areas = "true") -> ArrayLike:
    """Shaft perimeter of a rolled pile, m: its outline, or the nominal 6 d of an HE and 4 d of an IPE.

    =STEEL_SHAFT("HEA140","nominal")
    """
    return rolled.section(section).shaft_perimeter(areas)


@udf
def STEEL_BASE(section: Section, areas: Areas = "true") -> ArrayLike:
    """Base area of a rolled pile, m²: its steel, or the nominal d² of an HE and d²/2 of an IPE.

    =STEEL_BASE("HEA140","nominal")
    """
    return rolled.section(section).base_area(areas)


@udf
def STEEL_CLASS(section: Section, grade: Grade, N: Classing = 0.0, loss: Loss = 0.0) -> ArrayLike:
    """Class of a rolled section in bending about y, with any compression (NTC 2018 §4.2.3.1).

    =STEEL_CLASS("HEA140","S275",47)
    """
    return resistance.section_class(rolled.section(section, loss), grade, N)


@udf
def STEEL_NPLRD(section: Section, grade: Grade, gamma_M0: GammaM0 = 1.05, loss: Loss = 0.0) -> ArrayLike:
    """Plastic axial resistance N_pl,Rd of the gross section, kN (NTC 2018 §4.2.4.1.2.1).

    =STEEL_NPLRD("HEA140","S275")
    """
    return resistance.axial(rolled.section(section, loss), grade, gamma_M0)


@udf
def STEEL_MCRD(
    section: Section, grade: Grade, gamma_M0: GammaM0 = 1.05, N: Classing = 0.0, loss: Loss = 0.0
) -> ArrayLike:
    """Bending resistance M_c,Rd about y, kNm. Class 4 is refused (NTC 2018 §4.2.4.1.2.3).

    =STEEL_MCRD("HEA140","S275")
    """
    return resistance.bending(rolled.section(section, loss), grade, gamma_M0, N)


@udf
def STEEL_VCRD(section: Section, grade: Grade, gamma_M0: GammaM0 = 1.05, loss: Loss = 0.0) -> ArrayLike:
    """Shear resistance V_c,Rd along the web, kN (NTC 2018 §4.2.4.1.2.4).

    =STEEL_VCRD("HEA140","S275")
    """
    return resistance.shear(rolled.section(section, loss), grade, gamma_M0)


@udf
def STEEL_MNRD(section: Section, grade: Grade, N: Axial, gamma_M0: GammaM0 = 1.05, loss: Loss = 0.0) -> ArrayLike:
    """Bending resistance M_N,Rd about y under an axial force, kNm (NTC 2018 §4.2.4.1.2.7).

    =STEEL_MNRD("HEA140","S275",300)
    """
    return resistance.bending_with_axial(rolled.section(section, loss), grade, N, gamma_M0)


@udf
def STEEL_NVM(
    section: Section,
    grade: Grade,
    N: Axial,
    V: Annotated[ArrayLike, Number("Shear along the web, kN.", thousands=True)],
    M: Moment,
    gamma_M0: GammaM0 = 1.05,
    loss: Loss = 0.0,
) -> ArrayLike:
    """Utilisation of the section under N, V and M together (NTC 2018 §4.2.4.1.2).

    =STEEL_NVM("HEA140","S275",-8.6,2.5,25.065)
    """
    return resistance.utilisation(rolled.section(section, loss), grade, N, V, M, gamma_M0)


@udf
def STEEL_NCR(section: Section, buckling_length: BucklingLength, axis: Axis, loss: Loss = 0.0) -> ArrayLike:
    """Elastic critical force N_cr, kN (NTC 2018 §4.2.4.1.3.1).

    =STEEL_NCR("HEA140",8.7,"z")
    """
    return buckling.critical_force(rolled.section(section, loss), buckling_length, axis)


@udf
def STEEL_MCR(
    section: Section,
    buckling_length: BucklingLength,
    C1: Annotated[ArrayLike, Number("Factor for the shape of the moment diagram; 1 if it is uniform.")] = 1.0,
    loss: Loss = 0.0,
) -> ArrayLike:
    """Elastic critical moment M_cr, kNm (Circolare C4.2.4.1.3.2).

    =STEEL_MCR("HEA140",8.7)
    """
    return buckling.critical_moment(rolled.section(section, loss), buckling_length, C1)


@udf
def STEEL_ALPHA(section: Section, mode: Annotated[str, Text("y, z or LT.", buckling.MODE)]) -> ArrayLike:
    """Imperfection factor α of the section's buckling curve (NTC 2018 §4.2.4.1.3).

    =STEEL_ALPHA("HEA140","z")
    """
    return buckling.imperfection(rolled.section(section), mode)


@udf
def STEEL_CHI(slenderness: Slenderness, alpha: Annotated[ArrayLike, Number("Imperfection factor.")]) -> ArrayLike:
    """Reduction factor χ for flexural or lateral-torsional buckling (NTC 2018 §4.2.4.1.3).

    =STEEL_CHI(1,0.34)
    """
    return buckling.reduction(slenderness, alpha)


@udf
def STEEL_NBRD(
    section: Section,
    grade: Grade,
    buckling_length: BucklingLength,
    axis: Axis,
    gamma_M1: GammaM1 = 1.05,
    N: Annotated[ArrayLike, Number("Class the section in bending with this force, kN, not in pure compression.")]
    | None = None,
    loss: Loss = 0.0,
) -> ArrayLike:
    """Flexural buckling resistance N_b,Rd, kN. Class 4 is refused (NTC 2018 §4.2.4.1.3.1).

    =STEEL_NBRD("HEA140","S275",8.7,"z")
    """
    return buckling.flexural_resistance(rolled.section(section, loss), grade, buckling_length, axis, gamma_M1, N)


@udf
def STEEL_MBRD(
    section: Section, grade: Grade, M_cr: CriticalMoment, gamma_M1: GammaM1 = 1.05, N: Classing = 0.0, loss: Loss = 0.0
) -> ArrayLike:
    """Lateral-torsional buckling resistance M_b,Rd, kNm, on the general curves (NTC 2018 §4.2.4.1.3.2).

    =STEEL_MBRD("HEA140","S275",27)
    """
    return buckling.lateral_resistance(rolled.section(section, loss), grade, M_cr, gamma_M1, N)


@udf
def STEEL_K(
    axis: Axis,
    N: Axial,
    N_bRd: BucklingForce,
    slenderness: Slenderness,
    C_m: Annotated[ArrayLike, Number("C_my about y, C_mLT about z.")],
    section_class: Annotated[ArrayLike, Number("Class of the section, 1 to 3.")],
) -> ArrayLike:
    """Interaction factor of method B for a member that can twist: k_yy about y, k_zy about z (EN 1993-1-1 Tab. B.2).

    =STEEL_K("y",36,200,1.85,0.9,1)
    """
    return buckling.interaction_factor(axis, N, N_bRd, slenderness, C_m, section_class)


@udf
def STEEL_MEMBER(
    N: Axial,
    M: Moment,
    N_bRd: BucklingForce,
    M_bRd: Annotated[ArrayLike, Number("Lateral-torsional buckling resistance, kNm.", thousands=True)],
    k: Annotated[ArrayLike, Number("Interaction factor k_yy or k_zy.")],
) -> ArrayLike:
    """Utilisation N/N_b,Rd + k M/M_b,Rd by method B; tension counts as no force (Circolare C4.2.4.1.3.3.2).

    =STEEL_MEMBER(36,12.7,200,18.5,1.03)
    """
    return buckling.interaction(N, M, N_bRd, M_bRd, k)


@udf
def STEEL_COLD_FORMED(
    shape: Shape,
    h: Web,
    b: Flange,
    lip: Lip,
    t: Thickness,
    property: Annotated[str, Text("A, perimeter, Iy, Iz, Wel_y or depth.", cold_formed.PROPERTY)],
) -> ArrayLike:
    """A gross property of a C or Ω with square corners, in mm. y is its axis of symmetry.

    =STEEL_COLD_FORMED("C",150,70,20,4,"Iy")
    """
    return getattr(cold_formed.ColdFormed(shape, h, b, lip, t), property)


@udf
def STEEL_COLD_CLASS(shape: Shape, h: Web, b: Flange, lip: Lip, t: Thickness, grade: Grade) -> ArrayLike:
    """Class of a C or Ω in bending about its axis of symmetry: 3 or 4 (NTC 2018 §4.2.3.1, EN 1993-1-3 §5.2).

    =STEEL_COLD_CLASS("C",150,70,20,4,"S275")
    """
    return cold_formed.ColdFormed(shape, h, b, lip, t).section_class(grade)


@udf
def STEEL_MODULUS(
    section_class: Annotated[float, Single("Class of the section, 1 to 4.")],
    W: Annotated[float, Single("Modulus of the gross section, mm³.", thousands=True)] | None = None,
    W_eff: Annotated[float, Single("Effective modulus from the supplier, mm³.", thousands=True)] | None = None,
) -> ArrayLike:
    """The modulus that resists bending, mm³. Class 4 without an effective one is refused (EN 1993-1-3 §5.5).

    =STEEL_MODULUS(4,40000,34000)
    """
    return cold_formed.resisting_modulus(section_class, W, W_eff)
