"""A Numba type for 16 float32 values side by side, so that vector code reads like scalar code.

Numba's loop vectoriser gives up on short loops, and on exp and log. An explicit LLVM vector always
becomes SIMD instructions, at whatever width the processor has. The functions here work only inside
compiled code. `+ - * /` work too, and a plain number stands for that number in every lane.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from apbema.kernels.compiler import inlined, intrinsic

WIDTH = 16
Lanes = Any  # for annotations: the values exist only in compiled code

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_INTS = ir.VectorType(ir.IntType(32), WIDTH)
_MANTISSA_BITS = 23
_LN2 = math.log(2)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _FLOATS)


def _ints(value: int) -> ir.Constant:
    return ir.Constant(_INTS, [value] * WIDTH)


def _lanewise(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Code generation for `emit(builder, *vectors)`, with plain numbers spread over the lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vectors = []
        for value, kind in zip(arguments, signature.args, strict=True):
            if kind != _LANES:
                number = context.cast(builder, value, kind, types.float32)
                first = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
                value = builder.shuffle_vector(first, first, _ints(0))
            vectors.append(value)
        return emit(builder, *vectors)

    return generate


def _define_operator(function: Callable[..., Any], instruction: str) -> None:
    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda a, b: _LANES if _LANES in (a, b) else None

    # "contract" permits fused multiply-adds, and no other reordering.
    generate = _lanewise(lambda ll, a, b: getattr(ll, instruction)(a, b, flags=["contract"]))
    for operands in (_LanesType,) * 2, (_LanesType, types.Number), (types.Number, _LanesType):
        lower_builtin(function, *operands)(generate)


for _name, _instruction in ("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv"):
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _FLOATS.as_pointer()), [row])


@intrinsic
def load(_: Any, rows: Any, index: Any) -> Any:
    """Row `index` of a contiguous float32 array of shape (any, WIDTH)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _LANES(rows, index), generate


@intrinsic
def store(_: Any, rows: Any, index: Any, value: Any) -> Any:
    """The reverse of `load`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.none(rows, index, _LANES), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """`number` in every lane."""
    return _LANES(number), _lanewise(lambda ll, x: x)


@intrinsic
def maximum(_: Any, a: Any, b: Any) -> Any:
    return _LANES(a, b), _lanewise(lambda ll, a, b: ll.select(ll.fcmp_ordered(">", a, b), a, b))


@intrinsic
def if_positive(_: Any, test: Any, then: Any, otherwise: Any) -> Any:
    def emit(ll: Any, test: Any, then: Any, otherwise: Any) -> Any:
        return ll.select(ll.fcmp_ordered(">", test, _FLOATS(None)), then, otherwise)

    return _LANES(test, then, otherwise), _lanewise(emit)


def _llvm_function(name: str) -> Callable[..., Any]:
    def emit(ll: Any, x: Any) -> Any:
        signature = ir.FunctionType(_FLOATS, [_FLOATS])
        return ll.call(ll.module.declare_intrinsic(f"llvm.{name}.v{WIDTH}f32", fnty=signature), [x])

    return _lanewise(emit)


@intrinsic
def absolute(_: Any, x: Any) -> Any:
    return _LANES(x), _llvm_function("fabs")


@intrinsic
def sqrt(_: Any, x: Any) -> Any:
    return _LANES(x), _llvm_function("sqrt")


@intrinsic
def any_positive(_: Any, x: Any) -> Any:
    def emit(ll: Any, x: Any) -> Any:
        bits = ll.bitcast(ll.fcmp_ordered(">", x, _FLOATS(None)), ir.IntType(WIDTH))
        return ll.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(x), _lanewise(emit)


@intrinsic
def _rounded(_: Any, x: Any) -> Any:
    return _LANES(x), _llvm_function("rint")


@intrinsic
def _times_power_of_two(_: Any, x: Any, power: Any) -> Any:
    def emit(ll: Any, x: Any, power: Any) -> Any:
        exponent = ll.shl(ll.fptosi(power, _INTS), _ints(_MANTISSA_BITS))
        return ll.bitcast(ll.add(ll.bitcast(x, _INTS), exponent), _FLOATS)

    return _LANES(x, power), _lanewise(emit)


def _octave_bits(ll: Any, x: Any, y: Any) -> Any:
    """A whole number within 0.6 of log2(x / y), in the exponent's place, from the two's bits."""
    gap = ll.sub(ll.bitcast(x, _INTS), ll.bitcast(y, _INTS))
    return ll.and_(ll.add(gap, _ints(1 << (_MANTISSA_BITS - 1))), _ints(-1 << _MANTISSA_BITS))


@intrinsic
def _octaves_between(_: Any, x: Any, y: Any) -> Any:
    """That number, times 2^`_MANTISSA_BITS`."""
    return _LANES(x, y), _lanewise(lambda ll, x, y: ll.sitofp(_octave_bits(ll, x, y), _FLOATS))


@intrinsic
def _brought_near(_: Any, x: Any, y: Any) -> Any:
    """y, moved by those octaves towards x."""

    def emit(ll: Any, x: Any, y: Any) -> Any:
        return ll.bitcast(ll.add(ll.bitcast(y, _INTS), _octave_bits(ll, x, y)), _FLOATS)

    return _LANES(x, y), _lanewise(emit)


@inlined
def log_ratio(x: Lanes, y: Lanes) -> Lanes:
    """ln(x / y) for positive x and y, by the series of 2 artanh s with |s| < 0.21."""
    near, whole = _brought_near(x, y), _octaves_between(x, y) * (_LN2 / 2**_MANTISSA_BITS)
    s = (x - near) / (x + near)
    t = s * s
    return s * (2 + t * (2 / 3 + t * (2 / 5 + t * (2 / 7 + t * (2 / 9))))) + whole


@inlined
def exp(x: Lanes) -> Lanes:
    """e^x for |x| < 87, by Taylor's series with |r| < 0.35."""
    octaves = _rounded(x * (1 / _LN2))
    r = x - octaves * _LN2
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720))))))
    return _times_power_of_two(series, octaves)
