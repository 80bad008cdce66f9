"""Check a sounding's readings, whatever file they came from, and put them in order."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from xlcalc.core.errors import InputError
from xlcalc.core.ranges import Floats
from xlcalc.core.texts import _
from xlcalc.engineering.ground.soundings import REFUSAL_RATE, Cone, Probe
from xlcalc.tables.units import conversion

DEEPEST, MOST_STEPS = 150.0, 1500
CONE_STEP = 0.1
"""m over which a CPT's closer readings are averaged."""

METRES, KILOPASCALS = "m", "kPa"


class Place(NamedTuple):
    """A file, or a sheet of one, whose lines a refusal names."""

    path: Path
    sheet: str = ""

    @property
    def label(self) -> str:
        return f"{self.path} [{self.sheet}]" if self.sheet else str(self.path)

    def refusal(self, line: int, problem: str) -> InputError:
        return InputError("{file}, line {line}: {problem}", file=self.label, line=line, problem=problem)

    def scale(self, line: int, quantity: str, unit: str, wanted: str) -> float:
        """What a number in `unit` is multiplied by."""
        converted = conversion([unit], wanted) if unit.strip() else None
        if converted is None:
            units = "m, cm, mm" if wanted == METRES else "MPa, kPa, kg/cm², bar"
            raise self.refusal(
                line,
                _(
                    "the unit of {quantity} is {unit!r}, and must be one of {units}",
                    quantity=quantity,
                    unit=unit[:20],
                    units=units,
                )
                if unit.strip()
                else _("{quantity} needs its unit, one of {units}", quantity=quantity, units=units),
            )
        return 1 / converted.divisor

    def number(self, line: int, quantity: str, text: str) -> float:
        """A number as a program writes it. An empty cell is NaN."""
        if not text.strip():
            return math.nan
        if (
            not re.fullmatch(r"\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?\s*", text[:99])
            or len(text) > 99
        ):
            raise self.not_a_number(line, quantity, text)
        return float(text)

    def not_a_number(self, line: int, quantity: str, text: str) -> InputError:
        return self.refusal(line, _("{quantity} = {text!r} is not a number", quantity=quantity, text=text[:30]))

    def within(self, line: int, quantity: str, value: float, low: float, high: float, unit: str = "") -> float:
        if value < low or value > high:
            problem = _(
                "{quantity} = {value:g} must be from {low:g} to {high:g}{unit}",
                quantity=quantity,
                value=value,
                low=low,
                high=high,
                unit=f" {unit}" if unit else "",
            )
            raise self.refusal(line, problem)
        return value


def water_facts(depths: Sequence[float]) -> dict[str, Any]:
    """The highest water table that a file states. One that cannot be read, or is 0 for "not measured", is NaN."""
    sure = all(0 < depth < DEEPEST for depth in depths)
    return {"water": min(depths) if sure else math.nan} if depths else {}


DEPTH, BLOWS = _("the depth"), _("the blow count")


class Blow(NamedTuple):
    """One step of a probe, in m. It has its `depth`, or else both ends. `blows` is NaN if it only says "refusal"."""

    line: int
    depth: float
    blows: float
    length: float = math.nan
    refused: bool = False


def probe(place: Place, name: str, steps: Sequence[Blow], *, from_tops: bool, **facts: Any) -> Probe:
    """`from_tops` says that each depth is where its step starts. A step without a length takes the usual one."""
    remarks = facts.pop("remarks", [])
    steps = _in_order(place, steps, remarks)
    if not any(step.blows >= 0 for step in steps):
        raise InputError("{file}: {name} has no readings", file=place.label, name=name)
    depths, lengths = np.array([step.depth for step in steps]), np.array([step.length for step in steps])
    usual, stated = _commonest(np.diff(depths)), _commonest(lengths)
    if usual and stated and not math.isclose(usual, stated, rel_tol=0.05):
        remarks.append(
            _(
                "The file gives steps of {stated:g} mm and depths {usual:g} mm apart: the depths were followed.",
                stated=1000 * stated,
                usual=1000 * usual,
            )
        )
        lengths[:] = np.nan
    usual = usual or stated or (0.0 if from_tops else steps[0].depth)
    if not 0.05 <= usual <= 0.5:
        problem = _("the steps of {name} are {step:g} m, and must be from 0.05 to 0.5 m", name=name, step=usual)
        raise place.refusal(steps[-1].line, problem)
    spaces = np.diff(depths, append=np.inf) if from_tops else np.diff(depths, prepend=0)
    lengths = np.minimum(np.where(lengths > 0, lengths, usual), spaces).clip(0.001)
    tops, bottoms = np.round((depths, depths + lengths) if from_tops else (depths - lengths, depths), 3)
    counts = np.array([step.blows for step in steps])
    for step, top, bottom in list(zip(steps, tops, bottoms, strict=True))[:-1]:
        if bottom - top < usual / 2 - 1e-6 and not step.length > 0:
            problem = _("the step to {depth:g} m is shorter than the others, of {step:g} m", depth=bottom, step=usual)
            raise place.refusal(step.line, problem)
    read = ~np.isnan(counts)
    marked = [top for step, top in zip(steps, tops.tolist(), strict=True) if step.refused]
    # A count that only reaches the limit is a refusal if the probe stopped there.
    excess = counts - REFUSAL_RATE * (bottoms - tops)
    over = (excess > 1e-6) | ((excess > -1e-6) & (bottoms == bottoms[read][-1]))
    refusal = min([*marked, *tops[over].tolist()], default=None)
    _remark_on_gaps(tops[read], bottoms[read], usual / 2, remarks)
    return Probe(
        name=name,
        source=place.path.name,
        tops=tops[read],
        bottoms=bottoms[read],
        blows=counts[read],
        step=round(100 * usual, 1),
        refusal=refusal,
        remarks=remarks,
        **facts,
    )


