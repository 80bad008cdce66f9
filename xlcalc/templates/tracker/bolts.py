"""The bolts at the head of a post. A drive post has a joint of its own, on a sheet of its own."""

from dataclasses import replace
from itertools import permutations
from typing import Any

from xlcalc.core.texts import _
from xlcalc.engineering.steel import bolts
from xlcalc.engineering.steel.material import GRADE
from xlcalc.templates.shared.load_table import at_worst, design_table, governing
from xlcalc.workbook.declare import Block, Bounds, Check, Column, Exclusion, Input, Override, Rule, Sheet, Step
from xlcalc.workbook.declare.text import join

_CLAUSE, _SLIP, _THIN = "NTC 2018 §4.2.8.1.1", "EN 1993-1-8 §3.9", "EN 1993-1-3 Tab. 8.4"
_COUNT, _DISTANCE, _LEVER = Bounds(1, 20, whole=True), Bounds(5, 999), Bounds(0, 2000)
_FORCE = Override(Bounds(0.01, 999), "-#")


# In each function `j` begins the names of a joint's cells.
def _bolt(j: str) -> str:
    return f"{j}size,{j}class"


def _group(j: str) -> str:
    return f"{j}rows,{j}columns,{j}p_1,{j}p_2"


def _slotted(j: str) -> str:
    return f'OR({j}hole_kind="short slot",{j}hole_kind="long slot")'


def _is_thin(j: str) -> str:
    return f"{j}t<{bolts.THIN_PLATE:g}"


def _datum(
    j: str, name: str, label: str, symbol: str, unit: str, valid: Any, hint: str = "", optional: bool = False
) -> Input:
    return Input(f"{j}{name}", label, symbol, unit, valid, optional=optional, hint=hint)


def _joint(j: str) -> Block:
    return Block(
        "The joint",
        _datum(j, "size", "Size of the bolts", "", "", bolts.SIZE, "Empty leaves the joint out", optional=True),
        _datum(j, "class", "Class of the bolts", "", "", bolts.CLASS),
        _datum(j, "axis", "Direction of the bolts", "", "", bolts.AXIS),
        _datum(
            j,
            "faces",
            "Distance between the two bolted faces",
            "b_j",
            "mm",
            Bounds(20, 999),
            "Empty if only one face is bolted",
            optional=True,
        ),
        _datum(j, "rows", "Rows on a face, one above another", "n_1", "", _COUNT),
        _datum(j, "columns", "Bolts in a row", "n_2", "", _COUNT),
        _datum(j, "p_1", "Vertical pitch", "p_1", "mm", _DISTANCE, "Empty for one row", optional=True),
        _datum(j, "p_2", "Horizontal pitch", "p_2", "mm", _DISTANCE, "Empty for one bolt in a row", optional=True),
        _datum(j, "e_1", "Distance to the end of the plate", "e_1", "mm", _DISTANCE, "Usually 2 to 3 diameters"),
        _datum(j, "e_2", "Distance to the side of the plate", "e_2", "mm", _DISTANCE, "Usually 1.5 to 3 diameters"),
        _datum(j, "hole_kind", "Kind of hole", "", "", bolts.HOLE, "The worse of post and bracket", optional=True),
        _datum(
            j, "hole", "Diameter of the hole, or width of the slot", "d_0", "mm", Bounds(10, 30), "1 or 2 over the bolt"
        ),
        Input(f"{j}planes", "Shear planes of a bolt", "n_s", "", Bounds(1, 2, whole=True), 1),
        _datum(j, "bracket", "Thickness of the bracket", "t_b", "mm", Bounds(0.75, 60), "Without its coating"),
        _datum(j, "bracket_grade", "Steel grade of the bracket", "", "", GRADE),
        _datum(j, "arm", "Height of the axis above the centre of the bolts", "h_b", "mm", _LEVER, "Usually 100 to 300"),
        intro="The bracket under the torque tube is bolted to one face of the post, or to two opposite faces.",
    )


