"""The supplier's loads: wind-tunnel coefficients, or a table by kind of post and case."""

from collections.abc import Sequence

from xlcalc import supplier
from xlcalc.options import YES_NO
from xlcalc.templates.tracker.rows import SERVICE, SUPPLIED_CASES, SUPPLIED_ROWS
from xlcalc.templates.vocabulary import (
    KIND,
    KIND_NAMES,
    Block,
    Bounds,
    Column,
    Exclusion,
    Input,
    Note,
    Rule,
    Sheet,
    Step,
    Table,
)
from xlcalc.wind import tunnel

TESTED, TABULATED, SUPPLIED = 'loads_source="coefficients"', 'loads_source="table"', 'loads_source<>"code"'
_KINDS = f"{KIND},{KIND_NAMES}"
_FORCE = Bounds(-1e7, 1e7)
_CLAUSE = "NTC 2018 §3.3.8"


def coefficient(which: str, tilt: str, near: str) -> str:
    return f'SUPPLIER_COEFFICIENT(supplier_coefficients,"{which}",{tilt},position,{_KINDS},{near})'


def _load(result: str, case: str = "1") -> str:
    room = len(SERVICE) if result.startswith("service") else SUPPLIED_ROWS
    return (
        f'SUPPLIER_LOAD(supplier_loads,"{result}",{case},supplier_factoring,supplier_signs,supplier_units,{room},'
        f"{_KINDS},altitude,gamma_g2,gamma_g2_min,gamma_q,xlcalc_language)"
    )


_SOURCE = Block(
    "Source",
    [Input("supplier_source", "Document that gives the loads", hint="Author, title, number and date", site=True)],
)

_COEFFICIENTS = Block(
    "Wind-tunnel coefficients",
    [
        Input(
            "tunnel_pressure",
            "Pressure that they refer to",
            valid=tunnel.PRESSURE,
            hint="The gust's peak pressure, or the mean wind's",
            clause=_CLAUSE,
        ),
        Input("tunnel_height", "Height of that pressure", valid=tunnel.HEIGHT),
        Input(
            "tunnel_dynamic",
            "They include the dynamic response",
            valid=YES_NO,
            hint="If not, c_d is applied to them",
            clause="NTC 2018 §3.3.9",
        ),
        Note(
            "The zone is exterior, edge, interior, the name of a kind of post, or empty for all. An exterior row "
            "takes the worse of exterior and edge, unless its kind has rows of its own. Tilts of both signs may be "
            "entered, and the worse is taken.",
            in_report=False,
        ),
        Table(
            [
                Column("tunnel_remark", "Remark"),
                Column("tunnel_zone", "Zone"),
                Column("tunnel_tilt", "Tilt", "α", "°", valid=Bounds(-90, 90), decimals=1),
                Column("tunnel_down", "Normal ↓", "c_{F+}", valid=Bounds(0, 10), decimals=3),
                Column("tunnel_up", "Normal ↑", "c_{F−}", valid=Bounds(-10, 10), decimals=3),
                Column("tunnel_moment", "Torque", "c_M", valid=Bounds(-5, 5), decimals=3),
            ],
            60,
            groups={"supplier_coefficients": ("tunnel_zone", "tunnel_moment")},
            needs="Wind-tunnel coefficients",
        ),
    ],
    "Per metre of row, the force normal to the panels is p B c_F and the torque about the axis is p B² c_M. The "
    "coefficients are interpolated in tilt and never extrapolated. They hold the shelter of their zone, so no other is "
    "applied.",
    when=TESTED,
)

