"""The site's wind, and the force coefficients of a stowed and of a working panel."""

from xlcalc.codes.it.wind_exposure import CATEGORY
from xlcalc.codes.it.wind_velocity import ZONE
from xlcalc.engineering.actions.panel_wind import BLEND_TILT, STEEP_ECCENTRICITY
from xlcalc.templates.shared import site
from xlcalc.workbook.declare import Block, Bounds, Chart, Column, Input, Override, Rule, Series, Step, Table, bare
from xlcalc.workbook.declare.text import join

_ZONES, _TERRAIN = "NTC 2018 Tab. 3.3.I", "NTC 2018 Tab. 3.3.II"
STATE_LABELS = {"stowed": "Stowed:", "working": "Working:"}
SENSES = {"down": ("downward", "+"), "up": ("upward", "−")}

VELOCITY = Block(
    "Reference velocity",
    bare(
        "wind_zone",
        "Wind zone",
        site.WIND_ZONE,
        _ZONES,
        decimals=0,
        # A zone with a higher velocity may have a milder exposure category.
        override=Override(ZONE, "", "wind-zone-mismatch"),
    ),
    Step(
        "v_b0",
        "Base velocity at sea level",
        "v_{b,0}",
        "m/s",
        'WIND_ZONE_PARAMETER(wind_zone,"vb0")',
        _ZONES,
        decimals=0,
    ),
    Step(
        "a_0", "Reference altitude of the zone", "a_0", "m", 'WIND_ZONE_PARAMETER(wind_zone,"a0")', _ZONES, decimals=0
    ),
    Step("k_s", "Altitude parameter of the zone", "k_s", "", 'WIND_ZONE_PARAMETER(wind_zone,"ks")', _ZONES),
    Step(
        "c_a",
        "Altitude coefficient",
        "c_a",
        "",
        "WIND_CA(wind_zone,altitude)",
        "NTC 2018 §3.3.1",
        math="1+k_s*MAX(altitude/a_0-1,0)",
        decimals=3,
    ),
    Step("v_b", "Base velocity", "v_b", "m/s", "WIND_VB(wind_zone,altitude)", "NTC 2018 §3.3.1", math="v_b0*c_a"),
    Step(
        "c_r",
        "Return coefficient",
        "c_r",
        "",
        "WIND_CR(return_period)",
        "NTC 2018 §3.3.2",
        math="IF(return_period=50,1,0.75*SQRT(1-0.2*LN(-LN(1-1/return_period))))",
        decimals=3,
    ),
    Step(
        "v_r",
        "Reference velocity",
        "v_r",
        "m/s",
        "v_b*c_r",
        "NTC 2018 §3.3.2",
        override=Override(Bounds(5, 80)),
        key=True,
    ),
    Input("air_density", "Air density", "ρ", "kg/m³", Bounds(0.9, 1.5), 1.25, clause="NTC 2018 §3.3.6"),
    Step(
        "q_r",
        "Reference kinetic pressure",
        "q_r",
        "kPa",
        "WIND_QR(v_r,air_density)",
        "NTC 2018 §3.3.6",
        math="air_density*v_r^2/2/1000",
        decimals=3,
        key=True,
    ),
    intro="The reference velocity is the 10-minute mean at 10 m over open country, for the chosen return period.",
)

EXPOSURE = Block(
    "Exposure",
    bare(
        "exposure_category",
        "Exposure category",
        "WIND_CATEGORY(wind_zone,roughness,coast_km,altitude)",
        "NTC 2018 Fig. 3.3.2",
        override=Override(CATEGORY, "WIND_CE(axis_height,#)", "category-mismatch"),
    ),
    Step("k_r", "Terrain factor", "k_r", "", 'WIND_TERRAIN(exposure_category,"kr")', _TERRAIN),
    Step("z_0", "Roughness length", "z_0", "m", 'WIND_TERRAIN(exposure_category,"z0")', _TERRAIN),
    Step("z_min", "Minimum height", "z_min", "m", 'WIND_TERRAIN(exposure_category,"z_min")', _TERRAIN, decimals=0),
    Input(
        "c_t",
        "Topography coefficient",
        "c_t",
        "",
        Bounds(0.5, 2),
        1,
        clause="NTC 2018 §3.3.7",
        hint="1 on level ground; more on a hill or a ridge",
        lenient="#<1",
    ),
    Table(
        Column("profile_z", "", "z", "m", each="#-1", decimals=0),
        Column("profile_ce", "", "c_e", array="WIND_CE(profile_z,exposure_category,c_t)", decimals=3),
        rows=16,
        charts=[Chart("Exposure coefficient", "c_e", "z [m]", [Series("c_e", "profile_ce", "profile_z")])],
        in_report=False,
    ),
    intro="The exposure coefficient turns the reference pressure into the peak pressure at a height. It is "
    "constant below z_min.",
)

