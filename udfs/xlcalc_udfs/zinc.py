"""Worksheet functions for zinc coatings."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.engineering.steel import zinc
from xlcalc_udfs.coercion import Number, Text
from xlcalc_udfs.declaration import udf

Coating: TypeAlias = Annotated[ArrayLike, Number("Thickness of the zinc on each face, µm.")]
Environment: TypeAlias = Annotated[str, Text("soil (mild), or the air's category: C1 to C5, or CX.", zinc.ENVIRONMENT)]


@udf
def ZINC_COATING(
    coating: Annotated[str, Text("EN ISO 1461, Z275, Z450, Z600, ZM310 or ZM430.", zinc.COATING)],
    steel: Annotated[ArrayLike, Number("Thickness of the steel, mm, for EN ISO 1461.")] | None = None,
) -> ArrayLike:
    """Mean thickness of a coating on each face, µm (EN ISO 1461, EN 10346).

    =ZINC_COATING("EN ISO 1461",5)
    """
    return zinc.thickness(coating, steel)


@udf
def ZINC_LIFE(coating: Coating, environment: Environment = "soil") -> ArrayLike:
    """Years until the zinc is gone, in mild soil (AASHTO) or in the air (ISO 9223).

    =ZINC_LIFE(70,"C3")
    """
    return zinc.life(coating, environment)


@udf
def ZINC_LOSS(
    coating: Coating,
    years: Annotated[ArrayLike, Number("Design life, years, up to 100.")],
    environment: Environment = "soil",
) -> ArrayLike:
    """Steel lost from each face once the zinc is gone, mm, in mild soil (AASHTO) or in the air (ISO 9223).

    =ZINC_LOSS(70,30)
    """
    return zinc.steel_loss(coating, years, environment)
