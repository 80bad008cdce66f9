"""Figures from the published designs, as formulas typed into a cell."""

import pytest

from tests.formulas import evaluate

FIGURES = [
    ("WIND_VB(4,77)", 28, 0.001, "Enna"),
    ("WIND_VB(5,570)", 28, 0.001, "Nuoro"),
    ("WIND_CR(25)", 0.960, 0.0005, "Enna"),
    ("WIND_CR(50)", 1, 0.000001, "Nuoro"),
    ("27*WIND_CR(100)", 28.06, 0.005, "La Feudale"),
    ("WIND_QR(28)", 0.490, 0.00005, "Nuoro"),
    ("WIND_QR(27*WIND_CR(100))", 0.49208, 0.00001, "La Feudale"),
    ("WIND_QR(28*WIND_CR(25),1.207)", 0.436, 0.0005, "Enna"),
    ('WIND_CATEGORY(5,"D",45,570)', "III", None, "Nuoro"),
    ('WIND_CATEGORY(3,"D",13,30)', "II", None, "La Feudale"),
    ('WIND_CE(3.4,"III")', 1.708, 0.0006, "Nuoro"),
    ('WIND_CE(10,"III")', 2.138, 0.0006, "Nuoro"),
    ("WIND_CE(14.5,3)", 2.384, 0.0006, "Nuoro"),
    ('WIND_CE(4.3,"II")', 1.842, 0.0006, "La Feudale (corrected)"),
    ("WIND_IV(4.45,0.1,5)", 0.256, 0.0005, "Enna"),
    ("WIND_L(4.45,0.1,5)", 38.742, 0.0005, "Enna"),
    ("WIND_SL(6.861)", 0.0383, 0.00005, "Enna"),
    ("WIND_B2(14.432,4.432,38.742)", 0.636, 0.0005, "Enna"),
    ("WIND_R2(14.432,4.432,38.742,6.861,0.201)", 0.018, 0.0005, "Enna"),
    ("WIND_NU(1/0.21,0.6362,0.01827)", 0.796, 0.001, "Enna"),
    ("WIND_KP(0.796)", 3.683, 0.001, "Enna"),
    ("WIND_KP(0.194)", 3.279, 0.001, "Enna"),
    ("WIND_CSCD(3.683,0.2556,0.636,0.018)", 0.905, 0.001, "Enna"),
    ('WIND_CF_CANOPY(5,"down")', 0.367, 0.0005, "Nuoro"),
    ('WIND_CF_CANOPY(5,"up")', -0.717, 0.0005, "Nuoro"),
    ('WIND_CF_CANOPY(30,"up")', -1.8, 0.0005, "Enna"),
    ("WIND_SHELTER(2)", 0.3, 0.0005, "Nuoro"),
    ('SNOW_ZONE("Foggia")', "II", None, "Foggia"),
    ('SNOW_ZONE("EN")', "III", None, "Enna"),
    ('SNOW_QSK("III",77)', 0.60, 0.0005, "Enna"),
    ('SNOW_QSK("III",570)', 1.23, 0.005, "Nuoro"),
    ('SNOW_QSK("II",112)', 1.00, 0.0005, "Foggia (corrected)"),
    ("SNOW_QSN(0.6,25)", 0.5227, 0.00005, "Enna"),
    ("SNOW_MU(55)", 0.133, 0.0005, "Enna"),
    ('SEISMIC_TR(35,"SLV")', 332, 0.5, "Nuoro"),
    ('SEISMIC_SS("B",0.218,2.494)', 1.183, 0.001, "La Feudale"),
    ('SEISMIC_CC("B",0.371)', 1.341, 0.001, "La Feudale"),
    ('SEISMIC_SE(0,0.218,2.494,0.371,"B")', 0.258, 0.001, "La Feudale"),
    ('SEISMIC_SE(0.3,0.282,2.48,0.378,"B")', 0.783, 0.001, "La Feudale"),
    ('SEISMIC_SE(1.061,0.218,2.494,0.371,"B")', 0.301, 0.001, "La Feudale"),
    ('SEISMIC_SE(4,0.282,2.48,0.378,"B")', 0.067, 0.001, "La Feudale"),
    ("PILE_NQ(38)", 61.55, 0.01, "Terzaghi's formula"),
    ('PILE_RK(18.448,"calculation",3)', 11.53, 0.005, "Enna"),
    ("BROMS_HLIM_SAND(0.14,3.2,3.2,20,38,1000)/1.3", 23.2, 0.05, "Nuoro"),
    ("BROMS_HLIM_SAND(0.14,3.2,3.2,20,38,47.7)", 12.67, 0.01, "Nuoro (corrected)"),
    ('BROMS_HLIM_CLAY(0.303,1.7,0,12,8,"fixed")', 17.127, 0.001, "Enna"),
    ("BROMS_HLIM_CLAY(0.303,1.7,2.05,12,100)", 4.019, 0.001, "Enna (free head)"),
    ('PILE_WINKLER(6.71,21.47,3.2,2169.3,7500,"moment")', 23.36, 0.05, "Nuoro (converged)"),
    ('PILE_WINKLER(6.71,21.47,3.2,2169.3,7500,"deflection")', 13.35, 0.05, "Nuoro (converged)"),
    ('STEEL_SECTION("HEA140","Iy")', 10330000, 10000, "Nuoro"),
    ('STEEL_SECTION("HE 180 A","perimeter")', 1024, 2, "La Feudale"),
    ('STEEL_MCRD("HEA140","S275")', 45.31, 0.2, "Nuoro"),
    ('STEEL_NBRD("HEA140","S275",0.25,"z")', 822.4, 1, "Nuoro"),
]


@pytest.mark.parametrize(("formula", "expected", "tolerance", "source"), FIGURES)
def test_published_figure(formula, expected, tolerance, source):
    (value,) = evaluate(f"={formula}")
    assert value == (expected if tolerance is None else pytest.approx(expected, abs=tolerance)), source
