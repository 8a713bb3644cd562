"""The possible transitions, as data or built into the machine code.

A kernel's ``graph`` is either a boolean (K, K) array or a ``FixedGraph``. The source is
the same for both. With a FixedGraph the compiler knows K and the edges, so loops over
states unroll, impossible transitions vanish and the recursion stays in registers. Both
do the same operations in the same order, and give the same bits.
"""

from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, intrinsic, models, register_model, unbox

from hmmseg.arrays import Array
from hmmseg.kernels.simd.lanes import REALS

MAX_FIXED_STATES = 8  # whatever their edges
MAX_SPARSE_STATES, MAX_FIXED_EDGES = 32, 128  # beyond these, compiling takes longer than it saves


def repays_fixing(possible: Array) -> bool:
    states = len(possible)
    sparse = states <= MAX_SPARSE_STATES and np.count_nonzero(possible) <= MAX_FIXED_EDGES
    return states <= MAX_FIXED_STATES or bool(sparse)


class FixedGraphType(types.Type):
    def __init__(self, states: int, edge_bits: int) -> None:
        self.states, self.edge_bits = states, edge_bits
        super().__init__(name=f"graph_{states}_{edge_bits:x}")


class ThinnedGraphType(FixedGraphType):
    """Its value is a word, whose bit i K + j says whether that rare transition is in use."""

    def __init__(self, states: int, edge_bits: int, rare_bits: int) -> None:
        super().__init__(states, edge_bits)
        self.rare_bits, self.name = rare_bits, f"graph_{states}_{edge_bits:x}_{rare_bits:x}"


_WORD = ir.IntType(64)
register_model(FixedGraphType)(models.OpaqueModel)
register_model(ThinnedGraphType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _WORD))
unbox(FixedGraphType)(lambda kind, value, api: NativeValue(api.context.get_dummy_value()))
unbox(ThinnedGraphType)(lambda kind, value, api: NativeValue(_WORD(-1)))


class FixedGraph:
    """A kernel can leave out the ``rare`` transitions, of up to eight states: see ``thinned``."""

    def __init__(self, possible: Array, rare: Array | None = None) -> None:
        self._numba_type_ = FixedGraphType(len(possible), _bits(possible))
        if rare is not None and rare.any() and len(possible) <= MAX_FIXED_STATES:
            self._numba_type_ = ThinnedGraphType(len(possible), _bits(possible), _bits(rare))


def _bits(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


Graph: TypeAlias = FixedGraph | Array


def graph_of(possible: Array, specialise: bool) -> Graph:
    possible = np.ascontiguousarray(possible)
    return (specialise and _fixed(len(possible), possible.tobytes())) or possible


@lru_cache(16)
def _fixed(states: int, flags: bytes) -> FixedGraph | None:
    possible = np.frombuffer(flags, bool).reshape(states, states)
    return FixedGraph(possible) if repays_fixing(possible) else None


@intrinsic
def state_count(typing: Any, graph: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _state_count(context, builder, graph, values[0])

    return types.intp(graph), generate


def _state_count(context: Any, builder: Any, graph: Any, value: Any) -> Any:
    if isinstance(graph, FixedGraphType):
        return context.get_constant(types.intp, graph.states)
    array = context.make_array(graph)(context, builder, value)
    # A list of edges (see ``edges``) begins with the number of states.
    return builder.load(array.data) if graph.ndim == 1 else builder.extract_value(array.shape, 0)


@intrinsic
def connects(typing: Any, graph: Any, source: Any, target: Any) -> Any:
    """Whether the transition from ``source`` to ``target`` is possible."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        states = _state_count(context, builder, graph, values[0])
        edge = builder.add(builder.mul(values[1], states), values[2])
        if isinstance(graph, FixedGraphType):
            flags = [graph.edge_bits >> bit & 1 for bit in range(graph.states**2)]
            constant = ir.ArrayType(ir.IntType(8), len(flags))(flags)
            table = cgutils.global_constant(builder, "possible", constant)
            flag = builder.load(builder.gep(table, [edge.type(0), edge], inbounds=True))
        else:
            data = context.make_array(graph)(context, builder, values[0]).data
            flag = builder.load(builder.gep(data, [edge]))
        flag = builder.trunc(flag, ir.IntType(1))
        if isinstance(graph, ThinnedGraphType):
            rare = builder.trunc(builder.lshr(_WORD(graph.rare_bits), edge), flag.type)
            used = builder.trunc(builder.lshr(values[0], edge), flag.type)
            with builder.if_then(builder.and_(rare, used)):
                _keep_block(builder)  # or LLVM would do the work and discard it
            flag = builder.select(rare, used, flag)
        return flag

    return types.boolean(graph, types.intp, types.intp), generate


@intrinsic
def thinned(typing: Any, graph: Any, used: Any) -> Any:
    """The graph without those of its rare transitions whose bit i K + j is not set."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return values[1] if isinstance(graph, ThinnedGraphType) else values[0]

    return graph(graph, types.uint64), generate


def _local_cells(graph: Any, dimensions: int) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = context.get_value_type(REALS)
        if isinstance(graph, FixedGraphType):
            return cgutils.alloca_once(builder, vector, size=graph.states**dimensions)
        states = _state_count(context, builder, graph, values[0])
        return builder.alloca(vector, states if dimensions == 1 else builder.mul(states, states))

    return types.CPointer(REALS)(graph), generate


@intrinsic
def per_state(typing: Any, graph: Any) -> Any:
    """K unset vectors, local to the calling function."""
    return _local_cells(graph, 1)


@intrinsic
def per_transition(typing: Any, graph: Any) -> Any:
    """K * K unset vectors, local to the calling function."""
    return _local_cells(graph, 2)


@intrinsic
def unroll_loops_above(typing: Any, graph: Any) -> Any:
    """For a FixedGraph, have LLVM unroll the calling function's loops, all over states."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        module = builder.module
        wish = "full" if isinstance(graph, FixedGraphType) else "disable"
        hint = module.add_metadata([f"llvm.loop.unroll.{wish}"])
        loop = module.add_metadata([hint])
        loop.operands = (loop, hint)  # LLVM wants a loop's metadata to name itself first
        for block in builder.function.blocks:
            if block.is_terminated and block.terminator.opname == "br":
                block.terminator.set_metadata("llvm.loop", loop)
        if isinstance(graph, ThinnedGraphType):  # whose branches stay, and must close no outer loop
            _keep_block(builder)

    return types.void(graph), generate


def _keep_block(builder: Any) -> None:
    """An instruction that does nothing, and that LLVM can neither move nor drop."""
    builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
