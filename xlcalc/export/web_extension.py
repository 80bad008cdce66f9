"""The parts in which xlwings Lite keeps a workbook's code. It is closed source: this follows files that it saved."""

import json
import uuid
from collections.abc import Iterable
from xml.sax.saxutils import quoteattr

from xlcalc.ooxml.parts import RELATIONSHIPS, XML, Parts

PART = "xl/webextensions/webextension1.xml"
PREFIX = "_xldudf_"
"""What Excel stores before the name of a web add-in's function."""

_PANES = "xl/webextensions/taskpanes.xml"
_SCHEMAS = "http://schemas.microsoft.com/office"
_DRAWING = 'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"'
_REFERENCE = '<we:reference id="wa200008175" version="1.0.0.0" store="en-US" storeType="OMEX"/>'
_REQUIREMENTS = "xlwings=={version}\npython-dotenv\npyodide-http\nblack\nnumpy\n"


def add_web_extension(parts: Parts, main: str, functions: Iterable[str], xlwings_version: str) -> None:
    settings = {
        "main.py": main,
        "requirements.txt": _REQUIREMENTS.format(version=xlwings_version),
        "pyodideVersion": "0.27.5",
        "addinVersion": "1.0.0.0-18",
        "xlwingsSettingsWorkbook": {"startupBehavior": "taskpane"},
    }
    properties = "".join(f'<we:property name="{k}" value={quoteattr(json.dumps(v))}/>' for k, v in settings.items())
    stored = "".join(f"<we:customFunctionIds>{PREFIX}{name}</we:customFunctionIds>" for name in functions)
    extension = (
        f'{XML}<we:webextension xmlns:we="{_SCHEMAS}/webextensions/webextension/2010/11" '
        f'id="{{{str(uuid.uuid5(uuid.NAMESPACE_OID, main)).upper()}}}">{_REFERENCE}<we:alternateReferences/>'
        f'<we:properties>{properties}</we:properties><we:bindings/><we:snapshot xmlns:r="{RELATIONSHIPS}"/><we:extLst>'
        f'<a:ext {_DRAWING} uri="{{D87F86FE-615C-45B5-9D79-34F1136793EB}}"><we:containsCustomFunctions/></a:ext>'
        f'<a:ext {_DRAWING} uri="{{7C84B067-C214-45C3-A712-C9D94CD141B2}}">'
        f"<we:customFunctionIdList>{stored}</we:customFunctionIdList></a:ext></we:extLst></we:webextension>"
    )
    links, types = f"{_SCHEMAS}/2011/relationships", "application/vnd.ms-office"
    link = parts.attach(PART, extension, _PANES, f"{links}/webextension", f"{types}.webextension+xml")
    # A visible pane makes Excel offer to install the add-in.
    panes = (
        f'{XML}<wetp:taskpanes xmlns:wetp="{_SCHEMAS}/webextensions/taskpanes/2010/11">'
        '<wetp:taskpane dockstate="right" visibility="1" width="355" row="3">'
        f'<wetp:webextensionref xmlns:r="{RELATIONSHIPS}" r:id="{link}"/></wetp:taskpane></wetp:taskpanes>'
    )
    parts.attach(_PANES, panes, "", f"{links}/webextensiontaskpanes", f"{types}.webextensiontaskpanes+xml")
