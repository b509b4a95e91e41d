"""Runs a kernel's syntax tree on terms, so that each result comes with its equation and reasons."""

import ast
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numba.extending import is_jitted

from ...kernels.fingerprint import is_own
from ..quantities import Quantity
from ..text import Text
from .algebra import PI, apply, combine, compare, truth_of
from .functions import FUNCTIONS, Untraceable, as_term, governing
from .glossary import kernel_entry, named, table
from .kernel_source import citation, cited_by, docstring_of, function_of, key_of, tree_of
from .terms import Branch, Line, Source, Term, Truth, Why, joined, number, rests_on

OWN_RULE = Text("our own rule", "eigene Regel")
INFERRED = Text("inferred, not published", "rückgerechnet, nicht veröffentlicht")
MOST_PARTS = 400  # of one equation. A user's local variables have no lines to keep it short

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_SIGNS = {ast.Lt: "<", ast.LtE: "≤", ast.Eq: "=", ast.Gt: ">", ast.GtE: "≥", ast.NotEq: "≠"}
_OVER_ROWS: dict[Any, Callable[..., Any]] = {len: len, enumerate: enumerate}

Reading = Callable[..., Any]  # takes the calling Frame, then the kernel's arguments


class Tracer:
    """`readings` stand in for kernels whose source is a numerical method."""

    def __init__(self, readings: Mapping[Any, Reading]) -> None:
        self.readings = readings
        self.known: dict[Any, Line] = {}

    def call(self, kernel: Any, *args: Any, caller: "Frame | None" = None) -> Any:
        if kernel in self.readings:
            return self.readings[kernel](caller or Frame(self, kernel, args), *args)
        return FUNCTIONS[kernel](*args) if kernel in FUNCTIONS else Frame(self, kernel, args).run()

    def name(self, term: Term, quantity: Quantity) -> Term:
        """A reference to the line for this term. Equal terms share one."""
        if term.op == "name":
            return term
        key = (term, quantity.name) if term.is_constant else term
        if key not in self.known:
            self.known[key] = Line(quantity, term.value, term, term.why, term.source)
        return self.known[key].ref


class _Return(Exception):
    pass


class _Continue(Exception):
    pass


