"""Read the verdict, checks and warnings out of a recalculated workbook, through its defined names alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

from xlcalc.book import Area, Book, Fault
from xlcalc.book.address import cell_address
from xlcalc.cells import Cell
from xlcalc.errors import InputError
from xlcalc.templates import edits
from xlcalc.templates.fingerprints import fingerprint
from xlcalc.templates.identity import as_text, earlier_format, format_of, identify, is_template, kind_names
from xlcalc.templates.outcomes import Excluded, Finding, Kind, Outcome, Pending, Verification
from xlcalc.templates.outdated import UNCHECKED
from xlcalc.templates.vocabulary import (
    KIND,
    KIND_NAMES,
    KIND_ROW,
    NOT_APPLICABLE,
    PENDING,
    Template,
)
from xlcalc.texts import _, say

_CLAUSE = "NTC 2018 §10.2"
_MOST_NAMED = 12
# Setting an input changes no formula, so the books that share an engine share their edits.
_EDITED: WeakKeyDictionary[object, dict[tuple[object, ...], list[str]]] = WeakKeyDictionary()


def outcome(book: Book) -> Outcome:
    """What a workbook concludes, for every kind of post. One that is not from a template has only its errors."""
    shown, names = selected_outcome(book), kind_names(book)
    if not names or not isinstance(book.value(KIND_ROW), float):
        return shown
    selected = as_text(book.value(f"{KIND}_ok")).strip()
    kinds = []
    for name in names:
        own = book if name == selected else book.changed({KIND: name})
        kinds.append(Kind(name, own, shown if own is book else _read(own)))
    return covering(kinds)


def selected_outcome(book: Book) -> Outcome:
    """What the sheets show: the same for the selected kind of post alone."""
    if not is_template(book):
        return Outcome([], [], book.errors)
    return _read(book)


def edited_names(book: Book) -> list[str]:
    """The names of the cells and columns whose formulas are no longer the template's."""
    (template, language), earlier = identify(book), earlier_format(book)
    key = earlier, template.name, language
    if key not in (known := _EDITED.setdefault(book.engine, {})):
        known[key] = (
            edits.edited_since(book, fingerprint(earlier, template.name))
            if earlier
            else edits.edited(book, template, language)
        )
    return list(known[key])


def file_warnings(book: Book) -> list[Finding]:
    """The warnings about the file itself, whatever its inputs: an earlier format, and formulas that were replaced."""
    (template, language), earlier = identify(book), earlier_format(book)
    edited, found = edited_names(book), []

    def warn(code: str, message: str, advice: str, names: Sequence[str] = (), withholds: bool = False) -> None:
        found.append(
            Finding(code, say(message, language), say(advice, language), _CLAUSE, code, withholds, (), (*names,))
        )

    if frozen := edits.frozen_names(book, edited):
        message = _(
            "These formulas are gone, so the verdict no longer follows the inputs: {cells}.",
            cells=_listed(book, frozen),
        )
        advice = _("Go back to a copy that has them, or type the inputs into a new workbook.")
        warn("formulas-lost", message, advice, frozen, True)
    idle = (fingerprint(earlier, template.name).idle if earlier else edits.idle_names(template)) if edited else []
    if ignored := [name for name in edited if name in idle]:
        message = _(
            "What was typed over these cells has no effect, or only in part: {cells}.", cells=_listed(book, ignored)
        )
        warn("edit-ignored", message, _("Restore their formulas, and change an input or an override."), ignored, True)
    if honoured := [name for name in edited if name not in (*idle, *frozen)]:
        message = _("These formulas were replaced, and the results use yours: {cells}.", cells=_listed(book, honoured))
        warn(
            "formula-edited", message, _("Justify them in the report. A value no longer follows the inputs."), honoured
        )
    if earlier and (stray := _above_tables(book, fingerprint(earlier, template.name).typed)):
        message = _("A filled row lies just above the table at {place}, and is not read.", place=stray)
        warn("row-outside-table", message, _("Run xlcalc upgrade, which takes it into the table."), withholds=True)
    if earlier and template.name in UNCHECKED[earlier]:
        message = _(
            "This workbook has format {version}, and runs its own formulas. They do not check {unchecked}.",
            version=earlier,
            unchecked=UNCHECKED[earlier][template.name],
        )
        warn("format-outdated", message, _("Run xlcalc upgrade on it before signing."))
    return found


