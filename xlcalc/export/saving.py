"""Write a workbook that was opened with `loading.load`, so that an upgrade never costs the user the file they had."""

import contextlib
from itertools import count
from pathlib import Path

from xlcalc.book import Book, recalculate_file
from xlcalc.core.cells import Catalogue
from xlcalc.core.errors import InputError
from xlcalc.core.files import read_file, write_file
from xlcalc.core.texts import _
from xlcalc.workbook.declare import FORMAT_VERSION, UPGRADED_FROM
from xlcalc.workbook.identity import earlier_format, upgraded_from
from xlcalc.workbook.judge.reading import stamped


def save(book: Book, path: Path, catalogue: Catalogue) -> list[str]:
    """Write `book` to `path`, and return what the user should be told.

    A file of an earlier format is kept beside the upgraded one that takes its place.
    """
    data, earlier = file_of(book, path, catalogue), upgraded_from(book)
    copy = kept_beside(path) if earlier and _is_earlier(path, catalogue) else None
    try:
        write_file(path, data)
    except InputError:
        if copy:
            copy.unlink()
        raise
    if not earlier:
        return []
    upgraded = _(
        "The workbook had format {earlier}, and {path} has today's template in format {version}. Macros of your own, "
        "and formats changed on xlcalc's sheets, are not carried over.",
        earlier=earlier,
        path=path,
        version=FORMAT_VERSION,
    )
    return [upgraded, _("The original is kept as {path}.", path=copy)] if copy else [upgraded]


def file_of(book: Book, path: Path, catalogue: Catalogue) -> bytes:
    """What to write to `path`. An .xlsm gets the functions' wrappers, unless it has macros already."""
    book = stamped(book)
    if upgraded_from(book):
        from xlcalc.workbook.upgrade.charts import with_points  # slow to import

        book = book.changed({UPGRADED_FROM: None})
        data = with_points(book.data, book)
    else:
        data = book.data
    if path.suffix.lower() == ".xlsm" and not book.engine.workbook.package.has_macros:
        from xlcalc.addins.macro_workbook import with_wrappers  # slow to import

        return with_wrappers(data, catalogue)
    return data


def kept_beside(source: Path) -> Path:
    """Copy a file to a free name beside it, and return that."""
    names = (source.with_suffix(f".bak{number if number > 1 else ''}{source.suffix}") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_file(copy, read_file(source), overwrite=False)
    return copy


def _is_earlier(path: Path, catalogue: Catalogue) -> bool:
    with contextlib.suppress(InputError):
        return path.is_file() and earlier_format(recalculate_file(path, catalogue))
    return False
