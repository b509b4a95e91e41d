"""Reads what a solve is asked: its unknown, the values to try, and the limits to keep."""

import math
from collections.abc import Collection, Mapping, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..declaration import Model
from ..errors import DID_YOU_MEAN, InputError, nearest, unknown
from ..inputs.axes import axis_length, listed_values
from ..inputs.rules import both_given, conflict, input_for, unknown_input
from ..inputs.strengths import stand_ins
from ..inputs.values import Reader, Value, per_metre_number
from ..quantities import Quantity
from ..text import Text, placed
from ._base import UNLIKE_UNITS

FINDS = ("least", "greatest")
MOST_AMONG = 1000
MOST_COUNTS_TRIED = 256  # a range with more whole numbers is searched, not tried one by one

_OTHER_NAME = Text(
    "{model} takes {name} as {own}. Solve for {own}.",
    "{model} führt {name} als {own}. Nach {own} auflösen.",
)
_HAS_FORMULA = Text(
    "{name} has a formula, so it cannot be the unknown. Keep one.",
    "{name} hat eine Formel und kann daher nicht die Unbekannte sein. Nur eines angeben.",
)
_HAS_VALUE = Text(
    "{name} is the unknown, but has a value too. Take that value out.",
    "{name} ist die Unbekannte, hat aber auch einen Wert. Diesen Wert streichen.",
)
_CONFLICT = Text(
    "{name} is the unknown, so {reason}", "{name} ist die Unbekannte, daher gilt: {reason}"
)
_PER_METRE = Text(
    "{key} holds a value per metre. Give it for the whole width.",
    "{key} enthält einen Wert je Meter. Den Wert für die ganze Breite angeben.",
)
_WORD_AMONG_NUMBERS = Text(
    "{key} holds {value!r}, which has no place among numbers. Take it out.",
    "{key} enthält {value!r}, das unter Zahlen keinen Platz hat. Diesen Eintrag streichen.",
)
_NO_LIST = Text(
    "among = {raw!r} is no list of values. Write it like [8, 10, 12].",
    "among = {raw!r} ist keine Liste von Werten. Schreibweise: [8, 10, 12].",
)
_LONG_LIST = Text(
    "among has {length:,} values; the limit is {most:,}. Use between.",
    "among hat {length:,} Werte; die Grenze ist {most:,}. between verwenden.",
)
_NO_OWN_RANGE = Text(
    "{name} has no range of its own. Give between or among.",
    "{name} hat keinen eigenen Bereich. between oder among angeben.",
)
_NO_RANGE = Text(
    "between = {raw!r} is no range. Give its two ends: [low, high].",
    "between = {raw!r} ist kein Bereich. Beide Enden angeben: [von, bis].",
)
_REVERSED = Text(
    "between runs from {low:g} to {high:g}. Give the lower end first.",
    "between reicht von {low:g} bis {high:g}. Zuerst das untere Ende angeben.",
)
_TAKES_WORDS = Text(
    "{name} takes words. List them in among, the least first.",
    "{name} nimmt Wörter an. Diese in among aufzählen, das kleinste zuerst.",
)
_LIMIT_ON_WORDS = Text(
    "limits: {name} takes words, so it has no limit. Take it out.",
    "limits: {name} nimmt Wörter an und hat daher keinen Grenzwert. Den Eintrag streichen.",
)
_NO_TABLE = Text(
    "limits = {limits!r} is no table. Write it like {{ w_k = 0.3 }}.",
    "limits = {limits!r} ist keine Tabelle. Schreibweise: {{ w_k = 0.3 }}.",
)
_EMPTY_LIMIT = Text(
    "limits: {name} has no value. Give one, or take it out.",
    "limits: {name} hat keinen Wert. Einen angeben oder den Eintrag streichen.",
)
_NUMBER_OR_INPUT = Text("Give a number or an input.", "Eine Zahl oder eine Eingabe angeben.")
_NO_INPUT = Text(
    "limits: {name} = {raw!r} is no input. {mend}",
    "limits: {name} = {raw!r} ist keine Eingabe. {mend}",
)
_SET_TWICE = Text(
    "{name} is set by limits, and given too. Keep one.",
    "{name} wird durch limits gesetzt und ist zugleich angegeben. Nur eines angeben.",
)
_NO_CHECKS = Text(
    "{model} has no checks of its own. Give limits to keep.",
    "{model} hat keine eigenen Nachweise. Einzuhaltende Grenzwerte (limits) angeben.",
)


