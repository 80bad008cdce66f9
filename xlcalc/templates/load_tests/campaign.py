"""One kind of test: its readings, each test's resistance, and the verdict in each zone."""

from xlcalc.core.texts import _
from xlcalc.templates.load_tests.zones import DESIGN_TESTS, ZONES, Kind, entered
from xlcalc.workbook.declare import (
    FAILED,
    SATISFIED,
    Block,
    Bounds,
    Chart,
    Check,
    Column,
    Note,
    Rule,
    Series,
    Sheet,
    Step,
    Table,
    bare,
)
from xlcalc.workbook.declare.text import join

TESTS, STEPS = 200, 40
_CLAUSE = "NTC 2018 §6.4.3.1.1"
_MOST_OVERLOAD = 10
_READING = Bounds(0, 999)
_KIND_WORDS = {
    "tension": r"trazione|pull.?out|uplift|\btension\b",
    "compression": "compression",
    "lateral": r"(?<!attrito )lateral|orizzontal|horizontal",
}
_NOT_CARRIED = (
    "non (mantenut|sostenut|stabilizzat)|not (held|sustained|maintained)|^sfilamento del|palo sfilat|pulled "
    "out|"
    r"^rottura|\bin bar\b"
)


def _steps(k: str, part: str, symbol: str, unit: str, *words: str) -> list[Column]:
    return [
        Column(
            f"{k}_{part}_{n}",
            "",
            f"{symbol}_{n}",
            unit,
            valid=_READING,
            decimals=None,
            headers=", ".join(f"{word} {n}" for word in words),
        )
        for n in range(1, STEPS + 1)
    ]


def _readings(kind: Kind) -> Sheet:
    k = kind.key
    loads = _steps(k, "loads", "Q", "kN", "load", "force", "carico", "forza", "tiro")
    displacements = _steps(k, "displacements", "s", "mm", "displacement", "settlement", "spostamento", "cedimento")
    columns = [
        Column(f"{k}_ids", "Test", headers="id, pile, palo"),
        Column(f"{k}_zones", "Zone"),
        *loads,
        *displacements,
    ]
    groups = {
        f"{k}_labels": (f"{k}_ids", f"{k}_ids"),
        f"{k}_loads": (loads[0].name, loads[-1].name),
        f"{k}_displacements": (displacements[0].name, displacements[-1].name),
        f"{k}_tests": (columns[0].name, columns[-1].name),
    }
    how = Note(
        "One test a row: the load Q and the displacement s at each step, without sign. Cycles of unloading may stay.",
        in_report=False,
    )
    foreign = "|".join([_NOT_CARRIED, *(words for key, words in _KIND_WORDS.items() if key != k)])
    block = Block(
        "Load and displacement at each step", how, Table(*columns, rows=TESTS, groups=groups, foreign=foreign)
    )
    return Sheet(kind.readings_tab, kind.readings_title, block, columns=len(columns), column_pixels=52)


def _each_test(kind: Kind) -> Table:
    k = kind.key

    def of(result: str, judged: bool = False) -> str:
        criterion = f"{kind.limit},test_method" if judged else '"",""'
        return f'TEST_EACH({k}_ids,{k}_loads,{k}_displacements,"{result}",{criterion},xlcalc_language)'

    return Table(
        Column(f"{k}_tested", "Test", array=of("name"), decimals=None, chart_key=True),
        Column(
            f"{k}_tested_zones", "Zone", array=f"TEST_PLACES(zone_names,{k}_zones,{k}_peaks)", decimals=None, span=2
        ),
        Column(f"{k}_peaks", "Largest load", "Q_max", "kN", array=of("peak")),
        Column(f"{k}_travels", "Largest displacement", "s_max", "mm", array=of("travel"), span=2),
        Column(f"{k}_resistances", "Resistance", "R_m", "kN", array=of("resistance", True), span=2),
        Column(f"{k}_bases", "Basis", array=of("basis", True), decimals=None, span=2),
        Column(f"{k}_remarks", "Remark", array=of("remark"), decimals=None, span=2),
        Column(
            f"{k}_counted", "Counts", array=f"TEST_COUNTED({k}_ids,{k}_zones,{k}_loads,{k}_displacements)", decimals=0
        ),
        rows=TESTS,
    )


