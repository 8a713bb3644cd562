"""P(s_t = i | x) with the parameters integrated out, by Gibbs sampling on the lanes."""

from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array, logarithm, normalise_rows
from hmmseg.kernels.common.layout import emission_rows, pack
from hmmseg.kernels.short.engine import best_path
from hmmseg.kernels.simd.lanes import WIDTH
from hmmseg.kernels.simd.threads import in_threads
from hmmseg.methods.gibbs.enumeration import exact_marginals, is_enumerable
from hmmseg.methods.gibbs.mixing import MAX_DISAGREEMENT, disagreement
from hmmseg.methods.gibbs.samplers import Chains
from hmmseg.methods.gibbs.tempering import lifts
from hmmseg.methods.problem import Problem
from hmmseg.model.hmm import DirichletHMM
from hmmseg.options import GIBBS_SWEEPS

_CHAINS_IN_A_BATCH = 2 * WIDTH  # fixed, so that the sums do not depend on the threads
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
    scouts = Chains(problem, None, sweeps, tempered)

    def run(part: slice | int) -> Chains | None:
        chains = Chains(problem, part, sweeps, tempered) if isinstance(part, slice) else None
        (chains or scouts).advance(part if isinstance(part, int) else sweeps)
        return chains

    # In two halves, the scouts even out what the threads have to do.
    parts: list[slice | int] = [sweeps // 2, *problem.batches(_CHAINS_IN_A_BATCH), sweeps]
    sums, of_chains = np.zeros((len(problem.symbols), len(problem.model.states))), np.zeros(())
    for chains in filter(None, in_threads(run, parts, problem.threads)):
        sums += chains.marginals
        of_chains = of_chains + chains.visits.moments()
    return Marginals(normalise_rows(sums), disagreement([of_chains, scouts.visits.moments()]))


def most_correct_path(model: DirichletHMM, symbols: Array, probabilities: Array) -> Array:
    """The admissible path that maximises Σ_t P(s_t | x): Viterbi, with that for the score."""
    if int(symbols[0]) == model.boundary:
        path, bounds = np.zeros(len(symbols), np.uint8), np.flatnonzero(symbols == symbols[0])
        for part in map(slice, bounds + 1, [*bounds[1:], None]):
            path[part] = most_correct_path(model, symbols[part], probabilities[part])
        return path
    emits = np.column_stack([model.beta > 0, np.ones(len(model.states), bool)])
    gains = np.where(emits[:, symbols], probabilities.T, -np.inf)
    table = pack(logarithm(1.0 * (model.initial > 0)), logarithm(1.0 * (model.alpha > 0)), gains)
    return best_path(emission_rows(np.arange(len(symbols)), len(model.states)), table)[0]
