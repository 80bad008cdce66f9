"""The preliminary template's inputs: site, tracker, the post's section and the dead loads."""

from dataclasses import replace

from xlcalc.steel.cold_formed import SHAPE
from xlcalc.steel.material import GRADE
from xlcalc.steel.rolled import SECTION
from xlcalc.templates.sheets import ground, lateral, site, tilts
from xlcalc.templates.vocabulary import Block, Bounds, Column, Input, Note, Override, Sheet, Step, Table

_MOST_PILES = 16
_OVERHANG, _SIZE, _MODULUS = Bounds(0, 10), Bounds(0, 999), Bounds(100, 1e8)
_BEAM = "spans,overhang_left,overhang_right"
_COLD = "cold_shape,cold_web,cold_flange,cold_lip,cold_thickness"
_ANY_COLD = _COLD.replace(",", "&")

_TRACKER = Block(
    "Tracker and torque tube | Tracker e tubo di torsione",
    [
        site.PANEL_WIDTH,
        site.AXIS_HEIGHT,
        Input("overhang_left", "Overhang before the first pile | Sbalzo prima del primo palo", "a_1", "m", _OVERHANG),
        Input("overhang_right", "Overhang after the last pile | Sbalzo dopo l'ultimo palo", "a_2", "m", _OVERHANG),
        Input(
            "motor_pile", "Number of the motor pile | Numero del palo motore", valid=Bounds(1, _MOST_PILES, whole=True)
        ),
        Step(
            "pile_count",
            "Number of piles | Numero di pali",
            "",
            "",
            f'INPUT_COUNT(COUNTA(spans)+1,"pile_count",2,{_MOST_PILES})',
            decimals=0,
        ),
        Table(
            [
                Column("pile_numbers", "Pile | Palo", each='IF(#<=pile_count,#,"")', decimals=0),
                Column(
                    "spans",
                    "Span to the next pile | Luce fino al palo successivo",
                    "l",
                    "m",
                    valid=Bounds(0.1, 100),
                    span=3,
                    decimals=3,
                ),
                Column(
                    "tributaries",
                    "Length that it carries | Lunghezza di competenza",
                    "i",
                    "m",
                    each=f'IF(@pile_numbers="","",BEAM_REACTION(@pile_numbers,{_BEAM}))',
                    span=3,
                    decimals=3,
                ),
                Column(
                    "side_tributaries",
                    "Side piles alone | Soli pali laterali",
                    "i",
                    "m",
                    each='IF(@pile_numbers=motor_pile,"",@tributaries)',
                    span=2,
                    decimals=3,
                ),
            ],
            _MOST_PILES,
        ),
        Step(
            "tracker_length", "Length of the tracker | Lunghezza del tracker", "b", "m", "SUM(tributaries)", decimals=3
        ),
        Step(
            "tributary_motor",
            "Length that the motor pile carries | Lunghezza di competenza del palo motore",
            "i_m",
            "m",
            f"BEAM_REACTION(motor_pile,{_BEAM})",
            decimals=3,
            key=True,
        ),
        Step(
            "tributary_side",
            "The most that a side pile carries | Massima competenza di un palo laterale",
            "i_l",
            "m",
            "MAX(side_tributaries)",
            decimals=3,
            key=True,
        ),
        Step(
            "tributary_least",
            "The least, negative if the tube lifts it | La minima, negativa se il tubo lo solleva",
            "i_min",
            "m",
            "MIN(side_tributaries)",
            decimals=3,
        ),
    ],
    "The torque tube is a continuous beam on the piles. A pile's reaction to a unit load is the length of tracker that "
    "it carries. | "
    "Il tubo di torsione è una trave continua sui pali. La reazione di un palo a un carico unitario è la sua lunghezza "
    "di competenza.",
)

SITE = Sheet(
    "Site | Dati",
    "Site, tracker and ground | Sito, tracker e terreno",
    [
        site.LOCATION,
        _TRACKER,
        tilts.TILTS,
        tilts.DYNAMICS,
        Block(
            "Ground | Terreno",
            [
                ground.EMBEDMENT,
                ground.WATER_DEPTH,
                ground.VERTICALS,
                ground.PROFILE,
                ground.SOIL_DEPTH,
                *ground.layers(10),
            ],
        ),
    ],
)


