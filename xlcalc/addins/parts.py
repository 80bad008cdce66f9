"""A workbook's parts, being changed: added, removed or patched as text, with the rest left as it was."""

import posixpath
import re
from xml.sax.saxutils import quoteattr

from xlcalc.ooxml import markup
from xlcalc.ooxml.archive import pack, unpack
from xlcalc.ooxml.package import listing_of

PLAIN_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
ADDIN_TYPE = "application/vnd.ms-excel.addin.macroEnabled.main+xml"
XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

_TYPES = "[Content_Types].xml"
_NO_LINKS = f'{XML}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>'
_LINK = re.compile(r"<Relationship\s[^>]*>")


class Parts:
    def __init__(self, data: bytes) -> None:
        self._parts = unpack(data)

    def __getitem__(self, part: str) -> str:
        return self._parts[part].decode("utf-8-sig")

    def __setitem__(self, part: str, text: str) -> None:
        self._parts[part] = text.encode()

    def packed(self) -> bytes:
        return pack(self._parts)

    def add(self, part: str, text: str, owner: str, relationship: str, content_type: str) -> str:
        """Add a part, linked from `owner` ("" is the package), and return the link's id."""
        self[part] = text
        self.append(_TYPES, "Types", f'<Override PartName="/{part}" ContentType="{content_type}"/>')
        listing = listing_of(owner)
        self._parts.setdefault(listing, _NO_LINKS.encode())
        link = f"rId{max(map(int, re.findall('rId([0-9]+)', self[listing])), default=0) + 1}"
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        self.append(listing, "Relationships", f'<Relationship Id="{link}" Type="{relationship}" Target="{target}"/>')
        return link

    def append(self, part: str, element: str, content: str) -> None:
        """Put `content` last in the first such element."""
        if f"</{element}>" not in self[part]:
            raise ValueError(f"{part} has no {element}")
        self[part] = self[part].replace(f"</{element}>", f"{content}</{element}>", 1)

    def remove(self, owner: str, *kinds: str) -> None:
        """Remove the parts of these kinds that `owner` links to, with all that they link to."""
        listing = listing_of(owner)
        for link in _LINK.findall(self[listing]) if listing in self._parts else ():
            details = markup.attributes(link)
            if kinds and details["Type"].rpartition("/")[2] not in kinds:
                continue
            self[listing] = self[listing].replace(link, "")
            part = posixpath.normpath(posixpath.join("/", posixpath.dirname(owner), details["Target"]))[1:]
            if details.get("TargetMode") != "External" and self._parts.pop(part, None) is not None:
                self[_TYPES] = re.sub(rf'<Override\s[^>]*"/{re.escape(part)}"[^>]*>', "", self[_TYPES])
                self.remove(part)
                self._parts.pop(listing_of(part), None)

    def remove_programs(self, main: str) -> None:
        """Make it a plain .xlsx: no macros, no web add-in, and no list of formulas that would go out of date."""
        self.remove(main, "vbaProject", "calcChain")
        self.remove("", "webextensiontaskpanes", "extensibility")
        self[_TYPES] = re.sub(r"<Default\s[^>]*vbaProject[^>]*>", "", self[_TYPES].replace(MACRO_TYPE, PLAIN_TYPE))

    def define(self, main: str, name: str, formula: str, *, hidden: bool = False) -> None:
        if "</definedNames>" not in self[main]:
            text = re.sub(r"<definedNames\s*/>", "", self[main])
            before = "</externalReferences>" if "</externalReferences>" in text else "</sheets>"
            self[main] = text.replace(before, f"{before}<definedNames></definedNames>")
        details = f"name={quoteattr(name)}" + ' hidden="1"' * hidden
        self.append(main, "definedNames", f"<definedName {details}>{markup.escape(formula)}</definedName>")


def on_sheet(sheet: str, address: str) -> str:
    return "'{}'!{}".format(sheet.replace("'", "''"), address)
