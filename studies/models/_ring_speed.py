"""What makes the ring fast. None of it is mechanics, and none of it changes a result."""

from dataclasses import replace
from functools import partial

from ...kernels import basic
from ...kernels.masts import ring, scatter
from ...kernels.runtime import level
from ..declaration import NOT_CONVERGED, Result, Shortcut, Step, step
from ._ring_findings import TOO_MANY_CRACKS

_without_scatter = partial(Shortcut, input="c_05", holds=lambda c_05: c_05 == 1)
_LEVELS = ("next_m", "next_mp", "cap_m", "cap_mp", "last_m", "last_mp")
# By the first result of the step that each one shortens.
_SHORTCUTS: dict[Result, Shortcut] = {
    **dict.fromkeys(_LEVELS, _without_scatter(scatter.uniform_level)),
    "n_cracks": _without_scatter(ring.cracks_formed),
    "forming_m": _without_scatter(scatter.uniform_forming_level),
    "dT_cap": _without_scatter(scatter.uniform_regime),
    "dT_next": _without_scatter(scatter.uniform_gradient),
    "w_p": _without_scatter(scatter.uniform_width),
    "counted": Shortcut(ring.cracks_given, "cracks", lambda cracks: cracks != ring.AUTO),
    TOO_MANY_CRACKS: Shortcut(basic.never, "cracks", lambda cracks: cracks <= 1),
}


def with_shortcuts(*steps: Step) -> tuple[Step, ...]:
    """The steps, with cheaper kernels for grids without scatter or with a given count of cracks."""
    return tuple(replace(each, shortcut=_SHORTCUTS.get(each.gives[0])) for each in steps)


def next_level(m: str, mp: str, *, i: str) -> tuple[Step, ...]:
    """`scatter.next_level` in two steps, of which the second vectorises."""
    return step(scatter.following_level, m, i=i), step(scatter.level_power, mp, m=m)


def solve_for_level(m: str, mp: str, *, dT: str) -> tuple[Step, ...]:
    """`level.solve` in ten short steps. As one step it takes 1.5 times as long, because the
    processor overlaps the points of a short loop.
    """
    return (
        step(level.elastic_root, "log_dT", "elastic", dT=dT),
        step(level.series, "b_1", "b_2", "b_3", "b_4", "b_5"),
        step(level.guess_shape, "peak", "right", "left"),
        step(level.guess, "log_m"),
        step(level.powers, "guessed_m", "guessed_mp"),
        step(level.linearised, "weight", "linear", m="guessed_m", mp="guessed_mp", dT=dT),
        step(level.share, "tau_mp"),
        step(level.share_of_m, "tau_m", tau="tau_mp"),
        step(level.raised, m, NOT_CONVERGED, value="guessed_m", share="tau_m", dT=dT),
        step(level.raised, mp, NOT_CONVERGED, value="guessed_mp", share="tau_mp", dT=dT),
    )