def _bearing(j: str, name: str, label: str, symbol: str, along: str, across: str) -> Step:
    spacing = f"{j}e_{along},{j}e_{across},{j}gap_{along},{j}gap_{across}"
    formula = f"BOLT_BEARING({_bolt(j)},{j}t,{j}f_u,{j}hole,{spacing},{j}planes,{j}hole_kind)"
    return Step(name, label, symbol, "", formula, "EN 1993-1-8 Tab. 3.4", decimals=3)


def _pitch(j: str, way: str, label: str, count: str) -> Step:
    """A pitch counts only between two bolts."""
    return Step(
        f"{j}gap_{way}", label, f"p_{way}", "mm", f'IF({j}{count}>1,{j}p_{way},"")', decimals=0, in_report=False
    )


def _of_bolt(j: str, key: str, label: str, symbol: str, unit: str, decimals: int) -> Step:
    return Step(f"{j}{key.lower()}", label, symbol, unit, f'BOLT_PROPERTY({_bolt(j)},"{key}")', decimals=decimals)


def _resistance(j: str) -> Block:
    return Block(
        "Resistance of one bolt",
        Step(
            f"{j}gamma",
            "Partial factor on the joint",
            "γ_M2",
            "",
            "1.25",
            "NTC 2018 Tab. 4.2.XIV",
            override=Override(Bounds(1, 2)),
        ),
        _of_bolt(j, "d", "Diameter", "d", "mm", 0),
        _of_bolt(j, "As", "Stress area", "A_s", "mm²", 1),
        _of_bolt(j, "fub", "Tensile strength of the bolt", "f_tbk", "MPa", 0),
        _of_bolt(j, "alpha_v", "Share of it that resists shear", "α_v", "", 1),
        Step(
            f"{j}t",
            "Thickness of the thinner plate",
            "t",
            "mm",
            f"MIN({j}bracket,post_wall-2*(section_loss-thickness_loss))-2*loss_above",
            override=Override(Bounds(0.75, 60), ""),  # under 3 mm another rule applies, which may give more
        ),
        Step(
            f"{j}f_u",
            "Tensile strength of the weaker plate",
            "f_tk",
            "MPa",
            f'MIN(STEEL_GRADE({j}bracket_grade,"ftk"),IF(ISNUMBER(f_tk),f_tk,STEEL_GRADE(grade,"ftk")))',
            decimals=0,
            override=Override(Bounds(200, 1000), "-#"),
        ),
        Step(
            f"{j}f_v",
            "Shear resistance, through the thread",
            "F_{v,Rd}",
            "kN",
            f"{j}planes*BOLT_FVRD({_bolt(j)},{j}hole,{j}gamma)",
            _CLAUSE,
            math=f"{j}planes*IF(AND({j}d<=14,{j}hole>{j}d+1),0.85,1)*{j}alpha_v*{j}fub*{j}as/{j}gamma/1000",
            key=True,
        ),
        Step(
            f"{j}f_t",
            "Tension resistance",
            "F_{t,Rd}",
            "kN",
            f"BOLT_FTRD({_bolt(j)},{j}gamma)",
            _CLAUSE,
            math=f"0.9*{j}fub*{j}as/{j}gamma/1000",
            key=True,
        ),
        _of_bolt(j, "dm", "Mean width of the nut", "d_m", "mm", 1),
        Step(
            f"{j}b_p",
            "Punching resistance of the plate",
            "B_{p,Rd}",
            "kN",
            f"BOLT_BPRD({j}size,{j}t,{j}f_u,{j}gamma)",
            _CLAUSE,
            math=f"0.6*PI()*{j}dm*{j}t*{j}f_u/{j}gamma/1000",
            override=_FORCE,
        ),
        _pitch(j, "1", "Vertical pitch", "rows"),
        _pitch(j, "2", "Horizontal pitch", "columns"),
        _bearing(j, f"{j}k_v", "Bearing factor, for a vertical force", "k_v", "1", "2"),
        _bearing(j, f"{j}k_h", "Bearing factor, for a horizontal force", "k_h", "2", "1"),
        Step(
            f"{j}f_b",
            "Bearing resistance",
            "F_{b,Rd}",
            "kN",
            f"BOLT_FBRD({j}size,{j}t,{j}f_u,MIN({j}k_v,{j}k_h),{j}gamma)",
            _CLAUSE,
            math=f"MIN({j}k_v,{j}k_h)*{j}f_u*{j}d*{j}t/{j}gamma/1000",
            override=_FORCE,
            key=True,
        ),
        intro="The bearing factor is k_1 α_b, at most 1.5 for one row in a single lap, or 2.5 α_b k_t in a plate under "
        "3 mm. An oversize hole keeps 0.8 of it, and a slot 0.6.",
    )


