"""`xlcalc plant`: size every pile of a plant."""

import argparse
import os
import sys
from functools import partial
from pathlib import Path

from tqdm import tqdm

from xlcalc.book import Book, recalculate_file
from xlcalc.cli import settings
from xlcalc.cli.check import print_warnings
from xlcalc.cli.console import print_table, print_warning
from xlcalc.errors import InputError
from xlcalc.files import write_file
from xlcalc.numerals import parse_number
from xlcalc.plant import candidates, listing, notes
from xlcalc.plant.design import read_design
from xlcalc.plant.pile_list import read_piles
from xlcalc.plant.profiles import Soils
from xlcalc.plant.schedule import Schedule, pile_name, size_plant
from xlcalc.templates.text import say
from xlcalc_udfs import CATALOGUE, soil_table
from xlcalc_udfs.coercion import is_empty, to_text

_MOST_LISTED = 20
_QUIET_SECONDS = 2


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help="the site's tracker workbook; it is not changed")
    parser.add_argument(
        "piles",
        type=Path,
        metavar="PILES",
        help="a CSV or .xlsx with id, and optionally position, post_spacing, axis_height, soil, x and y",
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the .xlsx or .csv to write")
    parser.add_argument(
        "--types", type=int, metavar="N", help="gather the piles into at most N types (default: each its own lightest)"
    )
    parser.add_argument(
        "--sections",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="sections, series or runs, such as IPE160 HEB HEA120-HEA200 (default: every HEA, HEB and IPE)",
    )
    for end, word, default in (("min", "shallowest", candidates.SHALLOWEST), ("max", "deepest", candidates.DEEPEST)):
        parser.add_argument(
            f"--{end}-embedment", default=str(default), metavar="M", help=f"the {word} to try, m (default: {default:g})"
        )
    settings.add_option(parser)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    _check_output(output, BOOK=arguments.book, PILES=arguments.piles)
    if arguments.types is not None and arguments.types < 1:
        raise InputError(f"--types = {arguments.types} must be at least 1")
    depths = (_metres(f"--{end}-embedment", getattr(arguments, f"{end}_embedment")) for end in ("min", "max"))
    choices = candidates.Candidates(
        candidates.sections_named(arguments.sections), candidates.embedments_between(*depths)
    )
    book = recalculate_file(arguments.book, CATALOGUE, settings.parse(arguments))
    design = read_design(book)
    piles = read_piles(arguments.piles, design, soils_of(book))
    with tqdm(
        total=2 * len(piles.ids),
        desc=f"Sizing {len(piles.ids)} piles",
        bar_format="{l_bar}{bar}| {elapsed}",
        file=sys.stderr,
        delay=_QUIET_SECONDS,
        mininterval=0.2 if sys.stderr.isatty() else 5,
        leave=False,
    ) as progress:
        schedule = size_plant(design, piles, choices, arguments.types, progress.update)
        write_file(output, _document(schedule, arguments))
    _print_schedule(schedule, output)
    return 1 if schedule.problems else 0


def soils_of(book: Book) -> Soils:
    """The workbook's profiles, read as its own functions read them."""
    profiles, own = soil_table.read_profiles("soil_layers", book.rows("soil_layers")), book.value("soil")
    return Soils(
        {name: partial(soil_table.ground, profiles, name) for name in profiles},
        soil_table.chosen(profiles, None if is_empty(own) else to_text("soil", own)),
    )


def _check_output(output: Path, **inputs: Path) -> None:
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(f"{output} must end in .xlsx or .csv")
    for role, path in inputs.items():
        if output.exists() and path.exists() and output.samefile(path):
            raise InputError(f"{output} is {role} itself, which must not be overwritten: choose another name for -o")
    if not Path(os.path.realpath(output)).parent.is_dir():
        raise InputError(f"{output} cannot be written: the folder {output.parent} does not exist")


def _metres(option: str, text: str) -> float:
    try:
        return parse_number(text, thousands=False)
    except InputError as error:
        raise InputError(f"{option} = {error}") from None


def _document(schedule: Schedule, arguments: argparse.Namespace) -> bytes:
    if arguments.output.suffix.lower() == ".csv":
        return listing.as_csv(schedule)
    from xlcalc.plant.workbook import as_workbook  # a CSV file does not need XlsxWriter

    changes = [f"--set {setting}" for setting in arguments.settings]
    return as_workbook(schedule, ", ".join([arguments.book.name, *changes, arguments.piles.name]))


def _print_schedule(schedule: Schedule, output: Path) -> None:
    _print_bill(schedule)
    if schedule.design.warnings:
        print("The workbook, on its own pile:")
        print_warnings(schedule.design.warnings)
    for note in notes.warnings(schedule, "en"):
        print_warning(note.code, f"{note.message} {note.advice}")
        print()
    problems, count = schedule.problems, len(schedule.mass)
    for pile in list(problems)[:_MOST_LISTED]:
        print(f"Pile {schedule.piles.ids[pile]}: {say(problems[pile], 'en')}")
    if len(problems) > _MOST_LISTED:
        print(f"... and {len(problems) - _MOST_LISTED} more")
    verdict = (
        f"FAILED: {len(problems)} of {count} piles not satisfied"
        if problems
        else f"PASSED: {count} of {count} piles sized"
    )
    print(f"{verdict}. Wrote {output}.")


def _print_bill(schedule: Schedule) -> None:
    types, total, single = schedule.types, schedule.total_mass, schedule.one_for_all
    if not types:
        return
    if len(types) > _MOST_LISTED:
        print(f"{len(types)} types." + ("" if schedule.most_types else " Gather them with --types N."))
    else:
        rows = [
            (t.name, t.section, f"{t.embedment:.1f}", str(t.count), f"{t.mass / 1000:.3f}", f"{t.utilisation:.3f}")
            for t in types
        ]
        print_table([("Type", "Section", "Embedment [m]", "Piles", "Steel [t]", "Largest Ed/Rd"), *rows], "<<>>>>")
    if single:
        name, share = say(pile_name(single.section, single.embedment), "en"), 1 - total / single.mass
        against = f"{100 * share:.1f} % less than one pile for all ({name}, {single.mass / 1000:.3f} t)"
    else:
        against = "no single candidate passes for all these piles"
    print(f"\nSteel: {total / 1000:.3f} t; {against}.\n")
