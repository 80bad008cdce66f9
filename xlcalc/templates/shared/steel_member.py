"""Buckling of the post in compression, alone and with bending."""

from xlcalc.templates.shared.load_table import at_worst, design_table, governing
from xlcalc.templates.shared.section import NOT_THIN, THIN
from xlcalc.templates.shared.steel_lateral import BENT_ABOUT_Z, first_order
from xlcalc.templates.shared.steel_sway import AXES, FLEXURAL, LENGTH
from xlcalc.workbook.declare import Block, Bounds, Check, Column, Input, Step
from xlcalc.workbook.declare.text import join

_METHOD_B, _FACTORS, _DIAGRAMS = "Circolare C4.2.4.1.3.3.2", "EN 1993-1-1 Tab. B.2", "EN 1993-1-1 Tab. B.3"
_TORSION, _THIN_MEMBER = "EN 1993-1-3 §6.2.3", "EN 1993-1-3 §6.2.5"

_TORSIONAL = Block(
    "Torsional-flexural buckling",
    Step(
        "torsion_length",
        "Buckling length in torsion",
        "l_T",
        "m",
        'MAX(buckling_length_y,buckling_length_z)/IF(lt_head="free",1,2)',
        _TORSION,
        override=LENGTH,
        own_model=True,
    ),
    Step(
        "polar_radius",
        "Polar radius about the shear centre",
        "i_0",
        "mm",
        "SQRT((inertia_y+inertia_z)/steel_area+shear_centre^2)",
        _TORSION,
        shows_only=True,
    ),
    Step(
        "n_cr_t",
        "Critical force in torsion",
        "N_{cr,T}",
        "kN",
        "STEEL_NCRT(section,torsion_length,section_loss)",
        _TORSION,
        math="(g_steel*inertia_t+PI()^2*e_steel*inertia_w/(1000*torsion_length)^2)/(1000*polar_radius^2)",
        decimals=1,
        shows_only=True,
    ),
    Step(
        "n_cr_tf",
        "Critical force in torsion with flexure about y",
        "N_{cr,TF}",
        "kN",
        "STEEL_NCRTF(section,PI()*SQRT(stiffness_y/n_cr_y),torsion_length,section_loss)",
        _TORSION,
        math="2*n_cr_y*n_cr_t/(n_cr_y+n_cr_t+SQRT((n_cr_y-n_cr_t)^2+4*n_cr_y*n_cr_t*(shear_centre/polar_radius)^2))",
        decimals=1,
    ),
    intro="The shear centre lies off the centroid, so the section twists as it buckles about y.",
    when=THIN,
)


def _flexural(axis: str, critical: str) -> list[Step]:
    named, slender, phi = AXES[axis], f"lambda_{axis}", f"phi_{axis}"
    return [
        Step(
            slender,
            join(named, "relative slenderness"),
            f"λ_{axis}",
            "",
            f"SQRT(resisting_area*f_yk/(1000*{critical}))",
            FLEXURAL,
            decimals=3,
        ),
        Step(
            f"alpha_{axis}",
            join(named, "imperfection factor"),
            f"α_{axis}",
            "",
            f'STEEL_ALPHA(section,"{axis}")',
            FLEXURAL,
        ),
        Step(
            phi,
            join(named, "auxiliary value"),
            f"Φ_{axis}",
            "",
            f"(1+alpha_{axis}*({slender}-0.2)+{slender}^2)/2",
            FLEXURAL,
            decimals=3,
            shows_only=True,
        ),
        Step(
            f"chi_{axis}",
            join(named, "reduction factor"),
            f"χ_{axis}",
            "",
            f"STEEL_CHI({slender},alpha_{axis})",
            FLEXURAL,
            math=f"MIN(1/({phi}+SQRT({phi}^2-{slender}^2)),1)",
            decimals=3,
        ),
        Step(
            f"n_b_rd_{axis}",
            join(named, "buckling resistance"),
            f"N_{{b,{axis},Rd}}",
            "kN",
            f"chi_{axis}*resisting_area*f_yk/gamma_m1/1000",
            FLEXURAL,
            decimals=1,
            key=True,
        ),
    ]


