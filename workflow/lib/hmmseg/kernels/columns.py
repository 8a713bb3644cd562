"""Lanes that stand at different positions each need another row of one table.

Tables are padded to whole groups of WIDTH columns. A row is then a few vectors, and turning
WIDTH of those on their side is much cheaper than fetching each number alone.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline
from hmmseg.kernels.edges import EdgeGraph, count_states
from hmmseg.kernels.graph import unroll_loops_above
from hmmseg.kernels.lanes import REALS, WIDTH, Cells, aligned, spread

_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), WIDTH), ir.IntType(64)
_ROWS = types.UniTuple(types.intp, WIDTH)


def padded(rows: int, states: int) -> Array:
    """A table of zeros for ``fetch`` and ``deposit``."""
    return aligned(rows * -(-states // WIDTH)).reshape(rows, -1)


def pad(table: Array) -> Array:
    result = padded(*table.shape)
    result[:, : table.shape[1]] = table
    return result


def _transposed(builder: Any, vectors: list[Any]) -> list[Any]:
    """Swap the off-diagonal corners of ever smaller squares."""
    mask = ir.VectorType(ir.IntType(32), WIDTH)
    for size in WIDTH >> np.arange(1, WIDTH.bit_length()):
        upper = [int(k - size + WIDTH if k & size else k) for k in range(WIDTH)]
        lower = [int(k + WIDTH if k & size else k + size) for k in range(WIDTH)]
        vectors = [
            builder.shuffle_vector(
                vectors[k & ~size], vectors[k | size], mask(lower if k & size else upper)
            )
            for k in range(WIDTH)
        ]
    return vectors


def _mover(table: Any, adding: bool) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data = context.make_array(table)(context, builder, values[0]).data
        rows, (width, column, lanes) = cgutils.unpack_tuple(builder, values[1]), values[2:]
        numbers = (builder.gep(data, [builder.add(builder.mul(r, width), column)]) for r in rows)
        places = [builder.bitcast(number, _VECTOR.as_pointer()) for number in numbers]
        slots = [builder.gep(lanes, [builder.add(column, _INDEX(k))]) for k in range(WIDTH)]
        origins, destinations = (slots, places) if adding else (places, slots)
        vectors = _transposed(builder, list(map(builder.load, origins)))
        for vector, destination in zip(vectors, destinations, strict=True):
            total = builder.fadd(builder.load(destination), vector) if adding else vector
            builder.store(total, destination)

    return types.void(table, _ROWS, types.intp, types.intp, types.CPointer(REALS)), generate


@intrinsic
def _fetch_group(typing: Any, table: Any, rows: Any, width: Any, column: Any, lanes: Any) -> Any:
    return _mover(table, adding=False)


@intrinsic
def _deposit_group(typing: Any, table: Any, rows: Any, width: Any, column: Any, lanes: Any) -> Any:
    return _mover(table, adding=True)


@intrinsic
def rows_at(typing: Any, rows: Any, firsts: Any, t: Any) -> Any:
    """``rows[firsts[lane] + t]`` for each lane, as a tuple."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sequence = context.make_array(rows)(context, builder, values[0]).data
        begins = context.make_array(firsts)(context, builder, values[1]).data
        shifted = builder.gep(sequence, [values[2]])
        offsets = (builder.load(builder.gep(begins, [_INDEX(lane)])) for lane in range(WIDTH))
        found = (builder.load(builder.gep(shifted, [offset])) for offset in offsets)
        return context.make_tuple(builder, _ROWS, [builder.zext(row, _INDEX) for row in found])

    return _ROWS(rows, firsts, types.intp), generate


@inline
def fetch(graph: EdgeGraph, table: Array, rows: tuple[int, ...], to: Cells) -> None:
    """In each lane, ``to[j] = table[rows[lane], j]``."""
    groups = (count_states(graph) + WIDTH - 1) // WIDTH
    for group in range(groups):
        _fetch_group(table, rows, groups * WIDTH, group * WIDTH, to)
    unroll_loops_above(graph)


@inline
def deposit(graph: EdgeGraph, table: Array, rows: tuple[int, ...], values: Cells) -> None:
    """For each lane in turn, ``table[rows[lane], j] += values[j]``."""
    groups = (count_states(graph) + WIDTH - 1) // WIDTH
    for spare in range(count_states(graph), groups * WIDTH):
        values[spare] = spread(0.0)
    for group in range(groups):
        _deposit_group(table, rows, groups * WIDTH, group * WIDTH, values)
    unroll_loops_above(graph)
