"""A view as the query of an address, and back. No part of it ever names a file."""

from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from ...studies.errors import UNKNOWN_KEY, InputError, unknown
from ...studies.files.bundled import bundled_names
from ...studies.models import get_model, model_names
from ...studies.storage.paths import user_path
from ...studies.text import Language, Text
from .edits import settled, with_series, with_x
from .openings import StudyOpenings, model_opening, study_openings
from .view import LONGEST_TEXT, SETTINGS, View

FIRST_MODEL = "section"
_Y = "chart.y"
_OTHER_STUDY = Text(
    "This address belongs to the study {name!r}. Start the explorer with that study's file.",
    "Diese Adresse gehört zur Studie {name!r}. Den Explorer mit der Datei dieser Studie starten.",
)
_TOO_LONG = Text(
    "{key} has more than {most} characters. Shorten it.",
    "{key} hat mehr als {most} Zeichen. Bitte kürzen.",
)
_NOT_OPENED = Text(
    "The address could not be opened, so this is another design. {why}",
    "Die Adresse ließ sich nicht öffnen; dies ist ein anderer Entwurf. {why}",
)


def address(view: View) -> str:
    origin, blank = view.origin, View(view.model)
    query = {"study": origin.study, "chart": origin.chart} if origin else {"model": view.model}
    query |= {name: view.inputs[name] for name in view.declared.inputs if name in view.inputs}
    query[_Y] = ",".join(view.y)
    for key, name in SETTINGS.items():
        if getattr(view, name) != getattr(blank, name):
            query[key] = getattr(view, name)
    return "/?" + urlencode(query | {"lang": view.language}, safe=",/")


class Opened(NamedTuple):
    view: View
    study: StudyOpenings | None  # whose charts are on offer
    notice: Text | None = None


@dataclass(frozen=True)
class Start:
    """What the command line asked for."""

    model: str = FIRST_MODEL
    study: StudyOpenings | None = None
    language: Language = "en"

    @classmethod
    def of(cls, subject: str | None, language: Language) -> "Start":
        if subject is None or subject in model_names():
            return cls(subject or FIRST_MODEL, language=language)
        if subject not in bundled_names() and not user_path(subject).is_file():
            what = Text(
                "model, bundled study or file", "Kein Modell, keine Studie und keine Datei:"
            )
            raise unknown(what, subject, [*model_names(), *bundled_names()])
        return cls(study=study_openings(subject), language=language)

    def open(self, query: str) -> Opened:
        """Bad values stay as they are, for their fields to object to. Bad names get a notice."""
        asked = {key: text.strip() for key, text in parse_qsl(query)}
        language = "de" if asked.pop("lang", self.language) == "de" else "en"
        try:
            view, study = self._opening(asked)
            opened = Opened(_as_asked(view, asked), study)
        except InputError as error:
            opened = Opened(*self._opening({}), _NOT_OPENED.format(why=error.text))
        return opened._replace(view=replace(opened.view, language=language))

    def _opening(self, asked: dict[str, str]) -> tuple[View, StudyOpenings | None]:
        """Takes its keys out of `asked`."""
        study = self._study(asked.pop("study")) if "study" in asked else self.study
        if study is None or "model" in asked:
            return model_opening(get_model(asked.pop("model", self.model)).name), study
        if (chart := asked.pop("chart", next(iter(study.charts)))) not in study.charts:
            raise unknown(Text("chart", "Unbekanntes Diagramm"), chart, study.charts)
        return study.charts[chart].view, study

    def _study(self, name: str) -> StudyOpenings:
        if self.study and name == self.study.name:
            return self.study
        if name not in bundled_names():
            raise InputError(_OTHER_STUDY.format(name=name[:LONGEST_TEXT]))
        return study_openings(name)


def _as_asked(opening: View, asked: dict[str, str]) -> View:
    """An address with a chart is a whole view. One without changes the opening's inputs."""
    model = opening.declared
    known = [*model.inputs, *SETTINGS, _Y]
    for key, text in asked.items():
        if key not in known:
            raise unknown(UNKNOWN_KEY, key[:LONGEST_TEXT], known)
        if len(text) > LONGEST_TEXT:
            raise InputError(_TOO_LONG.format(key=key, most=LONGEST_TEXT))
    view = opening
    if _Y in asked:
        view = View(opening.model, y=tuple(asked[_Y].split(",")), origin=opening.origin)
    inputs = {**view.inputs, **{key: text for key, text in asked.items() if key in model.inputs}}
    view = replace(view, inputs=inputs, **{n: asked[k] for k, n in SETTINGS.items() if k in asked})
    if view.unknown and view.unknown not in view.numbers():
        what = Text("input to solve for", "Unbekannte gesuchte Größe")
        raise unknown(what, view.unknown, view.numbers())
    if view.find not in ("least", "greatest"):
        raise unknown(Text("word", "Unbekanntes Wort"), view.find, ("least", "greatest"))
    if "chart.x" in asked and not {"chart.from", "chart.to"} & set(asked):
        view = with_x(view, view.x)
    if "chart.series" in asked and "chart.values" not in asked and _Y not in asked:
        view = with_series(view, view.series)
    return settled(view)
