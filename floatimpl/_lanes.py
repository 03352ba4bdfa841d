"""A Numba type for a vector of doubles, one evaluation point in each lane.

A plain kernel compiles against it unchanged. Every operation is one IEEE operation in each lane, with no
fast-math flag, so the bits are those of NumPy. Only ``two_product`` is fused.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import intrinsic, lower_cast, models, overload, register_model

from ._jit import provided
from ._kernels.eft import two_product
from ._kernels.primitives import fraction, select, splitter

WIDTH = 32
ALIGNMENT = 64

_DOUBLE, _INDEX, _INT32 = ir.DoubleType(), ir.IntType(64), ir.IntType(32)
_VECTOR = ir.VectorType(_DOUBLE, WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)


def _is_scalar(ty: Any) -> bool:
    return isinstance(ty, types.Float | types.Integer)


class _LanesType(types.Type):
    """A scalar that meets a vector, in an operation or in one variable, is copied to every lane."""

    def unify(self, context: Any, other: Any) -> Any:
        return self if _is_scalar(other) else None

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if _is_scalar(other) else None


class _MaskType(types.Type):
    """The outcome of a comparison."""


class _WorkType(types.Type):
    """A pointer to aligned vectors."""


lanes, mask, work = _LanesType("Lanes"), _MaskType("LaneMask"), _WorkType("LaneWork")


def _model(cls: type, layout: Any) -> None:
    @register_model(cls)
    class Model(models.PrimitiveModel):
        def __init__(self, manager: Any, ty: Any) -> None:
            super().__init__(manager, ty, layout)


_model(_LanesType, _VECTOR)
_model(_MaskType, _BITS)
_model(_WorkType, _VECTOR.as_pointer())


@lower_cast(types.Float, _LanesType)
@lower_cast(types.Integer, _LanesType)
def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    scalar = context.cast(builder, value, source, types.float64)
    first = builder.insert_element(ir.Constant(_VECTOR, ir.Undefined), scalar, _INT32(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(_INT32, WIDTH), None))


def _call(builder: Any, name: str, *args: Any) -> Any:
    signature = ir.FunctionType(_VECTOR, [_VECTOR] * len(args))
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{WIDTH}f64")
    return builder.call(function, args)


def _vectors(*tys: Any) -> bool:
    return lanes in tys and all(ty == lanes or _is_scalar(ty) for ty in tys)


def define(function: Any, signature: Callable[..., Any], emit: Callable[..., Any]) -> None:
    """Give a function a compiled form.

    ``signature(*types)`` is None where the form does not apply. ``emit(builder, *values)`` writes its code.
    """

    def typed(*tys: Any) -> Any:
        found = signature(*tys)
        return found and (found, lambda context, builder, _, values: emit(builder, *values))

    arity = emit.__code__.co_argcount - 1
    if arity == 1:
        one = intrinsic(lambda context, a: typed(a))
        overload(function)(lambda a: (lambda a: one(a)) if signature(a) else None)
    elif arity == 2:
        two = intrinsic(lambda context, a, b: typed(a, b))
        overload(function)(lambda a, b: (lambda a, b: two(a, b)) if signature(a, b) else None)
    else:
        three = intrinsic(lambda context, a, b, c: typed(a, b, c))
        overload(function)(lambda a, b, c: (lambda a, b, c: three(a, b, c)) if signature(a, b, c) else None)
    provided(function)


def _on_lanes(function: Any, result: Any, emit: Callable[..., Any]) -> None:
    define(function, lambda *tys: result(*[lanes] * len(tys)) if _vectors(*tys) else None, emit)


def _fused_product(builder: Any, a: Any, b: Any) -> Any:
    x = builder.fmul(a, b)
    return cgutils.pack_array(builder, [x, _call(builder, "fma", a, b, builder.fneg(x))])


def _compare(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


_on_lanes(operator.add, lanes, lambda builder, a, b: builder.fadd(a, b))
_on_lanes(operator.sub, lanes, lambda builder, a, b: builder.fsub(a, b))
_on_lanes(operator.mul, lanes, lambda builder, a, b: builder.fmul(a, b))
_on_lanes(operator.truediv, lanes, lambda builder, a, b: builder.fdiv(a, b))
_on_lanes(operator.neg, lanes, lambda builder, a: builder.fneg(a))
_on_lanes(abs, lanes, lambda builder, a: _call(builder, "fabs", a))
_on_lanes(two_product, types.UniTuple(lanes, 2), _fused_product)
_on_lanes(operator.lt, mask, _compare("<"))
_on_lanes(operator.le, mask, _compare("<="))
_on_lanes(operator.gt, mask, _compare(">"))
_on_lanes(operator.ge, mask, _compare(">="))
_on_lanes(operator.eq, mask, _compare("=="))


def _two_masks(a: Any, b: Any) -> Any:
    return mask(mask, mask) if a == b == mask else None


define(operator.and_, _two_masks, lambda builder, a, b: builder.and_(a, b))
define(operator.or_, _two_masks, lambda builder, a, b: builder.or_(a, b))
define(
    select,
    lambda condition, a, b: lanes(mask, lanes, lanes) if condition == mask else None,
    lambda builder, condition, a, b: builder.select(condition, a, b),
)
define(
    operator.getitem,
    lambda cells, i: lanes(work, types.intp) if cells == work else None,
    lambda builder, cells, i: builder.load(builder.gep(cells, [i]), align=ALIGNMENT),
)


def _set_cell(builder: Any, cells: Any, i: Any, value: Any) -> Any:
    builder.store(value, builder.gep(cells, [i]), align=ALIGNMENT)
    return cgutils.voidptr_t(None)


define(
    operator.setitem,
    lambda cells, i, value: types.none(work, types.intp, lanes) if cells == work else None,
    _set_cell,
)


overload(select)(
    lambda condition, a, b: (
        (lambda condition, a, b: a if condition else b) if isinstance(condition, types.Boolean) else None
    )
)
overload(fraction, jit_options={"error_model": "numpy"})(lambda like, p, q: lambda like, p, q: p / q)
overload(splitter)(lambda like: lambda like: 134217729)
provided(fraction)
provided(splitter)


@intrinsic
def scratch(typing_context: Any, buffer: Any) -> Any:
    """The kernel's ``work`` argument in a tuple, which is empty for None."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if buffer == types.none:
            return context.make_tuple(builder, signature.return_type, [])
        address = builder.ptrtoint(context.make_array(buffer)(context, builder, args[0]).data, _INDEX)
        address = builder.and_(builder.add(address, _INDEX(ALIGNMENT - 1)), _INDEX(-ALIGNMENT))
        cells = builder.inttoptr(address, _VECTOR.as_pointer())
        return context.make_tuple(builder, signature.return_type, [cells])

    return types.Tuple([] if buffer == types.none else [work])(buffer), emit


