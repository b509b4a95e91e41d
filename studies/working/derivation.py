"""Follows a model's steps for one case, and gives each variable its line."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ...kernels.fingerprint import is_own
from ..declaration import Pick, Search, Step
from ..engine.schedule import Variable
from ..quantities import Quantity
from ..text import Text
from .functions import Untraceable
from .glossary import named, outline_of
from .kernel_source import citation, cited_by, function_of
from .terms import Branch, Line, Setting, Source, Term, joined, number, rests_on
from .tracing import Reading, Tracer
from .variables import Variables

AGREEMENT = 1e-8  # between an equation and its kernel. Otherwise only the kernel's value is shown
DEFINITION = citation("Definition")
USERS_FORMULA = Text("formula of the user", "Formel des Anwenders")
_COMPUTED = Text(
    "Computed by the function “{}” of the model, which cannot be shown as one equation.",
    "Berechnet mit der Funktion „{}“ des Modells, die sich nicht als Gleichung darstellen lässt.",
)

# Takes the derivation and the declared step. Gives its variables, or None to have it traced.
Restatement = Callable[["Derivation", Any], Mapping[str, Term] | None]


def _has_reason(term: Term) -> bool:
    return not all(isinstance(each, Branch) for each in term.why)


class Derivation:
    """`restatements`, by kernel or by kind of step, stand in for steps that are numerical."""

    def __init__(
        self,
        variables: Variables,
        readings: Mapping[Any, Reading],
        restatements: Mapping[Any, Restatement],
    ) -> None:
        self.variables, self.model = variables, variables.model
        self.outline, self.restatements = outline_of(self.model), restatements
        self.tracer = Tracer(readings)
        self.terms: dict[str, Term] = {}
        self.inputs = {
            name: Line(self.quantity(name), variables[name], variables=(name,), is_input=True)
            for name in variables.given
        }
        self._results: dict[Any, Mapping[str, Term]] = {}
        self._judged = set(self.model.judged)

    def quantity(self, name: str) -> Quantity:
        """A variable of a user's model may have none, and then stands for itself."""
        own = self.outline.names.get(f"{self.model.name}.{name}") or self.outline.names.get(name)
        try:
            known = self.model.quantity(name)
        except KeyError:
            return named(name, own) if own else Quantity(name, "", name, name, "")
        if own and known not in self.model.quantities:
            symbol, unit, en, de = own
            return replace(known, symbol=symbol, unit=unit or "1", en=en, de=de)
        return replace(known, symbol=own[0]) if own else known

    def __getitem__(self, name: Variable) -> Term:
        """The variable as other equations use it."""
        if not isinstance(name, str):
            return number(name)
        if name not in self.terms:
            self.terms[name] = self._variable(name)
        return self.terms[name]

    def _variable(self, name: str) -> Term:
        value, step = self.variables[name], self.variables.giver.get(name)
        if name in self.inputs:
            line = self.inputs[name]
            if line.quantity.switch:
                return number(value).because((Setting(line),))
            return number(value) if self.outline.neutral.get(name) == value else line.ref
        if step is None or math.isnan(value):
            return number(value)
        if step not in self._results:
            self._results[step] = self._followed(step)
            for earlier in step.gives[: step.gives.index(name)]:  # of equal ones, it gives the name
                if isinstance(earlier, str) and self.variables.giver.get(earlier) is step:
                    self[earlier]
        term = self._results[step].get(name)
        if term is None or not math.isclose(term.value, value, rel_tol=AGREEMENT, abs_tol=1e-11):
            term = self._computed(name, step)
        if self.outline.neutral.get(name) == value and term.is_constant:
            return number(value).because(tuple(e for e in term.why if isinstance(e, Branch)))
        if name in self._judged:
            return self._with_line(name, term)
        if not term.is_constant and (line := self.tracer.known.get(term)) and line.variables:
            term = line.ref.because(term.why)
        is_plain = term.op == "name" or name in self.outline.inline or math.isinf(value)
        if name not in self.outline.kept and (is_plain or not name.isidentifier()):
            return term
        return self._with_line(name, term)

    def _followed(self, step: Step | Search | Pick) -> Mapping[str, Term]:
        if isinstance(step, Pick):
            setting = (Setting(self.inputs[step.by]),) if step.by in self.inputs else ()
            return {step.result: self[self.variables.picked(step)].because(setting)}
        restate = self.restatements.get(step.kernel if isinstance(step, Step) else Search)
        if restate and (restated := restate(self, step)) is not None:
            return restated
        assert isinstance(step, Step)
        args = [self[name] for name in step.takes]
        try:
            returned = self.tracer.call(step.kernel, *args)
        except (Untraceable, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            return {}
        results = returned if type(returned) is tuple else (returned,)
        pairs = zip(step.gives, results, strict=False)
        return {n: each for n, each in pairs if isinstance(n, str) and isinstance(each, Term)}

    def _computed(self, name: str, step: Any) -> Term:
        kernel = getattr(step, "kernel", None)
        method = Text(*(each.format(function_of(kernel).__name__) for each in _COMPUTED))
        reads = tuple(self[each] for each in step.takes if isinstance(each, str))
        source = Source(cited_by(kernel) or self._basis(name))
        value = self.variables[name]
        return Line(self.quantity(name), value, None, (), source, method=method, reads=reads).ref

    def _basis(self, name: str) -> Text | None:
        """The source of a variable whose kernel cites none."""
        if name in self.model.formulas.texts:
            return USERS_FORMULA
        kernel = getattr(self.variables.giver[name], "kernel", None)
        if kernel and not is_own(kernel):
            return Text(self.model.source, self.model.source)
        return citation(self.outline.basis.get(name, "")) or DEFINITION

    def _with_line(self, name: str, term: Term) -> Term:
        """A line that no variable of the results has yet is renamed, not repeated."""
        line = term.line or (None if term.is_constant else self.tracer.known.get(term))
        is_free = line and not line.is_input and not self._judged & set(line.variables)
        if line and is_free and not rests_on(term.why, line) and self._may_rename(line, name):
            line.quantity, line.why = self.quantity(name), joined(line.why, term.why)
            line.source = line.source if term.line else term.source
        elif line and not (_has_reason(term) or name in self.model.formulas.texts):
            return line.ref.because(term.why)
        else:
            term = replace(line.ref, why=term.why, source=term.source) if line else term
            line = Line(self.quantity(name), term.value, term, term.why, term.source)
            if term.op != "name" and not term.is_constant:
                self.tracer.known.setdefault(term, line)
        if name in self.model.formulas.texts or not line.source:
            line.source = Source(self._basis(name))
        line.value, line.variables = self.variables[name], (*line.variables, name)
        return line.ref

    def _may_rename(self, line: Line, name: str) -> bool:
        is_users = name in self.model.formulas.texts
        return not (is_users or {*line.variables} & {*self.outline.kept}) and (
            not line.variables or name in self._judged
        )
