"""The zones of the plant: their actions, their pile, and what counts as failure."""

from typing import NamedTuple

from xlcalc.core.texts import _
from xlcalc.engineering.foundations.load_tests import METHOD
from xlcalc.templates.shared import ground
from xlcalc.workbook.declare import Block, Bounds, Column, Input, Note, Override, Rule, Sheet, Step, Table

ZONES = 16
DESIGN_TESTS = "NTC 2018 §6.4.3.7.1"
_ACTION = Bounds(-999, 999)


class Kind(NamedTuple):
    key: str
    tab: str
    readings_tab: str
    title: str
    readings_title: str
    symbol: str
    limit: str


KINDS = (
    Kind(
        "tension",
        _("Pull-out"),
        _("Pull-out readings"),
        _("Pull-out tests"),
        _("Readings of the pull-out tests"),
        "N_{t,%s}",
        "limit_axial",
    ),
    Kind(
        "compression",
        _("Compression"),
        _("Compression readings"),
        _("Compression tests"),
        _("Readings of the compression tests"),
        "N_{c,%s}",
        "limit_axial",
    ),
    Kind(
        "lateral",
        _("Lateral"),
        _("Lateral readings"),
        _("Lateral tests"),
        _("Readings of the lateral tests"),
        "V_{%s}",
        "limit_displacement_lateral",
    ),
)


def entered(name: str) -> str:
    """The size of the action that this row's zone has in the column `name`, read through a guard."""
    return f'ABS(INPUT_NUMBER(INDEX({name},#),"{name}",{_ACTION.least},{_ACTION.most}))'


_ACTIONS = Block(
    "Actions in each zone",
    Table(
        Column("zone_names", "Zone", span=2),
        *(Column(f"zone_{kind.key}", kind.tab, kind.symbol % "Ed", "kN", valid=_ACTION) for kind in KINDS),
        *(Column(f"zone_service_{kind.key}", kind.tab, kind.symbol % "k", "kN", valid=_ACTION) for kind in KINDS),
        Column("zone_moments", "Moment at the ground", "M_Ed", "kNm", valid=_ACTION, span=2),
        rows=ZONES,
        needs=_("Zones and their actions"),
    ),
    Note(
        "Signs do not matter. Enter 0 where the pile has no such action. The moment is the one that goes with the "
        "lateral force.",
        in_report=False,
    ),
    intro="A zone is a part of the plant with the same ground and the same pile. The ultimate actions are marked Ed, "
    "and the characteristic service actions k.",
)

_ANY = ",".join(f"INDEX(zone_{name},#)" for name in ("names", *(kind.key for kind in KINDS)))
_PUSH = (
    f'IF(OR(INDEX(zone_moments,#)="",@zone_heights=0),"",{entered("zone_moments")}'
    '/INPUT_NUMBER(@zone_heights,"zone_heights",0,30))'
)

_PILES = Block(
    "Pile tested in each zone",
    Table(
        Column(
            "zone_labels",
            "Zone",
            each=f'IF(COUNTA({_ANY})=0,"",INPUT_LISTED(INDEX(zone_names,#),_("zone"),zone_names))',
            decimals=None,
        ),
        Column("zone_profiles", "Soil profile"),
        Column("zone_sections", "Steel section", span=2),
        Column("zone_lengths", "Embedment", "L", "m", valid=Bounds(0.3, 30)),
        Column("zone_heights", "Lateral load at", "h_H", "m", valid=Bounds(0, 30)),
        Column("zone_gauges", "Gauge at", "h_y", "m", valid=Bounds(0, 30)),
        Column(
            "zone_sizes",
            "Size",
            "d",
            "mm",
            each='IF(@zone_sections="","",MAX(STEEL_SECTION(@zone_sections,"h"),STEEL_SECTION(@zone_sections,"b")))',
            decimals=0,
        ),
        Column("zone_pushes", "Load giving M_Ed", "V_M", "kN", each=_PUSH, law="M_Ed/h_H", span=2),
        rows=ZONES,
    ),
    Note(
        "Needed to take the results into the calculation of the posts. Name the soil profile as it is named "
        "there, or leave it empty if there is only one. Heights are above the ground.",
        in_report=False,
    ),
    intro="A lateral test must give both the force and the moment of the design. One whose load is lower than M/V must "
    "therefore carry more than V.",
)

