"""A template's tables and its cases side by side, without what is spare."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.options import Options
from xlcalc.core.texts import _
from xlcalc.report import charts
from xlcalc.report.document import Paragraph, Part, Row, Side, Span, Text, Working, flat
from xlcalc.report.equations import Equations
from xlcalc.report.expression import of_law, shape
from xlcalc.report.grids import folded, grid, panels
from xlcalc.report.source import Source, is_blank
from xlcalc.report.typesetting import Typesetter, chain, symbol_line
from xlcalc.report.wording import NO_BREAK, bold, decimals_of, joined, literal, toned
from xlcalc.workbook.declare import FAILED, NOT_APPLICABLE, Case, Cases, Column, Step, Subheading, Table
from xlcalc.workbook.declare.formulas import UNBOUNDED

_MOST_CASES, _MOST_COMBINATIONS = 6, 12
_IMPOSED, _EDITED = "*", "†"
_LEGENDS = {
    _IMPOSED: _("Imposed by the designer in place of the derived value."),
    _EDITED: _("The designer's own values or formulas, in place of the template's."),
}


def governing_rows(source: Source) -> dict[str, set[int]]:
    """For each long table that works through an earlier one's combinations, the rows that govern in any such table."""
    families: dict[tuple[Cell, ...], list[Table]] = {}
    for _sheet, block in source.blocks:
        for table in block.items:
            if isinstance(table, Table) and table.shown and table.in_report:
                names = tuple(source.column(table.columns[0].name))
                if any(isinstance(name, str) and not is_blank(name) for name in names):
                    families.setdefault(names, []).append(table)
    found: dict[str, set[int]] = {}
    for first, *later in families.values():
        if len(_filled(source, first)) > _MOST_COMBINATIONS:
            rows = {row for table in later for row in _extremes(source, table)}
            found |= {table.columns[0].name: rows for table in later}
    return found


def table_parts(source: Source, table: Table, title: Text, only: set[int] | None = None) -> Iterator[Part]:
    """`only` has the rows to print, if not all."""
    cells = {column.name: source.column(column.name) for column in table.columns}
    filled = _filled(source, table)
    columns = [
        column for column in table.columns if not all(_is_dash(column, cells[column.name][row]) for row in filled)
    ]
    if columns and table.in_report:
        caption, rows = title, [row for row in filled if row in only] if only else filled
        if 0 < len(rows) < len(filled):
            share = _("(governing combinations: {count} of {total})", count=len(rows), total=len(filled))
            caption, filled = joined(" ", title, source.wording.prose(share)), rows
        if ruled := [column for column in columns if column.law and not source.is_edited(column.name)]:
            yield _laws(source, ruled)
        units = any(column.unit for column in columns)
        header = [_header(source, column, units) for column in columns]
        shown = [_column_cells(source, column, [cells[column.name][row] for row in filled]) for column in columns]
        lines = [Row(row) for row in zip(*shown, strict=True)]
        sides = [_side([cells[column.name][row] for row in filled]) for column in columns]
        if table.charts:
            yield folded(header, lines, sides, caption)
        else:
            groups = [table.members(group) for group in table.groups]
            starts = [min(at) for group in groups if (at := [columns.index(c) for c in group if c in columns])]
            yield from panels(header, lines, sides, caption, starts)
        yield from _legends(source, [_EDITED] * any(source.is_edited(column.name) for column in columns))
    yield from charts.figure(source, table.charts, title)


def _filled(source: Source, table: Table) -> list[int]:
    """The rows that are not spare."""
    cells = {column.name: source.column(column.name) for column in table.columns}
    data = [column for column in table.columns if not column.texts] or table.columns
    rows = range(min(map(len, cells.values())))
    shown = source.column(table.shown) if table.shown else [True] * len(rows)
    return [row for row in rows if shown[row] != 0 and not all(_is_dash(each, cells[each.name][row]) for each in data)]


def _extremes(source: Source, table: Table) -> Iterator[int]:
    """The row with the largest utilisation or, in a table without one, those with the largest of each result."""
    rows = _filled(source, table)
    for column in [column for column in table.columns if column.utilisation] or table.columns[1:]:
        cells = source.column(column.name)
        sizes = {row: abs(cell) for row in rows if isinstance(cell := cells[row], float) and cell}
        sizes |= {row: math.inf for row in rows if cells[row] == UNBOUNDED}
        if sizes and (column.utilisation or len(set(sizes.values())) > 1):
            yield max(sizes, key=sizes.__getitem__)


def _is_dash(column: Column, cell: Cell) -> bool:
    return is_blank(cell) or (column.dash_zero and cell == 0)


