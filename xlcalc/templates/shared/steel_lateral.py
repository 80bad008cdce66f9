"""Lateral-torsional buckling of the post, with each combination's own moment diagram."""

from dataclasses import replace

from xlcalc.engineering.foundations.critical_moment import FOOT, HEAD
from xlcalc.engineering.steel.buckling import CURVE
from xlcalc.templates.shared.load_table import at_worst, design_table, governing
from xlcalc.templates.shared.section import THIN, about, of_kind
from xlcalc.templates.shared.springs import SPRINGS
from xlcalc.templates.shared.steel_sway import LENGTH, LENGTH_FACTOR
from xlcalc.workbook.declare import Block, Bounds, Check, Column, Input, Item, Override, Rule, Step

CLAUSE, _FORMULA = "NTC 2018 §4.2.4.1.3.2", "Circolare C4.2.4.1.3.2"
BY_HAND = 'OR(beta_lt<>"",c_1<>"",buckling_length_lt_override<>"")'


def first_order(axis: str) -> str:
    """The column of the largest first-order moments about `axis`."""
    return about(axis, "winkler_first_moments", "winkler_first_moments_along")


BENT_ABOUT_Z = f"AND({THIN},{about('z', 'MAX(winkler_first_moments)', 'MAX(winkler_first_moments_along)')}>0)"


def _closed_form(length: str) -> str:
    return f"PI()/{length}*SQRT(stiffness_z*(g_steel*inertia_t/10^9+PI()^2*e_steel*inertia_w/(10^15*{length}^2)))"


_METHOD = Block(
    "Lateral-torsional buckling",
    Input(
        "lt_foot",
        "Model of the embedded part",
        valid=FOOT,
        default="springs",
        hint="springs: the whole pile in its ground. A clamp is for comparing with other programs",
    ),
    Input(
        "lt_head",
        "Twist of the head",
        valid=HEAD,
        default="free",
        hint="held only if the tube and its bearing are shown to stop it",
    ),
    Input(
        "beta_lt",
        "Length factor, for the hand formula",
        "β_LT",
        "",
        LENGTH_FACTOR,
        optional=True,
        hint="filling this or C_1 selects the hand formula; 2 for a free head",
        lenient="#<2",
    ),
    Input(
        "c_1",
        "Factor of the moment diagram, for the hand formula",
        "C_1",
        "",
        Bounds(0.5, 3),
        optional=True,
        clause=_FORMULA,
        hint="1 for a uniform moment",
        lenient="#>1",
    ),
    intro="The eigenvalue M_cr is the largest moment in the post when it buckles sideways and twists under a "
    "combination's own diagram, with the loads at the shear centre. On springs, the ground resists twist as it would a "
    "blade as wide as the section: that is xlcalc's own model.",
)

_OF_AN_I = Block(
    "Curve of an I section",
    Input(
        "lt_curve",
        "Buckling curve of an I section",
        valid=CURVE,
        default="general",
        clause=CLAUSE,
        hint="the code permits rolled for a rolled or equivalent welded I",
    ),
    when=of_kind("rolled", "welded"),
)

_CURVE = Block(
    "Lateral-torsional buckling curve",
    Step(
        "lt_clamp_length",
        "Length from the head to the deeper clamp",
        "L_f",
        "m",
        'IF(lt_foot="springs","–",axis_height+MAX(fixity_y,fixity_z))',
    ),
    Step("alpha_lt", "Imperfection factor", "α_LT", "", 'STEEL_ALPHA(section,"LT")', CLAUSE),
    Step(
        "plateau_lt",
        "Slenderness at which buckling starts",
        "λ_{LT,0}",
        "",
        'IF(lt_curve="rolled",0.4,0.2)',
        CLAUSE,
        shows_only=True,
    ),
    Step("shape_lt", "Factor of the curve", "β", "", "IF(plateau_lt>0.2,0.75,1)", CLAUSE, shows_only=True),
    intro="The critical moment already allows for the moment diagram, so f = 1.",
)

