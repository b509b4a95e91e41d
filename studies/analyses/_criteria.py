"""Upper limits on a model's outputs."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ..declaration import Model
from ..errors import InputError
from ..inputs.values import parse_value
from ..text import Language, Text, format_number
from ._distributions import with_unit
from ._setting import first_sentence, require_variable

Limits = dict[str, float | str]  # a word names another variable

PROPOSED = "proposed"  # the value of a calibrated rule
PROPOSED_LABEL = Text("proposed rule", "vorgeschlagene Regel")


def parse_limits(model: Model, limits: Any, rule_units: Collection[str] = ()) -> Limits:
    """`rule_units` holds the unit of `proposed`, where there is such a rule."""
    if not isinstance(limits, Mapping):
        raise InputError(f"limits = {limits!r} is no table. Write it like {{ sigma_cr = 500 }}.")
    parsed: Limits = {}
    for name, raw in limits.items():
        quantity = require_variable(model, "limits", name)
        if isinstance(raw, str) and raw.isidentifier():
            is_rule = raw == PROPOSED and rule_units
            units = rule_units if is_rule else [require_variable(model, "limits", raw).unit]
            if quantity.unit not in units:
                raise InputError(
                    f"limits: {name} and {raw} differ in unit. Compare like with like."
                )
            parsed[name] = raw
            continue
        value = parse_value(replace(quantity, keywords={}), raw)
        if not isinstance(value, float) or not 0 < value < float("inf"):
            raise InputError(f"limits: {name} = {raw!r} is no limit. Give a number above 0.")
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
