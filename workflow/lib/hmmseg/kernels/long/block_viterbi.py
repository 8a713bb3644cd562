"""The Viterbi algorithm on the blocks of one sequence; the lowest state wins ties.

Between two powers of two, floats are evenly spaced, so adding a constant to all scores changes
neither a rounding nor a choice. A block may therefore be run at a guessed level, and its
choices are those of one pass from the first position, ties included.
"""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import fetch, rows_at
from hmmseg.kernels.common.edges import (
    EdgeGraph,
    align_stack,
    count_edges,
    count_words,
    ends,
    rank_field,
    state_cells,
)
from hmmseg.kernels.common.graph import state_count, unroll_loops_above
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import random_word
from hmmseg.kernels.common.special import MANTISSA_BITS
from hmmseg.kernels.long.blocks import (
    FIRST,
    NEXT,
    WORKS,
    begin_turn,
    copy,
    end_turn,
    has_blocks,
    skip,
    skip_same_states,
)
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import WIDTH, Cells, cells, lane_of, reinterpret, spread, where

# A score this far behind the best may lie beyond the next power of two, and so round otherwise.
FAR_BEHIND = 256.0
_ROUNDING = 2.0**-49
BINADES = 4096  # a float's sign and exponent


@inline
def _step(
    graph: EdgeGraph, score: Cells, transitions: Array, emissions: Cells, origins: Cells
) -> None:
    """score_t(j) = max_i [score_(t-1)(i) + ln p_ij] + ln q_j(x_t)."""
    best, words = state_cells(graph), state_cells(graph)
    for j in range(state_count(graph)):
        best[j], words[j] = spread(-math.inf), spread(0.0)
    leader, settled = spread(-math.inf), spread(0)
    for edge in range(count_edges(graph)):
        (i, j), (rank, word, shift) = ends(graph, edge), rank_field(graph, edge)
        candidate = score[i] + transitions[np.uint64(edge)]
        if rank == 0:
            leader, settled = candidate, reinterpret(words[word])
        else:
            words[word] = where(
                candidate > leader, reinterpret(settled | (rank << shift)), words[word]
            )
            leader = where(candidate > leader, candidate, leader)
        best[j] = leader
    for j in range(state_count(graph)):
        score[j] = best[j] + emissions[j]
    for word in range(count_words(graph)):
        origins[word] = words[word]
    unroll_loops_above(graph)


@inline
def _binade(value: float) -> int:
    return int(lane_of(reinterpret(spread(value)) >> MANTISSA_BITS, 0))


@inline
def _shift(scores: Array, entry: Array, left: Array, reach: float, uneven: Array) -> float:
    """What turns a block's last run into one from these scores; NaN if no constant does.

    No score that matters strays more than ``reach`` from the best ones at the block's ends.
    """
    now = before = after = -math.inf
    same = True
    for j in range(len(entry)):
        same &= scores[j] == entry[j]
        now = scores[j] if scores[j] > now else now
        before = entry[j] if entry[j] > before else before
        after = left[j] if left[j] > after else after
    if same:
        return 0.0
    shift = now - before
    lowest = (before if before < after else after) + (shift if shift < 0 else 0.0) - reach
    highest = (after if before < after else before) + (0.0 if shift < 0 else shift) + reach
    if _binade(lowest) != _binade(highest) or uneven[_binade(lowest)]:
        return math.nan
    for j in range(len(entry)):
        slack = _ROUNDING * abs(entry[j]) if -math.inf < entry[j] < before - FAR_BEHIND else 0.0
        if not entry[j] + shift - slack <= scores[j] <= entry[j] + shift + slack:
            return math.nan
    return shift


@kernel
def score(
    graph: EdgeGraph,
    rows: Array,
    log_weights: Array,
    transitions: Array,
    reach: float,
    uneven: Array,
    origins: Array,
    entries: Array,
    exits: Array,
    memory: Array,
    schedule: Array,
    carried: Array,
) -> None:
    """Carry the scores forward. ``origins``, (words, n), gets each state's best edge in."""
    align_stack()
    scores, emissions, firsts = state_cells(graph), state_cells(graph), schedule[FIRST]
    states, words, ranks = state_count(graph), count_words(graph), memory.view(np.uint64)
    while True:
        for lane in range(WIDTH):
            while has_blocks(schedule, lane):
                block = schedule[NEXT, lane]
                shift = _shift(carried[:, lane], entries[block], exits[block], reach, uneven)
                if math.isnan(shift):
                    break
                skip(schedule, lane, carried, exits, shift)
        steps = begin_turn(schedule, len(rows))
        if steps == 0:
            return
        copy(graph, cells(carried, 0), scores)
        for t in range(steps):
            fetch(graph, log_weights, rows_at(rows, firsts, t + 1), emissions)
            _step(graph, scores, transitions, emissions, cells(memory, states + t * words))
        copy(graph, scores, cells(memory, 0))
        for lane in range(np.uint64(WIDTH)):
            for word in range(words if schedule[WORKS, lane] else 0):
                for t in range(steps):
                    rank = ranks[np.uint64(states + t * words + word), lane]
                    origins[np.uint64(word), np.uint64(firsts[lane] + t + 1)] = rank
        end_turn(schedule, carried, memory, entries, exits)


@kernel
def trace(
    arrivals: Array,
    sources: Array,
    origins: Array,
    path: Array,
    entries: Array,
    exits: Array,
    memory: Array,
    schedule: Array,
    carried: Array,
) -> None:
    """Follow the origins backward, writing all of the path but its first state.

    The lanes take turns at each step, so that none waits for its own last result.
    """
    while True:
        skip_same_states(schedule, carried, entries, exits)
        steps = begin_turn(schedule, len(path))
        if steps == 0:
            return
        for lane in range(WIDTH):
            memory[0, lane] = carried[0, lane]
        for t in range(steps, 0, -1):
            for lane in range(WIDTH):
                if schedule[WORKS, lane]:
                    position, state = np.uint64(schedule[FIRST, lane] + t), memory[0, lane]
                    path[position] = state
                    word = origins[arrivals[state, 2], position]
                    rank = (word >> arrivals[state, 3]) & arrivals[state, 4]
                    memory[0, lane] = sources[arrivals[state, 0] + rank]
        end_turn(schedule, carried, memory, entries, exits)


@kernel
def tally(rows: Array, path: Array, begin: int, end: int, counts: Array) -> np.uint64:
    """What these positions add to the fingerprint, and to ``counts`` unless that is empty."""
    fingerprint, one = np.uint64(0), np.uint64(1)
    for t in range(begin, end):
        fingerprint += np.uint64(path[np.uint64(t)]) * random_word(np.uint64(0), t)
    for t in range(np.uint64(begin), np.uint64(end if len(counts) else begin)):
        counts[rows[t], path[t]] += 1.0
        if t:
            counts[np.uint64(FIRST_TRANSITION) + path[t], path[t - one]] += 1.0
        else:
            counts[0, path[t]] += 1.0
    return fingerprint
