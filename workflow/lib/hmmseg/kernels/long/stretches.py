"""One recursion over a long sequence, with a stretch of it in each lane.

All stretches but one begin with a guess. Then each begins again with what its neighbour ended
with, and goes on only until it meets its earlier run: a chain soon forgets how it began. What
has not met after a few rounds is run in order on one lane, so the result is always exact.
The stretches depend on the sequence and the model alone, never on the threads.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.long.blocks import BLOCK, schedule_for
from hmmseg.kernels.simd.lanes import WIDTH, aligned
from hmmseg.kernels.simd.threads import Item, Result, check_wanted, in_threads, report

# Takes a schedule and a vector for each lane, and leaves there the vectors that the lanes end with.
Recursion: TypeAlias = Callable[[Array, Array], object]

ROUNDS = 4
_MOST_BLOCKS = 1024  # in a stretch
_WORK_IN_A_STRETCH = 2**24  # positions times edges; keeps a compiled call short
_BLOCKS_WORTH_A_THREAD = 384


class Stretches:
    def __init__(self, length: int, edges: int, threads: int) -> None:
        self.length, self.blocks = length, -(-(length - 1) // BLOCK)
        most = max(1, min(_MOST_BLOCKS, _WORK_IN_A_STRETCH // (BLOCK * max(edges, 1))))
        groups = -(-self.blocks // (WIDTH * most))
        # Two or four groups give threads work; more would spend it on the overlaps.
        for shared in 2, 4:
            if self.blocks >= shared**2 * _BLOCKS_WORTH_A_THREAD:
                groups += -groups % shared
        self.count = min(self.blocks, groups * WIDTH)
        self.bounds = np.arange(self.count + 1) * self.blocks // max(self.count, 1)
        self._threads = max(1, min(threads, groups))

    def groups(self) -> list[Array]:
        """The bounds of the stretches, in blocks, for each set of lanes."""
        return [self.bounds[first : first + WIDTH + 1] for first in range(0, self.count, WIDTH)]

    def parts(self) -> list[tuple[int, int]]:
        """All positions, in a range for each set of lanes."""
        inner = [int(bounds[0]) * BLOCK for bounds in self.groups()[1:]]
        return list(pairwise([0, *inner, self.length]))

    def each(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        def run(item: Item) -> Result:
            check_wanted()
            return function(item)

        return list(in_threads(run, items, self._threads))

    def settle(self, recursion: Recursion, start: Array, guess: Array, backward: bool) -> Array:
        """Take ``start`` through all blocks, and return what it becomes."""
        if self.count == 0:
            return start
        seeds = np.tile(guess, (self.count, 1))
        seeds[0], ends, stale = start, np.empty_like(seeds), np.arange(self.count)
        bounds = self._bounds(backward)
        for _ in range(ROUNDS):
            ends[stale] = self.carry(recursion, bounds[stale], bounds[stale + 1], seeds[stale])
            stale = 1 + np.flatnonzero((seeds[1:] != ends[:-1]).any(axis=1))
            if len(stale) == 0:
                report(self.length)
                return np.asarray(ends[-1])
            seeds[stale] = ends[stale - 1]
        return self.walk(recursion, start, backward)

    def carry(self, recursion: Recursion, begins: Array, stops: Array, seeds: Array) -> Array:
        """What each seed becomes over its range of blocks."""

        def run(group: slice) -> Array:
            return _carry(recursion, begins[group], stops[group], seeds[group])

        groups = [slice(first, first + WIDTH) for first in range(0, len(seeds), WIDTH)]
        return np.concatenate(self.each(run, groups))

    def walk(self, recursion: Recursion, vector: Array, backward: bool) -> Array:
        """Take a vector through all blocks in order, on one lane."""
        bounds = self._bounds(backward)
        for first in range(0, self.count, WIDTH):
            check_wanted()
            group = bounds[first : first + WIDTH + 1]
            (vector,) = _carry(recursion, group[:1], group[-1:], vector[None])
        report(self.length)
        return vector

    def _bounds(self, backward: bool) -> Array:
        return self.bounds[::-1] - 1 if backward else self.bounds


def _carry(recursion: Recursion, begins: Array, stops: Array, vectors: Array) -> Array:
    carried = aligned(vectors.shape[1])
    carried[:, : len(vectors)] = vectors.T
    recursion(schedule_for(begins, stops), carried)
    return carried[:, : len(vectors)].T


def follow_back(stretches: Stretches, recursion: Callable[..., object], path: Array) -> None:
    """Complete a path from its last state, by a recursion that takes entries and exits first."""
    last = path[-1:].astype(float)
    (path[0],) = stretches.settle(_on_states(stretches, recursion), last, last, backward=True)


def have_joined(
    stretches: Stretches, recursion: Callable[..., object], states: Array, blocks: int
) -> bool:
    """Whether the paths from these last states are one, this many blocks before the end."""
    last, found = np.full(WIDTH, stretches.blocks - 1), set()
    for first in range(0, len(states), WIDTH):
        seeds = np.resize(states[first : first + WIDTH], (WIDTH, 1))
        found |= set(_carry(_on_states(stretches, recursion), last, last - blocks, seeds).flat)
    return len(found) == 1


def _on_states(stretches: Stretches, recursion: Callable[..., object]) -> Recursion:
    entries, exits = np.full((2, stretches.blocks, 1), np.nan)

    def run(schedule: Array, carried: Array) -> None:
        states = carried.astype(np.uint64)
        recursion(entries, exits, np.empty_like(states), schedule, states)
        carried[:] = states

    return run
