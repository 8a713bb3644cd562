"""One run alone, with the lanes across its states. The bits are those of the lanes across runs.

Here a table's row is padded with impossible states to a whole number of vectors, its blocks.
"""

import math
from typing import NamedTuple

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.dirichlet import weigh_table
from hmmseg.kernels.common.layout import FIRST_TRANSITION
from hmmseg.kernels.common.random import random_word, uniform
from hmmseg.kernels.common.special import binary_exponent, exp, power_of_two
from hmmseg.kernels.short.forward_backward import (
    BACKWARD_FLOOR,
    LARGEST_SAFE_BACKWARD,
    RESCALE_EVERY,
)
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    aligned,
    cells,
    lane_of,
    multiply_add,
    numbers,
    reinterpret,
    spread,
    swap_float_mode,
    where,
)

GOING, CONVERGED, UNSAFE = range(3)


class _Space(NamedTuple):
    states: int
    blocks: int
    size: int  # of a table, in vectors
    prior: Cells
    weights: Cells
    counts: Cells
    leaving: Cells  # the transition weights again, a row for each source
    here: Cells  # a value for each state
    there: Cells  # and another
    trellis: Cells
    scales: Cells


def workspace(table: Array, length: int) -> Array:
    rows, states = table.shape
    row_count = 3 * rows + states + 2 + length
    return aligned(row_count * -(-states // WIDTH) + length // RESCALE_EVERY + 1)


@inline
def _divide(memory: Array, table: Array, length: int) -> _Space:
    rows, states = table.shape
    blocks = (states + WIDTH - 1) // WIDTH
    size = rows * blocks
    here = 3 * size + states * blocks
    return _Space(
        states,
        blocks,
        size,
        cells(memory, 0),
        cells(memory, size),
        cells(memory, 2 * size),
        cells(memory, 3 * size),
        cells(memory, here),
        cells(memory, here + blocks),
        cells(memory, here + 2 * blocks),
        cells(memory, here + (2 + length) * blocks),
    )


@inline
def _pad(table: Array, padded: Cells, blocks: int, filler: float) -> None:
    for row in range(len(table)):
        for state in range(blocks * WIDTH):
            value = table[row, state] if state < table.shape[1] else filler
            numbers(padded)[row * blocks * WIDTH + state] = value


@inline
def _transpose(space: _Space, filler: float) -> None:
    width, weights = space.blocks * WIDTH, numbers(space.weights)
    for i in range(space.states):
        for j in range(width):
            value = weights[(FIRST_TRANSITION + j) * width + i] if j < space.states else filler
            numbers(space.leaving)[i * width + j] = value


@inline
def _total(values: Cells, first: int, states: int) -> float:
    total = 0.0
    for i in range(states):
        total += numbers(values)[first * WIDTH + i]
    return total


@inline
def _viterbi(space: _Space, rows: Array, path: Array) -> float:
    """score_t(j) = max_i [score_(t-1)(i) + ln p_ij] + ln q_j(x_t); the trellis keeps the i."""
    blocks, weights, score, following = space.blocks, space.weights, space.here, space.there
    _transpose(space, -math.inf)
    for block in range(blocks):
        score[block] = weights[block] + weights[rows[0] * blocks + block]
    for t in range(1, len(rows)):
        for block in range(blocks):
            best, origin = spread(-math.inf), spread(0.0)
            for i in range(space.states):
                candidate = numbers(score)[i] + space.leaving[i * blocks + block]
                origin = where(candidate > best, reinterpret(spread(i)), origin)
                best = where(candidate > best, candidate, best)
            following[block] = best + weights[rows[t] * blocks + block]
            space.trellis[t * blocks + block] = origin
        score, following = following, score
    state = 0
    for j in range(space.states):
        state = j if numbers(score)[j] > numbers(score)[state] else state
    log_weight: float = numbers(score)[state]
    for t in range(len(rows) - 1, 0, -1):
        path[t] = state
        origin = numbers(space.trellis)[t * blocks * WIDTH + state]
        state = int(np.float64(origin).view(np.int64))
    path[0] = state
    return log_weight


@inline
def _forward(space: _Space, rows: Array) -> None:
    """forward_t(j) = Σ_i forward_(t-1)(i) p_ij q_j(x_t), from log weights, which it replaces."""
    blocks, weights, trellis = space.blocks, space.weights, space.trellis
    for entry in range(space.size):
        weights[entry] = exp(weights[entry])
    _transpose(space, 0.0)
    for block in range(blocks):
        trellis[block] = weights[block] * weights[rows[0] * blocks + block]
    for t in range(1, len(rows)):
        for block in range(blocks):
            arriving = spread(-0.0)
            for i in range(space.states):
                previous = numbers(trellis)[(t - 1) * blocks * WIDTH + i]
                arriving = multiply_add(previous, space.leaving[i * blocks + block], arriving)
            trellis[t * blocks + block] = arriving * weights[rows[t] * blocks + block]
        if t % RESCALE_EVERY == 0:
            exponent = binary_exponent(spread(_total(trellis, t * blocks, space.states)))
            space.scales[t // RESCALE_EVERY] = factor = power_of_two(0.0 - exponent)
            for block in range(blocks):
                trellis[t * blocks + block] *= factor


@inline
def _backward(space: _Space, rows: Array) -> bool:
    """Fill in the expected counts, and say whether they are exact; see ``forward_backward``."""
    states, blocks, weights, counts = space.states, space.blocks, space.weights, space.counts
    trellis, backward, onward = space.trellis, space.here, space.there
    for entry in range(space.size):
        counts[entry] = spread(0.0)
    ending = _total(trellis, (len(rows) - 1) * blocks, states)
    for block in range(blocks):
        backward[block] = spread(1.0 / ending)
    bound = ending + 1.0 / ending
    for t in range(len(rows) - 1, -1, -1):
        row = rows[t] * blocks
        for block in range(blocks):
            forward = trellis[t * blocks + block]
            counts[row + block] = multiply_add(forward, backward[block], counts[row + block])
        if t == 0:
            break
        if t % RESCALE_EVERY == 0:
            for block in range(blocks):
                floored = backward[block] + BACKWARD_FLOOR
                backward[block] = floored * space.scales[t // RESCALE_EVERY]
            bound += _total(backward, 0, states)
        for block in range(blocks):
            onward[block] = weights[row + block] * backward[block]
        for block in range(blocks):
            leaving, forward = spread(-0.0), trellis[(t - 1) * blocks + block]
            for j in range(states):
                edge = (FIRST_TRANSITION + j) * blocks + block
                leaving = multiply_add(weights[edge], numbers(onward)[j], leaving)
                counts[edge] = multiply_add(forward, numbers(onward)[j], counts[edge])
            backward[block] = leaving
    for edge in range(FIRST_TRANSITION * blocks, (FIRST_TRANSITION + states) * blocks):
        counts[edge] *= weights[edge]
    return bound + _total(backward, 0, states) < LARGEST_SAFE_BACKWARD


@inline
def _tally(rows: Array, path: Array, counts: Array) -> np.uint64:
    """As ``tally.tally_group``, for one path."""
    table, states, fingerprint = numbers(counts), counts.shape[1], np.uint64(0)
    for entry in range(counts.size):
        table[entry] = 0.0
    for t in range(len(rows)):
        table[(FIRST_TRANSITION + path[t]) * states + path[t - 1] if t else path[0]] += 1.0
        table[rows[t] * states + path[t]] += 1.0
        fingerprint += path[t] * random_word(np.uint64(0), t)
    return fingerprint


@kernel
def viterbi(rows: Array, log_weights: Array, path: Array, memory: Array) -> float:
    """Fill in the best path and return its log weight, -inf if there is none."""
    space = _divide(memory, log_weights, len(rows))
    _pad(log_weights, space.weights, space.blocks, -math.inf)
    return _viterbi(space, rows, path)


@kernel
def climb(
    rows: Array,
    prior: Array,
    contexts: int,
    use_mode: bool,
    expected: bool,
    first: int,
    last: int,
    counts: Array,
    fingerprint: Array,
    path: Array,
    memory: Array,
) -> tuple[int, int]:
    """Iterations ``first`` to ``last`` of sEM, sMM, VB or BEM; the last one made, and the status.

    ``counts`` and ``fingerprint`` are those of the start, and end as those of ``path``.
    A later call goes on from them and from ``memory``.
    """
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    space, status, iteration = _divide(memory, prior, len(rows)), GOING, first - 1
    _pad(prior, space.prior, space.blocks, 0.0)
    while status == GOING and iteration < last:
        iteration += 1
        if expected and iteration > 1:
            _forward(space, rows)
            if not _backward(space, rows):
                status = UNSAFE
                break
        else:
            _pad(counts, space.counts, space.blocks, 0.0)
        for entry in range(space.size):
            space.weights[entry] = space.counts[entry]
        shape = len(prior), space.states, space.blocks, contexts
        weigh_table(space.prior, prior, shape, use_mode, space.weights, memory[:0])
        _viterbi(space, rows, path)
        previous, fingerprint[0] = fingerprint[0], _tally(rows, path, counts)
        status = CONVERGED if fingerprint[0] == previous else GOING
    swap_float_mode(float_mode)
    return iteration, status


@kernel
def sample(
    rows: Array,
    log_weights: Array,
    key: np.uint64,
    counts: Array,
    fingerprint: Array,
    path: Array,
    memory: Array,
) -> bool:
    """Draw and tally a path as ``sampling.sample`` does; False if plain numbers cannot."""
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    space = _divide(memory, log_weights, len(rows))
    _pad(log_weights, space.weights, space.blocks, -math.inf)
    _forward(space, rows)
    safe, width, cumulative = _backward(space, rows), space.blocks * WIDTH, space.prior
    for t in range(len(rows) - 1, -1, -1):
        total = spread(0.0)
        for i in range(space.states):
            transition = 1.0
            if t + 1 < len(rows):
                transition = numbers(space.weights)[(FIRST_TRANSITION + path[t + 1]) * width + i]
            total = multiply_add(numbers(space.trellis)[t * width + i], transition, total)
            numbers(cumulative)[i] = lane_of(total, 0)
        threshold, state = lane_of(uniform(spread(key), t) * total, 0), 0
        for i in range(space.states - 1):
            state = state if numbers(cumulative)[i] > threshold else i + 1
        path[t] = state
    fingerprint[0] = _tally(rows, path, counts)
    swap_float_mode(float_mode)
    return safe