@dataclass(frozen=True)
class Limit:
    value: str
    limit: str  # the variable that holds it
    at_least: bool
    is_new: bool  # that variable is an input which the model lacks


@dataclass(frozen=True)
class Question:
    unknown: str
    least: bool
    low: float
    high: float
    among: tuple[float, ...]
    limits: tuple[Limit, ...]


def _read_unknown(model: Model, name: Any, given: Collection[str]) -> str:
    if name in stand_ins(model):
        own = input_for(model, name)
        raise InputError(_OTHER_NAME.format(model=model.name, name=name, own=own))
    if name in model.formulas.texts:
        raise InputError(_HAS_FORMULA.format(name=name))
    if name not in model.inputs:
        raise unknown_input(
            Text(
                f"input of {model.name} to solve for",
                f"Gesuchte Größe: in {model.name} unbekannte Eingabe",
            ),
            str(name),
            list(model.inputs),
        )
    if name in given:
        raise InputError(_HAS_VALUE.format(name=name))
    for other in (*given, *model.formulas.supplied):
        if any({name, other} <= set(group) for group in (*model.one_of, *model.exclusive)):
            reason = conflict(model, [name, other])
            raise InputError(_CONFLICT.format(name=name, reason=reason))
    return name


def _number(reader: Reader, key: str, raw: Any) -> float:
    """As the kernels see it."""
    quantity, value = reader.quantity, reader.read_possible(raw)
    if quantity.choices:
        return float(list(quantity.choices).index(str(value)))
    if per_metre_number(value) is not None:
        raise InputError(_PER_METRE.format(key=key))
    if isinstance(value, str):
        raise InputError(_WORD_AMONG_NUMBERS.format(key=key, value=value))
    return float(value)


def _read_among(reader: Reader, raw: Any) -> tuple[float, ...]:
    if isinstance(raw, str) or not isinstance(raw, Sized) or not len(raw):
        raise InputError(_NO_LIST.format(raw=raw))
    if (length := axis_length(reader, raw)) > MOST_AMONG:
        raise InputError(_LONG_LIST.format(length=length, most=MOST_AMONG))
    values: list[Value] = listed_values(reader, raw).ravel().tolist()
    numbers = dict.fromkeys(_number(reader, "among", value) for value in values)
    return tuple(numbers if reader.quantity.choices else sorted(numbers))


def _own_range(quantity: Quantity) -> tuple[float, float]:
    low, high = max(quantity.min, quantity.above), quantity.max
    if not (math.isfinite(low) and math.isfinite(high)):
        raise InputError(_NO_OWN_RANGE.format(name=quantity.name))
    if low == quantity.above:
        low += 1 if quantity.integer else 1e-9 * (high - low)
    return float(low), float(high)


def _read_between(reader: Reader, raw: Any) -> tuple[float, float]:
    if isinstance(raw, str | Mapping) or not isinstance(raw, Sized) or len(raw) != 2:
        raise InputError(_NO_RANGE.format(raw=raw))
    low, high = (_number(reader, "between", end) for end in raw)  # pyright: ignore[reportGeneralTypeIssues]
    if not low < high:
        raise InputError(_REVERSED.format(low=low, high=high))
    return low, high


def _read_range(reader: Reader, between: Any, among: Any) -> tuple[float, float, tuple[float, ...]]:
    quantity = reader.quantity
    if between is not None and among is not None:
        raise InputError(both_given(["between", "among"]))
    if among is None and (quantity.choices or quantity.switch):
        raise InputError(_TAKES_WORDS.format(name=quantity.name))
    if among is not None:
        values = _read_among(reader, among)
        return values[0], values[-1], values
    low, high = _own_range(quantity) if between is None else _read_between(reader, between)
    is_short = quantity.integer and high - low < MOST_COUNTS_TRIED
    return low, high, tuple(np.arange(low, high + 1).tolist()) if is_short else ()


