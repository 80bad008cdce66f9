"""What a workbook is: its template, language and format, and the parts and kinds of post that it uses."""

from xlcalc import templates
from xlcalc.book import Book
from xlcalc.cells import Cell
from xlcalc.errors import InputError
from xlcalc.options import LANGUAGE
from xlcalc.templates.outdated import CANDIDATE
from xlcalc.templates.vocabulary import FORMAT_VERSION, KIND_NAMES, KIND_ROW, Block, Sheet, Template
from xlcalc.texts import _


def is_template(book: Book) -> bool:
    return any(name in book.names for name in ("xlcalc_template", "xlcalc_format", "review_codes", "check_ids"))


def format_of(book: Book) -> int:
    version = book.value("xlcalc_format")
    for known in range(1, FORMAT_VERSION + 1):
        if version in (known, str(known)):
            return known
    shown = f"{version:g}" if isinstance(version, float) else repr(version)
    raise InputError(
        _(
            "{book} has format {found}, and this xlcalc reads up to format {last}: install a newer xlcalc",
            book=book.label,
            found=shown,
            last=FORMAT_VERSION,
        )
    )


def earlier_format(book: Book) -> int | str | None:
    """The format whose fingerprint knows the workbook's formulas, unless they are today's."""
    version = format_of(book)
    if version == 2 and "xlcalc_version" not in book.names:
        return CANDIDATE
    return version if version < FORMAT_VERSION else None


def identify(book: Book) -> tuple[Template, str]:
    """The template that a workbook was made from, as it is today, and the workbook's language."""
    if not is_template(book):
        raise InputError(_("{book} was not made from an xlcalc template: start one with `xlcalc new`", book=book.label))
    format_of(book)
    name = templates.NAME.pick(str(book.value("xlcalc_template")), "xlcalc_template")
    return templates.template(name), LANGUAGE.pick(str(book.value("xlcalc_language")), "xlcalc_language")


def in_use(book: Book, part: Sheet | Block) -> bool:
    """Whether a sheet or block's own `when` holds. A block is out of use with its sheet too."""
    return not part.switch or bool(book.value(part.switch))


def kind_names(book: Book) -> list[str]:
    """The names of the kinds of post. A workbook that lists none calculates one post, from its inputs."""
    if KIND_ROW not in book.names:
        return []
    return [name for (cell,) in book.rows(KIND_NAMES) if (name := as_text(cell).strip())]


def as_text(cell: Cell) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
