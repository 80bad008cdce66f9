"""These fail when the tracker template gains an input, override or check that the plant does not follow."""

import re

from xlcalc import templates
from xlcalc.plant import design
from xlcalc.templates.vocabulary import Input, Step

TEMPLATE = templates.template("tracker")
TAKEN = {*design.NUMBERS, *design.OPTIONAL_NUMBERS, *design.WORDS, *design.FACTORS, "soil_layers"}
# The plant has these another way.
KNOWN = {"f_yk": "from the grade, in the engineering functions"}


def names_in(*formulas):
    return {name for text in formulas for name in re.findall(r"\b[a-z][a-z0-9_]*\b", re.sub('"[^"]*"', "", text))}


READS = {
    **{name: names_in(step.formula) for name, step in TEMPLATE.quantities.items() if isinstance(step, Step)},
    **{c.name: names_in(c.array, c.each, *c.per_row) for table in TEMPLATE.tables for c in table.columns},
    **{c.name: names_in(c.ratio) or names_in(c.demand, c.resistance) for c in TEMPLATE.checks},
}


def behind(names):
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            waiting += READS.get(name, ())
    return found


VARYING = {name for name in (*READS, *design.PER_PILE) if behind([name]) & set(design.PER_PILE)}
DECIDING = VARYING & behind(check.name for check in TEMPLATE.checks)


def test_every_check_is_made():
    assert [check.id for check in TEMPLATE.checks] == list(design.CHECKS)


def test_nothing_taken_from_the_workbook_depends_on_its_own_pile():
    assert not TAKEN & VARYING
    assert all(isinstance(TEMPLATE.quantities[name], Input) for name in design.PER_PILE)


def test_every_override_that_varies_by_pile_is_honoured():
    steps = [step for step in TEMPLATE.quantities.values() if isinstance(step, Step) and step.override]
    assert {step.name for step in steps} & VARYING == set(design.OVERRIDES)


def test_whatever_else_a_piles_checks_read_is_taken_from_the_workbook():
    shared = {name for step in DECIDING for name in READS.get(step, ())} - VARYING
    assert shared - set(KNOWN) - {f"{name}_override" for name in design.OVERRIDES} == TAKEN
