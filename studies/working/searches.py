"""A model's searches and a user's solve, each as one step with its condition at the answer."""

import math
from collections.abc import Mapping

from ...kernels.runtime import edge, search
from ..declaration import Check, Search
from ..text import Text
from .derivation import Derivation
from .terms import Balance, Iteration, Source, Term, at, number
from .variables import Variables

SEARCH = Source(Text("numerical search", "numerische Suche"))
AT_THE_LIMIT = 1e-4  # a value that is further from its limit, relatively, has stopped at a jump
BEYOND = Text("just beyond", "knapp darüber hinaus")
NEXT = Text("next value", "nächster Wert")
_LARGEST = Text(
    "The largest value that keeps the condition, found by iteration.",
    "Größter Wert, der die Bedingung einhält, iterativ bestimmt.",
)
_UNBOUNDED = Text(
    "The condition holds up to the end of the range, so it sets no bound.",
    "Die Bedingung ist bis zum Ende des Suchbereichs eingehalten und setzt keine Grenze.",
)
_SOLVED = Text(
    "Found by iteration. All that follows is worked at this value, unrounded.",
    "Iterativ bestimmt. Alles Weitere ist mit diesem Wert ungerundet gerechnet.",
)
_GOVERNS = Text("Governs: {}.", "Maßgebend: {}.")


def held_against(
    d: Derivation,
    trial: Variables,
    where: Term,
    value: str,
    limit: str | float,
    *,
    at_least: bool = False,
    label: Text | None = None,
) -> Balance:
    """The variable `value` against its limit, both as they are in `trial`."""
    quantity, unknown = d.quantity(value), d.model.solve and d.quantity(d.model.solve.unknown)
    is_word = unknown and (unknown.choices or unknown.switch) and not where.args

    def side(name: str | float) -> Term:
        if not isinstance(name, str) or (name in d.inputs and not d.inputs[name].iteration):
            return d[name]
        if name in d.inputs:
            return where
        return at(d.quantity(name), None if is_word else where, trial[name])

    left, right = side(value), side(limit)
    holds = left.value >= right.value if at_least else left.value <= right.value
    sign = ("≥" if holds else "<") if at_least else ("≤" if holds else ">")
    return Balance(left, sign, right, quantity.unit, label)


def _is_tight(balance: Balance) -> bool:
    return abs(balance.residual) <= AT_THE_LIMIT * abs(balance.right.value)


def searched(d: Derivation, declared: Search) -> Mapping[str, Term]:
    found = d.variables[declared.result]
    iteration = Iteration(_UNBOUNDED if math.isinf(found) else _LARGEST, SEARCH)
    result = iteration.finds(d.quantity(declared.result), found)

    def tried(where: Term, value: float, label: Text | None = None) -> Balance:
        trial = d.variables.at({declared.vary: value}, declared.steps)
        return held_against(d, trial, where, declared.value, declared.limit, label=label)

    where = d[declared.high] if math.isinf(found) else result
    iteration.balances.append(tried(where, where.value))
    if math.isfinite(found) and not _is_tight(iteration.balances[0]):
        iteration.balances.append(tried(result, found * (1 + 10 * search.TOLERANCE), BEYOND))
    return {declared.result: result}


def _next_beyond(d: Derivation, answer: float) -> float | None:
    """The nearest value on the failing side of a solve's answer, if the range has one."""
    solve = d.model.solve
    assert solve
    way = -1 if solve.least else 1
    if solve.among:
        place = solve.among.index(answer) + way
        return solve.among[place] if 0 <= place < len(solve.among) else None
    stride = 1 if solve.whole else 3 * edge.TOLERANCE * max(abs(answer), 1e-9)
    return beyond if solve.low <= (beyond := answer + way * stride) <= solve.high else None


def solved(d: Derivation, governs: int, tightest: Check | None) -> None:
    """Makes a step of the unknown, which `d` has among its inputs. `governs` is the cause."""
    solve, checks = d.model.solve, d.model.checks
    assert solve
    cause = list(d.model.quantity(solve.governs).choices.values())[governs]
    remark = Text(*(form.format(word) for form, word in zip(_GOVERNS, cause, strict=True)))
    line = d.inputs[solve.unknown]
    line.iteration = iteration = Iteration(_SOLVED, SEARCH, [line], remark=remark)
    place = governs - int(edge.FIRST_CHECK)
    if not (check := checks[place] if 0 <= place < len(checks) else tightest):
        return

    def tried(trial: Variables, where: Term, label: Text | None = None) -> Balance:
        sides = check.value, check.limit
        return held_against(d, trial, where, *sides, at_least=check.at_least, label=label)

    iteration.balances.append(tried(d.variables, line.ref))
    beyond, is_stepped = _next_beyond(d, line.value), bool(solve.among or solve.whole)
    if beyond is not None and (is_stepped or not _is_tight(iteration.balances[0])):
        where = number(beyond) if is_stepped else line.ref
        trial = d.variables.at({solve.unknown: beyond})
        balance = tried(trial, where, NEXT if is_stepped else BEYOND)
        iteration.balances += [balance] * (
            balance.sign in "<>" and not math.isnan(balance.residual)
        )
