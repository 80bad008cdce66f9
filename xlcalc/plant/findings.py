"""What is found of a plant: a finding as the workbook has them, and the piles that it is about."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from xlcalc.core.texts import _, in_both
from xlcalc.plant.design import Design
from xlcalc.plant.piles import Flags
from xlcalc.workbook.judge.outcomes import Finding

_CLAUSE = "NTC 2018 §10.2"


@dataclass(frozen=True, kw_only=True)
class Note(Finding):
    """One that `withholds` the verdict does so for the `piles` that it marks, or else for all."""

    piles: Flags | None = field(default=None, compare=False)


def remark(code: str, message: str, advice: str) -> Note:
    """A note, which cannot change any pile's checks for the worse."""
    return Note(code, message, advice, _CLAUSE, code, nature="note")


def wanting_data(code: str, message: str, advice: str, piles: Flags | None = None) -> Note:
    """An open point that only data settle."""
    return Note(code, message, advice, _CLAUSE, code, True, piles=piles)


def wanting_reason(design: Design, code: str, message: str, advice: str, piles: Flags | None = None) -> Note:
    """An open point that the engineer's reason in the workbook settles too."""
    reason = design.reasons.get(code, "")
    return Note(code, message, advice, _CLAUSE, code, not reason, reason_code=code, justification=reason, piles=piles)


def of_workbook(found: Finding) -> Note:
    """It keeps its language: the catalogue would know only some of its sentences."""
    kept = replace(found, message=in_both(found.message, found.message), advice=in_both(found.advice, found.advice))
    return Note(**vars(kept))


def in_turn(notes: Iterable[Note]) -> list[Note]:
    """Notes, then what a reason settles, and last, next to the verdict, what withholds it."""
    return sorted(notes, key=lambda note: (note.withholds, note.justified))


def wording(note: Note) -> str:
    if note.justified:
        return _("{message} {then}", message=note.message, then=_("Reason: {text}", text=note.justification))
    text = _("{message} {then} ({clause})", message=note.message, then=note.advice, clause=note.clause)
    if note.withholds and (code := note.reason_code):
        return _("{text} A reason settles it, in justifications under the code {code}.", text=text, code=code)
    return text
