"""Worksheet functions that turn dynamic probes and CPTs into soil values."""

from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.errors import RangeError
from xlcalc.core.ranges import Floats
from xlcalc.engineering.ground import correlations
from xlcalc_udfs.arguments import WaterDepth
from xlcalc_udfs.coercion import Number, Text
from xlcalc_udfs.declaration import udf

Blows: TypeAlias = Annotated[ArrayLike, Number("Blows in one step.")]
Hammer: TypeAlias = Annotated[ArrayLike, Number("Mass of the hammer, kg.")]
Drop: TypeAlias = Annotated[ArrayLike, Number("Drop of the hammer, cm.")]
ConeArea: TypeAlias = Annotated[ArrayLike, Number("Area of the cone's base, cm².")]
Step: TypeAlias = Annotated[ArrayLike, Number("Length of the step, cm.")]
Count: TypeAlias = Annotated[ArrayLike, Number("Blow count N_SPT.")]
Depth: TypeAlias = Annotated[ArrayLike, Number("Depth below the ground, m.")]
Tip: TypeAlias = Annotated[ArrayLike, Number("Cone resistance q_c, MPa.")]
Sleeve: TypeAlias = Annotated[ArrayLike, Number("Sleeve friction f_s, kPa.")]
Weight: TypeAlias = Annotated[ArrayLike, Number("Total unit weight of the ground above, kN/m³.")]
Pore: TypeAlias = Annotated[ArrayLike, Number("Pore pressure u_2 behind the cone, kPa.", thousands=True)]
AreaRatio: TypeAlias = Annotated[ArrayLike, Number("Net area ratio a of the cone.")]


@udf
def PROBE_NSPT(blows: Blows, hammer: Hammer, drop: Drop, cone_area: ConeArea, step: Step) -> ArrayLike:
    """The N_SPT that a dynamic probe's blows stand for, by the ratio of the two energies. One blow gives β.

    =PROBE_NSPT(8,63.5,75,20,20)
    """
    return correlations.n_spt(blows, hammer, drop, cone_area, step)


@udf
def PROBE_QD(
    blows: Blows,
    hammer: Hammer,
    drop: Drop,
    cone_area: ConeArea,
    step: Step,
    driven_mass: Annotated[ArrayLike, Number("Mass of the anvil and of the rods in use, kg.")],
) -> ArrayLike:
    """Dynamic resistance q_d by the Dutch formula, MPa. It is for display, not for design.

    =PROBE_QD(8,63.5,75,20,20,20.6)
    """
    return correlations.dynamic_resistance(blows, hammer, drop, cone_area, step, driven_mass)


@udf
def PROBE_PHI(
    N_spt: Count, sand: Annotated[str, Text("fine, coarse, or the lesser of the two.", correlations.GRAIN)] = "lesser"
) -> ArrayLike:
    """Friction angle of a sand, at most 40°: 15 + √(15 N_SPT) if it is fine or silty, and 27 + 0.3 N_SPT if coarse.

    =PROBE_PHI(12.16)
    """
    return correlations.spt_friction_angle(N_spt, sand)


@udf
def PROBE_CU(
    N_spt: Count, factor: Annotated[ArrayLike, Number("c_u/N_SPT, kPa: 4.4 (Stroud) or 6.2 (Terzaghi and Peck).")] = 4.4
) -> ArrayLike:
    """Undrained strength of a clay from N_SPT, kPa. Friction on the rods inflates a probe's count in clay.

    =PROBE_CU(12.16)
    """
    return correlations.spt_strength(N_spt, factor)


@udf
def PROBE_GAMMA(N_spt: Count) -> ArrayLike:
    """Unit weight by xlcalc's own rule, kN/m³: 17, 18 or 19 for N_SPT to 10, to 30 and above.

    =PROBE_GAMMA(12.16)
    """
    return correlations.spt_unit_weight(N_spt)


class Cone(NamedTuple):
    depth: Depth
    q_c: Tip
    f_s: Sleeve
    gamma: Weight
    water_depth: WaterDepth | None = None
    u_2: Pore = 0.0
    area_ratio: AreaRatio = 0.8

    def behaviour(self) -> tuple[Floats, Floats]:
        q_t = correlations.corrected_cone(self.q_c, self.u_2, self.area_ratio)
        return correlations.behaviour(self.depth, q_t, self.f_s, self.gamma, self.water_depth)


@udf
def CPT_IC(cone: Cone) -> ArrayLike:
    """Soil behaviour index I_c (Robertson 2009): clay above 2.6. In a range, a row that has none is left empty.

    =CPT_IC(2,6,40,18)
    """
    return _or_empty(cone.behaviour()[0])


@udf
def CPT_PHI(cone: Cone) -> ArrayLike:
    """Friction angle of a sand from a CPT, 17.6 + 11 log Q, at most 40°.

    =CPT_PHI(2,6,40,18)
    """
    return _or_empty(correlations.cone_friction_angle(cone.behaviour()[1]))


@udf
def CPT_CU(
    depth: Depth,
    q_c: Tip,
    gamma: Weight,
    N_kt: Annotated[ArrayLike, Number("Cone factor: 10 to 20, and 20 for a mechanical cone.")] = 14.0,
    u_2: Pore = 0.0,
    area_ratio: AreaRatio = 0.8,
) -> ArrayLike:
    """Undrained strength of a clay from a CPT, (q_t − σ_v)/N_kt, kPa.

    =CPT_CU(1,1,18)
    """
    q_n = correlations.net_cone(depth, correlations.corrected_cone(q_c, u_2, area_ratio), gamma)
    return correlations.cone_strength(q_n, N_kt)


@udf
def CPT_GAMMA(q_c: Tip, f_s: Sleeve, u_2: Pore = 0.0, area_ratio: AreaRatio = 0.8) -> ArrayLike:
    """Total unit weight from a CPT (Robertson and Cabal), kN/m³.

    =CPT_GAMMA(6,40)
    """
    return correlations.cone_unit_weight(correlations.corrected_cone(q_c, u_2, area_ratio), f_s)


def _or_empty(values: Floats) -> ArrayLike:
    undefined = np.isnan(values)
    if values.size == 1 and undefined.all():
        raise RangeError("q_c must be above the weight of the ground, and f_s above zero")
    return np.where(undefined, "", values.astype(object)) if undefined.any() else values
