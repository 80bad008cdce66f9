"""The XML of a worksheet's cells, as text: a tree would be slower, and would not give the rest back unchanged."""

import re
from collections.abc import Iterator

from xlcalc.ooxml.address import cell_address, parse_area

ROW = re.compile(r'<row r="([0-9]+)"([^>]*?)(?:/>|>(.*?)</row>)', re.DOTALL)
CELL_START = r'<c r="([A-Z]+)([0-9]+)"([^>/]*(?:/(?!>)[^>/]*)*)'
CELL = re.compile(rf"{CELL_START}(?:/>|>(.*?)</c>)", re.DOTALL)

_DATA = re.compile(r"<(\w+:|)sheetData\b[^>]*?(/?)>")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_TAG = re.compile(r"""<(/?)([\w:]+)((?:[^>"']|"[^"]*"|'[^']*')*?)\s*(/?)>""")
_UNUSUAL = re.compile(r"""<(?:[!?]|c(?! r="[A-Z]+[0-9])[\s>/]|row(?! r=")[\s>/]|/\w+\s)""")
_ENTITY = re.compile(r"&(#x?)?(\w+);")
_ENTITIES = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TO_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_RUN = re.compile(r"<(?:\w+:)?rPh\b.*?</(?:\w+:)?rPh>|<(?:\w+:)?t(?:\s[^>]*)?(?<!/)>([^<]*)", re.DOTALL)
_STRING = re.compile(r"<(?:\w+:)?si\s*(?:/>|>(.*?)</(?:\w+:)?si\s*>)", re.DOTALL)


class SheetMarkup:
    """A worksheet cut in three. In `body` every row and cell starts with its address, whoever wrote the file."""

    def __init__(self, xml: str) -> None:
        start = _DATA.search(xml)
        if start is None:
            raise ValueError("a worksheet has no sheetData")
        self._prefix = start[1]
        closing = f"</{self._prefix}sheetData"
        if start[2]:
            self.head, body, self.tail = xml[: start.end() - 2] + ">", "", f"{closing}>{xml[start.end() :]}"
        else:
            end = xml.rindex(closing)
            self.head, body, self.tail = xml[: start.end()], xml[start.end() : end], xml[end:]
        unusual = self._prefix or _UNUSUAL.search(body) or ("='" in body and re.search("<[^>]*='", body))
        self.body = _usual_form(body, self._prefix) if unusual else body

    def with_body(self, body: str) -> str:
        if self._prefix:
            body = re.sub(r"<(/?)(?=\w+[\s/>])", rf"<\g<1>{self._prefix}", body)
        return self.head + body + self.tail


def _usual_form(body: str, prefix: str) -> str:
    row = column = 0

    def tag(match: re.Match[str]) -> str:
        nonlocal row, column
        name, values = match[2].removeprefix(prefix), attributes(match[3])
        if not match[1] and name == "row":
            row, column = int(values.pop("r", row + 1)), 0
            values = {"r": str(row), **values}
        elif not match[1] and name == "c":
            column = parse_area("", values.pop("r")).first_column if "r" in values else column + 1
            values = {"r": cell_address(row, column), **values}
        return f"<{match[1]}{name}{spell_attributes(values)}{match[4]}>"

    return _TAG.sub(tag, _without_asides(body))


def _without_asides(xml: str) -> str:
    return re.sub(r"<!\[CDATA\[(.*?)]]>|<!--.*?-->|<\?.*?\?>", lambda m: escape(m[1] or ""), xml, flags=re.DOTALL)


def attributes(text: str) -> dict[str, str]:
    """The attributes in a tag, still escaped."""
    return {name: double or single.replace('"', "&quot;") for name, double, single in _ATTRIBUTE.findall(text)}


def spell_attributes(values: dict[str, str]) -> str:
    return "".join(f' {name}="{value}"' for name, value in values.items())


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "&" not in text:
        return text
    return _ENTITY.sub(lambda m: chr(int(m[2], 16 if m[1] == "#x" else 10)) if m[1] else _ENTITIES[m[2]], text)


def encode_text(text: str) -> str:
    """A cell's text as XML. Characters that XML cannot hold are written `_x000D_`."""
    return escape(_TO_CODE.sub(lambda m: f"_x{ord(m[0]):04X}_", text))


def decode_text(xml: str) -> str:
    text = unescape(xml)
    return _CODED.sub(lambda m: chr(int(m[1], 16)), text) if "_x" in text else text


def rich_text(xml: str) -> str:
    """The text of a shared or inline string, without its formatting and phonetic guides."""
    if xml.startswith("<t>") and xml.count("<") == 2:
        return decode_text(xml[3 : xml.rindex("<")])
    return "".join(map(decode_text, _RUN.findall(xml)))


def shared_strings(xml: str) -> Iterator[str]:
    return (rich_text(match[1] or "") for match in _STRING.finditer(_without_asides(xml) if "<!" in xml else xml))
