"""The words of a geologist's log: its column headings and its soils."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.core.options import fold
from xlcalc.tables.headers import IGNORE, Named
from xlcalc.tables.soundings.readings import KILOPASCALS, METRES
from xlcalc.tables.units import conversion

# Each is matched against a whole folded heading, without its unit.
_MEANINGS = {
    "depth": r"(prof|profond|profondita|profondit|depth|z|h|quota)(dalpc|dapc|pc|prova|lettura)?|a|to|al|finoa|profa|"
    r"profonditaa|profonditadaa|daa|intervallo|(intervallo|interval|depth)(a|to)|tratto|bottom|base",
    "top": r"da|from|dal|top|profda|profonditada|tetto|(intervallo|interval|depth)(da|from)",
    "blows": r"(n|nr|no|num|numero|number)?(di|of)?(colpi|blows|blowcount)(punta|p|n|np)?(n?(10|20|30)(cm)?)?|"
    r"np?(10|20|30)|np|npunta|nd|ndp(sh|h|m|l)|nscpt",
    "count": r"n|nr",
    "q_c": r"qc|rp|resistenza(di|alla)?punta(qc|rp)?|cone(resistance)?|tip(resistance)?",
    "f_s": r"fs|rl|(attrito|resistenza)laterale(locale)?(fs|rl)?|(sleeve|local)?friction|sleeve",
    "u_2": r"u2?|pressione(neutra|interstiziale)|porepressure",
    "name": r"(id|nome|sigla|n|nr|codice)?(prova|sondaggio|verticale|test|sounding|probe)(n|nr|id)?|id|name|locaid",
    "zone": r"zon[ae](geotecnica)?|(soil)?profile|profilo",
    "soil": r"(tipo(di)?)?(terreno|suolo)|litologia|litotipo|natura|soil(type)?|lithology",
    "test": r"(colpi|n(10|20|30))?(p|pp|pd|dp|dpsh|dph|dpm|dpl|dl|din|s?cptu?|prova|test|probe)"
    r"n?\d{1,3}([a-z]|bis|ter|quater|rip)?"
    r"(colpi|n(10|20|30))?",
}
_BRACKETED = re.compile(r"[\[(]([^\])]*)[\])]")
FIELDS = ("depth", "top", "blows", "probe", "q_c", "f_s", "u_2", "name", "zone", "soil", IGNORE)
"""What `--column` may say of a column. A `probe` is one of several columns of blows."""
_SOILS = {"clay": "argill|clay|coesiv|cohesive", "sand": "sabbi|sand|incoerent|granular", "gravel": "ghiai|gravel"}


class Heading(NamedTuple):
    position: int
    meaning: str
    text: str
    unit: str


def is_unit(text: str) -> bool:
    return bool(text.strip() and (conversion([text], METRES) or conversion([text], KILOPASCALS)))


def headings(cells: Sequence[str], named: Named = ()) -> list[Heading]:
    """The columns that a row names."""
    found = []
    for position, text in enumerate(cells):
        units, name = _BRACKETED.findall(text[:80]), _BRACKETED.sub(" ", text[:80]).strip()
        if not units and (split := re.fullmatch(r"(.+?)(?:\s+in\s+|[\s_,]+)(\S+)", name)) and is_unit(split[2]):
            name, units = split[1], [split[2]]
        # "m dal p.c." is metres from the ground.
        unit = next((word for each in units for word in (each, *each.split()[:1]) if is_unit(word)), "".join(units))
        words = fold(re.sub("[°º]", "", name))
        meaning = next((key for key, pattern in _MEANINGS.items() if re.fullmatch(pattern, words)), "")
        for field, header in named:
            if text and fold(_BRACKETED.sub("", header)) in (fold(name), fold(text)):
                meaning, unit = {"probe": "test"}.get(field, field), next(iter(_BRACKETED.findall(header)), unit)
        if meaning:
            found.append(Heading(position, meaning, text, unit))
    meanings = {each.meaning for each in found}
    if (
        found
        and found[0].meaning == "test"
        and "depth" not in meanings
        and (at := found[0].position)
        and not any(cells[:at])
    ):
        found.insert(0, Heading(at - 1, "depth", "", ""))  # the empty corner of a matrix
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
