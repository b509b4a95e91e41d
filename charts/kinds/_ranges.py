"""The part of the axes that a line diagram shows: the one that a designer uses."""

import numpy as np

from ...studies.diagrams.lines import Reference
from ..frame.scales import Span, extent, readable, shared, with_zero
from ..frame.sheet import Sheet
from ._curves import Curves
from ._guides import guides

Which = int | slice  # of the panels

_PASSING = 0.42  # of the axis at least, which leaves a third once its ends are rounded
_USUAL = 1.6  # times the limit: where an axis from zero ends, if every curve is then in view
_FILLED = 0.75  # with a limit, the least part of a shared scale that a panel must need
_USED = 0.8  # where the curves take less of the x axis than this, it is shortened


def _in_x_range(curves: Curves, which: Which) -> np.ndarray:
    x, span = curves.x[which], curves.spec.x_range
    return (x >= span[0]) & (x <= span[1]) if span else np.isfinite(x)


def _limit(curves: Curves, group: tuple[str, ...], which: Which) -> tuple[int, float] | None:
    """The sign that turns the failing side upwards, and the greatest limit with that sign."""
    limits = [
        (1 if guide.place.fails == "above" else -1, guide.y[which])
        for guide in guides(curves, group)
        if isinstance(guide.place, Reference) and guide.place.fails
        if guide.x is None and guide.y is not None
    ]
    span = extent(sign * values for sign, values in limits)
    one_sided = len({sign for sign, _ in limits}) == 1
    return (limits[0][0], span[1]) if span and one_sided and not curves.spec.y_log else None


def _for_design(curves: Curves, group: tuple[str, ...], which: Which, span: Span) -> Span:
    """Give the passing side of a limit its share. Curves may leave on the other side."""
    if not (found := _limit(curves, group, which)):
        return span
    sign, limit = found
    low, high = sorted(sign * end for end in span)
    if limit - low < _PASSING * (high - low):
        wanted = limit - (high - limit) * _PASSING / (1 - _PASSING)
        low = max(wanted, 0) if sign > 0 and low >= 0 else wanted
    if sign > 0 and low == 0 < limit:  # the axis can grow no further on the passing side
        seen = _in_x_range(curves, which)
        values = (np.where(seen, curves.y[name][which], np.nan) for name in group)
        starts = extent(np.fmin.reduce(each, axis=-1) for each in values) or (0, 0)
        marked = extent(at.y[which] for at in guides(curves, group) if at.y is not None) or (0, 0)
        is_design_chart = curves.spec.x == curves.along  # and no traced path, which is shown whole
        most = limit / _PASSING
        cut = min(most, max(_USUAL * limit, 1.15 * starts[1])) if is_design_chart else most
        if starts[0] < 0.9 * cut:  # or else no curve would be left
            high = min(high, max(cut, 1.05 * marked[1]))
    return (low, high) if sign > 0 else (-high, -low)


def y_span(curves: Curves, group: tuple[str, ...], which: Which) -> Span | None:
    """What the y axis must cover: the curves so far as they are in view, and their guides."""
    spec, in_view = curves.spec, _in_x_range(curves, which)
    marked = [guide.y[which] for guide in guides(curves, group) if guide.y is not None]
    drawn = [*(curves.y[name] for name in group), *curves.band]
    span = extent([y[which][in_view] for y in drawn] + marked, spec.y_log)
    if span is None or spec.y_log:
        return span
    low, high = span
    # Neither a limit with its failing side nor a level stretch may vanish in the frame.
    flat = [y[which][..., 1:][y[which][..., 1:] == y[which][..., :-1]] for y in drawn]
    if levels := extent(marked + flat):
        room = (0.08 if marked else 0.01) * (high - low)
        low, high = min(low, levels[0] - room), max(high, levels[1] + room)
    fails_below_zero = spec.fails == "below" and spec.limit == 0
    low = max(low, 0.0) if span[0] >= 0 and not fails_below_zero else low
    if _limit(curves, group, which):
        low, high = with_zero((low, high))
    return _for_design(curves, group, which, (low, high))


def y_spans(sheet: Sheet, curves: Curves, group: tuple[str, ...]) -> list[Span | None]:
    """A span for each panel: the common one, unless a panel would be too flat on it."""
    count, spec = curves.shape[0], curves.spec
    if spec.y_range:
        return [spec.y_range] * count
    own = [y_span(curves, group, index) for index in range(count)]
    if spec.companions:  # twice as many curves need all the height there is
        return own
    needed = own
    if spec.share:
        common = sheet.spans.get(f"{group[0]} all") or y_span(curves, group, slice(None))
        if common and all(readable(span, common) for span in own):
            own = [common] * count
        elif sheet.spans:
            own = [sheet.spans.get(f"{group[0]} {index}") for index in range(count)]
        else:
            own = shared(own)
    if _limit(curves, group, slice(None)):
        pairs = zip(needed, own, strict=True)
        own = [wide if wide and readable(least, wide, _FILLED) else least for least, wide in pairs]
    if count == 1 and not spec.y_log:
        own = [span and with_zero(span) for span in own]
    return [span and _for_design(curves, group, index, span) for index, span in enumerate(own)]


def x_span(curves: Curves, group: tuple[str, ...], index: int) -> tuple[Span | None, bool]:
    """And whether its ends are exact, not to be rounded outwards."""
    spec = curves.spec
    if spec.x_range:
        return spec.x_range, True
    which = slice(None) if spec.share else index
    whole = drawn = extent([curves.x[which]], spec.x_log)
    if spec.x != curves.along and spec.share:
        drawn = shared([extent([x], spec.x_log) for x in curves.x])[index]
    elif whole and not spec.x_log:
        low, high = spec.y_range or (-np.inf, np.inf)
        seen = np.any([(y[which] >= low) & (y[which] <= high) for y in curves.y.values()], axis=0)
        seen[..., 1:] |= seen[..., :-1].copy()  # up to where a curve leaves the frame
        used = extent([curves.x[which][seen]])
        if used and 0 < used[1] - whole[0] < _USED * (whole[1] - whole[0]):
            drawn = whole[0], used[1]
    marked = [guide.x[index] for guide in guides(curves, group) if guide.x is not None]
    span = extent([drawn or (), *marked], spec.x_log)
    return span, spec.x == curves.along and span == whole
