"""Terms as a reader sees them: in symbols or with the numbers put in, typeset or on one line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ...studies.quantities import Quantity
from ...studies.text import Language
from ...studies.working.digits import put_in
from ...studies.working.terms import Term
from ..documents import maths as m
from ..typeset.markup import literal, symbol
from ..typeset.wording import NBSP

_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_POWER_OF_TEN = re.compile("10⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PAIRS = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_PLUS, _MINUS, _TIMES = m.Operator("+"), m.Operator("−"), m.Operator("·")
_PI, _HALF_TURN = m.Symbol(r"\pi"), m.Number("180")


def figures(number: Decimal, language: Language) -> str:
    """With a power of ten where it is very small or large; for the large, one of a thousand."""
    if not number.is_finite():
        return "–" if number.is_nan() else "−∞" if number < 0 else "∞"
    size, is_whole = number.adjusted(), int(number.as_tuple().exponent) <= 0
    is_short = len(number.as_tuple().digits) < 4 and size < 6
    power = 0 if -5 < size < 5 or (0 < size < 7 and (is_whole or is_short)) else size
    power = power if power < 0 else power // 3 * 3
    text = f"{number.scaleb(-power):f}" if number else "0"
    if power and number:
        text = f"{text}·10{str(power).translate(_RAISED)}".removeprefix("1·")
    return text.replace("-", "−").replace(".", "," if language == "de" else ".")


def symbol_of(quantity: Quantity) -> m.Math:
    """A quantity without a symbol goes by its name."""
    return m.Symbol(quantity.symbol) if quantity.symbol else m.Words(literal(quantity.name))


def _is_sum(math: m.Math) -> bool:
    return isinstance(math, m.Row) and any(each in (_PLUS, _MINUS) for each in math.items[1:])


def _is_signed(math: m.Math) -> bool:
    if isinstance(math, m.Row):
        return math.items[0] == _MINUS or _is_signed(math.items[0])
    if isinstance(math, m.Fraction):
        return _is_signed(math.numerator) and not _is_sum(math.numerator)
    return isinstance(math, m.Number) and math.text.startswith("−")


def _is_single(math: m.Math) -> bool:
    """Whether it can be a base, an exponent or a divisor without brackets."""
    if isinstance(math, m.Number):
        return math.text.replace(",", "").replace(".", "").isdecimal() or math.text == "∞"
    if isinstance(math, m.Symbol):
        return "/" not in math.tex.partition("_")[0]
    return not isinstance(math, m.Row | m.Fraction | m.Power)


def _row(*parts: m.Math) -> m.Row:
    return m.Row([e for part in parts for e in (part.items if isinstance(part, m.Row) else [part])])


def _bracketed(math: m.Math, needed: bool) -> m.Math:
    return m.Brackets(math) if needed else math


@dataclass(frozen=True)
class Notation:
    """With `digits`, numbers stand in place of the symbols."""

    language: Language
    digits: int | None = None

    def of(self, term: Term, unit: str = "") -> m.Math:
        """An angle that is wanted in degrees needs no factor."""
        return self._math(term.args[0] if term.op == "degrees" and unit == "deg" else term)

    def _leaf(self, term: Term) -> m.Math:
        if term.op == "pi":
            return _PI
        if term.line is None or self.digits:
            return m.Number(figures(put_in(term, self.digits or 6), self.language))
        name = symbol_of(term.line.quantity)
        return _row(name, m.Brackets(self._math(term.args[0]))) if term.args else name

    def _angle(self, term: Term) -> m.Math:
        """From degrees to radians."""
        angle = self._math(term)
        if term.op == "number" or (term.line and term.line.quantity.unit == "deg"):
            return m.Number(f"{angle.text}°") if isinstance(angle, m.Number) else angle
        return m.Fraction(_row(_bracketed(angle, _is_sum(angle)), _TIMES, _PI), _HALF_TURN)

    def _math(self, term: Term) -> m.Math:
        if term.op in ("number", "pi", "name", "at"):
            return self._leaf(term)
        if term.op == "radians":
            return self._angle(term.args[0])
        args = list(map(self._math, term.args))
        a, b = args[0], args[-1]
        match term.op:
            case "+":
                return _row(a, _PLUS, _bracketed(b, _is_signed(b)))
            case "-":
                return _row(a, _MINUS, _bracketed(b, _is_sum(b) or _is_signed(b)))
            case "*":
                second = _bracketed(b, _is_sum(b) or _is_signed(b))
                return _row(_bracketed(a, _is_sum(a)), _TIMES, second)
            case "/":
                return m.Fraction(a, b)
            case "^" if term.args[0].op in ("sin", "cos", "tan") and term.args[1].is_number(2):
                return m.Function(f"{term.args[0].op}²", [self._math(term.args[0].args[0])])
            case "^":
                is_starred = isinstance(a, m.Symbol) and "^" in a.tex
                return m.Power(_bracketed(a, is_starred or not _is_single(a)), _slanted(b))
            case "negative":
                return _row(_MINUS, _bracketed(a, _is_sum(a) or _is_signed(a)))
            case "sqrt":
                return m.Root(a)
            case "degrees":
                return m.Fraction(_row(_bracketed(a, _is_sum(a)), _TIMES, _HALF_TURN), _PI)
            case "within":
                return a
            case "clip":
                return m.Function("min", [m.Function("max", args[:2]), b])
            case "quantile":
                return m.Function("Φ⁻¹", args)
        return m.Brackets(a, _PAIRS[term.op]) if term.op in _PAIRS else m.Function(term.op, args)


def _slanted(exponent: m.Math) -> m.Math:
    """A stacked fraction would be too small to read there."""
    if isinstance(exponent, m.Fraction):
        parts = exponent.numerator, exponent.denominator
        if all(map(_is_single, parts)):
            return m.Row([parts[0], m.Words("/"), parts[1]])
    return exponent


def _pieces(math: m.Math, language: Language) -> Iterator[str]:
    def line(inner: m.Math, bracketed: bool = False) -> str:
        return one_line(_bracketed(inner, bracketed), language)

    match math:
        case m.Symbol(tex):
            yield symbol(tex)
        case m.Number(text, unit):
            yield text + (unit if unit in ("", "°") else f"{NBSP}{unit}")
        case m.Words(text):
            yield text
        case m.Operator(sign):
            yield f" {sign} "
        case m.Row(items):
            yield "−" if items[0] == _MINUS else line(items[0])
            yield from map(line, items[1:])
        case m.Fraction(above, below):
            yield line(above, _is_sum(above) or isinstance(above, m.Fraction))
            is_power = isinstance(below, m.Power) or _POWER_OF_TEN.fullmatch(line(below))
            yield "/" + line(below, not (_is_single(below) or is_power))
        case m.Power(base, m.Number("2" | "3" | "4" as small)):
            yield line(base) + small.translate(_RAISED)
        case m.Power(base, exponent):
            yield f"{line(base)}^{line(exponent, not _is_single(exponent))}"
        case m.Root(radicand):
            yield "√" + line(
                radicand, not (isinstance(radicand, m.Number) and _is_single(radicand))
            )
        case m.Brackets(body, pair):
            yield pair[0] + line(body) + pair[1]
        case m.Function(name, arguments):
            yield f"{name}({('; ' if language == 'de' else ', ').join(map(line, arguments))})"


def one_line(math: m.Math, language: Language) -> str:
    """As markup, with the brackets that fractions and powers need there."""
    return "".join(_pieces(math, language))
