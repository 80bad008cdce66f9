"""What the text above a log states: the rig, the geologist's β, the water table and the zone."""

import math
import re
from typing import Any

from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import RIG, RIGS, Rig
from xlcalc.tables.soundings.readings import water_facts
from xlcalc.tables.units import conversion, is_unit

_TIP = r"(?:punta|cono|cone|tip)"
_OF = r"\W+(?:(?:di|del|della|base|of|the)\W+){0,3}"
# By name: how it is labelled, its unit, and what real rigs have.
_OF_RIG = {
    "hammer": (r"massa battente|peso battente|maglio|hammer(?! drop| fall)", "kg", 5, 200),
    "drop": (r"caduta|volata|drop|fall height|height of fall", "cm", 10, 150),
    "cone_area": (rf"(?:area|sezione|superficie){_OF}{_TIP}|{_TIP}{_OF}area", "cm²", 4, 50),
    "diameter": (rf"(?:diametro|diam|diameter|ø){_OF}{_TIP}|{_TIP}{_OF}diam\w*", "mm", 22, 80),
}
_BETA = r"coeff\w*\W+(?:di\W+)?correlazione|\bbeta|β"
_WATER = (
    r"falda|livello (?:idrico|piezometrico|freatico|(?:dell')?acqua)|"
    r"water ?(?:table|level|depth)|ground ?water|\bgw[lt]\b"
)
_DRY = re.compile(r"assente|non? \w+|none|not \w+|\bdry|secc[oa]|asciutt|\bn\.?[dr]\b")
# The rest of the label, perhaps a unit in a cell of its own, the number, and perhaps its unit.
_VALUE = (
    r"(?P<gap>[^|:=\d\n]{0,35}?)[ |:=]*(?P<own>[^\d\s|:=-]{1,7}(?=[ |:=]))?[ |:=-]*"
    r"(?P<number>\d+(?:[.,]\d+)?)(?![\d/]|[.,]\d)[ |]*(?P<after>[^\s|;,]{0,7})(?P<rest>[^|\n]{0,15})"
)
_ZONE = re.compile(r"(?:^|\| )(?:zona|zone)\s*[:=|]\s*([^|\n]{1,40})", re.IGNORECASE | re.MULTILINE)
_NAMED_RIG = re.compile(r"\b(dpsh(?:-[ab]\b)?|meardi|dph|dl[- ]?30|dpl)(?![a-z])")


def _plain(title: str) -> str:
    """So that the 2 of `cm2` is not taken for a value."""
    return re.sub(r"(?<![a-z])([cm]?m)(?:\^?2|q)(?![\d,a-z])", r"\1²", title.lower()[:5000])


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


def of_site(title: str) -> dict[str, Any]:
    zone = _ZONE.search(title[:5000])
    facts: dict[str, Any] = {"zone": zone[1].strip()} if zone else {}
    depths = []
    for found in re.finditer(rf"(?:{_WATER})[^|\n]*(?:\|[^|\n]*){{0,2}}", _plain(title)):
        said = found[0]
        if re.search(r"\d", said) and not _DRY.search(re.split(r"\d", said)[0]):
            depth = None if re.search(r"s\.?l\.?m|a\.?s\.?l", said) else _stated(said, _WATER, "m")
            depths.append(math.nan if depth is None else depth)
    return facts | water_facts(depths)


def unused(title: str) -> list[str]:
    """Its lines with a figure that nothing here reads."""
    labels = "|".join([*(label for label, *_rest in _OF_RIG.values()), _BETA, _WATER, r"^zon[ae]\b"])
    return [
        line for line in title.split("\n") if re.search(r"(?<![a-z])\d", line) and not re.search(labels, line.lower())
    ]
