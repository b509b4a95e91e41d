"""A strength class, fck and fcm each stand in for the one that a model takes."""

import re
from typing import Any

from ..declaration import Model
from ..errors import BadValue
from ..quantities import Quantity
from ..text import Text
from .numerals import tidy

CONCRETE = "concrete"
STRENGTHS = ("fcm", "fck")
CLASSES = Quantity(CONCRETE, "", "strength class", "Festigkeitsklasse")
# Exposure and moisture classes may follow, as on a drawing. They do not bear on the strength.
_CLASS = re.compile(
    r"C ?(\d{1,3})(?: ?/ ?(\d{1,3}))?(?:[ ,;/+(-]+(?:X[0CDSFAM]\d?|W[OFASU])\)?)*", re.IGNORECASE
)
_NO_CLASS = Text(
    'is no strength class. Write it like "C30/37".',
    "ist keine Festigkeitsklasse. Schreibweise: C30/37.",
)


def strength_input(model: Model) -> str | None:
    return next((name for name in STRENGTHS if name in model.inputs), None)


def stand_ins(model: Model) -> list[str]:
    """The keys that set the model's strength without being its name."""
    others = [key for key in (CONCRETE, *STRENGTHS) if key not in model.inputs]
    return others if strength_input(model) else []


def is_other_strength(model: Model, key: str) -> bool:
    return key in STRENGTHS and key in stand_ins(model)


def margin(given: str, wanted: str) -> float:
    """What to add to the strength `given` to get the strength `wanted`."""
    from ...kernels.concrete import STRENGTH_MARGIN

    return STRENGTH_MARGIN * ((wanted == "fcm") - (given == "fcm"))


def concrete_strength(grade: Any, name: str) -> float:
    """`fck` or `fcm` of a strength class such as "C80/95"."""
    match = _CLASS.fullmatch(tidy(str(grade)))
    if not match or (match[2] and not int(match[1]) < int(match[2]) <= 1.5 * int(match[1])):
        raise BadValue(CONCRETE, grade, _NO_CLASS)
    return int(match[1]) + margin("fck", name)