_TABLE = Block(
    "Table of loads",
    [
        Input(
            "supplier_level",
            "Level at which the loads act",
            valid=supplier.LEVEL,
            hint="The top of the post, or the ground",
        ),
        Input(
            "supplier_factoring",
            "Kind of values",
            valid=supplier.FACTORING,
            hint="Factored: whole combinations, with a service one. Characteristic: weight, snow and each wind apart",
        ),
        Input(
            "supplier_signs",
            "Sign of the axial force",
            valid=supplier.SIGNS,
            hint="With the vertical axis upward, reactions have compression positive, and actions have tension "
            "positive",
        ),
        Input(
            "supplier_units",
            "Unit of the forces",
            valid=supplier.UNITS,
            default="kN",
            hint="Moments are in the same times m, or in kip·ft",
        ),
        Input(
            "supplier_height",
            "Height of the axis for which loads at the ground were worked out",
            "h_t",
            "m",
            Bounds(0.2, 15),
            optional=True,
            hint="A taller post then takes more moment. If empty, each post's own",
        ),
        Input(
            "supplier_spacing",
            "Longest length of row for each post that the table covers",
            "i_max",
            "m",
            Bounds(0.3, 30),
            optional=True,
            hint="A post that carries more gets no verdict",
        ),
        Note(
            "A row with no kind of post is for every kind. For an envelope, enter its compression as the axial force "
            "and its uplift beside it. Shears and moments are taken by their size. Characteristic rows of weight add "
            "up; those of snow and of wind are alternatives.",
            in_report=False,
        ),
        Table(
            [
                Column("supplier_remark", "Remark"),
                Column("supplier_post", "Kind of post"),
                Column("supplier_case", "Case"),
                Column("supplier_kind", "Kind of case", valid=supplier.CASE),
                Column("supplier_n", "Axial force", "N", valid=_FORCE),
                Column("supplier_uplift", "Uplift", "N_t", valid=_FORCE),
                Column("supplier_v", "Shear across", "V", valid=_FORCE),
                Column("supplier_m", "Moment across", "M", valid=_FORCE),
                Column("supplier_v_along", "Shear along", "V_x", valid=_FORCE),
                Column("supplier_m_along", "Moment along", "M_x", valid=_FORCE),
                Column("supplier_t", "Torsion", "T", valid=_FORCE),
            ],
            60,
            groups={"supplier_loads": ("supplier_post", "supplier_t")},
            needs="Table of loads",
        ),
    ],
    "The table replaces the code's wind, snow and weight on the post. The shear and moment of an envelope are paired "
    "with its compression and with its uplift. The moment adds to that of the shear over the post's height.",
    when=TABULATED,
)


def _given(prefix: str, result: str, symbol: str, unit: str) -> Column:
    part = result.removeprefix("service ")
    return Column(f"{prefix}_{part}", "", symbol, unit, array=_load(result, f"{prefix}_number"), dash_zero=True)


def _cases(prefix: str, kind: str, numbers: Sequence[int], shown: str, *columns: Column) -> Table:
    name = Column(f"{prefix}_name", "Case", array=_load(f"{kind}name", f"{prefix}_number"), decimals=None, span=3)
    number = Column(f"{prefix}_number", "No.", per_row=[str(each) for each in numbers], decimals=0, dash_zero=True)
    return Table([name, number, *columns], len(numbers), in_report=False, shown=shown)


_READ = Block(
    "What the table gives for this post",
    [
        Step("given_count", "Design cases", "", "", _load("count"), decimals=0),
        Step("given_service_count", "Service cases", "", "", _load("service count"), decimals=0),
        Step("given_torsion", "Largest torsion of the post", "T", "kNm", _load("torsion")),
        Step(
            "given_long_term", "Design compression under weight and snow, at most", "N_{lt,f}", "kN", _load("long term")
        ),
        Step(
            "given_drop",
            "From the top of the post down to the table's level",
            "h_0",
            "m",
            'IF(supplier_level="top",0,IF(supplier_height="",axis_height,supplier_height))',
        ),
        _cases(
            "given",
            "",
            [number or 0 for number in SUPPLIED_CASES],
            "design_number",
            _given("given", "n", "N_Ed", "kN"),
            _given("given", "v", "V_Ed", "kN"),
            _given("given", "m", "M_Ed", "kNm"),
            _given("given", "v_along", "V_{x,Ed}", "kN"),
            _given("given", "m_along", "M_{x,Ed}", "kNm"),
        ),
        _cases(
            "given_service",
            "service ",
            range(1, len(SERVICE) + 1),
            "service_number",
            _given("given_service", "service n", "N_k", "kN"),
            _given("given_service", "service v", "V_k", "kN"),
            _given("given_service", "service m", "M_k", "kNm"),
        ),
    ],
    when=TABULATED,
)


def _if_table(condition: str) -> str:
    return f"IF({TABULATED},{condition},FALSE)"


