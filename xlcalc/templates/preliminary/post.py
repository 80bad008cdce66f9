"""The section of the post: by its name, cold-formed by its sizes, or given by its properties."""

from dataclasses import replace

from xlcalc.engineering.steel.cold_formed import SHAPE
from xlcalc.engineering.steel.sections import SECTION
from xlcalc.templates.preliminary import steelwork
from xlcalc.templates.shared import ground, lateral, pile_areas, steel
from xlcalc.workbook.declare import Block, Bounds, Input, Note, Override, Rule, Sheet, Step, bare, flag

_SIZE, _MODULUS = Bounds(0, 999), Bounds(100, 1e8)
_COLD = "cold_shape,cold_web,cold_flange,cold_lip,cold_thickness"
_ANY_COLD = _COLD.replace(",", "&")


_UNSIZED = f'{_ANY_COLD}&given_area=""'


def _by_kind(named: str, cold_formed: str, given: str) -> str:
    return f'IF(section<>"",{named},IF(by_sizes,{cold_formed},{given}))'


def _property(key: str, given: str) -> str:
    return _by_kind(f'STEEL_SECTION(section,"{key}")', f'STEEL_COLD_FORMED({_COLD},"{key}")', given)


def _required(name: str, valid: Bounds) -> str:
    return f'INPUT_NUMBER({name},"{name}",{valid.least:.15g},{valid.most:.15g})'


def _box(step: Step, by_sizes: str) -> Step:
    return replace(step, formula=_by_kind(step.formula, f"({by_sizes})/1000", "0"))


def _optional(*inputs: Input) -> list[Input]:
    return [replace(each, optional=True, site=True) for each in inputs]


_CORRODED = "STEEL_MNRD(section,f_yk,MAX(n_largest,-MIN(design_n)),1,section_loss)"
_AREA, _PERIMETER, _CLASS = Bounds(50, 1e5), Bounds(50, 9999), Bounds(1, 4, whole=True)

