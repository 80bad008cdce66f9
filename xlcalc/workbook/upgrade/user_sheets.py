"""The user's own sheets, charts, pictures and names: they stay in their file, and the new sheets go into it."""

from collections.abc import Mapping

from xlcalc.book import Area
from xlcalc.core.texts import _
from xlcalc.ooxml.address import parse_area
from xlcalc.ooxml.copy_sheets import graft_into
from xlcalc.ooxml.parts import LINK_ID, Element, Parts, child, local, remove, section
from xlcalc.workbook.declare.common_inputs import NARRATIVE
from xlcalc.workbook.upgrade.earlier import Earlier
from xlcalc.workbook.upgrade.fingerprints import mark
from xlcalc.workbook.upgrade.moves import Moves

_FORMULAS = ("f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula")
_KEPT_OF_A_SHEET = ("sheetFormatPr", "cols", "sheetData", "drawing", "legacyDrawing")
_BEFORE_A_DRAWING = ("pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks", "ignoredErrors")
_PLAIN_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


class Belongings:
    def __init__(self, old: Earlier, moves: Moves) -> None:
        self._old, self._moves = old, moves
        self._parts = Parts(old.book.data, old.book.label)
        self.notes: list[str] = []
        self.had_macros = bool(self._parts.linked(self._parts.main, "vbaProject"))
        sheets = self._parts.sheets()
        self._pictures = self._take_pictures()
        self._replaced = [
            name for name, (_entry, part) in sheets.items() if name in old.sheets and not self._strip(name, part)
        ]
        kept = [name for name in sheets if name not in self._replaced]
        has_names = self._own_names(list(sheets))
        for name in kept:
            self._keep(name, *sheets[name])
        self._any = bool(has_names or kept or self._pictures or self._parts.linked(self._parts.main, "externalLink"))

    def with_sheets_of(self, fresh: bytes, names: Mapping[str, Area]) -> bytes:
        """The new workbook, which has these `names`, with all that is the user's. It is done once."""
        parts = self._parts
        if not (self._any or self._moves.gone):
            return fresh
        parts.unlink(parts.main, "vbaProject")
        parts.declaration(parts.main).set("ContentType", _PLAIN_WORKBOOK)
        graft_into(parts, Parts(fresh, "the new sheets"), self._replaced)
        for name, value in self._moves.gone.items():
            child(parts.tree(parts.main).find("{*}definedNames"), "definedName", name=name).text = value
        if self._pictures:
            _entry, part = parts.sheets()[names[NARRATIVE[0].name].sheet]
            section(parts.tree(part), "drawing", _BEFORE_A_DRAWING).set(
                LINK_ID, parts.link(part, "drawing", self._pictures)
            )
        return parts.data

    def _take_pictures(self) -> str:
        """Take the drawing off the sheet of the report's text, whose successor gets it: the report prints it."""
        parts, area = self._parts, self._old.areas.get(NARRATIVE[0].name)
        if not area:
            return ""
        _entry, part = parts.sheets()[area.sheet]
        for drawing in parts.linked(part, "drawing"):
            if len(parts.tree(drawing)):
                parts.unlink(part, "drawing")
                for each in parts.tree(part).findall("{*}drawing"):
                    remove(each)
                self._follow(area.sheet, drawing)
                return drawing
        return ""

    def _strip(self, name: str, part: str) -> bool:
        """Take the template out of one of its sheets, and tell whether anything of the user's is left."""
        parts, strays = self._parts, self._old.strays[name]
        drawn = [self._strip_drawing(drawing) for drawing in parts.linked(part, "drawing")]
        if not (strays or any(drawn) or parts.linked(part, "comments")):
            return False
        sheet = parts.tree(part)
        sheet[:] = [each for each in sheet if local(each) in _KEPT_OF_A_SHEET]
        for cell in list(sheet.iterfind("{*}sheetData/*/{*}c")):
            if not cell.get("r") or parse_area("", cell.get("r"))[1:3] not in strays:
                remove(cell)
        for each in (*sheet.iterfind("{*}sheetData/*"), *sheet.iterfind("{*}cols/*")):
            each.attrib.pop("hidden", None)
        return True

    def _strip_drawing(self, drawing: str) -> bool:
        """Drop the template's charts, which their titles tell, and tell whether anything is left."""
        parts = self._parts
        for anchor in list(parts.tree(drawing)):
            for key in (chart.get(LINK_ID) for chart in anchor.iter("{*}chart")):
                title = parts.tree(parts.target(drawing, key)).iterfind("{*}chart/{*}title//{*}t")
                if mark("".join(run.text or "" for run in title)) in self._old.known.marks:
                    parts.unlink(drawing, key)
                    remove(anchor)
        return len(parts.tree(drawing)) > 0

    def _own_names(self, sheets: list[str]) -> bool:
        """Drop the template's names, make the user's follow their cells, and tell whether there are any."""
        moves, found = self._moves, False
        for each in self._parts.tree(self._parts.main).findall("{*}definedNames/*"):
            name, scope = each.get("name"), each.get("localSheetId")
            home = "" if scope is None else sheets[int(scope)]
            built_in = name.lower().startswith("_xl")
            if (home in self._old.sheets and built_in) or (not home and name.lower() in self._old.known.names):
                remove(each)
                continue
            if home in self._old.sheets:
                del each.attrib["localSheetId"]
            if name.lower() in moves.names:
                each.set("name", moves.names[name.lower()])
                self.notes.append(
                    _("Your name {name} is now {new}: the template has one so called.", name=name, new=each.get("name"))
                )
            each.text = moves.rewritten(each.text or "", home, _("The name {name}", name=name))
            found = found or not built_in
        return found

    def _keep(self, name: str, entry: Element, part: str) -> None:
        parts, tab = self._parts, self._moves.tabs[name]
        entry.set("name", tab)
        if name in self._old.sheets:
            self.notes.append(
                _("What you had added to the sheet {sheet} is in the same places on {new}.", sheet=name, new=tab)
            )
        elif tab != name:
            self.notes.append(
                _("Your sheet {sheet} is now {new}: the template has one so called.", sheet=name, new=tab)
            )
        for properties in parts.tree(part).iterfind("{*}sheetPr"):
            properties.attrib.pop("codeName", None)
        self._unshare(name, parts.tree(part))
        self._follow(name, part)

    def _follow(self, name: str, part: str) -> None:
        for each in self._parts.reached(part):
            if each.endswith(".xml") and "pivot" not in each:
                self._rewrite(name, self._parts.tree(each))

    def _unshare(self, name: str, sheet: Element) -> None:
        """Cells that were side by side may no longer be, so a filled formula is written out in each cell."""
        for formula in sheet.iterfind("{*}sheetData/*/{*}c/{*}f[@t='shared']"):
            place = parse_area("", formula.getparent().get("r"))[1:3]
            formula.attrib.clear()
            formula.text = self._old.sheet(name).formulas[place].text

    def _rewrite(self, name: str, tree: Element) -> None:
        for each in tree.iter(*(f"{{*}}{tag}" for tag in _FORMULAS)):
            if each.text and each.text.strip():
                cell = each.getparent().get("r")
                where = f"{name}!{cell}" if cell else _("A chart or rule on the sheet {sheet}", sheet=name)
                each.text = self._moves.rewritten(each.text, name, where, cells_only=not cell)
        for each in tree.iterfind(".//{*}hyperlink[@location]"):
            where = f"{name}!{each.get('ref')}"
            each.set("location", self._moves.rewritten(each.get("location"), name, where, cells_only=True))