class Frame:
    """One call of a kernel."""

    def __init__(self, tracer: Tracer, kernel: Any, args: Sequence[Any]) -> None:
        self.tracer, self.kernel, self.key = tracer, kernel, key_of(kernel)
        self.entry, function = kernel_entry(self.key), function_of(kernel)
        parameters = function.__code__.co_varnames[: function.__code__.co_argcount]
        defaults = dict(zip(parameters[::-1], (function.__defaults__ or ())[::-1], strict=False))
        given = defaults | dict(zip(parameters, args, strict=False))
        self.locals: dict[str, Any] = {name: self._lifted(each) for name, each in given.items()}
        self.path: Why = ()  # the reasons for getting this far

    def run(self) -> Any:
        try:
            body = tree_of(self.kernel).body
        except (OSError, SyntaxError) as error:
            raise Untraceable(self.key) from error
        try:
            self.do(body)
        except _Return as returned:
            return returned.args[0]
        raise Untraceable(self.key)

    def call(self, kernel: Any, *args: Any) -> Any:
        return self.tracer.call(kernel, *args, caller=self)

    def source(self, *keys: str, inner: Source | None = None, why: Why = ()) -> Source | None:
        """Of the value with these keys, which may come from an `inner` kernel."""
        entry, words = self.entry, docstring_of(self.kernel).lower() * is_own(self.kernel)
        passage = next((entry.cite[key] for key in keys if key in entry.cite), None)
        text = inner.text if inner and passage is None else None
        text = text or cited_by(self.kernel, passage or entry.cite.get("all"))
        marks = list(inner.marks if inner else ())
        own = "our own" in words if entry.own is None else any(key in entry.own for key in keys)
        own |= any(Branch(self.key, *each) in why for each in entry.own_if.items())
        published = [self.locals[n].value >= least for n, least in entry.published_from.items()]
        marks += [OWN_RULE] * own + [INFERRED] * ("inferred" in words and not any(published))
        marks += [Text(*entry.remark[key]) for key in keys if key in entry.remark]
        text = text or citation(entry.basis)
        return Source(text, tuple(dict.fromkeys(marks))) if text or marks else None

    def _settled(self, thing: Any, *keys: str) -> Any:
        """With its source, and as a line if the glossary names it."""
        if not isinstance(thing, Term):
            return thing
        if sum(1 for _ in thing.walk()) > MOST_PARTS:
            raise Untraceable(self.key)
        if not thing.is_constant and (line := self.tracer.known.get(thing)):
            return line.ref.because(tuple(each for each in thing.why if each not in line.why))
        is_result, name = keys[0].isdigit(), self.entry.names.get(keys[0])
        if name or is_result:
            thing = replace(thing, source=self.source(*keys, inner=thing.source, why=thing.why))
        if name and math.isfinite(thing.value) and not thing.is_number(0):
            return self.tracer.name(thing, named(f"{self.key}.{keys[0]}", name))
        return thing

    def do(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            match statement:
                case ast.Expr(value=ast.Constant()) | ast.Pass():
                    pass
                case ast.Assign(targets=targets, value=node):
                    thing = self.value(node)
                    for target in targets:
                        self._assign(target, thing)
                case ast.AnnAssign(target=target, value=ast.expr() as node):
                    self._assign(target, self.value(node))
                case ast.AugAssign(target=ast.Name(id=name) as target):
                    added = self.value(statement.value)
                    total = self._binary(statement.op, self.locals[name], added)
                    is_tally = isinstance(added, Truth) and isinstance(total, Term)
                    self._assign(target, number(total.value) if is_tally else total)
                case ast.Return(value=ast.expr() as node):
                    raise _Return(self._results(node))
                case ast.If():
                    self._fork(statement)
                case ast.For() if is_own(self.kernel):
                    self._loop(statement)
                case ast.Continue():
                    raise _Continue
                case _:
                    raise Untraceable(self.key)

    def _results(self, node: ast.expr) -> Any:
        thing, text = _because(self.value(node), self.path), ast.unparse(node)
        if isinstance(thing, tuple) and not isinstance(thing, Truth):
            return tuple(self._settled(each, str(k), text) for k, each in enumerate(thing))
        return self._settled(thing, "0", text)

    def _assign(self, target: ast.expr, thing: Any) -> None:
        if isinstance(target, ast.Tuple) and isinstance(thing, tuple):
            for inner, each in zip(target.elts, thing, strict=True):
                self._assign(inner, each)
        elif isinstance(target, ast.Name):
            thing = governing(thing) if target.id in self.entry.forks else self._lifted(thing)
            self.locals[target.id] = self._settled(thing, target.id)
        else:
            raise Untraceable(self.key)

    def _fork(self, fork: ast.If) -> None:
        truth, before = self._decision(fork.test), self.path
        self.path = joined(before, truth.why)
        self.do(fork.body if truth.value else fork.orelse)
        inside = list(ast.walk(fork))
        for node in inside:
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                self.locals[node.id] = self._explained(node.id, truth.why)
        if not any(isinstance(node, ast.Return) for node in inside):
            self.path = before

    def _explained(self, name: str, why: Why) -> Any:
        thing = self.locals.get(name)
        line = thing.line if isinstance(thing, Term) else None
        if line and line.quantity.name == f"{self.key}.{name}" and not rests_on(why, line):
            line.why = joined(why, line.why)
            return thing
        return _because(thing, why)

    def _loop(self, loop: ast.For) -> None:
        """Only over the rows of a table."""
        rows = self.value(loop.iter)
        if not isinstance(rows, np.ndarray | enumerate):
            raise Untraceable(self.key)
        for row in rows:
            self._assign(loop.target, row)
            path = self.path
            try:
                self.do(loop.body)
            except _Continue:
                self.path = path

    def _test(self, node: ast.expr) -> Truth:
        return truth_of(self.value(node))

    def _decision(self, node: ast.expr) -> Truth:
        truth = self._test(node)
        branch = Branch(self.key, ast.unparse(node), truth.value)
        return Truth(truth.value, (*self._worth_saying(node, truth).why, branch))

    def _worth_saying(self, node: ast.expr, truth: Truth) -> Truth:
        entry = self.entry
        silent = [*entry.unsaid, *(() if truth.value else entry.guards)]
        is_silent = entry.quiet or (silent and ast.unparse(node) in silent)
        return Truth(truth.value) if is_silent else truth

    def _lifted(self, thing: Any) -> Any:
        if isinstance(thing, bool | np.bool_):
            return Truth(bool(thing))
        if isinstance(thing, int | float | np.number):
            constants = {math.pi: PI, math.log(2): apply("ln", 2)}
            return constants.get(float(thing)) or number(float(thing))
        return tuple(map(self._lifted, thing)) if type(thing) is tuple else thing

    def _global(self, name: str) -> Any:
        function = function_of(self.kernel)
        cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
        for space in ({n: cell.cell_contents for n, cell in cells}, function.__globals__):
            if name in space:
                thing = self._lifted(space[name])
                if is_own(self.kernel) and name in table("constants"):
                    *words, work = table("constants")[name]
                    thing = replace(thing, source=Source(citation(work)))
                    return self.tracer.name(thing, named(name, words))
                return thing
        return function.__builtins__[name]

    def _binary(self, op: ast.operator, a: Any, b: Any) -> Any:
        if isinstance(op, ast.BitAnd | ast.BitOr) and isinstance(a, Truth):
            return combine(isinstance(op, ast.BitOr), [a, truth_of(b)])
        if isinstance(op, ast.Add) and type(a) is tuple:
            return a + b
        if isinstance(op, ast.FloorDiv):
            return apply("floor", apply("/", as_term(a), as_term(b)))
        if type(op) not in _ARITHMETIC:
            raise Untraceable(self.key)
        return apply(_ARITHMETIC[type(op)], as_term(a), as_term(b))

    def _comparisons(self, node: ast.Compare) -> Iterator[Truth]:
        terms = [as_term(self.value(each)) for each in (node.left, *node.comparators)]
        for left, op, right in zip(terms, node.ops, terms[1:], strict=False):
            yield compare(left, _SIGNS[type(op)], right)

    def _called(self, node: ast.Call) -> Any:
        function = self.value(node.func)
        if getattr(function, "__name__", "") == "where" and len(node.args) == 3:
            return self._either(*node.args)
        args = [self.value(each) for each in node.args]
        if function in _OVER_ROWS:
            return self._lifted(_OVER_ROWS[function](*args))
        if not (function in FUNCTIONS or is_jitted(function)):
            raise Untraceable(self.key)
        if node.keywords:
            named_args = {each.arg: self.value(each.value) for each in node.keywords}
            parameters = function_of(function).__code__.co_varnames[len(args) :]
            args += [named_args[name] for name in parameters[: len(named_args)]]
        return self.call(function, *args)

    def _either(self, test: ast.expr, then: ast.expr, otherwise: ast.expr) -> Any:
        truth = self._decision(test)
        return _because(self.value(then if truth.value else otherwise), truth.why)

    def _index(self, node: ast.expr) -> Any:
        place = self.value(node)
        return (
            tuple(int(each.value) for each in place) if type(place) is tuple else int(place.value)
        )

    def value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=constant):
                return self._lifted(constant)
            case ast.Name(id=name):
                return self.locals[name] if name in self.locals else self._global(name)
            case ast.Attribute(value=owner, attr=name):
                return self._lifted(getattr(self.value(owner), name))
            case ast.Tuple(elts=parts):
                return tuple(map(self.value, parts))
            case ast.Subscript(value=whole, slice=place):
                return self._lifted(self.value(whole)[self._index(place)])
            case ast.BinOp(op=op, left=left, right=right):
                return self._binary(op, self.value(left), self.value(right))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                truth = self._test(operand)
                return Truth(not truth.value, truth.why)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return apply("negative", as_term(self.value(operand)))
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self.value(operand)
            case ast.BoolOp(op=op, values=parts):
                return combine(isinstance(op, ast.Or), list(map(self._test, parts)))
            case ast.Compare():
                return self._worth_saying(node, combine(False, list(self._comparisons(node))))
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                return self._either(test, then, otherwise)
            case ast.Call():
                return self._called(node)
        raise Untraceable(self.key)


def _because(thing: Any, why: Why) -> Any:
    if isinstance(thing, Truth):
        return Truth(thing.value, joined(why, thing.why))
    if isinstance(thing, tuple):
        return tuple(_because(each, why) for each in thing)
    return thing.because(why) if isinstance(thing, Term) else thing
