"""The torque tube: strength, twist, frequency and the divergence screen. It is checked with the post that holds it."""

from xlcalc.steel.material import GRADE
from xlcalc.steel.tube import MOMENT_SLOPE
from xlcalc.templates.tracker import zinc
from xlcalc.templates.vocabulary import Block, Bounds, Check, Exclusion, Input, Note, Override, Rule, Sheet, Step

_STRENGTH, _DIVERGENCE = "NTC 2018 §4.2.4.1.2", "EN 1991-1-4 E.4"
_LOAD, _RESISTANCE = Override(Bounds(0, 999)), Override(Bounds(0.01, 9999), "-#")
_ENTERED = 'AND(tube<>"",mounting="tracker")'
_LOADED = "AND(ISNUMBER(tube_q_1),ISNUMBER(tube_q_2),ISNUMBER(tube_m_t),ISNUMBER(tube_m_ts))"
_BEAM = "tube_span,tube_spans,tube_overhang"
_RIGIDITY = "g_steel*tube_it/10^6"

_DATA = Block(
    "Tube and its spans",
    [
        Input("tube", "Section of the tube", site=True, hint="SHS120x3, CHS139.7x4 or OCT140x3; empty leaves it out"),
        Note("The tube is checked with a drive or locked post: select one to see the results.", in_report=False),
        Input("tube_grade", "Steel grade of the tube", valid=GRADE, site=True),
        Input(
            "tube_loss",
            "Coating and corrosion, off each face",
            "Δt",
            "mm",
            Bounds(0, 3),
            0.02,
            hint="0.02 for Z275; 0 if galvanised after forming",
        ),
        Input("tube_span", "Longest span between posts", "l", "m", Bounds(0.5, 30), site=True, hint="Usually 4 to 9"),
        Input("tube_spans", "Number of spans in a row", "n_l", "", Bounds(1, 200, whole=True), site=True),
        Input("tube_overhang", "Overhang beyond the end post", "a", "m", Bounds(0, 10), site=True),
        Input(
            "tube_wing_share",
            "Share of the held length on the longer side of the drive",
            "k_w",
            "",
            Bounds(0.5, 1),
            0.5,
            hint="0.5 with the drive in the middle; 1 at an end",
        ),
        Step(
            "tube_wing",
            "Length of a wing",
            "L_w",
            "m",
            'IF(role="drive",tube_wing_share*held_length,tube_span/2)',
            override=Override(Bounds(0.1, 200)),
        ),
    ],
    "The tube is a continuous beam of equal spans. A wing is the length whose torque reaches a drive or a lock from "
    "one side. The drive is taken as rigid, which understates the twist and overstates the frequency.",
)


def _property(key: str, label: str, symbol: str, unit: str) -> Step:
    return Step(f"tube_{key.lower()}", label, symbol, unit, f'TUBE_SECTION(tube,"{key}",tube_loss)', decimals=0)


_SECTION = Block(
    "Resistance of the tube",
    [
        _property("A", "Area", "A", "mm²"),
        _property("W", "Elastic section modulus", "W", "mm³"),
        _property("It", "Torsion constant", "I_t", "mm⁴"),
        _property("Wt", "Torsional modulus", "W_t", "mm³"),
        Step(
            "tube_f_y",
            "Yield strength",
            "f_yk",
            "MPa",
            'STEEL_GRADE(tube_grade,"fyk")',
            decimals=0,
            override=Override(Bounds(100, 1000), "-#"),
        ),
        Step(
            "tube_local",
            "Reduction for local buckling of a side",
            "ρ",
            "",
            'IF(OR(tube_m_rd_override="",tube_t_rd_override=""),TUBE_RHO(tube,tube_f_y,tube_loss),"–")',
            "EN 1993-1-5 §4.4",
            decimals=3,
            override=Override(Bounds(0.1, 1), "-#"),
            own_model=True,
        ),
        Step(
            "tube_m_rd",
            "Bending resistance",
            "M_Rd",
            "kNm",
            "tube_local*tube_w*tube_f_y/gamma_m0/10^6",
            _STRENGTH,
            override=_RESISTANCE,
            key=True,
        ),
        Step(
            "tube_t_rd",
            "Torsional resistance",
            "T_Rd",
            "kNm",
            "TUBE_TRD(tube,tube_f_y,gamma_m0,tube_loss)",
            _STRENGTH,
            math="tube_wt*tube_f_y/(SQRT(3)*gamma_m0)/10^6",
            override=_RESISTANCE,
            key=True,
        ),
        Step(
            "tube_v_rd",
            "Shear resistance",
            "V_Rd",
            "kN",
            "tube_a*tube_f_y/(2*SQRT(3)*gamma_m0)/1000",
            _STRENGTH,
            decimals=1,
        ),
        Note("A wall too thin for these formulas needs the supplier's M_Rd and T_Rd as overrides.", in_report=False),
    ],
)

