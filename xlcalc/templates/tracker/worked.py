"""The governing tilts of a sweep, worked again in cells and compared with the function's results."""

from xlcalc.templates.tracker.structure import TRACKING
from xlcalc.workbook.declare import Block, Case, Cases, Step


def _at(column: str) -> str:
    return f"INDEX({{s}}_{column},{{c}}_row)"


def _in_sense(column: str) -> str:
    return f"IF({_factor('up')}>0,{_at(f'{column}_up')},{_at(f'{column}_down')})"


def _factor(load: str) -> str:
    return f"INDEX(factor_{load},{{c}}_number)"


def _step(part: str, label: str, symbol: str, unit: str, formula: str, decimals: int = 2, shown: bool = True) -> Step:
    return Step(f"{{c}}_{part}", label, symbol, unit, formula, decimals=decimals, shows_only=True, in_report=shown)


_SIN, _COS = (f"{name}(RADIANS({{c}}_tilt))" for name in ("SIN", "COS"))
_COUPLE = f"IF({TRACKING},{{c}}_couple,{{c}}_couple+weight_offset*ABS({{c}}_f)*{_COS}/post_spacing)"
_STEPS = (
    _step("row", "Row of the tables", "", "", "{row}", 0, shown=False),
    _step("number", "Number of the combination", "", "", "{number}", 0, shown=False),
    _step("tilt", "Tilt", "α", "°", _at("tilt"), 1),
    _step("combination", "Combination", "", "", "INDEX(combination_name,{c}_number)"),
    _step("on_weight", "Factor on the weight", "f_G", "", _factor("dead")),
    _step("on_snow", "Factor on the snow", "f_s", "", _factor("snow")),
    _step("on_wind", "Factor on the wind", "f_w", "", f"{_factor('down')}+{_factor('up')}"),
    _step("p", "Peak pressure", "p", "kPa", _at("p"), 3),
    _step("c", "Force coefficient", "c_F", "", _in_sense("c"), 3),
    _step("f", "Wind's force on one post", "F", "kN", "{c}_p*panel_width*{c}_c*post_spacing"),
    _step("friction", "Wind's friction on one post", "F_fr", "kN", "2*cross_friction*{c}_p*panel_width*post_spacing"),
    _step("couple", "Wind's couple on a metre of row", "m", "kNm/m", _in_sense("couple"), 3),
    _step("t", "Wind's couple at the head", "M_{0,k}", "kNm", f"torque_length*{_COUPLE}"),
    _step("q_s", "Snow load", "q_s", "kPa", _at("q_s"), 3),
    _step("snow", "Snow on one post", "Q_s", "kN", f"{{c}}_q_s*panel_width*post_spacing*{_COS}"),
    _step("w", "Design weight and snow", "W_d", "kN", "{c}_on_weight*dead_force+{c}_on_snow*{c}_snow"),
    _step(
        "m_w",
        "Couple from the weight and from the bearing's friction",
        "M_W",
        "kNm",
        f"{{c}}_w*IF({TRACKING},weight_lever*{_SIN},weight_lever)+{{c}}_on_weight*friction_torque",
    ),
    _step("n", "Axial force", "N_Ed", "kN", f"{{c}}_w+{{c}}_on_wind*{{c}}_f*{_COS}"),
    _step("v", "Shear", "V_Ed", "kN", f"{{c}}_on_wind*(ABS({{c}}_f)*{_SIN}+{{c}}_friction*{_COS})"),
    _step("m", "Moment at the ground", "M_Ed", "kNm", "{c}_v*axis_height+{c}_on_wind*{c}_t+{c}_m_w"),
    _step(
        "agrees",
        "Equal to the table by tilt, and covered by the load table",
        "",
        "",
        'IF(AND(ABS({c}_{part}-{found})<10^-6,{covered}),_("yes"),_("NO"))',
    ),
)


def in_full(sweep: str, title: str, when: str) -> Block:
    """The tilts of most moment, compression and uplift in the sweep of that name."""

    def case(name: str, label: str, part: str, found: str, row: str, number: str, covered: str) -> Case:
        own = f"{sweep}_{name}"
        keys = {"part": part, "found": found, "row": row, "number": number, "covered": f"{own}_{part}{covered}"}
        return Case(label, {"c": own, "s": sweep, **keys})

    moment, least, most = f"MAX({sweep}_m)", f"MIN({sweep}_n2)", f"MAX({sweep}_n1,{sweep}_n3)"
    down, up = (
        f"INDEX({sweep}_v_{sense},{sweep}_moment_row)*axis_height+INDEX({sweep}_t_{sense},{sweep}_moment_row)"
        for sense in ("down", "up")
    )
    pressed = f"MATCH({most},IF({sweep}_compression_number=1,{sweep}_n1,{sweep}_n3),0)"
    leading = f"IF(MAX({sweep}_n3)>MAX({sweep}_n1),3,1)"
    cases = (
        case(
            "moment",
            "Largest moment",
            "m",
            moment,
            f"MATCH({moment},{sweep}_m,0)",
            f"IF({down}>={up},1,4)",
            "<m_ground+10^-6",
        ),
        case("compression", "Largest compression", "n", most, pressed, leading, "<MAX(design_n)+10^-6"),
        case("uplift", "Least axial force", "n", least, f"MATCH({least},{sweep}_n2,0)", "2", ">MIN(design_n)-10^-6"),
    )
    return Block(title, Cases(cases, *_STEPS), when=when)
