"""The inputs that an analysis does not vary itself, and the Dataset that it fills."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np
import xarray as xr

from ...kernels.basic import PER_CENT
from ..declaration import EXTRAPOLATED, Flag, Model, Note, Step
from ..errors import InputError, unknown
from ..inputs import limits
from ..inputs.grid import Grid, build_grid
from ..inputs.rules import input_for
from ..inputs.units import stated_unit
from ..quantities import Quantity, quantity
from ..results.flags import flag_attributes
from ..results.notes import read_notes, settled_notes, stored_notes
from ..text import Text, as_json, format_number
from ._distributions import Distribution, about_nominal, parse_distributions

MOST_IN_ONE_CALL = 2**25  # model evaluations held in memory at once
MOST_EVALUATIONS = 10**10

_AT_LEAST = Text("of at least {least}", "ab {least}")
_FROM_TO = Text("from {least} to {most:,}", "von {least} bis {most:,}")
_NO_WHOLE_NUMBER = Text(
    "{name} = {value!r} is impossible. Give a whole number {span}.",
    "{name} = {value!r} ist unmöglich. Eine ganze Zahl {span} angeben.",
)
_OUT_OF_RANGE = Text(
    "{name} = {value!r} is impossible. Give a number from {low} to {high}.",
    "{name} = {value!r} ist unmöglich. Eine Zahl von {low!r} bis {high!r} angeben.",
)
_UNKNOWN_NUMBER = Text(
    "number of {model} in {key}", "{key}: in {model} unbekannte numerische Größe"
)
_TOO_MUCH_WORK = Text(
    "This takes {each:,} evaluations at each of {points:,} points; the limits are {most_each:,} a "
    "point and {most:.0e} in all. Reduce {key}, or the grid.",
    "Das erfordert {each:,} Auswertungen je Punkt (Zahl der Punkte: {points:,}); die Grenzen sind "
    "{most_each:,} je Punkt und {most:.0e} insgesamt. {key} oder das Raster verkleinern.",
)
_TOO_LARGE = Text(
    "These {each:,} evaluations need about {size}, more than half of the free memory. Reduce "
    "{key}, or ask for fewer outputs.",
    "Diese {each:,} Auswertungen brauchen etwa {size}, mehr als die Hälfte des freien "
    "Arbeitsspeichers. {key} verkleinern oder weniger Ergebnisgrößen anfordern.",
)
_NAME_TAKEN = Text(
    "The results need the name {name!r}. Rename that dimension.",
    "Die Ergebnisse brauchen den Namen {name!r}. Jene Dimension umbenennen.",
)
_ALSO_SAMPLED = Text(
    "{name} has a value of its own and is also in {key}. Keep one.",
    "{name} hat einen eigenen Wert und steht auch in {key}. Nur eines angeben.",
)
_WIDTH_SAMPLED = Text(
    "{name} is per metre, but b is in {key}. Give b one value.",
    "{name} ist je Meter angegeben, b steht aber in {key}. Für b einen einzigen Wert angeben.",
)
_NO_MEAN = Text(
    "ranges.{name} has no mean. Give one.", "ranges.{name} hat keinen Mittelwert. mean angeben."
)
_NO_OUTPUTS = Text(
    "outputs names nothing that is computed. Name an output that is no input.",
    "outputs nennt nichts, was berechnet wird. Eine Ergebnisgröße nennen, die keine Eingabe ist.",
)


def statistic(name: str) -> dict[str, Any]:
    """The attributes of one of this package's own results."""
    return dict(quantity(name, "sensitivity").attributes)


def qualified(attributes: Mapping[str, Any], how: Text, symbol: str = "{}") -> dict[str, Any]:
    """A quantity's attributes, reworded. `{}` stands for its own label or symbol."""
    return {
        **{key: value for key, value in attributes.items() if key != "default"},
        "long_name": how.en.replace("{}", attributes["long_name"]),
        "long_name_de": how.de.replace("{}", attributes["long_name_de"]),
        "symbol": symbol.replace("{}", attributes["symbol"], 1),
    }


def flag_share(flag: Flag) -> dict[str, Any]:
    """The attributes of the share of all points that have this flag."""
    en, de = map(first_sentence, flag.meaning)
    return {
        "units": "1",
        "long_name": f"share: {en}",
        "long_name_de": f"Anteil: {de}",
        "symbol": "",
    }


