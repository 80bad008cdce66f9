"""What a campaign concludes: each zone's verdict, the proof tests, and the table that `tracker` takes."""

from xlcalc.engineering.foundations.load_tests import PROOF_FACTOR
from xlcalc.templates.load_tests.zones import KINDS, ZONES, Kind, entered
from xlcalc.workbook.declare import (
    FAILED,
    SATISFIED,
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

_PROOF = "NTC 2018 §6.4.3.7.2"
_REQUIRED = "+".join(f'IF(@verdict_{kind.key}="",0,1)' for kind in KINDS)
_MET = f'COUNTIF(@verdict_tension:@verdict_lateral,_("{SATISFIED}"))'
_KIND_NAMES = {"tension": '_("tension")', "compression": '_("compression")', "lateral": '_("lateral")'}

_VERDICTS = Block(
    "All the tests together",
    Table(
        Column("verdict_zones", "Zone", each="INDEX(zone_labels,#)", decimals=None),
        *(
            Column(f"verdict_{kind.key}", kind.tab, each=f"INDEX({kind.key}_verdicts,#)", decimals=None, span=2)
            for kind in KINDS
        ),
        Column(
            "zone_verdicts",
            "All the tests",
            each=f'IF({_REQUIRED}=0,"",IF({_MET}={_REQUIRED},_("{SATISFIED}"),_("{FAILED}")))',
            decimals=None,
            span=2,
        ),
        rows=ZONES,
    ),
)


def _proof_load(kind: Kind) -> Column:
    service = f"zone_service_{kind.key}"
    formula = f'IF(INDEX({service},#)="","",proof_factor*{entered(service)})'
    return Column(f"proof_{kind.key}", kind.tab, "Q_v", "kN", each=formula, span=2)


_COUNT = Block(
    "Number of proof tests",
    Input(
        "pile_total",
        "Piles in the plant",
        "n",
        "",
        Bounds(1, 10**6, whole=True),
        optional=True,
        hint="Empty leaves the number out",
    ),
    Step(
        "proof_count",
        "Least number of proof tests",
        "n_v",
        "",
        "TEST_PROOF_COUNT(pile_total)",
        _PROOF,
        decimals=0,
        key=True,
    ),
    intro="The code asks for 1, 2, 3, 4 or 5 static tests on up to 20, 50, 100, 200 or 500 piles, and beyond that for "
    "the whole number nearest to 5 + n/500.",
    when='pile_total<>""',
)

_SERVICE = ",".join(f"zone_service_{kind.key}" for kind in KINDS)

_LOADS = Block(
    "Load of the proof tests",
    Step("proof_factor", "Proof load over the service action", "k_v", "", f"{PROOF_FACTOR:g}", _PROOF, decimals=1),
    Table(
        Column("proof_zones", "Zone", each="INDEX(zone_labels,#)", decimals=None), *map(_proof_load, KINDS), rows=ZONES
    ),
    when=f"COUNTA({_SERVICE})>0",
)

VERDICTS = Sheet(
    "Verdicts",
    "Verdict in each zone, and proof tests",
    _VERDICTS,
    _COUNT,
    _LOADS,
    exclusions=(
        Exclusion(
            "Number of proof tests",
            "The number of piles is not entered. Proof tests belong to the works, and change no resistance here.",
            'pile_total=""',
        ),
        Exclusion(
            "Load of the proof tests",
            "No service action is entered. Proof tests belong to the works, and change no resistance here.",
            f"COUNTA({_SERVICE})=0",
        ),
    ),
)


def _taken(
    name: str, label: str, symbol: str, unit: str, source: str, decimals: int | None = 2, lateral: bool = False
) -> Column:
    """Three rows for each zone, one for each kind of test. `{k}` in `source` is the kind."""

    def cell(zone: int, k: str) -> str:
        if lateral and k != "lateral":
            return '""'
        value = _KIND_NAMES[k] if not source else f"INDEX({source.format(k=k)},{zone})"
        untested = f"ISTEXT(INDEX({k}_means,{zone}))"
        absent = f'OR({untested},test_method<>"displacement"' + (f',{value}="")' if source else ")")
        return f'IF({absent},"",{value})'

    rows = [cell(zone, kind.key) for zone in range(1, ZONES + 1) for kind in KINDS]
    return Column(f"test_{name}", label, symbol, unit, per_row=rows, decimals=decimals)


_DEFLECTION = (
    "TEST_MOVEMENT(zone_names,zone_service_lateral,lateral_ids,lateral_zones,lateral_loads,lateral_displacements,"
    "lateral_counted)"
)

FOR_DESIGN = Sheet(
    "For the design",
    "Results for the calculation of the posts",
    Block(
        "Lateral stiffness",
        Table(
            Column(
                "stiffness_zones",
                "Zone",
                each='IF(ISTEXT(@lateral_deflections),"",INDEX(zone_labels,#))',
                decimals=None,
            ),
            Column(
                "stiffness_loads",
                "Service load",
                "V_k",
                "kN",
                each='IF(ISTEXT(@lateral_deflections),"",ABS(INDEX(zone_service_lateral,#)))',
            ),
            Column("lateral_deflections", "Mean deflection", "y_m", "mm", array=_DEFLECTION),
            rows=ZONES,
        ),
    ),
    Block(
        "Measured resistances, by zone and kind of test",
        Note(
            "Take these into a tracker workbook with --set pile_tests=@ and this file's name. They have no "
            "factor on them. The table is empty with Chin-Kondler, whose loads were not measured.",
            in_report=False,
        ),
        Table(
            _taken("place", "Zone", "", "", "zone_labels", None),
            _taken("zone", "Soil profile", "", "", "zone_profiles", None),
            _taken("section", "Steel section", "", "", "zone_sections", None),
            _taken("kind", "Test", "", "", "", None),
            _taken("length", "Embedment", "L", "m", "zone_lengths"),
            _taken("count", "Tests", "n", "", "{k}_counts", 0),
            _taken("mean", "Mean", "R_med", "kN", "{k}_means"),
            _taken("least", "Least", "R_min", "kN", "{k}_least"),
            _taken("height", "Lateral load at", "h_H", "m", "zone_heights", lateral=True),
            _taken("load", "Service load", "V_k", "kN", "stiffness_loads", lateral=True),
            _taken("deflection", "Mean deflection", "y_m", "mm", "lateral_deflections", lateral=True),
            _taken("gauge", "Gauge at", "h_y", "m", "zone_gauges", lateral=True),
            rows=ZONES * len(KINDS),
            groups={"pile_tests": ("test_zone", "test_gauge")},
            in_report=False,
        ),
    ),
    columns=12,
    column_pixels=112,
    rules=(
        Rule(
            "service-unreached",
            'SUMPRODUCT((zone_service_lateral<>"")*ISNUMBER(lateral_means)*ISTEXT(lateral_deflections))>0',
            "A lateral test stopped below its zone's service load, so that zone gives no deflection.",
            "Check the service load, or carry the test further.",
            "NTC 2018 §6.4.3.7.1",
            at="zone_service_lateral",
        ),
    ),
)
