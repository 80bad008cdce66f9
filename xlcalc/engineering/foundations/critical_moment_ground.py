"""What the part below the ground brings to a post's critical moment, reduced to a few shapes of twist.

Units are kN and m. Depth runs down and x up, so a slope changes sign between the two.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from xlcalc.core.ranges import Floats, sorted_once
from xlcalc.engineering.foundations.winkler import Beam

_ELEMENTS = 14
_GRADING = 1.6
"""Elements grow with depth by this power, since the twist and the moment die away."""
_INNER_SHAPES = 3
_POINTS, _WEIGHTS = legendre.leggauss(4)


class Member(NamedTuple):
    """EI about the axis that is not bent, EI_w, GI_t, and the size of the monosymmetry length j."""

    EI: float
    EIw: float
    GIt: float
    j: float = 0.0


class Springs(NamedTuple):
    """Between each two depths of `edges`, the spring's constant and its gradient with depth."""

    edges: Floats
    terms: Floats

    def at(self, depth: Floats) -> Floats:
        constant, gradient = self.terms[np.searchsorted(self.edges[1:-1], depth)].T
        return np.asarray(constant + gradient * depth)


class Foot(NamedTuple):
    """The foot in its own shapes of twist.

    `at_ground` is each shape's φ and φ′ there. The rows of `from_H` and `from_M` load the pile sideways when it
    twists under a unit H or M at the ground, scaled by its flexibility; `turning` is a unit couple at the ground on
    that scale. `arm` is the depth at which the moment peaks, and `degree` that of the twist above the ground.
    """

    stiffness: Floats
    at_ground: Floats
    from_H: Floats
    from_M: Floats
    turning: Floats
    wagner_H: Floats
    wagner_M: Floats
    arm: float
    degree: int


def hermite() -> Floats:
    """The cubics for the value and slope at 0, then at 1, by rising power."""
    return np.array([[1.0, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])


def clamp(warping_free: bool) -> Foot:
    """v = v′ = φ = 0. A high degree follows the short length over which warping is restrained."""
    count = int(warping_free)
    square, none = np.zeros((count, count)), np.zeros((0, count))
    return Foot(square, np.eye(2)[:, 2 - count :], none, none, np.zeros(0), square, square, 0.0, 12)


def embedded(member: Member, beam: Beam, sideways: Springs, twisting: Springs) -> Foot:
    edges = np.append(sideways.edges, twisting.edges)
    nodes = edges[-1] * np.linspace(0, 1, _ELEMENTS + 1) ** _GRADING
    # Integrating up to each layer's edge keeps the result smooth as an edge passes through an element.
    cuts = sorted_once([*nodes, *edges])
    halves = np.diff(cuts)[:, None] / 2
    depth, weight = (cuts[:-1, None] + halves * (1 + _POINTS)).ravel(), (halves * _WEIGHTS).ravel()
    value, slope, curvature = _shapes(nodes, depth)
    k_v, k_phi = sideways.at(depth), twisting.at(depth)
    from_H, from_M = beam.along(depth, [[1], [0]], [[0], [1]], "moment")

    def integral(left: Floats, factor: Floats | float, right: Floats) -> Floats:
        return left.T @ ((weight * factor)[:, None] * right)

    bending = integral(curvature, 1.0, curvature)
    twist = member.EIw * bending + integral(slope, member.GIt, slope) + integral(value, k_phi, value)
    arm = float(from_H.max())
    shapes = _few_shapes(twist, integral(value, (from_M + from_H / arm) ** 2, value))
    value_few, slope_few = value @ shapes, slope @ shapes
    loads = [integral(curvature, moment, value_few) for moment in (from_H, from_M)]
    couple = -np.eye(len(twist))[:, 1:2]
    root = np.linalg.cholesky(member.EI * bending + integral(value, k_v, value))
    # Only the products of these columns matter, and the triangle of a QR keeps them in fewer rows.
    scaled = np.asarray(np.linalg.qr(np.linalg.solve(root, np.hstack([*loads, couple])), mode="r"))
    count = shapes.shape[1]
    return Foot(
        shapes.T @ twist @ shapes,
        shapes[:2] * [[1], [-1]],
        scaled[:, :count],
        scaled[:, count:-1],
        scaled[:, -1],
        integral(slope_few, from_H, slope_few),
        integral(slope_few, from_M, slope_few),
        arm,
        5,
    )


def _few_shapes(stiffness: Floats, loading: Floats) -> Floats:
    """The twist under a unit φ and a unit φ′ at the ground, and the softest modes with the ground's section held."""
    root = np.linalg.inv(np.linalg.cholesky(stiffness[2:, 2:]))
    modes = np.linalg.eigh(root @ loading[2:, 2:] @ root.T)[1][:, -_INNER_SHAPES:]
    shapes = np.eye(len(stiffness), 2 + _INNER_SHAPES)
    shapes[2:] = root.T @ np.hstack([-root @ stiffness[2:, :2], modes])
    return shapes


def _shapes(nodes: Floats, depth: Floats) -> Floats:
    """The value, slope and curvature at each depth, for a unit value and a unit slope at each node."""
    element = np.searchsorted(nodes[1:-1], depth)
    size = np.diff(nodes)[element, None]
    powers = ((depth - nodes[element])[:, None] / size) ** np.arange(4)
    found, cubics = np.zeros((3, len(depth), 2 * len(nodes))), hermite()
    rows, columns = np.arange(len(depth))[:, None], 2 * element[:, None] + np.arange(4)
    for order in range(3):
        found[order, rows, columns] = powers[:, : 4 - order] @ cubics.T * size ** (np.arange(4) % 2 - order)
        cubics = cubics[:, 1:] * np.arange(1, 4 - order)
    return found
