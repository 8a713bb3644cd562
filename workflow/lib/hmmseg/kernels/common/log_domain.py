"""One run at a time, in logarithms: slower than the lanes, but nothing can underflow."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import uniform
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import lane_of, spread


@kernel
def viterbi(rows: Array, log_weights: Array, path: Array, origins: Array, scores: Array) -> float:
    """Fill in the best path and return its log weight, -inf if there is none."""
    states = log_weights.shape[1]
    for j in range(states):
        scores[0, j] = log_weights[0, j] + log_weights[rows[0], j]
    for t in range(1, len(rows)):
        previous, following = scores[(t - 1) & 1], scores[t & 1]
        for j in range(states):
            best, origin = -math.inf, 0
            for i in range(states):
                candidate = previous[i] + log_weights[FIRST_TRANSITION + j, i]
                origin = i if candidate > best else origin
                best = candidate if candidate > best else best
            following[j], origins[t, j] = best + log_weights[rows[t], j], origin
    best, state = -math.inf, 0
    for j in range(states):
        if scores[(len(rows) - 1) & 1, j] > best:
            best, state = scores[(len(rows) - 1) & 1, j], j
    for t in range(len(rows) - 1, -1, -1):
        path[t] = state
        state = origins[t, state]
    return best


@inline
def _log_add(left: float, right: float) -> float:
    larger, smaller = max(left, right), min(left, right)
    return larger if smaller == -math.inf else larger + math.log1p(math.exp(smaller - larger))


@kernel
def forward(rows: Array, log_weights: Array, trellis: Array, offsets: Array) -> float:
    """Fill in ln P(s_t = j | x_1..x_t) and ln p(x_t | earlier x); return the log-likelihood."""
    states = log_weights.shape[1]
    log_likelihood = 0.0
    for t in range(len(rows)):
        offsets[t] = -math.inf
        for j in range(states):
            arriving = log_weights[0, j] if t == 0 else -math.inf
            for i in range(states if t else 0):
                transition = log_weights[FIRST_TRANSITION + j, i]
                arriving = _log_add(arriving, trellis[t - 1, i] + transition)
            trellis[t, j] = arriving + log_weights[rows[t], j]
            offsets[t] = _log_add(offsets[t], trellis[t, j])
        if offsets[t] == -math.inf:
            return -math.inf
        for j in range(states):
            trellis[t, j] -= offsets[t]
        log_likelihood += offsets[t]
    return log_likelihood


@kernel
def backward(
    rows: Array, log_weights: Array, trellis: Array, offsets: Array, counts: Array, later: Array
) -> None:
    """Add up the expected counts, and turn the trellis into gamma_t(i). ``later`` starts at 0."""
    states = log_weights.shape[1]
    for t in range(len(rows) - 1, -1, -1):
        here, before = later[t & 1], later[(t - 1) & 1]
        for i in range(states):
            trellis[t, i] = math.exp(trellis[t, i] + here[i])
            counts[rows[t], i] += trellis[t, i]
        for i in range(states if t else 0):
            before[i] = -math.inf
            for j in range(states):
                onward = log_weights[rows[t], j] + here[j] - offsets[t]
                onward += log_weights[FIRST_TRANSITION + j, i]
                before[i] = _log_add(before[i], onward)
                counts[FIRST_TRANSITION + j, i] += math.exp(trellis[t - 1, i] + onward)


@kernel
def sample(log_weights: Array, trellis: Array, key: np.uint64, path: Array, odds: Array) -> None:
    """Draw a path backward through a filled trellis, with the same stream as on the lanes."""
    for t in range(len(path) - 1, -1, -1):
        total = -math.inf
        for i in range(len(odds)):
            onward = log_weights[FIRST_TRANSITION + path[t + 1], i] if t + 1 < len(path) else 0.0
            total = _log_add(total, trellis[t, i] + onward)
            odds[i] = total
        draw = lane_of(uniform(spread(key), t), 0)
        path[t] = 0
        for i in range(len(odds) - 1):
            if math.exp(odds[i] - total) <= draw:
                path[t] = i + 1
