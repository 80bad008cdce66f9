"""The post's critical forces, and the second-order actions that follow from them."""

from dataclasses import replace

from xlcalc.templates.shared.load_table import design_table
from xlcalc.templates.shared.section import about, across
from xlcalc.workbook.declare import Block, Bounds, Check, Column, Input, Note, Override, Rule, Sheet, Step, flag
from xlcalc.workbook.declare.text import join

FLEXURAL, _SECOND = "NTC 2018 §4.2.4.1.3.1", "NTC 2018 §4.2.3.4"
LENGTH, LENGTH_FACTOR = Override(Bounds(0.1, 200)), Bounds(0.5, 4)
AXES = {"y": "About y:", "z": "About z:"}

_LEANS = "lean>0.5"
_CRITICAL = {"": "n_cr_across", "_along": "n_cr_along"}


def _length(axis: str) -> list[Input | Step]:
    named = AXES[axis]
    return [
        Step(
            f"fixity_{axis}",
            join(named, "depth of the equivalent clamp"),
            f"z_{{f,{axis}}}",
            "m",
            about(axis, "fixity_across", "fixity_along"),
        ),
        Input(
            f"beta_{axis}",
            join(named, "length factor"),
            f"β_{axis}",
            "",
            LENGTH_FACTOR,
            2,
            hint="2 for a head that is free to sway",
            lenient="#<2",
        ),
        Step(
            f"buckling_length_{axis}",
            join(named, "buckling length"),
            f"L_{{cr,{axis}}}",
            "m",
            f"beta_{axis}*(axis_height+fixity_{axis})",
            FLEXURAL,
            override=LENGTH,
            key=True,
        ),
        Step(
            f"n_cr_{axis}",
            join(named, "critical force"),
            f"N_{{cr,{axis}}}",
            "kN",
            f'STEEL_NCR(section,buckling_length_{axis},"{axis}",section_loss)',
            FLEXURAL,
            math=f"PI()^2*stiffness_{axis}/buckling_length_{axis}^2",
            decimals=1,
        ),
    ]


_CRITICAL_FORCES = Block(
    "Buckling lengths and critical forces",
    *_length("y"),
    *_length("z"),
    Step(
        "post_slenderness",
        "Largest slenderness",
        "λ",
        "",
        "1000*MAX(buckling_length_y/SQRT(inertia_y/steel_area),buckling_length_z/SQRT(inertia_z/steel_area))",
        FLEXURAL,
        decimals=0,
    ),
    intro="The post is a cantilever, clamped at the depth that gives it the same critical load as the ground's springs "
    "do.",
)

_NEED = Block(
    "Sensitivity to sway",
    Step("n_largest", "Largest compression in the post", "N_max", "kN", "MAX(design_n,0)"),
    Step("n_cr_across", "Critical force across the row", "N_cr", "kN", across("n_cr_y", "n_cr_z"), decimals=1),
    Step("n_cr_along", "Critical force along the row", "N_{cr,x}", "kN", across("n_cr_z", "n_cr_y"), decimals=1),
    flag(
        "loaded_along",
        "The post is loaded along the row, or leans",
        f"OR(MAX(design_v_along,design_m_along)>0,{_LEANS})",
    ),
    flag("sways", "Second order counts across the row", f"OR(10*n_largest>n_cr_across,{_LEANS})"),
    flag("sways_along", "Second order counts along the row", f"AND(loaded_along,OR(10*n_largest>n_cr_along,{_LEANS}))"),
    Step(
        "critical_ratio",
        "Critical force over the largest compression, across the row",
        "α_cr",
        "",
        'IF(n_largest>0,n_cr_across/n_largest,"–")',
        _SECOND,
        decimals=1,
        key=True,
        shows_only=True,
    ),
    Step(
        "critical_ratio_along",
        "Critical force over the largest compression, along the row",
        "α_{cr,x}",
        "",
        'IF(AND(n_largest>0,loaded_along),n_cr_along/n_largest,"–")',
        _SECOND,
        decimals=1,
        shows_only=True,
    ),
    Input(
        "lean",
        "Lean of the post out of plumb",
        "φ",
        "%",
        Bounds(0, 10),
        0.5,
        clause="NTC 2018 §4.2.3.5",
        hint="0.5 % is 1/200; enter the driving tolerance if it is larger",
        lenient="#<0.5",
    ),
    Input(
        "least_critical_ratio",
        "Least ratio that is accepted (xlcalc's own limit)",
        "α_{cr,min}",
        "",
        Bounds(1.2, 10),
        3,
        hint="below 3 a small error in N or in the ground changes the moment greatly",
        lenient="#<3",
    ),
    Step(
        "n_sway_limit",
        "Largest compression that is accepted",
        "N_lim",
        "kN",
        "IF(loaded_along,MIN(n_cr_across,n_cr_along),n_cr_across)/least_critical_ratio",
        math="IF(ISNUMBER(critical_ratio_along),MIN(n_cr_across,n_cr_along),n_cr_across)/least_critical_ratio",
        decimals=1,
        own_model=True,
    ),
    Check("sway", "Margin against sway buckling", "n_largest", "n_sway_limit", "kN", _SECOND),
    intro="First-order actions suffice in a direction where the critical force is at least ten times the compression, "
    "unless the post leans by more than 1/200. Along the row this concerns only a post that is loaded that way, or "
    "leans so: for any other, the buckling check covers it.",
)


