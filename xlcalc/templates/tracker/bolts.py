"""The bolts at the head of a post. A drive post has a joint of its own, on a sheet of its own."""

import re
from dataclasses import fields, replace
from typing import Any, TypeVar

from xlcalc.core.texts import _
from xlcalc.engineering.steel import bolts
from xlcalc.engineering.steel.material import GRADE
from xlcalc.templates.shared.load_table import at_worst, design_table, governing
from xlcalc.workbook.declare.text import join
from xlcalc.workbook.declare.vocabulary import (
    Block,
    Bounds,
    Check,
    Column,
    Exclusion,
    Input,
    Override,
    Rule,
    Sheet,
    Step,
    Table,
)

_CLAUSE, _SLIP, _THIN = "NTC 2018 §4.2.8.1.1", "EN 1993-1-8 §3.9", "EN 1993-1-3 Tab. 8.4"
_COUNT, _DISTANCE, _LEVER = Bounds(1, 20, whole=True), Bounds(5, 999), Bounds(0, 2000)
_FORCE = Override(Bounds(0.01, 999), "-#")
_BOLT, _PLATE = "bolt_size,bolt_class", "bolt_t,bolt_f_u"
_GROUP = "bolt_rows,bolt_columns,bolt_p_1,bolt_p_2"
_HOLE = 'IF(bolt_hole_kind="","round",bolt_hole_kind)'
_SLOTTED = 'OR(bolt_hole_kind="short slot",bolt_hole_kind="long slot")'
_IS_THIN = f"bolt_t<{bolts.THIN_PLATE:g}"


def _datum(name: str, label: str, symbol: str, unit: str, valid: Any, hint: str = "", optional: bool = False) -> Input:
    return Input(f"bolt_{name}", label, symbol, unit, valid, optional=optional, site=True, hint=hint)


_JOINT = Block(
    "The joint",
    [
        _datum("size", "Size of the bolts", "", "", bolts.SIZE, "Empty leaves the joint out", optional=True),
        _datum("class", "Class of the bolts", "", "", bolts.CLASS),
        _datum("axis", "Direction of the bolts", "", "", bolts.AXIS),
        _datum(
            "faces",
            "Distance between the two bolted faces",
            "b_j",
            "mm",
            Bounds(20, 999),
            "Empty if only one face is bolted",
            optional=True,
        ),
        _datum("rows", "Rows on a face, one above another", "n_1", "", _COUNT),
        _datum("columns", "Bolts in a row", "n_2", "", _COUNT),
        _datum("p_1", "Vertical pitch", "p_1", "mm", _DISTANCE, "Empty for one row", optional=True),
        _datum("p_2", "Horizontal pitch", "p_2", "mm", _DISTANCE, "Empty for one bolt in a row", optional=True),
        _datum("e_1", "Distance to the end of the plate", "e_1", "mm", _DISTANCE, "Usually 2 to 3 diameters"),
        _datum("e_2", "Distance to the side of the plate", "e_2", "mm", _DISTANCE, "Usually 1.5 to 3 diameters"),
        _datum("hole_kind", "Kind of hole", "", "", bolts.HOLE, "The worse of post and bracket", optional=True),
        _datum(
            "hole", "Diameter of the hole, or width of the slot", "d_0", "mm", Bounds(10, 30), "1 or 2 over the bolt"
        ),
        Input("bolt_planes", "Shear planes of a bolt", "n_s", "", Bounds(1, 2, whole=True), 1),
        _datum("bracket", "Thickness of the bracket", "t_b", "mm", Bounds(0.75, 60), "Without its coating"),
        _datum("bracket_grade", "Steel grade of the bracket", "", "", GRADE),
        _datum("arm", "Height of the axis above the centre of the bolts", "h_b", "mm", _LEVER, "Usually 100 to 300"),
    ],
    "The bracket under the torque tube is bolted to one face of the post, or to two opposite faces.",
)


def _bearing(name: str, label: str, symbol: str, along: str, across: str) -> Step:
    def pitch(way: str) -> str:
        return f'IF({"bolt_rows" if way == "1" else "bolt_columns"}>1,bolt_p_{way},"")'

    spacing = f"bolt_e_{along},bolt_e_{across},{pitch(along)},{pitch(across)}"
    formula = f"BOLT_BEARING({_BOLT},{_PLATE},bolt_hole,{spacing},bolt_planes,{_HOLE})"
    return Step(name, label, symbol, "", formula, "EN 1993-1-8 Tab. 3.4", decimals=3)


def _of_bolt(key: str, label: str, symbol: str, unit: str, decimals: int) -> Step:
    return Step(f"bolt_{key.lower()}", label, symbol, unit, f'BOLT_PROPERTY({_BOLT},"{key}")', decimals=decimals)


