"""The calculation report of a template's workbook, as Word or PDF. It computes no engineering of its own."""

from importlib.util import find_spec
from pathlib import Path

from xlcalc.book import Book
from xlcalc.core.errors import InputError
from xlcalc.core.files import write_file
from xlcalc.report.composition import compose, document_of
from xlcalc.report.document import Document
from xlcalc.report.job import Job, job_of

__all__ = ["LIBRARIES", "Document", "Job", "compose", "render", "write"]

LIBRARIES = {".docx": ("docx", "matplotlib"), ".pdf": ("typst", "matplotlib")}
"""What each format imports, from the `report` extra."""


def write(book: Book, path: Path, schedule: Path | None = None) -> Job:
    """Write the report of a workbook, or of a plant that was sized with it, and return what it covers."""
    suffix = path.suffix.lower()
    if suffix not in LIBRARIES:
        raise InputError("{path} must end in .docx or .pdf", path=path)
    if not all(map(find_spec, LIBRARIES[suffix])):
        raise InputError('reports need the report extra: in xlcalc\'s source folder, run pip install ".[report]"')
    job = job_of(book, schedule)
    write_file(path, render(document_of(job), suffix))
    return job


def render(document: Document, suffix: str) -> bytes:
    """The file for one of the suffixes in LIBRARIES."""
    if suffix == ".pdf":
        from xlcalc.report.pdf import as_pdf

        return as_pdf(document)
    from xlcalc.report.word import as_word

    return as_word(document)
