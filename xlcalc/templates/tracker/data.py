"""The tracker template's first inputs: site, tracker, post and ground."""

from xlcalc.steel.material import CORROSION
from xlcalc.steel.rolled import SECTION
from xlcalc.templates.sheets import ground, site, steel
from xlcalc.templates.vocabulary import Block, Bounds, Input, Override, Rule, Sheet, Step
from xlcalc.vocabularies import POSITION

_PROPERTIES = (
    ("steel_area", "Area", "A", "mm²", "A"),
    ("inertia_y", "Second moment, strong axis | Momento d'inerzia, asse forte", "I_y", "mm⁴", "Iy"),
    ("inertia_z", "Second moment, weak axis | Momento d'inerzia, asse debole", "I_z", "mm⁴", "Iz"),
    ("inertia_t", "Torsion constant | Momento d'inerzia torsionale", "I_t", "mm⁴", "It"),
    ("inertia_w", "Warping constant | Costante di ingobbamento", "I_w", "mm⁶", "Iw"),
)

_TRACKER = Block(
    "Tracker",
    [
        site.PANEL_WIDTH,
        site.POST_SPACING,
        site.AXIS_HEIGHT,
        site.STOW_TILT,
        site.WORKING_TILT,
        Input(
            "working_gust",
            "3-second gust at which the tracker stows | Raffica di 3 secondi a cui il tracker va a riposo",
            "v_g",
            "m/s",
            Bounds(1, 80),
        ),
        Input("row_spacing", "Distance between rows | Interasse tra le file", "x", "m", Bounds(1, 200)),
        Input(
            "position",
            "Position of the row; an interior one is sheltered | Posizione della fila; se interna è schermata",
            valid=POSITION,
            default="exterior",
        ),
        Input(
            "dead_load",
            "Weight of panels, frame and post, over the panels' area | "
            "Peso di moduli, telaio e sostegno, sull'area della vela",
            "g_2",
            "kPa",
            Bounds(0.01, 5),
        ),
    ],
    "The tracker follows the sun until the wind reaches a set gust, and then stows to face the site's full wind. | "
    "Il tracker insegue il sole finché il vento non raggiunge una raffica prefissata, poi si porta a riposo per "
    "affrontare il vento di progetto.",
)

_POST = Block(
    "Post | Sostegno",
    [
        Input("section", "Section | Profilo", valid=SECTION),
        steel.GRADE,
        ground.EMBEDMENT,
        Input(
            "corrosion",
            "Ground's class for corrosion «none leaves it out» | "
            "Classe del terreno per la corrosione «nessuna la esclude»",
            valid=CORROSION,
            default="none",
            clause="EN 1993-5 Tab. 4.1",
        ),
    ],
    "The post is one rolled section, driven into the ground, with its web across the tracker's axis. | "
    "Il sostegno è un unico profilo laminato, infisso nel terreno con l'anima normale all'asse del tracker.",
)

_GROUND = Block(
    "Ground | Terreno",
    [ground.WATER_DEPTH, ground.VERTICALS, ground.PROFILE, ground.SOIL_DEPTH, *ground.layers(20)],
)

_SECTION = Block(
    "Steel and section at the end of the design life | Acciaio e sezione a fine vita nominale",
    [
        steel.YIELD_STRENGTH,
        Step(
            "e_steel",
            "Young's modulus | Modulo elastico",
            "E",
            "MPa",
            'STEEL_GRADE(grade,"E")',
            "NTC 2018 §11.3.4.1",
            decimals=0,
        ),
        Step(
            "g_steel",
            "Shear modulus | Modulo di elasticità trasversale",
            "G",
            "MPa",
            'STEEL_GRADE(grade,"G")',
            "NTC 2018 §11.3.4.1",
            decimals=0,
        ),
        Step(
            "thickness_loss",
            "Thickness lost from each face | Spessore perso da ogni faccia",
            "Δt",
            "mm",
            "STEEL_CORROSION(corrosion,design_life)",
            "EN 1993-5 Tab. 4.1",
            override=Override(Bounds(0, 10)),
        ),
        Step(
            "pile_width",
            "Width of the flange, as driven | Larghezza dell'ala, all'infissione",
            "d",
            "m",
            'STEEL_SECTION(section,"b")/1000',
            decimals=3,
        ),
        Step(
            "pile_depth",
            "Depth of the section, as driven | Altezza della sezione, all'infissione",
            "h_s",
            "m",
            'STEEL_SECTION(section,"h")/1000',
            decimals=3,
        ),
        *(
            Step(name, label, symbol, unit, f'STEEL_SECTION(section,"{key}",thickness_loss)', decimals=0)
            for name, label, symbol, unit, key in _PROPERTIES
        ),
        Step(
            "post_mass",
            "Mass of one post, from tip to axis | Massa di un sostegno, dalla punta all'asse",
            "m",
            "kg",
            'STEEL_SECTION(section,"mass")*(axis_height+embedment)',
            decimals=1,
        ),
    ],
    "The properties come from the nominal dimensions, fillets included. Any loss to corrosion is taken from the whole "
    "post. | "
    "Le caratteristiche derivano dalle dimensioni nominali, raccordi compresi. L'eventuale perdita per corrosione è "
    "applicata all'intero sostegno.",
)

SHEET = Sheet(
    "Site | Dati",
    "Site, tracker and ground | Sito, tracker e terreno",
    [site.LOCATION, _TRACKER, _POST, _GROUND, _SECTION],
)

RULES = (
    Rule(
        "panel-hits-ground",
        "axis_height<=panel_width/2*SIN(RADIANS(MAX(stow_tilt,working_tilt)))",
        "At its largest tilt the panel would touch the ground. | "
        "Alla massima inclinazione la vela toccherebbe il terreno.",
        "Check the height of the axis, the width and the tilt. | "
        "Controllare altezza dell'asse, larghezza e inclinazione.",
        "NTC 2018 §10.2",
    ),
)
