"""Where the plant stands, and the tracker's main sizes."""

from xlcalc.provinces import PROVINCE
from xlcalc.templates.vocabulary import Block, Bounds, Input, Rule
from xlcalc.wind.exposure import ROUGHNESS
from xlcalc.wind.velocity import LOWEST_ALTITUDE, SARDINIA_SIDE

YEARS = "years | anni"
TILT = Bounds(0, 90)

LOCATION = Block(
    "Location | Ubicazione",
    [
        Input("province", "Province | Provincia", valid=PROVINCE),
        Input(
            "sardinia_side",
            "In Sardinia: side of the line from Capo Teulada to La Maddalena | "
            "In Sardegna: lato della retta da Capo Teulada a La Maddalena",
            valid=SARDINIA_SIDE,
            optional=True,
            clause="NTC 2018 Tab. 3.3.I",
        ),
        Input(
            "altitude",
            "Altitude above the sea | Altitudine sul livello del mare",
            "a_s",
            "m",
            Bounds(LOWEST_ALTITUDE, 1500),
        ),
        Input("coast_km", "Distance from the coast | Distanza dalla costa", "", "km", Bounds(0, 500)),
        Input(
            "roughness",
            "Roughness class of the terrain | Classe di rugosità del terreno",
            valid=ROUGHNESS,
            clause="NTC 2018 Tab. 3.3.III",
        ),
        Input(
            "return_period",
            "Return period of the climatic actions | Periodo di ritorno delle azioni climatiche",
            "T_R",
            YEARS,
            Bounds(5, 999),
            50,
            clause="NTC 2018 §3.3.2",
        ),
    ],
    "The climatic actions follow from the province, the altitude and the terrain around the plant. | "
    "Le azioni climatiche discendono dalla provincia, dall'altitudine e dal terreno che circonda l'impianto.",
)

PANEL_WIDTH = Input(
    "panel_width",
    "Width of the panels across the axis | Larghezza della vela, normale all'asse",
    "B",
    "m",
    Bounds(0.3, 15),
)
POST_SPACING = Input(
    "post_spacing",
    "Length of tracker that one post carries | Lunghezza di influenza di un sostegno",
    "i",
    "m",
    Bounds(0.3, 30),
)
AXIS_HEIGHT = Input(
    "axis_height",
    "Height of the axis above the ground | Altezza dell'asse dal piano campagna",
    "h",
    "m",
    Bounds(0.2, 15),
)
STOW_TILT = Input("stow_tilt", "Tilt when stowed | Inclinazione a riposo", "α_r", "°", TILT)
WORKING_TILT = Input("working_tilt", "Largest tilt when working | Inclinazione massima di lavoro", "α_l", "°", TILT)
DESIGN_LIFE = Input(
    "design_life", "Nominal life | Vita nominale", "V_N", YEARS, Bounds(1, 100), clause="NTC 2018 §2.4.1"
)

RULES = (
    Rule(
        "wind-return-period",
        "return_period<50",
        "The wind's return period is under 50 years, which only a construction phase allows. | "
        "Il periodo di ritorno del vento è inferiore a 50 anni, ammesso solo per le fasi costruttive.",
        "Enter 50 years: a short design life does not justify less. | "
        "Assumere 50 anni: una vita nominale breve non giustifica valori minori.",
        "NTC 2018 §3.3.2, Circolare C2.4.1",
    ),
    Rule(
        "coastal-roughness",
        'AND(coast_km<=2,roughness<>"D")',
        "Within 2 km of the sea the roughness class is D, and D has been used. | "
        "Entro 2 km dal mare la classe di rugosità è D, ed è stata usata la D.",
        "Enter class D, or correct the distance. | Indicare la classe D, o correggere la distanza.",
        "NTC 2018 Tab. 3.3.III",
    ),
    Rule(
        "coast-band",
        "IF(AND(coast_km>30,coast_km<=40),WIND_CATEGORY(wind_zone,roughness,41,altitude)<>"
        "WIND_CATEGORY(wind_zone,roughness,coast_km,altitude),FALSE)",
        "Between 30 and 40 km from the coast the figure is read in two ways, which give different categories here. | "
        "Tra 30 e 40 km dalla costa la figura ammette due letture, che qui danno categorie diverse.",
        "The coastal band is taken to 40 km, the safer reading: state it. | "
        "La fascia costiera è estesa a 40 km, lettura più cautelativa: dichiararlo.",
        "NTC 2018 Fig. 3.3.2",
    ),
)
