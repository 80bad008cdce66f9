"""Force coefficients of a panel, positive downwards, and the shelter of interior rows."""

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, within
from xlcalc.core.texts import _

DIRECTION = Options(
    "direction",
    {
        "down": ("giù", "basso", "verso il basso", "pressione", "schiacciamento", "downward", "downwards"),
        "up": ("su", "alto", "verso l'alto", "depressione", "sollevamento", "upward", "upwards", "uplift"),
    },
)
CANOPY_TILT = 30.0
"""The steepest panel that is a canopy, in degrees. A steeper one is a signboard."""
BEYOND_CANOPY = 30.001
"""The tilt that stands for the flattest signboard."""

BLEND_TILT = 45.0
"""Where the workbooks end the passage from a canopy's resultant to a signboard's, in degrees. No code gives it."""
STEEP_ECCENTRICITY = 0.125
"""The share of the width at which a steep panel's resultant twists the tube. No code gives it."""

# CNR-DT 207 Tab. G.XI, at x/h = 5, 10, 15 and 20.
_SPACINGS = (5.0, 10.0, 15.0, 20.0)
_SHELTER_SOLID = (0.30, 0.65, 0.85, 1.00)
_SHELTER_POROUS = (0.30, 0.45, 0.65, 1.00)


def canopy(tilt: ArrayLike, direction: str, blockage: ArrayLike = 0.0) -> Floats:
    """Monopitch canopy: +0.2 + α/30; −0.5 − 1.3 α/30 when open, −1.4 when blocked (Circolare Tab. C3.3.XV)."""
    tilt = within("tilt", tilt, 0, CANOPY_TILT, "°", _("Circolare Tab. C3.3.XV; a steeper panel is a signboard"))
    tilt, blockage = np.broadcast_arrays(tilt, within("blockage", blockage, 0, 1))
    if DIRECTION.pick(direction) == "down":
        return 0.2 + tilt / 30
    return (1 - blockage) * (-0.5 - 1.3 * tilt / 30) - 1.4 * blockage


def signboard(direction: str) -> float:
    """Signboard: ±1.8 (CNR-DT 207 §G.7)."""
    return 1.8 if DIRECTION.pick(direction) == "down" else -1.8


def panel(tilt: ArrayLike, direction: str, blockage: ArrayLike = 0.0) -> Floats:
    """A canopy's coefficient up to 30°, a signboard's beyond."""
    tilt = _tilt(tilt)
    return np.where(
        tilt > CANOPY_TILT, signboard(direction), canopy(np.minimum(tilt, CANOPY_TILT), direction, blockage)
    )


def eccentricity(
    tilt: ArrayLike, width: ArrayLike, steep: ArrayLike = 0.0, blend_to: ArrayLike = CANOPY_TILT
) -> Floats:
    """From the panel's centre to the resultant, m: a quarter of the width on a canopy, `steep` of it on a signboard.

    It passes linearly from one to the other between 30° and `blend_to`.
    """
    share = 0.25 + (within("steep", steep, 0, 0.5) - 0.25) * _signboard_share(tilt, blend_to)
    return share * within("width", width, 0, unit="m")


def top_height(tilt: ArrayLike, width: ArrayLike, axis_height: ArrayLike) -> Floats:
    """Height of the panel's upper edge, m."""
    rise = within("width", width, 0, unit="m") / 2 * np.sin(np.radians(_tilt(tilt)))
    return within("axis_height", axis_height, 0, unit="m") + rise


def reference_height(
    tilt: ArrayLike, width: ArrayLike, axis_height: ArrayLike, blend_to: ArrayLike = CANOPY_TILT
) -> Floats:
    """Height for c_e: a canopy's upper edge, a signboard's centre, m (CNR-DT 207 §G.6, §G.7).

    It passes linearly from one to the other between 30° and `blend_to`.
    """
    rise = top_height(np.minimum(_tilt(tilt), CANOPY_TILT), width, 0.0) * (1 - _signboard_share(tilt, blend_to))
    return within("axis_height", axis_height, 0, unit="m") + rise


def shelter(spacing_ratio: ArrayLike, solidity: ArrayLike = 1.0) -> Floats:
    """ψ_s behind a row (CNR-DT 207 Tab. G.XI). It reaches 1, no shelter, at x/h = 20 and stays there."""
    ratio = within("spacing_ratio", spacing_ratio, 0)
    share = (within("solidity", solidity, 0.8, 1, why="CNR-DT 207 Tab. G.XI") - 0.8) / 0.2
    solid, porous = np.interp(ratio, _SPACINGS, _SHELTER_SOLID), np.interp(ratio, _SPACINGS, _SHELTER_POROUS)
    return porous + share * (solid - porous)


def _tilt(tilt: ArrayLike) -> Floats:
    return within("tilt", tilt, 0, 90, "°")


def _signboard_share(tilt: ArrayLike, blend_to: ArrayLike) -> Floats:
    """0 on a canopy, rising to 1 at `blend_to`."""
    passage = within("blend_to", blend_to, CANOPY_TILT, 90, "°") - CANOPY_TILT
    return np.clip((_tilt(tilt) - CANOPY_TILT) / np.maximum(passage, 1e-300), 0.0, 1.0)
