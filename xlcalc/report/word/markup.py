"""The pieces of WordprocessingML that python-docx has no calls for."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import RGBColor

from xlcalc.report.document import COLOURS, Text

# What follows borders and shading in a paragraph's properties, whose order the schema fixes.
_AFTER_SHADING = ("w:tabs", "w:spacing", "w:ind", "w:contextualSpacing", "w:jc", "w:outlineLvl", "w:rPr", "w:sectPr")


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """An element whose attributes are in its own namespace."""
    prefix = tag.partition(":")[0]
    made = OxmlElement(tag, {qn(f"{prefix}:{name}"): str(value) for name, value in attributes.items()})
    made.extend(children)
    return made


def colour(name: str) -> RGBColor:
    return RGBColor.from_string(COLOURS[name])


def border(side: str, tone: str = "rule", eighths: int = 4, space: int = 0) -> Any:
    return element(f"w:{side}", val="single", sz=eighths, space=space, color=COLOURS[tone])


def shading() -> Any:
    return element("w:shd", val="clear", color="auto", fill=COLOURS["shade"])


def decorate(style: Any, *borders: Any, shaded: bool = False) -> None:
    """Give a paragraph style its borders, in the order top, left, bottom, right."""
    properties = style.element.get_or_add_pPr()
    properties.insert_element_before(element("w:pBdr", *borders), *_AFTER_SHADING)
    if shaded:
        properties.insert_element_before(shading(), *_AFTER_SHADING)


def add_text(paragraph: Any, text: Text, style: str | None = None) -> list[Any]:
    runs = []
    for span in text:
        run = paragraph.add_run(span.text)
        if style:
            run._r.style = style
        for flag in ("bold", "italic", "subscript"):
            if getattr(span, flag):
                setattr(run.font, flag, True)
        if span.tone:
            run.font.color.rgb = colour(span.tone)
        runs.append(run)
    return runs


def open_field(paragraph: Any, instruction: str) -> None:
    code = element("w:instrText")
    code.text = f" {instruction} "
    code.set(qn("xml:space"), "preserve")
    for piece in (element("w:fldChar", fldCharType="begin"), code, element("w:fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(piece)


def close_field(paragraph: Any) -> None:
    paragraph.add_run()._r.append(element("w:fldChar", fldCharType="end"))


def add_field(paragraph: Any, instruction: str, shown: str) -> None:
    open_field(paragraph, instruction)
    paragraph.add_run(shown)
    close_field(paragraph)
