"""Worksheet functions for snow."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.codes.it import snow
from xlcalc_udfs.arguments import Altitude, Province, ReturnPeriod, Tilt
from xlcalc_udfs.coercion import Number, Text
from xlcalc_udfs.declaration import udf

Zone: TypeAlias = Annotated[str, Text("Snow zone: I-A, I-M, II or III.", snow.ZONE)]
GroundLoad: TypeAlias = Annotated[ArrayLike, Number("Snow load on the ground, kPa.")]


@udf
def SNOW_ZONE(province: Province) -> ArrayLike:
    """Snow zone of a province: I-A, I-M, II or III (NTC 2018 §3.4.2).

    =SNOW_ZONE("Foggia")
    """
    return snow.zone_of_province(province)


@udf
def SNOW_ZONE_PARAMETER(
    zone: Zone, parameter: Annotated[str, Text("q_low (kPa, up to 200 m), q_0 (kPa) or a_0 (m).", snow.ZONE_PARAMETER)]
) -> ArrayLike:
    """A constant of a zone's ground load: q_low up to 200 m, and q_0 [1 + (a_s/a_0)²] above (NTC 2018 §3.4.2).

    =SNOW_ZONE_PARAMETER("III","a_0")
    """
    return snow.zone_parameter(zone, parameter)


@udf
def SNOW_QSK(zone: Zone, altitude: Altitude) -> ArrayLike:
    """Snow load on the ground q_sk at 50 years, kPa, up to 1500 m (NTC 2018 §3.4.2).

    =SNOW_QSK("III",570)
    """
    return snow.ground_load(zone, altitude)


@udf
def SNOW_QSN(
    q_sk: GroundLoad,
    return_period: ReturnPeriod,
    v: Annotated[ArrayLike, Number("Coefficient of variation of the yearly maxima.")] = 0.6,
) -> ArrayLike:
    """Snow load on the ground q_sn at another return period, from 5 years, kPa (EN 1991-1-3 Annex D).

    =SNOW_QSN(0.6,25)
    """
    return snow.at_return_period(q_sk, return_period, v)


@udf
def SNOW_MU(tilt: Tilt) -> ArrayLike:
    """Shape coefficient μ_1 (NTC 2018 Tab. 3.4.II).

    =SNOW_MU(55)
    """
    return snow.shape_coefficient(tilt)


@udf
def SNOW_MU_MEAN(largest_tilt: Annotated[ArrayLike, Number("The tracker's largest tilt, degrees.")]) -> ArrayLike:
    """μ_1 averaged over the tilts from 0 to the largest. The code has no such average, and a stowed panel lies flat.

    =SNOW_MU_MEAN(55)
    """
    return snow.mean_shape_coefficient(largest_tilt)


@udf
def SNOW_CE(exposure: Annotated[str, Text("windswept, normal or sheltered.", snow.EXPOSURE)]) -> ArrayLike:
    """Exposure coefficient C_E (NTC 2018 Tab. 3.4.I).

    =SNOW_CE("windswept")
    """
    return snow.exposure_coefficient(exposure)


@udf
def SNOW_QS(
    q_sk: GroundLoad,
    mu: Annotated[ArrayLike, Number("Shape coefficient.")],
    C_E: Annotated[ArrayLike, Number("Exposure coefficient.")] = 1.0,
    C_t: Annotated[ArrayLike, Number("Thermal coefficient.")] = 1.0,
) -> ArrayLike:
    """Snow load q_s on the panel's plan area, kPa (NTC 2018 §3.4.1).

    =SNOW_QS(1,0.8,0.9)
    """
    return snow.load(q_sk, mu, C_E, C_t)
