"""The post's steel."""

from xlcalc.engineering.steel import material, sections
from xlcalc.workbook.declare import Bounds, Input, Override, Rule, Step

_GRADES = "NTC 2018 §11.3.4.1"

SECTION = Input(
    "section",
    "Steel section",
    valid=sections.SECTION,
    hint="from the list, or by its sizes in mm: C160x70x25x3.5, OMEGA150x100x30x4, U120x60x4, I150x100x4.3x5.5r6",
)
GRADE = Input("grade", "Steel grade", valid=material.GRADE, hint="from the list, or f_y and f_u in MPa: 380/460")
YIELD_STRENGTH = Step(
    "f_yk",
    "Yield strength",
    "f_yk",
    "MPa",
    'STEEL_GRADE(grade,"fyk")',
    _GRADES,
    decimals=0,
    override=Override(Bounds(200, 700), "-#"),
)
"""Pass this cell as the grade of every STEEL_ function, so that a value typed here takes effect."""

GRADE_RULES = (
    Rule(
        "grade-not-listed",
        'OR(STEEL_STANDARD(grade)="ASTM",STEEL_STANDARD(grade)="none")',
        "The post's steel is not one of the code's grades.",
        "Show that it is qualified, and that it has these strengths and the code's ductility.",
        _GRADES,
        about="grade",
    ),
    Rule(
        "high-strength-strip",
        'AND(f_yk>350,STEEL_STANDARD(grade)="EN 10346")',
        "The code's table of zinc-coated strip ends at S350GD.",
        "Ask for the mill's certificate.",
        "EN 1993-1-3 Tab. 3.1b",
        harmless="The strengths are the least that EN 10346 guarantees, and low ductility is a point of its own.",
    ),
    Rule(
        "low-ductility",
        'IF(STEEL_STANDARD(grade)="EN 10346",STEEL_GRADE(grade,"ftk")<1.1*STEEL_GRADE(grade,"fyk"),FALSE)',
        "The post's steel falls short of the ductility f_u/f_y ≥ 1.10, on which the hinge in the pile and the bearing "
        "of the bolts rest.",
        "Choose another grade, or show by tests that this one serves.",
        "EN 1993-1-1 §3.2.2",
        about="grade",
    ),
)
