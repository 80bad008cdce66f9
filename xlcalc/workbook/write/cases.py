"""The result of a sweep as a workbook: a row for each case, and charts if one input varies."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from xlcalc.core.texts import _, say
from xlcalc.workbook.declare.formulas import UNBOUNDED
from xlcalc.workbook.write import style

_CHART_ROWS = 17
_MOST_MARKERS = 60


def cases_workbook(
    columns: Mapping[str, Sequence[Any]], inputs: Sequence[str], outputs: Sequence[str], language: str
) -> bytes:
    stream, names = io.BytesIO(), list(columns)
    with xlsxwriter.Workbook(
        stream, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    ) as book:
        sheet, count = book.add_worksheet(say(_("Cases"), language)), len(columns["passed"])
        header, decimals = (
            book.add_format({**style.BASE, **style.HEADER, "bold": True}),
            book.add_format(style.number(3)),
        )
        for place, (name, cells) in enumerate(columns.items()):
            width = 60 if name == "problem" else max(len(name) + 4, 18 if name == "governing" else 11)
            sheet.set_column(place, place, width, None if name in inputs else decimals)
            sheet.write_string(0, place, name, header)
            sheet.write_column(1, place, list(map(_storable, cells)))
        passed = names.index("passed")
        for value, look in (("TRUE", style.PASS), ("FALSE", style.FAIL)):
            rule = {"type": "cell", "criteria": "==", "value": value, "format": book.add_format(look)}
            sheet.conditional_format(1, passed, count, passed, rule)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(names) - 1)
        varied = [name for name in inputs if len(set(map(_storable, columns[name]))) > 1]
        drawn = [
            name for name in ("utilisation", *outputs) if any(isinstance(_storable(c), float) for c in columns[name])
        ]
        for place, name in enumerate(drawn if len(varied) == 1 else ()):
            chart = _chart(book, sheet.name, columns, varied[0], name)
            sheet.insert_chart(1 + place * _CHART_ROWS, len(names), chart, {"x_offset": 10, "description": name})
    return stream.getvalue()


def _storable(cell: Any) -> Any:
    return cell if not isinstance(cell, float) or math.isfinite(cell) else UNBOUNDED if cell > 0 else None


def _chart(book: Any, sheet: str, columns: Mapping[str, Sequence[Any]], across: str, name: str) -> Any:
    xs, colour = list(map(_storable, columns[across])), style.SERIES_COLOURS[0]
    series: dict[str, Any] = {"name": name}
    for key, column in (("categories", across), ("values", name)):
        series[key] = [sheet, 1, list(columns).index(column), len(xs), list(columns).index(column)]
    if all(isinstance(x, float) for x in xs):
        chart, in_order = book.add_chart({"type": "scatter", "subtype": "straight"}), sorted(xs) in (xs, xs[::-1])
        series["line"] = {"color": colour, "width": 1.75} if in_order else {"none": True}
        if not in_order or len(xs) <= _MOST_MARKERS:
            series["marker"] = {"type": "circle", "size": 5, "fill": {"color": colour}, "border": {"none": True}}
    else:
        chart, series["fill"] = book.add_chart({"type": "column"}), {"color": colour}
    chart.add_series(series)
    axis = {"major_gridlines": {"visible": True, "line": {"color": "#E4E7EC"}}, "num_format": "General"}
    chart.set_x_axis({**axis, "name": across, "label_position": "low"})
    chart.set_y_axis({**axis, "name": name})
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_size({"width": 560, "height": 320})
    return chart
