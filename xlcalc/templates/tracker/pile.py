"""The post in the ground: axial and lateral resistance, and the beam on springs."""

from xlcalc.templates.sheets import axial, ground, lateral
from xlcalc.templates.tracker.actions import CONDITIONS
from xlcalc.templates.tracker.combinations import at_worst, design_table, governing
from xlcalc.templates.vocabulary import (
    Block,
    Bounds,
    Case,
    Cases,
    Chart,
    Check,
    Column,
    Input,
    Note,
    Series,
    Sheet,
    Step,
    Table,
)

_BEAM = "pile_width,embedment,stiffness_y,soil_layers"
_SERVICE = "NTC 2018 §4.2.4.2.2"

AXIAL = Sheet(
    "Axial | Assiale",
    "Axial resistance and shortest length | Resistenza assiale e lunghezza minima",
    [
        Block(
            "Areas | Aree",
            axial.ROLLED_AREAS,
            "The weight of the post is already in the permanent load. | "
            "Il peso del sostegno è già compreso nel carico permanente.",
        ),
        axial.RESISTANCE,
        *axial.design(),
    ],
)


def _limit(mechanism: str, label: str) -> Column:
    formula = f'IF(design_v=0,0,ABS(design_v)/BROMS_RATIO(design_v,design_m,{lateral.PILE},"{mechanism}"))'
    return Column(f"lateral_{mechanism}", label, "H_lim", "kN", array=formula, dash_zero=True)


def _worst(name: str, label: str, symbol: str, unit: str, column: str, decimals: int = 2) -> Step:
    return Step(name, label, symbol, unit, f"ABS({at_worst(column, 'lateral_ratios')})", decimals=decimals)


LATERAL = Sheet(
    "Lateral | Trasversale",
    "Lateral resistance | Resistenza ai carichi trasversali",
    [
        Block(
            "Broms's method | Metodo di Broms",
            [
                lateral.HEAD,
                Step(
                    "yield_moment",
                    "Characteristic yield moment, under the largest axial force | "
                    "Momento di plasticizzazione caratteristico, con lo sforzo normale massimo",
                    "M_y",
                    "kNm",
                    "STEEL_MNRD(section,grade,MAX(MAX(design_n),-MIN(design_n)),1,thickness_loss)",
                    "NTC 2018 §4.2.4.1.2.7",
                    override=lateral.YIELD_MOMENT,
                ),
                ground.GAMMA_R["lateral"],
                lateral.METHOD,
            ],
            lateral.INTRO,
        ),
        Block(
            "Every combination | Tutte le combinazioni",
            [
                design_table(
                    "lateral",
                    Column("lateral_v", "Shear | Taglio", "V_Ed", "kN", array="ABS(design_v)", dash_zero=True),
                    Column(
                        "lateral_e",
                        "Height | Quota",
                        "e",
                        "m",
                        array="IF(design_v=0,0,design_m/design_v)",
                        law="M_Ed/V_Ed",
                        dash_zero=True,
                    ),
                    _limit("short", "Short | Corto"),
                    _limit("long", "Long | Lungo"),
                    Column(
                        "lateral_mechanisms",
                        "Mechanism | Rottura",
                        array=f"BROMS_MECHANISM(design_v,design_m,{lateral.PILE},xlcalc_language)",
                        decimals=None,
                    ),
                    Column(
                        "lateral_ratios",
                        "Ratio | Rapporto",
                        "V_Ed/H_lim",
                        array=f"BROMS_RATIO(design_v,design_m,{lateral.PILE})",
                        decimals=3,
                        dash_zero=True,
                    ),
                    Column(
                        "lateral_design",
                        "Design | Progetto",
                        "R_{tr,d}",
                        "kN",
                        array="IF(design_v=0,0,lateral_v/lateral_ratios/(xi_3*gamma_lateral))",
                        law="H_lim/(ξ_3*γ_T)",
                        dash_zero=True,
                    ),
                    Column(
                        "lateral_utilisations",
                        "Check | Verifica",
                        "E_d/R_d",
                        array="lateral_ratios*xi_3*gamma_lateral",
                        decimals=3,
                        dash_zero=True,
                        utilisation=True,
                    ),
                ),
                Note(
                    "A flat panel gives a moment and no shear: its ratio is then that of the moments. | "
                    "Una vela orizzontale dà momento senza taglio: il rapporto è allora tra i momenti."
                ),
            ],
        ),
        Block(
            "Verification | Verifica",
            [
                governing("lateral", "lateral_ratios"),
                Step(
                    "lateral_mechanism",
                    "Mechanism | Meccanismo",
                    "",
                    "",
                    at_worst("lateral_mechanisms", "lateral_ratios"),
                    "Broms 1964",
                ),
                _worst("lateral_shear", "Shear at the ground | Taglio al piede", "V_Ed", "kN", "design_v"),
                _worst("lateral_moment", "Moment at the ground | Momento al piede", "M_Ed", "kNm", "design_m"),
                *lateral.verification("MAX(lateral_ratios)"),
            ],
        ),
    ],
)


def _largest(name: str, label: str, symbol: str, unit: str, result: str) -> Column:
    formula = f'ABS(PILE_WINKLER_LAYERS(design_v,design_m,{_BEAM},"{result}",soil,spring_spacing))'
    return Column(f"winkler_{name}", label, symbol, unit, array=formula, dash_zero=True)


def _along(result: str, symbol: str, unit: str) -> Column:
    formula = f'PILE_WINKLER_AT(along_depth,winkler_v,winkler_m,{_BEAM},"{result}",soil,spring_spacing)'
    return Column(f"along_{result}", "", symbol, unit, array=formula)


