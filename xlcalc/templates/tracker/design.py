"""The design and service cases that every check runs through, from the sweep of the tilts or the supplier's table."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.templates.sheets import factors
from xlcalc.templates.tracker import along, estimates, supplier_comparison, tube_loads
from xlcalc.templates.tracker.combinations import at_worst, factor, lever
from xlcalc.templates.tracker.rows import (
    ACROSS,
    ALONG,
    BEYOND,
    DESIGN_ROWS,
    END,
    SERVICE,
    STUCK,
    SUPPLIED_CASES,
    Band,
    Row,
)
from xlcalc.templates.tracker.structure import TRACKING
from xlcalc.templates.tracker.supplier import TABULATED
from xlcalc.templates.vocabulary import Block, Column, Note, Sheet, Step, Table

_CLAUSE = "NTC 2018 §2.5.3"


class _Case(NamedTuple):
    """One row's formulas. `{weight}` in `couple` and `along` stands for its `weight`."""

    used: str
    label: str
    n: str
    v: str
    couple: str
    weight: str
    along: str = "0"
    lifts: bool = False


def _state(band: Band) -> str:
    if band.sweep == "rest":
        return f'IF({TRACKING},_("Stowed"),_("Fixed table"))'
    state = '_("Working")' if band.sweep == "sweep" else '_("Not stowed")'
    top = "largest_tilt" if band.high == END else f"MIN({band.high:g},largest_tilt)"
    if band.high == BEYOND:
        return f'{state}&", >30°"'
    if band.low == band.high:
        return f'{state}&", "&ROUND({top},1)&"°"'
    return f'{state}&", "&IF(largest_tilt>{band.low:g},"{band.low:.0f}–","")&ROUND({top},1)&"°"'


def _largest(band: Band, part: str, senses: Sequence[str]) -> str:
    return f"MAX({','.join(band.cells(f'{part}_{sense}') for sense in senses)})"


def _across(row: Row) -> _Case:
    band, number = row.band, row.number
    snow = f"MAX({band._replace(sweep='rest' if band.sweep == 'rest' else 'sweep').cells('snow', axial=True)})"
    if number:
        on_wind, on_weight = f"{factor('wind', number)}*", f"{factor('dead', number)}*"
        axial, name = f"n{number}", f"INDEX(combination_name,{number})"
        weight = f"{on_weight}dead_force" + f"+{factor('snow', number)}*{snow}" * (not row.lifts)
    else:
        on_wind = on_weight = ""
        axial, name = ("n_up", '"↑"') if row.lifts else ("n_down", '"↓"')
        weight = f"dead_force+psi2_snow*{snow}"
    n = f"{'MIN' if row.lifts else 'MAX'}({band.cells(axial, axial=True)})"
    v, couple, tilt = _largest(band, "v", row.senses), _largest(band, "t", row.senses), band.top
    if row.lifts and band.low == BEYOND:
        # The steep tilts' largest shear and torque have cases of their own, so this one is the tilt of most uplift.
        at = f"MATCH({n},{band.sweep}_{axial},0)"
        v, couple, tilt = (f"INDEX({band.sweep}_{column},{at})" for column in ("v_up", "t_up", "tilt"))
    sign = "-" * (row.senses == ("up",))
    return _Case(
        band.used,
        f'{_state(band)}&": "&{name}',
        n,
        f"{sign}{on_wind}{v}",
        f"{sign}({on_wind}{couple}+{{weight}}*{lever(tilt)}+{on_weight}friction_torque)",
        weight,
        lifts=row.lifts,
    )


def _along(number: int) -> _Case:
    weight = f"{factor('dead', number)}*dead_force+{factor('snow', number)}*snow_force_most"
    return _Case(
        "grip_length>0",
        f'_("Wind along the row")&": "&INDEX(combination_name,{number})',
        weight,
        "0",
        f"{{weight}}*{lever('stow_high')}",
        weight,
        f"{factor('wind', number)}*along_wind",
    )


def _seismic(label: str, across: str, along_row: str) -> _Case:
    return _Case(
        along.SEISMIC,
        label,
        "seismic_n",
        f"{across}seismic_v",
        f"seismic_n*{lever('largest_tilt')}+IF({TRACKING},{across}seismic_v*weight_lever,0)",
        "seismic_n",
        f"{along_row}seismic_v_along",
    )


_CASES = (
    *map(_across, ACROSS),
    *map(_along, ALONG),
    _seismic('_("Earthquake: SLV")', "", "seismic_share*"),
    _seismic('_("Earthquake along the row: SLV")', "seismic_share*", ""),
    *map(_across, STUCK),
)


