"""The steel of each candidate. A rolled section never takes a strip's grade, nor the reverse."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.engineering.steel import material, sections
from xlcalc.plant.candidates import Section

_WEAKEST = {"rolled": "S235", "strip": "S250GD"}
"""What a section is verified in where nothing says what steel it comes in."""


class Stated(NamedTuple):
    """A section and its grade as the workbook has them. Either may be empty."""

    section: str
    grade: str

    @property
    def make(self) -> str:
        """What the grade is known to be a steel of, or "" if it may be of either."""
        standard, of_section = material.standard(self.grade), make_of(self.section) if self.section else ""
        if standard.startswith("EN") or (standard == "none" and of_section == "strip"):
            return "strip"
        return "rolled" if of_section == "rolled" else ""

    def suits(self, name: str) -> bool:
        return not self.grade or len({self.make, make_of(name)} - {""}) < 2


def make_of(name: str) -> str:
    """Hollow sections come in both kinds of steel."""
    return {"rolled": "rolled", "welded": "rolled", "hollow": ""}.get(sections.section(name).kind, "strip")


def graded(section: Section, own: Stated, others: Sequence[Stated]) -> Section:
    """With its own grade, or else its kind of post's, or else the weakest that the workbook has for its make."""
    if section.grade or own.suits(section.name):
        return section._replace(grade=section.grade or own.grade)
    suited = [each.grade for each in others if each.grade and each.section and each.suits(section.name)]
    return section._replace(grade=min(suited, key=material.yield_strength, default=_WEAKEST[make_of(section.name)]))
