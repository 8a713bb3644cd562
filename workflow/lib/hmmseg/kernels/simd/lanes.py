"""LLVM vector types for numba: one value holds a number for each of WIDTH runs.

Arithmetic and comparisons work lane by lane, with scalars spread over all lanes, so a
kernel reads like its scalar form. LLVM maps the vectors to whatever the CPU has. Lanes
never mix, so a run's result does not depend on its neighbours.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from hmmseg.kernels.simd.late_lanes import WIDTH as WIDTH
from hmmseg.kernels.simd.late_lanes import aligned as aligned

# These exist only inside compiled code.
Lanes: TypeAlias = Any
Cells: TypeAlias = Any  # a pointer to consecutive Lanes


class Vector(types.Type):
    def __init__(self, scalar: Any) -> None:
        self.scalar = scalar
        super().__init__(name=f"{scalar}x{WIDTH}")


REALS, WORDS, FLAGS = Vector(types.float64), Vector(types.uint64), Vector(types.boolean)
_LLVM = {
    REALS: ir.VectorType(ir.DoubleType(), WIDTH),
    WORDS: ir.VectorType(ir.IntType(64), WIDTH),
    FLAGS: ir.VectorType(ir.IntType(1), WIDTH),
}
_INT32, _OCTETS = ir.IntType(32), ir.VectorType(ir.IntType(8), WIDTH)


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, _LLVM[vector])


def instruction(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """What an intrinsic returns: ``emit(builder, *values)`` gets vectors for scalars."""
    vector = _common_vector(arguments)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, vector, signature.args, values))

    return (result or vector)(*arguments), generate


def _common_vector(arguments: tuple[Any, ...]) -> Vector:
    numbers = [kind for kind in arguments if kind != FLAGS]
    vectors = [kind for kind in numbers if isinstance(kind, Vector)]
    if vectors:
        return vectors[0]
    return REALS if isinstance(numbers[0], types.Float) else WORDS


def _vectors(context: Any, builder: Any, vector: Vector, kinds: Any, values: Any) -> list[Any]:
    def as_vector(kind: Any, value: Any) -> Any:
        if isinstance(kind, Vector):
            return value
        empty = ir.Constant(_LLVM[vector], ir.Undefined)
        scalar = context.cast(builder, value, kind, vector.scalar)
        first = builder.insert_element(empty, scalar, _INT32(0))
        return builder.shuffle_vector(first, empty, ir.VectorType(_INT32, WIDTH)(None))

    return list(map(as_vector, kinds, values))


def _define(operation: Any, for_reals: str | None, for_words: str, compares: bool = False) -> None:
    def typer(left: Any, right: Any) -> Vector | None:
        if isinstance(left, Vector) or isinstance(right, Vector):
            return FLAGS if compares else _common_vector((left, right))
        return None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _common_vector(signature.args)
        operands = _vectors(context, builder, vector, signature.args, values)
        name = for_reals if vector == REALS else for_words
        if compares:
            compare = builder.fcmp_ordered if vector == REALS else builder.icmp_unsigned
            return compare(name, *operands)
        return getattr(builder, str(name))(*operands)

    type_callable(operation)(lambda context: typer)
    for kinds in (Vector, Vector), (Vector, types.Number), (types.Number, Vector):
        lower_builtin(operation, *kinds)(generate)


for _operations, _for_reals, _for_words in [
    ((operator.add, operator.iadd), "fadd", "add"),
    ((operator.sub, operator.isub), "fsub", "sub"),
    ((operator.mul, operator.imul), "fmul", "mul"),
    ((operator.truediv,), "fdiv", "udiv"),
    ((operator.and_,), None, "and_"),
    ((operator.or_,), None, "or_"),
    ((operator.xor,), None, "xor"),
    ((operator.lshift,), None, "shl"),
    ((operator.rshift,), None, "lshr"),
]:
    for _operation in _operations:
        _define(_operation, _for_reals, _for_words)
for _operation, _sign in (operator.lt, "<"), (operator.gt, ">"), (operator.eq, "=="):
    _define(_operation, _sign, _sign, compares=True)


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """The same number in every lane."""
    return instruction(None, (value,), lambda builder, vector: vector)


@intrinsic
def where(typing: Any, flags: Any, chosen: Any, otherwise: Any) -> Any:
    return instruction(None, (flags, chosen, otherwise), lambda builder, *v: builder.select(*v))


def _llvm_function(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *operands: Any) -> Any:
        kind = ir.FunctionType(_LLVM[REALS], [_LLVM[REALS]] * len(operands))
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, operands)

    return emit


@intrinsic
def multiply_add(typing: Any, left: Any, right: Any, addend: Any) -> Any:
    """left * right + addend, in one instruction where the CPU has it."""
    return instruction(REALS, (left, right, addend), _llvm_function("fmuladd"))


@intrinsic
def sqrt(typing: Any, vector: Any) -> Any:
    return instruction(REALS, (vector,), _llvm_function("sqrt"))


@intrinsic
def any_lane(typing: Any, flags: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(FLAGS), generate


@intrinsic
def reinterpret(typing: Any, vector: Any) -> Any:
    """The bits of reals as unsigned words, or the other way round."""
    other = WORDS if vector == REALS else REALS
    return instruction(other, (vector,), lambda builder, v: builder.bitcast(v, _LLVM[other]))


@intrinsic
def lane_of(typing: Any, vector: Any, lane: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return vector.scalar(vector, types.intp), generate


def _address(context: Any, builder: Any, signature: Any, values: Any, vector: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [values[1]], inbounds=True)


@intrinsic
def cells(typing: Any, array: Any, first: Any) -> Any:
    """The vectors of an ``aligned`` array from number ``first`` on, to be indexed."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _address(context, builder, signature, values, _LLVM[REALS])

    return types.CPointer(REALS)(array, types.intp), generate


