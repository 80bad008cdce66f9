"""Every printed equation, worked again from its printed numbers."""

import re

import pytest

from tests.report.readers import calculate, keyed
from tests.report.workbooks import book, one_portrait
from tests.templates.test_tracker_supplier import TABLE, TUNNEL
from xlcalc.report.calculation import chapters
from xlcalc.report.document import Working, flat
from xlcalc.report.equations import Equations
from xlcalc.report.expression import NotArithmeticError, of_law, reduce
from xlcalc.report.job import Job, job_of
from xlcalc.report.source import Source
from xlcalc.report.typesetting import LINE_DIGITS, Typesetter, symbol_line, width
from xlcalc.report.word.equations import display
from xlcalc.report.wording import Wording
from xlcalc.workbook.declare import Step

CLAY = [["Clay", 12, 19, None, None, 60, None, None, None, None, 20000]]
LAYERED = [["Mix", 1.2, 18, 30, 0, None, 0.7, 0.35, None, 4000], ["Mix", 9, 20, 34, 8, None, 0.8, 0.4, None, 9000]]
DESIGNS = {
    "load-tests": ("load-tests", "en", {}),
    "mountain": (
        "tracker",
        "it",
        {"province": "Aosta", "sardinia_side": "", "altitude": 1250, "return_period": 100, "section": "IPE200"}
        | {"stow_tilt": 0, "working_tilt": 45, "position": "interior", "blockage": 0.3, "c_t": 1.15},
    ),
    "clay": (
        "tracker",
        "en",
        {"soil_layers": CLAY, "soil": "Clay", "n_q_override": "", "section": "HEB160", "grade": "S355"}
        | {"areas": "true", "working_tilt": 25, "design_life": 50, "behaviour_factor": 1.5},
    ),
    "layered": (
        "tracker",
        "it",
        {"soil_layers": LAYERED, "soil": "Mix", "n_q_override": "", "nq_method": "meyerhof", "section": "HEA260"}
        | {"stow_tilt": 35, "thickness_loss": 0.6, "return_period": 25, "c_d": 1.1},
    ),
    "supplier's table": ("tracker", "it", TABLE | {"section": "C160x70x25x3.5", "grade": "S350GD", "facing": "z"}),
    "tunnel and p-y": ("tracker", "en", TUNNEL | {"section": "W8x18", "spring_model": "p-y", "fails_to_stow": "yes"}),
    "five tilts": (
        "preliminary",
        "en",
        {"tilt_4": 12.5, "tilt_5": 60, "spans": [[2.0], [9.0], [7.5]], "motor_pile": 3, "snow_averaged": "yes"}
        | {"section": "HEA160", "altitude": 900, "ce_2": 1.0, "motor_shear": 6.867},
    ),
    "one tilt": ("wind", "en", {"tilt_2": "", "tilt_3": "", "axis_height": 7, "natural_period": 1.3}),
    "damped": ("geotechnical", "en", {"damping": 12, "base_counts": "yes", "frame_load": 0.12, "soil_category": "D"}),
}
KINDS = ("Semplice esterno", "Motore esterno")


@pytest.fixture(scope="module", params=[*DESIGNS, *KINDS])
def design(request):
    """A post, and its equations by the name of their cells."""
    if request.param in KINDS:
        source = Source(one_portrait().changed({"post_type": request.param}))
    else:
        name, language, settings = DESIGNS[request.param]
        (source,) = job_of(book(name, language, **settings)).posts
    parts = chapters(Job(source.book, source.outcome, [source]))
    return source, {part.name: part for part in parts if isinstance(part, Working)}


def sides(working):
    """The sides of an equation after its subject, as Word holds them."""
    lines = "\n".join(keyed(display(line)) for line in working.lines)
    statements = re.sub("\n\u00a0+", "", lines).split("\n")
    return [side for statement in statements for side in statement.split("=")[1:]]


