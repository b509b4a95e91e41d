"""A line diagram over one varied input, with its base case, and each jump marked and explained."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from ...studies.diagrams.variation import Spec
from ...studies.text import Text
from ..frame.panel import Panel
from ..frame.scales import Span
from ..frame.sheet import Sheet
from ..numbers import Column
from ..typeset.wording import Wording
from . import lines
from ._curves import Curves

_BASE = Text("Base case", "Referenzfall")
_JUMP = Text("Jump", "Sprung")
_THROUGHOUT = Text("Throughout", "Überall")
_FOR = Text("For", "Für")
_TO = Text("to", "bis")
_AND = Text("and", "und")
_AT = Text("at", "bei")
_ABOVE = Text("Above that", "Darüber")
_BELOW = Text("Below that", "Darunter")
_BASE_LINE: dict[str, Any] = {"color": "#444444", "linewidth": 0.8}
_STRIP = 0.022  # of the panel's height
_MOST_JUMPS = 8  # more are drawn, but not numbered
_SHARP = 1e-6  # two points closer than this share of the axis are the two sides of an edge
_VISIBLE = 2e-3  # a smaller relative step is not called a jump

title = lines.title


@dataclass(frozen=True)
class _Jump:
    name: str
    panel: int
    along: str
    x: float
    before: float
    after: float
    flags: dict[str, bool]  # those that change here, and whether each is raised beyond it


def _row(data: xr.Dataset) -> tuple[str, xr.Dataset]:
    """The varied input, and its points without the repeats that fill the row."""
    last = np.flatnonzero(data["listed"].to_numpy() | data["is_base"].to_numpy())[-1]
    return str(data["varied"].item()), data.isel(point=slice(last + 1))


def _jumps(curves: Curves) -> list[_Jump]:
    """Where a curve steps as a flag changes. If `breaks` names flags, only these count."""
    x, found = curves.x[0, 0], []
    named = {flag: mask for flag, mask in curves.masks.items() if flag in curves.spec.breaks}
    for at in np.flatnonzero(np.diff(x) < _SHARP * np.ptp(x)):
        for name, y in curves.y.items():
            least = _VISIBLE * np.abs(np.nan_to_num(y)).max(axis=-1)
            for panel, curve in np.argwhere(np.abs(y[..., at + 1] - y[..., at]) > least):
                old, new = (curves.all_flags if named else curves.flags_of[name])[
                    panel, curve, at : at + 2
                ]
                masks = (named or curves.masks).items()
                if flags := {flag: bool(new & mask) for flag, mask in masks if (old ^ new) & mask}:
                    before, after = y[panel, curve, at : at + 2]
                    found.append(_Jump(name, panel, curves.spec.x, x[at], before, after, flags))
    return found


def _describe(words: Wording, jump: _Jump) -> str:
    ends = " → ".join(words.value(jump.name, end, digits=3) for end in (jump.before, jump.after))
    place = words.setting(jump.along, _rounded(jump.x))
    reasons = (
        f"{words.say(_ABOVE if above else _BELOW)}: {words.flag(flag)}"
        for flag, above in jump.flags.items()
    )
    return f"{words.term(jump.name)}, {ends} {words.say(_AT)} {place}. {' '.join(reasons)}"


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def _where(words: Wording, curves: Curves, raised: np.ndarray) -> str:
    """The stretches of the axis over which a flag is raised."""
    if raised.all():
        return words.say(_THROUGHOUT)
    name, x = curves.spec.x, curves.values(curves.spec.x)[0, 0]
    if not curves.numeric:
        return f"{words.say(_FOR)} {', '.join(words.setting(name, at) for at in x[raised])}"
    ends = np.flatnonzero(np.diff(np.r_[False, raised, False])).reshape(-1, 2) - (0, 1)
    stretches = []
    for low, high in x[ends]:
        low, high = _rounded(low), _rounded(high)
        upper = f" {words.say(_TO)} {words.value(name, high)}" * (high != low)
        stretches.append(words.setting(name, low) + upper)
    return f"{words.say(_FOR)} {f' {words.say(_AND)} '.join(stretches)}"


def _explain(sheet: Sheet, curves: Curves, flags: list[str]) -> list[str]:
    """A sentence for each flag that is raised, behind the place where it is."""
    words, sentences = sheet.words, dict[str, list[str]]()
    for flag in flags:
        raised = curves.flagged(flag).reshape(-1, curves.shape[-1])
        if raised.any():
            where = _where(words, curves, np.asarray(raised.any(axis=0)))
            if not (raised == raised[0]).all():
                where += words.say(Text(", on some curves", ", für einzelne Kurven"))
            sentences.setdefault(where, []).append(words.flag(flag))
    return [f"{where}: {' '.join(texts)}" for where, texts in sentences.items()]


def _state(sheet: Sheet, curves: Curves, flags: list[str]) -> None:
    for sentence in _explain(sheet, curves, flags):
        sheet.caution(sentence)


def _draw_jump(panel: Panel, jump: _Jump, label: str) -> None:
    panel.annotate(jump.x, jump.after, label, otherwise={"color": "#222222", "linewidth": 0.5})


def _draw_stretches(sheet: Sheet, panel: Panel, curves: Curves, flags: list[str]) -> None:
    """A strip along the x axis for each flag that holds over a part of it."""
    x, turn = curves.x[0, 0], 0
    for flag in flags:
        raised = curves.flagged(flag).any(axis=(0, 1))
        if raised.any() and not raised.all():
            style, place = sheet.look.area(turn + 1), panel.axes.get_xaxis_transform()
            ends = (turn * _STRIP, (turn + 1) * _STRIP)
            panel.axes.fill_between(x, *ends, where=raised.tolist(), transform=place, **style)
            sheet.key(_explain(sheet, curves, [flag])[0], **style)
            turn += 1


def draw(sheet: Sheet, spec: Spec, data: xr.Dataset) -> None:
    words, (name, row) = sheet.words, _row(data)
    curves = Curves(spec.over(name), row)
    chosen = curves.masks if spec.explain is None else spec.explain
    wanted = [flag for flag in chosen if flag not in curves.table.failing]  # the curves show those
    x = curves.x[0, 0]
    if not curves.numeric or x.size == 1:
        _state(sheet, curves, wanted)
        lines.draw(sheet, spec.over(name), row)
        return
    jumps = _jumps(curves)
    causes = list(dict.fromkeys(flag for jump in jumps for flag in jump.flags))
    lines.draw(sheet, spec.over(name, breaks=(*spec.breaks, *causes), x_range=(x[0], x[-1])), row)

    base = x[row["is_base"].to_numpy() == 1][0]
    sheet.key(f"{words.say(_BASE)}: {words.setting(name, base)}", **_BASE_LINE)
    panels, groups = sheet.drawn, spec.groups(row)
    partial = [flag for flag in wanted if not curves.flagged(flag).any(axis=(0, 1)).all()]
    for panel in panels:
        panel.axes.axvline(base, zorder=2.5, **_BASE_LINE)
        _draw_stretches(sheet, panel, curves, [flag for flag in partial if flag not in causes])
    for number, jump in enumerate(jumps[:_MOST_JUMPS], 1):
        label = f"{words.say(_JUMP)} {number}"
        group = next(index for index, names in enumerate(groups) if jump.name in names)
        _draw_jump(panels[group * curves.shape[0] + jump.panel], jump, label)
        sheet.remarks.append(f"{label}: {_describe(words, jump)}")
    _state(sheet, curves, causes if len(jumps) > _MOST_JUMPS else [])
    _state(sheet, curves, [flag for flag in wanted if flag not in partial])


def why_blank(spec: Spec, data: xr.Dataset) -> list[Text]:
    name, row = _row(data)
    return lines.why_blank(spec.over(name), row)


def extents(spec: Spec, data: xr.Dataset) -> dict[str, Span | None]:
    name, row = _row(data)
    return lines.extents(spec.over(name), row)


def table(words: Wording, spec: Spec, data: xr.Dataset) -> list[Column]:
    name, row = _row(data)
    return lines.table(words, spec.over(name), row)
