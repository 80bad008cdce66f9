"""The rules of the file format that Excel enforces and other readers forgive."""

import posixpath
import re
from xml.etree import ElementTree

from xlcalc.ooxml.archive import part_names, unpack

# The order of the children, from the schemas of ECMA-376.
ORDERS = {
    "workbook": """fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups
        externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes
        webPublishing fileRecoveryPr webPublishObjects extLst""",
    "worksheet": """sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection
        protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr
        conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks
        colBreaks customProperties cellWatches ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF picture
        oleObjects controls webPublishItems tableParts extLst""",
}
MAIN_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xlam": "application/vnd.ms-excel.addin.macroEnabled.main+xml",
}
FORMULAS = ("f", "formula", "formula1", "formula2", "definedName")
LONGEST_ATTRIBUTES = {"promptTitle": 32, "errorTitle": 32, "prompt": 255, "error": 255}


def faults(data, suffix, functions=()):
    parts = unpack(data)
    trees = {name: ElementTree.fromstring(part) for name, part in parts.items() if name.endswith((".xml", ".rels"))}
    formulas = " ".join(each.text or "" for tree in trees.values() for each in tree.iter() if _tag(each) in FORMULAS)
    called = set(re.findall(r"([\w.]+)\(", formulas.upper())) & set(functions)
    found = [*_package_faults(data, trees, suffix), *_name_faults(trees["xl/workbook.xml"], called)]
    for name, tree in trees.items():
        if _tag(tree) in ORDERS:
            found += [f"{name}: {fault}" for fault in _sheet_faults(tree)]
    return found


def _tag(element):
    return element.tag.rpartition("}")[2]


def _package_faults(data, trees, suffix):
    names = part_names(data)
    if len(names) != len({name.lower() for name in names}):
        yield "a part is there twice"
    types = {
        each.get("PartName") or each.get("Extension"): each.get("ContentType") for each in trees["[Content_Types].xml"]
    }
    if types["/xl/workbook.xml"] != MAIN_TYPES[suffix]:
        yield f"the content type is not that of an {suffix}"
    yield from (f"{name} has a type and is absent" for name in types if name[0] == "/" and name[1:] not in names)
    reached = {"[Content_Types].xml"}
    for name, tree in trees.items():
        if name.endswith(".rels"):
            folder = posixpath.dirname(posixpath.dirname(name))
            inside = [link.get("Target") for link in tree if link.get("TargetMode") != "External"]
            reached |= {name, *(posixpath.normpath(posixpath.join("/", folder, target))[1:] for target in inside)}
        elif name.startswith("xl/"):
            links = trees.get("{}/_rels/{}.rels".format(*posixpath.split(name)), [])
            used = {v for each in tree.iter() for k, v in each.attrib.items() if k.endswith("relationships}id")}
            yield from (f"{name} lacks the relationship {key}" for key in used - {link.get("Id") for link in links})
    yield from (f"{name} is linked to but absent, or there but not linked to" for name in reached ^ set(names))
    for name in set(names) - {"[Content_Types].xml"}:
        if f"/{name}" not in types and (name.endswith(".xml") or name.rpartition(".")[2] not in types):
            yield f"{name} has no content type"
    if ("xl/vbaProject.bin" in names) != (suffix != ".xlsx"):
        yield "the macros do not match the suffix"


def _name_faults(workbook, called):
    seen = set()
    for defined in workbook.iterfind("{*}definedNames/*"):
        name = defined.get("name")
        like_a_cell = re.fullmatch(r"(?i)[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|TRUE|FALSE", name)
        if like_a_cell or not re.fullmatch(r"[^\W\d][\w.]{0,254}", name):
            yield f"{name} is not a legal name"
        if name.upper() in called:
            yield f"the name {name} hides a function that the workbook calls, which Excel then cannot reach"
        if (key := (name.upper(), defined.get("localSheetId"))) in seen:
            yield f"{name} is defined twice"
        seen.add(key)
    for sheet in workbook.iterfind("{*}sheets/*"):
        if not re.fullmatch(r"[^][:*?/\\]{1,31}", sheet.get("name")):
            yield f"{sheet.get('name')} is not a legal sheet name"


def _sheet_faults(tree):
    order = ORDERS[_tag(tree)].split()
    children = [_tag(child) for child in tree if _tag(child) != "AlternateContent"]
    if not set(children) <= set(order) or children != sorted(children, key=order.index):
        yield f"the elements are out of order: {children}"
    for element in tree.iter():
        if _tag(element) in FORMULAS:
            text = element.text or ""
            if len(text) > 8192:
                yield f"a formula has {len(text)} characters"
            if any(len(each[1:-1].replace('""', '"')) > 255 for each in re.findall(r'"(?:[^"]|"")*"', text)):
                yield f"a text or list is over 255 characters in {text[:40]}"
        elif _tag(element) == "dataValidation":
            yield from (
                f"{key} is too long" for key, most in LONGEST_ATTRIBUTES.items() if len(element.get(key, "")) > most
            )
