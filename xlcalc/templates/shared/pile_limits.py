"""Where the calculation of a driven pile stops holding, and what lies outside it."""

from xlcalc.workbook.declare import Exclusion, Rule

_GROUP_WIDTHS, _FROST_ALTITUDE = 5, 1000


def rules(profile: str = "soil", known_depth: str = "soil_depth", spacing: str = "post_spacing") -> tuple[Rule, ...]:
    """A `profile` of `""` stands for every profile."""
    layers = "soil_layers" + (profile and f",{profile}")
    return (
        Rule(
            "no-drained-values",
            f'SOIL_CLAY(embedment,"none",{layers})>0',
            "A clay layer along the pile lacks φ′, k or μ, so its resistance in the long term is not checked.",
            "Give it φ′, and either k and μ or its kind of soil.",
            "NTC 2018 §6.4.3.1",
            at="layer_phi",
            judgement=True,
        ),
        Rule(
            "no-undrained-strength",
            f'SOIL_CLAY(embedment,"no c_u",{layers})>0',
            "A clay layer along the pile has no c_u, so it is calculated as a sand, and a gust finds it undrained.",
            "Give it its undrained strength.",
            "NTC 2018 §6.4.3.1",
            at="layer_c_u",
            judgement=True,
        ),
        Rule(
            "unknown-below-tip",
            f"AND(embedment<={known_depth},embedment+base_reach>{known_depth})",
            "The soil profile ends just under the tip, so a weaker layer there would be missed.",
            "Add the deeper layers from the investigation.",
            "NTC 2018 §6.2.2",
            at="layer_bottom",
        ),
        Rule(
            "hard-layer",
            f"SOIL_HARD(embedment,{layers})>0",
            "The pile enters a layer with q_c over 20 MPa, where it may meet refusal above its design depth.",
            "Keep the pile above that layer, or show by driving trials that it reaches its depth without pre-drilling.",
            "NTC 2018 §6.4.3.7",
            at="embedment",
            judgement=True,
        ),
        Rule(
            "group-effect",
            f"post_spacing<{_GROUP_WIDTHS}*pile_width",
            "The piles stand within five widths of each other, and each is calculated as if it stood alone.",
            "Space them further, or allow for the group.",
            "NTC 2018 §6.4.3",
            at=spacing,
            judgement=True,
        ),
        Rule(
            "frost",
            f"altitude>{_FROST_ALTITUDE}",
            "Above 1000 m frost may heave the piles and loosen the ground around them, which is not calculated.",
            "Ignore the topsoil to the depth of frost, and show that the ground does not heave.",
            "NTC 2018 §6.4.3",
            at="ignored_depth",
            judgement=True,
        ),
    )


EXCLUSIONS = (
    Exclusion(
        "Settlement of the piles",
        "It changes no resistance: a slender driven pile mobilises its shaft within a few millimetres, and the proof "
        "tests measure it (NTC 2018 §6.4.3.2).",
    ),
    Exclusion(
        "Proof tests",
        "They belong to the works, and change no check of the design: NTC 2018 §6.4.3.7.2 sets their number, and a "
        "load of 1.5 times the service action.",
    ),
    Exclusion(
        "Driving, and earthworks",
        "They belong to the works. The checks hold for a pile driven to its design depth in the layers given: a "
        "refusal, or a fill that settles and drags on the piles, calls for a new calculation.",
    ),
)
