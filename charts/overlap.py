"""The automatic check for text that overlaps other text or is cut off."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import BboxBase

from .style import settings
from .typeset.label import Label

_SLACK = 0.5  # pixels


def _drawn_texts(figure: Figure) -> Iterator[Text]:
    """Axes keep texts for ticks out of view, and for all ticks when they are switched off."""
    unseen: set[Text] = set()
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            unseen.update(axis.findobj(Text))  # pyright: ignore[reportArgumentType]
            if not (axes.axison and axis.get_visible()):
                continue
            low, high = sorted(axis.get_view_interval())
            slack = 1e-9 * (high - low)
            yield axis.label
            for tick in axis.get_major_ticks(len(axis.get_majorticklocs())):
                if low - slack <= tick.get_loc() <= high + slack:
                    yield from (tick.label1, tick.label2)
    yield from (text for text in figure.findobj(Text) if text not in unseen)


def _contains(outer: BboxBase, inner: BboxBase) -> bool:
    return all(outer.padded(_SLACK).contains(x, y) for x, y in inner.get_points())


def _overlapping(boxes: Mapping[Text, BboxBase]) -> list[tuple[Text, Text]]:
    texts, corners = list(boxes), np.reshape([box.extents for box in boxes.values()], (-1, 2, 2))
    begins_before_end = (corners[:, None, 0] + _SLACK <= corners[:, 1] - _SLACK).all(axis=-1)
    pairs = np.argwhere(np.triu(begins_before_end & begins_before_end.T, 1))
    return [(texts[one], texts[other]) for one, other in pairs]


def _touch(one: Text, other: Text) -> bool:
    """Slanted labels can lie side by side within each other's upright boxes."""
    if not (isinstance(one, Label) and isinstance(other, Label)):
        return True
    return one.outline().intersects_path(other.outline())


def text_faults(figure: Figure) -> list[str]:
    """A sentence for each text that is clipped and each pair that overlaps."""
    with settings():
        FigureCanvasAgg(figure)
        figure.draw_without_rendering()
        texts = [text for text in _drawn_texts(figure) if text.get_visible() and text.get_text()]
        boxes = {text: text.get_window_extent() for text in texts}
    faults = []
    for text, box in boxes.items():
        clip = text.get_clip_box() if text.get_clip_on() else None
        if not _contains(figure.bbox, box) or (clip is not None and not _contains(clip, box)):
            faults.append(f"{text.get_text()!r} is clipped")
    for one, other in _overlapping(boxes):
        if _touch(one, other):
            faults.append(f"{one.get_text()!r} overlaps {other.get_text()!r}")
    return faults