def _by_axis(j: str, along: str, across: str) -> str:
    return f'IF({j}axis="along the row",{along},{across})'


def _by_faces(j: str, one: str, two: str) -> str:
    return f'IF({j}faces="",{one},{two})'


def _force(j: str, name: str, symbol: str, unit: str, formula: str, label: str = "") -> Column:
    return Column(f"{j}{name}", label, symbol, unit, array=formula, dash_zero=True)


def _forces(j: str) -> Block:
    across, along = f"(ABS(head_m)+ABS(head_v)*{j}arm/1000)", f"(ABS(head_m_along)+head_v_along*{j}arm/1000)"
    opening, share = _by_axis(j, along, across), _by_faces(j, "1", "2")
    return Block(
        "Forces on the joint",
        design_table(
            j.removesuffix("_"),
            _force(
                j, "face_n", "N", "kN", _by_faces(j, "ABS(head_n)", f"ABS(head_n)/2+1000*{opening}/{j}faces"), "Face"
            ),
            _force(j, "face_h", "H", "kN", f"ABS({_by_axis(j, 'head_v', 'head_v_along')})/{share}", "Face"),
            _force(j, "face_m", "M", "kNm", f"{_by_axis(j, across, along)}/{share}", "Face"),
            _force(j, "face_t", "T", "kN", f"ABS({_by_axis(j, 'head_v_along', 'head_v')})", "Face"),
            _force(j, "face_m_t", "M_T", "kNm", f"{opening}*{_by_faces(j, '1', '0')}", "Face"),
            _force(j, "v", "F_{v,Ed}", "kN", f"BOLT_SHEAR({j}face_n,{j}face_h,{j}face_m,{_group(j)})", "Bolt"),
            _force(
                j, "n", "F_{t,Ed}", "kN", f"BOLT_PULL({j}face_t,{j}face_m_t,{j}rows,{j}columns,{j}e_1,{j}p_1)", "Bolt"
            ),
            Column(
                f"{j}uses",
                "Bolt",
                "E_d/R_d",
                array=f"{j}v/{j}f_v+{j}n/(1.4*{j}f_t)",
                decimals=3,
                dash_zero=True,
                utilisation=True,
            ),
        ),
        intro="N, H and M act in the plane of a bolted face; T and M_T pull it open. The bolts share the forces "
        "equally and M in proportion to their distance from the centre. M_T turns the bracket about the end of its "
        "plate, or goes to two faces as a couple.",
    )


