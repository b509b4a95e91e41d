"""The iterations of the rectangle and the pile, each as one step with its condition."""

import ast
import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

from ...kernels.basic import KILO
from ...kernels.codes import quick_plane, rectangle
from ...kernels.piles import circle, pile, pile_design
from ..declaration import Step
from ..text import Text
from .algebra import apply, compare
from .derivation import Derivation
from .glossary import found_value
from .kernel_source import cited_by, tree_of
from .searches import SEARCH, held_against
from .terms import Balance, Iteration, Line, Source, Term, at, needs, number
from .tracing import OWN_RULE, Frame, Tracer
from .variables import runnable

_PLANE = Text(
    "The strain plane in equilibrium with the loads, with no tension in the concrete and elastic "
    "steel. Found by iteration.",
    "Dehnungsebene im Gleichgewicht mit den Schnittgrößen, ohne Betonzugspannungen und mit "
    "elastischem Stahl. Iterativ bestimmt.",
)
_STRAIN = r"$\varepsilon$ = $\varepsilon_0$ + $\varepsilon_M$ $z$/$r$"
_CIRCLE = Text(
    f"The strain plane {_STRAIN} in equilibrium with the loads, with no tension in the concrete "
    "and elastic bars. $z$ runs from the centre to the stretched edge. Found by iteration.",
    f"Dehnungsebene {_STRAIN} im Gleichgewicht mit den Schnittgrößen, ohne Betonzugspannungen und "
    "mit elastischen Stäben. $z$ zählt von der Mitte zum Zugrand. Iterativ bestimmt.",
)
_INTEGRALS = {"concrete_force": r"∫ $\sigma_c$ d$A$", "concrete_moment": r"∫ $\sigma_c$ $z$ d$A$"}
_OVER_ZONE = Text("{} over the compression zone, with {}.", "{} über die Druckzone, mit {}.")
_PARABOLA = Text(
    "the parabola and rectangle of EN 1992-1-1, (3.17) and (3.18)",
    "dem Parabel-Rechteck-Diagramm nach EN 1992-1-1, (3.17) und (3.18)",
)
_LINE = Text(*[r"$\sigma_c$ = $E_{cm}$ $\varepsilon$"] * 2)
_FEWEST = Text(
    "The fewest bars that keep the crack width, the stresses and the ultimate strain. Each count "
    "is tried in turn; the tightest condition is shown.",
    "Kleinste Stabanzahl, die Rissbreite, Spannungen und Bruchstauchung einhält. Jede Anzahl wird "
    "der Reihe nach geprüft; angegeben ist die knappste Bedingung.",
)
_HIGHEST = Text(
    "The highest stress up to $f_{yk}$ at which the minimum steel keeps the crack width of the "
    "outer ring. Found by iteration.",
    "Höchste Spannung bis $f_{yk}$, bei der die Mindestbewehrung die Rissbreite des Außenrings "
    "einhält. Iterativ bestimmt.",
)
_FORCES = Text("equilibrium of forces", "Gleichgewicht der Kräfte")
_MOMENTS = Text("equilibrium of moments", "Gleichgewicht der Momente")
_DEPTHS = ("wall.cracked.x_II", "rectangle.resultants.depth")
_CAGE_LIMITS = {
    "shortening": "eps_limit",
    "sigma_bar": "fyk",
    "sigma_s": "sigma_limit",
    "w_k": "w_limit",
}


def _equilibrium(total: Term, load: Term, unit: str, label: Text) -> Balance:
    """Without a load the parts balance each other. No rounded numbers would add up to 0."""
    if load.value == 0 and total.op == "+":
        first, last = total.args
        return Balance(first, "=", apply("negative", last).because(total.why), unit, label)
    return Balance(total, "=", load, unit, label)


def _rectangle_plane(d: Derivation, step: Step) -> Mapping[str, Term]:
    """Pure bending has a closed form."""
    names = list(map(str, step.gives))
    m, n, *section = (d[name] for name in step.takes[2:])
    if n.value == 0:
        plane = d.tracer.call(rectangle.bending_plane, m, *section)
    else:
        iteration = Iteration(_PLANE, Source(cited_by(rectangle.resultants)))
        plane = [iteration.finds(d.quantity(name), d.variables[name]) for name in names]
        force, moment = d.tracer.call(rectangle.resultants, *plane, *section)
        iteration.balances.append(_equilibrium(force, n, "N/mm", _FORCES))
        iteration.balances.append(_equilibrium(moment, m, "Nmm/mm", _MOMENTS))
    return dict(zip(names, plane, strict=True))


def _compression_depth(d: Derivation, step: Step) -> Mapping[str, Term] | None:
    """The way to the strain plane has mostly given it already."""
    top = d[step.takes[0]].line
    given = (line for line in (needs(top) if top else ()) if line.quantity.name in _DEPTHS)
    name = str(step.gives[0])
    return next(({name: x.ref} for x in given if math.isclose(x.value, d.variables[name])), None)


