"""The zip archive of a workbook: its parts, the links between them, and a copy with some parts replaced."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from xlcalc.core import limits
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = _("open it in Excel or LibreOffice and save it as .xlsx")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ElementTree.ParseError, expat.ExpatError)


def is_workbook(data: bytes) -> bool:
    """Whether `data` starts as a spreadsheet program's file does, readable or not."""
    return data.startswith((b"PK\x03\x04", _OLD_OFFICE))


def listing_of(part: str) -> str:
    """The part that lists the links of `part`."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def followed(part: str, link: Any, exists: Callable[[str], bool]) -> tuple[str, str]:
    """The kind of a link from `part`, and the part that it leads to."""
    path = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.attrib["Target"])).lstrip("/")
    return link.attrib["Type"].rpartition("/")[2], path if exists(path) else unquote(path)


class Package:
    def __init__(self, data: bytes, label: str) -> None:
        self.data = data
        self.label = label
        self._refuse_other_formats()
        with self.reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        entries = self._archive.infolist()
        self._entries = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError("{label} is an encrypted archive: unpack the workbook from it", label=label)
        # zipfile stops at a part's declared size, so the sum bounds what is read.
        unpacked = sum(entry.file_size for entry in entries)
        if unpacked > limits.UNPACKED_BYTES:
            raise InputError(
                "{label} unpacks to {value:.0f} MB, and the limit is {limit:.0f} MB",
                label=label,
                value=unpacked / 2**20,
                limit=limits.UNPACKED_BYTES / 2**20,
            )
        self.main = self._main_part()

    @property
    def has_macros(self) -> bool:
        return "macroEnabled" in self.text("[Content_Types].xml")

    def _refuse_other_formats(self) -> None:
        if not self.data:
            raise InputError("{label} is empty", label=self.label)
        if self.data.startswith(_OLD_OFFICE):
            if "EncryptedPackage".encode("utf-16-le") in self.data:
                raise InputError(
                    "{label} is encrypted: open it, and save it as .xlsx without a password", label=self.label
                )
            raise InputError("{label} is in the old .xls format: {save_as}", label=self.label, save_as=_SAVE_AS)
        if not is_workbook(self.data):
            raise InputError(
                "{label} is not an .xlsx or .xlsm workbook: if it is a spreadsheet, {save_as}",
                label=self.label,
                save_as=_SAVE_AS,
            )

    def _main_part(self) -> str:
        if "content.xml" in self._entries:
            raise InputError("{label} is an OpenDocument (.ods) file: {save_as}", label=self.label, save_as=_SAVE_AS)
        with self.reading():
            parts = [part for kind, part in self.links("").values() if kind == "officeDocument"]
        if not parts:
            raise InputError("{label} is a zip archive, but not an .xlsx or .xlsm workbook", label=self.label)
        if parts[0].endswith(".bin"):
            raise InputError("{label} is a binary (.xlsb) workbook: {save_as}", label=self.label, save_as=_SAVE_AS)
        return parts[0]

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn whatever a damaged file makes the readers raise into one line for the user."""
        try:
            yield
        except InputError:
            raise
        except (*_DAMAGE, ValueError, LookupError, OSError, RuntimeError) as error:
            detail = _("it lacks {part}", part=error) if isinstance(error, KeyError) else error
            raise InputError(
                "{label} is damaged or incomplete ({detail}): try to {save_as}",
                label=self.label,
                detail=detail,
                save_as=_SAVE_AS,
            ) from None

    def text(self, part: str) -> str:
        """An XML part, checked to be well formed, and declared as UTF-8 whatever it was."""
        data = self._archive.read(self._entries[part.lower()])
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.Parse(data, True)
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            encoding = "utf-16"
        else:
            declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", data)
            encoding = declared[1].decode() if declared else "utf-8-sig"
        text = data.decode(encoding)
        if encoding.lower().startswith("utf-8"):
            return text
        return re.sub(r"\A<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', text)

    def count(self, part: str, mark: bytes) -> int:
        """How often `mark` is in a part, but for one split between two pieces. It is never held whole."""
        with self._archive.open(self._entries[part.lower()]) as stream:
            return sum(piece.count(mark) for piece in iter(lambda: stream.read(2**22), b""))

    def size(self, part: str) -> int:
        return self._entries[part.lower()].file_size

    def tree(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.text(part))

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the part of each relationship of `part`, by id. Links that leave the file are left out."""
        links = self.tree(listing_of(part)) if listing_of(part) in self else ()
        inside = (link for link in links if link.get("TargetMode") != "External")
        return {link.attrib["Id"]: followed(part, link, self.__contains__) for link in inside}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._entries

    def with_parts(self, parts: Mapping[str, str | None]) -> bytes:
        """The file with new text for `parts`, or without those that are None, and every other part as it was."""
        if not parts:
            return self.data
        replaced = {self._entries.get(part.lower()): text for part, text in parts.items()}
        output = io.BytesIO()
        with self.reading(), zipfile.ZipFile(output, "w") as archive:
            archive.comment = self._archive.comment
            for entry in self._archive.infolist():
                if (text := replaced.get(entry, "")) is None:
                    continue
                copy = zipfile.ZipInfo(entry.filename, entry.date_time)
                copy.external_attr, copy.create_system = entry.external_attr, entry.create_system
                data = text.encode() if entry in replaced else self._archive.read(entry)
                archive.writestr(copy, data, zipfile.ZIP_DEFLATED, compresslevel=3)
        return output.getvalue()


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a part declares a document type, which no spreadsheet program writes")
