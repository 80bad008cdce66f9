"""Each template built once, and recalculated with other inputs."""

from functools import cache

from xlcalc import templates
from xlcalc.book import recalculate
from xlcalc.templates.reading import outcome
from xlcalc_udfs import CATALOGUE


@cache
def built(name, language="en"):
    return templates.build(name, language, CATALOGUE)


def book(name, language="en", **settings):
    return recalculate(built(name, language), CATALOGUE, settings)


def values(source, *names):
    return [source.value(name) for name in names]


def column(source, name):
    return [row[0] for row in source.rows(name) if row[0] not in (None, "")]


def flagged(source):
    """The code of each warning, by what it is about."""
    return {warning.subject: warning.code for warning in outcome(source).warnings}


def causes(source):
    return " ".join(fault.reason for fault in source.errors if fault.root)
