"""The models. Each public module declares one, as `MODEL`."""

from ..declaration import Model
from ..discovery import member, member_names
from ..text import Text

_MODEL = Text("model", "Unbekanntes Modell")


def model_names() -> tuple[str, ...]:
    return member_names(__name__)


def get_model(model: str | Model) -> Model:
    return model if isinstance(model, Model) else member(__name__, _MODEL, model).MODEL