def _by_zone(kind: Kind) -> Table:
    k = kind.key

    def summary(result: str) -> str:
        return f'TEST_BY_ZONE(zone_names,{k}_zones,{k}_resistances,"{result}",{k}_counted)'

    def tested(name: str, symbol: str, formula: str, law: str) -> Column:
        # Not ="": in Calc, an empty text among a function's numbers equals nothing.
        return Column(f"{k}_{name}", "", symbol, "kN", each=f'IF(ISTEXT(@{k}_means),"",{formula})', law=law)

    def required(formula: str) -> str:
        return f'IF(INDEX(zone_{k},#)="","",{formula})'

    action = entered(f"zone_{k}")
    if k == "lateral":
        action = f"MAX({action},SUM(INDEX(zone_pushes,#)))"
    use = f'IF(SUM(@{k}_design)>0,@{k}_actions/@{k}_design,IF(@{k}_actions>0,"∞",0))'
    verdict = f'IF(@{k}_uses<=1,_("{SATISFIED}"),IF(@{k}_counts=0,_("NO tests"),_("{FAILED}")))'
    return Table(
        Column(f"{k}_zone", "Zone", each="INDEX(zone_labels,#)", decimals=None),
        Column(f"{k}_counts", "Tests", "n", array=summary("count"), decimals=0),
        Column(f"{k}_means", "", "R_med", "kN", array=summary("mean")),
        Column(f"{k}_least", "", "R_min", "kN", array=summary("min")),
        Column(f"{k}_xi_1", "", "ξ_1", array=summary("xi_1")),
        Column(f"{k}_xi_2", "", "ξ_2", array=summary("xi_2")),
        tested("characteristic", "R_k", f"MIN(@{k}_means/@{k}_xi_1,@{k}_least/@{k}_xi_2)", "MIN(R_med/ξ_1,R_min/ξ_2)"),
        tested("design", "R_d", f"@{k}_characteristic/gamma_{k}", "R_k/γ_R"),
        Column(f"{k}_actions", "", "E_d", "kN", each=required(action)),
        Column(
            f"{k}_required",
            "Test load",
            "Q_p",
            "kN",
            each=required(f"TEST_REQUIRED(@{k}_actions,MAX(@{k}_counts,1),gamma_{k})"),
            law="ξ_1*γ_R*E_d",
        ),
        Column(f"{k}_uses", "", "E_d/R_d", each=required(use), decimals=3, utilisation=True),
        Column(f"{k}_verdicts", "Result", each=required(verdict), decimals=None, span=2),
        rows=ZONES,
    )


def _verification(kind: Kind) -> list[Step | Check]:
    k = kind.key
    worst = f'IF(COUNTIF({k}_uses,"∞")>0,MATCH("∞",{k}_uses,0),IF(MAX({k}_uses)=0,"",MATCH(MAX({k}_uses),{k}_uses,0)))'

    def there(name: str, label: str, symbol: str, unit: str, formula: str, otherwise: str) -> Step:
        return Step(
            f"{k}_{name}", join(kind.tab, label, separator=": "), symbol, unit, f'IF({k}_row="",{otherwise},{formula})'
        )

    return [
        bare(f"{k}_row", "Number of the governing zone", worst, decimals=0, in_report=False),
        there("governing", "governing zone", "", "", f"INDEX({k}_zone,{k}_row)", '""'),
        there("action", "design action", "E_d", "kN", f"INDEX({k}_actions,{k}_row)", "0"),
        there("resistance", "design resistance", "R_d", "kN", f"SUM(INDEX({k}_design,{k}_row))", "0"),
        Check(k, join(kind.title, "governing zone", separator=", "), f"{k}_action", f"{k}_resistance", "kN", _CLAUSE),
    ]


