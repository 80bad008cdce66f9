"""Soil category, liquefaction, and the hazard and spectra at the four limit states."""

from xlcalc.codes.it.seismic.ground import SOIL
from xlcalc.codes.it.seismic.hazard import LIMIT_STATE
from xlcalc.core.texts import _
from xlcalc.templates.shared import seismic, site
from xlcalc.workbook.declare import (
    Block,
    Bounds,
    Case,
    Cases,
    Chart,
    Column,
    Input,
    Override,
    Rule,
    Series,
    Sheet,
    Step,
    Subheading,
    Table,
    bare,
)
from xlcalc.workbook.declare.text import join

_VERTICAL = "NTC 2018 §3.2.3.2.2"
_TITLES = {
    "SLO": "Operation (SLO)",
    "SLD": "Damage (SLD)",
    "SLV": "Life safety (SLV)",
    "SLC": "Collapse prevention (SLC)",
}

_STATES = [Case(state, {"state": state, "s": state.lower()}) for state in LIMIT_STATE.keys]
_KNOWN = "AND({})".format(
    ",".join(f'{stem}_{case.keys["s"]}<>"–"' for case in _STATES for stem in ("ag", "f0", "tc_star"))
)

_CATEGORY = Block(
    "Soil and topographic categories",
    Table(
        Column("velocity_description", "Layer, from the surface down", span=3),
        Column("velocity_thickness", "Thickness", "h_i", "m", valid=Bounds(0.01, 999)),
        Column("velocity_vs", "Velocity", "V_{s,i}", "m/s", valid=Bounds(20, 5000), decimals=1),
        rows=10,
        groups={"velocity_layers": ("velocity_thickness", "velocity_vs")},
        needs=_("Shear-wave velocities"),
    ),
    Step(
        "vs_eq",
        "Equivalent velocity, H / Σ (h_i/V_{s,i})",
        "V_{s,eq}",
        "m/s",
        "SEISMIC_VS_EQ(velocity_layers)",
        "NTC 2018 §3.2.2",
        decimals=1,
        key=True,
        shows_only=True,
    ),
    bare(
        "soil_category",
        "Soil category",
        "SEISMIC_SOIL(velocity_layers)",
        "NTC 2018 Tab. 3.2.II",
        override=Override(SOIL, "", "soil-category-mismatch", datum=True),
        key=True,
    ),
    *seismic.TOPOGRAPHY,
    intro="The equivalent velocity is taken down to the bedrock, where V_s reaches 800 m/s, or to 30 m if that is "
    "deeper.",
)

SITE = Sheet("The site", "Site and seismic response of the ground", *site.BLOCKS, _CATEGORY)

HAZARD = Sheet(
    "Hazard",
    "Seismic hazard",
    seismic.REFERENCE_PERIOD,
    seismic.HAZARD,
    seismic.HAZARD_TABLE,
    Block(
        "Damping and behaviour factors",
        Input("damping", "Viscous damping", "ξ", "%", Bounds(0.5, 50), 5, clause="NTC 2018 §3.2.3.2.1", lenient="#>5"),
        Step(
            "eta",
            "Damping factor",
            "η",
            "",
            "SEISMIC_ETA(damping)",
            "NTC 2018 §3.2.3.2.1",
            math="MAX(SQRT(10/(5+damping)),0.55)",
            decimals=3,
        ),
        seismic.BEHAVIOUR_FACTOR,
        Input(
            "behaviour_factor_vertical",
            "Behaviour factor, vertical component",
            "q_v",
            "",
            Bounds(1, 8),
            1.5,
            clause="NTC 2018 §7.3.1",
            lenient="#>1.5",
        ),
    ),
    Block("The four limit states", Cases(_STATES, *seismic.HAZARD_STEPS)),
    Block(
        "Parameters of the spectra",
        Cases(
            _STATES,
            Subheading("Horizontal spectrum"),
            *seismic.SPECTRUM_STEPS,
            Step(
                "se_max_{s}",
                "Plateau of the elastic spectrum",
                "S_{e,max}",
                "g",
                "SEISMIC_SE(tc_{s},ag_{s},f0_{s},tc_star_{s},soil_category,topography,damping)",
                math="ag_{s}*s_{s}*eta*f0_{s}",
                decimals=3,
                key=True,
            ),
            Subheading("Vertical spectrum"),
            Step(
                "fv_{s}",
                "Largest amplification",
                "F_v",
                "",
                "SEISMIC_FV(ag_{s},f0_{s})",
                _VERTICAL,
                math="1.35*f0_{s}*SQRT(ag_{s})",
                decimals=3,
            ),
            Step(
                "sve_max_{s}",
                "Plateau of the elastic spectrum",
                "S_{ve,max}",
                "g",
                "ag_{s}*s_t*eta*fv_{s}",
                _VERTICAL,
                decimals=3,
                key=True,
            ),
        ),
        intro=join(
            seismic.SPECTRUM_SHAPE,
            "The vertical one has the same shape, with F_v and corners at 0.05, 0.15 and 1 s. The design "
            "spectra replace η with 1/q, and are not below 0.2 a_g.",
        ),
        when=_KNOWN,
    ),
)


def _spectra(state: str) -> Block:
    """Both elastic spectra and, at the ultimate limit states, both design ones."""
    s = state.lower()
    rock, columns, charts = f"ag_{s},f0_{s},tc_star_{s},soil_category", [], []
    for v, component, title, q, elastic in (
        ("", "horizontal", "horizontal", "behaviour_factor", f"SEISMIC_SE(period_{s},{rock},topography,damping)"),
        (
            "v",
            "vertical",
            "vertical",
            "behaviour_factor_vertical",
            f"SEISMIC_SVE(vperiod_{s},ag_{s},f0_{s},topography,damping)",
        ),
    ):
        periods = f"{v}period_{s}"
        curves = {"e": ("Elastic", elastic)}
        if state in ("SLV", "SLC"):
            curves["d"] = ("Design", f'SEISMIC_SD({periods},{rock},{q},topography,"{component}")')
        columns.append(
            Column(
                periods,
                "",
                "T",
                "s",
                array=f'SEISMIC_PERIODS(ag_{s},tc_star_{s},soil_category,"{component}")',
                decimals=3,
            )
        )
        columns += [
            Column(f"s{v}{kind}_{s}", "", f"S_{v}{kind}", "g", array=formula, decimals=3)
            for kind, (_label, formula) in curves.items()
        ]
        series = [Series(label, periods, f"s{v}{kind}_{s}") for kind, (label, _formula) in curves.items()]
        charts.append(Chart(join(state, title, separator=", "), "T [s]", "S [g]", series))
    return Block(_TITLES[state], Table(*columns, rows=45, charts=charts))


SPECTRA = Sheet("Spectra", "Response spectra", *[_spectra(state) for state in LIMIT_STATE.keys], when=_KNOWN)

RULES = (
    Rule(
        "hazard-missing",
        f"NOT({_KNOWN})",
        "The site has no hazard values, so there are no spectra, and liquefaction is not screened.",
        "Enter the coordinates and run xlcalc grid fill, or type the values.",
        "NTC 2018 §3.2",
        at="hazard_table",
    ),
)
