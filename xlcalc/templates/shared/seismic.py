"""Seismic hazard at the site, and a limit state's spectrum."""

from xlcalc.codes.it.provinces import PROVINCE
from xlcalc.codes.it.seismic import grid, ground
from xlcalc.codes.it.seismic.hazard import ISLAND, RETURN_PERIODS, USE_CLASS
from xlcalc.codes.it.site.lookup import COAST_DOUBT
from xlcalc.core.texts import _
from xlcalc.templates.shared.site import DESIGN_LIFE, IN_SARDINIA, TOWN_COAST, YEARS, category_differs
from xlcalc.workbook.declare import Block, Bounds, Column, Input, Note, Override, Rule, Step, Table, bare, flag

_ANNEX = "D.M. 14/01/2008 All. A, B"
_SPECTRUM, _SOIL = "NTC 2018 §3.2.3.2.1", "NTC 2018 Tab. 3.2.IV"
# The bounds take in a swapped pair, so that the grid can refuse it by its cause.
_DEGREES = Bounds(5, 48)
_AG, _F0, _TC = Bounds(0.001, 0.8), Bounds(2, 4), Bounds(0.05, 0.8)

REFERENCE_PERIOD = Block(
    "Reference period",
    DESIGN_LIFE,
    Input(
        "use_class",
        "Use class",
        valid=USE_CLASS,
        clause="NTC 2018 §2.4.2",
        hint="I if people are rarely present, else II. A grid operator or the permit may ask for more.",
    ),
    Step("use_coefficient", "Use coefficient", "C_U", "", "SEISMIC_CU(use_class)", "NTC 2018 Tab. 2.4.II", decimals=1),
    Step(
        "reference_period",
        "Reference period, at least 35 years",
        "V_R",
        YEARS,
        "SEISMIC_VR(design_life,use_class)",
        "NTC 2018 §2.4.3, Circolare Tab. C2.4.I",
        math="MAX(design_life*use_coefficient,35)",
        decimals=1,
        key=True,
    ),
)

_TABLE, _GRID = '_("table of the site")', '_("national grid")'
_ON_GRID = 'hazard_island="–"'
_LOCATED = 'AND(latitude<>"",longitude<>"")'
_MOVED = (
    'OR(latitude<>hazard_latitude,longitude<>hazard_longitude,AND(hazard_interpolation<>"",'
    "interpolation<>hazard_interpolation))"
)
_STALE = f'IF(hazard_source={_TABLE},OR(hazard_moved,AND(hazard_province<>"",province<>hazard_province)),FALSE)'

HAZARD = Block(
    "Hazard at the site",
    Input(
        "island",
        "Island off the national grid",
        valid=ISLAND,
        optional=True,
        clause=_ANNEX,
        hint="Leave it empty on the mainland, Sicily, Sardinia, Ischia, Procida and Capri.",
    ),
    bare("hazard_island", "Island table in use", f'IF(island<>"",island,IF({IN_SARDINIA},"Sardegna","–"))', _ANNEX),
    *(
        Input(name, label, "", unit, _DEGREES, optional=True, hint=hint)
        for name, label, unit, hint in (
            ("latitude", _("Latitude, ED50"), "° N", _("In decimal degrees: WGS84 plus about 0.0010°.")),
            ("longitude", _("Longitude, ED50"), "° E", _("In decimal degrees: WGS84 plus about 0.0009°.")),
        )
    ),
    intro="The hazard on rock is interpolated logarithmically between the tabulated return periods.",
)