def _require_number(model: Model, name: Any) -> Quantity:
    names = list(dict.fromkeys([*model.outputs, *(c.value for c in model.checks), *model.inputs]))
    if name not in names:
        raise unknown(
            Text(
                f"quantity of {model.name} in limits", f"limits: in {model.name} unbekannte Größe"
            ),
            str(name),
            names,
        )
    quantity = model.quantity(name)
    if quantity.choices or quantity.switch:
        raise InputError(_LIMIT_ON_WORDS.format(name=name))
    return quantity


def _holder(model: Model, name: str, at_least: bool, taken: Collection[str]) -> str:
    """The model's own input for such a limit if that is free, and else a new name."""
    for check in model.checks:
        own = str(check.limit)
        is_free = own in model.inputs and own not in taken
        is_limit = own.endswith("_limit")  # not a property, such as the yield strength
        if (check.value, check.at_least) == (name, at_least) and is_free and is_limit:
            return own
    holder = f"{name}_{'least' if at_least else 'limit'}"
    while holder in (*model.inputs, *model.outputs):
        holder += "_2"
    return holder


def limit_sides(name: str, raw: Any) -> dict[bool, Any]:
    """By whether it is a lower limit."""
    if not isinstance(raw, Mapping) or not {"at_least", "at_most"} & set(raw):
        return {False: raw}
    for key in raw:
        if key not in ("at_least", "at_most"):
            raise unknown(
                Text(f"key of the limit on {name}", f"Grenzwert für {name}: unbekannter Schlüssel"),
                str(key),
                ("at_least", "at_most"),
            )
    return {key == "at_least": value for key, value in raw.items()}


def _read_limits(
    model: Model, limits: Any, taken: Collection[str]
) -> tuple[list[Limit], dict[str, Any]]:
    if not isinstance(limits, Mapping):
        raise InputError(_NO_TABLE.format(limits=limits))
    read, values = [], {}
    for name, sides in limits.items():
        quantity = _require_number(model, name)
        for at_least, raw in limit_sides(name, sides).items():
            if raw is None:
                raise InputError(_EMPTY_LIMIT.format(name=name))
            if isinstance(raw, str) and raw.isidentifier():
                if raw not in (*model.inputs, *model.outputs):
                    close = nearest(raw, model.inputs)
                    mend = DID_YOU_MEAN.format(match=close) if close else _NUMBER_OR_INPUT
                    raise InputError(_NO_INPUT.format(name=name, raw=raw, mend=mend))
                if _require_number(model, raw).unit != quantity.unit:
                    raise InputError(placed("limits", UNLIKE_UNITS.format(first=name, second=raw)))
                read.append(Limit(name, raw, at_least, is_new=False))
            else:
                holder = _holder(model, name, at_least, [*taken, *values])
                read.append(Limit(name, holder, at_least, is_new=holder not in model.inputs))
                values[holder] = raw
    return read, values


def read_question(
    model: Model, name: str, find: str, between: Any, among: Any, limits: Any, keys: Collection[str]
) -> tuple[Question, dict[str, Any]]:
    """The question, and its limits as inputs, still unread. `keys` name the other inputs."""
    known = (*model.inputs, *stand_ins(model))
    given = [input_for(model, key) for key in keys if key in known]
    name = _read_unknown(model, name, given)
    if find not in FINDS:
        raise unknown(Text("word for find", "find: unbekanntes Wort"), str(find), FINDS)
    low, high, values = _read_range(Reader.of(model, name), between, among)
    read, inputs = _read_limits(model, {} if limits is None else limits, [name, *given])
    if twice := inputs.keys() & set(keys):
        raise InputError(_SET_TWICE.format(name=min(twice)))
    if not read and not any(flag.fails for flag in model.flags[1:]):
        raise InputError(_NO_CHECKS.format(model=model.name))
    return Question(name, find == "least", low, high, values, tuple(read)), inputs
