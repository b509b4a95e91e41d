"""Small steps that many models share."""

import math

from .jit import formula

KILO = 1e3
PER_CENT = 100.0


@formula
def same(value: float) -> float:
    return value


@formula
def product(first: float, second: float) -> float:
    return first * second


@formula
def ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator


@formula
def exceeds(value: float, limit: float) -> bool:
    return value > limit


@formula
def reaches(value: float, limit: float) -> bool:
    return value >= limit


@formula
def never() -> bool:
    return False


@formula
def outside(value: float, low: float, high: float) -> bool:
    """The bounds count as inside, and so does NaN."""
    return (value < low) | (value > high)


@formula
def is_nan(value: float) -> bool:
    return math.isnan(value)


@formula
def where(condition: bool, then: float, otherwise: float) -> float:
    """Both values are computed first. Behind an `if`, a vector loop would load under a mask."""
    return then if condition else otherwise


@formula
def pick(place: float, a: float, b: float, c: float, d: float, e: float) -> float:
    """The value at this place, counted from 0."""
    return where(place == 0, a, where(place == 1, b, where(place == 2, c, where(place == 3, d, e))))


@formula
def clip(value: float, low: float, high: float) -> float:
    """Unlike min and max, this passes NaN on."""
    value = low if value < low else value
    return high if value > high else value


@formula
def ramp(x: float, x_0: float, x_1: float, y_0: float, y_1: float) -> float:
    """y = y_0 + (y_1 − y_0)(x − x_0)/(x_1 − x_0) between two points, and held outside them."""
    return y_0 + (y_1 - y_0) * clip((x - x_0) / (x_1 - x_0), 0.0, 1.0)


@formula
def circle_area(diameter: float) -> float:
    """A = π d²/4."""
    return math.pi * diameter**2 / 4
