"""The user's choice of what to plot, and of what to solve for."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from nicegui import ui

from ...studies.text import Text
from .edits import likely_find, settled, with_series, with_unknown, with_x
from .fields import Edit
from .tab import State, Tab, in_thread
from .verdict import term_text
from .view import MOST_OUTPUTS, SETTINGS, View
from .widgets import Form, Message, block, set_props, show_choice

_LABELS = {
    "chart.y": Text("Plot", "Darstellen"),
    "chart.x": Text("over", "über"),
    "chart.from": Text("from", "von"),
    "chart.to": Text("to", "bis"),
    "chart.series": Text("a curve for each", "eine Kurve je"),
    "chart.values": Text("values a; b; c", "Werte a; b; c"),
    "solve": Text("Solve for", "Gesucht"),
    "solve.find": Text("Find", "Gesucht ist"),
    "solve.from": Text("search from", "Suche von"),
    "solve.to": Text("search to", "Suche bis"),
    "solve.among": Text("or only among", "oder nur aus"),
    "solve.limits": Text("further limits", "weitere Grenzen"),
    "title": Text("Title of chart and sheet", "Titel für Diagramm und Rechenblatt"),
}
_ALSO = Text("and also", "und außerdem")
_ONE_CURVE = Text("(one curve)", "(eine Kurve)")
_NOTHING = Text("(nothing: check the design)", "(nichts: Entwurf nachweisen)")
_FINDS = {
    "least": Text("the least value that passes", "der kleinste zulässige Wert"),
    "greatest": Text("the greatest value that passes", "der größte zulässige Wert"),
}


class Controls:
    """Widgets for some of the `SETTINGS`."""

    def __init__(self, form: Form, edit: Edit) -> None:
        self.form, self.edit = form, edit
        self.texts: dict[str, ui.input] = {}

    def add_text(self, key: str) -> None:
        def give(text: str) -> None:
            self.edit(lambda view: replace(view, **{SETTINGS[key]: text}))

        self.texts[key] = self.form.text(key, self.form.say(_LABELS[key]), give)

    def add_messages(self, *keys: str) -> None:
        for key in keys:
            Message(self.form, key, self.texts[key])

    def select(self, key: str, change: Callable[[View, str], View]) -> ui.select:
        label = self.form.say(_LABELS[key])
        return self.form.select(key, label, lambda name: self.edit(lambda v: change(v, name)))

    def terms(self, view: View, names: Iterable[str]) -> dict[str, str]:
        model = view.declared
        return {name: term_text(model.quantity(name), view.language) for name in names if name}

    def show_units(self, view: View, name: str, *keys: str) -> None:
        """These fields take values of the input `name`."""
        unit = view.declared.quantity(name).printed_unit if name else ""
        for key in keys:
            self.texts[key].set_label(self.form.say(_LABELS[key]) + f" [{unit}]" * bool(unit))

    def show(self, view: View) -> None:
        for key, field in self.texts.items():
            self.form.show_text(field, getattr(view, SETTINGS[key]))


class Title(Controls):
    def __init__(self, form: Form, edit: Edit) -> None:
        super().__init__(form, edit)
        self.add_text("title")

    def show(self, view: View) -> None:
        if (self.texts["title"].value or "").strip() != view.title:
            self.texts["title"].set_value(view.title)


class ChartControls(Controls):
    def __init__(self, form: Form, edit: Edit) -> None:
        super().__init__(form, edit)
        with block("controls"):
            self._y = self.select("chart.y", lambda view, name: settled(replace(view, y=(name,))))
            self._more = form.select("chart.more", form.say(_ALSO), self._plot_too, multiple=True)
            set_props(self._more, max_values=MOST_OUTPUTS - 1)
            self._x = self.select("chart.x", with_x)
            self.add_text("chart.from")
            self.add_text("chart.to")
            self._series = self.select("chart.series", with_series)
            self.add_text("chart.values")
            self.add_messages(*self.texts)

    def _plot_too(self, names: list[str]) -> None:
        self.edit(lambda view: settled(replace(view, y=(view.y[0], *names))))

    def show(self, view: View) -> None:
        super().show(view)
        outputs = self.terms(view, view.y_choices() + list(view.y))
        show_choice(self._y, outputs, view.y[0])
        others = {name: term for name, term in outputs.items() if name != view.y[0]}
        show_choice(self._more, others, list(view.y[1:]))
        show_choice(self._x, self.terms(view, [*view.x_choices(), view.x]), view.x or None)
        series = self.terms(view, [*view.series_choices(), view.series])
        show_choice(self._series, {"": self.form.say(_ONE_CURVE)} | series, view.series)
        self.show_units(view, view.x, "chart.from", "chart.to")
        self.show_units(view, view.series, "chart.values")
        self.texts["chart.values"].set_enabled(bool(view.series))


class SolveControls(Controls):
    def __init__(self, form: Form, edit: Edit, tab: Tab) -> None:
        super().__init__(form, edit)
        self._tab = tab
        self._unknown = form.select("solve", form.say(_LABELS["solve"]), self._solve_for)
        with block("question") as self._question:
            self._find = self.select("solve.find", lambda view, find: replace(view, find=find))
            for key in ("solve.from", "solve.to", "solve.among", "solve.limits"):
                self.add_text(key)
            self.add_messages(*self.texts)
        Message(form, "solve", self._unknown)

    async def _solve_for(self, name: str) -> None:
        tab = self._tab
        answer = tab.design.answer if tab.design and tab.design_state is State.CURRENT else math.nan
        checked = with_unknown(tab.view, "", answer=answer)
        find = await in_thread(likely_find, checked, name) if name else "least"
        self.edit(lambda view: with_unknown(view, name, find, answer))

    def show(self, view: View) -> None:
        super().show(view)
        unknowns = {"": self.form.say(_NOTHING)} | self.terms(view, view.numbers())
        show_choice(self._unknown, unknowns, view.unknown)
        show_choice(self._find, {w: self.form.say(text) for w, text in _FINDS.items()}, view.find)
        self._question.set_visibility(bool(view.unknown))
        self.show_units(view, view.unknown, "solve.from", "solve.to", "solve.among")
        checks = view.declared.checks
        limits = dict.fromkeys(f"{c.value} {'>=' if c.at_least else '<='} …" for c in checks)
        example = "; ".join([*limits][:2]) or f"{view.y_choices()[-1]} <= …"
        set_props(self.texts["solve.limits"], placeholder=example)
