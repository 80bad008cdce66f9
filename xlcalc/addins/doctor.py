"""Say what is installed, and prove it by having each spreadsheet program recalculate a workbook."""

from collections.abc import Iterator
from typing import NamedTuple

from xlcalc.addins.comparison import differences
from xlcalc.addins.excel import Excel
from xlcalc.addins.hosts import Host
from xlcalc.addins.libreoffice import LibreOffice
from xlcalc.addins.long_names import LONG_NAMES_ADVICE, with_long_names
from xlcalc.addins.macro_workbook import with_wrappers
from xlcalc.book import Book, Settings, blank_cache, recalculate
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _, message


class Finding(NamedTuple):
    well: bool
    text: str


def examine(host: Host, workbook: bytes, settings: Settings) -> Iterator[Finding]:
    """The findings, as they are made. With changed inputs and no cached values, only real calls can pass."""
    try:
        host.check_ready()
        yield Finding(True, host.check_installed())
        expected = recalculate(workbook, host.catalogue, settings)
        blank = blank_cache(workbook, settings)
        if isinstance(host, Excel):
            yield from (Finding(False, obstacle) for obstacle in host.obstacles())
            yield from _try_excel(host, blank, expected)
        else:
            yield from _try_libreoffice(host, blank, expected)
    except InputError as error:
        yield Finding(False, message(error))


def _try_excel(excel: Excel, blank: bytes, expected: Book) -> Iterator[Finding]:
    advice = _("Open a workbook in Excel: 'Why this error?' in the xlcalc tab gives the cause")
    yield _verdict(_("an .xlsx"), expected, differences(expected, excel.recalculate(blank)), advice)
    saved = excel.recalculate(with_wrappers(blank, excel.catalogue), ".xlsm")
    yield _verdict(_("a self-contained .xlsm"), expected, differences(expected, saved), advice)


def _try_libreoffice(office: LibreOffice, blank: bytes, expected: Book) -> Iterator[Finding]:
    wrong = differences(expected, office.recalculate(blank))
    if wrong and not differences(expected, office.recalculate(with_long_names(blank, office.catalogue))):
        yield _verdict(_("a bound .xlsx"), expected, [], "")
        yield Finding(True, LONG_NAMES_ADVICE)
    else:
        advice = _("Close LibreOffice, run 'xlcalc addin install' and try again")
        yield _verdict(_("an .xlsx"), expected, wrong, advice)


def _verdict(kind: str, expected: Book, wrong: list[str], advice: str) -> Finding:
    cells = sum(len(expected.cells(sheet)) for sheet in expected.sheets)
    if not wrong:
        return Finding(
            True, _("{kind} was recalculated, and all {cells} cells match xlcalc's own values", kind=kind, cells=cells)
        )
    text = _(
        "in {kind}, {count} of {cells} cells differ from xlcalc's own: {first}. {advice}",
        kind=kind,
        count=len(wrong),
        cells=cells,
        first=wrong[0],
        advice=advice,
    )
    return Finding(False, text)
