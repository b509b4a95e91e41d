"""A diagram in the user's own axes: with matplotlib's labels and legend, and no caption."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ...studies.errors import InputError
from ...studies.text import Text
from ..style import Look
from ..typeset.label import text_width, wrap
from ..typeset.markup import mathtext
from ..typeset.wording import Wording
from .labels import Key
from .panel import Panel
from .scales import Side, Span, extent
from .sheet import Sheet

_SEVERAL = Text(
    "This chart has {count} panels, but ax is one axes. Pick one panel with select and one unit of "
    "y, or leave ax out.",
    "Dieses Diagramm hat {count} Tafeln, ax ist aber nur eine. Bitte mit select eine Tafel und für "
    "y eine Einheit wählen oder ax weglassen.",
)
_NO_AXES = Text(
    "This kind of chart is a whole sheet, and cannot be drawn into ax. Leave ax out.",
    "Diese Diagrammart ist ein ganzes Blatt und passt nicht in ax. Bitte ax weglassen.",
)


def _in_view(axes: Axes, side: Side) -> list[Any]:
    sharing = (axes.get_shared_x_axes() if side == "x" else axes.get_shared_y_axes()).get_siblings
    boxes = [at.dataLim if at is axes else at.viewLim for at in sharing(axes) if at.has_data()]
    return [box.get_points()[:, "xy".index(side)].copy() for box in boxes]


class _GuestPanel(Panel):
    """What is in the axes already stays in view, and so does the view of those that share one."""

    earlier: dict[Side, list[Any]]

    def scale(self, side: Side, label: str, span: Span | None = None, **options: bool) -> None:
        if span:
            span = extent([span, *self.earlier[side]], options.get("log", False))
        super().scale(side, label, span, **options | {"ordinary": True})
        self._name_axis(side, label)

    def categories(self, side: Side, label: str, names: Sequence[str], fit: bool = True) -> None:
        axis, ends = getattr(self.axes, f"{side}axis"), (-0.5, len(names) - 0.5)
        self.axes.set(**{f"{side}lim": ends if side == "x" else ends[::-1]})
        size = axis.majorTicks[0].label1.get_fontsize()
        room = self.width / len(names) if side == "x" else 0.5 * self.width
        texts = [mathtext(wrap(name, max(room, 6 * size), size)) for name in names]
        axis.set_ticks(range(len(names)), texts)
        self._name_axis(side, label)

    def _name_axis(self, side: Side, label: str) -> None:
        axis = self.axes.xaxis if side == "x" else self.axes.yaxis
        length = self.width if side == "x" else self.height
        axis.set_label_text(mathtext(wrap(label, 1.1 * length, float(axis.label.get_fontsize()))))


class GuestSheet(Sheet):
    has_margins = False

    def __init__(self, words: Wording, look: Look, axes: Axes) -> None:
        super().__init__(words, look)
        self._axes = axes

    def _only_panel(self) -> Panel:
        width, height = (side * 72 / self._axes.figure.dpi for side in self._axes.bbox.size)
        panel = _GuestPanel(self._axes, self.look, width, height)
        panel.earlier = {"x": _in_view(self._axes, "x"), "y": _in_view(self._axes, "y")}
        self.drawn = [panel]
        return panel

    def panels(
        self, count: int = 1, *, columns: int | None = None, aspect: float | None = None
    ) -> list[Panel]:
        if count > 1:
            raise InputError(_SEVERAL.format(count=count))
        return [self._only_panel()]

    def blank(self, height: float) -> Panel:
        raise InputError(_NO_AXES)

    def notice(self, text: str) -> None:
        panel, size = self._only_panel(), self.look.font
        style = {"ha": "center", "va": "center", "size": size, "color": self.look.red}
        text = wrap(text, 0.9 * panel.width, size)
        panel.text(0.5, 0.5, text, transform=self._axes.transAxes, **style)

    def hand_over(self) -> None:
        """Each entry of our legend gets an empty artist, so that `ax.legend()` finds it too."""
        (panel,), axes, size = self.drawn, self._axes, self.look.small_font
        self._key_unplaced()
        known = {artist.get_label() for artist in (*axes.lines, *axes.patches)}
        unexplained: list[Key] = [(text, {"linestyle": "none"}) for text in self.cautions]
        for text, style in (*self._keys, *unexplained):
            fits = text_width(text, size) < 0.6 * panel.width
            label = mathtext(text if fits else wrap(text, 0.6 * panel.width, size))
            if not {label, mathtext(text)} & known:
                sample = Rectangle((0, 0), 0, 0, **style) if "facecolor" in style else None
                axes.add_artist(sample or Line2D([], [], **style)).set(label=label, in_layout=False)
        if self.cautions or any(style != self.look.failing for _, style in self._keys):
            axes.legend(fontsize=size, framealpha=0.9).set_zorder(7)
        panel.follow_limits()
