"""How a line diagram shows flags: as marks on the curves, or as sentences in the caption."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.placing import FAILING, MARK
from ..frame.sheet import Sheet
from ..frame.strokes import Strokes
from ..style import Look
from ._curves import Curves
from ._failing import FAILS, failing_to_mark

Marks = dict[tuple[str, ...], dict[str, Any]]  # by the flags that share one

_THROUGHOUT = Text("On all curves", "Für alle Kurven gilt")
_FOR = Text("For", "Für")
_ALL_FAIL = Text("Every point fails", "Kein Punkt ist erfüllt")
_GAPS = Text("Gaps", "Lücken")
_INFINITE = Text("The value is unbounded.", "Der Wert ist unbegrenzt.")
# Remarks stand square to the curve, singly or in groups. Failing flags are slanted and close.
_REMARKS = [
    Strokes(tuple((1.5 * at, 90) for at in range(count)), 8 + 3 * count, length)
    for length in (4.0, 7.0)
    for count in (1, 2, 3)
]
_FAILURES = [
    Strokes(((0, 60),), 5, 6.5),
    Strokes(((0, 120),), 5, 6.5),
    Strokes(((0, 55), (0, 125)), 8, 7),
    Strokes(((0, 35),), 9, 11),
]
_MANY_STRETCHES = 4  # of one curve


def _remark_style(index: int) -> dict[str, Any]:
    """The first is a band behind the curve, in a grey that leaves every colour as it is."""
    if index == 0:
        band = {"color": "#cfcfcf", "linewidth": 4.6, "solid_capstyle": "butt"}
        return band | {"zorder": 2, "gid": MARK}
    strokes = [_REMARKS[(index - 1) % len(_REMARKS)]]
    return {
        "color": "#333333",
        "linewidth": 0.5,
        "path_effects": strokes,
        "zorder": 2.8,
        "gid": MARK,
    }


def _failing_style(look: Look, index: int, where: np.ndarray) -> dict[str, Any]:
    """Along a fan of many stretches, close strokes would hide the curves."""
    strokes = _FAILURES[index % len(_FAILURES)]
    if (where[..., 1:] & ~where[..., :-1]).sum(axis=-1).max() > _MANY_STRETCHES:
        strokes = replace(strokes, spacing=2.4 * strokes.spacing, length=0.7 * strokes.length)
    style = {"color": look.red, "linewidth": 0.6, "path_effects": [strokes]}
    return style | {"zorder": 2.9, "gid": FAILING}


def _explain_gaps(sheet: Sheet, curves: Curves, drawn: np.ndarray) -> None:
    spec, words = curves.spec, sheet.words
    never_drawn = [name for name in curves.table.failing if not curves.flagged(name)[drawn].any()]
    causes = dict.fromkeys([*never_drawn, *spec.hide])
    reasons = [words.flag(name) for name in causes if (curves.flagged(name) & ~drawn).any()]
    reasons += [words.say(_INFINITE)] * any(np.isinf(curves.values(name)).any() for name in spec.y)
    if reasons:
        sheet.caution(f"{words.say(_GAPS)}: {' '.join(reasons)}")


def _whole_curves(sheet: Sheet, curves: Curves, flag: str, drawn: np.ndarray) -> str | None:
    """In words, the curves that have a flag from end to end, if it is raised nowhere else."""
    spec, words = curves.spec, sheet.words
    raised = np.array([curves.flagged(flag, on=name) for name in spec.y])
    if raised[:, drawn].all():
        return words.say(_THROUGHOUT)
    for dim in spec.curve_dims():
        places = np.array([place[dim] for place in curves.places()])
        own = np.unique(places[(raised & drawn).any(axis=(0, 1, 3))])
        if len(own) <= 2 and (raised == np.isin(places, own)[:, None])[:, drawn].all():
            settings = (words.setting(dim, at) for at in curves.data[dim].to_numpy()[own])
            return f"{words.say(_FOR)} {'; '.join(settings)}"
    return None


def choose_marks(sheet: Sheet, curves: Curves) -> Marks:
    """The style of each mark, with its entry in the legend."""
    spec, words, failing = curves.spec, sheet.words, curves.table.failing
    drawn = np.any([np.isfinite(y) for y in curves.y.values()], axis=0)
    _explain_gaps(sheet, curves, drawn)
    chosen = curves.masks if spec.marks is None else spec.marks
    present = [n for n in chosen if n not in failing and curves.flagged(n)[drawn].any()]
    stated: dict[str, list[str]] = {}
    for name in [name for name in present if name not in (spec.marks or ())[:1]]:
        if where := _whole_curves(sheet, curves, name, drawn):  # a caption may refer to the first
            stated.setdefault(where, []).append(words.flag(name))
            present.remove(name)
    for where, texts in stated.items():
        sheet.caution(f"{where}: {' '.join(texts)}")
    order = list(spec.marks or present)  # those that the study lists look alike on every page
    marks: Marks = {(name,): _remark_style(order.index(name)) for name in present}
    texts = [words.flag(name) for name in present]
    groups = failing_to_mark(
        sheet, failing, lambda n: curves.flagged(n) & drawn, curves.beyond_limit()
    )
    for names, where in groups:
        if where[drawn].all():
            _shade_all(sheet, names)
        else:
            marks[tuple(names)] = _failing_style(sheet.look, len(marks) - len(present), where)
            texts.append(f"{words.say(FAILS)}: {' '.join(map(words.flag, names))}")
    for text, style in zip(texts, marks.values(), strict=True):
        sheet.key(text, **style | {"gid": None})
    return marks


def _shade_all(sheet: Sheet, flags: list[str]) -> None:
    """Strokes along every curve would only hide the curves.

    The shade is pale, so that a limit's shows on it. A print may lose it, but not the words.
    """
    look, words = sheet.look, sheet.words
    *colour, opacity = look.failing["facecolor"]
    style = {"facecolor": (*colour, 0.55 * opacity), "lw": 0, "zorder": 0.9}
    for panel in sheet.drawn:
        whole = panel.axes.transAxes
        panel.axes.add_artist(Rectangle((0, 0), 1, 1, transform=whole, **style))
        place = {"transform": whole, "colour": look.red, "urgent": True}
        panel.annotate([0, 1], 0.995, words.say(_ALL_FAIL), **place)
    sheet.key(f"{words.say(_ALL_FAIL)}: {' '.join(map(words.flag, flags))}", **style)


def draw_mark(
    panel: Panel,
    curve: tuple[np.ndarray, np.ndarray],
    flagged: np.ndarray,
    level: np.ndarray,
    style: dict[str, Any],
) -> None:
    """On the flagged points, and halfway to their neighbours; `level` where it jumps to them."""
    x, y = curve
    level = level | ((x[1:] == x[:-1]) & (flagged[1:] != flagged[:-1]))
    middle, slope = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
    across = np.column_stack([np.r_[x[0], middle], x, np.r_[middle, x[-1]]])
    before, after = np.where(level, y[1:], slope), np.where(level, y[:-1], slope)
    up = np.column_stack([np.r_[y[0], before], y, np.r_[after, y[-1]]])
    up[~flagged] = np.nan
    panel.axes.plot(across.ravel(), up.ravel(), **style)