def first_sentence(text: str) -> str:
    return text.partition(". ")[0].rstrip(".")


def names_axis(dim: str, quantities: Sequence[Quantity]) -> xr.Variable:
    """An axis of quantities, such as `parameter`, with all that a chart says about each."""
    attributes = statistic(dim) | {
        "choice_labels": as_json({q.name: q.label for q in quantities}),
        "choice_quantities": as_json({q.name: q.attributes for q in quantities}),
    }
    return xr.Variable(dim, [q.name for q in quantities], attributes)


def whole_number(name: str, value: Any, least: int, most: float = math.inf) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        span = (
            _AT_LEAST.format(least=least)
            if most == math.inf
            else _FROM_TO.format(least=least, most=most)
        )
        raise InputError(_NO_WHOLE_NUMBER.format(name=name, value=value, span=span))
    return int(value)


def number_between(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(_OUT_OF_RANGE.format(name=name, value=value, low=low, high=high))
    return float(value)


def confidence_level(value: Any) -> float:
    return number_between("confidence", value, 0.5, 0.9999)


def as_names(names: Sequence[str] | str | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(dict.fromkeys(names or ()))


def per_cent(share: float, language: Any = "en") -> str:
    return f"{format_number(PER_CENT * share, language, 3)} %"


def per_cent_text(share: float) -> Text:
    return Text(per_cent(share), per_cent(share, "de"))


def computable(model: Model) -> list[str]:
    """The inputs, and all that the steps can derive from them."""
    known = dict.fromkeys(model.inputs)
    while True:
        ready = (
            each
            for each in model.steps
            if not isinstance(each, Step)
            or all(name in known for name in each.takes if isinstance(name, str))
        )
        given = [name for each in ready for name in each.gives if isinstance(name, str)]
        if known.keys() >= set(given):
            return list(known)
        known |= dict.fromkeys(given)


def require_variable(model: Model, key: Text | str, name: str) -> Quantity:
    """An input, an output or a named intermediate value of the model."""
    known = {}
    for candidate in computable(model):
        try:
            known[candidate] = model.quantity(candidate)
        except KeyError:
            continue
    if name not in known or known[name].choices or known[name].switch:
        numeric = [n for n, q in known.items() if not (q.choices or q.switch)]
        raise unknown(_UNKNOWN_NUMBER.format(model=model.name, key=key), name, numeric)
    return known[name]


def extrapolated_share(model: Model, flags: np.ndarray) -> np.ndarray:
    """Along the last axis."""
    mask = model.mask(EXTRAPOLATED.name) if EXTRAPOLATED in model.flags else 0
    return np.count_nonzero(flags & mask, axis=-1) / flags.shape[-1]


def _plain(value: Any) -> Any:
    numbers, unit = stated_unit(value)
    if unit and not np.ndim(numbers):
        return f"{numbers} {unit}"
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return {"values": sorted(value, key=str)} if isinstance(value, set | frozenset) else list(value)


@dataclass(frozen=True)
class Setting:
    """A grid of points, often a single one, at each of which the analysis is done."""

    grid: Grid
    sampled: Mapping[str, Distribution] = field(default_factory=dict)

    @property
    def model(self) -> Model:
        return self.grid.model

    @property
    def dims(self) -> tuple[str, ...]:
        return tuple(self.grid.sizes)

    @cached_property
    def _columns(self) -> dict[str, np.ndarray]:
        sizes = dict(self.grid.sizes)
        return {
            name: variable.set_dims(sizes).values.ravel() if variable.dims else variable.values
            for name, variable in self.grid.inputs.items()
            if name not in self.sampled
        }

    def inputs_at(self, where: Any) -> dict[str, np.ndarray]:
        """`where` indexes the points, counted through the grid."""
        return {n: np.asarray(v[where]) if v.ndim else v for n, v in self._columns.items()}

    def limit_work(self, each: int, key: Text | str) -> None:
        if each > MOST_IN_ONE_CALL or each * self.grid.points > MOST_EVALUATIONS:
            raise InputError(
                _TOO_MUCH_WORK.format(
                    each=each,
                    points=self.grid.points,
                    most_each=MOST_IN_ONE_CALL,
                    most=MOST_EVALUATIONS,
                    key=key,
                )
            )
        # The samples and the outputs, with the working copies that the estimators make of each.
        size = 8 * each * (3 * len(self.sampled) + 5 * len(self.grid.outputs) + 2)
        if not limits.fits_in_memory(size):
            raise InputError(_TOO_LARGE.format(each=each, size=limits.readable_size(size), key=key))

    def variable(self, values: Any, attributes: Mapping[str, Any], *inner: str) -> xr.Variable:
        """`values` has a row for each point, and then the axes `inner`."""
        array = np.asarray(values)
        shaped = array.reshape((*self.grid.sizes.values(), *array.shape[1:]))
        return xr.Variable((*self.dims, *inner), shaped, dict(attributes))

    def extrapolation(self, shares: Any, raised: Any = 0) -> dict[str, xr.Variable]:
        """`flags` and `share_extrapolated`, from the share of the samples at each point.

        Of the flags `raised` by any sample of a point, the failing ones are kept.
        """
        shares = np.asarray(shares)
        mask = self.model.mask(EXTRAPOLATED.name) if EXTRAPOLATED in self.model.flags else 0
        failing = sum(self.model.mask(flag.name) for flag in self.model.flags if flag.fails)
        flags = (np.where(shares > 0, mask, 0) | np.bitwise_and(raised, failing)).astype(np.uint32)
        return {
            "share_extrapolated": self.variable(shares, statistic("share_extrapolated")),
            "flags": self.variable(flags, flag_attributes(self.model)),
        }

    def _notes(self, own: Sequence[Text]) -> list[Note]:
        shares = np.linspace(1e-9, 1 - 1e-9, 101)
        drawn = {name: each.quantile(shares) for name, each in self.sampled.items()}
        return [*map(Note, own), *settled_notes(read_notes(self.grid.attributes()), drawn)]

    def dataset(
        self,
        variables: Mapping[str, xr.Variable],
        axes: Mapping[str, xr.Variable],
        notes: Sequence[Text],
        **keys: Any,
    ) -> xr.Dataset:
        """`keys` are those that the analysis would have in a study file."""
        coordinates = {n: v for n, v in self.grid.coordinates().items() if n not in self.sampled}
        if clash := coordinates.keys() & {*axes, *variables}:
            raise InputError(_NAME_TAKEN.format(name=min(clash)))
        attributes = self.grid.attributes()
        study = json.loads(attributes["study"]) | {k: v for k, v in keys.items() if v is not None}
        study["fixed"] = {n: v for n, v in study["fixed"].items() if n not in self.sampled}
        attributes |= {
            "analysis": keys["analysis"],
            "notes": stored_notes(self._notes(notes)),
            "study": json.dumps(study, ensure_ascii=False, default=_plain),
        }
        return xr.Dataset(variables, coordinates | dict(axes), attributes)


def setting_with(
    model: Model,
    inputs: Mapping[str, Any],
    outputs: Sequence[str] | None,
    sampled: Mapping[str, Distribution] | None = None,
    key: Text | str = "ranges",
) -> Setting:
    """The medians of the `sampled` inputs stand in for them while the names are checked."""
    sampled = sampled or {}
    for name, value in inputs.items():
        if value is not None and input_for(model, name) in sampled:
            raise InputError(_ALSO_SAMPLED.format(name=name, key=key))
    medians = {name: d.quantile(np.array([0.5]))[0].item() for name, d in sampled.items()}
    grid = build_grid(model, {**inputs, **medians}, outputs)
    if grid.per_metre and "b" in sampled:
        raise InputError(_WIDTH_SAMPLED.format(name=grid.per_metre[0], key=key))
    return Setting(grid, sampled)


def setting_over(
    model: Model, ranges: Any, inputs: Mapping[str, Any], outputs: Sequence[str] | None
) -> Setting:
    sampled = parse_distributions(model, "ranges", ranges)
    for name, distribution in sampled.items():
        if about_nominal(distribution):
            raise InputError(_NO_MEAN.format(name=name))
    setting = setting_with(model, inputs, outputs, sampled)
    require_outputs(setting)
    return setting


def require_outputs(setting: Setting) -> None:
    if not setting.grid.outputs:
        raise InputError(_NO_OUTPUTS)