_RESISTANCE = Block(
    "Resistance of one bolt",
    [
        Step(
            "bolt_gamma",
            "Partial factor on the joint",
            "γ_M2",
            "",
            "1.25",
            "NTC 2018 Tab. 4.2.XIV",
            override=Override(Bounds(1, 2)),
        ),
        _of_bolt("d", "Diameter", "d", "mm", 0),
        _of_bolt("As", "Stress area", "A_s", "mm²", 1),
        _of_bolt("fub", "Tensile strength of the bolt", "f_tbk", "MPa", 0),
        _of_bolt("alpha_v", "Share of it that resists shear", "α_v", "", 1),
        Step(
            "bolt_t",
            "Thickness of the thinner plate",
            "t",
            "mm",
            "MIN(bolt_bracket,post_wall-2*(section_loss-thickness_loss))-2*loss_above",
            override=Override(Bounds(0.75, 60), ""),  # under 3 mm another rule applies, which may give more
        ),
        Step(
            "bolt_f_u",
            "Tensile strength of the weaker plate",
            "f_tk",
            "MPa",
            'MIN(STEEL_GRADE(bolt_bracket_grade,"ftk"),IF(ISNUMBER(f_tk),f_tk,STEEL_GRADE(grade,"ftk")))',
            decimals=0,
            override=Override(Bounds(200, 1000), "-#"),
        ),
        Step(
            "bolt_f_v",
            "Shear resistance, through the thread",
            "F_{v,Rd}",
            "kN",
            f"bolt_planes*BOLT_FVRD({_BOLT},bolt_hole,bolt_gamma)",
            _CLAUSE,
            math="bolt_planes*IF(AND(bolt_d<=14,bolt_hole>bolt_d+1),0.85,1)*bolt_alpha_v*bolt_fub*bolt_as/bolt_gamma/1000",
            key=True,
        ),
        Step(
            "bolt_f_t",
            "Tension resistance",
            "F_{t,Rd}",
            "kN",
            f"BOLT_FTRD({_BOLT},bolt_gamma)",
            _CLAUSE,
            math="0.9*bolt_fub*bolt_as/bolt_gamma/1000",
            key=True,
        ),
        _of_bolt("dm", "Mean width of the nut", "d_m", "mm", 1),
        Step(
            "bolt_b_p",
            "Punching resistance of the plate",
            "B_{p,Rd}",
            "kN",
            "0.6*PI()*bolt_dm*bolt_t*bolt_f_u/bolt_gamma/1000",
            _CLAUSE,
            override=_FORCE,
        ),
        _bearing("bolt_k_v", "Bearing factor, for a vertical force", "k_v", "1", "2"),
        _bearing("bolt_k_h", "Bearing factor, for a horizontal force", "k_h", "2", "1"),
        Step(
            "bolt_f_b",
            "Bearing resistance",
            "F_{b,Rd}",
            "kN",
            "MIN(bolt_k_v,bolt_k_h)*bolt_f_u*bolt_d*bolt_t/bolt_gamma/1000",
            _CLAUSE,
            override=_FORCE,
            key=True,
        ),
    ],
    "The bearing factor is k_1 α_b, at most 1.5 for one row in a single lap, or 2.5 α_b k_t in a plate under 3 mm. An "
    "oversize hole keeps 0.8 of it, and a slot 0.6.",
)


def _by_axis(along: str, across: str) -> str:
    return f'IF(bolt_axis="along the row",{along},{across})'


def _by_faces(one: str, two: str) -> str:
    return f'IF(bolt_faces="",{one},{two})'


_ACROSS, _ALONG = (f"(ABS(head_m{way})+ABS(head_v{way})*bolt_arm/1000)" for way in ("", "_along"))
_OPENING, _SHARE = _by_axis(_ALONG, _ACROSS), _by_faces("1", "2")


def _force(name: str, symbol: str, unit: str, formula: str, label: str = "") -> Column:
    return Column(f"bolt_{name}", label, symbol, unit, array=formula, dash_zero=True)


