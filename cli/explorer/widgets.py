"""The parts of the form. Each shows its share of a view, and reports what the user makes of it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from nicegui import ui

from ...studies.text import Language, Text
from .ranges import in_language
from .view import LONGEST_TEXT

_PAUSE = 350  # ms after the last key, unless Enter or Tab comes sooner


def set_props(element: ui.element, **props: Any) -> None:
    """As values, never through the parser of `props`, and only what has changed."""
    changed = {key.replace("_", "-"): value for key, value in props.items()}
    if changed := {key: new for key, new in changed.items() if element.props.get(key) != new}:
        element.props.update(changed)
        element.update()


def block(classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def heading(text: str) -> None:
    set_props(ui.label(text).classes("heading"), role="heading", aria_level="2")


class Form:
    """What the widgets of a page share."""

    def __init__(self, language: Language) -> None:
        self.language: Language = language
        self.messages: dict[str, Message] = {}
        self.last_changed = ""
        self._is_showing = False

    def say(self, text: Text) -> str:
        return text.to(self.language)

    @contextmanager
    def showing(self) -> Iterator[None]:
        """What the program puts into a widget meanwhile is no change by the user."""
        self._is_showing = True
        try:
            yield
        finally:
            self._is_showing = False

    def handler(self, key: str, on_change: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def changed(event: Any) -> Any:
            if self._is_showing:
                return None
            self.last_changed = key
            return on_change(event.value)

        return changed

    def text(self, key: str, label: str, on_change: Callable[[str], Any]) -> ui.input:
        field = ui.input(label, on_change=self.handler(key, lambda t: on_change((t or "").strip())))
        field.props(
            f"dense outlined stack-label autocomplete=off spellcheck=false debounce={_PAUSE}"
        )
        set_props(field, maxlength=LONGEST_TEXT, data_field=key)
        return field

    def select(
        self, key: str, label: str, on_change: Callable[[Any], Any], **options: Any
    ) -> ui.select:
        field = ui.select({}, label=label, on_change=self.handler(key, on_change), **options)
        field.props("dense outlined stack-label options-dense behavior=menu transition-duration=0")
        return field.classes(f"choose-{key.replace('.', '-')}")

    def show_text(self, field: ui.input, text: str) -> None:
        """What means the same stays as it was typed."""
        text = in_language(text, self.language)
        if in_language((field.value or "").strip(), self.language) != text:
            field.set_value(text)

    def show_messages(self, faults: Mapping[str, Text], doubts: Mapping[str, Text]) -> None:
        """A fault of the whole stands beside the field whose change brought it about."""
        faults = {key or self.last_changed: text for key, text in faults.items()}
        for key, message in self.messages.items():
            text = faults.get(key) or doubts.get(key)
            message.show(self.say(text) if text else "", is_fault=key in faults)


def show_choice(field: ui.select, options: Mapping[str, str], value: Any) -> None:
    if list(field.options.items()) != list(options.items()):  # pyright: ignore[reportAttributeAccessIssue]
        field.set_options(dict(options), value=value)
    elif field.value != value:
        field.set_value(value)


class Message:
    """The error or the warning of one field."""

    def __init__(
        self, form: Form, key: str, field: ui.element, fold: ui.expansion | None = None
    ) -> None:
        self._field, self._fold, self._label = field, fold, ui.label().classes("message")
        set_props(self._label, role="alert", data_about=key)
        set_props(field, aria_describedby=self._label.html_id)
        form.messages[key] = self

    def show(self, text: str, is_fault: bool) -> None:
        if text and text != self._label.text and self._fold:
            self._fold.open()
        self._label.set_text(text)
        set_props(self._label, data_kind="fault" if is_fault else "doubt")
        set_props(self._field, aria_invalid=str(is_fault).lower())
