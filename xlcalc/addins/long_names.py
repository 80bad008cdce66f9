"""Calls spelt for LibreOffice 7.4, which binds an add-in's function in an .xlsx only by its long name."""

import re

from xlcalc.addins.extension import SERVICE
from xlcalc.core.cells import Catalogue
from xlcalc.core.texts import _
from xlcalc.ooxml.archive import part_names
from xlcalc.ooxml.package import Package

LONG_NAMES_ADVICE = _(
    "This LibreOffice does not find the functions in an .xlsx by itself: run 'xlcalc addin bind BOOK' before you "
    "open one, and 'xlcalc addin unbind BOOK' before it goes to Excel"
)

_PREFIX = f"{SERVICE}.".upper()
_FORMULA = re.compile(r"(<(?:\w+:)?(?:f|formula[12]?|definedName|calculatedColumnFormula)(?:\s[^>]*)?(?<!/)>)([^<]+)")
_QUOTED = r""""[^"]*"|&quot;.*?&quot;|'[^']*'(?!!\w+\()"""
_CALL = re.compile(
    rf"{_QUOTED}|(?<![\w.])(?:\[\d+\]!|'[^']*'!|_xludf\.|_xldudf_|{re.escape(_PREFIX)})?(?P<name>\w+)\(",
    re.IGNORECASE | re.DOTALL,
)


def with_long_names(workbook: bytes, catalogue: Catalogue, label: str = "the workbook") -> bytes:
    return respelt(workbook, catalogue, label, _PREFIX)


def with_short_names(workbook: bytes, catalogue: Catalogue, label: str = "the workbook") -> bytes:
    return respelt(workbook, catalogue, label, "")


def respelt(workbook: bytes, catalogue: Catalogue, label: str, prefix: str) -> bytes:
    """The workbook with `prefix`, and no other, before each call to one of our functions."""

    def call(match: re.Match[str]) -> str:
        name = (match["name"] or "").upper()
        return f"{prefix}{name}(" if name in catalogue else match[0]

    package = Package(workbook, label)
    changed = {}
    with package.reading():
        for part in part_names(workbook):
            if re.fullmatch(r"xl/(workbook|(worksheets|tables)/[^/]+)\.xml", part):
                text = package.text(part)
                spelt = _FORMULA.sub(lambda formula: formula[1] + _CALL.sub(call, formula[2]), text)
                if spelt != text:
                    changed[part] = spelt
    return package.with_parts(changed)
