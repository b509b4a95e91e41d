"""Which input a column's heading names, and in what unit."""

import re
from difflib import get_close_matches
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from ..declaration import REQUIRED, Model
from ..inputs.numerals import tidy
from ..inputs.rules import accepted_names, may_be_slip
from ..inputs.strengths import CONCRETE
from ..inputs.units import is_common_unit, plain_unit
from ..quantities import find_quantity

_CONCRETE_LABELS = (
    *("concrete class", "concrete grade", "strength class"),
    *("Beton", "Betonklasse", "Betongüte", "Festigkeitsklasse", "Betonfestigkeitsklasse"),
)
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "θ": "theta", "ρ": "rho", "σ": "sigma"}
_SPELT_OUT = str.maketrans(
    dict.fromkeys("⌀Øø∅φΦ", "phi")
    | _GREEK
    | {letter.upper(): word for letter, word in _GREEK.items()}
    | {"Δ": "d", "∆": "d", "δ": "d", "ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}
    | {"Ä": "Ae", "Ö": "Oe", "Ü": "Ue"}
)
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^[\]]*)]|\(([^()]*)\))[\s:*]*")
# d_m is a mean diameter rather than d in metres, so a unit after _ has two letters.
_BEFORE_UNIT = re.compile(r"[ _]in[ _]| ?[/,] ?| |_(?=..)", re.IGNORECASE)
_UNIT_IN_TEXT = re.compile(r"(?:[\[(]|\bin\s)\s*([^\s\]),;]+)")
LONGEST_HEADING = 200


class Likeness(IntEnum):
    ASSIGNED = -1  # by the user
    SAME = 0  # the name, a label or a symbol, whatever its spacing
    OTHER_CASE = 1
    GENERAL = 2  # the label that other models have for it


class Match(NamedTuple):
    names: tuple[str, ...]  # several, if the heading fits them alike
    likeness: Likeness
    stem: str  # the heading without its unit
    unit: str


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", tidy(text).translate(_SPELT_OUT))


def is_unit(text: str) -> bool:
    """Whether a cell holds just a unit."""
    bracketed = text.startswith(("[", "(")) and text.endswith(("]", ")"))
    return bracketed or is_common_unit(plain_unit(text))


def mentions_unit(text: str) -> bool:
    words = [
        *_UNIT_IN_TEXT.findall(tidy(text)),
        *re.findall(r"(?:/ ?|, (?=\S\S))(\S+)$", tidy(text)),
    ]
    return any(is_common_unit(word.rstrip(".")) for word in words)


def _labels(model: Model, name: str) -> list[str]:
    if name == CONCRETE:
        return [*_CONCRETE_LABELS]
    labels = model.quantity(name).label
    return [*labels, *(label.partition(",")[0] for label in labels)]


@cache
def _spellings(model: Model) -> dict[str, list[str]]:
    """Each accepted heading, squeezed and in lower case, with the inputs that it may mean."""
    names = accepted_names(model)
    by_label: dict[str, list[str]] = {}
    by_name: dict[str, list[str]] = {}
    for name in names:
        by_name.setdefault(squeezed(name).lower(), []).append(name)
        symbols = [name] if name == CONCRETE else [name, model.quantity(name).symbol]
        for label in _labels(model, name):
            forms = [label, *(label + s for s in symbols), *(s + label for s in symbols)]
            for form in {squeezed(form).lower() for form in forms}:
                if name not in by_label.setdefault(form, []):
                    by_label[form].append(name)
    return by_label | by_name


@cache
def _general_spellings(model: Model) -> dict[str, str]:
    """Only of required inputs: a column that a sound table passes through stays unread."""
    general = {n: find_quantity(n, None) for n, need in model.inputs.items() if need is REQUIRED}
    return {
        squeezed(label + symbol).lower(): name
        for name, quantity in general.items()
        for label in (quantity.label if quantity else ())
        for symbol in ("", name)
    }


def _named(model: Model, stem: str, unit: str) -> Match | None:
    if stem in accepted_names(model):
        return Match((stem,), Likeness.SAME, stem, unit)
    key = squeezed(stem)
    # A result such as s_w is no input in disguise, and neither is d/h, c' or s+2.
    if stem in model.outputs or (len(key) < 5 and re.search(r"[^\w\s,.:*⌀∅∆-]", stem)):
        return None
    names = _spellings(model).get(key.lower())
    if not names:
        name = _general_spellings(model).get(key.lower())
        return Match((name,), Likeness.GENERAL, stem, unit) if name else None
    if same := [name for name in names if squeezed(name) == key]:
        return Match(tuple(same), Likeness.SAME, stem, unit)
    is_name = squeezed(names[0]).lower() == key.lower()
    return Match(tuple(names), Likeness.OTHER_CASE if is_name else Likeness.SAME, stem, unit)


def split_unit(heading: str) -> tuple[str, str]:
    text = tidy(heading)
    if len(text) > LONGEST_HEADING:
        return text, ""
    if bracketed := _BRACKETED.fullmatch(text):
        return bracketed[1], plain_unit(bracketed[2] or bracketed[3] or "")
    for gap in _BEFORE_UNIT.finditer(text, 1):
        if is_common_unit(text[gap.end() :]):
            return text[: gap.start()], plain_unit(text[gap.end() :])
    return text, ""


@lru_cache(maxsize=4096)
def match(model: Model, heading: str) -> Match | None:
    text = tidy(heading)
    if len(text) > LONGEST_HEADING:
        return None
    stem, unit = split_unit(text)
    whole = _named(model, text, "")
    # Squeezing would lose the unit of "rho [%]", and make "E [cm]" the modulus Ecm.
    if unit and (not unit.isalpha() or (is_common_unit(unit) and text[-1] in ")]")):
        return _named(model, stem, unit)
    return whole or _named(model, stem, unit)


def lookalike(model: Model, heading: str, given: set[str]) -> str | None:
    """The input that a heading which matches none may have meant."""
    stem, _ = split_unit(heading[:LONGEST_HEADING])
    key = squeezed(stem).lower()
    if not key or key in (squeezed(name).lower() for name in model.outputs):
        return None
    spellings = _spellings(model)
    for close in get_close_matches(key, spellings, n=5, cutoff=0.6):
        one_slip = len(key) == len(close) > 2 and (
            sorted(key) == sorted(close) or sum(map(str.__ne__, key, close)) == 1
        )
        name = spellings[close][0]
        if len(key) < 5 and not may_be_slip(stem, name):
            continue
        if name in given and close != squeezed(name).lower():
            continue  # "Durchmesser" beside Ø is rather the outer diameter than the bar's
        if one_slip or get_close_matches(key, [close], cutoff=0.8):
            return name
    # "c_nom" or "cover" matters only where the default of c would be taken instead.
    words = [squeezed(word).lower() for word in re.split(r"[\s_,./-]+", stem)]
    for name in accepted_names(model):
        labels = [squeezed(label).lower() for label in _labels(model, name)]
        in_label = len(key) > 4 and any(key in label or label in key for label in labels)
        plain = squeezed(name).lower()
        if name not in given and (in_label or plain in (*words, key) or key == f"{plain}nom"):
            return name
    return None
