"""The chart, the verdict and the results on the page, and whether they are up to date."""

import base64
import json
from collections.abc import Iterator

from nicegui import ui

from ...studies.text import Text
from .chart import Chart
from .design import Design
from .tab import State, Tab
from .verdict import results_html, verdict_html
from .widgets import Form, block, set_props

_STATES = {
    State.CURRENT: Text("", ""),
    State.COMPUTING: Text("Computing…", "Wird berechnet …"),
    State.COMPILING: Text(
        "The model is being compiled, on first use only. This can take a minute.",
        "Das Modell wird einmalig kompiliert. Das kann eine Minute dauern.",
    ),
    State.REFUSED: Text("Not computed.", "Nicht berechnet."),
}
_OUT_OF_DATE = Text("Out of date.", "Veraltet.")

# An element, the name of one of its properties or attributes, and the value.
_Change = tuple[ui.element, str, str]


class _Status:
    """Fades a part of the page while it is not that of the present inputs, and says why."""

    def __init__(self, form: Form, region: ui.element) -> None:
        self._form, self._region, self._label = form, region, block("status")
        set_props(self._label, role="status")

    def changes(self, state: State, has_older: bool, faults: list[Text]) -> Iterator[_Change]:
        is_refused = state is State.REFUSED
        words = [_OUT_OF_DATE] if has_older and state is not State.CURRENT else []
        words += [] if is_refused and has_older else [_STATES[state]]
        yield self._label, "textContent", " ".join(map(self._form.say, words + faults * is_refused))
        yield self._region, "data-state", state.name.lower()


class Answers:
    """They go straight to their elements. For any update of its own, the framework renders every
    field anew, which takes a third as long as to draw the chart.
    """

    def __init__(self, form: Form) -> None:
        self._form, self._client = form, ui.context.client
        self._design: Design | None = None
        self._chart: Chart | None = None
        self._sent: dict[tuple[str, str], str] = {}

    def add_chart(self, region: ui.element) -> None:
        with block("picture"):
            self._chart_status = _Status(self._form, region)
            self._picture = ui.element("img")

    def add_verdict(self, region: ui.element) -> None:
        self._design_status = _Status(self._form, region)
        self._verdict = block("answers")

    def add_results(self, region: ui.element) -> None:
        self._results_region, self._results = region, block("answers results")

    def _changes(self, tab: Tab) -> Iterator[_Change]:
        design, chart = tab.design, tab.chart
        if design and design is not self._design:
            yield self._verdict, "innerHTML", verdict_html(design)
            yield self._results, "innerHTML", results_html(design)
        if chart and chart is not self._chart:
            yield (
                self._picture,
                "src",
                f"data:image/png;base64,{base64.b64encode(chart.png).decode()}",
            )
            yield self._picture, "alt", chart.description
        first_fault = [*tab.design_faults.values()][:1]
        yield from self._design_status.changes(tab.design_state, bool(design), first_fault)
        own_faults = [] if tab.design_faults else [*tab.chart_faults.values()]
        yield from self._chart_status.changes(tab.chart_state, bool(chart), own_faults)
        yield self._results_region, "data-state", tab.design_state.name.lower()

    def show(self, tab: Tab) -> None:
        """In one message, so that no answer is ever seen with the state of another."""
        wanted = {(element.html_id, key): value for element, key, value in self._changes(tab)}
        news = [(*place, new) for place, new in wanted.items() if self._sent.get(place) != new]
        self._design, self._chart = tab.design, tab.chart
        self._sent |= wanted
        if news:
            self._client.run_javascript(f"setOnPage({json.dumps(news)})")
