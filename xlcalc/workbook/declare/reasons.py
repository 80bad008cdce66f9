"""The engineer's written reasons, which settle the open points that are a matter of judgement."""

from xlcalc.book import Book
from xlcalc.workbook.declare import Block, Column, Note, Sheet, Table

REASONS, CODES, TEXTS = "justifications", "justification_code", "justification_text"
WANTED = "finding_keys"
"""The summary's hidden column of the codes that wait for a reason."""

_PLACEHOLDERS = (
    *("no", "none", "n/a", "todo", "to do", "tbd", "tbc", "nessuna", "nessuno", "n.d.", "nd"),
    *("da fare", "da definire", "da verificare", "da richiedere"),
)
_COLUMNS = [Column(CODES, "Code", pixels=210, offers=WANTED), Column(TEXTS, "Reason", pixels=690)]
_HOW = Note(
    "Write one reason for each open point that you take on yourself, under the code that the summary gives. The "
    "report prints it beside the point. No reason settles a contradiction, or a point that waits for data.",
    in_report=False,
)
_MORE = Note("For more rows, insert them between the first and the last.", in_report=False)
SHEET = Sheet(
    "Reasons",
    "The engineer's reasons",
    Block(
        "Reasons for the open points",
        _HOW,
        Table(*_COLUMNS, rows=30, groups={REASONS: (CODES, TEXTS)}, in_report=False, lines=3),
        _MORE,
        in_report=False,
    ),
    columns=2,
    column_pixels=450,
)


def lookup(codes: tuple[str, ...]) -> str:
    """The formula that gives the text written under the first of `codes` that is in the table."""
    found = "".join(f'IFERROR(VLOOKUP("{code}",{REASONS},2,FALSE)&"",' for code in codes)
    return found + '""' + ")" * len(codes)


def unwritten(cell: str) -> str:
    """The condition that a text is a placeholder, or has no letter, as a dash or a number has none."""
    listed = f'FIND("|"&LOWER(TRIM({cell}))&"|","|{"|".join(_PLACEHOLDERS)}|")'
    return f"EXACT(UPPER({cell}),LOWER({cell}))+COUNT({listed})>0"


def written_reasons(book: Book) -> dict[str, str]:
    """The same for the findings that only a command can make: each reason, by its code."""
    rows = zip(book.rows(CODES), book.rows(TEXTS), strict=True)
    firsts = {code.lower(): text for (code,), (text,) in reversed([*rows]) if isinstance(code, str)}
    texts = {code: text for code, text in firsts.items() if isinstance(text, str) and text.upper() != text.lower()}
    return {code: text for code, text in texts.items() if " ".join(text.lower().split()) not in _PLACEHOLDERS}