def _by_kind(rolled: str, cold_formed: str, given: str) -> str:
    return f'IF(section<>"",{rolled},IF({_ANY_COLD}<>"",{cold_formed},{given}))'


def _property(key: str, given: str) -> str:
    return _by_kind(f'STEEL_SECTION(section,"{key}")', f'STEEL_COLD_FORMED({_COLD},"{key}")', given)


def _required(name: str, valid: Bounds) -> str:
    return f'INPUT_NUMBER({name},"{name}",{valid.least:.15g},{valid.most:.15g})'


def _optional(*inputs: Input) -> list[Input]:
    return [replace(each, optional=True) for each in inputs]


_AREA, _PERIMETER, _CLASS = Bounds(50, 1e5), Bounds(50, 9999), Bounds(1, 4, whole=True)

POST = Sheet(
    "Post | Palo",
    "Section of the post | Sezione del palo",
    [
        Block(
            "How the section is given | Definizione della sezione",
            [
                Step(
                    "section_kind",
                    "Section in use «the first that is filled in below» | "
                    "Sezione adottata «la prima definita qui sotto»",
                    "",
                    "",
                    _by_kind(
                        '"rolled | laminata"', '"cold-formed | formata a freddo"', '"by its properties | per proprietà"'
                    ),
                ),
                Input("grade", "Steel grade | Acciaio", valid=GRADE),
                Input("section", "Rolled section | Profilo laminato", valid=SECTION, optional=True),
            ],
        ),
        Block(
            "Cold-formed section, by its outer sizes | Sezione formata a freddo, per dimensioni esterne",
            _optional(
                Input("cold_shape", "Shape: C or omega | Forma: C oppure omega", valid=SHAPE),
                Input("cold_web", "Web, in the plane of bending | Anima, nel piano di flessione", "h_w", "mm", _SIZE),
                Input("cold_flange", "Flange | Ala", "b_f", "mm", _SIZE),
                Input("cold_lip", "Lip; 0 for none | Irrigidimento di bordo; 0 se assente", "c", "mm", _SIZE),
                Input("cold_thickness", "Thickness | Spessore", "t", "mm", _SIZE),
                Input(
                    "cold_effective_modulus",
                    "In class 4: the supplier's effective modulus | In classe 4: modulo efficace del fornitore",
                    "W_eff",
                    "mm³",
                    _MODULUS,
                ),
            ),
        ),
        Block(
            "Section given by its properties | Sezione definita per proprietà",
            _optional(
                Input("given_area", "Area", "A", "mm²", _AREA),
                Input("given_perimeter", "Perimeter | Perimetro", "u_s", "mm", _PERIMETER),
                Input(
                    "given_width",
                    "Width across the load, if known | Larghezza normale al carico, se nota",
                    "b_f",
                    "mm",
                    Bounds(20, 999),
                ),
                Input(
                    "given_inertia_y",
                    "Second moment, strong axis | Momento d'inerzia, asse forte",
                    "I_y",
                    "mm⁴",
                    Bounds(1e3, 1e10),
                ),
                Input(
                    "given_inertia_z",
                    "Second moment, weak axis | Momento d'inerzia, asse debole",
                    "I_z",
                    "mm⁴",
                    Bounds(1e3, 1e10),
                ),
                Input("given_class", "Class in bending | Classe a flessione", valid=_CLASS),
                Input(
                    "given_modulus",
                    "In classes 1 to 3: resisting modulus | In classe da 1 a 3: modulo resistente",
                    "W",
                    "mm³",
                    _MODULUS,
                ),
                Input(
                    "given_effective_modulus",
                    "In class 4: the supplier's effective modulus | In classe 4: modulo efficace del fornitore",
                    "W_eff",
                    "mm³",
                    _MODULUS,
                ),
            ),
        ),
        Block(
            "Properties used | Caratteristiche adottate",
            [
                Step("steel_area", "Area", "A", "mm²", _property("A", _required("given_area", _AREA)), decimals=1),
                Step(
                    "section_perimeter",
                    "Perimeter | Perimetro",
                    "u_s",
                    "mm",
                    _property("perimeter", _required("given_perimeter", _PERIMETER)),
                    decimals=1,
                ),
                Step(
                    "inertia_y",
                    "Second moment, strong axis | Momento d'inerzia, asse forte",
                    "I_y",
                    "mm⁴",
                    _property("Iy", "given_inertia_y"),
                    decimals=0,
                ),
                Step(
                    "inertia_z",
                    "Second moment, weak axis | Momento d'inerzia, asse debole",
                    "I_z",
                    "mm⁴",
                    _property("Iz", "given_inertia_z"),
                    decimals=0,
                ),
                Step(
                    "section_class",
                    "Class in bending | Classe a flessione",
                    "",
                    "",
                    _by_kind(
                        "STEEL_CLASS(section,grade)",
                        f"STEEL_COLD_CLASS({_COLD},grade)",
                        _required("given_class", _CLASS),
                    ),
                    "NTC 2018 §4.2.3.1",
                    decimals=0,
                ),
                Step(
                    "gross_modulus",
                    "Modulus of the gross section | Modulo della sezione lorda",
                    "W",
                    "mm³",
                    _by_kind(
                        'STEEL_SECTION(section,IF(section_class<=2,"Wpl_y","Wel_y"))',
                        f'STEEL_COLD_FORMED({_COLD},"Wel_y")',
                        "given_modulus",
                    ),
                    decimals=0,
                ),
                Step(
                    "modulus_y",
                    "Resisting modulus; the effective one in class 4 | Modulo resistente; quello efficace in classe 4",
                    "W_y",
                    "mm³",
                    "STEEL_MODULUS(section_class,gross_modulus,"
                    + _by_kind('""', "cold_effective_modulus", "given_effective_modulus")
                    + ")",
                    "EN 1993-1-3 §5.5",
                    decimals=0,
                ),
                Step(
                    "f_yk",
                    "Yield strength | Tensione di snervamento",
                    "f_yk",
                    "MPa",
                    'STEEL_GRADE(grade,"fyk")',
                    "NTC 2018 Tab. 4.2.I",
                    decimals=0,
                ),
                Step(
                    "yield_moment",
                    "Characteristic yield moment | Momento di plasticizzazione caratteristico",
                    "M_y",
                    "kNm",
                    "modulus_y*f_yk/10^6",
                    "NTC 2018 §4.2.4.1.2.3",
                    override=lateral.YIELD_MOMENT,
                    key=True,
                ),
                Step(
                    "d_eq",
                    "Equivalent diameter, with the same shaft area | Diametro equivalente, a pari area laterale",
                    "D_eq",
                    "m",
                    "PILE_DEQ(section_perimeter/1000)",
                    math="section_perimeter/(1000*PI())",
                    decimals=3,
                    override=Override(Bounds(0.02, 3), "-#"),
                    key=True,
                ),
                Step(
                    "pile_width",
                    "Width that bears on the ground sideways | Larghezza che reagisce lateralmente",
                    "d",
                    "m",
                    _by_kind(
                        'STEEL_SECTION(section,"b")/1000',
                        "cold_flange/1000",
                        'IF(given_width="",d_eq,given_width/1000)',
                    ),
                    decimals=3,
                    override=Override(Bounds(0.02, 3), "-#"),
                ),
                Input(
                    "steel_weight",
                    "Unit weight of steel | Peso per unità di volume dell'acciaio",
                    "γ_a",
                    "kN/m³",
                    Bounds(70, 90),
                    78.5,
                    clause="NTC 2018 Tab. 3.1.I",
                ),
                Step(
                    "post_weight",
                    "Weight per metre | Peso per metro",
                    "w",
                    "kN/m",
                    "steel_weight*steel_area/10^6",
                    decimals=4,
                    override=Override(Bounds(0, 5), "-#"),
                ),
                Note(
                    "A class 4 section buckles locally before it yields, so only its effective modulus may be used. | "
                    "Una sezione di classe 4 si instabilizza localmente prima di snervarsi, per cui vale solo il "
                    "modulo efficace."
                ),
            ],
        ),
    ],
)

