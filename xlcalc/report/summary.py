"""The results at a glance: each verification, each kind of post, and what was left out."""

from collections.abc import Iterator

from xlcalc.core.cells import Cell
from xlcalc.core.texts import _
from xlcalc.report.calculation import NOT_MADE, value_list, value_row
from xlcalc.report.document import Heading, Paragraph, Part, Row, Side, Text
from xlcalc.report.equations import own_remark
from xlcalc.report.grids import grid
from xlcalc.report.job import Job
from xlcalc.report.source import Source
from xlcalc.report.wording import NO_BREAK, Wording, bold, joined, literal, toned
from xlcalc.workbook.declare import FAILED, NOT_APPLICABLE, SATISFIED
from xlcalc.workbook.judge.outcomes import Verification

_VERIFICATIONS = _("Summary of the verifications")
_STATES = {"satisfied": SATISFIED, "not satisfied": FAILED, "incomplete": _("incomplete")}
_MOST_ACROSS = 6


def summary(job: Job) -> Iterator[Part]:
    wording, prose, several = job.wording, job.wording.prose, len(job.posts) > 1
    yield Heading(1, prose(_VERIFICATIONS if job.outcome.checks else _("Summary of the results")))
    if job.outcome.checks:
        rule = _(
            "A verification is satisfied when the design action E_d does not exceed the design resistance or limit R_d."
        )
        worst = _("Each is given for the post that comes off worst in it.") if several else ""
        yield Paragraph(joined(" ", prose(rule), prose(worst)))
        header = titles(wording, _("Verification"), *[_("Post")] * several, "E_d", "R_d", "", "E_d/R_d", _("Result"))
        rows = [_check_row(job.posts[0], check, several) for check in job.outcome.checks]
        sides: list[Side] = ["left", "left", "right", "right", "left", "right", "left"]
        yield grid(header, rows, sides[not several :], prose(_VERIFICATIONS))
    if several:
        yield from _by_post(job)
    elif headlines := [name for name in job.template.headlines if job.posts[0].given(name) is not None]:
        yield Paragraph(prose(_("The main values are these.")))
        yield value_list([value_row(job.posts[0], job.template.quantities[name]) for name in headlines])
    if job.outcome.exclusions:
        yield Heading(2, prose(_("What is not verified, and why")))
        rows = [Row([literal(label), literal(reason)]) for label, reason in job.outcome.exclusions]
        yield grid(titles(wording, _("Subject"), _("Reason")), rows, ("left", "left"), prose(_("Exclusions")))


def titles(wording: Wording, *texts: str) -> list[Text]:
    return [bold(wording.prose(text)) for text in texts]


def utilisation(wording: Wording, cell: Cell) -> Text:
    return literal(wording.number(cell, wording.utilisation_decimals(cell)) if isinstance(cell, float) else str(cell))


def _check_row(source: Source, check: Verification, several: bool) -> Row:
    wording, name, post = source.wording, f"utilisation_{check.id}", [literal(check.kind)] * several
    if check.idle:
        return Row([literal(check.label), *post, (), (), (), (), wording.prose(NOT_MADE)])
    interaction = not check.unit and check.resistance == 1
    sides = [
        literal(wording.number(cell, 2) if isinstance(cell, float) and not interaction else NOT_APPLICABLE)
        for cell in (check.demand, check.resistance)
    ]
    origin = toned(literal(check.clause), "muted")
    if source.is_edited(name):
        origin = own_remark(source, name)
    elif all(check.id != ours.id for ours in source.template.checks):
        origin = joined("; ", toned(wording.prose(_("the designer's own verification")), "warn"), origin)
    result = literal(wording.say(SATISFIED if check.passed else FAILED).replace(" ", NO_BREAK))
    judged = [
        bold(toned(text, "pass" if check.passed else "fail"))
        for text in (utilisation(wording, check.utilisation), result)
    ]
    return Row([joined("\n", literal(check.label), origin), *post, *sides, literal(check.unit), *judged])


def _by_post(job: Job) -> Iterator[Part]:
    """Every post's utilisation in every verification, and its main values."""
    wording, prose = job.wording, job.wording.prose
    for start in range(0, len(job.posts), _MOST_ACROSS):
        posts = job.posts[start : start + _MOST_ACROSS]
        rows = [Row([prose(_("Main values"))])]
        for name in job.template.headlines:
            if any(post.number(name) is not None for post in posts):
                label = prose(job.template.quantities[name].label)
                rows.append(Row([label, *(post.shown(name) for post in posts)]))
        rows.append(Row([joined(" ", prose(_("Utilisation")), prose("E_d/R_d"))]))
        for check in job.outcome.checks:
            if any(each.id == check.id for post in posts for each in post.outcome.checks):
                rows.append(Row([literal(check.label), *(_used(post, check.id) for post in posts)]))
        states = [
            bold(toned(prose(_STATES[post.outcome.state]), "pass" if post.outcome.passed else "fail")) for post in posts
        ]
        rows.append(Row([bold(prose(_("Result"))), *states]))
        sides: list[Side] = ["right"] * len(posts)
        header = [*titles(wording, _("Post")), *(bold(literal(post.name)) for post in posts)]
        yield grid(header, rows, ["left", *sides], prose(_("Results for each post")))


def _used(source: Source, key: str) -> Text:
    """In bold where it governs the post."""
    check = next((each for each in source.outcome.checks if each.id == key), None)
    if check is None:
        return toned(literal(NOT_APPLICABLE), "muted")
    text = toned(utilisation(source.wording, check.utilisation), "" if check.passed else "fail")
    return bold(text) if check is source.governing or not check.passed else text
