"""Read dynamic probes and CPTs from GEF, AGS4, CSV and .xlsx files."""

import re
from pathlib import Path

from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file
from xlcalc.engineering.ground.soundings import Cone, Probe
from xlcalc.ooxml.package import is_workbook
from xlcalc.tables import text
from xlcalc.tables.headers import Named
from xlcalc.tables.soundings import ags, gef, logs

FILE_BYTES = 16 * 2**20
"""A file of a hundred CPTs is smaller."""


def read_soundings(path: Path, named: Named = ()) -> list[Probe | Cone]:
    """Every sounding in a file, whose content tells its format. `named` is the user's word on a log's columns."""
    data = read_file(path, FILE_BYTES)
    if is_workbook(data):
        return logs.from_workbook(data, path, named)
    if data.startswith(b"%PDF"):
        raise InputError("{file} is a PDF: ask the geologist for the readings as CSV, .xlsx, GEF or AGS4", file=path)
    content = text.decoded(data, str(path))
    if content.lstrip().startswith("<"):
        kind = "BRO-XML" if "broservices" in content[:2000] else "XML"
        raise InputError(
            "{file} is {kind}, which is not read: have it exported as GEF, AGS4 or CSV", file=path, kind=kind
        )
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", content)]
    if not any(lines):
        raise InputError("{file} is empty", file=path)
    if any(re.match(r"#\s*(GEFID|COLUMNINFO|EOH)\b", line, re.IGNORECASE) for line in lines[:200]):
        return [gef.read(lines, path)]
    if any(re.match(r'"?GROUP"?\s*[,;\t]\s*"?[A-Z0-9]{4}\b|"\*\*[A-Z]{4}"', line) for line in lines[:200]):
        return ags.read(lines, path)
    return logs.from_text(content, path, named)
