"""An engine for several records that share their matrices, each beginning afresh.

The records are one sequence with a boundary symbol before each (see ``hmm.Joined``). The recursions
run with one more state, which alone emits that symbol. Any state leads to it with weight 1, and it
leads on with the initial probabilities. Outside this engine that state does not exist: a path holds
0 at a boundary, and row 0 of a table of counts says how many records begin in each state.
"""

from collections.abc import Callable

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.kernels.common.layout import FIRST_TRANSITION, unpack
from hmmseg.kernels.short.engine import Climbs, Engine, Estimates, Expectations, Tallies


class JoinedEngine(Engine):
    """``engine_with`` makes the engine for the recursions, from the prior with the extra state."""

    def __init__(
        self, prior: Array, symbols: Array, contexts: int, engine_with: Callable[[Array], Engine]
    ) -> None:
        super().__init__(prior, symbols[:0], contexts=contexts)
        self._boundaries = np.flatnonzero(symbols == symbols[0])
        self._gate = FIRST_TRANSITION + self.states  # the row of transitions to the extra state
        self.inner = engine_with(np.exp(self._widened(logarithm(prior))))
        self.rows = self.inner.rows

    def log_joint(self, counts: Array) -> Array:
        later, firsts = counts.copy(), counts[:, 0]
        later[:, 0] = 0.0
        beginnings = firsts * np.where(firsts > 0, logarithm(self.prior[0]), 0.0)
        return np.asarray(super().log_joint(later) + beginnings.sum(axis=1))

    def tally(self, paths: Array) -> Tallies:
        paths = paths.copy()
        paths[:, self._boundaries] = self.states
        counts, fingerprints = self.inner.tally(paths)
        return Tallies(self._narrowed(counts), fingerprints)

    def best_path(self, log_weights: Array) -> tuple[Array, float]:
        path, log_weight = self.inner.best_path(self._widened(log_weights))
        return path % self.states, log_weight

    def best_paths(self, log_weights: Array) -> Array:
        return np.asarray(self.inner.best_paths(self._widened(log_weights)) % self.states)

    def surely_differ(self, earlier: Array, later: Array) -> bool:
        return self.inner.surely_differ(self._widened(earlier), self._widened(later))

    def decode(self, log_weights: Array, count: bool = True) -> Tallies:
        counts, fingerprints = self.inner.decode(self._widened(log_weights), count)
        return Tallies(self._narrowed(counts) if count else counts, fingerprints)

    def expect(self, log_weights: Array, marginals: Array | None = None) -> Expectations:
        wider = None if marginals is None else np.zeros((len(marginals), self.states + 1))
        counts, log_likelihoods = self.inner.expect(self._widened(log_weights), wider)
        if marginals is not None and wider is not None:
            marginals += wider[:, :-1]
        return Expectations(self._narrowed(counts), log_likelihoods)

    def sample(
        self,
        log_weights: Array,
        keys: Array,
        *,
        marginals: Array | None = None,
        paths: Array | None = None,
    ) -> Tallies:
        wider = None if marginals is None else np.zeros((len(marginals), self.states + 1))
        drawn = self.inner.sample(self._widened(log_weights), keys, marginals=wider, paths=paths)
        if marginals is not None and wider is not None:
            marginals += wider[:, :-1]
        if paths is not None:
            paths %= self.states
        return Tallies(self._narrowed(drawn.counts), drawn.fingerprints)

    def sweep(
        self, counts: Array, keys: Array, marginals: Array | None, stride: int, visits: Array
    ) -> int:
        """None: the compiled sweeps would draw weights for the extra state."""
        return 0

    def climb(self, starts: Tallies, expected: bool, use_mode: bool, max_iterations: int) -> Climbs:
        """All runs in step, so that they fill the lanes."""
        counts, going = starts.counts, np.arange(len(starts.counts))
        progress = np.zeros_like(going), np.zeros(len(going), bool), starts.fingerprints.copy()
        ends = Climbs(going, *progress, np.empty_like(counts), np.empty_like(counts))
        for iteration in range(1, max_iterations + 1):
            ends.log_weights[going] = log_weights = self.weigh(counts, use_mode)
            ends.counts[going], fingerprints = self.decode(log_weights)
            ends.converged[going] = fingerprints == ends.fingerprints[going]
            ends.iterations[going], ends.fingerprints[going] = iteration, fingerprints
            if not len(going := going[~ends.converged[going]]):
                break
            counts = self.expect(ends.log_weights[going]).counts if expected else ends.counts[going]
        return ends

    def baum_welch(self, counts: Array, tolerance: float, max_iterations: int) -> Estimates:
        """All runs in step, as in ``climb``."""
        runs, going = len(counts), np.arange(len(counts))
        progress = np.full(runs, -np.inf), np.zeros(runs, int), np.zeros(runs, bool)
        ends = Estimates(np.empty_like(counts), *progress)
        for iteration in range(max_iterations + 1):
            parameters = counts.copy()
            parameters[:, 0], parameters[:, -1] = self.prior[0], 1.0
            for part, blocks in zip(unpack(parameters)[1:], [1, self.contexts], strict=True):
                part[:] = normalise_rows(part, blocks)
            counts, values = self.expect(logarithm(parameters))
            ends.converged[going] = stop = values - ends.log_likelihoods[going] < tolerance
            ends.parameters[going], ends.log_likelihoods[going] = parameters, values
            ends.iterations[going], going, counts = iteration, going[~stop], counts[~stop]
            if not len(going):
                break
        return ends

    def _widened(self, log_weights: Array) -> Array:
        *runs, rows, states = log_weights.shape
        wide, gate = np.full((*runs, rows + 2, states + 1), -np.inf), self._gate
        wide[..., FIRST_TRANSITION:gate, :-1] = log_weights[..., FIRST_TRANSITION:gate, :]
        wide[..., gate + 1 : -1, :-1] = log_weights[..., gate:, :]
        wide[..., FIRST_TRANSITION:gate, -1] = log_weights[..., 0, :]
        wide[..., 0, -1] = wide[..., -1, -1] = wide[..., gate, :-1] = 0.0
        return wide

    def _narrowed(self, counts: Array) -> Array:
        narrow = np.delete(counts[..., :-1, :-1], self._gate, axis=-2)
        narrow[..., 0, :] = counts[..., FIRST_TRANSITION : self._gate, -1]
        return np.ascontiguousarray(narrow)