_FORCES = Block(
    "Forces on the joint",
    [
        design_table(
            "bolt",
            _force("face_n", "N", "kN", _by_faces("ABS(head_n)", f"ABS(head_n)/2+1000*{_OPENING}/bolt_faces"), "Face"),
            _force("face_h", "H", "kN", f"ABS({_by_axis('head_v', 'head_v_along')})/{_SHARE}", "Face"),
            _force("face_m", "M", "kNm", f"{_by_axis(_ACROSS, _ALONG)}/{_SHARE}", "Face"),
            _force("face_t", "T", "kN", f"ABS({_by_axis('head_v_along', 'head_v')})", "Face"),
            _force("face_m_t", "M_T", "kNm", f"{_OPENING}*{_by_faces('1', '0')}", "Face"),
            _force("v", "F_{v,Ed}", "kN", f"BOLT_SHEAR(bolt_face_n,bolt_face_h,bolt_face_m,{_GROUP})", "Bolt"),
            _force(
                "n",
                "F_{t,Ed}",
                "kN",
                "BOLT_PULL(bolt_face_t,bolt_face_m_t,bolt_rows,bolt_columns,bolt_e_1,bolt_p_1)",
                "Bolt",
            ),
            Column(
                "bolt_uses",
                "Bolt",
                "E_d/R_d",
                array="bolt_v/bolt_f_v+bolt_n/(1.4*bolt_f_t)",
                decimals=3,
                dash_zero=True,
                utilisation=True,
            ),
        )
    ],
    "N, H and M act in the plane of a bolted face; T and M_T pull it open. The bolts share the forces equally and M "
    "in proportion to their distance from the centre. M_T turns the bracket about the end of its plate, or goes to "
    "two faces as a couple.",
)

_CHECKS = Block(
    "Verifications",
    [
        governing("bolt", "bolt_uses"),
        Step("bolt_v_ed", "Shear on the bolt", "F_{v,Ed}", "kN", at_worst("bolt_v", "bolt_uses")),
        Step("bolt_n_ed", "Tension in the bolt", "F_{t,Ed}", "kN", at_worst("bolt_n", "bolt_uses")),
        Step(
            "bolt_use",
            "Shear with tension",
            "η_b",
            "",
            "bolt_v_ed/bolt_f_v+bolt_n_ed/(1.4*bolt_f_t)",
            _CLAUSE,
            decimals=3,
        ),
        Check("bolt_shear", "shear with tension", "bolt_use", "1", "", _CLAUSE, ratio="bolt_use"),
        Step("bolt_n_max", "Largest tension in a bolt", "F_{t,max}", "kN", "MAX(bolt_n)"),
        Check("bolt_tension", "tension and punching", "bolt_n_max", "MIN(bolt_f_t,bolt_b_p)", "kN", _CLAUSE),
        Step("bolt_v_max", "Largest shear on a bolt", "F_{v,max}", "kN", "MAX(bolt_v)"),
        Check("bolt_bearing", "bearing of the plate", "bolt_v_max", "bolt_f_b", "kN", _CLAUSE),
        Step(
            "bolt_prying",
            "Most that prying may raise a bolt's tension, as a factor",
            "k_p",
            "",
            "1.5",
            override=Override(Bounds(1, 3)),
            own_model=True,
        ),
        Step(
            "bolt_pried",
            "Utilisation with that prying, which is an open point above 1",
            "η_p",
            "",
            "MAX(SUMPRODUCT(MAX(bolt_v/bolt_f_v+bolt_prying*bolt_n/(1.4*bolt_f_t))),"
            "bolt_prying*bolt_n_max/MIN(bolt_f_t,bolt_b_p))",
            decimals=3,
        ),
    ],
)

_NET = Block(
    "Net section of a thin plate",
    [
        Step(
            "bolt_strip",
            "Width of plate for one line of bolts",
            "u",
            "mm",
            "IF(bolt_columns>1,MIN(2*bolt_e_2,bolt_p_2),2*bolt_e_2)",
            _THIN,
            decimals=0,
        ),
        Step(
            "bolt_f_n",
            "Resistance of its net section",
            "F_{n,Rd}",
            "kN",
            f"BOLT_FNRD({_PLATE},bolt_hole,bolt_strip,bolt_rows,bolt_gamma)",
            _THIN,
            math="MIN(1+3/bolt_rows*(bolt_hole/bolt_strip-0.3),1)*(bolt_strip-bolt_hole)*bolt_t*bolt_f_u/bolt_gamma/1000",
            override=_FORCE,
        ),
        Step(
            "bolt_line",
            "Largest vertical force on a line of bolts",
            "F_{n,Ed}",
            "kN",
            f'bolt_rows*MAX(BOLT_SHEAR(bolt_face_n,bolt_face_h,bolt_face_m,{_GROUP},"vertical"))',
        ),
        Check("bolt_net", "net section", "bolt_line", "bolt_f_n", "kN", _THIN),
    ],
    when=_IS_THIN,
)

