"""Names, gross properties and effective sections."""

import math

import pytest
from pytest import approx

from xlcalc.core.errors import InputError, RangeError
from xlcalc.engineering.steel import buckling, by_properties, material, resistance
from xlcalc.engineering.steel.effective import CentreLine
from xlcalc.engineering.steel.sections import SECTION, section

C200, OMEGA120 = section("C200x80x25x2.5r3", 0.02), section("OMEGA120x80x25x3", 0.02)
# Designers' Guide to EN 1993, Ex. 13.3. It prints no box or moduli, which play no part in compression.
GUIDE = {"h": 100, "b": 50, "t": 2.96, "A": 555, "Iy": 85.41e4, "Iz": 13.76e4, "It": 1621, "Iw": 210e6, "y_0": 30.1}
GUIDE |= {"A_eff": 549, "W_y": 17e3, "W_z": 3.9e3, "e_N": 0, "fy": 280}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("he 140 a", "HEA140"),
        ("w 6 × 8,5", "W6x8.5"),
        ("Ω 150×100×30×4", "OMEGA150x100x30x4"),
        ("ω150x100x30x4,0 r4", "OMEGA150x100x30x4"),
        ("c160X70*25x3,5R5", "C160x70x25x3.5r5"),
        ("u120x60x4r0", "U120x60x4r0"),
        ("I 150x100x4.3x5.5 r6", "I150x100x4.3x5.5r6"),
        ("shs 120x120x3", "SHS120x3"),
    ],
)
def test_every_spelling_has_one_name(typed, name):
    assert SECTION.pick(typed) == SECTION.pick(name) == section(typed).name == name


@pytest.mark.parametrize(
    ("name", "loss", "reason"),
    [
        ("HEA145", 0, "did you mean HEA14"),
        ("W6x7", 0, "by its sizes in mm"),
        ("C160x70x3", 0, "must have 4 sizes"),
        ("Sigma200", 0, "supplier's sections"),
        ("C200x130x30x2", 0, "b/t = 65 .* at most 60"),
        ("C200x110x30x2", 0.1, "b/t = 61.1 with a core of 1.8"),
        ("U200x110x2", 0, "b/t = 55 .* at most 50"),
        ("C200x110x10x2", 0, "at most 50"),
        ("OMEGA100x50x35x3", 0, "c/b = 0.7 .* at most 0.6"),
        ("C600x50x15x1", 0, "h/t = 600"),
        ("C100x50x15x2", 0.9, "0.45 to 15"),
        ("C40x50x20x2", 0, "lips"),
        ("C100x50x15x2r20", 0, "too short for its corners"),
        ("C200x100x50x1.7r40", 0, "r/t = 23.5 .* at most 20"),
        ("I150x100x0x5", 0, "t_w"),
        ("I150x10x5x8", 0, "no I section"),
    ],
)
def test_a_refusal_names_the_limit(name, loss, reason):
    with pytest.raises(InputError, match=reason):
        section(name, loss).effective("S420GD")


def test_grades():
    typed = ("s 350 gd+z275mac", "S420GD + ZM310", "A572 Gr. 50", "S355J2", 380, "fy=412,5 MPa", "380/460")
    assert [material.yield_strength(grade) for grade in typed] == [350, 420, 345, 355, 380, 412.5, 380]
    assert [material.steel_property(grade, "ftk") for grade in ("S550GD", "380/460", "355")] == [560, 460, 510]
    assert material.GRADE.pick(material.GRADE.pick("380/460")) == "380/460 MPa"
    for grade, reason in (("380", "no f_u"), ("38", "at least 200"), ("380/300", "at least 380"), ("S999", "one of")):
        with pytest.raises(InputError, match=reason):
            material.steel_property(grade, "ftk")


