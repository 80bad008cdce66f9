"""The summary's two lists: the findings under its checks, and beside them the links to what is still to be typed."""

from collections.abc import Sequence
from itertools import chain, count

from xlsxwriter.utility import xl_rowcol_to_cell

from xlcalc.core.texts import _
from xlcalc.workbook.declare import PENDING, Input, reasons
from xlcalc.workbook.declare.common_inputs import CONFIRMED
from xlcalc.workbook.declare.entries import Entry
from xlcalc.workbook.declare.formulas import sentence
from xlcalc.workbook.declare.review import STANDING
from xlcalc.workbook.declare.text import plain, say
from xlcalc.workbook.write import style
from xlcalc.workbook.write.page import Page
from xlcalc.workbook.write.review import ENTRY_PLACES, STATES, entry_words

_SHOWN = 16
_LONGEST_TEXT = 200
_SHOWN_REFUSALS = 3
_PIXELS = 34
_OPEN = f'"<{STANDING}"'


def write_findings(page: Page) -> int:
    """The findings, then the exclusions, so that the spare rows all come last. Return the height of those."""
    draft, excluded = page.draft, len(page.draft.template.all_exclusions)
    page.heading(_("Open points and notes"))
    _count(page)
    top, look = page.row, {"font_size": 9, "text_wrap": True}
    title = sentence(_("Outside the calculation"), draft.language)
    for number in range(1, _SHOWN + 1 + (excluded + 1) * bool(excluded)):
        place, beyond = (xl_rowcol_to_cell(page.row, page.columns + step) for step in (0, 1))
        found = f'IFERROR(MATCH(SMALL(review_numbers,{number}),review_numbers,0),"")' if number <= _SHOWN else '""'
        page.formula(page.columns, 1, found, {})
        page.formula(page.columns + 1, 1, f"{number - 1}-MIN(warning_count,{_SHOWN})", {})
        label = text = '""'
        if excluded:
            label, text = (
                f'IFERROR(INDEX(exclusion_{part},MATCH({beyond},exclusion_numbers,0)),"")'
                for part in ("labels", "reasons")
            )
            label = f"IF(AND({beyond}=0,MAX(exclusion_numbers)>0),{title},{label})"
        if number <= _SHOWN:
            heading, words, key = _finding(page, place)
            label, text = f'IF({place}="",{label},{heading})', f'IF({place}="",{text},{words})'
            page.formula(page.columns + 4, 1, f'IF({place}="","",{key})', {})
        page.formula(0, 3, label, {**look, "bold": True})
        page.formula(3, page.columns - 3, text, look)
        page.down(56 if number <= _SHOWN // 2 else 48 if number <= _SHOWN else _PIXELS)
    page.sheet.set_column(page.columns + 4, page.columns + 4, None, None, {"hidden": True})
    draft.define(reasons.WANTED, page.sheet.name, top, page.columns + 4, top + _SHOWN - 1, page.columns + 4)
    first, place = (xl_rowcol_to_cell(top, column, col_abs=True) for column in (0, page.columns))
    divided = {"bottom": 1, "bottom_color": "#FFFFFF"}
    colours = (
        (f"IFERROR(INDEX(review_gaps,{place}),FALSE)", {**style.WARN, **divided}),
        (f'{place}<>""', {**style.PARTIAL, **divided}),
        (f"{first}={title}", {"font_color": "#FFFFFF", "bg_color": style.NAVY}),
        (f'{first}<>""', style.LINE),
    )
    for condition, colour in colours:
        page.highlight(top, 0, page.row - 1, page.columns - 1, condition, colour)
    return _SHOWN * _PIXELS


def _count(page: Page) -> None:
    language, still = page.draft.language, f"COUNTIF(review_numbers,{_OPEN})"
    some = sentence(_("Still open: {count}. The list on the right links to their cells."), language, count=still)
    more = sentence(_("The Review sheet has all {count} findings."), language, count="warning_count")
    none = sentence(_("No point is open."), language)
    counted = f'IF({still}=0,{none},{some})&IF(warning_count>{_SHOWN}," "&{more},"")'
    page.formula(0, page.columns, counted, style.NOTE)
    page.formula(page.columns, 1, "COUNT(review_numbers)", {}, "warning_count")
    page.down(18)


def _finding(page: Page, place: str) -> tuple[str, str, str]:
    """The formulas of a finding's heading, of its text, and of the code of the reason that it waits for."""
    language = page.draft.language
    number, code, message, advice, clause, key, reason = (
        f"INDEX(review_{part},{place})"
        for part in ("numbers", "codes", "messages", "advice", "clauses", "keys", "reasons")
    )

    def cut(text: str) -> str:
        return f'LEFT({text},{_LONGEST_TEXT})&IF(LEN({text})>{_LONGEST_TEXT},"… "," ")'

    def by_standing(*formulas: str) -> str:
        return f"CHOOSE(1+INT({number}/{STANDING}),{','.join(formulas)})"

    invite = sentence(_("Or write your reason on sheet Reasons, under the code {code}."), language, code=key)
    rest = by_standing(
        f'{advice}&IF({key}=""," "," "&{invite}&" ")',
        sentence(_("Reason: {text}"), language, text=cut(reason)),
        f'{advice}&" "',
    )
    return (
        by_standing(*(sentence(state, language) for state in STATES)) + f'&": "&{code}',
        f'IFERROR({cut(message)}&{rest}&"("&{clause}&")","{PENDING}")',
        by_standing(f'{key}&""', '""', '""'),
    )


def write_to_do(page: Page, watched: Sequence[Entry]) -> None:
    """Beside the printed page: the refusals, then a list of the cells that the job must give or that settle a point.

    Each of those has its own line, since a HYPERLINK formula makes LibreOffice drop the stored values on opening.
    """
    draft, keys, column = page.draft, page.columns + 2, page.columns + 3
    page.sheet.set_column(keys, keys, None, None, {"hidden": True})
    page.sheet.set_column_pixels(column, column, 620)
    rows, refusal = chain(page.tall_rows[1:], count(page.row)), {"font_size": 9, "shrink": True, "indent": 1}
    page.row = next(rows)
    title = draft.formulas.written(f'IF(COUNT(entry_keys)+COUNTIF(review_numbers,{_OPEN})=0,"",_("To complete"))')
    page.formula(column, 1, title, {"bold": True, "font_size": 11, "font_color": style.NAVY, "indent": 1})
    for number in range(1, _SHOWN_REFUSALS + 1):
        page.row = next(rows)
        key = xl_rowcol_to_cell(page.row, keys)
        page.formula(keys, 1, f"IFERROR(SMALL(entry_keys,missing_count+{number}),0)", {})
        shown = f'IF(INT({key}/{ENTRY_PLACES})=1,{entry_words(key)},"")'
        page.formula(column, 1, shown, {**refusal, "bold": True, "font_color": style.FAIL["font_color"]})
    page.row = next(rows)
    waiting = f'SUMPRODUCT(--({reasons.WANTED}<>""))'
    invite = sentence(_("Open points that your written reason can settle: {count}"), draft.language, count=waiting)
    page.formula(column, 1, f'IF(AND(missing_count=0,{waiting}>0),{invite}," ")', style.LINK, link=reasons.CODES)
    top, targets = page.row + 1, _targets(page)
    listed = [(place, entry) for place, entry in enumerate(watched, 1) if entry.listed or entry.name in targets]
    listed.append((0, Entry(CONFIRMED.name, CONFIRMED.label, "")))
    for place, entry in sorted(listed, key=lambda each: (not each[1].listed, bool(each[1].switch))):
        page.row = next(rows)
        key, label = xl_rowcol_to_cell(page.row, keys), plain(say(entry.label, draft.language)).replace('"', '""')
        page.formula(keys, 1, f"INDEX(entry_keys,{place})" if place else '""', {})
        idle = f'IF(AND(missing_count+example_count>0,IFERROR({entry.switch or "TRUE"},FALSE)),"✓ {label}"," ")'
        idle = idle if entry.listed else '" "'
        if names := targets.get(entry.name):
            raised = "+".join(f'COUNTIFS(review_targets,"{name}",review_numbers,{_OPEN})' for name in names)
            point = sentence(_("Open point: {label}", label=_(entry.label)), draft.language)
            idle = f"IF({raised}>0,{point},{idle})"
        page.formula(column, 1, f'IF({key}="",{idle},{entry_words(key)})', style.LINK, link=entry.name)
    key, line = xl_rowcol_to_cell(top, keys), xl_rowcol_to_cell(top, column)
    for condition, colour in ((f'LEFT({line})="✓"', style.IDLE), (f"{key}<{2 * ENTRY_PLACES}", style.FAIL)):
        page.highlight(top, column, page.row, column, condition, {"font_color": colour["font_color"]})


def _targets(page: Page) -> dict[str, list[str]]:
    """The entries that settle a rule, each with the names that lead to it. A lenient value is settled by its reason."""
    template, found = page.draft.template, dict[str, list[str]]()
    firsts = {group: table.members(group)[0].name for table in template.tables for group in table.groups}
    inputs = (each for each in template.quantities.values() if isinstance(each, Input))
    unentered = (each.name for each in inputs if each.assumed is not None)
    rules = (rule.at or rule.about for rule in template.all_rules if not rule.harmless)
    for name in dict.fromkeys([CONFIRMED.name, *unentered, *rules]):
        found.setdefault(firsts.get(name, name), []).append(name)
    return found
