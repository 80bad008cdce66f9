"""The words of a geologist's log: its column headings, and what its title says of the rig."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlcalc.core.options import fold
from xlcalc.engineering.ground.soundings import RIG, RIGS, Rig
from xlcalc.tables.soundings.readings import KILOPASCALS, METRES, plain_unit

# Each is matched against a whole folded heading, without its unit.
_MEANINGS = {
    "depth": r"(prof|profond|profondita|profondit|depth|z|h|quota)(dalpc|dapc|pc|prova|lettura)?|a|to|al|finoa|profa|"
    r"profonditaa|profonditadaa|daa|intervallo|tratto|bottom|base",
    "top": r"da|from|dal|top|profda|profonditada|tetto",
    "blows": r"(n|nr|no|num|numero|number)?(di|of)?(colpi|blows|blowcount)(punta|p|n|np)?(n?(10|20|30)(cm)?)?|"
    r"np?(10|20|30)|np|npunta|nd|ndp(sh|h|m|l)|nscpt",
    "count": r"n|nr",
    "q_c": r"qc|rp|resistenza(di|alla)?punta(qc|rp)?|coneresistance",
    "f_s": r"fs|rl|(attrito|resistenza)laterale(locale)?(fs|rl)?|sleevefriction",
    "u_2": r"u2?|pressione(neutra|interstiziale)|porepressure",
    "name": r"(id|nome|sigla|n|nr|codice)?(prova|sondaggio|verticale|test|sounding|probe)(n|nr|id)?|id|name|locaid",
    "soil": r"(tipo(di)?)?(terreno|suolo)|litologia|litotipo|natura|soil(type)?|lithology",
    "test": r"(colpi|n(10|20|30))?(p|pp|pd|dp|dpsh|dph|dpm|dpl|dl|din|s?cptu?|prova|test|probe)n?\d{1,3}[a-z]?"
    r"(colpi|n(10|20|30))?",
}
_BRACKETED = re.compile(r"[\[(]([^\])]*)[\])]")
_NUMBER = r"\D{0,25}?(\d+(?:[.,]\d+)?)\s*"
_SOILS = {"clay": "argill|clay|coesiv|cohesive", "sand": "sabbi|sand|incoerent|granular", "gravel": "ghiai|gravel"}


class Heading(NamedTuple):
    position: int
    meaning: str
    text: str
    unit: str


def is_unit(text: str) -> bool:
    return plain_unit(text) in METRES or plain_unit(text) in KILOPASCALS


def headings(cells: Sequence[str]) -> list[Heading]:
    """The columns that a row names."""
    found = []
    for position, text in enumerate(cells):
        units, name = _BRACKETED.findall(text[:80]), _BRACKETED.sub(" ", text[:80]).strip()
        if not units and (split := re.fullmatch(r"(.+?)(?:\s+in\s+|[\s_,]+)(\S+)", name)) and is_unit(split[2]):
            name, units = split[1], [split[2]]
        # "m dal p.c." is metres from the ground.
        unit = next((word for each in units for word in (each, *each.split()[:1]) if is_unit(word)), "".join(units))
        words = fold(re.sub("[°º]", "", name))
        if meaning := next((key for key, pattern in _MEANINGS.items() if re.fullmatch(pattern, words)), None):
            found.append(Heading(position, meaning, text, unit))
    meanings = {each.meaning for each in found}
    # A bare "N" is the blow count only where nothing else is: otherwise it numbers the rows.
    bare = {"count": "" if meanings & {"blows", "q_c", "test"} else "blows"}
    return [each._replace(meaning=meaning) for each in found if (meaning := bare.get(each.meaning, each.meaning))]


def is_header(found: Sequence[Heading]) -> bool:
    meanings = {each.meaning for each in found}
    return "depth" in meanings and bool(meanings & {"blows", "q_c", "test"})


def stated_step(heading: Heading) -> float | None:
    """In m, from `N20` or `colpi/20 cm`."""
    found = (
        re.search(r"(?:^|colpi|blows|n|np)(10|20|30)(?:cm)?$", fold(heading.text))
        if heading.meaning == "blows"
        else None
    )
    return int(found[1]) / 100 if found else None


def soil_in(description: str) -> str | None:
    """The soil that a description starts with. A silt counts as clay only if it is clayey."""
    words = fold(description)
    if re.match("lim[oi]argill|clayeysilt|(silty|sandy|gravelly|soft|firm|stiff)+clay", words):
        return "clay"
    noun = re.sub("^(terreno|clayey|silty|sandy|gravelly|loose|dense|fine|coarse)+", "", words)
    return next((soil for soil, pattern in _SOILS.items() if re.match(pattern, noun)), None)


def rig_facts(title: str) -> dict[str, Any]:
    """The rig and the β that the text above a table gives. "DPM" is sold for two rigs, so it names neither."""
    text, facts = title.lower()[:5000], dict[str, Any]()

    def stated(label: str, unit: str) -> tuple[float, str] | None:
        found = re.search(f"(?:{label}){_NUMBER}({unit})", text)
        return (float(found[1].replace(",", ".")), found[2]) if found else None

    hammer = stated("massa battente|maglio|hammer", "kg|")
    drop = stated("caduta|volata|drop", r"mm\b|cm\b|m\b|")
    area = stated(r"area\W+(?:di\W+)?(?:base\W+)?(?:della\W+)?punta|cone area", "")
    if hammer and drop and area:
        centimetres = drop[0] * (100 * METRES[drop[1]] if drop[1] else 100 if drop[0] < 2 else 1)
        if 5 <= hammer[0] <= 200 and 10 <= centimetres <= 150 and 2 <= area[0] <= 50:
            facts["rig"] = Rig(hammer[0], round(centimetres, 1), area[0])
    elif not (hammer or drop or area) or "dpsh" in text:
        named = {RIG.pick(word) for word in re.findall(r"\b(dpsh(?:-[ab]\b)?|meardi|dph|dl[- ]?30|dpl)(?![a-z])", text)}
        rig = RIGS[named.pop()] if len(named) == 1 else None
        if rig and not (hammer and abs(hammer[0] - rig.hammer) > 1):
            facts["rig"] = rig
    if (beta := stated(r"coeff\w*\W+(?:di\W+)?correlazione|\bbeta|β", "")) and 0.1 <= beta[0] <= 5:
        facts["beta"] = beta[0]
    return facts
