"""Wind for several tilts: the structural factor of each, upwind and downwind, and the pressures."""

from xlcalc.templates.sheets import site, wind
from xlcalc.templates.text import join
from xlcalc.templates.vocabulary import Block, Bounds, Case, Cases, Input, Note, Override, Rule, Sheet, Step, Subheading
from xlcalc.vocabularies import STATE

MODELS = [
    Case(f"Model {letter} | Modello {letter}", {"t": str(number)}, when=f"tilt_{number}" * (number > 1))
    for number, letter in enumerate("ABCDE", 1)
]
"""One case for each tilt, of which only the first is required."""

_DIRECTIONS = {"down": "↓", "up": "↑"}
_SIDES = [
    Case(
        f"{model.label[-1]} {arrow}", {**model.keys, "d": direction, "c": f"{model.keys['t']}_{direction}"}, model.when
    )
    for model in MODELS
    for direction, arrow in _DIRECTIONS.items()
]
_ARROWS = Note(
    "↓ is the upwind case, which presses the panels down; ↑ is the downwind case, which lifts them. | "
    "↓ è il caso sopravento, che preme la vela verso il basso; ↑ è il caso sottovento, che la solleva."
)


def over_models(stem: str) -> str:
    """The cells `<stem>_1` and on, as arguments."""
    return ",".join(f"{stem}_{model.keys['t']}" for model in MODELS)


TILTS = Block(
    "Configurations | Configurazioni di calcolo",
    [
        Cases(
            MODELS,
            [
                Input(
                    "tilt_{t}",
                    "Tilt «leave spare models empty» | Inclinazione «lasciare vuoti i modelli non usati»",
                    "α",
                    "°",
                    site.TILT,
                    optional=True,
                ),
                Input(
                    "state_{t}",
                    "Stowed, in the full wind, or working | A riposo, con il vento di progetto, o in lavoro",
                    valid=STATE,
                    default="working",
                ),
            ],
        ),
        Input(
            "working_velocity",
            "10-minute mean velocity at which the tracker stows | "
            "Velocità media su 10 minuti a cui il tracker va a riposo",
            "v_l",
            "m/s",
            Bounds(1, 80),
        ),
        Step(
            "largest_tilt",
            "Largest tilt | Inclinazione massima",
            "α_max",
            "°",
            f"MAX({over_models('tilt')})",
            decimals=0,
        ),
    ],
    "Each model is one tilt of the panels. A stowed one meets the site's full wind, a working one only the wind at "
    "which the tracker stows. | "
    "Ogni modello è un'inclinazione della vela. Quello a riposo riceve il vento di progetto, quelli in lavoro solo il "
    "vento a cui il tracker si porta a riposo.",
)

DYNAMICS = Block(
    "Dynamic properties | Caratteristiche dinamiche",
    [
        Input("natural_period", "Fundamental period | Periodo fondamentale", "T_1", "s", Bounds(0.02, 10)),
        Input(
            "modal_mass",
            "Equivalent mass per metre | Massa equivalente per metro",
            "m_e",
            "kg/m",
            Bounds(1, 999),
            clause="EN 1991-1-4 F.4",
        ),
        Input(
            "structural_damping",
            "Logarithmic decrement of structural damping | Decremento logaritmico dello smorzamento strutturale",
            "δ_s",
            "",
            Bounds(0.001, 1),
            0.05,
            clause="EN 1991-1-4 Tab. F.2",
        ),
        Input(
            "device_damping",
            "Logarithmic decrement from dampers | Decremento logaritmico di eventuali smorzatori",
            "δ_d",
            "",
            Bounds(0, 3),
            0,
        ),
        Input(
            "averaging_time",
            "Averaging time of the mean velocity | Tempo di media della velocità",
            "T",
            "s",
            Bounds(60, 999),
            600,
            clause="EN 1991-1-4 B.2",
        ),
    ],
)

