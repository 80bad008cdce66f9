"""The supplier's loads beside the code's: what they lack, and where they are lower."""

from xlcalc.templates.tracker.structure import TRACKING
from xlcalc.templates.tracker.supplied_loads import SUPPLIED, TABULATED, load
from xlcalc.workbook.declare import Block, Bounds, Column, Override, Rule, Step, Table, bare

_CLAUSE = "NTC 2018 §3.3.8"

_COMPARED = {
    "Compression, kN": ("hand_compression", "MAX(design_n)"),
    "Tension, kN": ("-hand_tension", "-MIN(0,design_n)"),
    "Shear at the ground, kN": ("hand_shear", "v_ground"),
    "Moment at the ground, kNm": ("hand_moment", "m_ground"),
    # These two read the supplier's own figures, since the site's earthquake would hide a gap in them.
    "Wind's torque at the head, kNm": (
        f"gamma_q*torque_length*MAX(hand_rest*e_stowed,IF({TRACKING},hand_canopy*panel_width/4,0))",
        f"IF({TABULATED},MAX(SUMPRODUCT(MAX(given_m-given_v*given_drop)),0),"
        "gamma_q*MAX(rest_t_down,rest_t_up,sweep_t_down,sweep_t_up))",
    ),
    "Wind's moment along the row, kNm": (
        f"IF({TABULATED},gamma_q*compared_friction*p_stowed*2*panel_width*grip_length*axis_height,0)",
        f"IF({TABULATED},SUMPRODUCT(MAX(given_m_along+given_v_along*(axis_height-given_drop))),0)",
    ),
}


def _share(name: str, label: str, value: float) -> Step:
    return bare(name, label, f"{value:g}", override=Override(Bounds(0, 1)), own_model=True)


BLOCK = Block(
    "The supplier's loads beside the code's",
    Step("compared_friction", "Friction coefficient of the panels", "c_fr", "", "0.04", "Circolare C3.3.8.8"),
    Table(
        Column("compared_action", "Design action", texts=list(_COMPARED), span=3),
        Column("compared_code", "The code's", per_row=[code for code, _given in _COMPARED.values()]),
        Column("compared_supplier", "The supplier's", per_row=[given for _code, given in _COMPARED.values()]),
        Column("compared_ratio", "Ratio", each='IF(@compared_code>0,@compared_supplier/@compared_code,"–")'),
        rows=len(_COMPARED),
    ),
    _share("compared_least", "Ratio below which the supplier's loads are flagged", 0.95),
    _share("compared_token", "Ratio below which an action counts as left out", 0.1),
    when=SUPPLIED,
)


def _lacking(code: str, row: int, part: str, column: str, empty: str, token: str, advice: str) -> tuple[Rule, Rule]:
    """An empty column is a missing datum. A figure of next to nothing is a datum, and takes a reason."""
    expected = f"INDEX(compared_code,{row})"
    absent = f"IF({TABULATED},{load(f'has {part}')}=0,FALSE)"
    slight = f"IF(INDEX(compared_supplier,{row})<compared_token*{expected},NOT({absent}),FALSE)"

    def where_expected(condition: str) -> str:
        return f"IF({SUPPLIED},IF({expected}>0,{condition},FALSE),FALSE)"

    return (
        Rule(code, where_expected(absent), empty, advice, _CLAUSE, at=column),
        Rule(code, where_expected(slight), token, advice, _CLAUSE, at=column, judgement=True),
    )


RULES = (
    *_lacking(
        "supplier-no-uplift",
        2,
        "uplift",
        "supplier_uplift",
        "The code's wind lifts this post, but the supplier's table gives it no uplift.",
        "The code's wind lifts this post, but the supplier's loads give it next to no uplift.",
        "Ask for the case with the wind upward and the least weight, or check the sign of the axial forces.",
    ),
    *_lacking(
        "supplier-no-shear",
        3,
        "v",
        "supplier_v",
        "The supplier's table gives this post no shear across the row.",
        "The supplier's loads give this post next to no shear across the row.",
        "Ask for the case with the panels at their largest tilt.",
    ),
    *_lacking(
        "supplier-no-torque",
        5,
        "m",
        "supplier_m",
        "This post holds the row's torque, but the supplier's table gives it no moment at the head.",
        "This post holds the row's torque, but the supplier's loads give it next to no moment at the head.",
        "Ask for the moment about the axis of the row, or check the level of the loads.",
    ),
    *_lacking(
        "supplier-no-along",
        6,
        "along",
        "supplier_v_along",
        "This post holds the row lengthwise, but the supplier's table gives it no load along the row.",
        "This post holds the row lengthwise, but the supplier's table gives it next to no load along the row.",
        "Ask for the wind's friction and drag along the row, and for the thrust of any slope.",
    ),
    Rule(
        "supplier-low",
        f"IF({SUPPLIED},MIN(compared_ratio)<compared_least,FALSE)",
        "The supplier's loads are lower than the code's.",
        "Have the supplier confirm that they hold for this site's wind and snow, for this spacing of the posts, and "
        "for this position in the plant.",
        _CLAUSE,
        judgement=True,
    ),
)
