"""The interpretation of static load tests, zone by zone. Its example readings are made up."""

from xlcalc.core.texts import _
from xlcalc.templates.load_tests import campaign, results, zones
from xlcalc.templates.load_tests.zones import KINDS
from xlcalc.templates.shared import codes
from xlcalc.templates.shared.reporting import REPORTING
from xlcalc.workbook.declare import Exclusion
from xlcalc.workbook.declare.review import unread_rule
from xlcalc.workbook.declare.template import Template


def _made_up(k: str, step: float, *tests: tuple[str, float, float]) -> dict[str, object]:
    """Hyperbolas s = c Q/(1 − Q/Q_ult), from each test's zone, c and Q_ult."""
    loads = [[step * n for n in range(11) if step * n < 0.87 * ultimate] for *_rest, ultimate in tests]
    return {
        f"{k}_ids": [f"{k[0].upper()}{number}" for number in range(1, len(tests) + 1)],
        f"{k}_zones": [zone for zone, *_rest in tests],
        f"{k}_loads": loads,
        f"{k}_displacements": [
            [round(c * Q / (1 - Q / ultimate), 1) for Q in row]
            for (_zone, c, ultimate), row in zip(tests, loads, strict=True)
        ],
    }


_NORTH, _SOUTH = _("North"), _("South")

TEMPLATE = Template(
    "load-tests",
    "Load tests on the piles",
    "This report interprets static load tests on driven piles. For each zone of the plant and each kind of test it "
    "derives the characteristic and design resistances, and compares them with the design actions.",
    codes.NTC,
    (zones.SHEET, *(sheet for kind in KINDS for sheet in campaign.sheets(kind)), results.VERDICTS, results.FOR_DESIGN),
    (
        unread_rule(
            *((f"{kind.key}_{part}", f"{kind.key}_resistances") for kind in KINDS for part in ("ids", "zones")),
            *((f"zone_{kind.key}", f"{kind.key}_actions") for kind in KINDS),
        ),
    ),
    ("limit_axial", "limit_displacement_lateral", *(f"{kind.key}_governing" for kind in KINDS)),
    {
        "project": "Example with made-up readings",
        "zone_names": [_NORTH, _SOUTH],
        "zone_tension": [9.25, 9.25],
        "zone_compression": [46.4, 46.4],
        "zone_lateral": [6.55, 6.55],
        "zone_service_tension": [4.5, 4.5],
        "zone_service_compression": [31, 31],
        "zone_service_lateral": [4.4, 4.4],
        "zone_moments": [9.8, 9.8],
        "zone_profiles": [_NORTH, _SOUTH],
        "zone_sections": ["HEA140", "HEA140"],
        "zone_lengths": [3.2, 3.2],
        "zone_heights": [1.5, 1.5],
        "zone_gauges": [0.1, 0.1],
        "limit_displacement": 14,
        "limit_displacement_lateral": 25,
        "pile_total": 12000,
        "justifications": [["ground-when-tested", _("The tests were made in March, with the ground at its wettest.")]],
        **_made_up(
            "tension",
            2.5,
            (_NORTH, 0.18, 24),
            (_NORTH, 0.2, 27),
            (_NORTH, 0.16, 22),
            (_SOUTH, 0.21, 24),
            (_SOUTH, 0.19, 21),
        ),
        **_made_up(
            "compression", 10, (_NORTH, 0.035, 110), (_NORTH, 0.03, 100), (_SOUTH, 0.04, 105), (_SOUTH, 0.036, 112)
        ),
        **_made_up("lateral", 1.5, (_NORTH, 0.9, 24), (_NORTH, 1.0, 27), (_SOUTH, 1.05, 26), (_SOUTH, 0.95, 23)),
    },
    exclusions=(
        Exclusion("Steel of the piles", "The verdict is on the ground's resistance alone, which the tests measure."),
    ),
    reporting=REPORTING,
)
