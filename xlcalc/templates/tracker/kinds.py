"""The plant's kinds of post. The other sheets work through the one that is selected."""

from dataclasses import replace

from xlcalc.templates.vocabulary import (
    KIND,
    KIND_NAMES,
    KIND_ROW,
    KINDS,
    Block,
    Column,
    Exclusion,
    Input,
    Note,
    Rule,
    Sheet,
    Step,
    Table,
    Template,
)
from xlcalc.texts import _

_ROWS = 12
_TITLES = {
    "role": _("Role"),
    "position": _("Position"),
    "post_spacing": _("Length carried"),
    "axis_height": _("Axis height"),
    "held_length": _("Tube held"),
    "soil": _("Soil profile"),
    "section": _("Steel section"),
    "embedment": _("Embedment"),
    "grade": _("Steel grade"),
    "facing": _("Axis"),
}

_SELECTION = Block(
    "Kind worked out in these sheets",
    [
        Input(KIND, "Kind of post", hint="Pick a name from the table. Empty takes the first."),
        Step(
            KIND_ROW,
            "Its row in the table",
            "",
            "",
            f'IF(AND(COUNTA({KINDS})=0,{KIND}_typed=""),0,INPUT_KIND({KIND}_typed,{KINDS}))',
            decimals=0,
        ),
        Step("type_count", "Kinds of post", "", "", f"COUNTA({KIND_NAMES})", decimals=0),
    ],
)

_DRIVE_POSTS = Step(
    "type_drives",
    "Kinds that are drive posts",
    "",
    "",
    'IF(type_count=0,0,INPUT_TALLY(type_role,"role","drive")'
    '+IF(AND(type_count>COUNTA(type_role),role_typed<>""),INPUT_TALLY(role_typed,"role","drive"),0))',
    decimals=0,
)

_NO_DRIVE_POST = Rule(
    "no-drive-post",
    'AND(mounting="tracker",role="plain",type_drives=0)',
    "Plain posts pass the tube's torque to a drive post, and none is verified.",
    "Add the drive post to the kinds of post, with the length of tube that it holds.",
    "NTC 2018 §2.2",
    at=KINDS,
)


_NO_PLAIN_POST = Exclusion(
    "Posts other than those described here",
    "A drive post does not stand for the plain posts of its row, which have other actions.",
    'AND(role="drive",type_drives=type_count)',
)


def with_post_types(template: Template) -> Template:
    """`template` with the sheet of kinds after its first. Each column takes what the input of its name takes."""
    columns = [Column("kind_numbers", "Row", texts=[str(row + 1) for row in range(_ROWS)]), Column(KIND_NAMES, "Name")]
    for name, title in _TITLES.items():
        like = template.quantities[name]
        assert isinstance(like, Input)
        columns.append(Column(f"type_{name}", title, like.symbol, like.unit, valid=like.valid, decimals=None))
    table = Table(columns, _ROWS, groups={KINDS: (KIND_NAMES, columns[-1].name)})
    note = Note(
        "An empty cell takes the value on the data sheet. With no rows, that sheet describes the only post. "
        "xlcalc check and the report verify every row.",
        in_report=False,
    )
    blocks = [Block("Kinds of post", [table, note]), replace(_SELECTION, items=[*_SELECTION.items, _DRIVE_POSTS])]
    sheet = Sheet(
        "Kinds",
        "Kinds of post",
        blocks,
        columns=12,
        column_pixels=108,
        rules=[_NO_DRIVE_POST],
        exclusions=[_NO_PLAIN_POST],
    )
    return replace(template, sheets=[template.sheets[0], sheet, *template.sheets[1:]])