_SLOTS = Block(
    "Slip along the slots",
    [
        replace(
            _datum(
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
        Step("bolt_k_s", "Factor for the slot", "k_s", "", "BOLT_KS(bolt_hole_kind)", "EN 1993-1-8 Tab. 3.6"),
        Step(
            "bolt_f_s",
            "Slip resistance",
            "F_{s,Rd}",
            "kN",
            f'IF(bolt_mu="",0,bolt_planes*BOLT_FSRD({_BOLT},bolt_mu,bolt_k_s,bolt_n_max,bolt_gamma))',
            _SLIP,
            math='IF(bolt_mu="",0,bolt_planes*bolt_k_s*bolt_mu*MAX(0.7*bolt_fub*bolt_as/1000-0.8*bolt_n_max,0)/bolt_gamma)',
            override=_FORCE,
            key=True,
        ),
        Check("bolt_slip", "slip along the slots", "bolt_v_max", "bolt_f_s", "kN", _SLIP),
    ],
    "Along a slot the bolt has nothing to bear on, so friction must carry its whole shear. A bolt that is not "
    "preloaded gives none.",
    when=_SLOTTED,
)

# The post's size along the bolts, and the width of the face that they pass through.
_THROUGH, _FACE = f"1000*{_by_axis('pile_width', 'pile_depth')}", f"1000*{_by_axis('pile_depth', 'pile_width')}"

_RULES = (
    Rule(
        "joint-too-wide",
        f'OR(IF(bolt_faces="",FALSE,bolt_faces-2*bolt_bracket>{_THROUGH}+0.01),'
        f"IF(bolt_columns>1,(bolt_columns-1)*bolt_p_2,0)+2*bolt_e_2>{_FACE}+0.01)",
        "The bolted faces, or a row of bolts with its distances to the sides, take more room than the post has.",
        "Check the joint, and the direction of its bolts, against this section.",
        _CLAUSE,
        at="bolt_faces",
        contradiction=True,
    ),
    Rule(
        "joint-too-long",
        "bolt_arm+IF(bolt_rows>1,(bolt_rows-1)*bolt_p_1/2,0)>1000*axis_height",
        "The lowest bolts lie below the ground.",
        "Check the rows, their pitch and their distance from the axis.",
        _CLAUSE,
        at="bolt_p_1",
        contradiction=True,
    ),
    Rule(
        "hole-kind-unknown",
        'bolt_hole_kind=""',
        "The kind of hole is not entered. It is calculated as round, and a slot would carry much less.",
        "Enter it from the supplier's drawing.",
        _CLAUSE,
        at="bolt_hole_kind",
    ),
    Rule(
        "joint-prying",
        "AND(bolt_pried>1,bolt_use<=1,bolt_n_max<=MIN(bolt_f_t,bolt_b_p))",
        "The bolts pass, but prying is not calculated, and could make them fail.",
        "Use more or larger bolts, or verify the bracket's plate for prying.",
        "EN 1993-1-8 §3.11",
        at="bolt_size",
        judgement=True,
    ),
    Rule(
        "thin-slot",
        f"AND({_SLOTTED},{_IS_THIN})",
        "The slots are in a plate under 3 mm, for which the code has no rule.",
        "Ask the supplier for tests of the joint.",
        _THIN,
        at="bolt_hole_kind",
        judgement=True,
    ),
)

_NO_BOLTS = _("No bolts are entered. The joint is the supplier's product, and its strength changes no check made here.")
_SUPPLIERS = _("The supplier verifies them. Where prying could change a check of the bolts, it is an open point.")

Part = TypeVar("Part")


def _renamed(part: Part, prefix: str, title: str) -> Part:
    """A declaration with each `bolt_` name under `prefix`, and each check under `title`."""
    if isinstance(part, str):
        return re.sub(r"\bbolt_", f"{prefix}bolt_", part) if "bolt_" in part else part  # type: ignore[return-value]
    if isinstance(part, list | tuple):
        return [_renamed(each, prefix, title) for each in part]  # type: ignore[return-value]
    if not isinstance(part, Block | Input | Step | Check | Rule | Table | Column):
        return part
    changes: dict[str, Any] = {each.name: _renamed(getattr(part, each.name), prefix, title) for each in fields(part)}
    if isinstance(part, Check):
        changes["label"] = join(title, part.label, separator=": ")
    return replace(part, **changes)


def _sheet(prefix: str, role: str, tab: str, title: str, left_out: str) -> Sheet:
    size = f"{prefix}bolt_size"
    return Sheet(
        tab,
        title,
        _renamed([_JOINT, _RESISTANCE, _FORCES, _CHECKS, _NET, _SLOTS], prefix, tab),
        when=f'AND({size}<>"",{role})',
        rules=[replace(rule, code=prefix.replace("_", "-") + rule.code) for rule in _renamed(_RULES, prefix, tab)],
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
