"""The sheets behind the summary: the review, with every warning and exclusion, and the hidden watch on the inputs."""

import re
from collections.abc import Mapping, Sequence

from xlsxwriter.utility import xl_rowcol_to_cell

from xlcalc.core.options import YES_NO
from xlcalc.core.texts import _
from xlcalc.workbook.declare import Exclusion
from xlcalc.workbook.declare.common_inputs import CONFIRMED
from xlcalc.workbook.declare.entries import BLANK, START, Entry
from xlcalc.workbook.declare.formulas import guard, sentence
from xlcalc.workbook.declare.review import EXAMPLE_VALUES, STANDING, formula_tests, intact
from xlcalc.workbook.declare.text import plain, say
from xlcalc.workbook.write import style
from xlcalc.workbook.write.page import Draft, Page

ENTRY_PLACES = 1000
"""An entry's key is its urgency times this, plus its place, so that the keys sort as the summary lists them."""
STATES = (_("OPEN"), _("justified"), _("note"))

_LOOK = {**style.LABEL, "font_size": 8}
_NUMBER = 4
_PER_PIECE = 14
_HIDDEN = ("subjects", "gaps", "points", "reasons", "natures", "keys", "aliases", "targets")
_FLAGS = ("missing", "refused", "examples")
_WORDS = ("if_missing", "if_refused", "if_example")
_ENTRY_PARTS = ("names", "starts", "kept", "keys", "labels", "errors", *_FLAGS, *_WORDS)


def write_review(draft: Draft) -> None:
    page = Page(draft, _("Review"), _("Review of the design"), columns=20)
    page.sheet.set_column(page.columns, page.columns + len(_HIDDEN) - 1, None, None, {"hidden": True})
    _warnings(page)
    if draft.template.all_exclusions:
        _exclusions(page, draft.template.all_exclusions)
    page.finish()


def _header(page: Page, columns: Mapping[str, tuple[int, int, str]]) -> int:
    for column, span, title in columns.values():
        page.text(column, span, title, {**style.HEADER, "bold": True, "align": "left"})
    page.down()
    return page.row - 1


def _numbered(page: Page, header: int, condition: str) -> str:
    """Count this row if `condition` holds, and return the cell."""
    above = f"{xl_rowcol_to_cell(header, _NUMBER, row_abs=True)}:{xl_rowcol_to_cell(page.row - 1, _NUMBER)}"
    page.formula(_NUMBER, 1, f'IF(IFERROR({condition},FALSE),MAX({above})+1,"–")', _LOOK)
    return str(xl_rowcol_to_cell(page.row, _NUMBER))


