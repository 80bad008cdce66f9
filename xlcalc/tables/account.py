"""Say how a table was read: each sheet, column, unit and title, used as what or not used."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from xlcalc.core import ledger
from xlcalc.core.errors import InputError
from xlcalc.core.texts import _
from xlcalc.tables.implied_units import family
from xlcalc.tables.table import Table, first_few, joined
from xlcalc.tables.units import BRACKETED, is_unit

_MOST_NAMED = 12
_REMARK = re.compile(
    r"(not[ae]s?|annotazion[ei]|remarks?|comment[ios]?|osservazion[ei]|descri\w+|litologia|lithology|dat[ae]|ora|orario|"
    r"time|tempo|operator[ei]?|source|fonte|da|from|tetto|rev\w*|ref\w*|rif\w*)\.?",
    re.IGNORECASE,
)


def account(table: Table) -> str:
    source = (
        _("{file}, sheet {sheets}", file=table.label, sheets=", ".join(table.sheets)) if table.sheets else table.label
    )
    lines = [_("Read {source}. Rows: {count}. Columns: {used}.", source=source, count=len(table), used=_used(table))]
    unused = [
        *_few(_("columns {names}"), [*map(repr, table.ignored), *map(str, table.unheaded)]),
        *_few(_("sheets {names}"), table.unread_sheets),
        *_few(_("titles {names}"), [repr(text[:40]) for _row, text in table.titles]),
    ]
    if unused:
        lines.append(_("Not used: {what}.", what=joined(unused, "; ")))
    return joined(lines, " ")


def tell_columns(source: str, used: Sequence[tuple[str, str]], unused: Sequence[str]) -> None:
    """The same for a file that is no single table. `used` has each header, and what it was read as."""
    if used:
        groups = ((name, [header for header, _name in group]) for name, group in groupby(used, itemgetter(1)))
        read = joined([_("{header} = {name}", header=", ".join(headers), name=name) for name, headers in groups], "; ")
        ledger.tell(_("Read {source}. Columns: {used}.", source=source, used=read))
    if unused:
        names = first_few([repr(each[:60]) for each in dict.fromkeys(unused)], _MOST_NAMED)
        ledger.tell(_("Not used in {source}: {what}.", source=source, what=names))


def refuse_unread(table: Table, advice: Callable[[str], str]) -> None:
    """Only a column of remarks, or an empty one, may be left unread."""
    for header, cells in table.others:
        if (
            header in table.ignored
            and not _REMARK.fullmatch(BRACKETED.sub("", header).strip())
            and any(c != "" for c in cells)
        ):
            raise InputError(
                "{file}: the column {header!r} was not understood. {advice} If it does not count, head it Remarks",
                file=table.label,
                header=header,
                advice=advice(header),
            )
    for number in table.unheaded:
        raise InputError(
            "{file}: column {number} has numbers and no header: give it one", file=table.label, number=number
        )


def _used(table: Table) -> str:
    parts = []
    for name, group in groupby(table.headers, family):
        keys = list(group)
        heads = "…".join(dict.fromkeys(table.headers[key] for key in (keys[0], keys[-1])))
        stated = dict.fromkeys(unit for key in keys for unit in table.units[key] if is_unit(unit))
        ours, name = table.wanted[keys[0]], name if len(keys) > 1 else keys[0]
        units = " → ".join(filter(None, [", ".join(unit for unit in stated if unit != ours), ours]))
        parts.append(
            " ".join(filter(None, [heads, f"= {name}" * (heads != name), f"({units})" * (units not in heads)]))
        )
    return "; ".join(parts)


def _few(text: str, names: Sequence[str]) -> Iterator[str]:
    if names:
        yield _(text, names=first_few(names, _MOST_NAMED))