def _above_tables(book: Book, typed: Sequence[str]) -> Area | None:
    """A column to be typed in that has a number where its header should be."""
    columns = [book.names[name] for name in typed if name in book.names and book.names[name].height > 1]
    cells = {sheet: book.cells(sheet) for sheet in {area.sheet for area in columns}}
    above = ((area, cells[area.sheet].get((area.first_row - 1, area.first_column))) for area in columns)
    return next((area for area, cell in above if isinstance(cell, float)), None)


def _listed(book: Book, names: Sequence[str]) -> str:
    shown = ", ".join(f"{name} ({book.names[name]})" if name in book.names else name for name in names[:_MOST_NAMED])
    more = len(names) - _MOST_NAMED
    return _("{first} and {more} more", first=shown, more=more) if more > 0 else shown


def _read(book: Book) -> Outcome:
    (template, language), about_file = identify(book), file_warnings(book)
    codes = {warning.code for warning in about_file}
    raised = [warning for warning in _warnings(book) if warning.code not in codes]
    beyond = _beyond(book, template)
    if beyond:
        message = _(
            "xlcalc cannot compute some formulas on your own sheets, and no result depends on them ({count}): {first}",
            count=len(beyond),
            first=next((fault for fault in beyond if fault.root), next(iter(beyond))).text,
        )
        advice, code = _("Read their values in a spreadsheet program."), "formula-unsupported"
        raised.append(Finding(code, say(message, language), say(advice, language), _CLAUSE, code))
    warnings = sorted([*about_file, *raised], key=lambda warning: not warning.withholds)
    excluded = (
        _records(book, "exclusion", ("numbers", "labels", "reasons")) if "exclusion_numbers" in book.names else []
    )
    return Outcome(
        _checks(book, template),
        warnings,
        [_at_its_cause(book, template, fault) for fault in book.errors if fault not in beyond],
        edited=edited_names(book),
        exclusions=[Excluded(*map(as_text, cells)) for number, *cells in excluded if isinstance(number, float)],
        missing=list(_flagged(book, "missing")),
        refused=list(_flagged(book, "refused")),
    )


def _beyond(book: Book, template: Template) -> dict[Fault, None]:
    """xlcalc's own limits, met on the user's sheets. A result that read such a cell would be in error too."""
    if not (faults := [fault for fault in book.errors if fault.beyond]):
        return {}
    names = [name for sheet in template.sheets for block in sheet.blocks for name in block.names]
    ours = {book.names[name].sheet for name in (*names, "verdict", "review_numbers") if name in book.names}
    return dict.fromkeys(fault for fault in faults if fault.sheet not in ours)


def _checks(book: Book, template: Template) -> list[Verification]:
    names = [check.name for check in template.checks]
    if earlier := earlier_format(book):
        names = [name for name in fingerprint(earlier, template.name).computed if name.startswith("utilisation_")]
    parts = ("ids", "labels", "demands", "resistances", "units", "utilisations", "clauses")
    rows = _records(book, "check", parts) if names or format_of(book) > 1 else []
    listed = {f"utilisation_{key}" for key, *_rest in rows}
    if lost := [name.removeprefix("utilisation_") for name in names if name not in listed]:
        raise InputError(
            _("the summary of {book} has lost the row of a verification: {ids}", book=book.label, ids=", ".join(lost))
        )
    kind = as_text(book.value(f"{KIND}_ok")) if kind_names(book) and isinstance(book.value(KIND_ROW), float) else ""
    counting = {check.id for check in template.checks if check.counts}
    checks: list[Verification] = []
    for row, (key, label, demand, resistance, unit, utilisation, clause) in enumerate(rows, 1):
        if utilisation in ("", NOT_APPLICABLE) or not (key or utilisation is not None):
            continue
        key = as_text(key) if key and all(key != check.id for check in checks) else f"row_{row}"
        used = book.value(f"utilisation_{key}") if utilisation == PENDING else utilisation
        figures = demand, resistance, as_text(unit), used
        checks.append(Verification(key, as_text(label) or key, *figures, as_text(clause), kind, key in counting))
    return checks


def withholding_rows(book: Book) -> list[bool] | None:
    """Format 1 has no `review_gaps`: these are the rows of its review that say that something was left unchecked."""
    if "review_gaps" in book.names or format_of(book) > 1:
        return None
    withholding = {rule.code for rule in identify(book)[0].all_rules if rule.withholds}
    return [subject in withholding for subject in _column(book, "review_subjects")]


