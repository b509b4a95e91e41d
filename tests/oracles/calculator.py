"""A reader with a pocket calculator: evaluates equations as a sheet prints them.

It shares nothing with the product, and knows only the notation of school mathematics.
"""

import math
import re
from xml.etree import ElementTree

from scipy.special import ndtri

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = {
    **{"−": "-", "·": "*", "^": "**", "π": "pi", "∞": "inf", "Φ⁻¹": "ndtri", ";": ","},
    **{"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "√": "sqrt"},
    **{"sin²": "sin2", "cos²": "cos2", "tan²": "tan2"},
}
_KNOWN = {
    **{name: getattr(math, name) for name in ("pi", "inf", "sqrt", "exp", "floor", "ceil")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan")},
    **{f"{n}2": lambda x, n=n: getattr(math, n)(x) ** 2 for n in ("sin", "cos", "tan")},
    **{"arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "ln": math.log},
    **{"min": min, "max": max, "abs": abs, "ndtri": ndtri, "__builtins__": {}},
}
NUMBER = re.compile(r"−?(?:∞|(?:\d+(?:[.,]\d+)?·)?10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|\d+(?:[.,]\d+)?)")


def calculate(text, symbols=None):
    """`symbols` gives values by their printed names; an angle's is in radians."""
    values = []
    if symbols:

        def put_in(found):
            values.append(symbols[found[0]])
            return f"v[{len(values) - 1}]"

        names = sorted((name for name in symbols if name in text), key=len, reverse=True)
        pattern = "|".join(map(re.escape, names)) or "(?!)"
        text = re.sub(rf"(?<![A-Za-z_\d])(?:{pattern})(?![A-Za-z_\d]|,\w)", put_in, text)
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"√([\d.]+)", r"√(\1)", text)
    text = re.sub(r"([\d.]+(?:·10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?)°", r"(\1·π/180)", text)
    for sign, meant in _SIGNS.items():
        text = text.replace(sign, meant)
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**({power[0].translate(_PLAIN)})", text)
    text = re.sub(r"(?<=[\d)\]])\|", ")", text).replace("|", "abs(")
    return eval(text, _KNOWN | {"v": values})


def read(printed):
    """The number at the start of a text, and the place value of its last digit."""
    text = NUMBER.match(printed)[0]
    if "∞" in text:
        return calculate(text), 0.0
    mantissa = re.match(r"[−\d.,]+", text)[0]
    digits = len(re.sub(r"\D", "", mantissa).lstrip("0"))
    value = calculate(text)
    return value, 10.0 ** (
        math.floor(math.log10(abs(value))) + 1 - max(digits, 4)
    ) if value else 0.0


def gives(numbers, printed):
    """Whether the numbers round to the printed value, taken to have four digits or more."""
    value, last_place = read(printed)
    found = calculate(numbers)
    found = math.degrees(found) if printed.endswith("°") and "arc" in numbers else found
    return found == value or abs(found - value) <= (0.500001 * last_place if value else 1e-9)


def from_mathml(element):
    """A typeset formula as one line, with brackets wherever the layout alone groups."""
    tag, parts = element.tag.rpartition("}")[2], [from_mathml(each) for each in element]
    if tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if tag == "msup" and parts[0] in ("sin", "cos", "tan", "Φ"):
        return parts[0] + ("⁻¹" if parts[0] == "Φ" else "²")
    if tag == "msup":
        return f"(({parts[0]})^({parts[1]}))"
    if tag == "msqrt":
        return f"√({''.join(parts)})"
    return f"{element.text} " if element.text in (",", ";") else element.text or "".join(parts)


def typeset_equations(page):
    """The sides of each equation of an HTML sheet."""
    for chain in re.findall(r'<div class="wide chain">(.*?)\n</div></div>', page, re.DOTALL):
        pieces = re.findall("<math.*?</math>", chain, re.DOTALL)
        text = "".join(from_mathml(ElementTree.fromstring(each)) for each in pieces)
        yield re.sub(r"(?<![,;])\s", "", text).split("=")
