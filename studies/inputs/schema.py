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

from ..errors import InputError, unknown
from ..text import Text


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            keys = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in keys:
                    raise unknown("key", str(key), keys)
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
                raise InputError(
                    f"{text!r} holds a NUL character, which results cannot. Remove it."
                )
        either = next(iter(value.values()))
        return Text(value.get("en", either), value.get("de", either))
    raise InputError(f'{value!r} is no text. Write "…" or {{ en = "…", de = "…" }}.')


UserText = Annotated[Text, BeforeValidator(both_languages), PlainSerializer(Text._asdict)]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value,)


Listed = BeforeValidator(_listed)  # one item stands for a list of one

_IN_TOML_WORDS = {
    "tuple_type": "Write a list in [ ], or for tables a heading in [[ ]]",
    "dict_type": "Write a table, as { name = value } or under a heading in [ ]",
    "string_type": "Write a word in quotes",
}

AnyTable = TypeVar("AnyTable", bound=Table)


def parse(table: type[AnyTable], data: Any, where: str = "") -> AnyTable:
    """Validate `data`, and turn the first fault into an InputError that names its place."""
    try:
        return table.model_validate(data)
    except ValidationError as failure:
        fault = failure.errors()[0]
        steps = [f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in fault["loc"]]
        place = (where + "".join(steps)).lstrip(".")
        if fault["type"] == "missing":
            raise InputError(f"{place} is missing. Add this key.") from None
        if fault["type"] == "value_error":
            message = str(fault.get("ctx", {})["error"])
            raise InputError(f"{place}: {message}" if place else message) from None
        mend = _IN_TOML_WORDS.get(fault["type"], fault["msg"])
        raise InputError(f"{place} = {fault['input']!r}: {mend}.") from None
