"""The post in the ground: the sheets of the ground, of its resistance, and of its response."""

from dataclasses import replace

from xlcalc.templates.shared import ground, liquefaction, pile_areas, pile_limits, springs
from xlcalc.templates.tracker import along, pile_lateral, pile_tests
from xlcalc.workbook.declare import Block, Sheet

GROUND = ground.sheet()


def with_liquefaction(seismic: Sheet) -> Sheet:
    """The sheet of the earthquake, closed by the screen that its hazard calls for."""
    return replace(
        seismic,
        blocks=[*seismic.blocks, *liquefaction.blocks(when=along.SEISMIC)],
        rules=[*seismic.rules, *liquefaction.rules()],
        exclusions=[*seismic.exclusions, *liquefaction.EXCLUSIONS],
    )


AXIAL = Sheet(
    "Axial",
    "Axial resistance and shortest length",
    Block(
        "Areas", *pile_areas.ROLLED, *pile_areas.BOX, intro="The weight of the post is already in the permanent load."
    ),
    *pile_tests.AXIAL.blocks(),
    rules=[pile_areas.rule("STEEL_SHAFT(section)", "STEEL_BASE(section)"), *pile_limits.rules()],
    exclusions=pile_limits.EXCLUSIONS,
)

SHEETS = (pile_tests.SHEET, AXIAL, pile_lateral.SHEET, springs.SHEET, springs.CURVES)
