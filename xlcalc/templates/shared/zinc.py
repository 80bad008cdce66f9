"""What the post loses to corrosion, in the ground and in the air, bare or under its zinc."""

from xlcalc.engineering.steel import zinc
from xlcalc.templates.shared.site import YEARS
from xlcalc.workbook.declare import Block, Bounds, Input, Override, Rule, Step, flag

_BARE, _AIR, _SOIL = "EN 1993-5 Tab. 4.1", "ISO 9223", "AASHTO LRFD §11.10.6.4.2a"
IN_USE = 'coating<>""'


def _analysis(name: str, label: str, symbol: str, unit: str, most: float, hint: str) -> Input:
    return Input(f"soil_{name}", label, symbol, unit, Bounds(0, most), optional=True, hint=hint)


def _by_air(metal: int) -> str:
    *others, last = zinc.AIR_RATES
    rate = f"{zinc.AIR_RATES[last][metal]:g}"
    for category in reversed(others):
        rate = f'IF(air_category="{category}",{zinc.AIR_RATES[category][metal]:g},{rate})'
    return rate


_ANALYSED = "COUNT(soil_resistivity,soil_ph,soil_chlorides,soil_sulphates)=4"
_ORDINARY = 'OR(corrosion="none",corrosion="natural soil")'
_LOW_SCORE = 'AND(soil_din_score<>"",soil_din_score<-4)'
_MILD = f"AND({_ANALYSED},soil_resistivity>=30,soil_ph>=5,soil_ph<=10,soil_chlorides<=100,soil_sulphates<=200)"
_AGGRESSIVE = {"resistivity": "<20", "ph": "<5", "chlorides": ">500", "sulphates": ">1000"}
_CORROSIVE = ",".join([_LOW_SCORE, *(f'AND(soil_{key}<>"",soil_{key}{limit})' for key, limit in _AGGRESSIVE.items())])
_BY_THE_SEA = "coast_km<2"

BLOCKS = (
    Block(
        "Corrosivity of the site",
        Input(
            "air_category",
            "Corrosivity of the air",
            valid=zinc.AIR,
            clause=_AIR,
            optional=True,
            needed=IN_USE,
            lenient=f'OR(#="C1",AND(#="C2",{_BY_THE_SEA}))',
            hint="C2 rural, C3 urban or near the coast, C4 and C5 by the sea",
        ),
        _analysis("resistivity", "Resistivity of the soil", "ρ_s", "Ω·m", 1e5, "Mild from 30"),
        _analysis("ph", "Acidity of the soil", "pH", "", 14, "Mild from 5 to 10"),
        _analysis("chlorides", "Chlorides in the soil", "Cl", "mg/kg", 1e5, "Mild up to 100"),
        _analysis("sulphates", "Sulphates in the soil", "SO_4", "mg/kg", 1e5, "Mild up to 200"),
        Input(
            "soil_din_score",
            "Score of the soil's corrosivity",
            "B_0",
            "",
            Bounds(-99, 99),
            optional=True,
            clause="DIN 50929-3",
            hint="If it was assessed",
        ),
    ),
    Block(
        "Zinc coating",
        Input("coating", "Coating of the post", valid=zinc.COATING, optional=True, hint="Empty for bare steel"),
        Step(
            "zinc_thickness",
            "Thickness of the zinc on each face",
            "s_Zn",
            "µm",
            "ZINC_COATING(coating,post_wall)",
            "EN ISO 1461, EN 10346",
            decimals=0,
            override=Override(Bounds(0, 500), ""),  # less zinc lasts less, but leaves a strip more steel
        ),
        Step(
            "zinc_life_air",
            "Life of the zinc in the air",
            "T_a",
            YEARS,
            "ZINC_LIFE(zinc_thickness,air_category)",
            _AIR,
            math=f"zinc_thickness/{_by_air(0)}",
            decimals=1,
        ),
        Step(
            "loss_air",
            "Steel lost afterwards, in the air",
            "Δt_a",
            "mm",
            "ZINC_LOSS(zinc_thickness,design_life,air_category)",
            _AIR,
            math=f"{_by_air(1)}*MAX(design_life-zinc_life_air,0)/1000",
            decimals=3,
        ),
        flag("soil_mild", "The soil's analysis is complete, and mild", _MILD),
        Step(
            "zinc_life_soil",
            "Life of the zinc in mild soil",
            "T_s",
            YEARS,
            f'IF(AND({_ORDINARY},soil_mild,NOT({_LOW_SCORE})),ZINC_LIFE(zinc_thickness),"–")',
            _SOIL,
            math="IF(zinc_thickness>30,2+(zinc_thickness-30)/4,zinc_thickness/15)",
            decimals=1,
        ),
        Step(
            "loss_soil",
            "Steel lost in the soil",
            "Δt_s",
            "mm",
            'IF(zinc_life_soil="–",STEEL_CORROSION(corrosion,design_life),ZINC_LOSS(zinc_thickness,design_life))',
            f"{_SOIL}, {_BARE}",
            math='IF(zinc_life_soil="–",loss_soil,12*MAX(design_life-zinc_life_soil,0)/1000)',
            decimals=3,
            override=Override(Bounds(0, 10)),
            own_model=True,
        ),
        intro="The zinc corrodes first, and the steel afterwards. It is credited below the ground only where an "
        "analysis shows a mild natural soil: elsewhere the losses of bare steel apply.",
        when=IN_USE,
    ),
)

