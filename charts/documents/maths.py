"""The tree of a formula. It says how the formula looks, and computes nothing."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Symbol:
    r"""Written as for `markup.symbol`: \sigma_{s,cr}"""

    tex: str


@dataclass(frozen=True)
class Number:
    """As the reader is to see it, in the document's language: −1,25·10⁻³"""

    text: str
    unit: str = ""


@dataclass(frozen=True)
class Words:
    """Upright text, which is markup."""

    text: str


@dataclass(frozen=True)
class Operator:
    """Such as + − · / ≤. A long row breaks before one. At the start of a row it is a sign."""

    sign: str


@dataclass(frozen=True)
class Row:
    """Items side by side. It sets no brackets of its own."""

    items: Sequence["Math"]


@dataclass(frozen=True)
class Fraction:
    numerator: "Math"
    denominator: "Math"


@dataclass(frozen=True)
class Power:
    """The base gets brackets where it would be misread without."""

    base: "Math"
    exponent: "Math"


@dataclass(frozen=True)
class Root:
    radicand: "Math"
    index: "Math | None" = None


@dataclass(frozen=True)
class Brackets:
    """They grow with what they hold. `pair` is one of () [] {} || ⌈⌉ ⌊⌋."""

    body: "Math"
    pair: str = "()"


@dataclass(frozen=True)
class Function:
    """max(a, b), and in German max(a; b). `name` is markup."""

    name: str
    arguments: Sequence["Math"]


Math = Symbol | Number | Words | Operator | Row | Fraction | Power | Root | Brackets | Function
