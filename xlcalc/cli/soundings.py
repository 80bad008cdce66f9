"""`xlcalc soundings`: read dynamic probes and CPTs into a workbook."""

import argparse
import math
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from xlcalc.book import Book
from xlcalc.cli.console import print_warning, said, tell
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number
from xlcalc.core.options import fold
from xlcalc.core.ranges import within
from xlcalc.core.texts import _, say
from xlcalc.engineering.ground import correlations
from xlcalc.engineering.ground.soundings import RIG, RIGS, SOIL, Cone, Probe, Rig, Strata
from xlcalc.export.saving import save
from xlcalc.tables.soundings import read_soundings
from xlcalc.workbook import identity, loading
from xlcalc.workbook.fill.soundings import profiles, refuse_unsuited, with_sheets
from xlcalc.workbook.fill.soundings.sheet import UNSOUNDED
from xlcalc.workbook.judge import reading
from xlcalc_udfs import CATALOGUE

_Soundings: TypeAlias = list[Probe | Cone]
_STRATUM = r"([^\W\d_]+)\s*(?::\s*(\d+(?:[.,]\d+)?))?"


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
    parser.add_argument(
        "--profile", metavar="NAME", help=_("the soil profile, or zone, that these soundings belong to")
    )
    parser.add_argument(
        "--only", action="append", default=[], metavar="NAME", help=_("take this sounding (repeatable)")
    )
    parser.add_argument("--force", action="store_true", help=_("replace the sheet of a sounding that is already there"))


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.book
    target: Path = arguments.output or source
    if target.suffix.lower() != source.suffix.lower():
        raise InputError("{target} must end in {suffix}, as the workbook does", target=target, suffix=source.suffix)
    if any(target.resolve() == path.resolve() for path in arguments.files):
        raise InputError("{target} is one of the soundings' files: write to another", target=target)
    soundings: _Soundings = []
    if arguments.files:
        soundings = _only(_read(arguments.files), arguments.only)
        soundings = _with_soils(_with_rigs(soundings, arguments.rig, arguments.beta), arguments.soil)
    book = loading.load(source, CATALOGUE)
    refuse_unsuited(book)
    if soundings:
        profile = (arguments.profile or "").strip() or say(_("Soundings"), identity.identify(book)[1])
        book, keys = with_sheets(book, soundings, profile, CATALOGUE, force=arguments.force)
    else:
        keys = _present(book, arguments)
    book, notes = profiles.copied(book, keys)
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
    _refuse_unknown(arguments.only, [str(book.value(f"{key}_name")) for key in keys.values()])
    return [keys[fold(name)] for name in dict.fromkeys(arguments.only)] or list(keys.values())


def _read(paths: Sequence[Path]) -> _Soundings:
    found: dict[str, Probe | Cone] = {}
    for path in paths:
        for sounding in read_soundings(path):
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


def _refuse_unknown(wanted: Sequence[str], names: Sequence[str]) -> None:
    for name in wanted:
        if fold(name) not in map(fold, names):
            raise InputError("there is no sounding {name!r} among {names}", name=name, names=", ".join(names))


def _only(soundings: _Soundings, wanted: Sequence[str]) -> _Soundings:
    _refuse_unknown(wanted, [each.name for each in soundings])
    return [each for each in soundings if not wanted or fold(each.name) in map(fold, wanted)]


def _with_rigs(soundings: _Soundings, rig: str | None, beta: str | None) -> _Soundings:
    probes = [each for each in soundings if isinstance(each, Probe)]
    if (rig or beta) and not probes:
        raise InputError("--rig and --beta are for dynamic probes, and these soundings are CPTs")
    own = float(within("--beta", parse_number(beta, thousands=False), 0.1, 5)) if beta else None
    if own and len({each.step for each in probes}) > 1:
        raise InputError("--beta holds for one length of step, and these probes have several: read them apart")
    unknown = [each.name for each in probes if not (each.rig or each.beta)]
    if unknown and not (rig or own):
        question = _(
            "the file does not say which rig drove {names}: give --rig with {rigs}, or with hammer/drop/area as in "
            "63.5/75/20, or give the geologist's --beta",
            names=", ".join(unknown),
            rigs=", ".join(RIGS),
        )
        answer = _rig(_ask(question, "--rig"))
        return [
            replace(each, rig=answer) if isinstance(each, Probe) and each.name in unknown else each
            for each in soundings
        ]
    given = _rig(rig) if rig else None
    return [
        replace(each, rig=given or each.rig, beta=own or (None if given else each.beta))
        if isinstance(each, Probe)
        else each
        for each in soundings
    ]


