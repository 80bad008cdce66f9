"""The points that a chart stores, for viewers that draw from those and not from the cells."""

from xlcalc.book import Book
from xlcalc.book.references import moving_area
from xlcalc.book.tokens import tokenize
from xlcalc.ooxml.parts import Element, Parts, child, remove


def with_points(data: bytes, book: Book) -> bytes:
    """A file of `book`, with the present values in the charts of the template's sheets."""
    parts, ours = Parts(data, book.label), {area.sheet for area in book.names.values()}
    sheets = (part for name, (_entry, part) in parts.sheets().items() if name in ours)
    for drawing in (each for part in sheets for each in parts.linked(part, "drawing")):
        for chart in parts.linked(drawing, "chart"):
            for reference in parts.tree(chart).iter("{*}numRef"):
                _store(reference, book)
    return parts.data


def _store(reference: Element, book: Book) -> None:
    tokens = tokenize(reference.findtext("{*}f") or "")
    if len(tokens) != 1 or tokens[0].kind != "address" or tokens[0].sheet not in book.sheets:
        return
    area, cells = moving_area(tokens[0].sheet, tokens[0].text, 1, 1)(1, 1), book.run.values[tokens[0].sheet]
    if area.size > len(cells):  # a whole column, say
        return
    for stale in reference.findall("{*}numCache"):
        remove(stale)
    reference.insert(1, cache := child(reference, "numCache"))
    child(cache, "formatCode").text = "General"
    child(cache, "ptCount", val=str(area.size))
    for index, place in enumerate(area.positions()):
        if isinstance(value := cells.get(place), float):
            child(child(cache, "pt", idx=str(index)), "v").text = repr(value)
