"""From any name to its section. Sizes are outer, in mm; spaces, ×, letter case and a decimal comma do not matter."""

import re
from collections.abc import Mapping
from functools import lru_cache

from xlcalc.core.errors import InputError, RangeError
from xlcalc.core.options import Options, fold, listed
from xlcalc.core.ranges import within
from xlcalc.core.texts import _
from xlcalc.engineering.steel import by_properties, rolled
from xlcalc.engineering.steel.channel import Channel
from xlcalc.engineering.steel.hollow import hollow
from xlcalc.engineering.steel.shape import Shape

SERIES = {
    series: tuple(name for name in rolled.SECTIONS if name.startswith(series))
    for series in ("HEA", "HEB", "IPE", "W6", "W8")
}
FACING = listed(
    Options(
        "facing",
        {"y": ("forte (y)", "y-y", "strong", "forte"), "z": ("debole (z)", "z-z", "weak", "debole")},
        {"y": "strong (y)", "z": "weak (z)"},
    )
)
"""The axis about which the wind across the row bends the post."""

_EXAMPLES = {
    "I": "I150x100x4.3x5.5r6",
    "C": "C160x70x25x3.5",
    "U": "U120x60x4",
    "OMEGA": "OMEGA150x100x30x4",
    "SHS": "SHS120x3",
    "CHS": "CHS139.7x4",
    "OCT": "OCT140x3",
}
_NUMBER = r"\d{1,6}(?:\.\d{1,6})?"
_BY_SIZES = re.compile(rf"({'|'.join(_EXAMPLES)})({_NUMBER}(?:X{_NUMBER})*)(?:X?R({_NUMBER}))?")
_CATALOGUE = {
    fold(spelling): each
    for name, each in rolled.SECTIONS.items()
    for spelling in ((name, f"HE{name[3:]}{name[2]}") if name.startswith("HE") else (name,))
}


class _Names(Options):
    """Every name that `section` reads. Its keys are only what a drop-down suggests."""

    open = True

    def pick(self, value: str | float, argument: str = "") -> str:
        return _read(value if isinstance(value, str) else f"{value:.10g}", argument or "section").name

    def label(self, key: str, language: str) -> str:
        return key


SECTION = listed(_Names("post section", dict.fromkeys((*rolled.SECTIONS, *list(_EXAMPLES.values())[:4]), ())))


@lru_cache(maxsize=4096)
def section(name: str, loss: float = 0.0) -> Shape:
    """The section that `name` spells, less `loss` on every face."""
    return _read(name, "section").with_corrosion(loss)


def among(name: str, supplied: Mapping[str, str]) -> str:
    """The full name of the section, where `supplied` has the full names of a supplier's sections by their labels."""
    return supplied.get(fold(name)) or SECTION.pick(name)


@lru_cache(maxsize=4096)
def _read(text: str, argument: str) -> Shape:
    if described := by_properties.parse(text):
        return described
    spelt = "".join(text.upper().split()).translate({ord(","): ".", ord("×"): "X", ord("*"): "X"})
    spelt = re.sub("^[Ω\u2126]", "OMEGA", spelt)
    if listed_section := _CATALOGUE.get(fold(spelt)):
        return listed_section
    match = _BY_SIZES.fullmatch(spelt)
    if not match:
        raise InputError(_unknown(text, argument, spelt))
    family, sizes = match[1], [float(size) for size in match[2].split("X")]
    radius = None if match[3] is None else float(match[3])
    if family == "SHS" and len(sizes) == 3 and sizes[0] == sizes[1]:
        del sizes[0]
    if len(sizes) != _EXAMPLES[family].count("x") + 1:
        raise InputError(
            "{argument} = {text!r} must have {count} sizes in mm, as {example} has",
            argument=argument,
            text=text,
            count=_EXAMPLES[family].count("x") + 1,
            example=_EXAMPLES[family],
        )
    usual = {"I": 0.0, "C": sizes[-1], "U": sizes[-1], "OMEGA": sizes[-1]}.get(family)
    radius = usual if radius is None else radius
    name = family + "x".join(f"{size:.10g}" for size in sizes) + ("" if radius == usual else f"r{radius:.10g}")
    if usual is None:
        return hollow(name)
    within(f"{name}: h", sizes[0], 20, 1000, "mm")
    within(f"{name}: b", sizes[1], 10, 1000, "mm")
    if family == "I":
        return _beam(name, *sizes, r=radius or 0.0)
    lip = 0.0 if family == "U" else sizes[2]
    return Channel(name, sizes[0], sizes[1], lip, sizes[-1], radius or 0.0, family == "OMEGA")


def _beam(name: str, *sizes: float, r: float) -> rolled.Section:
    h, b, tw, tf = sizes
    within(f"{name}: t_w", tw, 1, 40, "mm", "NTC 2018 Tab. 4.2.I")
    within(f"{name}: t_f", tf, 1, 40, "mm", "NTC 2018 Tab. 4.2.I")
    if h <= 2 * (tf + r) or b <= tw + 2 * r or b < 3 * tf or tw > 2 * tf:
        raise RangeError("{name} is no I section: its sizes are h, b, t_w and t_f, in that order", name=name)
    return rolled.Section(name, h, b, tw, tf, r)


def _unknown(text: str, argument: str, spelt: str) -> str:
    if near := re.fullmatch(r"(HEA|HEB|IPE)(\d{1,6})", spelt):
        hint = _("did you mean {name}?", name=min(SERIES[near[1]], key=lambda name: abs(int(name[3:]) - int(near[2]))))
    elif spelt.startswith("W"):
        hint = _(
            "the W shapes are {names}; give any other by its sizes in mm, as {example}",
            names=", ".join(SERIES["W6"] + SERIES["W8"]),
            example=_EXAMPLES["I"],
        )
    else:
        hint = _(
            "write it as HEA140, W6x9, {examples}, or enter it among the supplier's sections",
            examples=", ".join(list(_EXAMPLES.values())[:5]),
        )
    return _("{argument} = {text!r} is not a known section; {hint}", argument=argument, text=text, hint=hint)
