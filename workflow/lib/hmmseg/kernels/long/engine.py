"""The engine for a long sequence: one run at a time, with the lanes across its stretches."""

from functools import cached_property, partial

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.edges import Edges, list_edges
from hmmseg.kernels.common.layout import FIRST_TRANSITION, unpack
from hmmseg.kernels.long import block_viterbi
from hmmseg.kernels.long.decoder import Decoder
from hmmseg.kernels.long.smoother import Smoother, smoother
from hmmseg.kernels.long.stretches import Stretches
from hmmseg.kernels.short.engine import Engine, Estimates, Expectations, Tallies
from hmmseg.kernels.simd.lanes import WIDTH

_LARGEST_TRELLIS = 2**21  # positions times states: 128 MB in Engine
_SHORTEST_OPENING = 2**17
_FILLS_THE_LANES = 2**15  # positions; shorter stretches take too long to meet


def is_long(length: int, states: int, runs: int) -> bool:
    """Whether ``LongEngine`` suits better than ``Engine``, whose lanes hold different runs."""
    return length * states > _LARGEST_TRELLIS or (length >= _FILLS_THE_LANES and runs < WIDTH // 2)


class LongEngine(Engine):
    """Gives the paths that ``Engine`` gives, and its expectations up to rounding.

    Its memory is a few bytes a position. ``threads`` share each pass, and never change a result.
    """

    def __init__(
        self,
        prior: Array,
        symbols: Array,
        specialise: bool = False,
        contexts: int = 1,
        threads: int = 1,
    ) -> None:
        super().__init__(prior, symbols[:0], specialise, contexts)
        self.rows = symbols.astype(np.min_scalar_type(len(prior) - 1))
        self.rows += FIRST_TRANSITION + self.states
        self._threads = threads

    def best_path(self, log_weights: Array) -> tuple[Array, float]:
        return self._decoder.decode(log_weights)[:2]

    def best_paths(self, log_weights: Array) -> Array:
        return np.array([self.best_path(table)[0] for table in log_weights])

    def surely_differ(self, earlier: Array, later: Array) -> bool:
        for decoder in self._openings:
            one, other = decoder.decode(earlier), decoder.decode(later)
            settled = min(one.settled, other.settled)
            if not np.array_equal(one.path[:settled], other.path[:settled]):
                return True
        return False

    def tally(self, paths: Array) -> Tallies:
        return _stacked([self._tally(path) for path in paths])

    def decode(self, log_weights: Array, count: bool = True) -> Tallies:
        return _stacked([self._tally(self.best_path(table)[0], count) for table in log_weights])

    def expect(self, log_weights: Array, marginals: Array | None = None) -> Expectations:
        result = Expectations(np.empty_like(log_weights), np.empty(len(log_weights)))
        for run, table in enumerate(log_weights):
            smoothed = self.smooth(table, marginals)
            result.counts[run], result.log_likelihoods[run] = (
                smoothed.counts,
                smoothed.log_likelihood,
            )
        return result

    def sample(
        self,
        log_weights: Array,
        keys: Array,
        *,
        marginals: Array | None = None,
        paths: Array | None = None,
    ) -> Tallies:
        tallies = []
        for number, table in enumerate(log_weights):
            smoothed = self.smooth(table, marginals)
            for run in range(len(keys)) if len(log_weights) == 1 else [number]:
                path = smoothed.draw(keys[run])
                tallies.append(self._tally(path))
                if paths is not None:
                    paths[run] = path
        return _stacked(tallies)

    def sweep(
        self, counts: Array, keys: Array, marginals: Array | None, stride: int, visits: Array
    ) -> int:
        """None: the compiled sweeps need a whole trellis."""
        return 0

    def baum_welch(self, counts: Array, tolerance: float, max_iterations: int) -> Estimates:
        runs = [self._baum_welch_in_logs(table, tolerance, max_iterations) for table in counts]
        return Estimates(*map(np.array, zip(*runs, strict=True)))

    def _expect_in_logs(self, log_weights: Array, marginals: Array | None) -> tuple[Array, float]:
        smoothed = self.smooth(log_weights, marginals)
        return smoothed.counts, smoothed.log_likelihood

    def smooth(self, log_weights: Array, marginals: Array | None = None) -> Smoother:
        """p(s | x) for one table; ``marginals`` is as for ``expect``."""
        smoothed = smoother(self.rows, self._edges, self._stretches, log_weights)
        if marginals is not None:
            smoothed.marginals(lambda at, piece: np.add(marginals[at], piece, out=marginals[at]))
        return smoothed

    def _tally(self, path: Array, count: bool = True) -> tuple[Array, int]:
        tally = partial(block_viterbi.tally, self.rows, np.ascontiguousarray(path))

        def run(part: tuple[int, int]) -> tuple[Array, int]:
            counts = np.zeros((len(self.prior) * count, self.states))
            return counts, int(tally(*part, counts))

        counts, fingerprints = zip(*self._stretches.each(run, self._stretches.parts()), strict=True)
        return sum(counts[1:], counts[0]), sum(fingerprints) % 2**64

    @cached_property
    def _edges(self) -> Edges:
        return list_edges(unpack(self.prior).transitions > 0, self._specialise)

    @cached_property
    def _stretches(self) -> Stretches:
        return Stretches(len(self.rows), len(self._edges.sources), self._threads)

    @cached_property
    def _decoder(self) -> Decoder:
        return Decoder(self.rows, self._edges, self._stretches)

    @cached_property
    def _openings(self) -> list[Decoder]:
        """For ever longer beginnings of the sequence."""
        lengths = (len(self.rows) >> shift for shift in range(13, 0, -2))
        edges, threads = self._edges, self._threads
        return [
            Decoder(
                self.rows[:length],
                edges,
                Stretches(length, len(edges.sources), threads),
                opening=True,
            )
            for length in lengths
            if length >= _SHORTEST_OPENING
        ]


def _stacked(tallies: list[tuple[Array, int]]) -> Tallies:
    counts, fingerprints = zip(*tallies, strict=True)
    return Tallies(np.array(counts), np.array(fingerprints, np.uint64))
