"""The possible transitions, as data or built into the machine code.

A kernel's ``graph`` is either a boolean (K, K) array or a ``FixedGraph``. The source is
the same for both. With a FixedGraph the compiler knows K and the edges, so loops over
states unroll, impossible transitions vanish and the recursion stays in registers. Both
do the same operations in the same order, and give the same bits.
"""

from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, intrinsic, models, register_model, unbox

from hmmseg.arrays import Array
from hmmseg.kernels.lanes import REALS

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


register_model(FixedGraphType)(models.OpaqueModel)
unbox(FixedGraphType)(lambda kind, value, api: NativeValue(api.context.get_dummy_value()))


class FixedGraph:
    def __init__(self, possible: Array) -> None:
        edge_bits = sum(1 << int(edge) for edge in np.flatnonzero(possible))
        self._numba_type_ = FixedGraphType(len(possible), edge_bits)


Graph: TypeAlias = FixedGraph | Array


@intrinsic
def state_count(typing: Any, graph: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _state_count(context, builder, graph, values[0])

    return types.intp(graph), generate


def _state_count(context: Any, builder: Any, graph: Any, value: Any) -> Any:
    if isinstance(graph, FixedGraphType):
        return context.get_constant(types.intp, graph.states)
    return builder.extract_value(context.make_array(graph)(context, builder, value).shape, 0)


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
        return builder.trunc(flag, ir.IntType(1))

    return types.boolean(graph, types.intp, types.intp), generate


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

    return types.void(graph), generate
