"""The chapters of the calculation: one for each sheet, and then one for each further post that is worked in full."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from xlcalc.core.options import NONE
from xlcalc.core.texts import _
from xlcalc.report import charts
from xlcalc.report.document import TEXT_WIDTH, Figure, Grid, Heading, Paragraph, Part, Row, Span, Text, Working
from xlcalc.report.equations import Equations, own_remark
from xlcalc.report.job import Job
from xlcalc.report.source import Source, is_blank
from xlcalc.report.tables import cases_parts, governing_rows, table_parts
from xlcalc.report.wording import bold, joined, literal, toned
from xlcalc.workbook.declare import KIND, KIND_NAMES, Block, Cases, Chart, Check, Input, Item, Note, Step, Table

NOT_MADE = _("not made: no action")

_LIST_SHARES = (0.5, 0.255, 0.245)
_TOLD_ELSEWHERE = {KIND, KIND_NAMES}  # in the description of the works

_Piece: TypeAlias = Part | Row


class _Section(NamedTuple):
    """A block as it is printed for one post. `items` has the pieces of each of its items."""

    sheet: str
    block: Block
    items: list[list[_Piece]]


def chapters(job: Job) -> Iterator[Part]:
    prose, (first, *others) = job.wording.prose, job.worked
    sections = {post: list(_sections(post)) for post in job.worked}
    known = {id(section.block): section.items for section in sections[first]}
    further = {post: list(_differences(filter(_leads_to_a_check(post), sections[post]), known)) for post in others}
    for sheet, run in groupby(sections[first], key=lambda section: section.sheet):
        own = list(run)
        names = [first.cell_name(name) for section in own for name in section.block.names]
        varies = any(post.book.rows(name) != first.book.rows(name) for post in job.posts for name in names)
        yield Heading(1, joined(" — ", prose(sheet), literal(first.name * varies)))
        for section in own:
            yield Heading(2, prose(section.block.title))
            yield from _body(first, section, introduced=True)
    for post in others:
        yield Heading(1, joined(" — ", prose(_("Calculation of the post")), literal(post.name)))
        opening = _(
            "A step that this post's verifications need, and that is not given here, is the same as for “{name}”.",
            name=first.name,
        )
        yield Paragraph(literal(job.wording.say(opening)))
        for sheet, run in groupby(further[post], key=lambda section: section.sheet):
            yield Heading(2, prose(sheet))
            for section in run:
                yield Paragraph(prose(section.block.title), "lead")
                yield from _body(post, section, introduced=id(section.block) not in known)
    yield from _other_verifications(job)


def _leads_to_a_check(post: Source) -> Callable[[_Section], bool]:
    """The first post shows how the estimates and the shortest lengths are found, and the summary has every post's."""
    read = post.template.sources(f"utilisation_{check.id}" for check in post.outcome.checks)
    return lambda section: not read.isdisjoint(section.block.names)


def _other_verifications(job: Job) -> Iterator[Part]:
    """Each verification of the summary that falls to a post which is not worked in full."""
    prose, rest = job.wording.prose, [post for post in job.posts if post not in job.worked]
    worst = {
        post: {f"utilisation_{c.id}" for c in job.outcome.checks if c.kind == post.name and c.severity} for post in rest
    }
    if any(worst.values()):
        yield Heading(1, prose(_("Verifications that other posts govern")))
        yield Paragraph(prose(_("Their actions and resistances are derived in the same way as those above.")))
    for post in (post for post in rest if worst[post]):
        yield Heading(2, literal(post.name))
        for section in _sections(post):
            if not worst[post].isdisjoint(section.block.names):
                yield Paragraph(joined(". ", prose(section.sheet), prose(section.block.title)), "lead")
                yield from _body(post, section, introduced=False)


def value_list(rows: Sequence[Row]) -> Grid:
    return Grid(rows, [share * TEXT_WIDTH for share in _LIST_SHARES], ("left", "left", "right"))


