"""The report as a PDF. It reaches the typesetter as JSON, so no text can be taken for markup."""

import json
from dataclasses import fields
from importlib.resources import files
from typing import Any

import typst

from xlcalc.report.document import COLOURS, Document, Figure
from xlcalc.report.pictures import image


def as_pdf(document: Document) -> bytes:
    inputs = {"document": json.dumps(document, default=_as_data), "colours": json.dumps(COLOURS)}
    layout = files(__package__).joinpath("layout.typ").read_bytes()
    return typst.compile(layout, ignore_system_fonts=True, sys_inputs=inputs)


def _as_data(node: Any) -> dict[str, Any]:
    if isinstance(node, Figure):
        return {"kind": "Figure", "caption": node.caption, "svg": image(node, "svg").decode()}
    return {"kind": type(node).__name__, **{field.name: getattr(node, field.name) for field in fields(node)}}
