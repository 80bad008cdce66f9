"""Load tests on the site, which replace the calculated resistances and scale the springs."""

from xlcalc.piles.factors import RESISTANCE
from xlcalc.steel.sections import FACING, SECTION
from xlcalc.templates.sheets import axial, lateral
from xlcalc.templates.tracker import post
from xlcalc.templates.vocabulary import Block, Bounds, Column, Input, Note, Override, Rule, Sheet, Step, Table

AXIAL = axial.Axial("n_long_term", tested=True)

_ROWS = 48
_XI = "NTC 2018 Tab. 6.4.III"
_FORCE, _HEIGHT = Bounds(0.01, 999), Bounds(0, 30)
_KINDS = {
    "compression": ("Characteristic ratio in compression", "λ_{c,k}"),
    "tension": ("Characteristic ratio in tension", "λ_{t,k}"),
    "lateral": ("Characteristic ratio under lateral load", "λ_{tr,k}"),
}
# A row that does not apply is worked at the post's own length, where the ground is known, and is not shown.
_LENGTH = 'IF(test_applies="",embedment,test_length)'
_LATERAL = lateral.ratio(
    '1,IF(test_applies="H",test_height,0)',
    f'pile_width,{_LENGTH},test_yield_moment,soil_layers,water_depth,soil,"free"',
)
_CALCULATED = (
    f'IF(test_applies="","",IF(test_applies="H",1/{_LATERAL},'
    f'IF(test_applies="C",{AXIAL.calculated("compression", _LENGTH)},{AXIAL.calculated("tension", _LENGTH)})))'
)
_SPRINGS = (
    "PILE_TEST_MULTIPLIER(pile_tests,section,pile_width,test_stiffness,soil_layers,soil,water_depth,ignored_depth"
)


def _entered(name: str, label: str, symbol: str, unit: str, valid: Bounds) -> Column:
    return Column(f"test_{name}", label, symbol, unit, valid=valid, decimals=None)


_RESULTS = Block(
    "Results of the static load tests",
    [
        Note(
            "Leave this sheet empty to design by calculation. Give a row to each set of like tests, with the measured "
            "resistances, unfactored. The zone is the name of a soil profile. The last four entries are for lateral "
            "tests; a deflection under a service load scales the springs.",
            in_report=False,
        ),
        Table(
            [
                Column("test_zone", "Soil profile"),
                Column("test_section", "Steel section", valid=SECTION),
                Column("test_kind", "Kind of test", valid=RESISTANCE),
                _entered("length", "Embedment", "L", "m", Bounds(0.3, 30)),
                _entered("count", "Tests", "n", "", Bounds(1, 999, whole=True)),
                _entered("mean", "Mean", "R_{m}", "kN", _FORCE),
                _entered("least", "Least", "R_min", "kN", _FORCE),
                _entered("height", "Load's height", "e", "m", _HEIGHT),
                _entered("load", "Service load", "H", "kN", _FORCE),
                _entered("deflection", "Deflection", "y", "mm", Bounds(0.01, 999)),
                _entered("gauge", "Gauge's height", "z_y", "m", _HEIGHT),
            ],
            _ROWS,
            groups={"pile_tests": ("test_zone", "test_gauge")},
        ),
        Input("test_facing", "Axis about which any lateral tests bent the section", valid=FACING, default="y"),
    ],
)


def _pooled(term: str, label: str, symbol: str, decimals: int = 3) -> Column:
    formula = f'PILE_TEST_RATIO("{term}",{{"compression";"tension";"lateral"}},pile_tests,test_calculated)'
    return Column(f"tested_{term}", label, symbol, array=formula, decimals=decimals, dash_zero=True)


def _xi(name: str, label: str, symbol: str, statistic: str) -> Column:
    formula = f'IF(tested_count>0,PILE_XI(IF(tested_count>0,tested_count,1),"test","{statistic}"),0)'
    return Column(name, label, symbol, array=formula, dash_zero=True)


def _factor(row: int, kind: str) -> Step:
    mean, least = (f"INDEX(tested_{term},{row})/INDEX(tested_xi_{term},{row})" for term in ("mean", "least"))
    formula = f'IF(INDEX(tested_count,{row})>0,MIN({mean},{least}),"–")'
    return Step(
        f"test_factor_{kind}",
        *_KINDS[kind],
        "",
        formula,
        _XI,
        decimals=3,
        key=True,
        own_model=True,
        override=Override(Bounds(0.01, 99), "-#"),
    )


