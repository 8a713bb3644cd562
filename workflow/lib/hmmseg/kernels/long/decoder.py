"""The best path through a long sequence, in a few bytes a position."""

from functools import partial
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import pad
from hmmseg.kernels.common.edges import Edges
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.long import block_viterbi
from hmmseg.kernels.long.block_viterbi import BINADES, FAR_BEHIND
from hmmseg.kernels.long.blocks import BLOCK
from hmmseg.kernels.long.stretches import Recursion, Stretches, follow_back, have_joined
from hmmseg.kernels.simd.lanes import aligned

_ROUNDS = 3  # at a guessed level; at the right one; from exact differences between the states
_TRIAL_SHARE = 32  # one block in so many is run to guess the levels
_TO_JOIN = 32  # blocks, in which the best paths into all states usually become one
_USUAL_WEIGHT = 32.0
_ALL_EVEN = np.zeros(BINADES, bool)


class Decoded(NamedTuple):
    path: Array
    log_weight: float
    settled: int  # how many of its first states are the same, however the sequence goes on


class Decoder:
    """Only for an ``opening``, the beginning of a longer sequence, does it find what is settled."""

    def __init__(
        self, rows: Array, edges: Edges, stretches: Stretches, opening: bool = False
    ) -> None:
        self._rows, self._edges, self._stretches = rows, edges, stretches
        self._settles = opening and stretches.blocks > _TO_JOIN
        self._levels: Array | None = None  # of the scores where the stretches begin
        self._last: tuple[Array, Decoded] | None = None

    def decode(self, log_weights: Array) -> Decoded:
        """The last result is kept, as a climb asks for it again."""
        if self._last is None or not np.array_equal(self._last[0], log_weights):
            self._last = None
            self._last = log_weights.copy(), self._decode(log_weights)
        return self._last[1]

    def _decode(self, log_weights: Array) -> Decoded:
        edges, stretches = self._edges, self._stretches
        origins = np.empty((edges.words, len(self._rows)), np.uint16)
        scores, path = self._last_scores(log_weights, origins), np.zeros(len(self._rows), np.uint8)
        settled, possible = 0, np.flatnonzero(scores > -np.inf)
        if len(possible):
            trace = partial(block_viterbi.trace, edges.arrivals, edges.sources, origins, path)
            if self._settles and have_joined(stretches, trace, possible, _TO_JOIN):
                settled = (stretches.blocks - _TO_JOIN) * BLOCK
            path[-1] = scores.argmax()
            follow_back(stretches, trace, path)
        return Decoded(path, float(scores.max()), settled)

    def _last_scores(self, log_weights: Array, origins: Array) -> Array:
        edges, stretches, table = self._edges, self._stretches, pad(log_weights)
        transitions = log_weights[FIRST_TRANSITION + edges.targets, edges.sources]
        start = log_weights[0] + log_weights[self._rows[0]]
        entries, exits = np.empty((2, stretches.blocks, len(start)))

        def run(reach: float, uneven: Array, schedule: Array, carried: Array) -> None:
            problem = edges.graph, self._rows, table, transitions, reach, uneven
            memory = aligned(len(start) + BLOCK * edges.words)
            block_viterbi.score(*problem, origins, entries, exits, memory, schedule, carried)

        entries[:, 0] = np.nan
        if stretches.count > 1:
            self._prepare(partial(run, 0.0, _ALL_EVEN), start)
        reach = FAR_BEHIND + 2 * BLOCK * max(0.0, float(log_weights.max()))
        return stretches.walk(partial(run, reach, _uneven(log_weights)), start, backward=False)

    def _prepare(self, recursion: Recursion, start: Array) -> None:
        """Run the stretches side by side, so that a walk through them can skip nearly all."""
        stretches = self._stretches
        begins, stops = stretches.bounds[:-1], stretches.bounds[1:]
        seeds = np.zeros((stretches.count, len(start)))
        if self._levels is None:  # else the last table's are a better guess
            tried = -(-(stops - begins) // _TRIAL_SHARE)
            falls = _best(stretches.carry(recursion, begins, begins + tried, seeds))
            self._levels = np.append(0.0, np.cumsum(falls * (stops - begins) / tried)[:-1])
        seeds += self._levels[:, None]
        seeds[0] = start
        for _ in range(_ROUNDS):
            ends = stretches.carry(recursion, begins, stops, seeds)
            # Each begins as the one before ended, at the level that all before it add up to.
            self._levels[1:] = _best(seeds)[0] + np.cumsum(_best(ends) - _best(seeds))[:-1]
            seeds[1:] = ends[:-1] + (self._levels[1:] - _best(ends)[:-1])[:, None]


def _best(scores: Array) -> Array:
    return np.asarray(np.nan_to_num(scores.max(axis=1), neginf=0.0))


def _uneven(log_weights: Array) -> Array:
    """Between which powers of two some weight falls halfway between two scores.

    It is then rounded to the even one, so that a shift of the scores does matter.
    """
    mantissas, exponents = np.frexp(log_weights[abs(log_weights) < _USUAL_WEIGHT])
    digits = np.ldexp(mantissas, 53).astype(np.int64)
    lowest_bits = np.ldexp(digits & -digits, exponents - 53)
    uneven = np.zeros((2, BINADES // 2), bool)
    uneven[:, np.ldexp(lowest_bits, 53).view(np.int64) >> 52] = True
    return uneven.ravel()