DEAD_LOADS = Sheet(
    "Dead loads | Permanenti",
    "Permanent loads | Carichi permanenti",
    [
        Block(
            "Steelwork along one tracker | Carpenteria di un tracker",
            [
                Table(
                    [
                        Column("take_off_item", "Item | Elemento", span=4),
                        Column("take_off_count", "Pieces | Pezzi", "n", valid=Bounds(0, 999), decimals=0),
                        Column("take_off_length", "Length | Lunghezza", "l", "m", valid=Bounds(0, 100), decimals=3),
                        Column(
                            "take_off_unit",
                            "Weight | Peso",
                            "p",
                            "N/m",
                            valid=Bounds(0, 9999),
                            decimals=1,
                        ),
                        Column(
                            "take_off_weight",
                            "Total | Totale",
                            "P",
                            "kN",
                            each=(
                                'IF(COUNTA(@take_off_count:@take_off_unit)=0,"",LOAD_WEIGHT(@take_off_count,'
                                "@take_off_unit,@take_off_length))"
                            ),
                            law="n*l*p/1000",
                            span=2,
                            decimals=3,
                        ),
                    ],
                    12,
                    groups={"take_off": ("take_off_count", "take_off_unit")},
                ),
                Note(
                    "Leave the length empty for an item whose weight is given in N a piece. | "
                    "Lasciare vuota la lunghezza se il peso è dato in N per pezzo.",
                    in_report=False,
                ),
                Step(
                    "steelwork_weight",
                    "Weight of the steelwork | Peso della carpenteria",
                    "P_s",
                    "kN",
                    "SUM(take_off_weight)",
                    decimals=3,
                ),
                Step(
                    "g1_line",
                    "Structural weight per metre | Peso strutturale per metro",
                    "g_1",
                    "kN/m",
                    "steelwork_weight/tracker_length",
                    "NTC 2018 §3.1.2",
                    decimals=3,
                    key=True,
                ),
            ],
        ),
        Block(
            "Modules | Moduli fotovoltaici",
            [
                Input(
                    "module_count",
                    "Modules on one tracker | Moduli di un tracker",
                    "n_m",
                    "",
                    Bounds(1, 999, whole=True),
                ),
                Input("module_weight", "Weight of a module | Peso di un modulo", "P_m", "N", Bounds(20, 999)),
                Step(
                    "g2_line",
                    "Weight of the modules per metre | Peso dei moduli per metro",
                    "g_2",
                    "kN/m",
                    "module_count*module_weight/(1000*tracker_length)",
                    "NTC 2018 §3.1.3",
                    decimals=3,
                    key=True,
                ),
            ],
        ),
        Block(
            "On each pile | Su ciascun palo",
            [
                Input(
                    "kit_motor",
                    "Fittings on the motor pile | Kit di fissaggio sul palo motore",
                    "P_{k,m}",
                    "N",
                    Bounds(0, 9999),
                ),
                Input(
                    "kit_side",
                    "Fittings on a side pile | Kit di fissaggio su un palo laterale",
                    "P_{k,l}",
                    "N",
                    Bounds(0, 9999),
                ),
                Step(
                    "head_weight_motor",
                    "Motor pile: fittings and post above the ground | Palo motore: kit e tratto fuori terra",
                    "G_m",
                    "kN",
                    "kit_motor/1000+post_weight*axis_height",
                    decimals=3,
                ),
                Step(
                    "head_weight_side",
                    "Side pile: fittings and post above the ground | Palo laterale: kit e tratto fuori terra",
                    "G_l",
                    "kN",
                    "kit_side/1000+post_weight*axis_height",
                    decimals=3,
                ),
            ],
        ),
    ],
)
