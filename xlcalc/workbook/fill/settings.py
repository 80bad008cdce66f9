"""What setting an input by name implies for a template's other cells."""

from collections.abc import Iterable

from xlcalc.book import Book, Settings
from xlcalc.core.errors import InputError
from xlcalc.workbook.declare import CARRIED, KIND, KIND_NAMES, KINDS
from xlcalc.workbook.declare.template import Template
from xlcalc.workbook.fill.settable import Targets

_PLACE_OF_HAZARD = {"hazard_latitude": "latitude", "hazard_longitude": "longitude", "hazard_province": "province"}


def applied(template: Template, book: Book, settings: Settings) -> Book:
    book, given, implied = _prepared(template, book, settings)
    book = book.changed({**implied, **settings})
    _refuse_unused(template, book, given)
    return _with_hazard_placed(book, given)


def readied(template: Template, book: Book, names: Iterable[str]) -> Book:
    """The workbook with all that setting `names` implies, whatever their values will be."""
    book, given, implied = _prepared(template, book, names)
    for name, column in _contested(template, given):
        raise InputError("{name} and {other} cannot both differ from case to case: keep one", name=name, other=column)
    return book.changed(implied) if implied else book


def _prepared(template: Template, book: Book, names: Iterable[str]) -> tuple[Book, list[str], Settings]:
    """The book with no user's formula in the way, the template's own spelling of `names`, and what they imply."""
    targets = Targets(template, book)
    given = targets.checked(names)
    cleared = [name for name in _cleared_by(template, set(given)) if name in book.names]
    book = book.with_values_in(targets.typed_cells([*given, *cleared]))
    implied: dict[str, str | None] = {
        name: None for name in cleared if any(row[0] not in (None, "") for row in book.rows(name))
    }
    carried = str(book.value(CARRIED) or "").split() if CARRIED in book.names else []
    if (left := [name for name in carried if not {name, f"{name}_override"} & {*given}]) != carried:
        implied[CARRIED] = " ".join(left) or None
    return book, given, implied


def _contested(template: Template, given: list[str]) -> list[tuple[str, str]]:
    """The inputs that are set together with their column of the kinds of post, each with that column."""
    pairs = template.by_kind.items()
    return [(name, column) for name, column in pairs if name != KIND and name in given and {column, KINDS} & {*given}]


def _refuse_unused(template: Template, book: Book, given: list[str]) -> None:
    """Beside its column an input serves the kinds that leave their cell empty, so some kind must use it."""
    for name, column in _contested(template, given):
        asked, rows = book.value(name), zip(book.rows(KIND_NAMES), book.rows(column), strict=True)
        used = [cell for (kind,), (cell,) in rows if kind is not None]
        if asked is not None and used and not any(cell in (None, asked) for cell in used):
            raise InputError(
                "{name} would have no effect, since every kind of post is given its own in {place}: leave out "
                "one of the two settings",
                name=name,
                place=book.names[column],
            )


def _with_hazard_placed(book: Book, given: list[str]) -> Book:
    """A hazard table that has just been set is the present site's, unless the settings say where it belongs."""
    if "hazard_table" not in given or given & _PLACE_OF_HAZARD.keys() or _PLACE_OF_HAZARD.keys() - book.names.keys():
        return book
    filled = any(cell is not None for row in book.rows("hazard_table") for cell in row)
    stamps = {stamp: book.value(name) if filled else None for stamp, name in _PLACE_OF_HAZARD.items()}
    return book.with_values_in(map(book.area, stamps)).changed(stamps)


def _cleared_by(template: Template, given: set[str]) -> list[str]:
    """The names to empty before those `given` are set.

    An input that the kinds of post replace is set for every kind, and a table that is set keeps nothing of its rows.
    """
    cleared = []
    if KINDS not in given:
        cleared += [column for name, column in template.by_kind.items() if name in given and name != KIND]
    if given & {KINDS, KIND_NAMES} and template.by_kind:
        cleared.append(KIND)
    for table in template.tables:
        grouped = {column.name for group in table.groups for column in table.members(group)}
        for group in given & table.groups.keys():
            # Where the rows' own names are in the group, the columns beside it describe those same rows.
            if not table.members(group)[0].valid:
                cleared += [column.name for column in table.inputs if column.name not in grouped]
    return [name for name in cleared if name not in given]
