"""The chapter that describes the works, their kinds of post, the investigations and the materials (NTC 2018 §10.1)."""

from collections.abc import Iterator, Sequence

from xlcalc.core.texts import _
from xlcalc.report import narrative
from xlcalc.report.document import Heading, Paragraph, Part, Row, Side, Text
from xlcalc.report.grids import panels
from xlcalc.report.job import Job
from xlcalc.report.outlines import outlines
from xlcalc.report.sketches import sketches
from xlcalc.report.source import Source
from xlcalc.report.wording import bold, joined, literal, toned
from xlcalc.workbook.declare import KIND
from xlcalc.workbook.declare.sizing import GRADE, SECTION

_OF_STEEL = {SECTION: _("Steel section"), GRADE: _("Steel grade")}


def works(job: Job) -> Iterator[Part]:
    prose = job.wording.prose
    yield Heading(1, prose(_("Description of the works")))
    yield from narrative.paragraphs(job, "works_description")
    yield from narrative.pictures(job)
    yield from sketches(job.worked[0])
    if job.posts[0].name:
        yield from _kinds(job)
    for name, title in (("investigations", _("Investigations")), ("soil_source", _("Source of the soil values"))):
        if written := narrative.paragraphs(job, name):
            yield Heading(2, prose(title))
            yield from written
    materials: list[Part] = [*narrative.paragraphs(job, "materials"), *_steel(job), *outlines(job)]
    if materials:
        yield from (Heading(2, prose(_("Materials used"))), *materials)


def _kinds(job: Job) -> Iterator[Part]:
    wording, template = job.wording, job.template
    labels = {column.name: column.label for table in template.tables for column in table.columns}
    titles = {name: labels[column] for name, column in template.by_kind.items() if name != KIND}
    if job.schedule:
        title, caption = _("Types of post"), _("The piles that govern, by type")
        text = _(
            "Every pile of the plant's schedule that has a size was verified for this report, with its own data: "
            "{count}. Those given here are the most utilised of each type, kind and role, the worst in each "
            "verification, and one for each open point. Worked in full: {names}.",
            count=sum(each.count for each in job.schedule.listed.types),
            names=", ".join(post.name for post in job.worked),
        )
        others = (name.removesuffix("_override") for name in job.schedule.listed.inputs if name != KIND)
        titles |= {name: "" for name in others if name in template.quantities and name not in titles}
    else:
        title = caption = _("Kinds of post")
        text = _(
            "Every kind is verified in the same way, and the summary gives the results of all. Worked in full, with "
            "the most utilised of each role among them: {names}.",
            names="; ".join(post.name for post in job.worked),
        )
    yield Heading(2, wording.prose(title))
    if len(job.posts) > 1 or job.schedule:
        yield Paragraph(literal(wording.say(text)))
    titles = {name: each for name, each in (titles | {SECTION: _OF_STEEL[SECTION]}).items() if name != GRADE}
    for name in template.reporting.seldom_varied:
        if len({post.given(name) for post in job.posts}) == 1:
            titles.pop(name, None)
    yield from _by_post(job, titles, [bold(wording.prose(_("Name")))], wording.prose(caption))


def _steel(job: Job) -> Iterator[Part]:
    if any(post.given(GRADE) for post in job.posts):
        yield from _by_post(
            job,
            _OF_STEEL | dict.fromkeys(job.template.reporting.steel, ""),
            [],
            job.wording.prose(_("Steel of the posts")),
        )


def _by_post(job: Job, titles: dict[str, str], first: Sequence[Text], caption: Text) -> Iterator[Part]:
    """A row of quantities for each post: under its name if there is a `first` header, or else without repeats."""
    names = [name for name in titles if any(post.given(name) is not None for post in job.posts)]
    lines = [
        (*[literal(post.name)] * len(first), *(post.shown(name, unit=False) for name in names)) for post in job.posts
    ]
    header = [*first, *(_header(job.posts[0], name, titles[name]) for name in names)]
    sides: list[Side] = ["right" if job.template.quantities[name].unit else "left" for name in names]
    left: list[Side] = ["left"] * len(first)
    yield from panels(header, [Row(line) for line in dict.fromkeys(lines)], left + sides, caption, ())


def _header(source: Source, name: str, title: str) -> Text:
    wording, quantity = source.wording, source.quantities[name]
    unit = toned(literal(f"[{wording.say(quantity.unit)}]" if quantity.unit else ""), "muted")
    return joined(
        "\n", bold(wording.prose(title or quantity.label)), joined(" ", wording.symbol(quantity.symbol), unit)
    )