_RATIOS = Block(
    "Measured over calculated resistance",
    [
        Step(
            "test_yield_moment",
            "Yield moment of the tested section, as driven",
            "M_{y,0}",
            "kNm",
            post.YIELD_MOMENT_NEW,
        ),
        Step(
            "test_stiffness",
            "Bending stiffness of the tested section, as driven",
            "EI_0",
            "kNm²",
            post.STIFFNESS_NEW,
            decimals=1,
        ),
        Table(
            [
                Column("tested_kind", "Kind of test", texts=["Compression", "Tension", "Lateral load"], span=2),
                _pooled("count", "Tests", "n", 0),
                _pooled("mean", "Mean", "λ_m"),
                _pooled("least", "Least", "λ_min"),
                _xi("tested_xi_mean", "On the mean", "ξ_1", "mean"),
                _xi("tested_xi_least", "On the least", "ξ_2", "min"),
            ],
            len(_KINDS),
        ),
        *(_factor(row, kind) for row, kind in enumerate(_KINDS, 1)),
        Table(
            [
                Column("test_lengths", "Tested length", "L", "m", each='IF(@test_applies="","",INDEX(test_length,#))'),
                Column(
                    "test_applies",
                    "Kind",
                    "C; T; H",
                    array="PILE_TEST_MATCH(pile_tests,section,soil_layers,soil)",
                    decimals=None,
                ),
                Column(
                    "test_measured",
                    "Measured",
                    "R_{m}",
                    "kN",
                    array='IF(test_applies="","",IF(test_mean="","",test_mean))',
                ),
                Column("test_calculated", "Calculated", "R_cal", "kN", array=_CALCULATED),
                Column("test_multipliers", "On the springs", "m_k", array=f"{_SPRINGS})", decimals=3),
                Column(
                    "test_py_multipliers",
                    "On p-y curves",
                    "m_p",
                    array=f'IF(spring_model="p-y",{_SPRINGS},"p-y",py_modulus,py_clay),"")',
                    decimals=3,
                ),
            ],
            _ROWS,
        ),
    ],
    "The tests on this section in this soil profile are set against the calculation at their own length: C in "
    "compression, T in tension, H under lateral load. λ is the measured resistance over the calculated one, and λ_k "
    "the lesser of λ_m/ξ_1 and λ_min/ξ_2. The characteristic resistance at any length is λ_k times the calculated one.",
)

_KINDS_TESTED = "+".join(f"ISNUMBER(test_factor_{kind})" for kind in _KINDS)

_SHAFT_BY = {
    "tension": "n_compression*gamma_compression>test_factor_tension*shaft_resistance+base_resistance/xi_3",
    "compression": "-n_tension*gamma_tension>test_factor_compression*xi_3*rk_tension",
}
"""By the kind of test: whether the other axial check would fail with the shaft that it shows."""


def _contradicts(tested: str, calculated: str) -> str:
    alone = f"AND(ISNUMBER(test_factor_{tested}),NOT(ISNUMBER(test_factor_{calculated})))"
    return f"IF({alone},AND(test_factor_{tested}*xi_3<1,{_SHAFT_BY[tested]}),FALSE)"


SHEET = Sheet(
    "Tests",
    "Load tests on the site",
    [_RESULTS, _RATIOS],
    columns=11,
    column_pixels=90,
    when="COUNTA(pile_tests)>0",
    rules=[
        Rule(
            "untested",
            f"AND({_KINDS_TESTED}<{len(_KINDS)},COUNT(test_lengths)<COUNTA(test_kind))",
            "Some load tests are on another section or soil profile. They are not used, and a resistance that this "
            "post has no test of is calculated.",
            "Check the names in the tests. If those tests fell short of the calculation, test this section too.",
            axial.CLAUSE,
            at="pile_tests",
            judgement=True,
        ),
        Rule(
            "tests-other-axis",
            "AND(INDEX(tested_count,3)>0,test_facing<>facing)",
            "The lateral tests bent the section about the other axis, so they do not hold for this post.",
            "Correct the axis of the tests, or leave them out.",
            lateral.CLAUSE,
            at="test_facing",
        ),
        Rule(
            "tests-contradict",
            f"OR({_contradicts('tension', 'compression')},{_contradicts('compression', 'tension')})",
            "The axial tests in one direction show a weaker shaft than is calculated, and with it the other direction "
            "would fail.",
            "Test that direction too, or lower the soil's values to match the tests.",
            axial.CLAUSE,
            at="pile_tests",
        ),
        Rule(
            "untested-length",
            "IF(COUNT(test_lengths)>0,OR(embedment<0.99*MIN(test_lengths),embedment>1.01*MAX(test_lengths)),FALSE)",
            "The embedment is outside the tested lengths, so the tests are scaled by calculation.",
            "Confirm the length by tests on identical piles.",
            "NTC 2018 §6.4.3.7.1",
            at="pile_tests",
            judgement=True,
        ),
    ],
)