_HAND = Block(
    "Critical moment by the hand formula",
    Step(
        "buckling_length_lt",
        "Buckling length",
        "L_{cr,LT}",
        "m",
        'IF(beta_lt="",2,beta_lt)*(axis_height+fixity_z)',
        CLAUSE,
        override=LENGTH,
        key=True,
    ),
    Step(
        "m_cr_hand",
        "Critical moment",
        "M_cr",
        "kNm",
        'STEEL_MCR(section,buckling_length_lt,IF(c_1="",1,c_1),section_loss)',
        _FORMULA,
        math=f'IF(c_1="",1,c_1)*{_closed_form("buckling_length_lt")}',
    ),
    intro="This value replaces the eigenvalue about y, in every combination.",
    when=BY_HAND,
)


def _about(axis: str, check: str) -> list[Item]:
    """The table of every combination, and the worst one worked in full. Names about y have no suffix."""
    end, low = ("", "") if axis == "y" else ("_z", ",z")
    h, couple, m, found, use = (f"lt_{part}{end}" for part in ("h", "couple", "m", "critical", "use"))
    at_head = f"ABS({about(axis, 'first_m', 'first_m_along')})-{h}*axis_height"
    how = f'section_loss,"{axis}",lt_head'
    springs = f"PILE_MCR_LAYERS(section,axis_height,embedment,{h},{couple},soil_layers,soil,{how},{SPRINGS})"
    length = "lt_clamp_length"
    clamped = (
        f'STEEL_MCR_CLAMPED(section,{length},{h},{couple},IF(lt_foot="clamp","free","fixed"),{how})'
        f"*IF({m}>0,{m}/({h}*{length}+{couple}),1)"
    )
    chosen = f'IF(lt_foot="springs",lt_springs{end},lt_clamped{end})'
    if axis == "y":
        chosen = f"IF({BY_HAND},m_cr_hand+0*{m},{chosen})"
    strength, curve = f"modulus_{axis}*f_yk", 'IF(plateau_lt>0.2,"rolled","general")'
    slender, phi, chi = (f"{name}_lt{end}" for name in ("lambda", "phi", "chi"))

    def worked(name: str, label: str, symbol: str, unit: str, formula: str, math: str = "") -> Step:
        return Step(name, label, symbol, unit, formula, CLAUSE, math=math, decimals=2 if unit else 3, shows_only=True)

    table = design_table(
        f"lt{end}",
        Column(
            h, "Force at the head", "H", "kN", array=f"ABS({about(axis, 'first_v', 'first_v_along')})", dash_zero=True
        ),
        Column(couple, "Couple at the head", "M_0", "kNm", array=f"IF({at_head}>10^-9,{at_head},0)", dash_zero=True),
        Column(m, "Largest moment", f"M_{{{axis},Ed}}", "kNm", array=first_order(axis), dash_zero=True),
        Column(f"lt_springs{end}", "On springs", "M_cr", "kNm", array=springs),
        Column(
            f"lt_clamped{end}", "Clamped", "M_cr", "kNm", array=f'IF(lt_foot="springs",0,{clamped})', dash_zero=True
        ),
        Column(found, "Chosen", "M_cr", "kNm", array=chosen),
        Column(
            f"lt_chi{end}",
            "Reduction",
            "χ_LT",
            array=f"STEEL_CHI(SQRT({strength}/(10^6*{critical(axis)})),alpha_lt,{curve})",
            decimals=3,
        ),
        Column(
            f"lt_resistance{end}",
            "Resistance",
            f"M_{{b{low},Rd}}",
            "kNm",
            array=f"lt_chi{end}*{strength}/gamma_m1/10^6",
            law=f"χ_LT*W_{axis}*f_yk/γ_M1",
        ),
        Column(use, "Check", "E_d/R_d", array=f"{m}/lt_resistance{end}", decimals=3, dash_zero=True, utilisation=True),
    )
    return [
        replace(table, shown=m),
        governing(f"lateral_torsional{end}", use),
        worked(f"lt_moment{end}", "Largest moment", f"M_{{{axis},Ed}}", "kNm", at_worst(m, use)),
        Step(
            f"m_cr{end}",
            "Critical moment",
            f"M_{{cr{low}}}",
            "kNm",
            at_worst(found, use),
            "EN 1993-1-1 §6.3.2.2",
            override=Override(Bounds(0.01, 1e6), ""),  # it replaces every combination's, and some are lower
            own_model=True,
            shows_only=True,
        ),
        worked(slender, "Relative slenderness", f"λ_{{LT{low}}}", "", f"SQRT({strength}/(10^6*m_cr{end}))"),
        worked(
            phi, "Auxiliary value", f"Φ_{{LT{low}}}", "", f"(1+alpha_lt*({slender}-plateau_lt)+shape_lt*{slender}^2)/2"
        ),
        worked(
            chi,
            "Reduction factor",
            f"χ_{{LT{low}}}",
            "",
            f"STEEL_CHI({slender},alpha_lt,{curve})",
            f"MIN(1/({phi}+SQRT({phi}^2-shape_lt*{slender}^2)),1/{slender}^2,1)",
        ),
        Step(
            f"m_b_rd{end}",
            "Buckling resistance",
            f"M_{{b{low},Rd}}",
            "kNm",
            f"{chi}*{strength}/gamma_m1/10^6",
            CLAUSE,
            key=True,
            shows_only=True,
        ),
        Check(f"lateral_torsional{end}", check, f"lt_moment{end}", f"m_b_rd{end}", "kNm", CLAUSE),
    ]