def _in_order(place: Place, steps: Sequence[Blow], remarks: list[str]) -> list[Blow]:
    by_depth: dict[float, Blow] = {}
    for step in steps:
        place.within(step.line, BLOWS, step.blows, 0, 1000)
        place.within(step.line, _("the step"), step.length, 0, 1, "m")
        depth = round(place.within(step.line, DEPTH, step.depth, 0, DEEPEST, "m"), 3)
        first = by_depth.setdefault(depth, step._replace(depth=depth))
        if first.line != step.line and not np.array_equal(first.blows, step.blows, equal_nan=True):
            problem = _("the depth {depth:g} m has another blow count in line {line}", depth=depth, line=first.line)
            raise place.refusal(step.line, problem)
        if len(by_depth) > MOST_STEPS:
            raise place.refusal(step.line, _("a probe may have at most {count} steps", count=MOST_STEPS))
    if len(by_depth) < len(steps):
        remarks.append(_("Readings that the file repeats were taken once: {count}.", count=len(steps) - len(by_depth)))
    return [by_depth[depth] for depth in sorted(by_depth)]


def _commonest(lengths: Floats) -> float:
    counted = Counter(np.round(lengths[lengths > 0], 3).tolist())
    return min(counted, key=lambda length: (-counted[length], length), default=0.0)


class Push(NamedTuple):
    """One reading of a CPT: m, MPa, kPa, kPa. What was not read is NaN."""

    line: int
    depth: float
    q_c: float
    f_s: float
    u_2: float = math.nan


def cone(place: Place, name: str, pushes: Sequence[Push], **facts: Any) -> Cone:
    """Readings closer than `CONE_STEP` are averaged over it. Those 0.2 m apart are a mechanical cone's."""
    remarks, mechanical = facts.pop("remarks", []), facts.pop("mechanical", None)
    pushes = [push for push in pushes if not math.isnan(push.depth + push.q_c)]
    sign = -1 if all(push.depth <= 0 for push in pushes) else 1
    for push in pushes:
        place.within(push.line, DEPTH, sign * push.depth, 0, DEEPEST, "m")
        place.within(push.line, "q_c", push.q_c, -0.5, 150, "MPa")
        place.within(push.line, "f_s", push.f_s, -100, 5000, "kPa")
        place.within(push.line, "u_2", push.u_2, -1000, 20_000, "kPa")
    values = np.array([push[1:] for push in pushes]).reshape(-1, 4)
    depths = np.round(sign * values[:, 0], 4)
    values, depths = values[depths > 0, 1:], depths[depths > 0]
    if np.unique(depths).size < 2:
        raise InputError("{file}: {name} has no readings", file=place.label, name=name)
    if not (values[:, 1] > 0).any():
        raise InputError(
            "{file}: {name} has no sleeve friction f_s, which tells sand from clay", file=place.label, name=name
        )
    if not 0.0005 < (ratio := float(np.nanmedian(values[:, 1].clip(0) / (1000 * values[:, 0].clip(0.01))))) < 0.25:
        raise InputError(
            "{file}: in {name}, f_s is {ratio:.2g} % of q_c, which no soil gives: check the units in their headings",
            file=place.label,
            name=name,
            ratio=100 * ratio,
        )
    spacing = float(np.median(np.diff(np.unique(depths))))
    if spacing > 0.5:
        problem = _("the readings of {name} are {step:g} m apart, and must be within 0.5 m", name=name, step=spacing)
        raise place.refusal(pushes[-1].line, problem)
    ends = depths
    if spacing < CONE_STEP - 1e-3:
        ends = np.minimum(np.ceil(depths / CONE_STEP - 1e-6) * CONE_STEP, depths.max())
        remarks.append(_("Its {count} readings were averaged over every 0.1 m.", count=depths.size))
    bottoms, step_of = np.unique(np.round(ends, 4), return_inverse=True)
    if bottoms.size > MOST_STEPS:
        raise place.refusal(pushes[-1].line, _("a probe may have at most {count} steps", count=MOST_STEPS))
    q_c, f_s, u_2 = (_means(column, step_of) for column in values.T)
    tops = np.round(np.maximum(bottoms - max(spacing, CONE_STEP), np.append(0, bottoms[:-1])), 4)
    _remark_on_gaps(tops, bottoms, 0.15, remarks)
    return Cone(
        name=name,
        source=place.path.name,
        tops=tops,
        bottoms=bottoms,
        q_c=q_c.clip(0).round(3),
        f_s=f_s.round(2),
        u_2=u_2.round(1),
        mechanical=bool(mechanical) or spacing > 0.199,
        remarks=remarks,
        **facts,
    )


def _means(values: Floats, groups: Any) -> Floats:
    counts = np.bincount(groups, ~np.isnan(values))
    return np.bincount(groups, np.nan_to_num(values)) / np.where(counts > 0, counts, np.nan)


def _remark_on_gaps(tops: Floats, bottoms: Floats, least: float, remarks: list[str]) -> None:
    for index in np.flatnonzero(tops[1:] - bottoms[:-1] > least)[:3]:
        remarks.append(
            _("It has no readings from {top:g} to {bottom:g} m.", top=bottoms[index], bottom=tops[index + 1])
        )
