"""A workbook's outputs and verdict over a table of cases, covering every kind of post."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from xlcalc.book import Book, Cases
from xlcalc.core.cells import CellError
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _, say
from xlcalc.workbook import identity
from xlcalc.workbook.declare import KIND, KIND_NAMES, KINDS
from xlcalc.workbook.declare.grounds import Ground
from xlcalc.workbook.fill import changing
from xlcalc.workbook.judge.inspection import file_warnings
from xlcalc.workbook.judge.outcomes import NO_ACTION
from xlcalc.workbook.judge.verdicts import Verdicts, judge

RESULTS = ("passed", "utilisation", "governing", "problem")

_QUIET_SECONDS = 2
_BATCH = 4096


def sweep(
    book: Book, columns: Mapping[str, Any], outputs: Sequence[str], *, progress: bool, language: str = "en"
) -> dict[str, NDArray[Any]]:
    """By case: the `outputs` of the selected kind of post, then RESULTS, and `kind` if the workbook lists kinds."""
    names, kinds = {name.strip().lower() for name in columns}, identity.kind_names(book)
    if len(names) < len(columns):
        raise InputError("two columns of the cases set the same input")
    if identity.is_template(book) and names & {KINDS, KIND_NAMES}:
        raise InputError("the list of the kinds of post cannot differ from case to case: set it first")
    for name in outputs:
        book.area(name)  # refuses an unknown one before the work starts
    shown = changing.over(book, columns)
    selected = "" if KIND in names or not kinds else str(shown.book.value(f"{KIND}_ok"))
    others = {kind: shown.book.changed({KIND: kind}) for kind in kinds if kind != selected}
    count = len(shown)
    found = {name: np.full(count, None, dtype=object) for name in (*outputs, *RESULTS, *(["kind"] if kinds else []))}
    with tqdm(
        total=count,
        unit=say(_(" cases"), language),
        delay=_QUIET_SECONDS,
        disable=not progress,
        leave=False,
        file=sys.stderr,
    ) as bar:
        for places, batch in shown.batches(_BATCH):
            for name in outputs:
                found[name][places] = _output(batch, name)
            each_kind = {selected: batch} | {kind: batch.of(own, without=KIND) for kind, own in others.items()}
            for key, column in _covering(each_kind).items():
                if key in found:
                    found[key][places] = column
            bar.update(len(places))
    said = {id(text): say(text, language) for text in found["problem"]}
    found["problem"] = np.array([said[id(text)] for text in found["problem"]], dtype=object)
    return {name: _typed(column) for name, column in found.items()}


def _output(cases: Cases, name: str) -> NDArray[Any]:
    cells = cases.cells(name)
    cells[cases.failed(name)] = None
    if cells.shape[1:] == (1, 1):
        return cells[:, 0, 0]
    lists = cells.reshape(len(cases), -1) if 1 in cells.shape[1:] else cells
    return np.fromiter(lists.tolist(), object, len(cases))


def _covering(by_kind: Mapping[str, Cases]) -> dict[str, Any]:
    verdicts = [judge(cases) for cases in by_kind.values()]
    problems = np.array([_problems(*pair) for pair in zip(by_kind.values(), verdicts, strict=True)])
    utilisations = np.array([verdict.utilisation for verdict in verdicts])
    cases = np.arange(utilisations.shape[1])
    worst = len(verdicts) - 1 - utilisations[::-1].argmax(axis=0)
    utilisation, ids = utilisations[worst, cases], np.array([*verdicts[0].ids, ""], dtype=object)
    refused = np.any([verdict.problem != "" for verdict in verdicts], axis=0)
    is_known = ~refused & (utilisation > 0)
    return {
        "passed": np.all([verdict.passed for verdict in verdicts], axis=0).tolist(),
        "utilisation": np.where(is_known, utilisation, np.nan).tolist(),
        "governing": ids[np.where(is_known, np.array([each.governing for each in verdicts])[worst, cases], -1)],
        "problem": problems[(problems != "").argmax(axis=0), cases],
        "kind": np.where(is_known, np.array(list(by_kind), dtype=object)[worst], ""),
    }


def _problems(cases: Cases, verdicts: Verdicts) -> NDArray[Any]:
    """The reason of an error, or else of an incomplete verdict."""
    problems = verdicts.problem.copy()
    if (places := np.flatnonzero(verdicts.withheld.astype(bool) & (problems == ""))).size:
        firsts, area = np.array([rows[0] for rows in verdicts.withheld[places]]), cases.book.area("review_messages")
        for row in np.unique(firsts).tolist():  # the notes' rows would compute every chart
            own, line = places[firsts == row], area.first_row + row
            messages = cases.cells(area._replace(first_row=line, last_row=line))[own, 0, 0]
            problems[own] = np.fromiter((m.reason if isinstance(m, CellError) else m for m in messages), object)
    if gap := next((warning.message for warning in file_warnings(cases.book) if warning.withholds), ""):
        problems[problems == ""] = gap
    problems[verdicts.ground == Ground.UNLOADED] = np.fromiter([NO_ACTION], object)
    return problems


def _typed(column: NDArray[Any]) -> NDArray[Any]:
    types = set(map(type, column))
    return column.astype(bool) if types == {bool} else column.astype(float) if types <= {float, type(None)} else column
