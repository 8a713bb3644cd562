"""Inference with fixed matrices, as plain functions of arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hmmseg import limits
from hmmseg.arrays import Array, checked_weights, logarithm
from hmmseg.errors import InputError, whole_number
from hmmseg.kernels.common.layout import pack, unpack
from hmmseg.kernels.long.engine import LongEngine, is_long
from hmmseg.kernels.short.engine import Engine
from hmmseg.methods.marginal import check_probabilities
from hmmseg.methods.starts import random_keys, random_stream
from hmmseg.model.hmm import check_length


class BestPath(NamedTuple):
    path: Array  # (n,), indices of states
    log_weight: float


class Smoothing(NamedTuple):
    log_likelihood: float  # ln of the summed weight of all paths
    marginals: Array  # gamma_t(i), (n, K)
    transition_counts: Array  # xi_ij, (K, K)
    emission_counts: Array  # (K, L)


def viterbi(
    initial: ArrayLike, transitions: ArrayLike, emissions: ArrayLike, symbols: ArrayLike
) -> BestPath:
    """Find the path of greatest weight in an ordinary HMM. The lowest state wins a tie.

    Args:
        initial: The weights of the first state, of shape (K,).
        transitions: Of shape (K, K), from the row's state to the column's.
        emissions: Of shape (K, L), with a column for each symbol. In all three, zero means
            impossible, and the rows need not sum to 1.
        symbols: The sequence, as n whole numbers from 0 to L - 1.

    Returns:
        A named tuple of ``path``, an array of n states from 0 to K - 1, and ``log_weight``, the
        logarithm of the product of the weights along it.

    Raises:
        InputError: An array has the wrong shape or a negative or infinite entry, a symbol is out
            of range, the sequence is empty or too long, or every path has weight 0.
    """
    return _prepare(initial, transitions, emissions, symbols)[2]


def forward_backward(
    initial: ArrayLike, transitions: ArrayLike, emissions: ArrayLike, symbols: ArrayLike
) -> Smoothing:
    """Sum over all the paths of an ordinary HMM.

    Args:
        initial: The weights of the first state, of shape (K,).
        transitions: Of shape (K, K), from the row's state to the column's.
        emissions: Of shape (K, L), with a column for each symbol. In all three, zero means
            impossible, and the rows need not sum to 1.
        symbols: The sequence, as n whole numbers from 0 to L - 1.

    Returns:
        A named tuple of ``log_likelihood``, the logarithm of the summed weight of all paths;
        ``marginals``, of shape (n, K), the probability of each state at each position; and the
        expected ``transition_counts`` and ``emission_counts``, shaped as the matrices are.

    Raises:
        InputError: An array has the wrong shape or a negative or infinite entry, a symbol is out
            of range, the sequence is empty or too long, or every path has weight 0.
    """
    engine, table, best = _prepare(initial, transitions, emissions, symbols)
    check_probabilities(len(best.path), engine.states)
    log_weights, log_factor = _substochastic(table, len(best.path))
    marginals = np.zeros((len(best.path), engine.states))
    (counts,), (log_likelihood,) = engine.expect(log_weights[None], marginals)
    return Smoothing(float(log_likelihood + log_factor), marginals, *unpack(counts)[1:])


def sample_paths(
    initial: ArrayLike,
    transitions: ArrayLike,
    emissions: ArrayLike,
    symbols: ArrayLike,
    count: int = 1,
    seed: int = 0,
) -> Array:
    """Draw paths from an ordinary HMM, given the sequence.

    Args:
        initial: The weights of the first state, of shape (K,).
        transitions: Of shape (K, K), from the row's state to the column's.
        emissions: Of shape (K, L), with a column for each symbol. In all three, zero means
            impossible, and the rows need not sum to 1.
        symbols: The sequence, as n whole numbers from 0 to L - 1.
        count: How many paths to draw.
        seed: Together with the sequence, it fixes the draws.

    Returns:
        An array of shape (count, n). The paths are independent, and each is drawn with a
        probability proportional to its weight.

    Raises:
        InputError: An array has the wrong shape or a negative or infinite entry, a symbol is out
            of range, the sequence is empty or too long, or every path has weight 0.
    """
    count = whole_number("count", count, 1, limits.MAX_STARTS)
    engine, table, best = _prepare(initial, transitions, emissions, symbols, count)
    log_weights, _ = _substochastic(table, len(best.path))
    keys = random_keys(random_stream(seed, np.asarray(symbols, np.uint8), "starts"), count)
    paths = np.empty((count, len(best.path)), np.uint8)
    batch = max(8, 2**22 // table.nbytes)
    for first in range(0, count, batch):
        part = slice(first, first + batch)
        engine.sample(log_weights[None], keys[part], paths=paths[part])
    return paths


def _prepare(
    initial: ArrayLike,
    transitions: ArrayLike,
    emissions: ArrayLike,
    symbols: ArrayLike,
    runs: int = 1,
) -> tuple[Engine, Array, BestPath]:
    emissions = checked_weights("emissions", emissions)
    if emissions.ndim != 2:
        raise InputError(f"emissions must have shape (states, symbols), not {emissions.shape}")
    states = whole_number("the number of states", emissions.shape[0], 1, limits.MAX_STATES)
    alphabet = whole_number("the number of symbols", emissions.shape[1], 1, limits.MAX_SYMBOLS)
    initial = checked_weights("initial", initial, (states,))
    table = pack(initial, checked_weights("transitions", transitions, (states, states)), emissions)
    codes = checked_weights("symbols", symbols)
    if codes.ndim != 1 or (codes >= alphabet).any() or (codes % 1).any():
        raise InputError(f"symbols must be a row of whole numbers from 0 to {alphabet - 1}")
    check_length(len(codes), states)
    engine = (LongEngine if is_long(len(codes), states, runs) else Engine)(table, codes)
    best = BestPath(*engine.best_path(logarithm(table)))
    if best.log_weight == -np.inf:
        raise InputError("there is no admissible path for these symbols")
    return engine, table, best


def _substochastic(table: Array, length: int) -> tuple[Array, float]:
    """Log weights scaled down as the lanes need them, and what that took from every path."""
    log_weights, log_factor = logarithm(table), 0.0
    for part, uses in zip(unpack(log_weights), [1, length - 1, length], strict=True):
        excess = float(np.logaddexp.reduce(part, axis=-1).max())
        if excess > 1e-6:
            part -= excess
            log_factor += uses * excess
    return log_weights, log_factor
