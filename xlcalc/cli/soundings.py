"""`xlcalc soundings`: read dynamic probes and CPTs into a workbook."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from xlcalc.book import Book
from xlcalc.cli import outputs
from xlcalc.cli import sounding_options as options
from xlcalc.cli.console import print_warning, said, tell
from xlcalc.core.errors import InputError
from xlcalc.core.options import fold
from xlcalc.core.texts import _, say
from xlcalc.engineering.ground.soundings import RIGS, Cone, Probe
from xlcalc.export.saving import save
from xlcalc.tables.headers import Named
from xlcalc.tables.soundings import read_soundings
from xlcalc.workbook import identity, loading
from xlcalc.workbook.fill import changing
from xlcalc.workbook.fill.soundings import profiles, refuse_unsuited, with_sheets
from xlcalc.workbook.fill.soundings.sheet import UNSOUNDED
from xlcalc.workbook.judge import reading
from xlcalc_udfs import CATALOGUE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", type=Path, metavar="BOOK", help=_("a tracker or geotechnical workbook"))
    files = _(
        "CSV, .xlsx, GEF or AGS4; with none, the profiles on the soundings' sheets are copied to the layers again"
    )
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE", help=files)
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=_("write here, and leave BOOK as it is"))
    soil = _("sand, clay or gravel, or each down to a depth, as in clay:1.5,sand; NAME= limits it to one sounding")
    parser.add_argument("--soil", action="append", default=[], metavar="[NAME=]SOILS", help=soil)
    rig = _("the probes' rig: {rigs}, or hammer/drop/area in kg, cm and cm²", rigs=", ".join(RIGS))
    parser.add_argument("--rig", metavar="RIG", help=rig)
    parser.add_argument("--beta", metavar="BETA", help=_("the geologist's N_SPT for each blow, in place of the rig's"))
    zone = _("the soil profile of these soundings; NAMES= limits it to some, as in P1,P2,N*=North; @FILE lists them")
    parser.add_argument("--profile", action="append", default=[], metavar="[NAMES=]ZONE", help=zone)
    parser.add_argument("--water", metavar="M|none", help=_("the depth of the water table, in place of the files' own"))
    column = _("read a log's column as depth, blows, probe, q_c, f_s, name or zone; ignore= leaves a column or a sheet")
    parser.add_argument("--column", action="append", default=[], metavar="FIELD=HEADER", help=column)
    parser.add_argument(
        "--only", action="append", default=[], metavar="NAME", help=_("take this sounding (repeatable)")
    )
    parser.add_argument(
        "--force", action="store_true", help=_("replace OUT, or the sheet of a sounding that is already there")
    )


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.book
    target: Path = arguments.output or source
    if target.suffix.lower() != source.suffix.lower():
        raise InputError("{target} must end in {suffix}, as the workbook does", target=target, suffix=source.suffix)
    soundings: options.Soundings = []
    if arguments.files:
        soundings = options.only(_read(arguments.files, options.columns(arguments.column)), arguments.only)
        soundings = options.with_soils(options.with_rigs(soundings, arguments.rig, arguments.beta), arguments.soil)
    book = loading.load(source, CATALOGUE)
    refuse_unsuited(book)
    soundings = options.with_zones(
        soundings, arguments.profile * bool(soundings), say(_("Soundings"), identity.identify(book)[1])
    )
    outputs.check(arguments.output, arguments)
    if (water := options.water_depth(soundings, arguments.water, book.value("water_depth_ok"))) is not None:
        book = changing.changed(book, {"water_depth": water})
    if soundings:
        book, keys = with_sheets(book, soundings, CATALOGUE, force=arguments.force)
    else:
        keys = _present(book, arguments)
    book, notes = profiles.copied(book, keys)
    if isinstance(water, float):
        notes.append(_("The workbook's water table is now at {depth:g} m.", depth=water))
    notes += save(book, target, CATALOGUE)
    for sounding, key in zip(soundings, keys, strict=False):
        _describe(sounding, book, key)
    for note in notes:
        tell(note)
    if any(f"{key}_q_c" in book.names for key in keys) and not isinstance(book.value("water_depth_ok"), float | str):
        tell(
            _(
                "water_depth is not entered yet, so the CPTs were read as if the ground were dry. Enter it, or the "
                "word none, then run `xlcalc soundings` on the workbook with no file."
            )
        )
    _warn(book)
    tell(_("Wrote {target}. Check the proposed layers against the geologist's report.", target=target))
    return 0


def _present(book: Book, arguments: argparse.Namespace) -> list[str]:
    keys = profiles.keys_by_name(book)
    if not keys:
        raise InputError("{book} has no soundings yet: name their files", book=book.label)
    if arguments.soil or arguments.rig or arguments.beta or arguments.profile:
        raise InputError("--soil, --rig, --beta and --profile go with a file: without one, edit the sounding's sheet")
    options.refuse_unknown(arguments.only, [str(book.value(f"{key}_name")) for key in keys.values()])
    return [keys[fold(name)] for name in dict.fromkeys(arguments.only)] or list(keys.values())


def _read(paths: Sequence[Path], named: Named) -> options.Soundings:
    found: dict[str, Probe | Cone] = {}
    for path in paths:
        for sounding in read_soundings(path, named):
            name = " ".join("".join(filter(str.isprintable, sounding.name)).split())[:40]
            if (rival := found.get(fold(name))) or not fold(name):
                raise InputError(
                    "{file} has a sounding called {name!r}, and so has {other}: give each a name of its own",
                    file=path,
                    name=name,
                    other=rival.source if rival else path,
                )
            found[fold(name)] = replace(sounding, name=name)
    return list(found.values())


def _describe(sounding: Probe | Cone, book: Book, key: str) -> None:
    span = {"name": sounding.name, "top": sounding.tops[0], "bottom": sounding.bottoms[-1]}
    if isinstance(sounding, Probe):
        line = _(
            "{name}: dynamic probe from {top:g} to {bottom:g} m, N_SPT = {beta:.2f} × the blows in {step:g} cm.",
            beta=sounding.ratio,
            step=sounding.step,
            **span,
        )
    else:
        line = _("{name}: CPT from {top:g} to {bottom:g} m.", **span)
    tell(line)
    remarks = list(sounding.remarks)
    if sounding.tops[0] > UNSOUNDED:
        remarks.append(_("It starts at {top:g} m, so the ground above is unknown.", top=sounding.tops[0]))
    elif sounding.tops[0] > 0:
        remarks.append(_("Its first layer is taken up from {top:g} m to the surface.", top=sounding.tops[0]))
    if sounding.water is not None and sounding.water > 0:
        remarks.append(_("It found water at {depth:g} m.", depth=sounding.water))
    if isinstance(sounding, Cone) and sounding.mechanical:
        remarks.append(_("It was read as a mechanical cone's."))
    elif isinstance(sounding, Probe):
        remarks += _about_rig(sounding)
    refusal, hard = getattr(sounding, "refusal", None), book.value(f"{key}_hard")
    if refusal is not None:
        remarks.append(_("Refusal at {depth:g} m.", depth=refusal))
    if isinstance(hard, float) and hard != refusal:
        remarks.append(_("Hard ground from {depth:g} m: a pile that passes it may need pre-drilling.", depth=hard))
    for remark in remarks:
        tell(f"    {said(remark)}")


def _about_rig(probe: Probe) -> list[str]:
    if probe.beta or not probe.rig:
        return [_("Its N_SPT is by the geologist's β, and not by the rig.")]
    rig = probe.rig._asdict()
    return [
        _("Rig: a hammer of {hammer:g} kg, a drop of {drop:g} cm and a cone of {cone_area:g} cm².", **rig),
        *(
            _("The file states {name} = {value:g}, which was NOT used.", name=name, value=value)
            for name, value in probe.stated.items()
            if value != rig[name]
        ),
    ]


def _warn(book: Book) -> None:
    outcome = reading.selected_outcome(book)
    if not outcome.missing and (fault := next((fault for fault in book.errors if fault.root), None)):
        tell(_("The workbook is now in error, first at {fault}", fault=fault.text))
    for warning in outcome.warnings:
        if warning.code in ("pre-drilling", "pile-below-profile", "vertical-too-short", "soil-unusual", "hard-layer"):
            print_warning(warning.code, f"{warning.message} {warning.advice}")
