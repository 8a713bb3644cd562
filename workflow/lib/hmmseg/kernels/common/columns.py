"""Lanes that stand at different positions each need another row of one table.

Tables are padded to whole groups of WIDTH columns. A row is then a few vectors, and turning
WIDTH of those on their side is much cheaper than fetching each number alone.
"""

from functools import partial
from typing import Any, Literal

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hmmseg.arrays import Array
from hmmseg.kernels.common.edges import EdgeGraph
from hmmseg.kernels.common.graph import state_count, unroll_loops_above
from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import REALS, WIDTH, Cells, aligned, spread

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


def _mover(table: Any, move: Literal["fetch", "store", "add"]) -> Any:
    """For WIDTH columns, from ``column`` on, of a table whose rows are ``width`` long."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data = context.make_array(table)(context, builder, values[0]).data
        rows, (width, column, lanes) = cgutils.unpack_tuple(builder, values[1]), values[2:]
        numbers = (builder.gep(data, [builder.add(builder.mul(r, width), column)]) for r in rows)
        places = [builder.bitcast(number, _VECTOR.as_pointer()) for number in numbers]
        slots = [builder.gep(lanes, [builder.add(column, _INDEX(k))]) for k in range(WIDTH)]
        origins, destinations = (places, slots) if move == "fetch" else (slots, places)
        load = partial(builder.load, align=8)
        moves = list(zip(_transposed(builder, list(map(load, origins))), destinations, strict=True))
        for vector, destination in moves[::-1] if move == "store" else moves:
            total = builder.fadd(load(destination), vector) if move == "add" else vector
            builder.store(total, destination, align=8)

    return types.void(table, _ROWS, types.intp, types.intp, types.CPointer(REALS)), generate


@intrinsic
def fetch_square(typing: Any, table: Any, rows: Any, width: Any, column: Any, lanes: Any) -> Any:
    return _mover(table, "fetch")


@intrinsic
def store_square(typing: Any, table: Any, rows: Any, width: Any, column: Any, lanes: Any) -> Any:
    """Of lanes that name the same row, the lowest is kept."""
    return _mover(table, "store")


@intrinsic
def _add_square(typing: Any, table: Any, rows: Any, width: Any, column: Any, lanes: Any) -> Any:
    return _mover(table, "add")


@intrinsic
def rows_from(typing: Any, first: Any, end: Any) -> Any:
    """``min(first + lane, end - 1)`` for each lane, as a tuple."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        last = builder.sub(values[1], _INDEX(1))
        rows = (builder.add(values[0], _INDEX(lane)) for lane in range(WIDTH))
        kept = [builder.select(builder.icmp_signed("<", row, last), row, last) for row in rows]
        return context.make_tuple(builder, _ROWS, kept)

    return _ROWS(types.intp, types.intp), generate


@intrinsic
def picked(typing: Any, numbers: Any, rows: Any) -> Any:
    """``numbers[rows[lane]]`` for each lane, as a tuple."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(numbers)(context, builder, values[0]).data
        places = (builder.gep(data, [row]) for row in cgutils.unpack_tuple(builder, values[1]))
        return context.make_tuple(builder, _ROWS, list(map(builder.load, places)))

    return _ROWS(numbers, _ROWS), generate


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
    groups = (state_count(graph) + WIDTH - 1) // WIDTH
    for group in range(groups):
        fetch_square(table, rows, groups * WIDTH, group * WIDTH, to)
    unroll_loops_above(graph)


@inline
def deposit(graph: EdgeGraph, table: Array, rows: tuple[int, ...], values: Cells) -> None:
    """For each lane in turn, ``table[rows[lane], j] += values[j]``."""
    groups = (state_count(graph) + WIDTH - 1) // WIDTH
    for spare in range(state_count(graph), groups * WIDTH):
        values[spare] = spread(0.0)
    for group in range(groups):
        _add_square(table, rows, groups * WIDTH, group * WIDTH, values)
    unroll_loops_above(graph)
