"""The pile's lateral check in each soil profile, and the terms of the weakest."""

from dataclasses import replace

from xlcalc.templates.geotechnical.row_loads import ROWS
from xlcalc.templates.shared import ground, lateral, load_table, section, steel
from xlcalc.templates.shared.load_table import at_worst
from xlcalc.workbook.declare import Block, Bounds, Check, Column, Override, Sheet, Step, Table, bare

_PILE = "pile_width,embedment,yield_moment,soil_layers,water_depth,{profile},head"
_WEAKEST, _CASES = _PILE.format(profile="lateral_profile"), "design_v,design_m"

_HINGE = Block(
    "Plastic hinge",
    replace(steel.GRADE, default="S235", site=False),
    steel.YIELD_STRENGTH,
    replace(section.GROUND_CLASS, lenient='#="none"'),
    Step(
        "thickness_loss",
        "Thickness lost from each face",
        "Δt",
        "mm",
        "STEEL_CORROSION(corrosion,design_life)",
        section.GROUND_CLASS.clause,
        override=Override(Bounds(0, 10)),
    ),
    replace(section.YIELD_MOMENT, formula="STEEL_MNRD(section,f_yk,MAX(n_compression,-n_tension),1,thickness_loss)"),
)

_TERMS = lateral.Equilibrium("lateral_shear", "lateral_moment", _WEAKEST)
_IN_WEAKEST = Block(
    "Broms's method in the weakest soil profile",
    bare("lateral_profile", "Soil profile", at_worst("lateral_profiles", "profile_ratios")),
    load_table.design_table(
        "lateral",
        Column("lateral_v", "Shear", "V_Ed", "kN", array="ABS(design_v)"),
        Column("lateral_m", "Moment", "M_Ed", "kNm", array="ABS(design_m)"),
        Column("lateral_ratios", "Ratio", "r", array=lateral.ratio(_CASES, _WEAKEST), decimals=3),
    ),
    load_table.governing("lateral", "lateral_ratios"),
    Step("lateral_shear", "Shear at the ground", "V_Ed", "kN", at_worst("lateral_v", "lateral_ratios")),
    Step("lateral_moment", "Moment at the ground", "M_Ed", "kNm", at_worst("lateral_m", "lateral_ratios")),
    bare("lateral_mechanism", "Mechanism", lateral.mechanism("lateral_shear,lateral_moment", _WEAKEST)),
    *_TERMS.items(),
    _TERMS.ratio("lateral_ratio", "MAX(lateral_ratios)"),
    lateral.METHOD,
)

_VERIFICATION = Block(
    "Verification",
    Step(
        "lateral_mean_ratio",
        "Load over the mean limit load of the profiles",
        "r_m",
        "",
        "1/AVERAGE(profile_margins)",
        decimals=4,
    ),
    ground.GAMMA_R["lateral"],
    Step(
        "lateral_use",
        "Utilisation across the row",
        "u",
        "",
        "gamma_lateral*MAX(xi_3*lateral_mean_ratio,xi_4*lateral_ratio)",
        lateral.CLAUSE,
        decimals=3,
    ),
    Check("lateral", "Pile under lateral load (Broms)", "lateral_use", "1", "", lateral.CLAUSE),
)


def _each(name: str, label: str, symbol: str, formula: str) -> Column:
    return Column(name, label, symbol, each=f'IF(@lateral_profiles="","",{formula})', decimals=3, span=3)


def sheet(profiles: int) -> Sheet:
    worst = f"SUMPRODUCT(MAX({lateral.ratio(_CASES, _PILE.format(profile='@lateral_profiles'))}))"
    columns = [
        Column("lateral_profiles", "Soil profile", each="INDEX(profile_names,#)", decimals=None),
        _each("profile_ratios", "Load over the limit load", "r", worst),
        _each("profile_margins", "Limit load over the load", "1/r", "1/@profile_ratios"),
    ]
    in_each = Block(
        "Lateral resistance in each soil profile",
        bare("head", lateral.HEAD.label, '"free"', in_report=False),
        Table(*columns, rows=profiles, room="all verticals"),
        intro="The head is free, and the web lies across the row. Each profile takes the worst of the ultimate cases.",
    )
    strip = replace(section.STRIP_GRADE, condition=f'AND(STEEL_KIND(section)="rolled",{section.OF_STRIP_GRADE})')
    whole = Sheet(
        "Lateral", "Lateral resistance", _HINGE, in_each, _IN_WEAKEST, _VERIFICATION, rules=(*steel.GRADE_RULES, strip)
    )
    return load_table.with_room([whole], ROWS, 0)[0]
