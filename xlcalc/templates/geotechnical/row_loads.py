"""The loads along the row at every tilt, and the pile's load table."""

from dataclasses import replace

from xlcalc.templates.shared import factors, load_table, wind, working_range
from xlcalc.workbook.declare import Block, Column, Table, record

ROWS = 20
_AT_REST = ("stow_angle", "MIN(stow_tilt+stow_tolerance,90)")


def _along_row(name: str, tilt: Column, pressure: str, down: str, up: str, snow: str) -> list[Column]:
    """The columns of `<name>_loads`, which the statics read."""
    lever = f"WIND_ECCENTRICITY({tilt.name},panel_width,0,blend_tilt)"
    loads = (
        ("f_down", "↓", "F_{+}", "kN/m", f"{pressure}*panel_width*{down}"),
        ("f_up", "↑", "F_{−}", "kN/m", f"{pressure}*panel_width*{up}"),
        ("friction", "Friction", "F_fr", "kN/m", f"2*cross_friction*{pressure}*panel_width"),
        ("couple_down", "↓", "m_{+}", "kNm/m", f"{name}_f_down*{lever}"),
        ("couple_up", "↑", "m_{−}", "kNm/m", f"-{name}_f_up*{lever}"),
        (
            "torque",
            "Tube",
            "m_t",
            "kNm/m",
            f"IF({name}_couple_up>{name}_couple_down,{name}_couple_up,{name}_couple_down)",
        ),
        ("snow", "Snow", "s", "kN/m", f"{snow}*panel_width*COS(RADIANS({tilt.name}))"),
    )
    return [
        tilt,
        *(Column(f"{name}_{key}", *texts, array=formula, decimals=3, dash_zero=True) for key, *texts, formula in loads),
    ]


_ROW, _TILT = working_range.tilt_columns("MAX(stow_tilt,working_tilt)")
_REST = _along_row(
    "rest",
    Column("rest_tilt", "Tilt", "α", "°", per_row=_AT_REST, decimals=1),
    "wind_pressure",
    "cf_stowed_down",
    "cf_stowed_up",
    "snow_stowed",
)
_WORK = _along_row(
    "sweep",
    _TILT,
    "working_pressure",
    'IF(range_tilt=working_tilt,cf_working_down,WIND_CF(range_tilt,"down",blockage))',
    'IF(range_tilt=working_tilt,cf_working_up,WIND_CF(range_tilt,"up",blockage))',
    "SNOW_QS(q_sn,SNOW_MU(range_tilt),snow_c_e,snow_ct)",
)
_DATA = record(
    "post_data",
    spacing="post_spacing",
    torque_length="post_spacing",
    weight="g2_force",
    frame="g1_force",
    **{name: name for name in ("axis_height", "altitude", "gamma_q")},
    **{f"gamma_{name}": f"gamma_{name}" for name in ("g1", "g1_min", "g2", "g2_min")},
)


def _producer(result: str, rows: int) -> str:
    return f'LOAD_TABLE("{result}",post_data,rest_loads,sweep_loads,{rows},xlcalc_language)'


BLOCKS = (
    Block(
        "Loads on a metre of row, at rest",
        replace(wind.CROSS_FRICTION, lenient="#<0.04"),
        wind.BLEND,
        Table(
            Column("rest_row", "", "n", each="#", decimals=0),
            *_REST,
            rows=len(_AT_REST),
            groups={"rest_loads": ("rest_tilt", "rest_snow")},
        ),
    ),
    Block(
        "Loads on a metre of row, at work",
        replace(working_range.table(_ROW, *_WORK), groups={"sweep_loads": ("range_tilt", "sweep_snow")}),
        intro=working_range.INTRO,
    ),
    Block(
        "Ultimate cases",
        *load_table.design_cases(_producer, ROWS),
        *factors.pile_actions(
            "MAX(uls1_stowed,uls3_stowed,uls1_working,uls3_working,design_n)",
            "MIN(uls2_stowed,uls2_working,design_n,0)",
        ),
        intro="These are the first-order actions at the ground. Each post holds the torque of its own bay.",
    ),
    Block("What the statics read", _DATA, in_report=False),
)
