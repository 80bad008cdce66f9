"""The structural factor of each tilt, upwind and downwind, in the layout that engineers know."""

from xlcalc.templates.sheets.tilts import SIDES
from xlcalc.templates.vocabulary import Block, Cases, Note, Sheet, Step, Subheading

_ARROWS = Note(
    "↓ is the upwind case, which presses the panels down; ↑ is the downwind case, which lifts them. | "
    "↓ è il caso sopravento, che preme la vela verso il basso; ↑ è il caso sottovento, che la solleva."
)


def _shown(name: str, label: str, symbol: str, unit: str, source: str, decimals: int = 2) -> Step:
    """A value from another sheet, repeated in each column as the familiar layout has it."""
    return Step(f"{name}_{{c}}", label, symbol, unit, source, decimals=decimals)


def _admittance(size: str, source: str) -> list[Step]:
    eta = f"eta_{size}_{{c}}"
    return [
        Step(
            eta,
            f"Admittance argument, on {size} | Argomento dell'ammettenza, su {size}",
            f"η_{size}",
            "",
            f"WIND_ETA({source}_{{c}},scale_{{c}},fl_{{c}})",
            "EN 1991-1-4 B.2",
            math=f"4.6*{source}_{{c}}*fl_{{c}}/scale_{{c}}",
            decimals=3,
        ),
        Step(
            f"r_{size}_{{c}}",
            f"Aerodynamic admittance, on {size} | Ammettenza aerodinamica, su {size}",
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
    "Structural factor | Fattore strutturale",
    "Structural factor c_s·c_d | Fattore strutturale c_s·c_d",
    [
        Block(
            "EN 1991-1-4 §6.3.1, Annexes B and F | UNI EN 1991-1-4 §6.3.1, Appendici B e F",
            [
                Cases(
                    SIDES,
                    [
                        Subheading("Geometry and mechanics | Caratteristiche geometriche e meccaniche"),
                        _shown("angle", "Tilt | Inclinazione", "α", "°", "angle_{t}", 1),
                        _shown("zs", "Reference height | Quota di riferimento", "z_s", "m", "z_s", 3),
                        _shown("z0", "Roughness length | Lunghezza di rugosità", "z_0", "m", "z_0"),
                        _shown("zmin", "Minimum height | Altezza minima", "z_min", "m", "z_min", 0),
                        _shown("vm", "Mean velocity | Velocità media", "v_m", "m/s", "vm_{t}"),
                        _shown("rho", "Air density | Densità dell'aria", "ρ", "kg/m³", "air_density", 3),
                        _shown("force", "Force coefficient | Coefficiente di forza", "c_f", "", "ABS(cf_{c})", 3),
                        _shown("orography", "Orography factor | Fattore orografico", "c_0", "", "c_t"),
                        _shown("mass", "Equivalent mass | Massa equivalente", "m_e", "kg/m", "modal_mass", 1),
                        Step(
                            "iv_{c}",
                            "Turbulence intensity | Intensità di turbolenza",
                            "I_v",
                            "",
                            "WIND_IV(zs_{c},z0_{c},zmin_{c},orography_{c})",
                            "EN 1991-1-4 §4.4",
                            math="1/(orography_{c}*LN(MAX(zs_{c},zmin_{c})/z0_{c}))",
                            decimals=3,
                        ),
                        Subheading("Wind turbulence | Turbolenza del vento"),
                        Step(
                            "scale_{c}",
                            "Turbulent length scale | Scala di turbolenza",
                            "L",
                            "m",
                            "WIND_L(zs_{c},z0_{c},zmin_{c})",
                            "EN 1991-1-4 B.1",
                            math="300*(MAX(zs_{c},zmin_{c})/200)^(0.67+0.05*LN(z0_{c}))",
                            decimals=3,
                        ),
                        Step("n1_{c}", "Natural frequency | Frequenza propria", "n_1", "Hz", "1/natural_period"),
                        Step(
                            "fl_{c}",
                            "Reduced frequency | Frequenza adimensionale",
                            "f_L",
                            "",
                            "WIND_FL(n1_{c},scale_{c},vm_{c})",
                            "EN 1991-1-4 B.1",
                            math="n1_{c}*scale_{c}/vm_{c}",
                            decimals=3,
                        ),
                        Step(
                            "sl_{c}",
                            "Spectral density | Densità spettrale",
                            "S_L",
                            "",
                            "WIND_SL(fl_{c})",
                            "EN 1991-1-4 B.1",
                            math="6.8*fl_{c}/(1+10.2*fl_{c})^(5/3)",
                            decimals=4,
                        ),
                        Subheading("Background factor | Fattore di risposta quasi statica"),
                        _shown(
                            "length", "Length of the tracker | Lunghezza del tracker", "b", "m", "tracker_length", 3
                        ),
                        _shown("width", "Width of the tracker | Larghezza del tracker", "h", "m", "panel_width", 3),
                        Step(
                            "background_{c}",
                            "Background factor | Risposta quasi statica",
                            "B²",
                            "",
                            "WIND_B2(length_{c},width_{c},scale_{c})",
                            "EN 1991-1-4 B.2",
                            math="1/(1+0.9*((length_{c}+width_{c})/scale_{c})^0.63)",
                            decimals=3,
                        ),
                        Subheading("Peak factor | Fattore di picco"),
                        *_admittance("h", "width"),
                        *_admittance("b", "length"),
                        Step(
                            "resonance_{c}",
                            "Resonance factor | Risposta risonante",
                            "R²",
                            "",
                            "WIND_R2(length_{c},width_{c},scale_{c},fl_{c},delta_{c})",
                            "EN 1991-1-4 B.2",
                            math="PI()^2*sl_{c}*r_h_{c}*r_b_{c}/(2*delta_{c})",
                            decimals=4,
                        ),
                        Step(
                            "nu_{c}",
                            "Up-crossing frequency | Frequenza attesa",
                            "ν",
                            "Hz",
                            "WIND_NU(n1_{c},background_{c},resonance_{c})",
                            "EN 1991-1-4 B.2",
                            math="MAX(n1_{c}*SQRT(resonance_{c}/(background_{c}+resonance_{c})),0.08)",
                            decimals=3,
                        ),
                        Step(
                            "kp_{c}",
                            "Peak factor | Fattore di picco",
                            "k_p",
                            "",
                            "WIND_KP(nu_{c},averaging_time)",
                            "EN 1991-1-4 B.2",
                            math=f"MAX({_ROOT}+0.6/{_ROOT},3)",
                            decimals=3,
                        ),
                        Subheading("Logarithmic decrement of damping | Decremento logaritmico dello smorzamento"),
                        _shown("delta_s", "Structural | Strutturale", "δ_s", "", "structural_damping", 3),
                        Step(
                            "delta_a_{c}",
                            "Aerodynamic | Aerodinamico",
                            "δ_a",
                            "",
                            "WIND_DELTA_A(force_{c},length_{c},vm_{c},n1_{c},mass_{c},rho_{c})",
                            "EN 1991-1-4 F.5",
                            math="force_{c}*rho_{c}*length_{c}*vm_{c}/(2*n1_{c}*mass_{c})",
                            decimals=3,
                        ),
                        _shown("delta_d", "Dampers | Smorzatori", "δ_d", "", "device_damping", 3),
                        Step(
                            "delta_{c}",
                            "Total | Totale",
                            "δ",
                            "",
                            "delta_s_{c}+delta_a_{c}+delta_d_{c}",
                            "EN 1991-1-4 F.5",
                            decimals=3,
                        ),
                        Subheading("Result | Risultato"),
                        Step(
                            "cscd_{c}",
                            "Structural factor | Fattore strutturale",
                            "c_s·c_d",
                            "",
                            "WIND_CSCD(kp_{c},iv_{c},background_{c},resonance_{c})",
                            "EN 1991-1-4 §6.3.1",
                            math="(1+2*kp_{c}*iv_{c}*SQRT(background_{c}+resonance_{c}))/(1+7*iv_{c})",
                            decimals=3,
                            key=True,
                        ),
                    ],
                ),
                _ARROWS,
            ],
            "The structural factor weighs the gusts' lack of correlation over the tracker against their resonance with "
            "its first mode. | "
            "Il fattore strutturale bilancia la non contemporaneità delle raffiche sul tracker e la loro risonanza con "
            "il primo modo di vibrare.",
        )
    ],
    columns=15,
    column_pixels=64,
)
