"""Wind for several tilts: the models, the wind on each, and their pressures."""

from xlcalc.core.texts import _
from xlcalc.templates.shared import site, unchecked, wind, working_range
from xlcalc.workbook.declare import Block, Bounds, Case, Cases, Column, Input, Note, Override, Rule, Sheet, Step
from xlcalc.workbook.declare.text import join
from xlcalc_udfs.vocabularies import STATE

MODELS = [
    Case(_("Model {letter}", letter=letter), {"t": str(number)}, when=f"tilt_{number}" * (number > 1))
    for number, letter in enumerate("ABCDE", 1)
]
"""One case for each tilt, of which only the first is required."""

_DIRECTIONS = {"down": "↓", "up": "↑"}
SIDES = [
    Case(
        f"{model.label[-1]} {arrow}", {**model.keys, "d": direction, "c": f"{model.keys['t']}_{direction}"}, model.when
    )
    for model in MODELS
    for direction, arrow in _DIRECTIONS.items()
]


def over_models(stem: str) -> str:
    """The cells `<stem>_1` and on, as arguments."""
    return ",".join(f"{stem}_{model.keys['t']}" for model in MODELS)


_STOWED = {t: f'AND(tilt_{t}<>"",state_{t}="stowed")' for t in range(1, len(MODELS) + 1)}

TILTS = Block(
    "Configurations",
    Cases(
        MODELS,
        Input("tilt_{t}", "Tilt", "α", "°", site.TILT, optional=True),
        Input("state_{t}", "State of the tracker", valid=STATE, default="working"),
    ),
    Note("Enter the stow tilt, with its tolerance, and the largest tilt. Leave spare models empty.", in_report=False),
    Input(
        "working_velocity",
        "10-minute mean velocity at which the tracker stows",
        "v_l",
        "m/s",
        Bounds(1, 80),
        hint="Usually 12 to 18; a gust is 1.43 times this",
        lenient="#<8",
    ),
    Step("largest_tilt", "Largest tilt", "α_max", "°", f"MAX({over_models('tilt')})", decimals=0),
    Step(
        "stowed_tilt",
        "Largest tilt in the full wind",
        "α_{r,max}",
        "°",
        "MAX({})".format(",".join(f'(state_{t}="stowed")*N(tilt_{t})' for t in _STOWED)),
        decimals=1,
        in_report=False,
    ),
    intro="Each model is one tilt of the panels. A stowed one meets the site's full wind, a working one only the "
    "wind at which the tracker stows.",
)

DYNAMICS = Block(
    "Dynamic properties",
    Input(
        "natural_period", "Fundamental period", "T_1", "s", Bounds(0.02, 10), hint="From the supplier; usually 0.2 to 1"
    ),
    Input(
        "modal_mass",
        "Equivalent mass per metre",
        "m_e",
        "kg/m",
        Bounds(1, 999),
        clause="EN 1991-1-4 F.4",
        hint="Modules, rails and tube; usually 35 to 90",
    ),
    Input(
        "structural_damping",
        "Logarithmic decrement of structural damping",
        "δ_s",
        "",
        Bounds(0.001, 1),
        0.05,
        clause="EN 1991-1-4 Tab. F.2",
        lenient="#>0.05",
    ),
    Input(
        "device_damping",
        "Logarithmic decrement from dampers",
        "δ_d",
        "",
        Bounds(0, 3),
        0,
        hint="Only from the supplier's tests",
        lenient="#>0",
    ),
    Step(
        "damping_width",
        "Width that the air damps",
        "b_a",
        "m",
        "panel_width",
        "EN 1991-1-4 F.5",
        decimals=3,
        override=Override(Bounds(0.1, 200), "-#"),
    ),
    Input(
        "averaging_time",
        "Averaging time of the mean velocity",
        "T",
        "s",
        Bounds(60, 999),
        600,
        clause="EN 1991-1-4 B.2",
        lenient="#<600",
    ),
)


def gust_length(formula: str) -> Step:
    """The length over which the gusts average out, which each template finds in its own way."""
    override = Override(Bounds(0.1, 200), "-#")
    return Step(
        "gust_length",
        "Length over which the gusts are averaged",
        "b_g",
        "m",
        formula,
        "EN 1991-1-4 §6.3.1",
        decimals=3,
        override=override,
    )