_LOADS = Block(
    "Loads on each metre of tube",
    [
        Step("tube_q_1", "Design load normal to the panels", "q_1", "kN/m", "tube_normal", decimals=3, override=_LOAD),
        Step("tube_q_2", "Design load in their plane", "q_2", "kN/m", "tube_weight", decimals=3, override=_LOAD),
        Step("tube_m_t", "Design torque", "m_t", "kNm/m", "tube_torque", decimals=3, override=_LOAD),
        Step("tube_m_ts", "Service torque", "m_{t,s}", "kNm/m", "tube_torque_service", decimals=3, override=_LOAD),
    ],
)

_CHECK = Block(
    "Bending with torsion",
    [
        Step(
            "tube_unit_moment",
            "Largest moment under a unit load",
            "k_M",
            "m²",
            f'TUBE_BEAM("M",{_BEAM})',
            decimals=3,
            override=Override(Bounds(0, 999)),
        ),
        Step(
            "tube_moment_estimate",
            "Moment of the tube under a unit load, from a simple span and a cantilever",
            "k_{M,0}",
            "m²",
            "MAX(tube_span^2/8,tube_overhang^2/2)",
            decimals=3,
            estimates="tube_unit_moment",
        ),
        Step(
            "tube_unit_shear",
            "Largest shear under a unit load",
            "k_V",
            "m",
            f'TUBE_BEAM("V",{_BEAM})',
            decimals=3,
            override=Override(Bounds(0, 99)),
        ),
        Step("tube_sides", "Flat sides of the tube", "", "", 'TUBE_SECTION(tube,"sides")', decimals=0, in_report=False),
        Step(
            "tube_m_ed",
            "Bending moment",
            "M_Ed",
            "kNm",
            "tube_unit_moment*IF(tube_sides=4,tube_q_1+tube_q_2,SQRT(tube_q_1^2+tube_q_2^2))",
        ),
        Step("tube_v_ed", "Shear", "V_Ed", "kN", "tube_unit_shear*SQRT(tube_q_1^2+tube_q_2^2)"),
        Step("tube_t_ed", "Torque at the root of the wing", "T_Ed", "kNm", "tube_m_t*tube_wing", key=True),
        Step(
            "tube_use",
            "Bending, torsion and shear together",
            "η_t",
            "",
            "SQRT((tube_m_ed/tube_m_rd)^2+(tube_t_ed/tube_t_rd+tube_v_ed/tube_v_rd)^2)",
            _STRENGTH,
            decimals=3,
        ),
        Check("tube", "Torque tube: bending with torsion", "tube_use", "1", "", _STRENGTH, ratio="tube_use"),
        Step(
            "tube_tip_twist",
            "Twist at the tip of the wing, in service",
            "θ",
            "°",
            "TUBE_TWIST(tube,tube_wing,tube_m_ts,tube_loss)",
            math="180/PI()*10^9*tube_m_ts*tube_wing^2/(2*g_steel*tube_it)",
            key=True,
        ),
        Input(
            "tube_twist_limit",
            "Largest twist allowed",
            "θ_lim",
            "°",
            Bounds(0.1, 90),
            optional=True,
            site=True,
            hint="From the supplier; empty leaves the check out",
        ),
    ],
    "The check is von Mises's, with the largest moment, shear and torque taken in one section. The two moments add on "
    "a square tube, and combine as vectors on a round or octagonal one.",
    when=_LOADED,
)

_TWIST = Block(
    "Twist",
    [Check("tube_twist", "Torque tube: twist", "tube_tip_twist", "tube_twist_limit", "°", "NTC 2018 §4.2.4.2")],
    when=f'AND({_LOADED},tube_twist_limit<>"")',
)

