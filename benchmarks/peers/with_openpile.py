"""A pile on linear springs in `openpile`, on the nodes that it is given."""

import json
import math
import sys
from typing import Any, ClassVar

import numpy as np
from openpile.construct import CircularPileSection, Layer, Model, Pile, SoilProfile
from openpile.materials import PileMaterial
from openpile.soilmodels import LateralModel
from openpile.winkler import winkler

from benchmarks.timing import fastest

_DIAMETER, _WALL = 0.14, 0.01  # any tube serves: its modulus is set to give the stiffness


class LinearSprings(LateralModel):  # type: ignore[misc]
    n_h: float
    spring_signature: ClassVar[Any] = np.array([True, False, False, False])
    p_multiplier: ClassVar[float] = 1.0
    y_multiplier: ClassVar[float] = 1.0
    m_multiplier: ClassVar[float] = 1.0
    t_multiplier: ClassVar[float] = 1.0

    def py_spring_fct(self, X: float, output_length: int, **_: Any) -> tuple[Any, Any]:
        deflections = np.linspace(0, 1, output_length)
        return deflections, self.n_h * X * deflections


def main(length: float, EI: float, n_h: float, H: float, M: float, elements: float) -> None:
    inertia = math.pi / 64 * (_DIAMETER**4 - (_DIAMETER - 2 * _WALL) ** 4)
    tube = CircularPileSection(top=0, bottom=-length, diameter=_DIAMETER, thickness=_WALL)
    pile = Pile(name="post", material=PileMaterial.custom(78.5, EI / inertia, 0.3), sections=[tube])
    sand = Layer(name="sand", top=0, bottom=-length, weight=20, lateral_model=LinearSprings(n_h=n_h))
    soil = SoilProfile(name="site", top_elevation=0, water_line=0, layers=[sand])
    model = Model(
        name="post",
        pile=pile,
        soil=soil,
        element_type="EulerBernoulli",
        coarseness=length / elements * (1 + 1e-6),
        distributed_axial=False,
        base_axial=False,
    )
    model.set_support(elevation=-length, Tz=True)
    model.set_pointload(elevation=0, Py=H, Mx=-M)
    result = winkler(model)  # compiles its kernels, which is not timed
    answer = {
        "seconds": fastest(lambda: winkler(model), 5),
        "nodes": len(result.deflection),
        "deflection": 1000 * float(result.deflection["Deflection [m]"].iloc[0]),
        "moment": float(result.forces["M [kNm]"].abs().max()),
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