SHEET = Sheet(
    "Pile",
    "Section of the post",
    Block(
        "Section and steel",
        bare(
            "pile_given",
            "How the section is given",
            _by_kind('_("by its name")', '_("by its sizes")', '_("by its properties")'),
        ),
        steel.GRADE,
        steel.YIELD_STRENGTH,
        ground.EMBEDMENT,
        Input(
            "section",
            "Steel section",
            valid=SECTION,
            optional=True,
            hint="Such as HEA140, W6x9 or OMEGA150x100x30x4; or fill in one block below",
            needed=_UNSIZED,
        ),
    ),
    Block(
        "Cold-formed section, by its outer sizes",
        *_optional(
            Input("cold_shape", "Shape", valid=SHAPE),
            Input("cold_web", "Web, in the plane of bending", "h_w", "mm", _SIZE),
            Input("cold_flange", "Flange", "b_f", "mm", _SIZE),
            Input("cold_lip", "Lip", "c", "mm", _SIZE, hint="0 for none"),
            Input("cold_thickness", "Thickness", "t", "mm", _SIZE),
            Input(
                "cold_effective_modulus",
                "The supplier's effective modulus",
                "W_eff",
                "mm³",
                _MODULUS,
                hint="Needed in class 4",
            ),
        ),
    ),
    Block(
        "Section given by its properties",
        *_optional(
            Input("given_area", "Area", "A", "mm²", _AREA),
            Input("given_perimeter", "Perimeter", "u_s", "mm", _PERIMETER),
            Input(
                "given_width",
                "Width across the load",
                "b_f",
                "mm",
                Bounds(20, 999),
                hint="Needed for a verdict; empty takes the equivalent diameter",
            ),
            Input("given_inertia_y", "Second moment, strong axis", "I_y", "mm⁴", Bounds(1e3, 1e10)),
            Input("given_inertia_z", "Second moment, weak axis", "I_z", "mm⁴", Bounds(1e3, 1e10)),
            Input("given_class", "Class in bending", valid=_CLASS),
            Input("given_modulus", "Resisting modulus", "W", "mm³", _MODULUS, hint="Needed in classes 1 to 3"),
            Input(
                "given_effective_modulus",
                "The supplier's effective modulus",
                "W_eff",
                "mm³",
                _MODULUS,
                hint="Needed in class 4",
            ),
        ),
    ),
    Block(
        "Properties used",
        flag("by_sizes", "Sizes of a cold-formed section are entered", f'{_ANY_COLD}<>""'),
        Step("pile_area", "Area", "A", "mm²", _property("A", _required("given_area", _AREA)), decimals=1),
        Step(
            "section_perimeter",
            "Perimeter",
            "u_s",
            "mm",
            _property("perimeter", _required("given_perimeter", _PERIMETER)),
            decimals=1,
        ),
        Step(
            "pile_inertia_y", "Second moment, strong axis", "I_y", "mm⁴", _property("Iy", "given_inertia_y"), decimals=0
        ),
        Step(
            "pile_inertia_z", "Second moment, weak axis", "I_z", "mm⁴", _property("Iz", "given_inertia_z"), decimals=0
        ),
        bare(
            "pile_class",
            "Class in bending",
            _by_kind("STEEL_CLASS(section,f_yk)", f"STEEL_COLD_CLASS({_COLD},f_yk)", _required("given_class", _CLASS)),
            "NTC 2018 §4.2.3.1",
            decimals=0,
        ),
        Step(
            "gross_modulus",
            "Modulus of the gross section",
            "W",
            "mm³",
            _by_kind(
                'STEEL_SECTION(section,IF(pile_class<=2,"Wpl_y","Wel_y"))',
                f'STEEL_COLD_FORMED({_COLD},"Wel_y")',
                "given_modulus",
            ),
            decimals=0,
        ),
        Step(
            "pile_modulus",
            "Resisting modulus",
            "W_y",
            "mm³",
            _by_kind(
                'IF(pile_class<=2,gross_modulus,STEEL_RESISTING(section,f_yk,"W_y"))',
                "STEEL_MODULUS(pile_class,gross_modulus,cold_effective_modulus)",
                "STEEL_MODULUS(pile_class,gross_modulus,given_effective_modulus)",
            ),
            "EN 1993-1-3 §5.5",
            decimals=0,
        ),
        Step(
            "yield_moment",
            "Characteristic yield moment",
            "M_y",
            "kNm",
            f"IF(steel_checked,MIN(pile_modulus*f_yk/10^6,{_CORRODED}),pile_modulus*f_yk/10^6)",
            "NTC 2018 §4.2.4.1.2.3",
            math="IF(steel_checked,yield_moment,pile_modulus*f_yk/10^6)",
            override=lateral.YIELD_MOMENT,
            key=True,
        ),
        Step(
            "d_eq",
            "Equivalent diameter, with the same shaft area",
            "D_eq",
            "m",
            "PILE_DEQ(section_perimeter/1000)",
            math="section_perimeter/(1000*PI())",
            decimals=3,
            override=Override(Bounds(0.02, 3), "-#"),
            key=True,
        ),
        Step(
            "pile_width",
            "Width that bears on the ground sideways",
            "d",
            "m",
            _by_kind(
                'STEEL_SECTION(section,"width")/1000', "cold_flange/1000", 'IF(given_width="",d_eq,given_width/1000)'
            ),
            decimals=3,
            override=Override(Bounds(0.02, 3), "-#"),
        ),
        *map(
            _box,
            pile_areas.BOX,
            ("cold_web+2*cold_flange+2*cold_lip", 'IF(cold_shape="C",cold_web-2*cold_lip,cold_web)'),
        ),
        Input(
            "steel_weight",
            "Unit weight of steel",
            "γ_a",
            "kN/m³",
            Bounds(70, 90),
            78.5,
            clause="NTC 2018 Tab. 3.1.I",
            lenient="#<>78.5",
        ),
        Step(
            "post_weight",
            "Weight per metre",
            "w",
            "kN/m",
            "steel_weight*pile_area/10^6",
            decimals=4,
            override=Override(Bounds(0, 5), ""),
        ),
        steelwork.CHECKED,
        Note("A class 4 section buckles locally before it yields, so only its effective modulus may be used."),
    ),
    rules=(
        Rule(
            "section-missing",
            f'AND(section="",{_UNSIZED})',
            "The post's section is not entered.",
            "Enter its name, its sizes or its properties.",
            at="section",
        ),
        Rule(
            "section-twice",
            '(section<>"")+by_sizes+(given_area<>"")>1',
            "The section is given in more than one way, and only the first is used.",
            "Clear the others.",
            at="section",
        ),
        Rule(
            "modulus-impossible",
            # The plastic modulus is the integral of |z| over the area, which is at most √(A I).
            f'IF(AND(section&{_ANY_COLD}="",given_inertia_y<>""),pile_modulus>SQRT(pile_area*given_inertia_y),FALSE)',
            "No section with this area and this second moment has so large a modulus.",
            "Check the section's properties and their units.",
            "NTC 2018 §4.2.4.1.2.3",
            at="given_inertia_y",
            contradiction=True,
        ),
    ),
)