def _mean_velocity(name: str, velocity: str) -> Step:
    return Step(
        name,
        "Mean velocity at z_s",
        "v_m",
        "m/s",
        f"WIND_VM(z_s,exposure_category,{velocity},c_t)",
        "EN 1991-1-4 §4.3.1",
        math=f"k_r*c_t*LN(MAX(z_s,z_min)/z_0)*{velocity}",
        override=Override(Bounds(1, 80), ""),  # it raises the resonance, and also the damping
    )


def _kinetic_pressure(name: str, velocity: str) -> Step:
    return Step(
        name,
        "Kinetic pressure",
        "q",
        "kPa",
        f"WIND_QR({velocity},air_density)",
        "NTC 2018 §3.3.6",
        math=f"air_density*{velocity}^2/2/1000",
        decimals=3,
    )


WIND = Sheet(
    "Wind",
    "Wind at the site",
    wind.VELOCITY,
    wind.EXPOSURE,
    Block(
        "Wind on each model",
        Step(
            "z_s",
            "Reference height: the panels' upper edge",
            "z_s",
            "m",
            "WIND_TOP(largest_tilt,panel_width,axis_height)",
            "EN 1991-1-4 §6.3.1",
            math="axis_height+panel_width/2*SIN(RADIANS(largest_tilt))",
            override=Override(Bounds(0.2, 30), "WIND_CE(#,exposure_category)"),
        ),
        Cases(
            MODELS,
            Step("angle_{t}", "Tilt", "α", "°", 'INPUT_NUMBER(tilt_{t},"tilt_{t}",0,90)', decimals=1),
            Step("velocity_{t}", "Reference velocity", "v", "m/s", 'IF(state_{t}="stowed",v_r,working_velocity)'),
            _kinetic_pressure("q_{t}", "velocity_{t}"),
            wind.exposure_coefficient("ce_{t}", "Exposure coefficient", "z_s"),
            _mean_velocity("vm_{t}", "velocity_{t}"),
        ),
    ),
)


def _by_direction(direction: str) -> list[Step]:
    case, (words, sign) = f"{{t}}_{direction}", wind.SENSES[direction]
    return [
        Step(
            f"cf_{case}",
            join("Force coefficient,", words),
            f"c_{{F{sign}}}",
            "",
            f'WIND_CF(angle_{{t}},"{direction}",blockage)',
            wind.COEFFICIENT_CLAUSE,
            math=wind.coefficient_math("angle_{t}", direction),
            decimals=3,
            override=wind.FORCE_COEFFICIENT[direction],
        ),
        Step(
            f"pressure_{case}",
            join("Pressure,", words),
            f"p_{{{sign}}}",
            "kPa",
            f"q_{{t}}*ce_{{t}}*cscd_{case}*cf_{case}",
            "NTC 2018 §3.3.4",
            decimals=3,
        ),
        Step(
            f"pascals_{case}",
            join("Pressure,", words),
            f"p_{{{sign}}}",
            "N/m²",
            f"1000*pressure_{case}",
            decimals=0,
            key=True,
        ),
    ]


_DOWN, _UP = map(_by_direction, _DIRECTIONS)
_TILT = "Tilt"
_PRESSURES = ",".join(f"pressure_{side.keys['c']}" for side in SIDES)


def _over_range(direction: str) -> list[Column]:
    """The structural factor's chain at each tilt. Turbulence and background are the same in every model."""
    sign, arrow, first = wind.SENSES[direction][1], _DIRECTIONS[direction], f"1_{direction}"
    c_f, resonance, factor = (f"range_{stem}_{direction}" for stem in ("cf", "resonance", "cscd"))
    by_air = f"WIND_DELTA_A({c_f},damping_width,vm_range,n1_{first},modal_mass,air_density)"
    damping = f"structural_damping+device_damping+{by_air}"
    frequency = f"WIND_FL(n1_{first},scale_{first},vm_range)"
    peak = f"WIND_KP(WIND_NU(n1_{first},background_{first},{resonance}),averaging_time)"
    return [
        Column(c_f, arrow, f"c_{{F{sign}}}", array=f'WIND_CF(range_tilt,"{direction}",blockage)', decimals=3),
        Column(
            resonance,
            arrow,
            "R²",
            array=f"WIND_R2(gust_length,panel_width,scale_{first},{frequency},{damping})",
            decimals=4,
        ),
        Column(
            factor, arrow, "c_s·c_d", array=f"WIND_CSCD({peak},iv_{first},background_{first},{resonance})", decimals=3
        ),
        Column(
            f"range_{direction}", arrow, f"p_{{{sign}}}", "kPa", array=f"q_range*ce_range*{factor}*{c_f}", decimals=3
        ),
    ]


