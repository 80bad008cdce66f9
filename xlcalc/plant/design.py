"""What every pile of a plant shares, taken from the recalculated `tracker` workbook."""

from dataclasses import dataclass

import numpy as np

from xlcalc.book import Book
from xlcalc.errors import InputError
from xlcalc.loads import COMBINATIONS
from xlcalc.ranges import Floats
from xlcalc.templates import reading
from xlcalc.templates.vocabulary import Template

CHECKS = ("compression", "tension", "lateral", "deflection", "section", "lateral_torsional", "member_y", "member_z")
PER_PILE = ("position", "post_spacing", "axis_height", "soil", "section", "embedment")
"""The inputs that a pile replaces."""
STATES = {"stowed": ("stow_tilt", "q_r"), "working": ("working_tilt", "q_working")}
"""Each state's tilt and kinetic pressure."""

# These are the same for every pile, and the workbook has already applied any override on or before them.
NUMBERS = (
    *("panel_width", "stow_tilt", "working_tilt", "row_spacing", "dead_load", "c_t", "c_d", "q_r", "q_working"),
    *("cf_stowed_down", "cf_stowed_up", "cf_working_down", "cf_working_up", "e_stowed", "e_working"),
    *("snow_stowed", "snow_working", "psi2_snow", "s_design"),
    *("xi_3", "gamma_compression", "gamma_tension", "gamma_lateral", "deflection_ratio"),
    *("thickness_loss", "e_steel", "gamma_m0", "gamma_m1", "beta_y", "beta_z", "beta_lt", "c_1", "c_my", "c_mlt"),
)
OPTIONAL_NUMBERS = ("water_depth", "spring_spacing")
WORDS = ("exposure_category", "grade", "areas", "nq_method", "head")
FACTORS = ("factor_dead", "factor_down", "factor_up", "factor_snow")
OVERRIDES = (
    *("ce_stowed", "ce_working", "shelter", "n_compression", "n_tension"),
    *("shaft_perimeter", "base_area", "n_q", "yield_moment"),
    *("buckling_length_y", "buckling_length_z", "buckling_length_lt"),
)
"""The steps that are worked out again for each pile, unless the engineer has overridden them."""

_MOST_NAMED = 12


@dataclass(frozen=True)
class Design:
    """Values by the workbook's defined names. An empty optional input or override is absent.

    `numbers` and `words` include the workbook's own pile. `factors` has a row for each ultimate combination.
    """

    template: Template
    language: str
    project: str
    numbers: dict[str, float]
    words: dict[str, str]
    factors: dict[str, Floats]
    overrides: dict[str, float]
    warnings: list[reading.Finding]

    def __getitem__(self, name: str) -> float:
        return self.numbers[name]

    def unless_overridden(self, name: str, derived: Floats) -> Floats:
        return np.full_like(derived, self.overrides[name]) if name in self.overrides else derived


def read_design(book: Book) -> Design:
    """The design in `book`, refused unless the plant's calculation would be the workbook's."""
    template, language = reading.identify(book)
    if template.name != "tracker":
        raise InputError(f"{book.label} is a {template.name} workbook, and a plant needs one from `xlcalc new tracker`")
    if edited := reading.edited_names(book):
        more = f" and {len(edited) - _MOST_NAMED} more" if len(edited) > _MOST_NAMED else ""
        raise InputError(
            f"in {book.label} the formulas of {', '.join(edited[:_MOST_NAMED])}{more} were edited, so the plant would "
            "not be sized as the workbook checks it: restore them, and use the override cells instead"
        )
    found = reading.outcome(book)
    if found.errors:
        cause = next((fault for fault in found.errors if fault.root), found.errors[0])
        raise InputError(
            f"{book.label} has {len(found.errors)} cells in error, which `xlcalc check` lists; the first is {cause}"
        )

    def value(name: str) -> object:
        return book.value(f"{name}_ok" if f"{name}_ok" in book.names else name)

    def numbers(*names: str) -> dict[str, float]:
        return {name: cell for name in names if isinstance(cell := value(name), float)}

    ultimate = [each.kind == "ultimate" for each in COMBINATIONS.values()]
    return Design(
        template,
        language,
        str(book.value("project") or ""),
        numbers(*NUMBERS, *OPTIONAL_NUMBERS, "post_spacing", "axis_height", "phi_tip"),
        {name: str(value(name)) for name in (*WORDS, "position")},
        {name: np.array(book.rows(name), dtype=float)[ultimate] for name in FACTORS},
        numbers(*(name for name in OVERRIDES if book.value(f"{name}_override") not in (None, ""))),
        found.warnings,
    )
