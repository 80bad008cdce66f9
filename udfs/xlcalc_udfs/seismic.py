"""Worksheet functions for the seismic action."""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.codes.it.seismic import grid, grid_store, ground, hazard, spectrum
from xlcalc.core.errors import InputError
from xlcalc.core.options import YES_NO
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import say
from xlcalc_udfs.arguments import Language, ReturnPeriod, WaterDepth
from xlcalc_udfs.coercion import Number, Rows, Single, Table, Text, filled_rows, to_number
from xlcalc_udfs.declaration import udf


def _numbers(name: str, rows: Rows, columns: tuple[str, ...]) -> Floats:
    return np.array(
        [
            [
                to_number(f"{where}, {column}", cell, thousands=column == "V_s")
                for column, cell in zip(columns, row, strict=True)
            ]
            for where, row in filled_rows(name, rows, len(columns))
        ]
    )


def _hazard_table(name: str, rows: Rows) -> Floats:
    return _numbers(name, rows, hazard.PARAMETER.keys)


def _velocity_table(name: str, rows: Rows) -> Floats:
    return _numbers(name, rows, ("thickness", "V_s"))


UseClass: TypeAlias = Annotated[str, Text("Use class, I to IV.", hazard.USE_CLASS)]
LimitState: TypeAlias = Annotated[str, Text("Limit state: SLO, SLD, SLV or SLC.", hazard.LIMIT_STATE)]
Parameter: TypeAlias = Annotated[str, Text("ag (in g), F0 or Tc* (in s).", hazard.PARAMETER)]
Soil: TypeAlias = Annotated[str, Text("Soil category, A to E.", ground.SOIL)]
Topography: TypeAlias = Annotated[str, Text("Topographic category, T1 to T4.", ground.TOPOGRAPHY)]
Component: TypeAlias = Annotated[str, Text("horizontal or vertical.", spectrum.COMPONENT)]
Period: TypeAlias = Annotated[ArrayLike, Number("Period of vibration, s, up to 4.")]
Acceleration: TypeAlias = Annotated[ArrayLike, Number("Peak acceleration on rock a_g, in g.")]
Amplification: TypeAlias = Annotated[ArrayLike, Number("Largest spectral amplification F_0.")]
Corner: TypeAlias = Annotated[ArrayLike, Number("Corner period on rock T_C*, s.")]
Damping: TypeAlias = Annotated[ArrayLike, Number("Viscous damping, per cent.")]
Velocities: TypeAlias = Annotated[
    Floats, Table("A row for each layer from the surface: thickness (m), V_s (m/s).", _velocity_table)
]


@udf
def SEISMIC_CU(use_class: UseClass) -> ArrayLike:
    """Use coefficient C_U (NTC 2018 Tab. 2.4.II).

    =SEISMIC_CU("I")
    """
    return hazard.use_coefficient(use_class)


@udf
def SEISMIC_VR(design_life: Annotated[ArrayLike, Number("Nominal life V_N, years.")], use_class: UseClass) -> ArrayLike:
    """Reference period V_R, at least 35 years (NTC 2018 §2.4.3, Circolare Tab. C2.4.I).

    =SEISMIC_VR(25,"I")
    """
    return hazard.reference_period(design_life, use_class)


@udf
def SEISMIC_PVR(limit_state: LimitState) -> ArrayLike:
    """Probability of exceedance P_VR within the reference period (NTC 2018 Tab. 3.2.I).

    =SEISMIC_PVR("SLV")
    """
    return hazard.exceedance(limit_state)


@udf
def SEISMIC_TR(
    reference_period: Annotated[ArrayLike, Number("Reference period V_R, years.")], limit_state: LimitState
) -> ArrayLike:
    """Return period T_R of a limit state, years (NTC 2018 §3.2.1).

    =SEISMIC_TR(35,"SLV")
    """
    return hazard.return_period(reference_period, limit_state)


@udf
def SEISMIC_ISLAND(
    island: Annotated[str, Text("An island off the grid, such as Sardegna, Pantelleria or Lipari.", hazard.ISLAND)],
    return_period: ReturnPeriod,
    parameter: Parameter,
) -> ArrayLike:
    """a_g, F_0 or T_C* from the island table (D.M. 14/01/2008 Allegato B, Tabella 2).

    =SEISMIC_ISLAND("Sardegna",332,"ag")
    """
    return hazard.interpolate(hazard.island_table(island), return_period, parameter)