HAZARD_TABLE = Block(
    "Values from the national grid",
    Note(
        "Once the grid is imported (xlcalc grid import FILE), the coordinates are enough. Type the table, or run "
        "xlcalc grid fill BOOK, for a workbook that must also calculate on a computer without the grid.",
        in_report=False,
    ),
    Input(
        "interpolation",
        "Interpolation between the grid's nodes",
        valid=grid.METHOD,
        default="weighted",
        clause=_ANNEX,
        hint="The code's method is the weighted mean. The two differ by up to 8 %.",
    ),
    flag("hazard_moved", "The site is not the one recorded with the table", _MOVED),
    flag(
        "hazard_wanted",
        "The grid is to be read at the site's coordinates",
        # A table gives way to the grid only if it is known to belong to other coordinates.
        f'AND({_LOCATED},OR(COUNTA(hazard_table)=0,AND(hazard_latitude<>"",hazard_moved)))',
    ),
    bare(
        "hazard_source",
        "Source of the hazard values",
        f'IF(IF(hazard_wanted,SEISMIC_GRID_PROBLEM(latitude,longitude)="",FALSE),{_GRID},'
        f'IF(COUNTA(hazard_table)>0,{_TABLE},"–"))',
        _ANNEX,
    ),
    Table(
        Column("hazard_years", "Return period", "T_R", YEARS, texts=[str(years) for years in RETURN_PERIODS]),
        Column("hazard_ag", "", "a_g", "g", valid=_AG, decimals=4),
        Column("hazard_f0", "", "F_0", valid=_F0, decimals=3),
        Column("hazard_tc", "", "T_C*", "s", valid=_TC, decimals=3),
        rows=len(RETURN_PERIODS),
        groups={"hazard_table": ("hazard_ag", "hazard_tc")},
    ),
    Input("hazard_latitude", "Latitude of the table", "", "° N", _DEGREES, optional=True),
    Input("hazard_longitude", "Longitude of the table", "", "° E", _DEGREES, optional=True),
    Input("hazard_province", "Province of the table", valid=PROVINCE, optional=True),
    Input("hazard_interpolation", "Interpolation of the table", valid=grid.METHOD, optional=True),
    when=_ON_GRID,
)

TOPOGRAPHY = (
    Input(
        "topography",
        "Topographic category",
        valid=ground.TOPOGRAPHY,
        clause="NTC 2018 Tab. 3.2.III",
        hint="T1 on flat ground and slopes up to 15°, T2 on steeper ones, T3 and T4 on ridges.",
    ),
    Step("s_t", "Topographic amplification", "S_T", "", "SEISMIC_ST(topography)", "NTC 2018 Tab. 3.2.V"),
)
BEHAVIOUR_FACTOR = Input(
    "behaviour_factor",
    "Behaviour factor",
    "q",
    "",
    Bounds(1, 8),
    1,
    clause="NTC 2018 §3.2.3.5, Tab. 7.3.II",
    hint="1 to 1.5 if the posts stay elastic; an inverted pendulum allows at most 2.",
    lenient="#>1.5",  # more needs a ductility that nothing here checks
)


def _hazard(name: str, label: str, symbol: str, unit: str, parameter: str, valid: Bounds) -> tuple[Step, Step]:
    at = f'tr_{{s}},"{parameter}"'
    read = (
        f"IF(hazard_source={_TABLE},SEISMIC_HAZARD(hazard_table,{at}),"
        f'IF(hazard_source={_GRID},SEISMIC_SITE(latitude,longitude,{at},interpolation),"–"))'
    )
    formula = f"IF({_ON_GRID},{name}_read_{{s}},SEISMIC_ISLAND(hazard_island,{at}))"
    # A higher F_0 lowers S_S, and a longer T_C* lowers the spectrum's first branch.
    override = Override(valid, "#" if parameter == "ag" else "", datum=True)
    return (
        Step(f"{name}_read_{{s}}", "From the table or the grid", symbol, unit, read, decimals=3, in_report=False),
        Step(
            f"{name}_{{s}}", label, symbol, unit, formula, _ANNEX, math=f"{name}_{{s}}", decimals=3, override=override
        ),
    )


