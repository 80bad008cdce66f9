"""The findings, each by how it stands: what withholds the verdict, what the designer's reasons settle, and notes."""

from collections.abc import Iterator

from xlcalc.core.texts import _
from xlcalc.report.document import TEXT_WIDTH, Bullets, Grid, Heading, Paragraph, Part, Row, Text
from xlcalc.report.job import Job
from xlcalc.report.summary import titles
from xlcalc.report.wording import Wording, bold, joined, literal, printable, toned
from xlcalc.workbook.judge.outcomes import Finding

_MOST_KINDS = 6
# The workbook words these by defined name, which means nothing to the reader of a report.
_OF_EDITS = {
    "formula-edited": _(
        "Some of the workbook's formulas were replaced by the designer, and the results depend on them."
    ),
    "edit-ignored": _("Values were typed over steps that the results do not follow, or follow only in part."),
    "formulas-lost": _("Values were typed over the verifications or the inputs, which no longer follow each other."),
    "formula-unsupported": _(
        "Some formulas on the designer's own sheets were not computed. No result depends on them."
    ),
}


def findings(job: Job) -> Iterator[Part]:
    wording, prose, found = job.wording, job.wording.prose, job.outcome.warnings
    justified = [each for each in found if each.justified]
    if job.outcome.gaps:
        yield Paragraph(prose(_("The points that are still open are listed in the conclusions.")))
    elif not justified:
        yield Paragraph(prose(_("No point is open.")))
    if justified:
        title = _("Open points settled by the designer")
        yield Heading(2, prose(title))
        yield Paragraph(prose(_("The calculation does not settle these points. The designer answers for each reason.")))
        rows = [Row([stated(wording, each, "\n"), _own_words(each.justification)]) for each in justified]
        header = titles(wording, _("Open point"), _("The designer's reason"))
        yield Grid(rows, [TEXT_WIDTH / 2] * 2, ("left", "left"), header, prose(title))
    if notes := [each for each in found if not (each.withholds or each.justified)]:
        yield Heading(2, prose(_("Notes")))
        yield Paragraph(prose(_("None of these can change a verification for the worse.")))
        yield Bullets([stated(wording, each) for each in notes])


def message(wording: Wording, finding: Finding) -> str:
    return wording.say(_OF_EDITS[finding.code]) if finding.code in _OF_EDITS else finding.message


def stated(wording: Wording, finding: Finding, separator: str = " ") -> Text:
    """With the posts that raise it, unless all do, and its clause."""
    kinds = "; ".join(finding.kinds[:_MOST_KINDS]) + "; …" * (len(finding.kinds) > _MOST_KINDS)
    nature = bold(literal(f"{wording.say(_('Contradiction'))}.")) if finding.nature == "contradiction" else ()
    said = joined(" ", nature, literal(message(wording, finding)), literal(kinds and f"({kinds})"))
    return joined(separator, said, toned(literal(finding.clause), "muted"))


def _own_words(text: str) -> Text:
    return joined("\n", *(literal(printable(line)) for line in text.splitlines()))
