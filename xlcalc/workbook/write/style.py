"""The look of every sheet."""

from typing import Any, TypeAlias

Style: TypeAlias = dict[str, Any]

NAVY, GREY, RULE = "#1F3A5F", "#667085", "#D9DEE5"
SERIES_COLOURS = (
    *("#1F5FA8", "#D9731A", "#2E8B57", "#B03060", "#7A5CC0", "#8C6D31", "#17A2B8", "#667085", "#A6A61C", "#E377C2"),
)

BASE: Style = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter", "font_color": "#1D2733"}
# It looks like General. LibreOffice 25.2 gives a General formula a format as it computes it, and can crash if that
# happens while it saves.
COMPUTED: Style = {"num_format": "General;-General"}
LINE: Style = {"bottom": 1, "bottom_color": RULE}
TITLE: Style = {"font_size": 16, "bold": True, "font_color": NAVY}
HEADING: Style = {"font_size": 11, "bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "indent": 1}
SMALL: Style = {"font_size": 8, "font_color": GREY}
HEADER: Style = {"font_size": 9, "bg_color": "#E8EDF4", "font_color": NAVY, "align": "center", "text_wrap": True}
SUBHEADING: Style = {"bold": True, "font_color": NAVY, "bg_color": "#F3F6FA"}
LABEL: Style = {**LINE, "text_wrap": True, "align": "left"}
SYMBOL: Style = {**LINE, "italic": True, "align": "center"}
UNIT: Style = {**LINE, "font_color": GREY, "font_size": 9, "indent": 1, "align": "left"}
CLAUSE: Style = {**LINE, **SMALL, "text_wrap": True, "align": "right"}
VALUE: Style = {**LINE, "align": "right", "shrink": True}
KEY: Style = {"bold": True, "bg_color": "#EEF3FA"}
NOTE: Style = {"font_size": 9, "italic": True, "font_color": GREY, "text_wrap": True, "valign": "top"}
ENTRY: Style = {
    "align": "right",
    "shrink": True,
    "font_color": "#0033CC",
    "bg_color": "#FFF9DB",
    "border": 1,
    "border_color": "#E3D9A6",
}
OVERRIDE: Style = {**ENTRY, "bg_color": "#FFFFFF", "border": 4, "border_color": "#C77700", "font_color": "#B54708"}
DERIVED: Style = {**VALUE, **SMALL}
# A guard shows nothing but its error.
GUARD: Style = {**LINE, "num_format": ";;;", "font_color": "#B42318", "bold": True, "align": "center", "shrink": True}

HINT: Style = {**SMALL, "italic": True, "text_wrap": True, "indent": 1}
TAG: Style = {**LINE, **SMALL, "italic": True, "align": "center", "shrink": True}
IN_USE: Style = {**VALUE, "bold": True, "font_color": NAVY, "align": "left"}
LINK: Style = {"font_size": 9, "font_color": "#1F5FA8", "underline": 1, "shrink": True, "indent": 1}

PASS: Style = {"font_color": "#05603A", "bg_color": "#D9F2E3"}
FAIL: Style = {"font_color": "#B42318", "bg_color": "#FDE1DE"}
WARN: Style = {"font_color": "#7A2E0E", "bg_color": "#FEF0C7"}
PARTIAL: Style = {"font_color": NAVY, "bg_color": "#DCE9F9"}
REFUSED: Style = {"font_color": "#B42318", "bg_color": "#FBC5BF"}
IDLE: Style = {"font_color": "#B4BAC4"}
UNSEEN: Style = {"font_color": "#FFFFFF", "bg_color": "#FFFFFF"}


def number(decimals: int | None, *, dash_zero: bool = False) -> Style:
    if decimals is None:
        return {}
    digits = "0." + "0" * decimals if decimals else "0"
    return {"num_format": f'{digits};-{digits};"–"' if dash_zero else digits}
