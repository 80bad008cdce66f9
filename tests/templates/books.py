"""Each template built once, and recalculated with other inputs."""

import gc
from functools import cache

from xlcalc import templates
from xlcalc.templates.changing import changed
from xlcalc.templates.reading import outcome
from xlcalc_udfs import CATALOGUE


@cache
def _loaded(name, language):
    source = templates.calculated(name, language, CATALOGUE)
    gc.freeze()  # it lasts the whole session, and every later collection would walk through it
    return source


@cache
def built(name, language="en"):
    return templates.charted(_loaded(name, language))


def book(name, language="en", **settings):
    return changed(_loaded(name, language), settings) if settings else _loaded(name, language)


def values(source, *names):
    return [source.value(name) for name in names]


def column(source, name):
    return [row[0] for row in source.rows(name) if row[0] not in (None, "")]


def flagged(source):
    """The code of each warning, by what it is about. Any change to an example raises `example-values`, left out."""
    return {each.subject: each.code for each in outcome(source).warnings if each.code != "example-values"}


def causes(source):
    return " ".join(fault.reason for fault in source.errors if fault.root)
