"""How an input varies: over a range, over a set of values, or with normal or lognormal scatter."""

import math
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pydantic import Field

from ..declaration import Model
from ..errors import InputError, errors_at
from ..inputs.arrays import as_array
from ..inputs.rules import input_for
from ..inputs.schema import Table, UserText, parse
from ..inputs.strengths import CONCRETE
from ..inputs.units import stated_unit
from ..inputs.values import Reader, Value
from ..quantities import Quantity
from ..text import Language, Text, format_number

MOST_WHOLE_NUMBERS = 100_000

_FORMS = Text(
    'Write [low, high], { values = [...] } or { distribution = "normal", mean = ..., sd = ... }.',
    'Schreibweise: [von, bis], { values = [...] } oder { distribution = "normal", mean = ..., sd '
    "= ... }.",
)
_TWO_FORMS = Text(
    "values cannot go with the keys of a distribution. Keep one form.",
    "values passt nicht zu den Schlüsseln einer Verteilung. Nur eine Form verwenden.",
)
_FEW_VALUES = Text(
    "values = {values}: give two or more values, each once.",
    "values = {values}: mindestens zwei Werte angeben, jeden nur einmal.",
)
_NO_NUMBER = Text(
    "{raw!r} is no number. List such values as {{ values = [...] }}.",
    "{raw!r} ist keine Zahl. Solche Werte als {{ values = [...] }} aufzählen.",
)
_NEITHER = Text(
    "this is neither a range nor a named distribution. {forms}",
    "Dies ist weder ein Bereich noch eine benannte Verteilung. {forms}",
)
_TOO_WIDE = Text(
    "{low:g} to {high:g} is too wide. Span at most {most}.",
    "{low:g} bis {high:g} ist zu weit. Höchstens {most} Werte überspannen.",
)
_WHOSE_COV = Text(
    "cov may be that of {key} or of {name}. Give sd.",
    "cov kann sich auf {key} oder auf {name} beziehen. sd angeben.",
)
_NOT_CONTINUOUS = Text(
    "this input is not continuous. Write { values = [...] }.",
    "Diese Eingabe ist nicht stetig. { values = [...] } schreiben.",
)
_SD_OR_COV = Text(
    "give either sd, the standard deviation, or cov, its ratio to the mean.",
    "Entweder die Standardabweichung sd oder den Variationskoeffizienten cov angeben.",
)
_BAD_SD = Text(
    "sd = {sd!r} is no standard deviation. Give a number above 0.",
    "sd = {sd!r} ist keine Standardabweichung. Eine Zahl über 0 angeben.",
)
_NO_SCATTER = Text(
    "mean = {mean} leaves no scatter. Use a normal distribution with sd.",
    "mean = {mean} lässt keine Streuung zu. Eine Normalverteilung mit sd verwenden.",
)
_MEAN_OUTSIDE = Text(
    "mean = {mean} lies outside min and max. Widen them.",
    "mean = {mean} liegt außerhalb von min und max. Diese Grenzen erweitern.",
)
_NO_RANGE = Text("{raw!r} is no range. {forms}", "{raw!r} ist kein Bereich. {forms}")
_REVERSED = Text(
    "{low:g} is not below {high:g}. Give the lower end first.",
    "{low:g} liegt nicht unter {high:g}. Zuerst das untere Ende angeben.",
)
_NOTHING_VARIED = Text(
    "{key} = {table!r} varies nothing. Name inputs, as in h = [70, 150].",
    "{key} = {table!r} variiert nichts. Eingaben nennen, etwa h = [70, 150].",
)
_BOTH = Text(
    "{key} has both {first} and {name}. Keep one.",
    "{key} enthält sowohl {first} als auch {name}. Nur eines angeben.",
)


def with_unit(text: str, unit: str) -> str:
    return text if unit == "1" else f"{text} {unit}"


@dataclass(frozen=True)
class Uniform:
    quantity: Quantity
    low: float
    high: float
    basis: Text | None = None

    def quantile(self, share: np.ndarray) -> np.ndarray:
        return np.clip(self.low + share * (self.high - self.low), self.low, self.high)

    def describe(self, language: Language) -> str:
        ends = (format_number(end, language) for end in (self.low, self.high))
        return with_unit("–".join(ends), self.quantity.unit)


