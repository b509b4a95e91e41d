"""The iterations of the ring and of bond, each as one step with its condition."""

from collections.abc import Mapping
from dataclasses import replace
from types import FunctionType
from typing import Any

from ...kernels.masts import bond, ring, scatter
from ...kernels.runtime import level
from ...kernels.runtime.plain import uncompiled
from ..declaration import Step
from ..text import Text
from .algebra import apply
from .derivation import Derivation
from .glossary import found_value
from .kernel_source import cited_by
from .terms import Balance, Iteration, Line, Source, Term, Truth
from .tracing import Frame
from .variables import runnable

FINER = 100  # the check of the bond's integration has this much less tolerance

_LEVEL = Text(
    "The moment, as a multiple of $M_{cr}$, at which the ring with its cracks takes up the "
    "gradient. Found by iteration.",
    "Das Moment, als Vielfaches von $M_{cr}$, bei dem der Ring mit seinen Rissen die "
    "Temperaturdifferenz aufnimmt. Iterativ bestimmt.",
)
_COUNT = Text(
    "The peak gradient forms this crack, but not the next. Found by trial.",
    "Die größte Temperaturdifferenz erzeugt diesen Riss, den nächsten nicht. Durch Probieren "
    "bestimmt.",
)
_EQUATIONS = (
    r"d$\delta$/d$y$ = $\sigma$/$E_s$, d$\sigma$/d$y$ = 4 $B$ $\delta^{N*}$/$⌀$ + $k_\mu$ $\sigma$"
)
_INTEGRATED = Text(
    rf"Numerical integration of {_EQUATIONS} from $\delta$ = $\sigma$ = 0 up to $\sigma$ = "
    r"$\sigma_s$, where $w$ = 2 $\delta$ and $l_e$ = $y$.",
    rf"Numerische Integration von {_EQUATIONS} von $\delta$ = $\sigma$ = 0 bis $\sigma$ = "
    r"$\sigma_s$; dort ist $w$ = 2 $\delta$ und $l_e$ = $y$.",
)
_AGAIN = Text(
    "The same integration with a hundredth of the tolerance.",
    "Dieselbe Integration mit einem Hundertstel der Toleranz.",
)


def _level(frame: Frame, dT: Term, i: Term, dT_0: Term, dT_step: Term, p: Term) -> tuple[Any, ...]:
    known, args = frame.tracer.known, (dT, i, dT_0, dT_step, p)
    if args not in known:
        quantity = found_value("level")
        gradient = dT.line.quantity.symbol if dT.line else ""
        if gradient.startswith(r"\Delta T_"):
            quantity = replace(quantity, symbol=gradient.replace(r"\Delta T", "m"))
        iteration = Iteration(_LEVEL, Source(cited_by(ring.gradient)))
        m = iteration.finds(quantity, runnable(level.solve)(*(each.value for each in args))[0])
        reached = frame.call(ring.gradient, m, apply("^", m, p), i, dT_0, dT_step)
        iteration.balances.append(Balance(reached, "=", dT, "K"))
        known[args] = iteration.unknowns[0]
    return known[args].ref, apply("^", known[args].ref, p), Truth(False)


def _level_in_steps(d: Derivation, step: Step) -> Mapping[str, Term]:
    """The last of the short steps into which a model splits `level.solve`."""
    args = (d[name] for name in (step.wiring["dT"], "i", "dT_0", "dT_step", "p"))
    m, mp, _ = d.tracer.call(level.solve, *args)
    return {str(step.gives[0]): m if step.wiring["value"] == "guessed_m" else mp}


def _cracks_formed(frame: Frame, *args: Term) -> Term:
    kernel = scatter.cracks_formed_with_scatter
    dT_peak, dT_0, dT_step, n_max, c_05, p = args
    if c_05.value == 1:
        return Frame(frame.tracer, kernel, args).run()
    iteration = Iteration(_COUNT, Source(cited_by(kernel)))
    n = iteration.finds(found_value("count"), runnable(kernel)(*(each.value for each in args)))
    trials = [("last_level", n, apply("-", n, 1), "≤"), ("next_level", apply("+", n, 1), n, ">")]
    for name, crack, others, sign in trials:
        if 1 <= crack.value <= n_max.value:
            m = frame.call(scatter.crack_level, crack, n_max, c_05)
            m = frame.tracer.name(m, found_value(name))
            needed = frame.call(ring.gradient, m, apply("^", m, p), others, dT_0, dT_step)
            iteration.balances.append(Balance(needed, sign, dT_peak, "K"))
    return n


def _integrated(frame: Frame, sigma_s: Term, w: Term, l_e: Term, Es: Term, bar: Any) -> Any:
    args = (sigma_s.value, w.value, l_e.value, Es.value, tuple(each.value for each in bar))
    plain = uncompiled(bond.integrate)
    finer = {"TOLERANCE": bond.TOLERANCE / FINER, "START": bond.START / FINER**0.5}
    again = FunctionType(plain.__code__, plain.__globals__ | finer)(*args)[0]
    iteration = Iteration(_INTEGRATED, Source(cited_by(bond.integrate)))
    width, length = plain(*args)
    results = (
        iteration.finds(found_value("width"), width, bar[:3]),
        iteration.finds(found_value("length"), length),
    )
    check = Line(found_value("finer_width"), again, method=_AGAIN, reads=results[:1])
    iteration.balances.append(Balance(results[0], "=", check.ref, "mm"))
    return results


READINGS = {
    level.solve: _level,
    scatter.cracks_formed_with_scatter: _cracks_formed,
    scatter.crack_quantile: lambda _, j, n: apply("quantile", apply("/", j, apply("+", n, 1))),
    bond.integrate: _integrated,
}
RESTATEMENTS = {level.raised: _level_in_steps}
