"""What the engineer must know before trusting a schedule, and whatever withholds its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from xlcalc.book import Book, Cases
from xlcalc.plant.piles import NONE, Indices, classes, members
from xlcalc.plant.schedule import Schedule
from xlcalc.templates import reading
from xlcalc.templates.verdicts import judge
from xlcalc.templates.vocabulary import KIND
from xlcalc.texts import _, in_both

_NO_DRIVE_POST, _NO_EXTERIOR_DRIVE = "no-drive-post", "no-exterior-drive"
_EXAMPLE_VALUES = "example-values"
# The search aims at a thin margin, the drive posts are sought in the whole plant, and an example is the workbook's.
_NOT_OF_ONE_PILE = ("thin-margin", _NO_DRIVE_POST, _NO_EXTERIOR_DRIVE, _EXAMPLE_VALUES)
_MOST_WITNESSES = 24


@dataclass(frozen=True)
class Note:
    """A warning. One that `withholds` the verdict does so for the `piles` that it marks, or else for all."""

    code: str
    message: str
    advice: str
    withholds: bool = False
    piles: np.ndarray | None = field(default=None, compare=False)


def review(schedule: Schedule, names: Sequence[str]) -> list[Note]:
    """The workbook's warnings on the hardest piles of the plant, and the plant's own. `names` are the piles'."""
    design, witnesses = schedule.design, _witnesses(schedule)
    notes = [
        Note(each.code, each.message, each.advice, each.withholds) for each in reading.file_warnings(design.original)
    ]
    notes += _of_example(design.original)
    if witnesses.size:
        sections, embedments = schedule.candidates.columns(schedule.trials.candidate[witnesses])
        cases = design.book.over(
            {**schedule.piles.take(witnesses).inputs, "section": sections, "embedment": embedments}
        )
        about_file = {note.code for note in notes}
        notes += (note for note in _raised(schedule, cases, witnesses, names) if note.code not in about_file)
        notes += (*_in_error(schedule, cases, witnesses, names), *_frozen(schedule, cases))
    return [*notes, *_no_drive_post(schedule), *_fixed_loads(schedule), *_gaps(schedule), *_left_out(schedule)]


def _as_written(cell: object) -> str:
    """A workbook's warning keeps its language: the catalogue would know only some of its sentences."""
    return in_both(str(cell), str(cell))


def _of_example(book: Book) -> Iterator[Note]:
    columns = (book.rows(f"review_{part}") for part in ("numbers", "codes", "messages", "advice"))
    for (number,), (code,), (message,), (advice,) in zip(*columns, strict=True):
        if code == _EXAMPLE_VALUES and isinstance(number, float):
            yield Note(_EXAMPLE_VALUES, _as_written(message), _as_written(advice))


