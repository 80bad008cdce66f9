"""Dynamic probes and CPTs, as a row of steps down from the ground."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats
from xlcalc.engineering.ground import correlations

HARD_N_SPT, HARD_Q_C = 50.0, 20.0
"""Above these a pile may need pre-drilling."""
REFUSAL_RATE = 500.0
"""Blows a metre: 100 in 20 cm, or 50 in 10."""

UNCLEAR = "?"
"""The zone of a sounding whose file speaks of zones, and does not plainly give its own."""

SOIL = Options(
    "soil",
    {
        "sand": ("sabbia", "sabbie", "incoerente", "granulare", "granular"),
        "clay": ("argilla", "argille", "coesivo", "cohesive"),
        "gravel": ("ghiaia", "ghiaie"),
    },
)
Strata: TypeAlias = tuple[tuple[float, str], ...]
"""From the top down, the depth at which each soil ends, and its key in `SOIL`."""


class Rig(NamedTuple):
    """The hammer in kg, its drop in cm, and the cone's area in cm²."""

    hammer: float
    drop: float
    cone_area: float


RIGS = {
    "DPSH": Rig(63.5, 75, 20),
    "DPSH-A": Rig(63.5, 50, 16),
    "Meardi": Rig(73, 75, 20.43),
    "DPH": Rig(50, 50, 15),
    "DPM": Rig(30, 50, 15),
    "DL-30": Rig(30, 20, 10),
    "DPL": Rig(10, 50, 10),
}
RIG = Options("rig", dict.fromkeys(RIGS, ()) | {"DPSH": ("DPSH", "DPSH-B"), "Meardi": ("Meardi", "SCPT", "AGI")})


@dataclass(frozen=True, kw_only=True)
class Sounding:
    """Steps from `tops` to `bottoms`, in m. `remarks` say what was made of an untidy file.

    `water` is the depth of the water table, if the file states one. It is NaN where that cannot be trusted.
    """

    name: str
    source: str
    tops: Floats
    bottoms: Floats
    strata: Strata = ()
    zone: str = ""
    water: float | None = None
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Probe(Sounding):
    """`step` is the usual one, in cm. The geologist's `beta` turns the blows in it into N_SPT, in place of the rig.

    `stated` has what the file says of the rig, and `doubts` why that gave none.
    """

    blows: Floats
    step: float
    rig: Rig | None = None
    beta: float | None = None
    refusal: float | None = None
    rod_mass: float | None = None
    stated: dict[str, float] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    @property
    def ratio(self) -> float:
        """N_SPT for each blow."""
        if self.beta:
            return self.beta
        assert self.rig
        return float(correlations.n_spt(1, *self.rig, self.step))

    @property
    def n_spt(self) -> Floats:
        return self.ratio * self.blows * self.step / (100 * (self.bottoms - self.tops))


@dataclass(frozen=True, kw_only=True)
class Cone(Sounding):
    """q_c in MPa, and f_s and u_2 in kPa. The last two are NaN where they were not read."""

    q_c: Floats
    f_s: Floats
    u_2: Floats
    area_ratio: float = 0.8
    mechanical: bool = False

    @property
    def q_t(self) -> Floats:
        return correlations.corrected_cone(self.q_c, np.nan_to_num(self.u_2), self.area_ratio)
