"""From the text of a formula to a tree that holds nothing but arithmetic. The text is never run."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import InputError
from ..text import Text

MOST_CHARACTERS = 500
MOST_DEPTH = 30
GREATEST_EXPONENT = 100

OF_SEVERAL = ("min", "max")
FUNCTIONS = (*OF_SEVERAL, "abs", "sqrt", "exp", "log", "floor", "ceil")
_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
    **{ast.And: "and", ast.Or: "or", ast.USub: "negative"},
}
_ON_NUMBERS: dict[str, Any] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"**": math.pow, "negative": operator.neg},
}
_ALLOWED = Text(
    "Use numbers, names, + - * / **, comparisons, and, or, `a if test else b`, and {functions}.",
    "Zulässig sind Zahlen, Namen, + - * / **, Vergleiche, `and`, `or`, `a if test else b` und "
    "{functions}.",
).format(functions=", ".join(FUNCTIONS))
_FOREIGN = re.compile(r"[^A-Za-z0-9_ .,()+*/<>=!-]")
_DECIMAL_COMMA = re.compile(r"(?<![\w.])(\d+),(\d+)(?![\d.])")

_NOT_ALLOWED = Text("is not allowed. {allowed}", "ist nicht zulässig. {allowed}")
_PART = Text("The part from character {place} {why}", "Der Teil ab Zeichen {place} {why}")
_NO_FUNCTION = Text(
    "calls no known function. Write * to multiply. {allowed}",
    "ruft keine bekannte Funktion auf. Zum Multiplizieren * schreiben. {allowed}",
)
_ONE, _SEVERAL = (
    Text("one value", "einen Wert"),
    Text("two values or more", "mindestens zwei Werte"),
)
_ARGUMENTS = Text("must give {name} {values}.", "muss {name} {values} übergeben.")
_TOO_DEEP = Text(
    "It is more than {most} operations deep. Split it into several.",
    "Sie ist tiefer als {most} Rechenschritte geschachtelt. In mehrere Formeln aufteilen.",
)
_LARGE_EXPONENT = Text(
    "has an exponent beyond {most}. Mend it.",
    "hat einen Exponenten über {most}. Diesen berichtigen.",
)
_NOT_FINITE = Text(
    "is no finite number. Mend it.", "ist keine endliche Zahl. Diesen Teil berichtigen."
)
_NEAR = Text(" near character {offset}", " bei Zeichen {offset}")
_UNREADABLE = Text(
    "It cannot be read{place}. Check the brackets, write each *, and leave units out.",
    "Sie ist{place} nicht lesbar. Die Klammern prüfen, jedes * ausschreiben und Einheiten "
    "weglassen.",
)
_NESTED = Text(
    "It nests too deeply. Split it into several.",
    "Sie ist zu tief geschachtelt. In mehrere Formeln aufteilen.",
)
_TOO_LONG = Text(
    "It has {length:,} characters; the limit is {most}. Split it into several.",
    "Sie hat {length:,} Zeichen; die Grenze ist {most}. In mehrere Formeln aufteilen.",
)
_POWER = Text("Write ** for a power.", "Für eine Potenz ** schreiben.")
_FOREIGN_SIGN = Text(
    "The sign {sign!r} is not allowed. {mend}", "Das Zeichen {sign!r} ist nicht zulässig. {mend}"
)
_AMBIGUOUS = Text(
    "{typed} is ambiguous. Write {whole}.{fraction}, or a space after the comma.",
    "{typed} ist mehrdeutig. {whole}.{fraction} schreiben oder nach dem Komma ein Leerzeichen "
    "setzen.",
)


class Operation(NamedTuple):
    sign: str  # of an operator, a function's name, "if" or "compare"
    operands: tuple["Term", ...]
    comparisons: tuple[str, ...] = ()  # the signs between the operands of "compare"


Term = float | str | Operation  # a text is the name of a variable


def _refusal(node: ast.expr, why: Text) -> InputError:
    return InputError(_PART.format(place=node.col_offset + 1, why=why))


def _number(term: Term) -> float | None:
    """The value of plain arithmetic on numbers."""
    if not isinstance(term, Operation):
        return None if isinstance(term, str) else term
    values = list(map(_number, term.operands))
    if term.sign not in _ON_NUMBERS or None in values:
        return None
    try:
        return _ON_NUMBERS[term.sign](*values)
    except (ArithmeticError, ValueError):
        return math.nan


def _call(node: ast.Call) -> str:
    name = node.func.id if isinstance(node.func, ast.Name) else None
    if name is None or name not in FUNCTIONS:
        raise _refusal(node, _NO_FUNCTION.format(allowed=_ALLOWED))
    several = name in OF_SEVERAL
    if node.keywords or not node.args or (len(node.args) > 1) != several:
        raise _refusal(node, _ARGUMENTS.format(name=name, values=_SEVERAL if several else _ONE))
    return name


def _operation(node: ast.expr, inner: Callable[..., tuple[Term, ...]]) -> Term:
    match node:
        case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool):
            return float(str(number))  # a huge int would overflow
        case ast.Name(id=name) if name not in FUNCTIONS:
            return name
        case ast.UnaryOp(op=ast.UAdd()):
            return inner(node.operand)[0]
        case ast.UnaryOp() if type(node.op) in _SIGNS:
            return Operation(_SIGNS[type(node.op)], inner(node.operand))
        case ast.BinOp() if type(node.op) in _SIGNS:
            return Operation(_SIGNS[type(node.op)], inner(node.left, node.right))
        case ast.BoolOp():
            return Operation(_SIGNS[type(node.op)], inner(*node.values))
        case ast.Compare() if all(type(each) in _SIGNS for each in node.ops):
            signs = tuple(_SIGNS[type(each)] for each in node.ops)
            return Operation("compare", inner(node.left, *node.comparators), signs)
        case ast.IfExp():
            return Operation("if", inner(node.test, node.body, node.orelse))
        case ast.Call():
            return Operation(_call(node), inner(*node.args))
    raise _refusal(node, _NOT_ALLOWED.format(allowed=_ALLOWED))


def _term(node: ast.expr, depth: int) -> Term:
    if depth > MOST_DEPTH:
        raise InputError(_TOO_DEEP.format(most=MOST_DEPTH))
    term = _operation(node, lambda *nodes: tuple(_term(each, depth + 1) for each in nodes))
    exponent = term.operands[1] if isinstance(term, Operation) and term.sign == "**" else 0.0
    if abs(_number(exponent) or 0) > GREATEST_EXPONENT:
        raise _refusal(node, _LARGE_EXPONENT.format(most=GREATEST_EXPONENT))
    if not math.isfinite(_number(term) or 0):
        raise _refusal(node, _NOT_FINITE)
    return term


def _syntax(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text, mode="eval").body
    except SyntaxError as error:
        place = _NEAR.format(offset=error.offset) if error.offset else ""
        raise InputError(_UNREADABLE.format(place=place)) from None
    except (RecursionError, MemoryError):
        raise InputError(_NESTED) from None


def parse_formula(text: str) -> Term:
    """`text` is on one line."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(_TOO_LONG.format(length=len(text), most=MOST_CHARACTERS))
    if foreign := _FOREIGN.search(text):
        mend = _POWER if foreign[0] in "^²³" else _ALLOWED
        raise InputError(_FOREIGN_SIGN.format(sign=foreign[0], mend=mend))
    if comma := _DECIMAL_COMMA.search(text):
        raise InputError(_AMBIGUOUS.format(typed=comma[0], whole=comma[1], fraction=comma[2]))
    return _term(_syntax(text), 0)


def names_in(term: Term) -> tuple[str, ...]:
    if isinstance(term, Operation):
        return tuple(dict.fromkeys(name for each in term.operands for name in names_in(each)))
    return (term,) if isinstance(term, str) else ()
