"""The soil profiles of a plant, and how deep the workbook can work in each."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from xlcalc.errors import InputError
from xlcalc.piles import axial, bearing, winkler
from xlcalc.plant.design import Design
from xlcalc.soil import Ground, Layer


@dataclass(frozen=True)
class Soils:
    """How to build each named profile under a water table, and which one the workbook's own pile stands in."""

    builders: Mapping[str, Callable[[float | None], Ground]]
    default: str


@dataclass(frozen=True)
class Gap:
    """The top of the first layer that a method cannot use, and why."""

    depth: float = np.inf
    reason: str = ""


@dataclass(frozen=True)
class Profile:
    name: str
    ground: Ground
    axial_gap: Gap
    spring_gap: Gap


def profile(design: Design, soils: Soils, name: str) -> Profile:
    ground = soils.builders[name](design.numbers.get("water_depth"))
    base = axial.Base(1.0, design.words["nq_method"], design.overrides.get("n_q"), width=1.0)

    def carry(layer: Layer) -> None:
        bearing.shaft_friction(layer, 0.0)
        if layer.c_u is None:
            base.bearing_factor(layer.needs("phi", "the drained base"), np.ones(()))

    return Profile(name, ground, _gap(ground, carry), _gap(ground, lambda layer: winkler.spring(layer, 1.0)))


def _gap(ground: Ground, use: Callable[[Layer], object]) -> Gap:
    for top, layer in zip(ground.tops, ground.layers, strict=True):
        try:
            use(layer)
        except InputError as error:
            return Gap(float(top), str(error))
    return Gap()