_IMPOSED = [f'cf_{state}_{sense}_override<>""' for state in ("stowed", "working") for sense in ("down", "up")]
_IDLE = {
    SUPPLIED: (*_IMPOSED, 'shelter_override<>""'),
    f'OR({TABULATED},tunnel_pressure="mean")': ('ce_stowed_override<>""', 'ce_working_override<>""'),
    'supplier_factoring="factored"': [f'gamma_{name}_override<>""' for name in ("g2", "g2_min", "q")],
}
"""The overrides that the supplier's loads do not follow, by when that is so."""

SHEET = Sheet(
    "Supplier",
    "The supplier's loads",
    [_SOURCE, _COEFFICIENTS, _TABLE, _READ],
    column_pixels=76,
    when=SUPPLIED,
    rules=[
        Rule(
            "supplier-source",
            f'AND({SUPPLIED},supplier_source="")',
            "The supplier's loads have no stated source.",
            "Name the document that gives them.",
            _CLAUSE,
        ),
        Rule(
            "supplier-service",
            _if_table("MAX(service_v,service_m)=0"),
            "The supplier's table has no service case that bends this post, so the deflection is NOT checked.",
            "Ask for the characteristic combination, and enter it as a service case.",
            "NTC 2018 §4.2.4.2",
        ),
        Rule(
            "supplier-level",
            _if_table("OR(3*MAX(given_m)<MAX(given_v)*given_drop,3*MAX(given_m_along)<MAX(given_v_along)*given_drop)"),
            "The supplier's loads are said to act at the ground, but their moment is far less than their shear gives "
            "over the post's height.",
            "Check whether they act at the top of the post, or ask for the moments at the ground.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "supplier-torsion",
            _if_table("given_torsion>0"),
            "The supplier's table twists the post about its own axis, and that is NOT checked.",
            "Verify the torsion apart, and then clear its column.",
            "NTC 2018 §4.2.4.1.2.5",
        ),
        Rule(
            "supplier-spacing",
            _if_table('IF(supplier_spacing="",FALSE,post_spacing>supplier_spacing)'),
            "The post carries more of the row than the supplier's table covers.",
            "Ask for the loads of this spacing.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "supplier-no-torque",
            _if_table('AND(role<>"plain",MAX(head_m)<=0.01*m_ground)'),
            "This post holds the row's torque, but the supplier's table gives it no moment at the head.",
            "Ask for the moment about the axis of the row, or check the level of the loads.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "supplier-no-along",
            _if_table("AND(grip_length>0,MAX(given_v_along,given_m_along)=0)"),
            "This post holds the row lengthwise, but the supplier's table gives it no load along the row.",
            "Ask for the wind's friction and drag along the row, and for the thrust of any slope.",
            "NTC 2018 §3.3.5",
        ),
        Rule(
            "supplier-height",
            _if_table('AND(supplier_level="ground",supplier_height="")'),
            "The supplier's loads at the ground are taken to hold at any height of the axis.",
            "Enter the height for which they were worked out, so that a taller post takes more moment.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "supplier-instead",
            _if_table('OR(fails_to_stow="yes",slope>0,weight_offset>0,stow_high>stow_low)'),
            "A slope, an eccentric weight, a stow tolerance or a failure to stow is entered, and adds nothing to the "
            "supplier's table.",
            "Have the supplier confirm that the table allows for it.",
            "NTC 2018 §10.2",
        ),
        Rule(
            "supplier-static",
            f'IF({TESTED},AND(tunnel_dynamic="no",c_d<=1),FALSE)',
            "The supplier's coefficients leave out the dynamic response, and c_d adds none.",
            "Ask for the dynamic amplification of this row, and enter it as c_d.",
            "NTC 2018 §3.3.9",
        ),
        Rule(
            "supplier-overridden",
            "OR(" + ",".join(f"AND({when},OR({','.join(imposed)}))" for when, imposed in _IDLE.items()) + ")",
            "An imposed coefficient, shelter or partial factor changes the code's loads, and not the supplier's.",
            "Clear it, or correct the supplier's values.",
            _CLAUSE,
        ),
    ],
    exclusions=[
        Exclusion(
            "Derivation of the supplier's loads",
            "They are used as given. The supplier answers for their holding at this site and for this layout.",
            SUPPLIED,
        ),
        Exclusion(
            "Tilts, and a failure to stow",
            "They are covered only as far as the cases of the supplier's table cover them.",
            f'AND({TABULATED},mounting="tracker")',
        ),
    ],
)
