"""The preliminary calculation of a tracker's structure and piles, filled with the design published for Enna."""

from xlcalc.core.texts import _
from xlcalc.templates.preliminary import actions, data, pile, post, steelwork
from xlcalc.templates.shared import codes, ground, snow, steel, structural_factor, tilts, unchecked
from xlcalc.templates.shared.reporting import REPORTING
from xlcalc.workbook.declare.review import unread_rule
from xlcalc.workbook.declare.template import Template

TEMPLATE = Template(
    "preliminary",
    "Preliminary calculation of the supporting structures",
    "This report derives the loads on a single-axis solar tracker, shares them among its piles through the "
    "torque tube, and verifies the piles against the ground, and their steel where the section has a name. It also "
    "gives the load for the pull-out tests.",
    (*codes.NTC, *codes.WIND, *codes.SNOW, *codes.STEEL, *codes.COLD_FORMED, *codes.PILES),
    (
        data.SITE,
        ground.sheet(),
        post.SHEET,
        data.DEAD_LOADS,
        tilts.WIND,
        structural_factor.SHEET,
        tilts.PRESSURES,
        actions.SNOW,
        actions.SHEET,
        pile.SHEET,
        *steelwork.SHEETS,
    ),
    (
        *tilts.RULES,
        *snow.RULES,
        *steel.GRADE_RULES,
        *actions.RULES,
        steelwork.UNCHECKED,
        unchecked.elsewhere(
            "actions-unchecked",
            _(
                "Not checked here: earthquake, liquefaction, actions along the row, temperature, the joints, and the "
                "twist and aeroelastic stability of the row."
            ),
            "NTC 2018 §2.5.3, §7.11",
        ),
        unread_rule(("take_off_unit", "take_off_weight")),
    ),
    (
        "embedment",
        "n_compression",
        "n_tension",
        "lateral_shear",
        "test_load",
        "d_eq",
        "length_compression",
        "length_tension",
    ),
    {
        **tilts.EXAMPLE,
        "project": "Solar plant at Enna (published example)",
        "location": "Scioltabino, Enna",
        "province": "Enna",
        "altitude": 77,
        "coast_km": 45,
        # The report prints no spans and no counts: these follow from its 6 m beams, its length and its module.
        "spans": [6, 6],
        "overhang_left": 1.216,
        "overhang_right": 1.216,
        "motor_pile": 2,
        "take_off_item": [
            "Central main beam 120×120",
            "Side main beam 120×120",
            "Module rail, type P",
            "Module rail, type S",
        ],
        "take_off": [[2, 6, 108], [2, 1.388, 70.7], [2, 0.7, 43.6], [10, 1.729, 29.8]],
        "module_count": 22,
        "module_weight": 244,
        "kit_motor": 225.6,
        "kit_side": 279.6,
        "snow_exposure": "windswept",
        "grade": "S275",
        "given_area": 1651.4,
        "given_perimeter": 950.65,
        "given_inertia_y": 5.119e6,
        "given_inertia_z": 4.991e6,
        # It prints no modulus either: this one gives the 8 kNm that its lateral resistance implies.
        "given_class": 4,
        "given_effective_modulus": 29091,
        "embedment": 1.7,
        "test_count": 5,
        "verticals": 3,
        "layer_description": ["Clay"],
        "water_depth": "none",
        "ignored_depth": 0,
        "soil_layers": [["Enna", 10, 18.35, None, None, 12, None, None, 0.95]],
    },
    reporting=REPORTING,
)
