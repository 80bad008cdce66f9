"""A post and its pile, with a free head and a free tip, on p-y curves and with P-delta.

The pile's deflection is one polynomial (Ritz's method). A short pile needs a dozen terms where beam elements need a
hundred unknowns, so thousands of loads are solved at once. The post above the ground is solved in closed form.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike, NDArray

from xlcalc.core.errors import RangeError
from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, positive, sorted_once, within
from xlcalc.engineering.foundations import py_curves
from xlcalc.engineering.ground.soil import Ground

RESULT = Options(
    "p-y result",
    {
        "deflection": ("spostamento", "freccia", "displacement"),
        "head": ("testa", "sommità"),
        "moment": ("momento",),
        "shear": ("taglio",),
        "rotation": ("rotazione",),
    },
)
MOST_ROTATION = 0.1
"""rad at the ground, past which the ground is taken to fail."""

_PANEL, _LEAST_PANELS = 0.1, 20  # m; each panel has three springs
_GAUSS = legendre.leggauss(3)
_MOST_RADIANS = 200
_VALUES_AT_ONCE = 40_000  # loads × springs that stay in the processor's cache
_TOLERANCE = 1e-12  # on the work of a step, so about 1e-6 on the deflection
_TINY = 1e-12  # m
# The least slope of a spring as a share of its secant, and the passes allowed. Newton's method settles nearly every
# load in a few passes. Secants are slow but never overshoot, so they alone can say that the ground fails.
_NEWTON, _SECANTS = (0.002, 30), (1.0, 1500)


@dataclass(frozen=True)
class _Loads:
    """By load: N, and what the post passes to the pile. Its moment there grows by `lean` times the rotation."""

    H: Floats
    M: Floats
    N: Floats
    lean: Floats

    def __getitem__(self, which: slice | NDArray[np.intp]) -> "_Loads":
        return _Loads(self.H[which], self.M[which], self.N[which], self.lean[which])


class Pile:
    """One pile in its ground, ready for any number of loads."""

    def __init__(
        self, ground: Ground, d: float, length: float, EI: float, choices: py_curves.Choices | None = None
    ) -> None:
        choices = choices or py_curves.Choices()
        ground.inside("length", positive("length", length, 40, "m"), surface=False)
        ground.below_topsoil(length)
        self.length, self.EI = length, float(positive("EI", EI, unit="kNm²"))
        self._depths, widths = _springs(ground, length)
        self._weights = widths * ground.stiffness
        self._cuts = ground.ignored + np.append(0.0, widths.cumsum())  # between the springs
        self._curves = py_curves.along(ground, self._depths, float(positive("d", d, 3, "m")), choices)
        stiffest = ground.stiffness * self._reactions(np.zeros((1, widths.size)))[1].max()
        radians = length * (stiffest / (4 * EI)) ** 0.25
        if radians > _MOST_RADIANS:
            raise RangeError(
                "EI = {EI:g} kNm² is too small for a pile of {length:g} m in this ground: check its unit",
                EI=EI,
                length=length,
            )
        self._terms = terms = math.ceil(5 + 4 * math.sqrt(radians))
        self._shapes = np.ascontiguousarray(legendre.legvander(2 * self._depths / length - 1, terms - 1).T)
        self._products = (self._shapes[:, None] * self._shapes).reshape(terms * terms, -1).T * self._weights[:, None]
        # A derivative's Legendre coefficients, whose squares integrate term by term.
        slope = np.vstack([legendre.legder(np.eye(terms), scl=2 / length), np.zeros(terms)])
        norms = length / (2 * np.arange(terms) + 1)[:, None]
        self._bending = EI * (slope @ slope).T @ (norms * (slope @ slope))
        self._geometric = slope.T @ (norms * slope)
        self._at_ground = (-1.0) ** np.arange(terms)
        self._rotation = -self._at_ground @ slope

    def respond(self, H: ArrayLike, M: ArrayLike, N: ArrayLike, height: ArrayLike) -> dict[str, Floats]:
        """Every `RESULT` under loads at the head, `height` above the ground. They are NaN where the ground fails.

        Deflections at the ground and at the head are in mm. Moment and shear are the largest from the ground down.
        """
        arrays = np.broadcast_arrays(within("H", H), within("M", M), within("N", N), _height(height))
        H, M, N, h = (each.ravel() for each in arrays)
        loads, (tangent, bending) = self._through_post(H, M, N, h)
        results = np.empty((4, H.size))
        step = max(_VALUES_AT_ONCE // self._depths.size, 1)
        for start in range(0, H.size, step):
            part = loads[start : start + step]
            results[:, start : start + step] = self._summary(self._solve(part), part)
        deflection, rotation, moment, shear = results
        head = deflection + rotation * h * tangent + bending
        found = (1000 * deflection, 1000 * head, moment, shear, rotation)
        return {key: each.reshape(arrays[0].shape) for key, each in zip(RESULT.keys, found, strict=True)}

    def along(self, depth: ArrayLike, H: float, M: float, N: float, height: float, result: str) -> Floats:
        """Deflection, rotation, moment or shear at `depth`, under one load at the head. NaN if the ground fails."""
        result, depth = RESULT.pick(result, "result"), within("depth", depth, 0, self.length * (1 + 1e-12), "m")
        if result == "head":
            raise RangeError("result must be deflection, rotation, moment or shear at a depth")
        loads = self._through_post(*np.array([[H], [M], [N], [float(_height(height))]]))[0]
        shape = self._solve(loads)
        if result in ("deflection", "rotation"):
            terms = 1000 * shape[0] if result == "deflection" else legendre.legder(shape[0], scl=-2 / self.length)
            return np.asarray(legendre.legval(2 * depth / self.length - 1, terms), dtype=float)
        at_ground, moments, shears = (each[0] for each in self._statics(shape, loads))
        if result == "moment":
            return np.interp(depth, [0, *self._depths, self.length], [at_ground, *moments, 0 * at_ground])
        return np.interp(depth, self._cuts, [H + 0 * at_ground, *shears])

    def _through_post(self, H: Floats, M: Floats, N: Floats, h: Floats) -> tuple[_Loads, tuple[Floats, Floats]]:
        """The loads at the ground; and tan(x)/x for x² = N h²/EI, with the head's deflection on a clamped base."""
        squared = N * h**2 / self.EI
        small = np.abs(squared) < 1e-4
        x = np.sqrt(np.where(small, 1.0, squared) + 0j)  # imaginary in tension
        from_H = np.where(small, 1 / 3 + 2 / 15 * squared, ((np.tan(x) - x) / x**3).real)
        from_M = np.where(small, 1 / 2 + 5 / 24 * squared, ((1 / np.cos(x) - 1) / x**2).real)
        bending = np.where(squared < np.pi**2 / 4, (H * h * from_H + M * from_M) * h**2 / self.EI, np.nan)
        tangent = 1 + squared * from_H
        return _Loads(H, M + H * h + N * bending, N, N * h * tangent), (tangent, bending)

    def _reactions(self, y: Floats) -> tuple[Floats, Floats]:
        """Each spring's secant p/y and slope."""
        size = np.maximum(np.abs(y), _TINY)
        p, slope = np.empty_like(y), np.empty_like(y)
        for run, curve in self._curves:
            p[:, run], slope[:, run] = curve(size[:, run])
        return p / size, slope

    def _solve(self, loads: _Loads) -> Floats:
        """The polynomial's coefficients for each load, NaN where it has no stable equilibrium."""
        shapes = np.full((loads.H.size, self._terms), np.nan)
        for least_slope, passes in (_NEWTON, _SECANTS):
            unsolved = np.flatnonzero(np.isnan(shapes[:, 0]) & ~np.isnan(loads.M))
            if unsolved.size:
                shapes[unsolved] = self._iterate(loads[unsolved], least_slope, passes)
        return shapes

    def _iterate(self, loads: _Loads, least_slope: float, passes: int) -> Floats:
        count = loads.H.size
        solved, active = np.full((count, self._terms), np.nan), np.arange(count)
        forces = np.outer(loads.H, self._at_ground) + np.outer(loads.M, self._rotation)
        beam = self._bending - loads.N[:, None, None] * self._geometric
        beam -= loads.lean[:, None, None] * np.outer(self._rotation, self._rotation)
        shapes = np.zeros((count, self._terms))
        residual, secants, slopes = self._unbalanced(shapes, beam, forces)
        for _pass in range(passes):
            stiffness = beam + self._spring_matrix(np.maximum(slopes, least_slope * secants))
            step = np.linalg.solve(stiffness, residual[..., None])[..., 0]
            work = _dot(step, residual)
            settled = np.abs(work) <= _TOLERANCE * np.abs(_dot(shapes, forces))
            lost = (work < 0) | (np.abs(shapes @ self._rotation) > 1.5 * MOST_ROTATION)
            if (ended := settled | lost).any():
                done = np.flatnonzero(settled)
                stands = _is_stable(stiffness[done]) & (np.abs(shapes[done] @ self._rotation) <= MOST_ROTATION)
                solved[active[done[stands]]] = (shapes + step)[done[stands]]
                if ended.all():
                    break
                active, shapes, step, work, beam, forces = (
                    each[~ended] for each in (active, shapes, step, work, beam, forces)
                )
            shapes += step
            residual, secants, slopes = self._unbalanced(shapes, beam, forces)
            for _retreat in range(4):  # from a step that went far past the least energy along it
                back = _dot(step, residual)
                if not (far := np.flatnonzero(back < -0.4 * work)).size:
                    break
                kept = step[far] * (work[far] / (work[far] - back[far]))[:, None]
                work[far] *= work[far] / (work[far] - back[far])
                shapes[far] += kept - step[far]
                step[far] = kept
                residual[far], secants[far], slopes[far] = self._unbalanced(shapes[far], beam[far], forces[far])
        return solved

    def _spring_matrix(self, springs: Floats) -> Floats:
        return (springs @ self._products).reshape(-1, self._terms, self._terms)

    def _unbalanced(self, shapes: Floats, beam: Floats, forces: Floats) -> tuple[Floats, Floats, Floats]:
        y = shapes @ self._shapes
        secants, slopes = self._reactions(y)
        resisted = (secants * y * self._weights) @ self._shapes.T + np.einsum("nij,nj->ni", beam, shapes)
        return forces - resisted, secants, slopes

    def _statics(self, shapes: Floats, loads: _Loads) -> tuple[Floats, Floats, Floats]:
        """The moment at the ground, the moment at each spring, and the shear just below each."""
        y = shapes @ self._shapes
        forces = self._reactions(np.nan_to_num(y))[0] * y * self._weights
        at_ground, shears = loads.M + loads.lean * (shapes @ self._rotation), loads.H[:, None] - forces.cumsum(axis=1)
        first_order = shears * self._depths + (forces * self._depths).cumsum(axis=1)
        sway = (shapes @ self._at_ground)[:, None] - y
        return at_ground, at_ground[:, None] + first_order + loads.N[:, None] * sway, shears

    def _summary(self, shapes: Floats, loads: _Loads) -> tuple[Floats, ...]:
        at_ground, moments, shears = self._statics(shapes, loads)
        moment = np.maximum(np.abs(at_ground), np.abs(moments).max(axis=1))
        shear = np.maximum(np.abs(loads.H), np.abs(shears).max(axis=1))
        return shapes @ self._at_ground, shapes @ self._rotation, moment, shear


def _height(height: ArrayLike) -> Floats:
    return within("height", height, 0, 30, "m")


def _springs(ground: Ground, length: float) -> tuple[Floats, Floats]:
    """The depth and width of each spring: Gauss points of panels that end at the layers and at the water."""
    top = ground.ignored
    edges = sorted_once(np.clip(ground.slices(length, length)[0], top, length))
    counts = np.ceil(np.diff(edges) / min(_PANEL, (length - top) / _LEAST_PANELS) - 1e-9).clip(1).astype(int)
    widths = np.repeat(np.diff(edges) / counts, counts)[:, None]
    centres = top + widths.cumsum()[:, None] - widths / 2
    return np.minimum(centres + widths / 2 * _GAUSS[0], length).ravel(), (widths / 2 * _GAUSS[1]).ravel()


def _dot(left: Floats, right: Floats) -> Floats:
    return np.einsum("ni,ni->n", left, right)


def _is_stable(stiffness: Floats) -> NDArray[np.bool_]:
    try:
        np.linalg.cholesky(stiffness)
    except np.linalg.LinAlgError:
        return np.linalg.eigvalsh(stiffness)[:, 0] > 0
    return np.ones(len(stiffness), dtype=bool)