@udf
def SEISMIC_SITE(
    lat: Annotated[ArrayLike, Number("Latitude, ED50, degrees north.")],
    lon: Annotated[ArrayLike, Number("Longitude, ED50, degrees east.")],
    return_period: ReturnPeriod,
    parameter: Parameter,
    method: Annotated[str, Text("weighted (by distance, as the code says) or bilinear.", grid.METHOD)] = "weighted",
) -> ArrayLike:
    """a_g, F_0 or T_C* from the national grid, once `xlcalc grid import` has it (D.M. 14/01/2008 Allegato A).

    =SEISMIC_SITE(41.549268,15.746195,949,"ag")
    """
    nodes = grid_store.current_grid()

    def at(lat: float, lon: float, years: float) -> Floats:
        return hazard.interpolate(nodes.hazard_table(lat, lon, method), years, parameter)

    return np.vectorize(at, otypes=[float])(lat, lon, return_period)


@udf
def SEISMIC_GRID_PROBLEM(
    lat: Annotated[float, Single("Latitude, ED50, degrees north.")],
    lon: Annotated[float, Single("Longitude, ED50, degrees east.")],
    language: Language = "en",
) -> str:
    """Why SEISMIC_SITE cannot give the hazard at these coordinates, or empty text if it can.

    =SEISMIC_GRID_PROBLEM(41.549268,15.746195)
    """
    try:
        grid_store.current_grid().hazard_table(lat, lon)
    except InputError as error:
        return say(error, language)
    return ""


@udf
def SEISMIC_HAZARD(
    table: Annotated[Floats, Table("Nine rows, for 30 to 2475 years, of ag (in g), F0 and Tc*.", _hazard_table)],
    return_period: ReturnPeriod,
    parameter: Parameter,
) -> ArrayLike:
    """a_g, F_0 or T_C* from a site's own table, log-log in the return period (D.M. 14/01/2008 Allegato A).

    =SEISMIC_HAZARD({.03,2,.3;.04,2,.3;.05,2,.3;.06,2,.3;.07,2,.3;.08,2,.3;.1,2,.3;.15,2,.3;.2,2,.3},332,"ag")
    """
    return hazard.interpolate(table, return_period, parameter)


@udf
def SEISMIC_VS_EQ(layers: Velocities) -> ArrayLike:
    """Equivalent shear-wave velocity V_s,eq down to bedrock, at most 30 m, m/s (NTC 2018 §3.2.2).

    =SEISMIC_VS_EQ({10,200;25,500})
    """
    return ground.equivalent_velocity(*layers.T)


@udf
def SEISMIC_SOIL(layers: Velocities) -> ArrayLike:
    """Soil category, A to E, of a profile of shear-wave velocities (NTC 2018 Tab. 3.2.II).

    =SEISMIC_SOIL({10,200;25,500})
    """
    return ground.soil_category(*layers.T)


@udf
def SEISMIC_SS(soil: Soil, ag: Acceleration, F0: Amplification) -> ArrayLike:
    """Stratigraphic amplification S_S (NTC 2018 Tab. 3.2.IV).

    =SEISMIC_SS("B",0.218,2.494)
    """
    return ground.stratigraphic_factor(soil, ag, F0)


@udf
def SEISMIC_CC(soil: Soil, Tc_star: Corner) -> ArrayLike:
    """Coefficient C_C on the corner period (NTC 2018 Tab. 3.2.IV).

    =SEISMIC_CC("B",0.371)
    """
    return ground.period_factor(soil, Tc_star)


@udf
def SEISMIC_ST(topography: Topography) -> ArrayLike:
    """Topographic amplification S_T at the crest (NTC 2018 Tab. 3.2.V).

    =SEISMIC_ST("T2")
    """
    return ground.topographic_factor(topography)


@udf
def SEISMIC_ETA(damping: Damping) -> ArrayLike:
    """Damping factor η, at least 0.55 (NTC 2018 §3.2.3.2.1).

    =SEISMIC_ETA(10)
    """
    return spectrum.damping_factor(damping)