_RANGE = Block(
    "Every working tilt",
    _kinetic_pressure("q_range", "working_velocity"),
    wind.exposure_coefficient("ce_range", "Exposure coefficient", "z_s"),
    _mean_velocity("vm_range", "working_velocity"),
    working_range.table(*working_range.tilt_columns("largest_tilt"), *_over_range("down"), *_over_range("up")),
    intro=working_range.INTRO,
)

PRESSURES = Sheet(
    "Pressures",
    "Force coefficients and pressures",
    Block(
        "Force coefficients",
        wind.BLOCKAGE,
        Cases(MODELS, Step("coefficient_tilt_{t}", _TILT, "α", "°", "angle_{t}", decimals=1), _DOWN[0], _UP[0]),
        intro="Up to 30° the panels are a monopitch canopy; beyond, a signboard. A positive coefficient presses "
        "them down.",
    ),
    Block(
        "Pressures on the panels",
        Cases(
            MODELS,
            Step("pressure_tilt_{t}", _TILT, "α", "°", "angle_{t}", decimals=1),
            _DOWN[1],
            _UP[1],
            _DOWN[2],
            _UP[2],
        ),
    ),
    _RANGE,
    Block(
        "Largest pressures",
        Step(
            "pressure_down",
            "Largest downward pressure",
            "p_max",
            "kPa",
            f"MAX({_PRESSURES},range_down)",
            decimals=3,
            key=True,
        ),
        Step(
            "pressure_up",
            "Largest upward pressure",
            "p_min",
            "kPa",
            f"MIN({_PRESSURES},range_up)",
            decimals=3,
            key=True,
        ),
        Step(
            "pressure_estimate",
            "Upward pressure on the first model, with no structural factor",
            "p_0",
            "kPa",
            "q_1*ce_1*cf_1_up",
            decimals=3,
            estimates="pressure_1_up",
        ),
    ),
)

_ANY_STOWED = f"OR({','.join(_STOWED.values())})"
_ERROR = site.STOW_TOLERANCE
_FLATTEST_STOW = f"MIN({','.join(f'IF({stowed},angle_{t},90)' for t, stowed in _STOWED.items())})"

RULES = (
    *site.RULES,
    site.clearance_rule("largest_tilt"),
    wind.DENSITY_RULE,
    wind.steep_canopy_rule(*((f"tilt_{model.keys['t']}", f"cf_{model.keys['t']}") for model in MODELS)),
    Rule(
        "never-stowed",
        f"NOT({_ANY_STOWED})",
        "No model is stowed, so none meets the site's full wind.",
        "Mark the stow tilt as stowed.",
        "NTC 2018 §3.3",
        at="state_1",
    ),
    Rule(
        "stow-exact",
        f"AND({_ANY_STOWED},OR(stowed_tilt<{_ERROR},AND(stowed_tilt>30-{_ERROR},stowed_tilt<=30)))",
        "The stowed panels are flat, or just short of 30°, where an error of 2° in the control raises their wind "
        "sharply.",
        "Add the tolerance to the stow tilt.",
        wind.COEFFICIENT_CLAUSE,
        at="tilt_1",
        judgement=True,
    ),
    Rule(
        "stow-one-sided",
        f"AND(stowed_tilt>30,stowed_tilt<45+{_ERROR},stowed_tilt-{_FLATTEST_STOW}<{2 * _ERROR})",
        "Between 30° and 45° the wind's torque rises as the tilt falls, and only one end of the stow tolerance is "
        "calculated.",
        "Add a stowed model at each end of the tolerance, at least 4° apart.",
        wind.COEFFICIENT_CLAUSE,
        at="tilt_2",
        judgement=True,
    ),
    Rule(
        "short-range",
        "largest_tilt<45",
        "No model reaches 45°, and a tracker usually turns to between 50° and 60°.",
        "Add a working model at the largest tilt.",
        wind.COEFFICIENT_CLAUSE,
        at="tilt_2",
        judgement=True,
    ),
    unchecked.stow_failure(
        "working_velocity<v_r",
        _("Enter the site's reference velocity as that at which the tracker stows, or say what ensures that it does."),
        "working_velocity",
    ),
)

EXAMPLE = {
    "roughness": "C",
    "panel_width": 4.432,
    "axis_height": 2.05,
    "tilt_1": 0,
    "tilt_2": 30,
    "tilt_3": 55,
    "state_1": "stowed",
    "working_velocity": 15,
    "natural_period": 0.21,
    "modal_mass": 65,
}
"""The tracker that the designs for Enna, Foggia and Manimuzzi share."""
