"""The calculation report of a template's workbook, as Word or PDF. It computes no engineering of its own."""

from xlcalc.report.composition import compose
from xlcalc.report.document import Document

__all__ = ["LIBRARIES", "Document", "compose", "render"]

LIBRARIES = {".docx": ("docx", "matplotlib"), ".pdf": ("typst", "matplotlib")}
"""What each format imports, from the `report` extra."""


def render(document: Document, suffix: str) -> bytes:
    """The file for one of the suffixes in LIBRARIES."""
    if suffix == ".pdf":
        from xlcalc.report.pdf import as_pdf

        return as_pdf(document)
    from xlcalc.report.word import as_word

    return as_word(document)