@pytest.mark.parametrize(
    "name", ["C200x80x25x2.5r3", "OMEGA120x80x25x3", "U120x60x4", "W6x9", "I200x120x4x6", "SHS120x3", "OCT140x3"]
)
def test_gross_properties_agree_with_a_solid_model_of_the_outline(name):
    analysis, pre = (pytest.importorskip(f"sectionproperties.{part}") for part in ("analysis", "pre"))
    from shapely import Polygon

    ours = section(name)
    polygon = Polygon(ours.outline, ours.holes)
    solid = analysis.Section(pre.Geometry(polygon).create_mesh(3 * ours.t**2, coarse=False))
    solid.calculate_geometric_properties()
    solid.calculate_warping_properties()
    assert (ours.A, ours.Iy, ours.Iz) == approx((solid.get_area(), *solid.get_ic()[:2]), rel=0.005)
    assert ours.perimeter == approx(polygon.exterior.length, rel=0.002)
    assert ours.box_perimeter == approx(polygon.convex_hull.length, rel=0.03)
    assert polygon.bounds == approx((-ours.width / 2, -ours.depth / 2, ours.width / 2, ours.depth / 2))
    assert ours.It == approx(solid.get_j(), rel=0.05)
    assert ours.y_0 == approx(abs(solid.get_sc()[0] - solid.get_c()[0]), rel=0.01, abs=0.05)
    assert ours.y_j == approx(abs(solid.get_beta()[2]) / 2, rel=0.01, abs=0.1)
    if not ours.holes:
        assert ours.Iw == approx(solid.get_gamma(), rel=0.02)


def test_wide_flanges_weigh_what_their_names_say():
    for name in (key for key in SECTION.keys if key.startswith("W")):
        assert section(name).mass == approx(float(name.partition("x")[2]) * 1.488, rel=0.02)
    assert [resistance.section_class(section(name), "A572") for name in ("W6x8.5", "W6x9", "W6x15")] == [3, 2, 3]


def test_access_steel_sx022():
    line = CentreLine(198, (72, 64), 19.8, False, 0, 1.96)
    first = line.stiffener(350, 350, 1, both=False)
    assert (first.steel[0], *first[1:]) == approx((103.3, 3663, 61.73, 0.439, 0.753), rel=0.005)
    steel = line.bent_about_y(350).steel
    assert (steel[0], steel[4] - steel[2] ** 2 / steel[0]) == approx((689.2, 4.140e6), rel=0.005)
    assert line.moduli(steel, "y") == approx((40460, 43260), rel=0.005)


def test_a_lipped_channel():
    s = C200
    gross = (966.0, 6.007e6, 8.563e5, 1949, 7.173e9, 61.15, 37.20, 2.096)
    assert (s.A, s.Iy, s.Iz, s.It, s.Iw, s.y_0, s.e_s, s.k_w) == approx(gross, rel=0.005)
    effective = s.effective("S420GD")
    assert effective[:4] == approx((627.6, 55630, 13150, 4.31), rel=0.005)
    assert buckling.torsional_flexural_force(s, 5, 5) == approx(65.89, rel=0.005)
    N_b = min(buckling.flexural_resistance(s, "S420GD", 5, axis) for axis in "yz")
    assert N_b == approx(52.58, rel=0.005)
    M_b, M_z = buckling.lateral_resistance(s, "S420GD", 20), resistance.bending(s, "S420GD", axis="z")
    assert buckling.thin_walled_interaction(10, 4, 0, N_b, M_b, M_z, effective.e_N, M_z) == approx(0.684, rel=0.005)
    k = resistance.stress_factor(s.k_w, 4, 20)
    assert resistance.utilisation(s, "S420GD", 10, 0, 4, k=k) == approx(0.474, rel=0.005)


def test_a_hat():
    s = OMEGA120
    assert (s.A, s.Iy, s.Iz, s.Iw, s.y_0, s.y_j) == approx((918.4, 2.570e6, 8.403e5, 1.406e9, 65.42, 91.92), rel=0.005)
    assert s.effective("S450GD")[:3] == approx((800.0, 29800, 16240), rel=0.005)


def test_shear_of_a_thin_wall_by_hand():
    slender = 0.346 * (197.5 - 0.586 * 4.25) / 2.46 * math.sqrt(420 / 210_000)
    V_Rd = 197.5 * 2.46 * 0.48 * 420 / slender / 1050
    assert resistance.shear(C200, "S420GD") == approx(V_Rd)
    assert resistance.shear(C200, "S420GD", axis="z") == approx(2 * 77.5 * 2.46 * 0.58 * 420 / 1050)
    assert resistance.utilisation(C200, "S420GD", -96.6 * 0.4 * 7, 0.75 * V_Rd, 0) == approx(0.7 + 0.25, rel=1e-3)


