"""Worksheet functions for the bolts at the head of a post."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.engineering.steel import bolts
from xlcalc.engineering.steel.bolts import bolt
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf

Size: TypeAlias = Annotated[str, Text("M10, M12, M14, M16, M20 or M24.", bolts.SIZE)]
Class: TypeAlias = Annotated[str, Text("4.6, 4.8, 5.6, 5.8, 6.8, 8.8 or 10.9.", bolts.CLASS)]
Kind: TypeAlias = Annotated[str, Text("round, oversize, short slot or long slot.", bolts.HOLE)]
Hole: TypeAlias = Annotated[ArrayLike, Number("Diameter of the hole, or width of the slot, mm.")]
Plate: TypeAlias = Annotated[ArrayLike, Number("Thickness of the plate, without its coating, mm.")]
Strength: TypeAlias = Annotated[ArrayLike, Number("Tensile strength of the plate, MPa.")]
GammaM2: TypeAlias = Annotated[ArrayLike, Number("Partial factor on the joint's resistance.")]
End: TypeAlias = Annotated[ArrayLike, Number("From a bolt to the end of the plate, mm.")]
Rows: TypeAlias = Annotated[float, Single("Number of rows, one above another.")]
Columns: TypeAlias = Annotated[float, Single("Number of bolts in each row.")]
RowPitch: TypeAlias = Annotated[float, Single("Distance between the rows, mm, if there are several.")]
ColumnPitch: TypeAlias = Annotated[float, Single("Distance between the bolts of a row, mm, if there are several.")]


@udf
def BOLT_PROPERTY(
    size: Size,
    bolt_class: Class,
    property: Annotated[str, Text("d, As, dm (the nut's mean width), fub or alpha_v.", bolts.PROPERTY)],
) -> ArrayLike:
    """A size of a bolt in mm, its strength in MPa, or its shear factor (NTC 2018 §4.2.8.1, §11.3.4.6).

    =BOLT_PROPERTY("M16","8.8","As")
    """
    return getattr(bolt(size, bolt_class), property)


@udf
def BOLT_FVRD(size: Size, bolt_class: Class, hole: Hole | None = None, gamma_M2: GammaM2 = 1.25) -> ArrayLike:
    """Shear resistance F_v,Rd of one plane, kN; 15 % less up to M14 in a clearance over 1 mm (EN 1993-1-8 §3.6.1).

    =BOLT_FVRD("M16","8.8")
    """
    return bolt(size, bolt_class).shear(hole, gamma_M2)


@udf
def BOLT_FTRD(size: Size, bolt_class: Class, gamma_M2: GammaM2 = 1.25) -> ArrayLike:
    """Tension resistance F_t,Rd of a bolt, kN (NTC 2018 §4.2.8.1.1).

    =BOLT_FTRD("M16","8.8")
    """
    return bolt(size, bolt_class).tension(gamma_M2)


@udf
def BOLT_BPRD(size: Size, t: Plate, f_u: Strength, gamma_M2: GammaM2 = 1.25) -> ArrayLike:
    """Punching resistance B_p,Rd of the plate under the nut, kN (NTC 2018 §4.2.8.1.1).

    =BOLT_BPRD("M16",5,430)
    """
    return bolts.punching(size, t, f_u, gamma_M2)


@udf
def BOLT_BEARING(
    size: Size,
    bolt_class: Class,
    t: Plate,
    f_u: Strength,
    hole: Hole,
    e_1: Annotated[ArrayLike, Number("From a bolt to the edge, along the force, mm.")],
    e_2: Annotated[ArrayLike, Number("From a bolt to the edge, across the force, mm.")],
    p_1: Annotated[ArrayLike, Number("Pitch along the force, mm. Leave it empty for one bolt.")] | None = None,
    p_2: Annotated[ArrayLike, Number("Pitch across the force, mm. Leave it empty for one bolt.")] | None = None,
    planes: Annotated[ArrayLike, Number("Shear planes: 1 for a single lap, or 2.")] = 1.0,
    kind: Kind = "round",
) -> ArrayLike:
    """Bearing factor k_1 α_b, or 2.5 α_b k_t under 3 mm. Too small a distance is refused (EN 1993-1-8, EN 1993-1-3).

    =BOLT_BEARING("M16","8.8",5,430,18,40,30)
    """
    return bolt(size, bolt_class).bearing_factor(t, f_u, hole, e_1, e_2, p_1, p_2, planes, kind)


@udf
def BOLT_FBRD(
    size: Size,
    t: Plate,
    f_u: Strength,
    factor: Annotated[ArrayLike, Number("Bearing factor, from BOLT_BEARING.")],
    gamma_M2: GammaM2 = 1.25,
) -> ArrayLike:
    """Bearing resistance F_b,Rd of the plate at one bolt, kN (NTC 2018 §4.2.8.1.1).

    =BOLT_FBRD("M16",5,430,1.5)
    """
    return bolts.bearing(size, t, f_u, factor, gamma_M2)


@udf
def BOLT_FNRD(
    t: Plate,
    f_u: Strength,
    hole: Hole,
    width: Annotated[ArrayLike, Number("The lesser of twice the edge distance and the pitch across the force, mm.")],
    rows: Annotated[ArrayLike, Number("Number of bolts along the force.")],
    gamma_M2: GammaM2 = 1.25,
) -> ArrayLike:
    """Net-section resistance F_n,Rd of a plate under 3 mm, for one line of bolts, kN (EN 1993-1-3 Tab. 8.4).

    =BOLT_FNRD(2.46,480,18,60,1)
    """
    return bolts.net_section(t, f_u, hole, width, rows, gamma_M2)


@udf
def BOLT_KS(kind: Kind) -> ArrayLike:
    """Factor k_s on slip resistance, with the force along a slot (EN 1993-1-8 Tab. 3.6).

    =BOLT_KS("long slot")
    """
    return bolts.slip_factor(kind)


@udf
def BOLT_FSRD(
    size: Size,
    bolt_class: Class,
    mu: Annotated[ArrayLike, Number("Slip factor of the faces; 0.2 if they are untested.")],
    k_s: Annotated[ArrayLike, Number("Factor for the kind of hole, from BOLT_KS.")] = 1.0,
    tension: Annotated[ArrayLike, Number("Tension in the bolt, kN.")] = 0.0,
    gamma_M3: GammaM2 = 1.25,
) -> ArrayLike:
    """Slip resistance F_s,Rd of one plane of a preloaded 8.8 or 10.9 bolt, kN (EN 1993-1-8 §3.9).

    =BOLT_FSRD("M16","8.8",0.3)
    """
    return bolt(size, bolt_class).slip(mu, k_s, tension, gamma_M3)


@udf
def BOLT_SHEAR(
    N: Annotated[ArrayLike, Number("Vertical force on the group, kN.", thousands=True)],
    H: Annotated[ArrayLike, Number("Horizontal force in the joint's plane, kN.", thousands=True)],
    M: Annotated[ArrayLike, Number("Moment in the joint's plane, kNm.", thousands=True)],
    rows: Rows,
    columns: Columns,
    p_1: RowPitch | None = None,
    p_2: ColumnPitch | None = None,
    component: Annotated[str, Text("shear (the resultant) or vertical.", bolts.COMPONENT)] = "shear",
) -> ArrayLike:
    """Shear on the most loaded bolt of a group, kN: equal shares of the forces and M r/Σr², added as vectors.

    =BOLT_SHEAR(20,8,1.2,2,2,80,60)
    """
    return bolts.group_shear(N, H, M, rows, columns, p_1, p_2, component)


@udf
def BOLT_PULL(
    T: Annotated[ArrayLike, Number("Force along the bolts, kN.", thousands=True)],
    M: Annotated[ArrayLike, Number("Moment that opens the joint, kNm.", thousands=True)],
    rows: Rows,
    columns: Columns,
    e_1: End,
    p_1: RowPitch | None = None,
) -> ArrayLike:
    """Tension in the most loaded bolt of a group that turns about the end of its plate, without prying, kN.

    =BOLT_PULL(4,0.6,2,2,40,80)
    """
    return bolts.group_tension(T, M, rows, columns, e_1, p_1)
