"""Forward-backward and path sampling on the blocks of one sequence.

A forward and a backward vector are kept at the ends of each block. From those, a block's
own small trellis is filled when it is needed. Numbers are rescaled and checked as in
``forward_backward``.
"""

import math

import numpy as np

from hmmseg.arrays import Array
from hmmseg.kernels.common.columns import deposit, fetch, rows_at
from hmmseg.kernels.common.edges import (
    EdgeGraph,
    align_stack,
    count_edges,
    ends,
    has_rivals,
    state_cells,
)
from hmmseg.kernels.common.graph import state_count, unroll_loops_above
from hmmseg.kernels.common.random import uniform
from hmmseg.kernels.common.special import LN2, binary_exponent, log, power_of_two
from hmmseg.kernels.long.blocks import (
    FIRST,
    NEXT,
    WORKS,
    begin_turn,
    copy,
    end_turn,
    has_blocks,
    load_checkpoints,
    move_on,
    skip,
    skip_same_states,
)
from hmmseg.kernels.short.forward_backward import (
    BACKWARD_FLOOR,
    LARGEST_SAFE_BACKWARD,
    RESCALE_EVERY,
    lift_and_scale,
    total_of,
)
from hmmseg.kernels.simd.compiler import inline, kernel
from hmmseg.kernels.simd.lanes import (
    FLUSH_SUBNORMALS,
    WIDTH,
    Cells,
    Lanes,
    cells,
    lane_of,
    multiply_add,
    spread,
    swap_float_mode,
    where,
)

# Two runs have met when no state differs by more than their own rounding errors do.
ROUNDING = 2.0**-46


@inline
def _multiply(graph: EdgeGraph, left: Cells, right: Cells, products: Cells) -> None:
    for i in range(state_count(graph)):
        products[i] = left[i] * right[i]
    unroll_loops_above(graph)


@inline
def _rescale(graph: EdgeGraph, values: Cells, floor: Lanes) -> Lanes:
    """Bring the total to between 1 and 2; return the power of two that was taken out."""
    exponent = binary_exponent(total_of(graph, values) + floor)
    lift_and_scale(graph, values, floor, power_of_two(0.0 - exponent))
    return exponent


@inline
def _forward_step(graph: EdgeGraph, forward: Cells, transitions: Array, emissions: Cells) -> None:
    """forward_t(j) = Σ_i forward_(t-1)(i) p_ij q_j(x_t)."""
    arriving = state_cells(graph)
    for j in range(state_count(graph)):
        arriving[j] = spread(-0.0)  # x + -0.0 is x, so the compiler drops the first addition
    for edge in range(count_edges(graph)):
        i, j = ends(graph, edge)
        arriving[j] = multiply_add(forward[i], transitions[np.uint64(edge)], arriving[j])
    unroll_loops_above(graph)
    _multiply(graph, arriving, emissions, forward)


@inline
def _backward_step(graph: EdgeGraph, onward: Cells, transitions: Array, backward: Cells) -> None:
    """backward_(t-1)(i) = Σ_j p_ij onward(j), where onward(j) = q_j(x_t) backward_t(j)."""
    for i in range(state_count(graph)):
        backward[i] = spread(-0.0)
    for edge in range(count_edges(graph)):
        i, j = ends(graph, edge)
        backward[i] = multiply_add(onward[j], transitions[np.uint64(edge)], backward[i])
    unroll_loops_above(graph)


@inline
def _add_flow(graph: EdgeGraph, forward: Cells, onward: Cells, flow: Cells) -> None:
    """xi_ij / p_ij gains forward_(t-1)(i) onward(j), unless the edge is the only one into j."""
    for edge in range(count_edges(graph)):
        i, j = ends(graph, edge)
        if has_rivals(graph, edge):
            flow[edge] = multiply_add(forward[i], onward[j], flow[edge])
    unroll_loops_above(graph)


@inline
def _have_met(carried: Array, lane: int, entry: Array) -> bool:
    met = True
    for j in range(len(entry)):
        met &= abs(carried[j, lane] - entry[j]) <= ROUNDING * entry[j]
    return met


