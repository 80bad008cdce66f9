"""The page of warnings, made from the templates' declarations."""

from collections.abc import Iterator

from xlcalc import templates
from xlcalc.templates.text import plain, say
from xlcalc.templates.vocabulary import Input, Step

_OPENING = """\
# Warnings

Made from the declarations by `python -m scripts.rebuild`. The codes are stable.

Each warning is a live row of the Review sheet. The summary shows the first ten, and `check` and `report` list them all.
One marked **withholds** makes the verdict [incomplete](workbooks.md#the-verdict); the others leave it as it is.
[Plant](plant.md) has the warnings about a list of piles.

## In every template

| Code | Raised when |
|---|---|
| `input-missing` | **Withholds.** A required input is empty. |
| `row-outside-table` | **Withholds.** A filled row lies just above a table's first row or below its last. |
| `edit-ignored` | **Withholds.** A formula was replaced in a cell that the results do not follow, or only in part. |
| `formulas-lost` | **Withholds.** A value stands in place of an input's guard, a utilisation or the verdict. |
| `formula-edited` | Any other formula was replaced. The results use the new one. |
| `formula-unsupported` | xlcalc cannot compute a formula on a sheet of your own, and no result reads it. |
| `format-outdated` | The workbook has an earlier format. The warning says what that format does not check. |
| `example-values` | An example has been changed, and some inputs still hold its values, unconfirmed. |
| `input-unused` | Something is typed in a part that is not in use. |
| `lenient-factor` | One of the [inputs below](#lenient-values) is less severe than the code gives or advises. |
| `override`, `override-unsafe` | An override is filled; the second if it is less severe than the derived value. |
| `thin-margin` | A utilisation is above 0.95 and passes. |

## By subject

| Code | Says | Clause | Templates |
|---|---|---|---|
"""
_LENIENT = """
## Lenient values

| Input | Is | Warned of when | Templates |
|---|---|---|---|
"""


def warnings_page() -> str:
    subjects: dict[tuple[str, ...], list[str]] = {}
    lenient: dict[tuple[str, ...], list[str]] = {}
    for name in templates.NAMES:
        template = templates.template(name)
        for rule in template.all_rules:
            says = "**Withholds.** " * (not rule.harmless) + _words(rule.message) + " …" * bool(rule.detail)
            subjects.setdefault((f"`{rule.code}`", says, rule.clause), []).append(name)
        for each in template.quantities.values():
            if isinstance(each, Step) and each.override and each.override.mismatch_code:
                says = f"The override of `{each.name}` differs from what the site gives."
                subjects.setdefault((f"`{each.override.mismatch_code}`", says, each.clause), []).append(name)
            elif isinstance(each, Input) and each.lenient:
                when = f"`{each.lenient.replace('#', each.name)}`"
                lenient.setdefault((f"`{each.name}`", _words(each.label), when), []).append(name)
    return "".join([_OPENING, *_rows(subjects), _LENIENT, *_rows(lenient)])


def _words(text: str) -> str:
    return plain(say(text, "en")).replace("|", r"\|").replace("*", r"\*")


def _rows(found: dict[tuple[str, ...], list[str]]) -> Iterator[str]:
    for cells, names in sorted(found.items()):
        line = (*cells, ", ".join(dict.fromkeys(names)))
        yield f"| {' | '.join(line)} |\n"
