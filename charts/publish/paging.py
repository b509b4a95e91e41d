"""Shares diagrams out among pages: sisters together, pages full, and little scaled down."""

import math
from collections.abc import Sequence
from typing import NamedTuple

GAP = 8.0  # the least between two rows, in points


class Row(NamedTuple):
    """Diagrams side by side."""

    height: float
    diagrams: int
    heading: float = 0.0  # the height of one above it, which is never scaled
    parts_sisters: bool = False  # if a page starts with it


class Leaf(NamedTuple):
    """The rows of one page."""

    rows: range
    scale: float
    spare: float  # of its height


def _leaf(rows: Sequence[Row], start: int, stop: int, room: float) -> Leaf:
    own = rows[start:stop]
    free = room - sum(row.heading + GAP for row in own)
    natural = sum(row.height for row in own)
    scale = min(1.0, free / natural) if own else 1.0
    return Leaf(range(start, stop), scale, free - scale * natural)


def _cost(leaf: Leaf, height: float, following: Row | None) -> float:
    """A page that is a third empty is worse than parted sisters, unless it ends the book."""
    empty, parts_sisters = leaf.spare / height, following is not None and following.parts_sisters
    gaping = (empty > 1 / 3) * (1.0 if following else 0.25)
    return empty**2 + gaping + 8 * (1 - leaf.scale) ** 2 + 0.6 * parts_sisters


def paged(
    rows: Sequence[Row], height: float, first: float, most: int, least_scale: float
) -> list[Leaf]:
    """The cheapest way, by dynamic programming. The first page has only the room `first` left, and
    may stay without rows. A page holds at `most` so many diagrams. Only one that is too tall for
    any page is scaled below `least_scale`.
    """

    def best_from(start: int, room: float, shortest: int) -> tuple[float, Leaf]:
        options = [(math.inf, _leaf(rows, start, start, room))]
        for stop in range(start + shortest, min(start + most, len(rows)) + 1):
            leaf = _leaf(rows, start, stop, room)
            fits = leaf.scale >= least_scale and sum(at.diagrams for at in rows[start:stop]) <= most
            if fits or stop == start + shortest:
                following = rows[stop] if stop < len(rows) else None
                options.append((_cost(leaf, height, following) + costs[stop], leaf))
        return min(options, key=lambda option: option[0])

    costs, leaves = {len(rows): 0.0}, {}
    for start in reversed(range(len(rows))):
        costs[start], leaves[start] = best_from(start, height, 1)
    found = [best_from(0, first, 0)[1]]
    while found[-1].rows.stop < len(rows):
        found.append(leaves[found[-1].rows.stop])
    return found
