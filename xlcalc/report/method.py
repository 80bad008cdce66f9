"""What NTC 2018 §10.2.1 asks of a calculation by a program: its analysis, its origin, and checks on its results."""

from collections.abc import Callable, Iterator
from pathlib import PurePath

from xlcalc import __version__
from xlcalc.core.texts import _
from xlcalc.report import narrative
from xlcalc.report.document import TEXT_WIDTH, Bullets, Grid, Heading, Paragraph, Part, Row, Span
from xlcalc.report.grids import grid
from xlcalc.report.job import Job
from xlcalc.report.source import Source
from xlcalc.report.wording import bold, joined, literal, toned
from xlcalc.templates.shared.codes import COLD_FORMED
from xlcalc.workbook.declare.vocabulary import NOT_APPLICABLE, Step

_CITED = {"EN 1993-1-3": COLD_FORMED[0], "EN 1993-1-8": _("EN 1993-1-8, joints")}
"""The codes that only some jobs apply."""


def _has(*names: str) -> Callable[[Source], bool]:
    return lambda post: any(post.given(name) is not None for name in names)


def _checks(*ids: str) -> Callable[[Source], bool]:
    return lambda post: any(check.id in ids for check in post.outcome.checks)


def _is(name: str, value: str) -> Callable[[Source], bool]:
    return lambda post: post.given(name) == value


# Each sentence is printed only where the workbook does what it says.
_ANALYSIS: tuple[tuple[Callable[[Source], bool], str], ...] = (
    (
        lambda post: bool(post.outcome.checks),
        _("The verifications follow the limit state method, with partial factors on actions and resistances."),
    ),
    (
        lambda post: _has("q_r")(post) and not _is("loads_source", "table")(post),
        _("The analysis is static. The wind is represented by equivalent static forces (NTC 2018 §3.3)."),
    ),
    (_is("loads_source", "coefficients"), _("The wind's force coefficients are the supplier's.")),
    (_is("loads_source", "table"), _("The analysis is static, under the loads in the supplier's table.")),
    (
        _has("cscd_1_down"),
        _("The size of the gusts and the dynamic response enter through the structural factor c_s·c_d."),
    ),
    (
        lambda post: _has("s_design")(post) and _has("ag_slv")(post),
        _(
            "The post is a cantilever with one mass, so the earthquake is a static force at the highest ordinate of "
            "the design spectrum (NTC 2018 §7.3.3.2)."
        ),
    ),
    (
        lambda post: _has("m_ground")(post) and not _is("loads_source", "table")(post),
        _(
            "The actions at the ground follow from equilibrium. The combinations of NTC 2018 §2.5.3 are formed at "
            "every tilt in the structure's range, with the wind upward and downward."
        ),
    ),
    (
        lambda post: _has("r_compression")(post) and _has("embedment")(post),
        _("The pile's axial resistance is calculated from the soil's properties (NTC 2018 §6.4.3.1.1)."),
    ),
    (_has("h_lim"), _("Its lateral resistance is the limit load of Broms's mechanisms (NTC 2018 §6.4.3.1.2).")),
    (
        _has("test_factor_compression", "test_factor_tension", "test_factor_lateral"),
        _("The calculated resistances are calibrated on the load tests made at the site."),
    ),
    (
        _is("spring_model", "linear"),
        _("Moments and deflections come from a linear analysis of the post as an elastic beam on Winkler springs."),
    ),
    (
        _is("spring_model", "p-y"),
        _("Moments and deflections come from a non-linear analysis of the post as an elastic beam on p-y curves."),
    ),
    (
        _has("critical_ratio"),
        _("Second-order effects are added where the critical force is under ten times the compression."),
    ),
    (_checks("section"), _("The steel is verified for strength and for stability to NTC 2018 §4.2.4.")),
    (_checks("tube"), _("The torque tube is a continuous beam, verified in bending with torsion.")),
    (
        lambda post: post.template.name == "load-tests",
        _("No structural analysis is made: the resistances are drawn from static load tests (NTC 2018 §6.4.3)."),
    ),
)


