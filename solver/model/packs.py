"""Packs of 64 bytes of numbers, which compiled loops work on with vector instructions.

They are LLVM's portable vectors: each processor splits them into the registers that it has. Packs
take arithmetic and comparisons lane by lane, with each other or with a number. Arrays are read as
flat, and nothing checks their bounds, so every array must run on to a whole pack.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

Pack = Any
Singles = NDArray[np.float32]
DOUBLES, SINGLES = 8, 16  # in a pack
_BYTES = 64


def whole_packs(count: int) -> int:
    return -(-count // SINGLES) * SINGLES


def aligned(rows: int, columns: int, kind: DTypeLike = float) -> NDArray[Any]:
    """Return zeros that start on a line of the cache, with a spare pack after them."""
    size = rows * columns * np.dtype(kind).itemsize
    raw = np.zeros(size + 3 * _BYTES, np.uint8)
    start = -raw.ctypes.data % _BYTES
    return raw[start : start + size].view(kind).reshape(rows, columns)


def packed(matrix: NDArray[Any], kind: DTypeLike = float) -> NDArray[Any]:
    """Return an aligned copy, its rows filled out with zeros to whole packs."""
    out = aligned(len(matrix), whole_packs(matrix.shape[1]), kind)
    out[:, : matrix.shape[1]] = matrix
    return out


class _Pack(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any, lanes: int) -> None:
        self.element, self.lanes = element, lanes
        super().__init__(f"Pack({element}, {lanes})")


@register_model(_Pack)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, pack: _Pack) -> None:
        element = manager.lookup(pack.element).get_value_type()
        super().__init__(manager, pack, ir.VectorType(element, pack.lanes))


_SINGLE, _WHOLE = _Pack(types.float32, SINGLES), _Pack(types.int32, SINGLES)


def _spread(context: Any, builder: Any, value: Any, given: Any, pack: _Pack) -> Any:
    if isinstance(given, _Pack):
        return value
    vector = context.get_value_type(pack)(ir.Undefined)
    value = context.cast(builder, value, given, pack.element)
    first = builder.insert_element(vector, value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, vector, ir.VectorType(ir.IntType(32), pack.lanes)(None))


def _among(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, _Pack)), None)


def _binary(function: Any, emit: Callable[..., Any], *, compares: bool = False) -> None:
    def result(left: Any, right: Any) -> Any:
        pack = _among(left, right)
        return _Pack(types.boolean, pack.lanes) if pack and compares else pack

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pack, pairs = _among(*signature.args), zip(values, signature.args, strict=True)
        return emit(builder, *(_spread(context, builder, *pair, pack) for pair in pairs))

    type_callable(function)(lambda _context: result)
    for kinds in ((_Pack, _Pack), (_Pack, types.Number), (types.Number, _Pack)):
        lower_builtin(function, *kinds)(lower)


def _arithmetic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, left: Any, right: Any) -> Any:
        if isinstance(left.type.element, ir.IntType):
            return getattr(builder, name)(left, right)
        return getattr(builder, f"f{name}")(left, right, flags=["contract"])

    return emit


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(sign, left, right)


def _extreme(sign: str) -> Callable[..., Any]:
    """Where either is not a number, the second is taken."""
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, a, b), a, b)


def _calling(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        vector = values[0].type
        full = f"llvm.{name}.v{vector.count}{vector.element.intrinsic_name}"
        kind = ir.FunctionType(vector, [vector] * len(values))
        return builder.call(get_or_insert_function(builder.module, kind, full), values)

    return emit


def larger(left: Pack, right: Pack) -> Pack:
    return np.maximum(left, right)


def smaller(left: Pack, right: Pack) -> Pack:
    return np.minimum(left, right)


def root(pack: Pack) -> Pack:
    return np.sqrt(pack)


def signed(size: Pack, sign: Pack) -> Pack:
    return np.copysign(size, sign)


_binary(operator.add, _arithmetic("add"))
_binary(operator.sub, _arithmetic("sub"))
_binary(operator.mul, _arithmetic("mul"))
_binary(operator.truediv, _arithmetic("div"))
_binary(operator.lshift, _arithmetic("shl"))
_binary(operator.rshift, _arithmetic("ashr"))
_binary(operator.or_, _arithmetic("or_"))
_binary(operator.and_, _arithmetic("and_"))
_binary(operator.lt, _comparison("<"), compares=True)
_binary(operator.le, _comparison("<="), compares=True)
_binary(operator.gt, _comparison(">"), compares=True)
_binary(operator.eq, _comparison("=="), compares=True)
_binary(larger, _extreme(">"))
_binary(smaller, _extreme("<"))
_binary(signed, _calling("copysign"))
type_callable(abs)(lambda _context: lambda pack: _among(pack))
lower_builtin(abs, _Pack)(lambda _context, builder, _kinds, pack: _calling("fabs")(builder, *pack))
type_callable(root)(lambda _context: lambda pack: _among(pack))
lower_builtin(root, _Pack)(lambda _context, builder, _kinds, pack: _calling("sqrt")(builder, *pack))


def _instruction(define: Callable[..., Any]) -> Callable[..., Any]:
    """`define` takes its arguments' types, and returns a signature with what emits its code."""
    made: Callable[..., Any] = intrinsic(define)
    return made