def _diagram(title: str, axis: str, result: str) -> Chart:
    return Chart(title, axis, "z [m]", [Series(title, f"along_{result}", "along_depth")], downward=True)


def _in_service(component: str, label: str, unit: str) -> Step:
    formula = f"post_spacing*MAX(ABS({component}_{{c}}_down),ABS({component}_{{c}}_up))"
    return Step(f"service_{component}_{{c}}", label, f"{component.upper()}_k", unit, formula)


WINKLER = Sheet(
    "Winkler",
    "The post on elastic springs | Il sostegno su suolo elastico alla Winkler",
    [
        Block(
            "Below the ground | Tratto infisso",
            [
                Step(
                    "stiffness_y",
                    "Bending stiffness, strong axis | Rigidezza flessionale, asse forte",
                    "EI_y",
                    "kNm²",
                    "e_steel*inertia_y/10^9",
                    decimals=1,
                ),
                Input(
                    "spring_spacing",
                    "Step of lumped springs «empty for continuous ones» | "
                    "Passo delle molle concentrate «vuoto per molle continue»",
                    "Δz",
                    "m",
                    Bounds(0.02, 2),
                    optional=True,
                ),
                design_table(
                    "winkler",
                    _largest("deflections", "At ground | Al suolo", "y_0", "mm", "deflection"),
                    _largest("shears", "Shear | Taglio", "V_max", "kN", "shear"),
                    _largest("moments", "Moment | Momento", "M_max", "kNm", "moment"),
                ),
                governing("winkler", "winkler_moments"),
                Step(
                    "winkler_v",
                    "Corresponding shear at the ground | Taglio al piede corrispondente",
                    "V_Ed",
                    "kN",
                    f"ABS({at_worst('design_v', 'winkler_moments')})",
                ),
                Step(
                    "winkler_m",
                    "Corresponding moment at the ground | Momento al piede corrispondente",
                    "M_Ed",
                    "kNm",
                    f"ABS({at_worst('design_m', 'winkler_moments')})",
                ),
                Step(
                    "m_max",
                    "Largest moment below the ground | Momento massimo nel tratto infisso",
                    "M_max",
                    "kNm",
                    "MAX(winkler_moments)",
                    key=True,
                ),
            ],
            "The embedded length is an elastic beam with a free tip, on springs k_h = n_h z/d, or a constant k_h, "
            "layer by layer. "
            "It is solved as a beam, since the coefficients for long piles do not hold for short posts. | "
            "Il tratto infisso è una "
            "trave elastica a punta libera, su molle k_h = n_h z/d, o k_h costante, strato per strato. È risolto come "
            "trave, "
            "perché i coefficienti dei pali lunghi non valgono per sostegni corti.",
        ),
        Block(
            "Along the pile, in that combination | Andamento lungo il palo, in tale combinazione",
            [
                Table(
                    [
                        Column("along_depth", "", "z", "m", each="embedment*((#-1)/20)"),
                        _along("deflection", "y", "mm"),
                        _along("moment", "M", "kNm"),
                        _along("shear", "V", "kN"),
                    ],
                    21,
                    charts=[
                        _diagram("Deflection | Spostamento", "y [mm]", "deflection"),
                        _diagram("Moment | Momento", "M [kNm]", "moment"),
                        _diagram("Shear | Taglio", "V [kN]", "shear"),
                    ],
                )
            ],
        ),
        Block(
            "Deflection in service | Spostamento in esercizio",
            [
                Cases(
                    [Case(label, {"c": condition}) for condition, label in CONDITIONS.items()],
                    [
                        _in_service("v", "Characteristic shear | Taglio caratteristico", "kN"),
                        _in_service("m", "Characteristic moment | Momento caratteristico", "kNm"),
                        Step(
                            "deflection_{c}",
                            "Deflection at the axis | Spostamento all'asse",
                            "δ",
                            "mm",
                            f"PILE_HEAD_DEFLECTION(axis_height,service_v_{{c}},service_m_{{c}},{_BEAM},soil,"
                            "spring_spacing)",
                            decimals=1,
                        ),
                    ],
                ),
                Step(
                    "deflection",
                    "Largest deflection at the axis | Spostamento massimo all'asse",
                    "δ_max",
                    "mm",
                    'IF(position="exterior",MAX(deflection_stowed,deflection_exterior,deflection_interior),'
                    "MAX(deflection_stowed,deflection_interior))",
                    decimals=1,
                    key=True,
                ),
                Input(
                    "deflection_ratio",
                    "Limit, as the height over this number | Limite, come altezza divisa per questo numero",
                    "n_δ",
                    "",
                    Bounds(5, 999),
                    30,
                    clause=_SERVICE,
                ),
                Step(
                    "deflection_limit",
                    "Largest deflection allowed | Spostamento massimo ammesso",
                    "δ_lim",
                    "mm",
                    "1000*axis_height/deflection_ratio",
                    _SERVICE,
                    decimals=1,
                ),
                Check(
                    "deflection",
                    "Deflection of the post in service | Spostamento del sostegno in esercizio",
                    "deflection",
                    "deflection_limit",
                    "mm",
                    _SERVICE,
                ),
                Note(
                    "The code sets no limit for trackers, so the supplier's governs. A thirtieth of the height is a "
                    "lean of about 2°. | La norma non fissa limiti per i tracker, per cui vale quello del fornitore. "
                    "Un trentesimo dell'altezza è un'inclinazione di circa 2°."
                ),
            ],
            "In the characteristic combination, the axis moves by the pile's shift and rotation and by the bending of "
            "the post. | "
            "In combinazione caratteristica l'asse si sposta per traslazione e rotazione del palo e per l'inflessione "
            "del sostegno.",
        ),
    ],
)
