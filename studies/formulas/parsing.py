"""From the text of a formula to a tree that holds nothing but arithmetic. The text is never run."""

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import InputError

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
_ALLOWED = (
    "Use numbers, names, + - * / **, comparisons, and, or, `a if test else b`, "
    f"and {', '.join(FUNCTIONS)}."
)
_FOREIGN = re.compile(r"[^A-Za-z0-9_ .,()+*/<>=!-]")
_DECIMAL_COMMA = re.compile(r"(?<![\w.])(\d+),(\d+)(?![\d.])")


class Operation(NamedTuple):
    sign: str  # of an operator, a function's name, "if" or "compare"
    operands: tuple["Term", ...]
    comparisons: tuple[str, ...] = ()  # the signs between the operands of "compare"


Term = float | str | Operation  # a text is the name of a variable


def _refusal(node: ast.expr, why: str = f"is not allowed. {_ALLOWED}") -> InputError:
    return InputError(f"The part from character {node.col_offset + 1} {why}")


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
        raise _refusal(node, f"calls no known function. Write * to multiply. {_ALLOWED}")
    several = name in OF_SEVERAL
    if node.keywords or not node.args or (len(node.args) > 1) != several:
        raise _refusal(
            node, f"must give {name} {'two values or more' if several else 'one value'}."
        )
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
    raise _refusal(node)


def _term(node: ast.expr, depth: int) -> Term:
    if depth > MOST_DEPTH:
        raise InputError(f"It is more than {MOST_DEPTH} operations deep. Split it into several.")
    term = _operation(node, lambda *nodes: tuple(_term(each, depth + 1) for each in nodes))
    exponent = term.operands[1] if isinstance(term, Operation) and term.sign == "**" else 0.0
    if abs(_number(exponent) or 0) > GREATEST_EXPONENT:
        raise _refusal(node, f"has an exponent beyond {GREATEST_EXPONENT}. Mend it.")
    if not math.isfinite(_number(term) or 0):
        raise _refusal(node, "is no finite number. Mend it.")
    return term


def _syntax(text: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text, mode="eval").body
    except SyntaxError as error:
        place = f" near character {error.offset}" if error.offset else ""
        raise InputError(
            f"It cannot be read{place}. Check the brackets, write each *, and leave units out."
        ) from None
    except (RecursionError, MemoryError):
        raise InputError("It nests too deeply. Split it into several.") from None


def parse_formula(text: str) -> Term:
    """`text` is on one line."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"It has {len(text):,} characters; the limit is {MOST_CHARACTERS}. "
            "Split it into several."
        )
    if foreign := _FOREIGN.search(text):
        mend = "Write ** for a power." if foreign[0] in "^²³" else _ALLOWED
        raise InputError(f"The sign {foreign[0]!r} is not allowed. {mend}")
    if comma := _DECIMAL_COMMA.search(text):
        raise InputError(
            f"{comma[0]} is ambiguous. Write {comma[1]}.{comma[2]}, or a space after the comma."
        )
    return _term(_syntax(text), 0)


def names_in(term: Term) -> tuple[str, ...]:
    if isinstance(term, Operation):
        return tuple(dict.fromkeys(name for each in term.operands for name in names_in(each)))
    return (term,) if isinstance(term, str) else ()
