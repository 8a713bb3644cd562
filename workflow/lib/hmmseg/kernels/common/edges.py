"""The possible transitions as a list, for recursions whose cost grows with the edges, not K².

A kernel's ``graph`` is a flat array of whole numbers, or ``FixedEdges``, which builds the same
numbers into the machine code so that loops over them unroll. Both give the same bits. Edges
are sorted by target, then source; an edge's rank is its place among those of its target.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import NativeValue, intrinsic, register_model, unbox
from numba.extending import models as data_models

from hmmseg.arrays import Array
from hmmseg.kernels.common.graph import MAX_FIXED_EDGES, FixedGraphType
from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import REALS, WIDTH

ORIGIN_BITS = 16
_MOST_STATES = 65  # a model's, and the one between joined records
_HEADER, _FIELDS = 3, 6


class FixedEdgesType(FixedGraphType):
    def __init__(self, numbers: tuple[int, ...]) -> None:
        self.states, self.numbers = numbers[0], numbers
        types.Type.__init__(self, name="edges_" + bytes(numbers).hex())


register_model(FixedEdgesType)(data_models.OpaqueModel)
unbox(FixedEdgesType)(lambda kind, value, api: NativeValue(api.context.get_dummy_value()))


class FixedEdges:
    def __init__(self, numbers: Array) -> None:
        self._numba_type_ = FixedEdgesType(tuple(numbers.tolist()))


EdgeGraph: TypeAlias = FixedEdges | Array


class Edges(NamedTuple):
    """Where the best path into a state comes from is a rank, kept in as few bits as it needs."""

    graph: EdgeGraph
    sources: Array  # (edges,)
    targets: Array
    words: int  # of ORIGIN_BITS bits, to hold a rank for every state
    arrivals: Array  # (K, 5): first edge, number of edges, and the word, shift and mask of the rank


def list_edges(possible: Array, specialise: bool) -> Edges:
    """From a boolean (K, K) array, row to column."""
    targets, sources = np.nonzero(possible.T)
    arrivals, word, shift, first = np.zeros((len(possible), 5), np.uint64), 0, 0, 0
    for state, count in enumerate(possible.sum(axis=0).tolist()):
        bits = max(count - 1, 0).bit_length()
        if shift + bits > ORIGIN_BITS:
            word, shift = word + 1, 0
        # A guessed path may reach a state that has no edge in, and must still find one to follow.
        arrivals[state] = first if count else 0, count, word, shift, 2**bits - 1
        first, shift = first + count, shift + bits
    firsts, counts, words, shifts, _ = arrivals.astype(np.int64)[targets].T
    fields = np.column_stack(
        [sources, targets, np.arange(len(targets)) - firsts, words, shifts, counts > 1]
    ).ravel()
    numbers = np.concatenate([[len(possible), len(targets), word + 1], fields])
    fixed = specialise and len(targets) <= MAX_FIXED_EDGES
    graph = FixedEdges(numbers) if fixed else numbers
    return Edges(graph, sources.astype(np.uint8), targets.astype(np.uint8), word + 1, arrivals)


@intrinsic
def _number(typing: Any, graph: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if isinstance(graph, FixedEdgesType):
            constant = ir.ArrayType(ir.IntType(64), len(graph.numbers))(graph.numbers)
            table = cgutils.global_constant(builder, "edges", constant)
            data = builder.bitcast(table, ir.IntType(64).as_pointer())
        else:
            data = context.make_array(graph)(context, builder, values[0]).data
        return builder.load(builder.gep(data, [values[1]], inbounds=True))

    return types.intp(graph, types.intp), generate


@inline
def count_edges(graph: EdgeGraph) -> int:
    return int(_number(graph, 1))


@inline
def count_words(graph: EdgeGraph) -> int:
    return int(_number(graph, 2))


@inline
def ends(graph: EdgeGraph, edge: int) -> tuple[int, int]:
    """The source and the target."""
    at = _HEADER + _FIELDS * edge
    return _number(graph, at), _number(graph, at + 1)


@inline
def has_rivals(graph: EdgeGraph, edge: int) -> bool:
    """Whether other edges have the same target."""
    return bool(_number(graph, _HEADER + _FIELDS * edge + 5))


@inline
def rank_field(graph: EdgeGraph, edge: int) -> tuple[int, int, int]:
    """The rank, and the word and shift at which it is kept."""
    at = _HEADER + _FIELDS * edge
    return _number(graph, at + 2), _number(graph, at + 3), _number(graph, at + 4)


@intrinsic
def state_cells(typing: Any, graph: Any) -> Any:
    """An unset vector for each state, in whole groups of WIDTH, local to the calling function."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        states = graph.states if isinstance(graph, FixedEdgesType) else _MOST_STATES
        vector = context.get_value_type(REALS)
        return cgutils.alloca_once(builder, vector, size=states + -states % WIDTH)

    return types.CPointer(REALS)(graph), generate


@intrinsic
def align_stack(typing: Any) -> Any:
    """Have the calling kernel keep spare vectors within cache lines, rather than across two.

    LLVM aligns the stack only if it knows before it assigns registers that a vector lives there.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        slot = cgutils.alloca_once(builder, context.get_value_type(REALS))
        builder.asm(ir.FunctionType(ir.VoidType(), [slot.type]), "", "r", [slot], side_effect=True)

    return types.void(), generate
