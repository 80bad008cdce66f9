"""`xlcalc check`: recalculate a workbook and print what it concludes."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from xlcalc import limits
from xlcalc.book import Book, Fault, recalculate_file
from xlcalc.cells import Cell, CellError
from xlcalc.cli import settings
from xlcalc.cli.console import print_table, print_warning
from xlcalc.templates.reading import Finding, Outcome, Verification, is_template, outcome
from xlcalc_udfs import CATALOGUE

_MOST_LISTED = 30


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help="an .xlsx or .xlsm workbook; it is not changed")
    parser.add_argument("--json", action="store_true", help="print JSON, with every named value")
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    book = recalculate_file(arguments.book, CATALOGUE, settings.parse(arguments))
    found = outcome(book)
    if arguments.json:
        print(json.dumps(_as_json(book, found), indent=1))
    else:
        _print_checks(found.checks)
        print_warnings(found.warnings)
        _print_errors(found.errors)
        print(_verdict(found))
    return 0 if found.passed else 1


def print_warnings(warnings: list[Finding]) -> None:
    for warning in warnings:
        print_warning(warning.code, f"{warning.message} {warning.advice} ({warning.clause})")
    if warnings:
        print()


def _print_checks(checks: list[Verification]) -> None:
    rows = [
        (
            check.label,
            _shown(check.demand, 2),
            _shown(check.resistance, 2),
            check.unit,
            _shown(check.utilisation, 3),
            _result(check),
            check.clause,
        )
        for check in checks
    ]
    if rows:
        print_table([("Verification", "Ed", "Rd", "", "Ed/Rd", "", "Clause"), *rows], "<>><><<")
        print()


def _result(check: Verification) -> str:
    if check.passed:
        return "ok" if check.utilisation else "no action"
    return "ERROR" if isinstance(check.utilisation, CellError) else "FAILS"


def _print_errors(errors: list[Fault]) -> None:
    """Each cause once, at the first cell that it spoils."""
    causes = list({fault.reason: fault for fault in reversed(errors) if fault.root}.values())[::-1] or errors
    for fault in causes[:_MOST_LISTED]:
        print(f"Error at {fault}")
    if len(causes) > _MOST_LISTED:
        print(f"... and {len(causes) - _MOST_LISTED} more causes")
    if errors:
        print()


def _verdict(found: Outcome) -> str:
    if found.errors:
        return f"NO VERDICT. Cells in error: {len(found.errors)}."
    if not found.checks:
        return "No cell is in error. The workbook has no verifications."
    if found.unloaded:
        return "NO VERDICT. There is no action to verify."
    failed = sum(not check.passed for check in found.checks)
    if failed:
        return f"FAILED: {failed} of {len(found.checks)} verifications not satisfied."
    return "PASSED: no verification fails."


def _shown(cell: Cell, decimals: int) -> str:
    return f"{cell:.{decimals}f}" if isinstance(cell, float) else "" if cell is None else str(cell)


def _as_json(book: Book, found: Outcome) -> dict[str, Any]:
    return {
        "passed": found.passed,
        "values": _values(book),
        "checks": [
            {
                **{key: _plain(value) for key, value in vars(check).items()},
                "utilisation": check.utilisation if isinstance(check.utilisation, float) else None,
                "passed": check.passed,
            }
            for check in found.checks
        ],
        "warnings": [asdict(warning) for warning in found.warnings],
        "errors": [asdict(fault) for fault in found.errors],
    }


def _values(book: Book) -> dict[str, Any]:
    """Each name's value: one, a list for a row or column, or a list of rows. A template's plumbing is left out."""
    ours, values = is_template(book), {}
    for name, area in sorted(book.names.items()):
        plumbing = ours and (name.endswith(("_ok", "_array")) or name.startswith(("review_", "check_")))
        if plumbing or name.startswith("_xlnm") or area.size > limits.ARRAY_CELLS:
            continue
        rows = [[_plain(cell) for cell in row] for row in book.rows(name)]
        line = [cell for row in rows for cell in row]
        values[name] = line[0] if area.size == 1 else line if 1 in (area.width, area.height) else rows
    return values


def _plain(cell: Cell) -> Cell:
    return cell.code if isinstance(cell, CellError) else cell
