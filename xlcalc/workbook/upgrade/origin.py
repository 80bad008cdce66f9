"""The example that a workbook began as. It goes over too, or an upgrade would confirm what is left of it."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.options import NONE, Options
from xlcalc.core.texts import LANGUAGES
from xlcalc.workbook.declare import Input, Valid
from xlcalc.workbook.declare.common_inputs import NARRATIVE, PROJECT
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.identity import as_text
from xlcalc.workbook.upgrade.earlier import Earlier

_WATCH = ("entry_names", "entry_starts", "entry_kept", "entry_examples")


def origin_of(old: Earlier) -> str:
    return as_text(old.book.value("xlcalc_example")) if "xlcalc_example" in old.areas else ""


def example_of(old: Earlier, template: Template, typed: Mapping[tuple[str, int], object]) -> dict[str, Any]:
    """What the new workbook counts as its example: the earlier release's values, and none of today's.

    `typed` is what the upgrade puts in its cells. An example that nobody has touched is all of that.
    """
    if not origin_of(old) or not {*_WATCH, "example_pending", "example_confirmed"} <= old.areas.keys():
        return {}
    book, valid = old.book, _typed_in(template)
    found: dict[str, dict[int, Any]] = {}
    if book.value("example_pending") is False and not book.value("example_confirmed"):
        for (name, row), content in typed.items():
            found.setdefault(name, {})[row] = content
    else:
        for (name,), (start,), (kept,), (left,) in zip(*map(book.rows, _WATCH), strict=False):
            # A column's start is its sum or its first text, which one row of that value gives again.
            if left is not None or kept == 0:
                found[name if name in valid else f"{name}_override"] = {0: start}
    columns = {column.name for table in template.tables for column in table.inputs}
    example = {}
    for name in found.keys() & valid.keys():
        cells = [_declared(found[name].get(row), valid[name]) for row in range(max(found[name]) + 1)]
        example[name] = cells if name in columns else cells[0]
    return example


def _typed_in(template: Template) -> dict[str, Valid]:
    """The cells and columns that an example may fill."""
    found = {each.name: each.valid for each in (*PROJECT, *NARRATIVE)}
    found |= {column.name: column.valid for table in template.tables for column in table.inputs}
    for name, each in template.quantities.items():
        if isinstance(each, Input):
            found[name] = each.valid
        elif each.override:
            found[f"{name}_override"] = each.override.valid
    return found


def _declared(content: object, valid: Valid) -> Cell:
    """A cell's content as a template would declare it, or None if it cannot."""
    if isinstance(valid, Options) and isinstance(content, str | float):
        with suppress(InputError):
            return valid.pick(content)
    elif isinstance(content, float) or (isinstance(content, str) and not valid):
        return content
    elif isinstance(content, str) and content in (NONE.label("none", language) for language in LANGUAGES):
        return "none"
    return None