def _witnesses(schedule: Schedule) -> Indices:
    """The most used pile of each kind, of each reason to withhold, of some types, and at each end of each input."""
    sized = np.flatnonzero(schedule.type_of != NONE)
    if not sized.size:
        return sized
    sized = sized[np.argsort(-schedule.trials.utilisation[sized], kind="stable")]
    inputs = schedule.piles.take(sized).inputs.values()

    def firsts(*columns: np.ndarray) -> list[int]:
        return [int(places[0]) for places in members(classes(columns))]

    found = firsts(schedule.trials.withheld[sized])
    types = firsts(schedule.type_of[sized])
    found += (types[place] for place in np.linspace(0, len(types) - 1, _MOST_WITNESSES // 2).astype(int))
    for cells in inputs:
        if cells.dtype == object:
            found += firsts(cells)[:_MOST_WITNESSES]
        elif not np.isnan(cells).all():
            found += (int(np.nanargmin(cells)), int(np.nanargmax(cells)))
    return sized[np.unique(found)]


def _raised(schedule: Schedule, cases: Cases, witnesses: Indices, names: Sequence[str]) -> Iterator[Note]:
    raised = ~np.isnan(cases.numbers("review_numbers")[:, :, 0])
    codes, messages, advice, clauses, subjects = (
        cases.cells(f"review_{part}")[:, :, 0] for part in ("codes", "messages", "advice", "clauses", "subjects")
    )
    reasons = classes([schedule.trials.withheld])
    gaps = [schedule.trials.withheld[piles[0]] for piles in members(reasons)]
    # An earlier format marks no row as withholding, but warns of some things that it has not checked.
    unchecked = {rule.code for rule in schedule.design.template.all_rules if not rule.harmless}
    for row in range(raised.shape[1]):
        withheld = np.array([row in each for each in gaps])[reasons]
        which = np.flatnonzero(raised[:, row] | withheld[witnesses])
        if not which.size or codes[which[0], row] in _NOT_OF_ONE_PILE:
            continue
        first = which[0]
        message, remedy = _as_written(messages[first, row]), f"{advice[first, row]} ({clauses[first, row]})"
        differs = len(which) < len(witnesses) or len(set(messages[which, row])) > 1
        if differs:
            message = _("For {name}: {message}", name=names[witnesses[first]], message=message)
        note = Note(str(codes[first, row]), message, remedy)
        if withheld.any():
            note = replace(note, withholds=True, piles=withheld)
        elif schedule.design.outdated and subjects[first, row] in unchecked:
            note = replace(note, withholds=True)
        yield note


def _in_error(schedule: Schedule, cases: Cases, witnesses: Indices, names: Sequence[str]) -> Iterator[Note]:
    """No check rests on such a cell, but `xlcalc check` would give no verdict with it."""
    problems = judge(cases, whole=True).problem
    for pile, problem in [each for each in zip(witnesses, problems, strict=True) if each[1]][:1]:
        yield Note(
            "cells-in-error",
            _("For {name} the workbook has cells in error: {reason}.", name=names[pile], reason=problem),
            _("Enter that pile's values in the workbook, and see what xlcalc check says."),
            withholds=True,
        )


def _frozen(schedule: Schedule, cases: Cases) -> Iterator[Note]:
    design = schedule.design
    for name, entry in design.entries.items():
        value, derived = design.value(name), f"{name.removesuffix('_override')}_derived"
        if not name.endswith("_override") or value is None or name in schedule.piles.inputs:
            continue
        cells = {*cases.cells(derived).ravel().tolist(), design.original.value(derived)}
        if len({round(cell, 9) if isinstance(cell, float) else str(cell) for cell in cells}) > 1:
            yield Note(
                "override-frozen",
                _(
                    "{name} = {value} ({label}) is applied to EVERY pile and section, though it should vary from one "
                    "to another.",
                    name=name,
                    value=_("{value:g}{unit}", value=value, unit=f" {entry.unit}".rstrip())
                    if isinstance(value, float)
                    else value,
                    label=_(entry.label),
                ),
                _("Clear the cell, unless the value is safe for all of them."),
            )


def _no_drive_post(schedule: Schedule) -> Iterator[Note]:
    design, inputs = schedule.design, schedule.piles.inputs
    role, position, mounting = (
        inputs[name] if name in inputs else np.full(len(schedule.piles), design.value(name), dtype=object)
        for name in ("role", "position", "mounting")
    )
    plain, drive, exterior = (role == "plain") & (mounting == "tracker"), role == "drive", position == "exterior"
    if plain.any() and not drive.any():
        yield Note(
            _NO_DRIVE_POST,
            _("Plain posts pass the tube's torque to a drive post, and none is among these."),
            _("Add the drive posts, with role and held_length."),
            withholds=True,
        )
    elif (plain & exterior).any() and not (drive & exterior).any():
        yield Note(
            _NO_EXTERIOR_DRIVE,
            _("There are plain posts in exterior rows, and every drive post is sized as a sheltered one."),
            _("Add the drive posts, with role and held_length."),
            withholds=True,
        )


def _fixed_loads(schedule: Schedule) -> Iterator[Note]:
    """A supplier's table holds for the post that it was worked out for."""
    design, inputs = schedule.design, schedule.piles.inputs
    if design.value("loads_source") != "table":
        return
    kinds = inputs.get(KIND, np.full(len(schedule.piles), None, dtype=object))
    # The workbook itself holds the spacing to the one that the table states.
    for name in ("role", "position", "held_length", *["post_spacing"] * (design.value("supplier_spacing") is None)):
        unlike = np.zeros(len(kinds), dtype=bool)
        for piles in members(classes([kinds])) if name in inputs else ():
            own, cells = design.value_for(kinds[piles[0]], name), inputs[name][piles]
            unlike[piles] = cells > own + 1e-9 if isinstance(own, float) else own is not None and cells != own
        if unlike.any():
            yield Note(
                "loads-not-scaled",
                _(
                    "The supplier's table of loads does not follow {name}, in which {count} piles differ from their "
                    "kind of post, or exceed it.",
                    name=name,
                    count=int(unlike.sum()),
                ),
                _("Add a kind of post for them, with its own loads."),
                withholds=True,
                piles=unlike,
            )


def _gaps(schedule: Schedule) -> Iterator[Note]:
    """Depths within a profile at which the workbook refuses even a strong section."""
    bench, told = schedule.sizer.bench, set()
    for family in schedule.sizer.families:
        numbers = family.numbers[family.reference]
        usable = [
            step for step, number in enumerate(numbers.tolist()) if number in family.probes.keys() - family.refusals
        ]
        soil = bench.piles.inputs["soil"][family.anchors[0]] or ""
        if not usable or usable[-1] == len(numbers) - 1 or soil in told:
            continue
        longest, refused = bench.candidates.describe(numbers[usable[-1]])[1], numbers[usable[-1] + 1]
        if (
            refused in family.refusals
            and longest + 0.5 < bench.cases(family.anchors[:1], numbers[:1]).numbers("soil_depth").item()
        ):
            told.add(soil)
            yield Note(
                "profile-incomplete",
                _(
                    "In the profile {name} the workbook cannot check a pile longer than {depth:.2f} m: {reason}.",
                    name=soil,
                    depth=longest,
                    reason=family.refusals[refused],
                ),
                _("Complete the layer: a longer pile may be lighter."),
            )


def _left_out(schedule: Schedule) -> Iterator[Note]:
    if count := schedule.left_out:
        yield Note(
            "too-few-types",
            _(
                "With --types {types}, no choice was found that serves every pile that can be sized; "
                "left out: {count}.",
                types=schedule.request.most_types,
                count=count,
            ),
            _("Allow more types."),
        )
