"""How the lanes of a kernel work through the blocks of one sequence.

Block b takes a recursion between positions b * BLOCK and (b + 1) * BLOCK; the last may be
shorter. Each lane has a range of blocks and carries a vector through them, a column of
``carried``. A block remembers the vector with which it was last entered and left, so a lane
that arrives with the same one can skip it. NaN marks a block that has not been run.
"""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.edges import EdgeGraph
from hmmseg.kernels.common.graph import state_count, unroll_loops_above
from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import WIDTH, Cells

BLOCK = 256
# The rows of a schedule, which has a column for each lane: its next block, the block at which
# it stops, whether it works in this turn, and the position at which that block begins.
NEXT, STOP, WORKS, FIRST = range(4)


def schedule_for(begins: Array, stops: Array) -> Array:
    schedule = np.zeros((4, WIDTH), np.int64)
    schedule[NEXT, : len(begins)], schedule[STOP, : len(stops)] = begins, stops
    return schedule


@inline
def has_blocks(schedule: Array, lane: int) -> bool:
    return bool(schedule[NEXT, lane] != schedule[STOP, lane])


@inline
def move_on(schedule: Array, lane: int) -> None:
    schedule[NEXT, lane] += 1 if schedule[NEXT, lane] < schedule[STOP, lane] else -1


@inline
def begin_turn(schedule: Array, length: int) -> int:
    """Set to work the lanes whose blocks are equally long; return that length, 0 at the end."""
    steps = 0
    for lane in range(WIDTH):
        first = schedule[NEXT, lane] * BLOCK
        size = length - 1 - first if first + BLOCK >= length else BLOCK
        works = has_blocks(schedule, lane) and (steps == 0 or steps == size)
        steps = size if works else steps
        # An idle lane reads block 0, which is never the shorter one.
        schedule[WORKS, lane], schedule[FIRST, lane] = works, first if works else 0
    return steps


@inline
def end_turn(schedule: Array, carried: Array, results: Array, entries: Array, exits: Array) -> None:
    """Note how each block was entered and left, and carry the results on."""
    for lane in range(WIDTH):
        if schedule[WORKS, lane]:
            block = schedule[NEXT, lane]
            for j in range(len(carried)):
                entries[block, j] = carried[j, lane]
                exits[block, j] = carried[j, lane] = results[j, lane]
            move_on(schedule, lane)


@inline
def skip(schedule: Array, lane: int, carried: Array, exits: Array, shift: float) -> None:
    for j in range(len(carried)):
        carried[j, lane] = exits[schedule[NEXT, lane], j] + shift
    move_on(schedule, lane)


@inline
def skip_same_states(schedule: Array, carried: Array, entries: Array, exits: Array) -> None:
    """For a recursion that carries one state."""
    for lane in range(WIDTH):
        while has_blocks(schedule, lane) and carried[0, lane] == entries[schedule[NEXT, lane], 0]:
            skip(schedule, lane, carried, exits, 0.0)


@inline
def load_checkpoints(schedule: Array, checkpoints: Array, memory: Array) -> None:
    """Give each working lane the vector of its block, and the others that of block 0."""
    for lane in range(WIDTH):
        for j in range(checkpoints.shape[1]):
            memory[j, lane] = checkpoints[schedule[FIRST, lane] // BLOCK, j]


@inline
def copy(graph: EdgeGraph, values: Cells, to: Cells) -> None:
    for j in range(state_count(graph)):
        to[j] = values[j]
    unroll_loops_above(graph)
