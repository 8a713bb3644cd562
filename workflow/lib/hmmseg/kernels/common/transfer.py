"""Moving the tables of a group of runs into lanes, and out again."""

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import fetch_square, rows_from, store_square
from hmmseg.kernels.common.graph import Graph, state_count, unroll_loops_above
from hmmseg.kernels.simd.compiler import inline
from hmmseg.kernels.simd.lanes import WIDTH, Cells, Lanes, cells, lane_of, numbers


@inline
def load_lane(tables: Array, run: int, memory: Array, lane: int) -> None:
    table = tables[run].flat
    for entry in range(len(memory)):
        numbers(memory)[entry * WIDTH + lane] = table[entry]


@inline
def store_lane(memory: Array, lane: int, tables: Array, run: int) -> None:
    table = tables[run].flat
    for entry in range(len(memory)):
        table[entry] = numbers(memory)[entry * WIDTH + lane]


@inline
def copy_transitions(graph: Graph, transitions: Cells, local: Cells) -> None:
    """A local copy, which no store can change, may stay in registers throughout a recursion."""
    for edge in range(state_count(graph) * state_count(graph)):
        local[edge] = transitions[edge]
    unroll_loops_above(graph)


@inline
def group_size(runs: Array, first: int) -> int:
    """How many lanes the group that begins with run ``first`` fills."""
    return WIDTH if first + WIDTH <= len(runs) else len(runs) - first


@inline
def _sizes(tables: Array) -> tuple[int, int]:
    """The entries of a table, and how many of them can move in squares of WIDTH by WIDTH."""
    size = tables.shape[1] * tables.shape[2]
    contiguous = tables.strides == (8 * size, 8 * tables.shape[2], 8)
    return size, size - size % WIDTH if contiguous else 0


@inline
def load_runs(tables: Array, runs: tuple[int, ...], table: Cells) -> None:
    """Give each lane the table of its run."""
    (size, in_squares), states = _sizes(tables), tables.shape[2]
    for entry in range(0, in_squares, WIDTH):
        fetch_square(tables, runs, size, entry, table)
    for entry in range(in_squares, size):
        row, state = entry // states, entry % states
        for lane in range(WIDTH):
            numbers(table)[entry * WIDTH + lane] = tables[runs[lane], row, state]


@inline
def store_runs(table: Cells, tables: Array, runs: tuple[int, ...]) -> None:
    """Give each run the table of its lowest lane."""
    (size, in_squares), states = _sizes(tables), tables.shape[2]
    for entry in range(0, in_squares, WIDTH):
        store_square(tables, runs, size, entry, table)
    for entry in range(in_squares, size):
        row, state = entry // states, entry % states
        for lane in range(WIDTH - 1, -1, -1):
            tables[runs[lane], row, state] = numbers(table)[entry * WIDTH + lane]


@inline
def load_group(tables: Array, first: int, memory: Array) -> None:
    """Spare lanes repeat the last run: their results are never read."""
    load_runs(tables, rows_from(first, len(tables)), cells(memory, 0))


@inline
def store_group(memory: Array, tables: Array, first: int) -> None:
    store_runs(cells(memory, 0), tables, rows_from(first, len(tables)))


@inline
def store_values(values: Lanes, results: Array, first: int) -> None:
    for lane in range(group_size(results, first)):
        results[first + lane] = lane_of(values, lane)
