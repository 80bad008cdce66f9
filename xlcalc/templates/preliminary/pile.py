"""The preliminary template's checks of the piles against the ground."""

from xlcalc.templates.preliminary.actions import PILES
from xlcalc.templates.sheets import axial, ground, lateral
from xlcalc.templates.vocabulary import Block, Case, Cases, Rule, Sheet, Step

_AREAS = Block(
    "Areas | Aree",
    [
        Step("shaft_perimeter", "Perimeter of the shaft | Perimetro del fusto", "u", "m", "PI()*d_eq", decimals=3),
        Step(
            "base_area",
            "Area of the base: the steel alone | Area di base: il solo acciaio",
            "A_b",
            "m²",
            "steel_area/10^6",
            decimals=5,
            override=axial.BASE_AREA,
        ),
    ],
)


def _worse(part: str) -> str:
    return f"IF(motor_ratio>=side_ratio,motor_{part},side_{part})"


_LATERAL = Block(
    "Lateral resistance | Resistenza ai carichi trasversali",
    [
        lateral.HEAD,
        ground.GAMMA_R["lateral"],
        Step(
            "lateral_shear",
            "Horizontal force on the worse pile | Forza orizzontale sul palo più sollecitato",
            "V_Ed",
            "kN",
            _worse("shear"),
        ),
        Step(
            "lateral_moment",
            "Corresponding moment at the ground | Momento al piede corrispondente",
            "M_Ed",
            "kNm",
            _worse("moment"),
        ),
        Step(
            "lateral_mechanism",
            "Mechanism | Meccanismo",
            "",
            "",
            f"BROMS_MECHANISM(lateral_shear,lateral_moment,{lateral.PILE},xlcalc_language)",
            "Broms 1964",
        ),
        *lateral.verification("MAX(motor_ratio,side_ratio)"),
        lateral.METHOD,
    ],
    lateral.INTRO,
)


def _margin(name: str, label: str, resistance: str, demand: str) -> Step:
    return Step(f"{{p}}_margin_{name}", label, "R_d/E_d", "", f'IF({demand}>0,{resistance}/{demand},"")', key=True)


def _shown(name: str, label: str, symbol: str, formula: str, unit: str = "kN") -> Step:
    return Step(f"{{p}}_{name}", label, symbol, unit, formula, decimals=3)


_TABLE = Block(
    "Pile table | Tabella dei pali",
    [
        Cases(
            [Case(label, {"p": pile}) for pile, label in PILES.items()],
            [
                _shown("tip", "Base resistance | Resistenza alla punta", "Q_b", "base_resistance"),
                _shown("shaft", "Shaft resistance | Resistenza laterale", "Q_s", "shaft_resistance"),
                _shown(
                    "weight", "Weight of the embedded length | Peso del tratto infisso", "W", "post_weight*embedment"
                ),
                _shown(
                    "rk_compression",
                    "Characteristic resistance in compression | Resistenza caratteristica a compressione",
                    "R_{c,k}",
                    "(shaft_resistance+base_resistance)/xi_3",
                ),
                _shown(
                    "rk_tension",
                    "Characteristic resistance in tension | Resistenza caratteristica a trazione",
                    "R_{t,k}",
                    "shaft_resistance/xi_3",
                ),
                _shown(
                    "rd_shaft",
                    "Design resistance in tension, without the weight | "
                    "Resistenza di progetto a trazione, senza il peso",
                    "R_{s,d}",
                    "{p}_rk_tension/gamma_tension",
                ),
                _shown(
                    "rd_tension",
                    "Design resistance in tension, with the weight | Resistenza di progetto a trazione, con il peso",
                    "R_{t,d}",
                    "r_tension",
                ),
                _shown(
                    "rd_compression",
                    "Design resistance in compression, net of the weight | "
                    "Resistenza di progetto a compressione, al netto del peso",
                    "R_{c,d}",
                    "r_compression",
                ),
                _shown(
                    "ratio",
                    "Horizontal load over Broms's limit load | Carico orizzontale sul carico limite di Broms",
                    "r",
                    f"BROMS_RATIO({{p}}_shear,{{p}}_moment,{lateral.PILE})",
                    "",
                ),
                _margin(
                    "compression", "Margin in compression | Margine a compressione", "r_compression", "{p}_compression"
                ),
                _margin("tension", "Margin in tension | Margine a trazione", "r_tension", "ABS({p}_tension)"),
                _margin("lateral", "Horizontal margin | Margine orizzontale", "1", "({p}_ratio*xi_3*gamma_lateral)"),
                axial.shortest_length("{p}_", "{p}_", "compression", "post_weight"),
                axial.shortest_length("{p}_", "{p}_", "tension", "post_weight"),
            ],
        )
    ],
    "A margin is the design resistance over the design action, and must be at least 1. | "
    "Il margine è il rapporto tra resistenza e azione di progetto, e deve valere almeno 1.",
)

SHEET = Sheet(
    "Piles | Verifiche",
    "Resistance and length of the piles | Resistenza e lunghezza dei pali",
    [_AREAS, axial.RESISTANCE, *axial.design("post_weight"), _LATERAL, _TABLE],
)

RULES = (
    Rule(
        "equivalent-width",
        "pile_width=d_eq",
        "The lateral check takes the equivalent diameter as the pile's width, and an open section is much narrower. | "
        "La verifica trasversale assume come larghezza il diametro equivalente, ma una sezione aperta è assai più "
        "stretta.",
        "Enter the section's real width. | Inserire la larghezza reale della sezione.",
        lateral.CLAUSE,
    ),
)