def _checks(j: str, joint: str) -> Block:
    return Block(
        "Verifications",
        governing(j.removesuffix("_"), f"{j}uses"),
        Step(f"{j}v_ed", "Shear on the bolt", "F_{v,Ed}", "kN", at_worst(f"{j}v", f"{j}uses")),
        Step(f"{j}n_ed", "Tension in the bolt", "F_{t,Ed}", "kN", at_worst(f"{j}n", f"{j}uses")),
        Step(f"{j}use", "Shear with tension", "η_b", "", f"{j}v_ed/{j}f_v+{j}n_ed/(1.4*{j}f_t)", _CLAUSE, decimals=3),
        Check(
            f"{j}shear", join(joint, "shear with tension", separator=": "), f"{j}use", "1", "", _CLAUSE, ratio=f"{j}use"
        ),
        Step(f"{j}n_max", "Largest tension in a bolt", "F_{t,max}", "kN", f"MAX({j}n)"),
        Check(
            f"{j}tension",
            join(joint, "tension and punching", separator=": "),
            f"{j}n_max",
            f"MIN({j}f_t,{j}b_p)",
            "kN",
            _CLAUSE,
        ),
        Step(f"{j}v_max", "Largest shear on a bolt", "F_{v,max}", "kN", f"MAX({j}v)"),
        Check(
            f"{j}bearing", join(joint, "bearing of the plate", separator=": "), f"{j}v_max", f"{j}f_b", "kN", _CLAUSE
        ),
        Step(
            f"{j}prying",
            "Most that prying may raise a bolt's tension, as a factor",
            "k_p",
            "",
            "1.5",
            override=Override(Bounds(1, 3)),
            own_model=True,
        ),
        Step(
            f"{j}pried",
            "Utilisation with that prying, which is an open point above 1",
            "η_p",
            "",
            f"MAX(SUMPRODUCT(MAX({j}v/{j}f_v+{j}prying*{j}n/(1.4*{j}f_t))),{j}prying*{j}n_max/MIN({j}f_t,{j}b_p))",
            decimals=3,
        ),
    )


def _net(j: str, joint: str) -> Block:
    return Block(
        "Net section of a thin plate",
        Step(
            f"{j}strip",
            "Width of plate for one line of bolts",
            "u",
            "mm",
            f"IF({j}columns>1,MIN(2*{j}e_2,{j}p_2),2*{j}e_2)",
            _THIN,
            decimals=0,
        ),
        Step(
            f"{j}f_n",
            "Resistance of its net section",
            "F_{n,Rd}",
            "kN",
            f"BOLT_FNRD({j}t,{j}f_u,{j}hole,{j}strip,{j}rows,{j}gamma)",
            _THIN,
            math=f"MIN(1+3/{j}rows*({j}hole/{j}strip-0.3),1)*({j}strip-{j}hole)*{j}t*{j}f_u/{j}gamma/1000",
            override=_FORCE,
        ),
        Step(
            f"{j}line",
            "Largest vertical force on a line of bolts",
            "F_{n,Ed}",
            "kN",
            f'{j}rows*MAX(BOLT_SHEAR({j}face_n,{j}face_h,{j}face_m,{_group(j)},"vertical"))',
        ),
        Check(f"{j}net", join(joint, "net section", separator=": "), f"{j}line", f"{j}f_n", "kN", _THIN),
        when=_is_thin(j),
    )


def _slots(j: str, joint: str) -> Block:
    return Block(
        "Slip along the slots",
        replace(
            _datum(
                j,
                "mu",
                "Slip factor of the preloaded joint",
                "μ",
                "",
                Bounds(0.05, 0.7),
                "0.2 if untested; empty if the bolts are not preloaded",
                optional=True,
            ),
            lenient="#>0.2",
        ),
        Step(f"{j}k_s", "Factor for the slot", "k_s", "", f"BOLT_KS({j}hole_kind)", "EN 1993-1-8 Tab. 3.6"),
        Step(
            f"{j}f_s_plane",
            "Slip resistance of one plane",
            "F_{s,1}",
            "kN",
            f'IF({j}mu="",0,BOLT_FSRD({_bolt(j)},{j}mu,{j}k_s,{j}n_max,{j}gamma))',
            _SLIP,
            math=f'IF({j}mu="",0,{j}k_s*{j}mu*MAX(0.7*{j}fub*{j}as/1000-0.8*{j}n_max,0)/{j}gamma)',
        ),
        Step(
            f"{j}f_s", "Slip resistance", "F_{s,Rd}", "kN", f"{j}planes*{j}f_s_plane", _SLIP, override=_FORCE, key=True
        ),
        Check(f"{j}slip", join(joint, "slip along the slots", separator=": "), f"{j}v_max", f"{j}f_s", "kN", _SLIP),
        intro="Along a slot the bolt has nothing to bear on, so friction must carry its whole shear. A bolt that is "
        "not preloaded gives none.",
        when=_slotted(j),
    )


