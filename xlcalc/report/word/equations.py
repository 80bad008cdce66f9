"""An equation as Office Math, which Word shows and edits natively."""

from typing import Any

from docx.oxml.ns import qn

from xlcalc.report.document import Atom, Brackets, Fraction, Glyphs, Line, Power, Root, Symbol
from xlcalc.report.word.markup import element
from xlcalc.report.word.styles import FONT

_MATH_FONT = "Cambria Math"


def display(line: Line) -> Any:
    return element("m:oMathPara", element("m:oMathParaPr", element("m:jc", val="left")), _holder("oMath", line))


def _holder(tag: str, line: Line) -> Any:
    made, atoms = element(f"m:{tag}"), iter(line)
    for atom in atoms:
        if isinstance(atom, Glyphs) and atom.role == "function":
            name = element("m:fName", _run(atom.text, element("m:nor")))
            made.append(element("m:func", name, _holder("e", (next(atoms),))))
        else:
            made.append(_atom(atom))
    return made


def _atom(atom: Atom) -> Any:
    match atom:
        case Glyphs("result", text):
            return _run(text, element("m:nor"), font=FONT, bold=True)
        case Glyphs("text", text):
            return _run(text, element("m:nor"))
        case Glyphs(_, text):
            return _run(text)
        case Symbol():
            return _symbol(atom)
        case Fraction(top, bottom):
            return element("m:f", _holder("num", top), _holder("den", bottom))
        case Power((Symbol(base, below, ""),), exponent) if below:
            return element("m:sSubSup", element("m:e", _run(base)), _script("sub", below), _holder("sup", exponent))
        case Power(base, exponent):
            return element("m:sSup", _holder("e", base), _holder("sup", exponent))
        case Root(inner):
            return element(
                "m:rad", element("m:radPr", element("m:degHide", val=1)), element("m:deg"), _holder("e", inner)
            )
        case Brackets(inner, marks):
            ends = element("m:dPr", element("m:begChr", val=marks[0]), element("m:endChr", val=marks[1]))
            return element("m:d", ends, _holder("e", inner))


def _symbol(symbol: Symbol) -> Any:
    scripts = {tag: text for tag, text in (("sub", symbol.below), ("sup", symbol.above)) if text}
    if not scripts:
        return _run(symbol.base)
    kind = "".join(map(str.capitalize, scripts))
    return element(f"m:s{kind}", element("m:e", _run(symbol.base)), *(_script(*each) for each in scripts.items()))


def _script(tag: str, text: str) -> Any:
    """As plain text, so that a lone + or * is not read as an operator that lacks its operands."""
    return element(f"m:{tag}", _run(text, element("m:nor")))


def _run(text: str, *properties: Any, font: str = _MATH_FONT, bold: bool = False) -> Any:
    content = element("m:t")
    content.text = text
    content.set(qn("xml:space"), "preserve")
    look = element("w:rPr", element("w:rFonts", ascii=font, hAnsi=font), *([element("w:b")] if bold else []))
    return element("m:r", *([element("m:rPr", *properties)] if properties else []), look, content)
