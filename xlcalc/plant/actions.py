"""The design actions at the foot of many posts at once, as the Wind and Combinations sheets find them for one."""

from dataclasses import dataclass, fields, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlcalc import loads
from xlcalc.plant.design import STATES, Design
from xlcalc.ranges import Floats
from xlcalc.wind import coefficients, exposure

Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

_STOWED, _WORKING, _SEISMIC = range(3)


@dataclass(frozen=True)
class Actions:
    """The last axis of each array runs over the piles.

    A combination's shear and moment are its `force` along one of three lines of action: normal to the stowed panel,
    normal to the working one, or the earthquake's. The ground's response is proportional to that force, so it is
    solved for three lines in place of sixteen combinations.
    """

    lines: Indices  # of each combination
    axial: Floats  # by combination, as is the next
    force: Floats
    unit_shear: Floats  # by line, as are the next three
    unit_moment: Floats
    largest_force: Floats
    service_force: Floats
    height: Floats
    n_compression: Floats
    n_tension: Floats
    n_largest: Floats
    n_extreme: Floats  # the largest size, of either sign

    def __len__(self) -> int:
        return len(self.height)

    def take(self, piles: Indices) -> "Actions":
        return Actions(self.lines, *(getattr(self, each.name).take(piles, axis=-1) for each in fields(self)[1:]))

    def only(self, combinations: Indices) -> "Actions":
        """One combination for each pile. What fails in it fails the whole check, at a fraction of the cost."""
        piles = np.arange(len(self))
        combination, line = (combinations[None], piles), (self.lines[combinations][None], piles)
        return replace(
            self,
            lines=np.zeros(1, dtype=np.intp),
            axial=self.axial[combination],
            force=self.force[combination],
            unit_shear=self.unit_shear[line],
            unit_moment=self.unit_moment[line],
            largest_force=self.force[combination],
            service_force=self.service_force[line],
        )


def actions_on(design: Design, exterior: Flags, spacing: Floats, height: Floats) -> Actions:
    factor, width = design.factors, design["panel_width"]
    dead = design["dead_load"] * width * spacing
    snow = [
        design[f"snow_{state}"] * width * np.cos(np.radians(design[tilt])) * spacing
        for state, (tilt, _) in STATES.items()
    ]
    stowed, working = (_wind(design, state, height) * spacing for state in STATES)
    conditions = (
        (_STOWED, stowed, 1.0),
        (_WORKING, working, exterior),
        (_WORKING, working * _shelter(design, height), 1.0),
    )
    unit = {component: _per_unit_force(design, height, component) for component in "NVM"}
    lines, axial, force, service = [], [], [], np.zeros_like(unit["M"])
    for line, (down, up), applies in conditions:
        wind = factor["factor_down"] * down + factor["factor_up"] * up
        weight = factor["factor_dead"] * dead + factor["factor_snow"] * snow[line]
        lines += [line] * len(wind)
        axial.append((wind * unit["N"][line] + weight) * applies)
        force.append(np.abs(wind) * applies)
        service[line] = np.maximum(service[line], np.maximum(np.abs(down), np.abs(up)) * applies)
    seismic_weight = dead + design["psi2_snow"] * np.maximum(*snow)
    line_of = np.array([*lines, _SEISMIC])
    axials, forces = np.vstack([*axial, seismic_weight]), np.vstack([*force, design["s_design"] * seismic_weight])
    most, least = axials.max(axis=0), np.minimum(axials.min(axis=0), 0)
    return Actions(
        lines=line_of,
        axial=axials,
        force=forces,
        unit_shear=unit["V"],
        unit_moment=unit["M"],
        largest_force=np.array([forces[line_of == line].max(axis=0) for line in range(len(service))]),
        service_force=service,
        height=height,
        n_compression=design.unless_overridden("n_compression", most),
        n_tension=design.unless_overridden("n_tension", least),
        n_largest=most,
        n_extreme=np.maximum(most, -least),
    )


def _wind(design: Design, state: str, height: Floats) -> Floats:
    """The downward and the upward force on a metre of tracker."""
    (tilt, pressure), width = STATES[state], design["panel_width"]
    z = coefficients.reference_height(design[tilt], width, height)
    c_e = exposure.exposure_coefficient(z, design.words["exposure_category"], design["c_t"])
    peak = design[pressure] * design.unless_overridden(f"ce_{state}", c_e) * design["c_d"]
    return np.array([peak * width * design[f"cf_{state}_{direction}"] for direction in ("down", "up")])


def _shelter(design: Design, height: Floats) -> Floats:
    tilt = design["working_tilt"]
    sheltered = coefficients.shelter(
        design["row_spacing"] / coefficients.top_height(tilt, design["panel_width"], height)
    )
    return design.unless_overridden("shelter", np.where(tilt > coefficients.CANOPY_TILT, sheltered, 1.0))


def _per_unit_force(design: Design, height: Floats, component: str) -> Floats:
    """N, V or M at the foot from a unit force on each line. The earthquake's is that of an upright panel."""
    lines = [*((design[tilt], design[f"e_{state}"]) for state, (tilt, _) in STATES.items()), (90.0, 0.0)]
    return np.array([loads.at_foot(np.ones_like(height), tilt, height, e, component) for tilt, e in lines])
