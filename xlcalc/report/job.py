"""What a report covers: every kind of post in a workbook, or every type in a plant's schedule."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from xlcalc.book import Book
from xlcalc.errors import InputError
from xlcalc.report.source import Source, is_blank
from xlcalc.report.wording import Wording
from xlcalc.templates import changing, identity, reading
from xlcalc.templates.common_inputs import NARRATIVE
from xlcalc.templates.outcomes import Kind, Outcome
from xlcalc.templates.upgrade import Upgraded
from xlcalc.templates.vocabulary import KIND, Input, Template
from xlcalc.texts import _

if TYPE_CHECKING:
    from xlcalc.plant.scheduled import Scheduled

_MOST_LISTED = 30
_SCHEDULE_TOLERANCE = 1e-3  # a schedule rounds its utilisations
_SOIL_TEXTS = ("investigations", "soil_source")


@dataclass(frozen=True)
class Job:
    """`posts` has one source for each kind or type, or the workbook's own alone. `outcome` covers them all."""

    book: Book
    outcome: Outcome
    posts: list[Source]
    schedule: "Scheduled | None" = None
    upgraded: Upgraded | None = None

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
            group = post.given("role"), tuple(check.id for check in post.outcome.checks)
            hardest[group] = max(hardest.get(group, post), post, key=lambda each: each.severity)
        picked = not self.schedule and KIND in self.book.names and not is_blank(self.book.value(KIND))
        name = self.book.value(f"{KIND}_ok") if picked else None
        return [post for post in self.posts if post in hardest.values() or post.name == name]

    @property
    def unsized(self) -> list[int]:
        """The schedule's piles that no type satisfies."""
        return [pile for pile, place in enumerate(self.schedule.type_of) if place < 0] if self.schedule else []

    @property
    def state(self) -> str:
        if self.unsized:
            return "not satisfied"
        return "incomplete" if self.outcome.passed and self.reason else self.outcome.state

    @property
    def reason(self) -> str:
        """Why there can be no verdict of satisfied, even if no check fails."""
        count = len(self.schedule.problems) - len(self.unsized) if self.schedule else 0
        incomplete = _("Piles whose verdict the schedule gives as incomplete: {count}.", count=count)
        return self.outcome.reason or (incomplete if count > 0 else "")

    @property
    def unwritten(self) -> list[Input]:
        """The engineer's paragraphs that this report needs, and that are still empty."""
        verifies, has_soil = bool(self.template.checks), "layer_bottom" in self.book.names
        needed = dict.fromkeys(_SOIL_TEXTS, has_soil) | {"materials": verifies and has_soil}
        return [each for each in NARRATIVE if needed.get(each.name, True) and is_blank(self.book.value(each.name))]


def job_of(book: Book, schedule: "Scheduled | None" = None, upgraded: Upgraded | None = None) -> Job:
    identity.identify(book)
    found = _of_schedule(book, schedule) if schedule else reading.outcome(book)
    _refuse_errors(book, found)
    posts = [Source(own, name, outcome) for name, own, outcome in found.kinds] or [Source(book, "", found)]
    for post in posts:
        _refuse_altered_summary(post)
    if schedule:
        _refuse_stale(schedule, posts)
    return Job(book, found, posts, schedule, upgraded)


def _of_schedule(book: Book, schedule: "Scheduled") -> Outcome:
    """Each type is stood for by its most utilised pile, which the workbook verifies again."""
    if identity.identify(book)[0].name != "tracker":
        raise InputError(_("a schedule goes with the tracker workbook that it was sized with"))
    if not schedule.types:
        raise InputError(_("no pile of the schedule is satisfied, so there is nothing to report"))
    # One pile cannot tell whether the plant has a drive post, and its own data would make an example look changed.
    of_plant, kinds = ("no-drive-post", "example-values"), []
    examples = [warning for warning in reading.selected_outcome(book).warnings if warning.code == "example-values"]
    for each, (_pile, inputs) in zip(schedule.types, schedule.hardest, strict=True):
        own = changing.changed(book, inputs)
        found = reading.selected_outcome(own)
        warnings = [warning for warning in found.warnings if warning.code not in of_plant] + examples
        checks = [replace(check, kind=each.name) for check in found.checks]
        kinds.append(Kind(each.name, own, replace(found, checks=checks, warnings=warnings)))
    return reading.covering(kinds)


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
                _(
                    "the summary of {book} no longer shows the utilisation of “{check}”: put ={name} back in its cell",
                    book=source.book.label,
                    check=_(check.label),
                    name=check.name,
                )
            )


def _refuse_stale(schedule: "Scheduled", posts: list[Source]) -> None:
    for each, (pile, _inputs), post in zip(schedule.types, schedule.hardest, posts, strict=True):
        if abs(post.severity - each.utilisation) > _SCHEDULE_TOLERANCE:
            raise InputError(
                _(
                    "the schedule gives pile {pile} a utilisation of {listed:.3f}, and this workbook gives "
                    "{found:.3f}: run xlcalc plant again",
                    pile=pile,
                    listed=each.utilisation,
                    found=post.severity,
                )
            )
