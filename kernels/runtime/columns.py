"""Turns a scalar kernel into a compiled loop over columns of numbers.

Every loop has one signature, so a single driver runs any model. A loop's operands are a column for
each argument; for each result a column, or its bit mask if it is a truth value; and last the
status column for those bits. The loop gets a table of where they are kept, so that the driver can
move a column without touching the table.

An argument's column is two words: its address, and RUNNING or REPEATING. In a repeating column the
first BLOCK of rows serves for all, so a value that does not vary takes little of the cache.
"""

import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features

from ..fingerprint import fingerprint, is_own
from ..jit import c_function, refresh
from .machine import instruction

NUMBER, TRUTH = "n", "t"
FINISHED = 1  # a loop whose kernel raises returns 0
BLOCK = 32  # rows
RUNNING, REPEATING = -1, 0  # masks for the number of a block's first row

# As many as the registers hold: AVX-512 has twice those of AVX2.
_VECTORS_IN_FLIGHT = 4 if "+avx512f" in get_host_cpu_features() else 2
_WORD: Any = ir.IntType(64)
_DOUBLE: Any = ir.DoubleType()
_lock = threading.Lock()

# A stand-in. Each copy of `_loop` gets its own, as a global, because Numba cannot cache closures.
run_rows: Any = None


def _loop(table: int, length: int) -> int:
    run_rows(table, length)
    return FINISHED


def _result_types(signature: Any) -> list[Any]:
    returned: Any = signature.return_type
    kinds = cast(Any, returned).types if isinstance(returned, types.BaseTuple) else [returned]
    return [types.unliteral(kind) for kind in kinds]


class _LoopWriter:
    """Writes the LLVM code. Numba's own loops cannot tell LLVM that rows are independent."""

    def __init__(self, context: Any, builder: Any, kernel: Any, signature: Any, table: Any) -> None:
        self.context, self.builder, self.signature = context, builder, signature
        self.call = context.get_function(kernel, signature)
        arity = len(signature.args)
        places = [self._word(table, k) for k in range(arity + len(_result_types(signature)) + 1)]
        self.arguments = [(self._word(at, 0), self._word(at, 1)) for at in places[:arity]]
        *self.targets, self.status = [self._word(at, 0) for at in places[arity:]]

    def _cell(self, address: Any, row: Any, kind: Any) -> Any:
        column = self.builder.inttoptr(address, kind.as_pointer())
        return self.builder.gep(column, [row], inbounds=True)

    def _word(self, address: Any, index: int) -> Any:
        return self.builder.load(self._cell(address, _WORD(index), _WORD))

    def all_rows(self, length: Any) -> None:
        """Whole blocks have a loop of their own: with a fixed count, it spills fewer registers."""
        builder = self.builder
        whole = builder.and_(length, _WORD(-BLOCK))
        with cgutils.for_range_slice(builder, _WORD(0), whole, _WORD(BLOCK)) as (first, _):
            self._block(first, _WORD(BLOCK), _VECTORS_IN_FLIGHT)
        with builder.if_then(builder.icmp_signed("<", whole, length)):
            self._block(whole, builder.sub(length, whole), 1)

    def _block(self, first: Any, rows: Any, vectors_in_flight: int) -> None:
        builder, module = self.builder, self.builder.module
        starts = [
            self._cell(address, builder.and_(first, mask), _DOUBLE)
            for address, mask in self.arguments
        ]
        before = builder.block
        body, after = builder.append_basic_block("row"), builder.append_basic_block("rows.end")
        builder.branch(body)
        builder.position_at_end(body)
        lane = builder.phi(_WORD)
        values = [builder.load(builder.gep(start, [lane], inbounds=True)) for start in starts]
        stored = self._store(builder.add(first, lane, flags=["nsw"]), self.call(builder, values))
        next_lane = builder.add(lane, _WORD(1), flags=["nsw"])
        lane.add_incoming(_WORD(0), before)
        lane.add_incoming(next_lane, builder.block)
        latch = builder.cbranch(builder.icmp_signed("<", next_lane, rows), body, after)
        builder.position_at_end(after)

        hints = [
            module.add_metadata(["llvm.loop.interleave.count", ir.IntType(32)(vectors_in_flight)]),
            module.add_metadata(["llvm.loop.unroll.disable"]),
        ]
        loop: Any = ir.MDValue(module, [], name=str(len(module.metadata)))
        loop.operands = (loop, *hints)  # LLVM knows a loop by a node that refers to itself
        latch.set_metadata("llvm.loop", loop)
        for access in (*values, *stored):
            access.set_metadata("llvm.mem.parallel_loop_access", loop)

    def _store(self, row: Any, returned: Any) -> list[Any]:
        """Returns the instructions that touch memory."""
        builder, kinds = self.builder, _result_types(self.signature)
        several = isinstance(self.signature.return_type, types.BaseTuple)
        values = cgutils.unpack_tuple(builder, returned) if several else [returned]
        accesses, bits = [], _WORD(0)
        for target, value, kind in zip(self.targets, values, kinds, strict=True):
            if kind == types.boolean:
                bits = builder.or_(bits, builder.select(value, target, _WORD(0)))
            else:
                number = self.context.cast(builder, value, kind, types.float64)
                accesses.append(builder.store(number, self._cell(target, row, _DOUBLE)))
        if types.boolean in kinds:
            cell = self._cell(self.status, row, _WORD)
            status = builder.load(cell)
            accesses += [status, builder.store(builder.or_(status, bits), cell)]
        return accesses


def _rows_of(function: Any, results: str) -> Any:
    def run_rows(typing: Any, table: Any, length: Any) -> Any:
        kernel = numba.typeof(function)
        numbers = (types.float64,) * function.__code__.co_argcount
        signature = typing.resolve_function_type(kernel, numbers, {})
        found = "".join(TRUTH if t == types.boolean else NUMBER for t in _result_types(signature))
        if found != results:
            raise TypeError(f"the kernel returns {found!r} but its step declares {results!r}")

        def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            _LoopWriter(context, builder, kernel, signature, arguments[0]).all_rows(arguments[1])
            return context.get_dummy_value()

        return types.none(types.int64, types.int64), emit

    return instruction(run_rows)


@cache
def _compile(function: Any, results: str, state: str) -> Any:
    """`state` is the fingerprint of a user's kernel, which changes with all that it reads."""
    loop = FunctionType(_loop.__code__, globals() | {"run_rows": _rows_of(function, results)})
    module = str(function.__module__).split(".")
    loop.__qualname__ = "_".join([*module, function.__name__, results, fingerprint(function)[:8]])
    refresh(function)
    return c_function(loop, (types.int64, types.int64), types.int64, cached=not state)


def column_loop(function: Callable[..., Any], results: str) -> int:
    """The address of the loop for `function`, which returns a NUMBER or TRUTH for each letter."""
    state = "" if is_own(function) else fingerprint(function)
    with _lock:
        return _compile(function, results, state).address
