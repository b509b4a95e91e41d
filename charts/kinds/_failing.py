"""The failing flags that a diagram has to show, each stretch or region once."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...studies.text import Text
from ..frame.sheet import Sheet

FAILS = Text("Fails", "Nicht erfüllt")
_BEYOND = Text("Beyond the limit", "Jenseits des Grenzwerts")


class Failing(NamedTuple):
    names: list[str]  # of flags that are raised at just the same points
    where: np.ndarray


def failing_to_mark(
    sheet: Sheet, names: Iterable[str], raised: Callable[[str], np.ndarray], beyond: np.ndarray
) -> list[Failing]:
    """Those that fail just the points `beyond` the drawn limit go into the caption instead."""
    groups: list[Failing] = []
    for name in names:
        where = raised(name)
        if twin := next((group for group in groups if (group.where == where).all()), None):
            twin.names.append(name)
        elif where.any():
            groups.append(Failing([name], where))
    shown = [name for group in groups if (group.where == beyond).all() for name in group.names]
    if shown:
        sentences = " ".join(map(sheet.words.flag, shown))
        sheet.remarks.append(f"{sheet.words.say(_BEYOND)}: {sentences}")
    return [group for group in groups if group.names[0] not in shown]
