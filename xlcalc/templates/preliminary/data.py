"""The preliminary template's inputs: site, tracker and dead loads."""

from xlcalc.core.options import YES_NO
from xlcalc.core.texts import _
from xlcalc.templates.shared import site, tilts
from xlcalc.workbook.declare import Block, Bounds, Column, Input, Note, Sheet, Step, Table, bare

_MOST_PILES = 16
_OVERHANG = Bounds(0, 10)
_BEAM = "spans,overhang_left,overhang_right"

_TRACKER = Block(
    "Tracker and torque tube",
    site.PANEL_WIDTH,
    site.AXIS_HEIGHT,
    Input("overhang_left", "Overhang before the first pile", "a_1", "m", _OVERHANG),
    Input("overhang_right", "Overhang after the last pile", "a_2", "m", _OVERHANG),
    Input("motor_pile", "Number of the motor pile", valid=Bounds(1, _MOST_PILES, whole=True)),
    Input(
        "every_pile_locked",
        "Every pile holds the tube against turning",
        valid=YES_NO,
        default="no",
        hint="Only with a brake or stop at each; otherwise the motor holds the whole row",
    ),
    bare("pile_count", "Number of piles", f'INPUT_COUNT(COUNTA(spans)+1,"pile_count",2,{_MOST_PILES})', decimals=0),
    Table(
        Column("pile_numbers", "Pile", each='IF(#<=pile_count,#,"")', decimals=0),
        Column("spans", "Span to the next pile", "l", "m", valid=Bounds(0.1, 100), span=3, decimals=3),
        Column(
            "tributaries",
            "Length that it carries",
            "i",
            "m",
            each=f'IF(@pile_numbers="","",BEAM_REACTION(@pile_numbers,{_BEAM}))',
            span=3,
            decimals=3,
        ),
        Column(
            "side_tributaries",
            "Side piles alone",
            "i",
            "m",
            each='IF(@pile_numbers=motor_pile,"",@tributaries)',
            span=2,
            decimals=3,
        ),
        rows=_MOST_PILES,
        needs=_("Spans between the piles"),
    ),
    Step("tracker_length", "Length of the tracker", "b", "m", "SUM(tributaries)", decimals=3),
    Step(
        "beam_length",
        "Length of the spans and overhangs, which the reactions must add up to",
        "b_0",
        "m",
        "SUM(spans)+overhang_left+overhang_right",
        decimals=3,
        estimates="tracker_length",
    ),
    Step(
        "tributary_motor",
        "Length that the motor pile carries",
        "i_m",
        "m",
        f"BEAM_REACTION(motor_pile,{_BEAM})",
        decimals=3,
        key=True,
    ),
    Step(
        "tributary_side", "The most that a side pile carries", "i_l", "m", "MAX(side_tributaries)", decimals=3, key=True
    ),
    Step(
        "tributary_least", "The least, negative if the tube lifts it", "i_min", "m", "MIN(side_tributaries)", decimals=3
    ),
    Step("post_spacing", "Shortest span between posts", "l_min", "m", "MIN(spans)", decimals=3),
    tilts.gust_length("post_spacing"),
    intro="The torque tube is a continuous beam on the piles. A pile's reaction to a unit load is the length of "
    "tracker that it carries. Gusts are averaged over one span, since a pile feels only those near it.",
)

SITE = Sheet("Site", "Site and tracker", *site.BLOCKS, _TRACKER, tilts.TILTS, tilts.DYNAMICS)


DEAD_LOADS = Sheet(
    "Dead loads",
    "Permanent loads",
    Block(
        "Steelwork along one tracker",
        Table(
            Column("take_off_item", "Item", span=4),
            Column("take_off_count", "Pieces", "n", valid=Bounds(0, 999), decimals=0),
            Column("take_off_length", "Length", "l", "m", valid=Bounds(0, 100), decimals=3),
            Column("take_off_unit", "Weight", "p", "N/m", valid=Bounds(0, 9999), decimals=1),
            Column(
                "take_off_weight",
                "Total",
                "P",
                "kN",
                each=(
                    'IF(COUNTA(@take_off_count:@take_off_unit)=0,"",LOAD_WEIGHT(@take_off_count,'
                    "@take_off_unit,@take_off_length))"
                ),
                law="n*l*p/1000",
                span=2,
                decimals=3,
            ),
            rows=12,
            groups={"take_off": ("take_off_count", "take_off_unit")},
            needs="Steelwork along one tracker",
        ),
        Note("Leave the length empty for an item whose weight is given in N a piece.", in_report=False),
        Step("steelwork_weight", "Weight of the steelwork", "P_s", "kN", "SUM(take_off_weight)", decimals=3),
        Step(
            "g1_line",
            "Structural weight per metre",
            "g_1",
            "kN/m",
            "steelwork_weight/tracker_length",
            "NTC 2018 §3.1.2",
            decimals=3,
            key=True,
        ),
    ),
    Block(
        "Photovoltaic modules",
        Input("module_count", "Modules on one tracker", "n_m", "", Bounds(1, 999, whole=True)),
        Input("module_weight", "Weight of a module", "P_m", "N", Bounds(20, 999), hint="Usually 220 to 380"),
        Step(
            "g2_line",
            "Weight of the modules per metre",
            "g_2",
            "kN/m",
            "module_count*module_weight/(1000*tracker_length)",
            "NTC 2018 §3.1.3",
            decimals=3,
            key=True,
        ),
    ),
    Block(
        "On each pile",
        Input("kit_motor", "Fittings on the motor pile", "P_{k,m}", "N", Bounds(0, 9999)),
        Input("kit_side", "Fittings on a side pile", "P_{k,l}", "N", Bounds(0, 9999)),
        Step(
            "head_weight_motor",
            "Motor pile: fittings and post above the ground",
            "G_m",
            "kN",
            "kit_motor/1000+post_weight*axis_height",
            decimals=3,
        ),
        Step(
            "head_weight_side",
            "Side pile: fittings and post above the ground",
            "G_l",
            "kN",
            "kit_side/1000+post_weight*axis_height",
            decimals=3,
        ),
    ),
)
