"""The soil layers, and the code's factors on a pile's resistance."""

from xlcalc.piles.bearing import METHOD
from xlcalc.soil import RANGES
from xlcalc.templates.vocabulary import Bounds, Column, Input, Note, Override, Rule, Step, Table

EMBEDMENT = Input("embedment", "Embedded length | Lunghezza di infissione", "L", "m", Bounds(0.3, 30))
WATER_DEPTH = Input(
    "water_depth",
    "Depth of the water table «empty if there is none» | Profondità della falda «vuoto se assente»",
    "z_w",
    "m",
    Bounds(0, 200),
    optional=True,
)
VERTICALS = Input(
    "verticals",
    "Investigated verticals | Verticali di indagine",
    "n",
    "",
    Bounds(1, 999, whole=True),
    clause="NTC 2018 Tab. 6.4.IV",
)
PROFILE = Input(
    "soil", "Profile under this post «empty if there is only one» | Profilo sotto il sostegno «vuoto se è uno solo»"
)
SOIL_DEPTH = Step(
    "soil_depth",
    "Depth to which the ground is known | Profondità fino a cui il terreno è noto",
    "z_max",
    "m",
    "SOIL_BOTTOM(soil_layers,soil)",
)
NQ_METHOD = Input(
    "nq_method",
    "Method for the drained base | Metodo per la punta in condizioni drenate",
    valid=METHOD,
    default="terzaghi",
    clause="AGI 1984",
)
XI = Step(
    "xi_3",
    "Correlation factor on the mean | Fattore di correlazione sulla media",
    "ξ_3",
    "",
    "PILE_XI(verticals)",
    "NTC 2018 Tab. 6.4.IV",
)

_PROPERTIES = {
    "bottom": ("Down to | Fino a", "z"),
    "gamma": ("Weight | Peso", "γ"),
    "phi": ("Friction | Attrito", "φ′"),
    "cohesion": ("Cohesion | Coesione", "c′"),
    "c_u": ("Undrained | Non drenata", "c_u"),
    "k": ("Thrust | Spinta", "k"),
    "mu": ("On steel | Su acciaio", "μ"),
    "alpha": ("Adhesion | Adesione", "α"),
    "n_h": ("Springs | Molle", "n_h"),
    "k_h": ("or | oppure", "k_h"),
}
_RESISTANCES = {
    "compression": ("Partial factor in compression | Coefficiente parziale in compressione", "γ_c", "Tab. 6.4.II"),
    "tension": ("Partial factor in tension | Coefficiente parziale in trazione", "γ_st", "Tab. 6.4.II"),
    "lateral": (
        "Partial factor under lateral load | Coefficiente parziale per carichi trasversali",
        "γ_T",
        "Tab. 6.4.VI",
    ),
}
GAMMA_R = {
    kind: Step(
        f"gamma_{kind}",
        label,
        symbol,
        "",
        f'PILE_GAMMA_R("{kind}")',
        f"NTC 2018 {table}",
        override=Override(Bounds(1, 3)),
    )
    for kind, (label, symbol, table) in _RESISTANCES.items()
}


def layers(rows: int) -> list[Table | Note]:
    properties = [
        Column(f"layer_{key}", label, symbol, RANGES[key][2], valid=Bounds(*RANGES[key][:2]), decimals=None)
        for key, (label, symbol) in _PROPERTIES.items()
    ]
    return [
        Table(
            [
                Column("layer_description", "Layer | Strato", span=2),
                Column("layer_profile", "Profile | Profilo"),
                *properties,
            ],
            rows,
            groups={"soil_layers": ("layer_profile", "layer_k_h")},
        ),
        Note(
            "A layer with a c_u is undrained, and takes AGI's α unless one is given; any other is drained, with φ′, k "
            "and μ. γ is the total unit weight, and water weighs 10 kN/m³. | "
            "Uno strato con c_u è non drenato, con l'α delle raccomandazioni AGI se non è indicato; gli altri sono "
            "drenati, con φ′, k e μ. γ è il peso totale, e l'acqua pesa 10 kN/m³."
        ),
    ]


def rules(known_depth: str) -> tuple[Rule, ...]:
    return (
        Rule(
            "pile-below-profile",
            f"embedment>{known_depth}",
            "The pile is deeper than the soil profile. | Il palo è più profondo del profilo stratigrafico.",
            "Add the deeper layers from the investigation, or shorten the pile. | "
            "Aggiungere gli strati profondi indagati, o accorciare il palo.",
            "NTC 2018 §6.2.2, §6.4.3.1.1",
        ),
        Rule(
            "soil-unusual",
            'SOIL_UNUSUAL(soil_layers)<>""',
            "Soil values far outside the usual range: | Parametri del terreno molto fuori dall'intervallo usuale:",
            "Check their units against the column headings. | Controllare le unità indicate in testa alle colonne.",
            "NTC 2018 §6.2.2",
            'SOIL_UNUSUAL(soil_layers,xlcalc_language)&"."',
        ),
    )
