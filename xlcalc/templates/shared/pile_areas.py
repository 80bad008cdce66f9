"""The areas on which the ground bears: the section's own, and its enclosing box."""

from xlcalc.engineering.steel.shape import AREAS
from xlcalc.templates.shared.axial import CLAUSE
from xlcalc.workbook.declare import Bounds, Input, Override, Rule, Step

_PERIMETER = Override(Bounds(0.05, 10), "-#")
BASE_AREA = Override(Bounds(0, 1), "-#")

ROLLED = (
    Input(
        "areas",
        "Areas of the shaft and of the base",
        valid=AREAS,
        default="true",
        hint="Nominal areas assume a soil plug: 6 d and d² for an HE.",
    ),
    Step(
        "shaft_perimeter",
        "Perimeter of the shaft",
        "u",
        "m",
        "STEEL_SHAFT(section,areas)",
        decimals=3,
        override=_PERIMETER,
    ),
    Step("base_area", "Area of the base", "A_b", "m²", "STEEL_BASE(section,areas)", decimals=5, override=BASE_AREA),
)

BOX = (
    Step(
        "box_steel",
        "Enclosing box: length along steel",
        "u_a",
        "m",
        'STEEL_SECTION(section,"box_steel")/1000',
        decimals=3,
        override=Override(Bounds(0, 10), "-#"),
    ),
    Step(
        "box_soil",
        "Enclosing box: length through soil",
        "u_t",
        "m",
        'STEEL_SECTION(section,"box_soil")/1000',
        decimals=3,
        override=Override(Bounds(0, 10), "-IF(#>0,#,99)"),  # 0 leaves the box out
    ),
)


def rule(perimeter: str, area: str, at: str = "areas") -> Rule:
    """`perimeter` and `area` are formulas for the true section's, in m and m²."""
    return Rule(
        "nominal-areas",
        f"OR(shaft_perimeter>1.005*{perimeter},base_area>1.005*{area})",
        "The shaft or base area is larger than the section's own.",
        "Use the true areas, or prove the soil plug by load tests.",
        CLAUSE,
        at=at,
        judgement=True,
    )
