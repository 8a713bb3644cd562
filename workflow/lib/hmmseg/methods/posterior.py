"""P(s_t = i | x) with the parameters integrated out, by Gibbs sampling on the lanes."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.kernels.engine import Engine, best_path
from hmmseg.kernels.lanes import WIDTH
from hmmseg.kernels.layout import emission_rows, pack
from hmmseg.methods.enumeration import exact_marginals, is_enumerable
from hmmseg.methods.mixing import MAX_DISAGREEMENT, Visits, disagreement
from hmmseg.methods.problem import Problem, in_threads
from hmmseg.methods.starts import random_keys, random_stream
from hmmseg.methods.tempering import Ladder, lifts
from hmmseg.model.hmm import DirichletHMM
from hmmseg.options import GIBBS_SWEEPS

_CHAINS_IN_A_BATCH = 2 * WIDTH  # fixed, so that the sums do not depend on the threads
_BURN_IN_SHARE = 0.25
_LONGER = 4  # times the sweeps, in a further attempt
# The cheaper a remedy, the less disagreement calls for it. 1e8 of work is about a second.
_WORTH_SUMMING, _WORTH_LITTLE_WORK = 0.08, 0.15
_LITTLE_WORK, _MOST_WORK = 5e7, 2e9
_WORK_OF_A_PARAMETER = 4  # to draw it; that of a state at a position is 1


class Marginals(NamedTuple):
    probabilities: Array  # (n, K)
    disagreement: float  # see ``mixing``


def gibbs(problem: Problem, sweeps: int) -> Marginals:
    """The estimate, and how far its chains disagree.

    Where they do, few paths are summed exactly; else the chains run again with tempering, and
    then for longer. Fewer sweeps than the default ask for a quick answer, and get one attempt.
    """
    result = run_chains(problem, sweeps)
    if sweeps < GIBBS_SWEEPS or result.disagreement <= _WORTH_SUMMING:
        return result
    if is_enumerable(problem):
        return Marginals(exact_marginals(problem), 0.0)
    rungs, cells = len(lifts(problem.prior)), len(problem.symbols) * len(problem.model.states)
    paths = (problem.starts.size + WIDTH) * (1 + rungs)
    work_of_a_sweep = paths * (cells + _WORK_OF_A_PARAMETER * problem.prior.size)
    longer = _LONGER * sweeps
    if result.disagreement > _WORTH_LITTLE_WORK and longer * work_of_a_sweep <= _LITTLE_WORK:
        return run_chains(problem, longer, tempered=rungs > 0)
    for length in (sweeps, longer) if rungs else (longer,):
        if result.disagreement > MAX_DISAGREEMENT and length * work_of_a_sweep <= _MOST_WORK:
            result = run_chains(problem, length, tempered=rungs > 0)
    return result


def marginals(problem: Problem, sweeps: int) -> Array:
    """(n, K): the probabilities of ``gibbs``."""
    return gibbs(problem, sweeps).probabilities


def run_chains(problem: Problem, sweeps: int, tempered: bool = False) -> Marginals:
    """From each start a chain draws parameters given its path, then a path given those.

    The estimate averages the exact marginals under the drawn parameters, which is less
    noisy than averaging the drawn paths. Chains that start alike can agree and all be wrong,
    so a batch of scouts starts far apart; they count in the disagreement alone.
    """
    shape = len(problem.symbols), len(problem.model.states)

    def run(batch: slice | None) -> tuple[Array | None, Array]:
        engine = problem.engine(passes=sweeps // 4 + 1)
        purpose = f"gibbs {batch.start}" if batch else "scouts"
        stream = random_stream(problem.seed, problem.symbols, purpose)
        counts = problem.starts.tally(engine, batch).counts if batch else _scouts(engine, stream)
        total = np.zeros(shape) if batch else None
        paths, visits = np.empty((len(counts), shape[0]), np.uint8), Visits(len(counts), *shape)
        ladder = Ladder(engine, counts, stream) if tempered else None
        for sweep in range(sweeps):
            if ladder:
                counts = ladder.exchange(counts, sweep)
            log_weights = engine.draw_parameters(counts, random_keys(stream, len(counts)))
            keys = random_keys(stream, len(counts))
            if sweep < int(_BURN_IN_SHARE * sweeps):
                counts = engine.sample(log_weights, keys).counts
            else:
                counts = engine.sample(log_weights, keys, marginals=total, paths=paths).counts
                visits.add(paths)
        return total, visits.moments()

    batches = in_threads(run, [*problem.batches(_CHAINS_IN_A_BATCH), None], problem.threads)
    sums, of_chains, of_scouts = np.zeros(shape), np.zeros(()), np.zeros(())
    for total, moments in batches:
        if total is None:
            of_scouts = moments
        else:
            sums += total
            of_chains = of_chains + moments
    return Marginals(normalise_rows(sums), disagreement([of_chains, of_scouts]))


def _scouts(engine: Engine, stream: np.random.Generator) -> Array:
    """The counts of paths drawn under random weights, which heed only what the prior rules out."""
    spreads = np.linspace(1, 4, WIDTH)[:, None, None]
    log_weights = spreads * stream.standard_normal((WIDTH, *engine.prior.shape))
    log_weights -= log_weights.max(axis=2, keepdims=True)
    log_weights[:, -1] = 0.0
    log_weights[:, engine.prior == 0] = -np.inf
    return engine.sample(log_weights, random_keys(stream, WIDTH)).counts


def most_correct_path(model: DirichletHMM, symbols: Array, probabilities: Array) -> Array:
    """The admissible path that maximises Σ_t P(s_t | x): Viterbi, with that for the score."""
    emits = np.column_stack([model.beta > 0, np.ones(len(model.states), bool)])
    gains = np.where(emits[:, symbols], probabilities.T, -np.inf)
    table = pack(logarithm(1.0 * (model.initial > 0)), logarithm(1.0 * (model.alpha > 0)), gains)
    return best_path(emission_rows(np.arange(len(symbols)), len(model.states)), table)[0]