def _weakest(kind: Kind) -> Block:
    """The test that sets R_min in the governing zone, read again without the function that interprets it."""
    k = kind.key
    least = f"INDEX({k}_least,{k}_row)"
    place = f"MATCH(1,INDEX(({k}_tested_zones={k}_governing)*({k}_resistances={least}),0),0)"
    loads, moved = (f"INDEX({k}_{part},{k}_weakest_row,0)" for part in ("loads", "displacements"))
    carried = f'IFERROR(SUMPRODUCT(MAX({loads}*({moved}<={kind.limit}))),"–")'
    return Block(
        "Weakest test of that zone",
        bare(f"{k}_weakest_row", "Its row among the tests", place, decimals=0, in_report=False),
        bare(f"{k}_weakest", "Test", f"INDEX({k}_tested,{k}_weakest_row)"),
        Step(
            f"{k}_weakest_resistance",
            join(kind.tab, "resistance of the weakest test", separator=": "),
            "R_min",
            "kN",
            least,
        ),
        Step(
            f"{k}_last_step",
            "Last load step that it carried within the limit displacement",
            "Q_0",
            "kN",
            carried,
            estimates=f"{k}_weakest_resistance",
        ),
        when=f"{k}_resistance>0",
    )


def _results(kind: Kind) -> Sheet:
    k = kind.key
    curves = [Series(f"{k}_tested", f"{k}_displacements", f"{k}_loads")]
    doubtful = f'{k}_remarks<>""'
    first = f"MATCH(TRUE,INDEX({doubtful},0),0)"
    return Sheet(
        kind.tab,
        kind.title,
        Block(
            "Verdict by zone",
            _by_zone(kind),
            *_verification(kind),
            intro="The test load is what each of a zone's tests must carry to prove its design action. A zone with "
            "an action and no tests is not verified. ξ_1 and ξ_2 are those of NTC 2018 Tab. 6.4.III.",
        ),
        _weakest(kind),
        Block(
            "Resistance of each test",
            Chart(kind.title, "Displacement [mm]", "Load [kN]", curves),
            _each_test(kind),
            intro="A test with a remark, or within 1 % of an earlier one of its zone, does not count: it can lower the "
            "zone's resistance, and never raise it.",
        ),
        rules=(
            Rule(
                f"doubtful-{k}",
                f"SUMPRODUCT(--({doubtful}))>0",
                _(
                    "{tests}: a pile shows no movement or a falling load, or repeats another's readings. The first is",
                    tests=kind.title,
                ),
                "See the remarks beside the tests, and check those readings against the site records.",
                DESIGN_TESTS,
                f'INDEX({k}_tested,{first})&"."',
                at=f"{k}_tests",
                judgement=True,
            ),
            Rule(
                f"doubtful-unit-{k}",
                f"AND(MAX({k}_actions)>0,MAX({k}_peaks)>{_MOST_OVERLOAD}*MAX({k}_actions))",
                _(
                    "{tests}: a load is over ten times the largest design action, as one in kg or daN would seem.",
                    tests=kind.title,
                ),
                "Check that the loads are in kN.",
                DESIGN_TESTS,
                at=f"{k}_tests",
                judgement=True,
            ),
            Rule(
                f"alike-{k}",
                f"COUNT({k}_counted)>SUM({k}_counted)+SUMPRODUCT(--({doubtful}))",
                _("{tests}: a curve is within 1 % of another of its zone, and does not count.", tests=kind.title),
                "Check those readings against the site records.",
                DESIGN_TESTS,
                harmless=_("A test that does not count can only lower the resistance."),
            ),
            Rule(
                f"untested-{k}",
                f'SUMPRODUCT((zone_labels<>"")*(zone_{k}=""))>0',
                _("{tests}: a zone has no action of this kind, so its pile is not verified for it.", tests=kind.title),
                "Enter the action and its tests, or say where that resistance is verified.",
                _CLAUSE,
                at=f"zone_{k}",
                judgement=True,
            ),
        ),
    )


def sheets(kind: Kind) -> tuple[Sheet, Sheet]:
    return _readings(kind), _results(kind)
