"""What all tables of a study file share: strict keys, and errors that say how to mend them."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    ValidationError,
    model_validator,
)

from ..errors import UNKNOWN_KEY, InputError, cause_of, unknown
from ..text import Text, placed

_NUL = Text(
    "{text!r} holds a NUL character, which results cannot. Remove it.",
    "{text!r} enthält ein NUL-Zeichen, das sich in Ergebnissen nicht speichern lässt. Das Zeichen "
    "entfernen.",
)
_NO_TEXT = Text(
    '{value!r} is no text. Write "…" or {{ en = "…", de = "…" }}.',
    '{value!r} ist kein Text. Schreibweise: "…" oder {{ en = "…", de = "…" }}.',
)
_MISFIT = Text("{place} = {given!r}: {mend}.", "{place} = {given!r}: {mend}.")
_MISSING = Text("{place} is missing. Add this key.", "{place} fehlt. Diesen Schlüssel ergänzen.")


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            keys = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in keys:
                    raise unknown(UNKNOWN_KEY, str(key), keys)
        return data


def both_languages(value: Any) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, str):
        value = {"en": value}
    translated = isinstance(value, Mapping) and value and set(value) <= {"en", "de"}
    if translated and all(isinstance(text, str) for text in value.values()):
        for text in value.values():
            if "\0" in text:
                raise InputError(_NUL.format(text=text))
        either = next(iter(value.values()))
        return Text(value.get("en", either), value.get("de", either))
    raise InputError(_NO_TEXT.format(value=value))


UserText = Annotated[Text, BeforeValidator(both_languages), PlainSerializer(Text._asdict)]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value,)


Listed = BeforeValidator(_listed)  # one item stands for a list of one

_IN_TOML_WORDS = {
    "tuple_type": Text(
        "Write a list in [ ], or for tables a heading in [[ ]]",
        "Eine Liste in [ ] schreiben, für Tabellen eine Überschrift in [[ ]]",
    ),
    "dict_type": Text(
        "Write a table, as { name = value } or under a heading in [ ]",
        "Eine Tabelle schreiben, als { name = wert } oder unter einer Überschrift in [ ]",
    ),
    "string_type": Text("Write a word in quotes", "Ein Wort in Anführungszeichen schreiben"),
}
_UNFIT = "Dieser Wert ist hier nicht zulässig"
_COMPLAINTS = {  # by pydantic's type of fault, or by its first word
    "int": "Eine ganze Zahl angeben",
    "float": "Eine Zahl angeben",
    "finite_number": "Eine endliche Zahl angeben",
    "bool": "true oder false angeben",
    "list": "Eine Liste in [ ] schreiben",
    "model": "Eine Tabelle schreiben",
    "literal_error": "Zur Wahl stehen: {expected}",
    "greater_than": "Eine Zahl über {gt:g} angeben",
    "greater_than_equal": "Eine Zahl ab {ge:g} angeben",
    "less_than": "Eine Zahl unter {lt:g} angeben",
    "less_than_equal": "Eine Zahl bis {le:g} angeben",
    "too_short": "Zu wenige Einträge: mindestens {min_length} angeben",
    "too_long": "Zu viele Einträge: höchstens {max_length} angeben",
    "string_too_short": "Mindestens {min_length} Zeichen angeben",
    "string_too_long": "Höchstens {max_length} Zeichen angeben",
    "string_pattern_mismatch": "Der Text muss dem Muster {pattern} folgen",
    "extra_forbidden": "Diesen Schlüssel gibt es hier nicht",
}

AnyTable = TypeVar("AnyTable", bound=Table)


def _complaint(fault: Mapping[str, Any]) -> Text:
    """What pydantic says."""
    kind, details = fault["type"], dict(fault.get("ctx", {}))
    german = _COMPLAINTS.get(kind) or _COMPLAINTS.get(kind.partition("_")[0], _UNFIT)
    if "expected" in details:
        details["expected"] = details["expected"].replace(" or ", " oder ")
    return Text(fault["msg"], Text("", german).format(**details).de)


def parse(table: type[AnyTable], data: Any, where: str = "") -> AnyTable:
    """Validate `data`, and turn the first fault into an InputError that names its place."""
    try:
        return table.model_validate(data)
    except ValidationError as failure:
        fault = failure.errors()[0]
        steps = [f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in fault["loc"]]
        place = (where + "".join(steps)).lstrip(".")
        if fault["type"] == "missing":
            raise InputError(_MISSING.format(place=place)) from None
        if fault["type"] == "value_error":
            cause = cause_of(fault.get("ctx", {})["error"], verbatim=True)
            raise InputError(placed(place, cause)) from None
        mend = _IN_TOML_WORDS.get(fault["type"]) or _complaint(fault)
        raise InputError(_MISFIT.format(place=place, given=fault["input"], mend=mend)) from None