def _by_soil(rule: str) -> str:
    """`rule`, filled with the row of Tab. 3.2.IV for the soil category. On rock the factor is 1."""
    math = "1"
    for soil in "EDCB":
        math = f'IF(soil_category="{soil}",{rule.format(*ground.STRATIGRAPHY[soil])},{math})'
    return math


HAZARD_STEPS = (
    Step("pvr_{s}", "Probability of exceedance", "P_VR", "", 'SEISMIC_PVR("{state}")', "NTC 2018 Tab. 3.2.I"),
    Step(
        "tr_{s}",
        "Return period",
        "T_R",
        YEARS,
        'SEISMIC_TR(reference_period,"{state}")',
        "NTC 2018 §3.2.1",
        math="-reference_period/LN(1-pvr_{s})",
        decimals=0,
    ),
    *_hazard("ag", "Peak acceleration on rock", "a_g", "g", "ag", _AG),
    *_hazard("f0", "Largest spectral amplification", "F_0", "", "F0", _F0),
    *_hazard("tc_star", "Corner period on rock", "T_C*", "s", "Tc*", _TC),
)
"""For one limit state: `{state}` is its name, and `{s}` the same in lower case."""

SPECTRUM_STEPS = (
    Step(
        "ss_{s}",
        "Stratigraphic amplification",
        "S_S",
        "",
        "SEISMIC_SS(soil_category,ag_{s},f0_{s})",
        _SOIL,
        math=_by_soil("MIN(MAX({0:g}-{1:g}*f0_{{s}}*ag_{{s}},{2:g}),{3:g})"),
        decimals=3,
    ),
    Step(
        "cc_{s}",
        "Coefficient on the corner period",
        "C_C",
        "",
        "SEISMIC_CC(soil_category,tc_star_{s})",
        _SOIL,
        math=_by_soil("{4:g}*tc_star_{{s}}^({5:g})"),
        decimals=3,
    ),
    Step("s_{s}", "Site amplification", "S", "", "ss_{s}*s_t", _SPECTRUM, decimals=3),
    Step(
        "tc_{s}",
        "End of the plateau",
        "T_C",
        "s",
        'SEISMIC_CORNER("TC",ag_{s},tc_star_{s},soil_category)',
        _SPECTRUM,
        math="cc_{s}*tc_star_{s}",
        decimals=3,
    ),
    Step(
        "tb_{s}",
        "Start of the plateau",
        "T_B",
        "s",
        'SEISMIC_CORNER("TB",ag_{s},tc_star_{s},soil_category)',
        _SPECTRUM,
        math="tc_{s}/3",
        decimals=3,
    ),
    Step(
        "td_{s}",
        "Start of constant displacement",
        "T_D",
        "s",
        'SEISMIC_CORNER("TD",ag_{s},tc_star_{s},soil_category)',
        _SPECTRUM,
        math="4*ag_{s}+1.6",
        decimals=3,
    ),
)

SPECTRUM_SHAPE = (
    "The elastic spectrum rises linearly from a_g S to its plateau a_g S η F_0 at T_B, stays there to T_C, "
    "then falls as T_C/T up to T_D and as T_C T_D/T² beyond."
)

_TOWN_CENTRE = 'IFERROR(ABS(latitude-SITE_FIND(town_proposed,"latitude_ed50"))<0.00001,TRUE)'
_MAP_COAST = f'MIN(SITE_AT(latitude,longitude,"coast_km")+{COAST_DOUBT:g},coast_km)'
_MAP_ZONE = 'SITE_AT(latitude,longitude,"wind_zone")'

