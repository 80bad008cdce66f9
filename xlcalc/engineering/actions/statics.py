"""From the loads along a row to the characteristic actions on one post, at each tilt.

Every array has the tilts along its first axis, and any number of posts along its second.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from xlcalc.core.options import Options
from xlcalc.core.ranges import Floats, within

COMPONENT = Options("component", {"N": (), "V": ("V", "H"), "M": ()})

Sense: TypeAlias = Literal["down", "up"]
Values: TypeAlias = float | Floats
"""One value, or one for each post."""


class Combination(NamedTuple):
    """What multiplies each load. In one that `lifts`, the weight helps, and snow adds no axial force."""

    name: str
    frame: Values
    weight: Values
    snow: Values
    wind: Values
    sense: Sense
    lifts: bool = False


class RowLoads(NamedTuple):
    """Characteristic loads on a metre of row, in kN/m and kNm/m.

    `down` and `up` are normal to the panels, and `friction` lies in their plane. The couples reach a post that holds
    the row, and `torque` twists the tube. `snow` is vertical. `stuck` is the wind on a row that has failed to stow,
    over this wind, or 0.
    """

    tilt: Floats
    down: Floats
    up: Floats
    friction: Floats
    couple_down: Floats
    couple_up: Floats
    torque: Floats
    snow: Floats
    stuck: Floats

    def not_stowed(self) -> "RowLoads":
        winds = ("down", "up", "friction", "couple_down", "couple_up", "torque")
        return self._replace(**{name: self.stuck * getattr(self, name) for name in winds})


class Post(NamedTuple):
    """How the row's loads reach one post, in kN and m.

    It carries the forces of `spacing`, and the torque of `torque_length`. The weight lies `offset` from the axis:
    normal to the panels if they are `tracking`, and otherwise horizontally. `frame` is the part of the permanent load
    that is structural, and `weight` the rest.
    """

    height: Values
    spacing: Values
    torque_length: Values
    weight: Values
    frame: Values = 0.0
    offset: Values = 0.0
    friction_torque: Values = 0.0
    tracking: bool = True

    def permanent(self, combination: Combination) -> Values:
        return combination.frame * self.frame + combination.weight * self.weight

    def lever(self, tilt: Values) -> Values:
        """The couple at the head, for each kN of weight or snow."""
        lever = self.offset * self.torque_length / self.spacing
        return lever * np.sin(np.radians(tilt)) if self.tracking else lever


@dataclass(frozen=True)
class Actions:
    """One post's, in kN and kNm. Axial forces are positive in compression; shears and couples are sizes."""

    loads: RowLoads
    post: Post

    @cached_property
    def snow(self) -> Floats:
        return self.loads.snow * self.post.spacing

    @cached_property
    def axial(self) -> dict[Sense, Floats]:
        return {sense: force * self.post.spacing * self._cos for sense, force in self._forces.items()}

    @cached_property
    def shear(self) -> dict[Sense, Floats]:
        friction = self.loads.friction * self._cos
        return {sense: (abs(force) * self._sin + friction) * self.post.spacing for sense, force in self._forces.items()}

    @cached_property
    def couple(self) -> dict[Sense, Floats]:
        """At the head. A fixed table that stands off its post adds the moment of the wind's vertical part."""
        arm = 0.0 if self.post.tracking else self.post.offset * self._cos
        own = {"down": self.loads.couple_down, "up": self.loads.couple_up}
        return {
            sense: self.post.torque_length * (own[sense] + arm * abs(force)) for sense, force in self._forces.items()
        }

    def design_axial(self, combination: Combination) -> Floats:
        snow = 0.0 if combination.lifts else combination.snow * self.snow
        return self.post.permanent(combination) + snow + combination.wind * self.axial[combination.sense]

    def design_moment(self, combination: Combination) -> Floats:
        """At the ground, with the wind in its worse sense."""
        post = self.post
        wind = np.maximum(*(self.shear[sense] * post.height + self.couple[sense] for sense in self._forces))
        weight = post.permanent(combination) + combination.snow * self.snow
        return (
            combination.wind * wind + weight * post.lever(self.loads.tilt) + combination.weight * post.friction_torque
        )

    def most_on_tube(self, combinations: Sequence[Combination]) -> tuple[Floats, Floats, Floats]:
        """The largest loads on a metre of tube: normal to the panels, in their plane, and twisting it.

        The torque takes the most wind with the most snow.
        """
        normal, weight = [], []
        for each in combinations:
            weight.append((self.post.permanent(each) + (not each.lifts) * each.snow * self.snow) / self.post.spacing)
            force = weight[-1] * self._cos + each.wind * self._forces[each.sense]
            normal.append(-force if each.lifts else force)
        in_plane = reduce(np.maximum, weight) * self._sin
        torque = reduce(np.maximum, (each.wind for each in combinations)) * self.loads.torque
        return reduce(np.maximum, normal).max(0), in_plane.max(0), (torque + in_plane * self.post.offset).max(0)

    @property
    def _forces(self) -> dict[Sense, Floats]:
        return {"down": self.loads.down, "up": self.loads.up}

    @cached_property
    def _sin(self) -> Floats:
        return np.sin(np.radians(self.loads.tilt))

    @cached_property
    def _cos(self) -> Floats:
        return np.cos(np.radians(self.loads.tilt))


def at_foot(force: ArrayLike, tilt: ArrayLike, height: ArrayLike, eccentricity: ArrayLike, component: str) -> Floats:
    """N = F cos α, V = F sin α or M = V h + F e at the ground, from a force normal to the panel."""
    force, angle = within("force", force), np.radians(within("tilt", tilt, 0, 90, "°"))
    arm = np.sin(angle) * within("height", height, 0, unit="m") + within("eccentricity", eccentricity, 0, unit="m")
    return force * {"N": np.cos(angle), "V": np.sin(angle), "M": arm}[COMPONENT.pick(component, "component")]
