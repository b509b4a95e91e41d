"""The abutment's truss as one step: a table of its members, and the equilibrium of its nodes."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from ...kernels.piles import abutment, truss
from ..text import Text
from .glossary import found_value
from .kernel_source import cited_by
from .terms import Balance, Iteration, Line, Member, Source, Term, Truth, number
from .tracing import OWN_RULE, Frame
from .variables import runnable

_SOLVED = Text(
    "Member forces of the statically determinate truss, by the method of sections; tension is "
    "positive. $x$ runs from the soil-side row of piles, and $y$ up from the bottom chord.",
    "Stabkräfte des statisch bestimmten Fachwerks nach dem Ritterschnitt; Zug ist positiv. $x$ "
    "zählt ab der erdseitigen Pfahlreihe, $y$ ab dem Untergurt nach oben.",
)
_SUMMED = Text(
    "Member forces and loads, summed at each node.",
    "Stabkräfte und Lasten, an jedem Knoten summiert.",
)
_SLOPE = truss.FORCE + 1  # a further column of the table of members


def _out_of_balance(posts: np.ndarray, members: np.ndarray, z: float) -> float:
    """The greatest resultant at any node, in kN. Places and forces are complex numbers."""
    nodes: dict[complex, complex] = defaultdict(complex)
    for x, on_bottom, on_top in posts:
        nodes[complex(x, 0)] += 1j * on_bottom
        nodes[complex(x, z)] += 1j * on_top
    for x_0, y_0, x_1, y_1, force in members[members[:, truss.FORCE] != 0]:
        start, end = complex(x_0, y_0), complex(x_1, y_1)
        pull = force * (end - start) / abs(end - start)
        nodes[start] += pull
        nodes[end] -= pull
    return max(map(abs, nodes.values()))


def _cap_truss(frame: Frame, *args: Term) -> tuple[np.ndarray, np.ndarray]:
    posts, members = runnable(abutment.cap_truss)(*(each.value for each in args))
    iteration = Iteration(_SOLVED, Source(cited_by(abutment.cap_truss), (OWN_RULE,)))
    table = np.empty((len(members), _SLOPE + 1), object)

    def numbered(name: str, value: float) -> Term:
        quantity = found_value(name)
        symbol = f"{quantity.symbol}_{{{len(iteration.members) + 1}}}"
        return iteration.finds(replace(quantity, symbol=symbol), value, args)

    for row, member in zip(table, members, strict=True):
        row[:_SLOPE], row[_SLOPE] = member, number(runnable(truss.slope)(member))
        if member[truss.FORCE] != 0:
            force = row[truss.FORCE] = numbered("member_force", member[truss.FORCE])
            if not any(math.isclose(row[_SLOPE].value, each, abs_tol=1e-9) for each in (0, 90)):
                row[_SLOPE] = numbered("member_slope", row[_SLOPE].value)
            assert force.line
            iteration.members.append(Member(tuple(member[:4]), force.line, row[_SLOPE].line))
    residual = _out_of_balance(posts, members, frame.locals["z"].value)
    first = tuple(each.ref for each in iteration.unknowns[:1])
    summed = Line(found_value("out_of_balance"), residual, method=_SUMMED, reads=first)
    iteration.balances.append(Balance(summed.ref, "=", number(0), "kN"))
    return posts, table


def _meets(_: Frame, member: Any, x: Term, y: Term) -> Truth:
    return Truth(bool(runnable(truss.meets)(member[: truss.FORCE], x.value, y.value)))


READINGS = {
    abutment.cap_truss: _cap_truss,
    truss.slope: lambda _, member: member[_SLOPE],
    truss.meets: _meets,
    truss.nearest_post: lambda _, posts, x: number(runnable(truss.nearest_post)(posts, x.value)),
}
