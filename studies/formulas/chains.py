"""A formula as steps: one for each operator, and a last one that checks its value."""

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import pairwise
from typing import Any

from ...kernels import basic
from ...kernels.runtime import operators
from ..declaration import EXTRAPOLATED, Impossible, Model, Step, step
from ..inputs.values import possible_range
from ..quantities import Quantity
from ..text import Text
from .parsing import Operation, Term, names_in

Variable = str | float

_KERNELS: dict[str, Callable[..., Any]] = {
    **{"+": operators.add, "-": operators.subtract, "*": operators.multiply},
    **{"/": operators.divide, "**": operators.power, "negative": operators.negative},
    **{"abs": operators.absolute, "sqrt": operators.sqrt, "exp": operators.exp},
    **{"log": operators.log, "floor": operators.floor, "ceil": operators.ceil},
    "if": operators.choose,
}
_TRUE_IF = {  # less, equal, greater
    **{"<": (1.0, 0.0, 0.0), "<=": (1.0, 1.0, 0.0), "==": (0.0, 1.0, 0.0)},
    **{">": (0.0, 0.0, 1.0), ">=": (0.0, 1.0, 1.0), "!=": (1.0, 0.0, 1.0)},
}
_CAUSES = Text(
    "check it for a division by zero, an overflow or a missing value",
    "auf Division durch null, Überlauf oder fehlende Werte prüfen",
)


class _Chain:
    def __init__(self, name: str, quantity: Callable[[str], Quantity]) -> None:
        self.name, self.quantity = name, quantity
        self.steps: list[Step] = []

    def apply(self, kernel: Any, *operands: Variable) -> str:
        result = f"{self.name}, term {len(self.steps) + 1}"
        wiring = dict(zip(kernel.__code__.co_varnames, operands, strict=False))
        self.steps.append(Step(kernel, (result,), wiring))
        return result

    def possible(self, value: Variable, quantity: Quantity) -> str:
        low, high = (0, 1) if quantity.switch else (quantity.min, quantity.max)
        bounds = (quantity.above, low, high, quantity.integer or quantity.switch)
        return self.apply(operators.possible, value, *map(float, bounds))

    def joined(self, sign: str, a: Variable, b: Variable) -> str:
        if sign in ("and", "or"):
            return self.apply(operators.choose, a, *((b, a) if sign == "and" else (a, b)))
        return self.apply(operators.least if sign == "min" else operators.greatest, a, b)

    def value(self, term: Term) -> Variable:
        if isinstance(term, str) and (quantity := self.quantity(term)).keywords:
            return self.possible(term, quantity)  # the code of "auto" is no count
        if not isinstance(term, Operation):
            return term
        sign, values = term.sign, list(map(self.value, term.operands))
        if sign == "**" and values[1] == 2:  # some ten times faster
            return self.apply(operators.multiply, values[0], values[0])
        if sign in _KERNELS:
            return self.apply(_KERNELS[sign], *values)
        if sign == "compare":
            pairs = zip(pairwise(values), term.comparisons, strict=True)
            values = [self.apply(operators.compare, *ab, *_TRUE_IF[each]) for ab, each in pairs]
            sign = "and"
        return reduce(lambda a, b: self.joined(sign, a, b), values)


def jumps_in(steps: Iterable[Step]) -> tuple[str, ...]:
    stepping = (operators.compare, operators.floor, operators.ceil)
    return tuple(str(each.gives[0]) for each in steps if each.kernel in stepping)


def _rule(name: str, wanted: Text, reads: tuple[str, ...]) -> Impossible:
    reason = Text(
        f"the formula for {name} must give {wanted.en}; {_CAUSES.en}",
        f"die Formel für {name} muss {wanted.de} ergeben; {_CAUSES.de}",
    )
    return Impossible(reason, reads)


def formula_steps(
    model: Model, name: str, term: Term, quantity: Callable[[str], Quantity]
) -> list[Step]:
    """The value for an input of `model` meets the checks that a typed one does."""
    chain, own = _Chain(name, quantity), quantity(name)
    value, wanted = chain.value(term), Text("a finite number", "eine endliche Zahl")
    if name in model.inputs:
        value = chain.possible(value, own)
        wanted = Text("0 or 1", "0 oder 1") if own.switch else possible_range(own)
        if own.studied and EXTRAPOLATED in model.flags:
            low, high = map(float, own.studied)
            chain.steps.append(step(basic.outside, EXTRAPOLATED, value=name, low=low, high=high))
    last = step(operators.result, name, _rule(name, wanted, names_in(term)), value=value)
    return [*chain.steps, last]
