"""Moving the tables of a group of runs into lanes, and out again."""

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline
from hmmseg.kernels.graph import Graph, state_count, unroll_loops_above
from hmmseg.kernels.lanes import WIDTH, Cells, Lanes, lane_of, numbers


@inline
def load_lane(tables: Array, run: int, memory: Array, lane: int) -> None:
    for entry in range(len(memory)):
        numbers(memory)[entry * WIDTH + lane] = numbers(tables)[run * len(memory) + entry]


@inline
def store_lane(memory: Array, lane: int, tables: Array, run: int) -> None:
    for entry in range(len(memory)):
        numbers(tables)[run * len(memory) + entry] = numbers(memory)[entry * WIDTH + lane]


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
def load_group(tables: Array, first: int, memory: Array) -> None:
    """Spare lanes keep what they held: their results are never read."""
    for lane in range(group_size(tables, first)):
        load_lane(tables, first + lane, memory, lane)


@inline
def store_group(memory: Array, tables: Array, first: int) -> None:
    for lane in range(group_size(tables, first)):
        store_lane(memory, lane, tables, first + lane)


@inline
def store_values(values: Lanes, results: Array, first: int) -> None:
    for lane in range(group_size(results, first)):
        results[first + lane] = lane_of(values, lane)
