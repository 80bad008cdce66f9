"""A sheet that tests the program it is opened in, since a host that mishandles a cell would give plausible numbers."""

import re

from xlcalc.core.texts import _, say
from xlcalc.export.banner import cell
from xlcalc.export.blanks import unblanked
from xlcalc.ooxml.parts import RELATIONSHIPS, XML, Parts, on_sheet

SHEET = "xlwings Lite"
NAME = "xlcalc_lite_host"

_PART = "xl/worksheets/xlwingsLite.xml"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_EMPTY, _EMPTY_RANGE = "$D$1", "lite.xlcalc_lite_empty"
# Zone 3 has v_b = 27 m/s at sea level; q = 1.25 v² / 2, and a density of 0 is refused.
_PROBES = {
    _("A zero arrives as a zero"): "ABS(WIND_VB(3,0)-27)<0.000001",
    _("An empty cell does not arrive as a zero"): f"ISERROR(WIND_VB(3,{unblanked(_EMPTY)}))",
    _("An empty cell takes the default"): f"ABS(WIND_QR(20,{unblanked(_EMPTY)})-0.25)<0.000001",
    _("An omitted argument takes the default"): "ABS(WIND_QR(20)-0.25)<0.000001",
    # The range crosses this row, so a program that does not compute a name as an array takes one cell of it.
    _("The empty cells of a range stay empty"): f"ABS(SUM(WIND_QR(20,{_EMPTY_RANGE}))-0.5)<0.000001",
    _("A refusal is an error value"): "ISERROR(WIND_QR(-20))",
    _("An error is passed on"): "ISERROR(WIND_QR(20,1/0))",
}


def add_host_test(parts: Parts, main: str, language: str, style: int, watched: str | None) -> None:
    """`watched` names a cell that every edit reaches. Reading it makes the host run the tests again."""
    last = 2 + len(_PROBES)
    again = f'ISNUMBER(LEN({watched}&""))' if watched else "TRUE"
    rows = {1: cell("A1", say(_("Tests of this program, on which the verdict depends"), language), style)}
    for row, (label, probe) in enumerate(_PROBES.items(), 3):
        rows[row] = cell(f"A{row}", say(label, language)) + cell(f"B{row}", f"=IFERROR(AND({again},{probe}),FALSE)")
    rows[last + 2] = cell(f"A{last + 2}", say(_("All the tests pass"), language), style)
    rows[last + 2] += cell(f"B{last + 2}", f"=AND(B3:B{last})", style)
    sheet = (
        f'{XML}<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        '<cols><col min="1" max="1" width="60" customWidth="1"/></cols><sheetData>'
        + "".join(f'<row r="{row}">{cells}</row>' for row, cells in rows.items())
        + "</sheetData></worksheet>"
    )
    link = parts.attach(_PART, sheet, main, f"{RELATIONSHIPS}/worksheet", _TYPE)
    number = max(map(int, re.findall(r'sheetId="([0-9]+)"', parts[main]))) + 1
    parts.append(main, "sheets", f'<sheet xmlns:r="{RELATIONSHIPS}" name="{SHEET}" sheetId="{number}" r:id="{link}"/>')
    parts.define(NAME, on_sheet(SHEET, f"$B${last + 2}"))
    parts.define("xlcalc_lite_empty", on_sheet(SHEET, "$D$7:$D$8"), hidden=True)
    parts.define(_EMPTY_RANGE, unblanked("xlcalc_lite_empty"), hidden=True)