RULES = (
    Rule(
        "site-is-town",
        f'IF(AND(town_proposed<>"",NOT({TOWN_COAST}),{_ON_GRID}),{_TOWN_CENTRE},FALSE)',
        "The distance from the coast and the coordinates are those of the town's centre, not of the plant.",
        "Enter the plant's own, or check that they serve. Then clear the proposed town.",
        "NTC 2018 §3.2, §3.3.7",
        at="latitude",
    ),
    Rule(
        "hazard-stale",
        _STALE,
        "The hazard values belong to other coordinates, another province or another interpolation.",
        "Enter the site's coordinates and run xlcalc grid fill, or type the site's table with its coordinates.",
        _ANNEX,
        at="hazard_table",
    ),
    Rule(
        "hazard-table-unused",
        f"AND(hazard_source={_GRID},COUNTA(hazard_table)>0)",
        "The hazard table belongs to other coordinates or another interpolation, so the imported grid is used instead.",
        "Clear the table, or run xlcalc grid fill.",
        _ANNEX,
        harmless=_("The grid gives the code's hazard at the site's own coordinates."),
    ),
    Rule(
        "hazard-grid",
        f'IF(AND({_ON_GRID},hazard_source="–",{_LOCATED}),ag_slv="–",FALSE)',
        "The coordinates give no hazard:",
        "Mend that, or type the site's table.",
        _ANNEX,
        'SEISMIC_GRID_PROBLEM(latitude,longitude,xlcalc_language)&"."',
        at="hazard_table",
    ),
    Rule(
        "hazard-implausible",
        # The least a_g of the grid at 475 years is about 0.035 g.
        f"IF(hazard_source={_TABLE},OR(INDEX(hazard_ag,7)<0.025,INDEX(hazard_ag,7)<INDEX(hazard_ag,6),"
        "INDEX(hazard_ag,8)<INDEX(hazard_ag,7)),FALSE)",
        "The table's a_g falls as the return period grows, or is lower than anywhere in Italy.",
        "Check its rows, and that it is in g.",
        _ANNEX,
        at="hazard_table",
    ),
    Rule(
        "coordinates-elsewhere",
        f"IF(AND({_LOCATED},NOT({_STALE})),SITE_OUTSIDE(latitude,longitude,province)>2,FALSE)",
        "The coordinates are not in the province.",
        "Correct the one or the other.",
        _ANNEX,
        at="latitude",
        contradiction=True,
    ),
    Rule(
        "coast-nearer",
        f"IF({_LOCATED},IFERROR({category_differs(_MAP_COAST)},FALSE),FALSE)",
        "On the map the coordinates are nearer the sea than the distance entered, in a more exposed category.",
        "Correct the one or the other.",
        "NTC 2018 Fig. 3.3.2",
        about="coast_km",
    ),
    Rule(
        "wind-zone-elsewhere",
        f'IF(AND({_LOCATED},wind_zone_override="",wind_zone<9),IFERROR(OR({_MAP_ZONE}=9,AND({_MAP_ZONE}=6,wind_zone=5)),'
        "FALSE),FALSE)",
        "On the map the coordinates are on a small island or in western Sardinia, in a more severe wind zone.",
        "Say so among the site's data, or correct the coordinates.",
        "NTC 2018 Tab. 3.3.I",
        at="small_island",
        judgement=True,
    ),
    Rule(
        "small-island",
        'AND(island<>"",island<>"Sardegna",small_island<>"yes",wind_zone<>9)',
        "The site is on a small island, and those are in wind zone 9.",
        "Say so among the site's data, or clear the island.",
        "NTC 2018 Tab. 3.3.I",
        at="small_island",
        contradiction=True,
    ),
    Rule(
        "island-elsewhere",
        f'AND(island="Sardegna",NOT({IN_SARDINIA}))',
        "The hazard is Sardinia's, and the province is not in Sardinia.",
        "Correct the one or the other.",
        _ANNEX,
        at="island",
        contradiction=True,
    ),
    Rule(
        "wind-on-relief",
        'AND(topography<>"T1",c_t<1.05)',
        "The site is on a steep slope or a ridge, where the wind speeds up, and the topography coefficient is 1.",
        "Enter the coefficient of the hill or the slope.",
        "NTC 2018 §3.3.7",
        about="c_t",
    ),
)
