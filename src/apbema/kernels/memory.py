"""Keeping the processor fed: on a large network, nearly all time is spent waiting for memory."""

import ctypes
import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from apbema.kernels.choice import COMPILES
from apbema.kernels.compiler import intrinsic

_CACHE_LINE = 64
AHEAD = 48
"""How many list entries ahead to prefetch."""


def aligned(shape: tuple[int, ...], dtype: type = np.float64) -> np.ndarray:
    """An empty array that starts a cache line: a row across two lines costs two loads."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    buffer = np.empty(size + _CACHE_LINE, np.uint8)
    skip = -ctypes.addressof(ctypes.c_char.from_buffer(buffer.data)) % _CACHE_LINE
    return np.ndarray(shape, dtype, buffer, skip)


@intrinsic
def _prefetch(_: Any, rows: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        array = context.make_array(rows)(context, builder, arguments[0])
        row = context.cast(builder, arguments[1], index, types.intp)
        offset = builder.mul(row, builder.extract_value(array.strides, 0))
        address = builder.gep(builder.bitcast(array.data, pointer), [offset])
        declared = ir.FunctionType(ir.VoidType(), [pointer, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=declared)
        for_reading, keep_close, is_data = map(flag, (0, 3, 1))
        builder.call(function, [address, for_reading, keep_close, is_data])
        return context.get_dummy_value()

    return types.none(rows, index), generate


prefetch = _prefetch if COMPILES else lambda rows, index: None
"""Start to load `rows[index]` into the cache."""
