"""The kernels bound to one sequence, with the memory that they work in.

Every method takes a stack of tables (see ``layout``), one for each run. The memory grows
with the length of the sequence or with the number of runs, never with their product.
"""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.kernels.common import dirichlet, log_domain
from hmmseg.kernels.common.graph import FixedGraph
from hmmseg.kernels.common.layout import emission_rows, unpack
from hmmseg.kernels.common.tally import tally
from hmmseg.kernels.short import climbing, forward_backward, gibbs, sampling, solo, viterbi
from hmmseg.kernels.short.baum_welch import IDLE, baum_welch, graph_for_em, order_of_runs
from hmmseg.kernels.short.workspace import Workspace
from hmmseg.kernels.simd.lanes import WIDTH, aligned

_TABULATE_FROM, _TABULATE_ENTRIES = 64, 2**12  # runs that repay a table of a function; its limit


class Tallies(NamedTuple):
    """What is kept of each run's path."""

    counts: Array
    fingerprints: Array


class Expectations(NamedTuple):
    counts: Array
    log_likelihoods: Array


class Estimates(NamedTuple):
    """Where each EM run ended; ``iterations`` counts updates of the parameters."""

    parameters: Array
    log_likelihoods: Array
    iterations: Array
    converged: Array


class Climbs(NamedTuple):
    """Where each run ended, and the log weights and the counts of each different end."""

    summits: Array  # climbing.NONE for a run that plain numbers cannot follow
    iterations: Array
    converged: Array
    fingerprints: Array
    log_weights: Array
    counts: Array


class Ascent(NamedTuple):
    """Where a single run ended."""

    path: Array
    tallies: Tallies
    iterations: int
    converged: bool


def best_path(rows: Array, log_weights: Array) -> tuple[Array, float]:
    """The Viterbi path for one table, and its log weight: -inf if no path is possible."""
    states = log_weights.shape[1]
    path, origins = np.empty(len(rows), np.uint8), np.zeros((len(rows), states), np.uint8)
    return path, log_domain.viterbi(rows, log_weights, path, origins, np.empty((2, states)))


