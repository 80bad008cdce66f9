"""Snow on the ground, and on a stowed and a working panel."""

from xlcalc.codes.it.snow import EXPOSURE, ZONE
from xlcalc.templates.shared.site import YEARS
from xlcalc.templates.shared.wind import STATE_LABELS
from xlcalc.workbook.declare import Block, Bounds, Input, Override, Rule, Step, bare
from xlcalc.workbook.declare.text import join

_GROUND, _ANNEX_D = "NTC 2018 §3.4.2", "EN 1991-1-3 Annex D"
LOAD = Override(Bounds(0, 20))

GROUND = Block(
    "Snow on the ground",
    bare(
        "snow_zone",
        "Snow zone",
        'SITE_ZONE(province,"snow")',
        _GROUND,
        override=Override(ZONE, "SNOW_QSK(#,altitude)", "snow-zone-mismatch"),
    ),
    Step("snow_low", "The zone's load up to 200 m", "q_200", "kPa", 'SNOW_ZONE_PARAMETER(snow_zone,"q_low")', _GROUND),
    Step(
        "snow_base",
        "The zone's load constant, above 200 m",
        "q_0",
        "kPa",
        'SNOW_ZONE_PARAMETER(snow_zone,"q_0")',
        _GROUND,
    ),
    Step(
        "snow_altitude",
        "The zone's altitude constant",
        "a_n",
        "m",
        'SNOW_ZONE_PARAMETER(snow_zone,"a_0")',
        _GROUND,
        decimals=0,
    ),
    Step(
        "q_sk",
        "Ground load at 50 years",
        "q_sk",
        "kPa",
        "SNOW_QSK(snow_zone,altitude)",
        _GROUND,
        math="IF(altitude<=200,snow_low,snow_base*(1+(altitude/snow_altitude)^2))",
        decimals=3,
        override=LOAD,
        key=True,
    ),
    Input(
        "snow_return_period",
        "Return period of the snow",
        "",
        YEARS,
        Bounds(5, 999),
        optional=True,
        hint="If empty, that of the wind",
    ),
    Step(
        "snow_years",
        "Return period used",
        "T_n",
        YEARS,
        'IF(snow_return_period="",return_period,snow_return_period)',
        _GROUND,
        decimals=0,
    ),
    Input(
        "snow_variation",
        "Coefficient of variation of the yearly maxima",
        "v",
        "",
        Bounds(0.1, 1.5),
        0.6,
        clause="Circolare C3.4.2",
        hint="0.6 without a local study. It matters only away from 50 years",
    ),
    Step(
        "q_sn",
        "Ground load at that return period",
        "q_sn",
        "kPa",
        "SNOW_QSN(q_sk,snow_years,snow_variation)",
        _ANNEX_D,
        math=(
            "IF(snow_years=50,q_sk,q_sk*(1-snow_variation*SQRT(6)/PI()*"
            "(LN(-LN(1-1/snow_years))+0.57722))/(1+2.5923*snow_variation))"
        ),
        decimals=3,
    ),
    Input(
        "snow_exposure",
        "Exposure of the site",
        valid=EXPOSURE,
        default="normal",
        clause="NTC 2018 Tab. 3.4.I",
        hint="Windswept only on flat ground that is open on every side",
        lenient='#="windswept"',
    ),
    Step("snow_c_e", "Exposure coefficient", "C_E", "", "SNOW_CE(snow_exposure)", "NTC 2018 Tab. 3.4.I"),
    Input(
        "snow_ct",
        "Thermal coefficient",
        "C_t",
        "",
        Bounds(0.5, 1.2),
        1,
        clause="NTC 2018 §3.4.5",
        hint="1: nothing warms the panels from below",
        lenient="#<1",
    ),
    intro="The snow load acts vertically, on the plan area of the panels.",
)

RULES = (
    Rule(
        "snow-return-period",
        "snow_years<50",
        "The snow's return period is under 50 years, which only a construction phase allows.",
        "Enter 50 years: a short design life does not justify less.",
        "NTC 2018 §3.4.2, Circolare C2.4.1",
        about="snow_return_period",
    ),
)


def shape_math(tilt: str) -> str:
    return f"IF({tilt}<=30,0.8,IF({tilt}>=60,0,0.8*(60-{tilt})/30))"


def panel_load(name: str, label: str, mu: str, override: Override | None = None) -> Step:
    return Step(
        name,
        label,
        "q_s",
        "kPa",
        f"SNOW_QS(q_sn,{mu},snow_c_e,snow_ct)",
        "NTC 2018 §3.4.1",
        math=f"q_sn*{mu}*snow_c_e*snow_ct",
        decimals=3,
        override=override,
        key=True,
    )


def on_panel(state: str, tilt: str, prefix: str = "") -> list[Step]:
    prefix = prefix or STATE_LABELS[state]
    return [
        Step(
            f"mu_{state}",
            join(prefix, "shape coefficient"),
            "μ_1",
            "",
            f"SNOW_MU({tilt})",
            "NTC 2018 Tab. 3.4.II",
            math=shape_math(tilt),
            override=Override(Bounds(0, 2)),
        ),
        panel_load(f"snow_{state}", join(prefix, "snow load"), f"mu_{state}", LOAD),
    ]