def critical(axis: str) -> str:
    """The column of critical moments about `axis`, or the one value that overrides it."""
    end = "" if axis == "y" else "_z"
    return f'IF(m_cr{end}_override="",lt_critical{end},m_cr{end}_override+0*lt_m{end})'


_ESTIMATE = [
    Step(
        "lt_estimate_length",
        "For the estimate: buckling length of the cantilever",
        "L_0",
        "m",
        'IF(lt_head="free",2,1)*(axis_height+fixity_z)',
    ),
    Step(
        "lt_couple_share",
        "For the estimate: share of the moment that the couple gives",
        "ψ",
        "",
        f"IF(lt_moment>0,{at_worst('lt_couple', 'lt_use')}/lt_moment,1)",
    ),
    Step(
        "m_cr_estimate",
        "Closed-form estimate of the critical moment",
        "M_{cr,0}",
        "kNm",
        f"{_closed_form('lt_estimate_length')}/(0.4+0.6*lt_couple_share)",
        estimates="m_cr",
    ),
]

BLOCKS = (
    _METHOD,
    _HAND,
    _OF_AN_I,
    _CURVE,
    Block("Lateral-torsional buckling under M_y", *_about("y", "Lateral-torsional buckling"), *_ESTIMATE),
    Block(
        "Lateral-torsional buckling under M_z",
        *_about("z", "Lateral-torsional buckling under M_z"),
        intro="A thin open section can buckle this way too. The moment is taken in its worse sense.",
        when=BENT_ABOUT_Z,
    ),
)


def _higher(end: str) -> str:
    return f"SUMPRODUCT((lt_m{end}>0)*(lt_critical{end}>1.02*lt_springs{end}))"


RULES = (
    Rule(
        "short-buckling-length",
        f"MIN(buckling_length_y,buckling_length_z,IF({BY_HAND},buckling_length_lt,axis_height))<axis_height",
        "A buckling length is shorter than the post stands above the ground.",
        "Use the cantilever's length, not that of a mesh element.",
        "NTC 2018 §4.2.4.1.3.1",
        judgement=True,
    ),
    Rule(
        "critical-moment-high",
        f'IF(OR({BY_HAND},lt_foot<>"springs"),{_higher("")}+IF({BENT_ABOUT_Z},{_higher("_z")},0)>0,FALSE)',
        "In some combination the chosen method gives a higher critical moment than the pile on its springs has.",
        "Use the springs, with the hand formula's cells empty.",
        CLAUSE,
        at="lt_foot",
        judgement=True,
    ),
    Rule(
        "head-held",
        'lt_head="held"',
        "The head of the post is taken as unable to twist, which raises its buckling resistance.",
        "Show that the tube and its bearing hold it, play included.",
        CLAUSE,
        about="lt_head",
    ),
    Rule(
        "hand-formula-governs",
        f'AND({BY_HAND},OR(lt_foot<>"springs",lt_head="held"))',
        "The hand formula is selected, so the clamp or the held head does not change the critical moment about y.",
        "Empty the hand formula's cells to use them.",
        CLAUSE,
        harmless="A restraint is left out, and a critical moment above that on the springs is a point of its own.",
    ),
)