def _number(row: int, used: str, count: str, supplied: int | None) -> str:
    code = f"IF({used},{row},0)" if used else str(row)
    return f"IF({TABULATED},IF({count}>={supplied},{row},0),{code})" if supplied else code


def _cell(flags: str, row: int, given: str, code: str, spare: str = "0") -> str:
    """A case's value: from the supplier's table if there is one, and nothing where the case does not arise."""
    value = f"IF({TABULATED},{given.replace('#', str(row))},{code})" if given else code
    return f"IF(INDEX({flags},{row})=0,{spare},{value})"


def _design(given: str, codes: Sequence[str], spare: str = "0") -> list[str]:
    return [
        _cell(
            "design_number",
            row,
            given * bool(SUPPLIED_CASES[row - 1]),
            code.replace("{weight}", f"INDEX(design_weight,{row})"),
            spare,
        )
        for row, code in enumerate(codes, 1)
    ]


def _column(name: str, label: str, symbol: str, unit: str, given: str, codes: Sequence[str]) -> Column:
    return Column(name, label, symbol, unit, per_row=_design(given, codes), dash_zero=True)


def _on_slope(row: int) -> str:
    thrust = "{weight}*slope_share"
    return f"IF(slope=0,0,MAX({thrust},ABS({thrust}-INDEX(design_n,{row})*slope_grade)))"


_POST_WEIGHT = "gamma_g2_min*post_mass*9.81/1000"

_DESIGN = Table(
    [
        Column(
            "design_combination",
            "Combination",
            per_row=_design("INDEX(given_name,#)", [case.label for case in _CASES], '"–"'),
            decimals=None,
            span=3,
        ),
        Column(
            "design_number",
            "No.",
            per_row=[
                _number(row, case.used, "given_count", SUPPLIED_CASES[row - 1]) for row, case in enumerate(_CASES, 1)
            ],
            decimals=0,
            dash_zero=True,
        ),
        _column("design_weight", "Weight and snow", "W_d", "kN", "0", [case.weight for case in _CASES]),
        _column("design_n", "Axial force", "N_Ed", "kN", "INDEX(given_n,#)", [case.n for case in _CASES]),
        _column("design_v", "Shear across", "V_Ed", "kN", "INDEX(given_v,#)", [case.v for case in _CASES]),
        _column(
            "head_m",
            "Couple at the head",
            "M_{0,Ed}",
            "kNm",
            "INDEX(given_m,#)-INDEX(given_v,#)*given_drop",
            [case.couple for case in _CASES],
        ),
        Column(
            "design_m",
            "Moment across",
            "M_Ed",
            "kNm",
            array="design_v*axis_height+head_m",
            law="V_Ed*h+M_{0,Ed}",
            dash_zero=True,
        ),
        _column(
            "design_v_along",
            "Shear along",
            "V_{x,Ed}",
            "kN",
            "INDEX(given_v_along,#)",
            [f"{case.along}+{_on_slope(row)}".removeprefix("0+") for row, case in enumerate(_CASES, 1)],
        ),
        Column(
            "head_m_along",
            "Couple along",
            "M_{0,x,Ed}",
            "kNm",
            array=f"IF({TABULATED},given_m_along-given_v_along*given_drop,0*design_v_along)",
            dash_zero=True,
        ),
        Column(
            "design_m_along",
            "Moment along",
            "M_{x,Ed}",
            "kNm",
            array="ABS(design_v_along*axis_height+head_m_along)",
            dash_zero=True,
        ),
        _column(
            "head_n",
            "Axial at the head",
            "N_{0,Ed}",
            "kN",
            "INDEX(given_n,#)",
            [f"INDEX(design_n,{row})" + f"-{_POST_WEIGHT}" * case.lifts for row, case in enumerate(_CASES, 1)],
        ),
    ],
    DESIGN_ROWS,
    shown="design_number",
    groups={"head_v": ("design_v", "design_v"), "head_v_along": ("design_v_along", "design_v_along")},
)


def _in_service(given: str, codes: Sequence[str], spare: str = "0") -> list[str]:
    return [_cell("service_number", row, given, code, spare) for row, code in enumerate(codes, 1)]


def _service_axial(band: Band) -> str:
    """The first ultimate combination, without its partial factors."""
    variable = f"MAX({band.cells('n1', axial=True)})-{factor('dead', 1)}*dead_force"
    return f"dead_force+({variable})/{factor('wind', 1)}"


