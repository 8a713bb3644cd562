"""sEM, sMM, VB and BEM (section 4 of the paper): one loop with two choices."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.kernels.dirichlet import ROUNDING
from hmmseg.kernels.engine import Engine, Tallies
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Outcome, Runs, best_run
from hmmseg.model.hmm import DirichletHMM


class Algorithm(NamedTuple):
    expected_counts: bool  # from forward-backward, rather than those of the Viterbi path
    use_mode: bool  # the posterior mode, rather than digamma weights


ALGORITHMS = {
    "sem": Algorithm(expected_counts=False, use_mode=False),
    "smm": Algorithm(expected_counts=False, use_mode=True),
    "vb": Algorithm(expected_counts=True, use_mode=False),
    "bem": Algorithm(expected_counts=True, use_mode=True),
}


class Summits(NamedTuple):
    """Where runs ended. Run r has row ``rows[r]`` of the tables, which runs may share."""

    runs: Runs
    rows: Array
    log_weights: Array  # whose Viterbi path is the output
    counts: Array  # of the output


def climb(engine: Engine, starts: Tallies, algorithm: Algorithm, max_iterations: int) -> Summits:
    """Iterate from every start until its path repeats."""
    record = _Record(len(starts.counts), counted=not algorithm.expected_counts)
    counts, previous = starts
    for iteration in range(1, max_iterations + 1):
        log_weights = engine.weigh(counts, algorithm.use_mode)
        paths = engine.decode(log_weights, count=not algorithm.expected_counts)
        repeated = paths.fingerprints == previous
        stops = repeated | (iteration == max_iterations)
        record.stop(stops, repeated, iteration, log_weights, paths)
        going = np.flatnonzero(~stops)
        if len(going) == 0:
            break
        if algorithm.expected_counts:
            record.follow(going, np.arange(len(going)))
            counts, previous = engine.expect(log_weights[going]).counts, paths.fingerprints[going]
        else:
            # Runs that have reached the same path have the same future, so go on as one.
            previous, first, merged = _distinct(paths.fingerprints[going])
            record.follow(going, merged)
            counts = paths.counts[going[first]]
    return record.summits(engine)


def _distinct(fingerprints: Array) -> tuple[Array, Array, Array]:
    """The different values, a place where each stands, and which one each element is."""
    order = fingerprints.argsort()  # np.unique does the same, but slowly
    ranked, which = fingerprints[order], np.empty_like(order)
    new = np.ones(len(order), bool)
    new[1:] = ranked[1:] != ranked[:-1]
    which[order] = new.cumsum() - 1
    return ranked[new], order[new], which


class _Record:
    """The bookkeeping of ``climb``: which table each run is at, and how each ended."""

    def __init__(self, runs: int, counted: bool) -> None:
        """Unless the paths come ``counted``, only the distinct outputs are, at the end."""
        self._counted = counted
        self._counts: list[Array] = []
        self._active, self._table = np.arange(runs), np.arange(runs)
        self._rows, self._iterations = np.zeros(runs, int), np.zeros(runs, int)
        self._ends: list[tuple[Array, Array, Array]] = []
        self._tables = self._ended = 0

    def stop(
        self, stops: Array, repeated: Array, iteration: int, log_weights: Array, paths: Tallies
    ) -> None:
        self._tables = len(stops)
        ends = np.flatnonzero(stops)
        if len(ends) == 0:
            return
        stopping = stops[self._table]
        runs = self._active[stopping]
        self._rows[runs] = self._ended + ends.searchsorted(self._table[stopping])
        self._iterations[runs] = iteration
        self._active, self._table = self._active[~stopping], self._table[~stopping]
        self._ended += len(ends)
        self._ends.append((log_weights[ends], paths.fingerprints[ends], repeated[ends]))
        if self._counted:
            self._counts.append(paths.counts[ends])

    def follow(self, tables: Array, successors: Array) -> None:
        successor_of = np.empty(self._tables, int)
        successor_of[tables] = successors
        self._table = successor_of[self._table]

    def summits(self, engine: Engine) -> Summits:
        weights, fingerprints, repeated = map(np.concatenate, zip(*self._ends, strict=True))
        _, first, which = _distinct(fingerprints)
        if self._counted:
            counts = np.concatenate(self._counts)[first]
        else:
            counts = engine.decode(weights[first]).counts
        rows, outputs = self._rows, which[self._rows]
        runs = Runs(
            engine.log_joint(counts)[outputs], self._iterations, repeated[rows], fingerprints[rows]
        )
        return Summits(runs, outputs, weights[first], counts)


def climb_from_starts(problem: Problem, method: str, max_iterations: int) -> Outcome:
    if obstacle := why_not_applicable(problem.model, method):
        raise InputError(obstacle)

    def run(engine: Engine, starts: Tallies) -> Outcome:
        summits = climb(engine, starts, ALGORITHMS[method], max_iterations)
        row = summits.rows[best_run(summits.runs.objective)]
        return Outcome(summits.runs, engine.best_path(summits.log_weights[row])[0])

    return problem.run_starts(run)


def why_not_applicable(model: DirichletHMM, method: str) -> str | None:
    """A Dirichlet distribution has no mode if one of its parameters is below 1."""
    if method not in ALGORITHMS or not ALGORITHMS[method].use_mode:
        return None
    for name, values in ("alpha", model.alpha), ("beta", model.beta):
        for i, j in np.argwhere((values > 0) & (1 - values > ROUNDING)):
            column = repr(model.states[j]) if name == "alpha" else model.emission_name(j)
            digits = 6 if values[i, j] < 0.999999 else 12
            entry = f"{name}[{model.states[i]!r}, {column}] is {values[i, j]:.{digits}g}"
            return (
                f"{method} needs every possible entry to be at least 1, but {entry}; use sem or vb"
            )
    return None
