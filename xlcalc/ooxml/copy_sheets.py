"""Put the sheets of one workbook into another, leaving the rest of that one as it is."""

from collections.abc import Callable, Collection
from copy import deepcopy

from xlcalc.ooxml.parts import LINK_ID, Element, Parts, child, local, remove, section

_STYLE_LISTS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_FIRST_OWN_FORMAT = 164


def graft(host: bytes, donor: bytes, replacing: Collection[str] = ()) -> bytes:
    """`host` with the sheets, charts and defined names of `donor`, which XlsxWriter wrote.

    They take the place of the sheets in `replacing` and of those with their own names, or else they come last.
    """
    parts = Parts(host, "the workbook")
    graft_into(parts, Parts(donor, "the new sheets"), replacing)
    return parts.data


def graft_into(host: Parts, donor: Parts, replacing: Collection[str]) -> None:
    root, before = host.tree(host.main), host.sheets()
    unwanted = {name.lower() for name in (*replacing, *donor.sheets())}
    gone = [entry for name, (entry, _part) in before.items() if name.lower() in unwanted]
    sheets = root.find("{*}sheets")
    place = sheets.index(gone[0]) if gone else len(sheets)
    for entry in gone:
        host.unlink(host.main, entry.get(LINK_ID))
        remove(entry)
    restyle, first_text = _merged_styles(host, donor), _merged_texts(host, donor)
    first_id = max((int(entry.get("sheetId")) for entry in sheets), default=0) + 1
    for offset, (name, (entry, part)) in enumerate(donor.sheets().items()):
        sheet = donor.tree(part)
        restyle(sheet)
        for value in sheet.iterfind(".//{*}c[@t='s']/{*}v"):
            value.text = str(int(value.text) + first_text)
        link = host.link(host.main, "worksheet", _copied(host, donor, part))
        added = child(sheets, "sheet", name=name, sheetId=str(first_id + offset), state=entry.get("state", "visible"))
        added.set(LINK_ID, link)
        sheets.insert(place + offset, added)
    _merge_names(host, donor, [name if name.lower() not in unwanted else "" for name in before])
    _open_at_first(host)
    host.unlink(host.main, "calcChain")
    # Only the list of sheets goes: by the rest of this part LibreOffice trusts the stored values and the charts.
    for properties in map(host.tree, host.linked("", "extended-properties")):
        properties[:] = [each for each in properties if local(each) not in ("HeadingPairs", "TitlesOfParts")]


def _copied(host: Parts, donor: Parts, part: str) -> str:
    copy = host.add(part, donor.read(part), donor.declaration(part).get("ContentType"))
    for link, kind, target in donor.links(part):
        host.link(copy, kind, _copied(host, donor, target), link.get("Id"))
    return copy


def _own_part(host: Parts, donor: Parts, kind: str) -> tuple[Element, Element]:
    """The host's part of this kind and the donor's. A host that has none gets an empty one."""
    (theirs,) = donor.linked(donor.main, kind)
    if not host.linked(host.main, kind):
        host.link(host.main, kind, _copied(host, donor, theirs))
        host.tree(host.linked(host.main, kind)[0]).clear()
    return host.tree(host.linked(host.main, kind)[0]), donor.tree(theirs)


def _merged_texts(host: Parts, donor: Parts) -> int:
    """Add the donor's shared texts, and return where they start."""
    if not donor.linked(donor.main, "sharedStrings"):
        return 0
    ours, theirs = _own_part(host, donor, "sharedStrings")
    first = len(ours.findall("{*}si"))
    ours[first:first] = list(theirs)
    ours.attrib.clear()  # its counts are optional
    return first


def _merged_styles(host: Parts, donor: Parts) -> Callable[[Element], None]:
    """Add the donor's styles, and return what renumbers them in one of its sheets."""
    ours, theirs = _own_part(host, donor, "styles")
    used = (int(each.get("numFmtId")) + 1 for each in ours.iter("{*}numFmt"))
    shift = max([_FIRST_OWN_FORMAT, *used]) - _FIRST_OWN_FORMAT
    for each in theirs.iterfind(".//*[@numFmtId]"):
        if int(each.get("numFmtId")) >= _FIRST_OWN_FORMAT:
            _shift(each, "numFmtId", shift)
    first = {}
    for name in ("numFmts", "fonts", "fills", "borders", "cellXfs", "dxfs"):
        listing = section(ours, name, _STYLE_LISTS[: _STYLE_LISTS.index(name)])
        first[name] = len(listing)
        for each in map(deepcopy, theirs.iterfind(f"{{*}}{name}/*")):
            if name == "cellXfs":
                for part in ("font", "fill", "border"):
                    _shift(each, f"{part}Id", first[f"{part}s"])
                each.set("xfId", "0")
            listing.append(each)
        listing.set("count", str(len(listing)))

    def restyle(sheet: Element) -> None:
        for tag, attribute in (("c", "s"), ("row", "s"), ("col", "style")):
            for each in sheet.iterfind(f".//{{*}}{tag}[@{attribute}]"):
                _shift(each, attribute, first["cellXfs"])
        for each in sheet.iterfind(".//*[@dxfId]"):
            _shift(each, "dxfId", first["dxfs"])

    return restyle


def _shift(element: Element, attribute: str, by: int) -> None:
    element.set(attribute, str(int(element.get(attribute, 0)) + by))


def _merge_names(host: Parts, donor: Parts, before: list[str]) -> None:
    """`before` has the host's sheets as its local names count them, with an empty text for each that is gone."""
    ours = section(host.tree(host.main), "definedNames", ("sheets", "functionGroups", "externalReferences"))
    theirs, order = donor.tree(donor.main).findall("{*}definedNames/*"), list(host.sheets())
    replaced = {each.get("name").lower() for each in theirs if each.get("localSheetId") is None}
    kept = []
    for names, sheets in ((list(ours), before), (theirs, list(donor.sheets()))):
        for each in names:
            scope = each.get("localSheetId")
            if scope is None and (names is theirs or each.get("name").lower() not in replaced):
                kept.append(each)
            elif scope is not None and sheets[int(scope)]:
                each.set("localSheetId", str(order.index(sheets[int(scope)])))
                kept.append(each)
    ours[:] = kept
    if not kept:
        remove(ours)


def _open_at_first(host: Parts) -> None:
    """Two selected sheets would be edited together."""
    shown = next(
        index for index, (entry, _part) in enumerate(host.sheets().values()) if "idden" not in entry.get("state", "")
    )
    for view in host.tree(host.main).iterfind("{*}bookViews/*"):
        view.attrib.update({"activeTab": str(shown), "firstSheet": "0"})
    for index, (_entry, part) in enumerate(host.sheets().values()):
        if part in host and (index == shown or b"tabSelected" in host.read(part)):
            for view in host.tree(part).iterfind("{*}sheetViews/*"):
                view.set("tabSelected", str(int(index == shown)))
