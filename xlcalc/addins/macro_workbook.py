"""Files that carry our VBA: the self-contained .xlsm and the .xlam add-in."""

import io
import tempfile
from datetime import datetime
from importlib.metadata import distribution
from pathlib import Path

from xlcalc.addins import vba_source
from xlcalc.addins.archive import pack, unpack
from xlcalc.cells import Catalogue
from xlcalc.errors import InputError

# xlwings' VBA looks for its settings in a sheet `<name>.conf`, then in %USERPROFILE%\.<name>\<name>.conf.
PROJECT_NAME = "xlcalc"

_PLAIN_TYPE = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_TYPE = b"application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_ADDIN_TYPE = b"application/vnd.ms-excel.addin.macroEnabled.main+xml"


def with_wrappers(xlsx: bytes, catalogue: Catalogue) -> bytes:
    """An .xlsx as an .xlsm that carries the functions' wrappers. It finds the Python that `addin install` recorded."""
    return _with_vba(xlsx, vba_source.workbook_modules(catalogue), _MACRO_TYPE)


def excel_addin(catalogue: Catalogue, interpreter: str | None = None) -> bytes:
    """The .xlam. Without an interpreter, it finds the one that `addin install` recorded."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": "xlcalc", "created": datetime(2000, 1, 1)})
        workbook.set_vba_name("ThisWorkbook")
        sheet = workbook.add_worksheet(f"{PROJECT_NAME}.conf")
        sheet.set_vba_name("Sheet1")
        for row, setting in enumerate(xlwings_settings(interpreter).items()):
            sheet.write_row(row, 0, setting)
    return _with_vba(buffer.getvalue(), vba_source.addin_modules(catalogue), _ADDIN_TYPE)


def xlwings_settings(interpreter: str | None) -> dict[str, str]:
    # With the workbook's folder off the import path, no file there can stand in for ours and OneDrive does not matter.
    return {"ADD_WORKBOOK_TO_PYTHONPATH": "false"} | ({"INTERPRETER_WIN": interpreter} if interpreter else {})


def _with_vba(xlsx: bytes, modules: dict[str, str], content_type: bytes) -> bytes:
    from pyopenvba import ExcelFile
    from pyopenvba.vba import VBAModuleKind

    parts = unpack(xlsx)
    if _PLAIN_TYPE not in parts.get("[Content_Types].xml", b""):
        raise InputError("the wrappers can be added only to an .xlsx workbook without macros")
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(_PLAIN_TYPE, content_type)
    bridge, dictionary = _xlwings_modules()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.xlsm")
        path.write_bytes(pack(parts))
        with ExcelFile(path) as book:
            project = book.add_vba_project()
            for name, source in modules.items():
                write = book.set_module if name == "ThisWorkbook" else project.add_module
                write(name, _crlf(source))
            project.add_module("xlwings", _crlf(bridge))
            project.add_module("Dictionary", _crlf(dictionary), kind=VBAModuleKind.other)
            book.save()
        return pack(unpack(path.read_bytes()))


def _xlwings_modules() -> tuple[str, str]:
    """xlwings' own VBA, with its licence notices, from the installed version, whose DLL it names."""
    from pyopenvba import ExcelFile

    with ExcelFile(str(distribution("xlwings").locate_file("xlwings/quickstart_standalone.xlsm"))) as book:
        bridge, dictionary = book.get_module("xlwings"), book.get_module("Dictionary")
    edits = {
        'PROJECT_NAME As String = "xlwings"': f'PROJECT_NAME As String = "{PROJECT_NAME}"',
        # Keeps its helpers out of the Function Wizard.
        'Attribute VB_Name = "xlwings"': 'Attribute VB_Name = "xlwings"\nOption Private Module',
    }
    for old, new in edits.items():
        if bridge.count(old) != 1:
            raise InputError("the installed xlwings is not the version that xlcalc needs: install xlcalc again")
        bridge = bridge.replace(old, new)
    return bridge, dictionary


def _crlf(source: str) -> str:
    return source.replace("\r\n", "\n").replace("\n", "\r\n")