def _warnings(page: Page) -> None:
    draft = page.draft
    page.heading(_("Each row is watched as you type. Its first cell links to the cell that settles it"))
    columns = {
        "labels": (0, 4, _("Watched")),
        "numbers": (_NUMBER, 1, _("State")),
        "codes": (5, 2, _("Code")),
        "messages": (7, 7, _("Finding")),
        "advice": (14, 4, _("What to do")),
        "clauses": (18, 2, _("Clause")),
    }
    lefts = {name: place[0] for name, place in columns.items()}
    lefts |= {name: column for column, name in enumerate(_HIDDEN, page.columns)}
    header, written = _header(page, columns), draft.formulas.written
    is_open, settled, note = map(draft.say, STATES)
    state = {**_LOOK, "num_format": f'[<{STANDING}]"{is_open}";[<{2 * STANDING}]"{settled}";"{note}";@'}

    def cell(name: str) -> str:
        return str(xl_rowcol_to_cell(page.row, lefts[name]))

    for place, watch in enumerate(draft.watches, 1):
        page.may_break()
        if watch.target:
            page.link(0, 4, plain(draft.say(watch.label)), {**_LOOK, "underline": 1}, watch.target)
        else:
            page.text(0, 4, watch.label, _LOOK)
        key, alias = (*watch.keys, "", "")[:2]
        texts = {"subjects": watch.subject, "natures": watch.nature, "keys": key, "aliases": alias}
        for name, text in {**texts, "targets": watch.target}.items():
            page.literal(lefts[name], 1, text, {})
        page.sheet.write_boolean(page.row, lefts["gaps"], False)
        for name, formula in watch.formulas(draft.formulas, place, cell).items():
            page.formula(lefts[name], 1, formula, state if name == "numbers" else {})
        number = cell("numbers")
        if fixed := re.fullmatch('"([^"]*)"', watch.code):
            page.literal(5, 2, fixed[1], _LOOK)
        else:
            page.formula(5, 2, f'IF({number}="–","",{written(watch.code)})', _LOOK)
        page.formula(7, 7, f'IF({number}="–","{draft.say(_("none"))}",{written(watch.message)})', _LOOK)
        page.literal(14, 4, plain(draft.say(watch.advice)), _LOOK)
        page.text(18, 2, watch.clause, _LOOK)
        page.make_room(say(watch.advice, draft.language), 4, _LOOK)
        page.down(150 if watch.subject == EXAMPLE_VALUES.code else 29)
    for name, column in lefts.items():
        draft.define(f"review_{name}", page.sheet.name, header + 1, column, page.row - 1, column)
    raised, gap = (xl_rowcol_to_cell(header + 1, lefts[name], col_abs=True) for name in ("numbers", "gaps"))
    for condition, look in ((gap, style.FAIL), (f"ISNUMBER({raised})", style.PARTIAL)):
        page.highlight(header + 1, 0, page.row - 1, page.columns - 1, condition, look)
    page.highlight(header + 1, _NUMBER, page.row - 1, page.columns - 1, "TRUE", style.IDLE)
    page.sheet.freeze_panes(header + 1, 0)


def _exclusions(page: Page, exclusions: list[Exclusion]) -> None:
    page.heading(_("Outside the calculation"))
    columns = {"labels": (0, 4, _("Subject")), "numbers": (_NUMBER, 1, _("No.")), "reasons": (5, 15, _("Reason"))}
    header = _header(page, columns)
    for each in exclusions:
        page.text(0, 4, each.label, _LOOK)
        _numbered(page, header, page.draft.formulas.written(each.when or "TRUE"))
        page.text(5, 15, each.reason, _LOOK)
        page.down()
    for name, (column, _span, _title) in columns.items():
        page.draft.define(f"exclusion_{name}", page.sheet.name, header + 1, column, page.row - 1, column)
    idle = f"ISTEXT({xl_rowcol_to_cell(header + 1, _NUMBER, col_abs=True)})"
    page.highlight(header + 1, 0, page.row - 1, page.columns - 1, idle, style.IDLE)


def entry_words(key: str) -> str:
    """The formula that gives what is said of an entry, from the formula of its key."""
    return f"INDEX(entry_words,MOD({key},{ENTRY_PLACES}),INT({key}/{ENTRY_PLACES})+1)"


def write_entries(draft: Draft, watched: Sequence[Entry], frames: Mapping[str, str]) -> None:
    """A row for each input, then one for each sheet, whose range is in `frames`. The summary's list is read from it."""
    page = Page(draft, _("Inputs watched"), _("Inputs watched"))
    page.sheet.hide()
    confirmed = f'IF({CONFIRMED.name}="",FALSE,IFERROR({guard(CONFIRMED.name, YES_NO)}="yes",FALSE))'
    pending = f"AND(OR(MIN(entry_kept)=0,SUM(entry_filled)>0),NOT({confirmed}))" if draft.origin else "FALSE"
    counts = {
        "missing_count": "SUM(entry_missing)",
        "refused_count": "SUM(entry_refused)",
        "example_pending": pending,
        "example_count": "SUM(entry_examples)",
    }
    for column, (name, formula) in enumerate(counts.items()):
        page.formula(column, 1, formula, {}, name)
    page.down()
    _in_pieces(page, "entry_filled", "COUNTA", [entry.name for entry in watched if entry.same == BLANK], "0")
    for rule, tests in formula_tests(draft.template).items():
        _in_pieces(page, intact(rule), "AND", tests, "TRUE")
    top, listed = page.row, '""'
    for entry in watched:
        listed = _entry(page, entry, top, listed)
    page.formula(0, 1, f"MID({listed},3,8000)", {}, "example_labels")
    page.down()
    for tab, frame in frames.items():
        _first_error(page, tab, frame, page.row - top + 1)
    for column, part in enumerate(_ENTRY_PARTS):
        name, last = ("words", column + len(_WORDS) - 1) if part == _WORDS[0] else (part, column)
        if part not in _WORDS[1:]:
            draft.define(f"entry_{name}", page.sheet.name, top, column, page.row - 1, last)