def _rig(text: str) -> Rig:
    parts = re.split("[/;]" if re.search("[/;]", text) else ",", text)
    if len(parts) != 3:
        return RIGS[RIG.pick(text, "--rig")]
    hammer, drop, area = (parse_number(part, thousands=False) for part in parts)
    correlations.n_spt(1, hammer, drop, area, 20)  # refuses a slipped unit
    return Rig(hammer, drop, area)


def _with_soils(soundings: _Soundings, options: Sequence[str]) -> _Soundings:
    """A soil that names no sounding is for the probes, or for the CPTs if there are no others."""
    pairs = [option.rpartition("=")[::2] for option in options]
    _refuse_unknown([name for name, _soils in pairs if name], [each.name for each in soundings])
    given = {fold(name): _strata(soils) for name, soils in pairs}
    has_probes, found = any(isinstance(each, Probe) for each in soundings), list[Probe | Cone]()
    for each in soundings:
        general = given.get("", ()) if isinstance(each, Probe) or not has_probes else ()
        found.append(replace(each, strata=given.get(fold(each.name)) or general or each.strata))
    if unknown := [each.name for each in found if isinstance(each, Probe) and not each.strata]:
        question = _(
            "a dynamic probe cannot tell sand from clay, so say what {names} went through: --soil sand, --soil clay, "
            "or by depth as in --soil clay:1.5,sand",
            names=", ".join(unknown),
        )
        answer = _strata(_ask(question, "--soil"))
        found = [replace(each, strata=answer) if each.name in unknown else each for each in found]
    for each in found:
        if each.strata and each.strata[-1][0] < each.bottoms[-1] - 1e-6:
            raise InputError(
                "the soils of {name} end at {depth:g} m, above its last reading: give the last one no depth",
                name=each.name,
                depth=each.strata[-1][0],
            )
    return found


def _strata(text: str) -> Strata:
    named = re.findall(_STRATUM, text) if re.fullmatch(rf"\s*{_STRATUM}(\s*[,;/]\s*{_STRATUM})*\s*", text) else []
    depths = [parse_number(depth, thousands=False) if depth else math.inf for _soil, depth in named]
    if not named or depths != sorted(set(depths)):
        raise InputError(
            "--soil {text!r} must be a soil, or soils with the depths at which they end, as in clay:1.5,sand", text=text
        )
    return tuple((depth, SOIL.pick(soil, "--soil")) for depth, (soil, _depth) in zip(depths, named, strict=True))


def _ask(question: str, option: str) -> str:
    """Where nobody is there to answer, the question is the refusal."""
    if sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        tell(f"xlcalc: {said(question)}")
        try:
            return input(f"{option} ").strip().removeprefix(option).strip()
        except EOFError:
            pass
    raise InputError(question)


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
    refusal, hard = getattr(sounding, "refusal", None), book.value(f"{key}_hard")
    if refusal is not None:
        remarks.append(_("Refusal at {depth:g} m.", depth=refusal))
    if isinstance(hard, float) and hard != refusal:
        remarks.append(_("Hard ground from {depth:g} m: a pile that passes it may need pre-drilling.", depth=hard))
    for remark in remarks:
        tell(f"    {said(remark)}")


def _warn(book: Book) -> None:
    outcome = reading.selected_outcome(book)
    for warning in outcome.warnings:
        if warning.code in ("pre-drilling", "pile-below-profile", "vertical-too-short", "soil-unusual", "hard-layer"):
            print_warning(warning.code, f"{warning.message} {warning.advice}")