@kernel
def sweep(
    graph: EdgeGraph,
    rows: Array,
    weights: Array,
    transitions: Array,
    backward: bool,
    entries: Array,
    exits: Array,
    memory: Array,
    schedule: Array,
    carried: Array,
) -> None:
    """Carry a vector that sums to 1 through the blocks."""
    align_stack()
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    values, emissions, firsts = state_cells(graph), state_cells(graph), schedule[FIRST]
    floor = spread(BACKWARD_FLOOR if backward else 0.0)
    while True:
        for lane in range(WIDTH):
            while has_blocks(schedule, lane):
                if not _have_met(carried, lane, entries[schedule[NEXT, lane]]):
                    break
                skip(schedule, lane, carried, exits, 0.0)
        steps = begin_turn(schedule, len(rows))
        if steps == 0:
            break
        copy(graph, cells(carried, 0), values)
        if backward:
            for t in range(steps, 0, -1):
                if t % RESCALE_EVERY == 0:
                    _rescale(graph, values, floor)
                fetch(graph, weights, rows_at(rows, firsts, t), emissions)
                _multiply(graph, emissions, values, emissions)
                _backward_step(graph, emissions, transitions, values)
        else:
            for t in range(1, steps + 1):
                fetch(graph, weights, rows_at(rows, firsts, t), emissions)
                _forward_step(graph, values, transitions, emissions)
                if t % RESCALE_EVERY == 0:
                    _rescale(graph, values, floor)
        total = total_of(graph, values) + floor
        lift_and_scale(graph, values, floor, where(total > 0.0, 1.0 / total, 0.0))
        copy(graph, values, cells(memory, 0))
        end_turn(schedule, carried, memory, entries, exits)
    swap_float_mode(float_mode)