def _in_pieces(page: Page, name: str, function: str, arguments: Sequence[str], otherwise: str) -> None:
    """A column of calls that share the arguments among them, so that each stays readable."""
    top = page.row
    pieces = (arguments[start : start + _PER_PIECE] for start in range(0, len(arguments), _PER_PIECE))
    for formula in [f"{function}({','.join(piece)})" for piece in pieces] or [otherwise]:
        page.formula(0, 1, formula, {})
        page.down()
    page.draft.define(name, page.sheet.name, top, 0, page.row - 1, 0)


def _cell(page: Page, part: str) -> str:
    return str(xl_rowcol_to_cell(page.row, _ENTRY_PARTS.index(part)))


def _put(page: Page, **formulas: str) -> None:
    for part, formula in formulas.items():
        page.formula(_ENTRY_PARTS.index(part), 1, formula, {})


def _entry(page: Page, entry: Entry, top: int, listed: str) -> str:
    """`listed` is the cell that names what is left of the example so far. Return that cell after this entry."""
    language, label = page.draft.language, _(entry.label)
    words = (
        _("Missing: {label}", label=label),
        _(
            "Refused on sheet {sheet}: {label}; {why}",
            sheet=page.draft.ranges[entry.name][0],
            label=label,
            why=entry.why,
        ),
        _("From the example: {label}", label=label),
    )
    left = f"AND(example_pending,{_cell(page, 'kept')}=1)" * bool(entry.from_example and page.draft.origin)
    for flag, condition, part, text in zip(_FLAGS, (entry.missing, entry.refused, left), _WORDS, words, strict=True):
        if condition:
            holds = f"AND({entry.switch},{condition})" if entry.switch else condition
            _put(page, **{flag: f"IFERROR(IF({holds},1,0),0)"})
            page.literal(_ENTRY_PARTS.index(part), 1, plain(say(text, language)), {})
    for part, value in (("names", entry.name), ("starts", entry.start)):
        page.literal(_ENTRY_PARTS.index(part), 1, value, {})
    if page.draft.origin and entry.same not in ("", BLANK):
        _put(page, kept=f"IFERROR(IF({entry.same.replace(START, _cell(page, 'starts'))},1,0),0)")
    flags = f"{_cell(page, _FLAGS[0])}:{_cell(page, _FLAGS[-1])}"
    _put(page, keys=f'IFERROR((MATCH(1,{flags},0)-1)*{ENTRY_PLACES}+ROW()-{top},"")')
    if left:
        name = '"; ' + plain(say(label, language)).replace('"', '""') + '"'
        _put(page, labels=f'{listed}&IF({_cell(page, "examples")}=1,{name},"")')
        listed = _cell(page, "labels")
    page.down()
    return listed


def _first_error(page: Page, tab: str, frame: str, place: int) -> None:
    """Where no single input is to blame, the list leads to the first row in error of each sheet."""
    row, last = _cell(page, "starts"), 99999
    first = f"{last}-SUMPRODUCT(MAX(ISERROR({frame})*({last}-ROW({frame}))))"
    words = _("In error: sheet {sheet}, row {row}, {label}", sheet=tab)
    text = sentence(words, page.draft.language, row=row, label=f'IFERROR(INDEX({frame},{row},1),"")')
    _put(
        page,
        errors=f"SUMPRODUCT(--ISERROR({frame}))",
        starts=f"IF(AND({_cell(page, 'errors')}>0,missing_count+refused_count=0),{first},{last})",
        keys=f'IF({row}<{last},{ENTRY_PLACES + place},"")',
        if_refused=f'IF({row}<{last},{text},"")',
    )
    page.down()
