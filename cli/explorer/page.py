"""The page of one tab: inputs on the left, the chart in the middle, the verdict beside it."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from nicegui import ui

from ...charts.typeset.wording import capital
from ...studies.errors import InputError
from ...studies.models import get_model, model_names
from ...studies.text import Text
from ...studies.working.outcome import RESULTS
from .address import Opened, address
from .answers import Answers
from .controls import ChartControls, SolveControls, Title
from .downloads import DOWNLOADS, Download
from .fields import Fields
from .openings import model_opening
from .tab import State, Tab, in_thread
from .view import View
from .widgets import Form, block, heading, set_props, show_choice

_MODEL = Text("Model", "Modell")
_STUDY = Text("Chart of the study “{title}”", "Diagramm der Studie „{title}“")
_OTHER_LANGUAGE = Text("Deutsch", "English")
_DOWNLOADS = Text("Downloads", "Herunterladen")
_CHART = Text("Chart", "Diagramm")
_NOT_NOW = Text("Mend the input first.", "Bitte zuerst die Eingabe berichtigen.")
_OFFLINE = Text(
    "Out of date: the explorer does not answer. Start it again, then reload this page.",
    "Veraltet: Der Explorer antwortet nicht. Bitte neu starten und die Seite neu laden.",
)


class Page:
    def __init__(self, opened: Opened) -> None:
        view = opened.view
        self._form = form = Form(view.language)
        self._tab = tab = Tab(view, self._show_answers)
        self._client = ui.context.client
        self._answers = answers = Answers(form)
        ui.page_title(f"{form.say(view.declared.title)} – ringcrack")
        set_props(ui.query("html").element, props={"lang": view.language})
        with block("explorer"):
            self._add_header(opened)
            with block("inputs", "aside"):
                solve = SolveControls(form, self._edit, tab)
                fields = Fields(form, view, self._edit)
            with block("chart", "section") as region:
                set_props(region, aria_label=form.say(_CHART))
                controls = ChartControls(form, self._edit)
                answers.add_chart(region)
            with block("verdict", "section") as region:
                answers.add_verdict(region)
            with block("extras", "section") as region:
                heading(form.say(_DOWNLOADS))
                title = Title(form, self._edit)
                with block("downloads"):
                    self._buttons = [self._add_download(each) for each in DOWNLOADS]
                heading(form.say(RESULTS))
                answers.add_results(region)
        self._parts = (solve, fields, controls, title)
        self._client.on_delete(tab.close)
        self._show(view)

    def _add_header(self, opened: Opened) -> None:
        form, view, study = self._form, opened.view, opened.study
        with block("top", "header"), form.showing():
            set_props(ui.label("ringcrack").classes("name"), role="heading", aria_level="1")
            titles = {name: capital(form.say(get_model(name).title)) for name in model_names()}
            models = form.select(
                "model", form.say(_MODEL), lambda name: self._go(model_opening(name))
            )
            show_choice(models, dict(sorted(titles.items(), key=lambda at: at[1])), view.model)
            if study:
                label = form.say(_STUDY.format(title=study.title))
                charts = form.select("chart", label, lambda key: self._go(study.charts[key].view))
                labels = {key: form.say(each.label) for key, each in study.charts.items()}
                show_choice(charts, labels, view.origin.chart if view.origin else None)
            button = ui.button(form.say(_OTHER_LANGUAGE), on_click=self._switch_language)
            button.props("flat no-caps").classes("language")
        with block("notices"):
            set_props(ui.label(form.say(_OFFLINE)).classes("offline"), role="alert")
            if opened.notice:
                set_props(ui.label(form.say(opened.notice)).classes("notice"), role="alert")

    def _add_download(self, download: Download) -> ui.button:
        label = self._form.say(download.label)
        button = ui.button(label, on_click=partial(self._send, download))
        return button.props("outline no-caps dense")

    def _go(self, view: View) -> None:
        ui.navigate.to(address(replace(view, language=self._form.language)))

    def _switch_language(self) -> None:
        view = self._tab.view
        ui.navigate.to(address(replace(view, language="en" if view.language == "de" else "de")))

    def _edit(self, change: Callable[[View], View]) -> None:
        self._show(change(self._tab.view))

    def _show(self, view: View) -> None:
        self._tab.show(view)
        with self._form.showing():
            for part in self._parts:
                part.show(view)
        self._client.run_javascript(f"setAddress({json.dumps(address(view))})")

    def _show_answers(self) -> None:
        tab, design = self._tab, self._tab.design
        self._answers.show(tab)
        faults = {**tab.chart_faults, **tab.design_faults}
        self._form.show_messages(faults, design.doubts if design and not tab.design_faults else {})
        for button in self._buttons:
            button.set_enabled(tab.chart_state is not State.REFUSED)

    async def _send(self, download: Download) -> None:
        """Only ever a file of the present inputs."""
        tab = self._tab
        await tab.at_rest()
        try:
            if not (tab.design and tab.chart and tab.chart_state is State.CURRENT):
                raise InputError(_NOT_NOW)
            content = await in_thread(download.content, tab.design, tab.chart)
        except InputError as error:
            ui.notify(self._form.say(error.text), type="negative")
        else:
            ui.download.content(content, tab.view.model + download.ending, download.media_type)
