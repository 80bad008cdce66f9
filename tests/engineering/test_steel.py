import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from xlcalc.engineering.steel import buckling, material, resistance
from xlcalc.engineering.steel.cold_formed import ColdFormed, resisting_modulus
from xlcalc.engineering.steel.rolled import SECTIONS, section

HEA140 = section("HEA140")

# The producers' tables, in cm: A, I_y, I_z, W_pl,y, W_pl,z, I_t, I_w/1000.
TABLES = {
    "HEA140": (31.4, 1033, 389.3, 173.5, 84.85, 8.13, 15.06),
    "HEA200": (53.8, 3692, 1336, 429.5, 203.8, 20.98, 108.0),
    "HEB160": (54.3, 2492, 889.2, 354.0, 170.0, 31.24, 47.94),
    "HEB300": (149.1, 25170, 8563, 1869, 870.1, 185.0, 1688),
    "IPE160": (20.1, 869.3, 68.31, 123.9, 26.10, 3.60, 3.96),
    "IPE300": (53.8, 8356, 603.8, 628.4, 125.2, 20.12, 125.9),
}
# The same tables' masses, kg/m, from the smallest size up. A slip in any dimension shows here.
MASSES = {
    "HEA": "16.7 19.9 24.7 30.4 35.5 42.3 50.5 60.3 68.2 76.4 88.3 97.6 105 112 125 140 155 166 178",
    "HEB": "20.4 26.7 33.7 42.6 51.2 61.3 71.5 83.2 93.0 103 117 127 134 142 155 171 187 199 212",
    "IPE": "6.0 8.1 10.4 12.9 15.8 18.8 22.4 26.2 30.7 36.1 42.2 49.1 57.1 66.3 77.6 90.7 106 122",
}


@pytest.mark.parametrize("name", TABLES)
def test_properties(name):
    s = section(name)
    found = (s.A / 1e2, s.Iy / 1e4, s.Iz / 1e4, s.Wpl_y / 1e3, s.Wpl_z / 1e3, s.It / 1e4, s.Iw / 1e9)
    assert found == approx(TABLES[name], rel=0.002)


@pytest.mark.parametrize("series", MASSES)
def test_masses(series):
    masses = [each.mass for name, each in SECTIONS.items() if name.startswith(series)]
    assert masses == approx([float(mass) for mass in MASSES[series].split()], rel=0.005)


def test_elastic_properties_as_the_nuoro_report_prints_them():
    assert (HEA140.Wel_y, HEA140.Wel_z) == approx((155.3e3, 55.57e3), rel=0.002)
    assert (HEA140.radius_y, HEA140.radius_z) == approx((57, 35), abs=0.5)


def test_nominal_areas():
    assert (HEA140.shaft_perimeter("nominal"), HEA140.base_area("nominal")) == approx((0.84, 0.0196))
    assert (section("IPE200").shaft_perimeter("nominal"), section("IPE200").base_area("nominal")) == approx((0.8, 0.02))


def test_corrosion_takes_a_skin_from_every_face():
    assert material.thickness_loss("natural soil", [5, 25, 30]) == approx([0, 0.3, 0.36])
    lost = HEA140.A - HEA140.with_corrosion(0.3).A
    assert lost == approx(0.3 * HEA140.perimeter, rel=0.005)


@pytest.mark.parametrize(
    ("name", "grade", "N", "expected"),
    [
        ("HEA140", "S275", 800, 1),
        ("HEA200", "S355", 0, 2),
        ("HEA280", "S355", 0, 3),
        ("IPE400", "S275", 0, 1),
        ("IPE400", "S275", 2400, 3),
        ("IPE400", "S355", 3000, 4),
    ],
)
def test_class(name, grade, N, expected):
    assert resistance.section_class(section(name), grade, N) == expected


def test_class_3_stays_elastic():
    assert resistance.bending(section("HEA280"), "S355", 1.0) == approx(1013 * 0.355, rel=0.001)


def test_axial_force_and_shear_lower_the_moment():
    a, squash, plastic = (3142 - 2380) / 3142, 3142 * 0.275 / 1.05, 173.5 * 0.275 / 1.05
    reduced = plastic * 0.5 / (1 - a / 2)
    assert resistance.bending_with_axial(HEA140, "S275", squash / 2) == approx(reduced, rel=1e-3)
    assert resistance.utilisation(HEA140, "S275", -squash / 2, 0, reduced) == approx(1, rel=1e-3)
    sheared = (173.5e3 - 0.25 * 116**2 * 5.5 / 4) * 275 / 1.05 / 1e6
    assert resistance.utilisation(HEA140, "S275", 0, 0.75 * 153.1, sheared) == approx(1, rel=1e-3)


def test_buckling_curves():
    assert buckling.reduction(1.0, [0.21, 0.34, 0.49, 0.76]) == approx([0.6656, 0.5970, 0.5399, 0.4671], abs=1e-4)
    assert [buckling.imperfection(section("IPE200"), mode) for mode in ("y", "z", "LT")] == [0.21, 0.34, 0.34]
    assert [buckling.imperfection(section("HEB360"), mode) for mode in ("y", "z")] == [0.34, 0.49]
    assert buckling.imperfection(section("IPE400"), "LT") == 0.49


def test_a_real_buckling_length_by_hand():
    slenderness = 8000 / 35.2 / (93.9 * math.sqrt(235 / 275))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    by_hand = 3142 * 0.275 / 1.05 / (phi + math.sqrt(phi**2 - slenderness**2))
    assert buckling.flexural_resistance(HEA140, "S275", 8, "z") == approx(by_hand, rel=1e-3)
    euler = math.pi**2 * 210 * 389.3e4 / 8000**2
    root = math.sqrt(15.06e9 / 389.3e4 + 80.77 * 8.13e4 / euler)
    assert buckling.critical_moment(HEA140, 8) == approx(euler * root / 1000, rel=1e-3)


