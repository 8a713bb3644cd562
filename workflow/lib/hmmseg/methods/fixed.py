"""Inference with fixed parameters, as plain functions of arrays.

``initial`` is (K,), ``transitions`` (K, K) and ``emissions`` (K, L). They need not be
stochastic, and zero means impossible. ``symbols`` holds indices below L.
"""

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
    """The path of greatest weight; the lowest state wins ties."""
    return _prepare(initial, transitions, emissions, symbols)[2]


def forward_backward(
    initial: ArrayLike, transitions: ArrayLike, emissions: ArrayLike, symbols: ArrayLike
) -> Smoothing:
    """The likelihood, the smoothing probabilities and the expected counts."""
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
    """(count, n): exact draws, each path with probability proportional to its weight."""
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
