"""Carry a workbook of an earlier format over to the current one.

It is written afresh, and what the user made goes into it by defined name. So a new format needs only the fingerprint
of the last, its line in `outdated.UNCHECKED`, and a line in `_ASSUMED` for a new input that has no default.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlcalc.book import Book, recalculate
from xlcalc.cells import Catalogue
from xlcalc.templates.fingerprints import fingerprint
from xlcalc.templates.identity import earlier_format, format_of, identify
from xlcalc.templates.upgrade.belongings import Belongings
from xlcalc.templates.upgrade.contents import Contents, with_room
from xlcalc.templates.upgrade.earlier import Earlier
from xlcalc.templates.upgrade.moves import Moves
from xlcalc.templates.writer import layout, with_charts_of, write_workbook
from xlcalc.texts import _

_ASSUMED = {
    (1, "tracker"): (
        {"role": "locked"},
        _(
            "The role is set to locked, where each post holds the torque of its own bay, as format 1 assumed. On most "
            "trackers one drive post holds the whole row's: if so, enter the kinds of post."
        ),
    ),
}


@dataclass(frozen=True)
class Upgraded:
    """`lost` says what could not be carried over, and `notes` what was assumed or moved. `save` gives the file."""

    book: Book
    save: Callable[[], bytes]
    lost: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    had_macros: bool = False


def upgrade(book: Book, catalogue: Catalogue) -> Upgraded:
    """`book` in the current format, as an .xlsx. One that has it already is given back as it is."""
    (template, language), version, earlier = identify(book), format_of(book), earlier_format(book)
    if not earlier:
        return Upgraded(book, lambda: book.data)
    old = Earlier(book, fingerprint(earlier, template.name), language)
    assumed = [each for (since, name), each in _ASSUMED.items() if since >= version and name == template.name]
    notes: list[str] = [note for _values, note in assumed]
    values = {name: value for each, _note in assumed for name, value in each.items()}
    template = with_room(replace(template, example=values), old, notes)

    names = layout(template, language)
    moves = Moves(old, names, template, language)
    contents, belongings = Contents(old, names, template, moves), Belongings(old, moves)
    fresh = write_workbook(template, language, typed=contents.typed)
    new = recalculate(belongings.with_sheets_of(fresh), catalogue, label=book.label)

    def save() -> bytes:
        return with_charts_of(new.data, Belongings(old, moves).with_sheets_of(write_workbook(template, language, new)))

    lost = list(dict.fromkeys([*contents.lost, *moves.broken]))
    return Upgraded(new, save, lost, [*notes, *contents.notes, *belongings.notes], belongings.had_macros)
