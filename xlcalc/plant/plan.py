"""The plan of the plant, as a native chart with a colour for each type."""

from typing import Any

import numpy as np

from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.plant.candidates import pile_name
from xlcalc.plant.listing import Columns, Listing
from xlcalc.workbook.write import style
from xlcalc.workbook.write.page import Draft, Page

MOST_POINTS = 50_000
MOST_TYPES = 20

_MOST_CACHED = 5000  # a chart's own copy of its points only serves previews, and is slow to write
_MARKERS = ("circle", "diamond", "square", "triangle")
_COLUMNS, _ROWS = 16, 28
_CHART, _PLOT_CORNER, _PLOT = np.array([1085, 555]), np.array([85, 15]), np.array([780, 490])  # pixels


def write_plan(draft: Draft, listing: Listing) -> Columns:
    """Add the plan's sheet, then a hidden one for its points, and return those. Without coordinates there is none."""
    schedule = listing.schedule
    x, y = (listing.piles.table.numbers[key] for key in "xy")
    placed = np.flatnonzero(~np.isnan(x + y))
    if not placed.size:
        return []
    by_section = len(schedule.types) > MOST_TYPES
    names = [
        each.section if by_section else f"{each.name}: {draft.say(pile_name(each.section, each.embedment))}"
        for each in schedule.types
    ]
    labels = [*dict.fromkeys(names), draft.say(_("Piles NOT satisfied"))]
    series_of = np.array([*map(labels.index, names), len(labels) - 1])[schedule.type_of]
    # Thinning never hides a pile that is not satisfied.
    stride = -(-len(placed) // MOST_POINTS)
    shown = placed[(np.arange(len(placed)) % stride == 0) | (series_of[placed] == len(labels) - 1)]
    shown = shown[np.argsort(series_of[shown], kind="stable")]

    title = _("Plan, by section") if by_section else _("Plan, by type")
    page = Page(draft, _("Plan"), title, _COLUMNS)
    points = draft.workbook.add_worksheet(draft.say(_("Points")))
    points.write_row(0, 0, ["x", "y"])
    points.write_row(1, 0, [None, None], draft.format(style.number(2)))
    points.hide()
    chart = draft.workbook.add_chart({"type": "scatter"})
    size = int(np.clip(220 / np.sqrt(len(shown)), 2, 9))
    edges = np.searchsorted(series_of[shown], np.arange(len(labels) + 1)).tolist()
    for place, (label, start, end) in enumerate(zip(labels, edges, edges[1:], strict=False)):
        turn, colour = divmod(place, len(style.SERIES_COLOURS))
        marker = {"type": _MARKERS[turn % len(_MARKERS)], "size": size, "border": {"none": True}}
        marker["fill"] = {"color": style.SERIES_COLOURS[colour]}
        if place == len(labels) - 1:
            marker = {"type": "square", "size": size + 6, "fill": {"color": "#FF0000"}, "border": {"color": "#000000"}}
        if end > start:
            ranges = {"categories": [points.name, start + 1, 0, end, 0], "values": [points.name, start + 1, 1, end, 1]}
            kept = shown[start:end] if len(shown) <= _MOST_CACHED else shown[:0]
            cached = {"categories_data": x[kept].tolist(), "values_data": y[kept].tolist()}
            chart.add_series({"name": label, "marker": marker, **ranges, **cached})
    _frame(chart, np.array([x[placed], y[placed]]))
    page.may_break()
    page.sheet.insert_chart(page.row, 0, chart)
    for _row in range(_ROWS):
        page.down()
    if len(shown) < len(x):
        note = _("Piles drawn: {shown} of {count}.", shown=len(shown), count=len(x))
        page.text(0, _COLUMNS, note, style.NOTE)
        page.down()
    page.finish()
    page.sheet.fit_to_pages(1, 1)
    return [x[shown].tolist(), y[shown].tolist()]


def _frame(chart: Any, places: Floats) -> None:
    """Give both axes one scale, so that the plan keeps its shape."""
    low, high = places.min(axis=1), places.max(axis=1)
    metres = max(float(np.max((high - low) / _PLOT)), 10 / _PLOT[0])  # for each pixel
    power = 10 ** np.floor(np.log10(metres * _PLOT[0] / 12))
    unit = next(power * step for step in (1, 2, 5, 10) if power * step >= metres * _PLOT[0] / 12)
    start = np.floor(low / unit - 0.1) * unit
    spans = _PLOT * max(float(np.max((high + unit / 5 - start) / _PLOT)), metres)
    font = {"size": 8, "color": style.GREY}
    for name, set_axis, least, span in zip("xy", (chart.set_x_axis, chart.set_y_axis), start, spans, strict=True):
        set_axis(
            {
                "name": f"{name} [m]",
                "name_font": {**font, "bold": False},
                "num_font": font,
                "num_format": "0",
                "min": float(least),
                "max": float(least + span),
                "major_unit": float(unit),
                "crossing": "min",
                "label_position": "low",
                "line": {"color": style.RULE},
                "major_gridlines": {"visible": True, "line": {"color": style.RULE}},
            }
        )
    layout = dict(
        zip(("x", "y", "width", "height"), np.ravel([_PLOT_CORNER / _CHART, _PLOT / _CHART]).tolist(), strict=True)
    )
    chart.set_plotarea({"layout": layout})
    chart.set_size({"width": int(_CHART[0]), "height": int(_CHART[1])})
    chart.set_title({"none": True})
    chart.set_legend({"position": "right", "font": {"size": 9}})
    chart.set_chartarea({"border": {"none": True}})
    chart.show_hidden_data()
