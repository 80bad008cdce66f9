"""What the text above a log states: the rig, the geologist's β, the water table and the zone."""

import math
import re
from typing import Any

from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import RIG, RIGS, UNCLEAR, Rig
from xlcalc.tables.units import conversion, is_unit

_TIP = r"(?:punta|cono|cone|tip)"
_OF = r"\W+(?:(?:di|del|della|base|of|the)\W+){0,3}"
# By name: how it is labelled, its unit, and what real rigs have.
_OF_RIG = {
    "hammer": (r"massa battente|peso battente|maglio|hammer(?! drop| fall)|\bm(?= ?=)", "kg", 5, 200),
    "drop": (r"caduta|volata|drop|fall height|height of fall|\bh(?= ?=)", "cm", 10, 150),
    "cone_area": (
        rf"(?:area|sezione|superficie){_OF}{_TIP}|{_TIP}{_OF}area|(?:\ba ?=|{_TIP})(?=[^|\d\n]{{0,5}}[\d.,]+ ?cm²)",
        "cm²",
        4,
        50,
    ),
    "diameter": (rf"(?:diametro|diam|diameter|ø){_OF}{_TIP}|{_TIP}{_OF}diam\w*", "mm", 22, 80),
}
_BETA = r"coeff\w*\W+(?:di\W+)?correlazione|\bbeta|β"
_WATER = (
    r"falda|livello (?:idrico|piezometrico|freatico|(?:dell')?acqua)|"
    r"aste bagnate|\bh2o\b|water ?(?:table|level|depth|struck|strike)|ground ?water|\bgw[lt]\b"
)
_DRY = re.compile(r"assente|non? \w+|none|not \w+|\bdry|secc[oa]|asciutt|\bn\.?[dr]\b")
# The rest of the label, perhaps a unit in a cell of its own, the number, and perhaps its unit.
_VALUE = (
    r"(?P<gap>[^|:=\d\n]{0,35}?)[ |:=]*(?P<own>[^\d\s|:=-]{1,7}(?=[ |:=]))?[ |:=-]*"
    r"(?P<number>\d+(?:[.,]\d+)?)(?![\d/]|[.,]\d)[ |]*(?P<after>[^\s|;,]{0,7})(?P<rest>[^|\n]{0,15})"
)
_ZONE = re.compile(
    r"(?:^|\| |- )zon[ae]\s*[:=][ |]*([^|\n]{1,40})|^zon[ae] \| ([^|\n]{1,40})$", re.IGNORECASE | re.MULTILINE
)
_ZONE_AMONG_OTHERS = re.compile(r"(?:^|\| )zon[ae](?: \||$)", re.IGNORECASE | re.MULTILINE)
# Figures that are no depth of water: a date, an hour, a sounding's name, and how far down it was dry.
_NO_DEPTH = re.compile(
    r"\d+[/.-]\d+[/.-]\d+|\d+ ?(?:ore|h|hours?|giorni|gg|days?)\b|\b[a-z]{1,4}\d+[a-z]?\b"
    r"|(?:fino a|entro|down to|within)\D{0,25}\d+(?:[.,]\d+)?"
)
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_NAMED_RIG = re.compile(r"\b(dpsh(?:-[ab]\b)?|meardi|dph|dl[- ]?30|dpl)(?![a-z])")


def _plain(title: str) -> str:
    """So that the 2 of `cm2` is not taken for a value."""
    return re.sub(r"(?<![a-z])([cm]?m)(?:\^?2|q)(?![\d,a-z])", r"\1²", title.lower()[:5000].replace("dl030", "dl30"))


def _stated(text: str, label: str, wanted: str) -> float | None:
    """In the unit `wanted`, and NaN if it is in one of another quantity."""
    for found in re.finditer(f"(?:{label}){_VALUE}", text):
        before = re.findall(r"[^\s()\[\]]+", f"{found['gap']} {found['own'] or ''}")
        if found["own"] and re.search("[|:=]", found[0].partition(found["own"])[0]) and not is_unit(found["own"]):
            continue  # the number belongs to the next label
        value = float(found["number"].replace(",", "."))
        units = [word for word in (found["after"].strip("()[]."), *before) if is_unit(word) and word not in ("in", "-")]
        if not units or not wanted:
            return value * 100 if wanted == "cm" and value < 2 else value
        converted = next(filter(None, (conversion([unit], wanted) for unit in units)), None)
        return round(float(converted(value)), 4) if converted else math.nan
    return None


