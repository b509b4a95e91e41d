"""The labels that stand inside a panel wherever there is room. They move when its limits change."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation, Transform

from ..typeset.label import Label, text_width
from .placing import Place, Room

Key = tuple[str, dict[str, Any]]  # an entry of the legend: its text and its style

_NARROW = 160.0  # points; in a narrower panel only one curve has its name in full
_FIRST_STATION = 0.85


@dataclass(frozen=True)
class Note:
    """Level text beside a point or a line."""

    points: np.ndarray
    transform: Transform
    text: str
    colour: str = "black"
    otherwise: dict[str, Any] | None = None  # its style in the legend, if it finds no room
    urgent: bool = False


@dataclass(frozen=True)
class Name:
    """Text that runs with a line."""

    line: Line2D
    text: str
    short: str = ""  # enough where a neighbour has its name in full
    colour: str = "black"
    otherwise: tuple[Key, ...] = ()
    astride: bool = False


@dataclass
class Labels:
    axes: Axes
    size: float
    notes: list[Note] = field(default_factory=list)
    names: list[Name] = field(default_factory=list)
    _written: list[Artist] = field(default_factory=list)

    def place(self) -> list[Key]:
        """Write all of them anew. Returns the legend entries of those that found no room."""
        for artist in self._written:
            if artist.axes:  # unless the user has removed it
                artist.remove()
        self._written.clear()
        if not (self.notes or self.names):
            return []
        self.axes.apply_aspect()
        room = Room(self.axes)
        left = self._place_notes(room, [note for note in self.notes if note.urgent])
        left += self._place_notes(room, [note for note in self.notes if not note.urgent])
        return self._place_names(room) + left

    def _half(self, text: str) -> complex:
        return complex(text_width(text, self.size) / 2 + 1, Label.inked(text, self.size) / 2)

    def _place_notes(self, room: Room, notes: list[Note]) -> list[Key]:
        left = []
        for note in notes:
            own = room.trace(note.points, note.transform)
            if own.size and (place := room.beside(own, self._half(note.text), note.urgent)):
                self._write(room, place, note.text, note.colour)
            elif note.otherwise is not None:
                left.append((note.text, note.otherwise))
        return left

    def _place_names(self, room: Room) -> list[Key]:
        """Each as near as it can to the one before, so that they stand in a row."""
        narrow = self.axes.bbox.width * 72 / self.axes.figure.dpi < _NARROW
        near, in_full, left = _FIRST_STATION, False, []
        for name in self.names:
            if not room.length(name.line):
                continue
            tries = [(name.text, ("above", "on", "below", "over"))]
            if name.astride:
                tries = [(name.text, ("on",))]
            elif in_full and name.short:  # it hides less of the curve
                tries = [(name.text, ("above",))] * (not narrow) + [(name.short, tries[0][1])]
            for text, sides in tries:
                wanted = 0.5 if name.astride else near
                if found := room.along(name.line, self._half(text), wanted, sides):
                    self._write(room, found[0], text, name.colour)
                    near, in_full = found[1], True
                    break
            else:
                left += name.otherwise
        return left

    def _write(self, room: Room, place: Place, text: str, colour: str) -> None:
        """Tied to its anchor in the data, so that it stays with it if the panel is resized."""
        axes, shift = self.axes, place.centre - place.anchor
        room.take(place, self._half(text))
        foot = complex(place.anchor.real, place.centre.imag)
        anchor, ahead, foot = room.to_data(axes, place.anchor, place.anchor + place.way, foot)
        offset = ScaledTranslation(shift.real / 72, shift.imag / 72, axes.figure.dpi_scale_trans)
        style = {"size": self.size, "color": colour, "ha": "center", "va": "center", "zorder": 6}
        style["transform"] = axes.transData + offset
        label = Label(anchor[0], anchor[1], text, backed=True, **style)
        label.towards, label.tight = tuple(ahead), True
        label.set_in_layout(False)
        self._written.append(axes.add_artist(label))
        if place.leader:
            leader = Line2D(*np.transpose([anchor, foot]), color=colour, linewidth=0.5, zorder=5)
            self._written.append(axes.add_artist(leader))
