"""The critical moment of a post, as the eigenvalue of the whole pile on its springs. Units are kN and m.

With v the sideways deflection and φ the twist, α_cr is the least factor on the loads that makes this singular:

    ½∫(EI v″² + EI_w φ″² + GI_t φ′² + k_v v² + k_φ φ²) dx − α [∫(M φ v″ + j M φ′²) dx − κ M_0 φ v′ at the head]

κ = 0 or 1 tells how the head's couple M_0 is applied, and the lower α is kept. So is the worse sense of j.

v is eliminated exactly above the ground, and on finite elements below it. φ is a polynomial above the ground, and a
few shapes below it. That small problem is solved at Chebyshev points of the height and of the diagram's shape, once
for each pile, and every load and height is interpolated from there.
"""

import math
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre, polynomial
from numpy.typing import ArrayLike

from xlcalc.core.options import Options, listed
from xlcalc.core.ranges import Floats, sorted_once, within
from xlcalc.engineering.foundations import winkler
from xlcalc.engineering.foundations.critical_moment_ground import Foot, Member, Springs, clamp, embedded, hermite
from xlcalc.engineering.ground.soil import Ground
from xlcalc.engineering.steel.material import E, G
from xlcalc.engineering.steel.shape import AXIS, Shape

HEAD = listed(Options("twist of the head", {"free": ("libera", "libero"), "held": ("impedita", "impedito")}))
WARPING = Options("warping", {"free": ("libero",), "fixed": ("impedito",)})
FOOT = listed(
    Options(
        "foot of the post",
        {
            "springs": ("molle",),
            "clamp": ("incastro", "clamp, free warping"),
            "clamp, no warping": ("incastro senza ingobbamento", "clamp, fixed warping"),
        },
    )
)

_HEIGHT_RATIO = 2.5
"""Of each stretch of heights that has its own polynomial. Stretches share their ends, so the result has no jump."""
_HEIGHTS, _SHAPES = 5, 9
_SOLVED_AT_ONCE = 2048


class _Table(NamedTuple):
    """1/α_cr² under a unit load, which one mode makes a parabola in the shape.

    It is e to the polynomial `scale` of the height, times `terms`[κ, power of the shape, power of the height].
    """

    scale: Floats
    terms: Floats


class _Above(NamedTuple):
    """Integrals over a post of unit height, of shapes whose first two are φ and φ′ at the ground."""

    warping: Floats
    torsion: Floats
    lever: Floats
    values: Floats
    slopes: Floats
    head: Floats
    weights: Floats


