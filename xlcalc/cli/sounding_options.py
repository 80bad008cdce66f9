"""What the user says of the soundings, in options or when asked: which, their rig, soils, zones and water."""

import math
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path
from typing import TypeAlias

from xlcalc.cli.console import said, tell
from xlcalc.core.cells import Cell
from xlcalc.core.errors import InputError
from xlcalc.core.numerals import parse_number
from xlcalc.core.options import NONE, fold
from xlcalc.core.ranges import within
from xlcalc.core.texts import _
from xlcalc.engineering.ground import correlations
from xlcalc.engineering.ground.soundings import RIG, RIGS, SOIL, UNCLEAR, Cone, Probe, Rig, Strata
from xlcalc.tables import Column, joined, read_table
from xlcalc.tables.headers import Named
from xlcalc.tables.soundings.headings import FIELDS
from xlcalc.tables.soundings.readings import DEEPEST

Soundings: TypeAlias = list[Probe | Cone]
_ZONING = (
    Column("sounding", ("name", "test", "probe", "id", "prova", "sondaggio", "nome"), text=True, required=True),
    Column("zone", ("profile", "soil", "zona", "profilo"), text=True, required=True),
)
_STRATUM = r"([^\W\d_]+)\s*(?::\s*(\d+(?:[.,]\d+)?))?"


def refuse_unknown(wanted: Sequence[str], names: Sequence[str]) -> None:
    for name in wanted:
        if fold(name) not in map(fold, names):
            raise InputError("there is no sounding {name!r} among {names}", name=name, names=", ".join(names))


def only(soundings: Soundings, wanted: Sequence[str]) -> Soundings:
    refuse_unknown(wanted, [each.name for each in soundings])
    return [each for each in soundings if not wanted or fold(each.name) in map(fold, wanted)]


def with_rigs(soundings: Soundings, rig: str | None, beta: str | None) -> Soundings:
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
        doubts = dict.fromkeys(doubt for each in probes for doubt in each.doubts)
        answer = _rig(_ask(joined([*doubts, question], " "), "--rig"))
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


def with_soils(soundings: Soundings, options: Sequence[str]) -> Soundings:
    """A soil that names no sounding is for the probes, or for the CPTs if there are no others."""
    pairs = [option.rpartition("=")[::2] for option in options]
    refuse_unknown([name for name, _soils in pairs if name], [each.name for each in soundings])
    given = {fold(name): _strata(soils) for name, soils in pairs}
    has_probes, found = any(isinstance(each, Probe) for each in soundings), list[Probe | Cone]()
    for each in soundings:
        general = given.get("", ()) if isinstance(each, Probe) or not has_probes else ()
        strata = given.get(fold(each.name)) or general or each.strata
        remarks = [_("The file's own soils were NOT used: --soil took their place.")] * (
            each.strata not in ((), strata)
        )
        found.append(replace(each, strata=strata, remarks=[*each.remarks, *remarks]))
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


def columns(options: Sequence[str]) -> Named:
    named = [
        (field.strip().lower(), header.strip()) for field, _equals, header in (each.partition("=") for each in options)
    ]
    for option, (field, header) in zip(options, named, strict=True):
        if field not in FIELDS or not header:
            raise InputError(
                "--column {option!r} must be FIELD=HEADER, with one of {fields}",
                option=option,
                fields=", ".join(FIELDS),
            )
    return named


def with_zones(soundings: Soundings, options: Sequence[str], otherwise: str) -> Soundings:
    """A zone given by name comes first, then one given for all, then the file's own."""
    names, zones = [each.name for each in soundings], dict[str, str]()
    for option in options:
        if option.startswith("@"):
            table = read_table(Path(option[1:]), _ZONING, lambda table: table.report_repeats("sounding"))
            zones |= zip(map(fold, table.texts["sounding"]), table.texts["zone"], strict=True)
            continue
        patterns, _equals, zone = option.rpartition("=")
        for pattern in map(str.strip, patterns.split(",")):
            matching = [name for name in names if fnmatch(name.lower(), pattern.lower())] or [pattern]
            refuse_unknown(matching * bool(pattern), names)
            zones |= dict.fromkeys(map(fold, matching), zone.strip())
    found = [replace(each, zone=zones.get(fold(each.name)) or zones.get("") or each.zone) for each in soundings]
    unplaced = [each.name for each in found if each.zone in ("", UNCLEAR)]
    if unplaced and any(each.zone for each in found):
        raise InputError(
            "in which zone are {names}? Add --profile NAMES=ZONE, or --profile ZONE for all the rest",
            names=", ".join(unplaced),
        )
    return [replace(each, zone=each.zone or otherwise) for each in found]


def water_depth(soundings: Soundings, option: str | None, entered: Cell) -> Cell:
    """What to enter in the workbook, if anything: the option, or the highest that is stated if that is higher."""
    stated = [each.water for each in soundings if each.water is not None]
    if option is None and (unsure := [each.name for each in soundings if each.water and math.isnan(each.water)]):
        question = _(
            "the file speaks of water at {names}, and gives no one plain depth (0 often means that it was not "
            "measured): give --water with its depth in m, or --water none",
            names=", ".join(unsure),
        )
        option = _ask(question, "--water")
    if option is not None:
        return (
            "none"
            if NONE.find(option)
            else float(within("--water", parse_number(option, thousands=False), 0, DEEPEST, "m"))
        )
    return min(stated) if stated and not (isinstance(entered, float) and entered < min(stated)) else None
