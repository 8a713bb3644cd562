"""The Viterbi algorithm on lanes. Weights need not be stochastic; the lowest state wins ties."""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.graph import (
    Graph,
    connects,
    per_state,
    per_transition,
    state_count,
    unroll_loops_above,
)
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import random_word
from hmmseg.kernels.common.tally import store_counts
from hmmseg.kernels.common.transfer import copy_transitions, load_group, store_values
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    WIDTH,
    Cells,
    Lanes,
    cells,
    reinterpret,
    spread,
    store_bytes,
    where,
)

# Where the best path into each state comes from takes a byte, so a word holds eight of them.
_WORD_BYTES = 8


def words_for(states: int) -> int:
    return (states + _WORD_BYTES - 1) // _WORD_BYTES


_words_for = inline(words_for)


@inline
def _step(graph: Graph, score: Cells, transitions: Cells, emissions: Cells, origins: Cells) -> None:
    """score_t(j) = max_i [score_(t-1)(i) + ln p_ij] + ln q_j(x_t)."""
    states = state_count(graph)
    following, word = per_state(graph), spread(0)
    for j in range(states):
        best, origin, shift = spread(-math.inf), spread(0), 8 * (j % _WORD_BYTES)
        contested = False
        for i in range(states):
            if connects(graph, i, j):
                candidate = score[i] + transitions[j * states + i]
                source = spread(i << shift)
                origin = where(candidate > best, source, origin) if contested else source
                best = where(candidate > best, candidate, best) if contested else candidate
                contested = True
        following[j] = best + emissions[j]
        word = (word | origin) if shift else origin
        if j == states - 1 or j % _WORD_BYTES == _WORD_BYTES - 1:
            origins[j // _WORD_BYTES] = reinterpret(word)
    for j in range(states):
        score[j] = following[j]
    unroll_loops_above(graph)


@inline
def _origin(graph: Graph, origins: Cells, state: Lanes) -> Lanes:
    word = origins[0]
    for index in range(1, _words_for(state_count(graph))):
        word = where(state >> 3 == index, origins[index], word)
    return (reinterpret(word) >> ((state & 7) << 3)) & 255


@inline
def best_paths(graph: Graph, rows: Array, weights: Array, origins: Array, paths: Array) -> Lanes:
    """Fill in each lane's path, and return their fingerprints (see ``tally``)."""
    states = state_count(graph)
    score, transitions, words = per_state(graph), per_transition(graph), _words_for(states)
    copy_transitions(graph, cells(weights, FIRST_TRANSITION * states), transitions)
    for j in range(states):
        score[j] = cells(weights, 0)[j] + cells(weights, rows[0] * states)[j]
    for t in range(1, len(rows)):
        _step(
            graph, score, transitions, cells(weights, rows[t] * states), cells(origins, t * words)
        )

    best, state, fingerprints = spread(-math.inf), spread(0), spread(0)
    for j in range(states):
        state = where(score[j] > best, j, state)
        best = where(score[j] > best, score[j], best)
    for t in range(len(rows) - 1, -1, -1):
        store_bytes(paths, t, state)
        fingerprints += state * random_word(np.uint64(0), t)
        state = _origin(graph, cells(origins, t * words), state)
    return fingerprints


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
        store_values(best_paths(graph, rows, weights, origins, paths), fingerprints, first)
        store_counts(rows, paths, counts, first)
