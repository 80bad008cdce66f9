"""What a report covers: every kind of post in a workbook, or every type in a plant's schedule."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from xlcalc.book import Book
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.report.source import Source, is_blank
from xlcalc.report.wording import Wording
from xlcalc.workbook import identity
from xlcalc.workbook.declare import KIND, Input
from xlcalc.workbook.declare.common_inputs import NARRATIVE
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.judge import reading
from xlcalc.workbook.judge.outcomes import Outcome

if TYPE_CHECKING:
    from xlcalc.plant.reverifying import Reverified

_MOST_LISTED = 30
_SOIL_TEXTS = ("investigations", "soil_source")


@dataclass(frozen=True)
class Job:
    """`posts` has one source for each kind or governing pile, or the workbook's alone. `outcome` covers them all."""

    book: Book
    outcome: Outcome
    posts: list[Source]
    schedule: "Reverified | None" = None

    @property
    def template(self) -> Template:
        return self.posts[0].template

    @property
    def wording(self) -> Wording:
        return self.posts[0].wording

    @cached_property
    def worked(self) -> list[Source]:
        """The most utilised of the posts that share a role and a set of checks, and the kind picked in the workbook."""
        hardest: dict[object, Source] = {}
        for post in self.posts:
            group = post.given(self.template.reporting.role), tuple(check.id for check in post.outcome.checks)
            hardest[group] = max(hardest.get(group, post), post, key=lambda each: each.severity)
        picked = not self.schedule and KIND in self.book.names and not is_blank(self.book.value(KIND))
        name = self.book.value(f"{KIND}_ok") if picked else None
        return [post for post in self.posts if post in hardest.values() or post.name == name]

    @property
    def unwritten(self) -> list[Input]:
        """The engineer's paragraphs that this report needs, and that are still empty."""
        verifies, has_soil = (
            bool(self.template.checks),
            f"{self.template.reporting.drawn.layers}_bottom" in self.book.names,
        )
        needed = dict.fromkeys(_SOIL_TEXTS, has_soil) | {"materials": verifies and has_soil}
        return [each for each in NARRATIVE if needed.get(each.name, True) and is_blank(self.book.value(each.name))]


def job_of(book: Book, path: Path | None = None) -> Job:
    """`path` is that of a plant's schedule."""
    identity.identify(book)
    schedule = None
    if path:
        from xlcalc.plant.reverifying import reverified  # only this needs the plant

        schedule = reverified(path, book)
    found = schedule.outcome if schedule else reading.outcome(book, whole=True)
    _refuse_errors(book, found)
    posts = [Source(own, name, outcome) for name, own, outcome in found.kinds] or [Source(book, "", found)]
    for post in posts:
        _refuse_altered_summary(post)
    return Job(book, found, posts, schedule)


def _refuse_errors(book: Book, found: Outcome) -> None:
    lines: list[str]
    if found.missing:
        opening = _("{book} gets no report while inputs are missing:", book=book.label)
        lines = [_("{text} ({cell}: {name} is empty)", **each._asdict()) for each in found.missing]
    elif found.errors:
        opening = _("{book} gets no report while it has cells in error:", book=book.label)
        lines = [fault.text for fault in [fault for fault in found.errors if fault.root] or found.errors]
    else:
        return
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED:] = [_("... and {count} more causes", count=len(lines) - _MOST_LISTED)]
    for line in lines:
        opening = _("{text}\n  {line}", text=opening, line=line)
    raise InputError(opening)


def _refuse_altered_summary(source: Source) -> None:
    """A report whose conclusion could contradict its own chapters is not written."""
    listed = {check.id: check for check in source.outcome.checks}
    for check in source.template.checks:
        own, row = source.value(check.name), listed.get(check.id)
        if (row.utilisation != own) if row else not is_blank(own):
            raise InputError(
                "the summary of {book} no longer shows the utilisation of “{check}”: put ={name} back in its cell",
                book=source.book.label,
                check=_(check.label),
                name=check.name,
            )
