"""What only an analysis of the whole row could check, and so stays open where it applies."""

from xlcalc.templates.tracker.structure import COMPUTED, TRACKING
from xlcalc.workbook.declare import Exclusion, Rule

# The tube's length rests on its longest span, so it shows a second drive only if it is much the longer.
_DRIVES = 'IF(AND(role="drive",tube<>""),tube_length>1.25*held_length,FALSE)'
_RESTRAINED = f'OR(NOT({TRACKING}),role="locked",grip="every post",{_DRIVES})'

RULES = (
    Rule(
        "tube-twist",
        f"AND({TRACKING},{COMPUTED})",
        "The twist of tube, drive and post turns the panels further into the wind, and is not fed back into the loads. "
        "Stowed flat, it can add half to a drive post's moment, and double a plain post's uplift.",
        "Show that the stow tolerance or the supplier's coefficients cover the twist, or enter the supplier's table of "
        "loads.",
        "NTC 2018 §3.3.8",
        judgement=True,
    ),
    Rule(
        "wind-along-alone",
        f"AND(grip_length>0,{COMPUTED})",
        "The wind along the row is checked with no force normal to the panels. An oblique wind gives both, and can add "
        "a third to the utilisation of a post that holds the row lengthwise.",
        "Show that the margin covers the two together, or enter the supplier's table of loads.",
        "EN 1991-1-4 §7.3",
        judgement=True,
    ),
    Rule(
        "thermal-action",
        _RESTRAINED,
        "More than one post holds the row lengthwise, so temperature bends those at its ends. That is NOT checked.",
        "Show that joints let the row expand, or that the margin covers it.",
        "NTC 2018 §3.5",
        judgement=True,
    ),
)

EXCLUSIONS = (
    Exclusion(
        "Thermal action",
        "One post holds the tube lengthwise and the other bearings slide, so the row expands freely (NTC 2018 §3.5).",
        f"NOT({_RESTRAINED})",
    ),
)