WIND = Sheet(
    "Wind | Vento",
    "Wind at the site | Vento al sito",
    [
        wind.VELOCITY,
        wind.EXPOSURE,
        Block(
            "Wind on each model | Vento su ciascun modello",
            [
                Step(
                    "z_s",
                    "Reference height: the panels' upper edge | Quota di riferimento: bordo superiore della vela",
                    "z_s",
                    "m",
                    "WIND_TOP(largest_tilt,panel_width,axis_height)",
                    "EN 1991-1-4 §6.3.1",
                    math="axis_height+panel_width/2*SIN(RADIANS(largest_tilt))",
                    override=Override(Bounds(0.2, 30), "WIND_CE(#,exposure_category)"),
                ),
                Cases(
                    MODELS,
                    [
                        Step(
                            "angle_{t}",
                            "Tilt | Inclinazione",
                            "α",
                            "°",
                            'INPUT_NUMBER(tilt_{t},"tilt_{t}",0,90)',
                            decimals=1,
                        ),
                        Step(
                            "velocity_{t}",
                            "Reference velocity | Velocità di riferimento",
                            "v",
                            "m/s",
                            'IF(state_{t}="stowed",v_r,working_velocity)',
                        ),
                        Step(
                            "q_{t}",
                            "Kinetic pressure | Pressione cinetica",
                            "q",
                            "kPa",
                            "WIND_QR(velocity_{t},air_density)",
                            "NTC 2018 §3.3.6",
                            math="air_density*velocity_{t}^2/2/1000",
                            decimals=3,
                        ),
                        wind.exposure_coefficient(
                            "ce_{t}", "Exposure coefficient | Coefficiente di esposizione", "z_s"
                        ),
                        Step(
                            "vm_{t}",
                            "Mean velocity at z_s | Velocità media a z_s",
                            "v_m",
                            "m/s",
                            "WIND_VM(z_s,exposure_category,velocity_{t},c_t)",
                            "EN 1991-1-4 §4.3.1",
                            math="k_r*c_t*LN(MAX(z_s,z_min)/z_0)*velocity_{t}",
                            override=Override(Bounds(1, 80)),
                        ),
                    ],
                ),
            ],
        ),
    ],
)


def _shown(name: str, label: str, symbol: str, unit: str, source: str, decimals: int = 2) -> Step:
    """A value from another sheet, repeated in each column as the familiar layout has it."""
    return Step(f"{name}_{{c}}", label, symbol, unit, source, decimals=decimals)


def _admittance(size: str, source: str) -> list[Step]:
    eta = f"eta_{size}_{{c}}"
    return [
        Step(
            eta,
            f"Admittance argument, on {size} | Argomento dell'ammettenza, su {size}",
            f"η_{size}",
            "",
            f"WIND_ETA({source}_{{c}},scale_{{c}},fl_{{c}})",
            "EN 1991-1-4 B.2",
            math=f"4.6*{source}_{{c}}*fl_{{c}}/scale_{{c}}",
            decimals=3,
        ),
        Step(
            f"r_{size}_{{c}}",
            f"Aerodynamic admittance, on {size} | Ammettenza aerodinamica, su {size}",
            f"R_{size}",
            "",
            f"WIND_ADMITTANCE({eta})",
            "EN 1991-1-4 B.2",
            math=f"1/{eta}-(1-EXP(-2*{eta}))/(2*{eta}^2)",
            decimals=3,
        ),
    ]


_ROOT = "SQRT(2*LN(nu_{c}*averaging_time))"

