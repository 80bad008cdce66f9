"""What the templates that come before the calculation of the posts leave to it. A reason says where each is checked."""

from xlcalc.core.texts import _
from xlcalc.workbook.declare import Rule

_WHERE = _("Check it, as the tracker template does, and say in which document.")


def elsewhere(code: str, message: str, clause: str) -> Rule:
    return Rule(code, "TRUE", message, _WHERE, clause, judgement=True)


def stow_failure(condition: str, advice: str, at: str) -> Rule:
    """`condition` holds while a working tracker is given less than the site's full wind."""
    return Rule(
        "failure-to-stow",
        condition,
        _("A row that fails to stow meets the full wind at any tilt, which is not calculated."),
        advice,
        "NTC 2018 §2.5.3",
        at=at,
        judgement=True,
    )
