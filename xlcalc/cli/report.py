"""`xlcalc report`: write the calculation report of a template's workbook."""

import argparse
from pathlib import Path

from xlcalc.book import recalculate_file
from xlcalc.cli.check import print_warnings
from xlcalc.cli.console import said, tell
from xlcalc.report import Job, write
from xlcalc.templates.common_inputs import NARRATIVE
from xlcalc.templates.identity import identify
from xlcalc.texts import _
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help=_("a workbook made by `xlcalc new`; it is not changed"))
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help=_("a .docx or a .pdf"))
    parser.add_argument(
        "--schedule", type=Path, metavar="FILE", help=_("report on the piles that `xlcalc plant` sized with BOOK")
    )


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.output
    book, schedule = recalculate_file(arguments.book, CATALOGUE), None
    if arguments.schedule:
        from xlcalc.plant.scheduled import read_schedule  # only this option needs the plant

        schedule = read_schedule(arguments.schedule, identify(book)[0].quantities)
    job = write(book, out, CATALOGUE, schedule)
    if job.upgraded:
        tell(_("{path} has an earlier format: it was upgraded in memory, and the report says so.", path=arguments.book))
        for note in job.upgraded.notes:
            tell(note)
        for entry in job.upgraded.lost:
            tell(_("Not carried over: {entry}", entry=entry))
    print_warnings(job.outcome.warnings)
    if job.unwritten:
        labels, sheet = "; ".join(said(each.label) for each in job.unwritten), job.book.names[NARRATIVE[0].name].sheet
        tell(_("Still to be written, on the sheet {sheet}: {labels}.", sheet=sheet, labels=labels))
    if out.suffix.lower() == ".docx":
        tell(_("LibreOffice Writer shows the equations only if LibreOffice Math is installed."))
    print(" ".join(map(said, [_("Wrote {path}.", path=out), *_remarks(job)])))
    return 0


def _remarks(job: Job) -> list[str]:
    checks, remarks = job.outcome.checks, list[str]()
    if job.unsized:
        remarks.append(_("It concludes that the design FAILS. Piles not satisfied: {count}.", count=len(job.unsized)))
    elif job.state == "not satisfied":
        failed = sum(check.failed for check in checks)
        remarks.append(
            _("It concludes that the design FAILS {failed} of {count} verifications.", failed=failed, count=len(checks))
        )
    elif job.state == "incomplete":
        remarks.append(_("It concludes that the verification is INCOMPLETE. {reason}", reason=job.reason))
    if job.outcome.draft:
        remarks.append(_("It is marked as a DRAFT."))
    return remarks