def _product(*factors: Term | float) -> Any:
    return reduce(lambda a, b: apply("*", a, b), factors)


def _circle_plane(frame: Frame, *args: Any) -> tuple[Term, Term]:
    """The solver works in radii. The conditions restate its equilibrium in kN and kNm."""
    *loads, law = args
    curve = tuple(each.value for each in law)
    values = runnable(circle.strain_plane)(*(each.value for each in loads), curve)
    r, r_s, As, Es, M, N = (frame.locals[name] for name in ("r", "r_s", "As", "Es", "M", "N"))
    iteration = Iteration(_CIRCLE, Source(cited_by(circle.strain_plane)))
    eps_0, kappa = map(iteration.finds, map(found_value, ("eps_0", "eps_M")), values)

    is_linear = math.isinf(curve[2])
    reads = (eps_0, kappa, *(law[:1] if is_linear else (law[1], law[2], law[4])))
    n_c, m_c, *_ = runnable(circle.concrete_response)(*values, curve)

    def concrete(name: str, value: float) -> Term:
        laws = _LINE if is_linear else _PARABOLA
        method = Text(*map(str.format, _OVER_ZONE, [_INTEGRALS[name]] * 2, laws))
        return Line(found_value(name), value, method=method, reads=reads).ref

    N_c = concrete("concrete_force", n_c * r.value**2 / KILO)
    M_c = concrete("concrete_moment", m_c * r.value**3 / KILO**2)
    N_s = apply("/", _product(Es, As, eps_0), KILO)
    M_s = apply("/", _product(Es, As, kappa, apply("^", r_s, 2)), _product(2, r, KILO**2))
    N_s = frame.tracer.name(N_s, found_value("steel_force"))
    M_s = frame.tracer.name(M_s, found_value("steel_moment"))
    iteration.balances.append(_equilibrium(apply("+", N_c, N_s), N, "kN", _FORCES))
    iteration.balances.append(_equilibrium(apply("+", M_c, M_s), M, "kNm", _MOMENTS))
    return eps_0, kappa


def _held_area(d: Derivation, step: Step) -> Mapping[str, Term] | None:
    """Without high compression the rule changes nothing, and its chain is not repeated."""
    mild = compare(d["sigma_n"], "≥", number(pile.HELD_STRESS))
    return {str(step.gives[0]): d["A_rvs"].because(mild.why)} if mild.value else None


def _fewest_bars(d: Derivation, step: Step) -> Mapping[str, Term]:
    count, reason = map(str, step.gives[:2])
    iteration, start = Iteration(_FEWEST, SEARCH._replace(marks=(OWN_RULE,))), d[step.takes[0]]
    n = iteration.finds(d.quantity(count), d.variables[count], [start])
    for where in (n, apply("-", n, 1)):
        if where.value >= start.value:
            trial = d.variables.at({"n_design": where.value})
            made = [each for each in _CAGE_LIMITS.items() if trial[each[0]] / trial[each[1]] >= 0]
            if made:
                value, limit = max(made, key=lambda each: trial[each[0]] / trial[each[1]])
                balance = held_against(d, trial, where, value, limit)
                iteration.balances.append(balance._replace(right=d[limit]))
    return {count: n, reason: number(d.variables[reason])}


def _stress_of_minimum_steel(frame: Frame, *args: Term) -> Term:
    kernel = pile_design.ring_stress_of_minimum_steel
    trial = Frame(Tracer({}), kernel, args)
    if trial.locals["k_c"].value == 0:
        return Frame(frame.tracer, kernel, args).run()
    iteration = Iteration(_HIGHEST, SEARCH._replace(marks=(OWN_RULE,)))
    value = runnable(kernel)(*(each.value for each in args))
    sigma = iteration.finds(found_value("minimum_stress"), value, args)
    trial.locals |= dict.fromkeys(("low", "high", "sigma"), sigma)
    trial.do(next(each for each in tree_of(kernel).body if isinstance(each, ast.For)).body)
    width = at(found_value("ring_width"), sigma, trial.locals["width"].value)
    iteration.balances.append(Balance(width, "≤", trial.locals["w_limit"], "mm"))
    return sigma


READINGS = {
    circle.strain_plane: _circle_plane,
    pile_design.ring_stress_of_minimum_steel: _stress_of_minimum_steel,
    pile_design.whole_bars: lambda _, count: apply("ceil", count),
}
RESTATEMENTS = {
    quick_plane.settled: _rectangle_plane,
    rectangle.compression_depth: _compression_depth,
    pile.held_area: _held_area,
    pile_design.fewest_bars: _fewest_bars,
}
