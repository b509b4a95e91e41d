"""Upper limits on a model's outputs."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..declaration import INVALID, NOT_CONVERGED, Flag, Model
from ..errors import InputError, unknown, warn
from ..inputs.values import parse_value
from ..text import Language, Text, format_number, joined, placed
from ._base import UNLIKE_UNITS
from ._distributions import with_unit
from ._setting import first_sentence, per_cent, per_cent_text, require_variable

Limits = dict[str, float | str]  # a word names another variable

PROPOSED = "proposed"  # the value of a calibrated rule
PROPOSED_LABEL = Text("proposed rule", "vorgeschlagene Regel")

_NO_TABLE = Text(
    "limits = {limits!r} is no table. Write it like {{ sigma_cr = 500 }}.",
    "limits = {limits!r} ist keine Tabelle. Schreibweise: {{ sigma_cr = 500 }}.",
)
_NO_LIMIT = Text(
    "limits: {name} = {raw!r} is no limit. Give a number above 0.",
    "limits: {name} = {raw!r} ist kein Grenzwert. Eine Zahl über 0 angeben.",
)
_FLAG_AT = Text("{flag} at {share}", "{flag} an {share}")
_UNCOUNTED = Text(
    "Points that count as passing raise failing flags of {model}: {shares} of them. List those "
    "that are to count in failure, or write failure = [] for none.",
    "An Punkten, die als erfüllt zählen, meldet {model} Versagen: {shares} dieser Punkte. In "
    "failure aufzählen, was zählen soll, oder failure = [] schreiben, wenn nichts davon zählt.",
)


def parse_limits(model: Model, limits: Any, rule_units: Collection[str] = ()) -> Limits:
    """`rule_units` holds the unit of `proposed`, where there is such a rule."""
    if not isinstance(limits, Mapping):
        raise InputError(_NO_TABLE.format(limits=limits))
    parsed: Limits = {}
    for name, raw in limits.items():
        quantity = require_variable(model, "limits", name)
        if isinstance(raw, str) and raw.isidentifier():
            is_rule = raw == PROPOSED and rule_units
            units = rule_units if is_rule else [require_variable(model, "limits", raw).unit]
            if quantity.unit not in units:
                raise InputError(placed("limits", UNLIKE_UNITS.format(first=name, second=raw)))
            parsed[name] = raw
            continue
        value = parse_value(replace(quantity, keywords={}), raw)
        if not isinstance(value, float) or not 0 < value < float("inf"):
            raise InputError(_NO_LIMIT.format(name=name, raw=raw))
        parsed[name] = value
    return parsed


def limited_names(limits: Limits) -> list[str]:
    """The variables of the model that the limits read."""
    others = [limit for limit in limits.values() if isinstance(limit, str) and limit != PROPOSED]
    return list(dict.fromkeys([*limits, *others]))


def describe_limits(model: Model, limits: Limits, language: Language) -> list[str]:
    def limit(name: str, value: float | str) -> str:
        if isinstance(value, float):
            return with_unit(format_number(value, language), model.quantity(name).unit)
        return (PROPOSED_LABEL if value == PROPOSED else model.quantity(str(value)).label).to(
            language
        )

    return [f"{model.quantity(n).label.to(language)} > {limit(n, v)}" for n, v in limits.items()]


def failure_note(model: Model, limits: Limits, flags: Collection[Text] = ()) -> Text:
    def conditions(language: Language, joint: str) -> str:
        sentences = [first_sentence(text.to(language)) for text in flags]
        return joint.join([*sentences, *describe_limits(model, limits, language)])

    return Text(
        f"Counted as failing: {conditions('en', ', or ')}.",
        f"Als nicht erfüllt gilt: {conditions('de', ' oder ')}.",
    )


def named_flags(model: Model, names: Sequence[str]) -> list[Flag]:
    """Those of the key `failure`."""
    findings = {flag.name: flag for flag in model.flags if flag not in (INVALID, NOT_CONVERGED)}
    for name in names:
        if name not in findings:
            raise unknown(
                Text(
                    f"flag of {model.name} in failure",
                    f"failure: in {model.name} unbekannter Hinweis",
                ),
                name,
                findings,
            )
    return [findings[name] for name in names]


def tally(model: Model, flags: np.ndarray) -> Counter[Flag]:
    """How many points raise each failing flag."""
    raised = model.raised(int(np.bitwise_or.reduce(flags, axis=None)))
    failing = (flag for flag in raised if flag.fails)
    return Counter({f: int(np.count_nonzero(flags & model.mask(f.name))) for f in failing})


def uncounted_failures(
    model: Model, counts: Counter[Flag], passing: int, chosen: bool
) -> list[Text]:
    """Where points that count as passing fail the model's own checks.

    It is a warning too, unless the user has `chosen` the flags that count.
    """
    notes = [
        Text(
            f"Not counted as failing, at {per_cent(count / passing)} of the passing points: "
            f"{first_sentence(flag.meaning.en)}.",
            f"Nicht als Versagen gezählt, an {per_cent(count / passing, 'de')} der erfüllten "
            f"Punkte: {first_sentence(flag.meaning.de)}.",
        )
        for flag, count in counts.items()
    ]
    if counts and not chosen:
        shares = joined(
            (
                _FLAG_AT.format(flag=f.name, share=per_cent_text(n / passing))
                for f, n in counts.items()
            ),
            ", ",
        )
        warn(_UNCOUNTED.format(model=model.name, shares=shares))
    return notes
