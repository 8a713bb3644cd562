"""A batch of Gibbs chains, which can be left and taken up again."""

import threading

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.short.engine import Engine
from hmmseg.kernels.simd.lanes import WIDTH
from hmmseg.methods.gibbs.mixing import Visits
from hmmseg.methods.gibbs.tempering import Ladder
from hmmseg.methods.problem import Problem
from hmmseg.methods.starts import random_keys, random_stream

_BURN_IN_SHARE = 0.25
_SWEEPS_AT_ONCE = 256


class Chains:
    """From the starts in ``batch``; or scouts, which start far apart and sum no marginals."""

    def __init__(self, problem: Problem, batch: slice | None, sweeps: int, tempered: bool) -> None:
        shape = len(problem.symbols), len(problem.model.states)
        self._engine = engine = problem.engine(passes=sweeps // 4 + 1)
        purpose = f"gibbs {batch.start}" if batch else "scouts"
        self._stream = stream = random_stream(problem.seed, problem.symbols, purpose)
        starts = problem.starts.tally(engine, batch).counts if batch else _scouts(engine, stream)
        self._counts, self._made, self._burn_in = starts, 0, int(_BURN_IN_SHARE * sweeps)
        self._ladder = Ladder(engine, starts, stream) if tempered else None
        self._lock = threading.Lock()
        self.marginals = np.zeros(shape if batch else (0, shape[1]))
        self.visits = Visits(len(starts), *shape)

    def advance(self, sweeps: int) -> None:
        """Go on until this many sweeps have been made in all."""
        with self._lock:
            while self._made < sweeps:
                kept = self._made >= self._burn_in
                end = sweeps if kept else min(sweeps, self._burn_in)
                if self._ladder:
                    self._counts = self._ladder.exchange(self._counts, self._made)
                more = 1 if self._ladder else min(end - self._made, _SWEEPS_AT_ONCE)
                keys = random_keys(self._stream, 2 * more * len(self._counts)).reshape(more, 2, -1)
                for first in range(0, len(self._counts), WIDTH):
                    self._sweep(slice(first, first + WIDTH), keys, kept)
                self._made += more

    def _sweep(self, group: slice, keys: Array, kept: bool) -> None:
        """The loop itself. The engine makes as many of its sweeps in compiled calls as it can."""
        engine, counts, keys = self._engine, self._counts[group], keys[..., group]
        marginals = self.marginals if kept and len(self.marginals) else None
        watch = self.visits.stride, self.visits.counts[group][: kept * WIDTH]
        while len(keys := keys[engine.sweep(counts, keys, marginals, *watch) :]):
            paths = np.empty((len(counts), len(engine.rows)), np.uint8)
            log_weights = engine.draw_parameters(counts, keys[0, 0])
            drawn = engine.sample(log_weights, keys[0, 1], marginals=marginals, paths=paths)
            counts[:], keys = drawn.counts, keys[1:]
            if kept:
                self.visits.add(paths, group)


def _scouts(engine: Engine, stream: np.random.Generator) -> Array:
    """The counts of paths drawn under random weights, which heed only what the prior rules out."""
    spreads = np.linspace(1, 4, WIDTH)[:, None, None]
    log_weights = spreads * stream.standard_normal((WIDTH, *engine.prior.shape))
    log_weights -= log_weights.max(axis=2, keepdims=True)
    log_weights[:, -1] = 0.0
    log_weights[:, engine.prior == 0] = -np.inf
    return engine.sample(log_weights, random_keys(stream, WIDTH)).counts