@dataclass(frozen=True, eq=False)
class Post:
    """A member on its foot. `held` stops the head twisting."""

    member: Member
    foot: Foot
    held: bool
    _tables: dict[int, _Table] = field(default_factory=dict)

    def load_factor(self, height: Floats, H: Floats, M: Floats) -> Floats:
        """α_cr on the force H and the couple M at the head, `height` above the ground."""
        force, couple = H * (height + self.foot.arm), M
        size = np.abs(force) + np.abs(couple)
        shape, place = 2 * np.abs(couple) / size - 1, np.log(height) / math.log(_HEIGHT_RATIO)
        stretches = np.floor(place)
        place = 2 * (place - stretches) - 1
        squared = np.ones(size.shape)
        for stretch in sorted_once(stretches):
            squared = np.where(stretches == stretch, _interpolated(self._table(int(stretch)), place, shape), squared)
        factor = np.asarray(1 / (np.sqrt(squared) * size))
        # Loads that bend the post opposite ways switch between modes, which no polynomial follows.
        opposed = np.flatnonzero(force * couple < -1e-12 * size**2)
        for start in range(0, len(opposed), _SOLVED_AT_ONCE):
            chosen = opposed[start : start + _SOLVED_AT_ONCE]
            heights, *loads = (np.broadcast_to(each, size.shape).flat[chosen][:, None] for each in (height, H, M))
            factor.flat[chosen] = 1 / self.solved(heights[:, 0], *loads).max(axis=0)
        return factor

    def solved(self, heights: Floats, H: Floats, M: Floats) -> Floats:
        """1/α_cr of the small problem, as [κ, height, load], for H and M given as [height, load]."""
        member, foot, above = self.member, self.foot, _above(self.foot.degree, self.held)
        h = heights[:, None, None]
        # The unknowns are the foot's shapes, which end in φ and φ′ at the ground, and then the post's own.
        below, count = len(foot.stiffness), len(foot.stiffness) + len(above.head) - 2
        spread = np.zeros((len(heights), len(above.head), count))
        spread[:, 0, :below], spread[:, 1, :below] = foot.at_ground[0], foot.at_ground[1] * heights[:, None]
        spread[:, 2:, below:] = np.eye(count - below)
        stiffness = _flipped(spread) @ (member.EIw / h**3 * above.warping + member.GIt / h * above.torsion) @ spread
        stiffness[:, :below, :below] += foot.stiffness
        scaled = _flipped(np.linalg.inv(np.linalg.cholesky(stiffness)))
        post, pile = (spread @ scaled)[:, None], scaled[:, None, :below]

        force, couple = H[..., None, None], M[..., None, None]
        moments = force * h[:, None] * above.lever[:, None] + couple
        at_ground = force * h[:, None] + couple
        # Each row is the moment about the other axis that a twist causes, weighted by the flexibility that it meets.
        weights = np.sqrt(above.weights[:, None] * h[:, None] / member.EI)
        curving = np.concatenate(
            [
                weights * moments * (above.values @ post),
                force * (foot.from_H @ pile) + at_ground * (foot.from_M @ pile),
            ],
            axis=2,
        )
        if not self.held:
            turning = np.concatenate([weights, np.tile(foot.turning[:, None], (len(h), 1, 1, 1))], axis=2)
            curving = np.stack([curving, curving - turning * couple * (above.head @ post)[:, :, None]])
        coupling = (_flipped(curving) @ curving).reshape(-1, *H.shape, count, count)
        if not member.j:
            return np.sqrt(np.linalg.eigvalsh(coupling)[..., -1])
        slopes = above.slopes @ post
        wagner = _flipped(slopes) @ (above.weights[:, None] / h[:, None] * moments * slopes)
        wagner += force * (_flipped(pile) @ foot.wagner_H @ pile) + at_ground * (_flipped(pile) @ foot.wagner_M @ pile)
        # μ² = 2 j μ J + C is linear in twice the unknowns. The speck keeps C positive where M vanishes.
        speck = 1e-12 * np.trace(coupling, axis1=-2, axis2=-1)[..., None, None] * np.eye(count)
        doubled = np.zeros((*coupling.shape[:-2], 2 * count, 2 * count))
        doubled[..., :count, :count] = 2 * member.j * wagner
        doubled[..., count:, :count] = _flipped(np.linalg.cholesky(coupling + speck))
        return np.abs(np.linalg.eigvalsh(doubled)).max(axis=-1)

    def _table(self, stretch: int) -> _Table:
        if stretch not in self._tables:
            (places, by_height), (shares, by_shape) = _nodes(_HEIGHTS), _nodes(_SHAPES)
            heights = _HEIGHT_RATIO ** (stretch + places)
            squares = _flipped(self.solved(heights, (1 - shares) / (heights[:, None] + self.foot.arm), shares) ** 2)
            scale = squares.mean(axis=(0, 1))
            self._tables[stretch] = _Table(by_height @ np.log(scale), by_shape @ (squares / scale) @ by_height.T)
        return self._tables[stretch]


def on_springs(
    section: Shape,
    loss: float,
    axis: str,
    ground: Ground,
    length: float,
    height: ArrayLike,
    H: ArrayLike,
    M: ArrayLike,
    head: str = "free",
) -> Floats:
    """M_cr = α_cr max|M| of a post bent about `axis` by H and M at its head, kNm; with no load, that of a couple.

    The ground bears on the section as it was driven, and the steel has lost `loss` from each face.
    """
    H, M = _loads(H, M)
    post, beam = _embedded(section, loss, AXIS.pick(axis, "axis"), ground, length, HEAD.pick(head, "head") == "held")
    factor = post.load_factor(within("height", height, 0.05, 30, "m"), H, M)
    return factor * np.maximum(beam.largest(H, M + H * np.asarray(height), "moment"), np.abs(M))


