"""Put soundings into a workbook: a sheet for each, and its proposed profile among the soil layers."""

import io
import re
from collections.abc import Sequence

import xlsxwriter

from xlcalc.book import Book, recalculate
from xlcalc.core import limits
from xlcalc.core.cells import Catalogue
from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.core.texts import _, say
from xlcalc.engineering.ground import layering
from xlcalc.engineering.ground.soundings import Cone, Probe
from xlcalc.ooxml.copy_sheets import graft
from xlcalc.workbook import identity
from xlcalc.workbook.fill import room
from xlcalc.workbook.fill.soundings import profiles
from xlcalc.workbook.fill.soundings.sheet import write_sounding
from xlcalc.workbook.write.page import Draft

_MOST_LAYERS = 8
_TAB_LETTERS = 31


def refuse_unsuited(book: Book) -> None:
    identity.identify(book)
    if "layer_vertical" not in book.names:
        raise InputError("{book} has no soil layers: use a tracker or a geotechnical workbook", book=book.label)


def with_sheets(
    book: Book, soundings: Sequence[Probe | Cone], catalogue: Catalogue, *, force: bool = False
) -> tuple[Book, list[str]]:
    """`book` with a sheet for each sounding, and the keys that those sheets' names start with."""
    (template, language), present = identity.identify(book), profiles.keys_by_name(book)
    if (again := [each.name for each in soundings if fold(each.name) in present]) and not force:
        raise InputError(
            "{book} already has {names}: add --force to replace the sheet", book=book.label, names=", ".join(again)
        )
    if len(present) + len(soundings) - len(again) > limits.SOUNDINGS:
        raise InputError("a workbook takes at most {count} soundings: choose with --only", count=limits.SOUNDINGS)
    water = book.value("water_depth_ok")
    divided = [layering.divided(each, _MOST_LAYERS, water if isinstance(water, float) else None) for each in soundings]
    added = [(each.zone, each.name) for each, layers in zip(soundings, divided, strict=True) for _layer in layers]
    book = room.for_layers(book, [*profiles.owners(book), *added])
    # A name whose sheet was deleted lingers, so its number is not used again.
    number = max((int(each[1]) for name in book.names if (each := re.match(r"sounding_(\d+)_", name))), default=0)
    tabs, keys, stream = {name.lower() for name in profiles.tabs(book)}, [], io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        draft = Draft(workbook, template, language, None)
        for sounding, layers in zip(soundings, divided, strict=True):
            if key := present.get(fold(sounding.name)):
                tab = book.area(f"{key}_name").sheet
            else:
                key, tab = f"sounding_{(number := number + 1)}", _free_tab(sounding.name, language, tabs)
            write_sounding(draft, tab, key, sounding, layers, sounding.zone)
            keys.append(key)
    return recalculate(graft(book.data, stream.getvalue()), catalogue, label=book.label), keys


def _free_tab(name: str, language: str, taken: set[str]) -> str:
    wanted = say(_("Sounding {name}", name=re.sub(r"[^\w.+ -]", "-", name)), language)
    tab, number = wanted[:_TAB_LETTERS].strip(), 1
    while tab.lower() in taken:
        tab = f"{wanted[: _TAB_LETTERS - 3]} {(number := number + 1)}"
    taken.add(tab.lower())
    return tab
