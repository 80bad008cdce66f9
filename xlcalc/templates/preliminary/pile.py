"""The preliminary template's checks of the piles against the ground."""

from xlcalc.templates.preliminary.actions import PILES
from xlcalc.templates.shared import axial, ground, lateral, pile_areas, pile_limits
from xlcalc.workbook.declare import Block, Case, Cases, Rule, Sheet, Step, bare

_AXIAL = axial.Axial(long_term="n_long_term", weight="post_weight")

_AREAS = Block(
    "Areas",
    Step("shaft_perimeter", "Perimeter of the shaft", "u", "m", "PI()*d_eq", decimals=3),
    Step(
        "base_area",
        "Area of the base: the steel alone",
        "A_b",
        "m²",
        "pile_area/10^6",
        decimals=5,
        override=pile_areas.BASE_AREA,
    ),
)


def _worse(part: str) -> str:
    return f"IF(motor_ratio>=side_ratio,motor_{part},side_{part})"


_LATERAL = Block(
    "Lateral resistance",
    lateral.HEAD,
    ground.GAMMA_R["lateral"],
    Step("lateral_shear", "Horizontal force on the worse pile", "V_Ed", "kN", _worse("v")),
    Step("lateral_moment", "Corresponding moment at the ground", "M_Ed", "kNm", _worse("m")),
    bare("lateral_mechanism", "Mechanism", lateral.mechanism("lateral_shear,lateral_moment"), "Broms 1964"),
    *lateral.checked("MAX(motor_ratio,side_ratio)"),
    lateral.METHOD,
    intro=lateral.INTRO,
)


def _margin(name: str, label: str, resistance: str, demand: str) -> Step:
    return Step(f"{{p}}_margin_{name}", label, "R_d/E_d", "", f'IF({demand}>0,{resistance}/{demand},"")', key=True)


def _shown(name: str, label: str, symbol: str, formula: str, unit: str = "kN") -> Step:
    return Step(f"{{p}}_{name}", label, symbol, unit, formula, decimals=3)


def _swayed(part: str) -> str:
    return f"IF(steel_checked,INDEX(second_{part},{{row}}),INDEX(design_{part},{{row}}))"


_TABLE = Block(
    "Pile table",
    Cases(
        [Case(label, {"p": pile, "row": str(2 * place + 1)}) for place, (pile, label) in enumerate(PILES.items())],
        _shown("tip", "Base resistance", "Q_b", "base_resistance"),
        _shown("shaft", "Shaft resistance", "Q_s", "shaft_resistance"),
        _shown("weight", "Weight of the embedded length", "W", "post_weight*embedment"),
        _shown("rk_compression", "Characteristic resistance in compression", "R_{c,k}", "rk_compression"),
        _shown("rk_tension", "Characteristic resistance in tension", "R_{t,k}", "rk_tension"),
        _shown(
            "rd_shaft", "Design resistance in tension, without the weight", "R_{s,d}", "{p}_rk_tension/gamma_tension"
        ),
        _shown("rd_tension", "Design resistance in tension, with the weight", "R_{t,d}", "r_tension"),
        _shown("rd_compression", "Design resistance in compression, net of the weight", "R_{c,d}", "r_compression"),
        _shown("v", "Shear at the ground", "V_Ed", _swayed("v")),
        _shown("m", "Moment at the ground", "M_Ed", _swayed("m"), "kNm"),
        _shown("ratio", "Horizontal load over Broms's limit load", "r", lateral.ratio("{p}_v,{p}_m"), ""),
        _margin("compression", "Margin in compression", "r_compression", "{p}_compression"),
        _margin("tension", "Margin in tension", "r_tension", "ABS({p}_tension)"),
        _margin("lateral", "Horizontal margin", "1", "({p}_ratio*xi_lateral*gamma_lateral)"),
        _AXIAL.shortest_length("{p}_length_compression", "{p}_compression", "compression"),
        _AXIAL.shortest_length("{p}_length_tension", "{p}_tension", "tension"),
    ),
    intro="A margin is the design resistance over the design action, and must be at least 1.",
)

SHEET = Sheet(
    "Piles",
    "Resistance and length of the piles",
    _AREAS,
    *_AXIAL.blocks(),
    _LATERAL,
    _TABLE,
    exclusions=pile_limits.EXCLUSIONS,
    rules=(
        pile_areas.rule("section_perimeter/1000", "pile_area/10^6", at="base_area_override"),
        *pile_limits.rules(spacing="spans"),
        lateral.FIXED_HEAD_RULE,
        Rule(
            "soil-unverified",
            "SOIL_PROFILE_COUNT(soil_layers)>1",
            "The layers have a soil profile in which no post is verified.",
            "Make a workbook for each profile, and say where the others are verified.",
            "NTC 2018 §6.2.2",
            at="soil",
            judgement=True,
        ),
        Rule(
            "equivalent-width",
            "pile_width=d_eq",
            "The lateral check takes the equivalent diameter as the pile's width, and an open section is much "
            "narrower.",
            "Enter the section's real width.",
            lateral.CLAUSE,
            at="given_width",
        ),
        Rule(
            "box-unknown",
            "box_soil+box_steel=0",
            "The section's shape is not known, so the shaft takes its whole outline. An open section may slide sooner, "
            "on the box that encloses it.",
            "Give the section by its name or its sizes.",
            axial.CLAUSE,
            at="section",
            judgement=True,
        ),
    ),
)