_COMPRESSED = Block(
    "Buckling in compression",
    *_flexural("y", f"IF({THIN},n_cr_tf,n_cr_y)"),
    *_flexural("z", "n_cr_z"),
    Step("m_z_rd", "Bending resistance about z, for the member", "M_{z,Rd}", "kNm", "modulus_z*f_yk/gamma_m1/10^6"),
)


def _actions(prefix: str) -> list[Column]:
    return [
        Column(f"{prefix}_n", "", "N_Ed", "kN", array="design_n", dash_zero=True),
        Column(f"{prefix}_m_y", "", "M_{y,Ed}", "kNm", array="lt_m", dash_zero=True),
        Column(f"{prefix}_m_z", "", "M_{z,Ed}", "kNm", array=first_order("z"), dash_zero=True),
    ]


def _use(name: str, label: str, formula: str) -> Column:
    return Column(name, label, "E_d/R_d", array=formula, decimals=3, dash_zero=True, utilisation=True)


def _at(name: str, label: str, symbol: str, unit: str, column: str, worst: str) -> Step:
    formula = f"MAX({at_worst(column, worst)},0)" if unit == "kN" else at_worst(column, worst)
    return Step(name, label, symbol, unit, formula, shows_only=True)


def _method_b(axis: str, c_m: str, label: str) -> list[Column]:
    k = f'STEEL_K("{axis}",design_n,n_b_rd_{axis},lambda_{axis},{c_m},section_class)'
    k_z = f'STEEL_K("{axis}",design_n,n_b_rd_z,lambda_z,c_mz,section_class,"z")'
    use = f"STEEL_MEMBER(design_n,lt_m,n_b_rd_{axis},lt_resistance,steel_k{axis},member_m_z,m_z_rd,steel_k{axis}z)"
    return [
        Column(f"steel_k{axis}", "", f"k_{axis}y", array=k, decimals=3),
        Column(f"steel_k{axis}z", "", f"k_{axis}z", array=k_z, decimals=3),
        _use(f"steel_member_{axis}", label, use),
    ]


def _factor_maths(axis: str) -> tuple[str, str]:
    """k_yy and k_yz, or k_zy and k_zz."""
    n_y, n_z = (f"MIN(member_{axis}_n/n_b_rd_{each},1)" for each in "yz")
    share = "0.6*" if axis == "y" else ""
    k_zz = f"IF(section_class<=2,{share}c_mz*(1+(2*MIN(lambda_z,1)-0.6)*{n_z}),c_mz*(1+0.6*MIN(lambda_z,1)*{n_z}))"
    if axis == "y":
        return f"IF(section_class<=2,c_my*(1+(MIN(lambda_y,1)-0.2)*{n_y}),c_my*(1+0.6*MIN(lambda_y,1)*{n_y}))", k_zz
    plastic, elastic = (f"1-{share}*MIN(lambda_z,1)/(c_mlt-0.25)*{n_z}" for share in (0.1, 0.05))
    return f"IF(section_class>2,{elastic},IF(lambda_z<0.4,MIN(0.6+lambda_z,{plastic}),{plastic}))", k_zz


def _method_b_check(axis: str, label: str) -> list[Step | Check]:
    name, worst, named = f"member_{axis}", f"steel_member_{axis}", AXES[axis]
    labels = join(named, "interaction factor of M_y"), join(named, "interaction factor of M_z")
    return [
        governing(name, worst, join(named, "governing combination")),
        _at(f"{name}_n", join(named, "compression"), "N_Ed", "kN", "design_n", worst),
        _at(f"{name}_m", join(named, "moment M_y"), "M_{y,Ed}", "kNm", "lt_m", worst),
        _at(f"{name}_m_z", join(named, "moment M_z"), "M_{z,Ed}", "kNm", "member_m_z", worst),
        _at(f"{name}_m_b", join(named, "lateral-torsional resistance"), "M_{b,Rd}", "kNm", "lt_resistance", worst),
        *(
            Step(
                f"{name}_k{end}",
                text,
                f"k_{axis}{end or 'y'}",
                "",
                at_worst(f"steel_k{axis}{end}", worst),
                _FACTORS,
                math=math,
                decimals=3,
                shows_only=True,
            )
            for end, text, math in zip(("", "z"), labels, _factor_maths(axis), strict=True)
        ),
        Step(
            name,
            join(named, "interaction"),
            f"η_{axis}",
            "",
            f"MAX({worst})",
            _METHOD_B,
            math=f"{name}_n/n_b_rd_{axis}+{name}_k*{name}_m/{name}_m_b+{name}_kz*{name}_m_z/m_z_rd",
            decimals=3,
        ),
        Check(name, label, name, "1", "", _METHOD_B, ratio=name),
    ]


