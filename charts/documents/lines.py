"""Reduces a formula to the few shapes that are drawn, and breaks a long one into lines.

Neither MathML nor Typst breaks inside brackets or a fraction, so it is done here for both. Widths
are estimates, in font sizes, for DejaVu Sans.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...studies.text import Language
from ..typeset.markup import Run, runs, symbol, words
from . import maths as m


class Shape(NamedTuple):
    """By its kind, `text` and `parts` are:

    italic, upright, number, sign: the characters. operator, separator: a sign that has space
    around it, or after it. row: its items. fraction: numerator and denominator. scripts: base,
    subscript and superscript. root: radicand and index. brackets: the pair, and the body.
    """

    kind: str
    text: str = ""
    parts: Sequence["Shape"] = ()


NOTHING = Shape("row")
EQUALS = Shape("operator", "=")
_NARROW = frozenset(" \u00a0\u202f.,;:·/()[]|ijlftr⁰¹²³⁴⁵⁶⁷⁸⁹")
_BROAD = frozenset("+−=<>≤≥≠≈×±mwMW%‰")
_INDENT = 1.5  # of a line that continues a side


def row(*parts: Shape) -> Shape:
    flat = [at for part in parts for at in (part.parts if part.kind == "row" else [part])]
    return flat[0] if len(flat) == 1 else Shape("row", parts=tuple(flat))


def _letters(run: Run) -> Shape:
    return Shape("italic" if run.italic else "upright", run.text.replace(" ", "\u00a0"))


def _marked(text: str) -> Shape:
    """A subscript and a superscript of one base stand above each other."""
    groups: list[dict[int, list[Shape]]] = []
    for run in runs(text):
        if not run.level or not groups:
            groups.append({0: [], -1: [], 1: []})
        groups[-1][run.level].append(_letters(run))
    triples = ([row(*parts) for parts in group.values()] for group in groups)
    return row(*(Shape("scripts", "", at) if at[1:] != [NOTHING] * 2 else at[0] for at in triples))


def _bracketed(body: Shape, pair: str = "()") -> Shape:
    return Shape("brackets", pair, [body])


def _raised(base: Shape, exponent: Shape) -> Shape:
    if exponent.kind == "fraction" and not any(part.parts for part in exponent.parts):
        exponent = row(exponent.parts[0], Shape("sign", "/"), exponent.parts[1])
    if base.kind == "scripts" and base.parts[2] == NOTHING:
        return base._replace(parts=[*base.parts[:2], exponent])
    whole = base.kind in ("italic", "upright", "brackets")
    if not whole and not (base.kind == "number" and set(base.text) <= set("0123456789.,")):
        base = _bracketed(base)
    return Shape("scripts", parts=[base, NOTHING, exponent])


def shape(node: m.Math, language: Language) -> Shape:
    def of(part: m.Math | None) -> Shape:
        return NOTHING if part is None else shape(part, language)

    match node:
        case m.Symbol(tex):
            return _marked(symbol(tex))
        case m.Number(text, unit):
            digits = _marked(text)
            digits = digits._replace(kind="number") if digits.kind == "upright" else digits
            return row(digits, _marked(unit if unit in ("", "°") else f" {unit}"))
        case m.Words(text):
            gap = Shape("separator")
            pieces = [at for word in words(text) for at in (gap, _marked(word))]
            return row(*pieces[not text.startswith(" ") :], *[gap] * text.endswith(" "))
        case m.Operator(sign):
            return Shape("operator", "".join(run.text for run in runs(sign)))
        case m.Row(items):
            parts = list(map(of, items))
            for place, part in enumerate(parts):
                leads = not place or parts[place - 1].kind == "operator"
                if leads and part.kind == "operator" and part.text in "+−-±":
                    parts[place] = part._replace(kind="sign")
            return row(*parts)
        case m.Fraction(numerator, denominator):
            return Shape("fraction", parts=[of(numerator), of(denominator)])
        case m.Power(base, exponent):
            return _raised(of(base), of(exponent))
        case m.Root(radicand, index):
            return Shape("root", parts=[of(radicand), of(index)])
        case m.Brackets(body, pair):
            return _bracketed(of(body), pair)
        case m.Function(name, arguments):
            comma = Shape("separator", ";" if language == "de" else ",")
            listed = [at for argument in arguments for at in (comma, of(argument))]
            return row(_marked(name), _bracketed(row(*listed[1:])))
    raise TypeError(f"{node!r} is no part of a formula.")


def width(of: Shape) -> float:
    parts = list(map(width, of.parts))
    match of.kind:
        case "fraction":
            return max(parts) + 0.3
        case "scripts":
            return parts[0] + 0.72 * max(parts[1:]) + 0.06
        case "root" | "brackets":
            return parts[0] + 1.2
    own = sum(0.36 if at in _NARROW else 0.86 if at in _BROAD else 0.64 for at in of.text)
    return own + sum(parts) + {"operator": 0.5, "separator": 0.35}.get(of.kind, 0)


def _terms(parts: Sequence[Shape]) -> list[Shape]:
    """Split where it is most natural: after commas, else before plus and minus, else anywhere."""
    places = range(1, len(parts))
    for cuts in (
        [at for at in places if parts[at - 1].kind == "separator" and parts[at - 1].text],
        [at for at in places if parts[at].kind == "operator" and parts[at].text not in "·×/"],
        [at for at in places if parts[at].kind == "operator" or parts[at - 1].kind == "separator"],
    ):
        if cuts:
            return [row(*parts[a:b]) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return []


def _opened(of: Shape, room: float) -> list[Shape]:
    """The pieces of a row that has no place to break: its widest item is taken apart."""
    place = max(range(len(of.parts)), key=lambda at: width(of.parts[at]))
    before, after = row(*of.parts[:place]), row(*of.parts[place + 1 :])
    left = max(room - width(before) - width(after), room / 2)
    return _between(before, _pieces(of.parts[place], left), after)


def _between(before: Shape, pieces: list[Shape], after: Shape) -> list[Shape]:
    pieces = [row(before, pieces[0]), *pieces[1:]]
    return [*pieces[:-1], row(pieces[-1], after)]


def _pieces(of: Shape, room: float) -> list[Shape]:
    """Parts that each fit into `room`, and that mean the same when read one after another."""
    if width(of) <= room or not of.parts:
        return [of]
    first, *rest = of.parts
    match of.kind:
        case "row":
            terms = _terms(of.parts)
            return [at for term in terms for at in _pieces(term, room)] or _opened(of, room)
        case "brackets":
            left, right = (Shape("sign", sign) for sign in of.text)
            return _between(left, _pieces(first, room - 1), right)
        case "fraction":
            above, below = (_bracketed(at) if at.parts else at for at in of.parts)
            return _pieces(_bracketed(row(above, Shape("operator", "/"), below), "[]"), room)
        case "root":
            index = Shape("number", "2") if rest[0] == NOTHING else rest[0]
            index = _bracketed(index) if index.parts else index
            exponent = row(Shape("number", "1"), Shape("sign", "/"), index)
            return _pieces(_raised(_bracketed(first), exponent), room)
    below, above = rest
    if width(above) > room / 2:
        base = first if below == NOTHING else of._replace(parts=[first, below, NOTHING])
        return _pieces(_bracketed(row(base, Shape("operator", "^"), _bracketed(above)), "[]"), room)
    if first.kind != "brackets":
        return [of]
    closing = of._replace(parts=[Shape("sign", first.text[1]), *rest])
    inside = _pieces(first.parts[0], room - width(closing) - 0.5)
    return _between(Shape("sign", first.text[0]), inside, closing)


class Line(NamedTuple):
    shape: Shape
    indent: float = 0.0
    value: Shape = NOTHING  # closes the line, in bold


def lines(sides: Sequence[m.Math], language: Language, room: float) -> tuple[Shape, list[Line]]:
    """What stands at the left, and the lines beside it. Their equals signs are aligned."""
    shapes = [shape(side, language) for side in sides]
    hangs = len(shapes) > 1 and width(shapes[0]) < room / 3
    left = shapes[0] if hangs else NOTHING
    room -= width(left)
    found: list[Line] = []
    for place, side in list(enumerate(shapes))[hangs:]:
        sign = EQUALS if place else NOTHING
        is_value = place == len(sides) - 1 and isinstance(sides[place], m.Number)
        needed = width(sign) + width(side) * (1.12 if is_value else 1)
        full = not found or width(found[-1].shape) + found[-1].indent + needed > room
        if full or (found[-1].indent and not is_value):
            found.append(Line(NOTHING))
        first, *more = [NOTHING] if is_value else _pieces(side, room - _INDENT)
        last = row(found[-1].shape, sign, first)
        found[-1] = Line(last, found[-1].indent, side if is_value else NOTHING)
        for piece in more:
            longer = row(found[-1].shape, piece)
            if width(longer) + found[-1].indent <= room:
                found[-1] = found[-1]._replace(shape=longer)
            else:
                found.append(Line(piece, _INDENT))
    return left, found
