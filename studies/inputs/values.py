"""Reads single values as users write them: numbers, "7 cm", choices, strength classes."""

import math
import re
from functools import cache, lru_cache
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError, unknown
from ..quantities import Quantity
from ..text import Text, format_number

Value = float | str | bool

SIGNIFICANT_DIGITS = 14  # drops the noise of 0.1 + 0.2, so that .sel(rho=0.3) works
_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?)\s*(.*)")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_UNIT = re.compile(r"(?:[^\W\d_]|[%‰°]|1/)(?:[^\W\d_]|[%‰°/*·. ²³]|\^?-?[1-4](?!\d))*")
_STRENGTH_CLASS = re.compile(r"C\s*(\d{1,3})(?:\s*/\s*(\d{1,3}))?", re.IGNORECASE)
_SWITCH = dict.fromkeys(("true", "yes", "on", "1", "wahr", "ja"), True) | dict.fromkeys(
    ("false", "no", "off", "0", "falsch", "nein"), False
)


@cache
def _registry() -> Any:
    import pint

    registry = pint.UnitRegistry(on_redefinition="ignore")
    # pint would read Nm as a yarn count.
    for definition in ("Nm = newton * meter", "Nmm = newton * millimeter", "Tage = day"):
        registry.define(definition)
    return registry


def _spelt_for_pint(unit: str) -> str:
    unit = re.sub(r"°\s*C|degC", "K", unit)  # every temperature here is a difference
    unit = unit.replace("°", "deg").replace("%", "percent").replace("‰", "permille")
    return re.sub(r"(?<=[a-zA-Z])([234])", r"**\1", unit)


@lru_cache(maxsize=1024)
def _factor(unit: str, target: str) -> float | None:
    if unit == target or (target == "1" and unit == "-"):
        return 1.0
    if len(unit) > 30 or not _UNIT.fullmatch(unit):
        return None
    try:
        registry = _registry()
        given, wanted = (registry.Unit(_spelt_for_pint(u)) for u in (unit, target))
        # pint holds angles to be pure numbers, and would turn degrees into per cent.
        roots = [registry.get_root_units(u)[1] for u in (given, wanted)]
        if roots[0] != roots[1] or registry.Quantity(0.0, given).to(wanted).magnitude != 0:
            return None
        return rounded(registry.Quantity(1.0, given).to(wanted).magnitude)
    except Exception:  # pint's parser raises many kinds
        return None


def rounded(value: float) -> float:
    return float(f"{value:.{SIGNIFICANT_DIGITS}g}")


def convert(quantity: Quantity, numbers: Any, unit: str) -> Any:
    """Numbers given in `unit`, in the quantity's own unit."""
    factor = _factor(unit.strip(), quantity.unit)
    if factor is None:
        wanted = "a plain number" if quantity.unit == "1" else f"{quantity.unit} or a unit like it"
        raise InputError(f"{unit!r} is no unit for {quantity.name} ({quantity.en}). Use {wanted}.")
    return numbers * factor


def concrete_strength(grade: Any, name: str) -> float:
    """`fck` or `fcm` of a strength class such as "C80/95"."""
    from ...kernels.concrete import STRENGTH_MARGIN

    match = _STRENGTH_CLASS.fullmatch(str(grade).strip())
    if not match or (match[2] and not int(match[1]) < int(match[2]) <= 1.5 * int(match[1])):
        raise InputError(f'concrete = {grade!r} is no strength class. Write it like "C80/95".')
    return int(match[1]) + (STRENGTH_MARGIN if name == "fcm" else 0.0)


def _parse_text(quantity: Quantity, raw: str) -> Value:
    text = " ".join(raw.replace("−", "-").split())
    if text.lower() in quantity.keywords:
        return text.lower()
    if quantity.name in ("fcm", "fck") and text[:1] in ("C", "c"):
        return concrete_strength(text, quantity.name)
    match = _NUMBER_AND_UNIT.fullmatch(text)
    if not match:
        others = "".join(f' or "{word}"' for word in quantity.keywords)
        raise InputError(f"{quantity.name} = {raw!r} is no number. Give a number{others}.")
    digits, unit = match.groups()
    if _GROUPED.fullmatch(digits):
        raise InputError(
            f"{quantity.name} = {raw!r} is ambiguous. "
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    number = float(digits.replace(",", "."))
    try:
        return rounded(convert(quantity, number, unit)) if unit else number
    except InputError as error:
        raise InputError(f"{quantity.name} = {raw!r}: {error}") from None


def _parse_choice(quantity: Quantity, raw: Any) -> str:
    def squeezed(word: str) -> str:
        return "".join(word.lower().split())

    for word, labels in quantity.choices.items():
        if squeezed(str(raw)) in map(squeezed, (word, *labels)):
            return word
    raise unknown(f"value of {quantity.name}", str(raw), quantity.choices)


def parse_value(quantity: Quantity, raw: Any, *, difference: bool = False) -> Value:
    """One value in the product's unit. Its range is not checked, but a forgotten unit is."""
    if quantity.choices:
        return _parse_choice(quantity, raw)
    if quantity.switch:
        word = str(raw).strip().lower().removesuffix(".0")
        if word not in _SWITCH:
            raise InputError(f"{quantity.name} = {raw!r} is no switch. Give true or false.")
        return _SWITCH[word]
    if isinstance(raw, str):
        value = _parse_text(quantity, raw)
        if isinstance(value, str) or not raw.strip()[-1].isdigit():
            return value
    elif isinstance(raw, Real) and not isinstance(raw, bool):
        value = float(str(raw)) if isinstance(raw, int) else float(raw)  # a huge int overflows
    else:
        raise InputError(f"{quantity.name} = {raw!r} is no number. Give a number.")
    if not difference:
        refuse_forgotten_unit(quantity, value)
    return value


def refuse_forgotten_unit(quantity: Quantity, numbers: Any) -> None:
    if quantity.slip_unit is None:
        return
    if isinstance(numbers, float) and not 0 < numbers < quantity.min:
        return
    numbers = np.atleast_1d(numbers)
    slips = numbers[(numbers > 0) & (numbers < quantity.min)]
    if slips.size:
        raise InputError(
            f"{quantity.name} = {slips[0]:g} is too small: a bare number is in {quantity.unit}, "
            f'and the least is {quantity.min:g}. Did you mean "{slips[0]:g} {quantity.slip_unit}"?'
        )


def possible(quantity: Quantity, numbers: Any) -> Any:
    """Which of the numbers the quantity can take."""
    inside = np.isfinite(numbers) & (numbers > quantity.above)
    inside &= (numbers >= quantity.min) & (numbers <= quantity.max)
    return inside & (numbers == np.floor(numbers)) if quantity.integer else inside


def possible_range(quantity: Quantity) -> Text:
    """Such as "a number from 50 to 500000 mm"."""

    def phrase(number: str, whole: str, above: str, start: str, end: str) -> str:
        words = [whole if quantity.integer else number]
        for word, bound in ((above, quantity.above), (start, quantity.min), (end, quantity.max)):
            if math.isfinite(bound):
                words.append(f"{word} {format_number(bound)}")
        return " ".join(words if quantity.unit == "1" else [*words, quantity.unit])

    return Text(
        phrase("a number", "a whole number", "above", "from", "up to"),
        phrase("eine Zahl", "eine ganze Zahl", "über", "von", "bis"),
    )


def parse_possible(quantity: Quantity, raw: Any) -> Value:
    """Like `parse_value`, but refuses a value that the quantity cannot take."""
    value = parse_value(quantity, raw)
    if isinstance(value, float) and not possible(quantity, value):
        raise InputError(
            f"{quantity.name} = {raw!r} is impossible. Give {possible_range(quantity).en}."
        )
    return value


def show(value: Any) -> str:
    """A value as a user would type it."""
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    return value if isinstance(value, str) else format_number(float(value), digits=6)
