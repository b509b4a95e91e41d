"""The few machine operations that Numba has no Python spelling for."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def instruction(definition: Callable[..., Any]) -> Any:
    """Numba's `intrinsic`, typed as the plain function that compiled callers see."""
    return intrinsic(definition)


@instruction
def multiply_add(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, fused where the processor can, and alike in vector and scalar code."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        kind = ir.FunctionType(double, [double] * 3)
        return builder.call(
            builder.module.declare_intrinsic("llvm.fmuladd", [double], kind), arguments
        )

    return types.float64(types.float64, types.float64, types.float64), emit


def _reinterpret(source: Any, target: Any, operation: str) -> Any:
    def reinterpret(_: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return getattr(builder, operation)(arguments[0], context.get_value_type(target))

        return target(source), emit

    return instruction(reinterpret)


to_bits = _reinterpret(types.float64, types.int64, "bitcast")
from_bits = _reinterpret(types.int64, types.float64, "bitcast")
cells_at = _reinterpret(types.int64, types.CPointer(types.int64), "inttoptr")
flags_at = _reinterpret(types.int64, types.CPointer(types.uint32), "inttoptr")


@instruction
def prefetch(_: Any, address: Any) -> Any:
    """Start to fetch this cache line. Any address is harmless."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, option = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, option, option, option])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        to_read, into_second_level, as_data = option(0), option(2), option(1)
        line = builder.inttoptr(arguments[0], pointer)
        builder.call(function, [line, to_read, into_second_level, as_data])
        return context.get_dummy_value()

    return types.none(types.int64), emit


@instruction
def call_loop(_: Any, address: Any, operands: Any, length: Any) -> Any:
    """Call the loop that `columns.column_loop` compiled at `address`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word = ir.IntType(64)
        kind = ir.FunctionType(word, [word, word])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])

    return types.int64(types.int64, types.int64, types.int64), emit