def method(job: Job) -> Iterator[Part]:
    wording, prose = job.wording, job.wording.prose
    yield Heading(1, prose(_("Codes, analysis and program")))
    yield Heading(2, prose(_("Codes")))
    yield Paragraph(prose(_("The calculation applies these codes and guides. Other sources are cited where used.")))
    steps = [each for post in job.posts for each in _steps(post)]
    cited = [title for code, title in _CITED.items() if any(code in step.clause for step in steps)]
    yield Bullets([prose(code) for code in dict.fromkeys([*job.template.codes, *cited])])
    yield Heading(2, prose(_("Type of analysis")))
    yield Bullets([prose(text) for applies, text in _ANALYSIS if any(map(applies, job.posts))])
    yield Heading(2, prose(_("Origin and version of the program")))
    file = PurePath(job.book.label)
    facts = {
        _("Title and version"): f"xlcalc {__version__}",
        _("Author and producer"): wording.say(_("the xlcalc contributors")),
        _("Licence"): wording.say(_("MIT, open source")),
        _("Workbook"): file.name if file.suffix.lower() in (".xlsx", ".xlsm") else "",
    }
    rows = [Row([prose(label), literal(fact)]) for label, fact in facts.items() if fact]
    yield Grid(rows, (0.3 * TEXT_WIDTH, 0.7 * TEXT_WIDTH), ("left", "left"))
    yield Paragraph(
        prose(
            _(
                "Every value comes from the workbook, recalculated for this report. The workbook keeps all the "
                "digits. Here they are rounded, and the numbers put into each equation carry enough of them to give "
                "its result by hand."
            )
        )
    )
    yield Heading(2, prose(_("Reliability and validation")))
    yield Paragraph(
        prose(
            _(
                "The program's documentation gives its methods, their field of use, and test cases that can be run "
                "again: closed-form solutions, and five designs filed for Italian plants, with each difference "
                "explained. No third party has certified the program. It is for the designer to judge whether it is "
                "reliable and suits this work (NTC 2018 §10.2)."
            )
        )
    )
    ours = dict.fromkeys(step.label for post in job.posts for step in _steps(post) if post.is_own_model(step.name))
    if ours:
        opening = prose(_("These values rest on a model of xlcalc's own, which no code gives:"))
        yield Paragraph((*joined(" ", opening, joined("; ", *map(prose, ours))), Span(".")), "own")


def acceptability(job: Job) -> Iterator[Part]:
    prose = job.wording.prose
    yield Heading(1, prose(_("Acceptability of the results")))
    rows: list[Row] = []
    for post in job.worked:
        own = [_estimate(post, step) for step in _steps(post) if step.estimates and post.number(step.estimates)]
        rows += [*[Row([literal(post.name)])] * bool(own and post.name), *own]
    if rows:
        yield Heading(2, prose(_("Independent checks")))
        yield Paragraph(
            prose(
                _(
                    "These results are set beside estimates by equilibrium or in closed form, which the calculation "
                    "works out with its assumptions (NTC 2018 §10.2.1). The estimates enter no verification."
                )
            )
        )
        titles = (
            _("Result of the calculation, and how it is estimated"),
            _("By calculation"),
            _("By estimate"),
            _("Ratio"),
        )
        header = [bold(prose(title)) for title in titles]
        yield grid(header, rows, ("left", "right", "right", "right"), prose(_("Independent checks")))
        yield Heading(2, prose(_("Reasoned judgement of acceptability")))
    yield from narrative.paragraphs(job, "acceptability")


def _steps(source: Source) -> list[Step]:
    """Those that are in use and have a value."""
    found = (source.quantities.get(name) for _sheet, block in source.blocks for name in block.names)
    return [step for step in found if isinstance(step, Step) and source.given(step.name) is not None]


def _estimate(source: Source, step: Step) -> Row:
    wording, estimate, result = source.wording, source.number(step.name), source.number(step.estimates)
    ratio = wording.number(estimate / result, 2) if estimate is not None and result else NOT_APPLICABLE
    label = wording.prose(source.quantities[step.estimates].label)
    how = toned(wording.prose(step.label), "muted")
    return Row([joined("\n", label, how), source.shown(step.estimates), source.shown(step.name), literal(ratio)])