@dataclass(frozen=True)
class Discrete:
    """Equally likely values."""

    quantity: Quantity
    values: tuple[Value, ...]
    basis: Text | None = None

    def quantile(self, share: np.ndarray) -> np.ndarray:
        count = len(self.values)
        return as_array(self.values)[np.minimum((share * count).astype(int), count - 1)]

    def describe(self, language: Language) -> str:
        def word(value: Value) -> str:
            if isinstance(value, bool):
                return (Text("yes", "ja") if value else Text("no", "nein")).to(language)
            if isinstance(value, str):
                return Text(*self.quantity.choices.get(value, (value, value))).to(language)
            return format_number(value, language)

        words = [word(value) for value in self.values]
        shown = words if len(words) <= 8 else [*words[:2], "…", words[-1]]
        return with_unit(" / ".join(shown), self.quantity.unit)


@dataclass(frozen=True)
class Scatter:
    """Normal or lognormal. Mean and deviation are the input's own, not its logarithm's."""

    quantity: Quantity
    lognormal: bool
    mean: float | None  # None: the nominal value at each point
    sd: float | None
    cov: float | None
    low: float = -math.inf
    high: float = math.inf
    basis: Text | None = None

    def quantile(self, share: np.ndarray, nominal: Any = math.nan) -> np.ndarray:
        from scipy.special import ndtr, ndtri

        mean = np.asarray(nominal if self.mean is None else self.mean)
        sd = self.sd if self.cov is None else self.cov * np.abs(mean)
        ends = np.array([self.low, self.high])
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.lognormal:
                spread = np.sqrt(np.log1p((sd / mean) ** 2))
                centre, ends = np.log(mean) - spread**2 / 2, np.log(np.maximum(ends, 0))
            else:
                centre, spread = mean, sd
            if math.isfinite(self.low) or math.isfinite(self.high):
                first, last = (ndtr((end - centre) / spread) for end in ends)
                share = first + share * (last - first)
            drawn = centre + spread * ndtri(share)
        return np.exp(drawn) if self.lognormal else drawn

    def describe(self, language: Language) -> str:
        def amount(value: float) -> str:
            return with_unit(format_number(value, language), self.quantity.unit)

        words = [Text("normal", "normalverteilt").to(language)]
        if self.lognormal:
            words = ["log" + words[0]]
        if self.mean is not None:
            words.append(f"{Text('mean', 'Mittel').to(language)} {amount(self.mean)}")
        if self.cov is not None:
            words.append(f"V = {format_number(100 * self.cov, language, 3)} %")
        if self.sd is not None:
            words.append(f"{Text('s.d.', 'Standardabw.').to(language)} {amount(self.sd)}")
        for sign, end in (("≥", self.low), ("≤", self.high)):
            if math.isfinite(end):
                words.append(f"{sign} {amount(end)}")
        return ", ".join(words)


Distribution = Uniform | Discrete | Scatter


def about_nominal(distribution: Distribution) -> bool:
    """Whether it needs a value of the input to scatter about."""
    return isinstance(distribution, Scatter) and distribution.mean is None


class _Written(Table):
    distribution: Literal["uniform", "normal", "lognormal"] | None = None
    values: tuple[Any, ...] | None = None
    mean: Any = None
    sd: Any = None
    cov: float | None = Field(default=None, gt=0, le=2, strict=True)
    min: Any = None
    max: Any = None
    basis: UserText | None = None


def _discrete(reader: Reader, written: _Written) -> Discrete:
    if written.model_fields_set - {"values", "basis"}:
        raise InputError(_TWO_FORMS)
    values = tuple(reader.read_possible(value) for value in written.values or ())
    if len(set(values)) < max(len(values), 2):
        raise InputError(_FEW_VALUES.format(values=list(values)))
    return Discrete(reader.quantity, values, written.basis)


def _number(reader: Reader, raw: Any, default: float) -> float:
    value = default if raw is None else reader.read_possible(raw)
    if isinstance(value, str | bool):
        raise InputError(_NO_NUMBER.format(raw=raw))
    return value