LOCAL_CELLS = 512


@intrinsic
def local_cells(typing: Any) -> Any:
    """LOCAL_CELLS unset vectors, local to the calling function."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once(builder, _LLVM[REALS], size=LOCAL_CELLS)

    return types.CPointer(REALS)(), generate


@intrinsic
def numbers(typing: Any, data: Any) -> Any:
    """The single reals in some cells, or in a contiguous array, to be indexed without checks."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = values[0]
        if isinstance(data, types.Array):
            pointer = context.make_array(data)(context, builder, pointer).data
        return builder.bitcast(pointer, ir.DoubleType().as_pointer())

    return types.CPointer(types.float64)(data), generate


@intrinsic
def gather(typing: Any, array: Any, indices: Any) -> Any:
    """``array.flat[indices]``."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        result = ir.Constant(_LLVM[REALS], ir.Undefined)
        for lane in map(_INT32, range(WIDTH)):
            address = builder.gep(data, [builder.extract_element(values[1], lane)])
            result = builder.insert_element(result, builder.load(address), lane)
        return result

    return REALS(array, WORDS), generate


@intrinsic
def store_bytes(typing: Any, array: Any, index: Any, words: Any) -> Any:
    """``array[index, :] = words`` for a uint8 array of shape (any, WIDTH)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature, values, _OCTETS)
        builder.store(builder.trunc(values[2], _OCTETS), address, align=1)

    return types.void(array, types.intp, WORDS), generate


@intrinsic
def load_bytes(typing: Any, array: Any, index: Any) -> Any:
    """``array[index, :]`` as words, for a uint8 array of shape (any, WIDTH)."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address = _address(context, builder, signature, values, _OCTETS)
        return builder.zext(builder.load(address, align=1), _LLVM[WORDS])

    return WORDS(array, types.intp), generate


FLUSH_SUBNORMALS = 0x9FC0  # x86's default control word, plus flush-to-zero and zero operands


@intrinsic
def swap_float_mode(typing: Any, mode: Any) -> Any:
    """Set x86's floating-point control word and return the old one; elsewhere do nothing.

    Subnormal numbers, common in late EM iterations, slow x86 vector code many times over.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if not binding.get_process_triple().startswith("x86_64"):
            return values[0]
        slot = cgutils.alloca_once(builder, _INT32)

        def control(name: str) -> None:
            kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t])
            function = cgutils.get_or_insert_function(builder.module, kind, name)
            builder.call(function, [builder.bitcast(slot, cgutils.voidptr_t)])

        control("llvm.x86.sse.stmxcsr")
        previous = builder.load(slot)
        builder.store(values[0], slot)
        control("llvm.x86.sse.ldmxcsr")
        return previous

    return types.uint32(types.uint32), generate
