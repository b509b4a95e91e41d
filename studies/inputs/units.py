"""Units as engineers spell them. Each is converted or refused: none is dropped or cancelled."""

import re
from functools import cache, lru_cache
from typing import Any

from ..quantities import Quantity
from ..text import Text
from .numerals import tidy

SIGNIFICANT_DIGITS = 14  # drops the noise of 0.1 + 0.2, so that .sel(rho=0.3) works
NO_UNIT = "-"
# The words of the trade's units. They are known in any case, and without brackets.
_WORDS = {
    word.lower(): word
    for kind in (
        "mm cm dm m in inch inches ft feet Zoll lfm lfdm MPa GPa kPa psi ksi",
        "N kN MN kip kips lbf lb lbs kg kgf kp tf tm Nm kNm MNm Nmm kNmm Ncm kNcm kipft kipin",
        "K °C % ‰ ° deg Tage days",
    )
    for word in kind.split()
}
_WORD = re.compile(r"°C|[%‰°]|[^\W\d_]+")
_JOINTS = re.compile(r"(?:1/)?#[23]?(?: ?[/*·⋅.-] ?#[23]?)*")  # with # for each word
_MILLI = re.compile(r"\bm(?=N(?:c?m|mm)?\b|Pa\b)")  # in SI a thousandth, but typed for mega
_SAYS_NONE = ("-", "–", "—", "1", "/", "stk", "stk.", "stück", "pcs")
_SAFE_FOR_PINT = re.compile(r"(?:[^\W\d_]|[%‰°]|1/)(?:[^\W\d_]|[%‰°/*·. ]|\^?-?[1-4](?!\d))*")
_DEFINITIONS = (
    "Nm = newton * meter",  # pint would read a yarn count
    *("Nmm = newton * millimeter", "Ncm = newton * centimeter"),
    *("kipft = kip * foot", "kipin = kip * inch"),
    *("Tage = day", "Zoll = inch", "lfm = meter = lfdm"),
)
# No quotient is one of these, unless units cancel. With each, what it is when given per metre.
_WHOLE = {
    "mm": None,
    "mm2": Text("a steel area per metre, such as As", "eine Fläche je Meter, etwa As"),
    "kN": Text("a force per metre, such as N", "eine Kraft je Meter, etwa N"),
    "kNm": Text("a moment per metre, such as M", "ein Moment je Meter, etwa M"),
}


@cache
def _registry() -> Any:
    import pint

    registry = pint.UnitRegistry(on_redefinition="ignore")
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def rounded(value: float) -> float:
    return float(f"{value:.{SIGNIFICANT_DIGITS}g}")


def is_common_unit(text: str) -> bool:
    words = _WORD.findall(text)
    if not words or any(word.lower() not in _WORDS for word in words):
        return False
    return bool(_JOINTS.fullmatch(_WORD.sub("#", text).replace("^", "")))


@lru_cache(maxsize=1024)
def plain_unit(text: str) -> str:
    """`[MPA]` as MPa, and each way to say "no unit" as a dash."""
    unit = re.sub(r"^in\s+(?=\w|[%‰°])", "", tidy(text).strip("[]() "), flags=re.IGNORECASE)
    if unit.lower() in _SAYS_NONE:
        return NO_UNIT
    if _MILLI.search(unit):
        return unit
    unit = "in" if unit in ('"', "′′", "”") else unit
    return _WORD.sub(lambda word: _WORDS.get(word[0].lower(), word[0]), unit)


def _spelt_for_pint(unit: str) -> str:
    unit = re.sub(r"Δ?°\s*C|(?:delta_)?degC", "K", unit)  # every temperature here is a difference
    unit = unit.replace("°", "deg").replace("%", "percent").replace("‰", "permille")
    return re.sub(r"(?<=[a-zA-Z])([234])", r"**\1", unit)


def _pint_factor(unit: str, target: str) -> float | None:
    unit = re.sub(r"⋅|(?<=[a-zA-Z])-(?=[a-zA-Z])", "*", unit)  # kip-ft
    if len(unit) > 30 or not _SAFE_FOR_PINT.fullmatch(unit):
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


@lru_cache(maxsize=1024)
def factor(unit: str, target: str) -> float | None:
    """What one `unit` is in `target`, or None if it is not of that kind."""
    plain = plain_unit(unit)
    if plain == target or (target == "1" and plain == NO_UNIT):
        return 1.0
    if _MILLI.search(plain) or (target in _WHOLE and re.search(r"/|-\d|\bper\b", plain)):
        return None
    if target.endswith("/m") and target[:-2] in _WHOLE:
        amount, _, length = plain.rpartition("/")
        above, below = factor(amount, target[:-2]), factor(length, "m")
        return rounded(above / below) if above and below else None
    return _pint_factor(plain, target) or _pint_factor(tidy(unit), target)


def per_metre_factor(unit: str, quantity: Quantity) -> float | None:
    return factor(unit, f"{quantity.unit}/m") if adds_up_over_a_width(quantity) else None


def adds_up_over_a_width(quantity: Quantity) -> bool:
    return _WHOLE.get(quantity.unit) is not None


def misfit(unit: str, quantity: Quantity) -> Text:
    """What to give in place of a unit that is not the quantity's kind, and what it likely is."""
    wanted, plain = quantity.printed_unit, plain_unit(unit)
    if (mega := _MILLI.sub("M", plain)) != plain:
        return Text(
            f"Its m means milli. Did you mean {mega}?", f"Das m heißt Milli. Ist {mega} gemeint?"
        )
    mend = Text(f"Use {wanted} or a unit like it.", f"In {wanted} angeben.")
    if not wanted:
        mend = Text("Use a plain number.", "Nur die Zahl angeben.")
    for whole, meaning in _WHOLE.items():
        if meaning and whole == quantity.unit and per_metre_factor(unit, quantity):
            return Text(
                f"A value per metre needs one width b to be multiplied by. {mend.en}",
                f"Ein Wert je Meter braucht eine Breite b. {mend.de}",
            )
        if meaning and factor(unit, f"{whole}/m"):
            return Text(f"It is {meaning.en}. {mend.en}", f"Das ist {meaning.de}. {mend.de}")
    return mend


def stated_unit(raw: Any) -> tuple[Any, str]:
    """The numbers of a Python object, and the unit that it carries as in pint or xarray."""
    if isinstance(raw, str | int | float | list | tuple):
        return raw, ""
    if hasattr(raw, "attrs"):  # xarray and pandas
        if unit := getattr(raw.dtype, "units", None) if hasattr(raw, "dtype") else None:
            return raw.values.quantity.magnitude, f"{unit:~C}" or "1"
        numbers, own = stated_unit(raw.data) if hasattr(raw, "dims") else (raw, "")
        said = (str(v) for k, v in raw.attrs.items() if str(k).lower() in ("units", "unit"))
        return (numbers, own) if own else (raw.values, next(said, "").strip())
    if hasattr(raw, "magnitude"):
        return raw.magnitude, f"{raw.units:~C}" or "1"
    if hasattr(raw, "value") and (unit := getattr(raw, "unit", getattr(raw, "units", None))):
        return raw.value, str(unit)
    return raw, ""
