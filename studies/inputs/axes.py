"""Axes, and the `fixed`, `grid` and `case` tables of a study file."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ..declaration import Model
from ..errors import InputError, unknown, warn
from ..quantities import quantity
from ..text import Text
from . import limits
from .arrays import as_array, parse_array, without_noise
from .numerals import tidy
from .rules import distinct_inputs, input_for
from .schema import both_languages
from .strengths import CLASSES, CONCRETE
from .units import factor
from .values import Reader, Value, per_metre_number, per_metre_text, shown

_ONE_PLACE = Text(
    "Set each input in one place: [fixed], [grid] or [[case]].",
    "Jede Eingabe nur an einer Stelle setzen: [fixed], [grid] oder [[case]].",
)

_BARE_NUMBER = Text(
    '{name}: {key} = {raw} is read as {raw} {unit}, not as "{raw} {other}". Write its unit too.',
    '{name}: {key} = {raw} wird als {raw} {unit} gelesen, nicht als "{raw} {other}". Die Einheit '
    "dazuschreiben.",
)
_NO_SPAN = Text(
    "{name} = {table}: give start, stop, and either step or num.",
    "{name} = {table}: start, stop und entweder step oder num angeben.",
)
_LIKE_THE_OTHERS = Text(" per metre, as the others are", " je Meter wie die übrigen")
_NOT_FINITE = Text(
    "{name}: {key} = {raw!r} is no finite number{like}. Give one.",
    "{name}: {key} = {raw!r} ist keine endliche Zahl{like}. Eine solche angeben.",
)
_BAD_COUNT = Text(
    "{name}: num = {length!r} cannot span {start:g} to {stop:g}. Give a whole number of at least "
    "2, and two different ends.",
    "{name}: Mit num = {length!r} lässt sich {start:g} bis {stop:g} nicht teilen. Eine ganze Zahl "
    "ab 2 und zwei verschiedene Enden angeben.",
)
_BAD_STEP = Text(
    "{name}: step = {step} never leads from {start:g} to {stop:g}. Give a {sign} step.",
    "{name}: step = {step} führt nie von {start:g} nach {stop:g}. Eine {sign} Schrittweite "
    "angeben.",
)
_EMPTY = Text(
    "The axis {name} is empty. Give at least one value.",
    "Die Achse {name} ist leer. Mindestens einen Wert angeben.",
)
_CLASS_STEPS = Text(
    '{name} has no steps. List the classes: ["C30/37", "C35/45"].',
    '{name} hat keine Schrittweite. Die Klassen aufzählen: ["C30/37", "C35/45"].',
)
_NESTED = Text(
    "The axis {name} holds lists. Give one list of values.",
    "Die Achse {name} enthält Listen. Eine einzige Liste von Werten angeben.",
)
_HOLDS_INFINITY = Text(
    "The axis {name} holds {value}. Give finite numbers.",
    "Die Achse {name} enthält {value}. Endliche Zahlen angeben.",
)
_REPEATED = Text(
    "The axis {name} holds {value} twice. Keep one.",
    "Die Achse {name} enthält {value} zweimal. Den Wert nur einmal angeben.",
)
_SEVERAL = Text(
    "{key} = {raw!r} is more than one value. Move it to [grid].",
    "{key} = {raw!r} ist mehr als ein Wert. Nach [grid] verschieben.",
)
_CASE_LACKS = Text(
    "The case {label!r} lacks {name}, which others give. Add it.",
    "Dem Fall {label!r} fehlt {name}, das andere Fälle angeben. Den Wert ergänzen.",
)
_EMPTY_CASES = Text(
    "The cases set no input. Give each one its values beside its label.",
    "Die Fälle setzen keine Eingabe. Jedem Fall neben label seine Werte geben.",
)
_NO_AXIS = Text(
    "{key} = {raw!r} is no axis. Write a list, or move it to [fixed].",
    "{key} = {raw!r} ist keine Achse. Eine Liste schreiben oder nach [fixed] verschieben.",
)


def _warn_of_bare_numbers(reader: Reader, entries: Mapping[Any, Any], span: float = 0) -> None:
    """Beside "0.4 m" a bare number is still in millimetres, though it may not be meant so."""
    texts = (reader.numeral(raw) for raw in entries.values() if isinstance(raw, str))
    stated = next((found for found in texts if found and found.unit and found.number), None)
    scale = stated and factor(stated.unit, reader.quantity.unit)
    if not stated or not scale or scale == 1:
        return
    for key, raw in entries.items():
        if isinstance(raw, int | float) and raw and math.isfinite(raw):
            ratio = abs(raw / stated.number)
            is_nearer = abs(math.log(ratio)) < abs(math.log(ratio / scale))
            if (abs(raw) * scale <= span and scale > 1) if key == "step" else is_nearer:
                warn(
                    _BARE_NUMBER.format(
                        name=reader.name,
                        key=Text(f"value {key}", f"Wert {key}") if isinstance(key, int) else key,
                        raw=f"{raw:g}",
                        unit=reader.quantity.unit,
                        other=stated.unit,
                    )
                )


def _span(reader: Reader, table: Mapping[str, Any]) -> tuple[float, float, int]:
    """First value, last value and length of `{start, stop, step | num}`."""
    name, keys = reader.name, ("start", "stop", "step", "num")
    for key in table:
        if key not in keys:
            raise unknown(
                Text(f"key of the axis {name}", f"Achse {name}: unbekannter Schlüssel"),
                str(key),
                keys,
            )
    if "start" not in table or "stop" not in table or ("step" in table) == ("num" in table):
        raise InputError(_NO_SPAN.format(name=name, table=dict(table)))
    per_metre = _is_per_metre(reader, table)

    def number(key: str) -> float:
        value = reader._replace(difference=key == "step").read(table[key])
        if per_metre and value != 0:
            value = per_metre_number(value)
        if not isinstance(value, float) or not math.isfinite(value):
            like = _LIKE_THE_OTHERS if per_metre else ""
            raise InputError(_NOT_FINITE.format(name=name, key=key, raw=table[key], like=like))
        return value

    start, stop = number("start"), number("stop")
    amounts = {key: raw for key, raw in table.items() if key != "num"}
    _warn_of_bare_numbers(reader, amounts, abs(stop - start))
    if "num" in table:
        length = table["num"]
        if type(length) is not int or length < 1 or (length == 1) != (start == stop):
            raise InputError(_BAD_COUNT.format(name=name, length=length, start=start, stop=stop))
        limits.check_axis(name, length)
        return start, stop, length
    step = number("step")
    if step == 0 or (stop - start) / step < 0:
        raise InputError(
            _BAD_STEP.format(
                name=name,
                step=f"{step:g}",
                start=start,
                stop=stop,
                sign="positive" if stop >= start else "negative",
            )
        )
    limits.check_axis(name, (stop - start) / step + 1)
    steps = math.floor((stop - start) / step + 1e-9)
    return start, start + steps * step, steps + 1


def _is_per_metre(reader: Reader, table: Mapping[str, Any]) -> bool:
    values = (reader.read(table[key]) for key in ("start", "stop"))
    return reader.per_metre and any(per_metre_number(value) is not None for value in values)


def axis_length(reader: Reader, raw: Any) -> int:
    """The length of an axis, without making it."""
    if isinstance(raw, Mapping):
        return _span(reader, raw)[2]
    length = max(0, -((raw.start - raw.stop) // raw.step)) if isinstance(raw, range) else len(raw)
    limits.check_axis(reader.name, length)
    return length


def listed_values(reader: Reader, raw: Any) -> np.ndarray:
    """The values of a sequence, or of `{start, stop, step | num}`."""
    if isinstance(raw, Mapping):
        values = without_noise(np.linspace(*_span(reader, raw)))
        if _is_per_metre(reader, raw):
            return as_array([per_metre_text(reader.quantity, value) for value in values])
        return values
    if isinstance(raw, range):
        raw = np.arange(raw.start, raw.stop, raw.step)
    values = parse_array(reader, raw)
    if isinstance(raw, list | tuple) and any(isinstance(item, str) for item in raw):
        _warn_of_bare_numbers(reader, dict(enumerate(raw, 1)))
    return values


def named_axis(reader: Reader, raw: Any, values: np.ndarray) -> xr.DataArray:
    """An axis of strengths with what was typed for them: the classes, or the other strength.

    Classes lie along the strength's own dimension, by which programs select and reduce.
    """
    name, key = reader.quantity.name, reader.key
    if key == CONCRETE:
        classes = [tidy(str(grade)) for grade in np.asarray(raw)]
        return xr.DataArray(values, {key: (name, classes, CLASSES.attributes)}, name)
    typed = without_noise(values - reader.offset)
    return xr.DataArray(values, {key: (key, typed, quantity(key).attributes)}, key)


def _study_axis(reader: Reader, raw: Any) -> np.ndarray | xr.DataArray:
    if not raw:
        raise InputError(_EMPTY.format(name=reader.name))
    if reader.key == CONCRETE and isinstance(raw, Mapping):
        raise InputError(_CLASS_STEPS.format(name=CONCRETE))
    values = listed_values(reader, raw)
    if values.ndim > 1:
        raise InputError(_NESTED.format(name=reader.name))
    if values.dtype.kind == "f" and not np.isfinite(values).all():
        raise InputError(
            _HOLDS_INFINITY.format(name=reader.name, value=values[~np.isfinite(values)][0])
        )
    if not reader.key:
        return values
    refuse_repeats(reader.quantity.name, values)
    return named_axis(reader, raw, values)


def refuse_repeats(name: str, values: np.ndarray) -> None:
    ordered = np.sort(values.astype(str) if values.dtype == object else values)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    if repeated.size:
        raise InputError(_REPEATED.format(name=name, value=shown(repeated[0])))


def _single(model: Model, key: str, raw: Any) -> Value:
    reader = Reader.of(model, key)
    if isinstance(raw, list | Mapping):
        raise InputError(_SEVERAL.format(key=key, raw=raw))
    return reader.read_possible(raw)


def _cases(
    model: Model, rows: Sequence[Mapping[str, Any]], fixed: Mapping[str, Value]
) -> dict[str, xr.DataArray]:
    """Paired inputs along the dimension `case`. A row falls back on `fixed`, then the default."""
    labels = [both_languages(row.get("label", str(k + 1))) for k, row in enumerate(rows)]
    refuse_repeats("case", np.array([label.en for label in labels]))
    coords = {
        "case": ("case", [label.en for label in labels], quantity("case").attributes),
        "case_de": ("case", [label.de for label in labels], quantity("case").attributes),
    }
    parsed = []
    for row in rows:
        keys = [key for key in row if key != "label"]
        distinct_inputs(model, keys, _ONE_PLACE)
        parsed.append({input_for(model, key): _single(model, key, row[key]) for key in keys})
    columns = {}
    for name in dict.fromkeys(name for row in parsed for name in row):
        column = [row.get(name, fixed.get(name, model.inputs[name])) for row in parsed]
        for label, value in zip(labels, column, strict=True):
            if not isinstance(value, float | int | str):
                raise InputError(_CASE_LACKS.format(label=label, name=name))
        columns[name] = xr.DataArray(as_array(column), dims="case", coords=coords)  # pyright: ignore[reportArgumentType]
    if not columns:
        raise InputError(_EMPTY_CASES)
    return columns


def study_inputs(
    model: Model,
    fixed: Mapping[str, Any],
    grid: Mapping[str, Any],
    cases: Sequence[Mapping[str, Any]] = (),
) -> dict[str, Any]:
    """The three tables, checked, as keyword arguments for `sweep`."""
    distinct_inputs(model, [*fixed, *grid], _ONE_PLACE)
    inputs: dict[str, Any] = {input_for(model, k): _single(model, k, v) for k, v in fixed.items()}
    if cases:
        paired = _cases(model, cases, inputs)
        distinct_inputs(model, [*paired, *grid], _ONE_PLACE)
        inputs |= paired
    for key, raw in grid.items():
        if not isinstance(raw, list | tuple | Mapping):
            raise InputError(_NO_AXIS.format(key=key, raw=raw))
    axes = [(Reader.of(model, key), raw) for key, raw in grid.items()]
    limits.check_grid({reader.name: axis_length(reader, raw) for reader, raw in axes})
    return inputs | {reader.quantity.name: _study_axis(reader, raw) for reader, raw in axes}