def _amplified(way: str, force: str, factor: str, symbols: tuple[str, str]) -> list[Column]:
    v, m, critical = f"design_v{way}", f"design_m{way}", _CRITICAL[way]
    # Beyond 0.9 N_cr the sway check has failed, and the factor would grow without bound.
    n, length = f"IF(design_n>0.9*{critical},0.9*{critical},design_n)", f"axis_height+fixity{way or '_across'}"
    leaning = f"{v}+IF({m}<0,-1,1)*IF(design_n>0,design_n,0)*IF(sways{way},lean/100,0)"
    found = f"STEEL_SWAY({n}*IF(sways{way},1,0),sway_h{way},{m}-{v}*axis_height,{length},{critical})"
    return [
        Column(f"sway_h{way}", force, symbols[0], "kN", array=leaning, dash_zero=True),
        Column(f"sway_factor{way}", factor, symbols[1], array=found, decimals=3),
    ]


_AMPLIFIED = Block(
    "Second-order factors",
    design_table(
        "sway",
        Column("sway_n", "Axial force", "N_Ed", "kN", array="design_n", dash_zero=True),
        *_amplified("", "Force across", "Factor across", ("H", "k_II")),
        *_amplified("_along", "Force along", "Factor along", ("H_x", "k_{II,x}")),
    ),
    Note(
        "H is the shear with the lean's φ N added. The factor is [H L tan(u)/u + M_0/cos(u)]/(H L + M_0), with "
        "u = (π/2) √(N/N_cr), L the length from the clamp and M_0 the couple at the head."
    ),
    Step(
        "sway_largest",
        "Largest factor across the row",
        "k_II",
        "",
        "MAX(sway_factor)",
        _SECOND,
        decimals=3,
        shows_only=True,
    ),
    Step(
        "sway_estimate",
        "Estimate of that factor",
        "k_{II,0}",
        "",
        "IF(sways,1/(1-MIN(n_largest/n_cr_across,0.9)),1)",
        decimals=3,
        estimates="sway_largest",
    ),
    intro="The shear and the moment at the ground are multiplied by the exact factor of a cantilever, for the checks "
    "of the ground and of the section. The buckling checks take first-order actions, since their lengths allow for "
    "sway, and add to the shear (φ − 1/200) N, since their curves allow for no more lean than that.",
    when="OR(sways,sways_along)",
)


def _second(way: str, labels: tuple[str, str], symbols: tuple[str, str]) -> list[Column]:
    v, m, factor = f"design_v{way}", f"design_m{way}", f"sway_factor{way}"
    formulas = (
        f"IF(sways{way},{factor}*sway_h{way},{v})",
        f"IF(sways{way},{factor}*({m}+(sway_h{way}-{v})*axis_height),{m})",
    )
    return [
        Column(f"second_{part}{way}", label, symbol, unit, array=formula, dash_zero=True)
        for part, label, symbol, unit, formula in zip("vm", labels, symbols, ("kN", "kNm"), formulas, strict=True)
    ]


def _first(way: str, labels: tuple[str, str], symbols: tuple[str, str]) -> list[Column]:
    v, m = f"design_v{way}", f"design_m{way}"
    push = f"IF({m}<0,-1,1)*IF(design_n>0,design_n,0)*MAX(lean-0.5,0)/100"
    return [
        Column(f"first_v{way}", labels[0], symbols[0], "kN", array=f"{v}+{push}", dash_zero=True),
        Column(f"first_m{way}", labels[1], symbols[1], "kNm", array=f"{m}+{push}*axis_height", dash_zero=True),
    ]


_ACROSS, _ALONG = ("Shear across", "Moment across"), ("Shear along", "Moment along")
_ACTIONS = Block(
    "Actions for the checks",
    replace(
        design_table(
            "second",
            *_second("", _ACROSS, ("V_Ed", "M_Ed")),
            *_second("_along", _ALONG, ("V_{x,Ed}", "M_{x,Ed}")),
            *_first("", _ACROSS, ("V_I", "M_I")),
            *_first("_along", _ALONG, ("V_{x,I}", "M_{x,I}")),
        ),
        in_report=False,
    ),
    Note(
        "The ground and the section take the actions marked Ed, and the buckling checks those marked I.",
        in_report=False,
    ),
    Step(
        "service_sway",
        "Second-order factor on the deflection in service",
        "k_{II,k}",
        "",
        "IF(sways,1/(1-MIN(MAX(service_n,0)/n_cr_across,0.9)),1)",
        _SECOND,
        decimals=3,
    ),
)

SHEET = Sheet(
    "Second order",
    "Critical forces and second-order effects",
    _CRITICAL_FORCES,
    _NEED,
    _AMPLIFIED,
    _ACTIONS,
    rules=(
        Rule(
            "slender-post",
            "post_slenderness>200",
            "The post's slenderness is over the 200 that the code advises for a main member.",
            "A wider section is easier to handle and to drive straight.",
            FLEXURAL,
            harmless="The checks of buckling and sway, and the second-order actions, take the post's real slenderness.",
        ),
    ),
)