def _rules(j: str) -> tuple[Rule, ...]:
    # The post's size along the bolts, and the width of the face that they pass through.
    through, face = (f"1000*{_by_axis(j, *sizes)}" for sizes in permutations(("pile_width", "pile_depth")))
    return (
        Rule(
            "joint-too-wide",
            f'OR(IF({j}faces="",FALSE,{j}faces-2*{j}bracket>{through}+0.01),'
            f"IF({j}columns>1,({j}columns-1)*{j}p_2,0)+2*{j}e_2>{face}+0.01)",
            "The bolted faces, or a row of bolts with its distances to the sides, take more room than the post has.",
            "Check the joint, and the direction of its bolts, against this section.",
            _CLAUSE,
            at=f"{j}faces",
            contradiction=True,
        ),
        Rule(
            "joint-too-long",
            f"{j}arm+IF({j}rows>1,({j}rows-1)*{j}p_1/2,0)>1000*axis_height",
            "The lowest bolts lie below the ground.",
            "Check the rows, their pitch and their distance from the axis.",
            _CLAUSE,
            at=f"{j}p_1",
            contradiction=True,
        ),
        Rule(
            "hole-kind-unknown",
            f'{j}hole_kind=""',
            "The kind of hole is not entered. It is calculated as round, and a slot would carry much less.",
            "Enter it from the supplier's drawing.",
            _CLAUSE,
            at=f"{j}hole_kind",
        ),
        Rule(
            "joint-prying",
            f"AND({j}pried>1,{j}use<=1,{j}n_max<=MIN({j}f_t,{j}b_p))",
            "The bolts pass, but prying is not calculated, and could make them fail.",
            "Use more or larger bolts, or verify the bracket's plate for prying.",
            "EN 1993-1-8 §3.11",
            at=f"{j}size",
            judgement=True,
        ),
        Rule(
            "thin-slot",
            f"AND({_slotted(j)},{_is_thin(j)})",
            "The slots are in a plate under 3 mm, for which the code has no rule.",
            "Ask the supplier for tests of the joint.",
            _THIN,
            at=f"{j}hole_kind",
            judgement=True,
        ),
    )


_NO_BOLTS = _("No bolts are entered. The joint is the supplier's product, and its strength changes no check made here.")
_SUPPLIERS = _("The supplier verifies them. Where prying could change a check of the bolts, it is an open point.")


def _sheet(prefix: str, role: str, tab: str, title: str, left_out: str) -> Sheet:
    j = f"{prefix}bolt_"
    size = f"{j}size"
    return Sheet(
        tab,
        title,
        _joint(j),
        _resistance(j),
        _forces(j),
        _checks(j, tab),
        _net(j, tab),
        _slots(j, tab),
        when=f'AND({size}<>"",{role})',
        rules=[replace(rule, code=prefix.replace("_", "-") + rule.code) for rule in _rules(j)],
        exclusions=(
            Exclusion(title, _NO_BOLTS, f'AND({size}="",{role})'),
            Exclusion(left_out, _SUPPLIERS, f'AND({size}<>"",{role})'),
        ),
    )


RULES = tuple(
    Rule(
        "joint-unsized",
        f'AND({bolt}size="",COUNTA({bolt}class_typed,{bolt}rows_typed,{bolt}bracket_typed)>0)',
        "A joint is described without the size of its bolts, and so is NOT checked.",
        "Enter the size, or clear the joint's other cells.",
        _CLAUSE,
        at=f"{bolt}size",
        judgement=True,
    )
    for bolt in ("bolt_", "drive_bolt_")
)

SHEETS = (
    _sheet(
        "",
        'role<>"drive"',
        _("Bolts"),
        _("Bolts at the head of the post"),
        _("Bracket, bearing, prying and block tearing"),
    ),
    _sheet(
        "drive_",
        'role="drive"',
        _("Drive bolts"),
        _("Bolts at the head of the drive post"),
        _("Drive, its bracket, prying and block tearing"),
    ),
)