def test_method_b_as_the_nuoro_report_prints_it():
    k_yy = buckling.interaction_factor("y", 19.191, 822.381, 0.05, 23.464 / 23.675, 1)
    assert k_yy == approx(0.988, abs=5e-4)
    assert buckling.interaction_factor("z", 19.191, 822.381, 0.082, 0.99, 1) == approx(0.682)
    assert buckling.interaction(19.191, 23.675, 822.381, 45.31, k_yy) == approx(0.539, abs=5e-4)
    assert buckling.critical_force(HEA140, 0.25, "y") == approx(342562, rel=1e-3)


def test_method_b_for_a_slender_post():
    assert buckling.interaction_factor("y", 50, 100, 1.8, 0.9, [1, 3]) == approx([0.9 * 1.4, 0.9 * 1.3])
    assert buckling.interaction_factor("z", 50, 100, 2.8, 1, [1, 3]) == approx([1 - 0.05 / 0.75, 1 - 0.025 / 0.75])
    assert buckling.interaction(-50, -10, 100, 20, 1) == 0.5


@given(st.floats(0, 300), st.floats(0, 150), st.floats(0, 60), st.floats(0, 1), st.floats(0.5, 15))
def test_stronger_shorter_or_less_loaded_is_never_worse(N, V, M, share, length):
    use = resistance.utilisation(HEA140, "S275", N, V, M)
    assert resistance.utilisation(HEA140, "S275", share * N, share * V, share * M) <= use
    assert resistance.utilisation(HEA140, "S355", N, V, M) <= use
    assert resistance.utilisation(section("HEB140"), "S275", N, V, M) <= use
    short, long = buckling.flexural_resistance(HEA140, "S275", [length, length + share], "z")
    assert long <= short


def test_cold_formed_sections_by_their_rectangles():
    channel, hat = ColdFormed("C", 100, 50, 15, 3), ColdFormed("omega", 100, 50, 15, 3)
    plain = (50 * 100**3 - 47 * 94**3) / 12
    assert channel.A == hat.A == approx(50 * 100 - 47 * 94 + 2 * 3 * 12)
    assert channel.perimeter == approx(100 + 94 + 2 * (50 + 44) + 2 * (15 + 12) + 2 * 3)
    assert channel.Iy == approx(plain + 3 * (94**3 - 70**3) / 12)
    assert hat.Wel_y == approx((plain + 3 * (124**3 - 100**3) / 12) / 62)
    about_back = (94 * 3**3 + 6 * 50**3 + 24 * (50**3 - 47**3)) / 3
    assert channel.Iz == approx(about_back - (94 * 3 * 1.5 + 300 * 25 + 72 * 48.5) ** 2 / channel.A)


def test_a_slender_cold_formed_section_is_never_fully_effective():
    assert ColdFormed("C", 100, 50, 15, 3).section_class("S275") == 3
    assert ColdFormed("C", 200, 100, 25, 2).section_class("S275") == 4
    assert ColdFormed("C", 100, 50, 6, 3).section_class("S275") == 4  # too short a lip to hold the flange
    assert resisting_modulus(4, 5e4, 4e4) == 4e4
    with pytest.raises(ValueError, match="cannot pass the gross"):
        resisting_modulus(4, 5e4, 6e4)


def test_second_order_moment_of_a_cantilever():
    N_cr = buckling.critical_force(HEA140, 8, "y")
    assert buckling.sway_factor(40, 5, 10, 4, N_cr) * 30 == approx(33.91, rel=1e-3)
    assert buckling.sway_factor([-40, 0], [5, 0], [10, 0], 4, N_cr) == approx(1)
    with pytest.raises(ValueError, match="where the post buckles"):
        buckling.sway_factor(400, 5, 10, 4, N_cr)


def test_method_b_with_both_moments():
    s, grade = section("W6x9"), "A572"
    N_y, N_z = (buckling.flexural_resistance(s, grade, L, axis, N=15) for L, axis in ((5, "y"), (4.6, "z")))
    slender_y, slender_z = buckling.slenderness(s, grade, 5, "y"), buckling.slenderness(s, grade, 4.6, "z")
    M_b, M_z = buckling.lateral_resistance(s, grade, 30), resistance.bending(s, grade, axis="z")
    k_yz, k_zz = (buckling.interaction_factor(axis, 15, N_z, slender_z, 0.9, 2, "z") for axis in "yz")
    k_yy = buckling.interaction_factor("y", 15, N_y, slender_y, 0.9, 2)
    k_zy = buckling.interaction_factor("z", 15, N_z, slender_z, 1, 2)
    about_y = buckling.interaction(15, 10, N_y, M_b, k_yy, 1, M_z, k_yz)
    about_z = buckling.interaction(15, 10, N_z, M_b, k_zy, 1, M_z, k_zz)
    assert (k_zz, about_y, about_z) == approx((1.153, 0.624, 0.858), rel=0.005)
    assert resistance.utilisation(s, grade, 0, 0, resistance.bending(s, grade) / 2, M_z=M_z / 2) == approx(1)


def test_the_curve_for_rolled_sections():
    phi = (1 + 0.34 * 0.6 + 0.75) / 2
    by_hand = [1, 1 / (phi + math.sqrt(phi**2 - 0.75)), 1 / 9]
    assert buckling.reduction([0.4, 1, 3], 0.34, "rolled") == approx(by_hand)