_FAILURE = Block(
    "What counts as failure",
    Input("test_method", "Criterion for the resistance", valid=METHOD, default="displacement"),
    Step(
        "pile_size",
        "Size of the smallest pile",
        "d",
        "mm",
        'IF(COUNT(zone_sizes)=0,"–",MIN(zone_sizes))',
        decimals=0,
        override=Override(Bounds(20, 2000), "-#"),
    ),
    Input(
        "limit_displacement",
        "Limit displacement, axial",
        "s_lim",
        "mm",
        Bounds(0.1, 500),
        clause=DESIGN_TESTS,
        hint="At most a tenth of the pile's size",
        optional=True,
        needed="COUNTA(tension_loads,compression_loads)>0",
    ),
    Step(
        "limit_axial",
        "Axial limit used, at most a tenth of the pile's size",
        "s_u",
        "mm",
        'IF(OR(pile_size="–",limit_displacement=""),limit_displacement,MIN(limit_displacement,pile_size/10))',
        DESIGN_TESTS,
        decimals=1,
    ),
    Input(
        "limit_displacement_lateral",
        "Limit displacement, lateral",
        "y_lim",
        "mm",
        Bounds(0.1, 500),
        hint="At the gauge; often 10 to 25",
        lenient="#>25",
        optional=True,
        needed="COUNTA(lateral_loads)>0",
    ),
    *(ground.GAMMA_R[kind.key] for kind in KINDS),
    intro="By the displacement criterion, a test's resistance is the largest load that it carried within the limit. "
    "One that stopped short gives its largest load, as a lower bound. Chin-Kondler's ultimate load is an "
    "extrapolation, and is marked as such.",
)

_AXIAL = "COUNT(tension_resistances,compression_resistances)>0"
_UNSIZED = 'SUMPRODUCT((ISNUMBER(tension_means)+ISNUMBER(compression_means))*(zone_sections=""))>0'
_FAILED = ",".join(f"MAX({kind.key}_travels)>={kind.limit}" for kind in KINDS)
# By comparisons alone, since a number may be typed as text.
_EXCEEDS = "SUMPRODUCT(ISNUMBER({u})*ISNUMBER({s})*(({u}>=0)*({s}>{u})+({u}<=0)*({s}<{u})))>0"
_ABOVE_ULTIMATE = ",".join(_EXCEEDS.format(u=f"zone_{kind.key}", s=f"zone_service_{kind.key}") for kind in KINDS)

SHEET = Sheet(
    "Zones",
    "Zones and criteria",
    _ACTIONS,
    _PILES,
    _FAILURE,
    columns=14,
    column_pixels=63,
    rules=(
        Rule(
            "extrapolated",
            'test_method="Chin-Kondler"',
            "The resistances are extrapolated by Chin-Kondler, which overestimates them.",
            "Prefer the load measured at the limit displacement.",
            DESIGN_TESTS,
            about="test_method",
        ),
        Rule(
            "extrapolated-past-limit",
            f'IF(test_method="Chin-Kondler",OR({_FAILED}),FALSE)',
            "A test reached the limit displacement, so its resistance is measured, and may not be extrapolated.",
            "Prefer the load measured at the limit displacement.",
            DESIGN_TESTS,
            at="test_method",
        ),
        Rule(
            "limit-displacement",
            f"IF({_AXIAL},limit_displacement>limit_axial+1E-9,FALSE)",
            "The axial limit displacement is over a tenth of the pile's size, at which the code takes it to fail.",
            "Lower the limit.",
            DESIGN_TESTS,
            harmless=_("The tests are read at that tenth."),
        ),
        Rule(
            "pile-unknown",
            f'AND(pile_size_override="",{_UNSIZED})',
            "No section is entered, so the axial limit cannot be compared with a tenth of the pile's size.",
            "Enter the section tested in each zone.",
            DESIGN_TESTS,
            at="zone_sections",
        ),
        Rule(
            "lateral-height",
            'SUMPRODUCT((zone_lateral<>0)*(zone_moments="")+(zone_moments<>0)*(zone_heights=0))>0',
            "Nothing shows that the lateral tests of a zone gave its design moment, as well as its force.",
            "Enter each zone's moment at the ground, and the height at which its tests were loaded.",
            "NTC 2018 §6.4.3.1.2",
            at="zone_moments",
            judgement=True,
        ),
        Rule(
            "service-over-ultimate",
            f"OR({_ABOVE_ULTIMATE})",
            "A zone's action in service is larger than its ultimate one.",
            "Correct the one or the other.",
            "NTC 2018 §2.5.3",
            at="zone_tension",
            contradiction=True,
        ),
        Rule(
            "ground-when-tested",
            "TRUE",
            "The tests show the ground as it was on the day: dry summer clay is stronger than in winter.",
            "Say when they were made, and why the ground will be no weaker in another season or in the long term.",
            DESIGN_TESTS,
            judgement=True,
        ),
    ),
)
