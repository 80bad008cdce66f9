"""What a workbook concludes in each of many cases, read through the summary's defined names."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcalc.book import Area, Cases
from xlcalc.book.many import Flags, Indices, distinct
from xlcalc.ranges import Floats
from xlcalc.templates.formulas import UNBOUNDED
from xlcalc.templates.identity import is_template
from xlcalc.templates.reading import withholding_rows
from xlcalc.templates.vocabulary import PENDING


@dataclass(frozen=True)
class Verdicts:
    """By case. `utilisations` has a column for each of `ids`: 0 where a check is not in use, NaN where it is refused.

    `problem` is the reason of the first error, or empty. `withheld` has the rows of the review, from 0, that make the
    verdict incomplete, as a tuple.
    """

    ids: list[str]
    labels: list[str]
    utilisations: Floats
    problem: NDArray[np.object_]
    withheld: NDArray[np.object_]
    unloaded: Flags
    """There are checks in use and none has an action, which proves nothing."""

    @property
    def utilisation(self) -> Floats:
        return self.utilisations.max(axis=1, initial=0)

    @property
    def governing(self) -> Indices:
        """A place among `ids`."""
        return self.utilisations.argmax(axis=1) if self.ids else np.zeros(len(self.problem), dtype=np.intp)

    @property
    def holds(self) -> Flags:
        """No cell is in error, no check fails, and there is something to verify."""
        return (self.problem == "") & (self.utilisation <= 1) & ~self.unloaded

    @property
    def passed(self) -> Flags:
        return self.holds & ~self.withheld.astype(bool)


def judge(cases: Cases, watched: Sequence[Area] = ()) -> Verdicts:
    """The verdict from the checks and what withholds it. An error in any of the `watched` cells counts too."""
    book, count = cases.book, len(cases)
    ids, labels = (
        [str(cell or "") for (cell, *_rest) in book.rows(name)] if name in book.names else []
        for name in ("check_ids", "check_labels")
    )
    used = [place for place, key in enumerate(ids) if key]
    decisive = [book.area(name) for name in ("check_utilisations", "review_gaps") if name in book.names]
    table, problem, withheld = np.zeros((count, len(used))), np.full(count, "", dtype=object), np.empty(count, object)
    in_use = np.zeros(count, dtype=bool)
    for places, batch in cases.batches():
        if used:
            table[places] = utilisations(batch, "check_utilisations")[:, used]
            in_use[places] = batch.holds("check_utilisations", 0.0).any(axis=(1, 2))
        errors = batch.errors([*decisive, *watched])
        failed = np.flatnonzero(errors.astype(bool))
        problem[places[failed]] = np.fromiter((error.reason for error in errors[failed]), object)
        withheld[places] = _gaps(batch)
    unloaded = in_use & ~table.any(axis=1)
    return Verdicts(
        [ids[place] for place in used], [labels[place] for place in used], table, problem, withheld, unloaded
    )


def utilisations(cases: Cases, name: str) -> Floats:
    """The utilisations in the cells of a name, by case and row. Asking for one check computes only that one."""
    table = np.nan_to_num(cases.numbers(name)[:, :, 0])
    table[cases.holds(name, UNBOUNDED)[:, :, 0]] = np.inf
    table[(cases.failed(name) | cases.holds(name, PENDING))[:, :, 0]] = np.nan
    return table


def _gaps(cases: Cases) -> NDArray[Any]:
    book = cases.book
    if "review_gaps" in book.names:
        raised = cases.holds("review_gaps", True)[:, :, 0]
    elif is_template(book) and (counts := withholding_rows(book)):
        raised = ~np.isnan(cases.numbers("review_numbers")[:, :, 0]) & counts
    else:
        raised = np.zeros((len(cases), 1), dtype=bool)
    first, which = distinct(list(raised.T))
    return np.fromiter((tuple(np.flatnonzero(raised[case]).tolist()) for case in first), object)[which]