def _diagram_factor(name: str, label: str, symbol: str, default: float, hint: str) -> Input:
    return Input(name, label, symbol, "", Bounds(0.4, 1), default, clause=_DIAGRAMS, hint=hint, lenient="#<0.9")


_BY_METHOD_B = Block(
    "Buckling with bending",
    _diagram_factor("c_my", "Equivalent moment factor about y", "C_my", 0.9, "0.9 for a post that sways"),
    _diagram_factor("c_mz", "Equivalent moment factor about z", "C_mz", 0.9, "0.9 for a post that sways"),
    _diagram_factor("c_mlt", "Equivalent moment factor, lateral-torsional", "C_mLT", 1, "1 for a uniform moment"),
    design_table(
        "member", *_actions("member"), *_method_b("y", "c_my", "About y"), *_method_b("z", "c_mlt", "About z")
    ),
    *_method_b_check("y", "Buckling with bending, strong axis"),
    *_method_b_check("z", "Buckling with bending, weak axis"),
    intro="The member is checked by method B, as one that can twist. Tension counts as no axial force.",
    when=NOT_THIN,
)

_THIN_WALLED = Block(
    "Buckling of the thin-walled member with bending",
    Step("n_b_rd", "Least buckling resistance", "N_{b,Rd}", "kN", "MIN(n_b_rd_y,n_b_rd_z)", _TORSION, decimals=1),
    design_table(
        "thin",
        *_actions("thin"),
        Column("thin_m_b_y", "", "M_{b,Rd}", "kNm", array="lt_resistance"),
        Column("thin_m_b_z", "", "M_{b,z,Rd}", "kNm", array=f"IF({BENT_ABOUT_Z},lt_resistance_z,m_z_rd+0*lt_m)"),
        _use(
            "thin_use",
            "Check",
            "STEEL_COLD_MEMBER(design_n,lt_m,thin_m_z,n_b_rd,thin_m_b_y,thin_m_b_z,centroid_shift,m_z_rd)",
        ),
    ),
    governing("member", "thin_use"),
    _at("cold_n", "Compression", "N_Ed", "kN", "design_n", "thin_use"),
    _at("cold_m_y", "Moment about y", "M_{y,Ed}", "kNm", "lt_m", "thin_use"),
    _at("cold_m_z", "Moment about z", "M_{z,Ed}", "kNm", "thin_m_z", "thin_use"),
    _at("cold_m_b_y", "Buckling resistance under M_y", "M_{b,Rd}", "kNm", "thin_m_b_y", "thin_use"),
    _at("cold_m_b_z", "Buckling resistance under M_z", "M_{b,z,Rd}", "kNm", "thin_m_b_z", "thin_use"),
    Step(
        "member_use",
        "Interaction",
        "η_b",
        "",
        "MAX(thin_use)",
        _THIN_MEMBER,
        math="(cold_n/n_b_rd)^0.8+(cold_m_y/cold_m_b_y+cold_m_z/cold_m_b_z+cold_n*centroid_shift/(1000*m_z_rd))^0.8",
        decimals=3,
    ),
    Check("member", "Buckling with bending", "member_use", "1", "", _THIN_MEMBER, ratio="member_use"),
    intro="The code's interaction has one moment: adding the two is xlcalc's own reading. Tension counts as no axial "
    "force.",
    when=THIN,
)

RESISTANCE = (_TORSIONAL, _COMPRESSED)
CHECKS = (_BY_METHOD_B, _THIN_WALLED)