def _uniform(quantity: Quantity, written: _Written, low: float, high: float) -> Distribution:
    if not math.isfinite(high - low) or written.model_fields_set & {"mean", "sd", "cov"}:
        raise InputError(_NEITHER.format(forms=_FORMS))
    if not quantity.integer:
        return Uniform(quantity, low, high, written.basis)
    if high - low > MOST_WHOLE_NUMBERS:
        raise InputError(_TOO_WIDE.format(low=low, high=high, most=MOST_WHOLE_NUMBERS))
    return Discrete(quantity, tuple(map(float, range(int(low), int(high) + 1))), written.basis)


def _scatter(reader: Reader, written: _Written, low: float, high: float) -> Scatter:
    quantity = reader.quantity
    if reader.offset and reader.key != CONCRETE and written.cov is not None:
        raise InputError(_WHOSE_COV.format(key=reader.key, name=quantity.name))
    if quantity.integer or quantity.choices or quantity.switch:
        raise InputError(_NOT_CONTINUOUS)
    if (written.sd is None) == (written.cov is None):
        raise InputError(_SD_OR_COV)
    mean = None if written.mean is None else _number(reader, written.mean, math.nan)
    sd = None if written.sd is None else Reader(quantity, difference=True).read(written.sd)
    if isinstance(sd, str) or (sd is not None and not 0 < sd < math.inf):
        raise InputError(_BAD_SD.format(sd=written.sd))
    lognormal = written.distribution == "lognormal"
    if mean is not None and ((lognormal and mean <= 0) or (sd is None and mean == 0)):
        raise InputError(_NO_SCATTER.format(mean=f"{mean:g}"))
    if mean is not None and not low <= mean <= high:
        raise InputError(_MEAN_OUTSIDE.format(mean=f"{mean:g}"))
    return Scatter(quantity, lognormal, mean, sd, written.cov, low, high, written.basis)


def _as_table(quantity: Quantity, raw: Any) -> Mapping[str, Any]:
    if isinstance(raw, Mapping):
        return raw
    if isinstance(raw, Set):
        return {"values": sorted(raw, key=lambda value: (isinstance(value, str), value))}
    numbers, unit = stated_unit(raw)
    if unit and np.ndim(numbers) == 1:
        raw = [f"{number:.15e} {unit}" for number in numbers]
    if isinstance(raw, np.ndarray):
        raw = raw.tolist()
    if isinstance(raw, Sequence) and not isinstance(raw, str):
        if quantity.choices or quantity.switch:
            return {"values": raw}
        if len(raw) == 2:
            return {"min": raw[0], "max": raw[1]}
    raise InputError(_NO_RANGE.format(raw=raw, forms=_FORMS))


def _distribution(reader: Reader, raw: Any) -> Distribution:
    quantity = reader.quantity
    written = parse(_Written, _as_table(quantity, raw))
    if written.values is not None:
        return _discrete(reader, written)
    low, high = _number(reader, written.min, -math.inf), _number(reader, written.max, math.inf)
    if low >= high:
        raise InputError(_REVERSED.format(low=low, high=high))
    if written.distribution in (None, "uniform"):
        return _uniform(quantity, written, low, high)
    return _scatter(reader, written, low, high)


def parse_distributions(model: Model, key: str, table: Any) -> dict[str, Distribution]:
    """The user's table `key`, by the names of the model's inputs."""
    if not isinstance(table, Mapping) or not table:
        raise InputError(_NOTHING_VARIED.format(key=key, table=table))
    parsed = {}
    for name, raw in table.items():
        reader = Reader.of(model, name)._replace(per_metre=False)
        target = reader.quantity.name
        if target in parsed:
            first = next(each for each in table if input_for(model, each) == target)
            raise InputError(_BOTH.format(key=key, first=first, name=name))
        with errors_at(f"{key}.{name}"):
            parsed[target] = _distribution(reader, raw)
    return parsed


def describe(distributions: Mapping[str, Distribution], unstated: Text | None = None) -> Text:
    """One line for all inputs. `unstated` stands where a distribution names no basis."""

    def line(language: Language) -> str:
        entries = []
        for distribution in distributions.values():
            basis = distribution.basis or unstated
            entries.append(
                f"{distribution.quantity.label.to(language)} {distribution.describe(language)}"
                + (f" ({basis.to(language)})" if basis else "")
            )
        return "; ".join(entries)

    return Text(line("en"), line("de"))
