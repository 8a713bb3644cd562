"""Forward-backward under the point estimates, and each position's likeliest state."""

import numpy as np

from hmmseg import limits
from hmmseg.arrays import Array
from hmmseg.errors import InputError
from hmmseg.kernels.long.engine import LongEngine
from hmmseg.model.hmm import DirichletHMM
from hmmseg.model.joint import engine_for, log_estimates, no_admissible_path


def check_probabilities(length: int, states: int) -> None:
    limit = limits.MAX_PROBABILITIES // states
    if length > limit:
        raise InputError(
            f"{length:,} positions exceed the limit of {limit:,} for the probabilities of "
            f"{states} states; cut the sequence, or ask for a path alone, by vb or marginal"
        )


def fixed_marginals(
    model: DirichletHMM, symbols: Array, threads: int, specialise: bool = False
) -> Array:
    """gamma_t(i), (n, K)."""
    check_probabilities(len(symbols), len(model.states))
    probabilities = np.zeros((len(symbols), len(model.states)))
    engine = engine_for(model, symbols, specialise, threads=threads)
    if engine.expect(log_estimates(model)[None], probabilities).log_likelihoods[0] == -np.inf:
        raise no_admissible_path(model, symbols)
    return probabilities


def likeliest_states(model: DirichletHMM, symbols: Array, threads: int) -> Array:
    """The path may be inadmissible. Of a long sequence's probabilities, few are held at a time."""
    engine = engine_for(model, symbols, threads=threads)
    if not isinstance(engine, LongEngine):
        return np.asarray(fixed_marginals(model, symbols, threads).argmax(axis=1), np.uint8)
    smoothed, path = engine.smooth(log_estimates(model)), np.empty(len(symbols), np.uint8)
    if smoothed.log_likelihood == -np.inf:
        raise no_admissible_path(model, symbols)
    smoothed.marginals(lambda at, piece: np.copyto(path[at], piece.argmax(axis=1), "unsafe"))
    return path
