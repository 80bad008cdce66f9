"""The report on the wind's action, filled with the design published for Manimuzzi."""

from xlcalc.templates.shared import codes, site, structural_factor, tilts
from xlcalc.templates.shared.reporting import REPORTING
from xlcalc.workbook.declare import Block, Bounds, Exclusion, Input, Rule, Sheet
from xlcalc.workbook.declare.template import Template

_TRACKER = Block(
    "Tracker",
    Input("tracker_length", "Length of the tracker", "b", "m", Bounds(1, 200)),
    Input("bay_length", "Shortest span between posts", "l", "m", Bounds(0.3, 30), optional=True, hint="Usually 4 to 9"),
    site.PANEL_WIDTH,
    site.AXIS_HEIGHT,
    tilts.gust_length('IF(bay_length="",tracker_length,MIN(bay_length,tracker_length))'),
)

TEMPLATE = Template(
    "wind",
    "Wind action on the trackers",
    "This report derives the wind pressure on a single-axis solar tracker at each of its design tilts, "
    "pressing down and lifting, with the structural factor of each case. It gives actions only.",
    (*codes.NTC, *codes.WIND),
    (
        Sheet("Site", "Site and tracker", *site.BLOCKS, _TRACKER, tilts.TILTS, tilts.DYNAMICS),
        tilts.WIND,
        structural_factor.SHEET,
        tilts.PRESSURES,
    ),
    (
        *tilts.RULES,
        Rule(
            "whole-row",
            'AND(bay_length="",gust_length_override="")',
            "The gusts are averaged over the whole row, so the pressures are too low for one post or one span.",
            "Enter the span between the posts.",
            "EN 1991-1-4 §6.3.1",
            at="bay_length",
        ),
        Rule(
            "aeroelastic-unchecked",
            "TRUE",
            "These pressures hold only for a row that keeps its tilt: twist, divergence and flutter are not checked.",
            "Cite the supplier's aeroelastic report.",
            "EN 1991-1-4 E.4",
            judgement=True,
        ),
    ),
    ("wind_zone", "exposure_category", "v_r", "q_r", "pressure_down", "pressure_up"),
    {
        **tilts.EXAMPLE,
        "project": "Manimuzzi agrivoltaic plant (published example)",
        "location": "Manimuzzi, Lecce",
        "province": "Lecce",
        "altitude": 50,
        "coast_km": 15,
        "tracker_length": 14.432,
        "bay_length": 6,
    },
    exclusions=(
        Exclusion(
            "Strength of the members and the piles", "This report gives actions only, which do not depend on it."
        ),
    ),
    reporting=REPORTING,
)