@inline
def _fill_trellis(
    graph: EdgeGraph,
    rows: Array,
    weights: Array,
    transitions: Array,
    forwards: Array,
    schedule: Array,
    steps: int,
    trellis: Array,
    scales: Array,
) -> Lanes:
    """Forward values at positions 0 to ``steps`` of each block; returns log2 of their scale."""
    forward, emissions, firsts = state_cells(graph), state_cells(graph), schedule[FIRST]
    load_checkpoints(schedule, forwards, trellis)
    copy(graph, cells(trellis, 0), forward)
    exponents = spread(0.0)
    for t in range(1, steps + 1):
        fetch(graph, weights, rows_at(rows, firsts, t), emissions)
        _forward_step(graph, forward, transitions, emissions)
        if t % RESCALE_EVERY == 0:
            exponent = _rescale(graph, forward, spread(-0.0))
            cells(scales, 0)[t // RESCALE_EVERY] = power_of_two(0.0 - exponent)
            exponents += exponent
        copy(graph, forward, cells(trellis, t * state_count(graph)))
    return exponents


@inline
def _hand_on(schedule: Array, lane: int, values: Array, forwards: Array, lasts: Array) -> None:
    """A lane's forward vector begins its next block, or is its last."""
    move_on(schedule, lane)
    kept = forwards[schedule[NEXT, lane]] if has_blocks(schedule, lane) else lasts[lane]
    for i in range(len(kept)):
        kept[i] = values[i, lane]


@kernel
def count(
    graph: EdgeGraph,
    rows: Array,
    weights: Array,
    transitions: Array,
    forwards: Array,
    backwards: Array,
    lasts: Array,
    emitted: Array,
    flow: Array,
    marginals: Array,
    offset: int,
    trellis: Array,
    scales: Array,
    memory: Array,
    schedule: Array,
) -> float:
    """Add up the expected counts of the blocks; return ln of their weight, NaN if it is unsafe.

    Only a lane's first block needs its vector in ``forwards``: the others are filled in.
    Unless ``marginals`` is empty, its row t - ``offset`` gets gamma_t(i).
    """
    align_stack()
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    states, firsts, log_growth = state_count(graph), schedule[FIRST], spread(0.0)
    backward, onward, gamma = state_cells(graph), state_cells(graph), state_cells(graph)
    while True:
        steps = begin_turn(schedule, len(rows))
        if steps == 0:
            break
        exponents = _fill_trellis(
            graph, rows, weights, transitions, forwards, schedule, steps, trellis, scales
        )
        load_checkpoints(schedule, backwards, memory)
        for lane in range(WIDTH):
            scales[0, lane] = schedule[WORKS, lane]
        works = cells(scales, 0)[0] > 0.0
        copy(graph, cells(memory, 0), backward)
        _multiply(graph, cells(trellis, steps * states), backward, gamma)
        lift_and_scale(
            graph, backward, spread(0.0), where(works, 1.0 / total_of(graph, gamma), 0.0)
        )
        copy(graph, cells(trellis, steps * states), cells(memory, 0))
        total = total_of(graph, cells(memory, 0))
        lift_and_scale(graph, cells(memory, 0), spread(0.0), 1.0 / total)
        floor = where(works, BACKWARD_FLOOR, spread(0.0))
        bound = total_of(graph, backward)  # a sum rather than a maximum, so that NaN survives
        for t in range(steps, 0, -1):
            _multiply(graph, cells(trellis, t * states), backward, gamma)
            if len(marginals):
                copy(graph, gamma, cells(trellis, t * states))
            here = rows_at(rows, firsts, t)
            deposit(graph, emitted, here, gamma)
            if t % RESCALE_EVERY == 0:
                lift_and_scale(graph, backward, floor, cells(scales, 0)[t // RESCALE_EVERY])
                bound += total_of(graph, backward)
            fetch(graph, weights, here, onward)
            _multiply(graph, onward, backward, onward)
            _add_flow(graph, cells(trellis, (t - 1) * states), onward, cells(flow, 0))
            _backward_step(graph, onward, transitions, backward)
        bound += total_of(graph, backward)
        growth = where(works, multiply_add(exponents, LN2, log(total)), 0.0)
        log_growth += where(bound < LARGEST_SAFE_BACKWARD, growth, math.nan)
        for lane in range(WIDTH):
            if schedule[WORKS, lane]:
                for t in range(1, steps + 1 if len(marginals) else 0):
                    row = marginals[firsts[lane] + t - offset]
                    for i in range(np.uint64(states)):
                        row[i] = trellis[np.uint64(t * states) + i, np.uint64(lane)]
                _hand_on(schedule, lane, memory, forwards, lasts)
    swap_float_mode(float_mode)
    result = 0.0
    for lane in range(WIDTH):
        result += lane_of(log_growth, lane)
    return result


@kernel
def sample(
    graph: EdgeGraph,
    rows: Array,
    weights: Array,
    transitions: Array,
    forwards: Array,
    arrivals: Array,
    sources: Array,
    key: np.uint64,
    path: Array,
    trellis: Array,
    scales: Array,
    entries: Array,
    exits: Array,
    memory: Array,
    schedule: Array,
    carried: Array,
) -> None:
    """Draw all of a path but its first state: i with weight forward_t(i) p_ij, given j after it.

    A position's random number is fixed by the key, so two runs that meet stay together.
    """
    align_stack()
    float_mode = swap_float_mode(FLUSH_SUBNORMALS)
    while True:
        skip_same_states(schedule, carried, entries, exits)
        steps = begin_turn(schedule, len(rows))
        if steps == 0:
            break
        _fill_trellis(graph, rows, weights, transitions, forwards, schedule, steps, trellis, scales)
        for lane in range(WIDTH):
            first, state = schedule[FIRST, lane], carried[0, lane]
            for t in range(steps - 1 if schedule[WORKS, lane] else -1, -1, -1):
                path[np.uint64(first + t + 1)] = state
                edge, last = arrivals[state, 0], arrivals[state, 0] + arrivals[state, 1]
                if arrivals[state, 1] > 1:
                    forward, total = trellis[t * state_count(graph) :, lane], 0.0
                    for rival in range(edge, last):
                        total += forward[sources[rival]] * transitions[rival]
                    threshold, total = total * lane_of(uniform(spread(key), first + t), 0), 0.0
                    for rival in range(edge, last - np.uint64(1)):
                        total += forward[sources[rival]] * transitions[rival]
                        edge += np.uint64(total <= threshold)
                state = sources[edge]
            memory[0, lane] = state
        end_turn(schedule, carried, memory, entries, exits)
    swap_float_mode(float_mode)