LOSS_BARE = Step(
    "loss_bare",
    "Thickness that bare steel loses in the air",
    "Δt_b",
    "mm",
    f'IF({IN_USE},"–",IF(OR(air_category="C5",air_category="CX"),ZINC_LOSS(0,design_life,air_category),'
    f'IF(corrosion="none",0,IF(OR(air_category="C4",{_BY_THE_SEA}),0.02,0.01)*design_life)))',
    "EN 1993-5 §4.4",
)
LOSS_ABOVE = Step(
    "loss_above",
    "Thickness lost from each face above the ground",
    "Δt_f",
    "mm",
    f"IF({IN_USE},loss_air,loss_bare)",
    "EN 1993-5 §4.4",
    override=Override(Bounds(0, 10)),
    own_model=True,
)
THICKNESS_LOSS = Step(
    "thickness_loss",
    "Thickness lost from each face",
    "Δt",
    "mm",
    f"MAX(loss_above,IF({IN_USE},loss_soil,STEEL_CORROSION(corrosion,design_life)))",
    _BARE,
    override=Override(Bounds(0, 10)),
)

_UNCREDITED = f'IF({IN_USE},zinc_life_soil="–",FALSE)'
# Against natural soil, and not against nothing: any loss that is typed over `none` would seem to be on the safe side.
_SPARED = 'IF(corrosion="none",thickness_loss<STEEL_CORROSION("natural soil",design_life),FALSE)'
RULES = (
    Rule(
        "no-corrosion",
        f"IF({IN_USE},FALSE,{_SPARED})",
        "The post is taken to lose nothing to corrosion, or less than it would in natural soil.",
        "Choose the class of the ground, or enter the post's coating.",
        "NTC 2018 §4.2.9.6",
        about="corrosion",
    ),
    Rule(
        "zinc-uncredited",
        f'AND({_UNCREDITED},corrosion<>"none")',
        "The ground is not shown to be natural and mild, so the zinc is not credited below it.",
        "In natural soil, enter its resistivity, pH, chlorides and sulphates.",
        _SOIL,
        harmless="The post is verified with the loss of bare steel in its class of ground.",
    ),
    Rule(
        "zinc-soil-unknown",
        f"AND({_UNCREDITED},{_SPARED})",
        "The zinc cannot be credited in this soil, and no class of ground gives the steel's loss.",
        "Enter the soil's analysis, or choose the ground's class for corrosion.",
        _BARE,
        about="corrosion",
    ),
    Rule(
        "corrosive-soil",
        f'IF(OR({_CORROSIVE}),thickness_loss<STEEL_CORROSION("polluted soil",design_life),FALSE)',
        "The soil's analysis or score shows that it is corrosive, but the post loses only what a milder ground takes.",
        "Choose a polluted or aggressive class of ground, or ask for a study of the corrosion.",
        "DIN 50929-3, AASHTO LRFD §10.7.5",
        at="corrosion",
        judgement=True,
    ),
)
