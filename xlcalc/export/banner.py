"""A line at the top of a sheet, which says what kind of copy this is."""

import re

from xlcalc.book import Book
from xlcalc.core.texts import LANGUAGES
from xlcalc.ooxml import markup
from xlcalc.ooxml.package import Package
from xlcalc.ooxml.parts import Parts

_FONT = '<font><b/><sz val="10"/><color rgb="FFB54708"/><name val="Calibri"/><family val="2"/></font>'
_TOP_ROWS = 4


def language_of(book: Book, otherwise: str) -> str:
    own = book.value("xlcalc_language") if "xlcalc_language" in book.names else None
    return str(own) if own in LANGUAGES else otherwise


def styles_part(package: Package) -> str:
    return next(part for kind, part in package.links(package.main).values() if kind == "styles")


def add_banner_style(parts: Parts, styles: str) -> int:
    font = _add_style(parts, styles, "fonts", "font", _FONT)
    look = f'<xf numFmtId="0" fontId="{font}" fillId="0" borderId="0" xfId="0" applyFont="1"/>'
    return _add_style(parts, styles, "cellXfs", "xf", look)


def add_banner(parts: Parts, part: str, style: int, content: str) -> int:
    """Write in an unused row near the top, or else below the rest, so that no cell moves. Returns that row."""
    sheet = markup.SheetMarkup(parts[part])
    rows = {int(match[1]): match[0] for match in markup.ROW.finditer(sheet.body)}
    unused = (row for row in range(1, _TOP_ROWS + 1) if not re.search('<c |hidden="(1|true)"', rows.get(row, "")))
    row = next(unused, max(rows, default=0) + 2)
    rows[row] = f'<row r="{row}" ht="18" customHeight="1">{cell(f"A{row}", content, style)}</row>'
    parts[part] = sheet.with_body("".join(rows[each] for each in sorted(rows)))
    return row


def cell(address: str, content: str, style: int = 0) -> str:
    """A cell with a text, or with a formula if `content` starts with `=`."""
    start = f'<c r="{address}" s="{style}"'
    if content.startswith("="):
        return f"{start}><f>{markup.escape(content[1:])}</f></c>"
    return f'{start} t="inlineStr"><is><t xml:space="preserve">{markup.encode_text(content)}</t></is></c>'


def _add_style(parts: Parts, styles: str, group: str, element: str, markup_: str) -> int:
    before = parts[styles]
    listed = before[before.index(f"<{group}") : before.index(f"</{group}>")]
    count = len(re.findall(rf"<{element}[\s/>]", listed))
    parts[styles] = re.sub(rf'(<{group}\s[^>]*?count=")[0-9]+', rf"\g<1>{count + 1}", before, count=1)
    parts.append(styles, group, markup_)
    return count
