"""`list`."""

import tomllib

from ..studies.description import TABLES
from ..studies.files.bundled import bundled_names, bundled_text
from ..studies.inputs.schema import both_languages
from ..studies.inputs.values import show
from ..studies.models import get_model, model_names
from ..studies.text import Language, Text
from .terminal import columns

_STUDIES = Text("Studies (ringcrack run NAME)", "Studien (ringcrack run NAME)")
_MODELS = Text("Models (ringcrack list NAME)", "Modelle (ringcrack list NAME)")
_EXAMPLE = Text("Example", "Beispiel")


def print_all(language: Language) -> None:
    titles = {name: tomllib.loads(bundled_text(name)).get("title", "") for name in bundled_names()}
    print(_STUDIES.to(language))
    print(columns([[name, both_languages(title).to(language)] for name, title in titles.items()]))
    print(f"\n{_MODELS.to(language)}")
    print(columns([[name, get_model(name).title.to(language)] for name in model_names()]))


def print_model(name: str, language: Language) -> None:
    model = get_model(name)
    print(f"{model.name}: {model.title.to(language)} ({model.source})")
    for table in TABLES:
        if len(rows := table(model, language)) > 1:
            print(f"\n{columns(rows)}")
    example = " ".join(f"{key}={show(value)}" for key, value in model.example.items())
    print(f"\n{_EXAMPLE.to(language)}: ringcrack check {model.name} {example}")