def test_a_calculator_gets_each_printed_result_which_is_the_cell(design):
    source, found = design
    checks, worked = {check.name for check in source.template.checks}, 0
    for name, working in found.items():
        if name not in source.quantities and name not in checks:
            continue
        *earlier, result = sides(working)
        digits = re.match(r"−?[\d\u00a0]+(?:[.,](\d+))?", result)
        printed, half = calculate(digits[0]), 0.5001 * 10 ** -len(digits[1] or "")
        assert abs(source.value(name) - printed) <= half, name
        if len(earlier) > (name not in checks):
            assert abs(calculate(earlier[-1]) - printed) <= half, name
            worked += 1
    assert worked >= (3 if source.template.name == "load-tests" else 20)


def test_no_equation_is_withheld_for_disagreeing_with_its_cell(design):
    source, _ = design
    equations = Equations(source)
    steps = [step for step in source.quantities.values() if isinstance(step, Step)]
    assert [step.name for step in steps if equations.rule(step) and not equations.of_step(step)] == []


def test_each_math_of_a_template_is_arithmetic(design):
    source, _ = design
    steps = [step for step in source.quantities.values() if isinstance(step, Step) and step.math]
    live = [step for step in steps if source.number(step.name) is not None and not source.is_imposed(step.name)]
    assert [step.name for step in live if not Equations(source).reduced(step.math)] == []


def test_lines_fit_the_page_and_no_two_signs_meet(design):
    for name, working in design[1].items():
        for line in working.lines:
            assert width(line) <= LINE_DIGITS * 1.1, name
            assert not re.search("[+−⋅][+−⋅]", sides_without_symbols(line)), name


def sides_without_symbols(line):
    markup = display(line)
    for script in markup.xpath(".//*[local-name()='sub']//*[local-name()='t']"):
        script.text = "x"
    return keyed(markup)


def test_only_the_branch_that_applies_is_printed_with_its_condition():
    source = Source(book("tracker", working_tilt=45))
    found = {
        name: Equations(source).of_step(source.quantities[name])
        for name in ("mu_working", "cf_working_up", "deflection")
    }
    assert flat(found["mu_working"].label).endswith("for αl > 30° and αl < 60°")
    assert sides(found["mu_working"])[1:] == ["((0.8⋅(60°−45°))/(30°))", "0.40"]
    assert sides(found["cf_working_up"]) == ["−1.800"]
    assert found["deflection"] is None  # the largest of three cases' δ


@pytest.mark.parametrize(
    ("law", "printed"),
    [
        ("a-(b-c)", "a−(b−c)"),
        ("(a+b)*c", "(a+b)⋅c"),
        ("(a*b)+(c)", "a⋅b+c"),
        ("a/b/c", "((a)/(b⋅c))"),
        ("a*-b", "a⋅(−b)"),
        ("-a^2", "(−a)**(2)"),  # a spreadsheet negates first
        ("(a/b)^2", "(((a)/(b)))**(2)"),
        ("MIN(R_{c,m}/ξ_3,σ′_v)", "min(((Rc,m)/(ξ3));\u00a0σ′v)"),
    ],
)
def test_brackets_stand_only_where_they_are_needed(law, printed):
    assert keyed(display(Typesetter(Wording("en"), symbol_line).line(of_law(law)))) == printed


@pytest.mark.parametrize("formula", ["WIND_CR(a)", "INDEX(a,1)", 'IF(a>1,"",a)', 'a&"x"', "A1+1"])
def test_a_look_up_or_a_text_is_no_arithmetic(formula):
    with pytest.raises(NotArithmeticError):
        reduce(formula, lambda _: 2.0)


@pytest.mark.parametrize(
    ("value", "decimals", "printed"),
    [
        (2.675, 2, "2,68"),
        (-0.0004, 2, "0,00"),
        (-12345.6, 1, "−12\u00a0345,6"),
        (0.1 + 0.2, None, "0,3"),
        (1e22, 0, None),
    ],
)
def test_numbers_round_as_the_spreadsheet_shows_them(value, decimals, printed):
    assert Wording("it").number(value, decimals) == (printed or "10" + "\u00a0000" * 7)
