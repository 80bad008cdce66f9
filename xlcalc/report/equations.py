"""A step or a check as an equation: symbols, then numbers, then the workbook's result."""

import math
from dataclasses import dataclass

from xlcalc.core.cells import Cell
from xlcalc.core.texts import _
from xlcalc.report.document import Glyphs, Line, Power, Span, Text, Working
from xlcalc.report.expression import Expression, Name, NotArithmeticError, Operation, Reduced, evaluate, names, reduce
from xlcalc.report.source import Source
from xlcalc.report.typesetting import Typesetter, chain, symbol_line
from xlcalc.report.wording import bold, decimals_of, joined, literal, rounded, toned
from xlcalc.workbook.declare import FAILED, SATISFIED, Check, Step
from xlcalc.workbook.declare.formulas import Formulas

_RELATIONS = {"=": "=", "<>": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_UTILISATION = symbol_line("E_d/R_d")


@dataclass(frozen=True)
class Equations:
    source: Source

    def reduced(self, formula: str) -> Reduced | None:
        """A formula's arithmetic in this workbook, if it is arithmetic."""
        try:
            return reduce(Formulas(self.source.template, self.source.wording.language).written(formula), self._read)
        except NotArithmeticError:
            return None

    def rule(self, step: Step) -> Reduced | None:
        """The arithmetic of a step that is still ours, if it says more than the value does."""
        source = self.source
        if source.is_edited(step.name) or source.is_imposed(step.name) or source.number(step.name) is None:
            return None
        found = self.reduced(step.math or step.formula)
        if not (found and step.symbol and self._has_symbols(found.expression)):
            return None
        if {self._quantity(name)[0] for name in names(found.expression)} == {step.symbol}:
            return None  # the same quantity in another unit
        match found.expression:
            case Operation("MIN" | "MAX", operands) if len(set(map(self._symbolic, operands))) == 1:
                return None
            case Operation("NEGATE", (float(),)) | Name() | float():
                return found if self._conditions(found) and self._reads_as_rule(found) else None
        return found

    def of_step(self, step: Step) -> Working | None:
        """None also where the equation does not give the cell, as when the user replaced a value that it shows."""
        found, value, wording = self.rule(step), self.source.number(step.name), self.source.wording
        if found is None or value is None:
            return None
        decimals = self.source.decimals(step.name, value)
        numbers = self._substituted(found.expression, value, decimals)
        if numbers is None:
            return None
        sides = [self._symbolic(found.expression), numbers] if any(names(found.expression)) else []
        if isinstance(found.expression, Name):
            sides.pop()
        result = Glyphs("result", wording.with_unit(wording.number(value, decimals), step.unit))
        label = wording.prose(step.label)
        if conditions := self._conditions(found):
            label = (*label, *wording.prose(_(", for ")), *conditions)
        lines = chain(symbol_line(step.symbol), *sides, (result,))
        return Working(step.name, label, self.source.clause(step), lines)

    def of_check(self, check: Check) -> Working:
        source, wording = self.source, self.source.wording
        value, edited = source.value(check.name), source.is_edited(check.name)
        passed = isinstance(value, float) and value <= 1
        subject, sides, result = _UTILISATION, [], str(value)
        if isinstance(value, float):
            decimals = wording.utilisation_decimals(value)
            result = wording.number(value, decimals)
            ratio = check.demand if check.resistance == "1" else f"({check.demand})/({check.resistance})"
            found = None if edited else self.reduced(ratio)
            if found and self._has_symbols(found.expression):
                numbers = self._substituted(found.expression, value, decimals)
                if numbers:
                    subject = self._symbolic(found.expression)
                    sides = [] if isinstance(found.expression, Name) else [numbers]
        limit = Glyphs("result", result), Glyphs("sign", "≤" if passed else ">"), Glyphs("number", "1")
        verdict = toned(wording.prose(SATISFIED if passed else FAILED), "pass" if passed else "fail")
        label = joined(" — ", wording.prose(check.label), (*wording.prose(_("verification ")), *verdict))
        clause = own_remark(source, check.name) if edited else wording.prose(check.clause)
        return Working(check.name, bold(label), clause, chain(subject, *sides, limit))

    def _read(self, cell_name: str) -> Cell:
        name = cell_name.removesuffix("_ok")
        if name not in self.source.quantities:
            raise NotArithmeticError
        return self.source.value(name)

    def _quantity(self, cell_name: str) -> tuple[str, str]:
        quantity = self.source.quantities[cell_name.removesuffix("_ok")]
        return quantity.symbol, quantity.unit

    def _has_symbols(self, expression: Expression) -> bool:
        return all(self._quantity(name)[0] for name in names(expression))

    def _reads_as_rule(self, found: Reduced) -> bool:
        """A value set by a threshold is a rule; the pick of the worse of two cases is not."""
        return all(isinstance(condition.operands[1], float) for condition in found.conditions)

    def _is_angle(self, cell_name: str) -> bool:
        return self._quantity(cell_name)[1] == "°"

    def _symbolic(self, expression: Expression) -> Line:
        setter = Typesetter(self.source.wording, lambda name: symbol_line(self._quantity(name)[0]), self._is_angle)
        return setter.line(expression)

    def _substituted(self, expression: Expression, result: float, decimals: int) -> Line | None:
        """The numbers as printed elsewhere, with more digits only where a calculator needs them to reach `result`."""
        source = self.source
        exact = {name: value for name in names(expression) if isinstance(value := self._read(name), float)}
        places = {name: source.decimals(name.removesuffix("_ok"), value) for name, value in exact.items()}
        printed, half = float(rounded(result, decimals)), 0.5 * 10.0**-decimals

        def shown(name: str) -> float:
            return float(rounded(exact[name], places[name]))

        def harm(name: str) -> float:
            change = abs(evaluate(expression, {**exact, name: shown(name)}) - evaluate(expression, exact))
            return math.inf if math.isnan(change) else change

        while True:
            reached = evaluate(expression, {name: shown(name) for name in exact})
            if math.isfinite(reached) and rounded(reached, decimals) == rounded(result, decimals):
                break
            cut = [name for name, value in exact.items() if places[name] < decimals_of(value, 13)]
            if cut:
                places[max(cut, key=harm)] += 1
            elif abs(reached - printed) <= half * (1 + 1e-6):  # the result lies on a half
                break
            else:
                return None

        def number(name: str) -> Line:
            power = source.power(name.removesuffix("_ok"))  # so that the digits are those printed in cm⁴
            digits = source.wording.number(exact[name] / 10**power, places[name] + power)
            scale = Glyphs("sign", "⋅"), Power((Glyphs("number", "10"),), (Glyphs("number", str(power)),))
            return (Glyphs("number", digits + "°" * self._is_angle(name)), *scale * bool(power))

        return Typesetter(source.wording, number, self._is_angle).line(expression)

    def _conditions(self, found: Reduced) -> Text:
        wording, stated = self.source.wording, {}
        for condition in found.conditions:
            match condition.operands:
                case (_, 0.0) if condition.operator in (">", "<>"):  # a guard against dividing by zero
                    continue
                case (Name(name), float(limit)) if self._quantity(name)[0]:
                    symbol, unit = self._quantity(name)
                    bound = wording.with_unit(wording.number(limit), unit)
                    relation = Span(f" {_RELATIONS[condition.operator]} {bound}")
                    # An inner bound on the same side is the tighter one.
                    stated[name, condition.operator[0]] = (*wording.symbol(symbol), relation)
        return joined(wording.say(_(" and ")), *stated.values())


def own_remark(source: Source, name: str) -> Text:
    """What stands in place of the clause beside a cell whose formula the user replaced."""
    formula = source.book.formulas(source.cell_name(name))[0][0]
    if formula is None:
        return toned(source.wording.prose(_("the designer's own value")), "warn")
    opening = source.wording.prose(_("the designer's own formula: "))
    return toned((*opening, *literal(f"={formula}")), "warn")