def cases_parts(source: Source, item: Cases, title: Text) -> Iterator[Part]:
    """Each rule once, with the numbers of one case, and then the table of them all."""
    wording = source.wording
    cases = [case for case in item.cases if not (case.when and is_blank(source.value(case.when)))]
    if not cases:
        return
    item = replace(item, rows=[row for row in item.rows if not isinstance(row, Step) or row.in_report])
    steps = [row for row in item.rows if isinstance(row, Step)]
    # A case full of zeros, such as a flat panel, would show little of the rules.
    telling = sorted(cases, key=lambda case: sum(source.value(step.name.format(**case.keys)) == 0 for step in steps))
    worked = {step.name: _workings(source, item, step, telling) for step in steps}
    lead: list[Part] = []
    for row in item.rows:
        if isinstance(row, Subheading):
            lead = [Paragraph(wording.prose(row.text), "lead")]
        elif worked.get(row.name):
            yield from (*lead, *worked[row.name])
            lead = []
    size = math.ceil(len(cases) / math.ceil(len(cases) / _MOST_CASES))
    size += size % 2 * (len(cases) > _MOST_CASES)  # cases often come in pairs
    for start in range(0, len(cases), size):
        group, rows, marks = cases[start : start + size], [], []
        for row in item.rows:
            if isinstance(row, Subheading):
                rows.append(Row([wording.prose(row.text)]))
                continue
            names = [row.name.format(**case.keys) for case in group]
            if all(is_blank(source.value(name)) for name in names):
                continue
            row_marks = [_EDITED * source.is_edited(name) + _IMPOSED * source.is_imposed(name) for name in names]
            values = [
                toned((*source.shown(name, unit=False), Span(mark)), "warn") if mark else source.shown(name, unit=False)
                for name, mark in zip(names, row_marks, strict=True)
            ]
            cited = () if worked.get(row.name) or all(row_marks) else toned(source.clause(row, names[0]), "muted")
            label = joined("\n", wording.prose(row.label), cited)
            if isinstance(row, Step) and row.key:
                values = list(map(bold, values))
            rows.append(Row([label, wording.symbol(row.symbol), wording.prose(source.unit(names[0])), *values]))
            marks += row_marks
        header = [wording.prose(_("Quantity")), (), (), *(wording.prose(case.label) for case in group)]
        sides: list[Side] = ["left", "center", "center"]
        yield grid(list(map(bold, header)), rows, sides + ["right"] * len(group), title)
        yield from _legends(source, marks)


def _workings(source: Source, item: Cases, row: Step, cases: Sequence[Case]) -> list[Working]:
    """One for each form that the row's rule takes, from the first case that does not come to zero."""
    equations, forms = Equations(source), {}
    for case in sorted(cases, key=lambda case: source.value(item.cell(row, case).name) == 0):
        step = replace(item.cell(row, case), label=row.label)
        rule = equations.rule(step)
        if rule and shape(rule.expression) not in forms and (working := equations.of_step(step)):
            where = toned((Span(" ("), *source.wording.prose(case.label), Span(")")), "muted")
            forms[shape(rule.expression)] = item.cases.index(case), replace(working, label=(*working.label, *where))
    return [working for _, working in sorted(forms.values(), key=lambda each: each[0])]


def _legends(source: Source, marks: Sequence[str]) -> Iterator[Paragraph]:
    for mark, legend in _LEGENDS.items():
        if mark in marks:
            yield Paragraph(toned((Span(f"{mark} "), *source.wording.prose(legend)), "warn"), "note")


def _laws(source: Source, columns: Sequence[Column]) -> Working:
    setter = Typesetter(source.wording, symbol_line)
    lines = [line for column in columns for line in chain(symbol_line(column.symbol), setter.line(of_law(column.law)))]
    label = source.wording.prose(_("In each row of the next table"))
    return Working(columns[0].name, label, (), list(dict.fromkeys(lines)), leads=True)


def _header(source: Source, column: Column, units: bool) -> Text:
    """Where some columns have `units`, the others leave that line empty, so that the symbols line up."""
    wording = source.wording
    unit = wording.say(column.unit)
    title = joined("\n", bold(wording.prose(column.label)), wording.symbol(column.symbol))
    if source.is_edited(column.name):
        title = (*title, Span(f" {_EDITED}", tone="warn"))
    return joined(
        "\n", title, toned(literal(f"[{unit}]" if unit else NO_BREAK * (units and bool(column.symbol))), "muted")
    )


def _option(column: Column, text: str, language: str) -> str:
    """An option in the report's language, however it was typed."""
    if isinstance(column.valid, Options):
        with suppress(InputError):  # a supplier's section has only its label here
            return column.valid.label(column.valid.pick(text), language)
    return text


def _side(cells: Sequence[Cell]) -> Side:
    words = [cell for cell in cells if isinstance(cell, str) and not is_blank(cell) and not cell.isdigit()]
    return "left" if set(words) - {"∞"} else "right"


def _column_cells(source: Source, column: Column, cells: Sequence[Cell]) -> list[Text]:
    """Typed numbers keep their digits, and a column's all have as many as the longest."""
    wording, decimals = source.wording, column.decimals or 0
    if column.is_input or column.decimals is None:
        decimals = max([decimals, *(decimals_of(cell, 6) for cell in cells if isinstance(cell, float))])

    def shown(cell: Cell) -> Text:
        if _is_dash(column, cell):
            return toned(literal(NOT_APPLICABLE), "muted")
        if not isinstance(cell, float):
            text = literal(_option(column, str(cell), wording.language))
            failed = (column.utilisation and cell == "∞") or flat(text) == wording.say(FAILED)
        elif column.is_input and not column.valid:  # a name that happens to be a number
            text, failed = literal(f"{cell:.15g}"), False
        else:
            failed = column.utilisation and cell > 1
            text = literal(wording.number(cell, wording.utilisation_decimals(cell) if failed else decimals))
        return bold(toned(text, "fail")) if failed else text

    return list(map(shown, cells))
