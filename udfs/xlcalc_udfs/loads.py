"""Worksheet functions for combinations and for the actions on a post."""

from typing import Annotated, TypeAlias

from numpy.typing import ArrayLike

from xlcalc.codes.it import combinations
from xlcalc.core.ranges import whole, within
from xlcalc.engineering.actions import statics
from xlcalc.engineering.structures import continuous_tube
from xlcalc_udfs.arguments import Altitude, AxisHeight, Tilt
from xlcalc_udfs.coercion import Number, Rows, Series, Single, Table, Text, is_empty, to_text
from xlcalc_udfs.declaration import udf
from xlcalc_udfs.vocabularies import POSITION

Effect: TypeAlias = Annotated[ArrayLike, Number("Characteristic effect of this action, with its sign.", thousands=True)]
Overhang: TypeAlias = Annotated[float, Single("Overhang beyond the end support, m.")]


@udf
def LOAD_GAMMA(
    action: Annotated[str, Text("G1, G2 or Q.", combinations.ACTION)],
    effect: Annotated[str, Text("unfavourable or favourable.", combinations.EFFECT)] = "unfavourable",
) -> ArrayLike:
    """Partial factor γ_F on an action (NTC 2018 Tab. 2.6.I, column A1).

    =LOAD_GAMMA("G2","favourable")
    """
    return combinations.partial_factor(action, effect)


@udf
def LOAD_PSI(
    action: Annotated[str, Text("wind or snow.", combinations.VARIABLE)],
    index: Annotated[float, Single("0, 1 or 2.")],
    altitude: Altitude,
) -> ArrayLike:
    """Combination coefficient ψ_0, ψ_1 or ψ_2. Snow takes larger ones above 1000 m (NTC 2018 Tab. 2.5.I).

    =LOAD_PSI("snow",0,570)
    """
    return combinations.psi(action, int(whole("index", index, 0, 2)), altitude)


@udf
def LOAD_FACTOR(
    combination: Annotated[str, Text("ULS1 to ULS5, CHAR1 to CHAR3, FREQ1 to FREQ3, or QP.", combinations.COMBINATION)],
    load: Annotated[str, Text("G1, G2, wind down, wind up or snow.", combinations.LOAD)],
    altitude: Altitude,
    unfavourable: Annotated[ArrayLike, Number("Your own γ_F where the load harms.")] | None = None,
    favourable: Annotated[ArrayLike, Number("Your own γ_F where a permanent load helps.")] | None = None,
) -> ArrayLike:
    """What multiplies a load in one of a tracker's combinations (NTC 2018 §2.5.3).

    =LOAD_FACTOR("ULS3","wind down",570)
    """
    return combinations.factor(combination, load, altitude, unfavourable, favourable)


@udf
def LOAD_COMBINE(
    G1: Effect,
    G2: Effect,
    wind: Effect,
    snow: Effect,
    altitude: Altitude,
    kind: Annotated[
        str, Text("ultimate, characteristic, frequent or quasi-permanent.", combinations.KIND)
    ] = "ultimate",
    extreme: Annotated[str, Text("max or min.", combinations.EXTREME)] = "max",
) -> ArrayLike:
    """The largest or least combined effect, with favourable factors on each load that helps (NTC 2018 §2.5.3).

    =LOAD_COMBINE(0,9.32,-11.13,18.56,570,"ultimate","min")
    """
    return combinations.envelope(G1, G2, wind, snow, altitude, kind, extreme)


@udf
def LOAD_AT_FOOT(
    force: Annotated[ArrayLike, Number("Force normal to the panel, positive downwards, kN or kN/m.", thousands=True)],
    tilt: Tilt,
    height: AxisHeight,
    eccentricity: Annotated[ArrayLike, Number("From the panel's centre to the force, m.")],
    component: Annotated[str, Text("N, V or M.", statics.COMPONENT)],
) -> ArrayLike:
    """N, V or M at the foot of a post from a force on its panel.

    =LOAD_AT_FOOT(-2.87,5,3.2,1.19,"M")
    """
    return statics.at_foot(force, tilt, height, eccentricity, component)


@udf
def LOAD_WEIGHT(
    count: Annotated[ArrayLike, Number("Number of pieces.", thousands=True)],
    unit_weight: Annotated[ArrayLike, Number("Weight of a piece, N, or N/m if a length is given.", thousands=True)],
    length: Annotated[ArrayLike, Number("Length of a piece, m.")] = 1.0,
) -> ArrayLike:
    """Weight of one line of a take-off, kN.

    =LOAD_WEIGHT(2,108,6)
    """
    return within("count", count, 0) * within("unit_weight", unit_weight, 0) * within("length", length, 0, 100) / 1e3


@udf
def BEAM_REACTION(
    support: Annotated[ArrayLike, Number("Which support, from 1 at the left.")],
    spans: Annotated[tuple[float, ...], Series("The spans from left to right, m. Empty cells are spare.")],
    left: Overhang = 0.0,
    right: Overhang = 0.0,
) -> ArrayLike:
    """A support's reaction to a unit load along a continuous beam: the length of beam that it carries, m.

    =BEAM_REACTION(2,{6,6},1.2,1.2)
    """
    reactions = continuous_tube.reactions(spans, left, right)
    return reactions[whole("support", support, 1, reactions.size) - 1]


def _placed(name: str, rows: Rows) -> list[tuple[str, str]]:
    """Each kind's role and position, as they are spelt."""
    kinds = [["" if is_empty(cell) else to_text(name, cell) for cell in (*row, None, None)[:3]] for row in rows]
    return [(role, position) for kind, role, position in kinds if kind]


@udf
def LOAD_EXTERIOR_DRIVES(
    kinds: Annotated[list[tuple[str, str]], Table("A row for each kind of post: name, role, position.", _placed)],
    role: Annotated[str, Text("The role of a kind that gives none.", combinations.ROLE)] = "plain",
    position: Annotated[str, Text("The position of a kind that gives none.", POSITION)] = "exterior",
) -> float:
    """How many kinds of post are the drive post of an exterior row.

    =LOAD_EXTERIOR_DRIVES({"A","plain","exterior";"B","drive","interior"})
    """
    found = [(combinations.ROLE.pick(own or role), POSITION.pick(place or position)) for own, place in kinds]
    return found.count(("drive", "exterior"))