def _address(context: Any, builder: Any, array: Any, values: Any, lanes: int) -> Any:
    data = context.make_array(array)(context, builder, values[0]).data
    vector = ir.VectorType(context.get_value_type(array.dtype), lanes)
    return builder.bitcast(builder.gep(data, [values[1]]), vector.as_pointer()), vector


def _loading(array: Any, pack: _Pack) -> Any:
    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        address, vector = _address(context, builder, array, values, pack.lanes)
        value = builder.load(address, align=4, typ=vector)
        convert = builder.fptrunc if pack == _SINGLE else builder.fpext
        same = array.dtype == pack.element
        return value if same else convert(value, context.get_value_type(pack))

    return (pack(array, types.intp), lower) if array.layout == "C" else None


@_instruction
def load(_typing: Any, array: Any, at: Any) -> Any:
    return _loading(array, _Pack(array.dtype, 8 * _BYTES // array.dtype.bitwidth))


@_instruction
def load_singles(_typing: Any, array: Any, at: Any) -> Any:
    """Read sixteen numbers of either precision, as singles."""
    return _loading(array, _SINGLE)


@_instruction
def load_doubles(_typing: Any, array: Any, at: Any) -> Any:
    """Read eight numbers of either precision, as doubles."""
    return _loading(array, _Pack(types.float64, DOUBLES))


@_instruction
def store(_typing: Any, array: Any, at: Any, pack: Any) -> Any:
    """Write a pack. Singles may go into an array of doubles."""

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> None:
        address, vector = _address(context, builder, array, values, pack.lanes)
        value = values[2] if array.dtype == pack.element else builder.fpext(values[2], vector)
        builder.store(value, address, align=4)

    return (types.void(array, types.intp, pack), lower) if array.layout == "C" else None


@_instruction
def filled(_typing: Any, array: Any, number: Any) -> Any:
    """Return a pack of an array's kind, with one number in every lane."""
    pack = _Pack(array.dtype, 8 * _BYTES // array.dtype.bitwidth)
    return pack(array, number), lambda c, b, _s, values: _spread(c, b, values[1], number, pack)


@_instruction
def where(_typing: Any, mask: Any, yes: Any, no: Any) -> Any:
    pack = _among(yes, no)

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        pairs = zip(values[1:], (yes, no), strict=True)
        return builder.select(values[0], *(_spread(context, builder, *p, pack) for p in pairs))

    return pack(mask, yes, no), lower


@_instruction
def lanes_of(_typing: Any, mask: Any) -> Any:
    """Return a whole number with a bit for each lane that is true, the first lane lowest."""

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(mask.lanes))
        return builder.zext(bits, context.get_value_type(types.intp))

    return types.intp(mask), lower


@_instruction
def first_lane(_typing: Any, lanes: Any) -> Any:
    """Return the lowest of some `lanes_of`."""
    return types.intp(lanes), lambda _c, b, _s, values: b.cttz(values[0], ir.IntType(1)(0))


def _folding(pack: _Pack, emit: Callable[..., Any]) -> Any:
    def lower(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        value, half, order = values[0], pack.lanes // 2, ir.VectorType(ir.IntType(32), pack.lanes)
        while half:
            swapped = order([lane ^ half for lane in range(pack.lanes)])
            value = emit(builder, value, builder.shuffle_vector(value, value, swapped))
            half //= 2
        return builder.extract_element(value, ir.IntType(32)(0))

    return pack.element(pack), lower


@_instruction
def total(_typing: Any, pack: Any) -> Any:
    return _folding(pack, _arithmetic("add"))


@_instruction
def largest(_typing: Any, pack: Any) -> Any:
    return _folding(pack, _extreme(">"))


def _converting(pack: _Pack, cast: str) -> Any:
    other = _WHOLE if pack == _SINGLE else _SINGLE
    return other(pack), lambda c, b, _s, values: getattr(b, cast)(*values, c.get_value_type(other))


@_instruction
def same_bits(_typing: Any, pack: Any) -> Any:
    """Read singles as whole numbers, or back."""
    return _converting(pack, "bitcast")


@_instruction
def same_value(_typing: Any, pack: Any) -> Any:
    """Cut singles to whole numbers, towards zero, or turn whole numbers into singles."""
    return _converting(pack, "fptosi" if pack == _SINGLE else "sitofp")
