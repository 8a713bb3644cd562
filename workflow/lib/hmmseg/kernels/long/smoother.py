"""p(s | x) for one table on a long sequence, from checkpoints instead of a whole trellis."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol, TypeAlias

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common import log_domain
from hmmseg.kernels.common.columns import pad, padded
from hmmseg.kernels.common.edges import Edges
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import _GOLDEN
from hmmseg.kernels.long import block_smoothing
from hmmseg.kernels.long.block_smoothing import ROUNDING
from hmmseg.kernels.long.blocks import BLOCK, schedule_for
from hmmseg.kernels.long.stretches import Recursion, Stretches, follow_back
from hmmseg.kernels.short.forward_backward import RESCALE_EVERY
from hmmseg.kernels.simd.lanes import WIDTH, aligned
from hmmseg.kernels.simd.threads import check_wanted, report

PieceUser: TypeAlias = Callable[[slice, Array], object]  # positions, and their (n, K) marginals

_RUN_UP, _SHORTEST_TO_GUESS = 64, 192  # blocks
_BLOCKS_IN_A_PIECE = 8 * WIDTH
_WORK_IN_A_PIECE = 2**22  # positions times K², in logarithms
_SMALLEST_SAFE_LIKELIHOOD = 1e-250


class Smoother(Protocol):
    log_likelihood: float
    counts: Array

    def marginals(self, use: PieceUser) -> None:
        """Hand over gamma_t(i) in pieces, from any thread; none if no path is possible."""

    def draw(self, key: np.uint64) -> Array:
        """The path that ``Engine.sample`` draws with this key."""


def smoother(rows: Array, edges: Edges, stretches: Stretches, log_weights: Array) -> Smoother:
    with np.errstate(all="ignore"):  # an unsafe pass may leave anything
        on_lanes = OnLanes(rows, edges, stretches, log_weights)
    return InLogs(rows, log_weights) if np.isnan(on_lanes.log_likelihood) else on_lanes


class OnLanes:
    """The log-likelihood is NaN, and the rest void, if plain numbers cannot follow the table."""

    def __init__(self, rows: Array, edges: Edges, stretches: Stretches, log_weights: Array) -> None:
        self._rows, self._edges, self._stretches = rows, edges, stretches
        self._states, weights = log_weights.shape[1], np.exp(log_weights)
        self._transitions = weights[FIRST_TRANSITION + edges.targets, edges.sources]
        self._problem = edges.graph, rows, pad(weights), self._transitions
        self.log_likelihood, self.counts = np.nan, np.zeros_like(weights)
        first = weights[0] * weights[rows[0]]
        if first.sum() < _SMALLEST_SAFE_LIKELIHOOD:
            return
        self._backwards, later = self._sweep(np.ones(self._states), backward=True)
        if first @ later < _SMALLEST_SAFE_LIKELIHOOD:
            return
        self._first_marginal, self._last = first * later / (first @ later), first / first.sum()
        growth = self._count_all(self._last) if stretches.count else 0.0
        self.counts[rows[0]] += self._first_marginal
        self.log_likelihood = float(np.log(first.sum()) + growth)

    def marginals(self, use: PieceUser) -> None:
        def run(first: int) -> None:
            blocks = min(_BLOCKS_IN_A_PIECE, self._stretches.blocks - first)
            begin, end = first * BLOCK + 1, min((first + blocks) * BLOCK + 1, len(self._rows))
            piece = np.empty((end - begin, self._states))
            self._count(first + np.arange(WIDTH + 1) * blocks // WIDTH, piece, begin)
            use(slice(begin, end), piece)

        use(slice(0, 1), self._first_marginal[None])
        self._stretches.each(run, range(0, self._stretches.blocks, _BLOCKS_IN_A_PIECE))
        report(len(self._rows))

    def draw(self, key: np.uint64) -> Array:
        path, edges = np.empty(len(self._rows), np.uint8), self._edges
        with np.errstate(divide="ignore"):
            _draw_in_logs(self.counts, np.log(self._last)[None], key, path, len(path) - 1)

        def run(*arguments: Array) -> None:
            drawing = self._forwards, edges.arrivals, edges.sources, key, path
            problem = *self._problem, *drawing, *self._trellis()
            block_smoothing.sample(*problem, *arguments)

        follow_back(self._stretches, run, path)
        return path

    def _count_all(self, start: Array) -> float:
        """Count all positions but the first, and return ln of their weight.

        Counting takes the forward vector through each stretch anyway. So the stretches first
        begin with a guess, which their neighbours then confirm; if not, a whole sweep finds it.
        """
        stretches, firsts = self._stretches, self._stretches.bounds[:-1]
        if stretches.blocks >= _SHORTEST_TO_GUESS * stretches.count:
            recursion, self._forwards = self._recursion(backward=False)
            flat = np.full((stretches.count - 1, self._states), 1 / self._states)
            guesses = stretches.carry(recursion, firsts[1:] - _RUN_UP, firsts[1:], flat)
            self._forwards[firsts] = np.vstack([start, guesses])
            growth, lasts = self._count_stretches()
            if (abs(lasts[:-1] - guesses) <= ROUNDING * guesses).all():
                return growth
        self._forwards, _ = self._sweep(start, backward=False)
        return self._count_stretches()[0]

    def _count_stretches(self) -> tuple[float, Array]:
        groups = self._stretches.each(self._count, self._stretches.groups())
        report(len(self._rows))
        counts, growths, lasts = zip(*groups, strict=True)
        self.counts, self._last = np.sum(counts, axis=0), lasts[-1][-1]
        return sum(growths), np.vstack(lasts)

    def _recursion(self, backward: bool) -> tuple[Recursion, Array]:
        """With the array in which it notes how each block is entered."""
        entries, exits = (np.empty((self._stretches.blocks, self._states)) for _ in range(2))
        entries[:, 0] = np.nan
        sweep = partial(block_smoothing.sweep, *self._problem, backward, entries, exits)
        return lambda schedule, carried: sweep(aligned(self._states), schedule, carried), entries

    def _sweep(self, start: Array, backward: bool) -> tuple[Array, Array]:
        """The vector with which each block is entered, and the last one."""
        recursion, entries = self._recursion(backward)
        flat = np.full(self._states, 1 / self._states)
        return entries, self._stretches.settle(recursion, start, flat, backward)

    def _count(
        self, bounds: Array, marginals: Array | None = None, offset: int = 0
    ) -> tuple[Array, float, Array]:
        """The counts of some stretches, ln of their weight, and their last forward vectors."""
        edges, states = self._edges, self._states
        emitted, flow = padded(len(self.counts), states), aligned(len(edges.sources))
        lasts = np.empty((len(bounds) - 1, states))
        kept = np.empty((0, states)) if marginals is None else marginals
        results = emitted, flow, kept, offset
        memory = *self._trellis(), aligned(states), schedule_for(bounds[:-1], bounds[1:])
        arguments = *self._problem, self._forwards, self._backwards, lasts, *results, *memory
        growth = block_smoothing.count(*arguments)
        # The only edge into a state is crossed as often as the state is visited.
        alone, visits = edges.arrivals[edges.targets, 1] == 1, emitted.sum(axis=0)[edges.targets]
        crossings = np.where(alone, visits, flow.sum(axis=1) * self._transitions)
        emitted[FIRST_TRANSITION + edges.targets, edges.sources] = crossings
        return emitted[:, :states], growth, lasts

    def _trellis(self) -> tuple[Array, Array]:
        return aligned((BLOCK + 1) * self._states), aligned(BLOCK // RESCALE_EVERY + 1)


class InLogs:
    """``log_domain`` on one piece at a time. Each piece begins at the last position before it.

    That position emits from an extra row of the table, which holds its filtered probabilities.
    """

    def __init__(self, rows: Array, log_weights: Array) -> None:
        states = log_weights.shape[1]
        self._rows, self._table = rows, np.vstack([log_weights, log_weights[:1]])
        self._table[0], self._size = 0.0, max(BLOCK, _WORK_IN_A_PIECE // max(states, 4) ** 2)
        self._entries: dict[int, Array] = {}
        self.log_likelihood, self.counts = 0.0, np.zeros_like(log_weights)
        entry = log_weights[0] + log_weights[rows[0]]
        for first in range(0, max(len(rows) - 1, 1), self._size):
            self._entries[first] = entry
            value, _, trellis, _ = self._forward(first)
            self.log_likelihood, entry = self.log_likelihood + value, trellis[-1].copy()
            if value == -np.inf:
                self._entries.clear()
                return
        counts = np.zeros_like(self._table)
        for positions, piece in self._smooth(counts):
            if positions.start == 0:
                counts[rows[0]] += piece[0]
        self.counts = counts[:-1]

    def marginals(self, use: PieceUser) -> None:
        for positions, piece in self._smooth(np.zeros_like(self._table)):
            use(positions, piece)

    def draw(self, key: np.uint64) -> Array:
        path = np.zeros(len(self._rows), np.uint8)
        for first in reversed(self._entries):
            trellis = self._forward(first)[2]
            if first + len(trellis) < len(path):  # its last state is already drawn
                trellis[-1] = -np.inf
                trellis[-1, path[first + len(trellis) - 1]] = 0.0
            _draw_in_logs(self._table, trellis, key, path, first)
        return path

    def _forward(self, first: int) -> tuple[float, Array, Array, Array]:
        check_wanted()
        rows = self._rows[first : first + self._size + 1].astype(np.uint32)
        rows[0], self._table[-1] = len(self._table) - 1, self._entries[first]
        trellis, offsets = np.zeros((len(rows), self._table.shape[1])), np.empty(len(rows))
        report(len(rows))
        return log_domain.forward(rows, self._table, trellis, offsets), rows, trellis, offsets

    def _smooth(self, counts: Array) -> Iterator[tuple[slice, Array]]:
        later = np.zeros((2, self._table.shape[1]))
        for first in reversed(self._entries):
            _, rows, trellis, offsets = self._forward(first)
            later[1] = later[0]
            log_domain.backward(rows, self._table, trellis, offsets, counts, later)
            shared = 1 if first else 0
            yield slice(first + shared, first + len(rows)), trellis[shared:]


def _draw_in_logs(table: Array, trellis: Array, key: np.uint64, path: Array, first: int) -> None:
    """Draw the part of a path from ``first`` on that a trellis covers, with its own numbers."""
    advanced = np.uint64((int(key) + first * int(_GOLDEN)) % 2**64)
    part = path[first : first + len(trellis)]
    log_domain.sample(table, trellis, advanced, part, np.empty(trellis.shape[1]))