def _warnings(book: Book) -> Iterator[Finding]:
    parts = ("numbers", "codes", "messages", "advice", "clauses", "subjects")
    rows = _records(book, "review", parts)
    if (counts := withholding_rows(book)) is None:
        gaps = [gap is True for (_number, gap) in _records(book, "review", ("numbers", "gaps"))]
    else:
        gaps = [isinstance(number, float) and count for (number, *_cells), count in zip(rows, counts, strict=True)]
    for (number, *cells), gap in zip(rows, gaps, strict=True):
        if gap or isinstance(number, float):
            code, message, advice, clause, subject = map(as_text, cells)
            flags = {"example-values": "examples", "input-missing": "missing"}.get(code)
            names = tuple(each.name for each in _flagged(book, flags)) if flags else ()
            yield Finding(code, message, advice, clause, subject, gap, names=names)


def _flagged(book: Book, flags: str) -> Iterator[Pending]:
    if "entry_names" in book.names:
        urgency = ("missing", "refused", "examples").index(flags)
        for (flag, name), words in zip(
            _records(book, "entry", (flags, "names")), book.rows("entry_words"), strict=False
        ):
            if flag == 1:
                yield Pending(as_text(name), str(book.names.get(as_text(name), "")), as_text(words[urgency]))


def _at_its_cause(book: Book, template: Template, fault: Fault) -> Fault:
    """A refusal of what the table of kinds holds is moved to that table's cell."""
    if not (fault.root and fault.name and KIND_ROW in book.names):
        return fault
    column, row = template.by_kind.get(fault.name.removesuffix("_ok")), book.value(KIND_ROW)
    if fault.name == KIND_ROW and (named := re.search(rf"{KIND_NAMES}\D+(\d+)", fault.reason)):
        column, row = KIND_NAMES, float(named[1])
    elif not (column and isinstance(row, float) and row > 0 and as_text(_column(book, column)[int(row) - 1])):
        return fault
    area = book.names[column]
    return replace(
        fault, sheet=area.sheet, cell=cell_address(area.first_row + int(row) - 1, area.first_column), name=column
    )


def covering(kinds: list[Kind]) -> Outcome:
    """The one outcome of several kinds of post."""
    order = [as_text(key) for key in _column(kinds[0].book, "check_ids")]
    checks: dict[str, list[Verification]] = {key: [] for key in order}
    raisers: dict[Finding, list[str]] = {}
    errors: dict[Fault, list[str]] = {}
    for name, _book, own in kinds:
        for check in own.checks:
            checks.setdefault(check.id, []).append(check)
        for warning in own.warnings:
            raisers.setdefault(warning, []).append(name)
        for fault in own.errors:
            errors.setdefault(fault, []).append(name)
    # Each kind leaves out the inputs of the parts that it does not use, and one long list is enough.
    if examples := [each for each in raisers if each.code == "example-values"]:
        names = dict.fromkeys(name for each in examples for name in each.names)
        raisers = {each: by for each, by in raisers.items() if each not in examples}
        raisers[replace(max(examples, key=lambda each: len(each.names)), names=(*names,))] = [k.name for k in kinds]
    warnings = [replace(each, kinds=(*by,) * (len(by) < len(kinds))) for each, by in raisers.items()]
    faults = [
        replace(fault, reason=_("{reason} (kind {kinds})", reason=fault.reason, kinds=", ".join(by)))
        if len(by) < len(kinds)
        else fault
        for fault, by in errors.items()
    ]
    outcomes = [kind.outcome for kind in kinds]
    return Outcome(
        [max(same, key=lambda check: check.severity) for same in checks.values() if same],
        sorted(warnings, key=lambda warning: not warning.withholds),
        faults,
        kinds,
        outcomes[0].edited,
        list(dict.fromkeys(each for own in outcomes for each in own.exclusions)),
        list(dict.fromkeys(each for own in outcomes for each in own.missing)),
        list(dict.fromkeys(each for own in outcomes for each in own.refused)),
    )


def _column(book: Book, name: str) -> list[Cell]:
    return [row[0] for row in book.rows(name)]


def _records(book: Book, table: str, parts: tuple[str, ...]) -> list[tuple[Cell, ...]]:
    columns = [_column(book, f"{table}_{part}") for part in parts]
    if len(set(map(len, columns))) > 1:
        raise InputError(
            _("in {book}, the {table}_… columns no longer have the same rows", book=book.label, table=table)
        )
    return list(zip(*columns, strict=True))
