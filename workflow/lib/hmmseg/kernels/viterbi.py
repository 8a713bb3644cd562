"""The Viterbi algorithm on lanes. Weights need not be stochastic; the lowest state wins ties."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.compiler import inline, kernel
from hmmseg.kernels.graph import Graph, connects, per_state, state_count, unroll_loops_above
from hmmseg.kernels.lanes import WIDTH, Cells, cells, spread, store_bytes, where
from hmmseg.kernels.layout import FIRST_TRANSITION
from hmmseg.kernels.tally import tally_group
from hmmseg.kernels.transfer import load_group


@inline
def _step(graph: Graph, score: Cells, weights: Array, row: int, origins: Array, t: int) -> None:
    """score_t(j) = max_i [score_(t-1)(i) + ln p_ij] + ln q_j(x_t)."""
    states = state_count(graph)
    transitions, emissions = cells(weights, FIRST_TRANSITION * states), cells(weights, row * states)
    following = per_state(graph)
    for j in range(states):
        best, origin = spread(-math.inf), spread(0)
        for i in range(states):
            if connects(graph, i, j):
                candidate = score[i] + transitions[j * states + i]
                origin = where(candidate > best, i, origin)
                best = where(candidate > best, candidate, best)
        following[j] = best + emissions[j]
        store_bytes(origins, t * states + j, origin)
    for j in range(states):
        score[j] = following[j]
    unroll_loops_above(graph)


@inline
def _best_paths(graph: Graph, rows: Array, weights: Array, origins: Array, paths: Array) -> None:
    states = state_count(graph)
    score = per_state(graph)
    for j in range(states):
        score[j] = cells(weights, 0)[j] + cells(weights, rows[0] * states)[j]
    for t in range(1, len(rows)):
        _step(graph, score, weights, rows[t], origins, t)

    best, last = spread(-math.inf), spread(0)
    for j in range(states):
        last = where(score[j] > best, j, last)
        best = where(score[j] > best, score[j], best)
    store_bytes(paths, len(rows) - 1, last)
    for t in range(len(rows) - 1, 0, -1):
        now, before = np.uint64(t), np.uint64(t - 1)
        for lane in range(WIDTH):
            paths[before, lane] = origins[now * np.uint64(states) + paths[now, lane], lane]


@kernel
def decode(
    graph: Graph,
    rows: Array,
    log_weights: Array,
    counts: Array,
    fingerprints: Array,
    weights: Array,
    origins: Array,
    paths: Array,
) -> None:
    """The counts and the fingerprint of each run's Viterbi path."""
    for first in range(0, len(log_weights), WIDTH):
        load_group(log_weights, first, weights)
        _best_paths(graph, rows, weights, origins, paths)
        tally_group(rows, paths, counts, fingerprints, first)
