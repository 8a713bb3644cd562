"""Moving the tables of a group of runs into lanes, and out again."""

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline
from hmmseg.kernels.lanes import WIDTH, Lanes, lane_of


@inline
def load_lane(tables: Array, run: int, memory: Array, lane: int) -> None:
    table = tables[run].flat
    for entry in range(len(memory)):
        memory[entry, lane] = table[entry]


@inline
def store_lane(memory: Array, lane: int, tables: Array, run: int) -> None:
    table = tables[run].flat
    for entry in range(len(memory)):
        table[entry] = memory[entry, lane]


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