_DYNAMICS = Block(
    "Frequency and divergence",
    [
        Input(
            "panel_mass",
            "Mass of the modules and rails",
            "μ_p",
            "kg/m²",
            Bounds(1, 200),
            site=True,
            hint="Usually 11 to 16",
        ),
        Step(
            "tube_n_1",
            "First torsional frequency",
            "n_t",
            "Hz",
            "TUBE_FREQUENCY(tube,tube_wing,panel_width,panel_mass,tube_loss)",
            math=f"SQRT(12*{_RIGIDITY}/(panel_mass*panel_width^3))/(4*tube_wing)",
            key=True,
        ),
        Step(
            "tube_v_div",
            "Divergence velocity of the flat row",
            "v_div",
            "m/s",
            "TUBE_DIVERGENCE(tube,tube_wing,panel_width,air_density,tube_loss)",
            _DIVERGENCE,
            math=f"PI()*SQRT(2*{_RIGIDITY}/({MOMENT_SLOPE}*air_density))/(2*tube_wing*panel_width)",
            decimals=1,
            key=True,
        ),
        Step(
            "tube_v_flat",
            "Reference velocity that the row meets at tilts under 20°",
            "v_f",
            "m/s",
            "IF(stow_low<20,MAX(v_r,working_velocity),working_velocity)",
            decimals=1,
            override=Override(Bounds(1, 80)),
            own_model=True,
        ),
        Step(
            "tube_v_m",
            "Corresponding mean velocity at the axis",
            "v_m",
            "m/s",
            "WIND_VM(axis_height,exposure_category,tube_v_flat,c_t)",
            "EN 1991-1-4 §4.3.1",
            math="k_r*c_t*LN(MAX(axis_height,z_min)/z_0)*tube_v_flat",
            decimals=1,
        ),
        Step(
            "tube_screen",
            "Divergence",
            "",
            "",
            'IF(tube_v_div>2*tube_v_m,_("not shown by this screen"),_("at risk"))',
            _DIVERGENCE,
            key=True,
        ),
    ],
    "The code asks for a divergence velocity above twice the mean one. This is a screen, and no proof of stability: "
    "galloping and flutter need an aeroelastic test.",
)

SHEET = Sheet(
    "Tube",
    "Torque tube",
    [_DATA, _SECTION, _LOADS, _CHECK, _TWIST, _DYNAMICS],
    when='AND(tube<>"",mounting="tracker",role<>"plain")',
    rules=(
        Rule(
            "tube-unloaded",
            f"NOT({_LOADED})",
            "A tube is entered, but the supplier's table gives no loads along it, so it is not checked.",
            "Enter its four loads as overrides, or clear its section.",
            _STRENGTH,
        ),
        Rule(
            "tube-span-short",
            # The most that a support of equal spans takes is that of two spans, or of an overhang with its lever.
            "post_spacing>1.01*MAX(1.25*tube_span,tube_span/2+tube_overhang+tube_overhang^2/tube_span)",
            "The post carries more of the row than the tube's spans can bring to it.",
            "Enter the tube's longest span, or correct the length that the post carries.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "tube-corrosion",
            f'IF({zinc.IN_USE},2*tube_loss<ZINC_LOSS(ZINC_COATING("Z275"),design_life,air_category),FALSE)',
            "In this air a tube of Z275 strip would lose more steel during the design life than is deducted.",
            "Raise the tube's loss, or show that its coating lasts.",
            "NTC 2018 §4.2.9.6",
        ),
        Rule(
            "tube-divergence",
            "tube_v_div<=2*tube_v_m",
            "The tube is at risk of torsional divergence: its critical velocity is under twice the mean wind.",
            "Ask the supplier for the aeroelastic test of this row, with its dampers and its stow tilt.",
            _DIVERGENCE,
        ),
        Rule(
            "tube-twist",
            f"IF({_LOADED},tube_tip_twist>stow_tolerance,FALSE)",
            "The tube twists by more than the tolerance on the stow tilt, so its tip meets the wind at another tilt.",
            "Raise the tolerance, or stiffen the tube.",
            "NTC 2018 §3.3.8",
        ),
    ),
    exclusions=(
        Exclusion("Torque tube", "No tube is entered: it is left to the supplier.", 'AND(tube="",mounting="tracker")'),
        Exclusion("Splices and fatigue of the torque tube", "They are left to the supplier.", _ENTERED),
        Exclusion(
            "Limit on the tube's twist",
            "The code sets none, and none is entered.",
            f'AND({_ENTERED},tube_twist_limit="")',
        ),
        Exclusion(
            "Aeroelastic stability",
            "Galloping and flutter need the supplier's wind-tunnel test.",
            'mounting="tracker"',
        ),
    ),
)
