"""The approach without training data: EM on the sequence alone, then Viterbi."""

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.layout import pack
from hmmseg.kernels.short.engine import Engine, Tallies
from hmmseg.methods.problem import Problem
from hmmseg.methods.results import Outcome, Runs


def em_from_starts(problem: Problem, tolerance: float, max_iterations: int) -> Outcome:
    """One run from the counts of each start, and a last one from the point estimates.

    The run with the highest final likelihood wins.
    """

    def run(engine: Engine, starts: Tallies) -> Outcome:
        estimates = engine.baum_welch(starts.counts, tolerance, max_iterations)
        log_weights = _logarithm_in_place(estimates.parameters)
        fingerprints = engine.decode(log_weights, count=False).fingerprints
        runs = Runs(
            estimates.log_likelihoods, estimates.iterations, estimates.converged, fingerprints
        )
        return problem.outcome(runs, lambda run: engine.best_path(log_weights[run])[0])

    model = problem.model
    return problem.run_starts(run, pack(model.initial, model.transitions, model.emissions))


def _logarithm_in_place(weights: Array) -> Array:
    """Fresh memory is slow to get, and NumPy's logarithm is slow at zeros, of which EM has many."""
    zeros = weights == 0
    np.log(np.add(weights, zeros, out=weights), out=weights)
    weights.reshape(-1)[np.flatnonzero(zeros)] = -np.inf
    return weights
