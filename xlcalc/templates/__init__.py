"""The live workbooks, one template for each kind of report."""

from importlib import import_module

from xlcalc.book import Book, Settings, recalculate
from xlcalc.cells import Catalogue
from xlcalc.options import LANGUAGE, Options
from xlcalc.templates.vocabulary import Template

NAME = Options(
    "template",
    {
        "tracker": ("inseguitore",),
        "wind": ("vento",),
        "preliminary": ("preliminare",),
        "geotechnical": ("geotecnica",),
        "load-tests": ("prove di carico",),
    },
)
NAMES = NAME.keys


def template(name: str) -> Template:
    found: Template = import_module(f"{__name__}.{NAME.pick(name).replace('-', '_')}").TEMPLATE
    return found


def build(name: str, language: str, catalogue: Catalogue, settings: Settings | None = None) -> bytes:
    """A template as an .xlsx, with real cached values."""
    return calculated(name, language, catalogue, settings).data


def calculated(name: str, language: str, catalogue: Catalogue, settings: Settings | None = None) -> Book:
    """A template filled with its example and then `settings`. It is written twice, to give the charts their points."""
    from xlcalc.templates.writer import write_workbook  # reading a workbook does not need XlsxWriter

    chosen, language = template(name), LANGUAGE.pick(language)
    label = f"the {chosen.name} template"
    values = recalculate(write_workbook(chosen, language), catalogue, settings, label=label)
    return recalculate(write_workbook(chosen, language, values), catalogue, settings, label=label)
