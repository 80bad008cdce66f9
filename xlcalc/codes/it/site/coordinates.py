"""Coordinates as people type them, or paste them from a map."""

import re

from xlcalc.core.errors import InputError

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = rf"(-?{_NUMBER})\s*(?:[°º]\s*(?:({_NUMBER})\s*['′’]\s*(?:({_NUMBER})\s*(?:[\"″”]|''))?)?)?"
_PAIR = re.compile(rf"\(?N?\s*{_ANGLE}\s*(?:N\s*[,;]?|[,;/\s])\s*E?\s*{_ANGLE}\s*E?\)?", re.IGNORECASE)


def parse(text: str) -> tuple[float, float] | None:
    """Latitude and longitude from `41.10,15.70`, `41,10 15,70` or `41°06'N 15°42'E`. None if `text` is a name."""
    if not re.search(r"\d\D+\d", text) or re.search(r"[^\W\d_]{3}", text):
        return None
    found = _PAIR.fullmatch(" ".join(text.split())) if len(text) < 100 else None
    parts = [float((part or "0").replace(",", ".")) for part in found.groups()] if found else []
    # "41,10" is one number with a decimal comma, and in "41,15,7" the commas cannot be told apart.
    if not found or re.fullmatch(r"\d+,\d+(,\d+)?", text.strip()) or max(*parts[1:3], *parts[4:]) >= 60:
        raise InputError("{text!r} is not a latitude and a longitude: write them as 41.10,15.70", text=text)
    lat, lon = (degrees + minutes / 60 + seconds / 3600 for degrees, minutes, seconds in (parts[:3], parts[3:]))
    return lat, lon
