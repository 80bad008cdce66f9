"""Worksheet functions for wind."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.codes.it import wind_exposure
from xlcalc.codes.it import wind_velocity as velocity
from xlcalc.codes.it.wind_velocity import kinetic_pressure
from xlcalc.engineering.actions import panel_wind, structural_factor
from xlcalc_udfs.arguments import Altitude, AxisHeight, Province, ReturnPeriod, Side, Tilt
from xlcalc_udfs.coercion import Number, Text
from xlcalc_udfs.declaration import udf

Zone: TypeAlias = Annotated[str, Text("Wind zone, 1 to 9.", velocity.ZONE)]
Category: TypeAlias = Annotated[str, Text("Exposure category, I to V.", wind_exposure.CATEGORY)]
Direction: TypeAlias = Annotated[str, Text("Direction of the force: down or up.", panel_wind.DIRECTION)]
Height: TypeAlias = Annotated[ArrayLike, Number("Height above the ground, m, up to 200.")]
Topography: TypeAlias = Annotated[ArrayLike, Number("Topography (orography) factor.")]
Density: TypeAlias = Annotated[ArrayLike, Number("Air density, kg/m³.")]
Blockage: TypeAlias = Annotated[ArrayLike, Number("Blockage under the panel, from 0 (open) to 1 (closed).")]
PanelWidth: TypeAlias = Annotated[ArrayLike, Number("Width of the panel across the axis, m.")]
BlendTo: TypeAlias = Annotated[
    ArrayLike, Number("Tilt at which the linear passage from the canopy's value at 30° ends, degrees.")
]
RoughnessLength: TypeAlias = Annotated[ArrayLike, Number("Roughness length z_0, m.")]
LeastHeight: TypeAlias = Annotated[ArrayLike, Number("Minimum height z_min, m.")]
Breadth: TypeAlias = Annotated[ArrayLike, Number("Size of the structure across the wind, m.")]
Depth: TypeAlias = Annotated[ArrayLike, Number("Its other size: the height, or the panel's width, m.")]
Scale: TypeAlias = Annotated[ArrayLike, Number("Turbulent length scale L, m.")]
Frequency: TypeAlias = Annotated[ArrayLike, Number("Fundamental frequency, Hz.")]
ReducedFrequency: TypeAlias = Annotated[ArrayLike, Number("Non-dimensional frequency f_L.")]
MeanVelocity: TypeAlias = Annotated[ArrayLike, Number("Mean velocity at the reference height, m/s.")]
Background: TypeAlias = Annotated[ArrayLike, Number("Background factor B².")]
Resonance: TypeAlias = Annotated[ArrayLike, Number("Resonance factor R².")]


@udf
def WIND_ZONE(province: Province, side: Side | None = None) -> ArrayLike:
    """Wind zone of a province (NTC 2018 Tab. 3.3.I). The small islands are zone 9 whatever their province.

    =WIND_ZONE("Foggia")
    """
    return velocity.zone_of_province(province, side)


@udf
def WIND_ZONE_PARAMETER(
    zone: Zone, parameter: Annotated[str, Text("vb0 (m/s), a0 (m) or ks.", velocity.ZONE_PARAMETER)]
) -> ArrayLike:
    """v_b,0, a_0 or k_s of a wind zone (NTC 2018 Tab. 3.3.I).

    =WIND_ZONE_PARAMETER(5,"a0")
    """
    return velocity.zone_parameter(zone, parameter)


@udf
def WIND_CA(zone: Zone, altitude: Altitude) -> ArrayLike:
    """Altitude coefficient c_a, up to 1500 m (NTC 2018 §3.3.1).

    =WIND_CA(3,800)
    """
    return velocity.altitude_coefficient(zone, altitude)


@udf
def WIND_VB(zone: Zone, altitude: Altitude) -> ArrayLike:
    """Base velocity v_b, m/s, up to 1500 m (NTC 2018 §3.3.1).

    =WIND_VB(5,570)
    """
    return velocity.base_velocity(zone, altitude)


@udf
def WIND_CR(return_period: ReturnPeriod) -> ArrayLike:
    """Return coefficient c_r; exactly 1 at 50 years (NTC 2018 §3.3.2).

    =WIND_CR(100)
    """
    return velocity.return_coefficient(return_period)


@udf
def WIND_QR(velocity: Annotated[ArrayLike, Number("Reference velocity, m/s.")], density: Density = 1.25) -> ArrayLike:
    """Reference kinetic pressure q_r, kPa (NTC 2018 §3.3.6).

    =WIND_QR(28)
    """
    return kinetic_pressure(velocity, density)


@udf
def WIND_GUST_TO_MEAN(
    gust: Annotated[ArrayLike, Number("Gust velocity, m/s.")],
    duration: Annotated[ArrayLike, Number("Duration of the gust, s, from 3 to 3600.")] = 3.0,
) -> ArrayLike:
    """The 10-minute mean velocity that goes with a gust, m/s (Durst's curve).

    =WIND_GUST_TO_MEAN(17)
    """
    return velocity.mean_from_gust(gust, duration)


@udf
def WIND_CATEGORY(
    zone: Zone,
    roughness: Annotated[
        str, Text("Roughness class, A to D. Within 2 km of the sea D is used.", wind_exposure.ROUGHNESS)
    ],
    coast_km: Annotated[ArrayLike, Number("Distance inland from the coast, km.")],
    altitude: Altitude,
) -> ArrayLike:
    """Exposure category, I to V (NTC 2018 Fig. 3.3.2). Altitude plays no part within 40 km of the coast.

    =WIND_CATEGORY(5,"D",45,570)
    """
    return wind_exposure.exposure_category(zone, roughness, coast_km, altitude)


@udf
def WIND_TERRAIN(
    category: Category, parameter: Annotated[str, Text("kr, z0 (m) or z_min (m).", wind_exposure.TERRAIN_PARAMETER)]
) -> ArrayLike:
    """k_r, z_0 or z_min of an exposure category (NTC 2018 Tab. 3.3.II).

    =WIND_TERRAIN("III","z0")
    """
    return wind_exposure.terrain_parameter(category, parameter)


@udf
def WIND_CE(z: Height, category: Category, c_t: Topography = 1.0) -> ArrayLike:
    """Exposure coefficient c_e at height z (NTC 2018 §3.3.7).

    =WIND_CE(3.4,"III")
    """
    return wind_exposure.exposure_coefficient(z, category, c_t)


@udf
def WIND_VM(
    z: Height, category: Category, v_r: Annotated[ArrayLike, Number("Reference velocity, m/s.")], c_t: Topography = 1.0
) -> ArrayLike:
    """Mean velocity v_m at height z, m/s (EN 1991-1-4 §4.3.1).

    =WIND_VM(4.45,"III",28)
    """
    return wind_exposure.mean_velocity(z, category, v_r, c_t)


@udf
def WIND_IV(z: Height, z0: RoughnessLength, z_min: LeastHeight, c0: Topography = 1.0) -> ArrayLike:
    """Turbulence intensity I_v (EN 1991-1-4 eq. 4.7).

    =WIND_IV(4.45,0.1,5)
    """
    return structural_factor.turbulence_intensity(z, z0, z_min, c0)


@udf
def WIND_L(z: Height, z0: RoughnessLength, z_min: LeastHeight) -> ArrayLike:
    """Turbulent length scale L(z), m (EN 1991-1-4 eq. B.1).

    =WIND_L(4.45,0.1,5)
    """
    return structural_factor.length_scale(z, z0, z_min)


@udf
def WIND_FL(n1: Frequency, L: Scale, v_m: MeanVelocity) -> ArrayLike:
    """Non-dimensional frequency f_L (EN 1991-1-4 §B.1).

    =WIND_FL(4.76,38.742,26.89)
    """
    return structural_factor.reduced_frequency(n1, L, v_m)


@udf
def WIND_SL(f_L: ReducedFrequency) -> ArrayLike:
    """Non-dimensional power spectral density S_L (EN 1991-1-4 eq. B.2).

    =WIND_SL(6.861)
    """
    return structural_factor.spectral_density(f_L)


@udf
def WIND_B2(b: Breadth, h: Depth, L: Scale) -> ArrayLike:
    """Background factor B² (EN 1991-1-4 eq. B.3).

    =WIND_B2(14.432,4.432,38.742)
    """
    return structural_factor.background_factor(b, h, L)


@udf
def WIND_ETA(size: Annotated[ArrayLike, Number("The size b or h, m.")], L: Scale, f_L: ReducedFrequency) -> ArrayLike:
    """Argument η_b or η_h of the aerodynamic admittance (EN 1991-1-4 §B.2).

    =WIND_ETA(4.432,38.742,6.861)
    """
    return structural_factor.admittance_argument(size, L, f_L)


@udf
def WIND_ADMITTANCE(eta: Annotated[ArrayLike, Number("The argument η_b or η_h.")]) -> ArrayLike:
    """Aerodynamic admittance R_b or R_h (EN 1991-1-4 eq. B.7, B.8).

    =WIND_ADMITTANCE(3.61)
    """
    return structural_factor.admittance(eta)


@udf
def WIND_DELTA_A(
    c_f: Annotated[ArrayLike, Number("Force coefficient, of either sign.")],
    b: Breadth,
    v_m: MeanVelocity,
    n1: Frequency,
    m_e: Annotated[ArrayLike, Number("Equivalent mass per unit length, kg/m.", thousands=True)],
    density: Density = 1.25,
) -> ArrayLike:
    """Logarithmic decrement of aerodynamic damping δ_a (EN 1991-1-4 eq. F.18).

    =WIND_DELTA_A(0.2,14.432,26.89,4.76,65)
    """
    return structural_factor.aerodynamic_damping(c_f, b, v_m, n1, m_e, density)


@udf
def WIND_R2(
    b: Breadth,
    h: Depth,
    L: Scale,
    f_L: ReducedFrequency,
    delta: Annotated[ArrayLike, Number("Total logarithmic decrement of damping.")],
) -> ArrayLike:
    """Resonance factor R² (EN 1991-1-4 eq. B.6).

    =WIND_R2(14.432,4.432,38.742,6.861,0.201)
    """
    return structural_factor.resonance_factor(b, h, L, f_L, delta)


@udf
def WIND_NU(n1: Frequency, B2: Background, R2: Resonance) -> ArrayLike:
    """Up-crossing frequency ν, at least 0.08 Hz (EN 1991-1-4 eq. B.5).

    =WIND_NU(4.76,0.636,0.018)
    """
    return structural_factor.upcrossing_frequency(n1, B2, R2)


@udf
def WIND_KP(
    nu: Annotated[ArrayLike, Number("Up-crossing frequency, Hz.")],
    T: Annotated[ArrayLike, Number("Averaging time of the mean velocity, s.", thousands=True)] = 600.0,
) -> ArrayLike:
    """Peak factor k_p, at least 3 (EN 1991-1-4 eq. B.4).

    =WIND_KP(0.796)
    """
    return structural_factor.peak_factor(nu, T)


@udf
def WIND_CSCD(
    k_p: Annotated[ArrayLike, Number("Peak factor.")],
    I_v: Annotated[ArrayLike, Number("Turbulence intensity.")],
    B2: Background,
    R2: Resonance,
) -> ArrayLike:
    """Structural factor c_s·c_d (EN 1991-1-4 eq. 6.1).

    =WIND_CSCD(3.683,0.256,0.636,0.018)
    """
    return structural_factor.structural_factor(k_p, I_v, B2, R2)


@udf
def WIND_CF_CANOPY(tilt: Tilt, direction: Direction, blockage: Blockage = 0.0) -> ArrayLike:
    """Force coefficient c_F of a monopitch canopy up to 30°, positive downwards (Circolare Tab. C3.3.XV).

    =WIND_CF_CANOPY(5,"up")
    """
    return panel_wind.canopy(tilt, direction, blockage)


@udf
def WIND_CF_SIGNBOARD(direction: Direction) -> ArrayLike:
    """Force coefficient c_F of a signboard, positive downwards (CNR-DT 207 §G.7).

    =WIND_CF_SIGNBOARD("up")
    """
    return panel_wind.signboard(direction)


@udf
def WIND_CF(tilt: Tilt, direction: Direction, blockage: Blockage = 0.0) -> ArrayLike:
    """Force coefficient c_F of a panel: a canopy's up to 30°, a signboard's beyond (CNR-DT 207 §G.6, §G.7).

    =WIND_CF(60,"down")
    """
    return panel_wind.panel(tilt, direction, blockage)


@udf
def WIND_ECCENTRICITY(
    tilt: Tilt,
    width: PanelWidth,
    steep: Annotated[ArrayLike, Number("Eccentricity on a steep panel, as a share of the width.")] = 0.0,
    blend_to: BlendTo = panel_wind.CANOPY_TILT,
) -> ArrayLike:
    """From the panel's centre to the wind's resultant, m: a quarter of the width up to 30°, the steep share beyond.

    =WIND_ECCENTRICITY(5,4.778)
    """
    return panel_wind.eccentricity(tilt, width, steep, blend_to)


@udf
def WIND_HEIGHT(
    tilt: Tilt, width: PanelWidth, axis_height: AxisHeight, blend_to: BlendTo = panel_wind.CANOPY_TILT
) -> ArrayLike:
    """Reference height for c_e, m: the panel's upper edge up to 30°, its centre beyond (CNR-DT 207 §G.6, §G.7).

    =WIND_HEIGHT(5,4.778,3.2)
    """
    return panel_wind.reference_height(tilt, width, axis_height, blend_to)


@udf
def WIND_TOP(tilt: Tilt, width: PanelWidth, axis_height: AxisHeight) -> ArrayLike:
    """Height of the panel's upper edge above the ground, m.

    =WIND_TOP(60,4.778,3.2)
    """
    return panel_wind.top_height(tilt, width, axis_height)


@udf
def WIND_SHELTER(
    spacing_ratio: Annotated[ArrayLike, Number("Distance between rows over their height, x/h.")],
    solidity: Annotated[ArrayLike, Number("Solidity of the sheltering row, from 0.8 to 1.")] = 1.0,
) -> ArrayLike:
    """Shelter factor ψ_s of an interior row; 1, no shelter, from x/h = 20 (CNR-DT 207 Tab. G.XI).

    =WIND_SHELTER(2)
    """
    return panel_wind.shelter(spacing_ratio, solidity)