def of_rig(title: str) -> dict[str, Any]:
    """What is stated beats the rig's name. "DPM" is sold for two rigs, so it names neither."""
    text, stated, doubts = _plain(title), dict[str, float](), list[str]()
    for name, (label, unit, least, most) in _OF_RIG.items():
        if (value := _stated(text, label, unit)) is not None:
            stated[name] = value
            if not least <= value <= most:
                doubts.append(_("No rig has {name} = {value:g} {unit}.", name=name, value=value, unit=unit))
        elif re.search(rf"(?:{label}).*\n\d", text):
            doubts.append(_("The title has {name} over its value: write them side by side.", name=name))
    if diameter := stated.pop("diameter", None):
        area = round(math.pi / 4 * (diameter / 10) ** 2, 2)
        if not math.isclose(stated.setdefault("cone_area", area), area, rel_tol=0.1):
            doubts.append(_("The cone's diameter and its area do not agree."))
    named = {RIG.pick(word) for word in _NAMED_RIG.findall(text)}
    values = (RIGS[named.pop()]._asdict() if len(named) == 1 else {}) | stated
    facts: dict[str, Any] = {"stated": stated, "doubts": doubts}
    if len(values) == len(Rig._fields) and not doubts:
        facts["rig"] = Rig(**values)
    if (beta := _stated(text, _BETA, "")) is not None:
        if 0.1 <= beta <= 5:
            facts["beta"] = beta
        else:
            doubts.append(_("No rig has {name} = {value:g} {unit}.", name="β", value=beta, unit=""))
            facts.pop("rig", None)
    return facts


def zone_in(title: str) -> str:
    if found := _ZONE.search(title):
        return (found[1] or found[2]).strip()
    return UNCLEAR if _ZONE_AMONG_OTHERS.search(title) else ""


def water_depths(text: str) -> list[float]:
    """One for each mention of water that is not plainly of dry ground. It is NaN unless it gives just one depth."""
    depths = []
    for line in map(_plain, text.split("\n")):
        for found in re.finditer(_WATER, line):
            cells = ("falda" + _NO_DEPTH.sub(" ", line[found.end() :])).split("|")[:4]
            last = next((at for at, cell in enumerate(cells) if _FIGURE.search(cell) or _DRY.search(cell)), 0)
            if _DRY.search(cells[last]):  # unless the next cell takes it back
                last += any(
                    re.search(r"\d[.,]\d", cell) and not _FIGURE.fullmatch(cell.strip())
                    for cell in cells[last + 1 : last + 2]
                )
            said = "|".join(cells[: last + 1 + any(is_unit(cell) for cell in cells[last + 1 : last + 2])])
            dry = _DRY.search(said) or re.search(r"\b(?:assenza(?: di)?|senza|nessuna|no) $", line[: found.start()])
            figures = _FIGURE.findall(said)
            if figures or not dry:
                plain = len(figures) == 1 and not dry and not re.search(r"s\.?l\.?m|a\.?s\.?l", said)
                depth = _stated(said, _WATER, "m") if plain else None
                depths.append(math.nan if depth is None else depth)
    return depths


def with_zones_from_below(titles: list[str]) -> list[str]:
    """The titles of a log's tables and its closing text. A zone may follow its table, and not head the next."""
    if len(titles) < 3 or _ZONE.search(titles[0]) or not _ZONE.search(titles[-1]):
        return titles
    zones = [found[0].lstrip("|- ") if (found := _ZONE.search(title)) else "" for title in titles[1:]]
    return [f"{_ZONE.sub('', title)}\n{zone}" for title, zone in zip(titles, [*zones, ""], strict=True)]


def unused(title: str) -> list[str]:
    """Its lines with a figure that nothing here reads."""
    labels = "|".join(
        [*(label for label, *_rest in _OF_RIG.values()), _BETA, _WATER, _NAMED_RIG.pattern, r"^zon[ae]\b"]
    )
    return [
        line for line in title.split("\n") if re.search(r"(?<![a-z])\d", line) and not re.search(labels, line.lower())
    ]