def test_a_plain_channel_by_hand_and_a_short_lip_is_ignored():
    epsilon = math.sqrt(235 / 350)
    web, flange = 118 / 2 / (56.8 * epsilon), 59 / 2 / (28.4 * epsilon * math.sqrt(0.43))
    gap = 0.293  # of r_m = 1
    web, flange = web * (1 - 2 * gap / 118), flange * (1 - gap / 59)
    lost = (118 - 2 * gap) * (1 - (web - 0.22) / web**2) + 2 * (59 - gap) * (1 - (flange - 0.188) / flange**2)
    plain = section("U120x60x2r0")
    assert approx(2 * lost, rel=1e-3) == plain.A - plain.effective("S350GD").A
    assert approx(plain.effective("S350GD").A, rel=0.01) == section("C120x60x10x2r0").effective("S350GD").A
    assert [buckling.imperfection(each, "z") for each in (plain, C200, OMEGA120)] == [0.49, 0.34, 0.34]


def test_a_section_by_its_printed_properties():
    name = by_properties.described("U 100", GUIDE)
    s = section(name)
    assert (s.label, SECTION.pick(name)) == ("U 100", name)
    found = (
        buckling.critical_force(s, 1.5, "z"),
        buckling.torsional_force(s, 1.5),
        buckling.torsional_flexural_force(s, 1.5, 1.5),
        buckling.flexural_resistance(s, "280", 1.5, "y", 1.0),
    )
    assert found == approx((127, 121, 114, 69.2), rel=0.01)
    thinned = section(name, 0.148)
    assert (thinned.A, thinned.It, thinned.effective("280").A) == approx((555 * 0.9, 1621 * 0.729, 549 * 0.81))
    with pytest.raises(RangeError, match="hold up to f_y = 280"):
        s.effective("S355")
    with pytest.raises(RangeError, match=r"Iy = 85\.41.*check the unit"):
        by_properties.described("U 100", GUIDE | {"Iy": 85.41})
    with pytest.raises(InputError, match="lacks b, t"):
        section("U 100 (h=100)")


def test_a_class_4_i_section_by_hand():
    """Plates of 300 × 3 and 200 × 5, in S355."""
    s, epsilon = section("I310x200x3x5"), math.sqrt(235 / 355)
    flange, web = 98.5 / 5 / (28.4 * epsilon * math.sqrt(0.43)), 100 / (56.8 * epsilon)
    tips = 2 * 98.5 * 5 * (1 - (flange - 0.188) / flange**2)
    assert approx(2900 - 2 * tips - 900 * (1 - (web - 0.22) / web**2)) == s.effective("S355").A
    shift = tips * 152.5 / (2900 - tips)
    psi = (shift - 150) / (shift + 150)
    bent = 100 / (28.4 * epsilon * math.sqrt(7.81 - 6.29 * psi + 9.78 * psi**2))
    rho, compressed = (bent - 0.055 * (3 + psi)) / bent**2, 150 + shift
    hole = (1 - rho) * compressed
    arm, area = 150 - 0.4 * rho * compressed - hole / 2, 2900 - tips - 3 * hole
    shift = (tips * 152.5 + 3 * hole * arm) / area
    inertia = s.Iy - tips * 152.5**2 - 3 * hole * (arm**2 + hole**2 / 12) - area * shift**2
    assert resistance.bending(s, "S355", 1.0) == approx(inertia / (155 + shift) * 355e-6, rel=1e-3)
    assert resistance.shear(s, "S355", 1.0) == approx(0.83 * 86.4 * epsilon / 100 * 900 * 0.355 / math.sqrt(3))
    assert [buckling.imperfection(s.with_corrosion(0.2), mode) for mode in ("y", "z", "LT")] == [0.34, 0.49, 0.49]


@pytest.mark.parametrize("name", ["W6x8.5", "W6x15", "W8x10", "OMEGA150x100x30x4", "U120x60x4", "SHS160x5"])
def test_corrosion_only_weakens(name):
    losses = [step / 20 for step in range(21)]
    for axis in "yz":
        moments = [float(resistance.bending(section(name, loss), "A572", N=20, axis=axis)) for loss in losses]
        assert moments == sorted(moments, reverse=True)
    assert resistance.section_class(section(name, 1.0), "A572") == 4
