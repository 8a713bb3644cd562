"""P(s_t = i | x) with the parameters integrated out, by Gibbs sampling on the lanes."""

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.kernels.engine import best_path
from hmmseg.kernels.lanes import WIDTH
from hmmseg.kernels.layout import emission_rows, pack
from hmmseg.methods.problem import Problem, in_threads
from hmmseg.methods.starts import random_keys, random_stream
from hmmseg.model.hmm import DirichletHMM

_CHAINS_IN_A_BATCH = 2 * WIDTH  # fixed, so that the sums do not depend on the threads
_BURN_IN_SHARE = 0.25


def marginals(problem: Problem, sweeps: int) -> Array:
    """(n, K). From each start a chain draws parameters given its path, then a path given those.

    The estimate averages the exact marginals under the drawn parameters, which is less
    noisy than averaging the drawn paths.
    """
    shape = len(problem.symbols), len(problem.model.states)

    def run(batch: slice) -> Array:
        engine, total = problem.engine(passes=sweeps // 4 + 1), np.zeros(shape)
        stream = random_stream(problem.seed, problem.symbols, f"gibbs {batch.start}")
        counts = problem.starts.tally(engine, batch).counts
        for sweep in range(sweeps):
            log_weights = engine.draw_parameters(counts, random_keys(stream, len(counts)))
            kept = total if sweep >= int(_BURN_IN_SHARE * sweeps) else None
            keys = random_keys(stream, len(counts))
            counts = engine.sample(log_weights, keys, marginals=kept).counts
        return total

    totals = in_threads(run, problem.batches(_CHAINS_IN_A_BATCH), problem.threads)
    return normalise_rows(sum(totals, np.zeros(shape)))


def most_correct_path(model: DirichletHMM, symbols: Array, probabilities: Array) -> Array:
    """The admissible path that maximises Σ_t P(s_t | x): Viterbi, with that for the score."""
    emits = np.column_stack([model.beta > 0, np.ones(len(model.states), bool)])
    gains = np.where(emits[:, symbols], probabilities.T, -np.inf)
    table = pack(logarithm(1.0 * (model.initial > 0)), logarithm(1.0 * (model.alpha > 0)), gains)
    return best_path(emission_rows(np.arange(len(symbols)), len(model.states)), table)[0]
