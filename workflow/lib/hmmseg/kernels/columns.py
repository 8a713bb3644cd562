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


def _mover(arguments: tuple[Any, ...], adding: bool) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        table, rows, firsts = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip(arguments[:3], values, strict=False)
        )
        t, column, lanes = values[3:]
        width = cgutils.unpack_tuple(builder, table.shape)[1]
        places, slots = [], []
        for k in map(_INDEX, range(WIDTH)):
            position = builder.add(builder.load(builder.gep(firsts.data, [k])), t)
            row = builder.zext(builder.load(builder.gep(rows.data, [position])), _INDEX)
            place = builder.gep(table.data, [builder.add(builder.mul(row, width), column)])
            places.append(builder.bitcast(place, _VECTOR.as_pointer()))
            slots.append(builder.gep(lanes, [builder.add(column, k)]))
        origins, destinations = (slots, places) if adding else (places, slots)
        vectors = _transposed(builder, list(map(builder.load, origins)))
        for vector, destination in zip(vectors, destinations, strict=True):
            total = builder.fadd(builder.load(destination), vector) if adding else vector
            builder.store(total, destination)

    return types.void(*arguments, types.intp, types.intp, types.CPointer(REALS)), generate


@intrinsic
def _fetch_group(
    typing: Any, table: Any, rows: Any, firsts: Any, t: Any, column: Any, lanes: Any
) -> Any:
    return _mover((table, rows, firsts), adding=False)


@intrinsic
def _deposit_group(
    typing: Any, table: Any, rows: Any, firsts: Any, t: Any, column: Any, lanes: Any
) -> Any:
    return _mover((table, rows, firsts), adding=True)


@inline
def fetch(graph: EdgeGraph, table: Array, rows: Array, firsts: Array, t: int, to: Cells) -> None:
    """In each lane, ``to[j] = table[rows[firsts[lane] + t], j]``."""
    for group in range((count_states(graph) + WIDTH - 1) // WIDTH):
        _fetch_group(table, rows, firsts, t, group * WIDTH, to)
    unroll_loops_above(graph)


@inline
def deposit(
    graph: EdgeGraph, table: Array, rows: Array, firsts: Array, t: int, values: Cells
) -> None:
    """For each lane in turn, ``table[rows[firsts[lane] + t], j] += values[j]``."""
    groups = (count_states(graph) + WIDTH - 1) // WIDTH
    for spare in range(count_states(graph), groups * WIDTH):
        values[spare] = spread(0.0)
    for group in range(groups):
        _deposit_group(table, rows, firsts, t, group * WIDTH, values)
    unroll_loops_above(graph)