@udf
def SEISMIC_FV(ag: Acceleration, F0: Amplification) -> ArrayLike:
    """Largest amplification F_v of the vertical spectrum (NTC 2018 §3.2.3.2.2).

    =SEISMIC_FV(0.218,2.494)
    """
    return spectrum.vertical_amplification(ag, F0)


@udf
def SEISMIC_CORNER(
    corner: Annotated[str, Text("TB, TC or TD.", spectrum.CORNER)],
    ag: Acceleration,
    Tc_star: Corner,
    soil: Soil,
    component: Component = "horizontal",
) -> ArrayLike:
    """Corner period T_B, T_C or T_D of a spectrum, s (NTC 2018 §3.2.3.2).

    =SEISMIC_CORNER("TC",0.218,0.371,"B")
    """
    return spectrum.corners(ag, Tc_star, soil, component)[spectrum.CORNER.keys.index(corner)]


@udf
def SEISMIC_PERIODS(
    ag: Annotated[float, Single("Peak acceleration on rock a_g, in g.")],
    Tc_star: Annotated[float, Single("Corner period on rock T_C*, s.")],
    soil: Soil,
    component: Component = "horizontal",
) -> ArrayLike:
    """A column of the 45 periods at which the ministry's spreadsheet tabulates a spectrum, s.

    =SEISMIC_PERIODS(0.218,0.371,"B")
    """
    return spectrum.periods(ag, Tc_star, soil, component)[:, None]


@udf
def SEISMIC_SE(
    period: Period,
    ag: Acceleration,
    F0: Amplification,
    Tc_star: Corner,
    soil: Soil,
    topography: Topography = "T1",
    damping: Damping = 5.0,
) -> ArrayLike:
    """Horizontal elastic spectrum S_e, in g (NTC 2018 §3.2.3.2.1).

    =SEISMIC_SE(0.3,0.282,2.48,0.378,"B")
    """
    return spectrum.elastic(period, ag, F0, Tc_star, soil, topography, damping)


@udf
def SEISMIC_SVE(
    period: Period, ag: Acceleration, F0: Amplification, topography: Topography = "T1", damping: Damping = 5.0
) -> ArrayLike:
    """Vertical elastic spectrum S_ve, in g. It is the same on every soil (NTC 2018 §3.2.3.2.2).

    =SEISMIC_SVE(0.1,0.218,2.494)
    """
    return spectrum.vertical_elastic(period, ag, F0, topography, damping)


@udf
def SEISMIC_SD(
    period: Period,
    ag: Acceleration,
    F0: Amplification,
    Tc_star: Corner,
    soil: Soil,
    q: Annotated[ArrayLike, Number("Behaviour factor, from 1.")],
    topography: Topography = "T1",
    component: Component = "horizontal",
) -> ArrayLike:
    """Design spectrum S_d, in g: η is 1/q, and the ordinate is not below 0.2 a_g (NTC 2018 §3.2.3.5).

    =SEISMIC_SD(0.3,0.218,2.494,0.371,"B",1.5)
    """
    return spectrum.design(period, ag, F0, Tc_star, soil, q, topography, component)


@udf
def SEISMIC_LIQUEFACTION(
    a_max: Annotated[float, Single("Peak acceleration at the surface, in g.")],
    water_depth: WaterDepth | None = None,
    level_and_shallow: Annotated[str, Text("yes on level ground with shallow foundations.", YES_NO)] = "no",
    N1_60: Annotated[float, Single("Normalised SPT blow count, if the ground is clean sand.")] | None = None,
    qc1N: Annotated[float, Single("Normalised cone resistance, if the ground is clean sand.")] | None = None,
    grading_outside: Annotated[str, Text("yes if the grading lies outside Fig. 7.11.1.", YES_NO)] = "no",
    language: Language = "en",
) -> ArrayLike:
    """Why the liquefaction check may be skipped, or "none" if it must be made (NTC 2018 §7.11.3.4.2).

    =SEISMIC_LIQUEFACTION(0.06)
    """
    level, outside = level_and_shallow == "yes", grading_outside == "yes"
    return ground.EXEMPTION.label(
        ground.liquefaction_exemption(a_max, water_depth, level, N1_60, qc1N, outside), language
    )