def _in_lanes(keys: Array) -> Array:
    memory = aligned(-(-len(keys) // WIDTH))
    memory.view(np.uint64).ravel()[: len(keys)] = keys
    return memory


class Engine:
    """Not for sharing between threads: give each its own.

    ``prior`` is a table of p_0, alpha and beta; weights must be zero for the transitions
    that it rules out. ``specialise`` trades seconds of compiling, once for each set of
    possible transitions, for speed. The emissions have ``contexts`` blocks.
    """

    def __init__(
        self, prior: Array, symbols: Array, specialise: bool = False, contexts: int = 1
    ) -> None:
        self.prior, self.states, self.contexts = prior, prior.shape[1], contexts
        self.rows = emission_rows(symbols, self.states)
        self._specialise, self._space = specialise, Workspace(prior, len(symbols), specialise)

    @property
    def is_specialised(self) -> bool:
        return isinstance(self._space.graph, FixedGraph)

    def weigh(self, counts: Array, use_mode: bool) -> Array:
        """Log weights from counts: the posterior's mode, or its digamma weights."""
        log_weights = np.empty_like(counts)
        dirichlet.weigh(
            self.prior, counts, use_mode, log_weights, self._space.weights, self.contexts
        )
        return log_weights

    def draw_parameters(self, counts: Array, keys: Array) -> Array:
        """Log weights drawn from each run's Dirichlet posterior, with its uint64 key."""
        log_weights = np.empty_like(counts)
        dirichlet.draw_parameters(
            self.prior, counts, _in_lanes(keys), log_weights, self._space.weights, self.contexts
        )
        return log_weights

    def log_joint(self, counts: Array) -> Array:
        results = np.empty(len(counts))
        tables = 1 + dirichlet.TABULATED // WIDTH * self._repays_tables(len(counts))
        memory = aligned(tables * self.prior.size) if tables > 1 else self._space.weights
        dirichlet.log_joint(self.prior, counts, results, memory, self.contexts)
        return results

    def tally(self, paths: Array) -> Tallies:
        """Count paths of shape (runs, n)."""
        counts, fingerprints = self._blank_tallies(len(paths))
        tally(self.rows, paths, counts, fingerprints, self._space.paths)
        return Tallies(counts[: len(paths)], fingerprints[: len(paths)])

    def best_path(self, log_weights: Array) -> tuple[Array, float]:
        """The Viterbi path for one table, and its log weight."""
        if self.states <= WIDTH:  # the plain kernel is quick enough, and compiles sooner
            return best_path(self.rows, log_weights)
        path = np.empty(len(self.rows), np.uint8)
        return path, solo.viterbi(self.rows, log_weights, path, self._space.alone)

    def best_paths(self, log_weights: Array) -> Array:
        """(runs, n): the Viterbi path for each table."""
        if len(log_weights) <= WIDTH < self.states and self.is_specialised:
            self._decode_on_lanes(log_weights, count=False)
            return self._space.paths.T[: len(log_weights)].copy()
        return np.array([self.best_path(table)[0] for table in log_weights])

    def surely_differ(self, earlier: Array, later: Array) -> bool:
        """Whether it shows, at less cost than finding them, that two tables' best paths differ."""
        return False

    def decode(self, log_weights: Array, count: bool = True) -> Tallies:
        """Tally each run's Viterbi path. Without ``count``, the counts may be left empty."""
        if len(log_weights) == 1:  # lanes would do eight runs' work
            return self.tally(self.best_paths(log_weights))
        return self._decode_on_lanes(log_weights, count)

    def expect(self, log_weights: Array, marginals: Array | None = None) -> Expectations:
        """Each run's expected counts. ``marginals``, (n, K), gains each run's gamma_t(i)."""
        result = self._expect_on_lanes(log_weights, marginals)
        for run in np.flatnonzero(np.isnan(result.log_likelihoods)):
            exact = self._expect_in_logs(log_weights[run], marginals)
            result.counts[run], result.log_likelihoods[run] = exact
        return result

    def sample(
        self,
        log_weights: Array,
        keys: Array,
        *,
        marginals: Array | None = None,
        paths: Array | None = None,
    ) -> Tallies:
        """Count one draw from p(s | x) for each uint64 key, from its own table or a shared one.

        ``marginals`` is as for ``expect``; ``paths``, uint8 of shape (keys, n), gets the draws.
        """
        if len(keys) == 1 and marginals is None:
            result = self._blank_tallies(1)
            path = np.empty(len(self.rows), np.uint8) if paths is None else paths[0]
            table, counts = log_weights[0], result.counts[0]
            if solo.sample(self.rows, table, keys[0], counts, result[1], path, self._space.alone):
                return Tallies(result.counts[:1], result.fingerprints[:1])
        unsafe = np.isnan(self._expect_on_lanes(log_weights, marginals).log_likelihoods)
        result = self._sample_on_lanes(log_weights, keys, paths)
        for table in np.flatnonzero(unsafe).tolist():
            if marginals is not None:
                self._expect_in_logs(log_weights[table], marginals)
            _, trellis, _ = self._forward_in_logs(log_weights[table])
            for run in range(len(keys)) if len(log_weights) == 1 else [table]:
                path = np.empty(len(self.rows), np.uint8) if paths is None else paths[run]
                log_domain.sample(
                    log_weights[table], trellis, keys[run], path, np.empty(self.states)
                )
                (result.counts[run],), (result.fingerprints[run],) = self.tally(path[None])
        return result

    def sweep(
        self, counts: Array, keys: Array, marginals: Array | None, stride: int, visits: Array
    ) -> int:
        """``gibbs.sweep`` with keys of shape (sweeps, 2, chains); the number of sweeps made."""
        space, made = self._space, 0
        words = aligned(2 * len(keys))
        words.view(np.uint64)[:, : len(counts)] = keys.reshape(-1, len(counts))
        total = np.empty((0, self.states)) if marginals is None else marginals
        problem = space.graph, self.rows, self.prior, self.contexts
        memory = space.weights, space.counts, space.trellis, space.scales, space.paths
        while len(part := words[2 * made : 2 * (made + space.passes_in_a_call)]):
            more = gibbs.sweep(*problem, part, counts, total, stride, visits, *memory)
            made += more
            if 2 * more < len(part):
                break
        return made

    def climb(self, starts: Tallies, expected: bool, use_mode: bool, max_iterations: int) -> Climbs:
        """Weigh and decode from each start until its path repeats; see ``methods.climb``."""
        space = self._space
        ledger = climbing.new_ledger(starts.fingerprints, self.prior.shape)
        going, found, sources = len(starts.counts), 0, np.ascontiguousarray(starts.counts)
        nothing = space.weights[:0]
        tabulate = self._repays_tables(going) and not use_mode
        memory = climbing.Memory(
            space.weights,
            space.counts,
            space.digammas if tabulate else nothing,
            space.origins,
            space.paths,
            *((space.trellis, space.scales) if expected else (nothing, nothing)),
        )
        problem = space.graph, self.rows, self.prior, self.contexts, use_mode, expected
        for iteration in range(1, max_iterations + 1):
            queue, going = ledger.queue[:going], 0
            step = iteration, iteration == max_iterations, sources
            for part in space.calls(len(queue)):
                runs = queue[part]
                going, found = climbing.iterate(*problem, *step, runs, going, found, ledger, memory)
            if not going:
                break
            sources = ledger.tables
        ends = climbing.last_leaders(ledger)
        columns = ledger.summits, ledger.iterations, ledger.converged, ledger.fingerprints
        tables = ledger.summit_weights[:found], ledger.summit_counts[:found]
        return Climbs._make([*(column[ends] for column in columns), *tables])

    def climb_alone(
        self, start: Tallies, expected: bool, use_mode: bool, max_iterations: int
    ) -> Ascent | None:
        """``climb`` for one start; None if plain numbers cannot follow the run."""
        end = Tallies(start.counts.copy(), start.fingerprints.copy())
        path, iteration, status = np.empty(len(self.rows), np.uint8), 0, solo.GOING
        problem = self.rows, self.prior, self.contexts, use_mode, expected
        state = end.counts[0], end.fingerprints, path, self._space.alone
        while status == solo.GOING and iteration < max_iterations:
            last = min(max_iterations, iteration + self._space.passes_in_a_call)
            iteration, status = solo.climb(*problem, iteration + 1, last, *state)
        if status == solo.UNSAFE:
            return None
        return Ascent(path, end, iteration, status == solo.CONVERGED)

    def baum_welch(self, counts: Array, tolerance: float, max_iterations: int) -> Estimates:
        """EM from the relative frequencies of each table of counts, with p_0 held fixed."""
        space = self._space
        runs = len(counts)
        result = Estimates(counts.copy(), np.empty(runs), np.zeros(runs, int), np.zeros(runs, bool))
        graph = graph_for_em(unpack(self.prior).transitions) if self.is_specialised else space.graph
        problem = graph, self.rows, self.prior[0], float(tolerance), max_iterations
        memory = np.full(WIDTH, IDLE), space.weights, space.counts, space.trellis, space.scales
        started, lane_runs, order = 0, memory[0], order_of_runs(counts)
        while started < runs or (lane_runs != IDLE).any():
            progress = started, space.passes_in_a_call
            started = baum_welch(*problem, *result, *memory, self.contexts, *progress, order)
        for run in np.flatnonzero(np.isnan(result.log_likelihoods)):
            exact = self._baum_welch_in_logs(counts[run], tolerance, max_iterations)
            for column, value in zip(result, exact, strict=True):
                column[run] = value
        return result

    def _decode_on_lanes(self, log_weights: Array, count: bool) -> Tallies:
        space, runs = self._space, len(log_weights)
        counts, fingerprints = self._blank_tallies(runs, count)
        memory = space.weights, space.origins, space.paths
        for part in space.calls(runs):
            results = counts[part], fingerprints[part]
            viterbi.decode(space.graph, self.rows, log_weights[part], *results, *memory)
        return Tallies(counts[:runs], fingerprints[:runs])

    def _expect_on_lanes(self, log_weights: Array, marginals: Array | None) -> Expectations:
        space = self._space
        result = Expectations(np.empty_like(log_weights), np.empty(len(log_weights)))
        total = np.empty((0, self.states)) if marginals is None else marginals
        memory = space.weights, space.counts, space.trellis, space.scales
        for part in space.calls(len(log_weights)):
            results = result.counts[part], result.log_likelihoods[part], total
            forward_backward.expect(space.graph, self.rows, log_weights[part], *results, *memory)
        return result

    def _sample_on_lanes(self, log_weights: Array, keys: Array, paths: Array | None) -> Tallies:
        space = self._space
        runs = len(keys)
        counts, fingerprints = self._blank_tallies(runs)
        shared = log_weights.repeat(WIDTH, axis=0) if len(log_weights) == 1 else None
        kept = np.empty((0, 0), np.uint8) if paths is None else paths
        memory = space.weights, space.trellis, space.scales, space.paths
        for part in space.calls(runs):
            given = log_weights[part] if shared is None else shared, _in_lanes(keys[part])
            results = counts[part], fingerprints[part], kept[part]
            sampling.sample(space.graph, self.rows, *given, *results, *memory)
        return Tallies(counts[:runs], fingerprints[:runs])

    def _forward_in_logs(self, log_weights: Array) -> tuple[float, Array, Array]:
        trellis, offsets = np.zeros((len(self.rows), self.states)), np.empty(len(self.rows))
        return log_domain.forward(self.rows, log_weights, trellis, offsets), trellis, offsets

    def _expect_in_logs(self, log_weights: Array, marginals: Array | None) -> tuple[Array, float]:
        log_likelihood, trellis, offsets = self._forward_in_logs(log_weights)
        counts, later = np.zeros_like(log_weights), np.zeros((2, self.states))
        if log_likelihood > -np.inf:
            log_domain.backward(self.rows, log_weights, trellis, offsets, counts, later)
            if marginals is not None:
                marginals += trellis
        return counts, log_likelihood

    def _baum_welch_in_logs(
        self, counts: Array, tolerance: float, max_iterations: int
    ) -> tuple[Array, float, int, bool]:
        previous, iteration = -np.inf, 0
        while True:
            parameters = counts.copy()
            parameters[0], parameters[-1] = self.prior[0], 1.0
            for part, blocks in zip(unpack(parameters)[1:], [1, self.contexts], strict=True):
                part[:] = normalise_rows(part, blocks)
            counts, log_likelihood = self._expect_in_logs(logarithm(parameters), None)
            converged = log_likelihood - previous < tolerance
            if converged or iteration == max_iterations:
                return parameters, log_likelihood, iteration, converged
            previous, iteration = log_likelihood, iteration + 1

    def _blank_tallies(self, runs: int, count: bool = True) -> Tallies:
        padded = -(-runs // WIDTH) * WIDTH
        return Tallies(np.empty((padded * count, *self.prior.shape)), np.empty(padded, np.uint64))

    def _repays_tables(self, runs: int) -> bool:
        return runs >= _TABULATE_FROM and self.prior.size <= _TABULATE_ENTRIES