BLOCKAGE = Input(
    "blockage",
    "Blockage under the panels",
    "φ",
    "",
    Bounds(0, 1),
    0,
    clause="Circolare C3.3.8.2",
    hint="0 if the air passes freely beneath, 1 if it is stopped",
)
DYNAMIC_FACTOR = Input(
    "c_d",
    "Dynamic coefficient",
    "c_d",
    "",
    Bounds(0.7, 3),
    1,
    clause="NTC 2018 §3.3.9",
    hint="1 for a stiff structure; more for a flexible row",
    lenient="#<1",
)
CROSS_FRICTION = Input(
    "cross_friction",
    "Friction coefficient of the panels, under a wind across the row",
    "c_{fr,t}",
    "",
    Bounds(0, 0.2),
    0.04,
    clause="NTC 2018 §3.3.5",
    hint="0.01 smooth, 0.02 rough, 0.04 ribbed, as panels on rails are",
)
BLEND = Step(
    "blend_tilt",
    "Tilt at which the passage from canopy to signboard ends",
    "α_t",
    "°",
    f"{BLEND_TILT:g}",
    decimals=0,
    override=Override(Bounds(30, 90)),
    own_model=True,
)
STEEP = Step(
    "steep_eccentricity",
    "Eccentricity of the wind on a steep panel, over its width, for tube and drive",
    "k_e",
    "",
    f"{STEEP_ECCENTRICITY:g}",
    decimals=3,
    override=Override(Bounds(0, 0.5)),
    own_model=True,
)
FORCE_COEFFICIENT = {"down": Override(Bounds(0, 5)), "up": Override(Bounds(-5, 0), "-#")}
COEFFICIENT_CLAUSE = "CNR-DT 207 G.6, G.7"

DENSITY_RULE = Rule(
    "air-density",
    "air_density<1.25",
    "The air density is below the code's conventional 1.25 kg/m³, which lowers every wind pressure.",
    "Enter 1.25.",
    "NTC 2018 §3.3.6",
    about="air_density",
)


def exposure_coefficient(name: str, label: str, height: str) -> Step:
    profile = f"c_t*LN(MAX({height},z_min)/z_0)"
    return Step(
        name,
        label,
        "c_e",
        "",
        f"WIND_CE({height},exposure_category,c_t)",
        "NTC 2018 §3.3.7",
        math=f"k_r^2*{profile}*(7+{profile})",
        decimals=3,
        override=Override(Bounds(0.5, 6)),
    )


def coefficient_math(tilt: str, direction: str) -> str:
    if direction == "down":
        return f"IF({tilt}>30,1.8,0.2+{tilt}/30)"
    return f"IF({tilt}>30,-1.8,-(1-blockage)*(0.5+1.3*{tilt}/30)-1.4*blockage)"


def _by_model(tilt: str, canopy: str, between: str, signboard: str) -> str:
    """`between` has `#` for the signboard's share."""
    blended = between.replace("#", f"({tilt}-30)/(blend_tilt-30)")
    return f"IF({tilt}<=30,{canopy},IF({tilt}>=blend_tilt,{signboard},{blended}))"


def height_math(tilt: str) -> str:
    """WIND_HEIGHT, with the step `BLEND`."""
    canopy = f"axis_height+panel_width/2*SIN(RADIANS({tilt}))"
    return _by_model(tilt, canopy, "axis_height+panel_width/4*(1-#)", "axis_height")


def eccentricity_math(tilt: str, steep: str) -> str:
    """WIND_ECCENTRICITY, with the step `BLEND`."""
    return _by_model(tilt, "panel_width/4", f"panel_width*(0.25-(0.25-{steep})*#)", f"{steep}*panel_width")


def force_coefficients(state: str, tilt: str, prefix: str = "") -> list[Step]:
    """`cf_<state>_down` and `cf_<state>_up`. An override of the wrong sign is refused."""
    return [
        Step(
            f"cf_{state}_{direction}",
            join(prefix or STATE_LABELS[state], "force coefficient,", words),
            f"c_{{F{sign}}}",
            "",
            f'WIND_CF({tilt},"{direction}",blockage)',
            COEFFICIENT_CLAUSE,
            math=coefficient_math(tilt, direction),
            decimals=3,
            override=FORCE_COEFFICIENT[direction],
        )
        for direction, (words, sign) in SENSES.items()
    ]


def steep_canopy_rule(*panels: tuple[str, str]) -> Rule:
    """`panels` pairs the name of each tilt with the stem of its two force coefficients."""
    weaker = (
        f'IF(ISNUMBER({tilt}),AND({tilt}>30,MIN({stem}_down,-{stem}_up)<WIND_CF_SIGNBOARD("down")),FALSE)'
        for tilt, stem in panels
    )
    return Rule(
        "canopy-beyond-30",
        f"OR({','.join(weaker)})",
        "A panel steeper than 30° has a canopy-like force coefficient, below a signboard's 1.8.",
        "The canopy table ends at 30°: clear the override, or cite wind-tunnel tests.",
        COEFFICIENT_CLAUSE,
        judgement=True,
    )
