"""The structural factor of each tilt, upwind and downwind, in the layout that engineers know."""

from xlcalc.core.texts import _
from xlcalc.templates.shared.tilts import SIDES
from xlcalc.workbook.declare import Block, Cases, Note, Sheet, Step, Subheading

_ARROWS = Note("↓ is the wind that presses the panels down; ↑ is the wind that lifts them.")


def _shown(name: str, label: str, symbol: str, unit: str, source: str, decimals: int = 2) -> Step:
    """A value from another sheet, repeated in each column as the familiar layout has it."""
    return Step(f"{name}_{{c}}", label, symbol, unit, source, decimals=decimals)


def _admittance(size: str, source: str) -> list[Step]:
    eta = f"eta_{size}_{{c}}"
    return [
        Step(
            eta,
            _("Admittance argument, on {size}", size=size),
            f"η_{size}",
            "",
            f"WIND_ETA({source}_{{c}},scale_{{c}},fl_{{c}})",
            "EN 1991-1-4 B.2",
            math=f"4.6*{source}_{{c}}*fl_{{c}}/scale_{{c}}",
            decimals=3,
        ),
        Step(
            f"r_{size}_{{c}}",
            _("Aerodynamic admittance, on {size}", size=size),
            f"R_{size}",
            "",
            f"WIND_ADMITTANCE({eta})",
            "EN 1991-1-4 B.2",
            math=f"1/{eta}-(1-EXP(-2*{eta}))/(2*{eta}^2)",
            decimals=3,
        ),
    ]


_ROOT = "SQRT(2*LN(nu_{c}*averaging_time))"

SHEET = Sheet(
    "Structural factor",
    "Structural factor c_s·c_d",
    Block(
        "EN 1991-1-4 §6.3.1, Annexes B and F",
        Cases(
            SIDES,
            Subheading("Geometry and mechanics"),
            _shown("angle", "Tilt", "α", "°", "angle_{t}", 1),
            _shown("zs", "Reference height", "z_s", "m", "z_s", 3),
            _shown("z0", "Roughness length", "z_0", "m", "z_0"),
            _shown("zmin", "Minimum height", "z_min", "m", "z_min", 0),
            _shown("vm", "Mean velocity", "v_m", "m/s", "vm_{t}"),
            _shown("rho", "Air density", "ρ", "kg/m³", "air_density", 3),
            _shown("force", "Force coefficient", "c_f", "", "ABS(cf_{c})", 3),
            _shown("orography", "Orography factor", "c_0", "", "c_t"),
            _shown("mass", "Equivalent mass", "m_e", "kg/m", "modal_mass", 1),
            Step(
                "iv_{c}",
                "Turbulence intensity",
                "I_v",
                "",
                "WIND_IV(zs_{c},z0_{c},zmin_{c},orography_{c})",
                "EN 1991-1-4 §4.4",
                math="1/(orography_{c}*LN(MAX(zs_{c},zmin_{c})/z0_{c}))",
                decimals=3,
            ),
            Subheading("Wind turbulence"),
            Step(
                "scale_{c}",
                "Turbulent length scale",
                "L",
                "m",
                "WIND_L(zs_{c},z0_{c},zmin_{c})",
                "EN 1991-1-4 B.1",
                math="300*(MAX(zs_{c},zmin_{c})/200)^(0.67+0.05*LN(z0_{c}))",
                decimals=3,
            ),
            Step("n1_{c}", "Natural frequency", "n_1", "Hz", "1/natural_period"),
            Step(
                "fl_{c}",
                "Reduced frequency",
                "f_L",
                "",
                "WIND_FL(n1_{c},scale_{c},vm_{c})",
                "EN 1991-1-4 B.1",
                math="n1_{c}*scale_{c}/vm_{c}",
                decimals=3,
            ),
            Step(
                "sl_{c}",
                "Spectral density",
                "S_L",
                "",
                "WIND_SL(fl_{c})",
                "EN 1991-1-4 B.1",
                math="6.8*fl_{c}/(1+10.2*fl_{c})^(5/3)",
                decimals=4,
            ),
            Subheading("Background factor"),
            _shown("length", "Loaded length", "b", "m", "gust_length", 3),
            _shown("width", "Width of the tracker", "h", "m", "panel_width", 3),
            Step(
                "background_{c}",
                "Background response",
                "B²",
                "",
                "WIND_B2(length_{c},width_{c},scale_{c})",
                "EN 1991-1-4 B.2",
                math="1/(1+0.9*((length_{c}+width_{c})/scale_{c})^0.63)",
                decimals=3,
            ),
            Subheading("Peak factor"),
            *_admittance("h", "width"),
            *_admittance("b", "length"),
            Step(
                "resonance_{c}",
                "Resonance factor",
                "R²",
                "",
                "PI()^2*sl_{c}*r_h_{c}*r_b_{c}/(2*delta_{c})",
                "EN 1991-1-4 B.2",
                decimals=4,
            ),
            Step(
                "nu_{c}",
                "Up-crossing frequency",
                "ν",
                "Hz",
                "WIND_NU(n1_{c},background_{c},resonance_{c})",
                "EN 1991-1-4 B.2",
                math="MAX(n1_{c}*SQRT(resonance_{c}/(background_{c}+resonance_{c})),0.08)",
                decimals=3,
            ),
            Step(
                "kp_{c}",
                "Peak factor",
                "k_p",
                "",
                "WIND_KP(nu_{c},averaging_time)",
                "EN 1991-1-4 B.2",
                math=f"MAX({_ROOT}+0.6/{_ROOT},3)",
                decimals=3,
            ),
            Subheading("Logarithmic decrement of damping"),
            _shown("delta_s", "Structural", "δ_s", "", "structural_damping", 3),
            Step(
                "delta_a_{c}",
                "Aerodynamic",
                "δ_a",
                "",
                "WIND_DELTA_A(force_{c},damping_width,vm_{c},n1_{c},mass_{c},rho_{c})",
                "EN 1991-1-4 F.5",
                math="force_{c}*rho_{c}*damping_width*vm_{c}/(2*n1_{c}*mass_{c})",
                decimals=3,
            ),
            _shown("delta_d", "Dampers", "δ_d", "", "device_damping", 3),
            Step("delta_{c}", "Total", "δ", "", "delta_s_{c}+delta_a_{c}+delta_d_{c}", "EN 1991-1-4 F.5", decimals=3),
            Subheading("Outcome"),
            Step(
                "cscd_{c}",
                "Structural factor",
                "c_s·c_d",
                "",
                "WIND_CSCD(kp_{c},iv_{c},background_{c},resonance_{c})",
                "EN 1991-1-4 §6.3.1",
                math="(1+2*kp_{c}*iv_{c}*SQRT(background_{c}+resonance_{c}))/(1+7*iv_{c})",
                decimals=3,
                key=True,
            ),
        ),
        _ARROWS,
        intro="The structural factor weighs the gusts' lack of correlation over the loaded length against their "
        "resonance with its first mode.",
    ),
    columns=15,
    column_pixels=64,
)