def value_row(source: Source, quantity: Input | Step) -> Row:
    """A quantity without an equation: what it is, its value, and where it comes from."""
    wording, name = source.wording, quantity.name
    value, origin = source.shown(name), toned(source.clause(quantity), "muted")
    if source.is_edited(name):
        origin = own_remark(source, name)
    elif isinstance(quantity, Step) and source.is_imposed(name):
        derived = source.derived(quantity)
        instead = derived and (*wording.prose(_("in place of ")), *derived)
        origin = toned(joined(", ", wording.prose(_("imposed")), instead), "warn")
    elif source.is_assumed(name):
        origin = toned(wording.prose(_("not entered: assumed")), "warn")
    if isinstance(quantity, Step) and quantity.key:
        value = bold(value)
    if quantity.symbol and isinstance(source.value(name), float):
        value = (*wording.symbol(quantity.symbol), Span(" = "), *value)
    return Row([wording.prose(quantity.label), value, origin])


def _sections(source: Source) -> Iterator[_Section]:
    prose, governing = source.wording.prose, governing_rows(source)
    titles = Counter(block.title for _sheet, block in source.blocks)
    for sheet, block in source.blocks:
        if not (
            block.in_report and {*_TOLD_ELSEWHERE, *source.template.reporting.told_elsewhere}.isdisjoint(block.names)
        ):
            continue
        vague = titles[block.title] > 1 or " " not in block.title
        caption = joined(". ", prose(sheet.title if vague and sheet.title != block.title else ""), prose(block.title))
        items = [list(_pieces(source, item, caption, governing)) for item in block.items]
        if not all(isinstance(piece, Paragraph) for pieces in items for piece in pieces):
            yield _Section(sheet.title, block, items)


def _differences(sections: Iterable[_Section], known: dict[int, list[list[_Piece]]]) -> Iterator[_Section]:
    """`sections` without the items that are `known` already. A check is always given."""
    for section in sections:
        if earlier := known.get(id(section.block)):
            pairs = zip(section.block.items, section.items, earlier, strict=True)
            items = [_news(*each) for each in pairs]
        else:
            items = section.items
        if any(items):
            yield section._replace(items=items)


def _news(item: Item, pieces: list[_Piece], old: list[_Piece]) -> list[_Piece]:
    """A chart goes without its points, and cases side by side without the rules that were worked before."""
    if pieces == old and not isinstance(item, Check):
        return []
    if isinstance(item, Table) and item.charts:
        return [piece for piece in pieces if isinstance(piece, Figure)]
    if isinstance(item, Cases):
        worked = [piece.lines[0][:1] for piece in old if isinstance(piece, Working)]
        return [piece for piece in pieces if not (isinstance(piece, Working) and piece.lines[0][:1] in worked)]
    return pieces


def _body(source: Source, section: _Section, *, introduced: bool) -> Iterator[Part]:
    if introduced and section.block.intro:
        yield Paragraph(source.wording.prose(section.block.intro))
    pieces = (piece for item in section.items for piece in item)
    for listed, run in groupby(pieces, key=lambda piece: isinstance(piece, Row)):
        if listed:
            yield value_list([piece for piece in run if isinstance(piece, Row)])
        else:
            yield from (piece for piece in run if not isinstance(piece, Row))


def _pieces(source: Source, item: Item, title: Text, governing: dict[str, set[int]]) -> Iterator[_Piece]:
    match item:
        case Step(in_report=False):
            return
        case Input(if_empty=words) if words and is_blank(source.value(item.name)):
            yield Row([source.wording.prose(item.label), source.wording.prose(words), ()])
        case Input(none=True) if is_blank(source.value(item.name)):
            yield Row([source.wording.prose(item.label), literal(NONE.label("none", source.wording.language)), ()])
        case Input() | Step() | Check() if is_blank(source.value(item.name)):
            return
        case Input():
            yield value_row(source, item)
        case Step():
            yield (source.value(item.name) != 0 and Equations(source).of_step(item)) or value_row(source, item)
        case Check() if any(check.id == item.id and check.idle for check in source.outcome.checks):
            yield Row([source.wording.prose(item.label), source.wording.prose(NOT_MADE), ()])
        case Check():
            yield Equations(source).of_check(item)
        case Cases():
            yield from cases_parts(source, item, title)
        case Table():
            yield from table_parts(source, item, title, governing.get(item.columns[0].name))
        case Chart():
            yield from charts.figure(source, [item], title)
        case Note(in_report=True):
            yield Paragraph(source.wording.prose(item.text), "note")