def on_clamp(
    section: Shape, axis: str, length: ArrayLike, H: ArrayLike, M: ArrayLike, warping: str = "free", head: str = "free"
) -> Floats:
    """M_cr = α_cr max|M| of a cantilever under H and M at its head, kNm; with no load, that of a couple."""
    H, M = _loads(H, M)
    free, held = WARPING.pick(warping, "warping") == "free", HEAD.pick(head, "head") == "held"
    factor = clamped(member(section, axis), free, held).load_factor(within("length", length, 0.05, 200, "m"), H, M)
    return factor * np.maximum(np.abs(M + H * np.asarray(length)), np.abs(M))


def member(section: Shape, axis: str) -> Member:
    about_y = AXIS.pick(axis, "axis") == "y"
    sideways, j = (section.Iz, 0.0) if about_y else (section.Iy, section.y_j)
    return Member(E * sideways / 1e9, E * section.Iw / 1e15, G * section.It / 1e9, j / 1e3)


def faces(section: Shape, axis: str) -> tuple[float, float]:
    """The width that the ground meets when the post is bent about `axis`, and the other one, m."""
    widths = section.width / 1000, section.depth / 1000
    return widths if AXIS.pick(axis, "axis") == "y" else widths[::-1]


@lru_cache(maxsize=256)
def clamped(member: Member, warping_free: bool, held: bool) -> Post:
    return Post(member, clamp(warping_free or member.EIw == 0), held)


@lru_cache(maxsize=1024)
def _embedded(
    section: Shape, loss: float, axis: str, ground: Ground, length: float, held: bool
) -> tuple[Post, winkler.Beam]:
    """In twisting, the pile is a blade as wide as its larger size d, so k_φ = k_h d³/12."""
    steel, (loaded, other), blade = section.with_corrosion(loss), faces(section, axis), max(section.h, section.b) / 1e3
    beam = winkler.in_ground(ground, loaded, length, E * steel.inertia(axis) / 1e9)
    reach = next((layer.bottom for layer in ground.layers if layer.bottom >= length), length)
    (edges, sideways), (blade_edges, turning) = _springs(ground, other, reach), _springs(ground, blade, reach)
    springs = Springs(edges.clip(max=length), sideways), Springs(blade_edges.clip(max=length), turning * blade**2 / 12)
    return Post(member(steel, axis), embedded(member(steel, axis), beam, *springs), held), beam


_springs = lru_cache(maxsize=1024)(winkler.springs)
"""They are taken to the bottom of the tip's layer, so that piles of many lengths share them."""


def _loads(H: ArrayLike, M: ArrayLike) -> tuple[Floats, Floats]:
    H, M = within("H", H), within("M", M)
    return H, np.where((H == 0) & (M == 0), 1.0, M)


def _flipped(matrices: Floats) -> Floats:
    return matrices.swapaxes(-1, -2)


def _interpolated(table: _Table, place: Floats, shape: Floats) -> Floats:
    """The height comes first, since few elements differ in it."""
    worst = np.zeros(())
    for terms in table.terms:
        total = np.zeros(np.broadcast_shapes(place.shape, shape.shape))
        for coefficient in polynomial.polyval(place, terms.T)[::-1]:
            total *= shape
            total += coefficient
        worst = np.maximum(worst, total)
    return np.asarray(worst * np.exp(polynomial.polyval(place, table.scale)))


@cache
def _nodes(count: int) -> tuple[Floats, Floats]:
    """Chebyshev's points from 0 to 1, ends included, and what turns values there into powers of 2x − 1."""
    points = -np.cos(np.linspace(0, np.pi, count))
    return (points + 1) / 2, np.linalg.inv(np.vander(points, increasing=True))


@cache
def _above(degree: int, held: bool) -> _Above:
    """Hermite's cubics, less the head's twist if it is held, and then polynomials that vanish at both ends."""
    points, weights = legendre.leggauss(degree + 2)
    x, ends = (points + 1) / 2, Polynomial([0, 0, 1, -2, 1])
    shapes = [Polynomial(each) for number, each in enumerate(hermite()) if not (held and number == 2)]
    shapes += [ends * Legendre.basis(n, [0, 1]).convert(kind=Polynomial) for n in range(degree - 3)]
    values, slopes, curvatures = (np.array([each.deriv(order)(x) for each in shapes]).T for order in range(3))
    warping, torsion = (each.T @ (weights[:, None] / 2 * each) for each in (curvatures, slopes))
    return _Above(warping, torsion, 1 - x, values, slopes, np.array([each(1.0) for each in shapes]), weights / 2)