def _service_moment(row: int, band: Band) -> str:
    weight = f"(dead_force+MAX({band.cells('snow')}))*{lever(band.top)}"
    return f"INDEX(service_v,{row})*axis_height+{_largest(band, 't', ('down', 'up'))}+{weight}+friction_torque"


_SERVICE = Table(
    [
        Column(
            "service_case",
            "Combination",
            per_row=_in_service("INDEX(given_service_name,#)", [_state(band) for band in SERVICE], '"–"'),
            decimals=None,
            span=3,
        ),
        Column(
            "service_number",
            "No.",
            per_row=[_number(row, band.used, "given_service_count", row) for row, band in enumerate(SERVICE, 1)],
            decimals=0,
            dash_zero=True,
        ),
        Column(
            "service_n",
            "Axial force",
            "N_k",
            "kN",
            per_row=_in_service(
                "INDEX(given_service_n,#)",
                [_service_axial(band) for band in SERVICE],
            ),
            dash_zero=True,
        ),
        Column(
            "service_v",
            "Shear across",
            "V_k",
            "kN",
            per_row=_in_service("INDEX(given_service_v,#)", [_largest(band, "v", ("down", "up")) for band in SERVICE]),
            dash_zero=True,
        ),
        Column(
            "service_m",
            "Moment across",
            "M_k",
            "kNm",
            per_row=_in_service(
                "ABS(INDEX(given_service_m,#)+INDEX(given_service_v,#)*(axis_height-given_drop))",
                [_service_moment(row, band) for row, band in enumerate(SERVICE, 1)],
            ),
            dash_zero=True,
        ),
    ],
    len(SERVICE),
    shown="service_number",
)

_OWN_LONG_TERM = "gamma_g2*dead_force+gamma_q*snow_force_most"
_AT_WORK, _STUCK = f"IF({TRACKING},MAX(sweep_m),0)", 'IF(fails_to_stow="yes",MAX(stuck_m),0)'

_RESULTS = [
    Step(
        "v_ground",
        "Largest shear at the ground, across the row",
        "V_Ed",
        "kN",
        "MAX(MAX(design_v),-MIN(design_v))",
        _CLAUSE,
        key=True,
    ),
    Step(
        "m_ground",
        "Largest moment at the ground, across the row",
        "M_Ed",
        "kNm",
        "MAX(MAX(design_m),-MIN(design_m))",
        _CLAUSE,
        key=True,
    ),
    Step(
        "m_ground_governing",
        "Combination that gives it",
        "",
        "",
        "INDEX(design_combination,MATCH(IF(MAX(design_m)>=-MIN(design_m),MAX(design_m),MIN(design_m)),design_m,0))",
    ),
    Step(
        "governing_tilt",
        "Tilt at which the wind bends the post most",
        "α",
        "°",
        f'IF({TABULATED},"–",IF(MAX(rest_m)>=MAX({_AT_WORK},{_STUCK}),{at_worst("rest_tilt", "rest_m")},'
        f"IF({_AT_WORK}>={_STUCK},{at_worst('sweep_tilt', 'sweep_m')},{at_worst('sweep_tilt', 'stuck_m')})))",
        decimals=1,
        key=True,
    ),
    *factors.pile_actions("MAX(design_n)", "MIN(0,design_n)"),
    Step(
        "n_long_term",
        "Lasting compression on the pile, from weight and snow",
        "N_{lt,Ed}",
        "kN",
        f'IF({TABULATED},IF(supplier_factoring="factored",MIN(given_long_term,{_OWN_LONG_TERM}),given_long_term),{_OWN_LONG_TERM})',
        _CLAUSE,
    ),
]

SHEET = Sheet(
    "Design actions",
    "Design actions on the post",
    [
        *along.BLOCKS,
        Block(
            "Ultimate cases",
            [
                _DESIGN,
                Note(
                    "Shear and moment across the row are negative where the wind lifts. The axial force at the head "
                    "leaves out the post's own weight where that helps."
                ),
                *_RESULTS,
            ],
            "These are the first-order actions at the ground, with compression positive. A case that names a range "
            "of tilts takes the worst of each action within it, and beyond 30° the worse of the two senses of the "
            "wind, so that no tilt is left out.",
        ),
        Block("Service cases", [_SERVICE], "These are the actions at the ground in the characteristic combination."),
        tube_loads.BLOCK,
        *estimates.BLOCKS,
        supplier_comparison.BLOCK,
    ],
    column_pixels=74,
    rules=supplier_comparison.RULES,
    exclusions=along.EXCLUSIONS,
)
