"""sEM, sMM, VB and BEM (section 4 of the paper): one loop with two choices."""

from functools import partial
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.kernels.common.dirichlet import ROUNDING
from hmmseg.kernels.short.climbing import NONE
from hmmseg.kernels.short.engine import Climbs, Engine, Tallies
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Outcome, Runs, combine
from hmmseg.methods.table import ALGORITHMS, Algorithm
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joined import JoinedEngine

_FEW_RUNS = 4  # which would leave half the lanes empty


class Summits(NamedTuple):
    """Where runs ended. Run r has row ``rows[r]`` of the tables, which runs may share."""

    runs: Runs
    rows: Array
    log_weights: Array  # whose Viterbi path is the output
    counts: Array  # of the output

    def path(self, engine: Engine, run: int) -> Array:
        return np.asarray(engine.best_paths(self.log_weights[self.rows[run]][None])[0])


def climb(engine: Engine, starts: Tallies, algorithm: Algorithm, max_iterations: int) -> Summits:
    """Iterate from every start until its path repeats."""
    recursions = engine.inner if isinstance(engine, JoinedEngine) else engine
    on_lanes = _compiles_climbs(recursions)
    ends = engine.climb(starts, *algorithm, max_iterations) if on_lanes else None
    if ends is None or (ends.summits == NONE).any():
        ends = climb_stepwise(engine, starts, algorithm, max_iterations, ends)
    objective = engine.log_joint(ends.counts)[ends.summits]
    runs = Runs(objective, ends.iterations, ends.converged, ends.fingerprints)
    return Summits(runs, ends.summits, ends.log_weights, ends.counts)


def climb_stepwise(
    engine: Engine,
    starts: Tallies,
    algorithm: Algorithm,
    max_iterations: int,
    known: Climbs | None = None,
) -> Climbs:
    """The loop itself, for any engine and any weights. It leaves out the runs already ``known``.

    ``kernels.climbing`` and ``kernels.solo`` are this loop compiled, and give the same bits.
    """
    ends, tables = [], list(zip(known.log_weights, known.counts, strict=True)) if known else []
    for run in range(len(starts.counts)):
        if known and known.summits[run] != NONE:
            ends.append(tuple(column[run] for column in known[:4]))
            continue
        start = Tallies(*(column[run : run + 1] for column in starts))
        iterations, repeated, log_weights, path = _climb_one(
            engine, start, algorithm, max_iterations
        )
        ends.append((len(tables), iterations, repeated, path.fingerprints[0]))
        tables.append((log_weights[0], path.counts[0]))
    return Climbs(*map(np.array, [*zip(*ends, strict=True), *zip(*tables, strict=True)]))


def _climb_one(
    engine: Engine, start: Tallies, algorithm: Algorithm, max_iterations: int
) -> tuple[int, bool, Array, Tallies]:
    """The iterations, whether the path repeated, and the last log weights with their path."""
    expected, counts = algorithm.expected_counts, start.counts
    previous: np.uint64 | None = start.fingerprints[0]
    log_weights, iteration = counts, 0
    while True:
        iteration += 1
        earlier, log_weights = log_weights, engine.weigh(counts, algorithm.use_mode)
        # VB and BEM need the path only to see whether it repeats. Its changes grow rarer, so
        # once a quick look has shown none, there is no other.
        may_skip = expected and (iteration == 2 or previous is None) and iteration < max_iterations
        if may_skip and engine.surely_differ(earlier[0], log_weights[0]):
            counts, previous = engine.expect(log_weights).counts, None
            continue
        if previous is None:
            (previous,) = engine.decode(earlier, count=False).fingerprints
        path = engine.decode(log_weights, count=not expected)
        repeated, previous = path.fingerprints[0] == previous, path.fingerprints[0]
        if repeated or iteration == max_iterations:
            path = engine.decode(log_weights) if expected else path
            return iteration, repeated, log_weights, path
        counts = engine.expect(log_weights).counts if expected else path.counts


def _compiles_climbs(engine: Engine) -> bool:
    """An engine with recursions of its own must be taken through the loop step by step."""
    return type(engine) is Engine


def climb_from_starts(problem: Problem, method: str, max_iterations: int) -> Outcome:
    if obstacle := why_not_applicable(problem.model, method):
        raise InputError(obstacle)
    algorithm = ALGORITHMS[method]

    if outcome := _one_by_one(problem, algorithm, max_iterations):
        return outcome

    def run(engine: Engine, starts: Tallies) -> Outcome:
        summits = climb(engine, starts, algorithm, max_iterations)
        return problem.outcome(summits.runs, partial(summits.path, engine))

    return problem.run_starts(run)


def _one_by_one(problem: Problem, algorithm: Algorithm, max_iterations: int) -> Outcome | None:
    """Each run alone, with the lanes across its states; None where that is slower, or unsafe."""
    if (runs := problem.starts.size) > _FEW_RUNS:
        return None
    engine, outcomes = problem.engine(), []
    if not _compiles_climbs(engine) or (runs > 1 and engine.is_specialised):
        return None
    for run in range(runs):
        start = problem.starts.tally(engine, slice(run, run + 1))
        if not (end := engine.climb_alone(start, *algorithm, max_iterations)):
            return None
        progress = np.array([end.iterations]), np.array([end.converged])
        objective = engine.log_joint(end.tallies.counts)
        figures = Runs(objective, *progress, end.tallies.fingerprints)
        outcomes.append(problem.outcome(figures, [end.path].__getitem__))
    return combine(outcomes) if runs > 1 else outcomes[0]


def why_not_applicable(model: DirichletHMM, method: str) -> str | None:
    """A Dirichlet distribution has no mode if one of its parameters is below 1."""
    if method not in ALGORITHMS or not ALGORITHMS[method].use_mode:
        return None
    if model.least_hyperparameter >= 1 - ROUNDING:
        return None
    for name, values in ("alpha", model.alpha), ("beta", model.beta):
        for i, j in zip(*((values > 0) & (values < 1 - ROUNDING)).nonzero(), strict=True):
            column = repr(model.states[j]) if name == "alpha" else model.emission_name(j)
            digits = 6 if values[i, j] < 0.999999 else 12
            entry = f"{name}[{model.states[i]!r}, {column}] is {values[i, j]:.{digits}g}"
            return (
                f"{method} needs every possible entry to be at least 1, but {entry}; use sem or vb"
            )
    return None
