"""The inputs that every template has, beside those that it declares."""

from xlcalc.core.options import YES_NO
from xlcalc.core.texts import _
from xlcalc.workbook.declare import Input

PROJECT = (
    Input("project", _("Project")),
    Input("location", _("Location")),
    Input("client", _("Client")),
    Input("designer", _("Designer")),
    Input("document", _("Document")),
    Input("revision", _("Revision")),
    Input("issue_date", _("Date")),
)
"""The text inputs that open every template."""

NARRATIVE = (
    Input(
        "works_description",
        _("Description of the works"),
        hint=_("What is built and where: the plant, its trackers, their posts, and how these are driven."),
        clause="NTC 2018 §10.1",
    ),
    Input(
        "investigations",
        _("Investigations"),
        hint=_("Which soundings and tests were made, when, by whom, and in which document they are reported."),
        clause="NTC 2018 §6.2.2",
    ),
    Input(
        "soil_source",
        _("Source of the soil values"),
        hint=_("How the characteristic values of the layers were chosen from the investigations."),
        clause="NTC 2018 §6.2.2",
    ),
    Input(
        "materials",
        _("Materials"),
        hint=_("Product standards, coating, bolts and execution class, beyond the steel grade of the calculation."),
        clause="NTC 2018 §10.1",
    ),
    Input(
        "acceptability",
        _("Reasoned judgement of acceptability"),
        hint=_("Your own judgement of the results, in the light of the simple checks that the report prints."),
        clause="NTC 2018 §10.2.1",
    ),
)
"""The engineer's own paragraphs for the report, which every template keeps on a sheet of their own."""

CONFIRMED = Input("example_confirmed", _("The values left from the example hold for this job"), valid=YES_NO)