STRUCTURAL_FACTOR = Sheet(
    "Structural factor | Fattore strutturale",
    "Structural factor c_s·c_d | Fattore strutturale c_s·c_d",
    [
        Block(
            "EN 1991-1-4 §6.3.1, Annexes B and F | UNI EN 1991-1-4 §6.3.1, Appendici B e F",
            [
                Cases(
                    _SIDES,
                    [
                        Subheading("Geometry and mechanics | Caratteristiche geometriche e meccaniche"),
                        _shown("angle", "Tilt | Inclinazione", "α", "°", "angle_{t}", 1),
                        _shown("zs", "Reference height | Quota di riferimento", "z_s", "m", "z_s", 3),
                        _shown("z0", "Roughness length | Lunghezza di rugosità", "z_0", "m", "z_0"),
                        _shown("zmin", "Minimum height | Altezza minima", "z_min", "m", "z_min", 0),
                        _shown("vm", "Mean velocity | Velocità media", "v_m", "m/s", "vm_{t}"),
                        _shown("rho", "Air density | Densità dell'aria", "ρ", "kg/m³", "air_density", 3),
                        _shown("force", "Force coefficient | Coefficiente di forza", "c_f", "", "ABS(cf_{c})", 3),
                        _shown("orography", "Orography factor | Fattore orografico", "c_0", "", "c_t"),
                        _shown("mass", "Equivalent mass | Massa equivalente", "m_e", "kg/m", "modal_mass", 1),
                        Step(
                            "iv_{c}",
                            "Turbulence intensity | Intensità di turbolenza",
                            "I_v",
                            "",
                            "WIND_IV(zs_{c},z0_{c},zmin_{c},orography_{c})",
                            "EN 1991-1-4 §4.4",
                            math="1/(orography_{c}*LN(MAX(zs_{c},zmin_{c})/z0_{c}))",
                            decimals=3,
                        ),
                        Subheading("Wind turbulence | Turbolenza del vento"),
                        Step(
                            "scale_{c}",
                            "Turbulent length scale | Scala di turbolenza",
                            "L",
                            "m",
                            "WIND_L(zs_{c},z0_{c},zmin_{c})",
                            "EN 1991-1-4 B.1",
                            math="300*(MAX(zs_{c},zmin_{c})/200)^(0.67+0.05*LN(z0_{c}))",
                            decimals=3,
                        ),
                        Step("n1_{c}", "Natural frequency | Frequenza propria", "n_1", "Hz", "1/natural_period"),
                        Step(
                            "fl_{c}",
                            "Reduced frequency | Frequenza adimensionale",
                            "f_L",
                            "",
                            "WIND_FL(n1_{c},scale_{c},vm_{c})",
                            "EN 1991-1-4 B.1",
                            math="n1_{c}*scale_{c}/vm_{c}",
                            decimals=3,
                        ),
                        Step(
                            "sl_{c}",
                            "Spectral density | Densità spettrale",
                            "S_L",
                            "",
                            "WIND_SL(fl_{c})",
                            "EN 1991-1-4 B.1",
                            math="6.8*fl_{c}/(1+10.2*fl_{c})^(5/3)",
                            decimals=4,
                        ),
                        Subheading("Background factor | Fattore di risposta quasi statica"),
                        _shown(
                            "length", "Length of the tracker | Lunghezza del tracker", "b", "m", "tracker_length", 3
                        ),
                        _shown("width", "Width of the tracker | Larghezza del tracker", "h", "m", "panel_width", 3),
                        Step(
                            "background_{c}",
                            "Background factor | Risposta quasi statica",
                            "B²",
                            "",
                            "WIND_B2(length_{c},width_{c},scale_{c})",
                            "EN 1991-1-4 B.2",
                            math="1/(1+0.9*((length_{c}+width_{c})/scale_{c})^0.63)",
                            decimals=3,
                        ),
                        Subheading("Peak factor | Fattore di picco"),
                        *_admittance("h", "width"),
                        *_admittance("b", "length"),
                        Step(
                            "resonance_{c}",
                            "Resonance factor | Risposta risonante",
                            "R²",
                            "",
                            "WIND_R2(length_{c},width_{c},scale_{c},fl_{c},delta_{c})",
                            "EN 1991-1-4 B.2",
                            math="PI()^2*sl_{c}*r_h_{c}*r_b_{c}/(2*delta_{c})",
                            decimals=4,
                        ),
                        Step(
                            "nu_{c}",
                            "Up-crossing frequency | Frequenza attesa",
                            "ν",
                            "Hz",
                            "WIND_NU(n1_{c},background_{c},resonance_{c})",
                            "EN 1991-1-4 B.2",
                            math="MAX(n1_{c}*SQRT(resonance_{c}/(background_{c}+resonance_{c})),0.08)",
                            decimals=3,
                        ),
                        Step(
                            "kp_{c}",
                            "Peak factor | Fattore di picco",
                            "k_p",
                            "",
                            "WIND_KP(nu_{c},averaging_time)",
                            "EN 1991-1-4 B.2",
                            math=f"MAX({_ROOT}+0.6/{_ROOT},3)",
                            decimals=3,
                        ),
                        Subheading("Logarithmic decrement of damping | Decremento logaritmico dello smorzamento"),
                        _shown("delta_s", "Structural | Strutturale", "δ_s", "", "structural_damping", 3),
                        Step(
                            "delta_a_{c}",
                            "Aerodynamic | Aerodinamico",
                            "δ_a",
                            "",
                            "WIND_DELTA_A(force_{c},length_{c},vm_{c},n1_{c},mass_{c},rho_{c})",
                            "EN 1991-1-4 F.5",
                            math="force_{c}*rho_{c}*length_{c}*vm_{c}/(2*n1_{c}*mass_{c})",
                            decimals=3,
                        ),
                        _shown("delta_d", "Dampers | Smorzatori", "δ_d", "", "device_damping", 3),
                        Step(
                            "delta_{c}",
                            "Total | Totale",
                            "δ",
                            "",
                            "delta_s_{c}+delta_a_{c}+delta_d_{c}",
                            "EN 1991-1-4 F.5",
                            decimals=3,
                        ),
                        Subheading("Result | Risultato"),
                        Step(
                            "cscd_{c}",
                            "Structural factor | Fattore strutturale",
                            "c_s·c_d",
                            "",
                            "WIND_CSCD(kp_{c},iv_{c},background_{c},resonance_{c})",
                            "EN 1991-1-4 §6.3.1",
                            math="(1+2*kp_{c}*iv_{c}*SQRT(background_{c}+resonance_{c}))/(1+7*iv_{c})",
                            decimals=3,
                            key=True,
                        ),
                    ],
                ),
                _ARROWS,
            ],
            "The structural factor weighs the gusts' lack of correlation over the tracker against their resonance with "
            "its first mode. | "
            "Il fattore strutturale bilancia la non contemporaneità delle raffiche sul tracker e la loro risonanza con "
            "il primo modo di vibrare.",
        )
    ],
    columns=15,
    column_pixels=64,
)