def _transfer(
    builder: Any, start: Any, stride: Any, count: Any, whole: Callable[..., Any], single: Callable[..., Any]
) -> None:
    """Move a block as one vector where it is full and contiguous, and lane by lane elsewhere."""
    full = builder.icmp_signed("==", count, _INDEX(WIDTH))
    contiguous = builder.and_(full, builder.icmp_signed("==", stride, _INDEX(8)))
    with builder.if_else(contiguous, likely=True) as (fast, slow):
        with fast:
            whole(builder.bitcast(start, _VECTOR.as_pointer()))
        with slow:
            single(lambda j: cgutils.pointer_add(builder, start, builder.mul(j, stride)))


def _buffer(builder: Any) -> tuple[Any, Any]:
    vector = cgutils.alloca_once(builder, _VECTOR)
    return vector, builder.bitcast(vector, _DOUBLE.as_pointer())


def _load(context: Any, builder: Any, ty: Any, value: Any, at: Any, count: Any) -> Any:
    if isinstance(ty, types.BaseTuple):
        parts = zip(ty, cgutils.unpack_tuple(builder, value), strict=True)
        loaded = [_load(context, builder, *part, at, count) for part in parts]
        return context.make_tuple(builder, _loaded_type(ty), loaded)
    array = context.make_array(ty)(context, builder, value)
    stride = builder.extract_value(array.strides, 0)
    result = cgutils.alloca_once(builder, _VECTOR)

    def single(element: Callable[..., Any]) -> None:
        vector, cells = _buffer(builder)
        with cgutils.for_range(builder, _INDEX(WIDTH)) as loop:  # spare lanes repeat the first point
            j = builder.select(builder.icmp_signed("<", loop.index, count), loop.index, _INDEX(0))
            builder.store(builder.load(element(j), align=1), builder.gep(cells, [loop.index]))
        builder.store(builder.load(vector), result)

    start = cgutils.pointer_add(builder, array.data, builder.mul(at, stride))
    _transfer(builder, start, stride, count, lambda p: builder.store(builder.load(p, align=1), result), single)
    return builder.load(result)


def _loaded_type(ty: Any) -> Any:
    return types.Tuple([_loaded_type(part) for part in ty]) if isinstance(ty, types.BaseTuple) else lanes


@intrinsic
def load_block(typing_context: Any, points: Any, at: Any, count: Any) -> Any:
    """One block from each array in a tuple, or in a tuple of tuples."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _load(context, builder, points, *args)

    return _loaded_type(points)(points, types.intp, types.intp), emit


def _leaves(context: Any, builder: Any, ty: Any, value: Any) -> list[Any]:
    if not isinstance(ty, types.BaseTuple):
        return [context.cast(builder, value, ty, lanes)]
    parts = zip(ty, cgutils.unpack_tuple(builder, value), strict=True)
    return [leaf for part in parts for leaf in _leaves(context, builder, *part)]


@intrinsic
def store_block(typing_context: Any, outputs: Any, at: Any, column: Any, count: Any, result: Any) -> Any:
    """Write a kernel's value, or each value of its tuple, into one column of the output arrays."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def store(output: Any, value: Any) -> None:
            array = context.make_array(outputs[0])(context, builder, output)
            start = cgutils.get_item_pointer(context, builder, outputs[0], array, args[1:3])

            def single(element: Callable[..., Any]) -> None:
                vector, cells = _buffer(builder)
                builder.store(value, vector)
                with cgutils.for_range(builder, args[3]) as loop:
                    builder.store(builder.load(builder.gep(cells, [loop.index])), element(loop.index))

            stride = builder.extract_value(array.strides, 0)
            _transfer(builder, start, stride, args[3], lambda p: builder.store(value, p, align=8), single)

        values = _leaves(context, builder, result, args[4])
        for output, value in zip(cgutils.unpack_tuple(builder, args[0]), values, strict=True):
            store(output, value)
        return context.get_dummy_value()

    return types.none(outputs, types.intp, types.intp, types.intp, result), emit


@intrinsic
def not_finite(typing_context: Any, values: Any) -> Any:
    """Whether any lane of a value, or of a tuple of values, is NaN or infinite."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        found, largest = ir.Constant(_BITS, None), ir.Constant(_VECTOR, [1.7976931348623157e308] * WIDTH)
        for leaf in _leaves(context, builder, values, args[0]):
            found = builder.or_(found, builder.fcmp_unordered(">", _call(builder, "fabs", leaf), largest))
        return builder.icmp_unsigned("!=", builder.bitcast(found, ir.IntType(WIDTH)), ir.IntType(WIDTH)(0))

    return types.boolean(values), emit
