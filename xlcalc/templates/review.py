"""A template's warnings as formulas: its own rules, thin margins, and every override."""

from dataclasses import dataclass

from xlcalc.templates.text import join, plain, say
from xlcalc.templates.vocabulary import NOT_APPLICABLE, Bounds, Check, Override, Rule, Step, Template

THIN_MARGIN = 0.95


@dataclass(frozen=True)
class Watch:
    """One row of the review. `code`, `condition` and `message` are formulas; the rest are texts."""

    subject: str
    label: str
    code: str
    condition: str
    message: str
    advice: str
    clause: str


def watches(template: Template, language: str) -> list[Watch]:
    steps = [step for step in template.quantities.values() if isinstance(step, Step)]
    return [
        *map(_of_rule, template.rules),
        *(_of_margin(check, language) for check in template.checks),
        *(_of_override(step, step.override, language) for step in steps if step.override),
    ]


def unread_rule(*columns: tuple[str, str]) -> Rule:
    """For tables with a formula in each row. `columns` pairs an input column with the results that it must give."""
    return Rule(
        "row-unread",
        f"OR({','.join(f'COUNTA({entered})>COUNT({results})' for entered, results in columns)})",
        "A filled row gives no result: it is incomplete, or was inserted without its formulas. | "
        "Una riga compilata non dà risultato: è incompleta, o è stata inserita senza le sue formule.",
        "Complete it, or move it to a spare row. | Completarla, o spostarla in una riga libera.",
        "NTC 2018 §10.2",
    )


def _of_rule(rule: Rule) -> Watch:
    message = _quoted(rule.message) + (f'&" "&{rule.detail}' if rule.detail else "")
    return Watch(rule.code, rule.code, f'"{rule.code}"', rule.condition, message, rule.advice, rule.clause)


def _of_margin(check: Check, language: str) -> Watch:
    opening = join(
        check.label,
        "the margin is under 5 %, at a utilisation of | margine sotto il 5 %, con sfruttamento",
        separator=": ",
    )
    return Watch(
        check.name,
        join("Margin | Margine", check.label, separator=": "),
        '"thin-margin"',
        f"AND({check.name}>{THIN_MARGIN},{check.name}<=1)",
        f'{_quoted(opening)}&" "&{_shown(check.name, 3, language)}&"."',
        "Allow for the tolerances of ground and driving. | Tenere conto delle tolleranze di terreno e infissione.",
        check.clause,
    )


def _of_override(step: Step, override: Override, language: str) -> Watch:
    used, derived = step.name, f"{step.name}_derived"
    unknown = f'OR({derived}="{NOT_APPLICABLE}",{derived}="")'
    unsafe = f"IFERROR({override.severity.replace('#', used)}<{override.severity.replace('#', derived)},FALSE)"
    code = f'IF({unsafe},"override-unsafe","override")'
    if override.mismatch_code:
        code = f'IF({used}={derived},"override","{override.mismatch_code}")'
    numeric = isinstance(override.valid, Bounds)
    shown, shown_derived = (_shown(name, step.decimals + 1, language) if numeric else name for name in (used, derived))
    unit = f" {say(step.unit, language)}" if step.unit else ""
    side = (
        f'IF({unsafe},", on the UNSAFE side. | , a SFAVORE di sicurezza.",'
        '", not on the unsafe side. | , non a sfavore di sicurezza.")'
    )
    comparison = f'"{unit} in place of the derived  | {unit} al posto del valore calcolato "&{shown_derived}&{side}'
    alone = f'"{unit}, where none can be derived. | {unit}, in mancanza di un valore calcolato."'
    return Watch(
        f"{step.name}_override",
        join("Override | Valore imposto", step.label, separator=": "),
        f'IF({unknown},"override",{code})',
        f'{step.name}_override<>""',
        f'{_quoted(step.label)}&": override  | : valore imposto "&{shown}&IF({unknown},{alone},{comparison})',
        "Justify it in the report, or clear the cell. | Motivarlo in relazione, o svuotare la cella.",
        step.clause or "NTC 2018 §10.2",
    )


def _quoted(text: str) -> str:
    return '"' + plain(text).replace('"', '""') + '"'


def _shown(name: str, decimals: int, language: str) -> str:
    """A number as text. TEXT() would read its pattern by the computer's locale."""
    marks = '".",","' if language == "it" else '",","."'
    return f"SUBSTITUTE(ROUND({name},{decimals}),{marks})"
