"""Worksheet functions for the critical moment of a post, from the eigenvalue of its real moment diagram."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.core.ranges import positive
from xlcalc.engineering.foundations import critical_moment
from xlcalc.engineering.ground.soil import Ground, Layer
from xlcalc.engineering.steel import sections
from xlcalc.engineering.steel.material import E
from xlcalc_udfs.arguments import AxisHeight, WaterDepth
from xlcalc_udfs.coercion import Number, Single, Text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.soil_table import Ignored, Layers, Profile, softest
from xlcalc_udfs.steel import BentAbout, HeadForce, HeadMoment, Loss, Section

Embedment: TypeAlias = Annotated[float, Single("Embedded length, m.")]
Head: TypeAlias = Annotated[str, Text("free, or held if the head cannot twist.", critical_moment.HEAD)]


@udf
def PILE_MCR(
    section: Section,
    height: AxisHeight,
    length: Embedment,
    H: HeadForce,
    M: HeadMoment,
    n_h: Annotated[float, Single("Growth of the springs with depth, k_h = n_h z/d, kN/m³.", thousands=True)],
    loss: Loss = 0.0,
    axis: BentAbout = "y",
    head: Head = "free",
) -> ArrayLike:
    """Elastic critical moment of a post on springs in uniform sand, kNm: its largest moment when it buckles sideways.

    =PILE_MCR("HEA140",3.2,3.2,5,0,7500)
    """
    # Only the springs matter; the weight and the friction angle make it a layer.
    sand = Ground((Layer(float(positive("length", length, 200, "m")), 18.0, 30.0, n_h=n_h),))
    return critical_moment.on_springs(sections.section(section), loss, axis, sand, length, height, H, M, head)


@udf
def PILE_MCR_LAYERS(
    section: Section,
    height: AxisHeight,
    length: Embedment,
    H: HeadForce,
    M: HeadMoment,
    layers: Layers,
    profile: Profile | None = None,
    loss: Loss = 0.0,
    axis: BentAbout = "y",
    head: Head = "free",
    water_depth: WaterDepth | None = None,
    ignored: Ignored = 0.0,
    multiplier: Annotated[float, Single("Factor on every spring, as load tests give it.")] = 1.0,
) -> ArrayLike:
    """As PILE_MCR, in layers that each have an n_h or a constant k_h.

    =PILE_MCR_LAYERS("HEA140",3.2,3.2,5,0,{"A",6.5,20,38,0,"","","","",7500})
    """
    driven, stiffness = sections.section(section), E * sections.section(section, loss).inertia(axis) / 1e9
    width = critical_moment.faces(driven, axis)[0]
    site = softest(layers, profile, width, length, stiffness, water_depth, ignored, multiplier)
    return critical_moment.on_springs(driven, loss, axis, site, length, height, H, M, head)


@udf
def STEEL_MCR_CLAMPED(
    section: Section,
    length: Annotated[ArrayLike, Number("Length from the clamp to the head, m.")],
    H: HeadForce,
    M: HeadMoment,
    warping: Annotated[str, Text("free or fixed, at the clamp.", critical_moment.WARPING)] = "free",
    loss: Loss = 0.0,
    axis: BentAbout = "y",
    head: Head = "free",
) -> ArrayLike:
    """Elastic critical moment of a cantilever, kNm: its largest moment when it buckles sideways.

    =STEEL_MCR_CLAMPED("HEA140",2.5,5,0)
    """
    return critical_moment.on_clamp(sections.section(section, loss), axis, length, H, M, warping, head)
