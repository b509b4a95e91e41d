"""A field for each input of a model, made from its declaration."""

from collections.abc import Callable

from nicegui import ui

from ...studies.declaration import REQUIRED, Need
from ...studies.inputs.numerals import PLAIN
from ...studies.inputs.values import show
from ...studies.text import Text, format_number
from ...studies.working.outcome import shown
from .edits import with_input
from .ranges import Span, in_language, span_about, typed
from .verdict import term_html, term_text
from .view import View
from .widgets import Form, Message, block, heading, set_props, show_choice

Edit = Callable[[Callable[[View], View]], None]

_INPUTS = Text("Inputs", "Eingaben")
_MORE = Text("More inputs ({count})", "Weitere Eingaben ({count})")
_SLIDER = Text("{name}, slider", "{name}, Schieberegler")
_NOT_GIVEN = Text("not given", "ohne")
_DERIVED = Text("derived", "berechnet")
_SOUGHT = Text("to be found", "gesucht")


class _Field:
    """An empty one shows the default in grey."""

    def __init__(self, form: Form, view: View, name: str, edit: Edit) -> None:
        self.form, self.name, self.quantity = form, name, view.declared.quantity(name)
        self.edit, self.label = edit, term_text(self.quantity, form.language)
        self.default = view.declared.inputs[name]
        term = ui.html(term_html(self.quantity, form.language), sanitize=False).classes("term")
        set_props(term, title=name)
        self.widget = self.build()
        set_props(self.widget, aria_label=self.label)

    def build(self) -> ui.input | ui.select:
        raise NotImplementedError

    def show(self, view: View) -> None:
        self.widget.set_enabled(self.name not in view.solved_away)

    def give(self, text: str) -> None:
        self.edit(lambda view: with_input(view, self.name, text))


class _Number(_Field):
    def build(self) -> ui.input:
        self._text = self.form.text(self.name, "", self.give)
        self._text.set_label(None)
        slide = self.form.handler(self.name, lambda value: self.give(typed(float(value))))
        self._slider = ui.slider(min=0, max=1, value=0, on_change=slide)
        self._slider.props("dense thumb-size=14px track-size=3px")
        set_props(self._slider, aria_label=self.form.say(_SLIDER.format(name=self.label)))
        self._as_read = ui.label().classes("as-read")
        self._span: Span | None = None
        return self._text

    def show(self, view: View) -> None:
        super().show(view)
        text, value = view.given.get(self.name, ""), view.value(self.name)
        self.form.show_text(self._text, text)
        set_props(self._text, placeholder=self._placeholder(view))
        as_read = ""
        if isinstance(value, float):
            self._slide_to(value)
            if text and not PLAIN.fullmatch(in_language(text, "en")):
                number = format_number(value, self.form.language, 6)
                as_read = f"= {number} {self.quantity.printed_unit}"
        self._as_read.set_text(as_read)
        self._slider.set_visibility(self._span is not None and view.has_value(self.name))

    def _placeholder(self, view: View) -> str:
        if self.name in view.solved_away:
            return self.form.say(_SOUGHT) if self.name == view.unknown else "–"
        if self.default is Need.OPTIONAL:
            is_derived = any(self.name in step.gives for step in view.declared.steps)
            return self.form.say(_DERIVED if is_derived else _NOT_GIVEN)
        if self.default is REQUIRED:
            return ""
        return in_language(show(self.default), self.form.language)

    def _slide_to(self, value: float) -> None:
        if not (self._span and self._span.holds(value)):
            self._span = span = span_about(self.quantity, value)
            ends = " … ".join(format_number(end, self.form.language) for end in span[:2])
            set_props(self._slider, min=span.low, max=span.high, step=span.step, title=ends)
        self._slider.set_value(value)


class _Choice(_Field):
    def build(self) -> ui.select:
        values = [*self.quantity.choices] or [True, False]
        self._options = {show(v): shown(self.quantity, v, self.form.language, 4) for v in values}
        if isinstance(self.default, Need):
            self._options = {"": self.form.say(_NOT_GIVEN)} | self._options
        self._select = self.form.select(self.name, "", self.give)
        self._select.set_label(None)
        return self._select

    def show(self, view: View) -> None:
        super().show(view)
        value = view.value(self.name)
        word = view.given.get(self.name, "") if value is None else show(value)
        # A bad word from an address stays on show beside its message.
        show_choice(self._select, self._options | {word: self._options.get(word, word)}, word)


def main_inputs(view: View) -> list[str]:
    """Those that are needed, then those that are given, and the limits of the checks."""
    model = view.declared
    groups = {name for group in (*model.one_of, *model.any_of) for name in group}
    needed = [name for name, need in model.inputs.items() if need is REQUIRED or name in groups]
    limits = {
        check.limit for check in model.checks if model.inputs.get(str(check.limit)) is Need.OPTIONAL
    }
    others = {*view.inputs, *limits, view.x, view.series, view.unknown}
    return list(dict.fromkeys([*needed, *(name for name in model.inputs if name in others)]))


class Fields:
    """The folded ones are made when first unfolded, since each field slows every update."""

    def __init__(self, form: Form, view: View, edit: Edit) -> None:
        self._form, self._view, self._edit = form, view, edit
        heading(form.say(_INPUTS))
        self._fields = [self._add(name) for name in main_inputs(view)]
        made = {field.name for field in self._fields}
        self._folded = [name for name in view.declared.inputs if name not in made]
        if self._folded:
            label = form.say(_MORE.format(count=len(self._folded)))
            self._fold = ui.expansion(label, on_value_change=self._unfold)
            set_props(self._fold, dense=True, duration=0, toggle_aria_label=label)

    def _add(self, name: str, fold: ui.expansion | None = None) -> _Field:
        is_number = name in self._view.numbers()
        with block("field" if is_number else "field choice"):
            field = (_Number if is_number else _Choice)(self._form, self._view, name, self._edit)
            Message(self._form, name, field.widget, fold)
        return field

    def _unfold(self) -> None:
        with self._fold, self._form.showing():
            self._fields += [self._add(name, self._fold) for name in self._folded]
            self._folded = []
            self.show(self._view)

    def show(self, view: View) -> None:
        self._view = view
        for field in self._fields:
            field.show(view)
