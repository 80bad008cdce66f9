"""What NTC 2018 §10.2.1 asks of a calculation by a program: its analysis, its origin, and checks on its results."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from xlcalc import __version__
from xlcalc.core.texts import _
from xlcalc.report import narrative
from xlcalc.report.document import TEXT_WIDTH, Bullets, Grid, Heading, Paragraph, Part, Row, Span
from xlcalc.report.grids import grid
from xlcalc.report.job import Job
from xlcalc.report.source import Source
from xlcalc.report.wording import bold, joined, literal, toned
from xlcalc.workbook.declare import NOT_APPLICABLE, Step

_LIMIT_STATES = _("The verifications follow the limit state method, with partial factors on actions and resistances.")


def _holds(post: Source, condition: str) -> bool:
    name, sign, word = (*re.split("([=≠])", condition), "", "")[:3]
    if sign:
        return (post.given(name) == word) == (sign == "=")
    checked = [f"utilisation_{check.id}" for check in post.outcome.checks]
    return any(each in checked or post.given(each) is not None for each in name.split("|"))


def method(job: Job) -> Iterator[Part]:
    wording, prose = job.wording, job.wording.prose
    yield Heading(1, prose(_("Codes, analysis and program")))
    yield Heading(2, prose(_("Codes")))
    yield Paragraph(prose(_("The calculation applies these codes and guides. Other sources are cited where used.")))
    steps = [each for post in job.posts for each in _steps(post)]
    cited = [
        title for code, title in job.template.reporting.cited.items() if any(code in step.clause for step in steps)
    ]
    yield Bullets([prose(code) for code in dict.fromkeys([*job.template.codes, *cited])])
    yield Heading(2, prose(_("Type of analysis")))
    true = (
        each.text
        for each in job.template.reporting.analysis
        if any(all(_holds(post, part) for part in each.when.split()) for post in job.posts)
    )
    yield Bullets([*map(prose, (*[_LIMIT_STATES] * bool(job.outcome.checks), *true))])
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