def _by_direction(direction: str) -> list[Step]:
    case, (words, sign) = f"{{t}}_{direction}", wind.SENSES[direction]
    return [
        Step(
            f"cf_{case}",
            join("Force coefficient, | Coefficiente di forza,", words),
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
            join("Pressure, | Pressione,", words),
            f"p_{{{sign}}}",
            "kPa",
            f"q_{{t}}*ce_{{t}}*cscd_{case}*cf_{case}",
            "NTC 2018 §3.3.4",
            decimals=3,
        ),
        Step(
            f"pascals_{case}",
            join("Pressure, | Pressione,", words),
            f"p_{{{sign}}}",
            "N/m²",
            f"1000*pressure_{case}",
            decimals=0,
            key=True,
        ),
    ]


_DOWN, _UP = map(_by_direction, _DIRECTIONS)
_TILT = "Tilt | Inclinazione"
_PRESSURES = ",".join(f"pressure_{side.keys['c']}" for side in _SIDES)

PRESSURES = Sheet(
    "Pressures | Pressioni",
    "Force coefficients and pressures | Coefficienti di forza e pressioni",
    [
        Block(
            "Force coefficients | Coefficienti di forza",
            [
                wind.BLOCKAGE,
                Cases(
                    MODELS, [Step("coefficient_tilt_{t}", _TILT, "α", "°", "angle_{t}", decimals=1), _DOWN[0], _UP[0]]
                ),
            ],
            "Up to 30° the panels are a monopitch canopy; beyond, a signboard. A positive coefficient presses them "
            "down. | "
            "Fino a 30° la vela è una tettoia a falda singola; oltre, un'insegna. Un coefficiente positivo la preme "
            "verso il basso.",
        ),
        Block(
            "Pressures on the panels | Pressioni sulla vela",
            [
                Cases(
                    MODELS,
                    [
                        Step("pressure_tilt_{t}", _TILT, "α", "°", "angle_{t}", decimals=1),
                        _DOWN[1],
                        _UP[1],
                        _DOWN[2],
                        _UP[2],
                    ],
                ),
                Step(
                    "pressure_down",
                    "Largest downward pressure | Pressione massima verso il basso",
                    "p_max",
                    "kPa",
                    f"MAX({_PRESSURES})",
                    decimals=3,
                    key=True,
                ),
                Step(
                    "pressure_up",
                    "Largest upward pressure | Pressione massima verso l'alto",
                    "p_min",
                    "kPa",
                    f"MIN({_PRESSURES})",
                    decimals=3,
                    key=True,
                ),
            ],
        ),
    ],
)

RULES = (
    *site.RULES,
    wind.DENSITY_RULE,
    wind.steep_canopy_rule(*((f"tilt_{model.keys['t']}", f"cf_{model.keys['t']}") for model in MODELS)),
    Rule(
        "never-stowed",
        "NOT(OR({}))".format(",".join(f'AND(tilt_{t}<>"",state_{t}="stowed")' for t in range(1, len(MODELS) + 1))),
        "No model is stowed, so none meets the site's full wind. | "
        "Nessun modello è a riposo, per cui nessuno riceve il vento di progetto.",
        "Mark the stow tilt as stowed. | Indicare come riposo l'inclinazione di sicurezza.",
        "NTC 2018 §3.3",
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
