"""The tracker template's first inputs: site, tracker and post."""

from xlcalc.templates.shared import section, site, zinc
from xlcalc.templates.tracker import structure
from xlcalc.workbook.declare import Sheet

SHEET = Sheet("Site", "Site and tracker", *site.BLOCKS, *structure.BLOCKS, section.POST, *zinc.BLOCKS)
